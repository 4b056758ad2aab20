import pytest

from python_checks.tests.report.made_up import page_of, printed, text_of


@pytest.fixture
def both(tmp_path):
    """The page's text and the terminal's."""
    return lambda tables, notes=(): (text_of(page_of(tables, tmp_path, notes)), printed(tables, notes))

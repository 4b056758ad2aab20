import pytest

from python_checks.running.harness import Warehouse


@pytest.fixture
def warehouse(tmp_path):
    return Warehouse(tmp_path / "warehouse")


@pytest.fixture(scope="session")
def load_case(tmp_path_factory):
    """Gives a new warehouse that holds a case's tables. Any scope may use it, so that tests can share a run."""

    def load(case):
        loaded = Warehouse(tmp_path_factory.mktemp("warehouse"))
        case.load_into(loaded)
        return loaded

    return load


@pytest.fixture(scope="session")
def run_case(load_case):
    """The same after `dbt run`."""

    def run(case):
        loaded = load_case(case)
        loaded.run(case.settings)
        return loaded

    return run

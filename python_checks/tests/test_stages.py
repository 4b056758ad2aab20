"""Data flows one way through the stages, under any settings."""

import pytest

from python_checks.running.direct import parse_directly
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.daily import STORED_TABLES, VIEWER_TABLES
from python_checks.scenarios.families import FAMILIES

STAGES = ["staging", "plan", "credit", "sums", "design", "estimates", "checks", "decisions", "marts"]
MODELS = {file.stem: file.relative_to(PACKAGE_ROOT).parts for file in PACKAGE_ROOT.glob("models/**/*.sql")}


def stage(model):
    _, folder, inner, *_ = MODELS[model]
    return STAGES.index(inner if folder == "intermediate" else folder)


@pytest.fixture(scope="module")
def graphs(load_case):
    """Each family's models, with those that they read."""
    cases = FAMILIES.values()
    return [parse_directly(PACKAGE_ROOT, load_case(case).variables(case.settings)) for case in cases]


def test_the_families_of_options_switch_on_every_model(graphs):
    assert set().union(*graphs) == MODELS.keys()


def test_no_ref_points_to_a_later_stage(graphs):
    refs = {(model, parent) for graph in graphs for model, parents in graph.items() for parent in parents}
    # Closed experiments are served from the archive, which is also a result.
    assert {(model, parent) for model, parent in refs if stage(parent) > stage(model)} == {
        ("int_spillover__served", "spillover__archive"),
        ("int_spillover__served", "spillover__archive_details"),
    }


def test_the_folder_that_hosts_are_told_to_configure_holds_only_the_stored_tables():
    assert {model for model in MODELS if STAGES[stage(model)] == "sums"} == {*STORED_TABLES, *VIEWER_TABLES}

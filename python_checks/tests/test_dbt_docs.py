"""`dbt docs` describes every model, and shows the method's steps in order. The messy logs check the columns."""

import json
import re

import pytest

from python_checks.cases import messy_case
from python_checks.expected.described import described_models, has_public_columns
from python_checks.running.harness import PACKAGE_ROOT, Warehouse

SPINE = ["session_buckets", "rewards_to_go", "new_creator_days", "creator_days", "outcomes", "linear_estimates"]


@pytest.fixture(scope="module")
def parsed(tmp_path_factory):
    warehouse = Warehouse(tmp_path_factory.mktemp("docs"))
    result = warehouse.dbt("parse --write-json", messy_case().with_settings(incremental=True).settings)
    return result, json.loads((warehouse.folder / "target" / "manifest.json").read_text())


def test_every_model_is_described():
    described = {name for name, model in described_models().items() if model["description"]}
    assert described == {path.stem for path in (PACKAGE_ROOT / "models").rglob("*.sql")}


def test_only_results_and_stored_tables_list_their_columns():
    listed = {name for name, model in described_models().items() if "columns" in model}
    assert listed == {name for name in described_models() if has_public_columns(name)}


def test_descriptions_of_disabled_models_cause_no_warning(parsed):
    result, manifest = parsed
    assert (result.success, result.warnings) == (True, [])
    assert "model.spillover.spillover__planning" not in manifest["nodes"]


def test_each_step_of_the_method_follows_from_the_one_before(parsed):
    manifest = parsed[1]
    steps = re.findall(r"#!/model/([\w.]+)", manifest["docs"]["doc.spillover.__spillover__"]["block_contents"])
    assert steps == [f"model.spillover.int_spillover__{name}" for name in SPINE]

    def ancestors(node):
        return set(manifest["parent_map"][node]).union(*map(ancestors, manifest["parent_map"][node]))

    assert all(step in ancestors(steps[place + 1]) for place, step in enumerate(steps[:-1]))


def test_every_test_has_one_parent_so_that_it_can_run_right_after_it(parsed):
    parents = parsed[1]["parent_map"]
    assert {len(parents[node]) for node in parents if node.startswith("test.")} == {1}


def test_no_line_of_sql_is_over_120_characters():
    files = [
        file for name in ("models", "macros", "tests", "analyses") for file in (PACKAGE_ROOT / name).rglob("*.sql")
    ]
    lines = [(file.name, number, line) for file in files for number, line in enumerate(file.read_text().split("\n"), 1)]
    assert [(name, number) for name, number, line in lines if len(line) > 120] == []

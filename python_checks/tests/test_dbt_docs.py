"""Every model and column that a run can build is described for `dbt docs`, and nothing else is."""

import json
import re
from collections import defaultdict

import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.harness import PACKAGE_ROOT, Warehouse

EVERY_COLUMN = {
    "impression_id": "view_id",
    "session_id": "visit_id",
    "position": "slot",
    "ended_at": "ended_at",
    "log_date": "cast(viewed_at as date)",
}


def described_models(warehouse):
    manifest = json.loads((warehouse.folder / "target" / "manifest.json").read_text())
    return {node["name"]: node for node in manifest["nodes"].values() if node["resource_type"] == "model"}


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The descriptions and the actual columns by model. No one run can have every setting on, so it takes two."""
    warehouse = Warehouse(tmp_path_factory.mktemp("docs"))
    models, columns = {}, defaultdict(set)
    for variant, names in {"everything": ["strata", "later"], "per_impression": ["logged"]}.items():
        case = messy_case(variant=variant, viewers=5).with_settings(
            columns=EVERY_COLUMN,
            experiments={name: VARIANTS[variant]["experiments"][name] for name in names},
            estimators=["dq_taylor"],
        )
        case.load_into(warehouse)
        result = warehouse.dbt("run --write-json", case.settings)
        assert result.success, result.errors
        models |= described_models(warehouse)
        for row in warehouse.query("select table_name, column_name from information_schema.columns"):
            columns[row["table_name"]].add(re.sub(r"_\d+$", "_1", row["column_name"]))
    return models, columns


def test_every_model_is_described(built):
    models, _ = built
    described = {name for name, model in models.items() if model["description"]}
    assert described == {path.stem for path in (PACKAGE_ROOT / "models").rglob("*.sql")}


def test_the_described_columns_are_the_actual_ones(built):
    models, columns = built
    actual = {f"{name}.{column}" for name in models for column in columns[name]}
    described = {
        f"{name}.{column}"
        for name, model in models.items()
        for column, properties in model["columns"].items()
        if properties["description"]
    }
    assert {"not described": actual - described, "not built": described - actual} == {
        "not described": set(),
        "not built": set(),
    }


def test_descriptions_of_disabled_models_cause_no_warning(warehouse):
    result = warehouse.dbt("parse --write-json", messy_case().settings)
    assert (result.success, result.warnings) == (True, [])
    assert "spillover__planning" not in described_models(warehouse)

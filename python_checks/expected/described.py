"""The models' descriptions for `dbt docs`, held against what a run has built."""

import re
from functools import cache
from typing import Any

import yaml

from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.scenarios.daily import STORED_TABLES, VIEWER_TABLES


@cache
def described_models() -> dict[str, dict[str, Any]]:
    files = (PACKAGE_ROOT / "models").rglob("*.yml")
    return {model["name"]: model for file in files for model in yaml.safe_load(file.read_text())["models"]}


def has_public_columns(name: str) -> bool:
    # The archive's details have the columns of whichever tables they keep.
    is_result = name.startswith("spillover__") and name != "spillover__archive_details"
    return is_result or name in STORED_TABLES + VIEWER_TABLES


def assert_columns_are_described(warehouse: Warehouse) -> None:
    """A listed column must exist under any settings, or persist_docs warns. The model's text names the others."""
    problems = []
    for table in warehouse.query("""
        select table_name, list(column_name) as names from information_schema.columns
        where table_name like '%spillover\\_\\_%' escape '\\' group by table_name
    """):
        if not has_public_columns(name := table["table_name"]):
            continue
        model = described_models()[name]
        built = {re.sub(r"_\d+$", "_1", re.sub(r"_[0-9a-f]{8}$", "_hash", column)) for column in table["names"]}
        listed = {column["name"] for column in model["columns"] if column["description"]}
        optional = set(re.findall(r"`(\w+)`", model["description"]))
        problems += [f"{name}.{column} is not described" for column in built - listed - optional - {"stamp_hash"}]
        problems += [f"{name}.{column} is not built" for column in listed - built]
    assert not problems, "\n".join(problems)

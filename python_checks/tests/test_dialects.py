"""Warehouses that cannot be run here: their variants of the macros are compiled, and the result is parsed."""

import pytest
import sqlglot
from dbt.context.providers import BaseDatabaseWrapper
from sqlglot import exp

from python_checks.cases import messy_case
from python_checks.harness import PACKAGE_ROOT

MACRO_PREFIXES = {"snowflake": ["snowflake"], "bigquery": ["bigquery"], "databricks": ["databricks", "spark"]}
# Functions that the engines document and sqlglot does not model.
UNMODELLED = {"databricks": {"conv", "make_dt_interval"}}


@pytest.mark.parametrize("dialect", MACRO_PREFIXES)
def test_compiled_sql_parses_and_partitions_every_window_over_the_log(warehouse, monkeypatch, dialect):
    prefixes = [*MACRO_PREFIXES[dialect], "default", "duckdb"]
    monkeypatch.setattr(BaseDatabaseWrapper, "_get_adapter_macro_prefixes", lambda _: prefixes)
    result = warehouse.dbt("compile --no-populate-cache", messy_case(variant="everything").settings)
    assert result.success, result.errors

    files = list((warehouse.folder / "target/compiled/spillover/models").rglob("*.sql"))
    assert len(files) == len(list((PACKAGE_ROOT / "models").rglob("*.sql")))
    unknown, unpartitioned = set(), set()
    for file in files:
        tree = sqlglot.parse_one(file.read_text().replace('"warehouse"."main"."', '"'), dialect=dialect)
        unknown |= {call.name.lower() for call in tree.find_all(exp.Anonymous)}
        unpartitioned |= {file.stem for window in tree.find_all(exp.Window) if not window.args.get("partition_by")}
    assert unknown <= UNMODELLED.get(dialect, set())
    assert unpartitioned == {"int_spillover__slices"}, "Only the short list of slices may be numbered as a whole."

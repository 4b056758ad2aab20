"""Each family of options goes through dbt once, and the direct build must send DuckDB the same SQL."""

import re
from unittest.mock import patch

import pytest

from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.described import assert_columns_are_described
from python_checks.scenarios.families import FAMILIES

# Microseconds since 1970. The models that find the stored days hold the time of their run in them.
TIME = r"\b\d{16}\b"
RELATIONS = "select table_name, table_type from information_schema.tables order by 1"


def words(name, sql):
    return (re.sub(TIME, "", sql) if name.startswith("int_spillover__found_") else sql).split()


@pytest.mark.parametrize("family", FAMILIES)
def test_dbt_matches_the_reference_and_the_direct_build_has_its_sql(load_case, family):
    case = FAMILIES[family]
    by_dbt, direct = load_case(case), load_case(case)
    by_dbt.run(case.settings)
    assert_matches_reference(by_dbt.table, case)
    assert_columns_are_described(by_dbt)

    [run] = by_dbt.query("select distinct run_id from int_spillover__run_plan")
    with patch("python_checks.running.direct.uuid4", return_value=run["run_id"]):
        built = direct.build(case.settings)
    compiled = {file.stem: file.read_text() for file in by_dbt.folder.glob("target/compiled/*/models/**/*.sql")}
    assert built.sql.keys() == compiled.keys()
    for name, sql in compiled.items():
        assert words(name, built.sql[name]) == words(name, sql), name
    assert direct.query(RELATIONS) == by_dbt.query(RELATIONS)

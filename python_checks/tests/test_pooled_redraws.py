"""Beyond 1,000 creators the small ones are redrawn in pools."""

import pytest

from python_checks.cases.many_creators import many_creators
from python_checks.expected.compare import assert_matches_reference
from python_checks.expected.described import assert_columns_are_described


@pytest.fixture(scope="module")
def warehouse(run_case):
    return run_case(many_creators())


def test_p_values_bands_and_false_positive_rates_are_the_references(warehouse):
    assert_matches_reference(warehouse.table, many_creators())
    assert_columns_are_described(warehouse)


def test_a_draw_costs_no_more_than_the_large_creators_and_the_pools(warehouse):
    units = warehouse.query(
        "select count(*) as units from int_spillover__redrawn_units"
        " group by comparison_number, slice_number, metric_number"
    )
    assert 1200 < max(row["units"] for row in units) <= 1000 + 256

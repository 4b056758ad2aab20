"""An earlier release stores some days, and this one carries on from them."""

from python_checks.cases import Case
from python_checks.expected.compare import assert_matches_reference, where
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.running.released import released_package
from python_checks.scenarios.daily import LEDGER, SUMS_ONLY, assert_sums_match_reference, daily_case, day, since, until

FORMAT_VERSION = 5
# The first format version that stores what each of these checks needs.
FIRST_COVERED_IN = {"dominant_sessions": 2, "extreme_rewards": 2, "split_sessions": 3, "opening_mismatch": 4}


def store_with_release(warehouse: Warehouse, case: Case, version: int) -> None:
    case.load_into(warehouse)
    warehouse.project = released_package(warehouse.folder / "released", version)
    result = warehouse.dbt(SUMS_ONLY, case.settings)
    warehouse.project = PACKAGE_ROOT
    assert result.success, result.errors


def checks_since(version: int) -> list[str]:
    """The checks that cannot cover the days which that format version stored."""
    return [name for name, first_version in FIRST_COVERED_IN.items() if first_version > version]


def upgrade_scenario(warehouse: Warehouse, version: int, left_as_twin: bool = False, sums_only: bool = False) -> None:
    """The release stores five days, two of which then expire. `left_as_twin` is the state after a killed swap."""
    case = daily_case(session_segments={"country": "country"}, features={"predicted": "predicted"})
    store_with_release(warehouse, until(case, day(4.5)), version)
    if left_as_twin:
        warehouse.query("alter table int_spillover__creator_days rename to int_spillover__creator_days__previous")

    since(case, day(2)).load_into(warehouse)
    result = warehouse.dbt(SUMS_ONLY if sums_only else "run", case.settings)
    assert result.success, result.errors
    assert_sums_match_reference(warehouse, case, has_lengths=version > 1)
    # An earlier release reads this row to learn that it must not go on.
    [header] = warehouse.query(f"select format_version from {LEDGER} where log_day is null")
    assert header["format_version"] == FORMAT_VERSION
    if sums_only:
        return
    assert_matches_reference(warehouse.table, case, without_checks=checks_since(version))
    for name in set(checks_since(version)) - {"split_sessions"}:
        messages = {check["message"][:34] for check in where(warehouse.table("data_quality"), check_name=name)}
        assert messages == {"This check does not cover 3 day(s)"}

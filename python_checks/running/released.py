"""The earlier releases, taken from the repository's history, and what they stored carrying on under this one."""

import io
import subprocess
import tarfile
from pathlib import Path

from python_checks.expected.compare import assert_matches_reference, where
from python_checks.running.harness import PACKAGE_ROOT, Warehouse
from python_checks.scenarios.daily import daily_case, day, since, store, until

# By the format version that each stores.
RELEASES = {1: "8e08f5df554a0c0c212c8c52a5f1143cf1c8f0e9", 2: "cf736bf495252cfee288b821fa141489b8ba1d19"}
# Format version 1 has no session lengths and no sizes of rewards.
CHECKS_SINCE_VERSION_2 = ("dominant_sessions", "extreme_rewards")
CHECKS_SINCE_VERSION_3 = ("split_sessions",)


def released_package(folder: Path, version: int = 1) -> Path:
    archive = subprocess.run(["git", "archive", RELEASES[version]], cwd=PACKAGE_ROOT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")
    return folder


def upgrade_scenario(warehouse: Warehouse, version: int, left_as_twin: bool = False) -> None:
    """The release stores five days, two of which then expire. `left_as_twin` is the state after a killed swap."""
    case = daily_case(session_segments={"country": "country"}, features={"predicted": "predicted"})
    warehouse.project = released_package(warehouse.folder / "released", version)
    store(warehouse, until(case, day(4.5)))
    if left_as_twin:
        warehouse.query("alter table int_spillover__creator_days rename to int_spillover__creator_days__previous")

    warehouse.project = PACKAGE_ROOT
    since(case, day(2)).load_into(warehouse)
    warehouse.run(case.settings)
    uncovered = CHECKS_SINCE_VERSION_2 if version == 1 else ()
    assert_matches_reference(warehouse.table, case, without_checks=uncovered + CHECKS_SINCE_VERSION_3)
    for name in uncovered:
        messages = {check["message"][:34] for check in where(warehouse.table("data_quality"), check_name=name)}
        assert messages == {"This check does not cover 3 day(s)"}
    assert {row["format_version"] for row in warehouse.query("select * from int_spillover__log_days")} == {3}

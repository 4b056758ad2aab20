"""Cases and daily runs that are small enough for the engines that are only imitated here."""

import shutil

import pytest

from python_checks.cases import VARIANTS, messy_case
from python_checks.expected.compare import where
from python_checks.reference import analyze
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.scenarios.daily import (
    STORED_TABLES,
    day,
    rows_of,
    spoiled_before,
    store,
    stored_name,
    until,
    with_another_metric,
    with_rows,
)

KNOWN_RESULTS = PACKAGE_ROOT / "known_results"


def small_case(variant="default", only=None, **settings):
    """`only` names the experiments to keep, since every model reads the settings of each."""
    case = messy_case(variant=variant, viewers=15, creators=12)
    experiments = VARIANTS[variant]["experiments"]
    return case.with_settings(**{"experiments": {name: experiments[name] for name in only or experiments}} | settings)


def everything(**settings):
    return small_case("everything", only=("three", "held"), **settings)


def rollout_and_sooner(**settings):
    """Ghost rows, enrolment, crossover, early looks and decisions in one build."""
    rollout, sooner = VARIANTS["rollout"], VARIANTS["sooner"]
    experiments = {"later": sooner["experiments"]["later"], "joined": rollout["experiments"]["joined"]}
    return small_case("sooner", experiments=experiments, columns=rollout["columns"], **settings)


def first_log(case):
    """It ends in the middle of a day, and has a row that is alone on its day and is withdrawn later."""
    rows = rows_of(until(case, day(4.5)))
    template = next(row for row in rows if None not in row.values())
    return with_rows(case, [*rows, template | {"viewed_at": day(20), "ended_at": day(20)}])


def second_log(case):
    """A run that reads its oldest days again ends at wrong results."""
    return spoiled_before(case, day(2))


def check_stored_days(warehouse, **settings):
    """Two daily runs as far as the stored tables, which must then add up to the reference's figures."""
    case = small_case(incremental=True, lookback_days=2, **settings)
    store(warehouse, with_another_metric(first_log(case)))
    store(warehouse, second_log(case))

    reference = analyze(case.impressions, case.assignments, case.settings)
    sessions = reference["results"][0]["sessions"]
    totals = zip(STORED_TABLES, ("sessions", "sessions", "log_rows"), strict=True)
    stored = [warehouse.query(f"select sum({column}) as total from {table}")[0]["total"] for table, column in totals]
    assert stored == [sessions, sessions, len(rows_of(case))]
    expected = {row["creator_id"]: row["reward_to_go"] for row in where(reference["creators"], experiment="half")}
    column = stored_name("reward_to_go", "watch_time")
    sums = warehouse.query(f"select creator_id, sum({column}) as total from {STORED_TABLES[0]} group by 1")
    assert {row["creator_id"]: row["total"] for row in sums if row["creator_id"] in expected} == pytest.approx(expected)


def run_known_results(warehouse):
    """The builds of known_results/check, for an engine that lives in this process. The second one's result."""
    shutil.copytree(KNOWN_RESULTS, warehouse.host, dirs_exist_ok=True, ignore=shutil.ignore_patterns("*package*"))
    warehouse.inputs = {}
    first = warehouse.dbt("build --select +int_spillover__log_days --indirect-selection empty", {"is_first_run": True})
    assert first.success, first.errors
    return warehouse.dbt("build", {})

"""Builds the result tables that the settings ask for."""

from collections.abc import Mapping
from typing import Any

from python_checks.reference import breakdowns
from python_checks.reference.activity import Activity, as_far_as_active
from python_checks.reference.arm_pairs import arm_pairs, contest
from python_checks.reference.arrays import Columns, Row
from python_checks.reference.decisions import decided_figures, situations, standing_decision
from python_checks.reference.enrolment import enrol_creators, enrol_impressions
from python_checks.reference.limits import flawed
from python_checks.reference.log import Log
from python_checks.reference.missing_days import as_far_as_logged
from python_checks.reference.outlook import outlook
from python_checks.reference.quality import data_quality
from python_checks.reference.redraws import Redraws
from python_checks.reference.results import creators, results
from python_checks.reference.samples import Samples
from python_checks.reference.settings import Experiment, Settings
from python_checks.reference.summary import look_at

TABLES = (
    *("results", "summary", "decisions", "data_quality", "creators"),
    *("segments", "results_by_day", "aa_check", "planning", "arm_pairs", "outlook"),
)


def analyze(
    impressions: Columns,
    assignments: Columns | None,
    settings: Mapping[str, Any],
    activity: Columns | None = None,
) -> dict[str, list[Row]]:
    """The rows of each table of docs/results.md, without its texts; a table that is switched off is empty.

    The inputs map column names to lists or arrays, with None for null. `settings` holds the dbt vars, in which a SQL
    expression can only be a column's name or a constant.
    """
    parsed = Settings(settings)
    log = Log(impressions, parsed)
    tables: dict[str, list[Row]] = {name: [] for name in TABLES}
    active = Activity(activity, parsed) if activity and assignments else None
    for planned in parsed.experiments:
        samples = _samples(log, assignments, active if planned.has_creator_metrics else None, planned, parsed)
        for name, rows in _experiment_tables(samples, assignments is not None).items():
            tables[name] += rows
    dates = {key: value for key, value in parsed.planning.items() if key != "shares"}
    designs = [(share, None) for share in parsed.planning.get("shares", [])]
    designs += [(0.5, dates["swap_every_days"])] if dates.get("swap_every_days") else []
    for share, swap in designs:
        arms = {"control": 1 - share, "treatment": share}
        plan = Experiment.parse("planning", dates | {"arms": arms, "swap_every_days": swap})
        tables["planning"] += breakdowns.planning(
            Samples(log, enrol_creators(log, None, plan, parsed), plan, parsed), share
        )
    return tables


def _samples(
    log: Log, assignments: Columns | None, activity: Activity | None, planned: Experiment, settings: Settings
) -> Samples:
    experiment = as_far_as_logged(planned, log, settings.today)
    if activity:
        experiment = as_far_as_active(experiment, activity, log, settings.today)
    if experiment.unit == "impression":
        return Samples(log, enrol_impressions(log, experiment), experiment, settings)
    return Samples(log, enrol_creators(log, assignments, experiment, settings), experiment, settings, activity)


def _experiment_tables(samples: Samples, has_assignments: bool) -> dict[str, list[Row]]:
    if samples.experiment.unit == "impression":
        return _judged(samples, None)

    settings = samples.settings
    tables, redraws = {}, Redraws(samples)
    if settings.aa_check:
        tables["aa_check"] = breakdowns.aa_check(samples, redraws)
    if not has_assignments:
        return tables
    if settings.by_day:
        tables["results_by_day"] = breakdowns.results_by_day(samples, redraws)
        tables["outlook"] = outlook(samples)
    tables |= _judged(samples, redraws if settings.exact_test else None)
    segments = breakdowns.segments(samples, flawed(tables["data_quality"], samples))
    return tables | {"segments": segments, "creators": creators(samples)}


def _judged(samples: Samples, redraws: Redraws | None) -> dict[str, list[Row]]:
    experiment = samples.experiment
    days = samples.cumulative_days() if experiment.sequential and experiment.goals else {}
    looks = {day: look_at(samples, sample, redraws) for day, sample in days.items() if day < samples.last_day}
    checks = data_quality(samples)
    spoiled = flawed(checks, samples)
    looks[samples.last_day] = latest = look_at(samples, samples.whole, redraws, spoiled)
    has_begun = samples.settings.today >= experiment.start
    is_over = experiment.days_left == 0 and has_begun
    by_day = {
        day: situations(
            look,
            may_stop=is_over or (experiment.sequential and has_begun and look.summary[0]["sessions"] > 0),
            may_launch=sum(counted <= day for counted in days.keys() - experiment.lost_days) >= experiment.min_days,
        )
        for day, look in looks.items()
        if look.summary
    }
    by_arm = {
        arm: standing_decision({day: by_day[day][arm] for day in by_day}, is_over)
        for arm in by_day.get(samples.last_day, ())
    }
    pairs = arm_pairs(samples, spoiled)
    launched = [arm for arm, row in by_arm.items() if row["decision"] == "launch"]
    return {
        "results": results(samples, redraws),
        "summary": [row | decided_figures(row, looks, by_arm.get(row["arm"], {})) for row in latest.summary],
        "decisions": [
            {"experiment": experiment.name, "arm": arm}
            | {column: row[column] for column in ("decision", "decided_on", "is_still_supported")}
            | contest(arm, launched, pairs, samples)
            for arm, row in by_arm.items()
        ],
        "arm_pairs": pairs,
        "data_quality": checks,
    }

"""The observed value of each data check, which limits.py then judges."""

import numpy as np

from python_checks.reference import shifts
from python_checks.reference.activity import NO_DAY
from python_checks.reference.arrays import Row, divide
from python_checks.reference.comparisons import comparisons
from python_checks.reference.credit import under_objective
from python_checks.reference.inference import crossover_mismatch_p_value, mismatch_p_value
from python_checks.reference.limits import fewest_effective_creators, judged, most_unknown_arms, severity_of_lost_days
from python_checks.reference.outliers import dominant_share, extreme_share
from python_checks.reference.results import experiment_reach
from python_checks.reference.samples import Samples
from python_checks.reference.settings import FOREVER, normal_name
from python_checks.reference.split_sessions import share_after_a_pause, share_handed_over


def data_quality(samples: Samples) -> list[Row]:
    if samples.settings.today < samples.experiment.start:
        return []
    rows = [*_log_checks(samples), *_assignment_checks(samples), *_exposure_checks(samples)]
    rows += [*_outlier_checks(samples), *_timing_checks(samples), *_activity_checks(samples)]
    if samples.experiment.only_sessions:
        rows.append(_check("unseen_sessions", _unseen_values(samples)))
    if samples.experiment.unit == "creator":
        rows += [*_mass_checks(samples), *_precision_checks(samples)]
    rows = [{"experiment": samples.experiment.name} | judged(row, samples.settings) for row in rows]
    excused = _excused_by_allowance(samples)
    return [
        row | {"threshold": 0, "failed": False} if row["failed"] and row["check_name"] in excused else row
        for row in rows
    ]


def _excused_by_allowance(samples: Samples) -> set[str]:
    experiment, levels = samples.experiment, samples.log.levels
    if not experiment.shift_allowance or experiment.unit != "creator" or not samples.whole.any_credit.exposures.any():
        return set()
    if levels is None or levels.days_before(experiment.start) < 7:
        return set()
    contrasts = [contrast for arm, contrast in samples.enrolment.contrasts.items() if arm in experiment.arms]
    sizes = [abs(shifts.exposures(samples, samples.whole).shift(contrast).value or 0) for contrast in contrasts]
    openings = [shifts.openings(samples).shift(contrast) for contrast in contrasts]
    z_scores = [abs(divide(each.value, each.std_error) or 0) for each in openings]
    # Of several arms, those with a clear excess of openings are asked, and the clearest always.
    asked = [index for index, z_score in enumerate(z_scores) if z_score >= min(3, max(z_scores))]
    excused = {"exposure_mismatch", "exposed_creator_mismatch"} if max(sizes) <= 0.3 else set()
    return excused | ({"opening_mismatch"} if all(abs(openings[i].value or 0) <= sizes[i] for i in asked) else set())


def _log_checks(samples: Samples) -> list[Row]:
    log, experiment, in_days = samples.log, samples.experiment, samples.in_days
    impressions, kept = int(log.shown[in_days].sum()), int(log.copies[in_days].sum())
    # A row without a time could belong to any day.
    left_out = sum(day is None or experiment.counts(day) for day in log.left_out_days)
    rows = [
        _check("duplicates", divide(kept - impressions, kept)),
        _check("rows_left_out", divide(left_out, kept + left_out)),
        _check("null_creators", int(log.copies[in_days & ~log.has_creator].sum())),
    ]
    # A ratio is as flawed as the worse of its two metrics.
    parts = {name: [metric] for name, metric in log.metrics.items()}
    parts |= {name: [log.metrics[part] for part in of.values()] for name, of in samples.settings.ratio_metrics.items()}
    for name, metrics in parts.items():
        if not experiment.reports(name):
            continue
        rows.append(_check("non_finite_rewards", max(int(m.non_finite_rows[in_days].sum()) for m in metrics), name))
        rows.append(_check("null_rewards", divide(max(m.null_rows[in_days].sum() for m in metrics), kept), name))
    if log.features:
        non_finite = sum(int(feature.non_finite_rows[in_days].sum()) for feature in log.features.values())
        rows.append(_check("non_finite_rewards", non_finite))
    settings = samples.settings
    if settings.trajectory == "session" and settings.columns.get("session_id"):
        rows.append(_check("split_sessions", share_handed_over(log, in_days, settings.gap)))
    elif settings.trajectory == "session" and not settings.columns.get("ended_at"):
        rows.append(_check("split_sessions", share_after_a_pause(log, in_days, settings.gap)))
    return rows


def _assignment_checks(samples: Samples) -> list[Row]:
    enrolment, experiment = samples.enrolment, samples.experiment
    counted = enrolment.listed & samples.analysed if experiment.unit == "impression" else enrolment.listed
    tested_arms = np.flatnonzero([arm != experiment.default_arm for arm in experiment.arms])
    tested = counted & np.isin(enrolment.arm, tested_arms)
    shares = enrolment.shares[tested][:, tested_arms]
    p_value = mismatch_p_value(
        np.searchsorted(tested_arms, enrolment.arm[tested]), shares / shares.sum(axis=1)[:, None], np.ones(len(shares))
    )
    rows = [
        _check("unknown_arm", int(enrolment.unknown_arm[counted & ~enrolment.in_two_arms].sum()))
        | {"threshold": most_unknown_arms(samples)},
        _check("invalid_probability", int(enrolment.invalid_probability[counted].sum())),
        _check("sample_ratio_mismatch", p_value),
    ]
    if experiment.unit == "creator":
        in_two_arms = int(enrolment.in_two_arms.sum())
        rows.append(_check("creators_in_two_arms", in_two_arms))
        if samples.settings.creator_segments and (enrolment.listed.any() or experiment.default_arm):
            rows.append(_check("creators_in_two_segments", enrolment.in_two_segments))
        rows.append(_check("many_creators_in_two_arms", divide(in_two_arms, counted.sum())))
    return rows


def _exposure_checks(samples: Samples) -> list[Row]:
    enrolment, experiment = samples.enrolment, samples.experiment
    exposures = samples.whole.any_credit.exposures
    exposed = np.flatnonzero(enrolment.enrolled & (exposures > 0))
    arm, shares = enrolment.arm[exposed], enrolment.shares[exposed]
    signed = next(iter(samples.whole.signed_credits.values())).exposures
    straight, swapped = (exposures + signed)[exposed] / 2, (exposures - signed)[exposed] / 2
    # Before its first look, a sequential experiment needs nobody.
    rows, needed = [], {"threshold": 0} if experiment.end < experiment.start else {}
    for index, name in enumerate(experiment.arms):
        seen_in_arm = exposed[np.where(arm == index, straight, swapped) > 0]
        creators = {enrolment.creator_ids[unit] for unit in seen_in_arm}
        rows.append(_check("no_exposed_creators", len(creators), arm=name) | needed)
    if experiment.swap_every_days:
        seen = np.sign(straight) - np.sign(swapped)
        rows.append(_check("exposed_creator_mismatch", crossover_mismatch_p_value(arm, seen)))
    elif experiment.unit == "creator":
        rows.append(_check("exposed_creator_mismatch", mismatch_p_value(arm, shares, np.ones(len(arm)))))
        if experiment.baseline_fit == "experiment":
            rows.append(_check("high_reach", experiment_reach(samples)))
    else:
        by_viewer = np.bincount(samples.log.viewer[exposed]).astype(np.float64)
        rows.append(_check("few_effective_viewers", divide(by_viewer.sum() ** 2, np.sum(by_viewer**2))))
    if experiment.baseline_fit == "before":
        rows.append(_check("empty_baseline", int(samples.before.any_credit.exposures[samples.enrolled_before].sum())))
    if experiment.baseline_fit == "holdout":
        rows.append(_check("empty_baseline", int(samples.holdout.any_credit.exposures[enrolment.enrolled].sum())))
    return rows


def _mass_checks(samples: Samples) -> list[Row]:
    """Whether an arm has more exposures than its history explains, or more openings than its exposures do."""
    enrolment, experiment, inside = samples.enrolment, samples.experiment, samples.enrolment.enrolled
    events = shifts.exposures(samples, samples.whole)
    exposures = events.count[inside]
    masses = {"exposure_mismatch": events.mass[inside], "opening_mismatch": shifts.openings(samples).mass[inside]}
    arm, shares = enrolment.arm[inside], enrolment.shares[inside]
    rows = []
    for name, mass in masses.items():
        if exposures.any() and not mass.any():
            # The prediction is exact, as it is for openings when every session has one view.
            rows.append(_check(name, 1.0))
        elif experiment.swap_every_days:
            rows.append(_check(name, crossover_mismatch_p_value(arm, mass)))
        else:
            rows.append(_check(name, mismatch_p_value(arm, shares, mass, robust=True, size=exposures)))
    return rows


def _precision_checks(samples: Samples) -> list[Row]:
    """The summary rests on dq_dr, so that is checked even where the results do not show it."""
    return [
        _check("few_effective_creators", each.effective_creators(estimator), each.metric, each.arm, estimator)
        | {"threshold": fewest_effective_creators(each)}
        for each in comparisons(samples, samples.whole)
        for estimator in {*each.shown_estimators(samples.settings.estimators), "dq_dr"}
    ]


def _unseen_values(samples: Samples) -> int:
    unseen = 0
    for segment, wanted in samples.experiment.only_sessions.items():
        unseen += len(wanted - set(map(normal_name, samples.by_session_segment(samples.asked_for, segment))))
    return unseen


def _outlier_checks(samples: Samples) -> list[Row]:
    log, objective = samples.log, samples.settings.objective
    impressions, timeline = samples.arrange(samples.in_days)
    reports = samples.experiment.reports
    in_ratios = {part for name, of in samples.settings.ratio_metrics.items() if reports(name) for part in of.values()}
    rows = [
        _check("extreme_rewards", extreme_share(under_objective(timeline, metric.values[impressions], objective)), name)
        for name, metric in log.metrics.items()
        if reports(name) or name in in_ratios
    ]
    has_viewer_metrics = bool(rows)
    if has_viewer_metrics and objective.kind != "average":
        lengths = np.bincount(timeline.trajectory_first, log.copies[impressions]).astype(np.int64)
        rows.append(_check("dominant_sessions", dominant_share(lengths, objective)))
    return rows


def _timing_checks(samples: Samples) -> list[Row]:
    enrolment, experiment, settings = samples.enrolment, samples.experiment, samples.settings
    severity = severity_of_lost_days(experiment.lost_share, settings)
    rows = [_check("missing_days", experiment.missing_days) | {"severity": severity}]
    if experiment.planned_end != FOREVER and not experiment.sequential:
        rows.append(_check("before_planned_end", max(0, experiment.final_day - settings.today + 1)))
    if experiment.unit == "creator" and settings.assignment_columns.get("assigned_at"):
        assigned = enrolment.first_whole_day[enrolment.listed & enrolment.enrolled]
        days = samples.log.day[samples.in_days]
        rows += [_check("paused_days", len(paused), arm=arm) for arm, paused in enrolment.paused_days.items()]
        if len(assigned) and len(days):
            rows.append(_check("days_before_enrolment", len(experiment.days(int(days.min()), int(assigned.min()) - 1))))
        if experiment.history_days or experiment.baseline_fit == "before":
            rows.append(_check("treated_history", enrolment.treated_in_history))
        if experiment.swap_every_days and experiment.listed_arms is None:
            rows.append(_check("joined_when_swapped", enrolment.joined_when_swapped))
    return rows


def _activity_checks(samples: Samples) -> list[Row]:
    if (outcomes := samples.creator_outcomes) is None:
        return []
    activity, today, rows = outcomes.activity, samples.settings.today, []
    severity = severity_of_lost_days(outcomes.lost_share(today), samples.settings)
    read, given = outcomes.rows_read(), activity.given_rows
    left_out = read & ((activity.day == NO_DAY) | np.array([creator is None for creator in activity.creator_ids]))
    kept = read & ~left_out
    for name, metric in outcomes.metrics.items():
        rows.append(_check("rows_left_out", divide(given[left_out].sum(), given[read].sum()), name))
        rows.append(_check("missing_activity", outcomes.missing_days(today), name) | {"severity": severity})
        rows.append(_check("non_finite_rewards", int(metric.non_finite_rows[kept].sum()), name))
        rows.append(_check("null_rewards", divide(metric.null_rows[kept].sum(), given[kept].sum()), name))
        rows.append(_check("extreme_rewards", outcomes.extreme_share(name), name))
        if samples.settings.activity_columns.get("row_id"):
            rows.append(_check("duplicates", divide((given - activity.rows)[kept].sum(), given[kept].sum()), name))
    return rows


def _check(
    name: str, observed: float | None, metric: str | None = None, arm: str | None = None, estimator: str | None = None
) -> Row:
    return {"metric": metric, "arm": arm, "estimator": estimator, "check_name": name, "observed": observed}

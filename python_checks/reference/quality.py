"""The observed value of each data check."""

import numpy as np

from python_checks.reference.arrays import Row, divide
from python_checks.reference.credit import under_objective
from python_checks.reference.inference import crossover_mismatch_p_value, mismatch_p_value, unpredicted
from python_checks.reference.outliers import dominant_share, extreme_share
from python_checks.reference.results import experiment_reach
from python_checks.reference.samples import Samples
from python_checks.reference.settings import FOREVER
from python_checks.reference.split_sessions import share_after_a_pause, share_handed_over


def data_quality(samples: Samples, results: list[Row]) -> list[Row]:
    if samples.settings.today < samples.experiment.start:
        return []
    rows = [*_log_checks(samples), *_assignment_checks(samples), *_exposure_checks(samples)]
    rows += [*_outlier_checks(samples), *_timing_checks(samples)]
    if samples.experiment.unit == "creator":
        rows += [
            _check("few_effective_creators", row["effective_creators"], row["metric"], row["arm"], row["estimator"])
            for row in results
        ]
    return [{"experiment": samples.experiment.name} | row for row in rows]


def _log_checks(samples: Samples) -> list[Row]:
    log, experiment, in_days = samples.log, samples.experiment, samples.in_days
    impressions, kept = int(log.shown[in_days].sum()), int(log.copies[in_days].sum())
    # A row without a time could belong to any day.
    left_out = sum(day is None or experiment.start <= day <= experiment.end for day in log.left_out_days)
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
        _check("unknown_arm", int(enrolment.unknown_arm[counted & ~enrolment.in_two_arms].sum())),
        _check("invalid_probability", int(enrolment.invalid_probability[counted].sum())),
        _check("sample_ratio_mismatch", p_value),
    ]
    if experiment.unit == "creator":
        in_two_arms = int(enrolment.in_two_arms.sum())
        rows.append(_check("creators_in_two_arms", in_two_arms))
        rows.append(_check("many_creators_in_two_arms", divide(in_two_arms, counted.sum())))
    return rows


def _exposure_checks(samples: Samples) -> list[Row]:
    enrolment, experiment = samples.enrolment, samples.experiment
    exposures = samples.whole.any_credit.exposures
    exposed = np.flatnonzero(enrolment.enrolled & (exposures > 0))
    arm, shares = enrolment.arm[exposed], enrolment.shares[exposed]
    signed = next(iter(samples.whole.signed_credits.values())).exposures
    straight, swapped = (exposures + signed)[exposed] / 2, (exposures - signed)[exposed] / 2
    # A creator who was seen before the start and not since has a mass too.
    inside = enrolment.enrolled
    has_history = experiment.history_days or experiment.baseline_fit == "before"
    past = samples.before.any_credit.exposures if has_history else np.zeros_like(exposures)
    rows = []
    for index, name in enumerate(experiment.arms):
        seen_in_arm = exposed[np.where(arm == index, straight, swapped) > 0]
        rows.append(_check("no_exposed_creators", len({enrolment.creator_ids[unit] for unit in seen_in_arm}), arm=name))
    if experiment.swap_every_days:
        seen = np.sign(straight) - np.sign(swapped)
        rows.append(_check("exposed_creator_mismatch", crossover_mismatch_p_value(arm, seen)))
        mass = unpredicted(signed[inside], past[inside])
        rows.append(_check("exposure_mismatch", crossover_mismatch_p_value(enrolment.arm[inside], mass)))
    elif experiment.unit == "creator":
        rows.append(_check("exposed_creator_mismatch", mismatch_p_value(arm, shares, np.ones(len(arm)))))
        p_value = mismatch_p_value(
            enrolment.arm[inside], enrolment.shares[inside], exposures[inside], True, past[inside]
        )
        rows.append(_check("exposure_mismatch", p_value))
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
    if objective.kind != "average":
        lengths = np.bincount(timeline.trajectory_first, log.copies[impressions]).astype(np.int64)
        rows.append(_check("dominant_sessions", dominant_share(lengths, objective)))
    return rows


def _timing_checks(samples: Samples) -> list[Row]:
    enrolment, experiment, settings = samples.enrolment, samples.experiment, samples.settings
    rows = [_check("missing_days", experiment.missing_days)]
    if experiment.planned_end != FOREVER and not experiment.sequential:
        rows.append(_check("before_planned_end", max(0, experiment.planned_end - settings.today + 1)))
    if experiment.unit == "creator" and settings.assignment_columns.get("assigned_at"):
        assigned = enrolment.first_whole_day[enrolment.listed & enrolment.enrolled]
        days = samples.log.day[samples.in_days]
        if len(assigned) and len(days):
            rows.append(_check("days_before_enrolment", max(0, int(assigned.min() - days.min()))))
        if experiment.history_days or experiment.baseline_fit == "before":
            rows.append(_check("treated_history", enrolment.treated_in_history))
        if experiment.swap_every_days and experiment.listed_arms is None:
            rows.append(_check("joined_when_swapped", enrolment.joined_when_swapped))
    return rows


def _check(
    name: str, observed: float | None, metric: str | None = None, arm: str | None = None, estimator: str | None = None
) -> Row:
    return {"metric": metric, "arm": arm, "estimator": estimator, "check_name": name, "observed": observed}

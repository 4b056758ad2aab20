"""The tables of the whole experiment: results and creators."""

import numpy as np

from python_checks.reference.arrays import Row, divide, null_unless
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.estimators import variance_terms
from python_checks.reference.inference import exact_p_value, holm, reach
from python_checks.reference.redraws import Redraws
from python_checks.reference.samples import Sample, Samples
from python_checks.reference.settings import LINEAR_ESTIMATORS


def results(samples: Samples, redraws: Redraws | None) -> list[Row]:
    """`redraws` is None unless the exact test is on."""
    compared = list(comparisons(samples, samples.whole))
    without_history = list(comparisons(samples, samples.whole, use_history=False))
    listed, rows = samples.settings.estimators, []
    for estimator in dict.fromkeys([*listed, "dq_dr"]):
        # Every metric has a dq_dr, which counts in Holm's family even where it is not shown.
        members = [
            pair
            for pair in zip(compared, without_history, strict=True)
            if pair[0].is_of_viewers or estimator == "dq_dr"
        ]
        family = [
            result(comparison, estimator, redraws) | _variance_removed(comparison, plainer, estimator)
            for comparison, plainer in members
        ]
        adjusted = holm([best_p_value(row) for row in family])
        rows += [
            row | {"holm_p_value": p_value}
            for (comparison, _), row, p_value in zip(members, family, adjusted, strict=True)
            if estimator in comparison.shown_estimators(listed)
        ]
    return rows


def creators(samples: Samples) -> list[Row]:
    rows = []
    arm_names = list(samples.experiment.arms)
    for comparison in comparisons(samples, samples.whole):
        scores, z = comparison.scores, comparison.contrast.z
        if scores is None:
            continue
        variances = variance_terms("dq_dr", scores, comparison.contrast)
        total_variance = variances.sum()
        rows += [
            {
                **comparison.keys,
                "creator_id": samples.enrolment.creator_ids[unit],
                "assigned_arm": arm_names[samples.enrolment.arm[unit]],
                "weight": float(z[unit]),
                "own_reward": float(scores.by_unit["naive"][unit]),
                "reward_to_go": float(scores.by_unit["dq"][unit]),
                "adjusted_reward_to_go": float(scores.by_unit["dq_dr"][unit]),
                "contribution": divide(z[unit] * scores.by_unit["dq_dr"][unit], scores.count),
                "variance_share": divide(variances[unit], total_variance),
            }
            | null_unless(
                comparison.is_of_viewers,
                {
                    "exposures": int(comparison.sample.any_credit.exposures[unit]),
                    "naive_contribution": divide(z[unit] * scores.by_unit["naive"][unit], scores.count),
                },
            )
            for unit in np.flatnonzero(comparison.exposed).tolist()
        ]
    return rows


def experiment_reach(samples: Samples) -> float | None:
    credit, objective = samples.whole.any_credit, samples.settings.objective
    share = reach(credit.exposures[samples.enrolment.enrolled], credit.count)
    if share is None or samples.experiment.unit == "impression":
        return None
    return share * (objective.horizon + 1 if objective.kind == "average" else 1)


def enrolled_impressions(samples: Samples, sample: Sample) -> int:
    while_enrolled = samples.enrolment.enrolled[sample.timeline.unit] & (sample.weight != 0)
    return int(samples.log.shown[sample.impressions][while_enrolled].sum())


def result(comparison: Comparison, estimator: str, redraws: Redraws | None) -> Row:
    samples, sample = comparison.samples, comparison.sample
    row = comparison.figures(estimator) | {
        "control_arm": samples.experiment.control,
        "enrolled_share": divide(enrolled_impressions(samples, sample), samples.log.shown[sample.impressions].sum()),
        "reach": experiment_reach(samples) if comparison.is_of_viewers else None,
        "exact_p_value": None,
    }
    if redraws is not None and estimator in LINEAR_ESTIMATORS and row["p_value"] is not None:
        row["exact_p_value"] = exact_p_value(row["estimate"], redraws.for_exact_test(comparison, estimator))
    return row


def best_p_value(row: Row) -> float | None:
    p_value: float | None = row["p_value"] if row["exact_p_value"] is None else row["exact_p_value"]
    return p_value


def _variance_removed(comparison: Comparison, without_history: Comparison, estimator: str) -> Row:
    row: Row = {"variance_removed": None, "history_variance_removed": None}
    if estimator in ("naive_dr", "dq_dr") and comparison.by_creator:
        plain = comparison.estimate(estimator.removesuffix("_dr")).variance
        adjusted = without_history.estimate(estimator).variance
        row["variance_removed"] = _share_removed(plain, adjusted)
        if comparison.samples.experiment.history_days:
            row["history_variance_removed"] = _share_removed(adjusted, comparison.estimate(estimator).variance)
    return row


def _share_removed(before: float | None, after: float | None) -> float | None:
    left = divide(after, before)
    return None if left is None else 1 - left

"""When each data check fails, and which comparisons a failed error spoils."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from python_checks.reference.arrays import Row
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.samples import Samples
from python_checks.reference.settings import Settings


@dataclass(frozen=True)
class Limit:
    severity: str
    default: float | None = 0
    key: str = ""
    """In spillover_thresholds, if the limit can be moved."""
    fails_below: bool = False
    is_of_design: bool = False
    """Whether the check covers the creator metrics as well as the log's."""


LIMITS = {
    "missing_days": Limit("warning"),
    "missing_activity": Limit("warning"),
    "paused_days": Limit("error", is_of_design=True),
    "unseen_sessions": Limit("warning"),
    "before_planned_end": Limit("warning", is_of_design=True),
    "days_before_enrolment": Limit("warning", is_of_design=True),
    "treated_history": Limit("warning", is_of_design=True),
    "joined_when_swapped": Limit("error", is_of_design=True),
    "unknown_arm": Limit("error", is_of_design=True),
    "invalid_probability": Limit("error", is_of_design=True),
    "many_creators_in_two_arms": Limit("error", 0.01, "two_arm_share", is_of_design=True),
    "creators_in_two_arms": Limit("warning", is_of_design=True),
    "creators_in_two_segments": Limit("warning", is_of_design=True),
    "no_exposed_creators": Limit("error", 1, fails_below=True),
    "sample_ratio_mismatch": Limit("error", 0.001, "sample_ratio_p_value", fails_below=True, is_of_design=True),
    "exposed_creator_mismatch": Limit("error", 0.001, "exposure_p_value", fails_below=True),
    "exposure_mismatch": Limit("error", 0.001, "exposure_p_value", fails_below=True),
    "opening_mismatch": Limit("error", 0.001, "exposure_p_value", fails_below=True),
    "non_finite_rewards": Limit("error"),
    "null_rewards": Limit("warning", 0, "null_reward_share"),
    "duplicates": Limit("warning", 0, "duplicate_share"),
    "rows_left_out": Limit("warning", 0, "left_out_share"),
    "null_creators": Limit("warning", None),
    "split_sessions": Limit("warning", 0.1, "split_share"),
    "dominant_sessions": Limit("warning", 0.5, "long_session_share"),
    "extreme_rewards": Limit("warning", 0.1, "extreme_reward_share"),
    "few_effective_creators": Limit("warning", None, fails_below=True),
    "few_effective_viewers": Limit("warning", 30, "effective_viewers", fails_below=True),
    "high_reach": Limit("warning", 0.05, "reach"),
    "empty_baseline": Limit("warning", 1, fails_below=True),
}
WITH_SESSION_IDS = {"split_sessions": Limit("warning", 0.01, "handover_share")}

SMALLEST_EVEN_SHARE = 0.3
EVEN_LIMITS = {"effective_creators": 5.0, "effective_creators_per_arm": 0.0}
UNEVEN_LIMITS = {"effective_creators": 30.0, "effective_creators_per_arm": 5.0}


def judged(row: Row, settings: Settings) -> Row:
    """Adds `severity`, `threshold` and `failed` to an observed check, unless it brings its own."""
    limit = (LIMITS | WITH_SESSION_IDS if settings.columns.get("session_id") else LIMITS)[row["check_name"]]
    observed, threshold = row["observed"], row.get("threshold", settings.thresholds.get(limit.key, limit.default))
    failed = None not in (observed, threshold) and (observed < threshold if limit.fails_below else observed > threshold)
    return {"severity": limit.severity, "threshold": threshold, "failed": bool(failed)} | row


def flawed(checks: Sequence[Row], samples: Samples) -> frozenset[tuple[str, str]]:
    """The metrics and arms that are covered by a failed check of severity error."""
    errors = [row for row in checks if row["failed"] and row["severity"] == "error"]
    compared = comparisons(samples, samples.whole) if errors else ()
    return frozenset((each.metric, each.arm) for each in compared if any(_covers(row, each) for row in errors))


def severity_of_lost_days(lost_share: float, settings: Settings) -> str:
    return "error" if round(lost_share, 9) > settings.thresholds.get("missing_day_share", 0.2) else "warning"


def most_unknown_arms(samples: Samples) -> float:
    """A share of the listed creators may have an unknown arm, and always one whom nobody saw."""
    enrolment, share = samples.enrolment, samples.settings.thresholds.get("unknown_arm_share", 0.01)
    if samples.experiment.unit == "impression" or not share:
        return 0
    unknown = enrolment.listed & enrolment.unknown_arm & ~enrolment.in_two_arms
    were_seen = samples.whole.any_credit.exposures[unknown].any()
    return max(share * int(enrolment.listed.sum()), 0 if were_seen else 1)


def fewest_effective_creators(comparison: Comparison) -> float | None:
    contrast = comparison.contrast
    if not comparison.exposed.any():
        return None
    smallest_share = np.where(contrast.z_by_arm != 0, contrast.shares, 1).min(axis=1)[comparison.exposed].mean()
    limits = EVEN_LIMITS if round(smallest_share, 9) >= SMALLEST_EVEN_SHARE else UNEVEN_LIMITS
    limits = limits | comparison.samples.settings.thresholds
    return float(max(limits["effective_creators"], limits["effective_creators_per_arm"] / smallest_share))


def _covers(check: Row, comparison: Comparison) -> bool:
    if check["check_name"] == "paused_days" and check["arm"] is not None:
        contrast, arm = comparison.contrast, list(comparison.samples.experiment.arms).index(check["arm"])
        return bool((contrast.z_by_arm[contrast.enrolled, arm] != 0).any())
    if check["metric"] is not None:
        return bool(check["metric"] == comparison.metric)
    return comparison.is_of_viewers or LIMITS[check["check_name"]].is_of_design

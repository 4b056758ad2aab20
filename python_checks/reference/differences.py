"""Whether the lift of a segment's value differs from the overall one."""

from collections.abc import Collection, Sequence

import numpy as np
from scipy import stats

from python_checks.reference.arrays import Floats, Row
from python_checks.reference.comparisons import Comparison
from python_checks.reference.inference import critical_value, holm

COLUMNS = ("difference", "difference_lower", "difference_upper", "difference_p_value", "differs")


def differences(parts: Sequence[tuple[Comparison, Comparison]], flawed: Collection[tuple[str, str]]) -> list[Row]:
    """A row for each pair of a segment's value and its whole. Each arm's tests are a family."""
    rows: list[Row] = [dict.fromkeys(COLUMNS) | _difference(part, whole) for part, whole in parts]
    for arm in {part.arm for part, _ in parts}:
        family = [(part, row) for (part, _), row in zip(parts, rows, strict=True) if part.arm == arm]
        for (part, row), p_value in zip(family, holm([row["difference_p_value"] for _, row in family]), strict=True):
            row["difference_p_value"] = p_value
            if p_value is not None and (part.metric, arm) not in flawed:
                row["differs"] = p_value <= part.look_alpha and row["difference_lower"] * row["difference_upper"] > 0
    return rows


def _difference(part: Comparison, whole: Comparison) -> Row:
    as_launch = part.whole is not None
    overall, v, u = whole.lift(), _shares_of_lift(part, as_launch), _shares_of_lift(whole, as_launch)
    if overall is None or v is None or u is None:
        return {}
    contrast, gap = whole.contrast, v - u
    difference = float(contrast.z @ gap)
    by_arm = contrast.z_by_arm - overall.value * (contrast.control_weight_by_arm - 1)
    as_drawn = contrast.z - overall.value * (contrast.control_weight - 1)
    std_error = float(np.sqrt(max((contrast.shares * by_arm**2).sum(axis=1) @ gap**2, as_drawn**2 @ gap**2)))
    if not part.estimate("dq_dr").std_error or not v.any() or np.allclose(v, u, rtol=1e-9, atol=0):
        return {"difference": difference}
    allowance = (part.allowance or 0) / ((part.share_of_launch or 1) if as_launch else 1)
    half_width = critical_value(part.look_alpha) * std_error + allowance
    return {
        "difference": difference,
        "difference_lower": difference - half_width,
        "difference_upper": difference + half_width,
        "difference_p_value": float(2 * stats.norm.sf(abs(difference) / std_error)),
    }


def _shares_of_lift(comparison: Comparison, as_launch: bool) -> Floats | None:
    """Per creator: what their weight multiplies to give the lift."""
    lift = comparison.launch_lift() if as_launch else comparison.lift()
    share = comparison.share_of_launch if as_launch else 1
    if lift is None or not lift.exists or not share:
        return None
    return lift.outcome * comparison.contrast.enrolled / (lift.count * lift.control_mean * share)

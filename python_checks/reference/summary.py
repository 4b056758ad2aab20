"""The summary of one look: lifts against control, and the verdicts."""

from collections.abc import Collection
from dataclasses import dataclass

from python_checks.reference.arrays import Row, divide, null_unless
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.inference import critical_value, holm, look_alpha
from python_checks.reference.limits import fewest_effective_creators
from python_checks.reference.redraws import Redraws
from python_checks.reference.results import best_p_value, result
from python_checks.reference.samples import Sample, Samples


@dataclass(frozen=True)
class Look:
    summary: list[Row]
    on_few_creators: frozenset[tuple[str, str]] = frozenset()
    """The metrics and arms whose only test is a normal one that may not hold."""
    showing_no_change: frozenset[tuple[str, str]] = frozenset()
    """Those whose interval holds 0."""
    dwarfing_control: frozenset[tuple[str, str]] = frozenset()
    """The guardrails whose control mean may be 0, and whose change is beyond the margin whatever that mean is."""


def look_at(
    samples: Samples, sample: Sample, redraws: Redraws | None, flawed: Collection[tuple[str, str]] = ()
) -> Look:
    """`flawed` has the metrics and arms for which a check of severity error fails."""
    compared = list(comparisons(samples, sample))
    results = [result(comparison, "dq_dr", redraws) for comparison in compared]
    alpha = look_alpha(samples.experiment, sample.last_day, samples.settings.alpha)
    is_early = samples.experiment.sequential and sample.last_day < samples.experiment.last_planned_look
    rows, on_few_creators, showing_no_change, dwarfing_control = [], set(), set(), set()
    for comparison, headline, adjusted in zip(compared, results, holm(list(map(best_p_value, results))), strict=True):
        row = _figures(comparison, headline, alpha) | {"holm_p_value": adjusted}
        key = comparison.metric, comparison.arm
        if rests_on_few := _rests_on_few_creators(comparison, headline):
            on_few_creators.add(key)
        if not comparison.shows_a_change(alpha):
            showing_no_change.add(key)
        if row["margin"] is not None and comparison.dwarfs_control(row["margin"], alpha):
            dwarfing_control.add(key)
        if key in flawed:
            verdict = "do not trust"
        elif row["estimate"] is not None and comparison.has_empty_denominator:
            verdict = "inconclusive"
        elif adjusted is None:
            awaits_activity = not (comparison.is_of_viewers or row["creators"]) and samples.experiment.days_left > 0
            never_occurred = row["margin"] is not None and _never_occurred(comparison)
            is_no_fault = _has_not_begun(samples, sample) or awaits_activity or never_occurred
            verdict = "inconclusive" if is_no_fault else "do not trust"
        elif adjusted > alpha:
            lacks_draws = redraws is not None and headline["exact_p_value"] == 1 / (1 + redraws.look_draws)
            verdict = "do not trust" if lacks_draws and not is_early else "inconclusive"
        elif key in showing_no_change and not rests_on_few:
            verdict = "inconclusive"
        else:
            verdict = "do not trust" if rests_on_few else "increase" if row["estimate"] > 0 else "decrease"
        rows.append(row | {"verdict": verdict})
    return Look(rows, frozenset(on_few_creators), frozenset(showing_no_change), frozenset(dwarfing_control))


def _figures(comparison: Comparison, headline: Row, alpha: float) -> Row:
    samples, lift, interference = comparison.samples, comparison.lift(), comparison.interference()
    divisor = lift.control_mean if lift and lift.exists else None
    about_naive = {
        **comparison.lift_interval("direct_lift", "naive_dr"),
        "naive_lift": divide(comparison.estimate("naive").value, divisor),
        "interference": divide(interference.value, divisor),
        "interference_std_error": divide(interference.std_error, abs(divisor or 0)),
    }
    goal = samples.experiment.goals.get(comparison.metric) or {}
    detectable = divide(headline["detectable_effect"], abs(divisor or 0))
    return {
        **comparison.keys,
        **{
            column: headline[column] for column in ("control_arm", "estimate", "sessions", "creators", "enrolled_share")
        },
        **comparison.lift_interval("lift"),
        **comparison.launch_lift_interval(),
        "per": comparison.per,
        "look_alpha": alpha,
        "p_value": best_p_value(headline),
        **null_unless(comparison.is_of_viewers, about_naive),
        "detectable_lift": detectable and detectable + (comparison.allowance or 0),
        "control_mean": lift.control_mean if lift and not comparison.is_empty_control else None,
        **_shift(comparison, alpha),
        "better": goal.get("better"),
        "margin": goal.get("margin"),
        "arm_creators": comparison.exposed_creators(comparison.contrast.target_weight),
        "control_creators": comparison.exposed_creators(comparison.contrast.control_weight),
    }


def _shift(comparison: Comparison, alpha: float) -> Row:
    shift, half_width = comparison.shift.value, critical_value(alpha) * (comparison.shift.std_error or 0)
    figures = {
        "exposure_shift": shift,
        "exposure_shift_lower": (shift or 0) - half_width,
        "exposure_shift_upper": (shift or 0) + half_width,
        "is_shift_unclear": half_width > 0.05,
        "allowance": comparison.allowance,
    }
    return null_unless(shift is not None, figures)


def _rests_on_few_creators(comparison: Comparison, headline: Row) -> bool:
    if comparison.has_empty_denominator:
        return False
    if headline["exact_p_value"] is not None or headline["effective_creators"] is None:
        return False
    return bool(headline["effective_creators"] < fewest_effective_creators(comparison))


def _has_not_begun(samples: Samples, sample: Sample) -> bool:
    experiment = samples.experiment
    is_waiting = experiment.sequential and experiment.days_left > 0 and not len(sample.impressions)
    return is_waiting or samples.settings.today < experiment.start


def _never_occurred(comparison: Comparison) -> bool:
    return comparison.lift() is not None and comparison.mean == 0 and not comparison.estimate("dq_dr").std_error

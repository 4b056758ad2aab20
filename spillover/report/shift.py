"""What is said of the shift in exposures, which shows whether the recommender reacts to the treatment."""

from spillover.report.figures import Change, listed, points
from spillover.report.scorecard import Score
from spillover.warehouse import Row


def shift_sentences(experiment: Row, scores: list[Score], uses_flags: bool) -> list[str]:
    """An arm's shift is the same for all metrics."""
    rows = {
        score.summary["arm"]: score.summary
        for score in sorted(scores, key=lambda score: (score.summary["arm"], score.comparison.side == "viewers"))
        if score.summary["exposure_shift"] is not None
    }
    if not rows:
        return []
    shifts = [f"{arm} {Change.of(row, 'exposure_shift').with_span}" for arm, row in rows.items()]
    sentences = [f"Shift in exposures against {experiment['control_arm']}: {'; '.join(shifts)}."]
    if unclear := [row for row in rows.values() if row["is_shift_unclear"]]:
        leaves_out_zero = any(row["exposure_shift_lower"] * row["exposure_shift_upper"] > 0 for row in unclear)
        lead = (
            "They seem to have shifted, by an uncertain amount, so" if leaves_out_zero else "With so wide an interval,"
        )
        sentences.append(f"{lead} a reaction of the recommender cannot be ruled out.")
        if not experiment["history_days"]:
            sentences.append(f"{'--history-days' if uses_flags else 'history_days'} would narrow the interval.")
    if widened := [f"{points(row['allowance'])} for {arm}" for arm, row in rows.items() if row["allowance"]]:
        sentences.append(f"The allowance for it moves each end of an interval out by {listed(widened)}.")
    return sentences

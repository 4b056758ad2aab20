"""Which arm is best, and whether the lift differs by segment."""

from dataclasses import dataclass

from spillover.report import details
from spillover.report.cards import Card
from spillover.report.figures import Change, listed
from spillover.report.scorecard import Score
from spillover.warehouse import Row

MOST_LINES = 5


@dataclass(frozen=True)
class Answer:
    """One sentence, and a line for each difference that it speaks of."""

    text: str
    lines: list[str]


def arm_pairs(rows: list[Row], scores: list[Score]) -> list[Row]:
    """Each pair once, in the scorecard's order of metrics, with the arm that is ahead first."""
    metrics = list(dict.fromkeys(score.summary["metric"] for score in scores))
    pairs: dict[tuple[int, str, str], Row] = {}
    # The table outlives the experiment that needed it, and may hold arms that are gone.
    shown = {(score.summary["metric"], score.summary["arm"]) for score in scores}
    current = [row for row in rows if {(row["metric"], row["arm"]), (row["metric"], row["other_arm"])} <= shown]
    for row in sorted(current, key=lambda row: (row["lift"] or 0, row["arm"])):
        pairs[metrics.index(row["metric"]), *sorted((row["arm"], row["other_arm"]))] = row
    return [pairs[key] for key in sorted(pairs)]


def which_arm(cards: list[Card], pairs: list[Row], control_arm: str) -> Answer | None:
    launched = [card for card in cards if card.decision == "launch"]
    if len(launched) < 2:
        return None
    arms = [card.arm for card in launched]
    best = next((card.arm for card in launched if card.row["is_best"]), None)
    goals = {score.summary["metric"] for score in launched[0].scores if score.is_goal}
    lines = [
        f"{row['arm']} against {row['other_arm']}: {row['metric']} {Change.of(row, 'lift').with_span}"
        for row in pairs
        if row["metric"] in goals and {row["arm"], row["other_arm"]} <= set(arms)
        if row["lift"] is not None and best in (None, row["arm"], row["other_arm"])
    ]
    lines = _first(lines, 'under "Arm against arm"')
    if best:
        others = listed([arm for arm in arms if arm != best])
        return Answer(f"{best} is best: it is significantly better than {others} on a goal, and worse on none.", lines)
    tied = [card.arm for card in launched if card.row["tied_with"] and not card.row["beaten_by"]]
    sentences = [f"{listed(tied)} cannot be told apart on any goal."] if len(tied) > 1 else []
    for card in launched:
        if len(tied) < 2 and card.arm in tied:
            sentences.append(f"{card.arm} cannot be told apart from {card.row['tied_with']} on any goal.")
        elif card.row["beaten_by"]:
            sentences.append(f"{card.arm} is worse than {card.row['beaten_by']} on a goal.")
    if not sentences:
        return Answer(f"{listed(arms)} were each compared with {control_arm}, and not with each other.", lines)
    return Answer(f"No arm is clearly best. {' '.join(sentences)}", lines)


def which_segments(scores: list[Score], has_several_arms: bool) -> Answer | None:
    """None if no segment was tested, or if it is too early to say."""
    tested = [
        (score, line)
        for score in scores
        if score.is_trusted and not score.is_too_early
        for segment in details.segments(score)
        for line in segment.lines
        if line.row.get("differs") is not None
    ]
    if not tested:
        return None
    names = listed(list(dict.fromkeys(line.row["segment"] for _, line in tested)))
    lines = [
        f"{line.row['segment']} {line.name}: {score.summary['metric']}"
        f"{' in ' + score.summary['arm'] if has_several_arms else ''} {line.change.with_span}, "
        f"against {(line.row['segment_kind'] == 'creator' and score.launch) or score.lift} overall"
        for score, line in tested
        if line.row["differs"]
    ]
    if not lines:
        return Answer(f"No segment clearly differs from the overall lift. Tested: {names}.", [])
    text = "These segments differ from the overall lift, by more than chance is likely to explain:"
    return Answer(text, _first(lines, "in the rows' details"))


def _first(lines: list[str], where: str) -> list[str]:
    rest = len(lines) - MOST_LINES
    return [*lines[:MOST_LINES], f"The report has {rest} more {where}."] if rest > 1 else lines

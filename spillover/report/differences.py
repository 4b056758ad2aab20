"""Which arm is best, and whether the lift differs by segment."""

from dataclasses import dataclass

from spillover.report import details
from spillover.report.cards import Card
from spillover.report.figures import Change, listed
from spillover.report.scorecard import Score
from spillover.warehouse import Row

MOST_SEGMENTS = 5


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
    goals = {score.summary["metric"] for score in launched[0].scores if score.is_goal}
    lines = [
        f"{row['arm']} against {row['other_arm']}: {row['metric']} {change} ({change.span})"
        for row in pairs
        if row["arm"] in arms and row["other_arm"] in arms and row["metric"] in goals
        if (change := Change.of(row, "lift")).estimate is not None
    ]
    if best := next((card.arm for card in launched if card.row["is_best"]), None):
        others = listed([arm for arm in arms if arm != best])
        return Answer(f"{best} is best: it is significantly better than {others} on a goal, and worse on none.", lines)
    sentences = [
        f"{card.arm} {words} {card.row[column]} on {goal}."
        for column, words, goal in (
            ("tied_with", "cannot be told apart from", "any goal"),
            ("beaten_by", "is worse than", "a goal"),
        )
        for card in launched
        if card.row[column]
    ]
    if len(launched) == 2 and launched[0].row["tied_with"]:
        sentences = [f"{listed(arms)} cannot be told apart on any goal."]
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
        f"{' in ' + score.summary['arm'] if has_several_arms else ''} {line.change} ({line.change.span}), "
        f"against {(line.row['segment_kind'] == 'creator' and score.launch) or score.lift} overall"
        for score, line in tested
        if line.row["differs"]
    ]
    if not lines:
        return Answer(f"No segment clearly differs from the overall lift. Tested: {names}.", [])
    more = [f"{len(lines) - MOST_SEGMENTS} more are in the rows' details"] if len(lines) > MOST_SEGMENTS else []
    return Answer("The lift differs by segment.", lines[:MOST_SEGMENTS] + more)

"""What is said of one arm's decision: the figures behind it, what is still open, and what more days would find."""

from dataclasses import dataclass
from datetime import date

from spillover.report import figures, wording
from spillover.report.scorecard import DO_NOT_TRUST, Score
from spillover.warehouse import Row

TONES = {"launch": "good", "do not launch": "bad", DO_NOT_TRUST: "error"}
UNDECIDED = ("keep running", "no evidence")


@dataclass(frozen=True)
class Listing:
    """Some metrics' figures, and the words that lead into them."""

    lead: str
    scores: list[Score]


@dataclass(frozen=True)
class Card:
    """`row` is of spillover__decisions, and `scores` are all of the arm's.

    `outlook_switch` is the setting that would add what more days would find, if it is off.
    """

    row: Row
    scores: list[Score]
    outlook_switch: str = ""

    @property
    def arm(self) -> str:
        return str(self.row["arm"])

    @property
    def decision(self) -> str:
        return str(self.row["decision"])

    @property
    def decided_on(self) -> date | None:
        day: date | None = self.row["decided_on"]
        return day

    @property
    def is_unsupported(self) -> bool:
        """Whether it stopped early, and the latest look would decide otherwise."""
        return self.row["is_still_supported"] is not None and not self.row["is_still_supported"]

    @property
    def tone(self) -> str:
        return "warning" if self.is_unsupported else TONES.get(self.decision, "plain")

    @property
    def causes(self) -> list[Score]:
        if self.decision == DO_NOT_TRUST:
            return []  # On the card its figures would not be struck out.
        if not any(score.standing for score in self.scores):
            # An earlier release kept no standings, and the scorecard lacks the figures of an earlier stop.
            return [score for score in self.scores if score.role and score.earlier_stop]
        return [score for score in self.scores if score.summary["is_cause"] and score.has_figure]

    @property
    def gains(self) -> list[Score]:
        """The goals that an undecided arm has already met."""
        met = [score for score in self.scores if score.verdict == "better"]
        return met if self.decision in UNDECIDED else []

    @property
    def still_open(self) -> list[Score]:
        return [score for score in self.causes if score.standing in ("open", "unproven")]

    @property
    def listings(self) -> list[Listing]:
        if self.decision in UNDECIDED:
            found = [Listing("Already better:", self.gains), Listing("Still open:", self.still_open)]
        elif self.decided_on and any(score.earlier_stop for score in self.scores):
            latest = [score for score in self.scores if score in self.causes or score.has_changed_standing]
            found = [
                Listing(f"On {_short(self.decided_on)}:", [score.when_decided for score in self.causes]),
                Listing(f"Latest, to {_short(self.row['last_day'])}:", latest),
            ]
        else:
            found = [Listing("", self.causes)]
        return [listing for listing in found if listing.scores]

    @property
    def caution(self) -> str:
        if not self.is_unsupported:
            return ""
        return (
            "The latest figures no longer support this stop. If the arms were changed after it, that is to be "
            "expected. If not, the effect may have faded, or the early figure was partly luck."
        )

    @property
    def remarks(self) -> list[str]:
        sentences = []
        if self.decision == "no evidence" and not self.gains and self.still_open:
            sentences.append("This does not mean that there is no effect: any change within the intervals is possible.")
        if any(score.comparison.side == "creators" and score.standing == "better" for score in self.scores):
            sentences.append(wording.CREATOR_LIMIT)
        if self.decision in UNDECIDED:
            awaited = [score for score in self.scores if score.role and score.is_too_early]
            sentences += filter(None, map(self._outlook, awaited or self.still_open))
            if self.outlook_switch and (awaited or self.still_open):
                sentences.append(f"With {self.outlook_switch}, this card also says what more days would find.")
        return sentences

    def _outlook(self, score: Score) -> str:
        """It speaks of the planned end or of a new test, since extending this one after a look is not valid."""
        column = "detectable_launch_lift" if score.limit is not None else "detectable_lift"
        rows = sorted((row for row in score.comparison.outlook if row[column]), key=lambda row: row["days"])
        if not rows or not score.is_relative:
            return ""
        metric = score.summary["metric"]
        if self.decision == "keep running":
            end = next((row for row in rows if row["horizon"] == "planned end"), None)
            if end is None:
                return ""
            return (
                f"By its planned end, after {figures.counted(end['days'], 'day')}, this test should find a change in "
                f"{metric} of {figures.percent(end[column])} or more."
            )
        days = [figures.counted(row["days"], "day") for row in rows]
        sizes = [figures.percent(row[column]) for row in rows]
        if not rows[-1]["more_days_help"]:
            return (
                f"More days would hardly help with {metric}: even a new test of {days[-1]} would find only a change "
                f"of {sizes[-1]} or more. It needs more creators, or less noise."
            )
        longer = f", and one of {days[-1]} {sizes[-1]}" if rows[1:] else ""
        return f"A new test of {days[0]} should find a change in {metric} of {sizes[0]} or more{longer}."

    @property
    def gist(self) -> str:
        """What the index adds to the decision, so that unlike cases do not look alike."""
        if self.decision == DO_NOT_TRUST:
            return wording.distrust(self.scores)
        if self.is_unsupported:
            return "the latest figures no longer support it"
        if self.gains:
            left = f"; still open: {wording.metrics(self.still_open)}" if self.still_open else ""
            return f"better: {wording.metrics(self.gains)}{left}"
        return "no data yet" if not any(score.has_figure for score in self.scores) else ""


def _short(day: date) -> str:
    return figures.day(day, with_year=False)

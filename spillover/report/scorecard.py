"""The scorecard: each comparison's figures, and what the decision made of them, as spillover__summary has it."""

from dataclasses import dataclass
from datetime import date
from statistics import median_low

from spillover.report import figures
from spillover.report.axis import Axis
from spillover.report.figures import Change
from spillover.report.tables import Comparison
from spillover.warehouse import Row

DO_NOT_TRUST = "do not trust"
# The colour of each standing in the summary, and what it means.
STANDINGS = {
    "better": ("good", ""),
    "worse": ("bad", ""),
    "open": ("plain", "no clear change"),
    "safe": ("good", "within margin"),
    "unproven": ("warning", "may be beyond margin"),
    "breached": ("bad", "beyond margin"),
}
# A launch that is less than a hundredth larger than the test is not worth a second figure.
SMALLEST_LAUNCH_FACTOR = 1.01
# The shared axis reaches at most this many times as far from zero as a goal's interval does.
MOST_STRETCH = 5


@dataclass(frozen=True)
class Score:
    """`earlier_stop` is the day of the arm's decision, if that was before the last day. The standing is that day's."""

    comparison: Comparison
    earlier_stop: date | None = None

    @property
    def summary(self) -> Row:
        return self.comparison.summary

    @property
    def standing(self) -> str | None:
        """None for a metric that decides nothing, and in rows that an earlier release wrote."""
        return self.summary.get("standing")

    @property
    def is_relative(self) -> bool:
        """A percentage of a negative mean has the opposite sign to the effect, and one of zero has no value."""
        mean, has_no_lift = self.summary["control_mean"], self.summary["lift"] is None
        return (mean is None or mean > 0) and has_no_lift == (self.summary["estimate"] is None)

    @property
    def is_trusted(self) -> bool:
        return self.summary["verdict"] != DO_NOT_TRUST and self.standing != "untrusted"

    @property
    def has_bar(self) -> bool:
        return self.is_trusted and self.is_relative

    @property
    def is_goal(self) -> bool:
        return self.summary["better"] is not None and self.summary["margin"] is None

    @property
    def lift(self) -> Change:
        if self.summary["lift"] is None:
            return Change(self.summary["estimate"], is_relative=False)
        return self._shown("lift")

    @property
    def direct(self) -> Change:
        """An ordinary A/B tool's answer. Creators' metrics and rows of earlier releases have none."""
        return self._shown("direct_lift")

    @property
    def launch(self) -> Change | None:
        """The lift of a launch, if that would be larger than what was tested."""
        pairs = zip(Change.of(self.summary, "launch_lift"), Change.of(self.summary, "lift"), strict=True)
        factor = next((launch / tested for launch, tested in pairs if launch and tested), 1)
        return self._shown("launch_lift") if factor >= SMALLEST_LAUNCH_FACTOR else None

    @property
    def limit(self) -> float | None:
        """A guardrail's margin, as the worst lift that is accepted."""
        margin: float | None = self.summary["margin"]
        return -margin if margin and self.summary["better"] == "higher" else margin

    @property
    def judged(self) -> Change:
        """What a decision goes by: a guardrail's margin applies to a launch."""
        return self.launch if self.launch and self.limit is not None else self.lift

    @property
    def judged_span(self) -> str:
        return f"({self.judged.span}){'' if self.judged == self.lift else ' at launch'}"

    @property
    def role(self) -> str:
        better = self.summary["better"]
        if self.limit is not None:
            return f"guardrail: at most {100 * abs(self.limit):g}% {'lower' if better == 'higher' else 'higher'}"
        return f"goal: {better}" if better else ""

    @property
    def verdict(self) -> str:
        """The standing of a goal or a guardrail, so that a row agrees with the decision above it."""
        return (self.standing or self.summary["verdict"]) if self.is_trusted else DO_NOT_TRUST

    @property
    def verdict_note(self) -> str:
        if self.verdict not in STANDINGS:
            return ""
        day = f"on {figures.day(self.earlier_stop, with_year=False)}" if self.earlier_stop else ""
        return " ".join(filter(None, (STANDINGS[self.verdict][1], day)))

    @property
    def tone(self) -> str:
        return STANDINGS[self.verdict][0] if self.verdict in STANDINGS else "plain" if self.is_trusted else "error"

    @property
    def when_decided(self) -> "Score":
        """With the figures of the look that decided."""
        then = {name.removeprefix("decided_"): value for name, value in self.summary.items() if "decided_" in name}
        return Score(Comparison(self.summary | then)) if self.earlier_stop else self

    def _shown(self, column: str) -> Change:
        lift = Change.of(self.summary, column)
        return lift if self.is_relative else lift.in_units_of(self.summary["control_mean"])


def scores(comparisons: list[Comparison], earlier_stops: dict[str, date]) -> list[Score]:
    """Goals, then guardrails, then the rest."""

    def order(comparison: Comparison) -> tuple[bool, bool, str, str]:
        row = comparison.summary
        return row["better"] is None, row["margin"] is not None, row["metric"], row["arm"]

    return [Score(each, earlier_stops.get(each.summary["arm"])) for each in sorted(comparisons, key=order)]


def shared_axis(scores: list[Score]) -> Axis:
    """The goals set the scale, or without goals the middle row. What lies far beyond them runs off the edge."""
    drawn = [score for score in scores if score.has_bar]
    goals = [score for score in drawn if score.is_goal]
    reaches = [
        max(abs(value or 0) for value in (*(score.launch or score.lift), score.direct.estimate))
        for score in goals or drawn
    ]
    farthest = MOST_STRETCH * median_low([reach for reach in reaches if reach] or [1.0])
    values = [v for score in drawn for v in (*score.lift, *(score.launch or ()), *score.direct, score.limit)]
    return Axis.over([*(v for v in values if v and abs(v) <= farthest), *(goal.lift.estimate for goal in goals)])

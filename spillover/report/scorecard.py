"""The scorecard: each comparison's figures, and what the decision made of them, as spillover__summary has it."""

from dataclasses import dataclass
from datetime import date
from statistics import median_low

from spillover.report import figures
from spillover.report.axis import Axis
from spillover.report.contents import Comparison
from spillover.report.figures import Change
from spillover.warehouse import Row

DO_NOT_TRUST, TOO_EARLY, NO_DATA = "do not trust", "too early", "no data yet"
# The colour of each standing in the summary, and what it means.
STANDINGS = {
    "better": ("good", ""),
    "worse": ("bad", ""),
    "open": ("plain", "no clear change"),
    "safe": ("good", "within its {} margin"),
    "unproven": ("warning", "may be beyond margin"),
    "breached": ("bad", "beyond margin"),
}
# A launch that is less than a hundredth larger than the test is not worth a second figure.
SMALLEST_LAUNCH_FACTOR = 1.01
# The shared axis reaches at most this many times as far from zero as a goal's interval does.
MOST_STRETCH = 5


@dataclass(frozen=True)
class Score:
    """`earlier_stop` is the day of the arm's decision, if that was before the last day.

    `is_too_early` holds while a test that has no early looks is still running.
    """

    comparison: Comparison
    earlier_stop: date | None = None
    is_too_early: bool = False

    @property
    def summary(self) -> Row:
        return self.comparison.summary

    @property
    def standing(self) -> str | None:
        """At the look that decided. None for a metric that decides nothing, and in rows of early releases."""
        standing: str | None = self.summary["standing"]
        return standing

    @property
    def latest_standing(self) -> str | None:
        """The one that goes with the row's figures."""
        return self.summary["latest_standing"] if self.earlier_stop else self.standing

    @property
    def has_changed_standing(self) -> bool:
        return self.latest_standing not in (None, self.standing)

    @property
    def has_figure(self) -> bool:
        return self.summary["estimate"] is not None and self.summary["sessions"] != 0

    @property
    def is_relative(self) -> bool:
        """A percentage of a negative mean has the opposite sign to the effect, and one of zero has no value."""
        mean, has_no_lift = self.summary["control_mean"], self.summary["lift"] is None
        return (mean is None or mean > 0) and has_no_lift == (self.summary["estimate"] is None)

    @property
    def is_trusted(self) -> bool:
        return self.summary["verdict"] != DO_NOT_TRUST and "untrusted" not in (self.standing, self.latest_standing)

    @property
    def has_bar(self) -> bool:
        return self.is_trusted and self.is_relative and self.has_figure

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
        margin = f", against a margin of {self.margin}" if self.margin and self.standing == "unproven" else ""
        return f"({self.judged.span}){'' if self.judged == self.lift else ' at launch'}{margin}"

    @property
    def margin(self) -> str:
        return "" if self.limit is None else f"{100 * abs(self.limit):g}%"

    @property
    def role(self) -> str:
        better = self.summary["better"]
        if self.limit is not None:
            return f"guardrail: at most {self.margin} {'lower' if better == 'higher' else 'higher'}"
        return f"goal: {better}" if better else ""

    @property
    def verdict(self) -> str:
        """What the row's own figures show: a goal's or a guardrail's standing, and otherwise the verdict."""
        if not self.is_trusted:
            return DO_NOT_TRUST
        if not self.has_figure:
            return NO_DATA
        return TOO_EARLY if self.is_too_early else self.latest_standing or self.summary["verdict"]

    @property
    def verdict_note(self) -> str:
        if self.is_trusted and self.earlier_stop and self.standing not in (None, self.verdict):
            return f"was {self.standing} on {figures.day(self.earlier_stop, with_year=False)}"
        return STANDINGS[self.verdict][1].format(self.margin) if self.verdict in STANDINGS else ""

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


def scores(comparisons: list[Comparison], earlier_stops: dict[str, date], is_too_early: bool) -> list[Score]:
    """Goals, then guardrails, then the rest."""

    def order(comparison: Comparison) -> tuple[bool, bool, str, str]:
        row = comparison.summary
        return row["better"] is None, row["margin"] is not None, row["metric"], row["arm"]

    ordered = sorted(comparisons, key=order)
    return [Score(each, earlier_stops.get(each.summary["arm"]), is_too_early) for each in ordered]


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

"""A row of the scorecard: one comparison's figures, and what its goal or guardrail makes of them."""

from dataclasses import dataclass

from spillover.report.figures import Change
from spillover.report.tables import Comparison, Row

DO_NOT_TRUST = "do not trust"
WITHIN, BEYOND, UNPROVEN = "within margin", "beyond margin", "may be beyond margin"
# A launch that is less than a hundredth larger than the test is not worth a second figure.
SMALLEST_LAUNCH_FACTOR = 1.01


@dataclass(frozen=True)
class Score:
    comparison: Comparison

    @property
    def summary(self) -> Row:
        return self.comparison.summary

    @property
    def is_relative(self) -> bool:
        """A percentage of a negative mean has the opposite sign to the effect, and one of zero has no value."""
        mean, has_no_lift = self.summary["control_mean"], self.summary["lift"] is None
        return (mean is None or mean > 0) and has_no_lift == (self.summary["estimate"] is None)

    @property
    def is_trusted(self) -> bool:
        return bool(self.summary["verdict"] != DO_NOT_TRUST)

    @property
    def lift(self) -> Change:
        if self.summary["lift"] is None:
            return Change(self.summary["estimate"], is_relative=False)
        return self._shown(self._lift("lift"))

    @property
    def naive(self) -> Change:
        if self.summary["naive_lift"] is None:
            return Change(self.comparison.result("naive").get("estimate"), is_relative=False)
        return self._shown(Change(self.summary["naive_lift"]))

    @property
    def launch(self) -> Change | None:
        """The lift of a launch to every creator, if that is not what was tested."""
        pairs = zip(self._lift("launch_lift"), self._lift("lift"), strict=True)
        factor = next((launch / tested for launch, tested in pairs if launch and tested), 1)
        return self._shown(self._lift("launch_lift")) if factor >= SMALLEST_LAUNCH_FACTOR else None

    @property
    def limit(self) -> float | None:
        """A guardrail's margin, as the worst lift that is accepted."""
        margin = self.summary["margin"]
        return None if margin is None else -self._direction * margin

    @property
    def judged(self) -> Change:
        """What a decision goes by: a guardrail's margin applies to a launch."""
        return self.launch if self.launch and self.limit is not None else self.lift

    @property
    def judged_span(self) -> str:
        return f"({self.judged.span}){'' if self.judged == self.lift else ' at launch'}"

    @property
    def role(self) -> str:
        if self.limit is not None:
            return f"guardrail: at most {100 * abs(self.limit):g}% {'lower' if self._direction > 0 else 'higher'}"
        return f"goal: {self.summary['better']}" if self.summary["better"] else ""

    @property
    def verdict(self) -> str:
        """Better or worse, for a clear change in a metric whose good direction is known."""
        verdict: str = self.summary["verdict"]
        if not self.summary["better"] or verdict not in ("increase", "decrease"):
            return verdict
        return "better" if (verdict == "increase") == (self._direction > 0) else "worse"

    @property
    def standing(self) -> str:
        """Where the interval of a launch lies against a guardrail's margin."""
        if self.limit is None or not self.is_trusted:
            return ""
        gain = self._lift("launch_lift").times(self._direction if self.is_relative else -self._direction)
        if gain.lower is None or gain.upper is None:
            return UNPROVEN
        return BEYOND if gain.upper < -abs(self.limit) else UNPROVEN if gain.lower < -abs(self.limit) else WITHIN

    @property
    def tone(self) -> str:
        """A guardrail is judged by its margin, so a small harm within it raises no alarm."""
        if self.verdict == "better" and self.standing in ("", WITHIN):
            return "good"
        by_verdict = {"worse": "bad", DO_NOT_TRUST: "error"}.get(self.verdict, "plain")
        return {BEYOND: "bad", UNPROVEN: "warning", WITHIN: "plain"}.get(self.standing, by_verdict)

    @property
    def _direction(self) -> int:
        return 1 if self.summary["better"] == "higher" else -1

    def _lift(self, column: str) -> Change:
        return Change(self.summary[column], self.summary[f"{column}_lower"], self.summary[f"{column}_upper"])

    def _shown(self, lift: Change) -> Change:
        return lift if self.is_relative else lift.times(self.summary["control_mean"], is_relative=False)


def scores(comparisons: list[Comparison]) -> list[Score]:
    """Goals, then guardrails, then the rest."""

    def order(comparison: Comparison) -> tuple[bool, bool, str, str]:
        row = comparison.summary
        return row["better"] is None, row["margin"] is not None, row["metric"], row["arm"]

    return [Score(comparison) for comparison in sorted(comparisons, key=order)]

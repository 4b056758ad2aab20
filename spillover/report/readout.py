"""What the page and the terminal both say about one experiment."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from spillover.notes import Note
from spillover.report import figures, wording
from spillover.report.health import Problem, health_problems, tally
from spillover.report.scorecard import DO_NOT_TRUST, Score, scores
from spillover.report.tables import Tables
from spillover.warehouse import Row

STATUS_ORDER = ("invalid", "running", "over", None, "scheduled", "closed")
TONES = {"launch": "good", "do not launch": "bad", DO_NOT_TRUST: "error"}
# The standings that each decision's card lists.
CAUSES = {
    "launch": ("better", "safe"),
    "do not launch": ("worse", "breached"),
    "keep running": ("open", "unproven"),
    "no evidence": ("open", "unproven"),
}
SIDES = {"viewers": "Viewers' metrics", "creators": "Creators' own activity"}


@dataclass(frozen=True)
class Decision:
    """`causes` are the metrics behind it, with their figures on the day of the decision."""

    arm: str
    decision: str
    decided_on: date | None
    reason: str
    causes: list[Score]

    @property
    def tone(self) -> str:
        return TONES.get(self.decision, "plain")

    @property
    def preface(self) -> str:
        """What stands between the reason and the figures of its causes."""
        sentences = ["This does not mean that there is no effect."] if self.decision == "no evidence" else []
        if self.causes and self.causes[0].standing is None:
            sentences.append("The goals and guardrails on that day:")
        elif self.causes and "open" in CAUSES[self.decision]:
            sentences.append("Any change within these intervals is still possible:")
        return " ".join(sentences)


@dataclass(frozen=True)
class Side:
    """The viewers' or the creators' part of the scorecard. It needs a heading only where creators have metrics."""

    heading: str
    scores: list[Score]
    problems: list[Problem]

    @property
    def health(self) -> str:
        return tally(self.problems) or ("see Health" if self._has_warnings else "no check failed")

    @property
    def _has_warnings(self) -> bool:
        """Health may word a check's warning as a note on the files, which belongs to no side."""
        return any(score.summary["warnings"] for score in self.scores)

    @property
    def has_direct(self) -> bool:
        return any(score.direct.estimate is not None for score in self.scores)


@dataclass(frozen=True)
class Readout:
    """`row` is of spillover__experiments, and `tables` hold this experiment alone."""

    row: Row
    tables: Tables
    problems: list[Problem]

    @property
    def name(self) -> str:
        return str(self.row["experiment"])

    @property
    def definition(self) -> Row:
        """As it was written, so that of an invalid experiment can be anything."""
        given = json.loads(self.row["definition"] or "{}")
        return given if isinstance(given, dict) else {}

    @property
    def _has_design(self) -> bool:
        """A closed experiment keeps its design and results, even if its name is given an invalid definition later."""
        return self.row["status"] != "invalid" or self.row["closed_on"] is not None

    @property
    def notice(self) -> str:
        """Such as why it cannot close, or that the results are of an earlier definition."""
        return (self.scores and self.row["problem"]) or ""

    @cached_property
    def scores(self) -> list[Score]:
        stops = {
            row["arm"]: row["decided_on"]
            for row in self.tables.decisions
            if row["decided_on"] not in (None, row["last_day"])
        }
        return [] if self.row["status"] == "scheduled" else scores(self.tables.comparisons, stops)

    @property
    def sides(self) -> list[Side]:
        by_side = {side: [score for score in self.scores if score.comparison.side == side] for side in SIDES}
        return [
            Side(
                f"{SIDES[side]}, per {wording.per(own[0], self.tables.settings)}" if by_side["creators"] else "",
                own,
                [problem for problem in self.problems if side in problem.sides],
            )
            for side, own in by_side.items()
            if own
        ]

    @cached_property
    def decisions(self) -> list[Decision]:
        rows = sorted(self.tables.decisions, key=lambda row: row["arm"]) if self.scores else []
        return [
            Decision(row["arm"], row["decision"], row["decided_on"], row["reason"], self._causes(row)) for row in rows
        ]

    def _causes(self, decision: Row) -> list[Score]:
        judged = [score for score in self.scores if score.role and score.summary["arm"] == decision["arm"]]
        if not any(score.standing for score in judged):
            # An earlier release kept no standings, and the scorecard lacks the figures of an earlier stop.
            return [score.when_decided for score in judged if score.earlier_stop]
        if decision["decision"] == "keep running" and not self.row["is_sequential"]:
            return []  # It waits for its last day, whatever the figures are.
        standings = set(CAUSES.get(decision["decision"], ()))
        if any(score.standing == "better" for score in judged):
            standings.discard("open")  # One better goal is enough, so the others hold nothing back.
        return [score.when_decided for score in judged if score.standing in standings]

    @property
    def several_launches(self) -> str:
        arms = [each.arm for each in self.decisions if each.decision == "launch"]
        if len(arms) < 2:
            return ""
        return (
            f"{', '.join(arms[:-1])} and {arms[-1]} were each compared with {self.row['control_arm']}, and not with "
            "each other. This test does not say which of them is best."
        )

    @property
    def days(self) -> str:
        start, end = self.row["start_day"] or self.row.get("first_day"), self.row["end_day"]
        if not self._has_design:
            return ""
        if start and end:
            return f"{figures.day(start, with_year=start.year != end.year)} to {figures.day(end)}"
        return f"from {figures.day(start)}" if start else f"until {figures.day(end)}" if end else "the whole log"

    @property
    def facts(self) -> list[str]:
        """The days, the design and the size."""
        row, facts = self.row, [self.days]
        if self.scores and row["last_day"] not in (None, row["end_day"]):
            facts.append(f"data to {figures.day(row['last_day'])}")
        if row["status"] == "running" and row["days_left"]:
            facts.append(f"{figures.counted(row['days_left'], 'day')} left")
        if row["closed_on"]:
            facts.append(f"closed on {figures.day(row['closed_on'])}")
        facts += [name for name, key in (("sequential", "is_sequential"), ("crossover", "swap_every_days")) if row[key]]
        if self.scores and row["sessions"] is not None:
            facts.append(figures.counted(row["sessions"], wording.trajectory(self.tables.settings)))
        if self.scores and row["creators"] is not None:
            facts.append(figures.counted(row["creators"], "creator"))
        return facts

    @property
    def design(self) -> list[str]:
        return wording.design(self.definition) if self._has_design else []

    @property
    def arms(self) -> dict[str, str]:
        """Each arm's share and exposed creators, control first."""
        if not self._has_design:
            return {}
        summaries = [score.summary for side in self.sides[:1] for score in side.scores]
        creators = {row["control_arm"]: row["control_creators"] for row in summaries}
        creators |= {row["arm"]: row["arm_creators"] for row in summaries}
        shares = _shares(self.definition.get("arms") or {})
        arms = {}
        for arm in sorted(shares or creators, key=lambda arm: (arm != self.row["control_arm"], arm)):
            sizes = [f"{100 * share:.3g}%"] if (share := shares.get(arm)) else []
            sizes += [] if creators.get(arm) is None else [figures.counted(creators[arm], "creator")]
            arms[arm] = ", ".join(sizes)
        return arms

    @property
    def outcome(self) -> str:
        """What stands in place of decisions."""
        if self.row["status"] == "invalid":
            return "Not analysed, since its definition is wrong."
        if self.row["status"] == "scheduled":
            return "It has not begun."
        if not self.scores:
            return "There is no verdict without assignments."
        if len(self.scores) == 1:
            return wording.verdict(self.scores[0], self.definition, self.tables.settings)
        counts = Counter(score.verdict for score in self.scores)
        return f"Of {len(self.scores)} comparisons: {', '.join(f'{n} {name}' for name, n in counts.most_common())}."

    @property
    def health(self) -> str:
        return tally(self.problems)

    @property
    def mean_heading(self) -> str:
        return "Mean" if self.scores[0].summary.get("is_mean_of_all_arms") else "Control"

    @property
    def level(self) -> str:
        alpha = self.scores[0].summary["look_alpha"]
        return figures.level(alpha) if alpha else ""

    @property
    def has_several_arms(self) -> bool:
        return len({score.summary["arm"] for score in self.scores}) > 1

    @property
    def caveats(self) -> list[str]:
        """What a reader must know beside the scorecard."""
        return wording.caveats(self.row, self.definition, self.scores, self.tables.settings)


def _shares(given: Row) -> dict[str, float | None]:
    """They may be written as fractions, percentages or weights. If one is SQL, they differ between creators."""
    try:
        weights = {str(arm).strip(): float(str(share).strip().removesuffix("%")) for arm, share in given.items()}
    except ValueError:
        return {str(arm).strip(): None for arm in given}
    return {arm: weight / sum(weights.values()) for arm, weight in weights.items() if weight}


def readouts(tables: Tables, notes: Sequence[Note] = ()) -> list[Readout]:
    """Those that need attention first, and within a status the latest."""

    def order(row: Row) -> tuple[int, int, str]:
        return STATUS_ORDER.index(row["status"]), -(row["start_day"] or date.min).toordinal(), row["experiment"]

    parts = [(row, tables.only([row["experiment"]])) for row in sorted(tables.experiments, key=order)]
    return [Readout(row, part, health_problems(part, notes)) for row, part in parts]

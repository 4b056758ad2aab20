"""What the page and the terminal both say about one experiment."""

import json
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from spillover.files.reading import Note
from spillover.report import figures, wording
from spillover.report.health import Problem, health_problems
from spillover.report.scorecard import DO_NOT_TRUST, Score, scores
from spillover.report.tables import Comparison, Row, Tables

STATUS_ORDER = ("invalid", "running", "over", None, "scheduled", "closed")
TONES = {"launch": "good", "do not launch": "bad", DO_NOT_TRUST: "error"}


@dataclass(frozen=True)
class Decision:
    """`causes` are the metrics that the reason names, as they stood on the day of the decision."""

    arm: str
    decision: str
    decided_on: date | None
    reason: str
    causes: list[Score]

    @property
    def tone(self) -> str:
        return TONES.get(self.decision, "plain")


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

    @cached_property
    def scores(self) -> list[Score]:
        return [] if self.row["status"] == "scheduled" else scores(self.tables.comparisons)

    @cached_property
    def decisions(self) -> list[Decision]:
        rows = sorted(self.tables.decisions, key=lambda row: row["arm"]) if self.scores else []
        return [
            Decision(row["arm"], row["decision"], row["decided_on"], row["reason"], self._causes(row)) for row in rows
        ]

    def _causes(self, decision: Row) -> list[Score]:
        then = map(_when_decided, self.scores) if _is_earlier_stop(decision) else self.scores
        return [
            score
            for score in then
            if score.role and score.is_trusted and score.summary["arm"] == decision["arm"]
            if re.search(rf"[:,] {re.escape(score.summary['metric'])}([.,;] |\.$)", decision["reason"])
        ]

    @property
    def days(self) -> str:
        start, end = self.row["start_day"], self.row["end_day"]
        if self.row["status"] == "invalid":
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
    def arms(self) -> dict[str, str]:
        """Each arm's share and exposed creators, control first."""
        if self.row["status"] == "invalid":
            return {}
        creators = {score.summary["control_arm"]: score.summary["control_creators"] for score in self.scores}
        creators |= {score.summary["arm"]: score.summary["arm_creators"] for score in self.scores}
        shares = {str(arm).strip(): share for arm, share in (self.definition.get("arms") or {}).items()}
        arms = {}
        for arm in sorted(shares or creators, key=lambda arm: (arm != self.row["control_arm"], arm)):
            is_number = re.fullmatch(r"0?\.\d+", str(shares.get(arm)).strip())  # A share may also be SQL.
            sizes = [f"{100 * float(shares[arm]):.3g}%"] if is_number else []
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
            return wording.verdict(self.scores[0], self.tables.settings)
        counts = Counter(score.verdict for score in self.scores)
        return f"Of {len(self.scores)} comparisons: {', '.join(f'{n} {name}' for name, n in counts.most_common())}."

    @property
    def health(self) -> str:
        counts = Counter(problem.severity for problem in self.problems)
        return ", ".join(figures.counted(number, severity) for severity, number in counts.items())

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
        stopped = sorted(row["arm"] for row in self.tables.decisions if _is_earlier_stop(row))
        return wording.caveats(self.row, self.scores, stopped, self.tables.settings)


def _is_earlier_stop(decision: Row) -> bool:
    return decision["decided_on"] not in (None, decision["last_day"])


def _when_decided(score: Score) -> Score:
    then = {name.removeprefix("decided_"): value for name, value in score.summary.items() if "decided_" in name}
    return Score(Comparison(score.summary | then))


def readouts(tables: Tables, notes: Sequence[Note] = ()) -> list[Readout]:
    """Those that need attention first, and within a status the latest."""

    def order(row: Row) -> tuple[int, int, str]:
        return STATUS_ORDER.index(row["status"]), -(row["start_day"] or date.min).toordinal(), row["experiment"]

    parts = [(row, tables.only([row["experiment"]])) for row in sorted(tables.experiments, key=order)]
    return [Readout(row, part, health_problems(part, notes)) for row, part in parts]

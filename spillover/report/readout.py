"""What the page and the terminal both say about one experiment."""

import json
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from spillover.notes import Note
from spillover.report import differences, figures, wording
from spillover.report.cards import Card
from spillover.report.contents import Tables
from spillover.report.health import Problem, health_problems, tally
from spillover.report.scorecard import Score, scores
from spillover.report.shift import shift_sentences
from spillover.warehouse import Row

STATUS_ORDER = ("invalid", "running", "over", None, "scheduled", "closed")
SIDES = {"viewers": "Viewers' metrics", "creators": "Creators' own activity"}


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
        return any(score.direct.estimate is not None for score in self.scores if score.has_figure)

    @property
    def drawn(self) -> list[Score]:
        return [score for score in self.scores if score.has_bar]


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
    def settings(self) -> Row:
        """For a closed experiment, those that it was judged by."""
        return self.tables.settings | dict(self.row["terms"])

    @property
    def is_overdue(self) -> bool:
        """Its end has passed, but its days have not all arrived."""
        end = self.row["end_day"]
        return bool(self.row["status"] == "running" and end and end < self.row["read_on"])

    @property
    def status(self) -> str:
        return "awaiting data" if self.is_overdue else self.row["status"] or ""

    @property
    def kinds(self) -> list[str]:
        keys = {"sequential": "is_sequential", "crossover": "swap_every_days"}
        return [name for name, key in keys.items() if self.row[key]]

    @property
    def definition(self) -> Row:
        """Only to be shown. It is as it was written, so that of an invalid experiment can be anything."""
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
        is_too_early = bool(self.row["days_left"]) and not self.row["is_sequential"]
        return [] if self.row["status"] == "scheduled" else scores(self.tables.comparisons, stops, is_too_early)

    @property
    def sides(self) -> list[Side]:
        by_side = {side: [score for score in self.scores if score.comparison.side == side] for side in SIDES}
        return [
            Side(
                f"{SIDES[side]}, per {wording.per(own[0], self.settings)}" if by_side["creators"] else "",
                own,
                [problem for problem in self.problems if side in problem.sides],
            )
            for side, own in by_side.items()
            if own
        ]

    @cached_property
    def decisions(self) -> list[Card]:
        """The best arm first."""
        rows = sorted(self.tables.decisions, key=lambda row: (not self._is_winner(row), row["arm"]))
        switch = "--by-day" if self.tables.uses_flags else "spillover_by_day"
        if self.row["closed_on"] or self.settings.get("spillover_by_day"):
            switch = ""
        cards = [Card(row, [each for each in self.scores if each.summary["arm"] == row["arm"]], switch) for row in rows]
        return cards if self.scores else []

    def _is_winner(self, decision: Row) -> bool:
        """A lone launch is best too, but that needs no saying."""
        return bool(decision["is_best"]) and sum(row["decision"] == "launch" for row in self.tables.decisions) > 1

    @property
    def winner(self) -> str | None:
        return next((row["arm"] for row in self.tables.decisions if self._is_winner(row)), None)

    @property
    def arm_pairs(self) -> list[Row]:
        return differences.arm_pairs(self.tables.arm_pairs, self.scores) if self.row["has_details"] else []

    @property
    def answers(self) -> list[differences.Answer]:
        arms = differences.which_arm(self.decisions, self.arm_pairs, self.row["control_arm"])
        return list(filter(None, [arms, differences.which_segments(self.scores, self.has_several_arms)]))

    @property
    def days(self) -> str:
        start, end = self.row["start_day"] or self.row["first_day"], self.row["end_day"]
        if not self._has_design:
            return ""
        if start and end:
            return figures.days(start, end)
        return f"from {figures.day(start)}" if start else f"until {figures.day(end)}" if end else "the whole log"

    @property
    def facts(self) -> list[str]:
        """The days, the design and the size."""
        row, facts = self.row, [self.days]
        if self.scores and row["last_day"] not in (None, row["end_day"]):
            facts.append(f"data to {figures.day(row['last_day'])}")
        if row["status"] == "running" and row["days_left"]:
            facts.append(
                f"{figures.counted(row['days_left'], 'day')} {'not yet in the data' if self.is_overdue else 'left'}"
            )
        if row["closed_on"]:
            facts.append(f"closed on {figures.day(row['closed_on'])}")
        facts += self.kinds
        if self.scores and row["sessions"]:
            facts.append(figures.counted(row["sessions"], wording.trajectory(self.settings)))
        if self.scores and row["creators"]:
            facts.append(figures.counted(row["creators"], "creator"))
        return facts

    @property
    def design(self) -> list[str]:
        return wording.design(self.row) if self._has_design else []

    @property
    def arms(self) -> dict[str, str]:
        """Each arm's share and exposed creators, control first."""
        if not self._has_design:
            return {}
        summaries = [score.summary for side in self.sides[:1] for score in side.scores]
        creators = {row["control_arm"]: row["control_creators"] for row in summaries}
        creators |= {row["arm"]: row["arm_creators"] for row in summaries}
        shares = self.row["shares"]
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
            return wording.verdict(self.scores[0], self.row, self.settings)
        counts = Counter(score.verdict for score in self.scores)
        return f"Of {len(self.scores)} comparisons: {', '.join(f'{n} {name}' for name, n in counts.most_common())}."

    @property
    def gist(self) -> str:
        """What the index says in place of decisions."""
        cause = wording.distrust(self.scores)
        return f"{self.outcome} Cause: {cause}." if cause else self.outcome

    @property
    def health(self) -> str:
        return tally(self.problems)

    @property
    def mean_heading(self) -> str:
        if self.scores[0].summary.get("is_mean_of_all_arms"):
            return "Mean"
        return "Control" if str(self.row["control_arm"]).lower() == "control" else "Reference"

    @property
    def level(self) -> str:
        alpha = self.scores[0].summary["look_alpha"]
        return figures.level(alpha) if alpha else ""

    @property
    def fixed_level(self) -> str:
        return figures.level(float(self.settings["spillover_alpha"]))

    @property
    def has_several_arms(self) -> bool:
        return len({score.summary["arm"] for score in self.scores}) > 1

    @property
    def caveats(self) -> list[str]:
        """What a reader must know beside the scorecard."""
        shift = " ".join(shift_sentences(self.row, self.scores, self.tables.uses_flags))
        return [*filter(None, [shift]), *wording.caveats(self.row, self.scores, self.settings)]


def readouts(tables: Tables, notes: Sequence[Note] = ()) -> list[Readout]:
    """Those that need attention first, and within a status the latest."""

    def order(row: Row) -> tuple[int, int, str]:
        return STATUS_ORDER.index(row["status"]), -(row["start_day"] or date.min).toordinal(), row["experiment"]

    parts = [(row, tables.only([row["experiment"]])) for row in sorted(tables.experiments, key=order)]
    return [Readout(row, part, health_problems(part, notes)) for row, part in parts]

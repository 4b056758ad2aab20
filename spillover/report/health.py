"""Everything that casts doubt on the results, each problem once: the root cause, other errors, then warnings."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field

from spillover.notes import Note
from spillover.report.contents import HEADLINE, Tables
from spillover.report.figures import counted
from spillover.report.scorecard import DO_NOT_TRUST
from spillover.report.warning_lists import split_warnings
from spillover.settings.model import same_name
from spillover.warehouse import Row

FILE_CHECK = "reading_the_files"


@dataclass
class Problem:
    """`messages` maps each distinct message to the comparisons that it is about.

    `sides` are those whose metrics it touches. They are told apart only where creators have metrics of their own.
    """

    severity: str
    check: str
    messages: dict[str, list[str]] = field(default_factory=dict)
    sides: set[str] = field(default_factory=set)

    @property
    def title(self) -> str:
        return title(self.check)

    @property
    def scope(self) -> str:
        return f"{min(self.sides)}' metrics only" if len(self.sides) == 1 else ""

    @property
    def in_plain_sight(self) -> int:
        """A check's messages are alike, so a few will do. Those about the files are all different."""
        return len(self.messages) if self.check == FILE_CHECK else 2

    @property
    def lines(self) -> list[str]:
        return [
            f"{text} ({'; '.join(dict.fromkeys(comparisons))})" if all(comparisons) else text
            for text, comparisons in self.messages.items()
        ]


def title(check: str) -> str:
    return check.replace("_", " ").capitalize()


def tally(problems: list[Problem]) -> str:
    """Such as "1 error, 2 warnings"."""
    counts = Counter(problem.severity for problem in problems)
    return ", ".join(counted(number, severity) for severity, number in sorted(counts.items()))


def health_problems(tables: Tables, notes: Sequence[Note]) -> list[Problem]:
    problems: dict[tuple[str, str], Problem] = {}
    summaries = [comparison.summary for comparison in tables.comparisons]
    varying = [key for key in ("metric", "arm") if len({row[key] for row in summaries}) > 1]
    if len(tables.experiments) > 1:
        varying = ["experiment"]
    scheduled = {row["experiment"] for row in tables.experiments if row["status"] == "scheduled"}
    closed = {row["experiment"] for row in tables.experiments if row["closed_on"]}
    names = [row["experiment"] for row in tables.experiments]
    notes = [note for note in notes if note.experiment is None or any(same_name(note.experiment, n) for n in names)]
    covered = {note.covers for note in notes}

    def add(severity: str, check: str, message: str, row: Row, remark: str = "") -> None:
        if check not in covered and row.get("experiment") not in scheduled:
            problem = problems.setdefault((severity, check), Problem(severity, check))
            about = filter(None, [*(row.get(key) for key in varying), remark])
            problem.messages.setdefault(message, []).append(", ".join(about))

    for row in sorted(tables.failed_checks, key=lambda row: (row["message"], str(row))):
        if row["estimator"] in (None, HEADLINE):  # The other estimators decide nothing.
            is_later = row["experiment"] in closed and not row.get("closed_on")
            add(row["severity"], row["check_name"], row["message"], row, "found after it was closed" * is_later)
    checked = set(problems)
    for row in [*summaries, *tables.planning]:
        for severity, check, message in split_warnings(row["warnings"]):
            # On a test's first day the lack of an estimate is no problem, and its card explains it.
            is_expected = check == "no_estimate" and row.get("finding") == "no_day_yet"
            if (severity, check) not in checked and not is_expected:
                add(severity, check, message, row)
    for row in summaries:
        # A verdict can be withheld for a cause that is no check's, such as too few draws.
        is_withheld = row["verdict"] == DO_NOT_TRUST
        if (is_withheld or row.get("cure_setting") == "spillover_redraws") and not row["root_check"]:
            add("error" if is_withheld else "warning", "no_verdict", row["reason"], row)
    for model in tables.missing:
        add("warning", "missing_table", f"{model} is switched on but has not been built. Run dbt again.", {})
    for note in notes:
        if note.is_warning:
            add("warning", FILE_CHECK, note.text, {"experiment": note.experiment})

    if len(names) == 1 and any(comparison.side == "creators" for comparison in tables.comparisons):
        _add_sides(problems, tables)
    goals_first = sorted(summaries, key=lambda row: (row["better"] is None, row["metric"]))
    roots = filter(None, (row["root_check"] for row in goals_first))
    first = [FILE_CHECK if check in covered else check for check in roots]
    return sorted(
        problems.values(),
        key=lambda each: (first.index(each.check) if each.check in first else len(first), each.severity, each.check),
    )


def _add_sides(problems: dict[tuple[str, str], Problem], tables: Tables) -> None:
    """A metric's row in the summary lists the failed checks that apply to it."""
    for comparison in tables.comparisons:
        labels = {(severity, check) for severity, check, _ in split_warnings(comparison.summary["warnings"])}
        for key, problem in problems.items():
            if key in labels or comparison.summary["reason"] in problem.messages:
                problem.sides.add(comparison.side)


def remarks(tables: Tables) -> list[str]:
    """What checks that did not fail have to say, each message once."""
    rows: dict[str, list[Row]] = {}
    for row in tables.remarks:
        rows.setdefault(row["message"], []).append(row)

    def distinct(message: str, column: str) -> str:
        return ", ".join(sorted({str(row[column]) for row in rows[message]}))

    has_several = len(tables.experiments) > 1
    return [
        f"{distinct(message, 'check_name')}: {message}"
        + (f" ({distinct(message, 'experiment')})" if has_several else "")
        for message in sorted(rows)
    ]

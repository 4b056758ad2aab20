"""Everything that casts doubt on the results, each problem once, errors first."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from spillover.files.reading import Note
from spillover.report.tables import Row, Tables

HEADLINE = "dq_dr"
FILE_CHECK = "reading_the_files"
NOTE = re.compile(r"(?:^| \| )(error|warning): (\w+): ")


@dataclass
class Problem:
    """`messages` maps each distinct message to the comparisons that it is about, and each of those to estimators."""

    severity: str
    check: str
    messages: dict[str, dict[str, set[str]]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return title(self.check)

    @property
    def in_plain_sight(self) -> int:
        """A check's messages are alike, so a few will do. Those about the files are all different."""
        return len(self.messages) if self.check == FILE_CHECK else 2

    @property
    def lines(self) -> list[str]:
        lines = []
        for text, comparisons in self.messages.items():
            scopes = [_scope(comparison, estimators) for comparison, estimators in comparisons.items()]
            lines.append(f"{text} ({'; '.join(scopes)})" if all(scopes) else text)
        return lines


def title(check: str) -> str:
    return check.replace("_", " ").capitalize()


def _scope(comparison: str, estimators: set[str]) -> str:
    """Estimators are named only if the headline is not among them."""
    others = "" if HEADLINE in estimators else f"only for {', '.join(sorted(estimators))}"
    return ", ".join(filter(None, (comparison, others)))


def health_problems(tables: Tables, notes: Sequence[Note]) -> list[Problem]:
    problems: dict[tuple[str, str], Problem] = {}
    summaries = [comparison.summary for comparison in tables.comparisons]
    varying = [key for key in ("metric", "arm") if len({row[key] for row in summaries}) > 1]
    if len(tables.experiments) > 1:
        varying = ["experiment"]
    scheduled = {row["experiment"] for row in tables.experiments if row["status"] == "scheduled"}
    covered = {note.covers for note in notes}

    def add(severity: str, check: str, message: str, row: Row) -> None:
        if check in covered or row.get("experiment") in scheduled:
            return
        scopes = problems.setdefault((severity, check), Problem(severity, check)).messages.setdefault(message, {})
        comparison = ", ".join(row[key] for key in varying if row.get(key))
        scopes.setdefault(comparison, set()).add(row.get("estimator") or HEADLINE)

    # The headline estimator's message comes first, as only the first few are in plain sight.
    for row in sorted(tables.failed_checks, key=lambda row: (row["estimator"] not in (None, HEADLINE), str(row))):
        add(row["severity"], row["check_name"], row["message"], row)
    checked = set(problems)
    for row in [*tables.results, *summaries, *tables.planning]:
        for severity, check, message in split_warnings(row["warnings"]):
            if (severity, check) not in checked:
                add(severity, check, message, row)
    for row in summaries:
        # A verdict can be withheld for a cause that is no check's, such as too few draws.
        is_withheld = row["verdict"] == "do not trust"
        if (is_withheld or row["reason"].startswith("No draw")) and not NOTE.search(row["reason"]):
            add("error" if is_withheld else "warning", "no_verdict", row["reason"], row)
    for model in tables.missing:
        add("warning", "missing_table", f"{model} is switched on but has not been built. Run dbt again.", {})
    for note in notes:
        if note.is_warning:
            add("warning", FILE_CHECK, note.text, {})
    return sorted(problems.values(), key=lambda problem: (problem.severity, problem.check))


def partial_checks(tables: Tables) -> list[str]:
    """What checks that did not fail have to say, each message once."""
    titles: dict[str, set[str]] = {}
    for row in tables.partial_checks:
        titles.setdefault(row["message"], set()).add(row["check_name"])
    return [f"{', '.join(sorted(names))}: {message}" for message, names in sorted(titles.items())]


def split_warnings(warnings: str | None) -> list[tuple[str, str, str]]:
    """The severity, check and message of each note in a `warnings` column."""
    unlabelled, *parts = NOTE.split(warnings or "")
    labelled = list(zip(parts[0::3], parts[1::3], parts[2::3], strict=True))
    return [("warning", "note", unlabelled), *labelled] if unlabelled else labelled

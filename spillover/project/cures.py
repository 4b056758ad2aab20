"""The package's messages name dbt vars and our own columns. Here they get the flags and headers of this user."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from spillover.database import quote_name, quote_text
from spillover.files.headers import matching_headers
from spillover.files.reading import Reading
from spillover.files.syntax import parse
from spillover.inputs.enrolment import time_header
from spillover.inputs.load import ASSIGNMENTS, LOG
from spillover.report.health import split_warnings
from spillover.report.tables import Tables
from spillover.settings.config import Vars, mapping
from spillover.settings.from_flags import EXPERIMENT_FLAGS, VALUE_FLAGS
from spillover.terminal.shell import option

Rule = tuple[str, str | Callable[[re.Match[str]], str]]

EXACT_TEST = ("Set spillover_exact_test: true", "Pass --exact-test")
REASON_RULES = [
    EXACT_TEST,
    ("Raise spillover_redraws to", "Pass --redraws"),
    ("raise spillover_redraws", "raise --redraws"),
]
# Ids and names come first in a message and its cure last, so a pattern that ends in $ cannot match a user's text.
FIXED_RULES: dict[str, list[Rule]] = {
    "unknown_arm": [(r"to arms( or correct the data\.)$", r"to --arms\1")],
    "sample_ratio_mismatch": [("Check arms and", "Check --arms and")],
    "exposure_mismatch": [("map the column shown", "pass --column shown=HEADER")],
    "many_creators_in_two_arms": [(r"Set (start|end): (\S+), and give arms", r"Pass --\1 \2, and give --arms")],
    "duplicates": [("Map impression_id or position", "Pass --column impression_id=HEADER or --column position=HEADER")],
    "few_effective_creators": [EXACT_TEST],
    "high_reach": [
        ("baseline_fit: before avoids", "With days before --start in the log, --baseline-fit before avoids")
    ],
    "empty_baseline": [("Change baseline_fit", "Pass --baseline-fit experiment")],
    "id_spellings": [
        (r"Set spillover_columns\..*$", "Give the column one spelling with --column and --assignment-column.")
    ],
    "few_creators_found": [
        (
            r"Map creator_id so that the two match\.$",
            "Make the two match with --column creator_id=SQL or --assignment-column creator_id=SQL.",
        )
    ],
    "dominant_sessions": [("Set spillover_objective: finite_horizon and spillover_horizon: ", "Pass --horizon ")],
    "days_before_enrolment": [("Set start: ", "Pass --start ")],
    "late_assignments": [("default_arm", "--default-arm"), ("set start", "set --start")],
    "treated_history": [
        (
            "Remove history_days and baseline_fit: before",
            "Leave out --history-days, --viewer-history and --baseline-fit before",
        )
    ],
    "before_planned_end": [("sequential: true", "--sequential")],
}


@dataclass(frozen=True)
class Cures:
    """`metrics` and `viewer` are SQL over the user's own file, fit to stand inside a longer expression."""

    metrics: dict[str, str]
    metric_of_column: dict[str, str]
    viewer: str
    time_header: str
    margin_days: int

    @classmethod
    def of(cls, reading: Reading, settings: Vars, dbt_vars: Vars) -> "Cures":
        def as_sql(given: object) -> str:
            text = str(given).strip()
            syntax = parse(reading.connection, text)
            if syntax and (syntax.bare_name or re.fullmatch(r"\d+", text)):
                return text
            return quote_name(text) if matching_headers(text, reading.headers[LOG]) else f"({text})"

        margin = settings.get("spillover_margin_days")
        return cls(
            {name.strip(): as_sql(text) for name, text in mapping(settings, "spillover_metrics").items()},
            {column: name.strip() for name, column in dbt_vars["spillover_metrics"].items()},
            as_sql(mapping(settings, "spillover_columns").get("viewer_id") or "viewer_id"),
            time_header(reading.headers.get(ASSIGNMENTS, [])) or "HEADER",
            margin if isinstance(margin, int) else 1,
        )

    def message(self, check: str, text: str) -> str:
        own_rules: dict[str, Rule] = {
            "extreme_rewards": (r"cap the metric: (case when abs\((\w+)\) .* end)$", self._cap),
            "null_rewards": (r"(?<=have a null )(.*), counted as 0\. Use coalesce in the metric if.*", self._zeros),
            "placeholder_viewers": (
                r"with spillover_columns\.viewer_id: nullif\(viewer_id, '(.*)'\)$",
                self._without_viewer,
            ),
            "cut_sessions": (r"Raise spillover_margin_days", f"Pass --margin-days {max(7, 2 * self.margin_days)}"),
            "many_creators_in_two_arms": (
                "map assigned_at",
                lambda _: "pass " + option("--assignment-column", f"assigned_at={self.time_header}"),
            ),
        }
        for pattern, cure in [*FIXED_RULES.get(check, []), *([own_rules[check]] if check in own_rules else [])]:
            text = re.sub(pattern, cure, text)
        return text

    def _cap(self, found: re.Match[str]) -> str:
        name = self.metric_of_column[found[2]]
        return "cap it by giving the metric as " + self._metric(name, found[1].replace(found[2], self.metrics[name]))

    def _zeros(self, found: re.Match[str]) -> str:
        if (name := found[1]) not in self.metrics:  # A ratio, whose parts have warnings of their own.
            return found[0]
        cure = self._metric(name, f"coalesce({self.metrics[name]}, 0)")
        return f"{name}, counted as 0. If that is meant, give the metric as {cure}"

    def _metric(self, name: str, expression: str) -> str:
        return option("--metric", f"{name}={expression}")

    def _without_viewer(self, found: re.Match[str]) -> str:
        return "with " + option("--column", f"viewer_id=nullif({self.viewer}, {quote_text(found[1])})")

    def _labelled(self, text: str | None) -> str | None:
        notes = (
            message if check == "note" else f"{severity}: {check}: {self.message(check, message)}"
            for severity, check, message in split_warnings(text)
        )
        return text and " | ".join(notes)

    def apply(self, tables: Tables) -> None:
        tables.uses_flags = True
        for check in tables.failed_checks:
            check["message"] = self.message(check["check_name"], check["message"])
        summaries = [comparison.summary for comparison in tables.comparisons]
        for row in [*tables.results, *summaries, *tables.planning]:
            row["warnings"] = self._labelled(row["warnings"])
        for row in [*summaries, *tables.decisions]:
            row["reason"] = self._labelled(row["reason"]) or ""
            for words, flag in REASON_RULES:
                row["reason"] = row["reason"].replace(words, flag)


def refusal_with_flags(text: str) -> str:
    """A setting that the package refused, for a user without a config file, who can only have set it by a flag."""
    found = re.match(r"`spillover_(?:experiments\..*?\.)?(\w+)`", text)
    by_var = {var.removeprefix("spillover_"): flag for flag, var in VALUE_FLAGS.items()}
    flags = by_var | {flag: flag for flag in EXPERIMENT_FLAGS}
    if not found or found[1] not in flags:
        return text
    return f"--{flags[found[1]].replace('_', '-')}{text[found.end() :]}".replace("spillover_alpha", "--alpha")

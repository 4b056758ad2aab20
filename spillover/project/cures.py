"""A finding's cure is a setting and a value. The package words it as a var, and the command as a flag."""

import re
from dataclasses import dataclass
from itertools import pairwise

import duckdb

from spillover.database import quote_name
from spillover.files.headers import matching_headers
from spillover.files.reading import Reading
from spillover.files.syntax import parse
from spillover.inputs.enrolment import time_header
from spillover.inputs.load import Inputs
from spillover.inputs.plan import ACTIVITY, ASSIGNMENTS, LOG
from spillover.settings.from_flags import EXPERIMENT_FLAGS, LIST_FLAGS, VALUE_FLAGS, as_flag
from spillover.settings.model import Experiment, Settings
from spillover.terminal.shell import option
from spillover.warehouse import Row, Warehouse

MODELS_WITH_CURES = ("spillover__data_quality", "spillover__summary", "spillover__decisions")
WORDED_COLUMNS = ("message", "reason", "warnings", "cure")
PLACEHOLDER = "<column>"
FLAG_OF_VAR = {var: as_flag(name) for name, var in (VALUE_FLAGS | LIST_FLAGS).items()}
FLAG_OF_KEY = {key: as_flag(key) for key in EXPERIMENT_FLAGS} | {"spillover_shift_allowance": "--shift-allowance"}
REFUSED_SETTING = re.compile(
    rf"((spillover_experiments\..+?|spillover_planning)\.(?P<key>{'|'.join(FLAG_OF_KEY)})"
    rf"|(?P<var>{'|'.join(FLAG_OF_VAR)}))(\.(?P<entry>.+))?"
)
# The settings that a message may name beside its cure. Keys such as `start` are left out, as they are plain words too.
NAMED_SETTINGS = (
    *VALUE_FLAGS.values(),
    *("spillover_features", "spillover_columns.shown"),
    *("launch_to", "only_sessions", "skip_days", "min_days", "stopped_on", "history_days"),
    *("shift_allowance", "spillover_shift_allowance"),
)
NAMED_SETTING = re.compile(
    rf"(?<![\w=])(?P<verb>[Ss]et )?(?P<name>{'|'.join(NAMED_SETTINGS)})(?![\w=])(: (?P<value>[\w.-]*\w|{PLACEHOLDER}))?"
)
TABLE_OF_VAR = {
    "spillover_assignment_columns": ASSIGNMENTS,
    "spillover_creator_segments": ASSIGNMENTS,
    "spillover_activity_columns": ACTIVITY,
    "spillover_creator_metrics": ACTIVITY,
}


@dataclass(frozen=True)
class Cures:
    settings: Settings
    expressions: dict[str, dict[str, str]]  # For each column of each table, SQL over the user's own file.
    time_header: str | None

    @classmethod
    def of(cls, reading: Reading, settings: Settings, inputs: Inputs) -> "Cures":
        def as_operand(text: str, headers: list[str]) -> str:
            syntax = parse(reading.connection, text)
            if syntax and (syntax.bare_name or text.isdigit()):
                return text
            return quote_name(text) if matching_headers(text, headers) else f"({text})"

        expressions = {
            table: {field.name: as_operand(field.text, reading.headers.get(table, [])) for field in fields}
            for table, fields in inputs.fields.items()
        }
        if (unit := reading.assignment_epoch_unit) and (epoch := expressions[ASSIGNMENTS].get("assigned_at")):
            expressions[ASSIGNMENTS]["assigned_at"] = f"to_timestamp({epoch}{f' / {unit}' if unit > 1 else ''})"
        return cls(settings, expressions, time_header(reading.headers.get(ASSIGNMENTS, [])))

    @property
    def only_design(self) -> Experiment | None:
        """With several experiments a flag is no cure for one, as it would change all those of the config."""
        designs = self.settings.experiments or list(filter(None, [self.settings.planning]))
        return designs[0] if len(designs) == 1 else None

    def flag(self, name: str) -> str | None:
        return FLAG_OF_VAR.get(name) or (FLAG_OF_KEY.get(name) if self.only_design else None)

    def words(self, setting: str, value: str | None) -> str | None:
        """The cure as a flag to pass or leave out, or None if only a config file can hold it."""
        var, _, key = setting.partition(".")
        if (flag := self.flag(var)) is None:
            return None
        if var == "spillover_creator_metrics" and key not in self.settings.creator_metrics:
            if key.endswith(".daily_cap"):
                return "pass " + option("--daily-cap", f"{key.removesuffix('.daily_cap')}={value}")
            key = key.removesuffix(".value")
        if value is None:
            goes_too = self.settings.viewer_history and setting == "history_days"
            return f"leave out {flag}{' and --viewer-history' if goes_too else ''}"
        if (setting, value) == ("baseline_fit", "before"):
            if self.settings.viewer_history:
                return f"pass {flag} {value} in place of --viewer-history"
            if self.only_design and not self.only_design.start:
                return f"pass --start DAY and {flag} {value}"
        if value in ("true", "false"):
            return f"pass {flag if value == 'true' else flag.replace('--', '--no-')}"
        if setting == "outside_arms":
            # The flag replaces the list, so it must repeat the labels that are there.
            labels = dict.fromkeys([*self.settings.experiments[0].outside_arms, *value[1:-1].split(", ")])
            if any("," in label for label in labels):
                return None
            value = ",".join(labels)
        elif setting == "skip_days":
            value = value.strip("[]").replace(" ", "")
        elif key:
            value = f"{key}={self._over_the_file(var, key, value)}"
        return f"pass {option(flag, value)}"

    def with_flags(self, text: str) -> str:
        """A message, with a flag in place of each setting that it names."""
        text = text.replace("spillover_creator_activity", "--activity")
        return NAMED_SETTING.sub(self._as_flag, text)

    def _as_flag(self, found: re.Match[str]) -> str:
        if (flag := self.flag(found["name"].partition(".")[0])) is None:
            return found[0]
        verb = {"Set ": "Pass ", "set ": "pass "}.get(found["verb"], "")
        words = found["value"] and self.words(found["name"], found["value"])
        return verb + (words or flag).removeprefix("pass ")

    def _over_the_file(self, var: str, key: str, sql: str) -> str:
        """The package's SQL names the columns that the command made. Put the user's own expressions in their place."""
        if sql == PLACEHOLDER:
            return (self.time_header if key == "assigned_at" else None) or "HEADER"
        expressions = self.expressions[TABLE_OF_VAR.get(var, LOG)]
        encoded = sql.encode()
        starts = [start for start, _ in duckdb.tokenize(sql)]
        tokens = [encoded[start:end].decode() for start, end in pairwise([*starts, len(encoded)])]
        return "".join(token.replace(name := token.rstrip(), expressions.get(name, name)) for token in tokens)


class WithFlags:
    """The result tables, with each cure in the command's words. The database keeps the package's."""

    def __init__(self, warehouse: Warehouse, cures: Cures) -> None:
        self.warehouse = warehouse
        self.cures = cures
        self.words: dict[str, str] = {}
        query = "select distinct cure, cure_setting, cure_value from {} where cure is not null"
        found = (row for model in MODELS_WITH_CURES for row in warehouse.rows(query.format(self.relation(model))))
        for row in found:
            if words := cures.words(row["cure_setting"], row["cure_value"]):
                self.words[row["cure"]] = words[0].upper() + words[1:]

    def relation(self, model: str) -> str | None:
        return self.warehouse.relation(model)

    def rows(self, query: str) -> list[Row]:
        return [
            row | {column: self._reworded(row[column]) for column in WORDED_COLUMNS if row.get(column)}
            for row in self.warehouse.rows(query)
        ]

    def _reworded(self, text: str) -> str:
        # One cure can be the start of another, as with 199 and 1999 draws.
        for cure in sorted(self.words, key=len, reverse=True):
            text = text.replace(cure, self.words[cure])
        return self.cures.with_flags(text)


def refusal_with_flags(text: str) -> str:
    """The package's refusal with the flag in place of the var. Without a config file, a flag must have set it."""
    setting, _, rest = text.removeprefix("`").partition("` ")
    if not (found := REFUSED_SETTING.fullmatch(setting)):
        return text
    flag = FLAG_OF_KEY.get(found["key"]) or FLAG_OF_VAR[found["var"]]
    entry = f" '{found['entry']}'" if found["entry"] else ""
    return f"{flag}{entry} {rest}".replace("spillover_alpha", "--alpha")

"""A finding's cure is a setting and a value. The package words it as a var, and the command as a flag."""

from dataclasses import dataclass
from itertools import pairwise

import duckdb

from spillover.database import quote_name
from spillover.files.headers import matching_headers
from spillover.files.reading import Reading
from spillover.files.syntax import parse
from spillover.inputs.enrolment import time_header
from spillover.inputs.load import Inputs
from spillover.inputs.plan import ASSIGNMENTS, LOG
from spillover.report.tables import Row, Warehouse
from spillover.settings.from_flags import EXPERIMENT_FLAGS, LIST_FLAGS, VALUE_FLAGS, as_flag
from spillover.settings.model import Settings
from spillover.terminal.shell import option

MODELS_WITH_CURES = ("spillover__data_quality", "spillover__summary", "spillover__decisions")
WORDED_COLUMNS = ("message", "reason", "warnings", "cure")
# A planning row, or one of an estimator that decides nothing, has this cure without a finding.
EXACT_TEST = {"cure": "Set spillover_exact_test: true", "cure_setting": "spillover_exact_test", "cure_value": "true"}
PLACEHOLDER = "<column>"
FLAG_OF_VAR = {var: as_flag(name) for name, var in (VALUE_FLAGS | LIST_FLAGS).items()}
FLAG_OF_KEY = {key: as_flag(key) for key in EXPERIMENT_FLAGS}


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

    def words(self, setting: str, value: str | None) -> str | None:
        """None where only the config file can hold the cure."""
        var, _, key = setting.partition(".")
        # A flag would change every experiment of the config.
        flags = FLAG_OF_VAR | (FLAG_OF_KEY if len(self.settings.experiments) == 1 else {})
        if (flag := flags.get(var)) is None:
            return None
        if value is None:
            goes_too = self.settings.viewer_history and setting == "history_days"
            return f"leave out {flag}{' and --viewer-history' if goes_too else ''}"
        if (setting, value) == ("baseline_fit", "before"):
            if self.settings.viewer_history:
                return f"pass {flag} {value} in place of --viewer-history"
            if not self.settings.experiments[0].start:
                return f"pass --start DAY and {flag} {value}"
        if value in ("true", "false"):
            return f"pass {flag if value == 'true' else flag.replace('--', '--no-')}"
        if setting == "outside_arms":
            labels = dict.fromkeys([*self.settings.experiments[0].outside_arms, *value[1:-1].split(", ")])
            if any("," in label for label in labels):
                return None
            value = ",".join(labels)
        elif key:
            value = f"{key}={self._over_the_file(var, key, value)}"
        return f"pass {option(flag, value)}"

    def _over_the_file(self, var: str, key: str, sql: str) -> str:
        """The package knows only the columns that the command made."""
        if sql == PLACEHOLDER:
            return (self.time_header if key == "assigned_at" else None) or "HEADER"
        is_of_assignments = var in ("spillover_assignment_columns", "spillover_creator_segments")
        expressions = self.expressions[ASSIGNMENTS if is_of_assignments else LOG]
        encoded = sql.encode()
        starts = [start for start, _ in duckdb.tokenize(sql)]
        tokens = [encoded[start:end].decode() for start, end in pairwise([*starts, len(encoded)])]
        return "".join(token.replace(name := token.rstrip(), expressions.get(name, name)) for token in tokens)


class WithFlags:
    """The result tables, with each cure in the command's words. The database keeps the package's."""

    def __init__(self, warehouse: Warehouse, cures: Cures) -> None:
        self.warehouse = warehouse
        self.words: dict[str, str] = {}
        query = "select distinct cure, cure_setting, cure_value from {} where cure is not null"
        found = (row for model in MODELS_WITH_CURES for row in warehouse.rows(query.format(self.relation(model))))
        for row in (EXACT_TEST, *found):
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
        return text


def refusal_with_flags(text: str) -> str:
    """A setting that the package refused, for a user without a config file, who can only have set it by a flag."""
    setting, _, rest = text.removeprefix("`").partition("` ")
    is_of_experiment = setting.startswith("spillover_experiments.")
    flag = FLAG_OF_KEY.get(setting.rpartition(".")[2]) if is_of_experiment else FLAG_OF_VAR.get(setting)
    return f"{flag} {rest}".replace("spillover_alpha", "--alpha") if flag else text

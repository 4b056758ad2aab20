"""What the readers share: the user's answers to ambiguities, and the notes on what was assumed."""

from dataclasses import dataclass, field
from pathlib import Path

from spillover.database import Connection, quote_text
from spillover.notes import Note


@dataclass(frozen=True)
class ReadOptions:
    encoding: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    file_timezone: str | None = None
    sheets: tuple[str, ...] = ()
    day_timezone: str = "UTC"


@dataclass
class Reading:
    connection: Connection
    scratch: Path
    options: ReadOptions = field(default_factory=ReadOptions)
    notes: list[Note] = field(default_factory=list)
    guessed_code_page: bool = False
    headers: dict[str, list[str]] = field(default_factory=dict)  # of the file behind each table
    assignment_epoch_unit: int | None = None  # per second, if the times of assignment are epochs

    def note(
        self, text: str, *, is_warning: bool = False, covers: str | None = None, experiment: str | None = None
    ) -> None:
        if (note := Note(text, is_warning, covers, experiment)) not in self.notes:
            self.notes.append(note)

    def local_day(self, time: str) -> str:
        """SQL for the day on which a time in UTC falls."""
        return f"timezone({quote_text(self.options.day_timezone)}, {time}::timestamptz)::date"


@dataclass(frozen=True)
class Part:
    """Files read by one query. `columns` maps each wanted name that they have to SQL over a row of `source`.

    `file` is SQL for which of the files the row is from.
    """

    source: str
    columns: dict[str, str]
    headers: list[str]
    delimiter: str | None = None
    file: str = "file"


class NotAlike(Exception):
    """These files must be read one by one."""

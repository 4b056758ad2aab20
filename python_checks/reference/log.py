"""From raw rows to impressions with their sessions and days."""

from collections import defaultdict
from collections.abc import Callable
from datetime import datetime
from functools import cached_property
from typing import Any

import numpy as np

from python_checks.reference.arrays import Bools, Columns, Floats, Ints, codes
from python_checks.reference.columns import read, read_microseconds, read_numbers, read_text
from python_checks.reference.days import day_of, local_time
from python_checks.reference.levels import ViewerLevels
from python_checks.reference.settings import Expression, Settings

LARGEST_VALUE = 1e50


class Measure:
    """A metric or feature per impression, and what was wrong with it."""

    def __init__(self, values: Floats, null_rows: list[int], non_finite_rows: list[int]) -> None:
        self.values: Floats = np.where(np.isnan(values), 0.0, values)
        self.null_rows: Ints = np.array(null_rows, dtype=np.int64)
        self.non_finite_rows: Ints = np.array(non_finite_rows, dtype=np.int64)


class Log:
    """Every array has one entry per impression, in no particular order. Counts of rows leave out ghost rows."""

    def __init__(self, table: Columns, settings: Settings) -> None:
        self._table = table
        self._zone = settings.zone
        mapped = settings.columns.get
        viewers, creators = read_text(table, mapped("viewer_id")), read_text(table, mapped("creator_id"))
        times, positions = read_microseconds(table, mapped("viewed_at")), read_numbers(table, mapped("position"))
        impression_ids, session_ids = read_text(table, mapped("impression_id")), read_text(table, mapped("session_id"))
        self._row_times = times
        self._row_is_shown = [value is None or bool(value) for value in read(table, mapped("shown"))]

        copies: dict[object, list[int]] = defaultdict(list)
        self.left_out_days: list[int | None] = []
        for row, (viewer, time) in enumerate(zip(viewers, times, strict=True)):
            if viewer is None or time is None:
                if self._row_is_shown[row]:
                    self.left_out_days.append(None if time is None else day_of(time, self._zone))
            elif impression_ids[row] is None:
                copies[viewer, time, creators[row], session_ids[row], positions[row]].append(row)
            else:
                copies[impression_ids[row]].append(row)
        self._copies = list(copies.values())
        self._repeated = [impression for impression, rows in enumerate(self._copies) if len(rows) > 1]
        self.copies: Ints = np.array(self._merge(self._row_is_shown, sum), dtype=np.int64)
        self.shown: Bools = self.copies > 0

        self.viewer_ids: list[str] = self._merge(viewers, min)
        self.viewer = codes(self.viewer_ids)
        self.creator_ids: list[str | None] = self._merge(creators, min)
        self.has_creator: Bools = np.array([creator is not None for creator in self.creator_ids], dtype=bool)
        self.time: Ints = np.array(self._merge(times, min), dtype=np.int64)
        self.position: Floats = np.array([np.inf if at is None else at for at in self._merge(positions, min)])
        self.session_ids: list[str | None] = self._merge(session_ids, min)
        self.id_rank = _ranks(self._merge(impression_ids, min)) * (len(self.time) + 1) + _ranks(self.session_ids)

        ends = self._merge(read_microseconds(table, mapped("ended_at")), max)
        self.session, self.day = self._sessions(self.session_ids, ends, settings.gap)
        self.metrics = {name: self._measure(expression, False) for name, expression in settings.metrics.items()}
        self.features = {name: self._measure(expression, True) for name, expression in settings.features.items()}
        self.levels = self._levels(viewers, settings)

    @cached_property
    def local_times(self) -> list[datetime]:
        """Of every row that has one, be it a copy, a ghost or without a viewer."""
        return [local_time(time, self._zone) for time in self._row_times if time is not None]

    @cached_property
    def last_moments(self) -> dict[int, datetime]:
        """By day, the time on the local clock of its last row."""
        return {moment.toordinal(): moment.replace(tzinfo=None) for moment in sorted(self.local_times)}

    def text(self, expression: Expression) -> list[str | None]:
        return self._merge(read_text(self._table, expression), min)

    def numbers(self, expression: Expression) -> Floats:
        """NaN stands for null."""
        return np.array(self._merge(read_numbers(self._table, expression), min), dtype=np.float64)

    def _merge(self, values: list[Any], pick: Callable[..., Any]) -> list[Any]:
        """One value per impression: `pick` of those among its copies that are not null."""
        merged = [values[rows[0]] for rows in self._copies]
        for impression in self._repeated:
            known = [values[row] for row in self._copies[impression] if values[row] is not None]
            merged[impression] = pick(known) if known else None
        return merged

    def _measure(self, expression: Expression, from_ghosts: bool) -> Measure:
        raw = read_numbers(self._table, expression)
        non_finite = [value is not None and not abs(value) <= LARGEST_VALUE for value in raw]
        usable = [None if bad else value for value, bad in zip(raw, non_finite, strict=True)]
        if not from_ghosts:
            usable = [value if shown else None for value, shown in zip(usable, self._row_is_shown, strict=True)]
        values = np.array(self._merge(usable, max), dtype=np.float64)
        return Measure(values, self._count([value is None for value in raw]), self._count(non_finite))

    def _levels(self, viewers: list[str | None], settings: Settings) -> ViewerLevels | None:
        if not settings.viewer_level_days:
            return None
        days = {row: day_of(time, self._zone) for row, time in enumerate(self._row_times) if time is not None}
        rows = [row for row in days if viewers[row] is not None]
        metrics = {}
        for name, expression in settings.metrics.items():
            values = np.array(read_numbers(self._table, expression), dtype=np.float64)[rows]
            metrics[name] = np.where(np.abs(values) <= LARGEST_VALUE, values, 0.0)
        return ViewerLevels(
            # The impressions' viewers come first, and so keep their codes.
            codes([*self.viewer_ids, *(viewers[row] for row in rows)])[len(self.viewer_ids) :],
            np.array([days[row] for row in rows], dtype=np.int64),
            np.array(self._row_is_shown, dtype=bool)[rows],
            metrics,
            settings.viewer_level_days,
        )

    def _count(self, flags: list[bool]) -> list[int]:
        return self._merge([flag and shown for flag, shown in zip(flags, self._row_is_shown, strict=True)], sum)

    def _sessions(self, session_ids: list[str | None], ends: list[int | None], gap: float) -> tuple[Ints, Ints]:
        times = self.time.tolist()
        keys: list[Any] = [None] * len(times)
        busy_until: dict[str, int] = {}
        current_start: dict[str, int] = {}
        day_of_session: dict[Any, int] = {}
        for row in np.argsort(self.time).tolist():
            viewer, time, end = self.viewer_ids[row], times[row], ends[row]
            if session_ids[row] is not None:
                keys[row] = (viewer, session_ids[row])
            else:
                if viewer not in busy_until or time - busy_until[viewer] > gap:
                    current_start[viewer] = time
                busy_until[viewer] = max(busy_until.get(viewer, time), time, time if end is None else end)
                keys[row] = (viewer, current_start[viewer])
            if keys[row] not in day_of_session:
                day_of_session[keys[row]] = day_of(time, self._zone)
        return codes(keys), np.array([day_of_session[key] for key in keys], dtype=np.int64)


def _ranks(ids: list[str | None]) -> Ints:
    """Nulls come last."""
    rank: dict[str | None, int] = {text: i for i, text in enumerate(sorted(text for text in ids if text is not None))}
    return np.array([rank.get(text, len(ids)) for text in ids], dtype=np.int64)

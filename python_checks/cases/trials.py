"""Many experiments in one dbt run: each gets weeks of its own in one log."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any, Self

import numpy as np

from python_checks.cases.case import Case
from spillover.simulator import Simulation

FIRST_DAY = date(2026, 3, 1)
DAYS_APART = 30
HALVES = {"control": 0.5, "hd": 0.5}
METRICS = {"watch_time": "watch_time"}


@dataclass(frozen=True)
class Trial:
    """One experiment around FIRST_DAY. Every trial of a case has the same columns."""

    log: Mapping[str, Any]
    listed: Mapping[str, Any]
    design: Mapping[str, Any]
    activity: Mapping[str, Any] | None = None
    readings: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """Further experiments on the same days and assignments, by name, with the keys in which they differ."""

    @classmethod
    def of(cls, run: Simulation, days: int, **design: Any) -> Self:
        creators = len(run.arm_index)
        log = {
            "viewer_id": run.viewer,
            "creator_id": run.creator,
            "viewed_at": run.viewed_at,
            "watch_time": run.watch_time,
            "shown": np.ones(len(run.viewer), dtype=bool) if run.shown is None else run.shown,
        }
        listed = {
            "creator_id": np.arange(creators),
            "arm": run.creator_arm,
            "assigned_at": np.full(creators, FIRST_DAY, "datetime64[us]")
            if run.assigned_at is None
            else run.assigned_at,
        }
        return cls(log, listed, {"arms": HALVES, "start": day(0), "end": day(days - 1)} | design)

    def with_log(self, **columns: Any) -> Self:
        return replace(self, log={**self.log, **columns})

    def with_listed(self, **columns: Any) -> Self:
        return replace(self, listed={**self.listed, **columns})

    def with_design(self, **keys: Any) -> Self:
        return replace(self, design={**self.design, **keys})

    def also_as(self, **readings: Mapping[str, Any]) -> Self:
        return replace(self, readings={**self.readings, **readings})

    def reassigned(self, on: date, arms: Any) -> Self:
        """With a further row for each of the first creators, one for each of `arms`."""
        later = {column: values[: len(arms)] for column, values in self.listed.items()}
        later |= {"arm": arms, "assigned_at": np.full(len(arms), on, "datetime64[us]")}
        return replace(self, listed=_stacked([dict(self.listed), later]))

    def only_listed(self, is_kept: Any) -> Self:
        return replace(self, listed={column: values[is_kept] for column, values in self.listed.items()})

    def only_rows(self, is_kept: Any) -> Self:
        return replace(self, log={column: values[is_kept] for column, values in self.log.items()})


def day(number: int) -> date:
    return FIRST_DAY + timedelta(days=number)


def one_after_another(trials: Mapping[str, Trial]) -> Case:
    """Experiments have their trials' names, and each lies DAYS_APART later than the one before. All are over."""
    logs, lists, activities, designs = [], [], [], {}
    for number, (name, trial) in enumerate(trials.items()):
        delay = timedelta(days=DAYS_APART * number)
        logs.append(_delayed(trial.log, delay))
        activities += [_delayed(trial.activity, delay)] if trial.activity else []
        for reading, keys in {name: {}, **trial.readings}.items():
            lists.append(_delayed(trial.listed, delay) | {"experiment": np.full(len(trial.listed["arm"]), reading)})
            designs[reading] = _delayed_design({**trial.design, **keys}, delay)
    case = Case(_stacked(logs), _as_lists(_stacked(lists)), {}, activity=_as_lists(_stacked(activities)) or None)
    return case.with_settings(metrics=METRICS, experiments=designs, today="2099-01-01")


def day_of(case: Case, experiment: str, number: int) -> date:
    """A day of an experiment, counted from its start, where it lies in the common log."""
    start: date = case.settings["spillover_experiments"][experiment]["start"]
    return start + timedelta(days=number)


def _delayed(table: Mapping[str, Any], delay: timedelta) -> dict[str, Any]:
    times = {column: np.array(table[column], "datetime64[us]") for column in table if column.endswith("_at")}
    times |= {"day": np.array(table["day"], "datetime64[D]")} if "day" in table else {}
    return {**table, **{column: values + np.timedelta64(delay.days, "D") for column, values in times.items()}}


def _delayed_design(design: dict[str, Any], delay: timedelta) -> dict[str, Any]:
    dates = {
        key: date.fromisoformat(str(design[key])) + delay for key in ("start", "end", "stopped_on") if key in design
    }
    skipped = {"skip_days": [day + delay for day in design["skip_days"]]} if "skip_days" in design else {}
    return design | dates | skipped


def _stacked(tables: list[dict[str, Any]]) -> dict[str, Any]:
    return {column: np.concatenate([table[column] for table in tables]) for column in (tables[0] if tables else ())}


def _as_lists(table: dict[str, Any]) -> dict[str, list[Any]]:
    return {column: values.tolist() for column, values in table.items()}

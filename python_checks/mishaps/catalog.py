"""The mishaps that are drawn, and those that are left out because no check can see them."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator

from python_checks.mishaps.stretch import DAYS, HOUR, Platform, Stretch, Table, on_days, rows, stacked

LEFT_OUT = {
    "A day of the log that keeps a tenth of its rows, and either its evening or half of them": (
        "Healthy days vary as much. A stall at the log's end is seen, and so are rows that come or go after storing."
    ),
    "A day of the activity that keeps a tenth of its rows": "Healthy days vary as much.",
    "A stall in the last two hours of a day, on a quiet weekday, or after a day of under 300 sessions": (
        "Healthy days can end as early."
    ),
    "All days are thin, those of history too": "There is no usual day to compare them with.",
    "A quiet weekday that occurs only once": "It cannot be told from a day that is partly loaded, so it warns.",
    "Today's rows are late": "The day is not over, so nothing is decided on it.",
    "Days of history are lost": "The result is still valid, though noisier.",
    "With viewer levels, rows are resent or a skipped day is damaged": (
        "The levels read every row as it was logged. They are part of the baseline, so the result is still valid."
    ),
    "Rows are resent ten times or more": "`duplicates` warns, but the other days then seem to be missing too.",
    "Activity is resent without a row_id": "Two equal rows may be two posts.",
    "Stray rows that fall on the experiment's days": "They look like any other row.",
    "Arms change or pause, but the assignments do not record it": "Nothing else says which arm was served.",
    "Under half of an arm's creators lose their arm": "Creators come and go in a healthy test too.",
    "The assignments are partly loaded": "The others look like creators outside the test.",
}
"""Each with its reason."""

MISSING_DAYS, MISSING_ACTIVITY = {"missing_days"}, {"missing_activity"}
TWO_ARMS = {"many_creators_in_two_arms", "creators_in_two_arms"}
A_CENTURY = 36_500


@dataclass(frozen=True)
class Mishap:
    happen: Callable[[Stretch, range, Generator], Stretch]
    """To a healthy stretch, on some of its days."""
    causes: set[str]
    needs: tuple[str, ...] = ()
    """Attributes of the platform."""
    place: str = "anywhere"
    """Or only at the log's `end`, or only in its settled `past`."""

    def fits(self, platform: Platform, is_last: bool) -> bool:
        is_in_place = self.place in ("anywhere", "end" if is_last else "past")
        return is_in_place and all(getattr(platform, need) for need in self.needs)


def befallen(stretch: Stretch, mishap: str) -> Stretch:
    return replace(stretch, mishap=mishap, causes=frozenset(MISHAPS[mishap].causes))


def with_only(table: Table, days: range, count: int, rng: Generator) -> Table:
    """Each of the days keeps so many of its rows, but under a tenth of them."""
    kept = ~on_days(table, days)
    for day in days:
        own = rng.permutation(np.flatnonzero(table["at"].astype(int) == day))
        kept[own[: min(count, len(own) // 12)]] = True
    return rows(table, kept)


def stalled(table: Table, at: float, strays: int, rng: Generator) -> Table:
    """Of the rows after `at` only a few have arrived, all with later dates."""
    kept = table["at"] < at
    kept[rng.permutation(np.flatnonzero(table["at"] >= int(at) + 1))[:strays]] = True
    return rows(table, kept)


def with_spam(log: Table, day: int, share: float, rng: Generator) -> Table:
    """Spam makes up this share of the day's rows, and its first row."""
    real = np.flatnonzero(on_days(log, range(day, day + 1)))
    spam = rows(log, rng.choice(real, int(np.ceil(len(real) * share / (1 - share)))))
    at = day + np.append(0, rng.uniform(0, 23.9 * HOUR, len(spam["at"]) - 1))
    return stacked(log, spam | {"at": at, "viewer_id": 5_000 + np.arange(len(at))})


def _told(stretch: Stretch, story: str) -> Stretch:
    return replace(stretch, story=story)


def _of_log(change: Callable[[Table, range, Generator], tuple[Table, str]]) -> Callable[..., Stretch]:
    def happen(stretch: Stretch, days: range, rng: Generator) -> Stretch:
        log, story = change(stretch.whole.log, days, rng)
        return _told(stretch.with_log(log), story)

    return happen


def _of_activity(change: Callable[[Table, range, Generator], tuple[Table, str]]) -> Callable[..., Stretch]:
    def happen(stretch: Stretch, days: range, rng: Generator) -> Stretch:
        activity, story = change(stretch.whole.activity, days, rng)
        return _told(stretch.with_activity(activity), story)

    return happen


def _lost(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    count = int(rng.choice([0, 0, 1, 3, 12]))
    return with_only(table, days, count, rng), f"up to {count} rows a day are left"


def _not_loaded(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    count = int(rng.choice([0, 1]))
    return with_only(table, range(days.start, DAYS), count, rng), f"from then on, {count} rows a day"


def _interrupted(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    hour = rng.uniform(0, 8)
    is_lost = on_days(table, days) & (table["at"] >= days.start + hour * HOUR)
    return rows(table, ~is_lost), f"after {hour:.1f} hours"


def _stalled(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    hour, strays = rng.uniform(0, 21), int(rng.choice([0, 1, 3]))
    return stalled(table, days.start + hour * HOUR, strays, rng), f"after {hour:.1f} hours, with {strays} later rows"


def _resent(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    share, copies = rng.choice([0.05, 0.5, 1]), int(rng.choice([1, 1, 3]))
    again = rows(table, on_days(table, days) & (rng.random(len(table["at"])) < share))
    return stacked(table, *[again] * copies), f"{share:.0%} of the rows, {copies} more times"


def _stray(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    strays = rows(table, rng.integers(len(table["at"]), size=4))
    strays |= {"post_id": -1 - np.arange(4)} if "post_id" in table else {}
    return stacked(table, strays | {"at": strays["at"] + [-A_CENTURY, -A_CENTURY / 3, A_CENTURY, A_CENTURY]}), ""


def _expired(table: Table, days: range, rng: Generator) -> tuple[Table, str]:
    return rows(table, table["at"] >= days.stop), "and all before"


def _expired_after_storing(stretch: Stretch, days: range, rng: Generator) -> Stretch:
    log, hour = stretch.whole.log, rng.uniform(0, 24)
    left = stretch.with_log(rows(log, log["at"] >= days.start + hour * HOUR))
    return _told(replace(left, stored=log), f"all before hour {hour:.1f}")


def _late(stretch: Stretch, days: range, rng: Generator) -> Stretch:
    log, share = stretch.whole.log, rng.choice([0.01, 0.3, 0.7, 1])
    is_late = on_days(log, days) & (rng.random(len(log["at"])) < share)
    return _told(replace(stretch, stored=rows(log, ~is_late)), f"{share:.0%} of the rows")


def _withdrawn(stretch: Stretch, days: range, rng: Generator) -> Stretch:
    share = rng.uniform(0, 0.45)
    return _told(replace(stretch, stored=with_spam(stretch.whole.log, days.start, share, rng)), f"{share:.0%} was spam")


def _moment(day: int, rng: Generator) -> float:
    return day + float(rng.choice([0, 0, 9, 15])) * HOUR


def _changed(stretch: Stretch, days: range, rng: Generator) -> Stretch:
    arm, at, names = stretch.whole.assignments["arm"], _moment(days.start, rng), list(stretch.world.arms)
    how, moved, arms = [
        ("redrawn", names, rng.permutation(arm)),
        ("ramped", ["control"], np.where((arm == "control") & (rng.random(len(arm)) < 0.3), "a", arm)),
        ("moved to control", names[-1:], np.where(arm == names[-1], "control", arm)),
    ][rng.integers(3)]
    changed = stretch.reassigned(at, arms, arms != arm if rng.random() < 0.5 else None)
    return _told(changed.with_wrong_arms(moved, range(days.start, DAYS)), f"{how} at {at:.2f}")


def _switched_off(stretch: Stretch, days: range, rng: Generator) -> Stretch:
    arm, at, names = stretch.whole.assignments["arm"], _moment(days.start, rng), list(stretch.world.arms)
    which = [names, names[1:], names[-1:]][rng.integers(3)]
    who, label, then = np.isin(arm, which), rng.choice(["", "off"]), rng.choice(["the same", "no", "new"])
    off = stretch.reassigned(at, np.full(len(arm), label), who)
    # The arms come back on the last of the days, or as the next one begins.
    back = days.stop - float(rng.choice([0, 4])) * HOUR
    if then != "no":
        off = off.reassigned(back, arm if then == "the same" else rng.permutation(arm), who)
    wrong = off.with_wrong_arms(which, days if then == "the same" else range(days.start, DAYS))
    return _told(wrong, f"{which} got '{label}' at {at:.2f}, and {then} arms at {back:.2f}")


ACTIVITY = ("has_activity",)
MISHAPS = {
    "log lost": Mishap(_of_log(_lost), MISSING_DAYS),
    "log not loaded": Mishap(_of_log(_not_loaded), MISSING_DAYS),
    "log interrupted": Mishap(_of_log(_interrupted), MISSING_DAYS),
    "log stalled": Mishap(_of_log(_stalled), MISSING_DAYS, place="end"),
    "log resent": Mishap(_of_log(_resent), {"duplicates"}, ("merges_all_copies",)),
    "log stray": Mishap(_of_log(_stray), set()),
    "log expired": Mishap(_of_log(_expired), MISSING_DAYS, place="past"),
    "log expired after storing": Mishap(_expired_after_storing, set(), ("daily_runs",), "past"),
    "log late": Mishap(_late, {"late_rows", *MISSING_DAYS}, ("daily_runs",)),
    "log withdrawn": Mishap(_withdrawn, {"late_rows"}, ("daily_runs",)),
    "activity lost": Mishap(_of_activity(_lost), MISSING_ACTIVITY, ACTIVITY),
    "activity not loaded": Mishap(_of_activity(_not_loaded), MISSING_ACTIVITY, ACTIVITY),
    "activity resent": Mishap(_of_activity(_resent), {"duplicates"}, (*ACTIVITY, "has_post_ids")),
    "activity stray": Mishap(_of_activity(_stray), set(), ACTIVITY),
    "activity expired": Mishap(_of_activity(_expired), MISSING_ACTIVITY, ACTIVITY),
    "arms changed": Mishap(_changed, TWO_ARMS),
    "arms switched off": Mishap(_switched_off, {"paused_days", *TWO_ARMS}, ("has_assigned_at",)),
}

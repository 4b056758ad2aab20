"""The days in a config file, which may be spelt as in a seed of experiments."""

import re
from typing import Any

from spillover.notes import Note
from spillover.settings.config import Vars

DAY = re.compile(r"(\d{4})[-/](\d\d)[-/](\d\d)(?:[ T]0?0:00(?::00(?:[.,]0+)?)? ?(?P<zone>Z|UTC|[+-][\d:]+)?)?")


def with_plain_days(settings: Vars) -> tuple[Vars, list[Note]]:
    """Midnights and 2026/03/01 become 2026-03-01. Anything else is left for the package to judge."""
    notes: list[Note] = []
    plain = dict(settings)
    if "spillover_today" in settings:
        plain["spillover_today"] = _plain(settings["spillover_today"])
    if "spillover_planning" in settings:
        plain["spillover_planning"] = _design(settings["spillover_planning"], None, notes)
    if isinstance(experiments := settings.get("spillover_experiments"), dict):
        plain["spillover_experiments"] = {name: _design(keys, name, notes) for name, keys in experiments.items()}
    return plain, notes


def _design(keys: Any, experiment: str | None, notes: list[Note]) -> Any:
    if not isinstance(keys, dict):
        return keys
    plain = keys | {key: _plain(keys[key]) for key in ("start", "end", "stopped_on") if key in keys}
    if skipped := keys.get("skip_days"):
        listed = skipped if isinstance(skipped, list) else str(skipped).split(",")
        plain["skip_days"] = [_plain(day) for day in listed]
    if (end := DAY.fullmatch(str(keys.get("end")).strip())) and end["zone"]:
        text = (
            f"The end {end[0]} is a midnight, so all of {plain['end']} counts as part of the experiment. "
            "If the experiment stopped at that midnight, give the day before. Otherwise give the date without a time."
        )
        notes.append(Note(text, is_warning=True, experiment=experiment))
    return plain


def _plain(value: Any) -> Any:
    found = DAY.fullmatch(str(value).strip())
    return "-".join(found.groups()[:3]) if found else value

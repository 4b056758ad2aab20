"""The report: one HTML file with nothing to fetch."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from spillover.notes import Note
from spillover.report import details, figures, planning, wording
from spillover.report.contents import HEADLINE, PLANNING, Tables
from spillover.report.health import health_problems, remarks, tally
from spillover.report.readout import readouts
from spillover.report.scorecard import shared_axis
from spillover.terminal.shell import OPTION

REPORT = "report.html"


def write_page(folder: Path, tables: Tables, notes: Sequence[Note] = ()) -> None:
    planned = tables.only([PLANNING])
    page = (
        _environment(tables.uses_flags)
        .get_template("page.html")
        .render(
            readouts=readouts(tables, notes),
            settings=tables.settings,
            planned=planned,
            planning_problems=health_problems(planned, notes),
            notes=[note.text for note in notes if not note.is_warning],
            made=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
            version=version("spillover"),
        )
    )
    (folder / REPORT).write_text(page, encoding="utf-8", errors="replace")


@cache
def _environment(uses_flags: bool) -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    for name in ("amount", "count", "counted", "day", "level", "p_value", "percent"):
        environment.filters[name] = getattr(figures, name)
    environment.filters |= {"setting_lines": _setting_lines, "split_options": OPTION.split}
    environment.globals |= {
        "details": details,
        "wording": wording,
        "check_remarks": remarks,
        "planning": planning,
        "Change": figures.Change,
        "tally": tally,
        "shared_axis": shared_axis,
        "headline": HEADLINE,
        "uses_flags": uses_flags,
    }
    return environment


def _setting_lines(value: Any, indent: str = "") -> list[str]:
    """Like YAML, without the keys that are not set."""
    if not isinstance(value, dict) or not value:
        return [_setting_text(value)]
    lines = []
    for key, item in value.items():
        if isinstance(item, dict) and item:
            lines += [f"{indent}{key}:", *_setting_lines(item, indent + "  ")]
        elif item not in (None, {}, []):
            lines.append(f"{indent}{key}: {_setting_text(item)}")
    return lines


def _setting_text(value: Any) -> str:
    if value in (None, {}, []):
        return "not set"
    if isinstance(value, list):
        return ", ".join(map(_setting_text, value))
    return value if isinstance(value, str) else json.dumps(value, ensure_ascii=False, default=str)

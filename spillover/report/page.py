"""The report: one HTML file with nothing to fetch."""

import json
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path
from typing import Any

import jinja2

from spillover.files.reading import Note
from spillover.report import cards, decisions, figures, wording
from spillover.report.health import health_problems, partial_checks
from spillover.report.tables import Row, Tables
from spillover.terminal.shell import OPTION

REPORT = "report.html"
SECTIONS = {
    "comparison": cards.naive_beside_dq,
    "days": cards.effect_by_day,
    "segments": cards.segments,
    "variance": cards.variance,
}
MAIN_SETTINGS = (
    "impressions",
    "assignments",
    "experiments",
    "metrics",
    "goals",
    "horizon",
    "columns",
    "session_gap_minutes",
    "timezone",
    "alpha",
    "exact_test",
    "redraws",
)


def write_page(folder: Path, tables: Tables, notes: Sequence[Note] = ()) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    settings = {name: _setting_lines(value) for name, value in sorted(tables.settings.items())}
    main = [name for key in MAIN_SETTINGS if tables.settings.get(name := f"spillover_{key}") not in (None, {})]
    main += [name for name in settings if name.startswith("--")]
    page = environment.get_template("page.html").render(
        tables=tables,
        wording=wording,
        figures=figures,
        decisions=decisions,
        split_options=OPTION.split,
        partial_checks=partial_checks(tables),
        sequential=[comparison.look_alpha is not None for comparison in tables.comparisons],
        experiments=sorted({comparison.summary["experiment"] for comparison in tables.comparisons}),
        problems=health_problems(tables, notes),
        cards={
            name: [card for comparison in tables.comparisons for card in make(comparison, tables)]
            for name, make in SECTIONS.items()
        },
        aa_rows=[_aa_cells(row) for row in tables.aa_check],
        planning_rows=[_planning_cells(row) for row in tables.planning],
        main_settings={name: settings[name] for name in main},
        other_settings={name: lines for name, lines in settings.items() if name not in main},
        notes=[note.text for note in notes if not note.is_warning],
        made=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        version=version("spillover"),
    )
    (folder / REPORT).write_text(page, encoding="utf-8", errors="replace")


def _aa_cells(row: Row) -> list[str]:
    rates = (figures.percent(row[column]) for column in ("false_positive_rate", "monte_carlo_error"))
    return [f"{row['experiment']}: {row['metric']}, {row['arm']}", row["estimator"], *rates]


def _planning_cells(row: Row) -> list[str]:
    effects = figures.percent(row["relative_detectable_effect"]), figures.amount(row["detectable_effect"])
    design = "crossover" if row.get("design") == "crossover" else "fixed arms"
    return [row["metric"], design, figures.percent(row["treated_share"]), figures.count(row["days"]), *effects]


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

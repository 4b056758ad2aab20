"""From two files to the database, the CSV files and the report."""

import tempfile
from pathlib import Path

from spillover.database import column_types, connect
from spillover.files.reading import Reading, ReadOptions
from spillover.inputs.load import load_inputs
from spillover.notes import Note
from spillover.project.cures import Cures, WithFlags
from spillover.project.host_project import DATABASE, run_dbt
from spillover.project.viewer_history import viewer_levels
from spillover.report.contents import Tables
from spillover.report.page import REPORT, write_page
from spillover.report.results_csv import render_csv
from spillover.report.tables import read_tables
from spillover.settings.model import Settings
from spillover.settings.redraws import redraw_defaults
from spillover.terminal.progress import step
from spillover.warehouse import Embedded

SUMMARY, RESULTS = "summary.csv", "results.csv"
OUTPUT_FILES = (REPORT, SUMMARY, RESULTS, DATABASE)


def analyze(
    staging: Path,
    log: str,
    assignments: str | None,
    settings: Settings,
    options: ReadOptions,
    dbt_command: str = "run",
    activity: str | None = None,
) -> tuple[Tables, list[Note]]:
    """Write OUTPUT_FILES to `staging`. `dbt run` goes on past a failed check, where `dbt build` would stop."""
    with tempfile.TemporaryDirectory(dir=staging) as scratch, connect(staging / DATABASE) as connection:
        reading = Reading(connection, Path(scratch), options)
        inputs = load_inputs(reading, settings, log, assignments, activity)
        cures = Cures.of(reading, settings, inputs)
    notes = reading.notes
    dbt_vars = inputs.dbt_vars | (redraw_defaults(settings) if assignments is not None else {})
    if settings.viewer_history:
        dbt_vars |= viewer_levels(settings, dbt_vars)
    run_dbt(staging, dbt_command, dbt_vars)
    with step("Drawing the report"):
        with connect(staging / DATABASE) as connection:
            tables = read_tables(WithFlags(Embedded(connection), cures))
            summary = [comparison.summary for comparison in tables.comparisons]
            for file, model, rows in ((SUMMARY, "summary", summary), (RESULTS, "results", tables.results)):
                columns = list(column_types(connection, f"from spillover__{model}"))
                (staging / file).write_bytes(render_csv(columns, rows))
        tables.settings |= inputs.as_written | ({"--viewer-history": True} if settings.viewer_history else {})
        tables.uses_flags = True
        write_page(staging, tables, notes)
    return tables, notes

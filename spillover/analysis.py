"""From two files to the database, the CSV file and the report."""

import tempfile
from pathlib import Path

from spillover.database import column_types, connect
from spillover.files.reading import Note, Reading, ReadOptions
from spillover.inputs.load import load_inputs
from spillover.project.cures import Cures, WithFlags
from spillover.project.host_project import DATABASE, run_dbt
from spillover.project.viewer_history import viewer_levels
from spillover.report.page import REPORT, write_page
from spillover.report.results_csv import render_csv
from spillover.report.tables import Embedded, Tables, read_tables
from spillover.settings.model import Settings
from spillover.settings.redraws import redraw_defaults
from spillover.terminal.progress import step

RESULTS = "results.csv"
OUTPUT_FILES = (REPORT, RESULTS, DATABASE)


def analyze(
    staging: Path, log: str, assignments: str | None, settings: Settings, options: ReadOptions, dbt_command: str = "run"
) -> tuple[Tables, list[Note]]:
    """Write OUTPUT_FILES to `staging`. `dbt run` goes on past a failed check, where `dbt build` would stop."""
    with tempfile.TemporaryDirectory(dir=staging) as scratch, connect(staging / DATABASE) as connection:
        reading = Reading(connection, Path(scratch), options)
        inputs = load_inputs(reading, settings, log, assignments)
        cures = Cures.of(reading, settings, inputs)
    defaults, notes = redraw_defaults(settings) if assignments is not None else ({}, [])
    notes = [*reading.notes, *notes]
    dbt_vars = inputs.dbt_vars | defaults
    if settings.viewer_history:
        dbt_vars |= viewer_levels(settings, dbt_vars)
    run_dbt(staging, dbt_command, dbt_vars)
    with step("Drawing the report"):
        with connect(staging / DATABASE) as connection:
            tables = read_tables(WithFlags(Embedded(connection), cures))
            columns = list(column_types(connection, "from spillover__results"))
        tables.settings |= inputs.as_written | ({"--viewer-history": True} if settings.viewer_history else {})
        tables.uses_flags = True
        (staging / RESULTS).write_bytes(render_csv(columns, tables.results))
        write_page(staging, tables, notes)
    return tables, notes

"""From two files to the database, the CSV file and the report."""

import tempfile
from pathlib import Path

from spillover.database import column_types, connect
from spillover.files.reading import Note, Reading, ReadOptions
from spillover.inputs.defaults import redraw_defaults
from spillover.inputs.load import LOG, load_inputs
from spillover.inputs.schedule import date_of_run
from spillover.project.host_project import DATABASE, run_dbt
from spillover.project.viewer_history import viewer_levels
from spillover.report.page import REPORT, write_page
from spillover.report.results_csv import render_csv
from spillover.report.tables import Embedded, Tables, read_tables
from spillover.settings.config import Vars
from spillover.settings.cures import Cures
from spillover.terminal.progress import step

RESULTS = "results.csv"
OUTPUT_FILES = (REPORT, RESULTS, DATABASE)


def analyze(
    staging: Path,
    log: str,
    assignments: str | None,
    settings: Vars,
    options: ReadOptions,
    dbt_command: str = "run",
    *,
    viewer_history: bool = False,
) -> tuple[Tables, list[Note]]:
    """Write OUTPUT_FILES to `staging`. `dbt run` goes on past a failed check, where `dbt build` would stop."""
    with tempfile.TemporaryDirectory(dir=staging) as scratch, connect(staging / DATABASE) as connection:
        reading = Reading(connection, Path(scratch), options)
        dbt_vars, as_written = load_inputs(reading, settings, log, assignments)
        dbt_vars |= date_of_run(reading, dbt_vars, LOG)
        dbt_vars |= redraw_defaults(reading, dbt_vars)
        cures = Cures.of(reading, settings, dbt_vars)
    if viewer_history:
        dbt_vars |= viewer_levels(dbt_vars)
    run_dbt(staging, dbt_command, dbt_vars)
    with step("Drawing the report"):
        with connect(staging / DATABASE) as connection:
            tables = read_tables(Embedded(connection))
            columns = list(column_types(connection, "from spillover__results"))
        tables.settings |= as_written | ({"--viewer-history": True} if viewer_history else {})
        cures.apply(tables)
        (staging / RESULTS).write_bytes(render_csv(columns, tables.results))
        write_page(staging, tables, reading.notes)
    return tables, reading.notes

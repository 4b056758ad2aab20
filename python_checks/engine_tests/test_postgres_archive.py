"""The archive on PostgreSQL, where two runs can insert at once and a column of nulls needs a type."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from python_checks.engines.postgres import PostgresWarehouse, postgres_server
from python_checks.scenarios.quarter import archive_of, assert_closed_as_the_reference, day, programme

CASE = programme(days=18, days_apart=8).with_settings(archive=True, today=day(18))
NEW_COLUMNS = ("standing", "direct_lift", "listed_creators", "first_day")


def insert_twice_at_once(warehouse):
    """As two runs do: each finds that the experiments are not in the archive yet, and inserts before either commits."""
    [compiled] = (warehouse.folder / "target" / "compiled").rglob("spillover__archive.sql")
    warehouse.query("delete from spillover__archive")
    both_inserted = Barrier(2, timeout=60)

    def insert():
        with warehouse._cursor() as cursor:
            cursor.execute(f"insert into spillover__archive {compiled.read_text()}")
            both_inserted.wait()

    with ThreadPoolExecutor(2) as threads:
        for run in [threads.submit(insert), threads.submit(insert)]:
            run.result()


def test_rows_of_two_runs_at_once_are_served_once_and_an_older_format_is_migrated(tmp_path):
    with postgres_server() as port:
        warehouse = PostgresWarehouse(tmp_path, port, "closing")
        CASE.load_into(warehouse)
        warehouse.run(CASE.settings)
        stored = archive_of(warehouse)
        assert warehouse.dbt("run --select spillover__archive", CASE.settings).success

        insert_twice_at_once(warehouse)
        assert len(archive_of(warehouse)) == 2 * len(stored)
        assert warehouse.dbt("run --select int_spillover__served+", CASE.settings).success
        assert_closed_as_the_reference(warehouse, CASE, {"test 0", "test 1"})

        for column in ("per", *NEW_COLUMNS):
            warehouse.query(f"alter table spillover__archive drop column {column} cascade")
        warehouse.run(CASE.settings)
        assert archive_of(warehouse) == [row | dict.fromkeys(NEW_COLUMNS) for row in stored]
        assert len(warehouse.table("summary")) == len(stored)

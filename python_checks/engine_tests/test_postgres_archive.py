"""The archive on PostgreSQL, where two runs can insert at once and a column of nulls needs a type."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from python_checks.engines.postgres import PostgresWarehouse, postgres_server
from python_checks.expected.compare import KEYS, assert_same_rows
from python_checks.scenarios.archives import archive_scenario
from python_checks.scenarios.quarter import archive_of, assert_closed_as_the_reference, day, programme

CASE = programme(days=18, days_apart=8).with_settings(archive=True, today=day(18))


@pytest.fixture(scope="module")
def port():
    with postgres_server() as port:
        yield port


def insert_twice_at_once(warehouse):
    """As two runs do: each stores its details, finds that the archive lacks the experiments, and then both insert."""
    [compiled] = (warehouse.folder / "target" / "compiled").rglob("spillover__archive.sql")
    warehouse.query("delete from spillover__archive")
    warehouse.query("create table other_run as select * from spillover__archive_details")
    warehouse.query("update other_run set closing_id = 'other ' || closing_id")
    warehouse.query("insert into spillover__archive_details select * from other_run")
    both_inserted = Barrier(2, timeout=60)

    def insert(query):
        with warehouse._cursor() as cursor:
            cursor.execute(f"insert into spillover__archive {query}")
            both_inserted.wait()

    queries = [compiled.read_text().replace("min(closing_id)", f"{end}(closing_id)") for end in ("min", "max")]
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(insert, queries))


def test_rows_of_two_runs_at_once_are_served_once(tmp_path, port):
    warehouse = PostgresWarehouse(tmp_path, port, "closing")
    CASE.load_into(warehouse)
    warehouse.run(CASE.settings)
    stored, checks = archive_of(warehouse), warehouse.table("data_quality")
    assert warehouse.dbt("run --select spillover__archive", CASE.settings).success

    insert_twice_at_once(warehouse)
    assert len({row["closing_id"] for row in archive_of(warehouse)}) == 4
    assert warehouse.dbt("run --select int_spillover__served+", CASE.settings).success
    assert_closed_as_the_reference(warehouse, CASE, {"test 0", "test 1"})
    assert_same_rows(warehouse.table("data_quality"), checks, KEYS["data_quality"])

    assert warehouse.dbt("run --select spillover__archive", CASE.settings).success
    assert archive_of(warehouse) == stored


def test_an_archive_that_both_releases_wrote_to_and_its_report(tmp_path, port):
    archive_scenario(PostgresWarehouse(tmp_path, port, "releases"))

"""Definitions as PostgreSQL types them, on a server whose zone is far from UTC, and very many of them."""

import pytest

from python_checks.engines.postgres import PostgresWarehouse, postgres_server
from python_checks.scenarios.saved_definitions import (
    DEFINITIONS,
    HALVES,
    cautions,
    check_guessed_types,
    check_samples,
    designs,
    plan,
    plans,
    sample,
    seeded_host,
)


@pytest.fixture(scope="module")
def port():
    with postgres_server() as port:
        yield port


def test_the_samples_as_seeds(tmp_path, port):
    warehouse = PostgresWarehouse(tmp_path, port, "samples")
    host = seeded_host(warehouse)
    check_samples(warehouse, host.write, host.dbt)

    # Nothing in the table shows whether the file had zones, and without them the server's zone was used.
    host.write("seeds/arms.csv", sample("no_zone").read_text())
    assert host.dbt(f"{DEFINITIONS} --full-refresh").success
    assert "`host: {arms: {+column_types: {started_at: text, ended_at: text}}}`" in cautions(warehouse)["no_zone"]


def test_values_that_a_guessed_type_may_have_changed(tmp_path, port):
    check_guessed_types(PostgresWarehouse(tmp_path, port, "guessed"), reads_files=False)


def test_a_percent_sign_that_dbt_drops_and_a_flag_tools_types(tmp_path, port):
    warehouse = PostgresWarehouse(tmp_path, port, "typed")
    host = seeded_host(warehouse, ("arms", "metrics"))
    host.write("seeds/metrics.csv", sample("margin_in_percent").read_text())
    flags = """
        select
            experiment, arm, 5000 as share, array['holdout', 'é'] as outside_arms, false as is_sequential,
            timestamptz '2026-03-03 00:20+09' as started_at, timestamp '2026-03-06 15:00' as ended_at
        from unnest(array['hd', 'flag']) as experiment, unnest(array['control', 'hd']) as arm
    """
    host.write("models/arms.sql", flags)
    result = host.dbt(DEFINITIONS)
    assert result.success, result.errors
    assert plans(warehouse)["flag"] == plan(3, 6, outside_arms=["holdout", "é"])
    assert "hd.likes.margin` is 1. " in designs(warehouse)["hd"]
    assert "write 0.01" in designs(warehouse)["hd"]


def test_500_experiments_with_20_metrics(tmp_path, port):
    warehouse = PostgresWarehouse(tmp_path, port, "many")
    settings = {
        "spillover_experiments": {f"test {number}": {"arms": HALVES} for number in range(500)},
        "spillover_metrics": {f"metric {number}": 1 for number in range(20)},
    }
    warehouse.build(settings, up_to="stg_spillover__experiment_metrics")
    query = "select count(distinct (experiment_number, metric)) as pairs from stg_spillover__experiment_metrics"
    assert warehouse.query(query) == [{"pairs": 10_000}]

"""What dbt itself does with settings and definitions: it types the seeds, stops at a refusal and runs the host."""

import pytest

from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.host import Host
from python_checks.scenarios.quarter import day, programme
from python_checks.scenarios.saved_definitions import (
    DEFINITIONS,
    SETTINGS,
    cautions,
    check_guessed_types,
    check_samples,
    designs,
    sample,
    seeded_host,
)

CASE = programme(days=10, days_apart=8).with_settings(today=day(10))
UNEVEN = {"uneven": {"arms": {"control": 0.5, "hd": 0.4}}}


def test_the_samples_as_seeds(warehouse):
    host = seeded_host(warehouse)
    check_samples(warehouse, host.write, host.dbt)
    assert cautions(warehouse) == {}

    host.write("seeds/arms.csv", sample("instants").read_text().replace("ed_at", "_day"))
    assert host.dbt(f"{DEFINITIONS} --full-refresh").success
    assert "is the midnight 2026-03-07T00:00:00+09:00" in cautions(warehouse)["stop_at_midnight"]


def test_values_that_a_guessed_type_has_changed(warehouse):
    check_guessed_types(warehouse, reads_files=True)


def test_a_seed_that_changed_after_it_was_loaded_gives_no_wrong_days(warehouse):
    host = seeded_host(warehouse)
    rows = "experiment,arm,share,started_at\nkept,control,50,\nkept,hd,50,\ne,control,50,{}\ne,hd,50,\n"
    host.write("seeds/arms.csv", rows.format("2026-03-03T00:00:00+09:00"))
    assert host.dbt("seed --select arms").success
    host.write("seeds/arms.csv", rows.format("2026-03-04T00:00:00+09:00"))
    assert host.dbt("run --select stg_spillover__definitions").success
    assert "lost its time zone when dbt loaded the seed" in designs(warehouse)["e"]


def test_an_ephemeral_model_is_refused(warehouse):
    host = seeded_host(warehouse)
    host.write("models/arms.sql", "{{ config(materialized='ephemeral') }} select 'e' as experiment")
    result = host.dbt("run --select stg_spillover__definitions")
    assert "`spillover_experiment_arms` is an ephemeral model" in result.errors


@pytest.fixture(scope="module")
def host(load_case):
    host = Host(load_case(CASE), {"local": str(PACKAGE_ROOT)}, {})
    host.write("models/customers.sql", "select 1 as id")
    assert host.dbt("deps").success
    return host


def define(host, experiments):
    host.configure({"vars": CASE.with_settings(experiments=experiments).settings | host.warehouse.inputs})


def test_an_invalid_experiment_fails_one_test(host):
    define(host, CASE.settings["spillover_experiments"] | UNEVEN)
    statuses = host.dbt("build").statuses
    failures = {name: status for name, status in statuses.items() if status not in ("success", "pass")}
    assert failures == {"spillover_invalid_design": "fail"}


@pytest.mark.parametrize(("experiments", "message"), [(UNEVEN, "add up to 0.9"), (None, "Name one")])
def test_with_no_valid_experiment_the_package_stops_and_the_host_goes_on(host, experiments, message):
    define(host, experiments)
    result = host.dbt("run --select customers +spillover__summary")
    assert (result.statuses["customers"], result.statuses["spillover__summary"]) == ("success", "skipped")
    assert message in result.errors


def test_dbt_compile_stops(warehouse):
    result = warehouse.dbt("compile", SETTINGS | {"spillover_alpha": 5})
    assert not result.success
    assert "`spillover_alpha` is 5" in result.errors


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"spillover_alpha": 0.1}, "`spillover_impressions` is missing"),
        ({"spillover_impressions": "views", "spillover_metric": {}}, "Rename it to spillover_metrics"),
    ],
)
def test_a_host_project_never_falls_back_on_the_example(tmp_path, variables, message):
    host = Host(tmp_path, {"local": str(PACKAGE_ROOT)}, {"vars": variables})
    assert host.dbt("deps").success
    assert message in host.dbt("compile").errors

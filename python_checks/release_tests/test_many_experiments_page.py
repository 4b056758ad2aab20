"""Follows docs/many-experiments.md in a new dbt project."""

import yaml

from python_checks.running.examples import examples
from python_checks.running.harness import PACKAGE_ROOT
from python_checks.running.host import Host
from python_checks.scenarios.quarter import day, programme


def test_many_experiments_from_a_seed_to_a_dashboard(load_case):
    page = (PACKAGE_ROOT / "docs" / "many-experiments.md").read_text()
    warehouse = load_case(programme(days=26, days_apart=16))
    warehouse.query("update assignments set experiment = if(experiment = 'test 0', 'hd_streaming', 'preload')")
    project = yaml.safe_load(*examples("yaml", page))
    project["vars"]["spillover_today"] = day(26)
    host = Host(warehouse, {"local": str(PACKAGE_ROOT)}, project)
    for name, seed in zip(("arms", "metrics"), examples("csv", page), strict=True):
        host.write(f"seeds/experiment_{name}.csv", seed)
    for command in ("dbt deps", examples("sh", page)[0]):
        result = host.dbt(command.removeprefix("dbt "))
        assert result.success, result.errors

    rows = [(row["status"], row["days_left"], row["decision"]) for row in warehouse.query(*examples("sql", page))]
    assert rows == [("closed", 0, "launch"), ("running", 4, "keep running")]
    own = warehouse.query("select table_name from information_schema.tables where table_schema = 'main'")
    assert [row for row in own if "spillover" in row["table_name"]] == []

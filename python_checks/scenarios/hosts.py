"""The flags of dbt's own CI, in a host, as any engine must pass them."""

import shutil

import yaml

from python_checks.expected.compare import assert_matches_reference
from python_checks.running.harness import PACKAGE_ROOT, Row, Warehouse
from python_checks.running.host import Host
from python_checks.scenarios.daily import LEDGER, SUMS_ONLY, assert_sums_match_reference, daily_case, day, since, until


def ci_flags_scenario(warehouse: Warehouse, sums_only: bool = False) -> None:
    """An empty build, two daily runs in production, and a run in a schema of its own that defers to them."""
    case = daily_case()
    until(case, day(4.5)).load_into(warehouse)
    profile = yaml.safe_load((warehouse.folder / "profiles.yml").read_text())
    outputs = profile["spillover"]["outputs"]
    schema = outputs["test"].get("schema", "main")
    outputs |= {name: outputs["test"] | {"schema": f"{schema}_{name}"} for name in ("empty", "ci")}
    (warehouse.folder / "profiles.yml").write_text(yaml.safe_dump(profile))

    inputs = {f"spillover_{name}": f"{{{{ source('app', '{name}') }}}}" for name in ("impressions", "assignments")}
    project = {"vars": case.settings | inputs}
    documented = {"models": {"+persist_docs": {"relation": True, "columns": True}}}
    host = Host(warehouse, {"local": str(PACKAGE_ROOT)}, project | documented)
    sources = [{"name": "app", "schema": schema, "tables": [{"name": "impressions"}, {"name": "assignments"}]}]
    host.write("models/sources.yml", yaml.safe_dump({"sources": sources}))

    def dbt(command: str) -> None:
        result = host.dbt(command)
        assert (result.success, result.warnings) == (True, []), result.errors

    dbt("deps")
    dbt(f"{SUMS_ONLY if sums_only else 'build'} --empty --target empty")
    assert warehouse.query(f"select * from {schema}_empty.int_spillover__creator_days") == []

    host.configure(project)
    dbt(SUMS_ONLY)
    since(case, day(2)).load_into(warehouse)
    dbt(SUMS_ONLY if sums_only else "run")
    shutil.copytree(warehouse.folder / "target", warehouse.folder / "production")
    selection = "int_spillover__new_creator_days+" + (f",+{LEDGER}" if sums_only else "")
    dbt(f"run --target ci --defer --state production --select {selection}")

    def in_ci(name: str) -> list[Row]:
        return warehouse.query(f"select * from {schema}_ci.spillover__{name}")

    assert_sums_match_reference(warehouse, case, f"{schema}_ci")
    if not sums_only:
        assert_matches_reference(in_ci, case)

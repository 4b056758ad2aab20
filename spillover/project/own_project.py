"""The result tables of the user's own dbt project, through their profile and dbt's adapter for their engine."""

import tempfile
from collections.abc import Iterator
from contextlib import chdir, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from spillover.errors import UserError
from spillover.project.host_project import dbt_cause
from spillover.warehouse import Row


@dataclass(frozen=True)
class ProjectWarehouse:
    adapter: Any
    nodes: dict[str, Any]

    def relation(self, model: str) -> str | None:
        if (node := self.nodes.get(model)) is None:
            return None
        # dbt renders the name, so the project's own schemas, aliases and quoting apply.
        relation = self.adapter.Relation.create_from(self.adapter.config, node)
        exists = self.adapter.get_relation(relation.database, relation.schema, relation.identifier)
        return str(relation) if exists else None

    def rows(self, query: str) -> list[Row]:
        _, table = self.adapter.execute(query, fetch=True)
        return [dict(zip(table.column_names, row, strict=True)) for row in table.rows]


@contextmanager
def open_project(project: Path, dbt_flags: list[str]) -> Iterator[ProjectWarehouse]:
    """Parses the project and runs no model or hook. Its target/ and logs/ folders are left as they are."""
    # dbt takes seconds to import, and no other command needs it in this process.
    from dbt.adapters.factory import get_adapter_by_type
    from dbt.cli.main import dbtRunner
    from dbt_common.exceptions import DbtBaseException

    # Profiles give DuckDB's file relative to the folder in which dbt is run.
    with tempfile.TemporaryDirectory() as scratch, chdir(project):
        outcome: Any = dbtRunner().invoke(
            [
                *("parse", "--project-dir", ".", "--target-path", scratch, "--log-path", scratch),
                *("--log-level", "none", "--log-level-file", "none", "--no-write-json"),
                *("--no-send-anonymous-usage-stats", *dbt_flags),
            ]
        )
        if not outcome.success:
            raise UserError(
                f"dbt cannot read the project in {project}: {dbt_cause(str(outcome.exception))} "
                "Give the --profiles-dir, --target and --vars that you run dbt with."
            )
        manifest = outcome.result
        # An optional model is disabled without the vars of the run that built it, and still has its name.
        every_node = [*(node for nodes in manifest.disabled.values() for node in nodes), *manifest.nodes.values()]
        nodes = {node.name: node for node in every_node if node.package_name == "spillover"}
        if "spillover__results" not in nodes:
            raise UserError(f"The project in {project} lacks the spillover package. Add it, and run `dbt deps`.")
        adapter = get_adapter_by_type(manifest.metadata.adapter_type)  # type: ignore[no-untyped-call]
        try:
            with adapter.connection_named("spillover_report"):
                yield ProjectWarehouse(adapter, nodes)
        except DbtBaseException as error:
            raise UserError(
                f"The result tables cannot be read: {dbt_cause(str(error))} Check the connection with `dbt debug`."
            ) from error
        finally:
            adapter.cleanup_connections()

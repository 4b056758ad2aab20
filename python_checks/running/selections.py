"""Direct builds of a selection of the models, at another time by the clock, or cut off on the way."""

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from graphlib import TopologicalSorter
from typing import Any
from unittest import mock

import duckdb

from python_checks.running.direct import Database, Run
from python_checks.running.harness import Warehouse


def build_selection(
    warehouse: Warehouse,
    settings: Mapping[str, Any],
    select: str | None = None,
    exclude: Collection[str] = (),
    full_refresh: bool = False,
    clock: datetime | None = None,
) -> None:
    """`select` is `name`, `+name` or `name+`, as in dbt. `exclude` lists models, or `view` for all views."""
    with duckdb.connect(warehouse.path) as connection:
        connection.execute("set threads = 1")
        run = Run(warehouse.project, Database(connection), warehouse.variables(settings), host_models=None)
        run.context["flags"].FULL_REFRESH = full_refresh
        if clock:
            run.context["run_started_at"] = clock.replace(tzinfo=UTC)
        nodes = [run.nodes[name] for name in _selected(run.parse(up_to=None), select)]
        nodes = [node for node in nodes if node.name not in exclude and node.config["materialized"] not in exclude]
        run.context.update(execute=True, selected_resources=[f"model.spillover.{node.name}" for node in nodes])
        for node in nodes:
            run.database.materialize(node, run.render_model(node))


def _selected(parents: dict[str, set[str]], select: str | None) -> list[str]:
    order = list(TopologicalSorter({name: sorted(parents[name]) for name in sorted(parents)}).static_order())
    if select is None:
        return order
    found = {select.strip("+")}
    assert found <= parents.keys(), f"{select} is no model"
    for name in order:
        if select.endswith("+") and parents[name] & found:
            found.add(name)
    for name in reversed(order):
        if select.startswith("+") and name in found:
            found |= parents[name]
    return [name for name in order if name in found]


class CutOff(Exception):
    pass


@contextmanager
def cut_at_write(number: int, tables: Sequence[str]) -> Iterator[None]:
    """Ends a direct build just before its `number`-th write that names one of `tables`. What came before stays."""
    query, left = Database.query, number

    def query_until_cut(database: Database, sql: str) -> Any:
        nonlocal left
        is_write = re.search(r"\b(create|insert|delete|drop|alter)\s", sql, re.IGNORECASE)
        left -= bool(is_write and re.search("|".join(tables), sql))
        if left <= 0:
            raise CutOff
        return query(database, sql)

    with mock.patch.object(Database, "query", query_until_cut), suppress(CutOff):
        yield

"""Renders the models with plain Jinja and runs them on DuckDB, several times faster than dbt does.

For tests of what the SQL computes. test_direct.py holds this SQL equal to dbt's. Hooks, batches, `dbt test` and a
host's configs are dbt's own work: they do not happen here, so their tests must run dbt.
"""

import datetime
import hashlib
import json
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cache, partial
from graphlib import TopologicalSorter
from pathlib import Path
from types import SimpleNamespace as Namespace
from typing import Any, NoReturn, Self
from uuid import uuid4

import duckdb
import jinja2
import pytz
import yaml

MACRO = re.compile(r"\{%-? *macro +(\w+).*?endmacro *-?%\}", re.DOTALL)
# Every build needs this model, and it needs no other.
FIRST_MODEL = "stg_spillover__definitions"

_sources: dict[str, str] = {}
_jinja = jinja2.Environment(
    extensions=["jinja2.ext.do", "jinja2.ext.loopcontrols"],
    loader=jinja2.DictLoader(_sources),
    bytecode_cache=jinja2.FileSystemBytecodeCache(),
)


def md5(text: str) -> str:
    return hashlib.md5(text.encode()).hexdigest()


@cache
def compiled(text: str) -> jinja2.Template:
    """Named by its content, so that other processes find its bytecode."""
    _sources[md5(text)] = text
    return _jinja.get_template(md5(text))


@cache
def read_package(root: Path) -> tuple[dict[str, str], dict[str, str]]:
    """The text of each macro and of each model, by name."""
    macros = {found[1]: found[0] for file in root.glob("macros/**/*.sql") for found in MACRO.finditer(file.read_text())}
    return macros, {file.stem: file.read_text().strip() for file in sorted(root.glob("models/**/*.sql"))}


class Returned(Exception):
    """How a macro's `return` leaves it."""


def throw(kind: type[Exception], value: Any) -> NoReturn:
    raise kind(value)


@dataclass(frozen=True)
class Relation:
    database: str
    identifier: str
    is_view: bool = False
    schema: str = "main"

    def render(self) -> str:
        return f'"{self.database}"."{self.schema}"."{self.identifier}"'

    __str__ = render

    def incorporate(self, path: Mapping[str, Any] | None = None, **_: Any) -> Self:
        return replace(self, is_view=False, **(path or {}))


@dataclass
class Node:
    name: str
    alias: str
    database: str
    raw_code: str
    config: dict[str, Any] = field(default_factory=lambda: {"materialized": "table", "enabled": True})
    parents: set[str] = field(default_factory=set)
    schema = "main"

    @property
    def depends_on(self) -> dict[str, list[str]]:
        return {"nodes": [f"model.spillover.{name}" for name in sorted(self.parents) if "spillover__" in name]}


@dataclass(frozen=True)
class Built:
    sql: dict[str, str] = field(default_factory=dict)
    """Each model's query by its name, in the order of the build."""
    parents: dict[str, set[str]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    logged: list[str] = field(default_factory=list)
    """What `log(..., info=true)` would have printed."""


class Database:
    """The part of dbt's adapter that the package uses."""

    def __init__(self, connection: duckdb.DuckDBPyConnection) -> None:
        self.connection = connection
        self.name: str = self.query("select current_database()").rows[0][0]
        self._relations: dict[str, Relation] | None = None

    def query(self, sql: str) -> Namespace:
        cursor = self.connection.execute(sql)
        return Namespace(column_names=[column[0] for column in cursor.description], rows=cursor.fetchall())

    def statement(self, _name: str, caller: Callable[[], str]) -> str:
        self.query(caller())
        self._relations = None
        return ""

    @property
    def relations(self) -> dict[str, Relation]:
        if self._relations is None:
            found = self.query(
                "select table_name, table_type from information_schema.tables where table_schema = 'main'"
            )
            self._relations = {name: Relation(self.name, name, kind == "VIEW") for name, kind in found.rows}
        return self._relations

    def get_relation(self, database: str, schema: str, identifier: str) -> Relation | None:
        return self.relations.get(identifier)

    def get_columns_in_relation(self, relation: Relation) -> list[Namespace]:
        rows = self.query(f"describe {relation}").rows
        return [Namespace(name=name, column=name, dtype=kind, data_type=kind) for name, kind, *_ in rows]

    def drop_relation(self, relation: Relation) -> None:
        if found := self.relations.pop(relation.identifier, None):
            self.query(f"drop {'view' if found.is_view else 'table'} {found}")

    def materialize(self, node: Node, sql: str) -> None:
        relation = Relation(self.name, node.name, node.config["materialized"] == "view")
        if node.config["materialized"] == "incremental" and node.name in self.relations:
            self.query(f"create or replace temp table arrivals as ({sql}\n)")
            if key := node.config.get("unique_key"):
                self.query(f"delete from {relation} where {key} in (select {key} from arrivals)")
            self.query(f"insert into {relation} by name from arrivals")
            return
        kind = "view" if relation.is_view else "table"
        if self.relations.get(node.name) != relation:
            self.drop_relation(relation)
        self.query(f"create or replace {kind} {relation} as ({sql}\n)")
        self.relations[node.name] = relation


class Run:
    """One parse and one build of the package."""

    def __init__(
        self, root: Path, database: Database, variables: Mapping[str, Any], host_models: Mapping[str, str] | None
    ) -> None:
        self.database, self.built = database, Built()
        self.macros, models = read_package(root)
        self.nodes = {
            name: Node(name, name, database.name, sql) for name, sql in (models | {**(host_models or {})}).items()
        }
        # dbt gets its vars as YAML.
        self.variables = yaml.safe_load(yaml.safe_dump(dict(variables), sort_keys=False))
        self.modules: dict[str, Any] = {}
        self.package: dict[str, Callable[..., Any]] = {name: partial(self.call, name) for name in self.macros}
        self.package["settings"] = cache(self.package["settings"])
        self.context = self.dbt_context() | {"project_name": "spillover" if host_models is None else "host"}

    def dbt_context(self) -> dict[str, Any]:
        database = self.database
        var = partial(self.var)
        var.has_var = self.variables.__contains__  # type: ignore[attr-defined]
        return _jinja.globals | {
            "spillover": Namespace(**self.package),
            "var": var,
            "ref": self.ref,
            "config": self.configure,
            "render": self.render,
            "return": partial(throw, Returned),
            "log": self.log,
            "exceptions": Namespace(raise_compiler_error=partial(throw, RuntimeError), warn=self.warn),
            "zip": zip,
            "set": set,
            "fromjson": json.loads,
            "tojson": json.dumps,
            "local_md5": md5,
            "modules": Namespace(re=re, datetime=datetime, pytz=pytz),
            "target": Namespace(type="duckdb", name="test", database=database.name, schema="main"),
            "flags": Namespace(WHICH="run", FULL_REFRESH=False),
            "dbt_version": "1.11",
            "invocation_args_dict": {"vars": self.variables, "which": "run"},
            "invocation_id": str(uuid4()),
            "run_started_at": datetime.datetime.now(pytz.utc),
            "run_query": database.query,
            "statement": database.statement,
            "create_table_as": lambda _, table, query: f"create table {table} as ({query}\n)",
            "load_cached_relation": lambda relation: database.relations.get(relation.identifier),
            "is_incremental": lambda: self.context["execute"] and self.context["model"].name in database.relations,
            "dbt": Namespace(
                type_string=lambda: "TEXT",
                datediff=lambda first, last, part: f" (date_diff('{part}', {first}::timestamp, {last}::timestamp )) ",
            ),
            "adapter": Namespace(
                dispatch=lambda name, _: self.package.get(f"duckdb__{name}") or self.package[f"default__{name}"],
                get_relation=database.get_relation,
                get_columns_in_relation=database.get_columns_in_relation,
                drop_relation=database.drop_relation,
                cache_added=lambda _: "",
                quote=lambda name: f'"{name}"',
            ),
        }

    def var(self, name: str, default: Any = None) -> Any:
        value = self.variables.get(name, default)
        return self.render(value) if isinstance(value, str) and re.search("{[{%#]", value) else value

    def log(self, message: str, info: bool = False) -> str:
        if info:
            self.built.logged.append(message)
        return ""

    def warn(self, message: str) -> str:
        self.built.warnings.append(message)
        return ""

    def ref(self, *names: str) -> Relation:
        self.context["model"].parents.add(names[-1])
        return Relation(self.database.name, names[-1])

    def configure(self, **config: Any) -> str:
        if not self.context["execute"]:
            self.context["model"].config.update(config)
        return ""

    def call(self, name: str, /, *arguments: Any, **options: Any) -> Any:
        if name not in self.modules:
            self.modules[name] = compiled(self.macros[name]).make_module(self.context, shared=True)
        try:
            return getattr(self.modules[name], name)(*arguments, **options)
        except Returned as returned:
            return returned.args[0]

    def render(self, text: str) -> str:
        template = compiled(text)
        return "".join(template.root_render_func(template.new_context(self.context, shared=True)))

    def render_model(self, node: Node) -> str:
        self.context.update(model=node, this=Relation(self.database.name, node.name))
        return self.render(node.raw_code)

    def parse(self, up_to: str | None) -> dict[str, set[str]]:
        """The parents of each model that is to be built."""
        self.context["execute"] = False
        for node in [self.nodes[FIRST_MODEL]] if up_to == FIRST_MODEL else self.nodes.values():
            self.render_model(node)
        enabled = {name: node for name, node in self.nodes.items() if node.config["enabled"]}
        self.context["graph"] = Namespace(nodes={f"model.spillover.{name}": node for name, node in enabled.items()})
        parents: dict[str, set[str]] = {}
        waiting = [up_to] if up_to else list(enabled)
        while waiting:
            if (name := waiting.pop()) not in enabled:
                raise RuntimeError(f"{name} is needed, but these settings switch it off")
            if name not in parents:
                parents[name] = enabled[name].parents & self.nodes.keys()
                waiting += sorted(parents[name])
        return parents

    def build(self, up_to: str | None, full_refresh: bool) -> Built:
        self.context["flags"].FULL_REFRESH = full_refresh
        parents = self.parse(up_to)
        self.built.parents.update(parents)
        self.context.update(execute=True, selected_resources=[f"model.spillover.{name}" for name in parents])
        for name in TopologicalSorter({name: sorted(parents[name]) for name in sorted(parents)}).static_order():
            try:
                self.built.sql[name] = self.render_model(self.nodes[name])
                if unseen := (self.nodes[name].parents & self.nodes.keys()) - parents[name]:
                    raise RuntimeError(f"{name}: dbt would not see the ref to {unseen} while it parses")
                self.database.materialize(self.nodes[name], self.built.sql[name])
            except duckdb.Error as error:
                raise RuntimeError(f"{name}: {error}") from error
        return self.built


def build_directly(
    root: Path,
    path: Path,
    variables: Mapping[str, Any],
    up_to: str | None = None,
    full_refresh: bool = False,
    host_models: Mapping[str, str] | None = None,
) -> Built:
    """Build the package at `root` in the database at `path`. `host_models` is the SQL of a host project, by name."""
    with duckdb.connect(path) as connection:
        connection.execute("set threads = 1; set enable_progress_bar = false")
        return Run(root, Database(connection), variables, host_models).build(up_to, full_refresh)


def parse_directly(root: Path, variables: Mapping[str, Any]) -> dict[str, set[str]]:
    """Each model that these vars switch on, with the models that it reads."""
    with duckdb.connect() as connection:
        return Run(root, Database(connection), variables, host_models=None).parse(up_to=None)

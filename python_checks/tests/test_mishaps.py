"""After any sequence of mishaps, a plain daily run gives the reference's results or names the days that it lacks."""

import random
import re
from dataclasses import replace
from unittest import mock

import duckdb
from dbt.adapters.duckdb.environments.local import DuckDBCursorWrapper

from python_checks.cases.variants import HALF
from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.scenarios.daily import (
    STORED_TABLES,
    SUMS_ONLY,
    day,
    during,
    is_before,
    long_log,
    rows_of,
    since,
    store,
    with_rows,
)

LOOKBACK = 2
FIRST_DAYS = {f"from_day_{first}": first for first in range(0, 18, 3)}
LENGTH = 5
SELECTIONS = [
    f"{SUMS_ONLY} --full-refresh --exclude config.materialized:view",
    f"{SUMS_ONLY} --exclude int_spillover__sessions",
    f"{SUMS_ONLY} --exclude int_spillover__run_plan",
    f"{SUMS_ONLY} --exclude int_spillover__creator_days",
    "run --select +int_spillover__creator_days",
    f"{SUMS_ONLY} --exclude int_spillover__found_days",
    "run --select +int_spillover__run_plan",
]


class Platform:
    """A log that grows and expires, with six overlapping experiments, and what may go wrong with its stored days."""

    def __init__(self, warehouse, seed):
        self.warehouse, self.random = warehouse, random.Random(seed)
        experiments = {name: during(first, first + LENGTH - 1) for name, first in FIRST_DAYS.items()}
        case = long_log(incremental=True, lookback_days=LOOKBACK, experiments=experiments)
        creators = sorted({row["creator_id"] for row in rows_of(case)} - {None})
        rows = [(name, creator, self.random.choice(list(HALF["arms"]))) for name in experiments for creator in creators]
        columns = zip(("experiment", "creator_id", "arm"), map(list, zip(*rows, strict=True)), strict=True)
        self.case = replace(case, assignments=dict(columns))
        self.now, self.oldest, self.damaged = 3.5, 0.0, set()

    def arrived(self):
        """Every fifth row comes half a day late."""
        rows = enumerate(rows_of(self.case))
        return with_rows(self.case, [row for n, row in rows if is_before(row, day(self.now - (0 if n % 5 else 0.5)))])

    def let_time_pass(self):
        """The log keeps what the last run left unsettled, and its margin."""
        self.oldest = max(self.oldest, self.now - LOOKBACK - self.random.uniform(2, 4))
        self.now += self.random.uniform(2, 4)
        since(self.arrived(), day(self.oldest)).load_into(self.warehouse)

    def stored_table(self):
        tables = {row["name"] for row in self.warehouse.query("show tables")}
        table = self.random.choice([name for name in STORED_TABLES if name in tables])
        return table, "log_day" if table.endswith("log_days") else "session_day"

    def damage(self, statement):
        number = self.random.randrange(max(0, int(self.oldest) - 2), int(self.now))
        table, column = self.stored_table()
        self.warehouse.query(statement.format(table=table, day=f"{column} = '{day(number).date()}'"))
        self.damaged.add(number)

    def delete_a_day(self):
        self.damage("delete from {table} where {day}")

    def halve_a_day(self):
        self.damage("delete from {table} where {day} and rowid % 2 = 0")

    def drop_a_table(self):
        self.warehouse.query(f"drop table {self.stored_table()[0]}")
        self.damaged.update(range(int(self.now) + 1))

    def select_some_models(self):
        self.warehouse.dbt(self.random.choice(SELECTIONS), self.case.settings)

    def cut_a_run(self, **settings):
        """As on an engine without transactions: what came before the cut stays, and nothing follows it."""
        execute, left = DuckDBCursorWrapper.execute, self.random.randrange(1, 13)

        def execute_until_cut(cursor, script, bindings=None):
            nonlocal left
            for statement in [part.query for part in duckdb.extract_statements(script)]:
                is_write = re.search(r"\b(create|insert|delete|drop|alter)\s", statement, re.IGNORECASE)
                left -= bool(is_write and re.search("|".join(STORED_TABLES), statement))
                if left <= 0:
                    raise duckdb.IOException("cut off")
                if statement.strip().lower() not in ("begin", "commit"):
                    execute(cursor, statement, bindings)

        with mock.patch.object(DuckDBCursorWrapper, "execute", execute_until_cut):
            self.warehouse.dbt(SUMS_ONLY, self.case.with_settings(**settings).settings)

    def cut_a_run_with_another_metric(self):
        self.cut_a_run(metrics={"watch_time": "watch_time", "likes": "likes"})

    def run_and_check(self):
        """Returns the experiments that lack a day."""
        self.warehouse.run(self.case.settings)
        # The first whole day of the log may lack its margin.
        self.damaged = {number for number in self.damaged if number < self.oldest + 1}
        lost = {str(day(number).date()) for number in self.damaged}
        findings = where(self.warehouse.table("data_quality"), check_name="incomplete_days")
        for finding in findings:
            named = set(re.findall(r"\d{4}-\d\d-\d\d", finding["message"]))
            assert named and named <= lost, finding
            summary = where(self.warehouse.table("summary"), experiment=finding["experiment"])
            assert {row["verdict"] for row in summary} == {"do not trust"}

        lacking = {finding["experiment"] for finding in findings}
        case = self.arrived()
        reference = analyze(case.impressions, case.assignments, case.settings)["results"]
        built, expected = (
            [row for row in rows if row["experiment"] not in lacking]
            for rows in (self.warehouse.table("results"), reference)
        )
        assert_same_rows(built, expected, KEYS["results"])
        return lacking


def play(platform):
    """Five plain runs, each after three mishaps. Gives the experiments that lack a day at the end."""
    mishaps = [platform.delete_a_day, platform.halve_a_day, platform.select_some_models, platform.cut_a_run] * 3
    mishaps += [platform.drop_a_table, platform.cut_a_run_with_another_metric, platform.cut_a_run]
    platform.random.shuffle(mishaps)
    store(platform.warehouse, platform.arrived())
    for first in range(0, len(mishaps), 3):
        platform.let_time_pass()
        for mishap in mishaps[first : first + 3]:
            mishap()
        lacking = platform.run_and_check()
    return lacking


def test_a_random_sequence(warehouse):
    assert set() < play(Platform(warehouse, seed=0)) < set(FIRST_DAYS), "The sequence should reach both outcomes."

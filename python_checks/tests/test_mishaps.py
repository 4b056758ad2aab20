"""After any sequence of mishaps, a plain daily run gives the reference's results or names the days that it lacks.

Whatever closes on the way has the reference's results on the whole log.
"""

import random
import re
from dataclasses import replace

from python_checks.cases.variants import HALF
from python_checks.expected.compare import KEYS, assert_same_rows, where
from python_checks.reference import analyze
from python_checks.running.selections import build_selection, cut_at_write
from python_checks.scenarios.daily import (
    LEDGER,
    STORED_TABLES,
    day,
    during,
    is_before,
    long_log,
    rows_of,
    since,
    with_rows,
)
from python_checks.scenarios.quarter import assert_closed_as_the_reference

LOOKBACK = 2
FIRST_DAYS = {f"from_day_{first}": first for first in range(0, 18, 3)}
LENGTH = 5
SELECTIONS = [
    {"select": f"+{LEDGER}", "full_refresh": True, "exclude": ["view"]},
    {"select": f"+{LEDGER}", "exclude": ["int_spillover__session_buckets"]},
    {"select": f"+{LEDGER}", "exclude": ["int_spillover__run_plan"]},
    {"select": f"+{LEDGER}", "exclude": ["int_spillover__creator_days"]},
    {"select": "+int_spillover__creator_days"},
    {"select": f"+{LEDGER}", "exclude": ["int_spillover__found_days"]},
    {"select": "+int_spillover__run_plan"},
]
SELECTIONS_WITH_THE_ARCHIVE = [
    {"select": "stg_spillover__impressions+"},
    {"select": "int_spillover__experiments+"},
    {"exclude": ["int_spillover__estimates"]},
    {"exclude": ["stg_spillover__experiments"]},
]


class Platform:
    """A log that grows and expires, with six overlapping experiments, and what may go wrong with its stored days."""

    def __init__(self, warehouse, seed):
        self.warehouse, self.random = warehouse, random.Random(seed)
        experiments = {name: during(first, first + LENGTH - 1) for name, first in FIRST_DAYS.items()}
        case = long_log(incremental=True, archive=True, lookback_days=LOOKBACK, experiments=experiments)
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

    def build(self, settings=None, **options):
        settings = self.case.with_settings(**settings or {}).settings
        build_selection(self.warehouse, settings, clock=day(self.now), **options)

    def select(self, selection):
        try:
            self.build(**selection)
        except RuntimeError as refusal:
            assert "No sums or results were changed" in str(refusal)

    def select_some_models(self):
        self.select(self.random.choice(SELECTIONS))

    def select_the_archive_and_some_models(self):
        self.select(self.random.choice(SELECTIONS_WITH_THE_ARCHIVE))

    def run_a_month_ahead(self):
        self.build({"today": day(self.now + 30).date()})

    def cut_a_run(self, **settings):
        with cut_at_write(self.random.randrange(1, 13), STORED_TABLES):
            self.build(settings, select=f"+{LEDGER}")

    def cut_a_run_with_another_metric(self):
        self.cut_a_run(metrics={"watch_time": "watch_time", "likes": "likes"})

    def closed(self):
        return {row["experiment"] for row in self.warehouse.table("archive")}

    def run_and_check(self):
        """Returns the experiments that lack a day."""
        was_closed = self.closed()
        self.build()
        assert was_closed <= self.closed()
        assert_closed_as_the_reference(self.warehouse, self.case, self.closed())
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
        case = self.arrived().with_settings(today=day(self.now).date())
        reference = analyze(case.impressions, case.assignments, case.settings)["results"]
        built, expected = (
            [row for row in rows if row["experiment"] not in lacking | was_closed]
            for rows in (self.warehouse.table("results"), reference)
        )
        assert_same_rows(built, expected, KEYS["results"])
        return lacking


def play(platform):
    """Five plain runs, each after four mishaps. Gives the experiments that lack a day at the end."""
    mishaps = [platform.delete_a_day, platform.halve_a_day, platform.select_some_models, platform.cut_a_run] * 3
    mishaps += [platform.drop_a_table, platform.cut_a_run_with_another_metric, platform.cut_a_run]
    mishaps += [platform.select_the_archive_and_some_models] * 4 + [platform.run_a_month_ahead]
    platform.random.shuffle(mishaps)
    platform.arrived().load_into(platform.warehouse)
    platform.build()
    for first in range(0, len(mishaps), 4):
        platform.let_time_pass()
        for mishap in mishaps[first : first + 4]:
            mishap()
        lacking = platform.run_and_check()
    return lacking


def test_a_random_sequence(warehouse):
    platform = Platform(warehouse, seed=0)
    lacking = play(platform)
    assert lacking and platform.closed(), "The sequence should reach both outcomes."
    assert lacking.isdisjoint(platform.closed())

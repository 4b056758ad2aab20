"""Compares result tables, from any engine, with the reference or with recorded results."""

import csv
import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any

from python_checks.cases import Case
from python_checks.reference import analyze
from python_checks.reference.arrays import Row

ReadTable = Callable[[str], Sequence[Row]]
"""From a name such as `results` to the rows of spillover__results."""

RELATIVE_TOLERANCE = 1e-8
# For figures that are 0 but for rounding.
ABSOLUTE_TOLERANCE = 1e-11

COMPARISON = ("experiment", "metric", "arm")
RESULT = (*COMPARISON, "estimator")
KEYS = {
    "results": RESULT,
    "summary": COMPARISON,
    "decisions": ("experiment", "arm"),
    "segments": (*RESULT, "segment_kind", "segment", "segment_value"),
    "results_by_day": (*RESULT, "day"),
    "arm_pairs": (*COMPARISON, "other_arm"),
    "outlook": (*COMPARISON, "days"),
    "aa_check": RESULT,
    "planning": ("metric", "estimator", "design", "treated_share", "days"),
    "creators": (*COMPARISON, "creator_id"),
    "data_quality": (*RESULT, "check_name"),
}
# The reference has no daily runs, and checks neither ids nor the log behind a plan.
CHECKS_WITHOUT_REFERENCE = (
    *("cut_sessions", "stray_arms", "late_assignments", "invalid_design", "changed_definition"),
    *("id_spellings", "few_creators_found", "placeholder_viewers", "changed_inputs", "doubtful_definition"),
    "redefined",
)
ROWS_WITHOUT_REFERENCE = {("experiment", "(planning)"), *(("check_name", name) for name in CHECKS_WITHOUT_REFERENCE)}


def assert_matches_reference(read_table: ReadTable, case: Case, without_checks: Sequence[str] = ()) -> None:
    """Every table that the case builds has the reference's rows and no others, with the same figures and nulls."""
    problems = []
    tables = analyze(case.impressions, case.assignments, case.settings, case.activity)
    for name, expected in tables.items():
        if expected:
            actual = read_table(name)
            found = differences(_comparable(actual, without_checks), _comparable(expected, without_checks), KEYS[name])
            found += _unchecked_columns(actual, expected)
            problems += [f"{name}: {len(found)} differences", *found[:8]] if found else []
    assert not problems, "\n".join(problems)


def assert_matches_expected_csv(read_table: ReadTable, path: Path | None) -> None:
    assert path is not None, "This case has no recorded results."
    with path.open() as file:
        expected = [
            {column: text if column in RESULT else float(text) if text else None for column, text in row.items()}
            for row in csv.DictReader(file)
        ]
    assert_same_rows(read_table("results"), expected, RESULT)


def assert_same_rows(actual: Sequence[Row], expected: Sequence[Row], keys: Sequence[str]) -> None:
    found = differences(actual, expected, keys)
    assert not found, "\n".join([f"{len(found)} differences", *found[:8]])


def differences(actual: Sequence[Row], expected: Sequence[Row], keys: Sequence[str]) -> list[str]:
    """A full outer join on `keys`, comparing the columns of `expected`."""
    found = []
    unmatched = {_key(row, keys): row for row in expected}
    for row in actual:
        key = _key(row, keys)
        if (wanted := unmatched.pop(key, None)) is None:
            found.append(f"{key}: an extra or repeated row")
            continue
        wrong = [
            f"{column} is {row.get(column, 'absent')}, not {value}"
            for column, value in wanted.items()
            if column not in keys and not _agree(row.get(column, "absent"), value)
        ]
        found += [f"{key}: {'; '.join(wrong)}"] if wrong else []
    return found + [f"{key}: a missing row" for key in unmatched]


def where(rows: Sequence[Row], **values: Any) -> list[Row]:
    return [row for row in rows if values.items() <= row.items()]


def _comparable(rows: Sequence[Row], without_checks: Sequence[str]) -> list[Row]:
    """A check with nothing to observe may have a row of null or none."""
    left_out = ROWS_WITHOUT_REFERENCE | {("check_name", name) for name in without_checks}
    return [row for row in rows if left_out.isdisjoint(row.items()) and row.get("observed", 0) is not None]


def _unchecked_columns(actual: Sequence[Row], expected: Sequence[Row]) -> list[str]:
    numeric = {column for row in actual for column, value in row.items() if _is_number(value)}
    return [f"{column}: not in the reference" for column in numeric - expected[0].keys()]


def _key(row: Row, keys: Sequence[str]) -> tuple[Any, ...]:
    return tuple(float(row[key]) if _is_number(row[key]) else row[key] for key in keys)


def _agree(actual: Any, expected: Any) -> bool:
    if _is_number(actual) and _is_number(expected):
        close = math.isclose(actual, expected, rel_tol=RELATIVE_TOLERANCE, abs_tol=ABSOLUTE_TOLERANCE)
        return close and math.isfinite(actual)
    return bool(actual == expected)


def _is_number(value: Any) -> bool:
    return isinstance(value, int | float | Decimal)

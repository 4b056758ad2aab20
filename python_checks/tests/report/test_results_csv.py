"""The CSV files are safe to open in a spreadsheet."""

import csv
import io

import pytest

from spillover.report.results_csv import render_csv


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        *((name, f"'{name}") for name in ("=1+1", "+1", "-1", "@sum(A1)", " =1", "007", "1e5", "3-4", "10%")),
        ("a;=1+1", "a;'=1+1"),
        *((name, name) for name in ("hd", "1", "1080p", 'a,"b"\nc', "été")),
        (-0.1234567890123456, "-0.1234567890123456"),
        (None, ""),
    ],
)
def test_csv_cells(value, cell):
    content = render_csv(["arm", "n"], [{"arm": value, "n": 1}])
    assert list(csv.reader(io.StringIO(content.decode("utf-8-sig")))) == [["arm", "n"], [cell, "1"]]
    assert content.startswith(b"\xef\xbb\xbf") == (value == "été")

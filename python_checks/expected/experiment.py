"""Reads one experiment of a build whose trials compare the arm `hd` with control."""

from dataclasses import dataclass
from typing import Any

import pytest

from python_checks.expected.compare import ReadTable, where
from python_checks.reference.arrays import Row
from python_checks.reference.inference import critical_value


@dataclass(frozen=True)
class BuiltExperiment:
    read_table: ReadTable
    name: str

    def rows(self, table: str, **values: Any) -> list[Row]:
        return where(self.read_table(table), experiment=self.name, **values)

    def summary(self, **values: Any) -> Row:
        [row] = self.rows("summary", arm="hd", **values)
        return row

    @property
    def decided(self) -> Row:
        [row] = self.rows("decisions", arm="hd")
        return row

    @property
    def decision(self) -> str:
        return str(self.decided["decision"])

    @property
    def failed(self) -> dict[str, Row]:
        """By the name of the check."""
        return {row["check_name"]: row for row in self.rows("data_quality", failed=True)}

    def assert_finds(self, truth: float, std_error_below: float, **values: Any) -> None:
        """The launch's lift is within three standard errors of the truth, and those are small enough to tell."""
        row = self.summary(**values)
        std_error = (row["launch_lift_upper"] - row["launch_lift"]) / critical_value(row["look_alpha"])
        assert std_error < std_error_below, std_error
        assert row["launch_lift"] == pytest.approx(truth, abs=3 * std_error), (row["launch_lift"], std_error)

"""The rows of the result tables that the report shows."""

from collections.abc import Collection
from dataclasses import dataclass, field, replace
from typing import Any

from spillover.errors import ExitCode
from spillover.warehouse import Row

HEADLINE = "dq_dr"  # The estimator behind the summary and the decisions.
PLANNING = "(planning)"  # The experiment under which the log for planning is checked.


@dataclass(frozen=True)
class Comparison:
    """One arm against control on one metric. An experiment that an earlier release closed has the summary alone."""

    summary: Row
    results: list[Row] = field(default_factory=list)
    by_day: list[Row] = field(default_factory=list)
    segments: list[Row] = field(default_factory=list)
    top_creators: list[Row] = field(default_factory=list)
    outlook: list[Row] = field(default_factory=list)

    @property
    def side(self) -> str:
        """Whose activity the metric measures."""
        return "creators" if self.summary["per"] == "creator" else "viewers"

    def result(self, estimator: str) -> Row:
        return next((row for row in self.results if row["estimator"] == estimator), {})


@dataclass
class Tables:
    settings: dict[str, Any]
    experiments: list[Row] = field(default_factory=list)
    comparisons: list[Comparison] = field(default_factory=list)
    results: list[Row] = field(default_factory=list)
    failed_checks: list[Row] = field(default_factory=list)
    aa_check: list[Row] = field(default_factory=list)
    planning: list[Row] = field(default_factory=list)
    decisions: list[Row] = field(default_factory=list)
    arm_pairs: list[Row] = field(default_factory=list)
    remarks: list[Row] = field(default_factory=list)  # Checks that passed, but have something to say.
    missing: list[str] = field(default_factory=list)
    uses_flags: bool = False  # Whether the reader sets things by flags or by dbt vars.

    @property
    def exit_code(self) -> ExitCode:
        """As in dbt, the checks that were kept with a closed result fail nothing."""
        has_error = any(check["severity"] == "error" and not check.get("closed_on") for check in self.failed_checks)
        return ExitCode.DATA_CHECK_FAILED if has_error else ExitCode.DONE

    def only(self, names: Collection[str]) -> "Tables":
        """The rows of these experiments, and those that are about all. Planning counts as one."""

        def kept(rows: list[Row]) -> list[Row]:
            return [row for row in rows if row["experiment"] is None or row["experiment"] in names]

        return replace(
            self,
            experiments=kept(self.experiments),
            comparisons=[each for each in self.comparisons if each.summary["experiment"] in names],
            results=kept(self.results),
            failed_checks=kept(self.failed_checks),
            aa_check=kept(self.aa_check),
            planning=self.planning if PLANNING in names else [],
            decisions=kept(self.decisions),
            arm_pairs=kept(self.arm_pairs),
            remarks=kept(self.remarks),
        )

"""The case that each earlier release builds once, for the tests of what it left behind."""

from python_checks.cases import VARIANTS, Case, messy_case
from python_checks.cases.variants import HALF

GOALS = {"Watch_Time": {"better": "Higher"}, "views": {"better": "lower", "margin": 0.02}}


def every_option(version: int) -> Case:
    """The log lacks the first weeks of `no_history`. Version 1 has no goals."""
    experiments = {name: VARIANTS["everything"]["experiments"][name] for name in ("three", "later")}
    return messy_case(14, "everything", viewers=25).with_settings(
        experiments=experiments | {"no_history": HALF | {"start": "2026-02-01"}},
        estimators=["naive", "dq_dr", "dq_taylor"],
        columns={"ended_at": "ended_at"},
        batch_rows=300,
        goals=GOALS if version > 1 else None,
    )

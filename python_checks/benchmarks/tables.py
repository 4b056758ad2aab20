"""The Markdown tables of docs/benchmarks.md."""

from collections.abc import Iterable
from dataclasses import dataclass

from python_checks.benchmarks.measure import Measurement

TIMES_HEADER = "| Case | Run | Seconds | CPU seconds | Memory, GB | Ratio | Goal |\n|---|---|---|---|---|---|---|"
STAGES = ("Sessions", "Credit and daily sums", "Storing", "After the pass")


@dataclass(frozen=True)
class Timing:
    name: str
    measured: Measurement
    against: Measurement | None = None
    largest_ratio: float | None = None
    largest_gb: float | None = None
    stage_seconds: dict[str, float] | None = None


def times_row(case: str, timing: Timing) -> str:
    seconds, memory = timing.measured.seconds, timing.measured.memory_gb
    ratio = seconds / timing.against.seconds if timing.against else None
    goals = [
        f"{limit:g}{unit}, {'met' if value <= limit else '**missed**'}"
        for value, limit, unit in [(ratio, timing.largest_ratio, ""), (memory, timing.largest_gb, " GB")]
        if value and limit
    ]
    figures = [f"{figure:.1f}" for figure in (seconds, timing.measured.cpu_seconds, memory)]
    return _row([f"`{case}`", timing.name, *figures, f"{ratio:.2f}" if ratio else "", "; ".join(goals)])


def stages_table(timings: Iterable[Timing]) -> str:
    rows = [_row(["Run", *STAGES, "dbt's start"]), "|---" * (len(STAGES) + 2) + "|"]
    for timing in timings:
        if timing.stage_seconds:
            shares = [timing.stage_seconds[stage] / timing.measured.seconds for stage in STAGES]
            rows.append(_row([timing.name, *(f"{share:.0%}" for share in [*shares, 1 - sum(shares)])]))
    return "\n".join(rows)


def _row(cells: Iterable[str]) -> str:
    return f"| {' | '.join(cells)} |"

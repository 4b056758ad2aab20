"""The charts of docs/study.md."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure as Chart

from python_checks.study.figures import Figure, rejection_rate, rmse
from python_checks.study.measurements import Measurements
from python_checks.study.plan import ALPHA, HEADLINE_TAU, PAPER_ESTIMATORS, POWER_CURVES, TAUS, comparison_label

FAMILY_COLOURS = {"naive": "#D55E00", "dq": "#0072B2", "ope": "#777777"}
DOTS_PER_INCH = 90


def draw_charts(study: Measurements, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, chart in (("rmse", _rmse_chart(study)), ("power", _power_chart(study))):
        chart.savefig(folder / f"study_{name}.png", dpi=DOTS_PER_INCH, metadata={"Software": None})


def _rmse_chart(study: Measurements) -> Chart:
    chart = Chart(figsize=(10, 3.6), layout="constrained")
    panels = chart.subplots(1, len(TAUS), sharey=True)
    for axes, tau in zip(panels, TAUS, strict=True):
        effect = study.runs("equal", tau, "naive").truth
        for name in PAPER_ESTIMATORS:
            figures = [rmse(study.runs("equal", tau, name, sessions=sessions)) for sessions in study.scale.sessions]
            style = {"color": FAMILY_COLOURS[name.removesuffix("_dr")], "linestyle": "-" if "_dr" in name else "--"}
            _curve(axes, study.scale.sessions, figures, name, unit=abs(effect), **style)
        axes.axhline(1, color="black", linewidth=0.8, linestyle=":")
        axes.set(title=f"tau = {tau}, effect {effect:.2f}%", yscale="log")
    panels[0].set_ylabel("RMSE / size of the true effect")
    chart.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=6, frameon=False)
    return chart


def _power_chart(study: Measurements) -> Chart:
    chart = Chart(figsize=(10, 3.6), layout="constrained")
    by_effect, by_design = chart.subplots(1, 2, sharey=True)
    for design, arm, tau in POWER_CURVES:
        runs = [study.runs("equal", tau, "dq_dr", design=design, arm=arm, sessions=n) for n in study.scale.sessions]
        figures = [rejection_rate(run) for run in runs]
        if design == "half":
            colour = "#0072B2" if tau == HEADLINE_TAU else str(0.7 - 0.3 * TAUS.index(tau))
            _curve(by_effect, study.scale.sessions, figures, f"effect {runs[0].truth:.2f}%", color=colour)
        if tau == HEADLINE_TAU:
            _curve(by_design, study.scale.sessions, figures, comparison_label(design, arm))
    by_effect.set(title="Shares of 50 v 50", ylabel="Runs in which dq_dr rejects, %", ylim=(0, 103))
    by_design.set(title=f"tau = {HEADLINE_TAU}")
    for axes in (by_effect, by_design):
        axes.axhline(100 * ALPHA, color="black", linewidth=0.8, linestyle=":")
        axes.legend(frameon=False, loc="upper left")
    return chart


def _curve(
    axes: Axes, sessions: Sequence[int], figures: list[Figure], label: str, unit: float = 1, **style: Any
) -> None:
    values, errors = np.array(figures).T / unit
    axes.errorbar(sessions, values, errors, label=label, marker="o", markersize=3, elinewidth=0.8, **style)
    axes.set(xscale="log", xlabel="Sessions")
    axes.spines[["top", "right"]].set_visible(False)

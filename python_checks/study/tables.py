"""The tables of docs/study.md and of further_tables.md. Each function yields its header and then its rows."""

import json
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from python_checks.reference.settings import LINEAR_ESTIMATORS
from python_checks.study import paper
from python_checks.study.enumeration import exact_effect, expectations
from python_checks.study.figures import (
    bias,
    coverage,
    jackknife,
    mean,
    rejection_rate,
    rmse,
    standard_deviation,
    truth,
)
from python_checks.study.measurements import Measurements
from python_checks.study.plan import (
    COMPARISONS,
    HEADLINE_TAU,
    LARGE_TAU,
    PAPER_ESTIMATORS,
    POWER_CURVES,
    TAUS,
    TAYLOR_ESTIMATORS,
    comparison_label,
)

Table = Iterator[list[object]]
POPULARITIES = ("equal", "skewed")


def scale(study: Measurements) -> Table:
    yield ["Runs", "Sessions", "Creators", "Seeds"]
    for name, batch in study.batches.items():
        yield [f"`{name}`", f"{batch.world.sessions:,}", f"{batch.world.creators:,}", f"{batch.seeds:,}"]
    yield ["True effects", f"{study.scale.truth_sessions:,}", "", "1"]


def headline(study: Measurements) -> Table:
    runs = {name: study.runs("equal", HEADLINE_TAU, name) for name in PAPER_ESTIMATORS}
    dq_dr = runs["dq_dr"]
    rival = min((name for name in runs if not name.startswith("dq")), key=lambda name: rmse(runs[name]).value)
    less_error = jackknife(
        lambda own, other: 100 * (1 - np.mean(own**2) / np.mean(other**2)),
        dq_dr.estimates - dq_dr.truth,
        runs[rival].estimates - dq_dr.truth,
    )
    less_spread = jackknife(
        lambda own, other: 100 * (1 - own.std() / other.std()), dq_dr.estimates, runs["dq"].estimates
    )
    yield ["In %", "Here", "Paper"]
    yield ["True effect", truth(dq_dr), paper.TRUE_EFFECTS[-1]]
    for name in ("naive", "dq_dr"):
        yield [f"Mean of `{name}`", mean(runs[name].estimates), paper.MEANS[name][-1]]
    yield [f"MSE that `dq_dr` saves on the best Naive or OPE variant, `{rival}`", less_error, "error cut by up to 99"]
    yield ["Standard deviation that `dq_dr` saves on `dq`", less_spread, "about 97"]
    yield ["A/A runs that the 90% test of `dq_dr` rejects", rejection_rate(study.runs("error_rates", 0, "dq_dr")), 10]


def accuracy(study: Measurements) -> Table:
    yield ["tau", "", "Mean", "Bias", "SD", "RMSE", "Paper's mean", "Paper's SD"]
    for column, tau in enumerate(TAUS):
        true_effect = truth(study.runs("equal", tau, "naive"))
        yield [tau, "**truth**", true_effect, "", "", "", f"{paper.TRUE_EFFECTS[column]:.2f}", ""]
        for name in PAPER_ESTIMATORS:
            printed = (f"{figures[name][column]:.2f}" for figures in (paper.MEANS, paper.STANDARD_DEVIATIONS))
            yield ["", f"`{name}`", *_accuracy(study, "equal", tau, name), *printed]


def skewed_accuracy(study: Measurements) -> Table:
    yield ["tau", "", "Mean", "Bias", "SD", "RMSE"]
    for tau in TAUS:
        yield [tau, "**truth**", truth(study.runs("skewed", tau, "naive")), "", "", ""]
        for name in PAPER_ESTIMATORS:
            yield ["", f"`{name}`", *_accuracy(study, "skewed", tau, name)]


def power(study: Measurements) -> Table:
    yield ["Shares", "tau", *(f"{sessions:,} sessions" for sessions in study.scale.sessions)]
    for design, arm, tau in POWER_CURVES:
        runs = (study.runs("equal", tau, "dq_dr", design=design, arm=arm, sessions=n) for n in study.scale.sessions)
        yield [comparison_label(design, arm), tau, *map(rejection_rate, runs)]


def false_positives(study: Measurements) -> Table:
    yield ["Shares", *(f"`{name}`" for name in LINEAR_ESTIMATORS)]
    for design, arm in COMPARISONS:
        runs = (study.runs("error_rates", 0, name, design=design, arm=arm) for name in LINEAR_ESTIMATORS)
        yield [comparison_label(design, arm), *map(rejection_rate, runs)]


def interval_coverage(study: Measurements) -> Table:
    cases = [(batch, *pair, HEADLINE_TAU) for batch in ("error_rates", "equal") for pair in COMPARISONS]
    cases += [("skewed", design, "hd", HEADLINE_TAU) for design in ("half", "tenth")]
    yield ["Runs", "Shares", "tau", *(f"`{name}`" for name in LINEAR_ESTIMATORS)]
    for batch, design, arm, tau in [*cases, ("error_rates", "tenth", "hd", LARGE_TAU)]:
        runs = (study.runs(batch, tau, name, design=design, arm=arm) for name in LINEAR_ESTIMATORS)
        yield [f"`{batch}`", comparison_label(design, arm), tau, *map(coverage, runs)]


def pair_variance(study: Measurements) -> Table:
    cases = [(*pair, tau) for tau in (0, HEADLINE_TAU) for pair in COMPARISONS if pair[0] != "half"]
    yield ["Shares", "tau", "", "Coverage: `exact`", "`linear`", "Pair variance left out", "Gap in standard error"]
    for design, arm, tau in [*cases, ("tenth", "hd", LARGE_TAU)]:
        runs = partial(study.runs, "error_rates", tau, design=design, arm=arm)
        for name in TAYLOR_ESTIMATORS:
            exact, linear = runs(name, option="exact"), runs(name, option="linear")
            left_out = replace(exact, std_errors=runs(name.replace("_taylor", "")).std_errors)
            gap = mean(100 * np.abs(linear.std_errors / exact.std_errors - 1))
            yield [comparison_label(design, arm), tau, f"`{name}`", *map(coverage, (exact, linear, left_out)), gap]


def large_effects(study: Measurements) -> Table:
    yield ["", "tau", "Truth", "Bias", "SD", "Mean standard error", "Coverage"]
    for name, option in (("dq_dr", ""), ("dq_taylor_dr", "exact")):
        for tau in (HEADLINE_TAU, LARGE_TAU):
            runs = study.runs("error_rates", tau, name, design="tenth", option=option)
            yield [
                f"`{name}`",
                tau,
                truth(runs),
                bias(runs),
                standard_deviation(runs),
                mean(runs.std_errors),
                coverage(runs),
            ]


def misstated_share(study: Measurements) -> Table:
    yield ["tau", "", "Mean", "SD", "Shift", "Paper's mean", "Paper's shift"]
    for column, tau in enumerate(TAUS):
        for name in PAPER_ESTIMATORS:
            runs, printed = study.runs("equal", tau, name, variant="misstated"), paper.MISSTATED_MEANS[name][column]
            yield [
                tau if name == PAPER_ESTIMATORS[0] else "",
                f"`{name}`",
                mean(runs.estimates),
                standard_deviation(runs),
                mean(runs.estimates - study.runs("equal", tau, name).estimates),
                f"{printed:.2f}",
                f"{printed - paper.MEANS[name][column]:.2f}",
            ]


def away_from_half(study: Measurements) -> Table:
    yield ["Popularity", "", "Mean", "Bias", "SD", "RMSE"]
    for batch in POPULARITIES:
        for name in ("dq_dr", "dq_taylor_dr"):
            yield [batch, f"`{name}`", *_accuracy(study, batch, HEADLINE_TAU, name, design="tenth")]


def exact_bias(_: Measurements) -> Table:
    names = ("naive", "dq", "dq_taylor", "dq_taylor2")
    yield ["Share", "tau", "kappa", "Truth", *(f"Bias of `{name}`" for name in names)]
    for share, tau, kappa in ((0.5, 0.08, 0.04), (0.1, 0.08, 0.04), (0.1, 0.04, 0.02), (0.1, 0.5, 0.02)):
        effect = exact_effect(tau, kappa)
        biases = expectations(names, share, tau, kappa) - effect
        yield [share, tau, kappa, *(f"{value:.3f}" for value in (effect, *biases))]


def holdout(study: Measurements) -> Table:
    yield ["Popularity", "`baseline_fit`", "Mean", "Bias", "SD", "RMSE"]
    for batch in POPULARITIES:
        for fit, option in (("experiment", ""), ("holdout", "holdout")):
            yield [batch, f"`{fit}`", *_accuracy(study, batch, HEADLINE_TAU, "dq_dr", option=option)]


def shrinkage(study: Measurements) -> Table:
    yield ["Creators", "Reach", "Truth", "Mean: `experiment`", "`before`", "Shrinkage", "SD: `experiment`", "`before`"]
    for creators in study.scale.reach_creators:
        runs = partial(study.runs, f"reach_{creators}", HEADLINE_TAU, "dq_dr")
        during, before = (
            (runs(option=option).estimates + runs(option=option, variant="mirrored").estimates) / 2
            for option in ("", "before")
        )
        yield [
            f"{creators:,}",
            f"{100 * runs().reach:.1f}",
            truth(runs()),
            mean(during),
            mean(before),
            jackknife(lambda shrunk, whole: 100 * (1 - shrunk.mean() / whole.mean()), during, before),
            standard_deviation(runs()),
            standard_deviation(runs(option="before")),
        ]


def dbt_agreement(stored: Path) -> Table:
    yield ["Runs", "Design", "Seed", "Pair variance", "Figures compared", "Largest relative difference"]
    for case in json.loads(stored.read_text()):
        cells = (case[key] for key in ("design", "seed", "pair_variance", "figures"))
        yield [f"`{case['batch']}`", *cells, f"{case['largest_difference']:.0e}"]


def _accuracy(
    study: Measurements, batch: str, tau: float, estimator: str, design: str = "half", option: str = ""
) -> list[object]:
    runs = study.runs(batch, tau, estimator, design=design, option=option)
    return [mean(runs.estimates), bias(runs), standard_deviation(runs), rmse(runs)]


PAGE_TABLES: tuple[Callable[[Measurements], Table], ...] = (
    *(headline, false_positives, large_effects, away_from_half, shrinkage, scale, accuracy),
)
FURTHER_TABLES: tuple[Callable[[Measurements], Table], ...] = (
    *(skewed_accuracy, power, interval_coverage, pair_variance, misstated_share, exact_bias, holdout),
)

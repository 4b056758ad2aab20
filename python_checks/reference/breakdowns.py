"""The tables that estimate again on a part of the experiment or on other draws."""

from collections.abc import Collection
from datetime import date

import numpy as np

from python_checks.reference.arrays import Row, divide, null_unless
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.differences import differences
from python_checks.reference.inference import band_multiplier, critical_value, interval
from python_checks.reference.outlook import projections
from python_checks.reference.redraws import Redraws
from python_checks.reference.samples import Samples

SLICE_COLUMNS = (
    *("experiment", "metric", "arm", "estimator", "estimate", "std_error", "ci_lower", "ci_upper", "p_value"),
    *("session_mean", "relative_estimate", "relative_ci_lower", "relative_ci_upper"),
    *("sessions", "creators", "effective_creators"),
)
PLANNED_ERRORS = ("std_error", "detectable_effect", "relative_detectable_effect")
PLANNED_COUNTS = ("sessions", "creators", "effective_creators")


def segments(samples: Samples, flawed: Collection[tuple[str, str]] = ()) -> list[Row]:
    slices: list[tuple[str, str, str | None, Comparison]] = []
    for name in samples.settings.session_segments:
        for value, impressions in samples.by_session_segment(samples.analysed, name).items():
            compared = comparisons(samples, samples.select(impressions))
            slices += [("session", name, value, comparison) for comparison in compared if comparison.is_of_viewers]
    for name, values in samples.enrolment.segments.items():
        for whole in comparisons(samples, samples.whole):
            for value in {values[unit] for unit in np.flatnonzero(whole.exposed)}:
                slices.append(("creator", name, value, whole.among(np.array([own == value for own in values]))))
    wholes = {(each.metric, each.arm): each for each in comparisons(samples, samples.whole)}
    differing = differences([(part, wholes[part.metric, part.arm]) for *_, part in slices], flawed)
    return [
        {"segment_kind": kind, "segment": name, "segment_value": value}
        | _pick(comparison, estimator, SLICE_COLUMNS)
        | null_unless(
            estimator == "dq_dr", comparison.lift_interval("lift") | difference | {"allowance": comparison.allowance}
        )
        | null_unless(estimator == "dq_dr" and kind == "creator", comparison.launch_lift_interval())
        for (kind, name, value, comparison), difference in zip(slices, differing, strict=True)
        for estimator in comparison.shown_estimators(samples.settings.linear_estimators)
    ]


def results_by_day(samples: Samples, redraws: Redraws) -> list[Row]:
    days = samples.cumulative_days()
    rows = []
    for series in zip(*(comparisons(samples, sample) for sample in days.values()), strict=True):
        for estimator in series[0].shown_estimators(samples.settings.linear_estimators):
            largest = np.zeros(samples.settings.redraws)
            for comparison in series:
                if std_error := comparison.estimate(estimator).std_error:
                    largest = np.maximum(largest, np.abs(redraws.estimates(comparison, estimator)) / std_error)
            multiplier = band_multiplier(largest, samples.settings.alpha)
            rows += [
                {"day": date.fromordinal(day)}
                | _pick(comparison, estimator, SLICE_COLUMNS)
                | interval("band", comparison.estimate(estimator), multiplier, comparison.mean)
                | _boundary(comparison, estimator)
                | null_unless(estimator == "dq_dr", _lift_with_band(comparison, multiplier))
                for day, comparison in zip(days, series, strict=True)
            ]
    return rows


def aa_check(samples: Samples, redraws: Redraws) -> list[Row]:
    alpha, draws = samples.settings.alpha, samples.settings.redraws
    rows = []
    for comparison in comparisons(samples, samples.whole):
        for estimator in comparison.shown_estimators(samples.settings.linear_estimators):
            rate = error = None
            if std_error := comparison.estimate(estimator).std_error:
                distances = np.abs(redraws.estimates(comparison, estimator)) / std_error
                rate = float(np.mean(distances >= critical_value(alpha)))
                error = float(np.sqrt(rate * (1 - rate) / draws))
            rows.append(
                comparison.keys
                | {"estimator": estimator, "draws": draws, "alpha": alpha}
                | {"false_positive_rate": rate, "monte_carlo_error": error}
            )
    return rows


def planning(samples: Samples, treated_share: float) -> list[Row]:
    days = samples.cumulative_days()
    keys = {"design": "crossover" if samples.experiment.swap_every_days else "fixed", "treated_share": treated_share}
    rehearsed = {day: day - min(days) + 1 for day in days}

    def row(comparison: Comparison, estimator: str, length: int, error_share: float | None = None) -> Row:
        errors = _pick(comparison, estimator, PLANNED_ERRORS)
        return (
            keys
            | {"metric": comparison.metric, "estimator": estimator, "days": length, "power": samples.settings.power}
            | {"first_day": date.fromordinal(min(days)), "last_day": date.fromordinal(comparison.sample.last_day)}
            | {column: value and value * (error_share or 1) for column, value in errors.items()}
            | null_unless(error_share is None, _pick(comparison, estimator, PLANNED_COUNTS))
            | {"is_projected": error_share is not None}
        )

    longest, rows = max(rehearsed.values(), default=0), []
    longer = [length for length in range(longest + 1, 4 * longest + 1) if not length % 7 or length / longest in (2, 4)]
    for estimator in samples.settings.linear_estimators:
        rows += [row(each, estimator, rehearsed[day]) for day in days for each in comparisons(samples, days[day])]
        for projection in projections(samples, estimator):
            rows += [row(projection.latest, estimator, length, projection.error_share(length)) for length in longer]
    return rows


def _boundary(comparison: Comparison, estimator: str) -> Row:
    std_error = comparison.estimate(estimator).std_error
    alpha = boundary = None
    if comparison.samples.experiment.sequential:
        alpha = comparison.look_alpha
        boundary = None if std_error is None else critical_value(alpha) * std_error
    return {"look_alpha": alpha, "boundary": boundary, "relative_boundary": divide(boundary, abs(comparison.mean or 0))}


def _lift_with_band(comparison: Comparison, multiplier: float | None) -> Row:
    lift = comparison.lift_interval("lift")
    band = comparison.lift_interval("lift_band", multiplier=multiplier) if multiplier is not None else {}
    bounds = {column: band.get(column) for column in ("lift_band_lower", "lift_band_upper")}
    return lift | bounds | {"allowance": comparison.allowance}


def _pick(comparison: Comparison, estimator: str, columns: tuple[str, ...]) -> Row:
    figures = comparison.figures(estimator)
    return {column: figures[column] for column in columns}

"""What more days would find."""

from collections.abc import Collection

import numpy as np
from scipy import stats

from python_checks.reference.arrays import Row, divide
from python_checks.reference.comparisons import Comparison, comparisons
from python_checks.reference.inference import critical_value, look_alpha
from python_checks.reference.missing_days import as_far_as_logged
from python_checks.reference.samples import Samples

FEWEST_DAYS = 7


class Projection:
    """The variance of the relative estimate after any number of days, from that after all and after half of them."""

    def __init__(self, latest: Comparison, half: Comparison, days: int, estimator: str = "dq_dr") -> None:
        self.latest, self.days = latest, days
        now, then = (divide(each.estimate(estimator).variance, (each.mean or 0) ** 2) or 0 for each in (latest, half))
        self.exists, self._now = bool(now and then), now
        self._lasting = float(np.clip((days * now - days // 2 * then) / (days - days // 2), 0, now))

    def error_share(self, days: int) -> float:
        return float(np.sqrt((self._lasting + (self._now - self._lasting) * self.days / days) / self._now))


def projections(samples: Samples, estimator: str = "dq_dr", missing: Collection[int] = ()) -> list[Projection]:
    counted = [sample for day, sample in samples.cumulative_days().items() if day not in missing]
    if len(counted) < FEWEST_DAYS:
        return []
    latest, half = (comparisons(samples, counted[days - 1]) for days in (len(counted), len(counted) // 2))
    found = [Projection(now, then, len(counted), estimator) for now, then in zip(latest, half, strict=True)]
    return [each for each in found if each.exists]


def outlook(samples: Samples) -> list[Row]:
    experiment, rows = samples.experiment, []
    launches = {(each.metric, each.arm): each.share_of_launch for each in comparisons(samples, samples.whole)}
    # The log's days count even while the activity lags, unless the looks wait for it.
    logged = experiment if experiment.sequential else as_far_as_logged(experiment, samples.log, samples.settings.today)
    awaited = (
        [day for day in samples.cumulative_days() if len(experiment.days(day, logged.final_day)) <= logged.days_left]
        if logged.days_left
        else []
    )
    for projection in projections(samples, missing=experiment.lost_days.union(awaited)):
        comparison, so_far = projection.latest, projection.days
        if (lift := comparison.lift()) is None or not lift.exists:
            continue
        planned = so_far + logged.days_left
        horizons = {2 * so_far: "twice", 4 * so_far: "four times"} | (
            {planned: "planned end"} if planned > so_far else {}
        )
        helps = _detectable(projection, 4 * so_far, False) <= 0.8 * _detectable(projection, so_far, False)
        for days, horizon in horizons.items():
            detectable = _detectable(projection, days, days < planned)
            rows.append(
                comparison.keys
                | {"days": days, "horizon": horizon, "days_so_far": so_far, "more_days_help": helps}
                | {"detectable_lift": detectable}
                | {"detectable_launch_lift": divide(detectable, launches[comparison.metric, comparison.arm])}
            )
    return rows


def _detectable(projection: Projection, days: int, is_early_look: bool) -> float:
    comparison = projection.latest
    experiment, settings, lift = comparison.samples.experiment, comparison.samples.settings, comparison.lift()
    assert lift is not None
    alpha = look_alpha(experiment, experiment.start if is_early_look else experiment.last_planned_look, settings.alpha)
    std_error = (comparison.estimate("dq_dr").std_error or 0) * projection.error_share(days) / abs(lift.control_mean)
    return (critical_value(alpha) + float(stats.norm.ppf(settings.power))) * std_error + (comparison.allowance or 0)

"""Chooses an experiment's impressions, and the ones that its baselines are fitted on."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from python_checks.reference.activity import Activity, CreatorOutcomes
from python_checks.reference.arrays import Bools, Floats, Ints, changes
from python_checks.reference.baseline import Baseline, fit_baseline, history_level
from python_checks.reference.columns import smallest
from python_checks.reference.credit import Credit, credit_rewards
from python_checks.reference.enrolment import Enrolment
from python_checks.reference.hashing import is_held_out
from python_checks.reference.log import Log
from python_checks.reference.scores import Fitted, Scores, score, score_ratio
from python_checks.reference.settings import ALWAYS, FOREVER, Experiment, Settings, normal_name
from python_checks.reference.timeline import Timeline


@dataclass(frozen=True)
class Sample:
    impressions: Ints  # of the log, in the timeline's order
    timeline: Timeline
    weight: Floats  # per row: 0 before its creator's enrolment, -1 while the arms are swapped, else 1
    credits: dict[str, Credit]  # unsigned, for the fit
    signed_credits: dict[str, Credit]
    last_day: int  # of the look that the sample belongs to

    @property
    def any_credit(self) -> Credit:
        """For the exposures and N, which all metrics share."""
        return next(iter(self.credits.values()))


class Samples:
    """`whole` is what the experiment estimates on; `select` takes any other set of whole trajectories."""

    def __init__(
        self,
        log: Log,
        enrolment: Enrolment,
        experiment: Experiment,
        settings: Settings,
        activity: Activity | None = None,
    ) -> None:
        self.log, self.enrolment, self.experiment, self.settings = log, enrolment, experiment, settings
        self.creator_outcomes = CreatorOutcomes(activity, log, enrolment, experiment) if activity else None
        self.in_days = self._on_days(experiment.start, experiment.end)
        self.asked_for = self._of_asked_sessions(self.in_days)
        self._held_out = np.zeros_like(self.in_days)
        if experiment.baseline_fit == "holdout":
            self._held_out = is_held_out(log.viewer_ids, settings.holdout_share)
        self.analysed: Bools = self.asked_for & ~self._held_out
        self.whole = self.select(self.analysed)

    def select(self, chosen: Bools, last_day: int | None = None) -> Sample:
        log = self.log
        rows, timeline = self.arrange(chosen)
        day = log.day[rows[timeline.trajectory_first]]
        shared = [feature.values[rows] for feature in log.features.values()]
        levels = log.levels.features(log.viewer[rows], day) if log.levels else {}
        features = {name: shared + levels.get(name, []) for name in log.metrics}

        def credits(weight: Floats) -> dict[str, Credit]:
            return {
                name: credit_rewards(timeline, metric.values[rows], self.settings.objective, features[name], weight)
                for name, metric in log.metrics.items()
            }

        weight = self._weights(day, timeline.unit)
        unsigned = credits(np.abs(weight))
        signed = credits(weight) if (weight < 0).any() else unsigned
        return Sample(rows, timeline, weight, unsigned, signed, last_day or self.last_day)

    def arrange(self, chosen: Bools) -> tuple[Ints, Timeline]:
        log = self.log
        trajectory = {
            "session": log.session,
            "viewer_day": log.viewer * (log.day.max(initial=0) + 1) + log.day,
            "viewer": log.viewer,
        }[self.settings.trajectory]
        order = np.lexsort((log.id_rank, log.position, log.time, trajectory))
        rows = order[chosen[order]]
        unit, units = self.enrolment.unit_of_impression[rows], len(self.enrolment.arm)
        starts_moment = changes(log.time[rows], log.position[rows])
        return rows, Timeline(trajectory[rows], unit, units, starts_moment, log.shown[rows])

    def by_session_segment(self, chosen: Bools, segment: str) -> dict[str | None, Bools]:
        """Splits `chosen`. A trajectory has the smallest value among the impressions of its first moment."""
        expressions = {normal_name(name): expression for name, expression in self.settings.session_segments.items()}
        values, (rows, timeline) = self.log.text(expressions[normal_name(segment)]), self.arrange(chosen)
        members: dict[str | None, Bools] = defaultdict(lambda: np.zeros_like(chosen))
        for start in timeline.starts:
            value = smallest(values[row] for row in rows[start : timeline.moment_last[start] + 1])
            members[value][rows[start : timeline.trajectory_last[start] + 1]] = True
        return members

    @property
    def last_day(self) -> int:
        end = self.experiment.end
        return int(self.log.day[self.in_days].max(initial=ALWAYS)) if end == FOREVER else end

    def cumulative_days(self) -> dict[int, Sample]:
        days = np.unique(self.log.day[self.analysed]).tolist()
        return {day: self.select(self.analysed & (self.log.day <= day), day) for day in days}

    def scores(self, sample: Sample, use_history: bool = True) -> dict[str, Scores | None]:
        """By metric. A ratio whose denominator is 0 has none."""
        base = {
            metric: score(*(self._fit(sample, metric, target, use_history) for target in ("own", "to_go")))
            for metric in sample.credits
        }
        ratios = {
            name: score_ratio(base[parts["numerator"]], base[parts["denominator"]])
            for name, parts in self.settings.ratio_metrics.items()
        }
        return {name: scores for name, scores in {**base, **ratios}.items() if self.experiment.reports(name)}

    @cached_property
    def before(self) -> Sample:
        start, days = self.experiment.start, self.experiment.history_days
        return self.select(self._of_asked_sessions(self._on_days(start - days if days else ALWAYS, start - 1)))

    @cached_property
    def holdout(self) -> Sample:
        return self.select(self.asked_for & self._held_out)

    @property
    def enrolled_before(self) -> Bools:
        """Impressions before the start have no arm, so all of them count."""
        enrolled = self.enrolment.enrolled
        return np.ones_like(enrolled) if self.experiment.unit == "impression" else enrolled

    def _on_days(self, first: int, last: int) -> Bools:
        day = self.log.day
        return (first <= day) & (day <= last) & ~np.isin(day, list(self.experiment.skip_days))

    def _of_asked_sessions(self, chosen: Bools) -> Bools:
        kept = chosen.copy()
        for segment, wanted in self.experiment.only_sessions.items():
            for value, members in self.by_session_segment(chosen, segment).items():
                if value is None or normal_name(value) not in wanted:
                    kept &= ~members
        return kept

    def _weights(self, day: Ints, unit: Ints) -> Floats:
        """History days are taken whole and unsigned."""
        experiment, weight = self.experiment, np.ones(len(day))
        if experiment.swap_every_days:
            weight[(day - experiment.start) // experiment.swap_every_days % 2 == 1] = -1
        # With a default arm only the treated have a time, so the time would give the arm away.
        if experiment.default_arm is None:
            weight[day < self.enrolment.first_whole_day[unit]] = 0
        weight[day < experiment.start] = 1
        return weight

    def _fit(self, sample: Sample, metric: str, target: str, use_history: bool) -> Fitted:
        where = self.experiment.baseline_fit
        credit = sample.signed_credits[metric]
        fit_on = (self.holdout if where == "holdout" else sample).credits[metric]
        use_history = use_history and bool(self.experiment.history_days)
        if use_history or where == "before":
            history = self.before.credits[metric]
            earlier = fit_baseline(history, target, self.enrolled_before)
            if not use_history:
                return earlier, credit
            level = history_level(earlier, history)
            credit, fit_on = credit.with_history(level), fit_on.with_history(level)
            if where == "before":
                return Baseline(target, np.append(earlier.coefficients, 1.0)), credit
        return fit_baseline(fit_on, target, self.enrolment.enrolled), credit

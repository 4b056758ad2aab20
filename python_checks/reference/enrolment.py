"""Who is in an experiment, in which arm and with which shares."""

from collections import Counter, defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from python_checks.reference.arrays import Bools, Columns, Floats, Ints, codes
from python_checks.reference.assignment_history import AssignmentHistory, Listing
from python_checks.reference.columns import read_numbers, read_text, smallest
from python_checks.reference.contrast import Contrast
from python_checks.reference.log import Log
from python_checks.reference.settings import ALWAYS, Experiment, Expression, Settings, normal_name

SHARE_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Enrolment:
    """One entry per unit: the creators of the log or the assignments, or else the impressions of the log."""

    unit_of_impression: Ints
    creator_ids: list[str | None]
    arm: Ints  # into the experiment's arms; -1 outside it
    shares: Floats
    contrasts: dict[str, Contrast]
    listed: Bools
    unknown_arm: Bools
    invalid_probability: Bools
    in_two_arms: Bools
    segments: dict[str, list[str | None]]
    day_of_joining: Ints
    first_whole_day: Ints
    joined_when_swapped: int = 0
    treated_in_history: int = 0
    paused_days: dict[str | None, set[int]] = field(default_factory=dict)  # by arm; None is all of them
    in_two_segments: int = 0

    @property
    def enrolled(self) -> Bools:
        return self.arm >= 0


def enrol_creators(log: Log, assignments: Columns | None, experiment: Experiment, settings: Settings) -> Enrolment:
    """Without assignments, every creator is enrolled, in control."""
    default_arm = experiment.default_arm if assignments else experiment.control
    columns = settings.assignment_columns
    table = assignments or {}
    rows_of: dict[str | None, list[int]] = defaultdict(list)
    names, creators = read_text(table, columns["experiment"]), read_text(table, columns["creator_id"])
    for row, (name, creator) in enumerate(zip(names, creators, strict=True)):
        if name is not None and normal_name(name) == experiment.name and creator is not None:
            rows_of[creator].append(row)

    creator_ids = list(dict.fromkeys([*log.creator_ids, *rows_of]))
    history = AssignmentHistory(table, log, experiment, settings)
    unlisted = history.listing([])
    listings = [history.listing(rows_of[creator]) if creator in rows_of else unlisted for creator in creator_ids]
    rows = [listing.enrolling_rows for listing in listings]
    arms = [set(listing.arms) for listing in listings]
    for creator, listing, own in zip(creator_ids, listings, arms, strict=True):
        if not own and not listing.is_outside and creator is not None and default_arm is not None:
            own.add(default_arm)

    def share(expression: Expression) -> Floats:
        if not isinstance(expression, str):
            return np.full(len(rows), float(expression))
        values = read_numbers(table, expression)
        stated = [{values[row] for row in own} - {None} for own in rows]
        return np.array([own.pop() if len(own) == 1 else None for own in stated], dtype=np.float64)

    segments, has_two_values = {}, np.zeros(len(rows), dtype=bool)
    for segment, expression in settings.creator_segments.items():
        values = read_text(table, expression)
        segments[segment] = [smallest(values[row] for row in own) for own in rows]
        has_two_values |= np.array([len({values[row] for row in own} - {None}) > 1 for own in rows], dtype=bool)
    listed = np.array([bool(own) for own in rows], dtype=bool)
    enrolment = _enrol(experiment, codes(log.creator_ids), creator_ids, arms, share, listed, segments)
    return replace(
        enrolment,
        day_of_joining=np.array([listing.day_of_joining for listing in listings], dtype=np.int64),
        first_whole_day=np.array([listing.first_whole_day for listing in listings], dtype=np.int64),
        joined_when_swapped=sum(listings[unit].joined_when_swapped for unit in np.flatnonzero(enrolment.enrolled)),
        treated_in_history=sum(listing.treated_in_history for listing in listings),
        paused_days=_paused_by_arm(listings, list(filter(experiment.counts, np.unique(log.day).tolist()))),
        in_two_segments=int((has_two_values & enrolment.enrolled).sum()),
    )


def enrol_impressions(log: Log, experiment: Experiment) -> Enrolment:
    logged = [None if arm is None else normal_name(arm) for arm in log.text(experiment.logged_arm)]
    listed = log.has_creator & np.array([arm not in {None, *experiment.outside_arms} for arm in logged], dtype=bool)
    arms = [{arm} if is_listed else set() for arm, is_listed in zip(logged, listed, strict=True)]
    return _enrol(experiment, np.arange(len(arms)), log.creator_ids, arms, log.numbers, listed, {})


def _paused_by_arm(listings: list[Listing], days: list[int]) -> dict[str | None, set[int]]:
    paused_days: dict[str | None, set[int]] = defaultdict(set, {None: set()})
    for day in days:
        joined = [listing for listing in listings if listing.first_day_in_an_arm <= day]
        sizes = Counter(listing.first_arm for listing in joined)
        away = Counter(each.first_arm for each in joined if day in each.paused_days or each.without_arm_from <= day)
        paused = [arm for arm, size in sizes.items() if 2 * away[arm] > size]
        for arm in [None] if paused and len(paused) == len(sizes) else paused:
            paused_days[arm].add(day)
    return paused_days


def _enrol(
    experiment: Experiment,
    unit_of_impression: Ints,
    creator_ids: list[str | None],
    arms: list[set[str | None]],
    share: Callable[[Expression], Floats],
    listed: Bools,
    segments: dict[str, list[str | None]],
) -> Enrolment:
    def policy(expressions: dict[str, Expression]) -> Floats:
        return np.column_stack([share(expressions.get(arm, 0)) for arm in experiment.arms])

    def adds_up(shares: Floats) -> Bools:
        valid: Bools = (shares >= 0).all(axis=1) & (np.abs(shares.sum(axis=1) - 1) <= SHARE_TOLERANCE)
        return valid

    shares = policy(experiment.arms)
    targets = {arm: policy({arm: 1}) for arm in experiment.arms}
    control = targets.pop(experiment.control)
    targets |= {name: policy(mixture) for name, mixture in experiment.targets.items()}
    valid = np.logical_and.reduce(
        [((shares > 0) & (shares <= 1)).all(axis=1), *map(adds_up, [shares, *targets.values()])]
    )

    index: dict[str | None, int] = {arm: i for i, arm in enumerate(experiment.arms)}
    unknown = np.array([not own <= index.keys() for own in arms], dtype=bool)
    in_two_arms = np.array([len(own - {None}) > 1 for own in arms], dtype=bool)
    arm = np.array([index.get(next(iter(own)), -1) if len(own) == 1 else -1 for own in arms], dtype=np.int64)
    invalid = (arm >= 0) & ~valid
    arm[invalid] = -1
    contrasts = {name: Contrast(arm, shares, target, control) for name, target in targets.items()}
    always = np.full(len(arm), ALWAYS)
    return Enrolment(
        unit_of_impression,
        creator_ids,
        arm,
        shares,
        contrasts,
        listed,
        unknown,
        invalid,
        in_two_arms,
        segments,
        always,
        always,
    )

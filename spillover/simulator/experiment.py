"""One experiment in a world, as the log and the assignments that it leaves."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from spillover.simulator.feed import draw_feed
from spillover.simulator.posting import Activity, draw_posts, following_posts
from spillover.simulator.reacting import watch_day_by_day
from spillover.simulator.schedule import DAY, Schedule, as_timestamps, view_times
from spillover.simulator.watching import watch
from spillover.simulator.world import ARM_STREAM, CLOCK_STREAM, Bools, Floats, Ints, World, check_tau


@dataclass(frozen=True)
class Simulation:
    """One entry per row of the log, by session and step. Watch time is in minutes.

    A ghost row comes just before the view that took its place, and has the same step and time.
    """

    viewer: Ints
    session: Ints
    creator: Ints
    step: Ints
    watch_time: Floats
    viewed_at: NDArray[np.datetime64]
    shown: Bools | None  # only with `boost`
    arm_names: tuple[str, ...]
    arm_index: Ints  # per creator, into arm_names; in a crossover, of the first period
    assigned_at: NDArray[np.datetime64] | None  # per creator, if they join over time
    activity: Activity | None = None  # only in a world with `posting`
    on_wifi: Bools | None = None  # only with the ranker `context`

    @property
    def creator_arm(self) -> NDArray[np.str_]:
        """The name of each creator's arm."""
        return np.array(self.arm_names)[self.arm_index]


def simulate(
    world: World,
    arms: Mapping[str, float],
    seed: int,
    *,
    control: str = "control",
    days: int | Schedule = 1,
    true_shares: Mapping[str, float] | None = None,
    taus: Mapping[str, float] | None = None,
) -> Simulation:
    """Run one experiment. Every arm but `control` has the world's tau, unless `taus` gives it its own.

    Creators are assigned with `true_shares` if given, which imitates a design that is not what it claims to be.
    A session keeps the arms that were in force when it began.
    """
    schedule = days if isinstance(days, Schedule) else Schedule(days)
    taus = taus or {}
    shares = true_shares or arms
    if control not in arms:
        raise ValueError(f"The control arm '{control}' is not among the arms: {', '.join(arms)}.")
    if set(shares) != set(arms) or not set(taus) <= set(arms) - {control}:
        raise ValueError("true_shares must name every arm, and taus only arms other than control.")
    _check_shares(list(arms.values()))
    if schedule.swap_every_days and list(arms.values()) != [0.5, 0.5]:
        raise ValueError("Only two arms at one half can swap.")
    if schedule.swap_every_days and world.posting is not None:
        raise ValueError("posting cannot go with arms that swap, since a crossover has no metrics of creators.")
    arm_taus = {arm: 0.0 if arm == control else check_tau(taus.get(arm, world.tau)) for arm in arms}
    arm_index = assign(world.creators, [shares[arm] for arm in arms], seed)
    return run_platform(world, schedule, arm_taus, control, arm_index, seed)


def run_platform(
    world: World, schedule: Schedule, taus: Mapping[str, float], control: str, arm_index: Ints, seed: int
) -> Simulation:
    """The log under given arms. `taus` has every arm, in the order of `arm_index`."""
    joined = schedule.enrolment_times(world.creators, seed)
    arm_tau, control_index = np.array(list(taus.values())), list(taus).index(control)

    def arm_at(time: Ints, creator: Ints) -> Ints:
        return np.where(time < joined[creator], control_index, arm_index[creator] ^ schedule.is_swapped(time))

    def treatment(time: Ints, creator: Ints) -> tuple[Floats, Bools]:
        in_force = arm_at(time, creator)
        return arm_tau[in_force], in_force != control_index

    # Sessions are numbered in this order: the ordinary ones, those that a notification may start, and the history.
    notified = np.arange(world.sessions, world.sessions + round(world.notifications * world.sessions))
    during = world.sessions + len(notified)
    with_history = replace(world, sessions=during + schedule.history_sessions(world.sessions))
    feed = draw_feed(with_history, seed, lowest_tau=arm_tau.min())
    start = schedule.session_starts(feed.viewer_of_session, during, np.random.default_rng([CLOCK_STREAM, seed]))
    activity = None
    if world.posting is not None:
        midnights = np.arange(-schedule.history_days, schedule.days)[:, None] * DAY
        is_treated = arm_at(midnights, np.arange(world.creators)) != control_index
        activity = Activity(draw_posts(1.0 + world.posting * is_treated, seed), -schedule.history_days)
        if world.ranker is None:
            feed = following_posts(feed, world, activity, start, seed)
    if len(notified):
        # A notification opens the session with its sender's video, and only treated creators send one.
        sender = feed.candidates.creator[feed.step == 0, 0][notified]
        happens = np.ones(len(start), dtype=bool)
        happens[notified] = arm_at(start[notified], sender) != control_index
        feed, start = feed.only(happens), start[happens]
    if world.ranker is None:
        views = watch(feed, *treatment(start[feed.session, None], feed.candidates.creator))
    else:
        views = watch_day_by_day(feed, world, start, treatment, activity, seed)

    session, step = feed.session[views.slot], feed.step[views.slot]
    view = np.insert(np.arange(len(session)), views.ghost_view, views.ghost_view)
    return Simulation(
        viewer=feed.viewer_of_session[session[view]],
        session=session[view],
        creator=np.insert(views.creator, views.ghost_view, views.ghost_creator),
        step=step[view],
        watch_time=np.insert(views.watch_time, views.ghost_view, 0.0),
        viewed_at=as_timestamps(view_times(start, session, step, views.watch_time)[view]),
        shown=None if world.boost is None else np.insert(np.ones(len(session), dtype=bool), views.ghost_view, False),
        arm_names=tuple(taus),
        arm_index=arm_index,
        assigned_at=as_timestamps(joined) if schedule.enrol_days else None,
        activity=activity,
        on_wifi=None if feed.on_wifi is None else feed.on_wifi[session[view]],
    )


def assign(creators: int, shares: list[float], seed: int) -> Ints:
    """Each creator's arm, as an index into `shares`. Under one seed, close shares give nearly the same arms."""
    _check_shares(shares)
    uniform = np.random.default_rng([ARM_STREAM, seed]).random(creators)
    return np.searchsorted(np.cumsum(shares)[:-1], uniform, side="right")


def _check_shares(shares: list[float]) -> None:
    if not (all(share > 0 for share in shares) and abs(sum(shares) - 1) <= 1e-6):
        raise ValueError(f"Shares must each be above 0 and add up to 1, not {shares}.")

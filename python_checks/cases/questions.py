"""Tests that are no rehearsal for all creators, all viewers and all days, each with a known truth.

As in evidence.py, a treatment multiplies the `value` of a view and nothing carries over to other views.
"""

from dataclasses import replace

import numpy as np

from python_checks.cases.case import Case
from python_checks.cases.evidence import CREATORS, VIEWS, Views, goal
from python_checks.cases.trials import HALVES, Trial, day, one_after_another
from spillover.simulator import World, simulate

ENROLLED = {"launch_to": "enrolled"}
PAUSED_DAYS = [day(number) for number in (3, 4, 5, 6)]
NOTIFYING_WORLD = World(2000, 1000, tau=0, notifications=0.3)
CREATOR = np.arange(CREATORS)


def new_creators() -> Trial:
    """Only the 8% of creators who are new can get the feature. It doubles their reports, which is +8% in all."""
    views, is_new = Views.draw(11), CREATOR < 0.08 * CREATORS
    trial = views.trial(views.is_in() & is_new[views.creator], goals=goal("lower", 0.2))
    return trial.only_listed(is_new).also_as(new_creators_enrolled=ENROLLED)


def one_countrys_creators() -> Trial:
    """The country has 14% of the creators, whose reports rise by 85%: +12% in all. Half join in the second week."""
    views, is_local, joined = Views.draw(12), CREATOR < 0.14 * CREATORS, 7 * (CREATOR % 2)
    is_treated = views.is_in() & is_local[views.creator] & (views.day >= joined[views.creator])
    trial = views.trial(0.85 * is_treated, joined, goals=goal("lower", 0.25))
    return trial.only_listed(is_local).also_as(local_creators_enrolled=ENROLLED)


def one_countrys_viewers() -> Trial:
    """Only the tenth of sessions that are in Indonesia are served the treatment, and their reports rise by 60%."""
    views = Views.draw(13)
    country = np.array(["ID", "MY", *["BR"] * 8])[np.arange(len(views.day)) // VIEWS % 10]
    trial = views.trial(0.6 * views.is_in() * (country == "ID"), goals=goal("lower", 0.2)).with_log(country=country)
    return trial.also_as(
        local_viewers_only={"only_sessions": {"country": "id"}},
        two_countries={"only_sessions": {"Country": ["ID", "MY"]}},
        mistyped_country={"only_sessions": {"country": ["ID", "Malaysia"]}},
    )


def notifications(world: World = NOTIFYING_WORLD) -> Trial:
    """Treated creators start sessions, 30% more of them at a launch, and change nothing within one."""
    trial = Trial.of(simulate(world, HALVES, seed=0, days=7), 7, goals=goal())
    log = {column: trial.log[column] for column in ("viewer_id", "creator_id", "viewed_at")}
    return replace(trial, log=log | {"value": trial.log["watch_time"]})


def novelty() -> Trial:
    """A gain of 25% for three days, and none after them."""
    views = Views.draw(15)
    return views.trial(0.25 * views.is_in() * (views.day < 3), sequential=True, goals=goal()).also_as(
        novelty_for_a_week={"min_days": 7},
        novelty_as_a_harm={"min_days": 7, "goals": goal("lower")},
        novelty_stopped={"min_days": 7, "stopped_on": day(4)},
        second_week={"min_days": 7, "skip_days": [day(number) for number in range(7)]},
    )


def pause() -> Trial:
    """A gain of 65%, but every arm is empty for four days of ten."""
    views = Views.draw(16, days=10)
    trial = views.trial(0.65 * views.is_in() * ((views.day < 3) | (views.day >= 7)), goals=goal())
    trial = trial.reassigned(day(3), np.full(CREATORS, "")).reassigned(day(7), views.arm)
    return trial.also_as(pause_skipped={"skip_days": PAUSED_DAYS}, pause_half_skipped={"skip_days": PAUSED_DAYS[:2]})


def switched_off() -> Trial:
    """A harm of 65%, until every arm is emptied for good after three days of ten. One reading ends before that."""
    views = Views.draw(16, days=10)
    trial = views.trial(0.65 * views.is_in() * (views.day < 3), goals=goal("lower", 0.3))
    return trial.reassigned(day(3), np.full(CREATORS, "")).also_as(
        switched_off_skipped={"skip_days": [day(number) for number in range(3, 10)]}, switched_off_ended={"end": day(2)}
    )


def acted_on() -> Trial:
    """A gain of 30%, which the team gave to everyone after three days."""
    views = Views.draw(17)
    trial = views.trial(0.3 * (views.is_in() | (views.day >= 3)), sequential=True, goals=goal())
    return trial.reassigned(day(3), np.full(CREATORS, "hd")).also_as(acted_on_stopped={"stopped_on": day(2)})


def unequal_creators() -> Trial:
    """The same gain for all creators, 30%, though the big tenth of them have half of the views."""
    views, is_big = Views.draw(18), CREATOR < CREATORS // 10
    chances = np.where(is_big, 9, 1) / np.where(is_big, 9, 1).sum()
    views = replace(views, creator=np.random.default_rng(180).choice(CREATORS, len(views.day), p=chances))
    return views.trial(0.3 * views.is_in(), goals=goal()).with_listed(tier=np.where(is_big, "big", "small"))


def forty_creators() -> Trial:
    """A gain of 100%. The other readings have wrong shares, and only show which limit goes with which shares."""
    views = Views.draw(19, days=7)
    trial = views.trial(views.is_in() & (views.creator < 40), goals=goal()).only_listed(CREATOR < 40)
    return trial.also_as(
        **{f"forty_at_{part}": {"arms": {"control": 1 - part / 100, "hd": part / 100}} for part in (70, 30, 29, 10)}
    )


def questions_case(**trials: Trial) -> Case:
    """Where a trial says nothing else, its sessions are in Brazil and its creators are small."""
    completed = {
        name: replace(
            trial,
            log={"country": np.full(len(trial.log["value"]), "BR"), **trial.log},
            listed={"tier": np.full(len(trial.listed["arm"]), "small"), **trial.listed},
        )
        for name, trial in trials.items()
    }
    return one_after_another(completed).with_settings(
        metrics={"value": "value"},
        estimators=["dq_dr"],
        assignment_columns={"assigned_at": "assigned_at"},
        session_segments={"country": "country"},
        creator_segments={"tier": "tier"},
    )

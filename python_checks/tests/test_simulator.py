from dataclasses import replace

import numpy as np
import pytest

from spillover.cli import main
from spillover.simulator import Schedule, World, simulate, true_effect, true_effect_with_ranker, with_bots
from spillover.simulator.experiment import run_platform
from spillover.simulator.posting import draw_posts
from spillover.simulator.ranker import Candidates, rank
from spillover.simulator.reactions import QUALITY_EXPONENT, Requests, start_ranker
from spillover.simulator.world import RANKERS

HALF = {"control": 0.5, "treatment": 0.5}


def literal_session_total(rng, tau):
    """The model as it is described, one view at a time."""
    taste, state, total = rng.random(5), 0.0, 0.0
    while True:
        minutes = rng.exponential(0.4 * taste @ rng.random(5)) * (1 + tau)
        total += minutes
        state += minutes * (1 + 0.4 * tau)
        if rng.random() < np.exp(state) / (np.exp(10) + np.exp(state)):
            return total


def test_a_seed_fixes_the_log():
    first, again, other = (simulate(World(200, 50, 0.1), HALF, seed) for seed in (1, 1, 2))
    for column in ("viewer", "creator", "step", "watch_time", "viewed_at", "arm_index"):
        assert np.array_equal(getattr(first, column), getattr(again, column))
        assert not np.array_equal(getattr(first, column), getattr(other, column))


@pytest.mark.parametrize("tau", [-0.3, 0.5])
def test_treated_sessions_match_a_literal_loop(tau):
    rng = np.random.default_rng(0)
    literal = np.array([literal_session_total(rng, tau) for _ in range(1500)])
    truth = true_effect(World(1, 10, tau), sessions=30_000)
    assert truth.control_mean + truth.effect == pytest.approx(literal.mean(), abs=4 * literal.std() / np.sqrt(1500))


def test_the_effect_is_the_one_in_the_papers_table():
    truth = true_effect(World(1, 10, 0.1), sessions=100_000)
    assert truth.std_error < 0.05 * abs(truth.effect)
    assert truth.effect == pytest.approx(-0.0189 * truth.control_mean, abs=4 * truth.std_error)


def test_no_treatment_has_exactly_no_effect():
    truth = true_effect(World(1, 10, 0.0, skewed=True), sessions=1000)
    assert (truth.effect, truth.std_error) == (0, 0)


def test_the_gap_rule_recovers_the_sessions():
    log = simulate(World(2000, 50, 60.0), HALF, 0, days=3)
    assert log.watch_time.max() > 30
    pauses = np.diff(log.viewed_at)[log.step[1:] > 0]
    assert np.timedelta64(0) < pauses.min() <= pauses.max() < np.timedelta64(30, "m")
    assert log.viewed_at.dtype == "datetime64[us]"
    assert np.array_equal(log.viewer[log.step == 0], np.arange(2000))
    start_days = np.unique(log.viewed_at[log.step == 0].astype("datetime64[D]"))
    assert start_days.astype(str).tolist() == ["2026-03-01", "2026-03-02", "2026-03-03"]


def test_each_arm_has_its_own_tau():
    arms = {"hd": 0.3, "control": 0.4, "uhd": 0.3}
    log = simulate(World(500, 50, 0.1), arms, 0, taus={"uhd": 0.5})
    untreated = simulate(World(500, 50, 0.0), arms, 0)
    stretch = log.watch_time[log.step == 0] / untreated.watch_time[untreated.step == 0]
    expected = [{"control": 1, "hd": 1.1, "uhd": 1.5}[arm] for arm in log.creator_arm[log.creator[log.step == 0]]]
    assert stretch == pytest.approx(expected)


def test_true_shares_override_the_stated_ones():
    log = simulate(World(1, 20_000, 0.1), HALF, 0, true_shares={"treatment": 0.8, "control": 0.2})
    assert np.mean(log.creator_arm == "treatment") == pytest.approx(0.8, abs=0.012)


def test_skewed_popularity_falls_with_rank():
    views = np.bincount(simulate(World(5000, 100, 0.0, skewed=True), HALF, 0).creator)
    assert views[0] / views[9] == pytest.approx(10**0.8, rel=0.1)


@pytest.mark.parametrize(
    ("arms", "options", "message"),
    [
        ({"control": 0.5, "hd": 0.4}, {}, "add up to 1"),
        ({"a": 0.5, "b": 0.5}, {}, "control arm"),
        (HALF, {"taus": {"hd": 0.1}}, "taus"),
        (HALF, {"taus": {"treatment": -1}}, "above -1"),
        (HALF, {"days": 0}, "days"),
    ],
)
def test_bad_arguments_are_named(arms, options, message):
    with pytest.raises(ValueError, match=message):
        simulate(World(10, 10, 0.1), arms, 0, **options)


def first_views(log):
    """Each session's day, counted from 0, and the creator and watch time of its first view."""
    first = log.step == 0
    day = (log.viewed_at[first] - np.datetime64("2026-03-01")) // np.timedelta64(1, "D")
    return day, log.creator[first], log.watch_time[first]


@pytest.mark.parametrize("swap_every_days", [None, 2])
def test_a_view_is_treated_by_the_arm_in_force(swap_every_days):
    schedule = Schedule(days=6, history_days=3, enrol_days=4, swap_every_days=swap_every_days)
    log, untreated = (simulate(World(600, 50, tau, viewers=40), HALF, 0, days=schedule) for tau in (0.5, 0))
    day, creator, watch_time = first_views(log)
    joined = (log.assigned_at - np.datetime64("2026-03-01")) / np.timedelta64(1, "D")
    assert (set(joined), set(day), np.sum(day < 0)) == ({0, 1, 2, 3}, set(range(-3, 6)), 300)
    swapped = np.isin(day, [2, 3] if swap_every_days else [])
    treated = (day >= joined[creator]) & ((log.creator_arm[creator] == "treatment") != swapped)
    assert watch_time / first_views(untreated)[2] == pytest.approx(np.where(treated, 1.5, 1))


def test_viewers_and_audiences_keep_their_differences():
    log = simulate(World(6000, 100, 0.0, viewers=200), HALF, 0, days=14)
    length, viewer = np.bincount(log.session), log.viewer[log.step == 0]
    halves = [np.bincount(viewer[i::2], length[i::2]) / np.maximum(1, np.bincount(viewer[i::2])) for i in (0, 1)]
    assert np.corrcoef(*halves)[0, 1] > 0.8
    assert length[log.session[log.creator % 10 == 9]].mean() > 1.5 * length[log.session[log.creator % 10 == 0]].mean()


def test_being_logged_does_not_depend_on_a_creators_own_arm():
    rng = np.random.default_rng(0)
    candidates = Candidates.of(World(1, 4, 0, boost=0.5), np.tile(np.arange(4), (500, 1)), rng.random((500, 4)))
    for own in range(4):
        treated = rng.random((500, 4)) < 0.5
        rankings = [rank(candidates, np.where(np.arange(4) == own, arm, treated)) for arm in (False, True)]
        shown_in_some_arm = (rankings[0].winner == own) | (rankings[1].winner == own)
        for ranking in rankings:
            assert np.array_equal((ranking.winner == own) ^ ranking.is_ghost[:, own], shown_in_some_arm)


def test_a_ghost_has_the_time_of_the_slot_that_it_lost():
    log = simulate(World(500, 50, 0.0, boost=0.25), HALF, 0)
    ghosts = np.flatnonzero(~log.shown)
    assert len(ghosts) > 500
    assert np.array_equal(log.viewed_at[ghosts], log.viewed_at[ghosts + 1])
    assert set(log.creator_arm[log.creator[ghosts]]) == {"control"}
    assert not log.watch_time[ghosts].any()


def test_bots_are_added_to_an_unchanged_log():
    log = simulate(World(20, 5, 0.1), HALF, 0)
    infested = with_bots(log, bots=2, days=1, seed=0)
    assert np.bincount(infested.viewer).tolist() == [*np.bincount(log.viewer), 5000, 5000]
    assert np.array_equal(infested.watch_time[: len(log.step)], log.watch_time)


def test_a_notification_starts_a_session_only_if_its_sender_is_treated():
    schedule = Schedule(days=4, enrol_days=3)
    log = simulate(World(400, 50, 0.2, notifications=0.5), HALF, 0, days=schedule)
    possible = simulate(World(600, 50, 0.2), HALF, 0, days=schedule)
    first = possible.step == 0
    sender, start = possible.creator[first], possible.viewed_at[first]
    is_sent = (possible.creator_arm[sender] == "treatment") & (start >= possible.assigned_at[sender])
    rows = ((np.arange(600) < 400) | is_sent)[possible.session]
    assert 400 < log.session[-1] + 1 == 400 + is_sent[400:].sum() < 600
    for column in ("viewer", "creator", "step", "watch_time", "viewed_at"):
        assert np.array_equal(getattr(log, column), getattr(possible, column)[rows])


def test_notifications_leave_the_history_alone():
    log = simulate(World(400, 50, 0.0, notifications=0.5), HALF, 0, days=Schedule(4, history_days=2))
    assert np.sum(first_views(log)[0] < 0) == 200


def test_posting_is_skewed_and_lasting_and_creators_leave():
    posts = draw_posts(np.ones((28, 20_000)), 0)
    early, late = posts[:7].sum(axis=0), posts[-7:].sum(axis=0)
    assert np.sort(early)[-2000:].sum() / early.sum() == pytest.approx(0.5, abs=0.04)
    assert np.corrcoef(early, late)[0, 1] > 0.5
    # A creator with 20 posts in a week is hardly ever silent for a week, unless they left in the 18 or so days between.
    assert np.mean(late[early >= 20] == 0) == pytest.approx(1 - 0.99**18, abs=0.04)


def test_treated_creators_post_more_from_the_day_on_which_they_join():
    schedule = Schedule(days=4, history_days=2, enrol_days=4)
    log, untreated = (simulate(World(1, 20_000, 0, posting=change), HALF, 0, days=schedule) for change in (0.3, 0))
    midnights = np.datetime64("2026-03-01") + np.arange(-2, 4)[:, None]
    treated = (log.creator_arm == "treatment") & (midnights >= log.assigned_at)
    for cells, factor in ((treated, 1.3), (~treated, 1)):
        ratio = log.activity.posts[cells].sum() / untreated.activity.posts[cells].sum()
        assert ratio == pytest.approx(factor, abs=0.04)


def test_views_follow_the_days_posts_and_viewers_gain_nothing():
    log, plain = (simulate(World(3000, 40, 0, posting=change), HALF, 0, days=2) for change in (1.0, None))
    assert np.array_equal(log.watch_time, plain.watch_time)
    day = first_views(log)[0][log.session]
    for today, posts in enumerate(log.activity.posts):
        shares = np.bincount(log.creator[day == today], minlength=40) / np.sum(day == today)
        assert shares == pytest.approx((posts + 0.1) / (posts + 0.1).sum(), abs=0.01)


def test_the_command_writes_the_activity_and_states_each_truth(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("spillover.commands.simulate.true_effect", lambda world: true_effect(world, 100))
    line = f"simulate --out {tmp_path} --sessions 40 --creators 30 --days 2 --history-days 1 --tau 0"
    assert main(f"{line} --posting 0.3 --notifications 0.15".split()) == 0
    printed = capsys.readouterr().out
    assert "sessions by +15.0%, so the total of watch_time changes by +15.0%" in printed
    assert "on posts: +30.0% per creator" in printed
    assert f"arms.csv --arms control=0.5,hd=0.5 --metric watch_time --activity {tmp_path}/activity.csv" in printed

    posts = simulate(World(1, 30, 0, posting=0.3), HALF, 0, days=Schedule(2, history_days=1)).activity.posts
    expected = [
        f"{creator},{day},{count}"
        for day, counts in zip(("2026-02-28", "2026-03-01", "2026-03-02"), posts, strict=True)
        for creator, count in enumerate(counts)
        if count
    ]
    assert (tmp_path / "activity.csv").read_text().splitlines() == ["creator_id,day,posts", *expected]
    for wrong, message in {
        "--posting -2": "posting must be",
        "--notifications -1": "notifications must be",
        "--posting 0 --boost 0.25": "boost cannot go with",
        "--posting 0 --swap-every-days 1": "a crossover has no",
    }.items():
        assert main(f"{line} {wrong} --force".split()) == 1
        assert message in capsys.readouterr().err


def test_the_command_writes_the_columns_that_its_hint_names(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("spillover.commands.simulate.true_effect", lambda world: true_effect(world, 100))
    line = f"simulate --out {tmp_path} --format csv --sessions 40 --creators 9 --days 4 --swap-every-days"
    assert main(f"{line} 1 --viewers 5 --history-days 2 --enrol-days 2 --boost 0.25 --bots 1".split()) == 0
    assert capsys.readouterr().out.endswith(
        "--start 2026-03-01 --end 2026-03-04 --history-days 2 --viewer-level-days 28 --swap-every-days 1 "
        "--assignment-column assigned_at=assigned_at --column shown=shown\n"
    )
    assert (tmp_path / "arms.csv").read_text().startswith("creator_id,arm,assigned_at\n")
    assert (tmp_path / "views.csv").read_text().startswith("viewer_id,creator_id,viewed_at,watch_time,shown,device\n")
    for wrong, message in {
        "4": "never swap",
        "1 --arms control=0.9,hd=0.1": "two arms at one half",
        "1 --enrol-days 5": "within the 4 days",
        "1 --boost -1": "boost must be",
    }.items():
        assert main(f"{line} {wrong} --force".split()) == 1
        assert message in capsys.readouterr().err


def test_a_seed_keeps_its_log_from_release_to_release():
    log = simulate(World(200, 50, 0.1), HALF, 1, days=3)
    assert (len(log.step), log.creator.sum(), str(log.viewed_at[-1])) == (3705, 91000, "2026-03-02T09:54:20.950000")


def requests(viewer, creators, on_wifi=False):
    """Equal creators, of whom the first is treated."""
    return Requests(viewer, np.broadcast_to(on_wifi, len(viewer)), np.ones(creators), np.arange(creators) == 0)


def test_the_quality_ranker_follows_the_recent_length_of_views():
    ranker = start_ranker(World(1, 2, 0, viewers=1, ranker="quality", reaction=1 / QUALITY_EXPONENT))
    creator = np.repeat([0, 1], 50)
    ranker.learn(0 * creator, creator, np.where(creator == 0, 3.0, 1.0))
    ranker.learn(0 * creator, creator, np.ones(100))
    # Each has 40 + 50 views, with 170 and 90 minutes, and 10 more of the usual length.
    picks = ranker.pick(requests(np.zeros(100_000, dtype=int), 2), np.random.default_rng(0))
    assert np.mean(picks == 0) == pytest.approx((170 + 10 * 260 / 180) / (260 + 20 * 260 / 180), abs=0.006)


def test_the_favourites_ranker_brings_back_a_viewers_own_long_views_for_a_week():
    ranker, rng = start_ranker(World(1, 1000, 0, viewers=3, ranker="favourites", reaction=5)), np.random.default_rng(0)
    ranker.learn(np.array([1, 0, 1, 2]), np.array([7, 8, 9, 6]), np.array([2.0, 2.0, 2.0, 1.0]))
    viewer = np.repeat([0, 1, 2], 20_000)
    for expected in [[[0, 0, 1 / 3, 0], [0, 1 / 4, 0, 1 / 4], [0] * 4]] * 7 + [np.zeros((3, 4))]:
        picks = ranker.pick(requests(viewer, 1000), rng).reshape(3, -1, 1)
        assert (picks == [6, 7, 8, 9]).mean(axis=1) == pytest.approx(np.array(expected), abs=0.015)
        ranker.learn(viewer[:0], viewer[:0], np.zeros(0))


def test_the_context_ranker_favours_the_treated_only_in_the_long_sessions():
    log = simulate(World(3000, 200, 0.0, viewers=300, ranker="context", reaction=3), HALF, 0, days=2)
    treated, usual = log.arm_index[log.creator] == 1, log.arm_index.mean()
    assert treated[~log.on_wifi].mean() == pytest.approx(usual, abs=0.02)
    assert treated[log.on_wifi].mean() > usual + 0.1
    length, on_wifi = np.bincount(log.session), log.on_wifi[log.step == 0]
    assert length[on_wifi].mean() / length[~on_wifi].mean() == pytest.approx(2, abs=0.2)


@pytest.mark.parametrize("ranker", RANKERS)
def test_a_ranker_shifts_exposures_only_after_the_start_and_only_if_it_reacts(ranker):
    def gain(reaction):
        """In the share of views that the treated get, before and after the start, over an experiment without them."""
        world = World(1500, 100, 0.5, viewers=100, ranker=ranker, reaction=reaction)
        log = simulate(world, HALF, 0, days=Schedule(6, history_days=2))
        untreated = run_platform(world, Schedule(6, 2), {"control": 0.0}, "control", np.zeros(100, dtype=int), 0)
        shares = [
            [log.arm_index[each.creator[(each.session < 1500) == during]].mean() for during in (False, True)]
            for each in (log, untreated)
        ]
        return np.subtract(*shares)

    assert gain(0) == pytest.approx([0, 0], abs=0.005)
    before, after = gain(1)
    assert before == pytest.approx(0, abs=1e-12)
    assert after > 0.02


def test_the_truth_under_a_ranker_that_does_not_react_is_that_of_the_plain_world():
    plain = World(2000, 200, 0.3, viewers=100)
    truth = true_effect_with_ranker(replace(plain, ranker="quality", reaction=0), Schedule(2, 1), sessions=8000)
    assert truth.relative == pytest.approx(true_effect(plain, 8000).relative, abs=0.008)
    assert truth.relative < -0.04
    with pytest.raises(ValueError, match="true_effect_with_ranker"):
        true_effect(replace(plain, ranker="quality"))


def test_under_a_ranker_more_posts_bring_views_and_viewers_gain():
    world = World(1000, 1000, 0.0, viewers=100, ranker="quality", posting=1.0)
    paid, unpaid = (simulate(replace(world, posting=change), HALF, 0, days=2) for change in (1.0, 0.0))
    assert paid.arm_index[paid.creator].mean() > unpaid.arm_index[unpaid.creator].mean() + 0.08
    # Twice the posts cannot make the best of them better by more than 2 ** 0.15.
    assert 0.03 < true_effect_with_ranker(world, Schedule(2), sessions=3000).relative < 2**0.15 - 1


def test_the_command_writes_a_rankers_log(tmp_path, capsys):
    line = f"simulate --out {tmp_path} --format csv --sessions 20 --creators 9 --days 2 --history-days 1"
    assert main(f"{line} --viewers 5 --ranker context --tau 0 --reaction 0 --bots 1".split()) == 0
    printed = capsys.readouterr().out
    assert "0.0% of the untreated mean" in printed
    assert printed.endswith("--history-days 1 --viewer-level-days 28 --shift-allowance 0.25 --feature on_wifi\n")
    assert (tmp_path / "views.csv").read_text().startswith("viewer_id,creator_id,viewed_at,watch_time,on_wifi,device\n")
    for wrong, message in {
        "--ranker quality": "needs viewers",
        "--reaction 2": "needs a ranker",
        "--viewers 5 --ranker quality --reaction -1": "reaction must be",
        "--viewers 5 --ranker quality --boost 0.2": "cannot go with boost",
    }.items():
        assert main(f"{line} {wrong} --force".split()) == 1
        assert message in capsys.readouterr().err

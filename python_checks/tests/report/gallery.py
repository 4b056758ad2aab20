"""One log with an experiment for each kind of card. Nearly every session is one view, so the lifts are known."""

import duckdb
import numpy as np
import yaml

CREATORS, VIEWS = 900, 42_000
GOAL = {"better": "higher"}
TWO_ARMS, THREE_ARMS = {"control": 50, "hd": 50}, {"control": 33.3, "hd": 33.3, "uhd": 33.3}


def design(goals, arms=TWO_ARMS, **keys):
    days = {"start": "2026-03-01", "end": "2026-03-14"}
    return {"arms": arms, **days, "goals": goals, "metrics": list(goals), **keys}


EXPERIMENTS = {
    "faded": design({"novelty": GOAL}, sequential=True),
    "running": design({"time": GOAL}, end="2026-03-21"),
    "unproven": design({"time": GOAL, "likes": GOAL | {"margin": 0.001}, "flat": GOAL | {"margin": 0.05}}),
    "best": design({"apart": GOAL}, THREE_ARMS),
    "tied": design({"alike": GOAL}, THREE_ARMS),
    "bonus": design({"posts": GOAL}),
    "split": design({"time": GOAL}, {"control": 80, "hd": 20}),
    "empty": design({"time": GOAL}, start="2026-01-01", end="2026-01-14"),
    "reversed": design({"time": GOAL}, control="hd"),
    "first_day": design({"time": GOAL}, start="2026-03-15", end="2026-03-28", sequential=True),
    "allowed": design({"time": GOAL}, history_days=7, shift_allowance=0.25),
}


def write_gallery(folder):
    """Returns the words that follow `spillover analyze`."""
    random = np.random.default_rng(0)
    creator, day, viewer = (random.integers(*span, VIEWS) for span in ((0, CREATORS), (-14, 14), (0, 4000)))
    is_treated, arm, on_tv = (creator % 2 == 1) & (day >= 0), np.where(day >= 0, creator % 3, 0), viewer % 4 == 0
    effects = {
        "novelty": np.where(is_treated, np.where(day < 2, 1.5, 1 - 1 / 12), 1),
        "time": np.where(is_treated, np.where(on_tv, 1.35, 1.08), 1),
        "flat": 1,
        "apart": np.array([1, 1.086, 1.268])[arm],
        "alike": np.array([1, 1.1, 1.1])[arm],
    }
    metrics = {name: effect * random.gamma(4, 1 / 4, VIEWS) for name, effect in effects.items()}
    metrics["likes"] = random.gamma(0.3, 1 / 0.3, VIEWS)
    seconds = (day * 86_400 + random.integers(0, 86_000, VIEWS)).astype("timedelta64[s]")
    log = {"viewer_id": viewer, "creator_id": creator, "viewed_at": np.datetime64("2026-03-01", "us") + seconds}
    with duckdb.connect() as connection:
        connection.register("log", log | metrics | {"on_tv": on_tv})
        connection.sql("from log").write_parquet(str(folder / "views.parquet"))

    arms = [
        f"{name},{i},{list(keys['arms'])[i % len(keys['arms'])]}"
        for name, keys in EXPERIMENTS.items()
        for i in range(CREATORS)
    ]
    posts = [f"{i},2026-03-{day:02},{random.poisson(2 + i % 2)}" for i in range(CREATORS) for day in range(1, 15)]
    (folder / "arms.csv").write_text("\n".join(["experiment,creator_id,arm", *arms]))
    (folder / "posts.csv").write_text("\n".join(["creator_id,day,posts", *posts]))
    config = {
        "spillover_experiments": EXPERIMENTS,
        "spillover_metrics": {name: name for name in metrics},
        "spillover_planning": {"shares": [0.1, 0.5], "start": "2026-02-15", "end": "2026-02-28"},
        "spillover_estimators": ["dq_dr", "naive_dr"],
    }
    (folder / "vars.yml").write_text(yaml.safe_dump(config))
    line = """
        views.parquet arms.csv --config vars.yml --activity posts.csv --creator-metric posts --segment on_tv
        --viewer-level-days 7 --today 2026-03-15 --no-exact-test --redraws 39
    """
    return line.split()

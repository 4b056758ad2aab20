"""Settings for the messy log. Together they use every setting that changes a number."""

from typing import Any

HALF = {"arms": {"control": 0.5, "treatment": 0.5}}
THREE = {"arms": {"control": 0.6, "hd": 0.3, "uhd": 0.1}}
STRATA = {"arms": {"control": "control_share", "hd": "hd_share"}}
EVERYONE = {"arms": {"control": 0.7, "hd": 0.3}, "default_arm": "control"}
LOGGED = {
    "unit": "impression",
    "logged_arm": "served",
    "arms": {"control": "control_p", "hd": "hd_p"},
    "targets": {"policy": {"control": "policy_control_p", "hd": "policy_hd_p"}, "some": {"control": 0.7, "hd": 0.3}},
}
LATE = {"start": "2026-03-08", "end": "2026-03-10"}
SEQUENTIAL = LATE | {"sequential": True}
HOLDOUT = {"outside_arms": ["holdout"]}
AS_SERVED = {"arms": {"control": 0.5, "hd": 0.5}, "swap_every_days": 1, "listed_arms": "as_served"}
PAUSED = {"arms": {"control": 0.5, "hd": 0.5}, "start": "2026-03-07", "end": "2026-03-11"} | HOLDOUT
FIVE_KEYS = {
    "launch_to": "enrolled",
    "only_sessions": {"country": ["BR", " id"]},
    "skip_days": ["2026-03-06", "2026-03-09"],
    "min_days": 2,
    "stopped_on": "2026-03-10",
}

LINEAR_ESTIMATORS = ["naive", "naive_dr", "dq", "dq_dr"]
ALL_ESTIMATORS = [*LINEAR_ESTIMATORS, "dq_taylor", "dq_taylor_dr", "dq_taylor2", "dq_taylor4", "ope", "ope_dr"]

METRICS = {
    "metrics": {"watch_time": "watch_time", "likes": "likes", "views": 1},
    "ratio_metrics": {"likes_per_view": {"numerator": "likes", "denominator": "views"}},
}
# `later`, `before` and `held` are further names for the assignments of `half`, `three` and `strata`.
CREATOR_EXPERIMENTS: dict[str, dict[str, Any]] = {
    "half": HALF,
    "three": THREE | {"control": "hd", "targets": {"mix": {"control": 0.5, "hd": 0.2, "uhd": 0.3}}},
    "strata": STRATA | {"targets": {"by_tier": {"control": "launch_control_share", "hd": "launch_hd_share"}}},
    "later": HALF | LATE | {"history_days": 2},
    "before": THREE | LATE | {"history_days": 1, "baseline_fit": "before"},
    "held": STRATA | LATE | {"history_days": 2, "baseline_fit": "holdout"},
}
IMPRESSION_EXPERIMENTS = {
    "logged": LOGGED,
    "logged_before": LOGGED | LATE | {"baseline_fit": "before", "skip_days": ["2026-03-07", "2026-03-09"]},
    "logged_held": LOGGED | {"baseline_fit": "holdout"},
    # The messy log draws a country for each view, so it can stand for one of three arms.
    "logged_three": {
        "unit": "impression",
        "logged_arm": "country",
        "arms": {"br": 0.4, "id": 0.35, "us": 0.25},
        "control": "br",
    },
}
BREAKDOWNS = {
    "session_segments": {"country": "country"},
    "exact_test": True,
    "aa_check": True,
    "by_day": True,
    "redraws": 39,
    "planning": {"shares": [0.1, 0.5], "start": "2026-03-08", "history_days": 2},
}

VARIANTS: dict[str, dict[str, Any]] = {
    "default": {"metrics": {"watch_time": "watch_time"}, "experiments": {"half": HALF, "three": THREE}},
    # All that can be on together. New York's clocks change on 8 March.
    "everything": {
        **METRICS,
        **BREAKDOWNS,
        "experiments": CREATOR_EXPERIMENTS,
        "estimators": ALL_ESTIMATORS,
        "columns": {"impression_id": "view_id", "position": "slot", "ended_at": "ended_at"},
        "creator_segments": {"tier": "tier"},
        "features": {"predicted": "predicted"},
        "timezone": "America/New_York",
        "holdout_share": 0.3,
        "alpha": 0.1,
        "power": 0.9,
        "seed": 7,
    },
    "per_impression": {
        **METRICS,
        "experiments": {
            **IMPRESSION_EXPERIMENTS,
            "everyone": EVERYONE,
            "strata": CREATOR_EXPERIMENTS["strata"],
            "before": THREE | LATE | {"baseline_fit": "before"},
        },
        "estimators": ALL_ESTIMATORS,
        "pair_variance": "exact",
        "columns": {"session_id": "visit_id"},
        "features": {"predicted": "predicted"},
        "objective": "discounted",
        "discount": 0.9,
        "holdout_share": 0.3,
        "session_gap_minutes": 10,
    },
    "viewer_day": {
        **METRICS,
        **BREAKDOWNS,
        "experiments": {
            "everyone": EVERYONE | LATE | {"history_days": 2, "only_sessions": {"country": ["id", "us"]}},
            "no_history": HALF | {"start": "2026-02-01", "history_days": 7},
            "three": THREE | {"end": "2026-03-08", "baseline_fit": "holdout"},
        },
        "estimators": ["dq_dr", "dq_taylor_dr", "ope"],
        "trajectory": "viewer_day",
        "viewer_level_days": 2,
        "objective": "finite_horizon",
        "horizon": 4,
        "pair_probes": 15,
        "timezone": "Asia/Kolkata",
        "holdout_share": 0.3,
        "batch_rows": 400,
    },
    "viewer": {
        **METRICS,
        "experiments": {name: CREATOR_EXPERIMENTS[name] | {"history_days": 2} for name in ("later", "before", "held")},
        "estimators": ["naive_dr", "dq_dr", "dq_taylor_dr", "ope_dr"],
        "session_segments": {"country": "country"},
        "trajectory": "viewer",
        "holdout_share": 0.3,
    },
    "average": {
        **METRICS,
        **BREAKDOWNS,
        "experiments": CREATOR_EXPERIMENTS,
        "creator_segments": {"tier": "tier"},
        "features": {"predicted": "predicted"},
        "objective": "average",
        "horizon": 2,
        "holdout_share": 0.3,
    },
    "average_per_impression": {
        **METRICS,
        "experiments": IMPRESSION_EXPERIMENTS,
        "columns": {"position": "slot"},
        "objective": "average",
        "horizon": 3,
        "holdout_share": 0.3,
    },
    "rollout": {
        **METRICS,
        **BREAKDOWNS,
        "experiments": {
            "joined": HALF | LATE | {"history_days": 1},
            "joined_open": HALF,
            "joined_before": HALF | LATE | {"baseline_fit": "before"},
            "joined_default": HALF | LATE | {"default_arm": "control"},
            "joined_held": STRATA | LATE | {"history_days": 2, "baseline_fit": "holdout"},
        },
        "columns": {"shown": "was_shown", "ended_at": "ended_at"},
        "assignment_columns": {"assigned_at": "assigned_at"},
        "features": {"predicted": "predicted"},
        "timezone": "America/New_York",
        "holdout_share": 0.3,
        "today": "2026-03-09",
    },
    # On this day `later` is at its third look of seven, and `half` has had its last.
    "sooner": {
        **METRICS,
        **BREAKDOWNS,
        "experiments": {
            "later": HALF | SEQUENTIAL | {"end": "2026-03-14", "history_days": 2, "swap_every_days": 1},
            "half": HALF | SEQUENTIAL | {"start": "2026-03-06", "swap_every_days": 2},
            "no_history": HALF | LATE | {"end": "2026-03-12", "swap_every_days": 1, "baseline_fit": "holdout"},
            "three": THREE | SEQUENTIAL | {"end": "2026-03-11"},
            "joined": HALF | SEQUENTIAL | {"swap_every_days": 1},
        },
        "assignment_columns": {"assigned_at": "assigned_at"},
        "goals": {"watch_time": {"better": "higher"}, "likes_per_view": {"better": "higher", "margin": 0.5}},
        "planning": {"shares": [0.1, 0.5], "start": "2026-03-08", "history_days": 2, "swap_every_days": 1},
        "creator_segments": {"tier": "tier"},
        "holdout_share": 0.3,
        "today": "2026-03-11",
    },
    # The log ends on 12 March, so `joined` waits for days that have not arrived.
    "exposure_log": {
        **METRICS,
        "experiments": {
            "exposed": STRATA | LATE | HOLDOUT | {"history_days": 2, "metrics": ["likes_per_view"]},
            "exposed_own_goal": STRATA | LATE | HOLDOUT | {"goals": {"likes": {"better": "lower", "margin": 1}}},
            "exposed_swapped": SEQUENTIAL | HOLDOUT | AS_SERVED | {"metrics": ["views"], "goals": {}},
            "joined": HALF | SEQUENTIAL | {"start": "2026-03-05", "end": "2026-03-16", "swap_every_days": 2},
            "half": HALF | {"end": "2026-03-15"},
        },
        "assignment_columns": {"assigned_at": "assigned_at"},
        "goals": {"watch_time": {"better": "higher"}},
        "creator_segments": {"tier": "tier"},
        "timezone": "America/New_York",
        "today": "2026-03-20",
    },
    # `resumed` alone has every key. The activity ends on 10 March, so `paused` and `joined` wait for it.
    "questions": {
        **METRICS,
        **BREAKDOWNS,
        "experiments": {
            "resumed": PAUSED | FIVE_KEYS | {"sequential": True, "end": "2026-03-14", "history_days": 2},
            "paused": PAUSED | {"launch_to": "enrolled", "metrics": ["active_days"]},
            "joined": HALF | SEQUENTIAL | {"start": "2026-03-07", "end": "2026-03-12", "skip_days": ["2026-03-12"]},
            "three": CREATOR_EXPERIMENTS["three"] | {"only_sessions": {"country": ["us", "nowhere"]}},
            "joined_held": CREATOR_EXPERIMENTS["held"]
            | {"only_sessions": {"country": "id"}, "skip_days": ["2026-03-08"]},
            "half": HALF | LATE | {"swap_every_days": 1, "skip_days": ["2026-03-08"], "goals": {}},
        },
        "assignment_columns": {"assigned_at": "assigned_at"},
        "activity_columns": {"creator_id": "author_id", "day": "posted_on"},
        "creator_metrics": {"posts": "videos", "active_days": 1},
        "goals": {"posts": {"better": "higher"}, "watch_time": {"better": "higher", "margin": 0.5}},
        "columns": {"shown": "was_shown"},
        "creator_segments": {"tier": "tier"},
        "timezone": "America/New_York",
        "holdout_share": 0.3,
        "today": "2026-03-20",
    },
}

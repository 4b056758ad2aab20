"""Lets runs on DuckDB share one parse, which is a third of a small run, when their settings give the same graph."""

import json
from collections.abc import Mapping
from typing import Any

# These change the models' SQL, which every run renders anew, but not which models there are or what they read.
NO_PART_IN_THE_GRAPH = (
    *("metrics", "features", "goals", "thresholds", "today", "timezone", "session_gap_minutes", "alpha", "power"),
    *("seed", "redraws", "reopen", "lookback_days", "margin_days", "expired_days", "batch_rows", "holdout_share"),
)
KEYS_WITH_STEPS = ("history_days", "swap_every_days", "logged_arm")


def graph_key(settings: Mapping[str, Any]) -> str:
    shape = {name.removeprefix("spillover_"): value for name, value in settings.items() if value is not None}
    designs = [design for design in shape.pop("experiments", {}).values() if isinstance(design, Mapping)]
    shape["steps"] = [key for key in KEYS_WITH_STEPS if any(design.get(key) for design in designs)]
    shape["columns"] = bool(shape.get("columns", {}).get("impression_id"))
    shape["assignment_columns"] = bool(shape.get("assignment_columns", {}).get("assigned_at"))
    return json.dumps({key: shape[key] for key in sorted(shape) if key not in NO_PART_IN_THE_GRAPH}, default=str)

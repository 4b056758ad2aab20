"""--viewer-history: a model of the throw-away project adds each viewer's level on each metric to the log."""

from spillover.errors import UserError
from spillover.project.host_project import LEVELS_RELATION, LEVELS_VAR
from spillover.settings.config import Vars, mapping


def history_period(settings: Vars) -> tuple[str, str]:
    """The start and the days before it. The log gets one level, so it must precede every experiment."""
    designs = list(mapping(settings, "spillover_experiments").values())
    designs += [mapping(settings, "spillover_planning")] if settings.get("spillover_planning") else []
    if not all(design.get("start") and design.get("history_days") for design in designs):
        raise UserError(
            "--viewer-history learns from the days before the experiment. "
            "Say which, as in --start 2026-03-01 --history-days 7."
        )
    periods = {(str(design["start"]), str(design["history_days"])) for design in designs}
    if len(periods) > 1:
        raise UserError("--viewer-history needs one start and one length of history. Pick one with --experiment.")
    return periods.pop()


def viewer_levels(dbt_vars: Vars) -> Vars:
    """The vars that point the package at that model, and the arguments of its macro."""
    start, history_days = history_period(dbt_vars)
    metrics = mapping(dbt_vars, "spillover_metrics")
    levels = {name: f"viewer_level_{number}" for number, name in enumerate(metrics, 1)}
    zone = dbt_vars.get("spillover_timezone", "UTC")
    return {
        "spillover_impressions": LEVELS_RELATION,
        "spillover_features": mapping(dbt_vars, "spillover_features")
        | {f"the viewer's level of {name}": column for name, column in levels.items()},
        LEVELS_VAR: {
            "log": dbt_vars["spillover_impressions"],
            "levels": {column: metrics[name] for name, column in levels.items()},
            "start": start,
            "history_days": history_days,
            "columns": dbt_vars["spillover_columns"],
            "timezone": "UTC" if zone == "GMT" else zone,
        },
    }

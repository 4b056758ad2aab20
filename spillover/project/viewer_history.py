"""--viewer-history: a model of the throw-away project adds each viewer's level on each metric to the log."""

from spillover.errors import UserError
from spillover.project.host_project import LEVELS_RELATION, LEVELS_VAR
from spillover.settings.config import Vars
from spillover.settings.model import Settings


def history_period(settings: Settings) -> tuple[str, str]:
    """The start and the days before it. The log gets one level, so it must precede every experiment."""
    designs = [*settings.experiments, *filter(None, [settings.planning])]
    if not all(design.start and design.history_days for design in designs):
        raise UserError(
            "--viewer-history learns from the days before the experiment. "
            "Say which, as in --start 2026-03-01 --history-days 7."
        )
    if any(design.fits_before_start for design in designs):
        raise UserError(
            "--viewer-history cannot be used with --baseline-fit before. The baseline would be fitted on the views "
            "that the viewers' levels are made of, and trust the levels far too much. Leave out one of the two."
        )
    periods = {(str(design.start), str(design.history_days)) for design in designs}
    if len(periods) > 1:
        raise UserError("--viewer-history needs one start and one length of history. Pick one with --experiment.")
    return periods.pop()


def viewer_levels(settings: Settings, dbt_vars: Vars) -> Vars:
    """The vars that point the package at that model, and the arguments of its macro."""
    start, history_days = history_period(settings)
    levels = {name: f"viewer_level_{number}" for number, name in enumerate(settings.metrics, 1)}
    return {
        "spillover_impressions": LEVELS_RELATION,
        "spillover_features": (dbt_vars.get("spillover_features") or {})
        | {f"the viewer's level of {name}": column for name, column in levels.items()},
        LEVELS_VAR: {
            "log": dbt_vars["spillover_impressions"],
            "levels": {column: dbt_vars["spillover_metrics"][name] for name, column in levels.items()},
            "start": start,
            "history_days": history_days,
            "columns": dbt_vars["spillover_columns"],
            "timezone": "UTC" if settings.timezone == "GMT" else settings.timezone,
        },
    }

"""The command turns on the exact test and results by day, and lets the package choose the number of draws."""

from spillover.settings.config import Vars
from spillover.settings.model import Settings


def redraw_defaults(settings: Settings) -> Vars:
    """Values for those of the three vars that the user has not set. Randomized impressions cannot be redrawn."""
    if not settings.experiments or settings.creator_experiments != settings.experiments:
        return {}
    defaults = {"spillover_exact_test": True, "spillover_by_day": settings.has_days, "spillover_redraws": "auto"}
    return {var: value for var, value in defaults.items() if settings.written.get(var) is None}

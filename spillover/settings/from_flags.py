"""The flags of `analyze` that stand for dbt vars, laid over those of --config. The package validates the result."""

import argparse
from collections.abc import Iterable

from spillover.errors import UserError
from spillover.settings.config import Vars, mapping, read_config
from spillover.settings.config_days import with_plain_days
from spillover.settings.model import UNNAMED_EXPERIMENT, Experiment, Settings, same_name
from spillover.terminal.shell import option

LIST_FLAGS = {
    "column": "spillover_columns",
    "assignment_column": "spillover_assignment_columns",
    "activity_column": "spillover_activity_columns",
    "metric": "spillover_metrics",
    "creator_metric": "spillover_creator_metrics",
    "feature": "spillover_features",
    "segment": "spillover_session_segments",
    "creator_segment": "spillover_creator_segments",
}
VALUE_FLAGS = {
    "timezone": "spillover_timezone",
    "session_gap": "spillover_session_gap_minutes",
    "alpha": "spillover_alpha",
    "by_day": "spillover_by_day",
    "exact_test": "spillover_exact_test",
    "redraws": "spillover_redraws",
    "horizon": "spillover_horizon",
    "margin_days": "spillover_margin_days",
    "today": "spillover_today",
    "viewer_level_days": "spillover_viewer_level_days",
    "power": "spillover_power",
}
EXPERIMENT_FLAGS = (
    "arms",
    "control",
    "start",
    "end",
    "default_arm",
    "history_days",
    "baseline_fit",
    "sequential",
    "swap_every_days",
    "outside_arms",
    "listed_arms",
    "launch_to",
    "only_sessions",
    "skip_days",
    "min_days",
    "stopped_on",
    "shift_allowance",
)
PLANNING_FLAGS = ("start", "end", "history_days", "baseline_fit", "swap_every_days")
METRIC_VARS = ("spillover_metrics", "spillover_ratio_metrics", "spillover_creator_metrics")
NEEDED_DAYS = {"history_days": ("start",), "swap_every_days": ("start",), "sequential": ("start", "end")}
SEQUENTIAL_KEYS = ("min_days", "stopped_on")
KEYS_WITHOUT_CREATOR_METRICS = ("swap_every_days", "default_arm")


def gather_settings(arguments: argparse.Namespace) -> Settings:
    given = {flag: value for flag, value in vars(arguments).items() if value is not None}
    settings, notes = with_plain_days(read_config(given["config"]) if "config" in given else {})
    for flag, var in LIST_FLAGS.items():
        names = [name for name, _ in given.get(flag, [])]
        if twice := [name for name in names if names.count(name) > 1]:
            raise UserError(f"{as_flag(flag)} gives '{twice[0]}' twice. Remove one, or rename it.")
        if names:
            settings[var] = _with_expressions(mapping(settings, var), dict(given[flag]))
    for name, cap in given.get("daily_cap", []):
        settings["spillover_creator_metrics"] = _with_cap(mapping(settings, "spillover_creator_metrics"), name, cap)
    if "only_sessions" in given:
        given["only_sessions"] = _one_list_per_segment(given["only_sessions"])
        settings["spillover_session_segments"] = _with_segments(settings, given["only_sessions"])
    if "skip_days" in given:
        given["skip_days"] = sorted(set(given["skip_days"]))
    settings |= {var: given[flag] for flag, var in VALUE_FLAGS.items() if flag in given}
    _refuse_metrics(settings, has_activity="activity" in given)
    if given.get("shift_allowance") and not settings.get("spillover_viewer_level_days"):
        raise UserError(
            "--shift-allowance holds only for a baseline that knows the viewers. Add --viewer-level-days 28."
        )
    if "horizon" in given and settings.get("spillover_objective") != "average":
        settings["spillover_objective"] = "finite_horizon"
        settings.pop("spillover_discount", None)
    if goals := _goals(settings, [*given.get("goal", []), *given.get("guardrail", [])]):
        settings["spillover_goals"] = _laid_over(mapping(settings, "spillover_goals"), goals)
    if planning := _planning(settings, given):
        settings["spillover_planning"] = planning
    if experiments := _experiments(settings, given, goals):
        settings["spillover_experiments"] = experiments
    notes = [note for note in notes if "end" not in given and note.experiment in (None, *experiments)]
    return Settings.from_vars(settings, viewer_history=arguments.viewer_history, notes=notes)


def _with_expressions(configured: Vars, expressions: Vars) -> Vars:
    """A creator metric of the config keeps its cap."""
    return configured | {
        name: configured[name] | {"value": text} if isinstance(configured.get(name), dict) else text
        for name, text in expressions.items()
    }


def _with_cap(metrics: Vars, name: str, cap: float) -> Vars:
    if (known := next((each for each in metrics if same_name(each, name)), None)) is None:
        raise UserError(f"--daily-cap names '{name}', which is not a creator metric. Add it with --creator-metric.")
    keys = metrics[known] if isinstance(metrics[known], dict) else {"value": metrics[known]}
    return metrics | {known: keys | {"daily_cap": cap}}


def _one_list_per_segment(given: list[tuple[str, list[str]]]) -> dict[str, list[str]]:
    for name, _ in given:
        if sum(same_name(name, other) for other, _ in given) > 1:
            raise UserError(f"--only-sessions gives '{name}' twice. List all its values at once, as in country=ID,MY.")
    return dict(given)


def _with_segments(settings: Vars, names: Iterable[str]) -> Vars:
    """A name that is not yet a session segment is taken for a header of the log."""
    segments = mapping(settings, "spillover_session_segments")
    return segments | {name: name for name in names if not any(same_name(name, known) for known in segments)}


def _refuse_metrics(settings: Vars, *, has_activity: bool) -> None:
    of_views, ratios, of_creators = (mapping(settings, var) for var in METRIC_VARS)
    if not of_views:
        raise UserError(
            "There is nothing to measure in the log. Name one of its columns, as in --metric watch_time, "
            "or count its rows with --metric views=1."
        )
    if has_activity and not of_creators:
        raise UserError(
            "There is nothing to measure in the --activity file. Name one of its columns, as in --creator-metric posts."
        )
    if of_creators and not has_activity:
        raise UserError(
            f"The creator metric '{next(iter(of_creators))}' needs the creators' activity. "
            "Pass --activity FILE, a table with rows by creator and day."
        )
    for name in of_creators:
        if any(same_name(name, other) for other in (*of_views, *ratios)):
            value = of_creators[name].get("value") if isinstance(of_creators[name], dict) else of_creators[name]
            raise UserError(
                f"'{name}' names both a metric of the log and a creator metric. Rename one, as in "
                f"{option('--creator-metric', f'creator_{name}={value}')}."
            )


def _goals(settings: Vars, given: list[tuple[str, Vars]]) -> Vars:
    metrics = [name for var in METRIC_VARS for name in mapping(settings, var)]
    names = [name for name, _ in given]
    for name in names:
        if not any(same_name(name, metric) for metric in metrics):
            raise UserError(
                f"The goal or guardrail '{name}' is not a metric ({', '.join(metrics)}). "
                "Add it with --metric or --creator-metric."
            )
        if sum(same_name(name, other) for other in names) > 1:
            raise UserError(f"--goal and --guardrail name '{name}' twice. A metric is one or the other, so keep one.")
    return dict(given)


def _laid_over(configured: Vars, goals: Vars) -> Vars:
    return {name: goal for name, goal in configured.items() if not any(same_name(name, new) for new in goals)} | goals


def _planning(settings: Vars, given: Vars) -> Vars:
    """The flags of days reach a config's planning only if there is no experiment that they could be meant for."""
    planning = mapping(settings, "spillover_planning")
    if "planning" in given:
        planning["shares"] = given["planning"]
    elif not planning or "arms" in given or settings.get("spillover_experiments"):
        return planning
    planning |= {key: given[key] for key in PLANNING_FLAGS if key in given}
    _refuse_missing_days(planning, {key: given.get(key) for key in PLANNING_FLAGS})
    return planning


def _experiments(settings: Vars, given: Vars, goals: Vars) -> Vars:
    experiments = {name: keys or {} for name, keys in mapping(settings, "spillover_experiments").items()}
    overrides = {key: given[key] for key in EXPERIMENT_FLAGS if key in given}
    if chosen := given.get("experiment"):
        matching = {name: keys for name, keys in experiments.items() if same_name(name, chosen)}
        if experiments and not matching and "arms" not in given:
            raise UserError(f"The config has no experiment '{chosen}'. It has {', '.join(experiments)}.")
        experiments = matching or {chosen: {}}
    if len(experiments) > 1 and "arms" in given:
        raise UserError(f"--arms is for one experiment. Pick one of {', '.join(experiments)} with --experiment.")
    if not experiments and settings.get("spillover_planning") and "arms" not in given:
        if unused := [key for key in overrides if key not in PLANNING_FLAGS]:
            raise UserError(f"{as_flag(unused[0])} is not used in planning. Leave it out, or add --arms for a test.")
    elif not experiments:
        experiments = {UNNAMED_EXPERIMENT: {}}
    refusals = []
    for name in experiments:
        try:
            keys = experiments[name] = mapping(experiments, name) | overrides
            if goals and keys.get("goals") is not None:
                keys["goals"] = _laid_over(mapping(keys, "goals"), goals)
            _refuse_design(name, keys, given)
        except UserError as refusal:
            refusals.append(refusal)
    # If one experiment is valid the run goes on, and the package reports the others as invalid.
    if refusals and len(refusals) == len(experiments):
        raise refusals[0]
    return experiments


def _refuse_design(name: str, keys: Vars, given: Vars) -> None:
    """The commonest mistakes, found before any file is read."""
    if not (arms := mapping(keys, "arms")):
        raise UserError(
            f"The design of '{name}' is missing. Give the shares that creators were drawn with, "
            "as in --arms control=0.9,hd=0.1."
        )
    _refuse_missing_days(keys, given)
    for key in SEQUENTIAL_KEYS:
        if key in given and not Experiment.read(name, keys).is_sequential:
            raise UserError(
                f"{as_flag(key)} is for an experiment that was planned with early looks. "
                f"Add --sequential if this one was, and otherwise leave {as_flag(key)} out."
            )
    for key in KEYS_WITHOUT_CREATOR_METRICS:
        if key in given and "activity" in given:
            raise UserError(
                f"An experiment with {as_flag(key)} has no creator metrics, which need listed creators who each keep "
                "one arm. Leave out --activity and --creator-metric."
            )
    for key, arm in (("control", keys.get("control", "control")), ("default_arm", keys.get("default_arm"))):
        if arm is not None and not any(same_name(arm, known) for known in arms):
            raise UserError(f"'{arm}' is not one of the arms ({', '.join(arms)}). Name one with {as_flag(key)}.")


def _refuse_missing_days(keys: Vars, given: Vars) -> None:
    for key, days in NEEDED_DAYS.items():
        if given.get(key) and (missing := [f"--{day} DAY" for day in days if not keys.get(day)]):
            raise UserError(f"{as_flag(key)} needs the planned days. Add {' and '.join(missing)}.")


def as_flag(name: str) -> str:
    return "--" + name.replace("_", "-")

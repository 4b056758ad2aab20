"""The flags of `analyze` that stand for dbt vars, laid over those of --config. The package validates the result."""

import argparse
from collections.abc import Iterable

from spillover.errors import UserError
from spillover.settings import flags
from spillover.settings.config import Vars, mapping, read_config
from spillover.settings.model import UNNAMED_EXPERIMENT, Experiment, Settings, same_name
from spillover.terminal.shell import option

LIST_FLAGS = {
    "column": "spillover_columns",
    "assignment_column": "spillover_assignment_columns",
    "activity_column": "spillover_activity_columns",
    "metric": "spillover_metrics",
    "creator_metric": "spillover_creator_metrics",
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
)
METRIC_VARS = ("spillover_metrics", "spillover_ratio_metrics", "spillover_creator_metrics")
NEEDED_DAYS = {"history_days": ("start",), "swap_every_days": ("start",), "sequential": ("start", "end")}
SEQUENTIAL_KEYS = ("min_days", "stopped_on")
KEYS_WITHOUT_CREATOR_METRICS = ("swap_every_days", "default_arm")


def add_setting_flags(parser: argparse.ArgumentParser) -> None:
    design = parser.add_argument_group("the experiment").add_argument
    design("--arms", type=flags.arms, metavar="ARM=SHARE,...", help="the designed shares, such as control=0.9,hd=0.1")
    design("--control", metavar="ARM", help="the arm that the others are compared with (default: control)")
    design("--experiment", metavar="NAME", help="the one to analyze, if the assignments or the config hold several")
    design("--start", type=flags.day, metavar="DAY", help="its first day (default: the log's)")
    design("--end", type=flags.day, metavar="DAY", help="its last day, included (default: the log's)")
    design("--default-arm", metavar="ARM", help="the arm of creators whom the assignments do not list (default: none)")
    design(
        "--outside-arms",
        type=flags.labels,
        metavar="LABEL,...",
        help="labels in the assignments that are not part of the test, such as holdout",
    )
    design(
        "--history-days", type=flags.count, metavar="N", help="use the N days before --start to narrow the intervals"
    )
    design("--viewer-history", action="store_true", help="narrow them further with each viewer's mean in those days")
    design(
        "--swap-every-days", type=flags.count, metavar="N", help="a crossover: the two arms trade places every N days"
    )
    design(
        "--listed-arms",
        choices=("first_period", "as_served"),
        help="which arm a crossover's assignments give: that of the first period (default), or that at assigned_at",
    )
    design("--sequential", action=argparse.BooleanOptionalAction, help="make it safe to act on any day up to --end")
    design("--min-days", type=flags.count, metavar="N", help="with --sequential: no launch on fewer than N days")
    design(
        "--stopped-on",
        type=flags.day,
        metavar="DAY",
        help="with --sequential: the last day on which the arms held, if you stopped early",
    )

    scope = parser.add_argument_group("the launch that the experiment stands for").add_argument
    scope(
        "--launch-to",
        choices=("everyone", "enrolled"),
        help="who would get the treatment: every creator (default), or only those in the assignments",
    )
    scope(
        "--only-sessions",
        action="extend",
        type=flags.session_values,
        metavar="SEGMENT=VALUE,...",
        help="count only the sessions that have one of these values of a segment or column, such as country=ID,MY",
    )
    scope(
        "--skip-days",
        action="extend",
        type=flags.days,
        metavar="DAY,...",
        help="days to leave out, such as those of a pause",
    )

    decision = parser.add_argument_group("the decision", "Each names a metric, and may be repeated.").add_argument
    decision("--goal", action="append", type=flags.goal, metavar="METRIC[=lower]", help="what a launch should improve")
    decision(
        "--guardrail",
        action="append",
        type=flags.guardrail,
        metavar="METRIC=CHANGE",
        help="the worst change that you accept, such as likes=-1%% or reports=+2%%",
    )

    columns = parser.add_argument_group("columns", "Each takes a header or a SQL expression, and may be repeated.")
    for flag, help_text in (
        ("--metric", "what to measure, such as watch_time or views=1"),
        ("--creator-metric", "what to add up for each creator in the --activity file, such as posts or active_days=1"),
        ("--segment", "split by a column of the log at the session's start"),
        ("--creator-segment", "split by a column of the assignments"),
    ):
        columns.add_argument(flag, action="append", type=flags.named_expression, metavar="[NAME=]SQL", help=help_text)
    for flag, help_text in (
        ("--column", "where the log has viewer_id, creator_id, viewed_at or an optional key, such as shown"),
        ("--assignment-column", "where the assignments have creator_id, arm, experiment or assigned_at"),
        ("--activity-column", "where the --activity file has creator_id or day"),
    ):
        columns.add_argument(flag, action="append", type=flags.keyed_expression, metavar="KEY=SQL", help=help_text)

    analysis = parser.add_argument_group("the analysis").add_argument
    analysis("--config", type=flags.path, metavar="FILE", help="YAML with the package's dbt vars; flags win over it")
    analysis("--timezone", type=flags.timezone, metavar="ZONE", help="the zone in which days begin (default: UTC)")
    analysis("--session-gap", type=flags.number, metavar="MINUTES", help="a longer gap ends a session (default: 30)")
    analysis("--alpha", type=flags.number, help="the level of tests and intervals (default: 0.05)")
    analysis("--by-day", action=argparse.BooleanOptionalAction, help="results by day (default: on)")
    analysis("--exact-test", action=argparse.BooleanOptionalAction, help="exact p-values (default: on)")
    analysis(
        "--redraws",
        type=flags.count,
        metavar="N",
        help="random draws for the exact test and the results by day (default: 999, more for strict tests)",
    )
    analysis(
        "--horizon",
        type=flags.count,
        metavar="N",
        help="count only a session's first N views, to limit the weight of bots",
    )
    analysis(
        "--baseline-fit", choices=("experiment", "before", "holdout"), help="the data that the baseline learns from"
    )
    analysis("--margin-days", type=flags.count, metavar="N", help="how far a session may run past --end (default: 1)")
    analysis("--today", type=flags.day, metavar="DAY", help="the date of the run, which tells whether --end is over")


def gather_settings(arguments: argparse.Namespace) -> Settings:
    given = {flag: value for flag, value in vars(arguments).items() if value is not None}
    settings = read_config(given["config"]) if "config" in given else {}
    for flag, var in LIST_FLAGS.items():
        names = [name for name, _ in given.get(flag, [])]
        if twice := [name for name in names if names.count(name) > 1]:
            raise UserError(f"{as_flag(flag)} gives '{twice[0]}' twice. Remove one, or rename it.")
        if names:
            settings[var] = mapping(settings, var) | dict(given[flag])
    if "only_sessions" in given:
        given["only_sessions"] = _one_list_per_segment(given["only_sessions"])
        settings["spillover_session_segments"] = _with_segments(settings, given["only_sessions"])
    if "skip_days" in given:
        given["skip_days"] = sorted(set(given["skip_days"]))
    settings |= {var: given[flag] for flag, var in VALUE_FLAGS.items() if flag in given}
    _refuse_metrics(settings, has_activity="activity" in given)
    if "horizon" in given and settings.get("spillover_objective") != "average":
        settings["spillover_objective"] = "finite_horizon"
        settings.pop("spillover_discount", None)
    if goals := _goals(settings, [*given.get("goal", []), *given.get("guardrail", [])]):
        settings["spillover_goals"] = _laid_over(mapping(settings, "spillover_goals"), goals)
    if experiments := _experiments(settings, given, goals):
        settings["spillover_experiments"] = experiments
    return Settings.from_vars(settings, viewer_history=arguments.viewer_history)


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
            raise UserError(
                f"'{name}' names both a metric of the log and a creator metric. Rename one, as in "
                f"{option('--creator-metric', f'creator_{name}={of_creators[name]}')}."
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
    if not experiments and (overrides or not settings.get("spillover_planning")):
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
    for key, days in NEEDED_DAYS.items():
        if given.get(key) and (missing := [f"--{day} DAY" for day in days if not keys.get(day)]):
            raise UserError(f"{as_flag(key)} needs the planned days. Add {' and '.join(missing)}.")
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


def as_flag(name: str) -> str:
    return "--" + name.replace("_", "-")

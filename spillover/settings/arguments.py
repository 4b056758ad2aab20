"""The flags of `analyze` that stand for dbt vars, as --help lists them."""

import argparse

from spillover.settings import flags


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
    design(
        "--viewer-level-days",
        type=flags.count,
        metavar="N",
        help="tell the baseline how each viewer behaved over N earlier days, such as 28",
    )
    design(
        "--shift-allowance",
        type=flags.number,
        metavar="SHARE",
        help="with --viewer-level-days: if the recommender reacts, widen the intervals by this share of the shift in "
        "exposures, such as 0.25",
    )
    design("--viewer-history", action="store_true", help="the older form of --viewer-level-days, for one experiment")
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

    planning = parser.add_argument_group("planning", "It rehearses on past days, and needs no assignments.")
    planning.add_argument(
        "--planning",
        type=flags.treated_shares,
        metavar="SHARE,...",
        help="what a test with each of these treated shares would find, such as 0.1,0.5",
    )
    planning.add_argument("--power", type=flags.number, help="the chance of finding a detectable lift (default: 0.8)")

    columns = parser.add_argument_group("columns", "Each takes a header or a SQL expression, and may be repeated.")
    for flag, help_text in (
        ("--metric", "what to measure, such as watch_time or views=1"),
        ("--creator-metric", "what to add up for each creator in the --activity file, such as posts or active_days=1"),
        ("--feature", "a number that the baseline should know about a view, such as on_wifi"),
        ("--segment", "split by a column of the log at the session's start"),
        ("--creator-segment", "split by a column of the assignments"),
    ):
        columns.add_argument(flag, action="append", type=flags.named_expression, metavar="[NAME=]SQL", help=help_text)
    for flag, help_text in (
        ("--column", "where the log has viewer_id, creator_id, viewed_at or an optional key, such as shown"),
        ("--assignment-column", "where the assignments have creator_id, arm, experiment or assigned_at"),
        ("--activity-column", "where the --activity file has creator_id, day or row_id, which merges resent rows"),
    ):
        columns.add_argument(flag, action="append", type=flags.keyed_expression, metavar="KEY=SQL", help=help_text)
    columns.add_argument(
        "--daily-cap",
        action="append",
        type=flags.daily_cap,
        metavar="METRIC=N",
        help="the most that one creator's day adds to a creator metric, such as posts=20",
    )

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

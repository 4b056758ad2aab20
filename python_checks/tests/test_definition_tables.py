"""The tables of arms and metrics are read as people save them, and what cannot be read rightly is invalid."""

import json
from datetime import date, datetime

import pytest

from python_checks.running.harness import Warehouse
from python_checks.scenarios.saved_definitions import (
    HALVES,
    PLANS,
    SETTINGS,
    cautions,
    designs,
    plan,
    plans,
    sample,
    text_columns,
)

FIRST_MODEL = "stg_spillover__definitions"
DAYS = {"start_day": "2026-03-03", "end_day": "2026-03-07"}
GOALS = {"watch_time": {"better": "higher"}, "likes": {"better": "higher", "margin": 0.02}}


def two_arms(**cells):
    """The columns of one experiment, `e`. A tuple has a value for each of its rows."""
    columns = {"experiment": "e", "arm": ("control", "hd"), "share": 0.5} | cells
    return {name: list(value) if isinstance(value, tuple) else [value] * 2 for name, value in columns.items()}


@pytest.fixture(scope="module")
def warehouse(tmp_path_factory):
    return Warehouse(tmp_path_factory.mktemp("tables"))


@pytest.fixture
def read(warehouse):
    """Builds the definitions from columns or CSV text. One valid experiment in the vars keeps the run going."""

    def read(arms, metrics=None, **settings):
        variables = SETTINGS | {"spillover_experiments": {"in vars": {"arms": HALVES}}}
        for name, table in {"experiment_arms": arms, "experiment_metrics": metrics}.items():
            if table is not None:
                warehouse.load(name, text_columns(table) if isinstance(table, str) else table)
                variables[f"spillover_{name}"] = name
        variables |= {f"spillover_{name}": value for name, value in settings.items()}
        read.logged = warehouse.build(variables, up_to=FIRST_MODEL).logged
        return designs(warehouse)

    return read


@pytest.mark.parametrize("name", PLANS)
def test_the_samples_as_text(read, warehouse, name):
    read(sample(name).read_text(), experiments=None)
    assert plans(warehouse) == PLANS[name]


@pytest.mark.parametrize("spell", [str.upper, lambda h: h.replace("_", " ").title(), lambda h: h.replace("_", "-")])
def test_headers_match_whatever_their_case_spaces_and_dashes(read, spell):
    columns = two_arms(**DAYS, control_arm="hd", is_sequential="Yes", history_days=2, feed_owner="feed team")
    design = read({spell(header): cells for header, cells in columns.items()})["e"]
    expected = {"start_day": "2026-03-03", "planned_end_day": "2026-03-07", "control_number": 2}
    assert design.items() >= (expected | {"is_sequential": True, "history_days": 2}).items()
    assert read.logged == [
        f"spillover: these columns of `spillover_experiment_arms` are not read: {spell('feed_owner')}"
    ]


@pytest.mark.parametrize(
    ("header", "value", "day"),
    [
        ("start_ts", 1772496000, "start_day"),
        ("Start Date", "next Monday", "start_day"),
        ("startTime", datetime(2026, 3, 3, 9), "start_day"),
        ("valid_from", "03/03/2026", "start_day"),
        ("Launch date", "3 March 2026", "start_day"),
        ("first_day", date(2026, 3, 3), "start_day"),
        ("end", "2026-03-07", "end_day"),
        ("Planned end (UTC)", "2026-03-07", "end_day"),
        ("stopped_at", "2026-03-07T10:00:00Z", "end_day"),
        ("date_to", "20260307", "end_day"),
    ],
)
def test_a_day_under_another_name_is_invalid_unless_the_day_is_given(read, header, value, day):
    assert f"has no {day}, and its `{header}` is not read" in read(two_arms(**{header: value}))["e"]
    on_one_row = {name: (text, None) for name, text in DAYS.items()}
    assert read(two_arms(**on_one_row, **{header: value}))["e"]["start_day"] == "2026-03-03"


def test_rows_may_spell_the_same_value_differently(read):
    design = read(two_arms(start_day=("2026/03/03", "2026-03-03 00:00:00"), control=("HD", "hd")))["e"]
    assert (design["start_day"], design["control_number"]) == ("2026-03-03", 2)


def test_columns_that_only_sound_like_days_are_the_users_own(read):
    own = {"started_by": "feed team", "end_users": 45000, "backend": "2026-03-03", "launched": "yes"}
    assert read(two_arms(**own, created_at="2026-02-01", last_updated="2026-03-09"))["e"]["start_day"] is None


@pytest.mark.parametrize(
    ("weights", "shares"),
    [
        (["50%", " 50 %"], [0.5, 0.5]),
        ([90, 10], [0.9, 0.1]),
        ([33, 33, 34], [0.33, 0.33, 0.34]),
        ([2500, 7500], [0.25, 0.75]),
        *(([third] * 3, [1 / 3] * 3) for third in (0.33, 0.333333, 33, 33.3, "33.3%", 333, 3333)),
        *(([sixth] * 6, [1 / 6] * 6) for sixth in (0.17, 16.6, 16.67)),
        ([33.3, 33.3, 33.3, 0], [1 / 3] * 3),
        *((wrong, None) for wrong in ([0.5, 0.4], [0.49] * 2, [0.3] * 3, [30] * 3, [0.34] * 3, [1, 1], ["50%", 50])),
        ([0.33, 0.33, 0.32], None),
    ],
)
def test_shares_may_be_weights_in_a_table_and_in_vars(read, weights, shares):
    arms = dict(zip(["control", "d", "e", "f", "g", "h"], weights, strict=False))
    table = {"experiment": ["e"] * len(arms), "arm": list(arms), "share": list(map(str, weights))}
    found = read(table, experiments={"in vars": {"arms": arms}, "valid": {"arms": HALVES}})
    for design in (found["e"], found["in vars"]):
        assert design["shares"] == pytest.approx(shares, abs=2e-6 / 3) if shares else "add up to 1" in design


def test_a_target_may_have_weights(read):
    experiment = {"arms": {"a": 0, "control": 50, "hd": 50}, "targets": {"most": {"control": 10, "hd": 90}}}
    design = read(None, experiments={"e": experiment})["e"]
    assert {each["arm"]: each["shares"] for each in design["comparisons"]} == {"hd": [0, 1], "most": [0.1, 0.9]}


@pytest.mark.parametrize(
    "cell", ["holdout, é,", '["holdout", "\\u00e9"]', "['holdout', 'é']", "{holdout,é}", ["holdout", "é"]]
)
def test_outside_arms_may_be_an_array(read, cell):
    assert read(two_arms(outside_arms=cell))["e"]["outside_arms"] == ["holdout", "é"]


def test_what_spark_and_pandas_write_for_an_empty_cell(read, warehouse):
    header = "experiment,arm,share,start_day,end_day,control,default_arm,outside_arms,history_days,unit,end_date\n"
    rows = "e,control,0.5,2026-03-03,2026-03-07,None,None,[],NaN,None,None\ne,hd,0.5" + ",None" * 8
    found = read(header + rows + "\nNone,None," + ",None" * 8, experiments=None)
    assert plans(warehouse) == {"e": plan(3, 7)}
    assert (found["e"]["default_arm_number"], found["e"]["history_days"]) == (None, None)
    assert read(two_arms(arm=("None", "hd"), control="None"))["e"]["arms"] == ["hd", "None"]


@pytest.mark.parametrize(
    ("timezone", "started_at", "ended_at", "first", "last"),
    [
        ("Asia/Tokyo", "2026-03-03T01:00:00+09:00", "2026-03-06T23:00:00+0900", 3, 6),
        ("Asia/Tokyo", "2026-03-03T01:00:01+09", "2026-03-06T22:59:59.999+09:00", 4, 5),
        ("Asia/Tokyo", datetime(2026, 3, 2, 15), "2026-03-06 15:00 UTC", 3, 6),
        ("Asia/Kolkata", "2026-03-02T16:00:00-03:30", "2026-03-07T12:00:00+05:30", 3, 6),
        # The clocks go forward on 8 March, so the same time in UTC is a later one there.
        ("America/New_York", "2026-03-03T03:30:00Z", "2026-03-10T03:30:00Z", 3, 9),
    ],
)
def test_instants_give_the_whole_days_between_them(read, warehouse, timezone, started_at, ended_at, first, last):
    read(two_arms(started_at=started_at, ended_at=ended_at), timezone=timezone)
    assert plans(warehouse)["e"] == plan(first, last)


def test_a_day_goes_before_an_instant_and_the_last_instant_means_never(read):
    design = read(two_arms(start_day="2026-03-05", started_at="2026-03-01T00:00Z", ended_at="9999-12-31 23:59:59"))["e"]
    assert (design["start_day"], design["planned_end_day"]) == ("2026-03-05", "9999-12-31")


def test_the_keys_of_the_question_are_columns(read):
    keys = {"launch_to": "enrolled", "min_days": 2, "stopped_on": datetime(2026, 3, 6), "sequential": True}
    lists = {"only_sessions": "country = ID, MY; platform=ios", "skip_days": "2026-03-04, 2026-03-05"}
    in_vars = keys | {"only_sessions": {"country": ["ID", "MY"], "platform": "ios"}, "stopped_on": "2026-03-06"}
    in_vars |= {"arms": HALVES, "start": "2026-03-03", "end": "2026-03-07", "skip_days": ["2026-03-04", "2026-03-05"]}
    segments = {"country": "country", "platform": "platform"}
    found = read(two_arms(**DAYS, **keys, **lists), experiments={"in vars": in_vars}, session_segments=segments)
    assert found["e"] == found["in vars"]
    assert (found["e"]["final_day"], found["e"]["launch_to"]) == ("2026-03-06", "enrolled")
    assert read(two_arms(**DAYS, skip_days=date(2026, 3, 4)))["e"]["skip_days"] == ["2026-03-04"]


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ({"share": ("0.5", "half")}, "e.arms.hd` is half. Give a number"),
        ({"arm": ("control", "")}, "has a row without an arm"),
        ({"control": "control", "Control Arm": "hd"}, "two columns for `control`"),
        ({"sequential": "maybe", **DAYS}, "true, false"),
        ({"enabled": "paused"}, "has paused in its column `enabled`. Write true or false"),
        ({"only_sessions": "ID,MY"}, "as in country=ID,MY"),
        ({"only_sessions": "country=ID;country=MY"}, "Name each segment once"),
        ({"start_day": "03/04/2026"}, "YYYY-MM-DD"),
        ({"end_day": "2026-03-06T15:00:00Z"}, "name that column ended_at"),
        ({"end_day": "9999-12-30"}, "leave it empty"),
        ({"ended_at": "2026-03-07"}, "name that column end_day"),
        ({"started_at": "2026-02-30T00:00:00Z"}, "Give an instant"),
        ({"started_at": ("2026-03-03T00:00:00Z", "2026-03-04T00:00:00Z")}, "differs between rows"),
        ({"started_at": "2026-03-03T00:00:00Z", "ended_at": "2026-03-04T00:00:00Z"}, "no whole day in Asia/Tokyo"),
    ],
)
def test_a_problem_of_the_arms_harms_only_its_experiment(read, cells, words):
    found = read(two_arms(**cells))
    assert found["e"].startswith("`spillover_experiment_arms.e")
    assert words in found["e"]
    assert found["in vars"]["shares"] == [0.5, 0.5]


def test_a_row_without_an_experiment_is_reported_and_a_note_is_not(read):
    found = read(
        "experiment,arm,share,note\ne,control,50,\ne,hd,50,\n,,,ask the feed team\n", "experiment,metric\n,likes"
    )
    assert found.keys() == {"e", "in vars", "(unnamed rows)"}
    assert found["(unnamed rows)"].startswith("`spillover_experiment_metrics` has a row without an experiment: likes.")


@pytest.mark.parametrize(
    ("rows", "goals"),
    [
        ("e,watch_time,lower,\ne,likes,,", {"watch_time": ("lower", None), "likes": ("higher", 0.02)}),
        ("e,watch_time,higher,\ne,likes,,0.05", {"watch_time": ("higher", None), "likes": ("higher", 0.05)}),
        ("e,likes,,0", {"watch_time": ("higher", None), "likes": ("higher", 0)}),
        ("e,watch_time,,", {"watch_time": ("higher", None), "likes": ("higher", 0.02)}),
        ("e,likes,Lower,", {"likes": ("lower", None)}),
        ("e,likes,Ignore,", {"watch_time": ("higher", None), "likes": (None, None)}),
        ("e,likes,ignore,\ne,watch_time,lower,", {"watch_time": ("lower", None), "likes": (None, None)}),
    ],
)
def test_a_row_without_a_better_takes_its_entry_in_the_goals(read, rows, goals):
    metrics = read(two_arms(), "experiment,metric,better,margin\n" + rows, goals=GOALS)["e"]["metrics"]
    assert {metric["metric"]: (metric.get("better"), metric.get("margin")) for metric in metrics} == goals


@pytest.mark.parametrize(
    ("table", "words"),
    [
        *(
            (f"metric,better,margin\ne,likes,higher,{margin}", "write 0.01")
            for margin in ("1", "1%", "0.5%", "5", "-1")
        ),
        ("metric,better,Margin (%)\ne,likes,higher,0.5", "Name that column margin"),
        ("metric,margin\ne,likes,0.01", "likes.better` is empty"),
        ("metric,better\ne,likes,up", "higher, lower"),
        ("metric,better,margin\ne,likes,ignore,0.01", "has a margin, but its `better` is ignore"),
        ("metric,better\ne,likes,ignore\ne,likes,higher", "differs between rows"),
        ("metric,better\ne,likes,higher\ne,likes,lower", "differs between rows"),
        ("metric\ne,shares", "Use one of: likes, watch_time"),
    ],
)
def test_a_problem_of_the_metrics_names_their_table(read, table, words):
    problem = read(two_arms(), "experiment," + table)["e"]
    assert problem.startswith("`spillover_experiment_metrics.e.")
    assert words in problem


def test_the_definition_holds_only_what_the_tables_say(read, warehouse):
    """An archive has this text, and a closed experiment whose text differs counts as changed."""
    arms = two_arms(**DAYS, history_days=2, sequential=False, outside_arms="a, b")
    read(arms, "experiment,metric,better\ne,watch_time,higher\ne,likes,", goals=GOALS, experiments=None)
    assert json.loads(warehouse.query(f"select definition from {FIRST_MODEL}")[0]["definition"]) == {
        **{"arms": HALVES, "start": "2026-03-03", "end": "2026-03-07", "history_days": 2, "sequential": False},
        **{"outside_arms": ["a", "b"], "metrics": ["likes", "watch_time"]},
        "goals": {"watch_time": {"better": "higher"}},
    }


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ("experiment,arm,share\n", "has no rows, so there is no experiment"),
        ("experiment,arm,weight\ne,hd,1", "lacks the column `share`"),
        ("experiment;arm;share\ne;hd;1", "set its delimiter"),
        ({"experiment": [f"e{n}" for n in range(2001)], "arm": ["hd"] * 2001, "share": [1] * 2001}, "2000 experiments"),
    ],
)
def test_a_table_that_cannot_be_used_stops_the_run(read, table, words):
    with pytest.raises(RuntimeError, match=f"`spillover_experiment_arms` .*{words}"):
        read(table, experiments=None)


def test_too_many_rows_are_refused_before_they_are_read(read):
    with pytest.raises(RuntimeError, match="`spillover_experiment_metrics` has more than 50000 rows"):
        read(None, experiment_metrics="range(10000000000)")


def test_an_empty_table_is_no_fault_beside_other_experiments(read):
    assert read("experiment,arm,share\n").keys() == {"in vars"}
    assert read.logged == ["spillover: `spillover_experiment_arms` has no rows."]


@pytest.mark.parametrize(
    ("end_day", "warns"),
    [("2026-03-07T00:00:00+09:00", True), ("2026-03-07 00:00Z", True), (datetime(2026, 3, 7), False)],
)
def test_an_end_day_that_is_a_midnight_with_a_zone_warns(read, warehouse, end_day, warns):
    assert read(two_arms(end_day=end_day), experiments=None)["e"]["planned_end_day"] == "2026-03-07"
    [row] = warehouse.query(f"select caution from {FIRST_MODEL}")
    assert ("name the column ended_at" in (row["caution"] or "")) == warns


def test_a_deleted_goal_is_left_out_and_a_draft_warns_until_enabled_says_what_it_is(read, warehouse):
    arms, metrics = text_columns(sample("drafts").read_text()), sample("deleted_goal").read_text()
    found = read(arms, metrics)
    assert [metric["metric"] for metric in found["deleted_goal"]["metrics"]] == ["watch_time"]
    assert cautions(warehouse).keys() == {"draft", "bare_draft"}
    assert "set the column `enabled` to false" in cautions(warehouse)["draft"]

    found = read(arms | {"Enabled": ["", "", "no", "FALSE", "true", ""]}, metrics)
    assert (found.keys(), cautions(warehouse)) == ({"deleted_goal", "bare_draft", "in vars"}, {})
    assert "spillover: 2 disabled or deleted row(s) of `spillover_experiment_arms` are left out." in read.logged


def test_a_deleted_row_goes_even_if_it_is_enabled_and_the_row_that_replaced_it_stays(read):
    rows = "experiment,arm,share,enabled,_fivetran_deleted\ne,control,50,1,0\ne,hd,10,1,1\ne,hd,50,1,\n,old,5,0,"
    found = read(rows, "experiment,metric,enabled\ne,likes,\ne,watch_time,false\ngone,likes,false")
    assert found.keys() == {"e", "in vars"}
    assert (found["e"]["shares"], [metric["metric"] for metric in found["e"]["metrics"]]) == ([0.5, 0.5], ["likes"])


@pytest.mark.parametrize(
    ("arms", "metrics", "status"),
    [
        ({}, "e,likes,higher,\ne,watch_time,higher,true", "closed"),
        ({}, "e,likes,higher,true\ne,watch_time,higher,true", "closed"),
        ({"enabled": "false"}, "e,likes,higher,\ne,watch_time,higher,", "closed"),
        ({"enabled": ("false", "true")}, "e,likes,higher,\ne,watch_time,higher,", "closed"),
        ({}, "e,likes,lower,\ne,watch_time,higher,true", "changed"),
        ({"end_day": "2026-03-08"}, "e,likes,higher,\ne,watch_time,higher,true", "changed"),
        ({}, "e,likes,higher,", "changed"),
    ],
)
def test_disabled_and_deleted_rows_do_not_change_a_closed_experiment(read, warehouse, arms, metrics, status):
    goals = {metric: {"better": "higher"} for metric in ("likes", "watch_time")}
    closed = {"arms": HALVES, "start": "2026-03-03", "end": "2026-03-07", "metrics": list(goals), "goals": goals}
    archive = {"experiment": ["e"], "metric": ["likes"], "definition": [json.dumps(closed)], "format_version": [2]}
    warehouse.load("spillover__archive", archive | {"start_day": [date(2026, 3, 3)], "end_day": [date(2026, 3, 7)]})
    days = {"start_day": ("2026-03-03", None), "end_day": "2026-03-07"}
    read(two_arms(**days | arms), "experiment,metric,better,_fivetran_deleted\n" + metrics, archive=True)
    assert warehouse.query(f"select status from {FIRST_MODEL} where experiment = 'e'") == [{"status": status}]

"""Flags, config files, defaults and output, up to the point at which dbt would start."""

import csv
import os
from datetime import date, datetime
from pathlib import Path

import pytest

from spillover import analysis
from spillover.cli import build_parser, main
from spillover.database import connect
from spillover.errors import UserError
from spillover.files.reading import Reading
from spillover.inputs.load import load_inputs
from spillover.settings.from_flags import gather_settings
from spillover.terminal.output import staged

LOG = "User ID,author,viewed_at,ms,p\nv1,007,2026-03-01 10:00:00,1500,0.25\nv1,7,2026-03-01 10:01:00,500,0.5\n"
FILES = {
    "log.csv": LOG,
    "plain.csv": LOG.replace("User ID,author", "viewer_id,creator_id"),
    "arms.csv": "creator_id,arm,p\n007,hd,0.25\n7,control,0.5\n",
    "by_author.csv": "Author,Variant\n007,hd\n7,control\n",
    "one.csv": "experiment,creator_id,arm\nLaunch,007,hd\nlaunch ,7,control\n",
    "two.csv": "experiment,creator_id,arm\na,007,hd\nb,7,control\n",
    "posts.csv": "Author,Posted On,posts\n007,14.03.2026,2\n7,15.03.2026,1\n",
    "merged.csv": "experiment,creator_id,arm\na,007,hd\n,7,control\n",
}
DESIGN = "--arms control=0.5,hd=0.5 --metric ms"
ACTIVITY = "--activity posts.csv --activity-column creator_id=author --activity-column day=posted_on"


class DbtWouldStart(Exception):
    pass


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    def capture(staging, command, settings):
        with connect(staging / "spillover.duckdb") as connection:
            tables = [
                connection.execute(f"from {name}").fetchall()
                for (name,) in connection.execute("show tables").fetchall()
            ]
        raise DbtWouldStart(settings, *reversed(tables))

    for name, content in FILES.items():
        (tmp_path / name).write_text(content)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(analysis, "run_dbt", capture)


def analyze(line, config):
    if config:
        Path("config.yml").write_text(config)
    try:
        return main(["analyze", *line.split(), *(["--config", "config.yml"] if config else [])])
    except SystemExit as stop:
        return stop.code


def handed_to_dbt(line, config=None):
    """The vars, the log's rows and the assignments' rows."""
    with pytest.raises(DbtWouldStart) as start:
        analyze(line, config)
    return start.value.args


def test_flags_become_vars_and_tables():
    settings, log, assignments = handed_to_dbt(
        "log.csv by_author.csv --arms old=2/3,hd=33.33333% --control old --start 2026-03-01 --default-arm old "
        "--column viewer_id=user_id --column creator_id=author --assignment-column arm=variant "
        "--metric seconds=ms/1000 --metric views=1 --timezone asia/tokyo --file-timezone Asia/Tokyo --no-by-day"
    )
    assert log == [("v1", "007", datetime(2026, 3, 1, 1), 1.5, 1), ("v1", "7", datetime(2026, 3, 1, 1, 1), 0.5, 1)]
    assert assignments == [("007", "hd", "experiment"), ("7", "control", "experiment")]
    design = {"arms": {"old": 2 / 3, "hd": 0.3333333}, "control": "old", "start": "2026-03-01", "default_arm": "old"}
    assert settings["spillover_experiments"] == {"experiment": design}
    assert list(settings["spillover_metrics"]) == ["seconds", "views"]
    assert settings["spillover_timezone"] == "Asia/Tokyo"
    assert (settings["spillover_by_day"], settings["spillover_exact_test"]) == (False, True)


def test_the_experiment_is_named_by_the_file_or_the_flag():
    assert list(handed_to_dbt(f"plain.csv one.csv {DESIGN}")[0]["spillover_experiments"]) == ["Launch"]
    assert list(handed_to_dbt(f"plain.csv two.csv {DESIGN} --experiment B")[0]["spillover_experiments"]) == ["B"]


def test_a_project_file_is_a_config_and_flags_win_over_it():
    settings, _, assignments = handed_to_dbt(
        "plain.csv arms.csv --alpha 0.1 --metric views=1",
        """
        name: mine
        vars:
          unrelated: 1
          spillover_impressions: "{{ ref('views') }}"
          spillover_incremental: true
          spillover_archive: true
          spillover_experiment_arms: "{{ ref('arms') }}"
          spillover:
            spillover_alpha: 0.01
            spillover_metrics: {ms: ms}
            spillover_experiments:
              007: {control: off, arms: {off: 1 - p, on: p}}
        """,
    )
    assert settings["spillover_experiments"]["007"]["control"] == "off"
    assert list(settings["spillover_experiments"]["007"]["arms"]) == ["off", "on"]
    assert assignments == [("007", "hd", 0.75, 0.25, "007"), ("7", "control", 0.5, 0.5, "007")]
    assert list(settings["spillover_metrics"]) == ["ms", "views"]
    assert (settings["spillover_alpha"], settings["spillover_incremental"]) == (0.1, False)
    assert settings["spillover_impressions"] == "input_impressions"
    assert not {"spillover_archive", "spillover_experiment_arms"} & set(settings)


def test_defaults_stay_off_where_the_package_refuses_them():
    settings, *_ = handed_to_dbt(f"plain.csv arms.csv {DESIGN}", "spillover_trajectory: viewer")
    assert (settings["spillover_by_day"], settings["spillover_exact_test"]) == (False, True)
    per_impression = "spillover_experiments: {a: {unit: impression, logged_arm: ms, arms: {control: 1 - p, hd: p}}}"
    settings, log = handed_to_dbt("plain.csv --metric ms", per_impression)
    assert not {"spillover_by_day", "spillover_exact_test"} & set(settings)
    assert log[0][-3:] == (0.75, 0.25, "1500")


TWO_EXPERIMENTS = "spillover_experiments: {a: &a {arms: {control: 0.5, hd: 0.5}}, b: {<<: *a}}"
FITS_BEFORE = "spillover_experiments: {a: {arms: {control: 0.5, hd: 0.5}, baseline_fit: before}}"
HISTORY = "--start 2026-03-01 --history-days 7 --viewer-history"


@pytest.mark.parametrize(
    ("line", "config", "code", "message"),
    [
        (f"plain.csv two.csv {DESIGN}", None, 1, "holds 2 experiments: 'a', 'b'. Pick one with --experiment"),
        (f"plain.csv two.csv {DESIGN} --experiment c", None, 1, "no experiment 'c', only 'a', 'b'"),
        (f"plain.csv merged.csv {DESIGN}", None, 1, "experiment is empty"),
        (f"log.csv arms.csv {DESIGN}", None, 1, "--column viewer_id=HEADER"),
        (f"plain.csv by_author.csv {DESIGN}", None, 1, "--assignment-column creator_id=HEADER"),
        (f"plain.csv arms.csv {DESIGN} --column viewer=x", None, 1, "no key 'viewer'"),
        (f"plain.csv arms.csv {DESIGN} --metric ms=1", None, 1, "'ms' twice"),
        (f"plain.csv arms.csv {DESIGN} --control old", None, 1, "'old' is not one of the arms"),
        (f"plain.csv arms.csv {DESIGN} --out log.csv", None, 1, "is a file"),
        (f"plain.csv arms.csv {DESIGN} --config absent.yml", None, 1, "absent.yml: No such file"),
        (f"absent.csv arms.csv {DESIGN}", None, 1, "No file matches absent.csv"),
        (f"plain.csv {DESIGN}", None, 1, "assignments are missing"),
        (f"plain.csv log.csv arms.csv {DESIGN}", None, 1, "glob in quotes"),
        ("plain.csv arms.csv --metric ms", None, 1, "--arms control=0.9,hd=0.1"),
        ("plain.csv arms.csv --arms control=0.5,hd=0.5", None, 1, "--metric watch_time"),
        ("plain.csv arms.csv --metric ms --arms control=1,hd=0.5,uhd=-0.5", None, 2, "'uhd' has a negative share"),
        ("plain.csv arms.csv --metric ms --arms control=1,hd=0", None, 2, "two or more arms with a share above 0"),
        ("plain.csv arms.csv --metric ms --arms control=1", None, 2, "two or more arms"),
        ("plain.csv arms.csv --metric ms --arms control=0,5,hd=0,5", None, 2, "with a point"),
        (f"plain.csv arms.csv {DESIGN} --metric ms>=3", None, 2, "name=expression"),
        (f"plain.csv arms.csv {DESIGN} --timezone BST", None, 2, "IANA zone"),
        (f"plain.csv arms.csv {DESIGN} --start 03/04/2026", None, 2, "2026-03-01"),
        (f"plain.csv arms.csv {DESIGN} --sequential --start 2026-03-01", None, 1, "Add --end DAY"),
        (f"plain.csv arms.csv {DESIGN} --swap-every-days 1", None, 1, "Add --start DAY"),
        (f"plain.csv arms.csv {DESIGN} --viewer-history --start 2026-03-01", None, 1, "--history-days 7"),
        (f"plain.csv arms.csv {DESIGN} {HISTORY} --baseline-fit before", None, 1, "with --baseline-fit before"),
        (f"plain.csv arms.csv {DESIGN} {HISTORY}", FITS_BEFORE, 1, "Leave out one of the two"),
        (f"plain.csv arms.csv {DESIGN} --outside-arms a,,b", None, 2, "holdout,staff"),
        ("plain.csv two.csv --metric ms", "spillover_experiments: {a: {}, b: [1]}", 1, "design of 'a' is missing"),
        ("plain.csv one.csv --metric ms", TWO_EXPERIMENTS, 1, "no experiment 'a', only 'Launch'"),
        (f"plain.csv arms.csv {DESIGN} --goal likes", None, 1, "'likes' is not a metric (ms)"),
        (f"plain.csv arms.csv {DESIGN} --goal ms --guardrail MS=-1%", None, 1, "'ms' twice"),
        (f"plain.csv arms.csv {DESIGN} --only-sessions country", None, 2, "as country=ID,MY"),
        (f"plain.csv arms.csv {DESIGN} --only-sessions p!=1", None, 2, "the values to keep"),
        (f"plain.csv arms.csv {DESIGN} --only-sessions p=1;P=2", None, 1, "gives 'p' twice"),
        (f"plain.csv arms.csv {DESIGN} --only-sessions country=ID", None, 1, "has no column 'country'"),
        (f"plain.csv arms.csv {DESIGN} --skip-days 2026-03-01,4", None, 2, "2026-03-01, not '4'"),
        (f"plain.csv arms.csv {DESIGN} --min-days 7", None, 1, "Add --sequential"),
        (f"plain.csv arms.csv {DESIGN} --stopped-on 2026-03-01", None, 1, "Add --sequential"),
        (f"plain.csv arms.csv {DESIGN} --metric slow=median(ms)", None, 1, "share of views above a limit"),
        (f"plain.csv arms.csv {DESIGN} {ACTIVITY}", None, 1, "as in --creator-metric posts"),
        (f"plain.csv arms.csv {DESIGN}", "spillover_creator_metrics: {posts: 1}", 1, "Pass --activity FILE"),
        (f"plain.csv arms.csv {DESIGN} {ACTIVITY} --creator-metric MS=posts", None, 1, "creator_MS=posts"),
        (
            f"plain.csv arms.csv {DESIGN} {ACTIVITY} --creator-metric posts --default-arm hd",
            None,
            1,
            "no creator metrics",
        ),
        (f"plain.csv arms.csv {DESIGN} {ACTIVITY} --creator-metric clips", None, 1, "Give --creator-metric"),
        (f"plain.csv arms.csv {DESIGN} --activity arms.csv --creator-metric p", None, 1, "--activity-column day="),
        (
            f"plain.csv arms.csv {DESIGN} --activity arms.csv --creator-metric p --activity-column day=arm",
            None,
            1,
            "data row 1 (and 1 more): 'arm' is 'hd', which is not a date",
        ),
        (
            f"plain.csv arms.csv {DESIGN} --activity arms.csv --creator-metric p --activity-column day=null",
            None,
            1,
            "day is empty in every row of arms.csv",
        ),
        (f"plain.csv arms.csv {DESIGN} --shift-allowance 0.25", None, 1, "Add --viewer-level-days 28."),
        (f"plain.csv arms.csv {DESIGN} --daily-cap ms=3", None, 1, "'ms', which is not a creator metric"),
        (f"plain.csv arms.csv {DESIGN} --daily-cap posts=0", None, 2, "a number above 0, as posts=20"),
        ("plain.csv --metric ms --planning 0.1,50", None, 2, "10%,50%, not '50'"),
        ("plain.csv --metric ms --planning 0.5 --history-days 7", None, 1, "Add --start DAY"),
        ("plain.csv --metric ms --planning 0.5 --sequential", None, 1, "--sequential is not used in planning"),
        ("plain.csv arms.csv --metric ms --planning 0.5", None, 1, "Planning needs no assignments"),
        (f"plain.csv arms.csv {DESIGN} --goal ms=up", None, 2, "=lower"),
        (f"plain.csv arms.csv {DESIGN} --guardrail ms=2%", None, 2, "likes=-1% or reports=+2%"),
        (f"plain.csv arms.csv {DESIGN} --guardrail ms=-0.02", None, 2, "likes=-1% or reports=+2%"),
        (f"plain.csv arms.csv {DESIGN} --column shown=ms<0", None, 1, "false in every row"),
        (f"plain.csv arms.csv {DESIGN}", "spillover_timezone: Mars", 1, "IANA name"),
        (f"plain.csv arms.csv {DESIGN}", "alpha: 0.1", 1, "start with spillover_"),
        (f"plain.csv arms.csv {DESIGN}", "spillover_seed: 1\nspillover_seed: 2", 1, "given twice"),
        (f"plain.csv arms.csv {DESIGN}", "spillover_seed: [1", 1, "not valid YAML"),
        (f"plain.csv arms.csv {DESIGN}", "spillover_metrics: [ms]", 1, "must map names to values"),
        (f"plain.csv two.csv {DESIGN}", TWO_EXPERIMENTS, 1, "Pick one of a, b with --experiment"),
        ("plain.csv arms.csv --metric ms", TWO_EXPERIMENTS, 1, "no column 'experiment' to tell a and b apart"),
    ],
)
def test_a_mistake_gets_one_message_and_leaves_nothing(capsys, line, config, code, message):
    assert analyze(line, config) == code
    assert message in capsys.readouterr().err.splitlines()[-1]
    assert not Path("out").exists()


@pytest.mark.parametrize(
    ("flags", "config", "expected"),
    [
        ("", "", [True, True, "auto"]),
        ("--redraws 199 --no-by-day", "", [True, False, 199]),
        ("--no-exact-test", "spillover_redraws: 499", [False, True, 499]),
    ],
)
def test_the_exact_test_days_and_automatic_draws_are_on_unless_set(flags, config, expected):
    settings, *_ = handed_to_dbt(f"plain.csv arms.csv {DESIGN} {flags}", config)
    assert [settings[f"spillover_{name}"] for name in ("exact_test", "by_day", "redraws")] == expected


def test_goals_guardrails_and_designs_become_vars():
    settings, *_ = handed_to_dbt(
        f"plain.csv arms.csv {DESIGN} --metric p --metric a=1 --metric b=1 --goal ms --goal p=lower --guardrail a=-1% "
        "--guardrail b=+2.5% --horizon 78 --start 2026-03-01 --end 2026-03-04 --swap-every-days 2 "
        "--listed-arms as_served --outside-arms holdout,staff",
        "spillover_goals: {MS: {better: lower}}",
    )
    assert settings["spillover_goals"] == {
        "ms": {"better": "higher"},
        "p": {"better": "lower"},
        "a": {"better": "higher", "margin": 0.01},
        "b": {"better": "lower", "margin": 0.025},
    }
    assert (settings["spillover_objective"], settings["spillover_horizon"]) == ("finite_horizon", 78)
    design = settings["spillover_experiments"]["experiment"]
    assert (design["swap_every_days"], design["listed_arms"]) == (2, "as_served")
    assert design["outside_arms"] == ["holdout", "staff"]


def test_an_experiment_keeps_its_own_names_and_goals_under_the_flags():
    Path("numbered.csv").write_text("experiment,creator_id,arm\na,007,1.0\na,7,0.0\na,8,2.0\n")
    settings, _, assignments = handed_to_dbt(
        "plain.csv numbered.csv --metric ms --metric no=p --guardrail no=-1%",
        """
        spillover_experiments:
          a:
            arms: {0: 0.5, 1: 0.5}
            control: 0
            outside_arms: [2, off, 007]
            metrics: [no]
            goals: {ms: {better: lower}, no: {better: lower}}
        """,
    )
    design = settings["spillover_experiments"]["a"]
    assert (design["outside_arms"], design["metrics"]) == (["2", "off", "007"], ["no"])
    assert design["goals"] == {"ms": {"better": "lower"}, "no": {"better": "higher", "margin": 0.01}}
    assert [arm for *_, arm in assignments] == ["1", "0", "2"]


def test_the_scope_of_a_launch_becomes_keys_of_the_experiment():
    settings, *_ = handed_to_dbt(
        f"plain.csv arms.csv {DESIGN} --start 2026-03-01 --end 2026-03-14 --sequential --min-days 7 "
        "--stopped-on 2026-03-09 --launch-to enrolled --skip-days 2026-03-05,2026-03-04 --skip-days 2026-03-05 "
        "--segment Long=ms>1000 --only-sessions long=true;p=0.25,0.5"
    )
    design = settings["spillover_experiments"]["experiment"]
    assert (design["min_days"], design["stopped_on"], design["launch_to"]) == (7, "2026-03-09", "enrolled")
    assert design["skip_days"] == ["2026-03-04", "2026-03-05"]
    assert design["only_sessions"] == {"long": ["true"], "p": ["0.25", "0.5"]}
    assert list(settings["spillover_session_segments"]) == ["Long", "p"]


def test_a_config_keeps_values_of_segments_and_shares_as_written():
    config = "spillover_experiments: {a: {arms: {control: 50%, hd: 50%}, only_sessions: {p: [NO, 1.10], ms: 007}}}"
    settings, *_ = handed_to_dbt("plain.csv arms.csv --metric ms", config)
    assert settings["spillover_experiments"]["a"] == {
        "arms": {"control": "50%", "hd": "50%"},
        "only_sessions": {"p": ["NO", "1.10"], "ms": "007"},
    }


def test_the_activity_file_replaces_the_table_of_a_config():
    settings, _, _, activity = handed_to_dbt(
        f"log.csv arms.csv {DESIGN} --column viewer_id=user_id --column creator_id=author --activity posts.csv "
        "--creator-metric active_days=1 --goal posts --guardrail active_days=-1%",
        """
        spillover_creator_activity: "{{ ref('mine', 'creator_days') }}"
        spillover_activity_columns: {day: Posted On}
        spillover_creator_metrics: {posts: posts * 2}
        """,
    )
    assert activity == [("007", date(2026, 3, 14), 4, 1), ("7", date(2026, 3, 15), 2, 1)]
    assert settings["spillover_creator_activity"] == "input_activity"
    assert list(settings["spillover_creator_metrics"]) == list(settings["spillover_goals"]) == ["posts", "active_days"]


def test_caps_and_row_ids_of_the_activity():
    settings, _, _, activity = handed_to_dbt(
        f"plain.csv arms.csv {DESIGN} {ACTIVITY} --activity-column row_id=posts --creator-metric posts=posts*2 "
        "--creator-metric Days=1 --daily-cap days=1",
        "spillover_creator_metrics: {posts: {value: posts, daily_cap: 20}}",
    )
    assert activity == [("007", date(2026, 3, 14), "2", 4, 1), ("7", date(2026, 3, 15), "1", 2, 1)]
    assert settings["spillover_activity_columns"]["row_id"] == "row_id"
    assert settings["spillover_creator_metrics"] == {
        "posts": {"value": "creator_metric_posts", "daily_cap": 20},
        "Days": {"value": "creator_metric_days", "daily_cap": 1},
    }


def test_levels_an_allowance_and_a_guardrail_that_is_left_out():
    settings, *_ = handed_to_dbt(
        "plain.csv arms.csv --metric ms --metric p --viewer-level-days 28 --shift-allowance 0.25 --goal ms=lower",
        """
        spillover_close: [a]
        spillover_goals: {p: {better: higher, margin: 0.1}}
        spillover_experiments: {a: {arms: {control: 1, hd: 1}, shift_allowance: 1, goals: {p: null}}}
        """,
    )
    design = settings["spillover_experiments"]["a"]
    assert (settings["spillover_viewer_level_days"], design["shift_allowance"]) == (28, 0.25)
    assert design["goals"] == {"p": None, "ms": {"better": "lower"}}
    assert "spillover_close" not in settings


@pytest.mark.parametrize(
    ("flag", "config"), [("--planning 10%,1/2", ""), ("", "spillover_planning: {shares: [0.1, 0.5]}")]
)
def test_planning_takes_the_flags_of_days(flag, config):
    settings, _ = handed_to_dbt(f"plain.csv --metric ms {flag} --start 2026-03-01 --history-days 2", config)
    assert settings["spillover_planning"] == {"shares": [0.1, 0.5], "start": "2026-03-01", "history_days": 2}
    assert "spillover_experiments" not in settings


@pytest.mark.parametrize(
    "day", ["2026-03-14", "2026/03/14", "2026-03-14 00:00:00", "'2026-03-14 0:00'", "2026-03-14T00:00:00.000+09:00"]
)
def test_a_config_may_spell_days_as_a_seed_does(day):
    Path("days.yml").write_text(f"""
        spillover_today: {day}
        spillover_experiments:
          a:
            arms: {{control: 1, hd: 1}}
            start: {day}
            end: {day}
            stopped_on: {day}
            skip_days: 2026/03/02, 2026-03-03
          b: {{arms: {{control: 1, hd: 1}}, start: 2026-03-14 09:00:00}}
    """)
    settings = gather_settings(build_parser().parse_args(["analyze", "log", "--metric", "ms", "--config", "days.yml"]))
    a, b = (each.written for each in settings.experiments)
    assert {settings.written["spillover_today"], a["start"], a["end"], a["stopped_on"]} == {"2026-03-14"}
    assert a["skip_days"] == ["2026-03-02", "2026-03-03"]
    assert b["start"] == datetime(2026, 3, 14, 9)  # The package refuses a time of day.
    assert [note.experiment for note in settings.notes] == (["a"] if "+09" in day else [])


def test_the_activity_is_checked_for_spellings_of_ids(tmp_path):
    uuid = "123e4567-e89b-12d3-a456-426614174000"
    Path("ids.csv").write_text(f"creator_id,arm\n007,hd\n{uuid},control\n")
    Path("posted.csv").write_text(f"creator_id,day\n07,2026-03-01\n{uuid.upper()},2026-03-01\n")
    line = f"analyze plain.csv ids.csv {DESIGN} --activity posted.csv --creator-metric posts=1"
    settings = gather_settings(build_parser().parse_args(line.split()))
    with connect() as connection:
        load_inputs(reading := Reading(connection, tmp_path), settings, "plain.csv", "ids.csv", "posted.csv")
        assert connection.sql(
            "select arm from input_activity join input_assignments using (creator_id)"
        ).fetchall() == [("control",)]
    warnings = " ".join(note.text for note in reading.notes if note.is_warning)
    assert "The activity file has the creator '07' and the assignments have '007'" in warnings


def test_an_old_duckdb_is_refused_before_a_file_is_read(monkeypatch, capsys):
    monkeypatch.setattr("duckdb.__version__", "1.4.5")
    assert analyze(f"absent.csv arms.csv {DESIGN}", None) == 1
    assert "DuckDB 1.4.5 is installed, but reading files needs 2.0" in capsys.readouterr().err


def write_days(*times):
    rows = [f"v{i},7,2026-03-{time}:01,1" for i, time in enumerate(times)]
    Path("days.csv").write_text("\n".join(["viewer_id,creator_id,viewed_at,ms", *rows]))


@pytest.mark.parametrize(
    ("header", "days", "flags", "is_warning", "cure"),
    [
        ("assigned_at", "22", "", True, "Pass --start 2026-03-02."),
        ("created_at", "23", "", True, "--start 2026-03-02 and, as others joined later, --assignment-column"),
        ("Enrolled On", "12", "", True, 'Pass --assignment-column "assigned_at=Enrolled On"'),
        ("assigned_at", "22", "--start 2026-03-02", False, "assigned_at=assigned_at"),
        ("assigned_at", "12", "--default-arm control", False, "assigned_at=assigned_at"),
        ("joined_at", "12", "", False, "assigned_at=joined_at"),
        ("assigned_at", "xy", "", True, "assigned_at=assigned_at"),
    ],
)
def test_unmapped_times_warn_only_if_they_matter(tmp_path, header, days, flags, is_warning, cure):
    write_days("01 10:00", "02 10:00", "03 10:00")
    Path("timed.csv").write_text(f"creator_id,arm,{header}\n7,hd,2026-03-0{days[0]}\n8,control,2026-03-0{days[1]}\n")
    settings = gather_settings(build_parser().parse_args(f"analyze days.csv timed.csv {DESIGN} {flags}".split()))
    with connect() as connection:
        load_inputs(reading := Reading(connection, tmp_path), settings, "days.csv", "timed.csv")
    assert [(note.is_warning, cure in note.text) for note in reading.notes] == [(is_warning, True)]


def test_output_is_replaced_whole_or_not_at_all(monkeypatch):
    def publish(text):
        with staged(Path("out"), ["a", "b"]) as staging:
            for name in "ab":
                (staging / name).write_text(text)

    publish("first")
    Path("out/a.wal").touch()
    publish("second")
    replace = os.replace

    def refuse_b(source, target):
        if Path(target).name == "b":
            raise PermissionError(13, "In use")
        replace(source, target)

    monkeypatch.setattr(Path, "replace", refuse_b)
    with pytest.raises(UserError, match="Close the program"):
        publish("third")
    assert {file.name: file.read_text() for file in Path("out").iterdir()} == {"a": "second", "b": "second"}


def test_simulate_keeps_files_that_exist(capsys):
    line = [
        "simulate",
        "--sessions",
        "50",
        "--creators",
        "9",
        "--format",
        "csv",
        "--tau",
        "0",
        "--arms",
        "control=50,hd=50,x=0",
    ]
    assert main(line) == 1
    assert Path("arms.csv").read_text() == FILES["arms.csv"]
    assert main([*line, "--force"]) == 0
    assert "+0 minutes per session" in capsys.readouterr().out
    with Path("views.csv").open() as file:
        assert len({row["viewer_id"] for row in csv.DictReader(file)}) == 50


def test_report_needs_a_dbt_project(capsys):
    assert main(["report"]) == 1
    assert "--project-dir" in capsys.readouterr().err

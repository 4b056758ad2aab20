"""The package's cures as the command's user reads them."""

import re
import shlex
from pathlib import Path
from types import SimpleNamespace

import jinja2
import pytest

from spillover.database import connect
from spillover.files.reading import Reading
from spillover.inputs.load import load_inputs
from spillover.project.cures import MODELS_WITH_CURES, Cures, WithFlags, refusal_with_flags
from spillover.settings.model import Settings
from spillover.terminal.shell import OPTION, option
from spillover.warehouse import Embedded

CATALOG = Path(__file__).parents[2] / "macros/checks/check_catalog.sql"


def cures(experiments="a", viewer_history=False, **design):
    written = {"spillover_experiments": dict.fromkeys(experiments, design)}
    columns = {"input_impressions": {}, "input_assignments": {}, "input_activity": {}}
    return Cures(Settings.from_vars(written, viewer_history=viewer_history), columns, "Enrolled At")


def test_no_check_names_a_var_that_is_not_printed_as_a_flag():
    """Reads the macro itself, so that a check which is added or reworded is noticed here."""
    checks = {}
    macros = jinja2.Environment().from_string(CATALOG.read_text(), {"return": checks.update}).module
    macros.check_catalog(SimpleNamespace(thresholds={}, columns={}, exact_test=False, incremental=False, margin_days=1))
    assert len(checks) > 30
    del checks["changed_inputs"]  # It needs an archive, which the command does not keep.
    for _, _, _, message, *cure in checks.values():
        names = r"spillover_(?!_)|baseline_fit|history_days|default_arm|start:|sequential:|\b[Mm]ap \w+_id"
        assert not re.search(names, cures().with_flags(message)), message
        assert not cure or not cure[0] or cures().words(cure[0], cure[1] and str(cure[1])), cure


def test_settings_that_a_message_names_become_flags():
    text = "Set spillover_viewer_level_days: 28 and shift_allowance: 0.25. Or set spillover_columns.shown: <column>."
    flags = "Pass --viewer-level-days 28 and --shift-allowance 0.25. Or pass --column shown=HEADER."
    assert cures().with_flags(text) == flags
    assert "--viewer-level-days 28 and shift_allowance: 0.25." in cures("ab").with_flags(text)


@pytest.mark.parametrize(
    ("setting", "value", "words"),
    [
        ("start", "2026-03-05", "pass --start 2026-03-05"),
        ("end", "2026-03-05", "pass --end 2026-03-05"),
        ("sequential", "true", "pass --sequential"),
        ("baseline_fit", "before", "pass --start DAY and --baseline-fit before"),
        ("default_arm", None, "leave out --default-arm"),
        ("listed_arms", "as_served", "pass --listed-arms as_served"),
        ("outside_arms", "[off, 007, not eligible]", 'pass --outside-arms "off,007,not eligible"'),
        ("skip_days", "[2026-03-04, 2026-03-05]", "pass --skip-days 2026-03-04,2026-03-05"),
        ("stopped_on", "2026-03-05", "pass --stopped-on 2026-03-05"),
        ("launch_to", "enrolled", "pass --launch-to enrolled"),
        ("shift_allowance", "0.25", "pass --shift-allowance 0.25"),
        ("spillover_viewer_level_days", "28", "pass --viewer-level-days 28"),
        ("spillover_creator_metrics.my.posts.daily_cap", "20", "pass --daily-cap my.posts=20"),
        ("spillover_creator_metrics.posts.value", "coalesce(n, 0)", 'pass --creator-metric "posts=coalesce(n, 0)"'),
        ("spillover_activity_columns.row_id", "<column>", "pass --activity-column row_id=HEADER"),
        ("spillover_horizon", "78", "pass --horizon 78"),
        ("spillover_columns.ended_at", "<column>", "pass --column ended_at=HEADER"),
        ("spillover_assignment_columns.creator_id", "<column>", "pass --assignment-column creator_id=HEADER"),
        ("spillover_assignment_columns.assigned_at", "<column>", 'pass --assignment-column "assigned_at=Enrolled At"'),
        ("spillover_seed", "1", None),
    ],
)
def test_a_setting_and_its_value_become_a_flag(setting, value, words):
    assert cures().words(setting, value) == words


def test_no_cure_spoils_another_experiment_or_is_refused_with_viewer_history():
    assert cures("ab").words("start", "2026-03-05") is None
    assert cures("ab").words("spillover_redraws", "1999") == "pass --redraws 1999"
    assert cures(viewer_history=True).words("history_days", None) == "leave out --history-days and --viewer-history"
    assert cures(viewer_history=True).words("baseline_fit", "before").endswith("in place of --viewer-history")


def test_a_second_outside_arm_keeps_the_first():
    assert cures(outside_arms=["holdout"]).words("outside_arms", "[staff]") == "pass --outside-arms holdout,staff"


def test_only_a_cure_in_a_sentence_is_reworded():
    with connect() as connection:
        for model, draws in zip(MODELS_WITH_CURES, (199, 1999, 199), strict=True):
            connection.execute(f"""
                create table {model} as select 'spillover_redraws' as cure_setting, '{draws}' as cure_value,
                    'Raise spillover_redraws to {draws}' as cure, 'Too few. ' || cure || '.' as reason, cure as arm
            """)
        rows = WithFlags(Embedded(connection), cures()).rows("select reason, arm from spillover__summary")
    assert rows == [{"reason": "Too few. Pass --redraws 1999.", "arm": "Raise spillover_redraws to 1999"}]


def load(folder, written, query):
    """The cures for these settings, and a query's first row over the tables that they load."""
    settings, arms = Settings.from_vars(written), folder / "arms.csv"
    with connect() as connection:
        reading = Reading(connection, folder)
        inputs = load_inputs(reading, settings, str(folder / "log.csv"), str(arms) if arms.exists() else None)
        return Cures.of(reading, settings, inputs), connection.sql(query).fetchall()[0]


def pasted(folder, written, setting, value, query):
    """That row once the cure has been followed."""
    (found,) = OPTION.findall(load(folder, written, query)[0].words(setting, value))
    var, (key, expression) = setting.partition(".")[0], shlex.split(found)[1].split("=", 1)
    return load(folder, written | {var: written[var] | {key: expression}}, query)[1][0]


@pytest.mark.parametrize(
    ("given", "factor"), [("Play Time", 1), ('"Play Time"', 1), ("play_time + play_time", 2), ("order", 1)]
)
def test_a_pasted_cure_does_what_it_says(tmp_path, given, factor):
    viewers = (("viewer_id", 3), ("(né set)", -900), ("b", ""))
    rows = [f"{viewer},c,2026-03-01 10:00:01,{ms},{ms}" for viewer, ms in viewers]
    (tmp_path / "log.csv").write_text("\n".join(["user,creator_id,viewed_at,Play Time,order", *rows]), "utf-8")
    written = {"spillover_metrics": {"my.time": given}, "spillover_columns": {"viewer_id": "user"}}

    cap = "case when abs(X) > 50 then sign(X) * 50 else X end".replace("X", "metric_my_time")
    for setting, value, column, expected in [
        ("metrics.my.time", cap, "metric_my_time", [3 * factor, -50, None]),
        ("metrics.my.time", "coalesce(metric_my_time, 0)", "metric_my_time", [3 * factor, -900 * factor, 0]),
        ("columns.viewer_id", "nullif(viewer_id, '(né set)')", "viewer_id", ["viewer_id", None, "b"]),
        ("columns.viewer_id", "nullif(viewer_id, 'viewer_id')", "viewer_id", [None, "(né set)", "b"]),
    ]:
        query = f"select list({column}) from input_impressions"
        assert pasted(tmp_path, written, f"spillover_{setting}", value, query) == expected


@pytest.mark.parametrize(
    "times",
    [
        ("2026-03-13 23:00:00", "2026-03-14 01:00:00"),
        ("13.03.2026 23:00:00", "14.03.2026 01:00:00"),
        ("2026-03-13", "2026-03-14"),
        (1773442800, 1773450000),
        (1773442800000, 1773450000000),
    ],
)
def test_a_cure_over_the_times_of_assignment_works_however_they_are_written(tmp_path, times):
    (tmp_path / "log.csv").write_text("viewer_id,creator_id,viewed_at\nv,c,2026-03-14 10:00:01\n")
    (tmp_path / "arms.csv").write_text(f"creator_id,Variant,Drawn At\nc,old,{times[0]}\nc,new,{times[1]}\n")
    written = {"spillover_assignment_columns": {"arm": "Variant", "assigned_at": "Drawn At"}}
    for key, value, column, expected in [
        ("arm", "case when assigned_at >= '2026-03-14' then arm end", "arm", [None, "new"]),
        ("assigned_at", "cast(assigned_at as date)", "strftime(assigned_at, '%d %H')", ["13 00", "14 00"]),
    ]:
        query = f"select list({column}) from input_assignments"
        assert pasted(tmp_path, written, f"spillover_assignment_columns.{key}", value, query) == expected


@pytest.mark.parametrize("value", ["a=b", "a=b c", "a='b'", "a=\"b\" || '$HOME `x` \\'", "a=b != 1"])
def test_a_flag_is_found_whole_in_a_sentence(value):
    (found,) = OPTION.findall(f"Pass {option('--metric', value)}, then wait.")
    assert shlex.split(found) == ["--metric", value]


def test_a_refusal_names_the_flag():
    refusal = "`spillover_experiments.a.b.swap_every_days` needs two arms."
    assert refusal_with_flags(refusal) == "--swap-every-days needs two arms."
    assert refusal_with_flags("`spillover_experiments.a.arms.control` is x.") == "--arms 'control' is x."
    assert refusal_with_flags("`spillover_seed` is x.") == "`spillover_seed` is x."

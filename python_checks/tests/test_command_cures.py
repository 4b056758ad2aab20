"""The package's messages as the command's user reads them."""

import re
import shlex
from pathlib import Path
from types import SimpleNamespace

import jinja2
import pytest

from spillover.database import connect
from spillover.files.reading import Reading
from spillover.inputs.load import load_inputs
from spillover.settings.cures import Cures, refusal_with_flags
from spillover.terminal.shell import OPTION, option

CATALOG = Path(__file__).parents[2] / "macros/checks/check_catalog.sql"
CURES = Cures({"ms": "ms"}, {"metric_ms": "ms"}, "viewer_id", "Enrolled At", 1)


def catalog():
    """The macro itself, so that a check which is added or reworded is noticed here."""
    checks = {}
    macros = jinja2.Environment().from_string(CATALOG.read_text(), {"return": checks.update}).module
    macros.check_catalog(SimpleNamespace(thresholds={}, columns={}, exact_test=False, incremental=False))
    return {name: entry[3].replace("{subject}", "ms") for name, entry in checks.items()}


def test_no_check_names_a_var():
    for check, message in catalog().items():
        cure = CURES.message(check, message)
        assert not re.search(
            r"spillover_|baseline_fit|history_days|default_arm|start:|sequential:|\b[Mm]ap \w+_id", cure
        ), cure


def test_spellings_are_cured_by_flags():
    cure = "lower(translate(cast(creator_id as TEXT), '-{}', ''))"
    found = '"A-1" and "a1".'
    message = f"{found} Set spillover_columns.creator_id: {cure} and spillover_assignment_columns.creator_id: {cure}"
    assert CURES.message("id_spellings", message) == (
        f"{found} Give the column one spelling with --column and --assignment-column."
    )


def test_a_ramp_and_a_history_of_assignments():
    ramp = "Set start: 2026-03-05, and give arms the shares"
    assert CURES.message("many_creators_in_two_arms", ramp) == "Pass --start 2026-03-05, and give --arms the shares"
    assert CURES.message("many_creators_in_two_arms", ramp.replace("start", "end")).startswith("Pass --end 2026-03-05")
    assert '--assignment-column "assigned_at=Enrolled At"' in CURES.message(
        "many_creators_in_two_arms", "map assigned_at"
    )


@pytest.mark.parametrize(
    ("given", "factor"), [("Play Time", 1), ('"Play Time"', 1), ("play_time + play_time", 2), ("order", 1)]
)
def test_a_pasted_cure_does_what_it_says(tmp_path, given, factor):
    log = tmp_path / "log.csv"
    rows = [f"{viewer},c,2026-03-01 10:00:01,{ms},{ms}" for viewer, ms in (("a", 3), ("(not set)", -900), ("b", ""))]
    log.write_text("\n".join(["user,creator_id,viewed_at,Play Time,order", *rows]))

    def load(metric, viewer="user"):
        settings = {"spillover_metrics": {"my time": metric}, "spillover_columns": {"viewer_id": viewer}}
        with connect() as connection:
            reading = Reading(connection, tmp_path)
            cures = Cures.of(reading, settings, load_inputs(reading, settings, str(log), None)[0])
            return cures, connection.sql(
                "select list(metric_my_time), list(viewer_id) from input_impressions"
            ).fetchall()[0]

    def pasted(check, message):
        return shlex.split(OPTION.findall(load(given)[0].message(check, message))[0])[1].split("=", 1)[1]

    cap = "cap the metric: case when abs(X) > 50 then sign(X) * 50 else X end".replace("X", "metric_my_time")
    assert load(pasted("extreme_rewards", cap))[1][0] == [3 * factor, -50, None]
    zeros = pasted("null_rewards", catalog()["null_rewards"].replace(" ms,", " my time,"))
    assert load(zeros)[1][0] == [3 * factor, -900 * factor, 0]
    viewer = pasted("placeholder_viewers", "with spillover_columns.viewer_id: nullif(viewer_id, '(not set)')")
    assert load(given, viewer)[1][1] == ["a", None, "b"]


@pytest.mark.parametrize("value", ["a=b", "a=b c", "a='b'", "a=\"b\" || '$HOME `x` \\'", "a=b != 1"])
def test_a_flag_is_found_whole_in_a_sentence(value):
    (found,) = OPTION.findall(f"Pass {option('--metric', value)}, then wait.")
    assert shlex.split(found) == ["--metric", value]


def test_a_refusal_names_the_flag():
    refusal = "`spillover_experiments.a.b.swap_every_days` needs two arms."
    assert refusal_with_flags(refusal) == "--swap-every-days needs two arms."
    assert refusal_with_flags("`spillover_seed` is x.") == "`spillover_seed` is x."

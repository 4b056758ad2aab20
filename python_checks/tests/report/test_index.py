"""Several experiments: their index, and picking some."""

import pytest

from python_checks.tests.report.made_up import page_of, printed, programme, text_of
from spillover.commands.report import picked
from spillover.errors import ExitCode, UserError


@pytest.fixture(scope="module")
def tables():
    return programme({"a": "closed", "b": "over", "c": "running", "d": "scheduled", "e": "invalid"}, arms=["hd"])


def test_the_index_has_every_status(tables, tmp_path):
    assert text_of(page_of(tables, tmp_path)).startswith(
        "5 experiments Experiment Status Days Decision Health "
        "e invalid Not analysed, since its definition is wrong. 1 error "
        "c running 7 Mar to 3 Apr 2026 keep running hd "
        "b over 4 Mar to 31 Mar 2026 ✓ launch hd on 31 Mar 2026 1 warning "
        "d scheduled 10 Mar to 6 Apr 2026 It has not begun. "
        "a closed 1 Mar to 28 Mar 2026 ✓ launch hd on 28 Mar 2026 "
    )
    assert printed(tables) == (
        "Experiment Status Days Health Decision "
        "e invalid 1 error Not analysed, since its definition is wrong. "
        "c running 7 Mar to 3 Apr 2026 hd: keep running "
        "b over 4 Mar to 31 Mar 2026 1 warning hd: launch (31 Mar 2026) "
        "d scheduled 10 Mar to 6 Apr 2026 It has not begun. "
        "a closed 1 Mar to 28 Mar 2026 hd: launch (28 Mar 2026) "
        "The report has each scorecard; --experiment NAME prints one. "
        "error: invalid_design: Shares add up to 0.9. (e) warning: duplicates: Rows repeat. (b)"
    )


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        ("a", ["closed on 31 Mar 2026", "watch_time +3.0%", "were not kept"], ["All checks", "By day"]),
        ("b", ["Read 1 warning before you act", "Rows repeat.", "By day"], ["Shares add up", "All experiments"]),
        ("c", ["All checks of the data passed"], ["Rows repeat.", "before you act", "decided on"]),
        ("d", ["It has not begun.", "hd 10%"], ["Verdict", "Health", "keep running"]),
        ("e", ["Shares add up to 0.9."], ["Verdict"]),
    ],
)
def test_an_experiment_on_its_own(tables, tmp_path, name, present, absent):
    one = picked(tables, [name])
    text = text_of(page_of(one, tmp_path))
    assert [part for part in present + absent if part in text] == present
    assert one.exit_code == (ExitCode.DATA_CHECK_FAILED if name == "e" else ExitCode.DONE)


def test_picking_by_name(tables):
    assert [row["experiment"] for row in picked(tables, [" A", "c", "c"]).experiments] == ["a", "c"]
    with pytest.raises(UserError, match=r"no experiment named z\. It has: a, b, c, d, e\."):
        picked(tables, ["a", "z"])

"""One log with its ids and arms written in many ways: each is read right, or named with a cure that works."""

import re
from dataclasses import replace
from uuid import NAMESPACE_OID, UUID, uuid5

import numpy as np
import pytest

from python_checks.cases.trials import HALVES, Trial, one_after_another
from python_checks.expected.compare import assert_same_rows, where
from python_checks.reference import analyze
from spillover.simulator import World, simulate

RUN = simulate(World(600, 600, tau=0.2), HALVES, seed=0)
NUMBERED = Trial.of(RUN, days=1)
IS_ODD_ROW = np.arange(len(RUN.viewer)) % 2 == 1
IS_SIGNED_OUT = RUN.viewer % 50 == 0
NOBODY = str(UUID(int=0))
# The checks that each way of writing must fail, and no others.
FAILS = {
    "uuids": set(),
    "viewer_zero": set(),
    "case_matters": set(),
    "float_arms": set(),
    "unseen_stray": {"stray_arms"},
    "mixed_creators": {"id_spellings"},
    "bare_list": {"id_spellings", "few_creators_found", "no_exposed_creators"},
    "mixed_viewers": {"id_spellings"},
    "placeholder": {"placeholder_viewers"},
    "raw_bytes": {"few_creators_found", "no_exposed_creators"},
}


def uuids(numbers):
    return np.array([str(uuid5(NAMESPACE_OID, str(number))) for number in range(numbers.max() + 1)])[numbers]


def cased(numbers):
    """Neighbours differ in case alone, in ids as long as a UUID."""
    return np.array([f"{'zZ'[number % 2]}{number // 2:031x}" for number in numbers])


def written_in_many_ways():
    viewers, creators, listed = uuids(RUN.viewer), uuids(RUN.creator), uuids(NUMBERED.listed["creator_id"])
    plain = NUMBERED.with_log(viewer_id=viewers, creator_id=creators).with_listed(creator_id=listed)
    stray = {"creator_id": "nobody", "arm": "test", "assigned_at": plain.listed["assigned_at"][0]}
    case = one_after_another(
        {
            "uuids": plain,
            "viewer_zero": plain.with_log(viewer_id=RUN.viewer.astype(str)),
            "case_matters": plain.with_log(viewer_id=cased(RUN.viewer), creator_id=cased(RUN.creator)).with_listed(
                creator_id=cased(NUMBERED.listed["creator_id"])
            ),
            "float_arms": plain.with_listed(arm=RUN.arm_index.astype(float).astype(str)).with_design(
                arms={"0": 0.5, "1": 0.5}, control="0"
            ),
            "unseen_stray": plain.with_listed(**{key: np.append(plain.listed[key], stray[key]) for key in stray}),
            "mixed_creators": plain.with_log(creator_id=np.where(IS_ODD_ROW, np.char.upper(creators), creators)),
            "bare_list": plain.with_listed(creator_id=np.char.replace(listed, "-", "")),
            "mixed_viewers": plain.with_log(viewer_id=np.where(IS_ODD_ROW, np.char.upper(viewers), viewers)),
            "placeholder": plain.with_log(viewer_id=np.where(IS_SIGNED_OUT, NOBODY, viewers)),
            "raw_bytes": plain,
        }
    )
    # A column has one type, so the other experiments' ids are the bytes of their text.
    pairs = zip(case.assignments["experiment"], case.assignments["creator_id"], strict=True)
    as_bytes = [UUID(text).bytes if name == "raw_bytes" else text.encode() for name, text in pairs]
    return replace(case, assignments=case.assignments | {"creator_id": as_bytes})


@pytest.fixture(scope="module")
def as_given(run_case):
    return run_case(written_in_many_ways())


@pytest.fixture(scope="module")
def cured(as_given, run_case):
    def pasted(experiment, check, setting):
        return re.search(rf"spillover_{setting}: (.*?)(?: and |$)", message(as_given, experiment, check))[1]

    one_spelling = pasted("mixed_viewers", "id_spellings", "columns.viewer_id")
    known_viewer = pasted("placeholder", "placeholder_viewers", "columns.viewer_id")
    columns = {
        "viewer_id": one_spelling.replace("viewer_id", known_viewer),
        "creator_id": pasted("mixed_creators", "id_spellings", "columns.creator_id"),
    }
    listed = {"creator_id": pasted("bare_list", "id_spellings", "assignment_columns.creator_id")}
    return run_case(written_in_many_ways().with_settings(columns=columns, assignment_columns=listed))


def message(warehouse, experiment, check):
    [row] = where(warehouse.table("data_quality"), experiment=experiment, check_name=check, failed=True)
    return row["message"]


def failed_checks(warehouse, experiment):
    return {row["check_name"] for row in where(warehouse.table("data_quality"), experiment=experiment, failed=True)}


def assert_has_the_results_of(trial, warehouse, experiment):
    case = one_after_another({experiment: trial})
    expected = [
        {column: row[column] for column in ("estimator", "estimate", "std_error", "sessions")}
        for row in analyze(case.impressions, case.assignments, case.settings)["results"]
    ]
    assert_same_rows(where(warehouse.table("results"), experiment=experiment), expected, ["estimator"])


@pytest.mark.parametrize(("name", "checks"), FAILS.items())
def test_a_way_of_writing_fails_its_checks(as_given, name, checks):
    assert failed_checks(as_given, name) == checks


@pytest.mark.parametrize("name", ["uuids", "viewer_zero", "case_matters", "float_arms", "unseen_stray"])
def test_harmless_ways_change_no_number(as_given, name):
    assert_has_the_results_of(NUMBERED, as_given, name)
    assert where(as_given.table("summary"), experiment=name)[0]["verdict"] != "do not trust"


def test_messages_show_the_ids(as_given):
    for name in ("mixed_creators", "mixed_viewers"):
        upper, lower = re.findall(r'"(.*?)"', message(as_given, name, "id_spellings"))
        assert upper != lower == upper.lower()
    assert message(as_given, "placeholder", "placeholder_viewers").startswith(
        f'{IS_SIGNED_OUT.sum()} row(s) have a placeholder for a viewer, such as "{NOBODY}"'
    )
    assert '"test"' in message(as_given, "unseen_stray", "stray_arms")
    text = message(as_given, "raw_bytes", "few_creators_found")
    assert re.match(rf'Only 0 of .* such as ".*\\x.*", and the log ids such as "{min(uuids(RUN.creator))}"', text)


@pytest.mark.parametrize("name", ["mixed_creators", "bare_list", "mixed_viewers"])
def test_one_spelling_gives_the_clean_results(cured, name):
    assert failed_checks(cured, name) == set()
    assert_has_the_results_of(NUMBERED, cured, name)


def test_the_cure_for_a_placeholder_leaves_its_rows_out(cured):
    assert failed_checks(cured, "placeholder") == {"rows_left_out"}
    assert_has_the_results_of(NUMBERED.only_rows(~IS_SIGNED_OUT), cured, "placeholder")

"""The report of a closed experiment looks as it did on its last open day."""

from python_checks.expected.compare import KEYS, assert_same_rows
from python_checks.scenarios.archives import DETAILS
from python_checks.scenarios.quarter import day, log_between, programme
from python_checks.tests.report.made_up import page_of, text_of
from spillover.database import connect
from spillover.report.tables import read_tables
from spillover.warehouse import Embedded

DESIGN = {
    "arms": {"control": 0.5, "hd": 0.25, "uhd": 0.25},
    "start": day(2),
    "end": day(9),
    "goals": {"watch_time": {"better": "higher"}, "likes": {"better": "higher", "margin": 0.01}},
}
BARE = programme(days=14, days_apart=20).with_settings(archive=True)
CASE = BARE.with_settings(experiments={"test 0": DESIGN}, aa_check=True, alpha=0.1, **DETAILS)


def report_of(warehouse, folder):
    with connect(warehouse.path) as connection:
        return text_of(page_of(read_tables(Embedded(connection)), folder))


def test_it_stays_when_its_log_its_definition_and_its_settings_are_gone(load_case, tmp_path):
    warehouse = load_case(CASE)
    warehouse.query("update assignments set arm = 'uhd' where arm = 'hd' and creator_id % 2 = 0")
    warehouse.build(CASE.with_settings(today=day(11)).settings)
    last_open, pairs = report_of(warehouse, tmp_path), warehouse.table("arm_pairs")
    assert all(part in last_open for part in ("By day", "By device", "Variance by creator", "A/A check", "naive_dr"))

    warehouse.build(CASE.with_settings(today=day(12)).settings)
    warehouse.load("impressions", log_between(CASE, day(12), day(14)))
    warehouse.build(BARE.with_settings(experiments=None, estimators=["naive"], today=day(14)).settings)

    assert len(pairs) == 4
    assert_same_rows(warehouse.table("arm_pairs"), pairs, KEYS["arm_pairs"])
    results, terms = report_of(warehouse, tmp_path).split("The settings that it was judged by")
    expected = last_open.split("The settings of this run")[0].replace(" over ", " closed ", 1)
    assert results.replace(" · closed on 13 Jan 2026", "") == expected
    assert "spillover_alpha 0.1 " in terms.split("The settings of this run")[0]

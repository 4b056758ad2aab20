"""A closed experiment shows what it rested on, and nothing of a later run."""

import json

from python_checks.tests.report.made_up import (
    END,
    assert_in_order,
    check,
    creator,
    experiment,
    result,
    summary,
    tables_of,
)
from spillover.errors import ExitCode

TERMS = {"spillover_alpha": 0.1, "spillover_by_day": True, "spillover_thresholds": {"exposure_p_value": 1e-9}}


def closed(**tables):
    """Today's settings have another alpha, and neither days nor segments."""
    kept = {"closed_on": END, "closing_id": "b", "has_details": True, "package_version": "0.2.7"}
    details = [
        result(-2, part="results", closing_id="b"),
        creator("star", 0.4, part="creators", closing_id="b"),
        creator("replaced_one", 0.9, part="creators", closing_id="a"),
    ]
    return tables_of(
        [summary("decrease", -2)],
        {"spillover_archive": True},
        experiments=[experiment(status="closed", terms=json.dumps(TERMS), **kept)],
        archive_details=details,
        results_by_day=[result(-2, day=END)],
        segments=[result(-3, segment_kind="session", segment="device", segment_value="tv")],
        **tables,
    )


def test_it_keeps_its_details_and_its_terms(both):
    page, _ = both(closed(results=[result(77)], creators=[creator("newcomer", 1.0)]))
    assert_in_order(
        page,
        *("By day", "The 90% band", "star", "By device", "90% interval", "dq_dr", "All checks of the data passed"),
        *("judged by, with spillover 0.2.7", "exposure_p_value: 1e-09"),
    )
    assert [word for word in ("+77", "newcomer", "replaced_one", "not kept") if word in page] == []


def test_its_kept_checks_fail_nothing_and_later_ones_are_marked(both):
    tables = closed(data_quality=[check("unknown_arm", "error", "Who is x?", closed_on=END), check("changed_inputs")])
    assert tables.exit_code == ExitCode.DONE
    for text in both(tables):
        assert_in_order(text, "Who is x?", "Rows repeat. (found after it was closed)")
        assert text.count("found after") == 1

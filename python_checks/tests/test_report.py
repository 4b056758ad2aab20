"""The page, the CSV file and the printed summary, from result tables written by hand."""

import base64
import csv
import html
import io
import json
import os
import re
import shutil
import subprocess
from datetime import date
from xml.etree import ElementTree

import pytest

from spillover.database import connect
from spillover.errors import ExitCode, UserError
from spillover.files.reading import Note
from spillover.report import wording
from spillover.report.console import render_summary
from spillover.report.page import REPORT, write_page
from spillover.report.results_csv import render_csv
from spillover.report.tables import Embedded, read_tables

MARKUP = "<img src=x onerror=alert(1)>{{ 7 * 7 }}"
FORMULA = r"$\no{$ 视频"
LONG = "w" * 120


def result(estimate, mean, metric="watch_time", arm="hd", estimator="dq_dr", **more):
    """A row with the columns of every table of estimates. Its interval is one unit each way."""
    row = {"experiment": "launch", "metric": metric, "arm": arm, "control_arm": "control", "estimator": estimator}
    for name, shift in {"estimate": 0, "ci_lower": -1, "ci_upper": 1, "band_lower": -1.5, "band_upper": 1.5}.items():
        row[name] = None if estimate is None else float(estimate + shift)
        row[f"relative_{name}"] = None if estimate is None or not mean else row[name] / mean
    row |= dict.fromkeys(["exact_p_value", "variance_removed", "history_variance_removed", "warnings"])
    row |= {"std_error": 0.5, "p_value": 0.01, "holm_p_value": 0.02, "session_mean": float(mean)}
    return row | {"sessions": 1000, "creators": 200, "effective_creators": 50.0} | more


def comparison(verdict, dq, naive, mean=100, warnings=None, enrolled_share=1.0, **names):
    rows = [result(dq, mean, warnings=warnings, **names), result(naive, mean, estimator="naive", **names)]
    lift, naive_lift = (row["relative_estimate"] for row in rows)
    summary = rows[0] | {
        "verdict": verdict,
        "reason": "error: sample_ratio_mismatch: The arms do not fit the design.",
        "lift": lift,
        "lift_lower": rows[0]["relative_ci_lower"],
        "lift_upper": rows[0]["relative_ci_upper"],
        "naive_lift": naive_lift,
        "interference": None if lift is None else naive_lift - lift,
        "interference_std_error": 0.004,
        "detectable_lift": 0.014,
        "enrolled_share": enrolled_share,
    }
    return summary, rows


def check(name="duplicates", severity="warning", failed=False, message="Rows repeat."):
    scope = dict.fromkeys(["experiment", "metric", "arm", "estimator"])
    return scope | {"check_name": name, "severity": severity, "failed": failed, "message": message}


def creator(name, share):
    return result(0, 1, creator_id=name, assigned_arm="hd", exposures=5, variance_share=share)


def tables_of(comparisons, settings=(), **others):
    settings = {"spillover_alpha": 0.05, "spillover_estimators": ["naive", "dq_dr"]} | dict(settings)
    content = {
        "settings": [{"setting": name, "value": json.dumps(value)} for name, value in settings.items()],
        "summary": [summary for summary, _ in comparisons],
        "results": [row for _, rows in comparisons for row in rows],
        "data_quality": [check()],
        "creators": [creator("007", 1.0)],
    } | others
    with connect() as connection:
        for name, rows in content.items():
            if rows:
                connection.execute(f"create table spillover__{name} as select unnest(?, recursive := true)", [rows])
        return read_tables(Embedded(connection))


def page_of(tables, folder, notes=()):
    write_page(folder, tables, notes)
    return (folder / REPORT).read_text(encoding="utf-8")


def chart_texts(page):
    charts = [base64.b64decode(data) for data in re.findall(r"svg\+xml;base64,([^\"]+)", page)]
    return [[node.text for node in ElementTree.fromstring(chart).iterfind(".//{*}text")] for chart in charts]


@pytest.fixture(scope="module")
def busy_page(tmp_path_factory):
    """Every section, with null figures and names that are markup, formulas or very long."""
    values = [MARKUP, FORMULA, None, "bell\x07", *(f"country {i}" for i in range(20))]
    tables = tables_of(
        [
            comparison("decrease", -2, 9),
            comparison("do not trust", None, None, arm=MARKUP, metric=LONG, warnings="warning: no_variance: a | b"),
        ],
        {"spillover_by_day": True, "spillover_session_segments": {MARKUP: MARKUP}},
        data_quality=[check(failed=True), check("unknown_arm", "error", True, f"{MARKUP} is unknown.")],
        results_by_day=[result(None if day == 1 else -2, 100, day=date(2026, 3, day)) for day in range(1, 6)],
        segments=[
            result(
                None if i == 3 else i, 100, segment_kind="session", segment=MARKUP, segment_value=value, sessions=99 - i
            )
            for i, value in enumerate(values)
        ],
        creators=[creator(name, share) for name, share in [(FORMULA, 0.4), *((f"c{i:02}", 0.02) for i in range(30))]],
    )
    folder = tmp_path_factory.mktemp("report")
    page_of(tables, folder, [Note("Times lack seconds.", is_warning=True), Note(MARKUP)])
    return folder / REPORT


@pytest.mark.parametrize(
    ("case", "settings", "sentence"),
    [
        (("decrease", -2, 9), {}, "Launching hd would lower watch_time per session by 2.0%."),
        (("increase", 2, 9, 10_000), {}, "Launching hd would raise watch_time per session by 0.020%."),
        (("increase", 2, 9, -100), {}, "Launching hd would raise watch_time per session by 2."),
        (("increase", 2, 9, 0), {}, "Launching hd would raise watch_time per session by 2."),
        (("increase", 2, 9), {"spillover_trajectory": "viewer"}, "would raise watch_time per viewer by 2.0%."),
        (("increase", 2, 9), {"spillover_ratio_metrics": {"watch_time": {}}}, "would raise watch_time by 2.0%."),
        (("inconclusive", 0.5, 9), {}, "The test cannot tell whether hd raises or lowers watch_time per session."),
        (("do not trust", 2, 9), {}, "Do not trust the result for hd on watch_time per session."),
    ],
)
def test_verdict_in_a_sentence(case, settings, sentence):
    assert wording.overall_verdict(tables_of([comparison(*case)], settings)).endswith(sentence)


def test_what_is_said_beside_the_verdict():
    def printed(*case, settings=(), **more):
        return " ".join(render_summary(tables_of([comparison(*case, **more)], settings)).split())

    assert "90% interval of -3.0% to -1.0%" in printed("decrease", -2, 9, settings={"spillover_alpha": 0.1})
    assert "interval of +1 to +3" in printed("increase", 2, 9, -100)
    assert "only the 40.0% of views" in printed("decrease", -2, 9, enrolled_share=0.4)
    assert "only the" not in printed("decrease", -2, 9)
    assert "does not follow the interval" in printed("inconclusive", 1.1, 9)
    assert "does not follow the interval" not in printed("inconclusive", 0.9, 9)
    assert "session. The arms do not fit the design." in printed("do not trust", 2, 9)
    assert "\x1b" not in printed("decrease", -2, 9, arm="\x1b[2J")


def test_only_a_failed_error_check_changes_the_exit_code():
    def exit_code(*checks):
        return tables_of([comparison("decrease", -2, 9)], data_quality=list(checks)).exit_code

    assert exit_code(check(failed=True), check("unknown_arm", "error")) == ExitCode.DONE
    assert exit_code(check("unknown_arm", "error", failed=True)) == ExitCode.DATA_CHECK_FAILED


def test_a_warning_says_when_it_is_not_about_the_headline():
    def printed(*estimators):
        checks = [check(failed=True) | {"estimator": estimator} for estimator in estimators]
        return render_summary(tables_of([comparison("decrease", -2, 9)], data_quality=checks))

    assert printed("naive", "dq").endswith("Rows repeat. (only for dq, naive)")
    assert printed("naive", "dq_dr").endswith("Rows repeat.")


def test_stale_and_missing_tables():
    case, by_day = [comparison("decrease", -2, 9)], [result(-2, 100, day=date(2026, 3, 1))]
    assert tables_of(case, {"spillover_by_day": True}, results_by_day=by_day).comparisons[0].by_day
    assert not tables_of(case, {"spillover_by_day": False}, results_by_day=by_day).comparisons[0].by_day
    assert "spillover__results_by_day is switched on" in render_summary(tables_of(case, {"spillover_by_day": True}))
    with pytest.raises(UserError, match=r"spillover__summary has not been built.*dbt run"):
        tables_of(case, summary=None)


def test_page_has_its_parts_in_order(busy_page):
    text = html.unescape(busy_page.read_text(encoding="utf-8"))
    parts = [
        *("Of 2 comparisons, 1 cannot be trusted and 1 shows a decrease.", "Health warnings"),
        *(f"{MARKUP} is unknown.", "Rows repeat.", "a | b", "Times lack seconds."),
        *("Naive beside DQ", "would report +9.0%", "is 11.0 percentage points"),
        *("The effect by day", "band of -3.5% to -0.50%", "<h2>Segments", "the 12 largest of 24"),
        *("Where the variance comes from", "the 10 shown here bring 58.0%", "The settings used", "spillover_alpha"),
    ]
    places = [text.index(part) for part in parts]
    assert places == sorted(places)
    assert not re.search(r"\b(None|nan)\b", re.sub(r"base64,[^\"]+", "", text))


def test_charts_show_names_as_text(busy_page):
    beside, by_day, segments, variance = chart_texts(busy_page.read_text(encoding="utf-8"))
    assert {"Naive", "+9.0%", "DQ", "-2.0%"} <= set(beside)
    assert "5 Mar" in by_day
    assert {FORMULA, "(missing)", "bell "} <= set(segments)
    assert FORMULA in variance


MEASURE = """
<iframe src="report.html" style="width: %dpx; height: 800px; border: 0"></iframe><pre></pre>
<script>
onload = () => {
  const page = frames[0].document;
  page.querySelectorAll("details").forEach(details => details.open = true);
  document.querySelector("pre").textContent = JSON.stringify({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    chartWidths: [...page.images].map(image => image.naturalWidth && image.width),
    addresses: [...page.querySelectorAll("[src], [href]")].map(node => (node.src || node.href).slice(0, 5)),
    scripts: page.querySelectorAll("script, [onerror]").length,
    text: page.body.innerText,
  });
};
</script>
"""


@pytest.mark.parametrize("width", [1280, 360])
def test_page_in_a_browser(busy_page, tmp_path, width):
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    shutil.copy(busy_page, tmp_path)
    # A frame, because a headless window cannot be as narrow as a phone.
    (tmp_path / "measure.html").write_text(MEASURE % width, encoding="utf-8")
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--dump-dom"),
        f"--user-data-dir={tmp_path / 'profile'}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    shown = subprocess.run(
        [chromium, *flags, (tmp_path / "measure.html").as_uri()], capture_output=True, check=True, timeout=120
    )
    page = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", shown.stdout.decode(), re.DOTALL)[1]))
    assert page["overflow"] == 0
    assert len(page["chartWidths"]) == 4
    assert min(page["chartWidths"]) >= 280
    assert set(page["addresses"]) == {"data:"}
    assert page["scripts"] == 0
    assert f"{MARKUP} is unknown." in page["text"]


@pytest.mark.parametrize(
    ("value", "cell"),
    [
        *((name, f"'{name}") for name in ("=1+1", "+1", "-1", "@sum(A1)", " =1", "007", "1e5", "3-4", "10%")),
        ("a;=1+1", "a;'=1+1"),
        *((name, name) for name in ("hd", "1", "1080p", 'a,"b"\nc', "été")),
        (-0.1234567890123456, "-0.1234567890123456"),
        (None, ""),
    ],
)
def test_csv_cells(value, cell):
    content = render_csv(["arm", "n"], [{"arm": value, "n": 1}])
    assert list(csv.reader(io.StringIO(content.decode("utf-8-sig")))) == [["arm", "n"], [cell, "1"]]
    assert content.startswith(b"\xef\xbb\xbf") == (value == "été")

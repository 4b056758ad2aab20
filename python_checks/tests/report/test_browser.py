"""The page in Chromium, on a laptop and on a phone."""

import html
import json
import os
import re
import shutil
import subprocess
from datetime import date

import pytest

from python_checks.tests.report import made_up
from python_checks.tests.report.made_up import MARKUP, check, creator, decision, experiment, page_of, result, summary
from spillover.files.reading import Note

LAPTOP, PHONE, SCREEN_HEIGHT = 1280, 360, 720
# Frames, because a headless window cannot be as narrow as a phone.
FRAME = '<iframe src="report.html" style="width: {}px; height: {}px; border: 0"></iframe>'
VISIT = """
<pre></pre>
<script>
async function visit(view) {
  const page = view.document, all = selector => [...page.querySelectorAll(selector)];
  const click = node => {  // Whatever lies on top there, as a finger would.
    node.scrollIntoView({block: "center"});
    const box = node.getClientRects()[0];
    page.elementFromPoint(box.left + 3, box.top + box.height / 2).click();
  };
  const follow = async link => {
    click(link);
    await new Promise(done => setTimeout(done));
    const target = page.querySelector(":target"), top = target.getBoundingClientRect().top;
    const isInView = top > -1 && top < view.innerHeight - 40;
    return isInView ? target.closest("section, nav").querySelector("h1").textContent : "";
  };
  const found = {indexEnd: page.querySelector("#index").getBoundingClientRect().bottom, links: [], rows: []};
  for (const link of all("#index a")) found.links.push([link.closest("tr").cells[0].textContent, await follow(link)]);
  found.back = await follow(all(".back").at(-1));
  for (const row of all(".score").slice(0, 8)) {
    const isShown = () => row.querySelector(".more").checkVisibility(), states = [isShown()];
    for (const _ of [1, 2]) { click(row.querySelector("summary .change")); states.push(isShown()); }
    found.rows.push(states);
  }
  all("section:first-of-type details, footer details").forEach(details => details.open = true);
  return {
    ...found,
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    charts: all(".score:has([open]) :is(summary > .bar, .days)").map(chart => chart.getBoundingClientRect().width),
    addresses: all("[src], [href]").map(node => (node.getAttribute("src") || node.getAttribute("href"))[0]),
    foreign: all("script, img, [onerror]").length,
    text: page.body.innerText,
  };
}
onload = async () => {
  document.querySelector("pre").textContent = JSON.stringify([await visit(frames[0]), await visit(frames[1])]);
};
</script>
"""


def visit(folder):
    """What was found on a laptop, and on a phone."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    frames = "".join(FRAME.format(width, SCREEN_HEIGHT) for width in (LAPTOP, PHONE))
    (folder / "visit.html").write_text(frames + VISIT, encoding="utf-8")
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--dump-dom"),
        *("--virtual-time-budget=10000", f"--user-data-dir={folder / 'profile'}"),
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    shown = subprocess.run(
        [chromium, *flags, (folder / "visit.html").as_uri()], capture_output=True, check=True, timeout=180
    )
    pages = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", shown.stdout.decode(), re.DOTALL)[1]))
    for page in pages:
        assert all(heading == f"{name} over" for name, heading in page["links"])
        assert {tuple(states) for states in page["rows"]} == {(False, True, False)}
        assert page["overflow"] == 0
        assert min(page["charts"]) >= 240
        assert set(page["addresses"]) == {"#", "d"}  # The icon is data:,
        assert page["foreign"] == 0
    return pages


def test_twenty_experiments(tmp_path):
    page = page_of(made_up.programme({f"experiment_number_{i}": "over" for i in range(20)}), tmp_path)
    assert len(page.encode()) < 3_000_000
    laptop, phone = visit(tmp_path)
    assert laptop["indexEnd"] < 2 * SCREEN_HEIGHT
    for found in laptop, phone:
        assert len(found["links"]) == 20 + 10  # Every other one has a warning.
        assert found["back"] == "20 experiments"


def test_null_figures_and_names_that_are_markup_or_very_long(tmp_path):
    names, long = {"experiment": MARKUP, "metric": MARKUP, "arm": MARKUP}, "w" * 120
    segment = {"segment_kind": "session", "segment": MARKUP} | names
    tables = made_up.tables_of(
        [
            summary("decrease", -2, better="higher", **names),
            summary("do not trust", None, None, experiment=MARKUP, metric=long, arm=long),
        ],
        {"spillover_by_day": True, "spillover_session_segments": {MARKUP: MARKUP}},
        experiments=[experiment(MARKUP, arms={"control": 0.5, MARKUP: 0.25, long: 0.25}), experiment(long)],
        decisions=[decision(reason=f"Significantly worse: {MARKUP}.", experiment=MARKUP, arm=MARKUP)],
        data_quality=[check("unknown_arm", "error", f"{MARKUP} is unknown.", experiment=MARKUP)],
        results_by_day=[result(None if day == 1 else -2, day=date(2026, 3, day), **names) for day in range(1, 6)],
        segments=[
            result(size, segment_value=name, **segment) for name, size in {MARKUP: 1, None: 2, long: None}.items()
        ],
        creators=[creator(MARKUP, 0.4, **names)],
    )
    assert "<img" not in page_of(tables, tmp_path, [Note(MARKUP), Note(MARKUP, is_warning=True)])
    for found in visit(tmp_path):
        assert len(found["links"]) == 4
        for text in (f"{MARKUP} is unknown.", f"{MARKUP} -2.0% (-3.0% to -1.0%)", f"By {MARKUP}"):
            assert text in found["text"]
        assert not re.search(r"\b(None|nan)\b", found["text"])

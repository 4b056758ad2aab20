"""The page in Chromium, on a laptop, a tablet, a phone and paper."""

import html
import itertools
import json
import os
import re
import shutil
import subprocess
from datetime import date

import pytest

from python_checks.running.command import analyze
from python_checks.tests.report import made_up
from python_checks.tests.report.gallery import write_gallery
from python_checks.tests.report.made_up import (
    MARKUP,
    assert_in_order,
    check,
    creator,
    decision,
    experiment,
    lifts,
    page_of,
    result,
    summary,
)
from spillover.notes import Note

# Each layout at its narrowest. Paper is A4 less its margins.
WIDTHS = {"laptop": 1280, "small laptop": 1040, "tablet": 880, "phone": 390, "small phone": 360, "paper": 700}
SCREEN_HEIGHT = 720
# Frames, because a headless window cannot be as narrow as a phone.
FRAME = '<iframe src="{}" style="width: {}px; height: {}px; border: 0"></iframe>'
VISIT = """
<pre></pre>
<script>
// Figures that are broken over lines or leave their cell, and axis labels that touch or leave their table.
function faults(page) {
  const found = [], texts = page.createTreeWalker(page.body, NodeFilter.SHOW_TEXT), range = page.createRange();
  const isWithin = (inner, outer) => inner.left > outer.left - 1 && inner.right < outer.right + 1;
  let figures = 0;
  while (texts.nextNode()) {
    const text = texts.currentNode, cell = text.parentElement.closest("td, thead th, summary > span, .head > span, li");
    if (!cell || text.parentElement.closest("svg, details:not([open]) > :not(summary)")) continue;
    if (!text.parentElement.checkVisibility()) continue;
    for (const word of text.data.matchAll(/(?<!\\S)([-+(]*[\\d,.]+%?\\)?|[A-Z][a-z]+)(?!\\S)/g)) {
      range.setStart(text, word.index);
      range.setEnd(text, word.index + word[0].length);
      const boxes = range.getClientRects(), frames = [cell, cell.closest(".more, .scorecard, main")];
      if (boxes.length != 1 || !frames.every(frame => isWithin(boxes[0], frame.getBoundingClientRect()))) {
        found.push(word[0]);
      }
      figures += 1;
    }
  }
  for (const chart of page.querySelectorAll(".ticks, .days")) {
    if (chart.closest("details:not([open])")) continue;
    const labels = [...chart.querySelectorAll("text")].map(text => [text.textContent, text.getBoundingClientRect()]);
    const frame = chart.closest("th, .head, .days").getBoundingClientRect();
    for (const [i, [name, a]] of labels.entries()) {
      const touches = ([, b]) => a.left < b.right + 2 && b.left < a.right + 2 && a.top < b.bottom && b.top < a.bottom;
      if (labels.slice(i + 1).some(touches) || !isWithin(a, frame)) found.push(`label ${name}`);
    }
  }
  return {faults: found, figures};
}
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
    const heading = page.querySelector(":target").querySelector("h1, h2"), box = heading.getBoundingClientRect();
    return box.top > -1 && box.bottom < view.innerHeight ? heading.textContent : "";
  };
  const found = {indexEnd: page.querySelector("#index").getBoundingClientRect().bottom, links: [], rows: []};
  for (const link of all("#index a")) {
    found.links.push([(link.closest("tr")?.cells[0] ?? link).textContent, await follow(link)]);
  }
  found.back = await follow(all(".back").at(-1).checkVisibility() ? all(".back").at(-1) : all("#index a")[0]);
  for (const row of all(".score").slice(0, 8)) {
    const isShown = () => row.querySelector(".more").checkVisibility(), states = [isShown()];
    for (const _ of [1, 2]) { click(row.querySelector("summary .change")); states.push(isShown()); }
    found.rows.push(states);
  }
  const sections = all("section.experiment");
  (sections.length > 15 ? all("section:first-of-type details, footer details") : all("details"))
    .forEach(details => details.open = true);
  return {
    ...found,
    ...faults(page),
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    charts: all(".score:has([open]) :is(summary > .bar:has(g), .days)").map(it => it.getBoundingClientRect().width),
    addresses: all("[src], [href]").map(node => (node.getAttribute("src") || node.getAttribute("href"))[0]),
    foreign: all("script, img, [onerror]").length,
    colours: [view.getComputedStyle(page.body).backgroundColor, view.getComputedStyle(page.body).color],
    text: page.body.innerText,
    parts: Object.fromEntries([...sections, ...all("#index")].map(part => [part.id, part.innerText])),
  };
}
onload = async () => {
  const pages = [];
  for (const view of Array.from(frames)) pages.push(await visit(view));
  document.querySelector("pre").textContent = JSON.stringify(pages);
};
</script>
"""


def visit(folder, layouts=tuple(WIDTHS), is_dark=False):
    """What was found in each layout."""
    chromium = shutil.which("chromium") or shutil.which("chromium-browser")
    if not chromium:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on PATH")
    # A frame cannot be printed, so it gets a copy of the page in which the two media have traded their rules.
    page = (folder / "report.html").read_text(encoding="utf-8")
    traded = re.sub(r"@media (print|screen)", lambda at: "@media " + ("screen" if at[1] == "print" else "print"), page)
    (folder / "paper.html").write_text(traded, encoding="utf-8")
    frames = "".join(
        FRAME.format("paper.html" if name == "paper" else "report.html", WIDTHS[name], SCREEN_HEIGHT)
        for name in layouts
    )
    (folder / "visit.html").write_text(frames + VISIT, encoding="utf-8")
    flags = [
        *("--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"),
        *("--disable-component-update", "--disable-sync", "--allow-file-access-from-files", "--dump-dom"),
        *("--virtual-time-budget=10000", f"--user-data-dir={folder / 'profile'}"),
        f"--blink-settings=preferredColorScheme={0 if is_dark else 1}",
        *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
    ]
    shown = subprocess.run(
        [chromium, *flags, (folder / "visit.html").as_uri()], capture_output=True, check=True, timeout=180
    )
    pages = json.loads(html.unescape(re.search(r"<pre>(.*?)</pre>", shown.stdout.decode(), re.DOTALL)[1]))
    for layout, page in zip(layouts, pages, strict=True):
        assert all(heading.removeprefix("Health of ").startswith(name) for name, heading in page["links"])
        assert page["figures"] > 50  # The search for faults did look at figures.
        assert (layout, page["faults"]) == (layout, [])
        assert {tuple(states) for states in page["rows"]} == {(False, True, False)}
        assert (layout, page["overflow"]) == (layout, 0)
        assert min(page["charts"]) >= (140 if layout == "paper" else 220)
        assert set(page["addresses"]) == {"#", "d"}  # The icon is data:,
        assert page["foreign"] == 0
    return pages


def test_twenty_experiments(tmp_path):
    page = page_of(made_up.programme({f"experiment_number_{i}": "over" for i in range(20)}), tmp_path)
    assert len(page.encode()) < 3_000_000
    laptop, phone = visit(tmp_path, ["laptop", "small phone"])
    assert laptop["indexEnd"] < 2 * SCREEN_HEIGHT
    for found in laptop, phone:
        assert len(found["links"]) == 20 + 10  # Every other one has a warning.
        assert found["back"] == "20 experiments"


def long_names():
    """Names of 80 characters, with and without spaces, beside figures from the tiny to the huge."""
    name, metric, arm, segment = (f"{word}_{'w' * 79}"[:80] for word in ("experiment", "metric", "arm", "segment"))
    country = "the united kingdom of great britain and northern ireland, with its overseas land"
    goal, guardrail = {"better": "higher", "standing": "better"}, {"better": "lower", "standing": "unproven"}
    rows = [
        (summary("increase", 31_620, 9_000, 1_620_787, 0.4, 20_000, **goal), metric),
        (summary("inconclusive", 400, 250, half_width=1500, margin=0.02, **guardrail), country),
        (summary("decrease", -1_620_787, 1_220_787, -91_620_787, half_width=400_000), "negative"),
        (summary("increase", 3, None, 1_000_000, per="creator"), "tiny"),
        (summary("do not trust", 2), "spoiled"),
    ]
    summaries = [row | {"experiment": name, "metric": metric, "arm": arm} for row, metric in rows]
    parts = {"results_by_day": [], "segments": [], "creators": []}
    for row in summaries:
        estimate, mean, names = row["estimate"], row["control_mean"], made_up.names_of(row)
        parts["results_by_day"] += [
            result(estimate * day / 28, mean, day=date(2026, 3, day), **names) for day in range(1, 29)
        ]
        for kind, value in itertools.product(("session", "creator"), (segment, country)):
            size = estimate * (1 if value == country else -0.3)
            columns = {"segment_kind": kind, "segment": segment, "segment_value": value, "sessions": 1_620_787}
            parts["segments"].append(result(size, mean, **columns, **names, **lifts("launch_lift", size, mean)))
        parts["creators"].append(creator(segment, 0.4, **names) | {"assigned_arm": arm, "exposures": 1_620_787})
    keys = {"only_sessions": {segment: [country, segment]}}
    return made_up.tables_of(
        summaries,
        {"spillover_by_day": True, "spillover_session_segments": {segment: segment}},
        experiments=[experiment(name, arms={"control": 0.5, arm: 0.5}, keys=keys), experiment(country)],
        decisions=[decision("no evidence", f"Not ruled out: {country}.", experiment=name, arm=arm)],
        data_quality=[check("unknown_arm", "error", f"{arm} is unknown.", experiment=name)],
        **parts,
    )


def test_long_names_hide_no_figure(tmp_path):
    page_of(long_names(), tmp_path)
    for found in visit(tmp_path):
        assert "1,620,787" in found["text"]


@pytest.mark.parametrize("is_dark", [False, True])
def test_the_page_follows_dark_mode_but_prints_dark_on_white(tmp_path, is_dark):
    page_of(made_up.programme({"a": "over", "b": "over"}), tmp_path)
    screen, paper = (
        [sum(map(int, re.findall(r"\d+", colour)[:3])) > 3 * 128 for colour in found["colours"]]
        for found in visit(tmp_path, ["laptop", "paper"], is_dark)
    )
    assert screen == [not is_dark, is_dark]  # Whether the background and the text are light.
    assert not paper[1]


def test_null_figures_and_names_that_are_markup_or_very_long(tmp_path):
    names, long = {"experiment": MARKUP, "metric": MARKUP, "arm": MARKUP}, "w" * 120
    segment = {"segment_kind": "session", "segment": MARKUP} | names
    tables = made_up.tables_of(
        [
            summary("decrease", -2, better="higher", standing="worse", **names),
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
    for found in visit(tmp_path, ["laptop", "small phone"]):
        assert len(found["links"]) == 4
        for text in (f"{MARKUP} is unknown.", f"{MARKUP} -2.0% (-3.0% to -1.0%)", f"By {MARKUP}"):
            assert text in found["text"]
        assert not re.search(r"\b(None|nan)\b", found["text"])


def test_the_cards_of_tables_that_the_package_built(tmp_path):
    outcome = analyze(tmp_path, write_gallery(tmp_path), tmp_path / "out")
    for found in visit(outcome.out, ["laptop", "small phone"]):
        parts = {name.removeprefix("experiment-"): " ".join(text.split()) for name, text in found["parts"].items()}
        for name, phrases in {
            "faded": ("launch", "Latest, to 14 Mar: novelty", "no longer support this stop", "was better on"),
            "running": ("By its planned end, after 21 days", "too early"),
            "unproven": ("Already better: time", "Still open: likes", "A new test", "on_tv true: time", "5% margin"),
            "best": ("uhd best", "uhd is best", "uhd against hd: apart", "No segment clearly differs"),
            "tied": ("hd and uhd cannot be told apart",),
            "bonus": ("launch", "taking views from the others"),
            "empty": ("14 days not yet in the data",),
            "reversed": ("hd is the reference",),
            "first_day": ("no data yet", "All checks of the data passed"),
            "allowed": ("the allowance for the shift", "Shift in exposures", "moves each end of an interval out"),
            "planning": ("14 days, 15 Feb to 28 Feb 2026", "900 creators", "power 80%", "56 days, projected"),
            "index": ("awaiting data", "no data", "no longer support", "sample ratio mismatch", "still open: likes"),
        }.items():
            assert_in_order(parts[name], *phrases)
        assert not re.search("better|Launching|[Ss]et sequential|--sequential", parts["running"].split("Definition")[0])
        assert "Launching" not in parts["bonus"]
        assert not re.search("[●◇]", parts["split"] + parts["empty"] + parts["first_day"])

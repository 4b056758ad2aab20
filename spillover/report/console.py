"""The summary that is printed: an experiment's decisions and scorecard, or the index of several."""

import re
import textwrap
from collections.abc import Sequence
from datetime import date
from itertools import islice

from spillover.notes import Note
from spillover.report import figures, planning
from spillover.report.cards import Card
from spillover.report.contents import Tables
from spillover.report.health import health_problems, remarks
from spillover.report.readout import Readout, Side, readouts
from spillover.terminal.shell import OPTION

WIDTH = 100


def render_summary(tables: Tables, notes: Sequence[Note] = ()) -> str:
    experiments = readouts(tables, notes)
    lines = _experiment(experiments[0]) if len(experiments) == 1 else _index(experiments) if experiments else []
    lines += _planning(tables)
    if tables.aa_check:
        lines += ["", "The report has the figures of the A/A check."]
    said = []
    for problem in health_problems(tables, notes):
        label = f"{problem.severity}: {problem.check}" + (f" ({problem.scope})" if problem.scope else "")
        said += [f"{label}: {line}" for line in problem.lines[: problem.in_plain_sight]]
        if hidden := problem.lines[problem.in_plain_sight :]:
            said[-1] += f" The report has {len(hidden)} more like it."
    said += [f"note: {text}" for text in remarks(tables)]
    said += [f"note: {note.text}" for note in notes if not note.is_warning]
    if said:
        lines += ["", *(line for text in said for line in _wrap(text, ""))]
    # A name from a file must not be able to move the cursor or recolour the terminal.
    return "\n".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line) for line in lines)


def _experiment(readout: Readout) -> list[str]:
    arms = "; ".join(f"{arm} ({size})" if size else arm for arm, size in readout.arms.items())
    lines = ["", *_wrap(f"{readout.name}: {', '.join(filter(None, [readout.status, *readout.facts]))}", "")]
    lines += [*_wrap(arms and f"Arms: {arms}", ""), *_wrap(" ".join(readout.design), "")]
    lines += [*_wrap(readout.notice, ""), ""]
    lines += [line for card in readout.decisions for line in _card(card)] or _wrap(readout.outcome, "")
    for answer in readout.answers:
        lines += [*_wrap(answer.text, ""), *(line for text in answer.lines for line in _wrap(text, "  "))]
    for side in readout.sides:
        heading = side.heading and f"{side.heading}: {side.health}"
        lines += ["", *_wrap(heading, ""), *_scorecard(readout, side)]
    return lines + [line for caveat in readout.caveats for line in _wrap(caveat, "")]


def _card(card: Card) -> list[str]:
    lines = [f"Decision on {card.arm}: {_dated(card.decision, card.decided_on)}", *_wrap(card.row["reason"], "  ")]
    for listing in card.listings:
        lines += _wrap(listing.lead, "  ")
        indent = "    " if listing.lead else "  "
        lines += [f"{indent}{each.summary['metric']} {each.judged} {each.judged_span}" for each in listing.scores]
    return lines + [line for text in (card.caution, *card.remarks) for line in _wrap(text, "  ")]


def _planning(tables: Tables) -> list[str]:
    if not (charts := planning.charts(tables.planning)):
        return []
    lines = ["", *_wrap(f"Planning: {', '.join(planning.basis(tables))}", "")]
    lines.append("The smallest change that a test of each length would reliably find:")
    for chart in charts:
        rows = [[chart.metric, *(figures.counted(days, "day") + "*" * chart.days[days] for days in chart.main_days)]]
        rows += [[design, *(chart.figure(design, days) for days in chart.main_days)] for design in chart.lines]
        lines += ["", *_columns(rows, "<" + ">" * len(chart.main_days))]
    return lines + (["* projected beyond the days rehearsed"] if any(charts[0].days.values()) else [])


def _scorecard(readout: Readout, side: Side) -> list[str]:
    interval = f"{readout.level} interval"
    rows = [["Metric", "Arm", readout.mean_heading, "Lift", interval, "Direct", interval, "Verdict"]]
    for score in side.scores:
        row, changes = score.summary, [str(score.lift), score.lift.span, str(score.direct), score.direct.span]
        rows.append([row["metric"], row["arm"], figures.amount(row["control_mean"]), *changes, score.verdict])
        if score.launch:
            rows.append(["", "", "at launch", str(score.launch), score.launch.span, "", "", ""])
    if not side.has_direct:
        rows = [[*row[:5], row[-1]] for row in rows]
    aligned = iter(_columns(rows, f"<<{'>' * (len(rows[0]) - 3)}<"))
    lines = [next(aligned)]
    for score in side.scores:
        lines += islice(aligned, 2 if score.launch else 1)
        lines += _wrap("; ".join(filter(None, (score.role, score.verdict_note))), "  ")
    if side.has_direct:
        lines.append("Direct counts only the treated views, as an ordinary A/B tool would.")
    return lines


def _index(experiments: list[Readout]) -> list[str]:
    rows = [["Experiment", "Status", "Days", "Health", "Decision"]]
    for readout in experiments:
        decided = [
            "; ".join(
                filter(
                    None,
                    [
                        f"{card.arm}: {_dated(card.decision, card.decided_on)}",
                        "best" * (card.arm == readout.winner),
                        card.gist,
                    ],
                )
            )
            for card in readout.decisions
        ]
        first, *others = decided or [readout.gist]
        rows.append([readout.name, readout.status, ", ".join([readout.days, *readout.kinds]), readout.health, first])
        rows += [["", "", "", "", other] for other in others]
    return ["", *_columns(rows, "<<<<<"), "", "The report has each scorecard; --experiment NAME prints one."]


def _dated(decision: str, day: date | None) -> str:
    return f"{decision} ({figures.day(day)})" if day else decision


def _columns(rows: list[list[str]], alignments: str) -> list[str]:
    formats = [f"{side}{max(map(len, cells))}" for side, cells in zip(alignments, zip(*rows, strict=True), strict=True)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in rows]


def _wrap(text: str, indent: str) -> list[str]:
    """A flag stays on one line with its value, to be pasted. The null that joins them is printed as a space."""
    text = OPTION.sub(lambda found: re.sub(r"\s", "\0", found[0]), text)
    return textwrap.wrap(
        text, WIDTH, initial_indent=indent, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )

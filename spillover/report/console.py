"""The summary that is printed."""

import re
import textwrap
from collections.abc import Sequence

from spillover.files.reading import Note
from spillover.report import decisions, wording
from spillover.report.figures import headline_figures, launch_figures
from spillover.report.health import health_problems, partial_checks
from spillover.report.tables import Tables
from spillover.terminal.shell import OPTION

WIDTH = 100


def render_summary(tables: Tables, notes: Sequence[Note] = ()) -> str:
    lines = []
    for decision in tables.decisions:
        lines += ["", f"Decision on {decisions.subject(decision, tables)}: {decision['decision']}"]
        lines += _wrap(decision["reason"], "  ")
    if not tables.decisions and len(tables.comparisons) != 1:
        lines += ["", wording.overall_verdict(tables)]
    for comparison in tables.comparisons:
        scale, dq, naive = headline_figures(comparison)
        figures = {"DQ": dq, "Launch": launch_figures(comparison), "Naive": naive}
        sentences = (
            wording.verdict(comparison, tables.settings),
            wording.evidence(comparison, tables.settings),
            decisions.role(comparison),
        )
        lines += [
            "",
            f"{wording.title(comparison, tables)}: {decisions.label(comparison)}",
            *_wrap(" ".join(sentences), "  "),
            *(
                f"  {name:<6}{scale.write(line.estimate):>9}  ({scale.span(line)})"
                for name, line in figures.items()
                if line
            ),
        ]
    remarks = []
    for problem in health_problems(tables, notes):
        remarks += [f"{problem.severity}: {problem.check}: {line}" for line in problem.lines[: problem.in_plain_sight]]
        if hidden := problem.lines[problem.in_plain_sight :]:
            remarks[-1] += f" The report has {len(hidden)} more like it."
    remarks += [f"note: {text}" for text in partial_checks(tables)]
    remarks += [f"note: {note.text}" for note in notes if not note.is_warning]
    if remarks:
        lines += ["", *(line for remark in remarks for line in _wrap(remark, ""))]
    # A name from a file must not be able to move the cursor or recolour the terminal.
    return "\n".join(re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line) for line in lines)


def _wrap(text: str, indent: str) -> list[str]:
    """A flag stays on one line with its value, to be pasted. The null that joins them is printed as a space."""
    text = OPTION.sub(lambda found: re.sub(r"\s", "\0", found[0]), text)
    return textwrap.wrap(
        text, WIDTH, initial_indent=indent, subsequent_indent="  ", break_long_words=False, break_on_hyphens=False
    )

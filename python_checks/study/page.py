"""Puts tables into a Markdown page, each between `<!-- table: name -->` and `<!-- end -->`."""

import re
from collections.abc import Iterable, Mapping

SLOT = re.compile(r"<!-- table: (\w+) -->.*?<!-- end -->", re.DOTALL)


def fill_page(page: str, tables: Mapping[str, Iterable[list[object]]]) -> str:
    if unmatched := set(SLOT.findall(page)) ^ set(tables):
        raise ValueError(f"The page and the study do not have the same tables: {', '.join(sorted(unmatched))}.")
    return SLOT.sub(lambda slot: f"<!-- table: {slot[1]} -->\n{_markdown(tables[slot[1]])}\n\n<!-- end -->", page)


def fill_slot(page: str, name: str, table: Iterable[list[object]]) -> str:
    """One table of the study of practice. These open with `<!-- practice: name -->`, which fill_page passes over."""
    before, opening, rest = page.partition(f"<!-- practice: {name} -->")
    if not opening:
        raise ValueError(f"The page has no place for the table {name}.")
    return f"{before}{opening}\n{_markdown(table)}\n\n{rest[rest.index('<!-- end -->') :]}"


def list_tables(tables: Mapping[str, Iterable[list[object]]]) -> str:
    return "\n".join(f"## {name}\n\n{_markdown(table)}\n" for name, table in tables.items())


def _markdown(table: Iterable[list[object]]) -> str:
    header, *rows = (f"| {' | '.join(map(str, row))} |" for row in table)
    return "\n".join([header, "|---" * (header.count("|") - 1) + "|", *rows])

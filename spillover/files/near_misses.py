"""Creators that two files seem to spell differently. Unmatched, they would quietly leave their arm."""

from typing import NamedTuple

from spillover.database import one_row
from spillover.errors import UserError
from spillover.files.reading import Reading
from spillover.files.workbook import EXCEL_DIGITS

FEW_FOUND = 0.01
FOLDED = "ltrim(lower(nfc_normalize(ID)), '0''')"
# Digits, a word, or words between marks: 123, ab12, user_123 and a UUID have four shapes.
SHAPE = r"if(regexp_full_match(id, '\d+'), '9', regexp_replace(id, '[\pL\pN]+', 'a', 'g'))"


class SeenIn(NamedTuple):
    """A table in which the listed creators should turn up."""

    name: str
    title: str
    column_flag: str
    covers: str | None


def check_creator_spellings(reading: Reading, table: SeenIn, assignments: str) -> None:
    connection = reading.connection
    connection.execute(f"""
        create or replace temp table creators as
        select seen.id as seen, listed.id as listed
        from (select distinct creator_id as id from {table.name}) as seen
        full join (select distinct creator_id as id from {assignments}) as listed on seen.id = listed.id;
        create or replace temp view unmatched as from creators where seen is null or listed is null
    """)

    def pair(key: str, condition: str = "true", among: str = "unmatched") -> str | None:
        found = connection.execute(f"""
            select a.seen, b.listed
            from unmatched as a join {among} as b on {key.replace("ID", "a.seen")} = {key.replace("ID", "b.listed")}
            where {condition} limit 1
        """).fetchall()
        if not found:
            return None
        return f"The {table.title} has the creator {found[0][0]!r} and the assignments have {found[0][1]!r}"

    # A spreadsheet keeps 15 digits of a long number and fills the rest with zeros.
    is_cut = " or ".join(rf"regexp_full_match({side}, '\d{{{EXCEL_DIGITS}}}00+')" for side in ("a.seen", "b.listed"))
    head = f"if(length(ID) > {EXCEL_DIGITS + 1}, left(ID, {EXCEL_DIGITS - 1}) || length(ID), null)"
    if _mostly_cut(reading) and (found := pair(head, is_cut)):
        raise UserError(f"{found}: a spreadsheet has cut long ids to 15 digits. Export the ids again as text.")
    skeleton = r"if(strlen(ID) > length(ID), regexp_replace(ID, '[^ -~]', '?', 'g'), null)"
    if reading.guessed_code_page and (found := pair(skeleton)):
        raise UserError(
            f"{found}, so Windows-1252 seems to be the wrong code page. Name the right one with --encoding."
        )
    # The log may also have a creator in both spellings, unless the assignments show that such ids are distinct.
    folded = FOLDED.replace("ID", "listed")
    (are_distinct,) = one_row(connection, f"select count(distinct {folded}) < count(listed) from creators")
    if found := pair(FOLDED, among="unmatched" if are_distinct else "creators"):
        reading.note(
            f"{found}. Ids are compared as text, so these are two creators. If they are one, as when a spreadsheet "
            "drops leading zeros, export the ids again as text.",
            is_warning=True,
            covers=table.covers,
        )
    else:
        _warn_if_few_are_found(reading, table)


def _warn_if_few_are_found(reading: Reading, table: SeenIn) -> None:
    """Most listed creators may be idle and most seen ones unlisted, so a small overlap alone proves little."""
    found, listed, seen, strangers, stranger, absent, unlisted, any_seen = one_row(
        reading.connection,
        f"""
        with shapes as (select *, {SHAPE} as shape from (select *, coalesce(seen, listed) as id from creators)),
        judged as (select *, shape not in (select shape from shapes where seen is not null) as is_strange from shapes)
        select
            count(*) filter (seen = listed), count(listed), count(seen), count(listed) filter (is_strange),
            min(listed) filter (is_strange), min(listed) filter (seen is null), min(seen) filter (listed is null),
            min(seen)
        from judged
        """,
    )
    if listed and (found < FEW_FOUND * min(listed, seen) or (strangers > found and unlisted is not None)):
        reading.note(
            f"{found:,} of the {listed:,} listed creators are in the {table.title}. The assignments have ids like "
            f"{stranger or absent!r}, and the {table.title} like {unlisted or any_seen!r}. If these are two kinds of "
            f"id, map one to the other with {table.column_flag} creator_id=SQL or --assignment-column creator_id=SQL.",
            is_warning=True,
            covers=table.covers,
        )


def _mostly_cut(reading: Reading) -> bool:
    """One real id in a hundred ends in two zeros by chance."""
    shares = ", ".join(
        rf"avg(regexp_full_match({side}, '\d{{{EXCEL_DIGITS}}}00+')::int) filter (length({side}) > {EXCEL_DIGITS + 1})"
        for side in ("seen", "listed")
    )
    row = reading.connection.execute(f"select {shares} from unmatched").fetchall()[0]
    return any(share is not None and share > 0.5 for share in row)

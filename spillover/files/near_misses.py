"""Creators that the two files seem to spell differently. Unmatched, they would quietly leave their arm."""

from spillover.errors import UserError
from spillover.files.reading import Reading
from spillover.files.workbook import EXCEL_DIGITS


def check_creator_spellings(reading: Reading, log: str, assignments: str) -> None:
    connection = reading.connection
    connection.execute(f"""
        create or replace temp table unmatched as
        select seen.id as seen, listed.id as listed
        from (select distinct creator_id as id from {log}) as seen
        full join (select distinct creator_id as id from {assignments}) as listed on seen.id = listed.id
        where seen.id is null or listed.id is null
    """)

    def pair(key: str, condition: str = "true") -> str | None:
        found = connection.execute(f"""
            select a.seen, b.listed
            from unmatched as a join unmatched as b on {key.replace("ID", "a.seen")} = {key.replace("ID", "b.listed")}
            where {condition} limit 1
        """).fetchone()
        return f"The log has the creator {found[0]!r} and the assignments have {found[1]!r}" if found else None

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
    if found := pair("ltrim(lower(nfc_normalize(ID)), '0''')"):
        reading.note(
            f"{found}. Ids are compared as text, so these are two creators. If they are one, as when a spreadsheet "
            "drops leading zeros, export the ids again as text.",
            is_warning=True,
        )


def _mostly_cut(reading: Reading) -> bool:
    """One real id in a hundred ends in two zeros by chance."""
    shares = ", ".join(
        rf"avg(regexp_full_match({side}, '\d{{{EXCEL_DIGITS}}}00+')::int) filter (length({side}) > {EXCEL_DIGITS + 1})"
        for side in ("seen", "listed")
    )
    row = reading.connection.execute(f"select {shares} from unmatched").fetchall()[0]
    return any(share is not None and share > 0.5 for share in row)

"""One UUID in several spellings. An id that has only one stays as it is written, so that its owner can look it up."""

from collections.abc import Sequence

from spillover.database import one_row
from spillover.files.reading import Reading

DASHED = r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"
# Case is ignored only from 24 hex digits on. A shorter id could be in base 62, where aB and Ab are different ids.
HEX = rf"(urn:uuid:|0x|\\x|\{{)?({DASHED}|[0-9a-f]{{24,}})\}}?"
# Sixteen bytes, as BigQuery and protobuf export them.
BASE64 = r"[A-Za-z0-9+/]{21}[AQgw]=="
KEY = rf"""case
    when regexp_full_match(lower(id), '{HEX}') then regexp_replace(lower(id), 'urn:uuid:|0x|\\x|[-{{}}]', '', 'g')
    when regexp_full_match(id, '{BASE64}') then lower(hex(from_base64(id)))
end"""


def unify_spellings(reading: Reading, column: str, tables: Sequence[str]) -> None:
    connection = reading.connection
    ids = " union all ".join(f"select {column} as id from {table} where strlen({column}) >= 24" for table in tables)
    # Two spellings differ in length or in case. That is cheap to rule out, even with an id for every row.
    (may_differ,) = one_row(
        connection,
        f"select min(strlen(id)) < max(strlen(id)) or (bool_or(id != lower(id)) and bool_or(id != upper(id))) "
        f"from ({ids})",
    )
    if not may_differ:
        return
    connection.execute(f"""
        create or replace temp table spellings as
        select id as spelling, if(length(key) = 32, try_cast(key as uuid)::varchar, key) as usual
        from (select id, {KEY} as key from (select distinct id from ({ids})))
        where key is not null
        qualify count(*) over (partition by key) > 1
    """)
    examples = connection.execute("""
        select count(*) over (), min(spelling), max(spelling) from spellings group by usual order by usual limit 1
    """).fetchall()
    for count, one, other in examples:
        for table in tables:
            connection.execute(f"update {table} set {column} = usual from spellings where {column} = spelling")
        reading.note(
            f"{column}: {count:,} of the ids have several spellings, such as {one!r} and {other!r}. "
            "Each was read as one id."
        )

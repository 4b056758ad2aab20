"""Ids and labels, which stay text."""

from spillover.files.column import INTEGER_TYPES, WORDS_FOR_MISSING, Column
from spillover.files.text import trimmed

SCIENTIFIC = r"-?\d([.,]\d+)?[eE]\+\d+|-?\d[.,]\d+[eE]\d+"
SPREADSHEET_ERROR = r"#(N/A|REF!|VALUE!|NAME\?|DIV/0!|NUM!|NULL!|#+)"
WHOLE_FLOAT = r"-?\d+\.0+"
EXACT_BITS = {"FLOAT": 24, "DOUBLE": 53}
LOST_DIGITS = "Export the ids again as text, without opening the file in a spreadsheet"


def as_label(column: Column) -> str:
    if column.type == "BLOB":  # A cast would write the bytes of an accent or a quote as \xC3.
        return trimmed(f"coalesce(try(decode({column.value})), ({column.value})::varchar)")
    return f"({column.value})::varchar"


def as_id(column: Column) -> str:
    value = column.value
    if column.type in INTEGER_TYPES:
        return f"({value})::varchar"
    if column.type == "BLOB":
        return _from_bytes(column)
    if bits := EXACT_BITS.get(column.type):
        column = column.with_value(f"if(isnan({value}), null, {value})")
        column.refuse(
            f"abs({value}) >= {2**bits} or {value} != trunc({value})",
            f"is a floating-point number that may have lost digits. {LOST_DIGITS}",
        )
        return f"{column.value}::bigint::varchar"
    if column.type.startswith("DECIMAL"):
        return rf"regexp_replace(({value})::varchar, '\.0+$', '')"
    return _text_id(column.as_text)


def _from_bytes(column: Column) -> str:
    """Older Parquet writers store text as bytes. Sixteen bytes that are not text are a UUID."""
    value = f"nullif({column.value}, ''::blob)"
    text = f"try(decode({value}))"
    is_text = f"coalesce(not regexp_matches({text}, '[[:cntrl:]]'), false)"
    if not column.count(f"{value} is not null and not {is_text}")[0]:
        return _text_id(column.with_value(f"({trimmed(text)})"))
    # Parts of one folder may hold the same UUID as bytes and as text.
    return f"""case
        when octet_length({value}) = 16 then {value}::uuid::varchar
        when octet_length({value}) >= 32 and {is_text} then {text}
        else lower(hex({value}))
    end"""


def _text_id(column: Column) -> str:
    if column.all_match(r"\d+"):
        return column.value
    words = f"length({column.value}) <= 9 and lower({column.value}) in {(*WORDS_FOR_MISSING, 'nan', 'undefined')}"
    mangled, errors, floats, missing, others = column.count(
        column.matches(SCIENTIFIC),
        column.matches(SPREADSHEET_ERROR),
        column.matches(WHOLE_FLOAT),
        words,
        "not " + column.matches(r"-?\d+(\.0+)?"),
    )
    if mangled:
        column.refuse(column.matches(SCIENTIFIC), f"is an id that a spreadsheet has rounded. {LOST_DIGITS}")
    if errors:
        column.refuse(column.matches(SPREADSHEET_ERROR), "is a spreadsheet's error and not an id. Correct the cell")
    if others > missing:
        if missing:
            (word,) = column.measure(f"min({column.value}) filter ({words})")
            column.reading.note(
                f"{column.title}: {word!r} was read as an id like any other. If it stands for a missing one, "
                f"map the column to nullif(column, '{word}').",
                is_warning=True,
            )
        return column.value
    # Every other id in this column is a whole number, so a word is a missing id and 7.0 is the id 7.
    if missing:
        column.reading.note(f"{column.title}: {missing:,} words such as NA among numeric ids were read as empty.")
        column = column.with_value(f"if({words}, null, {column.value})")
    if floats:
        column.refuse(
            f"{column.matches(WHOLE_FLOAT)} and abs(try_cast({column.value} as double)) >= {2 ** EXACT_BITS['DOUBLE']}",
            f"is a floating-point number that may have lost digits. {LOST_DIGITS}",
        )
        column.reading.note(f"{column.title}: ids written like 7.0 were read as 7.")
        return rf"regexp_replace({column.value}, '\.0+$', '')"
    return column.value

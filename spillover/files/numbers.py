"""Numbers, with either decimal mark. The whole column decides which."""

from spillover.database import quote_name, quote_text
from spillover.errors import UserError
from spillover.files.column import Column

SPACERS = r" '’\x{a0}\x{202f}"  # noqa: RUF001
MINUS = "\u2212"
NON_FINITE = r"(?i:nan|inf|infinity)"
BOOLEAN = r"(?i:true|false|t|f|yes|no)"


def _number(decimal: str, thousands: str) -> str:
    whole = rf"\d+|[1-9]\d{{0,2}}([{thousands}{SPACERS}]\d{{3}})+"
    return rf"[-+{MINUS}]?((({whole})([{decimal}]\d*)?|[{decimal}]\d+)([eE][-+]?\d+)?|{NON_FINITE})"


PATTERNS = {"point": _number(".", ","), "comma": _number(",", ".")}
ANY_NUMBER = "|".join(PATTERNS.values())
PLAIN_NUMBER = r"-?\d+(\.\d+)?"
DIGITS = r"-?\d[\d.,]*"
WITH_UNIT = rf"\p{{Sc}}\pZ?{DIGITS}|{DIGITS}\pZ?[\pL\p{{Sc}}%]+"


def as_number(column: Column) -> str:
    if column.is_numeric or column.type in ("BOOLEAN", '"NULL"'):
        return f"({column.value})::double"
    if column.type == "INTERVAL":
        column.reading.note(f"{column.title} is a duration, and was read as seconds.")
        return f"epoch({column.value})"
    if column.type != "VARCHAR":
        raise UserError(f"{column.title} is of type {column.type}, not a number. Give an expression that is one.")
    column = column.without_words_for_missing()
    value = column.value
    is_plain = column.all_match(PLAIN_NUMBER)
    if not is_plain and column.all_match(BOOLEAN):
        column.reading.note(f"{column.title}: true was read as 1 and false as 0.")
        return f"{value}::boolean::double"
    is_usual = is_plain and column.source.delimiters <= {",", None} and not column.reading.options.decimal
    mark = "point" if is_usual else _decimal_mark(column)
    if mark == "point" and is_plain:
        return f"{value}::double"
    thousands = "," if mark == "point" else "."
    spacers = SPACERS.replace("'", "''")
    digits = f"regexp_replace({value}, '[{thousands}{spacers}]', '', 'g')"
    return f"translate({digits}, ',{MINUS}', '.-')::double"


def _decimal_mark(column: Column) -> str:
    misfit = {mark: f"not {column.matches(pattern)}" for mark, pattern in PATTERNS.items()}
    not_point, not_comma, points, commas = column.count(
        misfit["point"], misfit["comma"], f"contains({column.value}, '.')", f"contains({column.value}, ',')"
    )
    if not_point and not_comma:
        refuse_non_numbers(column)
        column.refuse(
            misfit["point" if not_point <= not_comma else "comma"],
            "has another decimal mark than the rest of the column. Write them all one way",
        )
    # The flag only settles doubt, since a run's two files may come from different programs.
    if not_point or not_comma or not (points or commas):
        return "comma" if not_point else "point"
    return column.reading.options.decimal or _customary_mark(column, points=bool(points), commas=bool(commas))


def refuse_non_numbers(column: Column, among: str = "true") -> None:
    """Dropping units unasked could add seconds to minutes. The cure drops one unit, so it fails on any other."""
    is_no_number = f"{among} and not {column.matches(ANY_NUMBER)}"
    has_unit = f"{is_no_number} and {column.matches(WITH_UNIT)}"
    unit = f"regexp_replace({column.value}, {quote_text(DIGITS)}, '')"
    (commonest,) = column.measure(f"mode({unit}) filter ({has_unit})")
    if commonest:
        name = column.name if column.name.replace(".", "_").isidentifier() else quote_name(column.name)
        column.refuse(
            f"{has_unit} and {unit} = {quote_text(commonest)}",
            "is not a number, because it has a unit. Export plain numbers or, if all are in this unit, write "
            f"replace({name}, {quote_text(commonest)}, '')::double in place of the column",
        )
    column.refuse(is_no_number, "is not a number. Correct or empty it, or give an expression")


def _customary_mark(column: Column, *, points: bool, commas: bool) -> str:
    """Every mark in the column is followed by three digits, as in 1.234, so only the kind of file can tell."""
    delimiters = column.source.delimiters
    if not commas and delimiters <= {",", None}:
        return "point"
    if not commas and ";" not in delimiters:
        column.reading.note(
            f"{column.title}: points were read as decimal. If they mark thousands, pass --decimal comma."
        )
        return "point"
    if not points and delimiters == {";"}:
        column.reading.note(
            f"{column.title}: commas were read as decimal. If they mark thousands, pass --decimal point."
        )
        return "comma"
    (example,) = column.measure(f"min({column.value}) filter (regexp_matches({column.value}, '[.,]'))")
    raise UserError(
        f"{column.title} has numbers like {example!r}, whose mark could be decimal or stand between thousands. "
        "Name the decimal mark with --decimal point or --decimal comma."
    )

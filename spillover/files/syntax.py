"""What DuckDB's parser shows of an expression. Which of its names are columns is left to the binder."""

import copy
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from spillover.database import Connection, one_row, quote_text

Node = dict[str, Any]

JSON_FUNCTION = re.compile(r"->>|.*json.*")
JSON_EXTRACTION = re.compile(r"->>|json_(extract.*|value)")
ORDERING_COMPARISON = re.compile(r"COMPARE_((LESS|GREATER)THAN.*|(NOT_)?BETWEEN)")
ORDERING_FUNCTION = re.compile(r"least|greatest|(list_|array_|arg_?)?(min|max)(_by)?|.*(sort|median|quantile).*")
# The result of these is one of their arguments, or a part of it.
PASSING_FUNCTION = re.compile(r"if|ifnull|nullif|[lr]?trim|unnest|(list|array|struct)_(value|extract|filter|transform)")
JOINING_FUNCTION = re.compile(r"\|\||concat(_ws)?")
TEXT_TYPES = ("VARCHAR", "TEXT", "STRING")
EQUALITIES = ("COMPARE_EQUAL", "COMPARE_NOTEQUAL", "COMPARE_IN", "COMPARE_NOT_IN")
# A version such as 1.10, or one of GA4's ids. '1' and '1.0' in quotes are still the number 1.
DOTTED = re.compile(r"\d+\.\d*[1-9]\d*")


@dataclass(frozen=True)
class Syntax:
    sql: str
    tree: Node
    counts_from_zero: bool = False

    @property
    def nodes(self) -> list[Node]:
        return list(_walk(self.tree))

    @property
    def references(self) -> list[list[str]]:
        # The parser takes the column in `country.upper()` for the function's schema.
        paths = (node.get("column_names") or node.get("qualified_name", {}).get("path", [])[:-1] for node in self.nodes)
        return [path for path in paths if path]

    @property
    def names(self) -> list[str]:
        """All that could be columns, with lambdas' parameters and subqueries' aliases among them."""
        return list({parts[0].lower(): parts[0] for parts in self.references}.values())

    @property
    def bare_name(self) -> str | None:
        """The column's name if the expression is nothing more, as with "Watch Time" in quotes."""
        parts = self.tree.get("column_names", [])
        return parts[0] if len(parts) == 1 else None

    @property
    def keys(self) -> set[str]:
        """All that could be keys of nested values, in lower case."""
        texts = [text for node in self.nodes if (text := _text(node))]
        return {key.lower() for key in (*texts, *(part for parts in self.references for part in parts))}

    def has(self, *classes: str) -> bool:
        return any(node.get("class") in classes for node in self.nodes)

    @property
    def is_figure_of_whole_file(self) -> bool:
        """Whether it reads columns only through `over ()`, and so has the same value in every row."""
        windows = (node for node in self.nodes if node.get("type") == "WINDOW_AGGREGATE")
        whole = [node for node in windows if _spans_all_rows(node)]
        inside = {id(node) for window in whole for node in _walk(window)}
        varying = (node for node in self.nodes if node.get("class") in ("COLUMN_REF", "WINDOW"))
        return bool(whole) and all(id(node) in inside for node in varying)

    @property
    def has_json_functions(self) -> bool:
        return any(map(_is_json_function, self.nodes))

    def is_only_json_argument(self, name: str) -> bool:
        """Whether `name` goes whole into JSON functions and casts, and nowhere else."""
        takers = (node for node in self.nodes if _is_json_function(node) or node.get("class") == "CAST")
        arguments = [_operands(node)[0].get("column_names", []) for node in takers if _operands(node)]
        as_argument = sum([part.lower() for part in parts] == [name.lower()] for parts in arguments)
        return as_argument == sum(parts[0].lower() == name.lower() for parts in self.references)

    @property
    def opened(self) -> set[str]:
        """Names that are followed by a dot or by brackets."""
        extractions = (node for node in self.nodes if node.get("type") in ("ARRAY_EXTRACT", "STRUCT_EXTRACT"))
        before_brackets = {name for node in extractions for name, _ in _sources(_operands(node)[0])}
        return before_brackets | {part.lower() for parts in self.references for part in parts[:-1]}

    @property
    def indexed_from_zero(self) -> set[str]:
        """Names that are followed by [0]."""
        pairs = (_operands(node) for node in self.nodes if node.get("type") == "ARRAY_EXTRACT")
        at_zero = (pair[0] for pair in pairs if _is_zero(pair[-1]))
        return {name for node in at_zero for name, by_json_function in _sources(node) if not by_json_function}

    @property
    def indexed_from_start(self) -> set[str]:
        """Names that are directly followed by an index, but for a negative one, which counts from the end."""
        pairs = (_operands(node) for node in self.nodes if node.get("type") == "ARRAY_EXTRACT")
        lists = (pair[0] for pair in pairs if _text(pair[-1]) is None and not _is_negative(pair[-1]))
        return {name for node in lists if (name := _path_end(node))}

    @property
    def handed_on(self) -> set[str]:
        """Columns and keys whose values can become the result as they are."""
        return {name for name, _ in _sources(self.tree)}

    def used_only_as_text(self, *, gives_text: bool) -> set[str]:
        """Columns and keys that are joined, cast to text, grouped by or the result, and never calculated with."""
        uses = [self.tree] if gives_text else []
        for node in self.nodes:
            uses += _text_operands(node)
        as_text = {id(source) for use in uses for source in _alternatives(use)}
        paths = [(node, _path_end(node)) for node in self.nodes if "class" in node]
        return {name for _, name in paths if name} - {name for node, name in paths if id(node) not in as_text}

    @property
    def ordered(self) -> set[tuple[str, bool]]:
        """Columns and keys whose values are compared by size, and whether a JSON function extracts them."""
        operands: list[Node] = []
        for node in self.nodes:
            if ORDERING_COMPARISON.fullmatch(str(node.get("type"))) or _is_function(node, ORDERING_FUNCTION):
                operands += _operands(node)
            operands += [order["expression"] for order in node.get("orders", [])]
        return {source for operand in operands for source in _sources(operand)}


def parse(connection: Connection, expression: str) -> Syntax | None:
    """None if the text is not one SQL expression."""
    tree = _serialized(connection, expression)
    if tree["error"] or len(tree["statements"]) != 1:
        return None
    statement = tree["statements"][0]["node"]
    if len(statement.get("select_list", [])) != 1 or statement["from_table"]["type"] != "EMPTY":
        return None
    syntax = Syntax(expression, statement["select_list"][0])
    # `*` and `#1` would stand for columns of ours, not of the file.
    return None if syntax.tree["class"] == "STAR" or syntax.has("POSITIONAL_REFERENCE") else syntax


def counted_from_zero(connection: Connection, syntax: Syntax, columns: set[str]) -> Syntax:
    """If an index on a path into one of `columns` is [0], the expression with all such indexes raised by one."""
    whole = _serialized(connection, syntax.sql)
    extractions = (node for node in _walk(whole) if node.get("type") == "ARRAY_EXTRACT")
    pairs = [_operands(node) for node in extractions]
    indexes = [pair[-1] for pair in pairs if _path_start(pair[0]) in columns and _text(pair[-1]) is None]
    if not any(map(_is_zero, indexes)):
        return syntax
    for index in reversed(indexes):  # An index may hold another.
        raised = _serialized(connection, "i + (i >= 0)::int")["statements"][0]["node"]["select_list"][0]
        for node in [node for node in _walk(raised) if node.get("class") == "COLUMN_REF"]:
            _overwrite(node, index)
        _overwrite(index, raised)
    (query,) = one_row(connection, f"select json_deserialize_sql({quote_text(json.dumps(whole))})")
    return Syntax(query.removeprefix("SELECT "), whole["statements"][0]["node"]["select_list"][0], True)


def _serialized(connection: Connection, expression: str) -> Any:
    query = quote_text(f"select ({expression}\n)")
    return json.loads(one_row(connection, f"select json_serialize_sql({query})")[0])


def _overwrite(node: Node, other: Node) -> None:
    node.clear()
    node.update(copy.deepcopy(other))


def _walk(value: Any) -> Iterator[Node]:
    if isinstance(value, dict):
        yield value
        value = list(value.values())
    if isinstance(value, list):
        for child in value:
            yield from _walk(child)


def _operands(node: Node) -> list[Node]:
    """The nearest expressions below a node."""

    def nearest(value: Any) -> list[Node]:
        if isinstance(value, dict):
            return [value] if "class" in value else nearest(list(value.values()))
        return [found for child in value for found in nearest(child)] if isinstance(value, list) else []

    return nearest(list(node.values()))


def _text(node: Node) -> str | None:
    literal = node.get("literal", {})
    return literal["text"] if literal.get("kind") == "STRING" else None


def _spans_all_rows(window: Node) -> bool:
    has_default_frame = (window["start"], window["end"]) == ("UNBOUNDED_PRECEDING", "CURRENT_ROW_RANGE")
    return has_default_frame and not window["partitions"] and not window["orders"]


def _is_zero(node: Node) -> bool:
    return node.get("literal") == {"kind": "INTEGER", "text": "0"}


def _is_negative(node: Node) -> bool:
    has_sign = node.get("function_name") == "-" and len(_operands(node)) == 1
    return has_sign or str(node.get("literal", {}).get("text")).startswith("-")


def _path_start(node: Node) -> str | None:
    """The first name of a path of dots and brackets."""
    if node.get("type") in ("ARRAY_EXTRACT", "STRUCT_EXTRACT"):
        return _path_start(_operands(node)[0])
    return node["column_names"][0].lower() if node["class"] == "COLUMN_REF" else None


def _path_end(node: Node) -> str | None:
    """The last name of a path of dots and brackets."""
    if node.get("type") in ("ARRAY_EXTRACT", "STRUCT_EXTRACT"):
        key = _text(_operands(node)[-1])
        return key.lower() if key else _path_end(_operands(node)[0])
    return node["column_names"][-1].lower() if node["class"] == "COLUMN_REF" else None


def _is_function(node: Node, pattern: re.Pattern[str]) -> bool:
    return bool(pattern.fullmatch(node.get("function_name", "").lower()))


def _is_arrow(node: Node) -> bool:
    """The parser takes `properties -> 'key'` for a lambda."""
    return node.get("syntax_type") == "SINGLE_ARROW" and node["expr"]["class"] == "CONSTANT"


def _is_json_function(node: Node) -> bool:
    return _is_arrow(node) or _is_function(node, JSON_FUNCTION)


def _text_operands(node: Node) -> list[Node]:
    if node.get("class") == "WINDOW":
        return list(node["partitions"])
    if node.get("type") in EQUALITIES:
        return _operands(node) if any(DOTTED.fullmatch(_text(other) or "") for other in _operands(node)) else []
    is_cast = node.get("class") == "CAST" and node["type_expr"].get("type_name", "").upper() in TEXT_TYPES
    is_null_test = node.get("type") in ("OPERATOR_IS_NULL", "OPERATOR_IS_NOT_NULL")
    return _operands(node) if is_cast or is_null_test or _is_function(node, JOINING_FUNCTION) else []


def _alternatives(node: Node) -> list[Node]:
    """The branches of a choice, without its conditions."""
    if node["class"] == "CASE":
        branches = [*(check["then_expr"] for check in node["case_checks"]), node["else_expr"]]
    elif node.get("function_name") == "if":
        branches = _operands(node)[1:]
    elif node["type"] == "OPERATOR_COALESCE" or node.get("function_name") == "ifnull":
        branches = _operands(node)
    else:
        return [node]
    return [found for branch in branches for found in _alternatives(branch)]


def _sources(node: Node) -> Iterator[tuple[str, bool]]:
    """The columns and keys whose values `node` can hand on as they are."""
    operands = _operands(node)
    is_extraction = _is_arrow(node) or _is_function(node, JSON_EXTRACTION)
    if node["class"] == "COLUMN_REF":
        yield node["column_names"][-1].lower(), False
    elif is_extraction or node["type"] in ("ARRAY_EXTRACT", "STRUCT_EXTRACT"):
        if key := _text(operands[-1]):
            yield (re.split(r"[./]", key)[-1].strip('"') if is_extraction else key).lower(), is_extraction
        else:
            yield from _sources(operands[0])
    elif node["class"] in ("CASE", "OPERATOR", "SUBQUERY", "LAMBDA") or _is_function(node, PASSING_FUNCTION):
        for operand in operands:
            yield from _sources(operand)

"""Parsers for the values of flags."""

import argparse
import codecs
import math
import re
from datetime import date
from fractions import Fraction
from pathlib import Path

from spillover.database import connect

SHARE_TOLERANCE = 1e-6


def named_expression(text: str) -> tuple[str, str]:
    """`name=expression`, or a header that is also the name."""
    name, equals, expression = (part.strip() for part in text.partition("="))
    # In `watch_time>=3` or `if(tab=1, 1, 0)` the sign belongs to an expression that has no name.
    is_cut = bool(equals) and (name.endswith(("<", ">", "!")) or name.count("(") != name.count(")"))
    if not name or is_cut or (equals and not expression):
        raise argparse.ArgumentTypeError(f"write a header or name=expression, not {text!r}")
    return name, expression or name


def keyed_expression(text: str) -> tuple[str, str]:
    if "=" not in text:
        raise argparse.ArgumentTypeError(f"write key=header, such as creator_id=author_id, not {text!r}")
    return named_expression(text)


def goal(text: str) -> tuple[str, dict[str, object]]:
    name, equals, better = (part.strip() for part in text.partition("="))
    if not name or (equals and better.lower() not in ("higher", "lower")):
        raise argparse.ArgumentTypeError(f"write a metric's name, with =lower if less of it is better, not {text!r}")
    return name, {"better": better.lower() or "higher"}


def guardrail(text: str) -> tuple[str, dict[str, object]]:
    """The sign and the percent sign are required: a guess at either could pass a harmful launch."""
    found = re.fullmatch(r"\s*([^=]*[^=\s])\s*=\s*([-+])(\d+\.?\d*|\.\d+)\s*%\s*", text)
    if not found or float(found[3]) > 100:
        raise argparse.ArgumentTypeError(
            f"write the worst change that you accept, up to 100%, as likes=-1% or reports=+2%, not {text!r}"
        )
    return found[1], {"better": "higher" if found[2] == "-" else "lower", "margin": float(Fraction(found[3]) / 100)}


def arms(text: str) -> dict[str, float]:
    """The package decides whether they add up, as it also takes weights and rounded shares."""
    shares: dict[str, float] = {}
    for item in text.split(","):
        name, _, share = (part.strip() for part in item.rpartition("="))
        if not name or not re.fullmatch(r"-?(\d+\.?\d*|\.\d+|\d+/[1-9]\d*)%?", share):
            comma = ". Write decimals with a point" if re.search(r"=\s*\d+,\d+(,|$)", text) else ""
            raise argparse.ArgumentTypeError(f"write arm=share, such as control=0.9,hd=0.1, not {item!r}{comma}")
        if name.lower() in map(str.lower, shares):
            raise argparse.ArgumentTypeError(f"the arm {name!r} is given twice")
        shares[name] = _share(share)
        if shares[name] < 0:
            raise argparse.ArgumentTypeError(f"the arm {name!r} has a negative share")
    if sum(share > 0 for share in shares.values()) < 2:
        raise argparse.ArgumentTypeError(
            "give two or more arms with a share above 0, the control among them, such as control=0.9,hd=0.1"
        )
    return shares


def chances(text: str) -> dict[str, float]:
    """Arms to draw creators into. Any weights will do, since there is no real draw that they could misstate."""
    shares = {name: share for name, share in arms(text).items() if share}
    total = sum(shares.values())
    return shares if abs(total - 1) <= SHARE_TOLERANCE else {name: share / total for name, share in shares.items()}


def treated_shares(text: str) -> list[float]:
    shares = []
    for item in (part.strip() for part in text.split(",")):
        is_number = re.fullmatch(r"(\d+\.?\d*|\.\d+|\d+/[1-9]\d*)%?", item)
        shares.append(_share(item) if is_number else 0)
        if not 0 < shares[-1] < 1:
            raise argparse.ArgumentTypeError(f"write shares above 0 and below 1, as 0.1,0.5 or 10%,50%, not {item!r}")
    return shares


def _share(text: str) -> float:
    return float(Fraction(text.removesuffix("%")) / (100 if text.endswith("%") else 1))


def daily_cap(text: str) -> tuple[str, float]:
    found = re.fullmatch(r"\s*(.*[^=\s])\s*=\s*((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*", text)
    if not found or not float(found[2]):
        raise argparse.ArgumentTypeError(f"write a creator metric and a number above 0, as posts=20, not {text!r}")
    return found[1], float(found[2])


def session_values(text: str) -> list[tuple[str, list[str]]]:
    """`country=ID,MY`, or several of these joined by semicolons."""
    chosen = []
    for item in text.split(";"):
        name, _, listed = (part.strip() for part in item.partition("="))
        values = [value.strip() for value in listed.split(",")]
        if not name or not all(values) or name.endswith(("!", "<", ">")):
            raise argparse.ArgumentTypeError(f"write a segment and the values to keep, as country=ID,MY, not {item!r}")
        chosen.append((name, values))
    return chosen


def labels(text: str) -> list[str]:
    if not all(names := [name.strip() for name in text.split(",")]):
        raise argparse.ArgumentTypeError(f"write labels with commas between them, as holdout,staff, not {text!r}")
    return names


def day(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a day as 2026-03-01, not {text!r}") from None


def days(text: str) -> list[str]:
    return [day(part.strip()) for part in text.split(",")]


def count(text: str) -> int:
    if not re.fullmatch(r"0*[1-9][0-9]*", text):
        raise argparse.ArgumentTypeError(f"give a whole number above 0, not {text!r}")
    return int(text)


def number(text: str) -> float:
    if not math.isfinite(value := float(text)):
        raise ValueError(text)
    return value


def timezone(text: str) -> str:
    with connect() as connection:
        query = "select name from pg_timezone_names() where lower(name) = lower(?)"
        found = connection.execute(query, [text]).fetchone()
    # Abbreviations mislead: to this database BST is Bangladesh.
    if not found or ("/" not in text and text.upper() not in ("UTC", "GMT")):
        raise argparse.ArgumentTypeError(f"give an IANA zone, such as America/New_York or UTC, not {text!r}")
    return str(found[0])


def encoding(text: str) -> str:
    try:
        "".encode(text)
        return codecs.lookup(text).name
    except LookupError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a known encoding; try cp1252, cp1251 or gbk") from None


def path(text: str) -> Path:
    return Path(text).expanduser()


def seed(text: str) -> int:
    return 0 if text == "0" else count(text)

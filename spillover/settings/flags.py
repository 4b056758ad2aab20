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
    shares: dict[str, float] = {}
    for item in text.split(","):
        name, _, share = (part.strip() for part in item.rpartition("="))
        if not name or not re.fullmatch(r"-?(\d+\.?\d*|\.\d+|\d+/[1-9]\d*)%?", share):
            comma = ". Write decimals with a point" if re.search(r"=\s*\d+,\d+(,|$)", text) else ""
            raise argparse.ArgumentTypeError(f"write arm=share, such as control=0.9,hd=0.1, not {item!r}{comma}")
        if name.lower() in map(str.lower, shares):
            raise argparse.ArgumentTypeError(f"the arm {name!r} is given twice")
        shares[name] = float(Fraction(share.removesuffix("%")) / (100 if share.endswith("%") else 1))
    if undrawn := [name for name, share in shares.items() if share <= 0]:
        raise argparse.ArgumentTypeError(
            f"the arm {undrawn[0]!r} has a share of {shares[undrawn[0]]:g}. "
            "Give it a share above 0 or, if nobody was drawn into it, leave it out"
        )
    if len(shares) < 2:
        raise argparse.ArgumentTypeError("give two or more arms, the control among them, such as control=0.9,hd=0.1")
    if abs((total := sum(shares.values())) - 1) > SHARE_TOLERANCE:
        raise argparse.ArgumentTypeError(
            f"the shares must add up to 1, but add up to {total:.8g}. {_share_cure(total)}"
        )
    return shares


def _share_cure(total: float) -> str:
    if math.isclose(total, 100):
        return "Write percentages with their sign, as 90%"
    if abs(total - 1) < 0.02:
        return "If they are rounded, write fractions such as 1/3"
    return "Give each arm's share of the creators who are in the experiment"


def labels(text: str) -> list[str]:
    if not all(names := [name.strip() for name in text.split(",")]):
        raise argparse.ArgumentTypeError(f"write labels with commas between them, as holdout,staff, not {text!r}")
    return names


def day(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a day as 2026-03-01, not {text!r}") from None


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

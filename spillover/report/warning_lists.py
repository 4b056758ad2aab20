"""The `warnings` columns, each of which is a list in the form `severity: check: message | ...`."""

import re

LABEL = re.compile(r"(?:^| \| )(error|warning): (\w+): ")


def split_warnings(warnings: str | None) -> list[tuple[str, str, str]]:
    """The severity, check and message of each entry."""
    unlabelled, *parts = LABEL.split(warnings or "")
    labelled = list(zip(parts[0::3], parts[1::3], parts[2::3], strict=True))
    return [("warning", "note", unlabelled), *labelled] if unlabelled else labelled

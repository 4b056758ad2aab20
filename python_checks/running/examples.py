"""The examples in the docs, for the tests that run them."""

import re


def examples(language: str, page: str) -> list[str]:
    """The page's blocks of code in that language, in order."""
    return re.findall(rf"^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)

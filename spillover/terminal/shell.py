"""Flags in messages, written so that they can be pasted into a shell."""

import re
import shlex

# A flag with its value, if what follows is one and not the sentence's next word.
OPTION = re.compile(
    r"""((?<![\w-])--[a-z][a-z-]*[a-z](?: (?:(?:"[^"]*"|'[^']*')+|(?:\w+=|\d|(?<=--outside-arms ))\S*[^\s.,;:]|\d"""
    r"""|(?:before|experiment|as_served|first_period|enrolled|everyone)\b))?)"""
)


def option(flag: str, value: str) -> str:
    """Double quotes where they are safe, since SQL is full of single ones."""
    quoted = shlex.quote(value)
    return f'{flag} "{value}"' if quoted != value and not re.search(r'["$`\\!]', value) else f"{flag} {quoted}"

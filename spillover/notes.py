"""What the command tells the user beside the results."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Note:
    """A choice made in the user's place. A warning is one that could make the results wrong.

    `covers` names a check of the package that would only say the same again. A note without an `experiment` is
    about all of them.
    """

    text: str
    is_warning: bool = False
    covers: str | None = None
    experiment: str | None = None

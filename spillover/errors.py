"""How the command ends."""

from enum import IntEnum


class ExitCode(IntEnum):
    """argparse has 2, for a command line that it cannot parse."""

    DONE = 0
    FAILED = 1
    DATA_CHECK_FAILED = 3
    INTERRUPTED = 130


class UserError(Exception):
    """Something that the user can put right. The text names the cause and the cure."""

"""Wall time and peak memory of one child process."""

import os
import resource
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(frozen=True)
class Measurement:
    seconds: float
    memory_gb: float
    output: str
    cpu_seconds: float


def measure(command: Sequence[str], cap_gb: int | None = None) -> Measurement:
    """A process that asks for more memory than `cap_gb` fails, and leaves the machine usable."""
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        if cap_gb:
            resource.prlimit(process.pid, resource.RLIMIT_DATA, (cap_gb * 10**9, cap_gb * 10**9))
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read()
    if process.returncode:
        raise RuntimeError(f"{' '.join(command[:3])} failed:\n{printed[-3000:]}")
    return Measurement(seconds, usage.ru_maxrss * 1024 / 1e9, printed, usage.ru_utime + usage.ru_stime)

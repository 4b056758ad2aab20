"""Wall time and peak memory of one child process."""

import os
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


def measure(command: Sequence[str]) -> Measurement:
    with tempfile.TemporaryFile("w+") as output:
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read()
    if process.returncode:
        raise RuntimeError(f"{' '.join(command[:3])} failed:\n{printed[-3000:]}")
    return Measurement(seconds, usage.ru_maxrss * 1024 / 1e9, printed)

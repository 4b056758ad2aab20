"""Wall time, peak memory and peak disk of one child process."""

import os
import shutil
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

GIGABYTE = 1e9


@dataclass(frozen=True)
class Measurement:
    seconds: float
    memory_gb: float | None = None
    disk_gb: float | None = None
    output: str = ""


def measure(command: Sequence[str], folder: Path) -> Measurement:
    """Disk is the largest drop in free space under `folder`, which takes in spilled and deleted files."""
    free = [shutil.disk_usage(folder).free]
    done = threading.Event()

    def watch_disk() -> None:
        while not done.wait(0.5):
            free.append(shutil.disk_usage(folder).free)

    with tempfile.TemporaryFile("w+") as output:
        threading.Thread(target=watch_disk, daemon=True).start()
        started = time.perf_counter()
        process = subprocess.Popen(command, stdout=output)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - started
        done.set()
        process.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        printed = output.read()
    if process.returncode:
        raise RuntimeError(f"{' '.join(command[:3])} failed:\n{printed[-3000:]}")
    return Measurement(seconds, usage.ru_maxrss * 1024 / GIGABYTE, (free[0] - min(free)) / GIGABYTE, printed)

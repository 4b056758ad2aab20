"""Progress on standard error: one line that is redrawn on a terminal, or a line now and then in a log."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

TERMINAL_INTERVAL = 0.2
LOG_INTERVAL = 10.0


@dataclass
class Step:
    title: str
    detail: str = ""


@contextmanager
def step(title: str) -> Iterator[Step]:
    current, started, done = Step(title), time.monotonic(), threading.Event()
    on_terminal = sys.stderr.isatty()

    def show(end: str) -> None:
        line = f"{current.title}: {current.detail}" if current.detail else current.title
        line = f"[{time.monotonic() - started:3.0f} s] {line}"
        if on_terminal:
            width = shutil.get_terminal_size().columns - 1
            line = "\r" + line[:width].ljust(width)
        print(line, end=end if on_terminal else "\n", file=sys.stderr, flush=True)

    def tick() -> None:
        while not done.wait(TERMINAL_INTERVAL if on_terminal else LOG_INTERVAL):
            show("")

    show("")
    ticker = threading.Thread(target=tick, daemon=True)
    ticker.start()
    try:
        yield current
    finally:
        done.set()
        ticker.join()
        if on_terminal or current.detail:
            show("\n")

"""Ctrl-C and SIGTERM, which both unwind the stack so that scratch files and dbt are cleaned up."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType


@contextmanager
def _handling(handler: Callable[[int, FrameType | None], None]) -> Iterator[None]:
    numbers = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    before = {number: signal.signal(number, handler) for number in numbers}
    try:
        yield
    finally:
        for number, previous in before.items():
            signal.signal(number, previous)


@contextmanager
def stopping_cleanly() -> Iterator[None]:
    stopped = threading.Event()

    def stop(number: int, frame: FrameType | None) -> None:
        stopped.set()
        raise KeyboardInterrupt

    with _handling(stop):
        try:
            yield
        except Exception as error:
            if stopped.is_set():  # DuckDB and dbt report an interrupt as an error of their own.
                raise KeyboardInterrupt from error
            raise


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For the last moment of a run, which is better finished than stopped halfway."""
    with _handling(lambda number, frame: None):
        yield

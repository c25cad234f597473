"""Progress on a terminal, and Ctrl-C as a request to stop with what has been found."""

import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

from ..exact.notation import readable
from ..limits import Progress

_QUIET_SECONDS = 1  # a command that is done by then shows nothing
_REDRAW_SECONDS = 0.25
_WIDTH = 79


class ProgressLine:
    """One line on standard error that is written over. Call it as a `progress` function."""

    def __init__(self, doing: str | None) -> None:
        self.interrupted = False
        self._doing, self._start, self._width = doing, time.monotonic(), 0

    def __call__(self, progress: Progress) -> None:
        if self.interrupted:
            raise StopIteration
        figures = {"best": progress.value, "bound": progress.bound}
        parts = [f"{key} {readable(each)}" for key, each in figures.items() if each is not None]
        if progress.settled is not None:
            parts.append(f"{int(100 * progress.settled)}% settled")
        self.draw(*parts, f"{progress.memory // 10**6} MB")

    def draw(self, *parts: str) -> None:
        seconds = time.monotonic() - self._start
        if seconds >= _QUIET_SECONDS and sys.stderr.isatty():
            line = ", ".join(filter(None, [self._doing, f"{seconds:.0f} s", *parts]))
            line = f"{line}; Ctrl-C stops"[:_WIDTH]
            self._width = max(self._width, len(line))
            print(f"\r{line:{self._width}}", end="", file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width:
            print(f"\r{'':{self._width}}\r", end="", file=sys.stderr, flush=True)
            self._width = 0


@contextmanager
def showing_progress(doing: str | None = None, *, stops: bool = True) -> Iterator[ProgressLine]:
    """A progress line for the block.

    Work that `stops` calls the line, which ends it after a Ctrl-C; a second one does not wait. For
    other work the line only counts the seconds, and Ctrl-C is a `KeyboardInterrupt` as usual.
    """
    line = ProgressLine(doing)
    try:
        with _asking_to_stop(line) if stops else _counting_seconds(line):
            yield line
    finally:
        line.clear()


@contextmanager
def _asking_to_stop(line: ProgressLine) -> Iterator[None]:
    def interrupt(*_: object) -> None:
        if line.interrupted:
            raise KeyboardInterrupt
        line.interrupted = True

    if threading.current_thread() is not threading.main_thread():  # only that one gets signals
        yield
        return
    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)


@contextmanager
def _counting_seconds(line: ProgressLine) -> Iterator[None]:
    done = threading.Event()

    def count() -> None:
        while not done.wait(_REDRAW_SECONDS):
            line.draw()

    counter = threading.Thread(target=count, daemon=True)
    counter.start()
    try:
        yield
    finally:
        done.set()
        counter.join()

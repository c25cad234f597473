"""Progress on a terminal, and Ctrl-C as a request to stop with what has been found."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ..rationals import readable
from ..watch import Progress


@contextmanager
def watching() -> Iterator[Callable[[Progress], None]]:
    """A progress function for a search. A second Ctrl-C does not wait for it."""
    interrupted, width = False, 0

    def interrupt(*_: object) -> None:
        nonlocal interrupted
        if interrupted:
            raise KeyboardInterrupt
        interrupted = True

    def show(progress: Progress) -> None:
        nonlocal width
        if interrupted:
            raise StopIteration
        if progress.seconds >= 1 and sys.stderr.isatty():
            figures = {"best": progress.value, "bound": progress.bound}
            parts = [f"{key} {readable(each)}" for key, each in figures.items() if each is not None]
            line = ", ".join(
                [f"{progress.seconds:.0f} s", *parts, f"{progress.memory // 10**6} MB"]
            )
            line = f"{line}; Ctrl-C stops"[:79]
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)

    in_main = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGINT, interrupt) if in_main else None
    try:
        yield show
    finally:
        if in_main:
            signal.signal(signal.SIGINT, previous)
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)

"""Work that can be paused: the form in which every method is written.

A method is a generator. It yields the work that it has done since it last yielded, in steps of
about 0.1 microseconds, and returns its result. Taking turns by counted work, and not by the clock,
makes the answer the same on every run.
"""

from collections.abc import Callable, Generator
from contextlib import closing
from typing import TypeAlias, TypeVar

Result = TypeVar("Result")
Work: TypeAlias = Generator[int, None, Result]

MILLISECOND = 10_000  # of work, roughly


def finish(work: Work[Result], tick: Callable[[], None]) -> Result:
    """Run to the end, with no turns to take."""
    while True:
        try:
            next(work)
        except StopIteration as ended:
            result: Result = ended.value
            return result
        tick()


def counted(work: Work[Result], done: int = 0) -> Work[tuple[Result, int]]:
    """The same work, which also returns how much it was."""
    with closing(work):
        while True:
            try:
                done += (more := next(work))
            except StopIteration as ended:
                return ended.value, done
            yield more


def for_a_while(work: Work[object], most: int) -> Work[None]:
    """The same work, dropped once it has done so much."""
    with closing(work):
        for more in work:
            yield more
            if (most := most - more) < 0:
                return

"""Limits on time and memory, and reports of progress."""

import math
import numbers
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from .errors import InvalidProblem, Stopped
from .rationals import quote

MEMORY_LIMIT = 2_000_000_000
_REPORT_EVERY = 0.1  # seconds
_FREED_PER_SECOND = 1.5e9  # bytes; letting go of a large search is part of its time


@dataclass(frozen=True, slots=True)
class Progress:
    """A search under way: the best `value` so far, and a `bound` that nothing can beat."""

    seconds: float
    value: Fraction | None
    bound: Fraction | None
    memory: int


def limit(number: object, what: str) -> float:
    """A limit as a float. None is no limit."""
    if number is None:
        return math.inf
    if isinstance(number, numbers.Real | Decimal) and not isinstance(number, bool):
        try:
            if float(number) >= 0:
                return float(number)
        except (OverflowError, ValueError):
            pass
    raise InvalidProblem(f"{what} must be a number, 0 or more, not {quote(number)}")


class Watch:
    """Long loops call `tick`, which raises `Stopped` once a limit is reached."""

    def __init__(
        self,
        time_limit: float | None = None,
        memory_limit: float | None = MEMORY_LIMIT,
        progress: Callable[[Progress], object] | None = None,
    ) -> None:
        if progress is not None and not callable(progress):
            raise InvalidProblem(f"progress must be a function, not {quote(progress)}")
        self.memory = 0  # bytes, as the searches estimate them; so a stop is repeatable
        self.standing: tuple[Fraction | None, Fraction | None] = None, None
        self._start = time.monotonic()
        self._deadline = self._start + limit(time_limit, "time_limit")
        self._memory_limit = limit(memory_limit, "memory_limit")
        self._progress = progress
        self._reported = -math.inf

    def remaining(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @contextmanager
    def holding(self) -> Iterator[Callable[[int], None]]:
        """A function that states how many bytes its caller holds, until the block ends."""
        held = 0

        def hold(size: int) -> None:
            nonlocal held
            self.memory += size - held
            held = size

        try:
            yield hold
        finally:
            hold(0)

    def tick(self) -> None:
        now = time.monotonic()
        if now + self.memory / _FREED_PER_SECOND >= self._deadline:
            raise Stopped("time limit")
        if self.memory > self._memory_limit:
            raise Stopped("memory limit")
        if self._progress is not None and now - self._reported >= _REPORT_EVERY:
            self._reported = now
            try:
                self._progress(Progress(now - self._start, *self.standing, self.memory))
            except StopIteration:
                self._deadline = now
                raise Stopped("interrupted") from None

"""Limits on time and memory, and reports of progress."""

import copy
import math
import numbers
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from fractions import Fraction

from .compatibility import opens_old_pickles
from .errors import InvalidProblem, Stopped
from .exact.notation import quote

MEMORY_LIMIT = 2_000_000_000
_REPORT_EVERY = 0.1  # seconds
_SHARE_FOR_A_BOUND = 0.04
_GRACE, _AFTER_AN_INTERRUPT, _LONGEST_AFTER_A_STOP = 0.05, 0.5, 5  # seconds
_FREED_PER_SECOND = 1.5e9  # bytes; letting go of a large search is part of its time


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Progress:
    """Work under way, as a `progress` function is told of it.

    Attributes:
        seconds: The time since it began.
        value: The best value so far, or None.
        bound: A value that nothing can beat, or None.
        memory: About how many bytes it holds.
        settled: For a curve, the share of its totals that is proven, from 0 to 1. Otherwise None.

    >>> Progress(1.5, Fraction(40), Fraction(44), 10**6).bound
    Fraction(44, 1)
    """

    seconds: float
    value: Fraction | None
    bound: Fraction | None
    memory: int
    settled: Fraction | None = field(default=None, repr=False)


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


class Limits:
    """The limits on one piece of work. Long loops call `tick`, which raises `Stopped` at one."""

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
        self.settled: Fraction | None = None
        self._is_reported: Callable[[Fraction | None], bool] = lambda value: True
        self._start = time.monotonic()
        self._deadline = self._start + limit(time_limit, "time_limit")
        self._memory_limit = limit(memory_limit, "memory_limit")
        self._progress = progress
        self._reported, self._interrupted = -math.inf, False

    @property
    def reports(self) -> bool:
        return self._progress is not None

    def sooner(self, seconds: float) -> "Limits":
        """The same limits and reports, but for at most so many seconds from now."""
        other = copy.copy(self)
        other._deadline = min(self._deadline, time.monotonic() + seconds)
        return other

    def remaining(self) -> float:
        return max(0.0, self._deadline - time.monotonic())

    @contextmanager
    def saving_time_for_a_bound(self) -> Iterator[None]:
        """Within the block, time runs out a little early, so that a bound can still be checked."""
        saved = self.remaining() * _SHARE_FOR_A_BOUND if math.isfinite(self._deadline) else 0
        self._deadline -= saved
        try:
            yield
        finally:
            self._deadline += saved

    @contextmanager
    def reporting_values(self, when: Callable[[Fraction | None], bool]) -> Iterator[None]:
        """For a search on the way to an answer, whose values need not be true of the question.

        Within the block, a value and its bound are reported only `when` that value passes.
        """
        before, self._is_reported = self._is_reported, when
        try:
            yield
        finally:
            self._is_reported, self.standing = before, (None, None)

    def after_a_stop(self) -> "Limits":
        """For the check of a stopped search's bound: the time that was saved, but not long."""
        seconds = _AFTER_AN_INTERRUPT if self._interrupted else self.remaining() + _GRACE
        return Limits(min(seconds, _LONGEST_AFTER_A_STOP), None)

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
        if self._interrupted:
            raise Stopped("interrupted")
        if now + self.memory / _FREED_PER_SECOND >= self._deadline:
            raise Stopped("time limit")
        if self.memory > self._memory_limit:
            raise Stopped("memory limit")
        if self._progress is not None and now - self._reported >= _REPORT_EVERY:
            self._reported = now
            value, bound = self.standing if self._is_reported(self.standing[0]) else (None, None)
            try:
                self._progress(Progress(now - self._start, value, bound, self.memory, self.settled))
            except StopIteration:
                self._deadline, self._interrupted = now, True
                raise Stopped("interrupted") from None

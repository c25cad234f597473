"""Intervals of totals whose ends may be open, in plain fractions, since SymPy's sets are slow."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

import sympy

from ..exact.notation import exact_text
from .symbols import Expr, expression


class Interval(NamedTuple):
    """On a step both ends are closed, and it stands for the multiples of the step in it."""

    low: Fraction
    high: Fraction
    low_open: bool = False
    high_open: bool = False

    @classmethod
    def of(cls, totals: Expr) -> Interval:
        """From SymPy's. Raises `ValueError` for any set but an interval or one rational."""
        if isinstance(totals, sympy.Interval):
            low, high, *open_ends = totals.args
        elif isinstance(totals, sympy.FiniteSet) and len(totals) == 1:
            (low,), (high,), open_ends = totals.args, totals.args, []
        else:
            raise ValueError("it is neither an interval nor one total")
        if not (low.is_Rational and high.is_Rational):
            raise ValueError("its ends are not exact numbers")
        return cls(Fraction(low.p, low.q), Fraction(high.p, high.q), *map(bool, open_ends))

    def as_set(self) -> Expr:
        return sympy.Interval(*map(expression, self[:2]), self.low_open, self.high_open)

    # An end as a pair that sorts as it should: an open end lies just inside its number.
    @property
    def start(self) -> tuple[Fraction, int]:
        return self.low, int(self.low_open)

    @property
    def stop(self) -> tuple[Fraction, int]:
        return self.high, -int(self.high_open)

    @property
    def is_empty(self) -> bool:
        return self.start > self.stop

    def holds(self, other: Interval) -> bool:
        return self.start <= other.start and other.stop <= self.stop

    def common_part(self, other: Interval) -> Interval:
        (low, low_open), (high, high_open) = (
            max(self.start, other.start),
            min(self.stop, other.stop),
        )
        return Interval(low, high, bool(low_open), bool(high_open))

    def before(self, part: Interval, step: Fraction | None) -> Interval:
        """What is left of this interval below `part`."""
        if step is not None:
            return self._replace(high=part.low - step)
        return self._replace(high=part.low, high_open=not part.low_open)

    def after(self, part: Interval, step: Fraction | None) -> Interval:
        """What is left of this interval above `part`."""
        if step is not None:
            return self._replace(low=part.high + step)
        return self._replace(low=part.high, low_open=not part.high_open)

    def without(self, parts: Iterable[Interval], step: Fraction | None) -> Iterator[Interval]:
        """What these parts leave out. They must be in order."""
        rest = self
        for part in parts:
            if not (hole := rest.before(part, step)).is_empty:
                yield hole
            rest = rest.after(part, step)
        if not rest.is_empty:
            yield rest

    def __str__(self) -> str:
        if self.low == self.high:
            return exact_text(self.low)
        left, right = "(" if self.low_open else "[", ")" if self.high_open else "]"
        return f"{left}{exact_text(self.low)}, {exact_text(self.high)}{right}"

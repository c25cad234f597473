"""Closed ranges of exact numbers, and their part on a grid."""

import math
from dataclasses import dataclass
from fractions import Fraction

from ..errors import InvalidProblem
from .notation import exact_text, literal, readable
from .rationals import Number, rational


@dataclass(frozen=True, slots=True, init=False, repr=False)
class Range:
    """The numbers from `min` to `max`, both included: a total, a number of units or a spacing.

    Args:
        min: The lower end, or None for none.
        max: The upper end, or None for none.

    Raises:
        InvalidProblem: If an end is not a number, both are missing, or `min` is above `max`.

    >>> Range(2, "4.5")
    Range(min=2, max='4.5')
    >>> print(Range(max=25))
    at most 25
    """

    min: Fraction | None
    max: Fraction | None

    def __init__(self, min: Number | None = None, max: Number | None = None) -> None:
        low = None if min is None else rational(min, "a range's min")
        high = None if max is None else rational(max, "a range's max")
        if low is None and high is None:
            raise InvalidProblem("a range needs a min, a max or both")
        if low is not None and high is not None and low > high:
            raise InvalidProblem(
                f"a range is upside down: min {exact_text(low)} is above max {exact_text(high)}"
            )
        object.__setattr__(self, "min", low)
        object.__setattr__(self, "max", high)

    def __repr__(self) -> str:
        return f"Range({', '.join(f'{key}={end!r}' for key, end in stated_ends(self).items())})"

    def __str__(self) -> str:
        if self.max is None:
            return f"at least {readable(self.min or Fraction(0))}"
        if self.min is None:
            return f"at most {readable(self.max)}"
        return f"{readable(self.min)} to {readable(self.max)}"


def stated_ends(given: Range) -> dict[str, int | str]:
    """A range as JSON holds it."""
    both = {"min": given.min, "max": given.max}
    return {key: literal(end) for key, end in both.items() if end is not None}


def ends(given: Range | Fraction | int | None) -> tuple[Fraction, Fraction | None]:
    """The least and the most that an option allows. None, given or returned, is no limit."""
    if given is None:
        return Fraction(0), None
    if isinstance(given, Range):
        return given.min or Fraction(0), given.max
    return Fraction(given), Fraction(given)


def described(given: Range | Fraction | int) -> str:
    return str(given) if isinstance(given, Range) else readable(Fraction(given))


def round_up(number: Fraction, step: Fraction | None) -> Fraction:
    """The least multiple of `step` from `number` up. With no step, every number is on the grid."""
    return number if step is None else math.ceil(number / step) * step


def round_down(number: Fraction, step: Fraction | None) -> Fraction:
    """The greatest multiple of `step` from `number` down."""
    return number if step is None else number // step * step


def round_to_nearest(number: Fraction, step: Fraction | None) -> Fraction:
    """The nearest multiple of `step`, and of two the lower."""
    return number if step is None else round_up(number - step / 2, step)

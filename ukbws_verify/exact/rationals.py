"""Exact numbers from what users hand us, and sums and common measures of them."""

import math
import numbers
import re
from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from operator import add
from typing import Any, SupportsFloat, TypeAlias

from ..errors import InvalidProblem
from .notation import quote

Number: TypeAlias = int | float | str | Fraction | Decimal | SupportsFloat

# Weights and multipliers run to several times the digits of the input, and Python converts no
# integer of more than 4,300 digits to text.
MAX_DIGITS = 500
_TOO_BIG = 10**MAX_DIGITS

_DECIMAL = re.compile(r"[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE](?P<exponent>[+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(?:(\d+) +)?(\d+) */ *(\d+)", re.ASCII)


def rational(number: object, what: str) -> Fraction:
    """`number`, exactly. A float means the decimal that it prints as. Errors begin with `what`."""
    if type(number) is int and -_TOO_BIG < number < _TOO_BIG:
        return Fraction(number)
    if type(number) is Fraction:
        exact = number
    elif isinstance(number, bool):
        raise InvalidProblem(f"{what} must be a number, not the boolean {number}")
    elif isinstance(number, numbers.Rational):
        exact = Fraction(int(number.numerator), int(number.denominator))
    elif isinstance(number, str | Decimal | numbers.Real):
        exact = _parse(str(number).strip(), what)
    else:
        raise InvalidProblem(f"{what} must be a number, not {quote(number)}")
    if abs(exact.numerator) >= _TOO_BIG or exact.denominator >= _TOO_BIG:
        raise _too_long(what)
    return exact


def _parse(text: str, what: str) -> Fraction:
    if len(text) > 4 * MAX_DIGITS:
        raise _too_long(what)
    if match := _DECIMAL.fullmatch(text):
        if abs(int(match["exponent"] or 0)) > 4 * MAX_DIGITS:
            raise _too_long(what)
        return Fraction(text)
    if match := _FRACTION.fullmatch(text):
        sign, whole, above, below = match.groups()
        if not int(below):
            raise InvalidProblem(f"{what} divides by zero: {quote(text)}")
        size = int(whole or 0) + Fraction(int(above), int(below))
        return -size if sign == "-" else size
    raise InvalidProblem(f"{what} must be a finite number such as 3, 1.8 or 9/5, not {quote(text)}")


def _too_long(what: str) -> InvalidProblem:
    return InvalidProblem(f"{what} is past the limit of {MAX_DIGITS} digits")


def at_most(low: Fraction, high: Fraction) -> bool:
    """`low <= high`, in half the time that `Fraction` takes. It is asked once for every item."""
    (p, q), (r, s) = low.as_integer_ratio(), high.as_integer_ratio()
    return p * s <= r * q


def common_denominator(fractions: Iterable[Fraction], what: str) -> int:
    """The least common denominator, refused as soon as it passes the limit."""
    common = 1
    for denominator in {fraction.denominator for fraction in fractions}:
        common = math.lcm(common, denominator)
        if common >= _TOO_BIG:
            raise InvalidProblem(
                f"the common denominator of {what} is past the limit of {MAX_DIGITS} digits; "
                "round them to a common unit"
            )
    return common


def dot(counts: Iterable[int], per_unit: Iterable[Fraction]) -> Fraction:
    """Definition 3.4's K(x, w), or a configuration's value. Either side may hold symbols."""
    # Adding numerators by denominator is several times faster than adding fractions.
    numerators = defaultdict(list)
    for x, each in zip(counts, per_unit, strict=True):
        if x:
            above, below = each.as_integer_ratio() if type(each) is Fraction else (each, 1)
            numerators[below].append(x * above)
    parts = (balanced_sum(terms) * Fraction(1, below) for below, terms in numerators.items())
    return sum(parts, Fraction(0))


def balanced_sum(terms: Iterable[Any]) -> Any:
    """`sum`, but in pairs, so that a sum of n symbols is not copied or nested n times."""
    sums = list(terms) or [0]
    while len(sums) > 1:
        left_over = sums[-1:] if len(sums) % 2 else []
        sums = [*map(add, sums[::2], sums[1::2]), *left_over]
    return sums[0]


def coprime(numbers: list[Fraction]) -> tuple[list[int], Fraction]:
    """Whole numbers with no common factor, and the unit that they count."""
    ratios = [number.as_integer_ratio() for number in numbers]
    denominator = math.lcm(*{below for _, below in ratios})
    whole = [above * denominator // below for above, below in ratios]
    if (factor := math.gcd(*whole) or 1) > 1:
        whole = [number // factor for number in whole]
    return whole, Fraction(factor, denominator)

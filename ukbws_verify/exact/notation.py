"""How a number, or a user's text, is written in a message, a repr or JSON."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction

_PLACES = 12  # a decimal with more places is harder to read than a fraction
_SAFE_FOR_STR = 10**500
_LISTED = 12


def quote(thing: object) -> str:
    """A user's input for an error message: short, and with control characters escaped."""
    try:
        text = repr(thing)
    except (ValueError, RecursionError):
        return f"a very large {type(thing).__name__}"
    return text if len(text) <= 60 else text[:57] + "..."


def listed(texts: Sequence[str]) -> str:
    """Users' texts for a message, which a very wide table must not flood."""
    more = f" and {len(texts) - _LISTED} more" if len(texts) > _LISTED else ""
    return ", ".join(map(quote, texts[:_LISTED])) + more


def digits(number: int) -> str:
    """`str`, which refuses an integer of more than 4,300 digits; a goal's value can have more."""
    return str(number) if -_SAFE_FOR_STR < number < _SAFE_FOR_STR else f"{Decimal(number):f}"


def fraction_text(number: Fraction) -> str:
    """As JSON holds a rational: "9/5", or "3"."""
    below = "" if number.denominator == 1 else f"/{digits(number.denominator)}"
    return digits(number.numerator) + below


def is_decimal(number: Fraction) -> bool:
    """Whether a short decimal is exact."""
    return not 10**_PLACES % number.denominator


def exact_text(number: Fraction) -> str:
    """A decimal where a short one is exact, and otherwise a fraction."""
    for places in range(_PLACES + 1):
        if 10**places % number.denominator == 0:
            shifted = digits(abs(int(number * 10**places))).zfill(places + 1)
            point = len(shifted) - places
            return "-" * (number < 0) + f"{shifted[:point]}.{shifted[point:]}".rstrip(".")
    return fraction_text(number)


def literal(number: Fraction | int) -> int | str:
    """As JSON and a repr hold a number: whole, or else exact text."""
    return number.numerator if number.denominator == 1 else exact_text(Fraction(number))


def readable(number: Fraction) -> str:
    """For people: a decimal. If that is rounded it has a `~`, and a short fraction follows it."""
    text = exact_text(number)
    if "/" not in text:
        return text
    whole_digits = len(digits(abs(int(number))))
    rounded = Context(prec=max(6, whole_digits + 2)).divide(number.numerator, number.denominator)
    return f"~{rounded} ({text})" if len(text) <= 13 else f"~{rounded}"

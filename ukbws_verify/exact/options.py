"""The options of a problem as users give them, made exact or refused by name."""

from collections.abc import Mapping
from fractions import Fraction
from typing import TypeAlias

from ..errors import InvalidProblem
from .notation import exact_text, quote
from .ranges import Range, described, ends, round_up
from .rationals import Number, rational

# A mapping is a range as JSON writes it: {"min": 2, "max": 5}.
Amount: TypeAlias = Number | Range | Mapping[str, Number | None]
_SHORT = 10**18


def amount(given: Amount, field: str) -> Fraction | Range:
    """A number or a range, with nothing below 0."""
    if isinstance(given, Mapping):
        for key in given.keys() - {"min", "max"}:
            raise InvalidProblem(f"{field}: a range has 'min' and 'max', not {quote(key)}")
        try:
            given = Range(**given)
        except InvalidProblem as error:
            raise InvalidProblem(f"{field}: {error}") from None
    if isinstance(given, tuple | list):
        raise InvalidProblem(f"{field} must be a number or a Range(min, max), not {quote(given)}")
    exact = given if isinstance(given, Range) else rational(given, field)
    for end in ends(exact):
        if end is not None and end < 0:
            raise InvalidProblem(f"{field} must be 0 or more, not {exact_text(end)}")
    return exact


def count(given: Number, field: str) -> int:
    if type(given) is int and 0 <= given < _SHORT:  # nearly every count, and spares a Fraction
        return given
    exact = rational(given, field)
    if exact.denominator != 1 or exact.numerator < 0:
        raise InvalidProblem(f"{field} must be a whole number, 0 or more, not {exact_text(exact)}")
    return exact.numerator


def units(given: Amount) -> int | Range:
    exact = amount(given, "units")
    for end in ends(exact):
        count(end or 0, "units")
    return exact if isinstance(exact, Range) else int(exact)


def spacing(given: Amount) -> Fraction | Range:
    exact = amount(given, "spacing")
    if isinstance(exact, Range) and exact.max is None:
        raise InvalidProblem(f"spacing needs a max, and {exact} has none")
    return exact


def end_spacing(given: object, has_spacing: bool) -> bool:
    if not isinstance(given, bool):
        raise InvalidProblem(f"end_spacing must be true or false, not {quote(given)}")
    if given and not has_spacing:
        raise InvalidProblem("end_spacing needs a spacing, which says how wide the spaces are")
    return given


def step(given: Number) -> Fraction:
    exact = rational(given, "step")
    if exact <= 0:
        raise InvalidProblem(f"step must be above 0, not {exact_text(exact)}")
    return exact


def require_multiple(given: Fraction | Range, grid: Fraction, field: str) -> None:
    low, high = ends(given)
    if high is not None and round_up(low, grid) > high:
        holds = "holds no" if low < high else "is not a"
        raise InvalidProblem(
            f"{field} {described(given)} {holds} multiple of the step {exact_text(grid)}"
        )

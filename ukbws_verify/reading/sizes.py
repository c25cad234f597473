"""Sizes as people type them: with units, as ranges, and with tolerances.

As in `numerals`, None is text that does not fit, and errors go on from the name of a place.
"""

import re
from fractions import Fraction
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote
from .measures import PERCENT, factor, finest, kind_of, unit_named
from .numerals import numeral


class Size(NamedTuple):
    """One size, with `high` the same as `low`, or a range. Only a range may lack an end."""

    low: Fraction | None
    high: Fraction | None
    unit: str | None = None
    is_range: bool = False

    def __str__(self) -> str:
        ends = (self.low, self.high) if self.is_range else (self.low,)
        numbers = "..".join("" if end is None else exact_text(end) for end in ends)
        return f"{numbers} {self.unit or ''}".rstrip()


class Tolerance(NamedTuple):
    """What is added to a nominal size for each end of its range. `unit` may be "%"."""

    low: Fraction
    high: Fraction
    unit: str | None = None

    def __str__(self) -> str:
        return f"{exact_text(self.low)}..{exact_text(self.high)} {self.unit or ''}".rstrip()


class _Quantity(NamedTuple):
    number: Fraction
    unit: str | None


_UNIT = r"""[^\W\d_²³¹]+\.?|''|["'%]"""
_WITH_UNIT = re.compile(rf"(.*[\d.,]) ?({_UNIT})")
# 3' 4", 3'-4 1/2", 3 ft 4 in, 2 lb 3 oz
_IN_TWO_UNITS = re.compile(rf"(\d+) ?({_UNIT}) ?(-?) ?(\d[\d .,/-]*?) ?({_UNIT})?")
_HYPHENATED_FRACTION = re.compile(r"(\d+)-(\d+)/(\d+)")  # 7-1/2
_PLUS_MINUS = r"(?:±|\+ ?/? ?-|- ?/ ?\+)"
_EVEN_TOLERANCE = re.compile(rf"(?:{_PLUS_MINUS} ?)?([\d.,].*)")
_UNEVEN_TOLERANCE = re.compile(r"([+-]) ?([\d.,][^+-]*?) ?/? ?([+-]) ?([\d.,][^+-]*)")
_TOLERANCE_STARTS = re.compile(r"(?<![eE])[±+-]")
_BETWEEN_ENDS = re.compile(r"\.{2,3}|(?<![a-z])to(?![a-z])|~|(?<![eE])-", re.IGNORECASE)
_ONE_END = re.compile(
    r"(?:(?P<top><=|≤|\.\.|at most|up to|max\.?)|>=|≥|at least|min\.?) ?(?P<end>.+)"
    r"|(?P<bottom>.+?) ?\.\.",
    re.IGNORECASE,
)
_MOST_SIGNS = 6  # more than any form has, and a bound on the ways to split the text


def size(text: str, style: str, home: str | None = None) -> Size | None:
    """What `text` says. `home` is the unit that a bare number would be in."""
    if (number := numeral(text, style)) is not None:
        return Size(number, number)
    text = " ".join(text.split())
    if single := _quantity(text, style):
        return Size(single.number, single.number, single.unit)
    if sum(map(text.count, ("-", "+", "±", "~", "..", "to"))) > _MOST_SIGNS:
        return None
    return _two_ends(text, style) or _nominal(text, style, home) or _one_end(text, style)


def tolerance(text: str, style: str) -> Tolerance | None:
    """5, ±5, ±2%, 0.5 mm or +5/-3."""
    text = " ".join(text.split())
    if match := _EVEN_TOLERANCE.fullmatch(text):
        each_way = _quantity(match[1], style)
        return each_way and Tolerance(-each_way.number, each_way.number, each_way.unit)
    if not (match := _UNEVEN_TOLERANCE.fullmatch(text)):
        return None
    first, second = _quantity(match[2], style), _quantity(match[4], style)
    if not first or not second:
        return None
    one, other, unit = _in_one_unit(first, second)
    ends = one if match[1] == "+" else -one, other if match[3] == "+" else -other
    return Tolerance(min(ends), max(ends), unit)


def widened(nominal: Fraction, by: Tolerance, scale: Fraction | int) -> tuple[Fraction, Fraction]:
    """The ends of a range. `scale` turns the tolerance's unit into that of `nominal`."""
    if by.unit == PERCENT:
        scale = nominal / 100
    if scale == 1:
        return nominal + by.low, nominal + by.high
    return nominal + by.low * scale, nominal + by.high * scale


def _quantity(text: str, style: str) -> _Quantity | None:
    """One number with or without a unit, or feet and inches."""
    if (number := _number(text, style)) is not None:
        return _Quantity(number, None)
    if (match := _WITH_UNIT.fullmatch(text)) and (number := _number(match[1], style)) is not None:
        return _Quantity(number, unit_named(match[2]))
    return _in_two_units(text, style)


def _number(text: str, style: str) -> Fraction | None:
    # As a range, 7-1/2 would be upside down, so it is the carpenter's 7 1/2.
    if (match := _HYPHENATED_FRACTION.fullmatch(text)) and int(match[2]) < int(match[3]):
        text = text.replace("-", " ")
    return numeral(text, style)


def _in_two_units(text: str, style: str) -> _Quantity | None:
    if not (match := _IN_TWO_UNITS.fullmatch(text)):
        return None
    whole, large, hyphen, rest, small = match.groups()
    large = unit_named(large)
    if small is None and large != "ft":
        return None
    if small is None and hyphen:
        raise InvalidProblem(
            f"could be feet and inches, or a range of feet: {quote(text)}; give both their signs"
        )
    small, part = unit_named(small or "in"), _number(rest, style)
    if part is None or not kind_of(large) or kind_of(large) != kind_of(small):
        return None
    ratio = factor(large, small)
    # Otherwise it is a range, such as 1'-18" or 1 m - 120 cm.
    if ratio <= 1 or (hyphen and (large != "ft" or part >= ratio)):
        return None
    return _Quantity(int(whole) * ratio + part, small)


def _in_one_unit(first: _Quantity, second: _Quantity) -> tuple[Fraction, Fraction, str | None]:
    """A unit that is written once, as in 245-255 mm, is that of both numbers."""
    if first.unit is None or second.unit is None:
        return first.number, second.number, first.unit or second.unit
    unit = finest([first.unit, second.unit])
    return first.number * factor(first.unit, unit), second.number * factor(second.unit, unit), unit


def _two_ends(text: str, style: str) -> Size | None:
    text = text.removeprefix("from ")
    for between in _BETWEEN_ENDS.finditer(text, 1):
        first = _quantity(text[: between.start()].strip(), style)
        if first and (second := _quantity(text[between.end() :].strip(), style)):
            return Size(*_in_one_unit(first, second), is_range=True)
    return None


def _nominal(text: str, style: str, home: str | None) -> Size | None:
    for sign in _TOLERANCE_STARTS.finditer(text, 1):
        nominal = _quantity(text[: sign.start()].removesuffix("(").strip(), style)
        if not nominal or not (by := tolerance(text[sign.start() :].removesuffix(")"), style)):
            continue
        own = None if by.unit == PERCENT else by.unit
        if own and home and not nominal.unit and factor(own, home) != 1:
            raise InvalidProblem(
                f"holds {quote(text)}, whose first number could be in {quote(own)} or in "
                f"{quote(home)}; give it its unit"
            )
        scale = factor(own, nominal.unit) if own and nominal.unit else 1
        return Size(*widened(nominal.number, by, scale), nominal.unit or own, is_range=True)
    return None


def _one_end(text: str, style: str) -> Size | None:
    match = _ONE_END.fullmatch(text)
    if not match or not (end := _quantity(match["end"] or match["bottom"], style)):
        return None
    low, high = (None, end.number) if match["top"] else (end.number, None)
    return Size(low, high, end.unit, is_range=True)

"""Units of measure, and exact conversion between those of one kind."""

import re
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache

from ..errors import InvalidProblem
from ..exact.notation import quote

PERCENT = "%"
# What stands where a unit of measure might, and only says that pieces are counted.
ONE_PIECE = re.compile(
    r"(?i)(pcs?|pce|pieces?|units?|items?|ea|each|stk|stück|st|uds?|pz|szt|no|qty|count|#|1)\.?"
)
# Both are exact by the international agreement of 1959.
_INCH, _POUND = Fraction("25.4"), Fraction("453.59237")


def _metric(prefix: str, *stems: str) -> str:
    return " ".join(f"{prefix}{stem} {prefix}{stem}s" for stem in stems)


# For each kind: the symbol, the size, and the other spellings. A ton is left out: there are three.
_UNITS: dict[str, list[tuple[str, Fraction | int, str]]] = {
    "length": [
        ("µm", Fraction(1, 1000), "um micron microns " + _metric("micro", "metre", "meter")),
        ("mm", 1, "мм " + _metric("milli", "metre", "meter")),
        ("cm", 10, "см " + _metric("centi", "metre", "meter")),
        ("dm", 100, _metric("deci", "metre", "meter")),
        ("m", 1000, "м " + _metric("", "metre", "meter")),
        ("km", 10**6, _metric("kilo", "metre", "meter")),
        ("in", _INCH, "inch inches ins \" '' \u2032\u2032 \u201d"),
        ("ft", 12 * _INCH, "foot feet ' \u2032"),
        ("yd", 36 * _INCH, "yard yards yds"),
    ],
    "mass": [
        ("mg", Fraction(1, 1000), _metric("milli", "gram", "gramme")),
        ("g", 1, _metric("", "gram", "gramme")),
        ("kg", 1000, "кг kgs kilo kilos " + _metric("kilo", "gram", "gramme")),
        ("t", 10**6, "tonne tonnes"),
        ("oz", _POUND / 16, "ounce ounces"),
        ("lb", _POUND, "lbs pound pounds"),
    ],
    "volume": [
        ("ml", 1, _metric("milli", "litre", "liter")),
        ("cl", 10, _metric("centi", "litre", "liter")),
        ("l", 1000, _metric("", "litre", "liter")),
    ],
}
_KIND = {symbol: kind for kind, units in _UNITS.items() for symbol, _, _ in units}
_SIZE = {symbol: Fraction(size) for units in _UNITS.values() for symbol, size, _ in units}
_SYMBOL = {
    spelling.casefold(): symbol
    for units in _UNITS.values()
    for symbol, _, others in units
    for spelling in (symbol, *others.split())
}


def unit_named(text: str) -> str:
    """The symbol of a unit that we know. Any other unit stays as it was written."""
    plain = text.strip().casefold().removesuffix(".").removeprefix("in ").strip()
    return _SYMBOL.get(plain, text.strip())


def kind_of(unit: str | None) -> str | None:
    """ "length", "mass" or "volume" for a symbol that we know, and otherwise None."""
    return _KIND.get(unit or "")


def finest(units: Collection[str]) -> str:
    return min(units, key=lambda unit: (_SIZE.get(unit, 0), unit))


def convertible(one: str, other: str) -> bool:
    return one.casefold() == other.casefold() or _KIND.get(one, one) == _KIND.get(other, other)


@lru_cache(maxsize=256)
def factor(unit: str, wanted: str) -> Fraction:
    """How many of `wanted` make one `unit`. The error goes on from the name of a place."""
    if unit.casefold() == wanted.casefold():
        return Fraction(1)
    if not (kind_of(unit) and kind_of(unit) == kind_of(wanted)):
        raise InvalidProblem(
            f"is in {quote(unit)}, which cannot be converted to {quote(wanted)}; use one unit"
        )
    return _SIZE[unit] / _SIZE[wanted]

"""A total, a kerf or the like as people type it, in its table's unit of measure."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.ranges import ends
from ..problem import Problem
from ..provenance import Reading
from .decimal_separator import SAY_WHICH, TwoWays
from .measures import kind_of
from .numerals import STYLES, plain, without_currency
from .remarks import Remarks
from .sizes import Size, size
from .source import Source

_ONE_SIZE = ("step", "up-to", "kerf", "trim", "max_waste", "length", "min_offcut")
_SIZES = ("total", "spacing", *_ONE_SIZE)
_EXAMPLES = {"units": "8, 2..8 or ..8", "cost": "31.5"} | dict.fromkeys(
    _ONE_SIZE, "1.8, 9/5 or 2.5 m"
)


def kind_of_total(total: object) -> str | None:
    """ "length" for "2.5 m". It tells which of two columns is the size."""
    for style in STYLES if isinstance(total, str) else ():
        with suppress(InvalidProblem):  # `exact_settings` reports it
            if found := size(plain(str(total)), style):
                return kind_of(found.unit)
    return None


def exact_settings(given: Mapping[str, Any], source: Source, remarks: Remarks) -> dict[str, Any]:
    """The arguments that are not None, with their text read as numbers and ranges."""
    settings = {key: each for key, each in given.items() if each is not None}
    for key, each in settings.items():
        try:
            if key in (*_SIZES, "units"):
                settings[key] = _exact(each, key, source, remarks)
        except InvalidProblem as error:
            raise InvalidProblem(f"{key} {error}") from None
    return settings


def finished(problem: Problem, source: Source, remarks: Remarks) -> Reading:
    top = ends(problem.total)[1]
    if top and source.if_the_total and top in source.if_the_total:
        remarks.warnings.append(source.if_the_total[top])
    return replace(source.reading, notes=tuple(remarks.notes), doubts=tuple(remarks.warnings))


def _exact(given: object, key: str, source: Source, remarks: Remarks) -> object:
    if isinstance(given, Mapping):
        return {
            end: None if each is None else _exact(each, key, source, remarks)
            for end, each in given.items()
        }
    if not isinstance(given, str):
        if key in _SIZES:
            source.scale.factor_from(None)  # an error if the table has no one unit
        return given
    found = typed_amount(given, key, source, remarks)
    if key == "units" and found.unit:
        raise InvalidProblem(f"is a number of pieces, so it cannot be in {quote(found.unit)}")
    if key in _ONE_SIZE and found.is_range:
        raise InvalidProblem(f"must be one size, not the range {found}")
    by = source.scale.factor_from(found.unit) if key in _SIZES else 1
    low, high = (None if end is None else end * by for end in found[:2])
    if by != 1:
        converted = Size(low, high, source.scale.unit, found.is_range)
        remarks.notes.append(f"The {key} {quote(given)} is {converted}.")
    return {"min": low, "max": high} if found.is_range else low


def typed_amount(given: str, key: str, source: Source, remarks: Remarks) -> Size:
    """Its unit may be a currency. The error goes on from the name of a place."""
    text, currency = without_currency(plain(given))
    point, comma = (size(text, style, source.scale.unit) for style in STYLES)
    if point and comma and point != comma:
        style = _style(TwoWays(text, point, comma), source)
        point = point if style == "point" else comma
        if "," in text and not source.separator.stated:
            remarks.notes.append(f"The {key} {quote(given)} was read as {point}.")
    if not (found := point or comma) or (currency and found.unit):
        examples = _EXAMPLES.get(key, "1.8, 9/5, 2.5 m, 2..5 or 250 ± 5")
        raise InvalidProblem(f"must be a finite number such as {examples}, not {quote(given)}")
    return found._replace(unit=currency) if currency else found


def _style(both: TwoWays, source: Source) -> str:
    style = source.separator.style_for(both.text)
    # Whoever types 2.500 beside a file of decimal commas may mean either: a shell is not a cell.
    if style is None or (style == "comma" and not source.separator.stated and "." in both.text):
        raise InvalidProblem(
            f"must be a finite number with one meaning, but {quote(both.text)} is ambiguous. It "
            f"can be read in two ways: {both}. {SAY_WHICH}"
        )
    return style

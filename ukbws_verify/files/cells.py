"""Numbers as people type them into cells. A cell with two readings needs the file to settle it."""

import re
import unicodedata
from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple, TypeAlias

from ..errors import InvalidProblem
from ..rationals import MAX_DIGITS, exact_text, quote, rational

DATE = (
    "is a date. A spreadsheet turns a fraction such as 9/5 into one: format the column as text "
    "and type it again, or type it as 1.8 or 1 4/5"
)


class Unreadable(NamedTuple):
    """A workbook's cell that holds nothing we can use. It is an error only if it is needed."""

    why: str


Cell: TypeAlias = str | Fraction | Unreadable


class Place(NamedTuple):
    row: int
    column: int
    field: str

    def __str__(self) -> str:
        letters, rest = "", self.column + 1
        while rest:
            rest, letter = divmod(rest - 1, 26)
            letters = chr(ord("A") + letter) + letters
        return f"cell {letters}{self.row} (row {self.row}, {self.field})"


def _style(groups: str, point: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{groups}])(?:(?:\d{{3}}(?P=mark))*|(?:\d\d,)*)\d{{3}}"
    whole = rf"(?P<whole>[+-]?(?:{grouped}|\d*))"
    return re.compile(rf"{whole}(?:[{point}](?P<part>\d*))?(?P<power>[eE][+-]?\d+)?", re.ASCII)


_STYLES = {"point": _style(", '", "."), "comma": _style(". '", ",")}
_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}([ T].*)?|\d\d?\.?[- ]?{_MONTH}([- ]\d+)?"
    rf"|{_MONTH}[- ]?\d+(, \d+)?|0\d/\d\d|\d\d/0\d",
    re.IGNORECASE,
)
_CODES = "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|kr\\.?|zł|Kč|Fr\\.?"
_CURRENCY = re.compile(rf"(?:US|R|C|A)?[$¢-¥\u20a0-\u20c0]|{_CODES}")
_PLAIN = str.maketrans(
    {"\u2212": "-", "\u2013": "-", "\u2019": "'", "\u2044": "/", "\u200b": "", "\u200e": ""}
    | dict.fromkeys("\u00a0\u2007\u2009\u202f", " ")
    | {chr(0xFF01 + k): chr(0x21 + k) for k in range(94)}
    | {c: " " + unicodedata.normalize("NFKC", c).replace("\u2044", "/") for c in "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"}
)


def read_numbers(
    cells: Mapping[Place, Cell], decimal: str | None, comma_is_likely: bool
) -> dict[Place, Fraction]:
    """Every cell exactly. One like 1.5 or 1,5 shows how the file writes 1,250 and 1.250."""
    currencies: dict[str, Place] = {}
    readings = {place: _readings(place, cell, currencies) for place, cell in cells.items()}
    if len(currencies) > 1:
        (one, here), (other, there), *_ = currencies.items()
        raise InvalidProblem(
            f"{here} is in {one} and {there} in {other}; convert them to one currency"
        )
    shown = {decimal} if decimal else {next(iter(r)) for r in readings.values() if len(r) == 1}
    numbers = {}
    for place, reading in readings.items():
        if decimal and decimal not in reading:
            raise InvalidProblem(f"{place} has no decimal {decimal}: {quote(cells[place])}")
        if len(set(reading.values())) == 1:
            numbers[place] = next(iter(reading.values()))
        elif len(shown) == 1:
            numbers[place] = reading[next(iter(shown))]
        elif not shown and not comma_is_likely and "," not in str(cells[place]):
            numbers[place] = reading["point"]
        else:
            raise InvalidProblem(
                f"{place} is ambiguous: {quote(cells[place])} is {exact_text(reading['point'])} "
                f"with a decimal point and {exact_text(reading['comma'])} with a decimal comma. "
                "Say which with --decimal point or --decimal comma (decimal= in Python)"
            )
    return numbers


def _readings(place: Place, cell: Cell, currencies: dict[str, Place]) -> dict[str, Fraction]:
    """The number under each style of writing that allows the cell."""
    if isinstance(cell, Unreadable):
        raise InvalidProblem(f"{place} {cell.why}")
    if isinstance(cell, Fraction):
        return dict.fromkeys(_STYLES, cell)
    text = cell.strip()[: 4 * MAX_DIGITS + 1]
    if not text.isdigit() or not text.isascii():
        text = text.translate(_PLAIN).strip().removeprefix("'")
        if place.field == "value" and (sign := _CURRENCY.search(text)):
            before, after = text[: sign.start()].strip(), text[sign.end() :].strip()
            if not before.strip("+-(") or not after.strip(")"):
                currencies.setdefault(sign[0], place)
                text = before + after
        if place.field == "value" and text.startswith("(") and text.endswith(")"):
            text = "-" + text[1:-1].strip()  # as accounts write a loss
        if _DATE.fullmatch(text):
            raise InvalidProblem(f"{place}: {quote(cell)} {DATE}")
        if text.startswith("="):
            raise InvalidProblem(f"{place} is a formula, {quote(cell)}; save its value instead")
        readings = {}
        for style, pattern in _STYLES.items():
            if (match := pattern.fullmatch(text)) and re.search(
                r"\d", text[: match.end("whole") + 2]
            ):
                whole = re.sub(r"[., ']", "", match["whole"])
                readings[style] = rational(
                    f"{whole}.{match['part'] or ''}{match['power'] or ''}", str(place)
                )
        if readings:
            return readings
    return dict.fromkeys(_STYLES, rational(text, str(place)))

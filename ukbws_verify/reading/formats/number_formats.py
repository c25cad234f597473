"""A workbook's number together with what its format shows: a unit, a scale, a currency, digits."""

import re
from collections.abc import Collection
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from ...exact.rationals import rational
from ..cells import Cell, Formatted, Unreadable
from ..measures import PERCENT, kind_of, unit_named
from ..numerals import CURRENCY, STYLES, numeral

_STORED_DIGITS = 15
_LARGEST_DENOMINATOR = 1000  # the format ???/???
# Float noise fills the last stored digits, after a run of zeros or nines: 74.1099999999999.
_NOISY_DIGITS, _SOUND_DIGITS, _MEANT_DIGITS = 14, 12, 9
_ABOUT_A_HALF = Fraction(51, 100)  # of the last digit shown; a float is a little off
_LONGEST = 255  # characters of a format, in Excel
# Quoted or escaped text, a currency in brackets, then what shows nothing, then any other character.
_TOKEN = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].|(?i:general)|(.)')
_PLACEHOLDERS = "0#?.,"
_SHOWN = re.compile(r"(\D*)(\d(?:[\d.,' ]*\d)?)(\D*)")


class NumberFormat(NamedTuple):
    text: str = ""  # all that is shown beside the digits
    places: int | None = None  # decimals that are shown, if the format fixes them
    thousands: int = 0  # how often the number is divided by 1,000 to be shown
    as_fraction: bool = False
    as_percent: bool = False
    code: str | None = None  # as for a part number; each {} is a digit


def shown_number(value: float, style: NumberFormat) -> Cell:
    try:
        number = _without_noise(value, style)
    except (ValueError, OverflowError):
        return Unreadable("is not a finite number within the limit on digits")
    if style.as_percent:
        return Formatted(number, PERCENT)
    unit, currency, label = _parts_of(style.text)
    if unit and style.thousands:  # with no unit, a scale only abbreviates the stored number
        number /= 1000**style.thousands
    rounded = None
    if style.places is not None and (unit or not style.thousands):
        exact = 10**style.places % number.denominator == 0
        rounded = None if exact else _rounded(number, style.places)
    shown = unit, currency, label, rounded, _as_code(number, style.code)
    return number if shown.count(None) == len(shown) else Formatted(number, *shown)


def _without_noise(value: float, style: NumberFormat) -> Fraction:
    if value == int(value):
        return rational(value, "the number")
    stored = f"{value:.{_STORED_DIGITS}g}"  # as a spreadsheet shows it, so 0.1 + 0.2 is 0.3
    number = rational(stored, "the number")
    if style.as_fraction:  # typed or shown as a fraction, such as 4 1/3
        simple = number.limit_denominator(_LARGEST_DENOMINATOR)
        if abs(simple - number) <= abs(number) / 10 ** (_STORED_DIGITS - 1):
            return simple
    if _significant(stored) < _NOISY_DIGITS:
        return number
    if _significant(sound := f"{value:.{_SOUND_DIGITS}g}") <= _MEANT_DIGITS:
        return Fraction(sound)
    # A difference of large amounts has more noise than that, but its format tells what is meant.
    shown = number if style.places is None else _rounded(number, style.places)
    return shown if shown and abs(shown - number) * 10**_MEANT_DIGITS < 1 else number


def _significant(decimal: str) -> int:
    return len(decimal.partition("e")[0].replace(".", "").strip("-0"))


def _rounded(number: Fraction, places: int) -> Fraction:
    """Halves go away from zero, as in a spreadsheet."""
    size = Fraction(int(abs(number) * 10**places + Fraction(1, 2)), 10**places)
    return size if number >= 0 else -size


@lru_cache(maxsize=256)
def _parts_of(text: str) -> tuple[str | None, str | None, str | None]:
    """The unit of measure, the currency, and any other words in the text beside a number."""
    currency = CURRENCY.search(text)
    rest = CURRENCY.sub("", text).strip(" \u00a0").lstrip("±+-/ " if "+" in text else "±Øø~≈- ")
    unit = unit_named(rest)
    label = rest if re.search(r"[^\W\d_]", rest) and not kind_of(unit) else None
    return unit if kind_of(unit) else None, currency[0] if currency else None, label


def _as_code(number: Fraction, code: str | None) -> str | None:
    if code is None or number.denominator != 1 or number < 0:
        return None
    before, *after = code.split("{}")
    digits = str(number).zfill(len(after))
    spare = len(digits) - len(after)
    return before + digits[:spare] + "".join(map(str.__add__, digits[spare:], after))


@lru_cache(maxsize=256)
def excel_format(number_format: str) -> NumberFormat:
    """What a format such as `0.000," m"` shows of a number above 0."""
    text, digits, code, signs = "", "", "", ""
    for *literals, other in _TOKEN.findall(number_format[:_LONGEST]):
        if other == ";":
            break
        signs += other
        if other and other in _PLACEHOLDERS:
            digits, code = digits + other, code + "{}" * (other == "0")
        else:
            text, code = text + "".join(literals) + other, code + "".join(literals) + other
    if "?/" in signs or re.search("[eE][+-]|@", signs):  # fractions, powers of ten, and text
        words = re.sub(r"/\d*|[eE][+-]|@", "", text, count=1)
        return NumberFormat(words, as_fraction="?/" in signs)
    shape = digits.rstrip(",")
    is_code = set(digits) == {"0"} and code != "{}" and not any(_parts_of(text)[:2])
    return NumberFormat(
        text,
        places=len(shape.partition(".")[2]) if shape else None,
        thousands=len(digits) - len(shape),
        as_percent=PERCENT in signs,
        code=code if is_code else None,
    )


def format_behind(shown: str, value: float, scaled_units: Collection[str]) -> NumberFormat:
    """The format that shows `value` as `shown`. An .ods file stores both with each cell.

    `scaled_units` are the texts of the file's formats that divide: "1,180 m" does not tell.
    """
    shown = " ".join(shown[:_LONGEST].split())
    if not (parts := _SHOWN.fullmatch(shown)):
        is_fraction = re.search(r"\d/\d", shown) is not None
        return NumberFormat(re.split(r"\d", shown)[-1], as_fraction=is_fraction)
    before, digits, after = parts.groups()
    text = before + after
    if digits.isdigit() and digits.startswith("0") and len(digits) > 1:
        return NumberFormat(text, code=before + "{}" * len(digits) + after)
    if digits == str(abs(value)).removesuffix(".0"):
        return NumberFormat(text)
    # The file's language decides the decimal separator, so try what fits the stored number.
    for thousands in (1, 2, 0) if text.strip() in scaled_units else (0, 1, 2):
        scaled = abs(Fraction(value)) / 1000**thousands
        for style, separator in zip(STYLES, ".,", strict=True):
            places, number = len(digits.partition(separator)[2]), numeral(digits, style)
            if number is not None and abs(number - scaled) * 10**places < _ABOUT_A_HALF:
                return NumberFormat(text, places, thousands)
    return NumberFormat(text)

"""Numbers as people type them, under a decimal point or under a decimal comma.

A function that takes a `style` returns None for text that is no number in that style. Its errors
go on from the name of a place: "cell B2 " + "is a date".
"""

import re
import unicodedata
from fractions import Fraction

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..exact.rationals import MAX_DIGITS, rational

DATE = (
    "is a date. A spreadsheet turns a fraction such as 9/5, or a range such as 5-10, into one: "
    "format the column as text and type it again, or type it as 1.8, 1 4/5 or 5 to 10"
)
STYLES = ("point", "comma")


def _style(groups: str, point: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?P<mark>[{groups}])(?:(?:\d{{3}}(?P=mark))*|(?:\d\d,)*)\d{{3}}"
    whole = rf"(?P<whole>[+-]?(?:{grouped}|\d*))"
    return re.compile(rf"{whole}(?:[{point}](?P<part>\d*))?(?P<power>[eE][+-]?\d+)?", re.ASCII)


_NUMERAL = {"point": _style(", '", "."), "comma": _style(". '", ",")}
_NO_GROUPS = str.maketrans("", "", "., '")
_FRACTION = re.compile(r"[+-]?(?:\d+ +)?\d+ */ *\d+", re.ASCII)
_MONTH = r"(?:jan|feb|m[aä]r|mrz|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])[a-z]*\.?"
_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}([ T].*)?|\d\d?\.?[- ]?{_MONTH}([- ]\d+)?"
    rf"|{_MONTH}[- ]?\d+(, \d+)?|0\d[-/]\d\d|\d\d[-/]0\d",
    re.IGNORECASE,
)
_CODES = "USD|EUR|GBP|CHF|JPY|CNY|INR|CAD|AUD|SEK|NOK|DKK|PLN|CZK|kr\\.?|zł|Kč|Fr\\.?"
CURRENCY = re.compile(rf"(?:US|R|C|A)?[$¢-¥\u20a0-\u20c0]|{_CODES}")
_CODE_OF = {"€": "EUR", "£": "GBP", "$": "USD", "US$": "USD", "zł": "PLN", "Kč": "CZK"}
_VULGAR = "¼½¾⅓⅔⅕⅖⅗⅘⅙⅚⅛⅜⅝⅞"
_PLAIN = str.maketrans(
    {"\u2044": "/", "\u200b": "", "\u200e": "", "\u2026": "..", "\u301c": "~"}
    | dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u2018\u2019\u2032", "'")
    | dict.fromkeys("\u201c\u201d\u2033", '"')
    | dict.fromkeys("\u00a0\u2007\u2009\u202f\u3000", " ")
    | {chr(0xFF01 + k): chr(0x21 + k) for k in range(94)}
    | {c: " " + unicodedata.normalize("NFKC", c).replace("\u2044", "/") for c in _VULGAR}
)
_LONGEST = 4 * MAX_DIGITS
_SHORT = 40  # digits that are surely within every limit


def plain(typed: str) -> str:
    """`typed` with ordinary spaces, dashes, quotes and digits."""
    text = typed.strip()
    if len(text) > _LONGEST:
        raise InvalidProblem(f"is past the limit of {MAX_DIGITS} digits")
    if not text.isascii():
        text = text.translate(_PLAIN).strip()
    return text.removeprefix("'")  # which keeps a cell as text in a spreadsheet


def is_date(text: str) -> bool:
    return _DATE.fullmatch(text) is not None


def refuse_dates_and_formulas(text: str) -> None:
    if is_date(text):
        raise InvalidProblem(f"holds {quote(text)}, which {DATE}")
    if text.startswith("="):
        raise InvalidProblem(f"is a formula, {quote(text)}; save its value instead")


def exact(number: object) -> Fraction:
    """`rational`, with an error that goes on from the name of a place."""
    try:
        return rational(number, "")
    except InvalidProblem as error:
        raise InvalidProblem(str(error).lstrip()) from None


def numeral(text: str, style: str) -> Fraction | None:
    """A decimal, with or without separators between its thousands, or a fraction."""
    if text.isdigit() and text.isascii() and len(text) < _SHORT:
        return Fraction(int(text))
    if match := _NUMERAL[style].fullmatch(text):
        whole, part = match["whole"].translate(_NO_GROUPS), match["part"] or ""
        if not whole.strip("+-") and not part:
            return None
        if match["power"] or len(text) > _SHORT:
            return exact(f"{whole}.{part}{match['power'] or ''}")
        return Fraction(int(whole + part), 10 ** len(part))
    return exact(text) if _FRACTION.fullmatch(text) else None


def same_currency(one: str, other: str) -> bool:
    return _CODE_OF.get(one, one.rstrip(".")) == _CODE_OF.get(other, other.rstrip("."))


def without_currency(text: str) -> tuple[str, str | None]:
    """The rest of `text`, and the currency that stood before or after its number, if any."""
    if sign := CURRENCY.search(text):
        before, after = text[: sign.start()].strip(), text[sign.end() :].strip()
        if not before.strip("+-(") or not after.strip(")"):
            return before + after, sign[0]
    return text, None

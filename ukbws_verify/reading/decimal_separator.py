"""Whether a table writes a decimal point or a decimal comma, which settles 1,250 and 1.250."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ..errors import InvalidProblem
from ..exact.notation import exact_text, quote

# From text and a style to what the text means in that style, or None.
Parser: TypeAlias = Callable[[str, str], Any]
_PLAIN = re.compile(r"(\d{1,20})(?:\.(\d\d?))?", re.ASCII)  # 1180 or 14.50, but not 1.250
SAY_WHICH = "Say which with --decimal point or --decimal comma (decimal= in Python)"


class TwoWays(NamedTuple):
    """Text that means one thing with a decimal point, and another with a decimal comma."""

    text: str
    point: Any
    comma: Any

    def __str__(self) -> str:
        point, comma = (
            exact_text(each) if isinstance(each, Fraction) else str(each) for each in self[1:]
        )
        return f"{point} with a decimal point and {comma} with a decimal comma"


def magnitude(entry: Any) -> Fraction:
    """A cell value as one number: itself, or an end of its range."""
    return entry if isinstance(entry, Fraction) else Fraction(entry.high or entry.low or 0)


@dataclass(slots=True)
class DecimalSeparator:
    """What the user stated, and what cells such as 1.5 or 1,5 have shown so far."""

    stated: str | None = None
    comma_is_likely: bool = False
    shown: set[str] = field(default_factory=set)
    guessed: str | None = None  # the style that settled a cell, if the user did not

    def read_plain(self, text: str) -> Fraction | None:
        """A short cut past `read` for most cells. None if the cell must go the long way."""
        if not (found := _PLAIN.fullmatch(text)):
            return None
        whole, part = found.groups()
        if part is None:
            return Fraction(int(whole))
        if self.stated == "comma":
            return None
        if not self.stated:
            self.shown.add("point")
        return Fraction(int(whole + part), 10 ** len(part))

    def read(self, text: str, parse: Parser) -> Any:
        """What a cell means: None if nothing, and a `TwoWays` if it must wait for `settle`."""
        if "." not in text and "," not in text:
            return parse(text, "point")
        point, comma = parse(text, "point"), parse(text, "comma")
        if point is None and comma is None:
            return None
        if self.stated:
            if (meant := point if self.stated == "point" else comma) is None:
                raise InvalidProblem(f"has no decimal {self.stated}: {quote(text)}")
            return meant
        if point is None or comma is None:
            self.shown.add("comma" if point is None else "point")
            return comma if point is None else point
        return point if point == comma else TwoWays(text, point, comma)

    def style_for(self, text: str) -> str | None:
        """The style of ambiguous text, once all cells are read. None if nothing settles it."""
        if self.stated:
            return self.stated
        if len(self.shown) == 1:
            return next(iter(self.shown))
        return None if self.shown or self.comma_is_likely or "," in text else "point"

    def settle(self, both: TwoWays) -> Any:
        if (style := self.style_for(both.text)) is None:
            raise InvalidProblem(f"is ambiguous: {quote(both.text)} is {both}. {SAY_WHICH}")
        self.guessed = style
        return getattr(both, style)

    def times_off(self, both: TwoWays, usual: Fraction) -> Fraction:
        """How many times the guessed number is off `usual`; 1 if the other one is no nearer."""
        if self.stated or not usual:
            return Fraction(1)
        offs = {
            style: max(ratio, 1 / ratio)
            for style in ("point", "comma")
            if (ratio := abs(magnitude(getattr(both, style)) / usual))
        }
        guessed = offs.get(self.style_for(both.text) or "", Fraction(1))
        return guessed if guessed > min(offs.values(), default=guessed) else Fraction(1)

    def notes(self) -> list[str]:
        """A decimal point that decided nothing goes without saying."""
        if len(self.shown) > 1:
            return ["Some numbers have a decimal point, and some a decimal comma."]
        style = "comma" if "comma" in self.shown else self.guessed
        return [f"Numbers were read with a decimal {style}."] if style else []

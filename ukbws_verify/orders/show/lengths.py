"""Lengths in the user's unit of measure. Every output writes them through here."""

import re
from dataclasses import dataclass
from fractions import Fraction

from ...exact.notation import is_decimal, readable
from ...show.spreadsheet import exact_cell
from ..order import Order, size_ends

_INCHES = "in"
_INCHES_IN_A_FOOT = 12
_FINEST_MARK = 128  # no rule divides an inch further


@dataclass(frozen=True)
class Lengths:
    """How one order's lengths are written. A figure is exact, or else it starts with `~`."""

    unit: str | None
    in_fractions: bool

    def full(self, length: Fraction) -> str:
        """With its unit: `720 mm`, `92 5/8"` or `~333.333 mm (1000/3)`."""
        if in_feet := self._feet_and_inches(length):
            return in_feet
        figure, exact = self._figure(length)
        return " ".join(filter(None, [figure + self._sign(), exact]))

    def short(self, length: Fraction) -> str:
        """For a drawing, or under a header that has the unit: `720`, `92 5/8"` or `~333.333`."""
        if in_feet := self._feet_and_inches(length):
            return in_feet
        figure, _ = self._figure(length)
        return figure + self._sign() if self.unit == _INCHES else figure

    def between(self, low: Fraction, high: Fraction) -> str:
        return self.full(low) if low == high else f"{self.full(low)} to {self.full(high)}"

    def cell(self, length: Fraction) -> str:
        """For a spreadsheet, and never rounded: `720`, `92 5/8` or `333 1/3`."""
        if self._is_fraction(length):
            return "{} {}".format(*divmod(length, 1))  # 5/8 would be a date, but 0 5/8 is not
        return exact_cell(length)

    def header(self, word: str) -> str:
        return f"{word} ({self.unit})" if self.unit else word

    def _feet_and_inches(self, length: Fraction) -> str | None:
        """A kerf of 1/8" leaves feet that no decimal holds, but that a tape measure shows."""
        feet, inches = divmod(length * _INCHES_IN_A_FOOT, _INCHES_IN_A_FOOT)
        if self.unit != "ft" or is_decimal(length) or not _is_on_a_rule(inches):
            return None
        return f"{feet}' {Lengths(_INCHES, in_fractions=True).full(inches)}"

    def _sign(self) -> str:
        if self.unit == _INCHES:
            return '"'
        return f" {self.unit}" if self.unit else ""

    def _is_fraction(self, length: Fraction) -> bool:
        return self.in_fractions and length.denominator > 1 and _is_on_a_rule(length)

    def _figure(self, length: Fraction) -> tuple[str, str]:
        """The figure, and the exact fraction in brackets that may follow a rounded one."""
        if self._is_fraction(length):
            whole, part = divmod(length, 1)
            return f"{whole} {part}" if whole else str(part), ""
        figure, _, exact = readable(length).partition(" ")
        return figure, exact


def lengths_of(order: Order) -> Lengths:
    unit = None if order.reading is None else order.reading.size_unit
    return Lengths(unit, unit == _INCHES and _is_typed_in_fractions(order))


def has_rounded_figure(text: str) -> bool:
    return re.search(r"~\d", text) is not None


def _is_typed_in_fractions(order: Order) -> bool:
    """The parts decide: 92 5/8 stays so beside a kerf of 0.1, and 12.5 stays so beside 31.938."""
    sizes = [end for part in order.parts for end in size_ends(part)]
    if any(size.denominator > 1 for size in sizes):
        return all(map(_is_on_a_rule, sizes))
    # Whole inches tell nothing, so the other lengths decide.
    others = [order.kerf, order.trim, order.step]
    others += [each for stock in order.stock for each in (stock.length, stock.trim)]
    return all(map(_is_on_a_rule, filter(None, others)))


def _is_on_a_rule(length: Fraction) -> bool:
    return _FINEST_MARK % length.denominator == 0

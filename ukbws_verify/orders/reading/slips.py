"""Warnings about stock and options that can be read, but are more likely a slip."""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from ...exact.notation import exact_text, listed, quote
from ...reading.amounts import kind_of_total
from ...reading.column_options import column_flag
from ...reading.fields import Flags
from ...reading.measures import factor, kind_of
from ...reading.source import Source
from ..order import Order, Part, Stock, size_ends

SEVERAL_NUMBERS = re.compile(r"\d{1,20}(?:(?:, ?| )\d{1,20})+")
REPEAT_THE_FLAG = "For several lengths, repeat --stock (a list in Python)"
_MOST_MILLIMETRES = {"kerf": 20, "trim": 300}  # no saw is wider, and no end is so rough


def about_bare_lengths(order: Order, given: Mapping[str, object], source: Source) -> Iterator[str]:
    """Beside parts in metres, `--kerf 3` is 3 m, and the plan would be proven for that."""
    unit = source.scale.unit
    if unit is None or kind_of(unit) != "length":
        return
    for option, most in _MOST_MILLIMETRES.items():
        length = getattr(order, option)
        is_odd = unit != "mm" and length * factor(unit, "mm") > most
        is_odd |= option == "kerf" and length >= _shortest(order.parts)
        if is_odd and not kind_of_total(given[option]):
            yield (
                f"The {option} was read as {exact_text(length)} {unit}, in the unit of the parts. "
                "Write its unit after the number."
            )


def about_typed_stock(
    typed: str, length: str, stock: Stock, parts: Sequence[Part], source: Source
) -> Iterator[str]:
    """`length` is the part of `typed` that was read as one."""
    read = f"{exact_text(stock.length)} {source.scale.unit or ''}".rstrip()
    separator, shortest = source.separator, _shortest(parts)
    is_a_decimal = "," in length and (separator.stated == "comma" or "comma" in separator.shown)
    if SEVERAL_NUMBERS.fullmatch(length) and not is_a_decimal:
        numbers = map(int, re.findall(r"\d+", length))
        if all(number >= shortest for number in numbers):  # as 6 and 000 are not
            yield f"The stock {quote(typed)} was read as one length, {read}. {REPEAT_THE_FLAG}."
    count = stock.available or 0
    # With no unit to write, the user could not settle it, so a part must be too long as well.
    is_open = source.scale.unit is not None or stock.length < shortest
    if length.isdecimal() and count > stock.length and count >= shortest and is_open:
        yield (
            f"The stock {quote(typed)} was read as {count} bars of {read}. The count comes first; "
            "if that is right, write the length's unit after it."
        )


def about_bars_listed_twice(sources: Sequence[Sequence[Stock]]) -> Iterator[str]:
    """Leftovers repeat the limited bars of the last job's stock, which may still be given too."""
    seen = Counter(
        bar
        for stock in sources
        for bar in dict.fromkeys((each.name, each.length) for each in stock if each.available)
    )
    if twice := [name for (name, _), times in seen.items() if times > 1]:
        yield (
            f"The limited stock {listed(twice)} is given more than once, and all of it was "
            "counted. Leftovers replace the limited bars of the job before. If they are other "
            "bars, rename them or add them up."
        )


def about_names_of_materials(
    stock: Sequence[Stock], parts: Sequence[Part], flags: Flags
) -> Iterator[str]:
    """A stock that is called "Oak" and has no material would be bought for the pine too."""
    materials = [_words(name) for name in {part.material or "" for part in parts}]
    for_all = {each.name: _words(each.name) for each in stock if each.material is None}
    named = [name for name, words in for_all.items() if any(words & each for each in materials)]
    if named and (len(materials) > 1 or len(named) < len(for_all)):
        yield (
            f"The stock {listed(named)} is named like a material, but has none, and a stock with "
            f"none serves all parts. Say {column_flag('material', 'HEADER', flags)}, or "
            f"{column_flag('name', 'HEADER', flags)} if these are only names."
        )


def _shortest(parts: Sequence[Part]) -> Fraction:
    return min(size_ends(part)[0] for part in parts)


def _words(name: str) -> set[str]:
    """Those of three letters or more, which leaves out units and the x of 2x4."""
    return set(re.findall(r"[^\W\d_]{3,}", name.casefold()))

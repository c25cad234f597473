"""Columns that may have been misunderstood, each with what the user can say to settle it."""

import difflib
import math
import re
from collections.abc import Callable, Iterable, Iterator
from typing import TypeAlias

from ..errors import InvalidProblem
from ..exact.notation import listed, quote
from .cells import Cell, Sheet, is_blank, text_of
from .column_options import column_flag, columns_title, ignore_flag
from .columns import NEARLY, Columns, count_columns
from .contents import holds_numbers
from .fields import Flags
from .harmless import Holds, Place, is_harmless, what_it_holds
from .headers import COUNT_FIELDS, COUNT_WORDS, SIZE_FIELDS, SIZE_WORDS, Header
from .line_totals import line_total_of, product_note
from .measures import ONE_PIECE, kind_of, unit_named
from .remarks import Remarks

# These words only choose the advice. A column gets its warning without them.
_SUSPECT_WORDS = {
    "tolerance": "tolerance tol plusminus plus minus deviation variance allowance toleranz "
    "tolérance tolerancia",
    "spacing": "kerf gap spacing",
    "size": " ".join(word for word in SIZE_WORDS if word != "w"),
    "count": " ".join(COUNT_WORDS),
}
_FEET_AND_INCHES = re.compile(r"(?i)(?:ft|feet|foot)\W*(?:and )?in(?:ch|ches)?\.?")
_SUSPECT = {word: what for what, words in _SUSPECT_WORDS.items() for word in words.split()}
_MISSPELLABLE = {"tolerance": "tolerance", "length": "size"} | dict.fromkeys(
    ["maxcount", "mincount", "stock", "available", "onhand", "quantity", "number"], "count"
)
_MIGHT_BE = (
    {"tolerance": "tolerance", "target": "target", "value": "value"}
    | dict.fromkeys(SIZE_FIELDS, "size")
    | dict.fromkeys(COUNT_FIELDS, "count")
)
_ROW_NUMBERS = {"no", "nr", "pos", "position", "row", "line", "index", "unnamed0"}
_ABOUT_MONEY = re.compile("price|cost|value|profit|amount|preis|prix|precio")
_SLASHED = re.compile(r" *(\d{2,9}) */ *(\d{2,9})(?!\d)", re.ASCII)
_MOST_WARNINGS = 12  # a very wide table must not flood the screen
_BEYOND_CHANCE = 3  # rows
_MAY_MEAN_YES = {"available", "avail", "availability", "instock"}


# Why a column that is left may matter, after "was not used, but". None if it is harmless.
Judge: TypeAlias = Callable[[Sheet, Columns, int, Place, Remarks], str | None]


def account_for_columns(sheet: Sheet, columns: Columns, judge: Judge, remarks: Remarks) -> None:
    """Each column that is left is plainly harmless, or gets a warning."""
    remarks.warnings += _about_chosen(sheet, columns)
    names = None if "name" in columns.chosen else _first_of_text(sheet, columns)
    reasons = {}
    for k in columns.left:
        place = Place(k == 0, k == names, columns.chosen.get("value") == k - 1)
        if why := judge(sheet, columns, k, place, remarks):
            reasons[k] = why
    # Columns right of the header are most likely one block of workings, so they share a warning.
    last = max((k for k, text in enumerate(sheet.headers) if text), default=0)
    block = [k for k in reasons if k > last]
    block = block if len(block) > 1 else []
    reasons = {column: why for column, why in reasons.items() if column not in block}
    for column, why in list(reasons.items())[:_MOST_WARNINGS]:
        title = sheet.title(column)
        named = f"column {quote(title)}" if sheet.headers[column] else title
        remarks.warnings.append(
            f"The {named} was not used, but {why}. To leave it out, say "
            f"{ignore_flag(title, sheet.flags)}."
        )
    if block:
        title = columns_title(block[0], block[-1])
        remarks.warnings.append(
            f"The {title} have no header, and were not used. To leave them out, say "
            f"{ignore_flag(title, sheet.flags)}."
        )
    if more := [sheet.title(column) for column in list(reasons)[_MOST_WARNINGS:]]:
        remarks.warnings.append(f"Nor were these columns used, which may matter: {listed(more)}.")


def why_it_matters_to_items(
    sheet: Sheet, columns: Columns, column: int, place: Place, remarks: Remarks
) -> str | None:
    found, cells = columns.headers[column], sheet.column(column)
    found = found._replace(text=sheet.title(column))
    if found.field in ("max_count", "tolerance") and not holds_numbers(cells):
        if all(map(is_blank, cells)):
            return None
        flag = column_flag("max_count", found.text, sheet.flags)
        how = f". If it holds yes and no, {flag} leaves out each no"
        return "holds no numbers" + how * (found.field == "max_count")
    holds = what_it_holds(found, cells, place)
    if holds is None:
        return None
    what, example = holds[0], quote(holds[1])
    if what is Holds.GROUPS:
        return (
            f"sets some rows apart, as with {example}, perhaps by material or status. All rows "
            f"were read alike; {sheet.flags.usual('skip_rows')} leaves out a row"
        )
    if what is Holds.MEASURE:
        return (
            f"holds units of measure or the like, such as {example}. Each value was read as that "
            "of a whole piece. If they are the units of the sizes, put the column right after the "
            "size, under a header with no unit"
        )
    if factors := _line_total(sheet, columns, column):
        remarks.notes.append(product_note(sheet, column, factors))
        return None
    return _advice(_might_be(found) or "count", found, sheet.flags, columns)


def _line_total(sheet: Sheet, columns: Columns, column: int) -> tuple[int, int] | None:
    """Under a header that we do not know, a product in a row or two may be chance."""
    found = columns.headers[column]
    is_likely = found.size_word or "total" in found.words or _ABOUT_MONEY.search(found.text.lower())
    if not is_likely and len(sheet.rows) < _BEYOND_CHANCE:
        return None
    used = [k for field, k in columns.chosen.items() if field in ("value", *SIZE_FIELDS)]
    return line_total_of(sheet, column, count_columns(columns.headers, columns.chosen), used)


def _first_of_text(sheet: Sheet, columns: Columns) -> int | None:
    """The column that most likely holds the names, under a header that we do not know.

    Names stand before the size. Words after it are more likely a status.
    """
    for row in sheet.rows[:1]:
        for k in columns.left:
            is_text = k < min(len(row), columns.size) and re.search(r"[^\W\d]", text_of(row[k]))
            if is_text and not is_harmless(columns.headers[k]):
                return k
    return None


def refuse_a_possible_value(sheet: Sheet, columns: Columns) -> None:
    """A unit is worth 1 only if no column could be its value under a name that we do not know."""
    for column in columns.left:
        found = columns.headers[column]
        joined = "".join(found.words)
        numbers_rows = joined in _ROW_NUMBERS or (not joined and column == 0)
        # A `qty` is no value, but an `amount` or a `price per piece of stock` may well be.
        is_a_count = _might_be(found) == "count" and not _ABOUT_MONEY.search(joined)
        known = found.field or numbers_rows or is_a_count or is_harmless(found)
        if not known and holds_numbers(sheet.column(column)):
            title = sheet.title(column)
            raise InvalidProblem(
                f"there is no column 'value'. If it is {quote(title)}, say "
                f"{column_flag('value', title, sheet.flags)}; if each unit is worth 1, say "
                f"{ignore_flag(title, sheet.flags)}"
            )


def _might_be(found: Header) -> str | None:
    if found.field:
        return _MIGHT_BE.get(found.field)
    for what in _SUSPECT_WORDS:
        if any(_SUSPECT.get(word) == what for word in found.words):
            return what
    if close := difflib.get_close_matches("".join(found.words), _MISSPELLABLE, 1, NEARLY):
        return _MISSPELLABLE[close[0]]
    return "size" if kind_of(found.unit) and "per" not in found.words else None


def _advice(what: str, found: Header, flags: Flags, columns: Columns) -> str | None:
    """Why a column of numbers matters. None if the user's own choice has settled that."""

    def flag(field: str) -> str:
        return column_flag(field, found.text, flags)

    end = found.field if found.field in ("min_weight", "max_weight") else None
    if what == "size" and columns.named.isdisjoint(SIZE_FIELDS):
        return _rival_size(found, flags, columns)
    if what == "size" and end and not found.size_word and not found.unit:  # a bare `min` or `max`
        return f"could limit the count: {flag(end.replace('weight', 'count'))}"
    if what == "count" and found.field in columns.chosen:
        used = quote(columns.header_of(found.field).text)
        settled = found.field in columns.named
        return None if settled else f"could be the {found.field}, not {used}: {flag(found.field)}"
    if what == "count":
        either = f"a stock ({flag('max_count')}) or a demand ({flag('min_count')})"
        return f"holds numbers, which could be {either}"
    if what == "tolerance" and "tolerance" not in columns.named:
        return (
            f"could be a tolerance on a nominal size: {flag('tolerance')}. An uneven one goes in "
            "one cell, as +2/-1"
        )
    if what == "spacing":
        return f"could be the space between units: give {flags.usual('spacing')}"
    if what in ("value", "target") and what not in columns.named:
        return f"could be the {what}: {flag(what)}"
    # The user's choice settles a rival for the same field, but not `Stock weight` or `Max length`.
    return None if found.field and not end else "holds numbers"


def _rival_size(found: Header, flags: Flags, columns: Columns) -> str:
    used = {field: columns.header_of(field) for field in columns.size_fields}
    field = found.field if found.field in SIZE_FIELDS else "weight"
    advice = (
        f"could be the size in place of {' and '.join(quote(each.text) for each in used.values())}"
        f": {column_flag(field, found.text, flags)}"
    )
    if len(used) > 1 and not any(each.size_word or each.unit for each in used.values()):
        limits = (
            column_flag(end.replace("weight", "count"), each.text, flags)
            for end, each in used.items()
        )
        advice += f". If those limit the count, say {' and '.join(limits)}"
    elif field != "weight" and not found.size_word:
        limit = column_flag(field.replace("weight", "count"), found.text, flags)
        advice += f". If it limits the count, say {limit}"
    return advice


def _about_chosen(sheet: Sheet, columns: Columns) -> Iterator[str]:
    guessed = {f: columns.header_of(f) for f in columns.chosen if f not in columns.named}
    low, high = guessed.get("min_weight"), guessed.get("max_weight")
    if low and high and low.size_word and high.size_word and low.size_word != high.size_word:
        yield (
            f"The columns {quote(low.text)} and {quote(high.text)} were read as one range, but "
            f"name different things. For one alone, say "
            f"{column_flag('weight', low.text, sheet.flags)}."
        )
    yield from _about_the_value_as_the_size(sheet, columns)
    for field, found in guessed.items():
        if columns.chosen[field] in sheet.hidden.columns:
            yield (
                f"The column {quote(found.text)} was read, although it is hidden. Say "
                f"{column_flag(field, found.text, sheet.flags)} or "
                f"{ignore_flag(found.text, sheet.flags)}."
            )
    value = guessed.get("value")
    per = unit_named(re.split("/|per ", value.unit)[-1]) if value and value.unit else ""
    if value and (kind_of(per) or (per != value.unit and per and not ONE_PIECE.fullmatch(per))):
        yield (
            f"The column {quote(value.text)} was read as the {sheet.fields.word('value')} of a "
            f"whole unit, not per {per}. If that is right, say "
            f"{column_flag('value', value.text, sheet.flags)}."
        )
    for field in COUNT_FIELDS:
        if (limit := guessed.get(field)) and limit.unit and not ONE_PIECE.fullmatch(limit.unit):
            yield (
                f"The column {quote(limit.text)} was read as a number of units, not of "
                f"{quote(limit.unit)}. If that is right, say "
                f"{column_flag(field, limit.text, sheet.flags)}."
            )
    for field in guessed.keys() & SIZE_FIELDS:
        cells = dict.fromkeys(sheet.column(columns.chosen[field]))  # a long table repeats itself
        if slashed := next(filter(_is_like_a_range, cells), None):
            yield (
                f"The size {quote(slashed)} was read as a fraction. If it is a range, write it "
                f"with 'to'; if not, say {column_flag(field, guessed[field].text, sheet.flags)}."
            )
        if in_feet := _maybe_feet_and_inches(guessed[field].unit or "", cells):
            yield (
                f"The size {quote(in_feet)} was not read as feet and inches. If it is that, write "
                f"it as in 3' 6\"; if not, say "
                f"{column_flag(field, guessed[field].text, sheet.flags)}."
            )
    if (stock := guessed.get("max_count")) and "".join(stock.words) in _MAY_MEAN_YES:
        texts = {text_of(cell) for cell in sheet.column(columns.chosen["max_count"])}
        if texts <= {"0", "1", ""}:
            yield (
                f"The column {quote(stock.text)} was read as counts, but its 1 could mean yes. Say "
                f"{column_flag('max_count', stock.text, sheet.flags)} or "
                f"{ignore_flag(stock.text, sheet.flags)}."
            )


def _about_the_value_as_the_size(sheet: Sheet, columns: Columns) -> Iterator[str]:
    """Whoever says `value=length` may not expect that this leaves the width to be the size."""
    if "value" not in columns.named or not columns.named.isdisjoint(SIZE_FIELDS):
        return
    field = columns.size_fields[0]
    value, size = columns.header_of("value"), columns.header_of(field)
    if value.field == "weight" and value is not size:
        yield (
            f"The column {quote(size.text)} was read as the size, but the value {quote(value.text)}"
            f" could be the size too. Say {column_flag('weight', value.text, sheet.flags)} or "
            f"{column_flag(field, size.text, sheet.flags)}."
        )


def _maybe_feet_and_inches(unit: str, cells: Iterable[Cell]) -> str | None:
    """A builder's 3-6 is read as a range. Under `ft-in`, 3.6 may be the same 3' 6" too."""
    if unit != "ft" and not _FEET_AND_INCHES.fullmatch(unit):
        return None
    form = r"\d+ ?- ?(?:\d|1[01])" if unit == "ft" else r"\d+ ?[-.,] ?\d+"
    return next((text for text in map(text_of, cells) if re.fullmatch(form, text)), None)


def _is_like_a_range(cell: object) -> bool:
    """1200/1250 is, but not 15/16 of an inch, nor a short fraction in its lowest terms."""
    if not isinstance(cell, str) or "/" not in cell or not (both := _SLASHED.match(cell)):
        return False
    low, high = map(int, both.groups())
    return low < high <= 2 * low and (
        math.gcd(low, high) > 1 or (high > 128 and high.bit_count() > 1)
    )

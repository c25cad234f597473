"""Columns that may have been misunderstood, each with what the user can say to settle it."""

import difflib
import math
import re
from collections.abc import Iterator

from ..errors import InvalidProblem
from ..exact.notation import quote
from .cells import Sheet, is_blank, text_of
from .column_options import column_flag, ignore_flag
from .columns import NEARLY, Columns
from .contents import holds_numbers
from .headers import COUNT_FIELDS, SIZE_FIELDS, SIZE_WORDS, Header
from .measures import kind_of, unit_named

# Words that make a header that we do not know worth a warning, by what it might be.
_SUSPECT_WORDS = {
    "tolerance": "tolerance tol plusminus plus minus deviation variance allowance toleranz "
    "tolérance tolerancia",
    "spacing": "kerf gap spacing",
    "size": " ".join(word for word in SIZE_WORDS if word != "w"),
    "count": "qty quantity count stock available inventory hand demand required needed need "
    "ordered limit pieces pcs units copies moq remaining left amount anzahl menge bestand "
    "quantité cantidad",
}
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
_ONE_PIECE = re.compile(r"(?i)(pcs?|pieces?|units?|items?|ea|each|stk|no|qty|count|#|1)\.?")
_SLASHED = re.compile(r" *(\d{2,9}) */ *(\d{2,9})(?!\d)", re.ASCII)
_MAY_MEAN_YES = {"available", "avail", "availability", "instock"}


def column_warnings(sheet: Sheet, columns: Columns) -> Iterator[str]:
    yield from _about_chosen(sheet, columns)
    for column in columns.left:
        found = columns.headers[column]
        if (what := _might_be(found)) is None:
            continue
        cells = sheet.column(column)
        if holds_numbers(cells):
            advice = _advice(what, found, sheet.in_file, columns)
        elif found.field in ("max_count", "tolerance") and not all(map(is_blank, cells)):
            advice = "holds no numbers"
            if found.field == "max_count":
                flag = column_flag("max_count", found.text, sheet.in_file)
                advice += f". If it holds yes and no, {flag} leaves out each no"
        else:
            advice = None
        if advice:
            yield (
                f"The column {quote(found.text)} was not used, but {advice}. "
                f"To leave it out, say {ignore_flag(found.text, sheet.in_file)}."
            )


def refuse_a_possible_value(sheet: Sheet, columns: Columns) -> None:
    """A unit is worth 1 only if no column could be its value under a name that we do not know."""
    for column in columns.left:
        found = columns.headers[column]
        joined = "".join(found.words)
        numbers_rows = joined in _ROW_NUMBERS or (not joined and column == 0)
        # A `qty` is no value, but an `amount` or a `price per piece of stock` may well be.
        is_a_count = _might_be(found) == "count" and not _ABOUT_MONEY.search(joined)
        known = found.field or numbers_rows or is_a_count
        if not known and holds_numbers(sheet.column(column)):
            raise InvalidProblem(
                f"there is no column 'value'. If it is {quote(found.text)}, say "
                f"{column_flag('value', found.text, sheet.in_file)}; if each unit is worth 1, say "
                f"{ignore_flag(found.text, sheet.in_file)}"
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


def _advice(what: str, found: Header, in_file: bool, columns: Columns) -> str | None:
    """Why a column of numbers matters. None if the user's own choice has settled that."""

    def flag(field: str) -> str:
        return column_flag(field, found.text, in_file)

    end = found.field if found.field in ("min_weight", "max_weight") else None
    if what == "size" and columns.named.isdisjoint(SIZE_FIELDS):
        return _rival_size(found, in_file, columns)
    if what == "size" and end and not found.size_word and not found.unit:  # a bare `min` or `max`
        return f"could limit the count: {flag(end.replace('weight', 'count'))}"
    if what == "count" and found.field in columns.chosen:
        used = quote(columns.header_of(found.field).text)
        settled = found.field in columns.named
        return None if settled else f"could be the {found.field}, not {used}: {flag(found.field)}"
    if what == "count":
        return f"could be a stock ({flag('max_count')}) or a demand ({flag('min_count')})"
    if what == "tolerance" and "tolerance" not in columns.named:
        return (
            f"could be a tolerance on a nominal size: {flag('tolerance')}. An uneven one goes in "
            "one cell, as +2/-1"
        )
    if what == "spacing":
        return f"could be the space between units: give {'--spacing' if in_file else 'spacing='}"
    if what in ("value", "target") and what not in columns.named:
        plainly_named = what in columns.chosen and columns.header_of(what).rank == 0
        return None if plainly_named else f"could be the {what}: {flag(what)}"
    return None


def _rival_size(found: Header, in_file: bool, columns: Columns) -> str:
    used = {field: columns.header_of(field) for field in columns.size_fields}
    field = found.field if found.field in SIZE_FIELDS else "weight"
    advice = (
        f"could be the size in place of {' and '.join(quote(each.text) for each in used.values())}"
        f": {column_flag(field, found.text, in_file)}"
    )
    if len(used) > 1 and not any(each.size_word or each.unit for each in used.values()):
        limits = (
            column_flag(end.replace("weight", "count"), each.text, in_file)
            for end, each in used.items()
        )
        advice += f". If those limit the count, say {' and '.join(limits)}"
    elif field != "weight" and not found.size_word:
        limit = column_flag(field.replace("weight", "count"), found.text, in_file)
        advice += f". If it limits the count, say {limit}"
    return advice


def _about_chosen(sheet: Sheet, columns: Columns) -> Iterator[str]:
    guessed = {field: columns.header_of(field) for field in columns.chosen.keys() - columns.named}
    low, high = guessed.get("min_weight"), guessed.get("max_weight")
    if low and high and low.size_word and high.size_word and low.size_word != high.size_word:
        yield (
            f"The columns {quote(low.text)} and {quote(high.text)} were read as one range, but "
            f"name different things. For one alone, say "
            f"{column_flag('weight', low.text, sheet.in_file)}."
        )
    value = guessed.get("value")
    per = unit_named(re.split("/|per ", value.unit)[-1]) if value and value.unit else ""
    if value and (kind_of(per) or (per != value.unit and per and not _ONE_PIECE.fullmatch(per))):
        yield (
            f"The column {quote(value.text)} was read as the value of a whole unit, not per "
            f"{per}. If that is right, say {column_flag('value', value.text, sheet.in_file)}."
        )
    for field in COUNT_FIELDS:
        if (limit := guessed.get(field)) and limit.unit and not _ONE_PIECE.fullmatch(limit.unit):
            yield (
                f"The column {quote(limit.text)} was read as a number of units, not of "
                f"{quote(limit.unit)}. If that is right, say "
                f"{column_flag(field, limit.text, sheet.in_file)}."
            )
    for field in guessed.keys() & SIZE_FIELDS:
        if slashed := next(filter(_is_like_a_range, sheet.column(columns.chosen[field])), None):
            yield (
                f"The size {quote(slashed)} was read as a fraction. If it is a range, write it "
                f"with 'to'; if not, say {column_flag(field, guessed[field].text, sheet.in_file)}."
            )
    if stock := guessed.get("max_count"):
        texts = {text_of(cell) for cell in sheet.column(columns.chosen["max_count"])}
        if "".join(stock.words) in _MAY_MEAN_YES and texts <= {"0", "1", ""}:
            yield (
                f"The column {quote(stock.text)} was read as counts, but its 1 could mean yes. Say "
                f"{column_flag('max_count', stock.text, sheet.in_file)} or "
                f"{ignore_flag(stock.text, sheet.in_file)}."
            )


def _is_like_a_range(cell: object) -> bool:
    """1200/1250 is, but not 15/16 of an inch, nor a short fraction in its lowest terms."""
    if not isinstance(cell, str) or "/" not in cell or not (both := _SLASHED.match(cell)):
        return False
    low, high = map(int, both.groups())
    return low < high <= 2 * low and (
        math.gcd(low, high) > 1 or (high > 128 and high.bit_count() > 1)
    )

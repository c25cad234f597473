"""Which of an item's fields a column header means."""

import difflib
import re
import unicodedata
from collections.abc import Sequence

from .errors import InvalidProblem
from .rationals import quote

_SIZES = ("weight", "w", "wt", "width", "length", "size")


def _either_order(words: Sequence[str]) -> list[str]:
    return [h for word in words for size in _SIZES for h in (word + size, size + word)]


# Ranks, best first: a file with both `value` and `price` means `value`.
_SPELLINGS = {
    "name": [["name"], ["itemname", "item"], ["product", "label"], ["sku", "id"]],
    "value": [["value"], ["unitvalue", "v"], ["profit", "price", "cost"]],
    "min_weight": [["minweight"], _either_order(["min", "minimum"]), ["min", "minimum"]],
    "max_weight": [["maxweight"], _either_order(["max", "maximum"]), ["max", "maximum"]],
    "weight": [["weight"], ["unitweight", "fixedweight", *_SIZES[1:]]],
    "target": [["target"], _either_order(["target"])],
}
_MEANING = {
    spelling: (field, rank)
    for field, ranks in _SPELLINGS.items()
    for rank, spellings in enumerate(ranks)
    for spelling in spellings
}
_UNIT = re.compile(r"[(\[]([^()\[\]]*)[)\]]")


def _plain(header: str) -> str:
    text = unicodedata.normalize("NFKC", header[:200]).casefold()
    whole = re.sub(r"[\W_]", "", text)
    return whole if whole in _MEANING else re.sub(r"[\W_]", "", _UNIT.sub("", text))


def field_of(header: str) -> str | None:
    """The field that `header` names in any case or spacing, with or without a unit."""
    return _MEANING.get(_plain(header), (None, 0))[0]


def find_columns(headers: Sequence[str]) -> dict[str, int]:
    """The column of each field. A lone `weight` is given as `min_weight`: a fixed weight."""
    found: dict[str, list[tuple[int, int]]] = {}
    for column, header in enumerate(headers):
        if meaning := _MEANING.get(_plain(header)):
            found.setdefault(meaning[0], []).append((meaning[1], column))
    if "min_weight" in found and "max_weight" in found:
        found.pop("weight", None)
    columns = {}
    for field, ranked in found.items():
        (rank, column), *others = sorted(ranked)
        if others and others[0][0] == rank:
            raise InvalidProblem(
                f"the columns {quote(headers[column])} and {quote(headers[others[0][1]])} could "
                f"both be the {field}; call one of them '{field}' and the other something else"
            )
        columns[field] = column
    _refuse_near_misses(headers, columns)
    if "weight" in columns:
        if "min_weight" in columns or "max_weight" in columns:
            raise InvalidProblem(
                f"the column {quote(headers[columns['weight']])} stands beside one end of a "
                "range; use 'min_weight' and 'max_weight', or 'weight' alone"
            )
        columns["min_weight"] = columns.pop("weight")
    for field in ("value", "min_weight"):
        if field not in columns:
            listed = ", ".join(map(quote, headers[:12]))
            raise InvalidProblem(f"there is no column '{field}' among {listed}")
    _refuse_mixed_units([headers[c] for f, c in columns.items() if f not in ("name", "value")])
    return columns


def _refuse_near_misses(headers: Sequence[str], columns: dict[str, int]) -> None:
    """Other columns are ignored, but a misspelt `max_weight` must not become a fixed weight."""
    for header in headers:
        plain = _plain(header)
        if plain in _MEANING:
            continue
        for field in ("max_weight", "target"):
            close = difflib.SequenceMatcher(None, plain, _plain(field)).ratio() >= 0.8
            other_end = field == "max_weight" and "min_weight" in columns
            if field not in columns and (close or (other_end and re.search("max|upper", plain))):
                raise InvalidProblem(
                    f"is the column {quote(header)} meant to be '{field}'? Call it that, or "
                    f"add an empty column '{field}' to have it ignored"
                )


def _refuse_mixed_units(headers: Sequence[str]) -> None:
    units = {unit.strip().casefold() for header in headers for unit in _UNIT.findall(header)}
    if len(units - {"min", "max", "minimum", "maximum", "target"}) > 1:
        raise InvalidProblem(
            f"the columns {', '.join(map(quote, headers))} are in different units; use one"
        )

"""What one column header says: a field, the table's word for the size, and a unit."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from .measures import PERCENT, kind_of, unit_named
from .numerals import CURRENCY

SIZE_FIELDS = ("weight", "min_weight", "max_weight")
COUNT_FIELDS = ("min_count", "max_count", "demand")
FIELDS = ("name", "value", *SIZE_FIELDS, "tolerance", "target", "min_count", "max_count")


def _words(text: str) -> tuple[str, ...]:
    return tuple(text.split())


def _either_order(first: Iterable[str], second: Iterable[str]) -> list[str]:
    return [both for one in first for other in second for both in (one + other, other + one)]


_MIN, _MAX = ("min", "minimum"), ("max", "maximum")
_LOW = (*_MIN, *_words("lower low from shortest smallest"))
_HIGH = (*_MAX, *_words("upper high to longest largest"))
END_WORDS = (*_MIN, *_MAX, "from", "to")
_USUAL_SIZES = _words("weight w wt width length size")
_MAIN_SIZES = (*_USUAL_SIZES, "len", "mass", "weights", "widths", "lengths", "sizes")
_OTHER_SIZES = _words("height thickness depth diameter volume duration denomination")
SIZE_WORDS = (*_MAIN_SIZES, *_OTHER_SIZES)
_SPELT_OUT = {"w": None, "wt": "weight", "len": "length"}
_ONE_UNIT = _words("unit fixed nominal nom piece part item cut each perunit perpiece peritem")
_MONEY = _words("value profit price cost")
_HOW_MANY = _words("count qty quantity units pieces pcs")
_IN_STOCK = _words("onhand instock stock inventory stockonhand")
_AVAILABLE = _words("available avail")
# Any of these in a header suggests a count, which may be a stock or a demand.
COUNT_WORDS = frozenset(
    _words(
        "qty quantity count stock available inventory hand demand required needed need ordered "
        "limit pieces pcs units copies moq remaining left amount anzahl menge bestand quantité "
        "cantidad"
    )
)
_TOLERANCE = _words("tolerance tol plusminus")

# Each field's spellings in ranks, best first: a file with `value` and `price` means `value`.
# The core spellings beat all others, so that a new spelling cannot change how a file was read.
_CORE: dict[str, list[Sequence[str]]] = {
    "name": [["name"], ["itemname", "item"], ["product", "label"], ["sku", "id"]],
    "value": [["value"], ["unitvalue", "v"], ["profit", "price", "cost"]],
    "min_weight": [["minweight"], _either_order(_MIN, _USUAL_SIZES), _MIN],
    "max_weight": [["maxweight"], _either_order(_MAX, _USUAL_SIZES), _MAX],
    "weight": [["weight"], ["unitweight", "fixedweight", *_USUAL_SIZES[1:]]],
    "target": [["target"], _either_order(["target"], _USUAL_SIZES)],
}
_WIDER: dict[str, list[Sequence[str]]] = {
    "name": [
        _words("name itemname partname productname part item product label"),
        _words("partno partnumber partid itemno itemnumber itemid itemcode productcode sku id"),
        _words("article code description piece model material type"),
    ],
    "value": [
        [*_MONEY, *_either_order(_ONE_UNIT, _MONEY)],
        _words("margin revenue worth"),
    ],
    "min_weight": [_either_order(_LOW, _MAIN_SIZES), _either_order(_LOW, _OTHER_SIZES), _MIN],
    "max_weight": [_either_order(_HIGH, _MAIN_SIZES), _either_order(_HIGH, _OTHER_SIZES), _MAX],
    "weight": [
        [*_MAIN_SIZES, "nominal", *_either_order(_ONE_UNIT, _MAIN_SIZES)],
        [*_OTHER_SIZES, *_either_order(_ONE_UNIT, _OTHER_SIZES)],
    ],
    "tolerance": [
        [*_TOLERANCE, *_either_order(_TOLERANCE, (*SIZE_WORDS, "plusminus"))],
    ],
    "target": [["target", *_either_order(["target"], SIZE_WORDS)]],
    "min_count": [["mincount"], [*_either_order(_MIN, (*_HOW_MANY, "number", "no")), "atleast"]],
    "max_count": [
        ["maxcount"],
        [*_either_order(_MAX, (*_HOW_MANY, "number", "no", "uses", *_AVAILABLE)), "atmost"],
        [*_AVAILABLE, *_either_order(_AVAILABLE, (*_HOW_MANY, "number", "stock"))],
        [*_IN_STOCK, *_either_order(_IN_STOCK, (*_HOW_MANY, "level", "current"))],
        _words("numberinstock numberonhand availability supply"),
    ],
}
_WIDER_RANK = 10
_CORE_MEANING, _WIDER_MEANING = (
    {
        spelling: (field, rank)
        for field, ranks in table.items()
        for rank, spellings in enumerate(ranks, first)
        for spelling in spellings
    }
    for table, first in ((_CORE, 0), (_WIDER, _WIDER_RANK))
)
_BRACKETS = re.compile(r"[(\[]([^()\[\]]*)[)\]]")
_IN_BRACKETS_NO_UNIT = {*_MIN, *_MAX, *_TOLERANCE, "target", "nominal", "each"}
_WORD = re.compile(r"[^\W_]+|%")
_LONGEST = 200


class Header(NamedTuple):
    text: str
    words: tuple[str, ...]  # without the unit
    unit: str | None
    field: str | None
    rank: int

    @property
    def is_core(self) -> bool:
        return self.field is not None and self.rank < _WIDER_RANK

    @property
    def size_word(self) -> str | None:
        """ "length" for `Min Length (mm)`, and for `minlength`."""
        joined = "".join(self.words)
        for word in SIZE_WORDS:
            if word in self.words or (self.field and len(word) > len("len") and word in joined):
                return _SPELT_OUT.get(word, word)
        return None


def squeezed(text: str) -> str:
    """`text` without case, spacing or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", text[:_LONGEST]).casefold())


@lru_cache(maxsize=4096)
def header(text: str) -> Header:
    """What `text` names, in any case or spacing, with or without a unit."""
    words, unit = _words_and_unit(text)
    normal = unicodedata.normalize("NFKC", text[:_LONGEST])
    whole = _CORE_MEANING.get(squeezed(normal))
    bare = _CORE_MEANING.get(squeezed(_BRACKETS.sub("", normal)))
    wider = _WIDER_MEANING.get("".join(words))
    core = whole or bare
    # Brackets or a sign can hold more than a unit: `Length (mm, min)`, `Length ±`.
    field, rank = core if core and (not wider or wider[0] == core[0]) else wider or (None, 0)
    return Header(text, words, unit, field, rank)


def _words_and_unit(text: str) -> tuple[tuple[str, ...], str | None]:
    text = unicodedata.normalize("NFKC", text[:_LONGEST]).strip()
    text = re.sub(r"±|\+ ?/? ?-", " plusminus ", text)
    text = re.sub(r"(?<=[\w ])#$", " no", text)  # `Stock #` is a part's number, and no count
    units, qualifiers = [], []
    for inside in _BRACKETS.findall(text):
        parts = re.split(r"[\s,;]+", inside.strip())
        qualifiers += [each for each in parts if squeezed(each) in _IN_BRACKETS_NO_UNIT]
        if rest := " ".join(each for each in parts if each not in qualifiers):
            units.append(unit_named(rest))
    outside = _BRACKETS.sub(" ", text).strip()
    words = _WORD.findall(re.sub(r"(?<=[a-z])(?=[A-Z])", " ", outside).casefold())
    if outside.count('"') == 1 and outside.endswith('"'):
        units.append("in")
    elif len(words) > 1 and (last := _unit_word(words[-1])):  # min_length_mm, Length in mm
        units.append(last)
        words = words[: -2 if len(words) > 2 and words[-2] == "in" else -1]
    # Of `Length (net) (mm)`, the unit is the one that we know.
    units.sort(key=lambda unit: not kind_of(unit))
    return (*words, *map(squeezed, qualifiers)), units[0] if units else None


def _unit_word(word: str) -> str | None:
    if word in (PERCENT, "percent", "pct"):
        return PERCENT
    if CURRENCY.fullmatch(word.upper()):
        return word.upper()
    return unit if kind_of(unit := unit_named(word)) else None

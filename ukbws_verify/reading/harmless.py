"""What is plainly harmless to leave unused. Whatever is not gets a warning.

So a word that these lists lack costs a needless warning, and never a wrong answer.
"""

import re
import unicodedata
from collections.abc import Sequence
from enum import Enum, auto
from itertools import pairwise
from typing import NamedTuple

from .cells import Cell, Row, Unreadable, is_blank, text_of
from .headers import COUNT_WORDS, END_WORDS, SIZE_WORDS, Header, header
from .measures import ONE_PIECE, kind_of, unit_named
from .numerals import CURRENCY, DATE, is_date


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Words are without accents. At the end of a header, these say what it is about: `Price date`.
_LABELS = _words(
    "name id code sku ref reference barcode ean gtin upc isbn mpn pn url link description desc "
    "note notes comment comments remark remarks memo date updated modified created supplier vendor "
    "manufacturer brand customer client location category bezeichnung beschreibung benennung "
    "bemerkung bemerkungen notiz hinweis kommentar datum lieferant hersteller marke kunde lagerort "
    "lagerplatz kategorie warengruppe nom designation libelle remarque remarques commentaire "
    "fournisseur marque emplacement categorie codigo referencia descripcion nota notas "
    "observaciones fecha proveedor marca ubicacion categoria cliente nome codice descrizione "
    "fornitore ubicazione descricao fornecedor observacoes naam omschrijving opmerking leverancier "
    "locatie nazwa kod uwagi dostawca namn leverantor наименование название артикул код поставщик "
    "примечание дата 品名 名称 品番 型番 備考 日付 仕入先 编号 备注 日期 供应商 품명 비고"
)
# These are harmless alone or with each other, but `Bin capacity` and `Max per order` are not.
_THINGS = _words(
    "part item product article label model title bin shelf rack aisle bay drawing invoice job "
    "project batch serial catalog catalogue po maker mfr make dept department contact phone tel "
    "email image photo page author owner rev revision version year art artikel teil fach regal "
    "articulo producto produit articolo data"
)
# These are harmless over text. Over numbers, `Warehouse` and `Received` may be counts.
_OF_TEXT = _words(
    "warehouse store site lot by last on at of as entered checked counted received added printed "
    "exported delivery due"
)
_PHRASES = _words("leadtime leadtimedays reorderlevel reorderpoint")
# After one of these, the last word is not what the header is about: `Max per customer`.
_TURNS = _words("per at to in for from with pro par por") | frozenset(END_WORDS)
_OF_A_STOCK = _words("id code sku ref date location")  # unlike `Stock fournisseur`
# `Part no` is harmless. A bare `No` may be a count, so it must come first and number the rows.
_POSITIONS = _words("pos position row line index unnamed")
_NUMBERINGS = _POSITIONS | _words("no nr num number nummer 0")
_NUMBERED = _words("order quote account vat tax lot store site warehouse")
_ENDINGS = ("nummer", "nr", "datum", "name", "code")  # of a word that is written as one
# What tells kinds of rows apart. It is harmless only if all rows are of one kind.
_KINDS = _words(
    "status state material type grade species wood finish colour color profile section currency"
)
_ABOUT_UNITS = _words("unit units uom per basis einheit unite unidad")
# No header makes these harmless: they withdraw a row, or limit it.
_RESTRICTS = re.compile(
    r"\b(?:cancell?ed|discontinued|obsolete|do not (?:use|cut)|sold out|out of stock|storniert"
    r"|(?:only|max|min|at most|at least)\.? \d+|\d+ (?:left|only))\b"
)
# 4, $4.50, 4 rolls, max 4 and x4, but neither A-12 nor M8.
_NUMBER = re.compile(r"(?:[^\W\d]+\.? |[xX]|[A-Z]{3}(?=\d+[.,]))?[^\w#]{0,4}[\d¼-¾⅓-⅞]")
_CODE = re.compile(r"0\d{3,}|\d{8,}|\d+(?:[-./]\d+){2,}|\d\d?:\d\d.*")  # and times of day
_NAMES_A_UNIT = re.compile(r"(\b(?:in|en|per|pro|par|por) |[/(\[]|\d ?)([^\W\d]+|10+)\b")
_YEAR = re.compile(r"20[2-4]\d")
_GLANCE = 200  # characters of a cell
_FEW_ROWS = 3  # so few differ by chance, so that it does not show them to be names


class Holds(Enum):
    """Why an unused column may matter."""

    NUMBERS = auto()
    GROUPS = auto()
    MEASURE = auto()  # what a number is in, or is for


class Place(NamedTuple):
    """What a column's place in the table suggests."""

    is_first: bool
    may_be_names: bool
    follows_a_price: bool


def what_it_holds(found: Header, cells: Sequence[Cell], place: Place) -> tuple[Holds, str] | None:
    """Why a column may matter, with a cell that shows it. None if it is plainly harmless."""
    texts = _texts(cells)
    filled = [text for text in texts if text]
    if not filled:
        return None
    if restriction := _RESTRICTS.search("\n".join(filled).lower()):
        return Holds.GROUPS, restriction[0]
    words = plain_words(found)
    if is_harmless(found) or _numbers_the_rows(words, cells, place):
        return None
    all_differ, tells_kinds = len(filled) == len(cells), not _KINDS.isdisjoint(words)
    are_names = place.may_be_names and all_differ
    numbers = (text for text in filled if _is_a_number(text))
    if are_names:  # "2x4 stud" is a name
        numbers = (text for text in numbers if not re.search(r"[^\W\d]{3}", text))
    if number := next(numbers, None):
        return Holds.NUMBERS, number
    if unit := next(filter(_is_a_measure, filled), None):
        return Holds.MEASURE, unit
    if (words and (_OF_TEXT | _THINGS | _LABELS).issuperset(words)) or all(map(_is_plain, filled)):
        return None
    # Names, codes and sentences are each row's own. Single words may be groups of one row.
    are_texts = all_differ and len(cells) > _FEW_ROWS and not all(map(str.isalpha, filled))
    if (are_names or are_texts) and not tells_kinds:
        return None
    if len(texts) > 1:
        return Holds.GROUPS, filled[-1]
    # One word for all rows tells none apart, but beside a price it may be "lfm" or "dozen".
    qualifies = (place.follows_a_price and not tells_kinds) or not _ABOUT_UNITS.isdisjoint(words)
    return (Holds.MEASURE, filled[0]) if qualifies and not CURRENCY.fullmatch(filled[0]) else None


def withdraws_a_row(cells: Sequence[Cell]) -> str | None:
    """Words such as "cancelled", which no header makes harmless."""
    found = _RESTRICTS.search("\n".join(_texts(cells)).lower())
    return found[0] if found else None


def plain_words(found: Header) -> list[str]:
    return list(map(without_accents, found.words))


def without_accents(text: str) -> str:
    decomposed = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", decomposed))


def is_harmless(found: Header) -> bool:
    """Whether a header names a part number, a supplier, a bin, a date, a note or the like."""
    if not (words := plain_words(found)) or kind_of(found.unit):
        return False
    *before, last = words
    if "".join(words) in _PHRASES:
        return True
    counts = not COUNT_WORDS.isdisjoint(before) and last not in _OF_A_STOCK
    if counts or not _TURNS.isdisjoint(before):
        return False
    if last in _LABELS or (last.endswith(_ENDINGS) and last not in _NUMBERINGS):
        return True
    rest = set(words) - _NUMBERINGS
    known = _LABELS | _THINGS | (_NUMBERED if last in _NUMBERINGS else frozenset())
    return bool(rest) and rest <= known


def is_a_title(row: Row, headers: Sequence[str]) -> bool:
    """Whether a row outside the table has no number or unit of measure that could bear on it."""
    texts = [part.strip() for text in _texts(row) for part in re.split(r": |=", text) if part]
    stated = {header(text).unit for text in headers}
    for before, word in _NAMES_A_UNIT.findall("\n".join(texts)):
        is_a_unit = word.islower() and word != "in" and kind_of(unit_named(word))
        # `All lengths in mm` only repeats the header, unlike `Prices per mm` or `Bars of 6000 mm`.
        repeats = before.strip() in ("in", "en", "(", "[") and unit_named(word) in stated
        if (is_a_unit and not repeats) or (word.isdigit() and before.strip().isalpha()):
            return False
    for label, text in pairwise(["", *texts]):
        found = header(label)
        is_a_year = _YEAR.fullmatch(text) and set(found.words).isdisjoint(SIZE_WORDS)
        is_bare = _is_a_number(text) and not re.search(r"[^\W\d]{4}", text)
        if is_bare and not is_a_year and not is_harmless(found):
            return False
    return True


def _texts(cells: Sequence[Cell]) -> list[str]:
    """The distinct cells as text. A broken formula stands for a number, so that it is named."""
    texts = (
        cell[:_GLANCE].strip()
        if isinstance(cell, str)
        else ("" if cell.why == DATE else "0?")
        if isinstance(cell, Unreadable)
        else text_of(cell)
        for cell in dict.fromkeys(cells)
    )
    return list(dict.fromkeys(texts))


def _is_a_number(text: str) -> bool:
    return bool(_NUMBER.match(text)) and not is_date(text) and not _CODE.fullmatch(text)


def _is_plain(text: str) -> bool:
    """A date, a barcode, or a word such as "pcs". A "no" may abbreviate "number", or deny."""
    counts_pieces = ONE_PIECE.fullmatch(text) and text.lower() != "no"
    return bool(counts_pieces or is_date(text) or _CODE.fullmatch(text))


def _is_a_rate(text: str) -> bool:
    """ "€/m" or "per metre"."""
    *before, unit = re.split(r"/ ?|\b(?:per|pro|par|por) ", text)
    return bool(before) and kind_of(unit_named(unit)) is not None


def _is_a_measure(text: str) -> bool:
    # A capital M or L is a clothing size.
    return _is_a_rate(text) or (bool(kind_of(unit_named(text))) and text not in "MLTG")


def _numbers_the_rows(words: list[str], cells: Sequence[Cell], place: Place) -> bool:
    is_called_so = not _POSITIONS.isdisjoint(words)
    if not _NUMBERINGS.issuperset(words) or not (is_called_so or place.is_first):
        return False
    texts = [text_of(cell).rstrip(".") for cell in cells if not is_blank(cell)]
    if not all(text.isdecimal() and len(text) < _GLANCE for text in texts):
        return False
    # They may go in tens, or have holes where rows were skipped.
    numbers = list(map(int, texts))
    return all(a < b for a, b in pairwise(numbers)) and (is_called_so or numbers[0] <= 1)

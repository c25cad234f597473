"""Which columns tell materials apart, each row's material, and when two names mean the same."""

import re
import unicodedata
from collections.abc import Callable, Collection, Hashable, Sequence
from dataclasses import replace

from ...exact.notation import listed, quote
from ...reading.cell_values import cell_error
from ...reading.cells import Sheet, Unreadable, text_of
from ...reading.column_options import column_flag
from ...reading.contents import holds_counts
from ...reading.harmless import plain_words
from ...reading.numerals import numeral
from ...reading.remarks import Remarks
from ...reading.row_numbers import rows_are
from ...reading.table import Table
from ...show.spreadsheet import FORMULA_START
from .vocabulary import is_across_the_bar

_DITTO = ("", '"', "''", "\u3003", "do.", "ditto")
_GUARDED = re.compile(f"^'(?={FORMULA_START})")
_LONGEST_NUMBER = 40  # characters


def with_materials(table: Table, remarks: Remarks) -> tuple[Table, list[str | None]]:
    """The table with the material's columns marked as used, and each row's material."""
    sheet, columns = table.sheet, table.columns
    used = columns.materials or _guessed_columns(table)
    cells = [texts_in(table, k, "material") for k in used]
    if not columns.materials:
        for column, texts in zip(used, cells, strict=True):
            _warn_of_gaps(sheet, column, texts, remarks)
    first_spelling: dict[Hashable, str] = {}
    materials = [
        first_spelling.setdefault(tuple(map(_meaning, row)), " ".join(filter(None, row))) or None
        for row in zip(*cells, strict=True)
    ]
    if found := [each for each in dict.fromkeys(materials) if each]:
        remarks.notes.append(
            f"Materials go by {listed([sheet.title(k) for k in used])}: {listed(found)}."
        )
    # The user's choice replaces the guess, so it settles the columns that the guess would take.
    settled = {*used, *_candidates(table)} if columns.materials else set(used)
    columns = columns._replace(materials=used, left=[k for k in columns.left if k not in settled])
    nothing: list[str | None] = [None] * len(sheet.rows)
    return replace(table, columns=columns), materials or nothing


def texts_in(table: Table, column: int, field: str) -> list[str]:
    """A column of names, without the apostrophe that keeps one from running as a formula."""
    cells = table.sheet.column(column)
    for position, cell in enumerate(cells):
        if isinstance(cell, Unreadable):
            columns = table.columns._replace(chosen={field: column})
            raise cell_error(table.sheet, columns, field, position, cell.why)
    return [_GUARDED.sub("", text_of(cell)) for cell in cells]


def matching_material(name: str, known: Collection[str]) -> str | None:
    """The parts' spelling of a stock's material: the same, or else whatever the case and spaces.

    Last, it is the same words in any order, since two tables may order their columns otherwise.
    """
    keys: Sequence[Callable[[str], object]] = (
        str,
        lambda text: text.casefold().split(),
        _squashed,
        lambda text: sorted(map(_squashed, text.split())),
    )
    for key in keys:
        if len(found := [each for each in known if key(each) == key(name)]) == 1:
            return found[0]
    return None


def is_reordered(name: str, match: str) -> bool:
    return _squashed(name) != _squashed(match)


def _candidates(table: Table) -> list[int]:
    def is_one(column: int) -> bool:
        found = table.columns.headers[column]
        # In a list of parts, `Stock` over "2x4" is what they are cut from.
        is_cut_from = plain_words(found) == ["stock"] and found.field is None
        if is_cut_from and not holds_counts(table.sheet.column(column)):
            return True
        return found.field == "material" or is_across_the_bar(found)

    return list(filter(is_one, table.columns.left))


def _guessed_columns(table: Table) -> list[int]:
    """Those that are filled, without a copy such as `Width` after an equal `Width - raw`."""
    used: dict[Hashable, int] = {}
    for column in _candidates(table):
        if any(texts := tuple(map(text_of, table.sheet.column(column)))):
            used.setdefault((table.columns.headers[column].size_word, texts), column)
    return list(used.values())


def _warn_of_gaps(sheet: Sheet, column: int, texts: list[str], remarks: Remarks) -> None:
    """People leave a cell empty to say "as above". To us it is another material."""
    below = [k for k, text in enumerate(texts) if text.lower() in _DITTO]
    if below and texts[0].lower() not in _DITTO:
        rows = rows_are([sheet.numbers[k] for k in below], sheet.row_word, "has", "have")
        remarks.warnings.append(
            f"{rows} no {quote(sheet.title(column))} of its own, and it was not taken from above, "
            "so it is another material. Fill it in, or name each column of the material, as in "
            f"{column_flag('material', sheet.title(column), sheet.flags)}."
        )


def _squashed(text: str) -> str:
    text = unicodedata.normalize("NFC", text)  # macOS stores an accent apart from its letter
    return "".join(text.casefold().replace("\u00d7", "x").split())


def _meaning(text: str) -> Hashable:
    """Equal for 45 and 45.0, and for "Oak 2x4" and "oak 2 x 4"."""
    is_a_number = len(text) < _LONGEST_NUMBER and re.fullmatch(r"\d+(\.\d+)?", text, re.ASCII)
    return numeral(text, "point") if is_a_number else _squashed(text)

"""Why a column that is left over in a table of parts or stock may matter, and what settles it."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

from ...exact.notation import quote
from ...reading.cells import Sheet, is_blank, text_of
from ...reading.column_options import column_flag
from ...reading.columns import Columns, count_columns
from ...reading.contents import holds_counts
from ...reading.harmless import Holds, Place, plain_words, what_it_holds, withdraws_a_row
from ...reading.headers import COUNT_FIELDS
from ...reading.line_totals import line_total_of, number_in, product_note
from ...reading.numerals import STYLES
from ...reading.remarks import Remarks
from ...reading.source import Source
from ...reading.table import Table, source_of
from .vocabulary import (
    PARTS,
    TOTAL,
    is_across_the_bar,
    is_only_about,
    speaks_of_a_material,
    words_of,
)

# Where a piece goes, what is done to it later, and what follows from its size.
_NO_BEARING = words_of(
    "assembly subassembly module cabinet room floor level group tags tag layer badges instance "
    "edge frontside backside angle mitre miter bevel area volume weight wt mass baugruppe winkel "
    "gehrung gewicht fläche poids surface peso масса вес 重量"
)
_OF_A_PART = words_of("price cost preis prix precio")  # only the stock's cost counts
_MULTIPLIES = words_of("qty quantity count per no number anzahl")  # as in `Qty per assembly`
_NUMBERING = words_of("no nr n")
# 2x4, 50*50*3 or IPE 200: the name of a section, wherever it stands.
_SECTION = re.compile(
    r"\d[\d.,/]* ?[x\u00d7*] ?\d[\d.,/]*(?: ?[x\u00d7*] ?\d[\d.,/]*)?"
    r"|(?:\b(?:IP[EN]|HE[ABM]|UP[EN]|UNP|DN)|\u00d8) ?\d+",
    re.IGNORECASE,
)
# "x2" or "2x" in a note, but not in "2 x 4".
_TIMES = re.compile(r"(?m)(?:^|(?<=[^\W\d] )|(?<=\())(?:[x\u00d7] ?\d+|\d+[x\u00d7](?! ?\d))\b")
_DIGITS = 10  # a longer number is no count
_GLANCE = 200  # characters of a cell
_MOST_FACTORS = 8  # columns, since every pair of them is tried
# A total length may be in a larger unit than the sizes: m for mm or cm, ft for in.
_UNIT_RATIOS = (1, 1000, 100, 12)
_ROUNDING = Fraction(1, 50)  # of a total length


def accounted_for(
    table: Table, materials: Sequence[str | None], is_guessed: bool, remarks: Remarks
) -> Source:
    """Each column that is left is harmless or gets a warning. `is_guessed` is of the materials."""
    judge = _Judge(table, materials, is_guessed)
    remarks.warnings += judge.about_the_names()
    remarks.warnings += judge.about_the_size()
    source = source_of(table, judge, remarks)
    titles = " + ".join(table.sheet.title(k) for k in table.columns.materials)
    used = {**source.reading.columns, **({"material": titles} if titles else {})}
    return replace(source, reading=replace(source.reading, columns=used))


class _Judge:
    def __init__(self, table: Table, materials: Sequence[str | None], is_guessed: bool) -> None:
        self.table, self.materials, self.is_guessed = table, materials, is_guessed
        self.sheet, self.columns = table.sheet, table.columns
        self.is_of_parts = table.sheet.fields is PARTS
        self.has_a_count = not self.columns.chosen.keys().isdisjoint(COUNT_FIELDS)

    def __call__(
        self, sheet: Sheet, columns: Columns, column: int, place: Place, remarks: Remarks
    ) -> str | None:
        found = columns.headers[column]._replace(text=sheet.title(column))
        cells = sheet.column(column)
        if all(map(is_blank, cells)) or self.is_a_copy(column) or self.is_settled(column):
            return None
        if restriction := withdraws_a_row(cells):
            return f"says {quote(restriction)}; {sheet.flags.usual('skip_rows')} leaves out a row"
        if times := _TIMES.search("\n".join(text_of(cell)[:_GLANCE] for cell in cells)):
            return f"says {quote(times[0])}, and no count was multiplied by that"
        if why := self.sections(column):
            return why
        if speaks_of_a_material(found):
            return self.could_be_a_material(column) if self.splits(map(text_of, cells)) else None
        if self.has_no_bearing(column, place) or self.is_derived(column, remarks):
            return None
        if not (holds := what_it_holds(found, cells, place)):
            return None
        if found.field == "max_count" and not self.is_of_parts and not holds_counts(cells):
            flag = self.flag("max_count", column)
            return f"holds no numbers. If it holds yes and no, {flag} leaves out each no"
        if holds[0] is Holds.GROUPS:
            return (
                f"sets some rows apart, as with {quote(holds[1])}, and "
                + self.could_be_a_material(column)
            )
        if holds[0] is Holds.MEASURE:
            return (
                f"holds units of measure or the like, such as {quote(holds[1])}. Counts and costs "
                "were read as those of whole pieces. A unit of the sizes goes right after the size"
            )
        return self.what_numbers_could_be(column)

    def about_the_names(self) -> Iterator[str]:
        """A column of names may hold more than names: sections, or the only counts there are."""
        column = self.columns.chosen.get("name")
        if column is None or "name" in self.columns.named:
            return
        why, texts = self.sections(column), list(map(text_of, self.sheet.column(column)))
        if not self.has_a_count and all(text.isdecimal() and len(text) < _DIGITS for text in texts):
            field = "demand" if self.is_of_parts else "max_count"
            if any(a >= b for a, b in pairwise(map(int, texts))):  # numbered rows go up
                why = f"could count the pieces: {self.flag(field, column)}"
        if why:
            yield (
                f"The column {quote(self.sheet.title(column))} was read as names, but {why}. If "
                f"they are only names, say {self.flag('name', column)}."
            )

    def about_the_size(self) -> Iterator[str]:
        """Of a width and a height, either may be what is cut."""
        size = self.columns.size
        if "weight" in self.columns.named or not is_across_the_bar(self.columns.headers[size]):
            return
        for column in self.columns.materials if self.is_guessed else ():
            if self.columns.headers[column].size_word == "height":
                yield (
                    f"The column {quote(self.sheet.title(size))} was read as what is cut, but "
                    f"{quote(self.sheet.title(column))} could be that too. Say "
                    f"{self.flag('weight', size)} or {self.flag('weight', column)}."
                )

    def flag(self, field: str, column: int) -> str:
        return column_flag(field, self.sheet.title(column), self.sheet.flags)

    def is_a_copy(self, column: int) -> bool:
        """A rival that agrees with the chosen column, as `Length` may with `Length - raw`."""
        found = self.columns.headers[column]
        used = [*self.columns.chosen.values(), *self.columns.materials]
        return any(
            (found.field, found.unit) == (other.field, other.unit)
            and self.sheet.column(k) == self.sheet.column(column)
            for k in used
            if (other := self.columns.headers[k]).field
        )

    def is_settled(self, column: int) -> bool:
        """The user's choice of a column for a field settles its rivals."""
        found = self.columns.headers[column]
        is_about_the_material = not self.is_guessed and speaks_of_a_material(found)
        return is_about_the_material or (found.field in self.columns.named - {"name"})

    def splits(self, kinds: Iterable[Hashable]) -> bool:
        """Whether rows that were read as one material differ in this."""
        return len(set(zip(self.materials, kinds, strict=True))) > len(set(self.materials))

    def sections(self, column: int) -> str | None:
        """No header makes it harmless that a 2x4 and a 2x6 would be cut from one bar."""
        if not self.is_guessed:
            return None
        found = [_SECTION.search(text_of(cell)[:_GLANCE]) for cell in self.sheet.column(column)]
        seen: dict[str | None, str] = {}
        for material, match in zip(self.materials, found, strict=True):
            section = match[0].replace(" ", "").lower() if match else None
            if section and (first := seen.setdefault(material, section)) != section:
                both = f"{quote(first)} and {quote(section)}"
                return f"names the sections {both}, and {self.could_be_a_material(column)}"
        return None

    def could_be_a_material(self, column: int) -> str:
        """The flag replaces the guess, so the advice repeats the columns that are in use."""
        columns = sorted([*self.columns.materials, column])
        if self.sheet.in_file:
            flags = " ".join(self.flag("material", k) for k in columns)
        else:
            titles = [self.sheet.title(k) for k in columns]
            flags = f"{self.sheet.flags.keyword('columns')}{ {'material': titles} }"
        return f"could tell materials apart: {flags}"

    def has_no_bearing(self, column: int, place: Place) -> bool:
        found = self.columns.headers[column]
        words = set(plain_words(found))
        if words and words <= _NUMBERING:  # a bare `No.` may be a count, unless another column is
            return (self.has_a_count and place.is_first) or not holds_counts(
                self.sheet.column(column)
            )
        harmless = _NO_BEARING | _OF_A_PART if self.is_of_parts else _NO_BEARING
        return found.field == "name" or is_only_about(found, harmless)

    def is_derived(self, column: int, remarks: Remarks) -> bool:
        """Whether it is a line total, or one of two factors of the demand."""
        sheet, chosen = self.sheet, self.columns.chosen
        counts = count_columns(self.columns.headers, chosen)
        amounts = [chosen[field] for field in ("value", "weight") if field in chosen]
        words = set(plain_words(self.columns.headers[column]))
        # Under a header that does not speak of a total, a product may be chance.
        if words & TOTAL or self.columns.headers[column].field == "value":
            factors = line_total_of(sheet, column, counts, amounts) or self.total_length(column)
            if factors:
                remarks.notes.append(product_note(sheet, column, factors))
                return True
        if "demand" not in chosen or not words & _MULTIPLIES:
            return False
        others = [
            k for k in self.columns.left if _MULTIPLIES & {*plain_words(self.columns.headers[k])}
        ]
        return any(
            line_total_of(sheet, chosen["demand"], pair, pair)
            for pair in combinations(others[:_MOST_FACTORS], 2)
            if column in pair
        )

    def total_length(self, column: int) -> tuple[int, int] | None:
        chosen = self.columns.chosen
        if (count := chosen.get("demand", chosen.get("max_count"))) is None:
            return None
        sizes = self.table.numbers["min_weight"]
        rows = list(zip(self.sheet.column(column), self.sheet.column(count), sizes, strict=True))
        for style in STYLES:
            for ratio in _UNIT_RATIOS:
                if all(
                    (total := number_in(cell, style)) is not None
                    and (times := number_in(pieces, style)) is not None
                    and abs(total * ratio - times * size) <= _ROUNDING * times * size
                    for cell, pieces, size in rows
                ):
                    return count, self.columns.size
        return None

    def what_numbers_could_be(self, column: int) -> str:
        found, chosen, word = (
            self.columns.headers[column],
            self.columns.chosen,
            self.sheet.fields.word,
        )
        if found.field in chosen:
            used = quote(self.columns.header_of(found.field).text)
            return f"could be the {word(found.field)}, not {used}: {self.flag(found.field, column)}"
        if found.size_word == "length" and TOTAL.intersection(plain_words(found)):
            return "is not each row's count times its size, so one of them may be wrong"
        if found.size_word == "length" and "stock" in found.words:
            return "could be the length of the bars, which is given with the stock"
        if found.field == "tolerance":
            return f"could be a tolerance on a nominal size: {self.flag('tolerance', column)}"
        fields = ["demand"] if self.is_of_parts else ["value", "max_count"]
        could_be = [f"the {word(f)} ({self.flag(f, column)})" for f in fields if f not in chosen]
        guesses = f"could be {' or '.join(could_be)}, or " * bool(could_be)
        return f"holds numbers, which {guesses}{self.could_be_a_material(column)}"

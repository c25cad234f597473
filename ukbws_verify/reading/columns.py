"""Which column is which of a table's fields."""

import difflib
from collections.abc import Sequence
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import listed, quote
from .cells import Sheet, Unreadable, is_blank, text_of
from .column_options import ColumnOptions, column_flag, columns_title, ignore_flag, named_columns
from .contents import holds_counts, holds_numbers
from .headers import COUNT_FIELDS, COUNT_WORDS, SIZE_FIELDS, Header, header, squeezed
from .line_totals import line_total_of
from .measures import PERCENT, convertible, kind_of

_ENDS = ("min_weight", "max_weight")
NEARLY = 0.8  # how alike a misspelt header is to the right one, by difflib's ratio
_MOST_RIVALS = 8  # for a line total's factors, since every pair of them is tried


class Columns(NamedTuple):
    headers: Sequence[Header]
    chosen: dict[str, int]
    named: frozenset[str]  # the fields whose column the user named
    left: Sequence[int]  # the columns that are not chosen, ignored or ruled out
    ignored: frozenset[int]
    materials: Sequence[int] = ()  # as the user named them

    def header_of(self, field: str) -> Header:
        return self.headers[self.chosen[field]]

    @property
    def size(self) -> int:
        """The column of the size, or of its lower end."""
        return self.chosen[self.size_fields[0]]

    @property
    def size_fields(self) -> list[str]:
        return [field for field in SIZE_FIELDS if field in self.chosen]


def count_columns(headers: Sequence[Header], chosen: dict[str, int]) -> list[int]:
    """The columns that count pieces, whether they are used or not."""
    named = {chosen.get(field) for field in COUNT_FIELDS}
    return [
        k
        for k, found in enumerate(headers)
        if k in named or found.field in COUNT_FIELDS or not COUNT_WORDS.isdisjoint(found.words)
    ][:_MOST_RIVALS]


def choose_columns(sheet: Sheet, column_options: ColumnOptions) -> Columns:
    """The user's choices first, and then each field's best claim among the other columns."""
    chooser = _Chooser(sheet, column_options)
    chooser.choose_size()
    chooser.choose_best("value")
    chooser.choose_target()
    chooser.choose_name()
    chooser.choose_tolerance()
    chooser.choose_counts()
    chooser.choose_best("trim")
    chooser.refuse_near_misses()
    chosen = {
        field: chooser.chosen[field] for field in sheet.fields.words if field in chooser.chosen
    }
    named = frozenset(column_options.columns)
    ignored = frozenset(chooser.ignored)
    return Columns(chooser.headers, chosen, named, chooser.left(), ignored, chooser.materials)


class _Chooser:
    def __init__(self, sheet: Sheet, column_options: ColumnOptions) -> None:
        self.sheet, self.column_options = sheet, column_options
        self.headers = [sheet.fields.header(text) for text in sheet.headers]
        self.word = sheet.fields.word
        self.chosen, self.materials, self.ignored = named_columns(column_options, sheet.headers)
        self.ignored |= self.of_the_wrong_kind()
        self.line_totals = self.find_line_totals()

    def left(self) -> list[int]:
        taken = self.ignored | {*self.chosen.values(), *self.materials}
        return [k for k in range(len(self.headers)) if k not in taken]

    def claims(self, field: str) -> list[int]:
        """The free columns whose header names `field`, best first."""
        found = [k for k in self.left() if self.headers[k].field == field]
        return sorted(found, key=self.rank)

    def rank(self, column: int) -> tuple[bool, bool, int]:
        """Neither a line total nor a hidden column is preferred, whatever it is called."""
        is_hidden = column in self.sheet.hidden.columns
        return column in self.line_totals, is_hidden, self.headers[column].rank

    def find_line_totals(self) -> set[int]:
        """`Value` beside `Stock` and `Unit price`, or `Weight` beside `Qty` and `Unit weight`."""
        counts, found = count_columns(self.headers, self.chosen), set()
        for field in "value", "weight":
            rivals = [k for k in self.left() if self.headers[k].field == field][:_MOST_RIVALS]
            for k in rivals:
                # A weight that happens to be the stock times the length is no total of lengths.
                alike = [
                    j for j in rivals if self.headers[j].size_word == self.headers[k].size_word
                ]
                if line_total_of(self.sheet, k, counts, alike):
                    found.add(k)
        return found

    def of_the_wrong_kind(self) -> set[int]:
        """A total in metres says that the size is `length (mm)`, and not `weight (kg)`."""
        sizes = (k for k in self.left() if self.headers[k].field in SIZE_FIELDS)
        kinds = {k: kind for k in sizes if (kind := kind_of(self.headers[k].unit))}
        wanted = self.column_options.kind
        return {k for k in kinds if kinds[k] != wanted} if wanted in kinds.values() else set()

    def flag(self, field: str, column: int) -> str:
        return column_flag(field, self.sheet.headers[column], self.sheet.flags)

    def choose_best(self, field: str, claims: list[int] | None = None) -> None:
        claims = self.claims(field) if claims is None else claims
        if field in self.chosen or not claims:
            return
        best, *rivals = (self.headers[k] for k in claims)
        if rivals and self.rank(claims[0]) == self.rank(claims[1]):
            if field == "target" and not best.is_core:
                return  # the table can do without, and both get a warning
            self.refuse_tables_side_by_side(*claims[:2])
            raise InvalidProblem(
                f"the columns {quote(best.text)} and {quote(rivals[0].text)} could both be the "
                f"{self.word(field)}; rename one, or choose as in {self.flag(field, claims[0])}"
            )
        self.chosen[field] = claims[0]

    def refuse_tables_side_by_side(self, one: int, other: int) -> None:
        """Rival columns belong to two tables if an empty column parts them, or more repeat."""
        texts = [squeezed(text) for text in self.sheet.headers]
        first: dict[str, int] = {}
        repeats = [k for k, text in enumerate(texts) if text and first.setdefault(text, k) != k]
        empty = [k for k in range(one, other) if not self.sheet.headers[k]]
        if not empty and len(repeats) < 2:
            return
        start = empty[-1] + 1 if empty else repeats[0]
        left, right = columns_title(0, start - 1), columns_title(start, len(texts) - 1)
        raise InvalidProblem(
            f"there are two tables side by side, in {left} and {right}. Move the second under the "
            f"first, or leave one out, as in {ignore_flag(right, self.sheet.flags)}"
        )

    def choose_size(self) -> None:
        if "weight" in self.chosen:
            if any(end in self.chosen for end in _ENDS):
                raise InvalidProblem(
                    f"give a column for {self.word('weight')}, or for the ends of a range"
                )
            return
        if not any(end in self.chosen for end in _ENDS) and self.size_is_one_column():
            self.choose_best("weight")
            return
        for end, other in (_ENDS, _ENDS[::-1]):
            self.choose_best(end, self.like(other, self.claims(end)))
        if "min_weight" not in self.chosen:
            self.size_from_the_value()

    def size_is_one_column(self) -> bool:
        claims = {field: self.claims(field) for field in SIZE_FIELDS}
        named = {field for field in SIZE_FIELDS if claims[field]}
        core = {field for field in named if self.headers[claims[field][0]].is_core}
        if core != {"weight"} and named.issuperset(_ENDS):
            return False
        if "weight" in (fields := core or named) and len(fields) > 1:
            (end,) = fields - {"weight"}
            weight, limit = claims["weight"][0], end.replace("weight", "count")
            raise InvalidProblem(
                f"the column {quote(self.sheet.headers[weight])} stands beside one end of a range, "
                f"{quote(self.sheet.headers[claims[end][0]])}; use "
                f"'{self.word('min_weight')}' and '{self.word('max_weight')}', "
                f"or choose with {self.flag('weight', weight)}, or with "
                f"{self.flag(limit, claims[end][0])} if that is a count"
            )
        return "weight" in fields

    def like(self, field: str, claims: list[int]) -> list[int]:
        """Of `claims`, those that measure what `field` does: `max length` for `min length`."""
        if field not in self.chosen:
            return claims
        word = self.headers[self.chosen[field]].size_word
        same = [k for k in claims if self.headers[k].size_word == word]
        return same if same and field in self.column_options.columns else claims

    def size_from_the_value(self) -> None:
        """With `value=length` and no other size, each unit is worth its length."""
        value = self.chosen.get("value")
        if "max_weight" in self.chosen:
            raise InvalidProblem(
                f"there is no column '{self.word('min_weight')}' among "
                f"{listed(self.sheet.headers)}; name it with "
                f"{column_flag('min_weight', 'HEADER', self.sheet.flags)}, or fix each size "
                f"with {self.flag('weight', self.chosen['max_weight'])}"
            )
        if value is None or self.headers[value].field != "weight":
            roles = (role for role in ("weight", "min_weight") if role in self.sheet.fields.words)
            wanted = " or ".join(f"'{self.word(role)}'" for role in roles)
            raise InvalidProblem(
                f"there is no column {wanted} among {listed(self.sheet.headers)}; "
                f"name it with {column_flag('weight', 'HEADER', self.sheet.flags)}"
            )
        self.chosen["weight"] = value

    def choose_name(self) -> None:
        claims = self.claims("name")
        if self.sheet.fields.names_may_repeat:  # then any filled column will do
            filled = [k for k in claims if not all(map(is_blank, self.sheet.column(k)))]
            self.choose_best("name", filled[:1])
            return
        if claims and self.headers[claims[0]].is_core:
            self.choose_best("name")
        # A `material` or a `description` may well repeat, and then it is not the name.
        for column in claims:
            if "name" not in self.chosen and self.could_be_names(column):
                self.chosen["name"] = column

    def could_be_names(self, column: int) -> bool:
        cells = self.sheet.column(column)
        names = {text_of(cell) or f"item {k}" for k, cell in enumerate(cells, 1)}
        readable = Unreadable not in set(map(type, cells))
        return len(names) == len(cells) and readable and not all(map(is_blank, cells))

    def choose_tolerance(self) -> None:
        if "max_weight" in self.chosen:
            if "tolerance" in self.chosen:
                raise InvalidProblem(
                    "a tolerance needs one nominal size, not a range; name that with "
                    + column_flag("weight", "HEADER", self.sheet.flags)
                )
            return
        if "weight" not in self.chosen:
            return
        claims = [
            k
            for k in self.claims("tolerance")
            if self.is_about_the_size(k)
            and not _is_one_sided(self.headers[k].text)
            and holds_numbers(self.sheet.column(k))
        ]
        self.choose_best("tolerance", claims)

    def choose_target(self) -> None:
        claims = self.claims("target")
        self.choose_best(
            "target", [k for k in claims if self.headers[k].is_core or self.is_about_the_size(k)]
        )

    def is_about_the_size(self, column: int) -> bool:
        """Neither `tolerance (mm)` nor `length tolerance` is about `weight (kg)`."""
        size = self.headers[next(self.chosen[f] for f in SIZE_FIELDS if f in self.chosen)]
        word, unit = self.headers[column].size_word, self.headers[column].unit
        units_fit = not unit or not size.unit or unit == PERCENT or convertible(unit, size.unit)
        return units_fit and word in (None, size.size_word)

    def choose_counts(self) -> None:
        for field in COUNT_FIELDS:
            for column in self.claims(field):
                measured = kind_of(self.headers[column].unit)  # `stock (kg)` counts no units
                cells = self.sheet.column(column)
                # A demand may be a range, and one in words must be named in an error.
                counts = not all(map(is_blank, cells)) if field == "demand" else holds_counts(cells)
                if counts and not measured:
                    self.chosen.setdefault(field, column)

    def refuse_near_misses(self) -> None:
        """A misspelt `max_weight` must not leave a fixed weight."""
        missing = ({"max_weight", "target"} & self.sheet.fields.words.keys()) - self.chosen.keys()
        if "weight" in self.column_options.columns:
            missing.discard("max_weight")
        for column in self.left():
            text, field = self.sheet.headers[column], self.headers[column].field
            joined = "".join(self.headers[column].words)
            for wanted in sorted(missing) if field is None else ():
                word = self.word(wanted)
                close = difflib.SequenceMatcher(None, joined, squeezed(word)).ratio() >= NEARLY
                lone_min = wanted == "max_weight" and "min_weight" in self.chosen
                if close or (lone_min and ("max" in joined or "upper" in joined)):
                    raise InvalidProblem(
                        f"is the column {quote(text)} meant to be '{word}'? Call it that, or "
                        f"say {self.flag(wanted, column)} or "
                        f"{ignore_flag(text, self.sheet.flags)}"
                    )


def _is_one_sided(text: str) -> bool:
    """`Tol +` and `Tol (-)` are each half of a tolerance."""
    signs = {word for word in text.replace("(", " ").replace(")", " ").split() if word in "+-"}
    signs |= {text.strip()[0], text.strip()[-1]} & set("+-")
    return len(signs) == 1 and "plusminus" not in header(text).words

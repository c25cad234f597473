"""Rows that are about the table, and no part of it: sums, and settings such as `Stock length`.

A sum is told by its arithmetic, so in any language. Its label only decides whether to leave it out,
since 100, 200 and 300 may be three parts.
"""

import re
from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul
from typing import NamedTuple

from ..exact.notation import quote
from ..exact.rationals import common_denominator
from .cells import Row, Sheet, is_blank
from .headers import header, squeezed
from .row_numbers import rows_are, skip_flag

_SUM_STEMS = (
    "total totals totale totaal totalt totaux sum summe summa suma soma somme gesamt insgesamt "
    "razem celkem toplam yhteensä összesen итого всего 合計 小計 総計 合计 小计 总计 합계 소계"
)
_SUM_WORDS = frozenset(
    prefix + stem
    for prefix in ("", "sub", "grand", "zwischen", "gesamt", "end")
    for stem in _SUM_STEMS.split()
)
_SETTING_WORDS = frozenset(["kerf", "spacing", "capacity", "budget", "average", "mean"])
_EDGE = 3  # settings stand among the first or the last few rows
_LONGEST_LABEL = 60


class Numbers(NamedTuple):
    """The columns that a sum could be in, with an entry for each row."""

    sizes: Sequence[Fraction]
    others: Sequence[Sequence[Fraction | int | None]]
    counts: Sequence[int | None] | None  # by which a sum may be weighted, as in price times stock


def is_called_a_sum(row: Row) -> bool:
    """Whether a label starts or ends with a word for a sum: `Total`, `Subtotal oak`."""
    for cell in row:
        words = re.findall(r"[^\W\d_]+", cell[:_LONGEST_LABEL]) if isinstance(cell, str) else []
        if any(word.lower() in _SUM_WORDS for word in words[:1] + words[-1:]):
            return True
    return False


def find_sums(sheet: Sheet, numbers: Numbers, name: int | None) -> tuple[list[int], list[int]]:
    """The positions of the sums that are called so, and of the rows that only add up like one."""
    if len(sheet.rows) < 2:
        return [], []
    sums = _Sums(sheet, numbers, name)
    sums.scan()
    return sums.called, sums.suspected


def sum_warning(sheet: Sheet, positions: Sequence[int], *, left_out: bool) -> str:
    numbers = [sheet.numbers[position] for position in positions]
    start, flag = (
        rows_are(numbers, sheet.row_word, "was", "were"),
        skip_flag(numbers, sheet.flags),
    )
    if left_out:
        return f"{start} left out, as a sum. If that is right, say {flag}."
    return (
        f"{start} read, but may be a sum or a mean of other {sheet.row_word}s. If so, say {flag}; "
        f"if not, put the {sheet.row_word}s in another order."
    )


def find_settings(sheet: Sheet, label: int, size: int) -> list[int]:
    """The positions of the rows whose label speaks of the table: `Kerf`, `Stock length`."""
    labels = [cell if isinstance(cell, str) else "" for cell in sheet.column(label)]
    size_word = "".join(header(sheet.headers[size]).words)

    def is_a_setting(text: str) -> bool:
        words, joined = header(text).words, squeezed(re.sub(r"\(.*", "", text))
        echoes = len(size_word) > 1 and (joined.endswith(size_word) or size_word in words[:1])
        return echoes or is_called_a_sum([text]) or not _SETTING_WORDS.isdisjoint(words)

    positions = range(len(labels))
    edges = {*positions[:_EDGE], *positions[-_EDGE:]}
    odd = {position for position in edges if is_a_setting(labels[position])}
    if odd == edges:  # then it is how the items are named
        return []
    return sorted(odd | {k for k, text in enumerate(labels) if text.lower() in _SUM_WORDS})


def setting_warning(sheet: Sheet, positions: Sequence[int], label: int) -> str:
    numbers = [sheet.numbers[position] for position in positions]
    return (
        f"{rows_are(numbers, sheet.row_word, 'was', 'were')} read, but "
        f"{quote(sheet.column(label)[positions[0]])} may be a sum or a setting. If so, say "
        f"{skip_flag(numbers, sheet.flags)}; if not, rename it."
    )


def _whole(column: Sequence[Fraction | int | None], what: str) -> list[int]:
    """A column over its common denominator, since whole numbers add up many times faster."""
    ratios = [(0, 1) if each is None else each.as_integer_ratio() for each in column]
    common = common_denominator([Fraction(1, below) for below in {b for _, b in ratios}], what)
    return [above * (common // below) for above, below in ratios]


class _Column:
    """Running sums of a column: of its entries, and of each times its row's count."""

    def __init__(self, entries: list[int], counts: list[int] | None) -> None:
        self.entries = entries
        terms = [entries] if counts is None else [entries, list(map(mul, entries, counts))]
        self.running = [[0, *accumulate(each)] for each in terms]
        self.in_sums = [0] * len(terms)  # what the sums found so far have added to them

    def is_a_sum(self, position: int, rows: range) -> bool:
        """From the first row on, a grand total leaves out the sums that were found among them."""
        own = self.entries[position]
        return own != 0 and any(
            running[rows.stop] - running[rows.start] - own in (0, 0 if rows.start else in_sums)
            for running, in_sums in zip(self.running, self.in_sums, strict=True)
        )

    def ends_in_a_mean(self) -> bool:
        """Whether the last entry is the mean of the others, to its last digit, and they differ."""
        *others, last = self.entries
        return 2 * abs(last * len(others) - sum(others)) <= len(others) and len(set(others)) > 2

    def count_as_a_sum(self, position: int) -> None:
        for k, running in enumerate(self.running):
            self.in_sums[k] += running[position + 1] - running[position]


class _Sums:
    def __init__(self, sheet: Sheet, numbers: Numbers, name: int | None) -> None:
        self.sheet, self.name = sheet, name
        self.called: list[int] = []
        self.suspected: list[int] = []
        counts = None if numbers.counts is None else [each or 0 for each in numbers.counts]
        self.columns = [_Column(_whole(numbers.sizes, "the weights"), counts)]
        self.columns += [_Column(_whole(each, "the values"), counts) for each in numbers.others]
        self.amounts = len(self.columns)  # the columns before the counts
        if counts is not None:
            self.columns.append(_Column(counts, None))

    def scan(self) -> None:
        """A sum covers all rows so far, or those since the last sum, caption or empty row."""
        size, last = self.columns[0], len(self.sheet.rows) - 1
        plain, weighted = size.running[0], size.running[-1]
        breaks = {k for k, (a, b) in enumerate(pairwise(self.sheet.numbers), 1) if b > a + 1}
        starts, anchors = [0], {0}
        for position in range(1, last + 1):
            if position in breaks:
                starts = [starts[-1], position]  # a subtotal may itself follow an empty row
                anchors = {0, *size.in_sums, *(each[k] for each in size.running for k in starts)}
            # Only for speed: the size must add up, except in the last row.
            own = size.entries[position]
            if (
                plain[position] - own in anchors
                or weighted[position] - own in anchors
                or (position == last)
            ):
                if any(self.judge(position, range(k, position)) for k in (*starts, 0)):
                    for column in self.columns:
                        column.count_as_a_sum(position)
                    starts = [position + 1]
                    breaks.add(position + 1)
                elif position == starts[-1] + 1 and own == size.entries[position - 1]:
                    breaks.add(position + 1)  # it may be the subtotal of a single row
        if not self.called and not self.suspected:
            self.judge(0, range(1, last + 1))  # a total above its rows
        amounts = self.columns[: self.amounts]
        is_a_mean = len(amounts) > 1 and all(column.ends_in_a_mean() for column in amounts)
        if is_a_mean and last not in (*self.called, *self.suspected):
            self.suspected.append(last)

    def judge(self, position: int, rows: range) -> bool:
        """Whether the row is a sum of `rows`. If so, it is noted."""
        adds_up = [bool(rows) and column.is_a_sum(position, rows) for column in self.columns]
        if not any(adds_up[: self.amounts]):  # counts are small, and often add up by chance
            return False
        is_last = position == len(self.sheet.rows) - 1
        is_nameless = is_last and len(rows) > 1 and adds_up[0] and self.alone_has_no_name()
        if is_nameless or is_called_a_sum(self.sheet.rows[position]):
            self.called.append(position)
            return True
        if len(rows) == 1:  # a copy matters only if it doubles a stock, and it proves little
            has_counts = len(self.columns) > self.amounts
            is_likely = has_counts and len(self.sheet.rows) == 2 and is_last and all(adds_up)
        elif position == 0:  # sizes in falling order often add up, so that alone is too little
            is_likely = all(adds_up) and (len(adds_up) > 1 or len(rows) > 2)
        else:
            ends_a_long_table = is_last and len(rows) > 2
            is_likely = all(adds_up) or sum(adds_up) > 1 or ends_a_long_table
        if is_likely:
            self.suspected.append(position)
        return is_likely

    def alone_has_no_name(self) -> bool:
        if self.name is None:
            return False
        *names, last = self.sheet.column(self.name)
        return is_blank(last) and not any(map(is_blank, names))

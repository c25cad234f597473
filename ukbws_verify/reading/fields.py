"""What a kind of table holds, and what its user calls the fields and the flags.

The reader knows each field by its role, under the name that it has in `Item`. So a part's size and
a stock's length are both "weight" here, and are read by the same rules.
"""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from .headers import FIELDS, Header, header


class Fields(NamedTuple):
    words: Mapping[str, str]  # for each role that the table may have, the user's word
    header: Callable[[str], Header]  # the role that a header claims
    row: str  # what one row stands for
    beside_the_size: Sequence[str]  # a row that names a size and one of these is a header
    example: str  # of a header row
    needs_a_value: bool = False  # in every row
    names_may_repeat: bool = False
    rows_may_lack_a_size: bool = False  # as bought-in parts do, in a list of parts to cut
    may_have_a_margin: bool = False  # for jottings, under the empty cells of a CSV file's header
    prefix: str = ""  # of the table's flags, where a command reads two tables

    def word(self, role: str) -> str:
        return self.words.get(role, role)


ITEMS = Fields(
    {field: field for field in FIELDS},
    header,
    row="item",
    beside_the_size=["value"],
    example="name,value,min_weight,max_weight",
    needs_a_value=True,
)


class Flags(NamedTuple):
    """How advice spells an option. Records are read only from Python, so they have no flags."""

    fields: Fields = ITEMS
    in_file: bool = True

    def flag(self, option: str) -> str:
        """ "--stock-skip-row" for "skip_rows", in a table of stock."""
        return "--" + (self.fields.prefix + option).removesuffix("s").replace("_", "-")

    def keyword(self, option: str) -> str:
        return f"{self.fields.prefix}{option}="

    def usual(self, option: str) -> str:
        return self.flag(option) if self.in_file else self.keyword(option)

    def both(self, option: str) -> str:
        return f"{self.flag(option)} ({self.keyword(option)} in Python)"

"""The record of how a problem or an order was read from a file or a table."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from .compatibility import opens_old_pickles
from .exact.notation import listed, quote


@opens_old_pickles()
@dataclass(frozen=True, slots=True)
class Reading:
    """How a problem was read. `read_problem` and `from_records` leave one in `problem.reading`.

    For an order, `order.reading` has the columns of its parts, and the notes tell of its stock.
    Printed, it is the note that the command line shows, without the warnings.

    Attributes:
        columns: The header that each field was read from. Empty for JSON and .ukp.
        unused: The headers of the other columns.
        size_word: The table's own word for the size, such as "length", or None.
        size_unit: The unit of measure of every size in the problem, such as "mm", or None.
        notes: What was guessed or converted: an encoding, a sheet, a decimal separator.
        doubts: The warnings: what may be misread, and what settles it. Each was a `ReadingWarning`.
        rows: For an order that was read from a table, the row of each part, by its name.

    >>> print(Reading({"weight": "Length (mm)"}, ("Colour",), "length", "mm"))
    Read weight from 'Length (mm)'. Not used: 'Colour'.
    """

    columns: Mapping[str, str] = field(default_factory=dict, hash=False)
    unused: tuple[str, ...] = ()
    size_word: str | None = None
    size_unit: str | None = None
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    rows: Mapping[str, int] | None = field(default=None, hash=False, repr=False)

    def __str__(self) -> str:
        sources = ", ".join(f"{key} from {quote(header)}" for key, header in self.columns.items())
        first = f"Read {sources}." if sources else ""
        if self.unused:
            first += f" Not used: {listed(self.unused)}."
        return "\n".join(filter(None, [first, " ".join(self.notes)]))


def warnings_of(reading: Reading | None) -> tuple[str, ...]:
    return () if reading is None else reading.doubts


def caveat(reading: Reading | None) -> str:
    """For the end of an answer's first line, so that a verdict never stands alone above a doubt."""
    count = len(warnings_of(reading))
    return f", but with {count} warning{'s' * (count > 1)} about the input" if count else ""

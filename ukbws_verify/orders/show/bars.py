"""A pattern laid out along its bar: where each piece lies, and where the saw passes.

Positions are measured from the left end of the bar as it comes, before any trim. Each is an edge
of something that is kept. The blade runs to the right of it, but for the first trim, whose cut
lies within the trim.
"""

from dataclasses import dataclass
from fractions import Fraction

from ..order import Stock
from ..plan import Pattern, Piece, Plan


@dataclass(frozen=True)
class Run:
    """Equal pieces side by side. They are never listed one by one, as there may be a million."""

    piece: Piece
    part_number: int  # its place in the order, from 1
    start: Fraction
    pitch: Fraction  # a piece and a kerf
    cuts: int  # one after each piece, but for a piece that ends with the bar

    def end_of(self, index: int) -> Fraction:
        """Where a piece ends, and so where it is cut off. The first has the index 0."""
        return self.start + index * self.pitch + self.piece.size

    @property
    def end(self) -> Fraction:
        return self.end_of(self.piece.count - 1)


@dataclass(frozen=True)
class Bar:
    """One of a pattern's equal bars."""

    number: int  # the pattern's place in the plan, from 1
    pattern: Pattern
    stock: Stock
    trim: Fraction
    runs: tuple[Run, ...]
    keeps_offcut: bool

    @property
    def offcut_end(self) -> Fraction:
        return self.stock.length - self.trim

    @property
    def trims_offcut(self) -> bool:
        """Whether the far trim takes a pass of its own.

        An offcut goes on the rack with both ends clean. Scrap is not worth a pass, and with no
        offcut the cut that frees the last piece takes the trim off too.
        """
        return self.keeps_offcut and self.trim > 0

    @property
    def cuts(self) -> int:
        """The passes of the saw."""
        first_trim = 1 if self.trim else 0
        far_trim = 1 if self.trims_offcut else 0
        return first_trim + sum(run.cuts for run in self.runs) + far_trim


def bars_of(plan: Plan, min_offcut: Fraction) -> list[Bar]:
    order = plan.order
    stocks = {stock.name: stock for stock in order.stock}
    part_numbers = {part.name: number for number, part in enumerate(order.parts, 1)}
    bars = []
    for number, pattern in enumerate(plan.patterns, 1):
        stock = stocks[pattern.stock]
        trim = order.trim if stock.trim is None else stock.trim
        runs, start = [], trim
        for piece in pattern.pieces:
            pitch = piece.size + order.kerf
            following = start + piece.count * pitch
            ends_with_the_bar = following - order.kerf == stock.length
            cuts = piece.count - 1 if ends_with_the_bar else piece.count
            runs.append(Run(piece, part_numbers[piece.name], start, pitch, cuts))
            start = following
        keeps_offcut = pattern.offcut > 0 and pattern.offcut >= min_offcut
        bars.append(Bar(number, pattern, stock, trim, tuple(runs), keeps_offcut))
    return bars

"""The tables that more than one output shows."""

from collections.abc import Collection, Sequence

from ...show.tables import Table
from .sentences import cost_text
from .totals import Totals


def grid(header: Sequence[str], rows: Sequence[Sequence[str]], text: Collection[str]) -> Table:
    """A table without its empty columns. `text` names those that hold words, and not figures."""
    kept = [k for k in range(len(header)) if any(row[k] for row in rows)]
    return Table(
        "",
        [header[k] for k in kept],
        [[row[k] for k in kept] for row in rows],
        text_columns=[place for place, k in enumerate(kept) if header[k] in text],
    )


def shopping_list(totals: Totals) -> Table:
    rows = [
        [
            "take from the rack" if supply.is_on_the_rack else "buy",
            f"{supply.bars} x",  # or it would run into a name such as "6 m"
            supply.stock.name,
            supply.material or "",
            totals.lengths.full(supply.stock.length),
            cost_text(totals, supply.cost),
        ]
        for supply in totals.supplies()
    ]
    header = ["", "bars", "stock", "material", "length", "cost"]
    return grid(header, rows, text={"", "stock", "material"})

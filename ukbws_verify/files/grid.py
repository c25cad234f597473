"""Items from the rows of a spreadsheet, whichever file they came in."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import islice

from ..columns import field_of, find_columns
from ..errors import InvalidProblem
from ..problem import Item, refuse_too_many
from ..rationals import exact_text, quote
from .cells import Cell, Place, Unreadable, read_numbers

HEADER_WITHIN = 100
_SUM_ROWS = {"total", "totals", "sum", "subtotal", "grand total"}


def _text(cell: Cell) -> str:
    if isinstance(cell, Fraction):
        return exact_text(cell)
    return cell.strip() if isinstance(cell, str) else ""


def header_score(row: Sequence[Cell]) -> int:
    """How many fields a row names; above 10 if they are enough for a problem."""
    fields = {field_of(cell) for cell in row if isinstance(cell, str) and cell} - {None}
    return len(fields) + 10 * ("value" in fields and bool(fields & {"weight", "min_weight"}))


def read_grid(
    rows: Iterable[Sequence[Cell]], decimal: str | None, delimiter: str | None
) -> list[Item]:
    """`delimiter` is None for a workbook, whose cells cannot have slipped into other columns."""
    numbered = enumerate(rows, 1)
    header, columns = _header(numbered)
    name_column = columns.pop("name", None)
    names: dict[int, str] = {}
    cells: dict[Place, Cell] = {}
    for number, row in numbered:
        if all(isinstance(cell, str) and not cell.strip() for cell in row):
            continue
        if delimiter and any(map(_text, row[len(header) :])):
            raise InvalidProblem(
                f"row {number} has more cells than the header; put quotation marks around a "
                "name or number that holds the delimiter, or give the column a header"
            )
        row = [*row, *[""] * (len(header) - len(row))]
        name = "" if name_column is None else row[name_column]
        if isinstance(name, Unreadable):
            raise InvalidProblem(f"{Place(number, name_column or 0, 'name')} {name.why}")
        names[number] = _text(name) or f"item {len(names) + 1}"
        refuse_too_many(len(names))
        for field, column in columns.items():
            place = Place(number, column, field)
            if _text(row[column]) or isinstance(row[column], Unreadable):
                cells[place] = row[column]
            elif field in ("value", "min_weight"):
                raise InvalidProblem(f"{place} is empty; fill it in, or delete the row")
    numbers = read_numbers(cells, decimal, comma_is_likely=delimiter == ";")
    items: dict[str, tuple[int, Item]] = {}
    for number, name in names.items():
        places = (Place(number, column, field) for field, column in columns.items())
        if name in items:
            raise InvalidProblem(f"rows {items[name][0]} and {number} share the name {quote(name)}")
        try:
            item = Item(name, **{p.field: numbers[p] for p in places if p in numbers})
        except InvalidProblem as error:
            raise InvalidProblem(f"row {number}: {error}") from None
        called_sum = name.casefold().rstrip(":") in _SUM_ROWS and len(items) > 1
        if called_sum and item.value == sum(other.value for _, other in items.values()):
            raise InvalidProblem(f"row {number} looks like a sum, not an item; delete or rename it")
        items[name] = number, item
    return [item for _, item in items.values()]


def _header(rows: Iterator[tuple[int, Sequence[Cell]]]) -> tuple[list[str], dict[str, int]]:
    """The first row that names a value and a weight. What is above it is a title."""
    best, number, header = 0, 0, [""]
    for at, row in islice(rows, HEADER_WITHIN):
        if (score := header_score(row)) > best:
            best, number, header = score, at, [_text(cell) for cell in row]
        if best > 10:
            break
    if not best:
        raise InvalidProblem(
            "there is no header; add a first row such as name,value,min_weight,max_weight"
        )
    while not header[-1]:
        header.pop()
    try:
        return header, find_columns(header)
    except InvalidProblem as error:
        raise InvalidProblem(f"row {number}: {error}") from None

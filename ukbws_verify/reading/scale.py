"""The one unit of measure that all sizes of a table are brought to."""

from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import listed, quote
from .cell_values import CellValues, cell_error
from .cells import Sheet
from .columns import Columns
from .measures import PERCENT, convertible, factor, finest, kind_of
from .remarks import Remarks


class Scale(NamedTuple):
    unit: str | None = None
    # The units that the table has an equal claim to. If several, a bare number means nothing.
    rivals: tuple[str, ...] = ()

    def factor_from(self, unit: str | None) -> Fraction | int:
        """What to multiply a number in `unit` by. The error goes on from the name of a place."""
        if unit is None and len(self.rivals) > 1:
            raise InvalidProblem(
                f"has no unit, and the table's sizes are in different units, "
                f"{listed(self.rivals)}; write the unit after the number"
            )
        if unit is None or unit == self.unit:
            return 1
        if self.unit is None:
            raise InvalidProblem(
                f"is in {quote(unit)}, but the sizes have no unit. Leave it out, or give theirs in "
                f"a table's header, as in {quote(f'size ({unit})')}"
            )
        return factor(unit, self.unit)


def choose_scale(
    sheet: Sheet, columns: Columns, cell_values: CellValues, remarks: Remarks
) -> Scale:
    """The unit in the size's header, or else the finest in its cells, or else in any other size."""
    main = columns.size_fields
    others = [field for field in ("target", "tolerance", "trim") if field in columns.chosen]
    typed = {
        field: {entry.unit for entry in cell_values.by_field[field] if entry is not None}
        for field in (*main, *others)
    }
    stated = {field: columns.header_of(field).unit for field in typed}
    _refuse_unlike_headers(columns, stated)

    def known(units: Iterable[str | None]) -> set[str]:
        return {unit for unit in units if unit is not None and kind_of(unit)}

    in_headers = {unit for field in main if (unit := stated[field])}
    in_cells = {unit for field in main for unit in typed[field] if unit}
    elsewhere = known(unit for field in others for unit in (stated[field], *typed[field]))
    # `Weight (net)` names no unit, if its cells do.
    if not known(in_headers) and known(in_cells):
        in_headers = set()
    elif not in_headers and columns.named.isdisjoint(main):
        _refuse_unknown_units(sheet, columns, cell_values, in_cells - known(in_cells))
    if not (rivals := in_headers or in_cells or elsewhere):
        return Scale()
    unit = finest(known(rivals) or rivals)
    everywhere = known({*in_headers, *in_cells, *elsewhere})
    if converted := sorted(everywhere - {unit}):
        remarks.notes.append(f"Sizes in {', '.join(converted)} were converted to {unit}.")
    elif not in_headers:
        remarks.notes.append(f"The unit of the sizes is {quote(unit)}.")
    if not in_headers and any(None in typed[field] for field in main):
        remarks.warnings.append(
            f"Sizes with no unit in the column {quote(columns.header_of(main[0]).text)} were taken "
            f"to be in {quote(unit)}, like others in the table. Put their unit in the header."
        )
    distinct = {each.casefold(): each for each in sorted(rivals)}
    return Scale(unit, tuple(distinct.values()))


def _refuse_unlike_headers(columns: Columns, stated: dict[str, str | None]) -> None:
    units = {
        field: unit
        for field, unit in stated.items()
        if unit and (field, unit) != ("tolerance", PERCENT)
    }
    first = next(iter(units.values()), "")
    if not all(convertible(first, unit) for unit in units.values()):
        raise InvalidProblem(
            f"the columns {listed([columns.header_of(field).text for field in units])} are in "
            "different units, which cannot be converted; use one"
        )


def _refuse_unknown_units(
    sheet: Sheet, columns: Columns, cell_values: CellValues, unknown: set[str]
) -> None:
    """The k of 5k is more likely a slip or a multiplier than a unit, unless the header has it."""
    for field in columns.size_fields if unknown else ():
        for position, entry in enumerate(cell_values.by_field[field]):
            if entry is not None and entry.unit in unknown:
                why = (
                    f"must be a finite number, and {quote(entry.unit)} is no unit that we know. If "
                    f"it is one, put it in the header, as in {quote(f'size ({entry.unit})')}"
                )
                raise cell_error(sheet, columns, field, position, why)

"""An order's stock from all its sources: files, records, typed lengths and `Stock` objects."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from fractions import Fraction
from typing import Any, NamedTuple

from ...errors import InvalidProblem
from ...exact.notation import exact_text, listed, quote
from ...exact.rationals import rational
from ...reading.amounts import exact_settings, typed_amount
from ...reading.column_options import ColumnOptions
from ...reading.numerals import CURRENCY, same_currency
from ...reading.opening import (
    MAX_FILE_BYTES,
    Document,
    Request,
    file_name,
    has_no_effect,
    naming,
    read_bytes,
)
from ...reading.records import sheet_of
from ...reading.remarks import Remarks
from ...reading.source import Source
from ..order import Part, Stock
from . import slips
from .materials import is_reordered, matching_material
from .stock_table import Priced, leftovers_options, read_stock

_TYPED = re.compile(r"(?:(?P<count>\d+) *[xX\u00d7*] *)?(?P<length>[^@]*)(?:@(?P<cost>.*))?", re.S)
_STARTS_AS_A_NUMBER = re.compile(r"\s*[+-]?[.,]?[\d\u00bc-\u00be]")
_SUFFIX = re.compile(r"\.[A-Za-z]{3,}$")  # unlike the end of "2.m" or "8 ft."


class File(NamedTuple):
    path: str | os.PathLike[str]
    data: bytes
    as_leftovers: ColumnOptions | None


class Records(NamedTuple):
    records: Any


def is_a_path(given: object) -> bool:
    """Text is a length if it starts as one, unless there is such a file or it has a suffix."""
    if not isinstance(given, str):
        return isinstance(given, os.PathLike)
    is_a_length = _STARTS_AS_A_NUMBER.match(given) and not _SUFFIX.search(given)
    return not is_a_length or os.path.isfile(given)


def sources_of(given: object) -> list[object]:
    """Each source by itself, with the files read. Dictionaries in a list are one table."""
    is_one = isinstance(given, str | bytes | Mapping) or hasattr(given, "iloc")
    sources: list[object] = []
    records: list[object] = []
    for each in given if isinstance(given, Iterable) and not is_one else [given]:
        if isinstance(each, Mapping):
            sources += [] if records else [Records(records)]
            records.append(each)
        elif hasattr(each, "iloc"):
            sources.append(Records(each))
        elif isinstance(each, str | os.PathLike) and is_a_path(each):
            sources.append(_file(each))
        else:
            sources.append(each)
    return sources


def stock_from(
    sources: Sequence[object], request: Request, wanted: Sequence[Part], parts: Source
) -> list[Stock]:
    """All the stock with distinct names, in the `wanted` parts' materials and unit of measure."""
    tables = [each for each in sources if isinstance(each, File | Records)]
    # Leftovers need no option, so the options are for the other tables, if there are any.
    foreign = [each for each in tables if not (isinstance(each, File) and each.as_leftovers)]
    _warn_of_options_that_miss(request, len(foreign or tables))
    has_options = request.sheet or any(request.column_options.about_a_table.values())
    found = []
    for source in sources:
        if isinstance(source, File):
            found.append(_from_a_file(source, request, parts, bool(foreign or not has_options)))
        elif isinstance(source, Records):
            found.append(_from_records(source, request, parts))
        elif isinstance(source, Stock):
            found.append(Priced([source]))
        else:
            found.append(_typed(source, wanted, parts, request.remarks))
    _refuse_two_currencies(found)
    stock = _with_distinct_names([stock for each in found for stock in each.stock])
    options, warnings = request.column_options, request.remarks.warnings
    warnings += slips.about_bars_listed_twice([each.stock for each in found])
    if foreign and "name" not in options.columns:
        warnings += slips.about_names_of_materials(stock, wanted, options.flags)
    return _with_the_parts_materials(stock, wanted, request.remarks)


def _with_the_parts_materials(
    stock: Sequence[Stock], parts: Sequence[Part], remarks: Remarks
) -> list[Stock]:
    """Each material as the parts spell it. A note names those that match none."""
    known = list(dict.fromkeys(part.material for part in parts if part.material))
    spelt = dict.fromkeys(each.material for each in stock)
    meant = {name: matching_material(name, known) for name in spelt if name}
    if unmatched := sorted(name for name in meant if meant[name] is None):
        theirs = f"which are of {listed(known)}" if known else "which have no material"
        remarks.notes.append(f"The stock of {listed(unmatched)} matches no parts, {theirs}.")
    for name, theirs_too in meant.items():
        if theirs_too and is_reordered(name, theirs_too):
            remarks.notes.append(f"The stock of {quote(name)} is taken for {quote(theirs_too)}.")
    return [
        replace(each, material=meant.get(each.material or "") or each.material) for each in stock
    ]


def _file(path: str | os.PathLike[str]) -> File:
    try:
        data = read_bytes(path, MAX_FILE_BYTES)
    except InvalidProblem as error:
        raise InvalidProblem(
            f"{error}. A stock is a file, or a length such as 6m, '2 x 2350' or '6000 @ 31.5'"
        ) from None
    return File(path, data, leftovers_options(data))


def _warn_of_options_that_miss(request: Request, tables: int) -> None:
    options, remarks = request.column_options, request.remarks
    if not tables:
        given = options.about_a_table | {"sheet": request.sheet}
        has_no_effect("stock that is not in a table", options.flags, remarks, **given)
    elif tables > 1 and options.skip_rows:
        remarks.warnings.append(
            f"{options.flags.both('skip_rows')} left its rows out of each of {tables} tables. If "
            "it is meant for one, delete the rows there instead."
        )


@contextmanager
def _about(place: str, remarks: Remarks) -> Iterator[Remarks]:
    """Whatever is said of a table of stock starts with its name."""
    own = Remarks()
    with naming(place):
        yield own
    remarks.notes.append(f"{place}: {' '.join(own.notes)}")
    remarks.warnings += [f"{place}: {warning}" for warning in own.warnings]


def _from_a_file(file: File, request: Request, parts: Source, may_be_our_own: bool) -> Priced:
    with _about(file_name(file.path), request.remarks) as remarks:
        request = request._replace(remarks=remarks).for_one_of_several(file.data)
        is_our_own = False
        if file.as_leftovers and may_be_our_own:
            request, is_our_own = Request(file.as_leftovers, None, None, remarks), True
        found = request.open(file.path, file.data)
        if isinstance(found, Document):
            raise InvalidProblem(f"this is {found.kind}, but stock comes in a table or as lengths")
        with found.naming():
            options = request.column_options
            return read_stock(found.sheet, options, parts.scale, remarks, is_our_own=is_our_own)


def _from_records(source: Records, request: Request, parts: Source) -> Priced:
    options = request.column_options
    with _about("stock", request.remarks) as remarks:
        has_no_effect("records", options.flags, remarks, sheet=request.sheet)
        sheet = sheet_of(source.records, options, remarks)
        return read_stock(sheet, options, parts.scale, remarks, is_our_own=False)


def _typed(given: Any, wanted: Sequence[Part], parts: Source, remarks: Remarks) -> Priced:
    """A length, with a count before it and a cost after it if wanted. The length is its name."""
    typed, count, cost, currency = given, None, None, None
    with naming(f"stock {quote(given)}"):
        if isinstance(given, str) and (found := _TYPED.fullmatch(given.strip())):
            count, given = found["count"], found["length"].strip()
            if found["cost"] is not None:
                cost, currency = _typed_cost(found["cost"], parts, remarks)
        length = _typed_length(given, parts, remarks)
    if not isinstance(given, str):
        return Priced([Stock(exact_text(length), length)])
    stock = Stock(given, length, cost, available=count)
    remarks.warnings += slips.about_typed_stock(typed, given, stock, wanted, parts)
    return Priced([stock], currency)


def _typed_length(given: Any, parts: Source, remarks: Remarks) -> Fraction:
    try:
        return rational(exact_settings({"length": given}, parts, remarks).get("length"), "length")
    except InvalidProblem as error:
        if isinstance(given, str) and slips.SEVERAL_NUMBERS.fullmatch(given):
            raise InvalidProblem(f"{error}. {slips.REPEAT_THE_FLAG}") from None
        raise


def _typed_cost(text: str, parts: Source, remarks: Remarks) -> tuple[Fraction | None, str | None]:
    try:
        cost, _, currency, is_range = typed_amount(text, "cost", parts, remarks)
        if is_range or (currency and not CURRENCY.fullmatch(currency)):
            raise InvalidProblem(f"must be one number, for a whole bar, not {quote(text)}")
    except InvalidProblem as error:
        raise InvalidProblem(f"the cost {error}") from None
    return cost, currency


def _refuse_two_currencies(found: Sequence[Priced]) -> None:
    currencies = [each.currency for each in found if each.currency]
    for other in currencies:
        if not same_currency(currencies[0], other):
            raise InvalidProblem(
                f"some stock is priced in {currencies[0]}, and some in {other}; convert them to "
                "one currency"
            )


def _with_distinct_names(stock: Sequence[Stock]) -> list[Stock]:
    """The second "6m" becomes "6m (2)"."""
    named: dict[str, Stock] = {}
    copies: dict[str, int] = {}
    for each in stock:
        name = each.name
        while name in named:
            copies[each.name] = copies.get(each.name, 1) + 1
            name = f"{each.name} ({copies[each.name]})"
        named[name] = replace(each, name=name)
    return list(named.values())

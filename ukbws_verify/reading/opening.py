"""Opening a file: the table in it, whatever its format, or else its text."""

import os
import re
import sys
from codecs import BOM_UTF8, BOM_UTF16_BE, BOM_UTF16_LE
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from dataclasses import replace
from typing import NamedTuple

from ..errors import InvalidProblem
from ..exact.notation import quote
from ..provenance import Reading
from ..show.tables import printable
from .cells import Sheet
from .column_options import ColumnOptions
from .decimal_separator import DecimalSeparator
from .fields import Flags
from .formats.delimited import read_delimited
from .formats.text import decode
from .formats.workbook import is_workbook, read_workbook
from .grid import find_table
from .remarks import Remarks
from .scale import Scale
from .source import Source

MAX_FILE_BYTES = 64_000_000
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table)\b", re.IGNORECASE)


class Found(NamedTuple):
    """A file's table."""

    sheet: Sheet
    name: str | None = None  # of its sheet, in a workbook

    def naming(self) -> AbstractContextManager[None]:
        return nullcontext() if self.name is None else naming(f"sheet {quote(self.name)}")


class Document(NamedTuple):
    """A file that is no table: JSON, or .ukp."""

    text: str
    is_ukp: bool

    @property
    def kind(self) -> str:
        return "a .ukp file" if self.is_ukp else "a JSON file"


class Request(NamedTuple):
    """How the user wants a file to be read."""

    column_options: ColumnOptions
    encoding: str | None
    sheet: str | None
    remarks: Remarks

    def open(self, path: str | os.PathLike[str], data: bytes) -> Found | Document:
        options, remarks, flags = self.column_options, self.remarks, self.column_options.flags
        if is_workbook(data):
            has_no_effect("a workbook", Flags(), remarks, encoding=self.encoding)
            name, rows, hidden = read_workbook(data, self.sheet, options, remarks)
            with naming(f"sheet {quote(name)}"):
                return Found(replace(find_table(rows, options, None, remarks), hidden=hidden), name)
        text = _text(data, self.encoding, remarks)
        if document := _document(path, text):
            has_no_effect(document.kind, flags, remarks, sheet=self.sheet, **options.about_a_table)
            return document
        has_no_effect("a CSV or TSV file", flags, remarks, sheet=self.sheet)
        return Found(read_delimited(text, options, remarks))

    def for_one_of_several(self, data: bytes) -> "Request":
        """One encoding is given for all files, so it is for those that do not state theirs."""
        return self if may_need_an_encoding(data) else self._replace(encoding=None)

    def decimal_has_no_effect(self, document: Document) -> None:
        decimal = self.column_options.decimal
        has_no_effect(f"the numbers in {document.kind}", Flags(), self.remarks, decimal=decimal)

    def source_with_no_table(self) -> Source:
        return Source(DecimalSeparator(self.column_options.decimal), Scale(), Reading())


def may_need_an_encoding(data: bytes) -> bool:
    return not is_workbook(data) and not data.startswith((BOM_UTF8, BOM_UTF16_LE, BOM_UTF16_BE))


def has_no_effect(on: str, flags: Flags, remarks: Remarks, **options: object) -> None:
    for option, given in options.items():
        if given:
            remarks.warnings.append(f"{flags.both(option)} has no effect on {on}.")


def document_in(path: str, data: bytes, encoding: str | None) -> Document | None:
    """A look at the kind of file. What is wrong with it is reported when it is read."""
    with suppress(InvalidProblem):
        return None if is_workbook(data) else _document(path, _text(data, encoding, Remarks()))
    return None


def _text(data: bytes, encoding: str | None, remarks: Remarks) -> str:
    if data.startswith(b"%PDF-"):
        raise InvalidProblem("this is a PDF; save the table as .xlsx or CSV")
    text = decode(data, encoding, remarks)
    if _MARKUP.match(text):  # which many programs export under the name .xls
        raise InvalidProblem(
            "this is HTML or XML; open it in a spreadsheet program and save it as .xlsx or CSV"
        )
    return text


def _document(path: str | os.PathLike[str], text: str) -> Document | None:
    suffix = os.path.splitext(path)[1].lower()
    if suffix == ".ukp" or re.search(r"(?im)^[ \t]*begin data[ \t\r]*$", text[:10_000]):
        return Document(text, is_ukp=True)
    is_json = suffix == ".json" or re.match(r"\s*(\{|\[\s*[{\[])", text)
    return Document(text, is_ukp=False) if is_json else None


@contextmanager
def naming(place: str) -> Iterator[None]:
    """An error in the block starts with `place`."""
    try:
        yield
    except InvalidProblem as error:
        raise InvalidProblem(f"{place}: {error}") from error.__cause__


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    try:
        if path == "-":
            data = sys.stdin.buffer.read(limit + 1)
        else:
            with open(path, "rb") as file:
                data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InvalidProblem(f"cannot read {file_name(path)}: {reason}") from None
    if len(data) > limit:
        raise InvalidProblem(f"{file_name(path)} is past the limit of {limit // 10**6} MB")
    return data


def file_name(path: str | os.PathLike[str]) -> str:
    return "standard input" if path == "-" else printable(os.fspath(path))

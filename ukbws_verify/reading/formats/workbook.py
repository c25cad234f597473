"""Workbooks: which format the bytes are in, and which sheet holds the items."""

import io
import warnings

from ...errors import InvalidProblem, UkbwsError
from ...exact.notation import listed, quote
from ..cells import Hidden
from ..column_options import ColumnOptions, sheet_flag
from ..header_row import HEADER_WITHIN, best_header
from ..remarks import Remarks
from .pages import Page, Rows
from .xls import xls_pages

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MAX_UNPACKED = 256_000_000
_WAY_OUT = "save it as .xlsx or CSV"
# Other formats that are zip files, by a part that each has.
_NOT_READ = {
    "xl/workbook.bin": "an .xlsb workbook",
    "Index/Document.iwa": "an Apple Numbers document",
    "word/document.xml": "a Word document",
}
_ENCRYPTED = "EncryptedPackage".encode("utf-16-le")
_PROTECTED = "this workbook is password-protected; save it without the password"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(
    data: bytes, sheet: str | None, column_options: ColumnOptions, remarks: Remarks
) -> tuple[str, Rows, Hidden]:
    """The name and the rows of the sheet that was asked for, or of the one that holds items."""
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which we do not read
            pages = _pages(data)
            name = _choose(pages, column_options, remarks) if sheet is None else sheet
            if name not in pages:
                raise InvalidProblem(f"there is no sheet {quote(name)}, only {listed([*pages])}")
            return name, *pages[name].read(None)
    except (UkbwsError, MemoryError):
        raise
    except Exception as error:  # on a damaged file, the libraries raise errors of all kinds
        raise InvalidProblem(
            f"this is not a readable {_suffix(data)} workbook: it is damaged, protected by a "
            f"password or of another kind. Open it in a spreadsheet program and {_WAY_OUT}"
        ) from error


def _suffix(data: bytes) -> str:
    if data.startswith(_COMPOUND):
        return ".xls"
    return ".ods" if b"opendocument" in data[:200] else ".xlsx"


def _pages(data: bytes) -> dict[str, Page]:
    if data.startswith(_COMPOUND):
        if _ENCRYPTED in data:
            raise InvalidProblem(_PROTECTED)
        return xls_pages(data)
    # These three wait, since zipfile is slow to load.
    from zipfile import ZipFile

    from .ods import ods_pages
    from .xlsx import xlsx_pages

    archive = ZipFile(io.BytesIO(data))
    if sum(part.file_size for part in archive.infolist()) > _MAX_UNPACKED:
        raise InvalidProblem(f"it unpacks to more than the limit of {_MAX_UNPACKED // 10**6} MB")
    parts = set(archive.namelist())
    for part in parts & _NOT_READ.keys():
        raise InvalidProblem(f"this is {_NOT_READ[part]}, which cannot be read; {_WAY_OUT}")
    if "content.xml" in parts:
        return ods_pages(archive)
    if "[Content_Types].xml" not in parts:
        raise InvalidProblem(f"this is a zip archive and not a workbook; unpack it, or {_WAY_OUT}")
    return xlsx_pages(archive, data)


def _choose(pages: dict[str, Page], column_options: ColumnOptions, remarks: Remarks) -> str:
    if not pages:
        raise InvalidProblem(f"this document has no sheet; {_WAY_OUT}")
    scores = {
        name: best_header(page.read(HEADER_WITHIN)[0], column_options)[0]
        for name, page in pages.items()
    }
    with_items = [name for name in pages if scores[name].names]
    visible = [name for name in pages if not pages[name].is_hidden]
    candidates = [name for name in with_items if name in visible] or with_items
    if candidates:
        chosen = max(candidates, key=lambda name: scores[name].rank)  # of equals, the first
    else:
        chosen = max(visible or pages, key=scores.__getitem__)
    if len(as_good := [name for name in candidates if scores[name][:2] == scores[chosen][:2]]) > 1:
        raise InvalidProblem(
            f"the sheets {listed(as_good)} each hold items; choose one with "
            + column_options.flags.both("sheet")
        )
    if others := [name for name in pages if name != chosen]:
        remarks.notes.append(f"The sheet {quote(chosen)} was read, and not {listed(others)}.")
    # A sheet that lacks a column that the user named is ruled out by that.
    met = scores[chosen].options_met
    rivals = [name for name in with_items if name != chosen and scores[name].options_met >= met]
    if chosen not in visible:
        remarks.warnings.append(
            f"The sheet {quote(chosen)} was read, but it is hidden or linked from another file. "
            f"If it is the right one, say {sheet_flag(chosen, column_options.flags)}."
        )
    elif rivals:
        remarks.warnings.append(
            f"The sheet {quote(chosen)} was read, but there are items in {listed(rivals)} too. "
            f"Choose one, as in {sheet_flag(chosen, column_options.flags)}."
        )
    return chosen

"""Files as people's programs save them, made afresh for the tests of reading."""

import io
import json
import shlex
import zipfile

import openpyxl
import xlwt

from ukbws_verify import read_problem
from ukbws_verify.cli import main

LIBREOFFICE = 'xmlns:calcext="urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0"'


def reader(folder):
    def read(content, name="items.csv", total=25, **options):
        (folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_problem(folder / name, total=total, **options)

    return read


def solver(folder, capsys):
    """Gives the status, the value and standard error of `solve`. A lone slash is a line break."""

    def run(table, flags, name="t.csv", encoding="utf-8"):
        data = table if isinstance(table, bytes) else lines(table).encode(encoding)
        (folder / name).write_bytes(data)
        try:
            status = main(["solve", str(folder / name), "--json", *shlex.split(flags)])
        except SystemExit as end:
            status = end.code
        said = capsys.readouterr()
        return status, json.loads(said.out)["value"] if said.out else None, said.err

    return run


def lines(table):
    return table.replace(" / / ", "\n\n").replace(" / ", "\n")


def workbook(*sheets, formats=(), merged=(), change=lambda book: None):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for number, rows in enumerate(sheets, 1):
        sheet = book.create_sheet(f"page {number}")
        for row in rows:
            sheet.append(row)
    for cell, style in formats:
        sheet[cell].number_format = style
    for block in merged:
        sheet.merge_cells(block)
    change(book)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def repacked(data, old, new):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(packed, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(old, new))
    return packed.getvalue()


def archive(parts):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as target:
        for name, content in parts.items():
            target.writestr(name, content)
    return packed.getvalue()


def xls(rows, change=lambda sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("page 1", cell_overwrite_ok=True)
    for r, row in enumerate(rows):
        for c, cell in enumerate(row):
            sheet.write(r, c, cell)
    change(sheet)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def ods_cell(cell):
    """Text that starts with < is a cell's XML."""
    if isinstance(cell, str):
        return cell if cell.startswith("<") else typed("string", cell)
    return typed("float", cell, f'office:value="{cell}"')


def typed(kind, shown, more=""):
    start = f'<table:table-cell office:value-type="{kind}" {more}>'
    return f"{start}<text:p>{shown}</text:p></table:table-cell>"


def ods(rows, more_sheets="", styles=""):
    """As LibreOffice lays it out, with empty cells and rows repeated to the edge of the sheet."""
    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    body = "".join(f"<table:table-row>{''.join(map(ods_cell, row))}{rest}" for row in rows)
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "style", "table", "text")
    )
    content = (
        f"<office:document-content {spaces} {LIBREOFFICE}>{styles}<office:body><office:spreadsheet>"
        f'<table:table table:name="page 1">{body}'
        f'<table:table-row table:number-rows-repeated="1048000">{rest}</table:table>'
        f"{more_sheets}</office:spreadsheet></office:body></office:document-content>"
    )
    kind = "application/vnd.oasis.opendocument.spreadsheet"
    return archive({"mimetype": kind, "content.xml": content})

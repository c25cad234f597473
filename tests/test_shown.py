"""A workbook is read as it is shown, or a warning says how not. Small files stay cheap."""

import re
import tracemalloc

import pytest
import xlwt

from ukbws_verify import InvalidProblem, ReadingWarning
from ukbws_verify.reading.formats import pages

from .saved import ods, ods_cell, reader, repacked, solver, typed, workbook, xls

pytestmark = pytest.mark.filterwarnings("error::ukbws_verify.ReadingWarning")
BAR = "--total ..6000 --spacing 3"
HEADER = ["Part", "Price", "Length (mm)", "Stock"]
PARTS = [HEADER, ["shelf", 14, 1180, 3], ["rail", 9, 740, 4], ["brace", 4, 355, 6]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    return reader(tmp_path_factory.mktemp("shown"))


@pytest.fixture
def ukbws(tmp_path, capsys):
    return solver(tmp_path, capsys)


def formatted(rows, column, *styles):
    """A workbook with these formats down a column. The last holds for the rest of it."""
    cells = [(f"{column}{k + 2}", styles[min(k, len(styles) - 1)]) for k in range(len(rows) - 1)]
    return workbook(rows, formats=cells)


def number(value, shown, more=""):
    return typed("float", shown, f'office:value="{value}" {more}')


def ods_sheet(name, rows, times=1, more="", first=""):
    body = "".join(
        f"<table:table-row>{''.join(map(ods_cell, row))}</table:table-row>" for row in rows
    )
    body = body.replace(
        "<table:table-row>", f'<table:table-row table:number-rows-repeated="{times}">'
    )
    return f'<table:table table:name="{name}" {more}>{first}{body}</table:table>'


def with_a_hidden_row():
    yield workbook(PARTS, change=lambda book: setattr(book.active.row_dimensions[3], "hidden", 1))
    yield xls(PARTS, lambda sheet: setattr(sheet.row(2), "hidden", True))
    start = f"<table:table-row>{ods_cell('rail')}".encode()
    yield repacked(ods(PARTS), start, start.replace(b"row>", b'row table:visibility="filter">'))


@pytest.mark.parametrize("data", list(with_a_hidden_row()), ids=["xlsx", "xls", "ods"])
def test_a_hidden_row(data, ukbws):
    _, value, said = ukbws(data, BAR)
    assert (value, bool(re.search("warning: Row 3 .*hidden.*--skip-row 3", said))) == ("70", True)
    assert ukbws(data, f"{BAR} --skip-row 3 --strict")[1] == "66"


def test_a_hidden_column_is_not_preferred(ukbws):
    def hide(book):
        book.active.column_dimensions["A"].hidden = True

    rows = [["Price", "Unit price", "Length"], [5, 14, 1]]
    assert ukbws(workbook(rows, change=hide), "--total 1")[1] == "14"
    _, value, said = ukbws(workbook(rows, change=hide), "--total 1 --ignore 'Unit price'")
    assert (value, "'Price' was read, although it is hidden" in said) == ("5", True)


def with_a_hidden_sheet():
    old, shown = [HEADER, ["shelf", 5, 1180, 30]], [["Part", "Unit price", *HEADER[2:]], *PARTS[1:]]
    yield workbook(shown, old, change=lambda book: setattr(book["page 2"], "sheet_state", "hidden"))
    style = (
        '<style:style style:name="h"><style:table-properties table:display="false"/></style:style>'
    )
    yield ods(PARTS, ods_sheet("page 2", old, more='table:style-name="h"'), style)
    yield ods(PARTS, ods_sheet("page 2", old, first="<table:table-source/>"))


@pytest.mark.parametrize("data", list(with_a_hidden_sheet()), ids=["xlsx", "ods", "linked"])
def test_a_hidden_sheet_is_not_preferred(data, ukbws):
    _, value, said = ukbws(data, BAR)
    assert (value, bool(re.search("warning: .*'page 2' too.*--sheet", said))) == ("70", True)
    assert ukbws(data, f"{BAR} --sheet 'page 2' --strict")[1] == "25"


BALANCES = [["Name", "Balance", "Stock"], ["a", 1260.1 - 1185.99, 1], ["b", 89.99, 1]]
GROSS = [["Name", "Gross", "Stock"], ["a", 74.1132, 1], ["b", 119, 1]]
IN_METRES = [["Part", "Price", "Length", "Stock"], *PARTS[1:]]
TOLERANCES = [[*HEADER[:3], "Tolerance"], ["shelf", 14, 1180, 0.5], ["rail", 9, 740, 1]]
PER_METRE = [["Part", "Price", "Length (m)", "Stock"], ["a", 12, 1.18, 3], ["b", 12, 0.74, 4]]
CALCULATED = 'table:formula="of:=A" calcext:value-type='
HASH = typed("string", "#4", f'{CALCULATED}"string" office:string-value="#4"')
SCALED = (
    '<number:number-style xmlns:number="urn:oasis:names:tc:opendocument:xmlns:datastyle:1.0">'
    '<number:number number:display-factor="1000"/><number:text> m</number:text>'
    "</number:number-style>"
)
PAYMENT = "--total 164.10 --minimize --column weight=Balance"


@pytest.mark.parametrize(
    ("data", "flags", "value"),
    [
        (formatted(BALANCES, "B", "0.00"), PAYMENT, "2"),
        (workbook(BALANCES), PAYMENT, "2"),
        (
            formatted([BALANCES[0], ["a", 1000074.11 - 10**6, 1], BALANCES[2]], "B", "0.00"),
            PAYMENT,
            "2",
        ),
        (formatted(IN_METRES, "C", '0.000," m"'), "--total ..6m", "71"),
        (formatted(PARTS, "C", '0.000," m"'), "--total ..6000", "71"),
        (formatted(PARTS, "C", "#,##0_);[Red](#,##0)"), BAR, "70"),
        (formatted(PARTS, "B", "#,##0.00\\ [$€-407]", '0.00" EUR"'), BAR, "70"),
        (formatted(TOLERANCES, "D", '"± "0.0" cm"'), "--total 1185", "14"),
        (
            ods([["Price", "Length"], [14, number(1180, "1,180 m")]], styles=SCALED),
            "--total 1.18m",
            "14",
        ),
        (ods([HEADER[:3], [HASH, 14, 1180], ["#5", 9, 740]]), BAR, "72"),
        (
            ods([HEADER, [*PARTS[1][:3], number(0, "", f'{CALCULATED}"float"')], PARTS[2]]),
            BAR,
            "36",
        ),
    ],
    ids=range(11),
)
def test_what_is_shown_is_honoured(data, flags, value, ukbws):
    status, found, said = ukbws(data, f"{flags} --strict")
    assert (status, found) == (0, value), said


def filled_down():
    rows = [*PARTS, *[[xlwt.Formula('""')] * 4] * 3]
    return xls([[*row, None, *row] if 0 < k < 4 else row for k, row in enumerate(rows)])


@pytest.mark.parametrize(
    ("data", "flags", "value", "message"),
    [
        (formatted(GROSS, "B", "0.00"), "--total 193.11 --column weight=Gross", None,
         "warning: The cell B2 .* shown as 74.11, .* 74.1132"),
        (ods([["Size"], [number(74.1132, "74,11")]]), "--total 74.11", None, "shown as 74.11, "),
        (formatted(PER_METRE, "B", '0.00" €/m"'), "--total ..6m --spacing 3mm", "72",
         "warning: The cell B2 .* per 'm'.*--column value=Price"),
        (formatted(PARTS, "D", '0" boxes"'), BAR, "70", "warning: The cell D2 .* with 'boxes'"),
        (formatted(PARTS, "B", "#,##0.00\\ [$€-407]", "[$¥-411]#,##0"), BAR, None,
         "error: .*cell B3 .* in ¥, and an earlier one in €"),
        (ods([["Price", "Size"], [number(1, "1,00 €"), 1], [number(9, "¥9"), 1]]), BAR, None,
         "error: .* in ¥, and an earlier one in €"),
        (filled_down(), BAR, "70", "(?s)Rows 5 to 7 .* no result.*--ignore \"columns F..I\""),
    ],
    ids=range(7),
)  # fmt: skip
def test_what_cannot_be_honoured_is_named(data, flags, value, message, ukbws):
    _, found, said = ukbws(data, flags)
    assert found == value
    assert re.search(message, said), said


def test_a_name_keeps_its_leading_zeros(read):
    rows = [["SKU", "Price", "Length"], [45, 9, 740], [123456, 14, 1180]]
    for style, names in ("00000", ["00045", "123456"]), ('"P-"00-00', ["P-00-45", "P-1234-56"]):
        assert [item.name for item in read(formatted(rows, "A", style)).items] == names
    assert read(ods([rows[0], [number(45, "00045"), 9, 740]])).items[0].name == "00045"


SMALL = [["Price", "Length"], [1, 2]]
ACROSS = number(1, 1, 'table:number-columns-repeated="16384"')


def costly():
    yield ods(SMALL, "".join(ods_sheet(k, [[1]], 10**6) for k in range(400))), "3000"
    header = ods_sheet("wide", SMALL[:1]).removesuffix("</table:table>")
    yield ods([], header + ods_sheet("", [[ACROSS]], 3000).partition(">")[2]), "6000"
    edge = "".join(f'<row r="{k}"><c r="XFD{k}" s="0"/></row>' for k in range(3, 2003))
    yield repacked(workbook(SMALL), b"</sheetData>", f"{edge}</sheetData>".encode()), "3000"


@pytest.mark.parametrize(("data", "value"), list(costly()), ids=["many sheets", "wide", "styled"])
def test_a_small_file_takes_little_memory(data, value, ukbws):
    tracemalloc.start()
    try:
        assert ukbws(data, "--total ..6000")[:2] == (0, value)
        assert tracemalloc.get_traced_memory()[1] < 100_000_000
    finally:
        tracemalloc.stop()


def test_a_long_cell_is_refused_only_if_it_is_used(ukbws):
    long = "x" * (pages.MAX_CHARACTERS + 1)
    status, _, said = ukbws(ods([["Name", *SMALL[0]], [long, 1, 2]]), "--total ..6000")
    assert (status, "limit of 131,072 characters" in said, len(said) < 500) == (2, True, True)
    assert ukbws(ods([["Notes", *SMALL[0]], [long, 1, 2]]), "--total ..6000")[1] == "3000"


def test_the_limits_on_cells_and_rows(read, monkeypatch):
    with pytest.raises(InvalidProblem, match="limit of 1,048,576 rows"):
        read(ods([], ods_sheet("long", SMALL, 10**6)))
    with pytest.raises(InvalidProblem, match="limit of 32,000,000 cells"):
        read("Price,Length" + ",x" * 16_000 + "\n1,2" * 2000)
    monkeypatch.setattr(pages, "MAX_CELLS", 10)
    for data in workbook(PARTS), ods(PARTS):
        with pytest.raises(InvalidProblem, match="limit of 10 cells"):
            read(data)


def test_cells_beside_the_table_are_named(read):
    with pytest.warns(ReadingWarning, match='column F was not used.*--ignore "column F"'):
        read(workbook([HEADER, [*PARTS[1], None, 6000]]))
    assert read(workbook([HEADER, [*PARTS[1], None, 6000]]), ignore="column F").reading.doubts == ()

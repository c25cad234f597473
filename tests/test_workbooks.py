"""Each format of workbook is read as it is shown, and what it cannot tell us is named."""

import datetime
import sys

import pytest
import xlwt

from ukbws_verify import InvalidProblem, Item, MissingExtra, ReadingWarning, solve

from .saved import archive, ods, reader, repacked, typed, workbook, xls

pytestmark = pytest.mark.filterwarnings("error::ukbws_verify.ReadingWarning")
HEADER = ["name", "value", "min_weight", "max_weight"]
ROWS = [HEADER, ["a", 1, 4, 5], ["b", 9, 3, 5]]
ITEMS = (Item("a", 1, 4, 5), Item("b", 9, 3, 5))


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    return reader(tmp_path_factory.mktemp("workbooks"))


def strict(data):
    for part in b"spreadsheetml/2006/main", b"officeDocument/2006/relationships":
        usual = b"http://schemas.openxmlformats.org/" + part
        data = repacked(data, usual, b"http://purl.oclc.org/ooxml/" + part.replace(b"2006/", b""))
    return data


def with_last(cell):
    return [*ROWS[:2], ["b", 9, 3, cell]]


def formulas(*stored):
    """As a library writes formulas that it cannot calculate, asking for that to be done on load."""
    data = workbook([HEADER, *([f"n{k}", f"=E{k}-F{k}", 3, 5] for k in range(len(stored)))])
    for k, value in enumerate(stored):
        for empty in b"<v />", b"<v></v>":
            end = f"F{k}</f>".encode()
            data = repacked(data, end + empty, end + f"<v>{value}</v>".encode())
    return data


def test_every_format(read):
    for data in strict(workbook(ROWS)), xls(ROWS), ods([[], ["Title"], *ROWS]):
        assert read(data, "any name").items == ITEMS


def test_a_merged_cell_holds_for_all_its_rows(read):
    spanning = typed("float", 5, 'office:value="5" table:number-rows-spanned="2"')
    for data in (
        workbook(ROWS, merged=["D2:D3"]),
        strict(workbook(ROWS, merged=["D2:D3"])),
        xls([*ROWS[:2], ["b", 9, 3]], lambda sheet: sheet.write_merge(1, 2, 3, 3, 5)),
        ods([HEADER, ["a", 1, 4, spanning], ["b", 9, 3, "<table:covered-table-cell/>"]]),
    ):
        problem = read(data, total=5)
        assert (problem.items, solve(problem).value) == (ITEMS, 9)


def test_merged_names_titles_headers_and_whole_items(read):
    names = [item.name for item in read(workbook(ROWS, merged=["A2:A3"])).items]
    assert names == ["a", "a (row 3)"]
    tall = [[*HEADER, "note"], ["a", 1, 4, 5, "one"], [None] * 4 + ["two"], ROWS[2]]
    assert read(workbook(tall, merged=[f"{c}2:{c}3" for c in "ABCD"])).items == ITEMS
    top = [["Price"], ["name", "value", "Length"], [None, None, "min", "max"]]
    blocks = ["A1:D1", "A2:A3", "B2:B3", "C2:D2"]
    assert read(workbook([*top, *ROWS[1:]], merged=blocks)).items == ITEMS


def test_a_placeholder_is_not_a_result(read):
    with pytest.raises(InvalidProblem, match=r"cell B2 .* never calculated.* save it"):
        read(formulas(0))
    with pytest.warns(ReadingWarning, match="cell B3 .* may never have been calculated"):
        assert [item.value for item in read(formulas(9, 0)).items] == [9, 0]
    calculated = repacked(formulas(0), b'fullCalcOnLoad="1"', b"")
    assert read(calculated).items[0].value == 0


DATE_STYLE = xlwt.easyxf(num_format_str="d-mmm")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (xls(ROWS, lambda sheet: sheet.row(2).set_cell_error(3, "#DIV/0!")), "error '#DIV/0!'"),
        (xls(with_last(xlwt.Formula("C3*2"))), "no stored value"),
        (xls(ROWS, lambda s: s.write(2, 3, datetime.date(2026, 9, 5), DATE_STYLE)), "is a date"),
        (xls(with_last(True)), "'True'"),
        (ods(with_last(typed("string", "#REF!", 'table:formula="of:=A"'))), "error '#REF!'"),
        (ods(with_last('<table:table-cell table:formula="of:=[.C3]*2"/>')), "no stored value"),
        (ods(with_last(typed("date", "05/09", 'office:date-value="2026-09-05"'))), "is a date"),
    ],
    ids=range(7),
)
def test_a_bad_cell_never_passes_for_an_empty_one(data, message, read):
    with pytest.raises(InvalidProblem, match=f"sheet 'page 1': cell D3 .*{message}"):
        read(data)


def test_a_format_can_show_a_fraction_a_unit_or_a_percentage(read):
    header, third = ["value", "length (mm)", "tolerance"], 100 / 3
    styles = ["# ?/?", '0" cm"', "0%"]

    def write(sheet):
        for column, (number, style) in enumerate(zip([third, 25, 0.02], styles, strict=True)):
            sheet.write(1, column, number, xlwt.easyxf(num_format_str=style))

    shown = [
        typed("float", "33 1/3", f'office:value="{third}"'),
        typed("float", "25 cm", 'office:value="25"'),
        typed("percentage", "2%", 'office:value="0.02"'),
    ]
    formats = zip(["A2", "B2", "C2"], styles, strict=True)
    for data in (
        workbook([header, [third, 25, 0.02]], formats=formats),
        xls([header], write),
        ods([header, shown]),
    ):
        assert read(data).items == (Item("item 1", "100/3", 245, 255),)


def test_a_guessed_sheet_and_a_flag_with_no_effect_are_said(read):
    data = workbook([["length"], [3]], ROWS)
    with pytest.warns(ReadingWarning, match="items in 'page 1' too.*--sheet \"page 2\""):
        assert read(data).items == ITEMS
    data = workbook([["notes"]], ROWS)
    assert "'page 2' was read, and not 'page 1'" in str(read(data).reading)
    with pytest.warns(ReadingWarning, match="--encoding .* no effect on a workbook"):
        assert read(data, encoding="cp949").items == ITEMS
    german = workbook(ROWS, [["Preis", "Länge"], [1, 2]])
    columns = {"value": "Preis", "weight": "Länge"}
    assert read(german, columns=columns).items == (Item("item 1", 1, 2),)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (archive({"xl/workbook.bin": ""}), r"an \.xlsb workbook"),
        (archive({"Index/Document.iwa": ""}), "Apple Numbers"),
        (archive({"items.csv": ""}), "zip archive"),
        (repacked(ods(ROWS), b"</office:body>", b""), r"not a readable \.ods"),
        (xls(ROWS)[:700], r"not a readable \.xls "),
        (b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "password"),
        (b"<html><table></table></html>", "HTML"),
        (b"%PDF-1.7", "PDF"),
    ],
    ids=range(8),
)
def test_other_formats_are_named(data, message, read):
    with pytest.raises(InvalidProblem, match=f"{message}.* save "):
        read(data)


@pytest.mark.parametrize(("make", "library"), [(xls, "xlrd"), (ods, "defusedxml.ElementTree")])
def test_without_the_extra(make, library, read, monkeypatch):
    monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(MissingExtra, match=r"\[xlsx\]"):
        read(make(ROWS))

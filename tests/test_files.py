import datetime
import json
import sys
from contextlib import suppress
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import InvalidProblem, Item, MissingExtra, Problem, solve, strategies
from ukbws_verify.cli import writing as output
from ukbws_verify.reading import files

from .saved import reader, repacked, workbook

EXPECTED = Problem([Item("Größe €", "1250.5", "1.8", "2.2"), Item("wide", 8, "4.5", 5)], 25)
HEADER = "name,value,min_weight,max_weight\n"
CLEAN = HEADER + "Größe €,1250.5,1.8,2.2\nwide,8,4.5,5\n"
GERMAN = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [HEADER.strip().split(","), ["Größe €", 1250.5, 1.8, 2.2], ["wide", 8, 4.5, 5]]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    return reader(tmp_path_factory.mktemp("files"))


SAVED = {
    "clean": CLEAN,
    "windows lines": CLEAN.replace("\n", "\r\n"),
    "old mac lines": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "semicolons": CLEAN.replace(",", ";"),
    "decimal commas": GERMAN,
    "quoted decimal commas": HEADER + 'Größe €,"1250,5","1,8","2,2"\nwide,8,"4,5",5',
    "sep line": "sep=;\r\n" + GERMAN,
    "odd sep line": "sep=~\n" + CLEAN.replace(",", "~"),
    "thousands by comma": CLEAN.replace("1250.5", '"1,250.50"'),
    "thousands by point": GERMAN.replace("1250,5", "1.250,50"),
    "thousands by space": GERMAN.replace("1250,5", "1\u202f250,5"),
    "thousands by apostrophe": CLEAN.replace("1250.5", "1'250.5"),
    "dollars": CLEAN.replace("1250.5", "$1250.50").replace(",8,", ",$ 8.00,"),
    "euros": GERMAN.replace("1250,5", "1.250,50\u00a0€"),
    "fractions": CLEAN.replace("1.8", "9/5").replace("4.5", "4 1/2"),
    "vulgar fractions": CLEAN.replace("4.5", "4½"),
    "title": "Prices, 2026\nvalue\n\n" + CLEAN,
    "empty rows": "\n" + CLEAN.replace("\n", "\n,,,\n\n"),
    "spaces": CLEAN.replace(",", " , "),
    "other columns": 'note,W_MAX,Name,w_min,Value\n"a,\nb",2.2,Größe €,1.8,1250.5\n,5,wide,4.5,8',
    "headers with units": CLEAN.replace(HEADER, "Item,Price ($),Min Weight (kg),Weight (max)\n"),
}


@pytest.mark.parametrize("form", SAVED)
def test_saved_forms(form, read):
    assert read(SAVED[form]) == EXPECTED


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(encoding, read):
    as_json = json.dumps(json.loads(EXPECTED.to_json()), ensure_ascii=False)
    for text, name in (
        (GERMAN, "a.csv"),
        (SAVED["tabs"], "a.tsv"),
        (as_json, "a.json"),
        (as_json, "a"),
    ):
        assert read(text.encode(encoding), name) == EXPECTED


def test_a_named_encoding(read):
    assert (
        read("name,value,weight\nбрус,1,2".encode("cp1251"), encoding="cp1251").items[0].name
        == "брус"
    )


def test_weight_alone_and_no_names(read):
    assert read("Weight,Value\n2,(3)\n4,\u22125").items == (
        Item("item 1", -3, 2),
        Item("item 2", -5, 4),
    )


def test_blank_cells_and_targets(read):
    problem = read("value,min_weight,max_weight,target\n1,2,,\n1,2,3,2.5")
    assert problem.items == (Item("item 1", 1, 2), Item("item 2", 1, 2, 3, target="2.5"))


@pytest.mark.parametrize(
    ("text", "options", "value"),
    [
        ("value;weight\n1,250;2,5", {}, "1.25"),
        ("value;weight\n1,250;2.5", {}, 1250),
        ("value;weight\n1.250;2,5", {}, 1250),
        ("value,weight\n1.250,2", {}, "1.25"),
        ("value;weight\n1,250;2", {"decimal": "comma"}, "1.25"),
        ("value;weight\n1,250;2", {"decimal": "point"}, 1250),
        ("value;weight\n1,250,000;2", {}, 1250000),
    ],
)
def test_what_settles_a_separator(text, options, value, read):
    assert read(text, **options).items[0].value == Fraction(value)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + 'a,"1,250",2,3', r"cell B2 .* ambiguous.* 1250 .* 1\.25 .*--decimal"),
        ("value;weight\n1.250;2", "cell A2 .* ambiguous"),
        ("value;weight\n1,250;2,5\n1;2.5", "cell A2 .* ambiguous"),
        (HEADER + "a,1,05-Sep,3", "cell C2 .* is a date.*format the column as text"),
        (HEADER + "a,1,9/5/2026,3", "cell C2 .* is a date"),
        (HEADER + "a,=B1*2,1,3", "cell B2 .* is a formula"),
        (HEADER + "a,1,$2,3", "cell C2 .* must be a finite number"),
        (HEADER + "a,10²,2,3", "cell B2 .* must be a finite number"),
        (HEADER + "a,NaN,2,3", "cell B2 .* must be a finite number"),
        (HEADER + "a,1e999999999,2,3", "cell B2 .* 500 digits"),
        (HEADER + "a,$1,2,3\nb,€1,2,3", "one currency"),
        (HEADER + "a,,2,3", r"cell B2 \(row 2, value\) is empty"),
        (HEADER + "a,1,1,8,2,2", "row 2 has more cells than the header"),
        (HEADER + 'a,1,2,3\n"b,1,2,3\nc,1,2,3', "row 3 opens a quotation mark"),
        (HEADER + "a,1,3,2", "row 2: item 'a': min_weight 3 is above"),
        (HEADER + "a,1,2,3\n\na,1,2,3", "rows 2 and 4 share the name 'a'"),
        (HEADER, "no items"),
        ("name,value,min_weight,max_wieght\na,1,2,3", "meant to be 'max_weight'"),
        ("name,value,weight,max_weight\na,1,2,3", "beside one end of a range"),
        ("value,value,weight\n1,2,3", "could both be the value"),
        ("value,min (kg),max (mm)\n1,2,3", "different units"),
        ("name,Preis,weight\na,1,2", "no column 'value'.*--column value=Preis"),
        ("a,1,2,3", "no header"),
        (" \n", "empty"),
        (b"\x81\x8d\xff", "--encoding"),
        ("name,value,weight\nбрус,1,2".encode("cp1251"), "--encoding"),
        (CLEAN.encode() + b"\xe9,1,2,3", "--encoding"),
        (CLEAN.replace("wide", "wi\0de"), "line 3 holds a zero byte"),
        (b"\xd0\xcf\x11\xe0rest", "save it as .xlsx"),
        (b"PK\x03\x04rest", "not a readable .xlsx"),
    ],
)
def test_a_bad_table_names_the_place_and_the_cause(text, message, read):
    with pytest.raises(InvalidProblem, match=f"items.csv: .*{message}"):
        read(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            '{"items": [{"value": 1, "min_weight": 1, "max_wieght": 2}]}',
            "item 1 .*did you mean 'max_weight'",
        ),
        ('{"items": [], "totl": 1}', "unknown field 'totl'"),
        ('{"items": [{"value": NaN, "min_weight": 1}]}', "value must be a finite number"),
        ('{"items": [{"value": true, "min_weight": 1}]}', "boolean"),
        ('{"items": [{"value": 1e999999999, "min_weight": 1}]}', "500 digits"),
        ('{"items": [{"name": "a", "value": 1}]}', r"item 1 \('a'\) has no field 'min_weight'"),
        ('{"items": [], "items": []}', "given twice"),
        ('{"items": [7]}', "item 1 must be a JSON object"),
        ('{"items": [{"value": 1, "min_weight": 1}], "sense": false}', "sense"),
        ('{\n"items": [,]}', "line 2, column"),
        pytest.param("[" * 10**5, "nested too deeply", id="deep"),
    ],
)
def test_bad_json(text, message, read):
    with pytest.raises(InvalidProblem, match=message):
        read(text, "p.json")


def test_json_numbers_never_pass_through_floats(read):
    problem = read('[{"value": 0.12345678901234567890123, "min_weight": 1}]', "p.json")
    assert problem.items[0].value == Fraction("0.12345678901234567890123")


@given(strategies.problems(), st.text(min_size=1).filter(str.strip))
def test_json_reads_back_equal(read, problem, name):
    problem = Problem(
        [*problem.items, Item("_" + name, "1/3", 1, target="2/7")], problem.total, problem.sense
    )
    assert read(problem.to_json(), "p.json", total=None) == problem


def test_the_total_and_sense(read):
    assert read(EXPECTED.to_json(), "p.json", total=3, sense="min") == Problem(
        EXPECTED.items, 3, "min"
    )
    with pytest.raises(InvalidProblem, match="--total"):
        read(CLEAN, total=None)


def test_workbooks(read):
    assert read(workbook(ROWS), "a.xlsx") == EXPECTED
    assert (
        read(workbook([["notes"]], [["Title"], [], *([None, *row] for row in ROWS)]), "a.xlsx")
        == EXPECTED
    )
    assert read(workbook(ROWS[:2], ROWS), "a.xlsx", sheet="page 2") == EXPECTED
    wrong_size = repacked(workbook(ROWS), b'ref="A1:D3"', b'ref="A1:B2"')
    assert read(wrong_size, "a.xlsx") == EXPECTED


def test_a_workbooks_numbers_are_what_it_shows(read):
    rows = [[*ROWS[0], "due"], [1042, 0.1 + 0.2, 1.1, 13 / 3, datetime.date(2026, 1, 1)]]
    (item,) = read(workbook(rows, formats=[("D2", "# ?/?")]), "a.xlsx").items
    assert item == Item("1042", "3/10", "11/10", "13/3")


def test_a_formula_is_read_by_its_stored_value(read):
    data = workbook([ROWS[0], ["a", 1, 2, "=C2*2"]])
    with pytest.raises(InvalidProblem, match=r"cell D2 .* formula with no stored value; open"):
        read(data, "a.xlsx")
    stored = repacked(repacked(data, b"<v />", b"<v>4</v>"), b"<v></v>", b"<v>4</v>")
    assert read(stored, "a.xlsx").items[0].max_weight == 4


@pytest.mark.parametrize(
    ("sheets", "message"),
    [
        ([[ROWS[0], ["a", 1, datetime.date(2026, 9, 5)]]], "cell C2 .* is a date"),
        ([[ROWS[0], ["a", True, 2]]], "cell B2 .* 'True'"),
        ([[ROWS[0], ["a", "#DIV/0!", 2]]], "cell B2 .* holds the error"),
        ([[ROWS[0], ["a", "1,250", 2.5]]], "cell B2 .* ambiguous"),
        ([ROWS, ROWS], "'page 1', 'page 2' each hold items"),
    ],
)
def test_bad_workbooks(sheets, message, read):
    with pytest.raises(InvalidProblem, match=message):
        read(workbook(*sheets), "a.xlsx")


def test_a_workbook_without_the_extra(read, monkeypatch):
    data = workbook(ROWS)
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    with pytest.raises(MissingExtra, match=r'pip install "\.\[xlsx\]"'):
        read(data, "a.xlsx")


UKP = "# a comment\nn: 3\nc: 10\nbegin data\n3\t4\n11 99\n5 7 # another\nend data\nnotes\n"


def test_ukp(read):
    problem = read(UKP, "a.ukp", total=None)
    assert problem == Problem([Item("item 1", 4, 3, 10), Item("item 3", 7, 5, 10)], 10)
    assert solve(read(UKP, "a", total=12)).value == 99


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("n: 3", "n: 4", "says 4 items"),
        ("c: 10", "c: 2", "no item fits"),
        ("c: 10\n", "", "no capacity"),
        ("11 99", "11", "line 6 should be a weight and a value"),
        ("11 99", "0 1", "line 6: a weight must be above 0"),
        ("end data\nnotes\n", "", "end data"),
    ],
)
def test_bad_ukp(old, new, message, read):
    with pytest.raises(InvalidProblem, match=message):
        read(UKP.replace(old, new), "a.ukp", total=None)


def test_the_limit_on_size(read, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 10)
    with pytest.raises(InvalidProblem, match="past the limit"):
        read(CLEAN)


SEEDS = [
    CLEAN.encode(),
    GERMAN.encode("utf-16"),
    EXPECTED.to_json().encode(),
    UKP.encode(),
    repacked(workbook(ROWS), b"", b""),
]
NOISE = st.binary(max_size=8) | st.text('0123456789,.;"/e-[]{}:$() \n', max_size=8).map(str.encode)


@given(
    st.sampled_from([b"", *SEEDS]),
    st.lists(st.tuples(st.integers(0, 9999), st.integers(0, 4), NOISE), max_size=3),
)
def test_no_bytes_raise_anything_but_our_errors(read, data, edits):
    for at, cut, noise in edits:
        at %= len(data) + 1
        data = data[:at] + noise + data[at + cut :]
    for name in "a", "a.csv", "a.json", "a.ukp", "a.xlsx":
        with suppress(InvalidProblem):
            assert isinstance(read(data, name), Problem)


def test_a_failed_write_leaves_the_old_file(tmp_path, monkeypatch):
    def full(_):
        raise OSError(28, "No space left on device")

    (tmp_path / "out").write_text("old")
    monkeypatch.setattr(output.os, "fsync", full)
    with pytest.raises(InvalidProblem, match="No space left"):
        output.write_whole(str(tmp_path / "out"), b"new")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]

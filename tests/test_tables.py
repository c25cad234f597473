"""A table is read as its author meant it, or the reader says what is in doubt."""

import pickle
import re
import sys
import warnings
from contextlib import suppress
from fractions import Fraction

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import (
    InvalidProblem,
    Item,
    Problem,
    Range,
    ReadingWarning,
    certify,
    goals,
    select_weights,
    solve,
)

from .saved import reader, solver

pytestmark = pytest.mark.filterwarnings("error::ukbws_verify.ReadingWarning")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    return reader(tmp_path_factory.mktemp("tables"))


@pytest.fixture
def ukbws(tmp_path, capsys):
    return solver(tmp_path, capsys)


STOCK = "Part;Cost;Length;On hand / A;2;300;1 / B;9;600;4"
TWO_SIZES = "name,price,length (mm),weight (kg) / A,4,250,2"
MIN_AND_MAX = "name,price,length,min,max / A,4,250,1,10"
GERMAN = "name;value;length / A;4,5;1.250"


@pytest.mark.parametrize(
    ("table", "flags", "value", "note"),
    [
        (STOCK, "--total 600 --minimize", "9", "name from 'Part'.*max_count from 'On hand'"),
        (STOCK, "--total 600 --minimize --ignore 'on hand'", "4", "Not used: 'On hand'"),
        (STOCK, "--total 600 --minimize --ignore stock", "4", "Not used: 'On hand'"),
        ("cost,size,min count / 2,3, / 9,6,1", "--total 6 --minimize", "9", "min_count from"),
        ("price,size,stock / 2,3, / 9,6,0", "--total 6", "4", "empty cell in 'stock' is no limit"),
        ("price,size,qty / 9,3,1 / 1,3,5", "--total 6 --column max_count=qty", "10", "'qty'"),
        ("price,size,stock / 9,3,no / 1,3,Yes", "--total 6 --column max_count=stock", "2", "stock"),
        ("name,price,length (mm),tolerance (mm) / A,4,250,5", "--total 508", "8", "tolerance from"),
        ("name,price,length (m),tolerance (mm) / A,4,0.25,5", "--total 0.508", "8", "mm were conv"),
        ("name,price,length,tolerance % / A,4,250,2", "--total 510", "8", "tolerance from"),
        (TWO_SIZES, "--total 500 --column weight=length", "8", r"Not used: 'weight \(kg\)'"),
        (TWO_SIZES, "--total 500 --ignore weight", "8", r"weight from 'length \(mm\)'"),
        (TWO_SIZES, "--total '0.5 m'", "8", "The total '0.5 m' is 500 mm"),
        (MIN_AND_MAX, "--total 500 --column min_count=min --column max-count=max", "8", "'length'"),
        (GERMAN, "--total 2.500 --decimal comma", "9", "weight from 'length'"),
        (GERMAN, "--total 2500", "9", "decimal comma"),
        ("value;length / 4,5;1,25", "--total 2.5", "9", "decimal comma"),
        ("value;length / 4,5;1,25", "--total 2,5", "9", "decimal comma"),
        ("value,length / 4.5,1250", "--total 2,500", "9", "'2,500' was read as 2500"),
        ("name,price,length / ,EUR,mm / A,4,250", "--total 50cm", "8", r"'length \(mm\)'"),
        ("name,price,length / -,[$],(in) / A,4,6", "--total \"1'\"", "8", "is 12 in"),
        ("name,price,Length, / ,,min,max / A,4,245,255", "--total 508", "8", "'Length max'"),
        ("name,unit_price,min_length_mm,max_length_mm / A,4,245,255", "--total 508", "8", "unit_p"),
        ("price,min (cm),max (mm) / 4,24.5,255", "--total 508mm", "8", "cm were converted to mm"),
        ("price,length / 4,250 mm / 5,0.3 m", "--total 0.55m", "9", "m were converted to mm"),
        ("price,length / 4,7 1/2\" / 5,3' 4\"", "--total 47.5", "9", "sizes is 'in'"),
        ("price,size (GB) / 4,2 GB", "--total 4GB", "8", "size"),
        ("Teil;Preis;Länge / A;4;250", "--total 500 --column value=Preis --column weight=länge",
         "8", "Not used: 'Teil'"),
        ("length / 2 / 3", "--total 7", "3", "each unit is worth 1"),
        ("Lengths (mm) / 2 / 3", "--total 7", "3", "each unit is worth 1"),
        ("|price|size| / |---|---| / |4|3|", "--total 6", "8", "weight from 'size'"),
        ("length / 2,5 / 3", "--total 8", "3", "decimal comma"),
        ("2 / 3 / 3", "--total 7", "3", "no header.*worth 1"),
        ("short,2 / long,3", "--total 7", "3", "no header"),
        ("Length / no,part,length / 1,a,2 / 2,b,3", "--total 7", "3", "worth 1"),
        ("length / 2 / 3", "--total 7 --column value=length", "7", "value from 'length'"),
        ("id,due / a,$1.50 / b,$4", "--total '$7' --column weight=due", "3", "worth 1"),
        ("material,price,size / oak,1,2 / oak,2,3", "--total 6", "4", "Not used: 'material'"),
        ("price,size / 4,250", "--total 600 --spacing 90..110 --step 10", "8", "Read value"),
    ],
)  # fmt: skip
def test_a_table_gives_its_right_value_and_a_note(table, flags, value, note, ukbws):
    status, found, said = ukbws(table, flags)
    assert (status, found) == (0, value), said
    assert re.search(note, said, re.DOTALL), said
    assert {line[:12] for line in said.splitlines()} == {"ukbws: note:"}


@pytest.mark.parametrize(
    ("table", "total", "value", "warning"),
    [
        (TWO_SIZES, 500, "1000", r"'length \(mm\)' .* --column \"weight=length \(mm\)\""),
        (MIN_AND_MAX, 500, "2000", "'length' .*weight=length.*min_count=min.*max_count=max"),
        ("price,weight,length_mm / 4,2,250", 6, "12", "'length_mm' .* could be the size"),
        ("price,length,Höhe (cm) / 4,2,250", 6, "12", "could be the size"),
        ("price,min width,max length / 4,2,3", 6, "12", "read as one range"),
        *(
            (f"price,size,{word} / 4,3,1", 6, "8", f"max_count={word}.*min_count=.*--ignore {word}")
            for word in ("qty", "Quantity", "count", "demand", "max_cuont", "min_stock")
        ),
        ("price,size,stock / 4,3,yes / 1,3,no", 6, "8", "no numbers.*max_count=stock.*--ignore"),
        ("price,size,stock / 4,3,2x4", 6, "8", "'stock' was not used"),
        ("price,size,available / 4,3,01.02.2026", 6, "8", "'available' was not used"),
        ("price,size,stock (kg) / 4,3,1", 6, "8", r"'stock \(kg\)' was not used"),
        ("price,size,available / 4,3,1 / 1,3,1", 6, "5", "its 1 could mean yes"),
        ("price,size,stock,max count / 4,3,1,2", 6, "8", "'stock' .* not 'max count'"),
        ("price,size,tol +,tol - / 4,3,1,0", 6, "8", r"'tol \+' .* \+2/-1"),
        ("price,size,tolerence / 4,3,1", 6, "8", "--column tolerance=tolerence"),
        ("price,min,max,tolerance / 4,3,3,1", 6, "8", "'tolerance' was not used"),
        ("price,weight (kg),tolerance (mm) / 4,3,1", 6, "8", r"'tolerance \(mm\)' was not used"),
        ("price,size,Stock # / 4,3,1", 6, "8", "'Stock #' was not used"),
        ("price,size,plus,minus / 4,3,1,0", 6, "8", "'minus' .* could be a tolerance"),
        ("price,size,kerf / 4,3,1", 6, "8", "--spacing"),
        ("price,unit price,size / 4,1,3", 6, "8", "'unit price' .* could be the value"),
        ("price ($/m),size / 4,3", 6, "8", "not per m"),
        ("price,size / 4,3 m / 1,300", 6, "8", "taken to be in 'm'"),
    ],
)
def test_a_warning_keeps_the_answer(table, total, value, warning, ukbws):
    status, found, said = ukbws(table, f"--total {total}")
    assert (status, found) == (0, value), said
    assert re.search(f"ukbws: warning: .*{warning}", said), said


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        (GERMAN, "--total 2.500", "total .* two ways: 2.5 .* 2500 .*--decimal"),
        (GERMAN, "--total 2500 --spacing 1.000..2.000", "spacing .* two ways"),
        ("value,length / 4,1250", "--total 2,500", "total .* two ways"),
        ("value;length / 4;1.250-1.300", "--total 1", "cell B2 .* ambiguous"),
        ("value,length (mm) / 4,250", "--total 2kg", "total is in 'kg'.* 'mm'"),
        ("value,length (mm) / 4,2 kg", "--total 2", "cell B2 .* 'kg'.* 'mm'"),
        ("value,length / 4,2 kg / 4,2 m", "--total 2", "cell B3 .* 'm'.* 'kg'"),
        ("value,length / 4,250", "--total 2m", "total is in 'm', but the sizes have no unit"),
        ("value,length / 4,250 mm / 4,1 m", "--total 2", "total has no unit.*'m', 'mm'"),
        ("value,length / 4,2 mm / 4,1 m / 1,3", "--total 2m", "cell B4 .* has no unit"),
        ("value,length,tol (thou) / 4,5,1", "--total 2", "cell C2 .* is in 'thou'"),
        ("value,length / 4,5k", "--total 2", "cell B2 .* 'k' is no unit"),
        ("value,length (m) / 4,25 ± 5 mm", "--total 2", "cell B2 .* could be in 'mm' or in 'm'"),
        ("value,length / 4,3'-4", "--total 2", "cell B2 .* feet and inches, or a range"),
        ("value,length (mm) / ,cm / 4,2", "--total 2", "row 2 gives the unit 'cm'"),
        ("value,length,tol / 4,2-3,1", "--total 2", "cell C2 .* range already.*--ignore tol"),
        ("value,min,max / 4,2-3,5", "--total 2", "cell B2 .* must be one size"),
        ("value,size,stock / 4,2,1 / 4,2,lots", "--total 2", "cell C3 .*--ignore stock"),
        ("value,size,min count,stock / 4,2,3,1", "--total 2", "row 2: .*min_count 3 is above"),
        ("Teil;Preis;Länge / A;4;250", "--total 2", "'Preis', 'Länge'.*--column value=HEADER"),
        ("size,price per unit of stock / 4,2", "--total 2", "no column 'value'"),
        ("size,Preis pro m / 4,2", "--total 2", "no column 'value'"),
        ("size,amount / 4,2", "--total 2", "no column 'value'"),
        ("value,length,width / 4,2,3", "--total 2", "--column weight=length"),
        ("value,size / 4,2", "--total 2 --step 1..2", "step must be one size"),
        ("value,size / 4,2", "--total 2 --units 2m", "units .* cannot be in 'm'"),
        ("value,size / 4,2", "--total 2 --column value=Preis", "'Preis'.*'value', 'size'"),
        ("value,size / 4,2", "--total 2 --ignore stok", "--ignore .* 'stok'"),
        ("value,size / 4,2", "--total 2 --ignore stock", "--ignore .* 'stock'"),
        ("value,size / 4,2", "--total 2 --column colour=size", "no field 'colour'"),
        ("value,size / 4,2", "--total 2 --column size", "FIELD=HEADER"),
        ("value,size / 4,2", "--total 2 --column value=a --column value=b", "both 'a' and 'b'"),
        ("value,size / 4,2", "--total 2 --column weight=size --ignore size", "both the weight"),
    ],
)
def test_what_cannot_be_read_is_named(table, flags, message, ukbws):
    status, found, said = ukbws(table, flags)
    assert (status, found) == (2, None)
    assert re.search(message, said), said


@pytest.mark.parametrize("table", [TWO_SIZES, "price,size,qty (pcs) / 4,2,1"])
def test_each_flag_in_a_warning_settles_it(table, ukbws):
    said = ukbws(table, "--total 2")[2]
    flags = re.findall(r'--(?:column|ignore) (?:"[^"]*"|[\w=]+)', said)
    assert len(flags) >= 2
    for flag in flags:
        status, _, said = ukbws(table, f"--total 250 {flag}")
        assert (status < 2, "warning" in said) == (True, False)


JSON = '{"total": 6, "sense": "MAX", "items": [{"value": 4, "min_weight": 3}]}'
UKP = "c: 10\nbegin data\n3 4\n5 7\nend data"


@pytest.mark.parametrize(
    ("text", "name", "flag", "value"),
    [
        ("price,size / 4,3", "t.csv", "--sheet one", "8"),
        *((JSON, "t.json", flag, "8") for flag in ("--column value=a", "--ignore a", "--sheet a")),
        (UKP, "t.ukp", "--decimal comma", "8"),
    ],
)
def test_a_flag_with_no_effect_is_named(text, name, flag, value, ukbws):
    status, found, said = ukbws(text, f"--total 6 {flag}", name)
    assert (status, found) == (0, value)
    assert re.search(f"warning: {flag.split()[0]} .* has no effect", said)


def test_json_has_no_note_and_any_spelling_of_the_sense(ukbws, read):
    assert ukbws(JSON, "", "t.json") == (0, "8", "")
    for word in "Min", "MINIMIZE", "minimise", "minimum":
        assert read(JSON.replace("MAX", word), "t.json").sense == "min"
    with pytest.raises(InvalidProblem, match="sense"):
        read(JSON.replace("MAX", "mix"), "t.json")


@pytest.mark.parametrize(
    ("options", "total", "value"),
    [
        ({"total": None, "spacing": 1}, Range(max=10), 11),
        ({"total": None, "step": 1}, Range(max=10), 14),
        ({"total": "7..7"}, Range(7, 7), None),
        ({"total": Range(8, 9)}, Range(8, 9), 12),
    ],
)
def test_a_ukp_file_with_options_keeps_its_weights(options, total, value, read):
    problem = read(UKP, "t.ukp", **options)
    assert (problem.items, problem.total) == ((Item("item 1", 4, 3), Item("item 2", 7, 5)), total)
    assert solve(problem).value == value


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *((name, "cp949") for name in ("각재", "못", "봉", "A형", "나무", "철")),
        *[("钢", "gbk"), ("板", "big5"), ("ネジ", "cp932"), ("ус", "cp1251"), ("Płyta", "cp1250")],
    ],
)
def test_a_short_name_in_another_code_page(name, encoding, ukbws, read):
    table = f"name,value,weight\n{name},1,2"
    assert re.search(
        "(warning|error): .*--encoding", ukbws(table, "--total 2", encoding=encoding)[2]
    )
    assert read(table.encode(encoding), encoding=encoding).items[0].name == name


@pytest.mark.parametrize("name", ["Größe", "AÇÃO", "Ø 12", "½” pipe", "m² à 5 €", "«É»", "90°"])
def test_western_names_get_a_note_and_no_warning(name, read):
    problem = read(f"name,value,weight\n{name},1,2".encode("cp1252"))
    assert (problem.items[0].name, "Windows-1252" in str(problem.reading)) == (name, True)


def test_notes_are_text_and_never_reach_standard_output(ukbws, monkeypatch):
    table = "price,size,\x1b[2J qty / 4,3,1"
    assert "\x1b" not in ukbws(table, "--total 6")[2]
    monkeypatch.setattr(sys, "stderr", None)
    assert ukbws(table, "--total 6")[:2] == (0, "8")


def test_the_reading_is_no_part_of_the_problem(read):
    problem = read("Part,Cost,Min Length (mm),Max Length (mm),Note\nA,1,2,3,x")
    plain = Problem([Item("A", 1, 2, 3)], 25)
    for view in hash, repr, Problem.to_json, lambda each: each:
        assert view(problem) == view(plain)
    reading = pickle.loads(pickle.dumps(problem)).reading
    assert (reading.columns["value"], reading.unused, plain.reading) == ("Cost", ("Note",), None)


@pytest.mark.parametrize(
    ("headers", "word", "unit"),
    [
        (["Length (mm)"], "length", "mm"),
        (["minWidthCm", "maxWidthCm"], "width", "cm"),
        (["Length (mm, min)", "Length (mm, max)"], "length", "mm"),
        (["Wt in kilograms"], "weight", "kg"),
        (["Size [GB]"], "size", "GB"),
        (["min", "max"], None, None),
    ],
)
def test_the_word_and_unit_of_the_size(headers, word, unit):
    reading = Problem.from_records([dict.fromkeys(headers, 2)], 2).reading
    assert (reading.size_word, reading.size_unit) == (word, unit)


def test_a_frame_is_read_as_a_file_is():
    frame = pd.DataFrame(
        {"Preis": [2, 9], "Length": ["30 cm", "60 cm"], "tol": [None, 0.5], "stock": [1, None]},
        index=pd.CategoricalIndex(["A", "B"]),
    )
    problem = Problem.from_records(frame, "0.6 m", columns={"value": "Preis"})
    assert problem == Problem([Item("A", 2, 30, max_count=1), Item("B", 9, 59.5, 60.5)], 60)
    ignored = Problem.from_records(frame, 60, ignore=["stock", "Preis"])
    assert ignored.items[0] == Item("A", 1, 30)


@pytest.mark.parametrize(
    ("extra", "message"),
    [({"qty": 1}, r"columns=\{'max_count': 'qty'\}.*ignore="), ({"stock": True}, "no numbers")],
)
def test_a_warning_in_python_points_at_the_callers_line(extra, message):
    record = {"value": 1, "weight": 2} | extra
    for records in [record], pd.DataFrame([record]):
        with pytest.warns(ReadingWarning, match=message) as caught:
            problem = Problem.from_records(records, 4)
        assert (caught[0].filename, problem.items[0].max_count) == (__file__, None)
        assert problem.reading.doubts == (str(caught[0].message),)


def two_items(*names):
    return Problem([Item(name, 1, 1, 3) for name in names], 4)


@pytest.mark.parametrize(
    ("names", "index", "weights"),
    [
        (("wide", "narrow"), pd.CategoricalIndex(["narrow", "wide"]), (1, 3)),
        (("wide", "narrow"), pd.MultiIndex.from_arrays([["narrow", "wide"]]), (1, 3)),
        (("102", "101"), pd.Index([101, 102]), (1, 3)),
        (("102", "101"), pd.RangeIndex(101, 103), (1, 3)),
        (("102", "101"), pd.CategoricalIndex([101, 102]), (1, 3)),
        (("2.50", "3"), pd.Index([3.0, 2.5]), (1, 3)),
        (("wide", "7"), pd.Index([7, "wide"]), (1, 3)),
        (("wide", "narrow"), None, (3, 1)),
        (("wide", "narrow"), pd.Index([7, 3]), (3, 1)),
        (("1", "2"), None, (3, 1)),
    ],
)
def test_a_series_goes_by_name_unless_it_has_row_numbers(names, index, weights):
    goal = pickle.loads(pickle.dumps(goals.Linear(pd.Series([1, 0], index=index))))
    assert select_weights(two_items(*names), [1, 1], goal).weights == weights


def test_a_series_in_doubt():
    with pytest.warns(ReadingWarning, match="its own order"):
        chosen = select_weights(two_items("1", "0"), [1, 1], goals.Linear(pd.Series([1, 0])))
    assert chosen.weights == (3, 1)
    for labels, message in (["a", "c"], "no item 'c'"), (["a", "a"], "given twice"):
        with pytest.raises(InvalidProblem, match=message):
            certify(two_items("a", "b"), pd.Series([2, 2], index=pd.CategoricalIndex(labels)))
    assert certify(two_items("7", "9"), pd.Series({9: 4})).counts == (0, 4)


PIECES = [
    "1",
    "250",
    "1/2",
    ".",
    ",",
    " ",
    "-",
    "+",
    "±",
    "%",
    "'",
    '"',
    "mm",
    "kg",
    "to",
    "..",
    "e",
]
TYPED = st.lists(st.sampled_from([*PIECES, "(", ")", "$", "0"]), max_size=6).map("".join)


@given(TYPED, TYPED, st.sampled_from(["tol", "stock", "target", "max", "qty"]), TYPED)
def test_no_typing_raises_anything_but_our_errors(size, other, header, total):
    with suppress(InvalidProblem), warnings.catch_warnings():
        warnings.simplefilter("ignore", ReadingWarning)
        problem = Problem.from_records([{"length (mm)": size, header: other}], total or 1)
        assert Fraction(0) < problem.items[0].min_weight <= problem.items[0].max_weight


UNIT_COLUMN = "Part,Length,Unit,Price / A,1200,mm,5 / B,70,cm,3"


def test_a_column_of_units_after_the_size_is_honoured(ukbws):
    status, value, said = ukbws(UNIT_COLUMN, "--total ..6m")
    assert (status, value, "in the unit that 'Unit' gives" in said) == (0, "25", True)
    assert ukbws(UNIT_COLUMN, "--total ..6000")[0] == 2  # millimetres or centimetres?
    rows = [{"Length": 1200, "UoM": "mm", "Price": 5}, {"Length": 0.7, "UoM": "m", "Price": 3}]
    assert Problem.from_records(rows, "6 m").items[1].min_weight == 700


@pytest.mark.parametrize(
    ("table", "warning"),
    [
        ("Part,Length,Price,Unit / A,1200,5,m", "'Unit' was not used, but holds units"),
        ("Part,Length (mm),Unit,Price / A,1200,cm,5", "'Unit' was not used, but holds units"),
        ("Part,Length,Price / A,1200/1250,5", "'1200/1250' was read as a fraction"),
        ("Part,Length,Price,Stock (dozen) / A,1200,5,2", "a number of units, not of 'dozen'"),
        ("Part,Length,Price (per 100) / A,1200,5", "a whole unit, not per 100"),
        ("Part,Length (mm),Unit,Price (EUR/pc),Stock (pcs) / A,1200,mm,5,2", None),
        ("Part,Length,Fit,Price / A,15/16,M,5", None),
    ],
)
def test_no_unit_is_dropped_without_a_word(ukbws, table, warning):
    said = ukbws(table, "--total ..2400")[2]
    assert warning in said if warning else "warning" not in said

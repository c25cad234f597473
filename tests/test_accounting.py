"""Every cell of a table is used, or is plainly harmless, or is a warning."""

import re
import warnings

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import InvalidProblem, Item, Problem, ReadingWarning, solve
from ukbws_verify.reading.once import repeat_note

from .saved import lines, reader, solver

pytestmark = pytest.mark.filterwarnings("error::ukbws_verify.ReadingWarning")


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    return reader(tmp_path_factory.mktemp("accounting"))


@pytest.fixture
def ukbws(tmp_path, capsys):
    return solver(tmp_path, capsys)


PARTS = "Part,Price,Length,Stock / A,2,3,1 / B,3,4,1"
TWO_TABLES = "Part,Unit price,Length / A,2,3 / / Offcuts / Part,Price,Length / B,1,1"
SIDE_BY_SIDE = "Part,Price,Length,,Part,Price,Length / A,2,3,,B,1,1 / ,,,,C,1,2"
INVOICES = "Name,Size / A,250 / B,200 / C,170 / D,130"
BY_LENGTH = "--total ..10 --column value=Length"


# A table, its flags, the value as it is read, a flag that the warning names, and the value with it.
@pytest.mark.parametrize(
    ("table", "flags", "value", "flag", "right"),
    [
        (f"{PARTS} / Summe,5,7,2", "--total ..14", 5, "--skip-row 4", 5),
        (f"{PARTS} / Kokku,5,7,2", "--total ..14", 10, "--skip-row 4", 5),
        (f"{PARTS} / ,5,7,2", "--total ..14", 5, "--skip-row 4", 5),
        (f"{PARTS} / Total,5,,", "--total ..14", 5, "--skip-row 4", 5),
        (f"{PARTS} / Total,50,1,1", "--total ..14", 55, "--skip-row 4", 5),
        ("Part,Price,Length,Stock / A,2,3,2 / B,3,4,1 / Total,7,1,1", "--total ..14", 7,
         "--skip-row 4", 7),
        ("Part,Price,Length,Qty / A,2,3,2 / B,3,4,1 / Kokku,7,10,3",
         "--total ..10 --once --ignore Qty", 7, "--skip-row 4", 5),
        (f"{PARTS} / Subtotal,5,7,2 / C,1,1,1 / Subtotal,1,1,1 / Total,6,8,3", "--total ..99", 6,
         "--skip-row 4,6..7", 6),
        (f"{PARTS} / X,5,7,2 / C,1,1,1 / D,1,2,1 / Y,2,3,2", "--total ..99", 21,
         "--skip-row 4,7", 7),
        ("Part,Price,Length / All,9,7 / A,4,3 / B,5,4", "--total ..14 --once", 18,
         "--skip-row 2", 9),
        ("Part,Price,Length / A,4,1 / B,8,3 / C,9,5 / Mittel,7,3", "--total ..12 --once", 28,
         "--skip-row 5", 21),
        ("note,price,size / a,1,2 / b,2,2 / Total,3,4", "--total 4", 4, "--skip-row 4", 4),
        ("Part,Length / A,4 / Stock length,10", BY_LENGTH, 10, "--skip-row 3", 8),
        ("Part,Length / A,4 / Rohling,10", BY_LENGTH, 10, "--skip-row 3", 8),
        ("Part,Length / Rohling,10 / A,4", BY_LENGTH, 10, "--skip-row 2", 8),
        ("Part,Length / A,4 / / Sägeblatt,1", BY_LENGTH, 10, "--skip-row 4", 8),
        ("Part,Length / A,4 / / B,1", BY_LENGTH, 10, "--skip-row 3", 10),
        (f"{PARTS} / / Kerf,3", "--total ..14", 5, "--skip-row 5", 5),
        (f"{PARTS} / All in inches", "--total ..14", 5, "--skip-row 4", 5),
        (f"Kerf: 3 / {PARTS}", "--total ..14", 5, "--skip-row 1", 5),
        (f"Prices per 100 / {PARTS}", "--total ..14", 5, "--skip-row 1", 5),
        ("Price,Length,Existencias / 1,1,1", "--total ..2", 2, "--column max_count=Existencias", 1),
        ("Price,Length,Max rolls / 1,1,1", "--total ..2", 2, '--column "max_count=Max rolls"', 1),
        ("Price,Length,Min rolls / 1,1,1 / 3,1,0", "--total ..2", 6,
         '--column "min_count=Min rolls"', 4),
        ("Price,Length,No / 3,1,1 / 1,1,2", "--total ..2", 6, "--column max_count=No", 4),
        *((f"Price,Length,{word} / 3,1,01 / 1,1,04", "--total ..2", 6,
           f'--column "max_count={word}"', 4)
          for word in ("Max per customer", "Qty at supplier", "Stock to date", "In store")),
        ("Stock,Margin,Value,Size / 1,4,2.5,1 / 5,7,35,1", "--total 1", 35, "--ignore Margin", 35),
        ("Price,,Length / 1,1,1", "--total ..2", 2, '--column "max_count=column B"', 1),
        ("Length (m),Price,Per / 2,3,m", "--total ..2", 3, "--ignore Per", 3),
        ("Length (m),Price,Einheit / 2,3,lfm", "--total ..2", 3, "--ignore Einheit", 3),
        ("Price,Length,Status / 1,1,open / 3,1,CANCELLED", "--total ..2", 6, "--ignore Status", 6),
        ("Price,Length,Zustand / 1,1,neu / 3,1,defekt", "--total ..2", 6, "--ignore Zustand", 6),
        ("Part,Price,Length,Zustand / A,1,1,neu / B,3,1,defekt", "--total ..2", 6,
         "--ignore Zustand", 6),
        ("Price,Length,Notes / 1,1, / 3,1,only 1 left", "--total ..2", 6, "--ignore Notes", 6),
        ("length,width / 900,70", "--total ..4000 --column value=length", 51300,
         "--column weight=length", 3600),
        (TWO_TABLES, "--total ..6", 4, "--skip-row 4..6", 4),
        (TWO_TABLES, "--total ..6", 4, "--skip-row 1..3", 6),
        (f"{PARTS} / / Reste,Wert,Maß,Zahl,Ort / C,9,1,1,x", "--total ..14", 5,
         "--skip-row 5..6", 5),
        ("Part,Price,Length / A,2,3 / Part,Price,Length / B,1,1", "--total ..6", 6,
         "--skip-row 3", 6),
        ("Price,Length (mm) / 1,2.400", "--total ..4800", 2000, "--decimal comma", 2),
        ("Price,Length,Stock / 4,1,1.000 / 1,1,250", "--total ..8", 11, "--decimal comma", 32),
    ],
)  # fmt: skip
def test_a_warning_names_the_flag_that_settles_it(table, flags, value, flag, right, ukbws):
    status, found, said = ukbws(table, flags)
    assert (status, found) == (0, str(value)), said
    assert re.search(f"warning: .*{re.escape(flag)}", said), said
    assert ukbws(table, f"{flags} --strict")[:2] == (2, None)
    status, found, said = ukbws(table, f"{flags} {flag} --strict")
    assert (status, found) == (0, str(right)), said


@pytest.mark.parametrize(
    ("table", "flags", "value"),
    [
        ("Length,Stock,Unit price,Value / 1,2,3,6", "--total ..2", 6),
        ("Qty,Weight,Unit weight,Price / 2,6,3,1", "--total ..6 --column max_count=Qty", 2),
        ("Price;Length / 9,-;740 / 1.250,–;7000", "--total ..7740", 1259),
        ("Price,Length (mm) / 4,2.400 / 1,740", "--total ..6000 --decimal comma", 9),
        ("Price,Length (m) / 4,2.400 / 1,0.74", "--total ..6", 9),
        (SIDE_BY_SIDE, "--total ..6 --ignore 'columns E..G'", 4),
        (INVOICES, "--total 500 --minimize", 2),
        (INVOICES, "--total 500 --minimize --once", 3),
        ("Price,Size,Stock / 9,1,0 / 2,1,5 / 1,1,", "--total ..9 --once", 3),
        ('[{"value": 2, "min_weight": 1}]', "--total ..9 --once", 2),
    ],
)
def test_a_table_is_read_right_with_no_warning(table, flags, value, ukbws):
    status, found, said = ukbws(table, f"{flags} --strict")
    assert (status, found) == (0, str(value)), said


@pytest.mark.parametrize(
    ("table", "flags", "message"),
    [
        ("Part,A,B / Price,2,3 / Length,3,4", "", "lies on its side.*Transpose"),
        ("Preis,2,3 / Länge,3,4", "--column value=Preis --column weight=Länge", "on its side"),
        (SIDE_BY_SIDE, "", 'side by side.*--ignore "columns E..G"'),
        ("Price,Length,Price,Length / 1,2,3,4", "", 'side by side.*--ignore "columns C..D"'),
        ("Price,Length (mm) / 1,2.400 / 1,740", "", "cell B2 .* 2.4 .* 2400 .*--decimal"),
        (f"{PARTS} / C,1,,1", "", "cell C4 .* is empty.*--skip-row 4"),
        (PARTS, "--skip-row 9", "names row 9, but the last row is 3"),
        (PARTS, "--skip-row 0", "must be rows from 1 on"),
        (PARTS, "--skip-row 3..2", "must be rows from 1 on"),
        (PARTS, "--skip-row 2..3", "no items"),
        ("Price,Size,Min count / 1,1,2", "--once", "'item 1' has the min_count 2, but --once"),
    ],
)
def test_a_refusal_names_its_cause(table, flags, message, ukbws):
    status, found, said = ukbws(table, f"--total ..6000 {flags}")
    assert (status, found) == (2, None)
    assert re.search(message, said), said


def test_skipping_a_row_of_json_is_said_to_have_no_effect(ukbws):
    said = ukbws('[{"value": 2, "min_weight": 1}]', "--total 1 --skip-row 1")[2]
    assert "--skip-row (skip_rows= in Python) has no effect" in said


def test_records_are_skipped_and_used_once():
    records = [{"name": name, "size": size} for name, size in [("a", 2), ("b", 3), ("Total", 5)]]
    items = Item("a", 1, 2, max_count=1), Item("b", 1, 3, max_count=1)
    with pytest.warns(ReadingWarning, match=r"Record 3 was left out.*skip_rows=\[3\]"):
        assert Problem.from_records(records, 5, once=True).items == items
    assert Problem.from_records(records, 5, once=True, skip_rows=[3]).items == items
    for bad in [0], [4], ["1"], [True], [1.5], "12":
        with pytest.raises(InvalidProblem, match="skip_rows="):
            Problem.from_records(records, 5, skip_rows=bad)
    with pytest.raises(InvalidProblem, match="once must be True or False"):
        Problem.from_records(records[:2], 5, once="no")


def test_a_row_that_is_used_twice_gets_a_note(read):
    def note(problem):
        return repeat_note(problem, solve(problem).counts)

    problem = read(lines(INVOICES), total=500, sense="min")
    assert re.search("'A' is used 2 times.*--once", note(problem))
    assert note(read(lines(INVOICES), total=500, sense="min", once=True)) is None
    assert note(read(lines(INVOICES), total=1)) is None
    assert note(read("Size,Stock\n1,5", total=2)) is None
    assert note(Problem(problem.items, 500, "min")) is None


# Headers as shops export them, with the first row. The other rows are made from it.
SHOPS = [
    "Part no,Description,Price,Length (mm),Supplier / 10023,Shelf rail,{p},{s},Acme",
    "SKU,Name,Unit price,Length,Bin,Last updated / A-100,Rail,{p},{s},12,2026-03-01",
    "Item,Cost,Width (mm),In stock,Location,Notes / Panel,{p},{s},{n},Aisle 3,keep dry",
    "Pos,Article,Price,Length,Drawing no / {k}0,Post,{p},{s},4471",
    "No,Product,Price,Size,Vendor,Vendor code / {k},Tube,{p},{s},Metals Ltd,5512",
    "ID,Product name,EAN,Price,Weight (kg),Brand / 7,Weight,4006381333931,{p},{s},Kern",
    "Name,Price,Length,Stock,Stock value / Batten,{p},{s},{n},{total}",
    "Name,Price,Length (mm),Stock,Material / Batten,{p},{s},{n},oak",
    "Item code,Item name,Category,Cost,Length,Rack,Shelf / 001,Strip,Trim 1,{p},{s},4,2",
    "Part,Price (EUR),Length (mm),UoM,Date received / Rod,{p},{s},pcs,01.02.2026",
    "Part,Price,Currency,Length,Supplier part no / Rod,{p},EUR,{s},88213",
    "Part;Price;Length;Artikelnummer;Lieferant;Lagerplatz / Leiste;{p};{s};55012;Holz AG;14",
    "Part;Price;Length;Art.-Nr.;Bemerkung;Datum / Leiste;{p};{s};55012;gehobelt;3.4.2026",
    "Name;Price;Length;Référence;Fournisseur;Emplacement / Tasseau;{p};{s};7731;Bois SA;3",
    "Name,Price,Length,Código,Proveedor,Fecha / Listón,{p},{s},9912,Maderas,3/4/2026",
    "Stock list / Printed 2026-03-01 / / Part,Price,Length,Bin / Rail,{p},{s},B-12",
    "Order no,4711 / Customer,Smith / Part,Price,Length,Comments / Rail,{p},{s},2 coats",
    "Price list 2026 / All lengths in mm / Part,Price,Length (mm) / Rail,{p},{s}",
    "Line,Part number,Price,Length,PO number,Due date / {k},P-1,{p},{s},45001,2026-05-01",
    "Product,Barcode,Price,Size,Image URL / Box,036000291452,{p},{s},img/1.png",
    "Item,Manufacturer,MPN,Cost,Length,On hand / Cable,Lapp,1119,{p},{s},{n}",
    "Name,Price,Length,Batch,Lot no,Checked by / Bar,{p},{s},2207,31,JS",
    "Name,Price,Length,Warehouse,Aisle,Bay / Bar,{p},{s},North,7,2",
    ",name,value,weight,created_at / {k},thing,{p},{s},2026-01-01 10:00:00",
    "Invoice no,Customer,Invoice date,Size,Name / 2041,Jones,2026-02-02,{s},INV",
    "Part,Rev,Price,Length,Job,Remarks / Bracket,2,{p},{s},1187,",
    "Description,Price,Min length,Max length,Supplier ID / Track,{p},{s},9000,17",
    "Part,Price,Length,Stock,Active,Last counted / Rail,{p},{s},{n},yes,2026-01-09",
    "Part,Price,Length,Stock,Reorder level,Bin / Rail,{p},{s},{n},2,A1",
    "Part,Price,Length,Supplier,Lead time (days) / Rail,{p},{s},Acme,14",
]


def shop_table(pattern):
    *top, first = lines(pattern).split("\n")
    numbers = [(14, 1180, 3), (9, 740, 4), (4, 355, 6), (21, 2400, 2), (6, 500, 9)]
    for k, (price, size, stock) in enumerate(numbers, 1):
        # Each name and each number of the first two columns differs from row to row.
        row = re.sub(r"^([\w -]+)([,;][\w -]+)?", rf"\g<1>{k}\2", first)
        row = re.sub(r"(Rail|Post|Tube|Weight|Strip|thing|INV|P-1)\b", rf"\g<1>{k}", row)
        top.append(row.format(k=k, p=price, s=size, n=stock, total=price * stock))
    return "\n".join(top)


def test_clean_tables_seldom_get_a_warning(read):
    with warnings.catch_warnings(action="ignore", category=ReadingWarning):
        problems = {pattern: read(shop_table(pattern), total=6000) for pattern in SHOPS}
    assert len(problems) == 30
    for problem in problems.values():
        assert [item.min_weight for item in problem.items] == [1180, 740, 355, 2400, 500]
    warned = [each.reading.doubts for each in problems.values() if each.reading.doubts]
    assert len(warned) <= 3, warned


NUMBERS = st.integers(1, 60)
ROWS = st.lists(st.tuples(NUMBERS, NUMBERS, NUMBERS), min_size=2, max_size=6)
# Consonants, so that it is a word in no list.
UNKNOWN = st.text("bfgjqxzжщ", min_size=4, max_size=8)
HEADERS = ["Part", "Price", "Length", "Stock"]


def table_of(rows, headers=HEADERS, prefix="p"):
    return [headers, *([f"{prefix}{k}", *row] for k, row in enumerate(rows))]


@st.composite
def with_a_column(draw, rows):
    at, cells = draw(st.integers(0, 4)), [draw(UNKNOWN), *(draw(NUMBERS) for _ in rows)]
    return [[*row[:at], cell, *row[at:]] for row, cell in zip(table_of(rows), cells, strict=True)]


@st.composite
def with_a_sum(draw, rows):
    upto, weighted = draw(st.integers(2, len(rows))), draw(st.booleans())
    sums = [
        sum(row[k] * (row[2] if k < 2 and weighted else 1) for row in rows[:upto]) for k in range(3)
    ]
    table, label = table_of(rows), draw(UNKNOWN | st.sampled_from(["Total", "Summe", ""]))
    return [*table[: upto + 1], *[[]] * draw(st.integers(0, 1)), [label, *sums], *table[upto + 1 :]]


@st.composite
def with_a_table(draw, rows):
    known = st.sampled_from([HEADERS, ["name", "value", "weight", "max count"]])
    other = table_of(draw(ROWS), draw(known | st.lists(UNKNOWN, min_size=4, max_size=4)), "q")
    between = draw(st.sampled_from([[[]], [["Offcuts"]], [[], ["Offcuts"]]]))
    first, second = draw(st.permutations([table_of(rows), other]))
    return [*first, *between, *second]


@pytest.mark.parametrize("changed", [with_a_column, with_a_sum, with_a_table])
@given(rows=ROWS, data=st.data())
def test_what_is_added_to_a_clean_table_is_named_in_a_warning(changed, read, rows, data):
    def reading(table):
        with warnings.catch_warnings(action="ignore", category=ReadingWarning):
            return read("\n".join(",".join(map(str, row)) for row in table)).reading

    # This is more than "the same answer or a warning", which an unread column meets trivially.
    before, after = reading(table_of(rows)), reading(data.draw(changed(rows)))
    assert set(after.doubts) - set(before.doubts)
    assert all(re.search("--(skip-row|ignore)", warning) for warning in after.doubts)

"""Tables of parts and of stock, as workshops keep them. " / " between rows is a line break."""

import pickle
import re
import warnings
from fractions import Fraction

import openpyxl
import pandas as pd
import pytest

from ukbws_verify import InvalidProblem, Order, Part, Range, ReadingWarning, Stock, read_order

LEGS = "Part,Length (mm),Qty / leg,720,4"
OAK_AND_ASH = "Part,Length (mm),Qty,Wood / leg,720,4,Oak 45x45 / rail,900,2,-ash"
LEFTOVERS = "\ufeffname,length (mm),cost,available,material,trim (mm)"


@pytest.fixture
def saved(tmp_path):
    def save(table, name="stock.csv"):
        (tmp_path / name).write_text(table.replace(" / ", "\n") + "\n", encoding="utf-8")
        return tmp_path / name

    return save


@pytest.fixture
def read(saved):
    def order(table, stock="6000", **options):
        with warnings.catch_warnings(record=True) as issued:
            warnings.simplefilter("always")
            found = read_order(saved(table, "parts.csv"), stock=stock, **options)
        assert [str(each.message) for each in issued] == list(found.reading.doubts)
        return found

    return order


def part(name, size, demand=1, material=None):
    return Part(name, size, demand, material=material)


@pytest.mark.parametrize(
    ("table", "last"),
    [
        (LEGS, part("leg", 720, 4)),
        ("Part,Length,Left angle,Angle R / a,7,45,30", part("a", 7)),
        ("Length / 720 / 900", part("part 2", 900)),
        ("Part,Length,Qty / leg,720,4 / leg,700,x2", part("leg (row 3)", 700, 2)),
        ("Part,Length,Qty / a,380-400,10..12", part("a", Range(380, 400), Range(10, 12))),
        ("Part,Length,Tolerance,Qty / a,390,10,at least 3", part("a", Range(380, 400), Range(3))),
        ("Part,Min width,Max width,Min rolls,Max rolls / a,4,5,2,3",
         part("a", Range(4, 5), Range(2, 3))),
        ("Label,Length,Quantity,Material / a,7,4,Oak 2x4 / b,9,2,oak 2 x 4",
         part("b", 9, 2, "Oak 2x4")),
        ("Pos.;Bezeichnung;Anzahl;Länge [mm];Breite;Höhe;Material;Bemerkung / "
         "1;Pfosten;4;2100;90;90;KVH; / 2;Riegel;6;1450,5;60;90;KVH;gehobelt",
         part("Riegel", "1450.5", 6, "60 90 KVH")),
        ("Repère;Désignation;Qté;Longueur (mm);Section / A;Pied;4;720;45x45",
         part("Pied", 720, 4, "45x45")),
        ("Наименование;Длина, мм;Кол-во;Профиль / ригель;900;2;40x20",
         part("ригель", 900, 2, "40x20")),
        ("Mark,Qty,Profile,Length (mm),Unit weight (kg),Total weight (kg) / "
         "B1,4,IPE200,4200,94.1,376.4", part("B1", 4200, 4, "IPE200")),
        ("Bar mark,Dia,No. of members,No. in each,Total no.,Cutting length (mm),Total length (m),"
         "Shape code / 1,12,2,5,10,2450,24.5,21 / 2,12,2,3,6,3800,22.8,11",
         part("2", 3800, 6, "12")),
        ("Mark,Size,Qty,Length / B1,#4,10,12'-6\" / B2,#5,8,9'-3\"", part("B2", 111, 8, "#5")),
        ('#,Part,Qty,T,W,L / 1,apron,2,3/4",3 1/2",40 1/4"',
         part("apron", "40.25", 2, '3/4" 3 1/2"')),
        ("Customer,Order no,Width (mm),Rolls,Due date / Acme,1001,450,10,2026-01-05",
         part("part 1", 450, 10)),
        ("No.;Designation;Quantity;Length - raw;Width - raw;Length;Width;Area - final;"
         "Material type;Material name;Tags / "
         "A;post;4;1200 mm;70 mm;1200 mm;70 mm;0,33 m²;Dimensional;Fir;Layer0 / "
         "A;lath;3;410 mm;95 mm;410 mm;95 mm;0,12 m²;Dimensional;Fir;Layer1",
         part("lath", 410, 3, "95 mm Fir")),
    ],
)  # fmt: skip
def test_a_clean_table_is_read_with_no_warning(read, table, last):
    order = read(table)
    assert (order.parts[-1], order.reading.doubts) == (last, ())


@pytest.mark.parametrize(
    ("table", "advice", "settled_by"),
    [
        ("Osa,Pituus,Lukumäärä / a,7,4", "--column demand=Lukumäärä",
         {"columns": {"demand": "Lukumäärä"}}),
        ("Part,Length,Qty,Sets / a,7,4,3", "--ignore Sets", {"ignore": ["Sets"]}),
        ("Part,Length,Qty / a,7,4 / caster,,4 / b,9,1", "no size.*--skip-row 3",
         {"skip_rows": [3]}),
        ("Part,Length,Qty / a,7,4 / b,9,2 / Total,46,6", "a sum.*--skip-row 4", {"skip_rows": [4]}),
        ("Part,Length,Qty / a,7,4 / b,9,", "one piece.*demand=Qty", {"columns": {"demand": "Qty"}}),
        ("Part,Length / a,7 / Stange,6000", "a whole bar.*--skip-row 3", {"skip_rows": [3]}),
        ("Part,Length,Wood / a,7,oak / b,9,", "not taken from above",
         {"columns": {"material": "Wood"}}),
        ("Part,Length,Dia,Type / a,7,8,H / b,9,8,R", "--column material=Dia --column material=Type",
         {"columns": {"material": ["Dia", "Type"]}}),
        ("Part,Length,Category / a,7,Oak / b,9,Ash", "material=Category", {"ignore": ["Category"]}),
        ("Part,Length / 2x4 stud,92 / 2x6 header,39", "'2x4' and '2x6'",
         {"columns": {"name": "Part"}}),
        ("Part,Length,Notes / a,7, / b,9,cut x2", "'x2'", {"ignore": ["Notes"]}),
        ("Part,Length,Notes / a,7, / b,9,cancelled", "'cancelled'", {"skip_rows": [3]}),
        ("Length,Piece / 700,4 / 300,2", "demand=Piece", {"columns": {"demand": "Piece"}}),
        ("Part,Width,Height / a,7,4", "size=Height", {"columns": {"size": "Width"}}),
        ("Part,Length,Rough length / a,7,8", "size=Length", {"columns": {"size": "Length"}}),
        ("Part,Length,Edge allowance / a,7,1", "Edge allowance", {"ignore": ["Edge allowance"]}),
        ("Qty,Length,Total length / 4,25,200", "count times its size",
         {"ignore": ["Total length"]}),
        ("Part,Length,Qty / a,7, / b,9,", "'Qty' is empty.*--ignore Qty", {"ignore": ["Qty"]}),
        ("Part,Length (ft),Qty / a,3-6,2", "feet and inches", {"columns": {"size": "Length (ft)"}}),
        ("Part,Length (ft-in),Qty / a,3.6,2", "'3.6' was not read as feet",
         {"columns": {"size": "Length (ft-in)"}}),
        ("Qty,Length,, / 4,25,, / 2,9,,450", '--ignore "column D"', {"ignore": ["column D"]}),
    ],
)  # fmt: skip
def test_a_doubt_names_what_settles_it(read, table, advice, settled_by):
    (doubt,) = read(table).reading.doubts
    assert re.search(advice, doubt), doubt
    assert read(table, **settled_by).reading.doubts == ()


@pytest.mark.parametrize(
    ("table", "options", "error"),
    [
        ("Part,Qty,Feet,Inches / a,2,3,4", {}, "--column size=HEADER"),
        ("Part,Length,Qty / a,7,2.5", {}, r"C2 \(row 2, demand\) must be a whole number"),
        ("Part,Length,Qty / a,7,2 m", {}, "row 2, demand"),
        ("Part,Length,Qty / a,0,2", {}, "row 2: part 'a': size must be above 0"),
        ("Part,Length,Qty,Min qty / a,7,2,1", {}, "--ignore Qty or"),
        ("Part,Length,Max qty / a,7,2", {}, "min_demand=HEADER"),
        ("Part,Length / a,7", {"stock": "6m"},
         "stock '6m': length is in 'm', but the sizes have no"),
        (LEGS, {"kerf": "3 kg"}, "kerf is in 'kg'"),
        (LEGS, {"trim": "1..2"}, "trim must be one size"),
        (LEGS, {"stock": None}, "needs its stock"),
        (LEGS, {"stock": [None]}, "stock None: length must be"),
        ("Part,Length,Qty / glue,,3", {}, "parts.csv: no row has a size"),
        (LEGS, {"stock": "missing.csv"}, "cannot read missing.csv"),
        (LEGS, {"stock": "6m @ 3 m"}, "the cost"),
        (LEGS, {"stock": ["6m @ €3", "3m @ $2"]}, "one currency"),
        (LEGS, {"columns": {"value": "Qty"}}, "the fields are name, size, demand"),
    ],
)  # fmt: skip
def test_what_cannot_be_honoured_is_refused_by_name(read, table, options, error):
    with pytest.raises(InvalidProblem, match=error):
        read(table, **options)


def test_the_stock_and_the_options_come_to_the_parts_unit(read, saved):
    table = saved("Name,Length (m),Price,Qty,Trim (cm) / 6m,6,30,,1")
    stock = [table, "6m @ 31.5", "3 x 8ft @ 4.50", Stock("own", 900, 0)]
    order = read(LEGS, stock, kerf='1/8"', trim="1cm", max_waste="2 m", step="0.1 cm")
    assert order.stock == (
        Stock("6m", 6000, 30, trim=10),
        Stock("6m (2)", 6000, "31.5"),
        Stock("8ft", "2438.4", "4.5", available=3),
        Stock("own", 900, 0),
    )
    assert (order.kerf, order.trim, order.max_waste, order.step) == (Fraction("3.175"), 10, 2000, 1)
    assert (order.reading.size_unit, order.reading.doubts) == ("mm", ())
    assert pickle.loads(pickle.dumps(order)).reading.rows == {"leg": 2}


@pytest.mark.parametrize(
    ("table", "slip", "warning", "meant"),
    [
        ("Length (m) / 4.2", {"stock": "12", "kerf": 3}, "kerf was read as 3 m", {"kerf": "3 mm"}),
        ("Length (ft) / 8", {"stock": "20", "kerf": "1/8"}, "0.125 ft", {"kerf": '1/8"'}),
        ("Length (m) / 4.2", {"stock": "12", "trim": 2}, "trim was read as 2 m", {"trim": "0.02"}),
        (LEGS, {"kerf": 800}, "kerf was read as 800 mm", {"kerf": 30}),
        (LEGS, {"stock": "2400,3000"}, "one length, 2400.3 mm.*repeat", {"stock": "6 000"}),
        ("Length (ft) / 7.5", {"stock": "8,12"}, "one length", {"stock": ["8", "12"]}),
        ("Length (m) / 1", {"stock": "2,4"}, "one length", {"decimal": "comma"}),
        ("Length (in) / 30", {"stock": "96 x 40"}, "96 bars of 40 in", {"stock": "96 x 40in"}),
        ("Length / 720", {"stock": "6000 x 2"}, "6000 bars of 2", {"stock": "6000 x 2000"}),
        (LEGS, {"stock": ["2 x 3m", "1 x 3m"]}, "'3m' is given more than", {"stock": "3 x 3m"}),
    ],
)  # fmt: skip
def test_a_likely_slip_in_a_flag_gets_a_warning(read, table, slip, warning, meant):
    (doubt,) = read(table, **slip).reading.doubts
    assert re.search(warning, doubt), doubt
    assert read(table, **slip | meant).reading.doubts == ()


def test_a_stock_that_is_named_for_a_material_gets_a_warning(read, saved):
    table = saved("Name,Length,Price / Oak,2400,25 / Pine,2400,6")
    for parts in OAK_AND_ASH, "Part,Length,Wood / leg,720,oak":
        (doubt,) = read(parts, table).reading.doubts
        assert "'Oak' is named like a material" in doubt
        assert read(parts, table, stock_columns={"name": "Name"}).reading.doubts == ()


def test_a_material_matches_whatever_the_order_of_its_columns(read, saved):
    order = read(OAK_AND_ASH, saved("Section,Wood,Length / 45x45,oak,2400"))
    assert order.stock[0].material == "Oak 45x45"
    assert "'45x45 oak' is taken for 'Oak 45x45'" in str(order.reading)


def test_the_advice_on_a_table_of_stock_has_its_own_flags(read, saved):
    table = saved("Length,Kaina,Wood / 3000,9,OAK 45 x 45 / 2400,7,elm / Total,,")
    order = read(OAK_AND_ASH, table)
    assert [each.material for each in order.stock] == ["Oak 45x45", "elm"]
    assert "The stock of 'elm' matches no parts" in str(order.reading)
    said = " ".join(order.reading.doubts)
    assert "--stock-skip-row 4" in said and "--stock-column cost=Kaina" in said
    order = read(OAK_AND_ASH, table, stock_columns={"cost": "Kaina"}, stock_skip_rows=[4])
    assert (order.stock[0].cost, order.reading.doubts) == (9, ())


def test_leftovers_read_back_beside_other_stock(read, saved):
    rows = "'=a,100,0,1,'-ash,0 / b,2.125,0,1,Oak 45x45, / b,102 1/8,0,1,'-ash,2 1/3"
    stock = [saved(f"{LEFTOVERS} / {rows}"), saved(LEFTOVERS, "none.csv"), "6m @ 3"]
    stock.append(saved("Länge;Kaina / 2400;7,5", "yard.csv"))
    order = read(OAK_AND_ASH, stock, decimal="comma", stock_columns={"cost": "Kaina"})
    assert order.reading.doubts == ()
    assert order.stock == (
        Stock("=a", 100, 0, available=1, material="-ash", trim=0),
        Stock("b", "2.125", 0, available=1, material="Oak 45x45"),
        Stock("b (row 4)", "102.125", 0, available=1, material="-ash", trim="7/3"),
        Stock("6m", 6000, 3),
        Stock("2400", 2400, "7.5"),
    )


def test_options_replace_those_of_a_json_file_or_are_said_to_have_no_effect(read):
    order = Order([part("leg", 720, 4)], [Stock("bar", 3000)], kerf=3, trim=5)
    assert read(order.to_json(), None) == order
    changed = read(order.to_json(), "2 x 2400", kerf=0, ignore=["x"], stock_sheet="y")
    assert changed == Order(order.parts, [Stock("2400", 2400, available=2)], trim=5)
    assert [each.split()[0] for each in changed.reading.doubts] == ["--ignore", "--stock-sheet"]


def test_parts_and_stock_may_share_a_workbook(tmp_path):
    book, path = openpyxl.Workbook(), tmp_path / "job.xlsx"
    for name, row in ("Parts", [720, 4]), ("Rack", [3000, 2]):
        sheet = book.create_sheet(name)
        sheet.append(["Length", "Qty"])
        sheet.append(row)
    book.save(path)
    with pytest.raises(InvalidProblem, match="--stock-sheet"):
        read_order(path, sheet="Parts", stock=path)
    order = read_order(path, sheet="Parts", stock=path, stock_sheet="Rack")
    assert order == Order([part("part 1", 720, 4)], [Stock("3000", 3000, available=2)])


def test_records_are_read_like_files():
    parts = pd.DataFrame({"Part": ["leg", "glue"], "Length (mm)": [720, None], "Qty": [4, 1]})
    with pytest.warns(ReadingWarning) as issued:
        order = Order.from_records(parts, [{"Length": "3 m", "Kaina": 9}, "2.4m"], kerf="3mm")
    assert order == Order([part("leg", 720, 4)], [Stock("3 m", 3000), Stock("2.4m", 2400)], kerf=3)
    assert "skip_rows=[2]" in str(issued[0].message) and issued[0].filename == __file__
    assert "stock_columns={'cost': 'Kaina'}" in str(issued[1].message)

"""`ukbws cut`, and orders in the commands that also take one total."""

import csv
import io
import json
import shlex
from fractions import Fraction
from pathlib import Path

import pytest

from ukbws_verify import Item, Order, Part, Problem, Stock, read_order
from ukbws_verify.cli import either, main, order_reading
from ukbws_verify.orders import order_checker
from ukbws_verify.orders.reading.vocabulary import PARTS, STOCK

from ..support import ROOT

FILES = {
    "parts.csv": "Part,Length (mm),Qty\nleg,720,4\nrail,1100,2\n",
    "stock.csv": "Length (m),Price\n2.4,9\n",
    "order.json": Order([Part("leg", 7, 3)], [Stock("bar", 20)]).to_json(),
    "problem.json": Problem([Item("box", 1, 5)], 20).to_json(),
}


@pytest.fixture
def ukbws(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        Path(name).write_text(text, encoding="utf-8")
    return lambda command: (main(shlex.split(command)), *capsys.readouterr())


def rows_of(path):
    with open(path, encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_plan_is_checked_with_the_same_flags_or_the_saved_order(ukbws, monkeypatch):
    order = "parts.csv --stock stock.csv --kerf 3"
    status, out, said = ukbws(f"cut {order} --json --certificate c.json --save-problem o.json")
    assert (status, json.loads(out)["cost"], json.loads(out)["warnings"]) == (0, "27", [])
    assert "stock.csv: Read length from 'Length (m)', cost from 'Price'" in said
    assert ukbws(f"check {order} c.json")[0] == ukbws("check o.json c.json")[0] == 0
    assert ukbws("check o.json c.json --kerf 300")[0] == 1
    assert "needs its stock" in ukbws("check parts.csv c.json")[2]
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(Path("o.json").read_bytes())))
    assert ukbws("check - c.json")[0] == 0


def test_the_outputs_agree_on_which_offcuts_to_keep(ukbws):
    outputs = "--report plan.html --cut-list cuts.csv --leftovers rack.csv"
    status, out, said = ukbws(f"cut parts.csv --stock 6m --kerf 3 --min-offcut 30cm {outputs}")
    assert status == 0 and "'30cm' is 300 mm" in said
    assert "1 offcut of at least 300 mm: 902 mm" in out
    assert "1 offcut of at least 300 mm: 902 mm" in Path("plan.html").read_text(encoding="utf-8")
    assert [row["length (mm)"] for row in rows_of("rack.csv")] == ["902"]
    assert {row["name"]: row["count"] for row in rows_of("cuts.csv")} == {"rail": "2", "leg": "4"}
    ukbws("cut parts.csv --stock 6m --kerf 3 --min-offcut 1m --leftovers rack.csv")
    assert rows_of("rack.csv") == []


@pytest.mark.parametrize(
    ("parts", "stock", "left"),
    [
        ("Part,Length (mm),Qty\nleg,720,4", "--stock 3m --trim 5", [(None, 110, 1)]),
        ("Part,Length\nstud,92 5/8 in", "--stock '3 x 8ft'", [(None, 96, 2), (None, "27/8", 1)]),
        ("Part,Length,Wood\na,1/3,=oak\nb,0.5,\uff0bash", "--stock 1",
         [("=oak", "2/3", 1), ("\uff0bash", "1/2", 1)]),
        ("Part,Length,Qty\nleg,5,2", "--stock 10", []),
    ],
)  # fmt: skip
def test_leftovers_are_the_next_jobs_stock_as_they_stand(parts, stock, left, ukbws):
    Path("parts.csv").write_text(parts, encoding="utf-8")
    assert ukbws(f"cut parts.csv {stock} --leftovers rack.csv")[0] == 0
    status, _, said = ukbws(
        "cut parts.csv --stock 5000 --stock rack.csv --strict --save-problem next.json"
    )
    assert status == 0, said
    rack = read_order("next.json").stock[1:]
    assert [(each.material, each.length, each.available, each.cost) for each in rack] == [
        (material, Fraction(length), count, 0) for material, length, count in left
    ]


def test_a_bar_with_a_price_is_bought_although_it_is_limited(ukbws):
    assert "buy" in ukbws("cut parts.csv --stock '3 x 6000 @ 30'")[1]
    assert "buy" not in ukbws("cut parts.csv --stock '3 x 6000'")[1]


def test_feet_that_no_decimal_holds_are_shown_with_their_inches(ukbws):
    Path("parts.csv").write_text("Part,Length (ft)\nstud,7.5", encoding="utf-8")
    assert "2' 5 7/8\"" in ukbws("cut parts.csv --stock 10 --kerf 1/8in")[1]


def test_flags_complete_an_orders_json(ukbws):
    Path("order.json").write_text('{"parts": [{"size": 7, "demand": 3}], "step": 2}')
    assert "no field 'stock'" in ukbws("cut order.json")[2]
    status, out, _ = ukbws("cut order.json --stock 21 --step 1 --json")
    assert (status, json.loads(out)["bars"]) == (0, 1)


def test_the_manuals_example(ukbws):
    parts, stock = (ROOT / "docs" / "examples" / n for n in ("parts-table.csv", "stock-yard.csv"))
    status, out, _ = ukbws(f"cut '{parts}' --stock '{stock}' --kerf 3 --json --strict")
    assert (status, json.loads(out)["cost"]) == (0, "199/10")


def test_every_part_that_fits_no_stock_is_named_with_the_flag_that_cuts_the_rest(ukbws):
    rows = "".join(f"long {k},{9000 + k},1\nshort {k},{500 + k},1\n" for k in range(12))
    Path("parts.csv").write_text(f"Part,Length,Qty\n{rows}", encoding="utf-8")
    status, out, _ = ukbws("cut parts.csv --stock 6000")
    assert status == 1 and all(f"'long {k}' (row {2 * k + 2})" in out for k in range(12))
    flag = out.splitlines()[-1].partition(", add ")[2]
    status, out, _ = ukbws(f"cut parts.csv --stock 6000 --json {flag}")
    assert (status, json.loads(out)["bars"]) == (0, 2)


@pytest.mark.parametrize(
    ("command", "error"),
    [
        ("solve order.json", "use `ukbws cut`"),
        ("cut problem.json", "use `ukbws solve`"),
        ("check order.json order.json --total 5", "--total is for one total"),
        ("check parts.csv order.json --stock 6m --nearest below", "--nearest is for one total"),
        ("cross-check order.json --once --minimize", "--minimize, --once are for one total"),
        ("check problem.json order.json --kerf 0", "--kerf is for an order"),
        ("cross-check problem.json --stock 6m", "--stock is for an order"),
        ("cut parts.csv --stock stock.csv --certificate stock.csv", "already the input"),
        ("cut parts.csv --stock stock.csv --leftovers stock.csv", "already the input"),
        ("cut parts.csv --stock 6m --report a --cut-list a", "another output"),
        ("cut parts.csv --stock 2400,3000,6000", "repeat --stock"),
        ("cut parts.csv --stock 6m --report plan.pdf", "a report is HTML"),
        ("cut parts.csv --stock 6m --leftovers rack.xlsx", "should end in .csv"),
        ("cut parts.csv --stock 6m --min-offcut=-3", "--min-offcut must be 0 or more"),
        ("cut parts.csv --stock 6m --min-offcut 3..4", "min_offcut must be one size"),
        ("cut parts.csv --stock 6m --stock-ignore Price --strict", "--stock-ignore .* no effect"),
        ("cut parts.csv --stock 6m --kerf 1 --kerf 2 --strict", "--kerf is given 2 times"),
    ],
)
def test_bad_input_is_named(ukbws, command, error):
    status, out, said = ukbws(command)
    assert (status, out) == (2, "")
    assert all(words in said for words in error.split(" .* "))


def test_a_stopped_search_has_status_3(ukbws):
    status, out, _ = ukbws("cut parts.csv --stock 2.4m --time-limit 0 --json")
    assert status == 3 and json.loads(out)["stopped"]


def test_what_the_command_knows_without_importing_orders_is_true():
    assert tuple(PARTS.words.values()) == order_reading.PART_FIELDS
    assert tuple(STOCK.words.values()) == order_reading.STOCK_FIELDS
    assert json.loads(either.ORDER_FORMAT) == order_checker.FORMAT

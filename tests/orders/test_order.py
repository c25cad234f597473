"""Orders and plans as values: what is refused, JSON, reprs and pickles."""

import json
import pickle
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given

from ukbws_verify import InvalidProblem, Range, Reading
from ukbws_verify.orders import Order, Part, Stock, order_from_json, solve_order
from ukbws_verify.orders.order import MAX_MATERIALS, MAX_PARTS, MAX_STOCKS, with_reading
from ukbws_verify.orders.strategies import orders

from ..conftest import share
from ..support import ROOT
from .support import BENCH, ODD, simple

LEG, BAR = Part("leg", 7), Stock("bar", 20)
OAK, ASH = Part("a", 1, material="oak"), Part("b", 1, material="ash")


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Part(" ", 1), "a part's name must be text"),
        (lambda: Part("leg", 0), "part 'leg': size must be above 0"),
        (lambda: Part("leg", -1), "part 'leg': size must be above 0"),
        (lambda: Part("leg", Range(0, 3)), "part 'leg': size must be above 0"),
        (lambda: Part("leg", Range(min=3)), "part 'leg': size needs a min and a max"),
        (lambda: Part("leg", {"min": 3, "max": 2}), "part 'leg': size: a range is upside down"),
        (lambda: Part("leg", 1, {}), "part 'leg': demand: a range needs a min"),
        (lambda: Part("leg", 1, -1), "part 'leg': demand must be 0 or more"),
        (lambda: Part("leg", 1, Range(1, 2.5)), "part 'leg': demand must be a whole number"),
        (lambda: Part("leg", 1, material=45), "part 'leg': material must be text"),
        (lambda: Stock("bar", 0), "stock 'bar': length must be above 0"),
        (lambda: Stock("bar", float("nan")), "stock 'bar': length must be a finite number"),
        (lambda: Stock("bar", 1, -1), "stock 'bar': cost must be 0 or more"),
        (lambda: Stock("bar", 1, available=0.5), "stock 'bar': available must be a whole"),
        (lambda: Stock("bar", 1, trim=-1), "stock 'bar': trim must be 0 or more"),
        (lambda: Order([], [BAR]), "parts is empty"),
        (lambda: Order([LEG], []), "stock is empty"),
        (lambda: Order([LEG], BAR), "stock must be a list of Stock"),
        (lambda: Order([BAR], [BAR]), "part 1 must be a Part"),
        (lambda: Order([LEG, LEG], [BAR]), "parts 1 and 2 share the name 'leg'"),
        (lambda: Order([LEG], [BAR, BAR]), "stocks 1 and 2 share the name 'bar'"),
        (lambda: Order([LEG], [BAR], kerf=-1), "kerf must be 0 or more"),
        (lambda: Order([LEG], [BAR], trim=-1), "trim must be 0 or more"),
        (lambda: Order([LEG], [BAR], max_waste=-1), "max_waste must be 0 or more"),
        (lambda: Order([LEG], [BAR], max_pieces=0), "max_pieces must be a whole number, 1 or"),
        (lambda: Order([LEG], [BAR], step=0), "step must be above 0"),
        (lambda: Order([LEG], [BAR], step=2), "part 'leg': size 7 is not a multiple of the step"),
        (lambda: Order([LEG], [BAR], step=1, kerf=0.5, max_waste=0.9), "kerf 0.5 is not a mul"),
        (lambda: Order([LEG], [BAR, Stock("new", 9, 1)]), "stock 'bar' has no cost, but stock"),
        (lambda: Order([OAK, ASH], [Stock("bar", 9, available=1)]), "stock 'bar' has a limit in"),
        (lambda: simple({Fraction(1, 10**400 + k): 1 for k in (1, 2)}, 9), "common denominator"),
        (lambda: simple(dict.fromkeys(range(1, MAX_PARTS + 2), 1), 9), "more parts than the limit"),
        (lambda: simple({1: 1}, *[9] * (MAX_STOCKS + 1)), "more stocks than the limit"),
        (
            lambda: Order(
                [Part(f"{k}", 1, material=f"{k}") for k in range(MAX_MATERIALS + 1)], [BAR]
            ),
            "more materials than the limit",
        ),
        (lambda: solve_order("order.json"), "this needs an Order"),
        (lambda: solve_order(BENCH, time_limit=-1), "time_limit must be a number"),
        (lambda: solve_order(BENCH, progress=1), "progress must be a function"),
        (lambda: orders(max_parts=0), "max_parts must be a whole number"),
    ],
)
def test_bad_input_is_refused_by_name(make, message):
    with pytest.raises(InvalidProblem, match=message):
        make()


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"kerf"', '"kref"', "the order has the unknown field 'kref'; did you mean 'kerf'"),
        ('"demand": 8', '"qty": 8', r"part 1 \('leg'\) has the unknown field 'qty'"),
        ('"kerf": 3', '"kerf": 3, "kerf": 4', "the field 'kerf' is given twice"),
        ('"length": 6000, ', "", r"stock 1 \('6 m'\) has no field 'length'"),
        ('"max": 400', '"top": 400', "part 'slat': size: a range has 'min' and 'max'"),
        ('"70x20"', "70", r"part 2 \('slat'\): material must be text"),
        ("720", "NaN", "part 'leg': size must be a finite number"),
        ("720", "true", "part 'leg': size must be a number"),
        ('"kerf"', "kerf", "not valid JSON at line 2"),
    ],
)
def test_bad_json_is_refused_by_name(old, new, message):
    assert old in BENCH.to_json()
    with pytest.raises(InvalidProblem, match=message):
        order_from_json(BENCH.to_json().replace(old, new))


def test_a_decimal_in_json_is_exact():
    text = '{"parts": [{"size": 0.10000000000000000001}], "stock": [{"length": 1}], "kerf": null}'
    assert order_from_json(text).parts[0].size == Fraction(10**19 + 1, 10**20)


@share(0.3)
@given(orders())
def test_an_order_comes_back_equal(order):
    names = {"Order": Order, "Part": Part, "Stock": Stock, "Range": Range}
    rebuilt = eval(repr(order), names)  # noqa: S307
    assert rebuilt == order_from_json(order.to_json()) == pickle.loads(pickle.dumps(order)) == order
    assert hash(rebuilt) == hash(order)


def test_the_reading_is_kept_but_not_compared():
    read = with_reading(order_from_json(BENCH.to_json()), Reading(size_unit="mm"))
    assert read == BENCH
    assert pickle.loads(pickle.dumps(read)).reading.size_unit == "mm"


@pytest.mark.parametrize("order", [BENCH, ODD])
def test_a_plan_pickles(order):
    plan = solve_order(order)
    assert pickle.loads(pickle.dumps(plan)) == plan


def test_a_plan_in_json():
    plan = solve_order(simple({"2.5": 2}, Stock("bar", 6, "1.5"), kerf="1/3"))
    pattern = {"stock": "bar", "times": 1, "waste": "2/3", "offcut": "1/3", "material": None}
    assert json.loads(plan.to_json()) == {
        "status": "optimal",
        "cost": "3/2",
        "bound": "3/2",
        "gap": "0",
        "bars": 1,
        "stopped": None,
        "reason": None,
        "patterns": [pattern | {"pieces": [{"name": "p0", "count": 2, "size": "5/2"}]}],
    }


def test_orders_load_no_heavy_library_until_one_is_solved():
    code = "import sys, ukbws_verify.orders; print({'numpy', 'highspy'} & {*sys.modules})"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True)
    assert done.stdout == "set()\n"

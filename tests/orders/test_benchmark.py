"""The bookkeeping of the benchmark of orders. Its times are never tested."""

import json
from fractions import Fraction

import pytest

from ukbws_verify import Range
from ukbws_verify.orders import order_from_json, solve_order
from ukbws_verify.orders.search.material import Column, reduced

from ..benchmarks.orders import draws
from ..benchmarks.orders.__main__ import main
from ..benchmarks.orders.cases import drawn, from_path, shuffled
from ..benchmarks.orders.measure import Run, cost_of_cuttings, verdict
from ..benchmarks.orders.rivals import CannotState, arc_flow
from ..benchmarks.orders.sets import SETS, load
from ..benchmarks.public_files import UnreadableError
from .support import BENCH, TALLIED, simple

SIXES = simple({6: 2, 4: 1}, 10)


@pytest.mark.parametrize(
    ("run", "expected"),
    [
        (Run("optimal", 1, 7), "proved"),
        (Run("optimal", 11, 7), "unproved"),
        (Run("feasible", 10, 7), "unproved"),
        (Run("feasible", 10, 8, bound=7), "missed"),
        (Run("unknown", 10), "missed"),
        (Run("cannot state", 10), "cannot state"),
        (Run("optimal", 1, 8), "wrong"),
        (Run("infeasible", 1), "wrong"),
        (Run("feasible", 10, 6), "wrong"),
        (Run("feasible", 10, 9, bound=8), "wrong"),
        (Run("invalid", 1), "wrong"),
    ],
)
def test_a_run_is_judged_against_the_optimum_and_the_limit(run, expected):
    assert verdict(run, ("optimal", 7), 10) == expected


def test_a_rivals_plan_is_checked_against_the_order():
    def cost(*patterns):
        cutting = {Column(0, counts): 1 for counts in patterns}
        return cost_of_cuttings(SIXES, [(reduced(SIXES, None), cutting)])

    assert cost(((0, 1), (1, 1)), ((0, 1),)) == solve_order(SIXES).cost
    assert cost(((0, 2),), ((1, 1),)) is None  # too long for the bar
    assert cost(((0, 1), (1, 1))) is None  # a piece is missing


@pytest.mark.parametrize("order", [TALLIED, simple({2: 5, 9: 1}, 10, max_pieces=2), SIXES])
def test_the_arc_flow_model_has_our_optimum(order):
    material = reduced(order, None)
    answer = arc_flow(material, 60, 0)
    assert answer.is_proven
    assert cost_of_cuttings(order, [(material, answer.cutting)]) == solve_order(order).cost


def test_the_arc_flow_model_says_what_it_cannot_state():
    with pytest.raises(CannotState, match="vary"):
        arc_flow(reduced(simple({Range(2, 3): 4}, 10, max_waste=0), None), 60, 0)


@pytest.mark.parametrize(
    ("text", "demands", "stock"),
    [
        ("3\n10\n6\n4\n6\n", {6: 2, 4: 1}, [{"length": 10, "cost": 1}]),
        ("2\r\n10\r\n6\t2\r\n4\t1\r\n\r\n", {6: 2, 4: 1}, [{"length": 10, "cost": 1}]),
        ("L= 10\nm= 2\n6.00\t2\n4.00\t1\n", {6: 2, 4: 1}, [{"length": 10, "cost": 1}]),
        ("1\n10 5 3\n1\n6 2\n", {6: 2}, [{"length": 10, "available": 5, "cost": 3}]),
    ],
)
def test_the_public_formats_are_read(tmp_path, text, demands, stock):
    (tmp_path / "order.txt").write_bytes(text.encode())
    (case,) = from_path(tmp_path)
    assert {part["size"]: part["demand"] for part in case.order["parts"]} == demands
    assert case.order["stock"] == stock


@pytest.mark.parametrize("text", ["", "3\n10\n6\n4\n", "1\n10\n6.5\n", "1\n10\n6 2 2\n"])
def test_a_file_in_no_such_format_is_named(tmp_path, text):
    (tmp_path / "order.txt").write_text(text)
    with pytest.raises(UnreadableError, match=r"order\.txt cannot be read as an order"):
        from_path(tmp_path)


def test_a_mills_order_is_what_its_plan_makes(tmp_path):
    head = " PRX0 100 : PM Max Width\n PRX0 90 : PM Min Width\n PRX0 3 : PM Max out\n"
    plan = " PRX1\n 30 50\n PRX2\n 1 1\n PRX3\n 7 2\n PRX4\n 3 0\n 0 2\n"
    start, endings = SETS["mills"].families["Greycon"]
    for ending in endings.split():
        (tmp_path / f"{start}{ending}.PRX").write_text(head + plan)
    assert load("mills", tmp_path)[0].order == {
        "parts": [{"size": 50, "demand": 4}, {"size": 30, "demand": 21}],
        "stock": [{"length": 100, "cost": 1}],
        "max_pieces": 3,
        "max_waste": 10,
    }
    with pytest.raises(UnreadableError, match="no file for the order fiber06_5180"):
        load("cutting", tmp_path)


@pytest.mark.parametrize("draw", [draws.workshop, draws.slitter])
def test_shuffled_rows_cost_the_same(draw):
    for case in drawn(draw, 0, 4):
        other = shuffled(case, 1)
        costs = [solve_order(order_from_json(json.dumps(c.order))).cost for c in (case, other)]
        assert other.order != case.order
        assert costs[0] == costs[1]


def test_a_file_with_a_wrong_answer_fails_the_run(tmp_path, capsys):
    case = {"name": "bench", "order": json.loads(BENCH.to_json()), "status": "optimal"}
    costs = [str(solve_order(BENCH).cost + Fraction(more)) for more in (0, 1)]
    lines = [json.dumps(case | {"cost": cost}) for cost in costs]
    (tmp_path / "cases.jsonl").write_text("\n".join(lines))
    assert main([str(tmp_path / "cases.jsonl"), "--time-limit", "60", "--rivals"]) == 1
    assert "| cases | 1 of 2 |" in capsys.readouterr().out

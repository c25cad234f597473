"""The checker of orders: forgeries, changed orders and certificates, samples, and running alone."""

import copy
import json
import pickle
import shutil
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given

from ukbws_verify import InvalidCertificate, InvalidProblem, Range, Stopped
from ukbws_verify.certificate import checker
from ukbws_verify.orders import (
    Order,
    OrderCertificate,
    Part,
    Stock,
    order_checker,
    order_from_json,
    solve_order,
    verify_order,
)
from ukbws_verify.orders.strategies import orders

from ..conftest import share
from ..support import ROOT
from .brute_force import least_cost
from .support import BENCH, ODD, TALLIED, assert_can_be_cut, simple

SAMPLES = ROOT / "tests" / "data" / "order-format-1"
HEAD = {"format": "ukbws-order-certificate", "version": 1}
FALSE = [2, 1]  # the cost row alone, which refutes a bound of 0


def tree(*nodes, directions=()):
    listed = [each if isinstance(each, dict) else {"multipliers": each} for each in nodes]
    return {"kind": "tree", "directions": list(directions), "nodes": listed}


def planned(cost, *patterns):
    """A certificate with a plan, and no bound but 0."""
    listed = [{"stock": k, "times": times, "pieces": pieces} for k, times, pieces in patterns]
    return HEAD | {
        "status": "feasible",
        "cost": cost,
        "bound": 0,
        "patterns": listed,
        "materials": [],
    }


def bounded(bound, rows, proof, tallies=(), material=None):
    """A certificate with one material's proof, and no plan."""
    listed = [{"prices": y, "coefficients": z, "bars": bars} for y, z, bars in rows]
    own = {"material": material, "bound": bound, "tallies": list(tallies), "rows": listed}
    status = "infeasible" if bound is None else "unknown"
    return HEAD | {"status": status, "bound": bound, "materials": [own | {"proof": proof}]}


SIXES, FIVES = simple({6: 2}, 10), simple({5: 2}, 10)
ONE_A_BAR = tree([0, 1, 2, 3])  # 3 x <= 5 and x >= 2 cannot both hold
TWO_BARS = bounded(2, [([1], [1], [[ONE_A_BAR]])], tree([2, 1, 3, 1]))
MIXED = Order([Part("a", 5, material="oak"), Part("b", 5)], [Stock("bar", 10, 1)])
AT_MOST_ONE = [{"part": 0, "at": 1}, tree([2, 1])]  # the box with x <= 1, where x >= 2 fails

# Each is false, and the rule that is named is the only one that stands in its way.
FORGERIES = {
    "a cost that the bars do not have": ("cost", SIXES, planned(1, (0, 2, [[0, 1, 6]]))),
    "too few pieces": ("demand", SIXES, planned(1, (0, 1, [[0, 1, 6]]))),
    "a surplus with free waste": (
        "demand",
        simple({6: Range(1, 2)}, 10),
        planned(2, (0, 2, [[0, 1, 6]])),
    ),
    "past the top": ("demand", simple({5: 1}, 10, max_waste=0), planned(1, (0, 1, [[0, 2, 5]]))),
    "bars that are not there": (
        "available",
        simple({6: 2}, Stock("a", 10, 1, available=1)),
        planned(2, (0, 2, [[0, 1, 6]])),
    ),
    "short pieces": ("size", SIXES, planned(1, (0, 1, [[0, 2, 5]]))),
    "off the step": (
        "step",
        simple({Range(4, 6): 2}, 10, step=2, max_waste=0),
        planned(1, (0, 1, [[0, 2, 5]])),
    ),
    "too few knives": ("pieces", simple({5: 2}, 10, max_pieces=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "an empty bar": ("pieces", FIVES, planned(2, (0, 1, [[0, 2, 5]]), (0, 1, []))),
    "two materials": ("material", MIXED, planned(1, (0, 1, [[0, 1, 5], [1, 1, 5]]))),
    "another's stock": (
        "material",
        simple({5: 2}, Stock("a", 10, 1, material="oak")),
        planned(1, (0, 1, [[0, 2, 5]])),
    ),
    "no room for the kerf": ("waste", simple({5: 2}, 10, kerf=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "no room for the trim": ("waste", simple({5: 2}, 11, trim=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "too much waste": ("waste", simple({5: 2}, 12, max_waste=1), planned(1, (0, 1, [[0, 2, 5]]))),
    "bars taken back": ("format", FIVES, planned(0, (0, 2, [[0, 2, 5]]), (0, -2, [[0, 1, 5]]))),
    "a stock from the end": ("format", FIVES, planned(1, (-1, 1, [[0, 2, 5]]))),
    "more than is proven": ("bound", SIXES, TWO_BARS | {"bound": 3}),
    "a material counted twice": (
        "bound",
        SIXES,
        TWO_BARS | {"bound": 4, "materials": TWO_BARS["materials"] * 2},
    ),
    "infeasible from a bound": ("bound", SIXES, TWO_BARS | {"status": "infeasible", "bound": None}),
    "a bar that holds more": ("budget", FIVES, TWO_BARS),
    "bars that meet the rows": (
        "budget",
        SIXES,
        bounded(3, [([1], [1], [[ONE_A_BAR]])], tree([2, 1, 3, 1])),
    ),
    "a stock with no proof": (
        "format",
        simple({6: 2}, 10, 12),
        bounded(2, [([1], [1, 1], [[ONE_A_BAR]])], tree([2, 1, 3, 1])),
    ),
    "a box with no proof": (
        "tree",
        FIVES,
        bounded(2, [([1], [1], [AT_MOST_ONE])], tree([2, 1, 3, 1])),
    ),
    "a price below 0 with no top": (
        "price",
        simple({5: Range(1, None)}, 10, max_waste=0),
        bounded(None, [([-1], [-2], [[tree([1, 1, 2, 1])]])], tree([3, 1, 4, 2], [3, 1])),
    ),
    "a tally that a bar may miss": (
        "budget",
        FIVES,
        bounded(None, [([1], [0, 2], [[tree([0, 1, 2, 1])]])], tree([3, 1]), [[0, [0, 2]]]),
    ),
    "a tally that a bar may be in": (
        "budget",
        FIVES,
        bounded(None, [([1], [2, -1], [[tree([0, 1, 2, 1])]])], tree([3, 1]), [[0, [0, 2]]]),
    ),
}


def test_the_honest_original_is_accepted():
    assert verify_order(SIXES, json.dumps(TWO_BARS)).bound == 2


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_stopped_by_its_rule(name):
    rule, order, certificate = FORGERIES[name]
    with pytest.raises(InvalidCertificate) as raised:
        verify_order(order, json.dumps(certificate))
    assert raised.value.rule == rule
    # The row of a tally is what fails, and not the tree that follows it.
    assert "tally" not in name or "bar of" in str(raised.value)


def assert_only_truth_is_accepted(order, certificate, cost):
    """Whether it was accepted. `cost` is the brute force's."""
    try:
        proven = verify_order(order, certificate)
    except InvalidCertificate:
        return False
    if proven.bound is None or cost is None:
        assert cost is None and proven.value is None
    else:
        assert proven.bound <= cost <= (cost if proven.value is None else proven.value)
    return True


def with_one_number_changed(document, changes):
    """Copies of a JSON document, in each of which one number is another."""

    def paths(thing, path):
        if isinstance(thing, dict | list):
            for key in thing if isinstance(thing, dict) else range(len(thing)):
                yield from paths(thing[key], (*path, key))
        elif type(thing) is int or (type(thing) is str and checker.NUMBER.fullmatch(thing)):
            yield path, thing

    for (*path, last), old in paths(document, ()):
        for new in {change(Fraction(old)) for change in changes} - {Fraction(old)}:
            place = changed = copy.deepcopy(document)
            for key in path:
                place = place[key]
            place[last] = int(new) if new.denominator == 1 else str(new)
            yield json.dumps(changed)


CHANGES = (lambda x: x + 1, lambda x: x - 1, lambda x: 2 * x, lambda x: -x, lambda x: 0 * x)


def changed_orders(order):
    given = json.loads(order.to_json())
    yield from with_one_number_changed(given, CHANGES[:3])
    for field in "kerf", "trim", "max_waste", "max_pieces", "step":
        yield json.dumps({key: each for key, each in given.items() if key != field})
        yield json.dumps(given | {field: 2})
    stock_fields = {"available": 1, "trim": 1, "material": "elm", "cost": 0}
    for kind, fields in ("parts", {"material": "elm"}), ("stock", stock_fields):
        for k, each in enumerate(given[kind]):
            for field, new in fields.items():
                for other in each | {field: new}, {key: each[key] for key in each if key != field}:
                    yield json.dumps(
                        given | {kind: [*given[kind][:k], other, *given[kind][k + 1 :]]}
                    )


@share(0.15)
@given(orders(max_parts=3, max_stocks=2, max_demand=3))
def test_an_order_with_another_answer_rejects_the_old_certificate(order):
    plan = solve_order(order)
    for text in set(changed_orders(order)):
        try:
            changed = order_from_json(text)
        except InvalidProblem:
            continue
        if least_cost(text) != plan.cost:
            with pytest.raises(InvalidCertificate):
                verify_order(changed, plan.certificate)


@pytest.mark.parametrize(
    ("order", "easier"),
    [
        (ODD, simple({4: 1, 5: 1, 6: 1}, 11, max_waste=5)),
        (TALLIED, simple({4: 3, 6: 2}, Stock("long", 12, 2), Stock("short", 6, 3), max_waste=2)),
        (simple({6: 3, 5: 1}, 10), simple({6: 3, 5: 1}, 11)),
    ],
)
def test_a_changed_number_never_proves_anything_false(order, easier):
    """Against an easier order the claim is false, so there no change may make it pass."""
    document = json.loads(solve_order(order).certificate.to_json())
    cost, less = least_cost(order.to_json()), least_cost(easier.to_json())
    assert less is not None and (cost is None or less < cost)
    bound_alone = document | {"patterns": None, "cost": None, "bound": document["cost"]}
    bound_alone["status"] = "infeasible" if cost is None else "unknown"
    verdicts = {
        assert_only_truth_is_accepted(order, text, cost)
        for text in with_one_number_changed(document, CHANGES[:2])
    }
    for text in with_one_number_changed(bound_alone, CHANGES[2:]):
        assert_only_truth_is_accepted(easier, text, less)
    assert False in verdicts


@pytest.mark.parametrize("junk", [None, True, -1, 10**30, "x", [], [[]], {}, [{}]])
def test_junk_in_any_field_is_a_rejection_and_no_crash(junk):
    document = json.loads(solve_order(TALLIED).certificate.to_json())
    (material,), cost = document["materials"], least_cost(TALLIED.to_json())
    row, verdicts = material["rows"][-1], set()
    for place in document, document["patterns"][0], material, row, row["bars"][0][0]:
        for key, kept in list(place.items()):
            place[key] = junk
            verdicts.add(assert_only_truth_is_accepted(TALLIED, json.dumps(document), cost))
            place[key] = kept
    assert False in verdicts


def test_a_tick_can_end_a_long_check():
    splits = [{"part": 0, "at": 10**6 - k} for k in range(5000)]
    long = bounded(None, [([1], [1], [splits])], tree(FALSE))
    ticks = iter(range(100))

    def tick():
        if next(ticks, None) is None:
            raise Stopped("time limit")

    with pytest.raises(Stopped):
        verify_order(simple({1: 10**7}, 10**7), json.dumps(long), tick=tick)


def test_the_checker_runs_alone(tmp_path):
    for module in checker, order_checker:
        shutil.copy(module.__file__, tmp_path)
    (tmp_path / "order.json").write_text(BENCH.to_json())
    (tmp_path / "other.json").write_text(BENCH.to_json().replace("6000", "5000"))
    (tmp_path / "misspelt.json").write_text(BENCH.to_json().replace("kerf", "kref"))
    (tmp_path / "certificate.json").write_text(solve_order(BENCH).certificate.to_json())

    def run(order):
        command = [sys.executable, "-ES", "order_checker.py", order, "certificate.json"]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        return done.returncode, (done.stdout + done.stderr).split(":")[0]

    assert run("order.json") == (0, "accepted")
    assert run("other.json") == (1, "rejected")
    assert run("misspelt.json") == run("absent.json") == (2, "bad input")


@pytest.mark.parametrize(
    ("name", "status", "cost", "bound"),
    [
        ("bench", "optimal", "189/2", "189/2"),
        ("offcuts", "optimal", "13944", "13944"),
        ("tallies", "optimal", "7", "7"),
        ("infeasible", "infeasible", "None", "None"),
        ("feasible", "feasible", "381/2", "343/2"),
        ("unknown", "unknown", "None", "0"),
    ],
)
def test_samples_of_the_format_still_verify(name, status, cost, bound):
    order = order_from_json((SAMPLES / f"{name}.order.json").read_bytes())
    certificate = OrderCertificate.from_json((SAMPLES / f"{name}.certificate.json").read_bytes())
    proven = verify_order(order, certificate)
    assert (proven.status, str(proven.value), str(proven.bound)) == (status, cost, bound)


def test_saved_plans_still_open():
    bench, odd = pickle.loads((SAMPLES / "plans.pickle").read_bytes())
    assert (bench.order, odd.order) == (BENCH, ODD)
    assert verify_order(BENCH, bench.certificate).value == bench.cost
    assert_can_be_cut(bench)
    assert "max_waste" in odd.reason


def test_the_examples_in_the_manual():
    page = (ROOT / "docs" / "order-certificates.md").read_text(encoding="utf-8")
    blocks = [block.split("```")[0] for block in page.split("```json\n")[1:]]
    pairs = zip(blocks[::2], blocks[1::2], strict=True)
    proven = [verify_order(order_from_json(order), certificate) for order, certificate in pairs]
    assert [(each.status, each.value) for each in proven] == [("optimal", 4), ("infeasible", None)]

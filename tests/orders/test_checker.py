"""The checker of orders: forgeries, changed orders and certificates, samples, and running alone."""

import json
import pickle
import re
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given

from ukbws_verify import InvalidCertificate, InvalidProblem, Stopped
from ukbws_verify.certificate import checker
from ukbws_verify.orders import (
    OrderCertificate,
    Stock,
    order_checker,
    order_from_json,
    solve_order,
    verify_order,
)
from ukbws_verify.orders.strategies import orders

from ..conftest import examples, share
from ..support import ROOT
from . import trial
from .brute_force import least_cost
from .near_misses import CHANGES, changed_orders, with_one_number_changed
from .support import BENCH, ODD, TALLIED, assert_can_be_cut, simple
from .written import FALSE, FORGERIES, SIXES, TWO_BARS, bounded, tree

SAMPLES = ROOT / "tests" / "data" / "order-format-1"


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


def test_each_rule_has_a_forgery():
    source = Path(order_checker.__file__).read_text(encoding="utf-8")
    assert set(re.findall(r'reject\("(\w+)"', source)) <= {
        rule for rule, _, _ in FORGERIES.values()
    }


@pytest.mark.parametrize("name", [name for name in FORGERIES if FORGERIES[name][0] != "format"])
def test_no_other_rule_stops_a_forgery(name, monkeypatch):
    (rule, order, certificate), reject = FORGERIES[name], checker.reject

    def all_but_that_rule(broken, detail):
        if broken != rule:
            reject(broken, detail)

    for module in checker, order_checker:
        monkeypatch.setattr(module, "reject", all_but_that_rule)
    assert verify_order(order, json.dumps(certificate)).status == certificate["status"]


def test_the_checker_agrees_with_the_format_and_with_a_plain_reference():
    assert list(trial.failures(order_checker, examples(4))) == []
    verdicts = Counter(case.verdict for case in trial.drawn(examples(4)))
    assert min(verdicts["accepted"], verdicts["rejected"]) > examples(0.5)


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

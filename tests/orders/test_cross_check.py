"""The three engines for an order, against each other."""

import json
import re
from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import Phase, given, settings

from ukbws_verify import CrossCheck, Order, Part, Stock, UkbwsError, cross_check, strategies
from ukbws_verify.orders import order_checker
from ukbws_verify.orders.engines import enumerator, z3_encoding

from ..conftest import examples
from ..test_differential import RARELY
from ..test_layout import GRAPH
from .differential import OPTIONS

SMALL_ORDERS = strategies.orders()
RAILS = Order([Part("rail", 12, 3), Part("leg", 7, 4)], [Stock("a", 24, 9), Stock("b", 30, 11)])


def kinds_of(order, result):
    """Its status, and each option that it has."""
    yield str(result.answers["certified"].status)
    for option, remove in OPTIONS.items():
        remove(changed := json.loads(order.to_json()))
        if changed != json.loads(order.to_json()):
            yield option


def run_the_engines(configuration):
    """No conflict on any order, and of each kind nearly all are answered by every engine."""
    drawn, unanswered = Counter(), Counter()

    @configuration
    @given(SMALL_ORDERS)
    def agree(order):
        result = cross_check(order)
        assert not result.conflict, f"{order!r}\n{result}"
        kinds = {"all", *kinds_of(order, result)}
        drawn.update(kinds)
        unanswered.update(() if result.agree else kinds)

    agree()
    for kind, count in drawn.most_common():
        print(f"{kind}: {count} drawn, {unanswered[kind]} unanswered")
    too_often = [kind for kind in unanswered if unanswered[kind] > RARELY * drawn[kind]]
    assert not too_often, f"too often unanswered: {too_often}"
    return drawn


def test_same_status_and_cost():
    drawn = run_the_engines(settings(max_examples=min(examples(0.6), 2000)))
    assert drawn.keys() >= {"optimal", "infeasible", *OPTIONS}


def test_an_engine_that_never_settles_one_kind_fails_the_suite(mutate):
    mutate(enumerator.enumerator_answer, "Answer(Status.INFEASIBLE)", "Answer(Status.UNKNOWN)")
    with pytest.raises(AssertionError, match=r"too often unanswered.*'infeasible'"):
        run_the_engines(settings(max_examples=15))


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (enumerator._sized, "(len(pieces) - 1)", "(len(pieces) + 1)"),
        (enumerator._sized, "waste < 0", "waste <= 0"),
        (enumerator._may_share_a_bar, "enough_knives and ", ""),
        (z3_encoding.Encoding._add_bar, "2 * trim", "0 * trim"),
        (z3_encoding.Encoding._add_bar, "(>= {waste} 0.0)", "(>= {waste} (to_real {is_cut}))"),
        (z3_encoding.Encoding._break_symmetry, "(<= {this} {before})", "(= {this} 0)"),
        # The search and its checker, which would both be wrong about an order that is misread.
        (order_checker.read_order, '"cost", length', '"cost", 2 * length'),
    ],
)
def test_a_bug_that_is_planted_in_one_engine_is_found(function, old, new, mutate):
    mutate(function, old, new)
    only_find = settings(
        phases=[Phase.generate], derandomize=True, report_multiple_bugs=False, max_examples=300
    )
    with pytest.raises((AssertionError, UkbwsError), match=r"DISAGREE|rule"):
        run_the_engines(only_find)


def test_the_result_is_that_of_one_total():
    result = cross_check(RAILS)
    assert type(result) is CrossCheck and result.agree and result.problem == RAILS
    assert {name: each.value for name, each in result.answers.items()} == dict.fromkeys(
        ["enumerator", "z3", "certified"], 27
    )
    assert result.answers["z3"].counts == (3, 0)
    assert str(result).startswith("All engines agree")


def test_a_plan_that_cannot_be_cut_is_a_conflict():
    answers = dict(cross_check(RAILS).answers)
    short = replace(answers["z3"], patterns=answers["z3"].patterns[1:])
    assert CrossCheck(RAILS, answers | {"z3": short}).conflict


def test_an_order_that_is_too_large_is_unknown_and_no_agreement():
    huge = replace(RAILS, parts=[Part("rail", 12, 10**9), Part("leg", 7, 10**9)])
    result = cross_check(huge, time_limit=0.2)
    assert [result.answers[name].status for name in ("enumerator", "z3")] == ["unknown"] * 2
    assert (result.agree, result.conflict) == (False, False)


@pytest.mark.parametrize("engine", ["enumerator", "z3_encoding"])
def test_the_engines_share_no_logic(engine):
    ours = {
        name
        for name in GRAPH[f"ukbws_verify.orders.engines.{engine}"]
        if re.match("ukbws_verify.(orders|search|stage)", name)
    }
    assert ours == {"ukbws_verify.orders.order", "ukbws_verify.orders.engines.answer"}

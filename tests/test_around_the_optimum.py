"""All optima, weight ranges and nearest totals, against the enumerator."""

from fractions import Fraction
from itertools import islice, pairwise, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import (
    InvalidProblem,
    Item,
    Problem,
    Stopped,
    configurations,
    degeneracy,
    gapless_from,
    nearest_totals,
    optimal_configurations,
    reachable_totals,
    solve,
    strategies,
)
from ukbws_verify.goals import Linear
from ukbws_verify.search.all_optima import by_cost
from ukbws_verify.search.lattice import lattice_points
from ukbws_verify.search.reduction import reduced
from ukbws_verify.search.relaxation import relax
from ukbws_verify.search.work import finish
from ukbws_verify.stage1.configuration import span

from .benchmarks.families import generate
from .support import SMALL, brute_force, build, hard, sizes, worth


def is_reachable(problem, total):
    return next(configurations(Problem(problem.items, total)), None) is not None


def all_spans(problem, up_to):
    grid = product(*(range(up_to // item.min_weight + 1) for item in problem.items))
    return [span(problem, counts) for counts in grid]


@given(strategies.problems(max_units=12))
def test_all_optima(problem):
    best, optima = brute_force(problem)
    assert sorted(optimal_configurations(problem)) == sorted(optima)
    model = reduced(problem)
    for method in [by_cost, lattice_points] if optima else []:
        root = finish(relax(model), lambda: None).aggregate
        found = method(model, root, int(best / model.scale), lambda: None)
        assert sorted(map(model.counts, found)) == sorted(optima)


@pytest.mark.parametrize("family", ["catalog", "tight", "huge-total", "big-numbers"])
def test_all_optima_where_enumeration_cannot(family):
    problem = build(*generate(family, seed=0))
    assert {worth(problem, x) for x in optimal_configurations(problem)} == {solve(problem).value}


def test_optima_are_lazy_and_can_stop():
    endless = build([(2, 2), (3, 3), (5, 5)], 10**30)
    assert len(set(islice(optimal_configurations(endless), 20))) == 20
    with pytest.raises(Stopped, match="time limit"):
        next(optimal_configurations(hard(), time_limit=0))


@given(strategies.feasible_problems() | strategies.degenerate_problems(), st.data())
def test_weight_ranges(problem, data):
    n = len(problem.items)
    solution = solve(problem, goals=Linear(data.draw(st.tuples(*[st.integers(-1, 1)] * n))))
    found = degeneracy(solution)

    def can_weigh(k, weight):
        item, items = problem.items[k], list(problem.items)
        if not item.min_weight <= weight <= item.max_weight:
            return False
        items[k] = Item(item.name, item.value, weight)
        low, high = span(Problem(items, problem.total), solution.counts)
        return low <= problem.total <= high

    for k, (least, most) in enumerate(found.ranges):
        tiny = Fraction(1, 10**9)
        assert [can_weigh(k, w) for w in (least - tiny, least, most, most + tiny)] == [
            False,
            True,
            True,
            False,
        ]
    used = [low == high for x, (low, high) in zip(solution.counts, found.ranges, strict=True) if x]
    assert found.unique == all(used) == (found.max_shift == 0)


def test_one_item_with_slack_both_ways_is_unique():
    found = degeneracy(solve(build([(1, 1, 3)], "5/2")))
    assert (found.unique, found.ranges) == (True, ((Fraction(5, 4), Fraction(5, 4)),))


def test_a_shift_has_limits():
    found = degeneracy(solve(SMALL))
    assert found.shift(found.max_shift).weights == (Fraction(11, 5), Fraction(114, 25))
    with pytest.raises(InvalidProblem, match="from 0 to 44/145"):
        found.shift(1)
    with pytest.raises(InvalidProblem, match="infeasible"):
        degeneracy(solve(sizes([2], 3)))


@given(
    strategies.problems(max_items=3, max_units=6)
    | strategies.infeasible_problems(max_items=3, max_units=6)
)
def test_nearest_totals(problem):
    total = problem.total
    spans = all_spans(problem, total + max(item.min_weight for item in problem.items))
    below = max(min(high, total) for low, high in spans if low <= total)
    above = min(max(low, total) for low, high in spans if high >= total)
    assert nearest_totals(problem) == (below, above)


def test_nuggets():
    assert nearest_totals(sizes([6, 9, 20], 43)) == (42, 44)
    assert nearest_totals(sizes([6, 9, 20], 10**30 + 1)) == (10**30 + 1,) * 2
    assert nearest_totals(sizes([6, 10, 20], 10**30 + 1)) == (10**30, 10**30 + 2)
    assert gapless_from(sizes([6, 9, 20], 43)) is None


@given(strategies.problems(max_items=3, max_units=6))
def test_reachable_totals(problem):
    merged = []
    for low, high in sorted(all_spans(problem, problem.total)):
        if merged and low <= merged[-1][1]:
            merged[-1] = merged[-1][0], max(merged[-1][1], min(high, problem.total))
        elif low <= problem.total:
            merged.append((low, min(high, problem.total)))
    assert reachable_totals(problem) == merged


@given(strategies.problems(max_items=2, max_weight=6))
def test_gapless_from(problem):
    start = gapless_from(problem)
    if start is None:
        assert all(item.min_weight == item.max_weight for item in problem.items)
    else:
        assert not is_reachable(problem, start - Fraction(1, 10**6))
        end = start + min(item.min_weight for item in problem.items)
        probes = sorted(
            {start, end, *(x for s in all_spans(problem, end) for x in s if start < x < end)}
        )
        assert all(is_reachable(problem, (low + high) / 2) for low, high in pairwise(probes))


def test_totals_can_stop():
    with pytest.raises(Stopped):
        gapless_from(build([(1, 10**12, 10**12 + 1)], 0), time_limit=0.05)

"""Each method alone against a table, on problems too large to count through, and their bounds."""

import math
import random
from contextlib import suppress

import pytest
from hypothesis import event, given
from hypothesis import strategies as st

from ukbws_verify import InvalidProblem, Item, Problem, Range, solve, solver, verify
from ukbws_verify.limits import Limits
from ukbws_verify.search import incumbent, labelling, portfolio
from ukbws_verify.search.reduction import reduced
from ukbws_verify.search.relaxation import relax
from ukbws_verify.search.state_lists import core, states
from ukbws_verify.search.swaps import swap_fill
from ukbws_verify.search.work import finish

from .benchmarks.cases import generated, with_stock
from .conftest import share
from .definitions import assert_plan, limits
from .support import alone, hard


def medium(seed):
    chance = random.Random(seed)
    slope, shift, noise = chance.randint(-1, 2), chance.randint(-9, 9), chance.choice([0, 0, 2, 40])
    width, step, stocks = (
        chance.choice([0, 0, 0, 2]),
        chance.choice([1, 1, 2, 3]),
        chance.choice([[1], [0, 1, 2, 9], [3, None], [None]]),
    )
    while True:
        items = []
        for k in range(chance.choice([3, 8, 20, 50])):
            low, most = step * chance.randint(4, 40), chance.choice(stocks)
            value, fewest = (
                slope * low + shift + chance.randint(0, noise),
                int(bool(most) and chance.random() < 0.04),
            )
            items.append(
                Item(
                    f"i{k}",
                    value,
                    low,
                    low + chance.randint(0, width),
                    min_count=fewest,
                    max_count=most,
                )
            )
        size, count = chance.randint(40, 300), chance.randint(2, 9)
        total = chance.choice([size, size, Range(max=size), Range(min=size), Range(size, size + 3)])
        units = chance.choice([None, None, None, count, Range(max=count), Range(min=count)])
        with suppress(InvalidProblem):  # a value without end
            return Problem(items, total, chance.choice(["max", "min"]), units=units)


def by_table(problem):
    """The best value for each whole weight and number of units, one unit at a time.

    Where a weight or the units have no upper limit, all that reach the lower one count as that.
    """
    (bottom, top), (fewest, most) = limits(problem.total), limits(problem.units)
    heaviest, numerous = (
        int(bottom if top == math.inf else top),
        int(fewest if most == math.inf else most),
    )
    sign, table = 1 if problem.sense == "max" else -1, {(0, 0): 0}
    for item in problem.items:
        sizes, value = range(int(item.min_weight), int(item.max_weight) + 1), int(sign * item.value)
        front, count = table, 0
        table = {} if item.min_count else dict(table)
        while front and count != item.max_count:
            after, count = {}, count + 1
            for (weight, units), worth in front.items():
                for size in sizes:
                    key = min(weight + size, heaviest), min(units + 1, numerous)
                    known = max(after.get(key, -math.inf), table.get(key, -math.inf))
                    if weight + size <= top and units < most and worth + value > known:
                        after[key] = worth + value
            front = after
            table |= after
    found = [
        worth for (weight, units), worth in table.items() if weight >= bottom and units >= fewest
    ]
    return sign * max(found) if found else None


@share(0.7)
@given(st.integers(0, 2**64))
def test_each_method_and_every_bound_on_the_way(seed):
    problem, bounds = medium(seed), []
    expected, model, keep = by_table(problem), reduced(problem), incumbent.Incumbent.prove_bound

    def remember(self, *arguments):
        keep(self, *arguments)
        if self.model == model and self.bounds[-1] not in bounds:
            bounds.append(self.bounds[-1])

    with pytest.MonkeyPatch.context() as patch:
        # So that small problems go the way of large ones: guesses, probes, slopes, checkpoints.
        patch.setattr(incumbent.Incumbent, "prove_bound", remember)
        patch.setattr(core, "_FIRST_BUNDLES", 2)
        patch.setattr(core, "_WORTH_MORE", 300)
        patch.setattr(labelling, "_FIRST_BOUND", 1)
        patch.setattr(labelling, "_STEPS_PER_TURN", 5)
        patch.setattr(states, "_BUNDLE_BITS", 3)
        assert solve(problem).value == expected
        for method in portfolio.PROVERS:
            if method is portfolio.lattice_tree and len(problem.items) > 8:
                continue  # it is meant for few items
            solution = alone(method, problem)
            event(f"{method.__name__} applies: {not solution.stopped}")
            assert solution.stopped or solution.value == expected
            assert not solution.stopped or method is not portfolio.state_lists_by_units
    for bound in bounds:
        claim = solver.claim(problem, None, model.worth(bound.value), bound.proof)
        assert verify(problem, claim).status == "unknown"


@pytest.mark.parametrize("case", list(generated([0])), ids=lambda case: case.family)
def test_every_family_is_certified_with_stock(case):
    limited = with_stock(case).problem
    solution = solve(limited)
    assert verify(limited, solution.certificate.to_json()).status in ("optimal", "infeasible")
    if solution.counts is not None:
        assert_plan(solution)


def test_swaps_alone_find_an_exact_fill_within_the_stock():
    weights = random.Random(0).sample(range(10**6, 10**7), 200)
    total = sum(weights) // 2
    model = reduced(Problem([Item(str(w), w, w, max_count=1) for w in weights], Range(max=total)))
    found = incumbent.Incumbent(model, Limits(), *finish(relax(model), lambda: None))
    finish(swap_fill(found, found.root, found.vertex, None), Limits(60).tick)
    assert model.worth(found.target - 1) == total


def test_a_stopped_search_proves_more_than_the_relaxation_and_shows_the_gap():
    first, solution = solve(hard(), time_limit=0), solve(hard(), memory_limit=2 * 10**7)
    assert solution.value < solution.bound < first.bound
    assert verify(hard(), solution.certificate.to_json()).bound == solution.bound
    assert f"The gap is {solution.gap} (at most " in str(solution)


@given(st.randoms(use_true_random=False))
def test_the_dynamic_programme_may_drop_items_only_where_that_loses_nothing(chance):
    """Many items, a total that a few fill, and values that tie, dominate or are below 0."""
    weights = [chance.randint(3, 60) for _ in range(chance.randint(2, 45))]
    items = [
        Item(str(k), w // chance.choice([1, 5]) - chance.randint(0, 4), w, min_count=int(k == 40))
        for k, w in enumerate(weights)
    ]
    total = chance.randint(60, 130)
    problem = Problem(items, chance.choice([total, Range(max=total)]))
    assert alone(portfolio.dynamic_programme, problem).value == by_table(problem)
    assert solve(problem).value == by_table(problem)

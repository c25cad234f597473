from collections import Counter

import pytest
from hypothesis import Phase, find, given, settings

from ukbws_verify import InvalidProblem, configurations, strategies
from ukbws_verify.stage1.configuration import span

from .support import brute_force


def kinds_of(problem):
    """By brute force alone. The differential suite reports these as events."""
    feasible, (_, optima) = list(configurations(problem)), brute_force(problem)

    def free(counts):
        low, high = span(problem, counts)
        wide = [
            x and i.min_weight < i.max_weight for x, i in zip(counts, problem.items, strict=True)
        ]
        return low < problem.total < high and sum(wide) > 1

    kinds = {
        "feasible": feasible,
        "infeasible": not feasible,
        "on a span's end": any(problem.total in span(problem, counts) for counts in feasible),
        "fixed weights": all(item.min_weight == item.max_weight for item in problem.items),
        "degenerate": any(map(free, optima)),
        "tied optima": len(optima) > 1,
        "several values": len(optima) < len(feasible),
        "a negative value": any(item.value < 0 for item in problem.items),
        "total 0": problem.total == 0,
        problem.sense: True,
    }
    return {kind for kind, holds in kinds.items() if holds}


KINDS = {
    strategies.feasible_problems: "feasible",
    strategies.infeasible_problems: "infeasible",
    strategies.boundary_problems: "on a span's end",
    strategies.fixed_weight_problems: "fixed weights",
    strategies.degenerate_problems: "degenerate",
}


@pytest.mark.parametrize("strategy", KINDS)
def test_each_strategy_keeps_its_word(strategy):
    @given(strategy(max_items=3, max_units=6, sense="min"))
    def check(problem):
        assert {KINDS[strategy], "min"} <= kinds_of(problem)
        assert len(problem.items) <= 3
        assert max(map(sum, configurations(problem)), default=0) <= 6

    check()


def test_no_kind_is_rare():
    seen = Counter()

    @settings(max_examples=400, derandomize=True)
    @given(strategies.problems())
    def count(problem):
        seen.update(kinds_of(problem))

    count()
    assert len(seen) == 11
    assert min(seen.values()) >= 8, seen


@pytest.mark.parametrize("strategy", [strategies.problems, *KINDS])
def test_they_shrink(strategy):
    unexplained = settings(phases=[Phase.generate, Phase.shrink])  # explaining takes far longer
    smallest = find(strategy(), lambda problem: len(problem.items) > 1, settings=unexplained)
    assert len(smallest.items) == 2
    assert smallest.total <= 3


def test_bad_options():
    with pytest.raises(InvalidProblem, match="max_items"):
        strategies.problems(max_items=0)
    with pytest.raises(TypeError, match="max_itmes"):
        strategies.problems(max_itmes=2)

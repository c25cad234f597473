from itertools import islice, product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import (
    Answer,
    InvalidProblem,
    Status,
    configurations,
    optimal_configurations,
    solve_by_enumeration,
    strategies,
)

from . import definitions
from .support import SMALL, build, sizes

BOARDS = [40, 50, 60, 70, 75, 90, 170, 180]


@given(strategies.problems(max_items=3, max_units=6))
def test_it_is_the_definition(problem):
    def spans_total(x):
        pairs = list(zip(x, problem.items, strict=True))
        low, high = sum(k * i.min_weight for k, i in pairs), sum(k * i.max_weight for k, i in pairs)
        return low <= problem.total <= high

    grid = product(*(range(problem.total // item.min_weight + 1) for item in problem.items))
    assert list(configurations(problem)) == list(filter(spans_total, grid))


def test_64_ways_to_make_360():
    assert len(set(configurations(sizes(BOARDS, 360)))) == 64
    assert len(list(optimal_configurations(build([(w, w) for w in BOARDS], 360)))) == 64


def test_it_is_lazy_and_does_not_recurse():
    first = list(islice(configurations(sizes([1] * 3000, 10**30)), 3))
    assert [counts[-2] for counts in first] == [0, 1, 2]


@given(st.integers(0, 10**6).map(definitions.draw))
def test_its_optimum_is_that_of_the_definitions(problem):
    best, optima = definitions.optimum(problem)
    answer = solve_by_enumeration(problem)
    assert (answer.status, answer.value) == ("optimal" if optima else "infeasible", best)
    assert answer.counts in (optima or {None})


def test_out_of_time_is_unknown():
    assert solve_by_enumeration(SMALL, time_limit=0) == Answer(Status.UNKNOWN, stopped="time limit")


def test_bad_arguments_are_named():
    with pytest.raises(InvalidProblem, match="needs a Problem"):
        solve_by_enumeration("roll.json")
    with pytest.raises(InvalidProblem, match="time_limit"):
        solve_by_enumeration(SMALL, time_limit=-1)

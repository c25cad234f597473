"""Stop every public search at each step, and hold all that it shows against a brute force."""

import json
from dataclasses import replace
from fractions import Fraction
from itertools import count

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from ukbws_verify import (
    Item,
    Problem,
    Stopped,
    configurations,
    cross_check,
    optimal_configurations,
    select_weights,
    solve,
    solve_nearest,
    survey_totals,
    verify,
)
from ukbws_verify.goals import Nearest
from ukbws_verify.search import portfolio

from . import definitions
from .conftest import share
from .support import worth

SIDES = st.sampled_from(["below", "above", "either"])
MOST_STEPS = 60


def has_an_end(problem):
    return not definitions.is_endless(problem)


problems = st.integers(0, 10**9).map(lambda seed: definitions.draw(seed, 3)).filter(has_an_end)


@st.composite
def between_two_totals(draw):
    """Even sizes and an odd total: both neighbours are often as near, and often as valuable."""
    rows = draw(st.lists(st.tuples(st.integers(-1, 2), st.integers(1, 6)), min_size=1, max_size=3))
    items = [Item(f"i{k}", value, 2 * half, max_count=4) for k, (value, half) in enumerate(rows)]
    return Problem(items, 2 * draw(st.integers(0, 14)) + 1, draw(st.sampled_from(["max", "min"])))


def stopped_at_each_step(search):
    """(result, all that progress was told) for a stop at each step in turn, and last for none."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ukbws_verify.limits._REPORT_EVERY", 0)
        patch.setattr(portfolio, "_TURN", 40)  # so that a small search has steps to stop at
        for steps in count():
            reports = []

            def progress(report, steps=steps, reports=reports):
                reports.append(report)
                if steps < min(len(reports), MOST_STEPS):
                    raise StopIteration

            yield search(progress), reports
            if len(reports) <= steps or steps == MOST_STEPS:
                return


def nearest_by_brute_force(problem, side):
    """{(total, counts)} for all counts at the totals on that side that miss by least."""
    bottom, top = definitions.limits(problem.total)
    heaviest = max(item.max_weight for item in problem.items)
    fewest = definitions.limits(problem.units)[0] + sum(item.min_count for item in problem.items)
    found = []
    for x in definitions.allowed_counts(
        problem, definitions.horizon(problem) + (fewest + 1) * heaviest
    ):
        for low, high in definitions.totals_of(problem, x):
            if low <= top and high >= bottom:
                found.append((0, None, x))
            elif high < bottom and side != "above":
                found.append((bottom - high, high, x))
            elif low > top and side != "below":
                found.append((low - top, low, x))
    least = min((miss for miss, _, _ in found), default=None)
    return {(total, x) for miss, total, x in found if miss == least}


def assert_true_of(values, sense, value, bound):
    """The value is one that is reached, and nothing beats the bound."""
    assert value is None or value in values
    if bound is not None:
        assert all(each <= bound if sense == "max" else each >= bound for each in values)


def assert_shows_only_the_truth(problem, side, answers, solution, reports):
    values = {worth(problem, counts) for _, counts in answers}
    for shown in (solution, *reports):
        assert_true_of(values, problem.sense, shown.value, shown.bound)
    proven = verify(problem, solution.certificate.to_json(), nearest=side)
    assert (proven.status, proven.value, proven.bound) == (
        solution.status,
        solution.value,
        solution.bound,
    )
    assert str(solution).lower().startswith(solution.status) and str(proven).startswith(
        solution.status
    )
    assert ("Proven:" in str(solution)) <= (solution.bound is not None)
    assert json.loads(solution.to_json())["status"] == solution.status
    assert (solution.status == "infeasible") <= (not answers)
    assert solution.stopped or solution.status in ("optimal", "infeasible")
    if solution.status == "optimal":
        assert solution.bound == solution.value
    if solution.counts is not None:
        assert {(None, solution.counts), (solution.total, solution.counts)} & answers
        definitions.assert_plan(solution)


@share(0.3)
@given(problems)
def test_solve(problem):
    answers = {(None, counts) for counts in definitions.feasible(problem)}
    for solution, reports in stopped_at_each_step(
        lambda progress: solve(problem, goals=Nearest(), among_optima=True, progress=progress)
    ):
        assert_shows_only_the_truth(problem, None, answers, solution, reports)


@share(0.4)
@given(problems | between_two_totals(), SIDES)
@example(Problem([Item("a", 1, 1, max_count=1)], 2), "below")
@example(Problem([Item("a", 5, 3, max_count=1)], 2), "above")
def test_solve_nearest(problem, side):
    answers, had_counts = nearest_by_brute_force(problem, side), False
    for solution, reports in stopped_at_each_step(
        lambda progress: solve_nearest(problem, side, progress=progress)
    ):
        assert_shows_only_the_truth(problem, side, answers, solution, reports)
        assert solution.counts is not None or not had_counts  # a later stop loses no counts
        had_counts = solution.counts is not None
    assert not solution.stopped


def test_no_time_at_all_proves_no_bound_for_the_nearest_total():
    problem = Problem([Item("a", 5, 7), Item("b", 4, 5, max_count=1)], 13)
    solution = solve_nearest(problem, "below", time_limit=0)
    assert (solution.status, solution.bound) == ("unknown", None)
    assert str(solution).splitlines() == [
        "Unknown: the nearest total to 13 that can be made was not found yet",
        "Stopped (time limit, before the nearest total was settled). "
        "No bound on the value is proven.",
    ]
    proven = verify(problem, solution.certificate, nearest="below")
    assert str(proven) == "unknown: nothing is proven about the nearest total below"


@share(0.5)
@given(between_two_totals() | problems, SIDES, st.lists(st.integers(1, 12), min_size=3, max_size=3))
@example(Problem([Item("a", 0, 3, 4)], 5), "either", [3, 3, 3])
def test_the_goals_choose_among_all_the_nearest_optima(problem, side, targets):
    goal, answers = Nearest(targets[: len(problem.items)]), nearest_by_brute_force(problem, side)
    solution = solve_nearest(problem, side, goals=goal, among_optima=True)
    assert_shows_only_the_truth(problem, side, answers, solution, [])
    misses = [
        select_weights(problem if total is None else replace(problem, total=total), x, goal)
        .goals[0]
        .value
        for total, x in answers
        if worth(problem, x) == solution.value
    ]
    assert [each.value for each in solution.goals] == sorted(misses)[:1]


@share(0.2)
@given(problems)
def test_the_listings(problem):
    feasible = definitions.feasible(problem)
    values = {worth(problem, counts) for counts in feasible}
    for listing, all_of_them in [
        (configurations, set(feasible)),
        (optimal_configurations, definitions.optimum(problem, feasible)[1]),
    ]:

        def listed(progress, listing=listing):
            found = []
            try:
                found.extend(listing(problem, progress=progress))
            except Stopped:
                return found, False
            return found, True

        for (found, complete), reports in stopped_at_each_step(listed):
            assert len(set(found)) == len(found) and set(found) <= all_of_them
            assert not complete or set(found) == all_of_them
            for report in reports:
                assert_true_of(values, problem.sense, report.value, report.bound)


@share(0.2)
@given(problems)
def test_the_survey_of_totals(problem):
    top = 3 * max(item.max_weight for item in problem.items)
    *stopped, (whole, _) = stopped_at_each_step(
        lambda progress: survey_totals(problem, top, progress=progress)
    )
    spans = [
        each
        for x in definitions.allowed_counts(problem, top)
        for each in definitions.totals_of(problem, x)
    ]
    assert all(any(a <= low <= b for a, b in whole.reachable) for low, _ in spans if low <= top)
    assert all(
        any(low <= end <= high for low, high in spans) for ends in whole.reachable for end in ends
    )
    for found, _ in stopped:
        assert found.reachable == whole.reachable[: len(found.reachable)]
        assert found.stopped and found.gapless_from is None


def test_the_cross_check():
    problem = Problem([Item("a", 2, 3, Fraction(7, 2)), Item("b", 3, 5)], 13)
    best, _ = definitions.optimum(problem)
    for result, _ in stopped_at_each_step(lambda progress: cross_check(problem, progress=progress)):
        unknown = [each for each in result.answers.values() if each.status == "unknown"]
        assert {each.value for each in result.answers.values()} <= {best, None}
        assert result.agree == (not unknown) and not result.conflict
    assert result.agree

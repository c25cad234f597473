from fractions import Fraction

import pandas as pd
import pytest
import sympy
import z3
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import (
    InvalidCertificate,
    InvalidGoal,
    Item,
    NotFeasible,
    Problem,
    UkbwsError,
    configurations,
    select_weights,
    solve,
    strategies,
    verify,
)
from ukbws_verify.goals import Linear, Minimax, Nearest, Polynomial
from ukbws_verify.stage2 import direct, grid, select

from .conftest import share
from .support import SMALL, assert_solves, brute_force, build

FREE = strategies.feasible_problems() | strategies.degenerate_problems()
TRIO = Problem([Item("a", 0, 1, 4), Item("b", 0, 1, 4), Item("c", 0, 1, 4)], 7)
a, b, c = sympy.symbols("a b c")


def direct_goals(problem):
    n = len(problem.items)
    targets = st.tuples(
        *(
            st.integers(-2, 6).map(
                lambda k, i=i: i.min_weight + k * (i.max_weight - i.min_weight + Fraction(1, 9)) / 4
            )
            for i in problem.items
        )
    )
    linear = st.builds(Linear, st.tuples(*[st.integers(-2, 2)] * n), minimize=st.booleans())
    return linear | st.builds(Nearest, targets) | st.builds(Minimax, targets)


def cost(goal, counts, w):
    """The goal as a Z3 term to minimise, written apart from the package."""
    if isinstance(goal, Linear):
        total = z3.Sum([k * each for k, each in zip(goal.c, w, strict=True)])
        return total if goal.minimize else -total
    gaps = [(x, each - t) for x, each, t in zip(counts, w, goal.t, strict=True) if x]
    if isinstance(goal, Nearest):
        return z3.Sum([z3.RealVal(0), *(x * gap * gap for x, gap in gaps)])
    worst = z3.RealVal(0)
    for _, gap in gaps:
        worst = z3.If(z3.Abs(gap) > worst, z3.Abs(gap), worst)
    return worst


@given(FREE, st.data())
def test_z3_finds_no_better_weights_for_a_chain_of_goals(problem, data):
    feasible = sorted(configurations(problem), key=lambda counts: -sum(map(bool, counts)))
    counts = data.draw(st.sampled_from(feasible[:3]))
    goals = data.draw(st.lists(direct_goals(problem), min_size=1, max_size=3))
    chosen = select_weights(problem, counts, *goals)
    assert_solves(problem, counts, chosen.weights)
    w = [z3.Real(f"w{k}") for k in range(len(counts))]
    rules = [z3.Sum([x * each for x, each in zip(counts, w, strict=True)]) == problem.total]
    for item, each in zip(problem.items, w, strict=True):
        rules += [each >= item.min_weight, each <= item.max_weight]
    for goal, result in zip(goals, chosen.goals, strict=True):
        reached = z3.simplify(cost(goal, counts, [z3.RealVal(each) for each in chosen.weights]))
        assert (abs(reached.as_fraction()), result.gap) == (abs(result.value), 0)
        solver = z3.SolverFor("QF_NRA")
        solver.add(*rules, cost(goal, counts, w) < reached)
        assert solver.check() == z3.unsat
        rules.append(cost(goal, counts, w) <= reached)


@share(0.15)
@given(st.lists(st.integers(-3, 3), min_size=4, max_size=4), st.booleans())
def test_z3_finds_nothing_beyond_a_polynomials_gap(k, minimize):
    def f(a, b, c):
        return k[0] * a * b + k[1] * c * c + k[2] * a * a * a + k[3] * b

    goal = Polynomial(f(a, b, c), minimize=minimize, tolerance="1/1000")
    chosen = select_weights(TRIO, [1, 2, 1], goal)
    assert_solves(TRIO, [1, 2, 1], chosen.weights)
    (result,) = chosen.goals
    assert (result.value, result.gap <= Fraction(1, 1000)) == (f(*chosen.weights), True)
    w, solver = z3.Reals("a b c"), z3.SolverFor("QF_NRA")
    solver.add(w[0] + 2 * w[1] + w[2] == 7, *(z3.And(each >= 1, each <= 4) for each in w))
    solver.add(f(*w) < result.value - result.gap if minimize else f(*w) > result.value + result.gap)
    assert solver.check() == z3.unsat


def test_an_irrational_optimum_gets_rational_weights_and_a_gap():
    chosen = select_weights(TRIO, [1, 1, 1], 6 * a - a**3)
    (result,) = chosen.goals
    assert 0 < result.gap <= Fraction(1, 10**6)
    assert result.value**2 < 32 <= (result.value + result.gap) ** 2
    assert (result.proven_by, chosen.stopped) == ("Z3", None)


def test_a_later_goal_gives_up_nothing_of_a_polynomial():
    chosen = select_weights(TRIO, [1, 1, 1], (a - b) ** 2, Linear({"b": 1}), Minimax())
    assert chosen.weights == (1, 4, 2)
    assert [result.value for result in chosen.goals] == [9, 4, Fraction(3, 2)]


def test_known_forms_are_recognised():
    for expression, goal in [
        (2 * a - 0.5 * c + 7, Linear([2, 0, "-1/2"])),
        (-((a - 1) ** 2) - (b - 2) ** 2 - (c - 3) ** 2, Nearest([1, 2, 3])),
    ]:
        chosen = select_weights(TRIO, [1, 1, 1], expression)
        assert chosen.weights == select_weights(TRIO, [1, 1, 1], goal).weights
        assert chosen.goals[0].proven_by == "a multiplier"


def test_a_polynomial_out_of_time_says_so():
    solution = solve(SMALL, goals=Polynomial(sympy.Symbol("wide") ** 3, time_limit=0))
    assert solution.goals[0].gap > 1
    assert "tolerance" in solution.stopped


def test_weights_from_stage_2_go_through_the_checker(monkeypatch):
    monkeypatch.setattr(
        select, "select", lambda *_: select.Chosen((1, 5), [Fraction(2), Fraction(5)], (), None)
    )
    with pytest.raises(InvalidCertificate, match="rule 'total'"):
        solve(SMALL, goals=Nearest())


def test_targets_come_from_the_goal_then_the_item_then_mid_range():
    items = [Item("a", 0, 1, 5, target=5), Item("b", 0, 1, 5, target=2), Item("c", 0, 1, 5)]
    assert select_weights(Problem(items, 6), [1, 1, 1], Nearest({"a": 1})).weights == (1, 2, 3)


@pytest.mark.parametrize(
    ("goal", "function", "old", "new"),
    [
        (
            Nearest([1, 2, 3]),
            direct.maximise,
            "parabola[0] - price * parabola[1]",
            "(low + high - Fraction(1, 3)) / 2",
        ),
        (Linear([1, 2, 3]), direct.maximise, "if gain > 0", "if gain < 0"),
        (Minimax([1, 2, 3]), direct.least_worst, "    rows = ", "    radius += 1\n    rows = "),
        (Minimax([3, 4, 4]), direct.least_worst, "1 if price > 0 else -1", "0"),
    ],
)
def test_the_multiplier_check_says_no(goal, function, old, new, mutate):
    mutate(function, old, new)
    with pytest.raises(UkbwsError, match="multiplier does not prove"):
        select_weights(TRIO, [1, 1, 1], goal)


@given(FREE, st.data())
def test_among_optima_is_the_best_over_all_optima(problem, data):
    goals = data.draw(st.lists(direct_goals(problem), min_size=1, max_size=2))

    def costs(results):
        signs = [-1 if isinstance(goal, Linear) and not goal.minimize else 1 for goal in goals]
        return [sign * result.value for sign, result in zip(signs, results, strict=True)]

    solution = solve(problem, goals=goals, among_optima=True)
    best, optima = brute_force(problem)
    assert verify(problem, solution.certificate).value == best
    assert costs(solution.goals) == min(
        costs(select_weights(problem, x, *goals).goals) for x in optima
    )


def test_among_endless_optima_stops_and_says_so():
    solution = solve(
        build([(0, 1, 2), (0, 1, 3)], 10**9), goals=Nearest(), among_optima=True, time_limit=0.1
    )
    assert (solution.status, solution.stopped) == ("optimal", "time limit")
    assert "time limit" in str(solution)


@pytest.mark.parametrize(
    ("goal", "message"),
    [
        (Linear({"d": 1}), "no item 'd'"),
        (Nearest([1, 2]), "length is 2, but there are 3 items"),
        (Minimax(["x", 1, 1]), "item 'a' must be a finite number"),
        (sympy.Symbol("d"), "no item 'd'"),
        (sympy.sin(a), "uses sin"),
        (sympy.Abs(a) + b, "uses Abs"),
        (sympy.sqrt(a), "uses sqrt"),
        (1 / a, "the power -1"),
        (sympy.pi * a, "uses Pi"),
        ((a + b) ** 10**9, "degree"),
        (sympy.Pow(2, 30, evaluate=False), "the power 30"),
        (Polynomial("a + b"), "needs a SymPy expression"),
        (Polynomial(a * b, tolerance=0), "tolerance"),
        ("nearest", "is not one of"),
    ],
)
def test_a_bad_goal(goal, message):
    with pytest.raises(InvalidGoal, match=f"goal 2: .*{message}"):
        select_weights(TRIO, [1, 1, 1], Nearest(), goal)


def test_a_series_goes_by_its_names():
    targets = pd.Series({"c": 4, "b": 2, "a": 1})
    assert select_weights(TRIO, pd.Series([1, 1, 1]), Nearest(targets)).weights == (1, 2, 4)


def test_infeasible_counts():
    with pytest.raises(NotFeasible, match="3 short of the total"):
        select_weights(TRIO, [1, 0, 0], Nearest())


def test_a_high_power_of_a_sum_is_not_multiplied_out():
    six = Problem([Item(name, 1, k, k + 2) for k, name in enumerate("abcdef", 1)], 27)
    chosen = select_weights(six, [1] * 6, Polynomial(sum(sympy.symbols("a:f")) ** 24))
    assert (chosen.goals[0].value, chosen.stopped) == (27**24, None)


@pytest.mark.parametrize(
    ("goal", "function", "old", "new"),
    [
        (Nearest([1, 2, 4]), grid.least_squares, "aim + shift", "-aim + shift"),
        (Minimax([1, 2, 4]), grid.least_worst, "    ranges = ", "    radius += 1\n    ranges = "),
    ],
)
def test_the_check_on_a_grid_says_no(goal, function, old, new, mutate):
    mutate(function, old, new)
    with pytest.raises(UkbwsError, match="multiplier does not prove"):
        select_weights(Problem(TRIO.items, TRIO.total, step=1), [1, 1, 1], goal)

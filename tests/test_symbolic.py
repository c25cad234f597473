"""The SymPy formulations and formulas, against a brute force and against `solve`."""

import pickle
import re
from fractions import Fraction
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.mathtext import MathTextParser

from proofs import shipped
from ukbws_verify import (
    InvalidProblem,
    Item,
    NotFeasible,
    Problem,
    Range,
    degeneracy,
    select_weights,
    solve,
    strategies,
    symbolic,
)

from . import definitions
from .conftest import share
from .support import SMALL

W, delta = sympy.symbols("W delta", real=True)
mixed_problems = st.integers(0, 10**9).map(lambda seed: definitions.draw(seed, most_items=3))
RAIL = Item("rail", 1, "3.5", 6, max_count=4)


def holds(model, counts=(), weights=(), space=None):
    """Whether every relation is true. One that is neither true nor false raises."""
    numbers = [*zip(model.counts, counts, strict=True), *zip(model.weights, weights, strict=True)]
    numbers += [] if model.spacing is None else [(model.spacing, space)]
    point = {symbol: sympy.Rational(Fraction(number)) for symbol, number in numbers}
    return all(bool(each.xreplace(point)) for each in model.constraints)


def mean_space(solution):
    spaces = sum(count for count, _ in solution.spaces)
    if not spaces:
        return definitions.limits(solution.problem.spacing)[0]
    return sum(count * size for count, size in solution.spaces) / spaces


@share(0.4)
@given(mixed_problems)
def test_stage_1_holds_of_exactly_the_feasible_counts(problem):
    model, feasible = symbolic.stage1(problem), set(definitions.feasible(problem))
    horizon = definitions.horizon(problem)
    # Past the horizon the brute force has not looked, if the configurations never end.
    for x in product(*(range(-1, horizon // item.min_weight + 2) for item in problem.items)):
        weight = sum(k * item.min_weight for k, item in zip(x, problem.items, strict=True))
        if weight <= horizon or (weight <= horizon + 12 and not definitions.is_endless(problem)):
            assert holds(model, x) == (x in feasible), x


@share(0.6)
@given(mixed_problems)
def test_the_canonical_relations_hold_of_every_answer(problem):
    solution, model = solve(problem), symbolic.canonical(problem)
    assert all(isinstance(each, sympy.Rel) for each in model.constraints)
    assert model.sense == problem.sense
    if solution.counts is None:
        return
    assert holds(model, solution.counts, solution.weights, mean_space(solution))
    assert model.objective.subs(zip(model.counts, solution.counts, strict=True)) == solution.value
    second = symbolic.stage2(problem, solution.counts)
    assert holds(second, (), solution.weights, mean_space(solution))
    assert (
        symbolic.weights(problem, solution.counts)
        == select_weights(problem, solution.counts).weights
    )
    assert solution.total in symbolic.span(problem, solution.counts)


@pytest.mark.parametrize(
    ("options", "count", "weight", "space"),
    [
        ({"total": 25}, 5, 5, None),  # more than the stock
        ({"total": 7}, 1, 7, None),
        ({"total": 9}, 2, 4, None),
        ({"total": Range(max=9), "units": Range(2, 3)}, 1, 4, None),
        ({"total": 11, "spacing": Range(1, 2)}, 2, 4, 3),
        ({"total": 9, "spacing": 1, "end_spacing": True}, 2, 4, 1),
        ({"total": Range(max=20), "step": 1}, 2, "4.25", None),
        ({"total": Range(max=20), "step": 1}, 2, "3.5", None),  # 3 + 4, and 3 is too short
        ({"total": Range(max=20), "step": 1, "spacing": Range(0, 2)}, 2, 4, "0.5"),
    ],
)
def test_the_canonical_relations_say_no_under_each_option(options, count, weight, space):
    assert not holds(symbolic.canonical(Problem([RAIL], **options)), [count], [weight], space)


def test_no_units_have_no_spaces():
    model = symbolic.canonical(Problem([RAIL], total=0, spacing=1))
    assert holds(model, [0], [4], 1)


def test_the_papers_own_formulas():
    model = symbolic.canonical(2)
    x, w = model.counts, model.weights
    a, b, v = (sympy.symbols(f"{name}_{{1:3}}", real=True) for name in ("w^{min}", "w^{max}", "v"))
    low, high = x[0] * a[0] + x[1] * a[1], x[0] * b[0] + x[1] * b[1]
    assert model.objective == v[0] * x[0] + v[1] * x[1]
    assert symbolic.stage1(2).constraints == (low <= W, high >= W, x[0] >= 0, x[1] >= 0)
    assert symbolic.stage2(2).constraints == model.constraints[:5]
    assert symbolic.span(2) == sympy.Interval(low, high)
    assert symbolic.sigma(2) == (W - low) / (high - low)
    weights = symbolic.weights(2)
    assert sympy.simplify(x[0] * weights[0] + x[1] * weights[1]) == W
    family = symbolic.family(2, delta)
    assert (
        sympy.expand(x[0] * family.weights[0] + x[1] * family.weights[1])
        == x[0] * w[0] + x[1] * w[1]
    )
    assert family.max_shift == sympy.Min(b[0] - w[0], (w[1] - a[1]) * x[1] / x[0])
    assert symbolic.family(1) is None
    assert (symbolic.stage1(2).weights, symbolic.stage2(2).counts, model.spacing) == ((), (), None)


def test_sigma_and_the_weights_as_functions_of_the_total():
    assert symbolic.sigma(SMALL, [1, 5]) == sympy.Rational(7, 29)
    assert symbolic.sigma(SMALL, {"wide": 5}, "23.75") == sympy.S.Half
    weights = symbolic.weights(SMALL, [1, 5], W + 1)
    assert sympy.expand(weights[0] + 5 * weights[1]) == W + 1
    assert tuple(each.subs(W, 24) for each in weights) == solve(SMALL).weights
    assert symbolic.sigma(Problem([Item("fixed", 1, 2)], 6), [3]) == 0
    spaced = Problem([RAIL], total=Range(9, 20), spacing=Range(1, 2))
    assert symbolic.span(spaced, [2]) == sympy.Interval(8, 14)
    assert symbolic.sigma(spaced, [2]) == 1
    k = sympy.Symbol("k", integer=True)
    assert [symbolic.span(spaced, [k]).subs(k, n) for n in (0, 2)] == [
        symbolic.span(spaced, [n]) for n in (0, 2)
    ]


@pytest.mark.parametrize(
    ("formula", "old", "new", "call"),
    [
        (shipped.sigma, "(total - low)", "(total + low)", lambda: symbolic.sigma(2)),
        (shipped.default_weight, "low + position", "low - position", lambda: symbolic.weights(2)),
        (shipped.span_of, "dot(counts, lows)", "0", lambda: symbolic.stage1(2)),
        (shipped.dot, "x * above", "x + above", lambda: symbolic.canonical(2)),
        (shipped.shifted, "x_i / x_j", "x_j / x_i", lambda: symbolic.family(2)),
        (
            shipped.spaced_ends,
            "surplus * g",
            "g + 1",
            lambda: symbolic.stage1(Problem([RAIL], 9, spacing=1)),
        ),
    ],
)
def test_the_expressions_come_from_the_proved_formulas(formula, old, new, call, mutate):
    before = call()
    mutate(formula, old, new)
    assert call() != before


@share(0.5)
@given(strategies.degenerate_problems() | mixed_problems.filter(lambda each: each.step is None))
def test_a_family_is_a_solution_up_to_its_largest_shift_and_no_further(problem):
    solution = solve(problem)
    if solution.counts is None:
        return
    family, freedom = symbolic.family(solution, delta), degeneracy(solution)
    assert (family is None) == freedom.unique
    if family is None:
        return
    assert (family.pair, family.max_shift) == (freedom.pair, freedom.max_shift)
    model = symbolic.canonical(problem)
    for share_of_it, allowed in (0, True), (1, True), (sympy.Rational(101, 100), False):
        at = {delta: share_of_it * family.max_shift}
        weights = [Fraction(str(each.subs(at))) for each in family.weights]
        space = None if family.spacing is None else Fraction(str(family.spacing.subs(at)))
        assert holds(model, solution.counts, weights, space) == allowed
    shifted = freedom.shift(freedom.max_shift)
    assert family.total.subs(delta, family.max_shift) == shifted.total
    assert symbolic.family(solution, freedom.max_shift).weights == shifted.weights


NAMES = [
    "a_b",
    "$x$",
    r"\input{f}",
    "pi",
    "xdot",
    "a b",
    "a  b",
    "\n",
    r"\n",
    "%}",
    "^~",
    "é",
    "<b>",
]
AWKWARD = Problem([Item(f"{name}." if name == "\n" else name, 1, 2, 3) for name in NAMES], 5)


def test_names_stay_text_and_no_two_share_a_symbol():
    model = symbolic.canonical(AWKWARD)
    assert len({each.name for each in model.counts + model.weights}) == 2 * len(NAMES)
    assert {type(each) for each in model.counts} == {sympy.Symbol}
    written = dict(zip(NAMES, map(sympy.latex, model.counts), strict=True))
    assert written["a_b"] == r"x_{\text{a}\_\text{b}}"
    assert written["$x$"] == r"x_{\$\text{x}\$}"
    assert written[r"\input{f}"] == r"x_{\backslash{}\text{input}\{\text{f}\}}"
    assert (written["pi"], written["xdot"]) == ("x_{pi}", "x_{xdot}")
    for each in (model.objective, *model.constraints):
        MathTextParser("path").parse(f"${sympy.latex(each)}$".replace(r"\hat{\ }", ""))


def test_a_notebook_shows_mathematics():
    pair = Problem([Item("$x$", 2, 1, 2), Item(r"\input{f}", 9, 3, 4)], "4.5", spacing=Range(0, 1))
    shown = symbolic.canonical(pair), symbolic.family(solve(pair)), symbolic.optimum_by_total(pair)
    for each in shown:
        latex = each._repr_latex_()
        unescaped = re.sub(r"\\[\\${}]", "", latex)
        assert unescaped.count("$") == 2 and unescaped.count("{") == unescaped.count("}")
        assert r"\input" not in latex
        assert not hasattr(each, "_repr_html_")  # which Jupyter would prefer
        assert pickle.loads(pickle.dumps(each)) == each


ON_A_STEP = Problem([RAIL, Item("post", 1, 4, 6)], 10, step=1)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: symbolic.span(SMALL, [1]), InvalidProblem, "counts: the length is 1"),
        (lambda: symbolic.span(2, [1, 2, 3]), InvalidProblem, "counts: the length is 3"),
        (lambda: symbolic.span(SMALL, [1, -1]), InvalidProblem, "'wide' needs a whole number"),
        (lambda: symbolic.span(SMALL, [1.0, 5]), InvalidProblem, "'narrow'.*float"),
        (lambda: symbolic.span(ON_A_STEP, [5, 0]), NotFeasible, "'rail'.*max_count"),
        (lambda: symbolic.stage2(SMALL, [0, 6]), NotFeasible, "2 over the total"),
        (lambda: symbolic.sigma(SMALL, [0, 6]), NotFeasible, "2 over the total"),
        (lambda: symbolic.weights(SMALL, [1, 5], 30), NotFeasible, "short of the total of 30"),
        (lambda: symbolic.sigma(SMALL, [1, 5], 25.0), InvalidProblem, "W .*float"),
        (lambda: symbolic.sigma(SMALL, [1, 5], W / 2.0), InvalidProblem, "W .*float"),
        (lambda: symbolic.sigma(SMALL, [1, 5], "__import__('os')"), InvalidProblem, "W must be"),
        (lambda: symbolic.sigma(SMALL, [1, 5], sympy.oo), InvalidProblem, "W must be"),
        (lambda: symbolic.sigma(ON_A_STEP, [1, 1], "9.5"), InvalidProblem, "multiple of the step"),
        (lambda: symbolic.sigma(Problem([RAIL], Range(0, 9))), InvalidProblem, "total is a range"),
        (lambda: symbolic.weights(ON_A_STEP, [1, 1], W), InvalidProblem, "honour step"),
        (lambda: symbolic.family(solve(ON_A_STEP)), InvalidProblem, "honour step"),
        (lambda: symbolic.family(solve(SMALL), 0.1), InvalidProblem, "delta .*float"),
        (lambda: symbolic.family(solve(SMALL), 9), InvalidProblem, "delta must be from 0"),
        (lambda: symbolic.family(SMALL), InvalidProblem, "needs a Solution"),
        (lambda: symbolic.family(solve(Problem([RAIL], 1))), InvalidProblem, "infeasible"),
        (lambda: symbolic.canonical(0), InvalidProblem, "number of items"),
        (lambda: symbolic.canonical(2.0), InvalidProblem, "number of items"),
        (lambda: symbolic.canonical(True), InvalidProblem, "number of items"),
    ],
)
def test_bad_input_is_named(call, error, message):
    with pytest.raises(error, match=message):
        call()

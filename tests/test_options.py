"""Stock, ranges, units, spacing and steps, against a brute force from their definitions."""

import json
import math
import pickle
from dataclasses import replace
from fractions import Fraction
from itertools import combinations_with_replacement as multisets
from itertools import islice, pairwise, product

import pytest
import sympy
import z3
from hypothesis import event, given
from hypothesis import strategies as st

from ukbws_verify import (
    InvalidCertificate,
    InvalidGoal,
    InvalidProblem,
    Item,
    NotFeasible,
    NotOptimal,
    Problem,
    Range,
    certify,
    configurations,
    degeneracy,
    gapless_from,
    nearest_totals,
    optimal_configurations,
    reachable_totals,
    read_problem,
    select_weights,
    solve,
    solve_nearest,
    verify,
)
from ukbws_verify.goals import Linear, Minimax, Nearest
from ukbws_verify.questions import nearest
from ukbws_verify.search import all_feasible as listing
from ukbws_verify.search import portfolio
from ukbws_verify.stage1.enumerator import enumerate_counts

from . import definitions
from .conftest import share
from .definitions import assert_plan, limits
from .support import ROOT, alone, worth

SEEDS = st.integers(0, 2**64)
PROBLEMS = SEEDS.map(definitions.draw)
SMALLER = SEEDS.map(lambda seed: definitions.draw(seed, 3))


@share(2)
@given(PROBLEMS)
def test_the_answer_and_both_lists_are_those_of_the_definitions(problem):
    feasible = definitions.feasible(problem)
    best, optima = definitions.optimum(problem, feasible)
    solution = solve(problem)
    event(solution.status)
    assert (solution.status, solution.value) == ("optimal" if optima else "infeasible", best)
    assert verify(problem, solution.certificate.to_json()).value == best
    assert solution.reason is None or not feasible
    if optima:
        assert_plan(solution)
    if definitions.is_endless(problem):
        listed = list(islice(configurations(problem), 30))
        fewer = {counts for counts in feasible if sum(counts) < sum(listed[-1])}
        assert len(set(listed)) == 30
        assert fewer <= set(listed)
        assert {worth(problem, x) for x in islice(optimal_configurations(problem), 9)} == {best}
    else:
        assert list(configurations(problem)) == feasible
        assert list(enumerate_counts(problem, lambda: None)) == feasible
        assert sorted(optimal_configurations(problem)) == sorted(optima)


@given(PROBLEMS)
def test_each_method_alone_is_right_where_it_applies(problem):
    best, _ = definitions.optimum(problem)
    for method in portfolio.PROVERS:
        solution = alone(method, problem)
        assert solution.stopped or solution.value == best
        assert not solution.stopped or method not in (
            portfolio.state_lists_by_units,
            portfolio.lattice_tree,
        )
        event(f"{method.__name__} applies: {not solution.stopped}")


@share(0.5)
@given(SMALLER.filter(lambda problem: not definitions.is_endless(problem)))
def test_listing_by_search_is_the_same_list(problem):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(listing, "_PATIENCE", -len(problem.items))
        assert list(configurations(problem)) == definitions.feasible(problem)


@given(SMALLER)
def test_the_default_total_is_nearest_to_the_one_end_or_the_middle(problem):
    solution = solve(problem)
    if isinstance(problem.total, Range) and solution.counts is not None:
        stated = [end for end in (problem.total.min, problem.total.max) if end is not None]
        aim, (bottom, top) = sum(stated) / len(stated), limits(problem.total)
        spans = definitions.totals_of(problem, solution.counts)
        closest = [min(max(aim, low), high) for low, high in spans]
        assert abs(solution.total - aim) == min(abs(t - aim) for t in closest if bottom <= t <= top)


def spans_up_to(problem, end):
    counted = definitions.allowed_counts(problem, end)
    return [(x, *span) for x in counted for span in definitions.totals_of(problem, x)]


@given(SMALLER, st.sampled_from(["above", "below", "either"]))
def test_the_nearest_total_and_the_best_value_there(problem, side):
    bottom, top = limits(problem.total)
    solution = solve_nearest(problem, side)
    if definitions.feasible(problem):
        assert solution == solve(problem)
        return
    # Any more than this is no nearer than the lightest counts above the total.
    far = definitions.horizon(
        replace(
            problem,
            total=Range(min=min(top, bottom + 9)),
            items=[replace(i, value=0) for i in problem.items],
        )
    )
    spans = spans_up_to(problem, far if top == math.inf else max(far, top + 12))
    below = max((high for _, _, high in spans if high < bottom), default=None)
    above = min((low for _, low, _ in spans if low > top), default=None)
    assert nearest_totals(problem) == (below, above)
    sides = {"below": [below], "above": [above], "either": [below, above]}[side]
    distances = {t: max(bottom - t, t - top) for t in sides if t is not None}
    closest = [t for t in distances if distances[t] == min(distances.values())]
    best, _ = definitions.optimum(
        problem, [x for x, low, high in spans for t in closest if low <= t <= high]
    )
    event(f"{len(closest)} nearest")
    assert solution.value == best
    text = solution.certificate.to_json()
    assert verify(problem, text, nearest=side).nearest_total == solution.total
    assert verify(solution.problem, text).value == best
    if closest:
        assert solution.problem.total == solution.total
        assert solution.total in closest
        assert_plan(solution)


@given(SMALLER, st.integers(0, 60))
def test_reachable_totals(problem, size):
    end, merged = size * min(item.min_weight for item in problem.items) / 9, []
    for low, high in sorted(
        (low, high) for _, low, high in spans_up_to(problem, end) if low <= end
    ):
        if merged and low <= merged[-1][1] + (problem.step or 0):
            merged[-1] = merged[-1][0], max(merged[-1][1], min(high, end))
        else:
            merged.append((low, min(high, end)))
    assert reachable_totals(problem, end) == merged


@given(SMALLER)
def test_gapless_from(problem):
    start, far = gapless_from(problem), 400 * max(item.max_weight for item in problem.items)
    low, high = (reachable_totals(problem, far) or [(0, 0)])[-1]
    event(f"the gaps end: {start is not None}")
    assert (low if high - low > far / 2 else None) == start


def plans_on_the_grid(problem, counts):
    """The sizes of each item's units, for every way to make the total."""
    bottom, top = limits(problem.total)
    rows = definitions.kinds(problem, counts)
    ways = [list(multisets(definitions.on_grid(a, b, problem.step), x)) for x, a, b in rows]
    if math.prod(map(len, ways)) > 5000:
        return []
    return [each[: len(counts)] for each in product(*ways) if bottom <= sum(map(sum, each)) <= top]


def cost_on_the_grid(goal, plan):
    if isinstance(goal, Linear):
        return -sum(
            c * sum(sizes) / len(sizes) for c, sizes in zip(goal.c, plan, strict=True) if sizes
        )
    off = [abs(size - t) for t, sizes in zip(goal.t, plan, strict=True) for size in sizes]
    return sum(d * d for d in off) if isinstance(goal, Nearest) else max(off, default=0)


@share(2)
@given(SMALLER.filter(lambda problem: problem.step), st.randoms(use_true_random=False))
def test_goals_choose_among_the_sizes_on_the_grid(problem, chance):
    counts = solve(problem).counts
    if counts is None or not (plans := plans_on_the_grid(problem, counts)):
        return
    goals = []
    for kind in chance.choices([Linear, Nearest, Minimax], k=2):
        targets = [item.min_weight * chance.randint(6, 12) / 7 for item in problem.items]
        goals.append(
            kind([chance.randint(-2, 2) * bool(x) for x in counts] if kind is Linear else targets)
        )
    solution = solve(problem, goals=goals)
    assert_plan(solution)
    reached = [-r.value if r.goal == "Linear" else r.value for r in solution.goals]
    assert reached == min([cost_on_the_grid(goal, plan) for goal in goals] for plan in plans)


@share(0.5)
@given(SMALLER.filter(lambda problem: problem.step is None), st.randoms(use_true_random=False))
def test_goals_optimise_over_the_range_and_the_spaces(problem, chance):
    kind = chance.choice([Linear, Nearest, Minimax])
    figures = [item.min_weight * chance.randint(-3, 12) / 7 for item in problem.items]
    solution = solve(problem, goals=kind(figures))
    if solution.counts is None:
        return
    assert_plan(solution)
    rows, (bottom, top) = definitions.kinds(problem, solution.counts), limits(problem.total)
    w, solver = z3.RealVector("w", len(rows)), z3.SolverFor("QF_NRA")
    solver.add(
        *(z3.And(low <= size, size <= high) for size, (_, low, high) in zip(w, rows, strict=True))
    )
    made = z3.Sum([size * x for size, (x, _, _) in zip(w, rows, strict=True)])
    solver.add(made >= bottom, top == math.inf or made <= top)
    each, value = list(zip(solution.counts, w, figures, strict=False)), solution.goals[0].value
    if kind is Linear:
        solver.add(z3.Sum([size * c for _, size, c in each]) > value)
    elif kind is Nearest:
        solver.add(z3.Sum([(size - t) * (size - t) * x for x, size, t in each]) < value)
    else:
        solver.add(value > 0, *(z3.Abs(size - t) < value for x, size, t in each if x))
    assert solver.check() == z3.unsat


@given(SMALLER)
def test_degeneracy_is_what_linear_goals_can_reach(problem):
    solution = solve(problem)
    if solution.counts is None:
        return
    found = degeneracy(solution)
    for k, item in enumerate(problem.items):
        pushed = [select_weights(problem, solution.counts, Linear({item.name: c})) for c in (-1, 1)]
        assert found.ranges[k] == tuple(each.weights[k] for each in pushed)
    pairs = zip(solution.counts, found.ranges, strict=True)
    assert found.unique == all(low == high for x, (low, high) in pairs if x)
    other = found.shift(found.max_shift)
    assert_plan(other)
    assert (other.weights == solution.weights) == found.unique


@given(SMALLER, st.randoms(use_true_random=False))
def test_certify_honours_every_option(problem, chance):
    if definitions.is_endless(problem):
        return
    feasible = definitions.feasible(problem)
    counts = chance.choice([*feasible[:9], tuple(chance.randint(0, 3) for _ in problem.items)])
    if counts in definitions.optimum(problem, feasible)[1]:
        assert certify(problem, counts).counts == counts
    else:
        with pytest.raises(NotOptimal if counts in feasible else NotFeasible):
            certify(problem, counts)


def with_one_limit_changed(problem):
    """Each limit dropped, added and moved."""

    def moved(given, by):
        low, high = limits(given)
        high = None if high == math.inf else high
        ends = [(low + d, high) for d in (-by, by)] + [(low, (high or low) + d) for d in (-by, by)]
        return [{"min": a, "max": b} for a, b in [*ends, (0, high), (low, None)]]

    grain = problem.step or problem.items[0].min_weight / 3
    changes = [{"total": each} for each in moved(problem.total, grain)]
    changes += [{"units": each} for each in [None, 2, *moved(problem.units, 1)]]
    changes += [{"spacing": each} for each in [None, grain, *moved(problem.spacing, grain)]]
    changes += [{"end_spacing": not problem.end_spacing}, {"step": None}, {"step": 2 * grain}]
    for k, item in enumerate(problem.items):
        for field, count in product(["min_count", "max_count"], [None, 0, 1, 2, 3]):
            if (field, count) == ("min_count", None) or getattr(item, field) == count:
                continue
            try:
                items = [
                    *problem.items[:k],
                    replace(item, **{field: count}),
                    *problem.items[k + 1 :],
                ]
            except InvalidProblem:
                continue
            changes.append({"items": items})
    for change in changes:
        try:
            yield replace(problem, **change)
        except InvalidProblem:
            continue


@share(0.5)
@given(SMALLER)
def test_a_changed_limit_that_changes_the_answer_rejects_the_certificate(problem):
    solution = solve(problem)
    for other in with_one_limit_changed(problem):
        if solve(other).value != solution.value:
            event("the answer changes")
            with pytest.raises(InvalidCertificate):
                verify(other, solution.certificate)


@given(problem=PROBLEMS)
def test_a_problem_survives_json_repr_and_pickle(tmp_path_factory, problem):
    path = tmp_path_factory.getbasetemp() / "options.json"
    path.write_text(problem.to_json())
    assert read_problem(path) == problem == eval(repr(problem))  # noqa: S307 - our own repr
    solution = solve(problem)
    assert pickle.loads(pickle.dumps(solution)) == solution


ROD = Item("rod", 1, 4, 5)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Range(5, 2), "upside down: min 5 is above max 2"),
        (lambda: Range(), "needs a min, a max or both"),
        (lambda: Problem([ROD], {"min": 5, "max": 2}), "total: a range is upside down"),
        (lambda: Problem([ROD], 9, units={"min": 5, "max": 2}), "units: a range is upside down"),
        (lambda: Problem([ROD], {"top": 5}), "total: a range has 'min' and 'max', not 'top'"),
        (lambda: Problem([ROD], Range(-1, 2)), "total must be 0 or more"),
        (lambda: Problem([ROD], 9, units=Range(max=2.5)), "units must be a whole number"),
        (lambda: Problem([ROD], 9, spacing=Range(min=2)), "spacing needs a max"),
        (lambda: Problem([ROD], 9, spacing=-1), "spacing must be 0 or more"),
        (lambda: Problem([ROD], 9, end_spacing=True), "end_spacing needs a spacing"),
        (lambda: Problem([ROD], 9, spacing=1, end_spacing="no"), "end_spacing must be true or"),
        (lambda: Problem([ROD], 9, step=0), "step must be above 0"),
        (lambda: Problem([ROD], 9, step=3), "item 'rod': min_weight.*no multiple of the step 3"),
        (lambda: Problem([ROD], 9, step=2), "total 9 is not a multiple of the step 2"),
        (lambda: Problem([ROD], 8, step=2, spacing=1), "spacing 1 is not a multiple"),
        (lambda: Problem([ROD], Range(min=9)), "without end: total has no max.*'rod'.*max_count"),
        (lambda: Item("rod", 1, 4, min_count=3, max_count=2), "min_count 3 is above max_count 2"),
        (lambda: Item("rod", 1, 4, max_count=1.5), "'rod': max_count must be a whole number"),
        (lambda: Item("rod", 1, 4, min_count=-1), "'rod': min_count must be a whole number"),
        (lambda: Item("rod", 1, 4, max_count=True), "max_count must be a number, not the boolean"),
        (lambda: solve_nearest(Problem([ROD], 3), "up"), "side must be 'above', 'below' or"),
    ],
)
def test_bad_input_names_the_field(make, message):
    with pytest.raises(InvalidProblem, match=message):
        make()


def test_a_polynomial_goal_refuses_a_step_and_honours_a_range():
    cube = sympy.Symbol("rod") ** 3
    with pytest.raises(InvalidGoal, match="cannot honour step"):
        solve(Problem([ROD], 9, step=1), goals=cube)
    solution = solve(Problem([ROD], Range(9, "10.5"), spacing=Range(1, 2)), goals=cube)
    assert (solution.weights, solution.spaces) == ((Fraction(19, 4),), ((1, 1),))


def test_a_huge_limit_costs_only_its_digits():
    rows = [(1010, 1000), (1300, 1311), (1650, 1700), (2200, 2203), (990, 1009)]
    sizes = []
    for limit in 10**6, 10**12, 10**24:
        items = [Item(str(w), v, w, max_count=limit) for v, w in rows]
        solution = solve(Problem(items, 4000 * limit + 7, units=Range(max=4 * limit)))
        assert solution.counts[0] > limit - 1000
        sizes.append(len(solution.certificate.to_json()))
    assert all(later < 20 * earlier for earlier, later in pairwise(sizes))


def test_whole_millimetres_read_as_a_cut_list():
    solution = solve(read_problem(ROOT / "docs/examples/wall.csv", total=5000, sense="min", step=1))
    assert "Cut 1 x 585, 5 x 883." in str(solution)
    assert "/" not in str(solution) + solution.to_cut_list()
    assert solution.to_cut_list().splitlines()[1:] == ["standard,1,585,585", "wide,5,883,883"]


def test_every_output_has_the_pieces_the_spaces_and_the_total():
    solution = solve(Problem([Item("rod", 1, 40, 45)], Range(max=131), spacing=2, step=1))
    fields = json.loads(solution.to_json())
    assert [(piece["count"], piece["weight"]) for piece in fields["pieces"]] == [
        (2, "42"),
        (1, "43"),
    ]
    assert (fields["total"], fields["spaces"]) == ("131", [[2, "2"]])
    assert solution.to_csv().splitlines()[1:] == [
        "rod,2,42,84,2,42,no,131",
        "rod,1,43,43,1,43,no,131",
        "(spaces),2,2,4,0,2,no,131",
    ]
    for text in str(solution), solution._repr_html_():
        assert "Cut 2 x 42, 1 x 43; spaces 2 x 2." in text


@pytest.mark.parametrize(
    ("counts", "total", "options", "reason"),
    [
        ({"max_count": 2}, 32, {}, "all the stock makes at most 10"),
        ({"min_count": 3}, 9, {}, "the minimum counts alone make at least 12"),
        (
            {"min_count": 3},
            13,
            {"units": 2},
            "the minimum counts need 3 units, and at most 2 are allowed",
        ),
        ({"max_count": 1}, 9, {"units": 2}, "all the stock is 1 unit, and at least 2 are needed"),
        ({}, 9, {"units": 3}, "with 3 units the total is at least 12"),
        (
            {},
            32,
            {"units": 2, "spacing": 1},
            "with 2 units the total is at most 11, spaces included",
        ),
        ({"max_count": 9}, 6, {}, None),
    ],
)
def test_a_simple_cause_is_said(counts, total, options, reason):
    solution = solve(Problem([replace(ROD, **counts)], total, **options))
    assert (solution.status, solution.reason) == ("infeasible", reason)
    assert reason is None or f"Why: {reason}." in str(solution)


def test_a_stopped_nearest_search_claims_no_more_than_it_proved(monkeypatch):
    packs = Problem([Item("six", 1, 6), Item("ten", 1, 10)], total=27, sense="min")
    solve_with = nearest.solve_with

    def no_methods_there(problem, limits, start=None):
        return solve_with(problem, limits, start=start, methods=() if start else portfolio.METHODS)

    monkeypatch.setattr(nearest, "solve_with", no_methods_there)
    solution = solve_nearest(packs, "above")
    assert (solution.status, solution.total, solution.bound) == ("feasible", 28, 3)
    assert verify(packs, solution.certificate, nearest="above").nearest_total == 28
    solution = solve_nearest(packs, "either")  # 26 is as near, and its three packs meet the bound
    assert (solution.status, solution.total, solution.value) == ("optimal", 26, 3)

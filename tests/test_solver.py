import pickle
import random
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ukbws_verify import (
    InvalidCertificate,
    InvalidProblem,
    NotFeasible,
    NotOptimal,
    certify,
    configurations,
    solve,
    strategies,
    verify,
)
from ukbws_verify.search import portfolio, units
from ukbws_verify.search.tree import Node

from .benchmarks.families import FAMILIES, generate
from .support import SMALL, alone, assert_solves, brute_force, build, hard, sizes, worth

# These apply to every problem without options. The others are tested where they apply.
METHODS = [
    portfolio.labelling,
    portfolio.units_tree,
    portfolio.lattice_tree,
    portfolio.state_lists,
    portfolio.state_lists_by_units,
]


@given(strategies.problems(max_items=5, max_units=10, max_weight=30))
def test_solver_and_enumerator_agree(problem):
    best, optima = brute_force(problem)
    for solution in solve(problem), *(alone(method, problem) for method in METHODS):
        assert (solution.status, solution.value) == ("optimal" if optima else "infeasible", best)
        assert verify(problem, solution.certificate.to_json()).status == solution.status
        if optima:
            assert solution.counts in optima
            assert_solves(problem, solution.counts, solution.weights)


def by_table(rows, total, sense):
    """With whole ranges and a whole total, whole weights are enough."""
    best, better = {0: 0}, max if sense == "max" else min
    for made in range(1, total + 1):
        ways = [best[made - w] + v for v, a, b in rows for w in range(a, b + 1) if made - w in best]
        if ways:
            best[made] = better(ways)
    return best.get(total)


@given(st.integers(0, 2**32))
def test_each_method_agrees_with_a_table_on_larger_problems(seed):
    chance = random.Random(seed)
    step, slope, shift = chance.choice([1, 1, 2, 3]), chance.randint(-2, 2), chance.randint(-9, 9)
    noise, width = chance.choice([0, 0, 2, 40]), chance.choice([0, 0, 1, 3])
    offset = chance.randint(0, 1)
    weights = [offset + step * chance.randint(20, 90) for _ in range(chance.randint(2, 12))]
    rows = [
        (slope * w + shift + chance.randint(0, noise), w, w + chance.randint(0, width))
        for w in weights
    ]
    total, sense = chance.randint(50, 900), chance.choice(["max", "min"])
    problem, expected = build(rows, total, sense), by_table(rows, total, sense)
    assert [alone(method, problem).value for method in METHODS] == [expected] * len(METHODS)


@pytest.mark.parametrize("seed", range(4))
def test_the_units_tree_sets_items_aside_and_splits_by_weight(seed, monkeypatch):
    monkeypatch.setattr(units, "_QUOTA", 5)
    chance = random.Random(seed)
    weights = chance.sample(range(200, 1500), 400)
    problem = build([(10 * w + chance.randint(0, 400), w) for w in weights], 2011)
    solution = alone(portfolio.units_tree, problem)
    assert solution.value == alone(portfolio.labelling, problem).value
    assert solution.certificate.proof.count("split") > 1


@pytest.mark.parametrize("seed", range(12))
def test_the_units_tree_blends_budgets_where_few_of_many_items_tie(seed):
    chance = random.Random(seed)
    rows = [
        (w + 100, w, w + chance.randint(0, 40) // 4) for w in chance.sample(range(2000, 4000), 150)
    ]
    problem = build(rows, chance.randint(10_000, 16_000), "min")
    assert alone(portfolio.units_tree, problem).value == alone(portfolio.labelling, problem).value


@pytest.mark.parametrize("family", FAMILIES)
def test_every_family_is_certified_and_repeatable(family):
    problem = build(*generate(family, seed=0))
    solution = solve(problem)
    assert verify(problem, solution.certificate.to_json()).status in ("optimal", "infeasible")
    assert solve(problem) == solution


def test_aardal_and_lenstra_cuww1():
    """The Frobenius number is from "Hard equality constrained integer knapsacks" (2004)."""
    weights, frobenius = [12223, 12224, 36674, 61119, 85569], 89643481
    assert solve(sizes(weights, frobenius)).status == "infeasible"
    assert solve(sizes(weights, frobenius + 1)).status == "optimal"


def test_a_core_of_items_finds_an_exact_fill_among_large_numbers():
    chance = random.Random(0)
    weights = [chance.randrange(10**11, 10**12) for _ in range(60)]
    problem = build([(w, w) for w in weights], 10**15)
    assert alone(portfolio.lattice_tree, problem).value == 10**15


def test_the_proof_does_not_grow_with_the_total():
    rows = [(1010, 1000), (1300, 1311), (1650, 1700), (2200, 2203)]
    small, large = (alone(portfolio.labelling, build(rows, 10**k + 7)) for k in (9, 30))
    assert small.certificate.proof == large.certificate.proof


def test_total_zero():
    solution = solve(build([(5, 1, 2), (-1, 3)], 0))
    assert (solution.value, solution.counts, solution.weights) == (0, (0, 0), (1, 3))


def test_numbers_at_the_limit():
    tiny, huge = Fraction(1, 10**499 + 1), 10**499
    problem = build([(huge, tiny, 3 * tiny), (huge - 1, 1, huge)], huge + 1, "min")
    solution = solve(problem)
    assert verify(problem, solution.certificate.to_json()).value == solution.value == huge * 2 - 2
    assert "Optimal" in str(solution)


def test_a_wrong_search_cannot_give_a_wrong_answer():
    def liar(model, best):
        best.offer({1: 5})
        yield 0
        return Node().close(best.root.multipliers)

    with pytest.raises(InvalidCertificate):
        alone(liar, SMALL)


def stop_at_once(progress):
    raise StopIteration


@pytest.mark.parametrize(
    ("options", "why"),
    [
        ({"time_limit": 0.2}, "time limit"),
        ({"time_limit": 0}, "time limit"),
        ({"memory_limit": 10**6}, "memory limit"),
        ({"progress": stop_at_once}, "interrupted"),
    ],
)
def test_a_stopped_search_gives_a_proven_bound(options, why):
    solution = solve(hard(), **options)
    assert (solution.stopped, solution.status in ("feasible", "unknown")) == (why, True)
    proven = verify(hard(), solution.certificate.to_json())
    assert (proven.status, proven.bound) == (solution.status, solution.bound)
    assert why in str(solution)


def test_a_stopped_search_keeps_its_best_solution_and_reports_progress():
    seen = []
    solution = solve(hard(), memory_limit=2 * 10**6, progress=seen.append)
    assert solution.status == "feasible"
    assert solution.value < solution.bound <= seen[0].bound
    assert_solves(hard(), solution.counts, solution.weights)


@pytest.mark.parametrize("limit", [-1, float("nan"), "1", True])
def test_a_bad_limit(limit):
    with pytest.raises(InvalidProblem, match="time_limit"):
        solve(SMALL, time_limit=limit)


@given(strategies.feasible_problems(), st.data())
def test_certify_accepts_exactly_the_optima(problem, data):
    best, optima = brute_force(problem)
    counts = data.draw(st.sampled_from(list(configurations(problem))))
    if counts in optima:
        assert certify(problem, counts).certificate.counts == counts
    else:
        with pytest.raises(NotOptimal) as caught:
            certify(problem, counts)
        better = pickle.loads(pickle.dumps(caught.value)).better
        assert better.value == best != worth(problem, counts)


def test_certify_says_by_how_much():
    with pytest.raises(NotFeasible, match="2 over the total") as caught:
        certify(SMALL, [0, 6])
    assert pickle.loads(pickle.dumps(caught.value)).excess == 2
    with pytest.raises(NotFeasible, match=r"22\.8 short of"):
        certify(SMALL, {"narrow": 1})
    assert certify(SMALL, [1.0, 5.0]).counts == (1, 5)


@pytest.mark.parametrize("counts", [[1], [1, 4.9999], [-1, 6], {"huge": 1}, "15", [True, 5]])
def test_certify_refuses_bad_counts(counts):
    with pytest.raises(InvalidProblem, match="counts"):
        certify(SMALL, counts)

"""The engines against each other, and the paper's theorems as properties."""

from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import Phase, event, given, settings
from hypothesis import strategies as st

from ukbws_verify import (
    Answer,
    CrossCheck,
    InvalidProblem,
    Status,
    UkbwsError,
    certify,
    configurations,
    cross_check,
    degeneracy,
    select_weights,
    solve,
    strategies,
    symbolic,
)
from ukbws_verify.exact.ranges import ends
from ukbws_verify.limits import Limits
from ukbws_verify.problem import has_options
from ukbws_verify.search import reduction
from ukbws_verify.smt import canonical
from ukbws_verify.smt.canonical import Canonical
from ukbws_verify.smt.terms import real, whole
from ukbws_verify.smt.two_stage import Stage1
from ukbws_verify.stage1 import enumerator
from ukbws_verify.symbolic import formulations

from .conftest import share
from .support import SMALL, assert_solves, brute_force, hard
from .test_strategies import kinds_of
from .test_symbolic import holds

RARELY = 0.03  # the share of any kind of problem that may go unanswered


def binding_options(problem):
    """The options without which the optimum would be another."""
    best, _ = brute_force(problem)
    bottom, top = ends(problem.total)
    without = {
        "min_count": {"items": [replace(item, min_count=0) for item in problem.items]},
        "max_count": {"items": [replace(item, max_count=None) for item in problem.items]},
        "units": {"units": None},
        "spacing": {"spacing": None, "end_spacing": False},
        "end_spacing": {"end_spacing": False},
        "step": {"step": None},
        "range": {"total": bottom if top is None else top},
    }
    for option, change in without.items():
        try:
            other = replace(problem, **change)
        except InvalidProblem:
            continue  # the value would have no end, or the end of the range is off the grid
        if other != problem and solve(other).value != best:
            yield f"{option} binds"


def assert_sympy_is_a_witness(problem, answers):
    """Every engine's counts meet SymPy's Stage 1 and have its value, and Z3's weights fit too."""
    first = symbolic.stage1(problem)
    for counts, value in {(each.counts, each.value) for each in answers.values() if each.counts}:
        assert holds(first, counts), "SymPy's Stage 1 and an engine DISAGREE"
        assert first.objective.xreplace(dict(zip(first.counts, counts, strict=True))) == value
    # No counts that the enumerator leaves out may meet the relations. Try those beside its best.
    feasible = set(enumerator.enumerate_counts(problem, lambda: None))
    best = answers["enumerator"].counts or (0,) * len(problem.items)
    for i, change in product(range(len(best)), (-1, 1)):
        counts = (*best[:i], best[i] + change, *best[i + 1 :])
        assert holds(first, counts) == (counts in feasible), "SymPy and the enumerator DISAGREE"
    if (found := answers["canonical"]).counts and problem.spacing is None:  # it states no space
        assert holds(symbolic.canonical(problem), found.counts, found.weights), "they DISAGREE"


def run_the_engines(problems, configuration=None):
    """No conflict on any problem, and of each kind nearly all are answered by every engine."""
    drawn, unanswered = Counter(), Counter()

    @(configuration or settings())
    @given(problems)
    def agree(problem):
        result = cross_check(problem)
        assert not result.conflict, result
        assert_sympy_is_a_witness(problem, result.answers)
        if has_options(problem):
            kinds = {*binding_options(problem), result.answers["certified"].status}
        else:
            kinds = kinds_of(problem)
        drawn.update({"all", *kinds})
        unanswered.update({"all", *kinds} if not result.agree else ())

    agree()
    for kind, count in drawn.most_common():
        print(f"{kind}: {count} drawn, {unanswered[kind]} unanswered")
    too_often = [kind for kind in unanswered if unanswered[kind] > RARELY * drawn[kind]]
    assert not too_often, f"too often unanswered: {too_often}"
    return drawn


def test_same_status_and_optimum():
    assert run_the_engines(strategies.problems())["infeasible"]


def test_same_status_and_optimum_with_options():
    drawn = run_the_engines(strategies.problems_with_options())
    assert sum(kind.endswith("binds") for kind in drawn) == 7


def test_an_engine_that_never_settles_one_kind_fails_the_suite(mutate):
    mutate(
        canonical.canonical_answer,
        "return best",
        "return best if best.counts else Answer(Status.UNKNOWN)",
    )
    with pytest.raises(AssertionError, match=r"too often unanswered.*'infeasible'"):
        run_the_engines(strategies.problems(max_items=2), settings(max_examples=30))


def configurations_of(encoding):
    """All counts that Z3 finds, each ruled out in its turn."""
    seen = []
    while found := encoding.find(seen, Limits(60)):
        counts = found.counts if isinstance(found, Answer) else found[1]
        yield counts
        same = (f"(= {x} {count})" for x, count in zip(encoding.x, counts, strict=True))
        seen.append(f"(not (and true {' '.join(same)}))")


@share(0.3)
@given(
    strategies.problems(max_items=3, max_units=5)
    | strategies.problems_with_options(max_items=3, max_units=5)
)
def test_same_feasible_and_optimal_configurations(problem):
    """An engine that does not finish raises `Stopped`, and that fails the test."""
    best, optima = brute_force(problem)
    feasible = list(enumerator.enumerate_counts(problem, lambda: None))
    for encoding in Canonical, Stage1:
        assert sorted(configurations_of(encoding(problem))) == feasible
        if best is not None:
            tied = encoding(problem)
            if encoding is Canonical:
                tied.rules.append(f"(= {tied.value} {real(best)})")
            else:
                tied.rules.append(f"(= {tied.score} {whole(int(best * tied.scale))})")
            assert set(configurations_of(tied)) == optima


@given(strategies.degenerate_problems(), st.fractions(0, 1, max_denominator=9).filter(bool))
def test_theorem_3_2(problem, part):
    solutions = [certify(problem, counts) for counts in brute_force(problem)[1]]
    found = next(each for each in map(degeneracy, solutions) if not each.unique)
    other = found.shift(part * found.max_shift)
    assert (other.counts, other.value) == (found.solution.counts, found.solution.value)
    assert other.weights != found.solution.weights
    assert_solves(problem, other.counts, other.weights)


@share(0.5)
@given(strategies.problems(max_items=3) | strategies.problems_with_options(max_items=3), st.data())
def test_theorem_3_10(problem, data):
    """Counts are in Stage 1 exactly when Z3 finds weights for them in the canonical form."""
    feasible = list(configurations(problem))
    anything = st.tuples(*[st.integers(0, 4)] * len(problem.items))
    counts = data.draw(st.sampled_from(feasible) | anything if feasible else anything)
    encoding = Canonical(problem)
    fixed = [f"(= {x} {count})" for x, count in zip(encoding.x, counts, strict=True)]
    event(f"in Stage 1: {counts in feasible}")
    assert (encoding.find(fixed, Limits(20)) is not None) == (counts in feasible)


@given(
    strategies.feasible_problems()
    | strategies.boundary_problems()
    | strategies.fixed_weight_problems()
)
def test_theorem_3_12(problem):
    for counts in configurations(problem):
        weights = select_weights(problem, counts).weights
        assert_solves(problem, counts, weights)
        ranges = [(i.min_weight, i.max_weight) for i in problem.items]
        assert (
            len({(w - a) / (b - a) for w, (a, b) in zip(weights, ranges, strict=True) if a < b})
            <= 1
        )


@pytest.mark.parametrize(
    ("function", "old", "new"),
    [
        (enumerator._Rules.may_grow, "<= self.top", "< self.top"),
        (enumerator._Rules.last_counts, "most + 1", "most"),
        (Canonical._units, 'f"(<= {size} {real(high)})"]', 'f"(< {size} {real(high)})"]'),
        (Canonical.__init__, "added(parts), real(bottom)", "added(parts), real(0)"),
        (Canonical.__init__, "(- {units} 1)", "{units}"),
        (Stage1._fill_the_total, "(<= {lightest}", "(< {lightest}"),
        (Stage1._fill_the_total, "(>= {heaviest}", "(> {heaviest}"),
        (formulations._between, "term >= low", "term > low"),
        (formulations.stage1, "*_between(bottom, heaviest, None)", ""),
        (reduction.reduced, "high + surplus * g", "high"),
    ],
)
def test_a_wrong_inequality_in_one_engine_is_caught(function, old, new, mutate):
    mutate(function, old, new)
    only_find = settings(
        phases=[Phase.generate], derandomize=True, report_multiple_bugs=False, max_examples=300
    )
    with pytest.raises((AssertionError, UkbwsError), match=r"DISAGREE|CrossCheck|rule|3\.10"):
        run_the_engines(strategies.problems_with_options(), only_find)


def test_running_out_of_time_is_not_agreement():
    result = cross_check(hard(), time_limit=0.1)
    assert {answer.status for answer in result.answers.values()} == {"unknown"}
    assert (result.agree, result.conflict) == (False, False)
    assert str(result).count("unknown (time limit)") == 4


def test_one_unfinished_engine_or_one_false_solution_spoils_agreement():
    answers = dict(cross_check(SMALL).answers)
    assert CrossCheck(SMALL, answers).agree
    assert not CrossCheck(SMALL, answers | {"canonical": Answer(Status.UNKNOWN)}).agree
    off_total = Answer(Status.OPTIMAL, 43, (1, 5), (2, 5))
    assert CrossCheck(SMALL, answers | {"canonical": off_total}).conflict

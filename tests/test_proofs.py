import subprocess
import sys
from dataclasses import replace
from functools import cache, wraps

import pytest
import z3

from proofs import __main__ as command
from proofs import algebra, errata, results, shipped
from proofs.definitions import K, each_item
from proofs.guards import Refused
from proofs.kernel import (
    Claim,
    Countermodel,
    Int,
    Ints,
    Kernel,
    Real,
    Reals,
    Size,
    Statement,
    by_induction,
    directly,
)
from proofs.solvers import decide_cvc5

from .support import ROOT

TRUE = [
    statement
    for module in results.PROVED.values()
    for statement in results.statements(module)
    if not statement.name.startswith("false_")
]
BY_NAME = {statement.name: statement for statement in TRUE}


@cache
def outcomes():
    return {result.name: (passed, how) for result, passed, how in results.run()}


@pytest.mark.parametrize("name", [result.name for result in results.results()])
def test_result(name):
    passed, how = outcomes()[name]
    assert passed, how
    assert ("Z3 and cvc5" in how) == (name in BY_NAME)


def test_the_command():
    done = subprocess.run(
        [sys.executable, "-m", "proofs"], cwd=ROOT, capture_output=True, text=True
    )
    assert done.returncode == 0
    for number in "3.2", "3.6", "3.8", "3.9", "3.10", "3.12":
        assert f" {number}" in done.stdout


@cache
def kernel():
    proved = Kernel(seconds=3)
    for statement in TRUE:
        proved.prove(statement)
    return proved


def variant(statement, change):
    @wraps(statement.form)
    def form(*arguments):
        return change(statement.form(*arguments))

    return Statement(form, statement.by_induction)


def without(index):
    return lambda claim: replace(claim, given=[h for k, h in enumerate(claim.given) if k != index])


@pytest.mark.parametrize("statement", TRUE, ids=lambda statement: statement.name)
def test_the_opposite_of_each_statement_is_refused(statement):
    opposite = variant(statement, lambda claim: replace(claim, then=[z3.Not(z3.And(*claim.then))]))
    with pytest.raises(Countermodel):
        kernel().prove(opposite)


@pytest.mark.parametrize(
    ("name", "dropped"),
    [
        ("lemma_3_6", 0),  # positive weights
        ("lemma_3_8", 1),  # x >= 0
        ("corollary_3_9", 1),  # x >= 0
        ("theorem_3_10", 1),  # Stage 1
        ("converse_of_3_10", 0),
        ("theorem_3_12", 0),  # a <= b
        ("theorem_3_2", 3),  # i != j, as the paper has it
        ("converse_of_3_2", 3),  # the item is used
        ("stage_1_optimum_is_canonical", 2),
        ("canonical_optimum_is_stage_1", 2),
        ("goal_multiplier", 2),  # the same total
        ("sum_of_rows_holds", 3),  # a multiplier of 0 or more
        ("no_loss_is_below_zero", 1),
        ("no_covered_walk_wins", 1),  # no completion
    ],
)
def test_a_dropped_hypothesis_gives_a_countermodel(name, dropped):
    with pytest.raises(Countermodel):
        kernel().prove(variant(BY_NAME[name], without(dropped)))


@pytest.mark.parametrize(
    ("formula", "old", "new", "victim"),
    [
        (shipped.sigma, "(total - low)", "(high - total)", "sigma_locates_the_total"),
        (shipped.sigma, " + 1 * (high == low)", "", "sigma_locates_the_total"),
        (
            shipped.default_weight,
            "low + position",
            "high - position",
            "total_is_linear_in_the_position",
        ),
        (shipped.shifted, "x_i / x_j", "x_j / x_i", "shift_keeps_the_total"),
        (shipped.shift_limits, "down * x_j / x_i", "down", "limits_are_exact"),
        (shipped.covers, " & (t[2] <= V)", "", "nothing_covered_wins"),
        (shipped.covers, "(m >= 0) & ", "", "nothing_covered_wins"),
        (shipped.covers, "(W <= B)", "(W <= B + 1)", "nothing_covered_wins"),
        (shipped.covers, " & (t[3] >= C)", "", "only_the_living_cover"),
        (shipped.too_heavy, "> W", ">= W", "the_dead_stay_dead"),
        (shipped.too_lossy, "> G", ">= G", "the_dead_stay_dead"),
        (shipped.never_completes, "(base[2] >= 0) & ", "", "nothing_covered_wins"),
        (shipped.target, "+ 1", "+ 2", "target_in_both_senses"),
        (
            shipped.root_rows,
            "Row(1, a, W), Row(-1, b, W)",
            "Row(-1, b, W), Row(1, a, W)",
            "root_rows_hold",
        ),
        (shipped.add_row, "row.terms,", "row.terms[::-1],", "longer_rows_add_alike"),
        (shipped.add_row, "y * row.limit", "y * row.limit - 1", "sum_of_rows_holds"),
        (shipped.branches, "at + 1", "at + 2", "one_branch_holds"),
        (shipped.cannot_gain, "w == high", "w <= high", "moving_does_not_pay"),
    ],
)
def test_a_wrong_formula_in_the_package_is_refuted(formula, old, new, victim, mutate):
    mutate(formula, old, new)
    with pytest.raises(Countermodel):
        Kernel().search_countermodel(BY_NAME[victim])


def test_the_command_fails_on_a_wrong_sigma(mutate, capsys):
    mutate(shipped.sigma, "(total - low)", "(high - total)")
    assert command.main() == 1
    assert {"FAILED sigma_from_the_equality", "FAILED theorem_3_12"} <= {
        " ".join(line.split()[:2]) for line in capsys.readouterr().out.splitlines()
    }


def test_sympy_says_no_to_a_wrong_shift(mutate):
    mutate(shipped.shifted, "x_i / x_j", "x_j / x_i")
    assert not algebra.shift_from_the_equality()


def test_a_branch_in_the_package_cannot_hide_from_the_proof(mutate):
    mutate(shipped.sigma, "return ", "return 7 if total == low else ")
    with pytest.raises(Refused, match="sigma asks Python"):
        Kernel().prove(BY_NAME["sigma_locates_the_total"])


@pytest.mark.parametrize(
    "claim",
    [
        lambda m, y: Claim([m == 1], [m == 1 and y == 2]),
        lambda m, y: Claim([], [m not in (0, 1)]),
        lambda m, y: Claim([], [m is not y]),
        lambda m, y: Claim([m == 1], [m / 2 == 0]),
        lambda m, y: Claim([y == 0], [y * (1 / y) == 0]),
        lambda m, y: Claim([], [Size(-1).term == 0]),
    ],
)
def test_the_kernel_refuses_what_python_and_z3_read_differently(claim):
    def form(m: Int, y: Real) -> Claim:
        return claim(m, y)

    with pytest.raises(Refused):
        Kernel().prove(directly(form))


def test_the_corrected_statements_have_no_countermodel():
    assert Kernel().search_countermodel(errata.any_sigma_serves) is None


def test_the_kernel_refuses_what_holds_only_for_small_n():
    def small(n: Size, x: Ints) -> Claim:
        return Claim([n.every(lambda i: x(i) <= 1)], [n.sum(x) <= 100])

    for statement in directly(small), by_induction(small):
        with pytest.raises(Refused, match="says sat"):
            Kernel().prove(statement)


def test_the_kernel_checks_the_base():
    def shifted_sum(n: Size, x: Ints) -> Claim:
        return Claim([], [n.sum(lambda i: x(i) + 1) == n.sum(x) + n.term + 1])

    with pytest.raises(Countermodel, match="n = 0"):
        Kernel().prove(by_induction(shifted_sum))


def test_the_kernel_refuses_hypotheses_that_cannot_be_met():
    def vacuous(n: Size, y: Reals) -> Claim:
        return Claim([n.every(lambda i: z3.And(y(i) < 0, y(i) > 0))], [n.term == 0])

    with pytest.raises(Refused, match="meets the hypotheses"):
        Kernel().prove(by_induction(vacuous))


def test_the_kernel_admits_nothing():
    @directly
    def circular(y: Real) -> Claim:
        return Claim([], [y == 7], lambda: [circular(y)])

    def bare(y: Real) -> Claim:
        return Claim([], [y == 7], lambda: [y == 7])

    for statement in circular, directly(bare), BY_NAME["theorem_3_12"]:
        with pytest.raises(Refused, match="only lemmas that are proved"):
            Kernel().prove(statement)


def test_a_lemma_about_whole_numbers_says_nothing_of_reals():
    @directly
    def no_half(m: Int) -> Claim:
        return Claim([], [2 * m != 1])

    def abuse(y: Real) -> Claim:
        return Claim([], [2 * y != 1], lambda: [no_half(y)])

    prover = Kernel()
    prover.prove(no_half)
    with pytest.raises(Refused, match="needs"):
        prover.prove(directly(abuse))


def test_sums_may_not_nest():
    def nested(n: Size, x: Ints, w: Reals) -> Claim:
        return Claim([], [n.every(lambda i: K(n, x, lambda _: w(i)) >= 0)])

    with pytest.raises(Refused, match="inside another"):
        Kernel().prove(directly(nested))


def test_unknown_from_any_solver_is_no_proof():
    with pytest.raises(Refused, match="says unknown"):
        Kernel([lambda formula, seconds: "unknown"]).prove(each_item)
    assert decide_cvc5(z3.Int("m") > 0, 5) == "sat"

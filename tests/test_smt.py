from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import pytest
import z3
from hypothesis import given

from proofs.kernel.solvers import run_cvc5
from ukbws_verify import Item, Problem, Stopped, smt, strategies
from ukbws_verify.limits import Limits
from ukbws_verify.smt.z3_solver import decide

from .conftest import share
from .support import SMALL, brute_force

EXPORTS = [smt.canonical_smtlib, smt.two_stage_smtlib]


def z3_says(script):
    solver = z3.Solver()
    solver.from_string(script)
    return str(solver.check())


@share(0.2)
@given(strategies.problems(max_items=2) | strategies.problems_with_options(max_items=2))
def test_exports_say_what_the_enumerator_says(problem):
    best, optima = brute_force(problem)
    for export in EXPORTS:
        assert z3_says(export(problem)) == ("sat" if optima else "unsat")
        if optima:
            worse = best - Fraction(1 if problem.sense == "max" else -1, 1000)
            assert z3_says(export(problem, better_than=best)) == "unsat"
            assert z3_says(export(problem, better_than=worse)) == "sat"


@pytest.mark.parametrize("export", EXPORTS)
def test_another_solver_reads_them_and_names_stay_comments(export):
    problem = Problem([Item("x)\n(assert false)\r|", "-1/3", "1.5", 2)], 4)
    assert run_cvc5(export(problem), 20) == "sat"
    assert run_cvc5(export(problem, better_than="-2/3"), 20) == "unsat"


def test_stage_2_export():
    assert run_cvc5(smt.two_stage_smtlib(SMALL, counts=[1, 5]), 20) == "sat"


@pytest.mark.parametrize("engine", [smt.solve_canonical, smt.solve_two_stage])
def test_out_of_time_is_unknown(engine):
    answer = engine(SMALL, time_limit=0)
    assert (answer.status, answer.value, answer.stopped) == ("unknown", None, "time limit")


def test_unknown_is_never_an_answer():
    solver, x = z3.Solver(), z3.Real("x")
    solver.add(2**x == 3)
    with pytest.raises(Stopped):
        decide(solver, Limits(5))


def test_building_a_formula_counts_against_the_limit(monkeypatch):
    monkeypatch.setattr(
        "ukbws_verify.smt.z3_solver.Asker.ask", lambda *_, **__: pytest.fail("asked")
    )
    for engine in smt.solve_canonical, smt.solve_two_stage:
        assert engine(SMALL, time_limit=0).stopped == "time limit"


def test_threads_do_not_disturb_each_other():
    with ThreadPoolExecutor(4) as pool:
        assert [answer.value for answer in pool.map(smt.solve_two_stage, [SMALL] * 8)] == [43] * 8


def test_stage_2_honours_the_value_to_beat():
    for value, verdict in (42, "sat"), (43, "unsat"):
        assert z3_says(smt.two_stage_smtlib(SMALL, counts=[1, 5], better_than=value)) == verdict

"""The solvers that the kernel asks. Each says "unsat", "sat" or "unknown" of a formula."""

import importlib.util
from collections.abc import Callable
from typing import Any, TypeAlias

import z3

Solver: TypeAlias = Callable[[Any, float], str]


def decide_z3(formula: Any, seconds: float) -> str:
    # In a context of its own, so that earlier questions do not steer this one.
    solver = z3.Solver(ctx=z3.Context())
    solver.set(timeout=max(1, int(1000 * seconds)))
    solver.add(formula.translate(solver.ctx))
    return str(solver.check())


def decide_cvc5(formula: Any, seconds: float) -> str:
    """cvc5 sees the formula only as SMT-LIB text."""
    printer = z3.Solver()
    printer.add(formula)
    return run_cvc5(f"(set-logic QF_UFNIRA)\n{printer.to_smt2()}", seconds)


def run_cvc5(script: str, seconds: float) -> str:
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("tlimit-per", str(max(1, int(1000 * seconds))))
    parser = cvc5.InputParser(solver)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "obligation")
    output = ""
    while not (command := parser.nextCommand()).isNull():
        output += command.invoke(solver, parser.getSymbolManager())
    return output.strip() if output.strip() in ("sat", "unsat") else "unknown"


def second_opinions() -> list[Solver]:
    return [decide_cvc5] if importlib.util.find_spec("cvc5") else []

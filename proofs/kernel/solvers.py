"""The solvers that the kernel asks. Each reads SMT-LIB, and says "unsat", "sat" or "unknown"."""

import importlib.util
from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import z3

Solver: TypeAlias = Callable[[str, float], str]


def decide_z3(question: str, seconds: float) -> str:
    solver = _z3_with(question, seconds)
    verdict = str(solver.check())
    if verdict == "unknown" and "interrupted from keyboard" in solver.reason_unknown():
        raise KeyboardInterrupt  # Z3 takes a Ctrl-C for itself, and it must not read as a failure
    return verdict


def _z3_with(question: str, seconds: float, seed: int = 0) -> Any:
    # In a context of its own, so that earlier questions do not steer this one.
    solver = z3.Solver(ctx=z3.Context())
    solver.set(timeout=max(1, int(1000 * seconds)), random_seed=seed)
    solver.from_string(question)
    return solver


def model_by_z3(question: str, seconds: float) -> Callable[..., int | Fraction] | None:
    """If Z3 finds a model: the value of a name of a sort, at an index if it is a sequence."""
    # A search among products is either quick or very slow, so it is better to start it again.
    for seed, share in enumerate((64, 64, 32, 32, 16, 8, 4, 2)):
        solver = _z3_with(question, seconds / share, seed)
        if (verdict := solver.check()) != z3.unknown:
            break
    if verdict != z3.sat:
        return None
    model = solver.model()

    def value(name: str, sort: str, *index: int) -> int | Fraction:
        sorts = (getattr(z3, f"{each}Sort")(solver.ctx) for each in ["Int"] * len(index) + [sort])
        found = model.eval(z3.Function(name, *sorts)(*map(int, index)), model_completion=True)
        if sort == "Real":  # an irrational number is only ever shown, or tried
            return Fraction((found.approx() if z3.is_algebraic_value(found) else found).as_string())
        return bool(z3.is_true(found)) if sort == "Bool" else int(found.as_long())

    return value


def decide_cvc5(question: str, seconds: float) -> str:
    return run_cvc5(f"(set-logic QF_UFNIRA)\n{question}\n(check-sat)", seconds)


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

"""The canonical formulation: whole counts, real weights, and the bilinear equality itself.

Every option is stated from its definition. Nothing here knows of Stage 1, or of rounding a range.
"""

from collections.abc import Callable, Sequence
from fractions import Fraction

from ..certificate.status import Status
from ..errors import Stopped
from ..exact.ranges import ends
from ..exact.rationals import Number, dot, rational
from ..limits import Limits
from ..problem import Problem, required
from ..solution import Answer
from .terms import added, real, script, whole, within
from .z3_solver import Asker, Assignment

_FIRST_EFFORT = 200_000  # in Z3's own count of work, which is the same on every run
_ATTEMPTS = 100


class Canonical:
    """Item i has the count x{i} and the weight w{i}. There are s spaces of the size g.

    On a step, a weight is m{i} steps, and y{i} of the units are one step larger; so for the spaces.
    """

    def __init__(self, problem: Problem, tick: Callable[[], None] = lambda: None) -> None:
        self.problem = problem
        self.x = [f"x{i}" for i in range(len(problem.items))]
        self.variables = dict.fromkeys(self.x, "Int")
        self.rules: list[str] = []
        bottom, top = ends(problem.total)
        parts = []
        for i, (item, x) in enumerate(zip(problem.items, self.x, strict=True)):
            tick()
            self.rules.append(f"(>= {x} {item.min_count})")
            if item.max_count is not None:
                self.rules.append(f"(<= {x} {item.max_count})")
            if top is not None:  # it follows from the rest, and without it Z3 often does not finish
                self.rules.append(f"(<= {x} {top // item.min_weight})")
            parts.append(self._units(x, f"w{i}", str(i), item.min_weight, item.max_weight))
        units = added(self.x)
        if problem.units is not None:
            fewest, most = ends(problem.units)
            self.rules += within(
                units, whole(int(fewest)), None if most is None else whole(int(most))
            )
        narrowest, widest = ends(problem.spacing)
        if widest is not None:
            self.variables["s"] = "Int"
            between = f"(ite (= {units} 0) 0 (- {units} 1))"
            self.rules.append(f"(= s {f'(+ {units} 1)' if problem.end_spacing else between})")
            parts.append(self._units("s", "g", "s", narrowest, widest))
        self.rules += within(added(parts), real(bottom), None if top is None else real(top))
        values = zip(self.x, problem.items, strict=True)
        self.value = added(f"(* (to_real {x}) {real(item.value)})" for x, item in values)

    def _units(self, count: str, size: str, tag: str, low: Fraction, high: Fraction) -> str:
        """Add the rules for `count` units of a size from `low` to `high`. Returns their sum."""
        self.variables[size] = "Real"
        self.rules += [f"(>= {size} {real(low)})", f"(<= {size} {real(high)})"]
        alike = f"(* (to_real {count}) {size})"
        if self.problem.step is None:
            return alike
        step, steps, larger = real(self.problem.step), f"m{tag}", f"y{tag}"
        self.variables |= {steps: "Int", larger: "Int"}
        self.rules += [f"(= {size} (* {step} (to_real {steps})))", f"(>= {larger} 0)"]
        fits = f"(<= (+ {size} {step}) {real(high)})"
        self.rules.append(f"(or (= {larger} 0) (and (< {larger} {count}) {fits}))")
        return f"(+ {alike} (* {step} (to_real {larger})))"

    def better_than(self, value: Fraction) -> str:
        return f"({'>' if self.problem.sense == 'max' else '<'} {self.value} {real(value)})"

    def find(self, more: Sequence[str], limits: Limits) -> Answer | None:
        """A solution that also meets `more`, or None if there is none.

        On nonlinear input Z3's time depends on luck, so it starts afresh with other seeds.
        """
        asker = Asker(self.variables)
        for attempt in range(_ATTEMPTS):
            effort = min(_FIRST_EFFORT << attempt // 2, 2**32 - 1)
            try:
                assignment = asker.ask(
                    [*self.rules, *more], limits, random_seed=attempt, rlimit=effort
                )
            except Stopped:
                limits.tick()  # if it was only the effort that ran out, go on
                continue
            if assignment is None:
                return None
            if (answer := self._answer(assignment)) is not None:
                return answer
        raise Stopped("Z3 gave up")

    def _answer(self, assignment: Assignment) -> Answer | None:
        """None if a weight is irrational."""
        counts, weights = tuple(map(assignment.whole, self.x)), []
        for i, count in enumerate(counts):
            if (weight := assignment.number(f"w{i}")) is None:
                return None
            if self.problem.step is not None and count:
                weight += self.problem.step * assignment.whole(f"y{i}") / count
            weights.append(weight)
        value = dot(counts, (item.value for item in self.problem.items))
        return Answer(Status.OPTIMAL, value, counts, tuple(weights))


def solve_canonical(problem: Problem, *, time_limit: float | None = 60) -> Answer:
    """Ask Z3 for the optimum of the canonical formulation.

    Args:
        problem: The problem.
        time_limit: Seconds, building the formula included, or None for no limit.

    Returns:
        Z3's answer, with no certificate. It is `unknown` if time runs out.

    Raises:
        InvalidProblem: If an argument cannot be used.

    >>> from ukbws_verify import Item
    >>> solve_canonical(Problem([Item("panel", 1, 4, 5)], total=14)).weights
    (Fraction(14, 3),)
    """
    return canonical_answer(required(problem), Limits(time_limit))


def canonical_answer(problem: Problem, limits: Limits) -> Answer:
    """Z3's optimiser does not support nonlinear input, so this asks for better until `unsat`."""
    best, stride = Answer(Status.INFEASIBLE), Fraction(0)
    sign = 1 if problem.sense == "max" else -1
    try:
        encoding = Canonical(problem, limits.tick)
        while True:
            more = [] if best.value is None else [encoding.better_than(best.value + sign * stride)]
            if found := encoding.find(more, limits):
                if found.value is not None and best.value is not None:
                    stride = 2 * abs(found.value - best.value)  # gallop, or large values take long
                best = found
            elif stride:
                stride = Fraction(0)
            else:
                return best
    except Stopped as stop:
        return Answer(Status.UNKNOWN, stopped=str(stop))


def canonical_smtlib(problem: Problem, *, better_than: Number | None = None) -> str:
    """Write the canonical formulation as SMT-LIB, for any solver.

    Args:
        problem: The problem.
        better_than: A value that the solution must beat, or None for any solution.

    Returns:
        A script that is `sat` just if there is such a solution.

    Raises:
        InvalidProblem: If `better_than` is not a number.

    >>> from ukbws_verify import Item
    >>> print(canonical_smtlib(Problem([Item("panel", 1, 4, 5)], total=14)).splitlines()[-2])
    (assert (= (* (to_real x0) w0) 14.0))
    """
    encoding = Canonical(required(problem))
    if better_than is not None:
        encoding.rules.append(encoding.better_than(rational(better_than, "better_than")))
    title = "UKBW-s, canonical formulation: counts x, unit weights w"
    return script(title, problem, encoding.variables, encoding.rules, "QF_NIRA")

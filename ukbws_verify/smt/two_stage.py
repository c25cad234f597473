"""The two-stage formulation: an integer program for the counts, then a linear one for weights."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction

from ..certificate.status import Status
from ..errors import Stopped, UkbwsError
from ..exact.per_item import PerItem
from ..exact.ranges import ends
from ..exact.rationals import Number, rational
from ..limits import Limits
from ..problem import Counts, Problem, required
from ..solution import Answer
from ..stage1.configuration import feasible_counts, value_of
from .terms import added, real, script, whole, within
from .z3_solver import Asker


class Stage1:
    """In whole numbers throughout. `score` is `scale` times the value, and is to be maximised."""

    def __init__(self, problem: Problem, tick: Callable[[], None] = lambda: None) -> None:
        items, self._tick = problem.items, tick
        self.x = [f"x{i}" for i in range(len(items))]
        self.variables = dict.fromkeys(self.x, "Int")
        self.rules = []
        for item, x in zip(items, self.x, strict=True):
            most = None if item.max_count is None else whole(item.max_count)
            self.rules += within(x, whole(item.min_count), most)
        units = added(self.x)
        if problem.units is not None:
            fewest, top = ends(problem.units)
            self.rules += within(
                units, whole(int(fewest)), None if top is None else whole(int(top))
            )
        self._fill_the_total(problem, units)
        self.scale = math.lcm(*{item.value.denominator for item in items})
        self.scale *= 1 if problem.sense == "max" else -1
        self._values = [_times(item.value, self.scale) for item in items]
        self.score = self._sum(self._values, self.x)

    def _fill_the_total(self, problem: Problem, units: str) -> None:
        """The span of the counts, with their spaces, must meet the total."""
        lows = [item.min_weight for item in problem.items]
        highs, counts = [item.max_weight for item in problem.items], self.x[:]
        (narrowest, widest), (bottom, top) = ends(problem.spacing), ends(problem.total)
        if widest is not None:
            lows.append(narrowest)
            highs.append(widest)
            between = f"(ite (> {units} 0) (- {units} 1) 0)"
            counts.append(f"(+ {units} 1)" if problem.end_spacing else between)
        # Count in steps; or else in a unit so small that rounding to it changes nothing.
        per = 1 / problem.step if problem.step else math.lcm(*{w.denominator for w in lows + highs})
        if top is not None:
            lightest = self._sum([-_times(-low, per) for low in lows], counts)
            self.rules.append(f"(<= {lightest} {_times(top, per)})")
        heaviest = self._sum([_times(high, per) for high in highs], counts)
        self.rules.append(f"(>= {heaviest} {-_times(-bottom, per)})")

    def _sum(self, figures: Sequence[int], counts: Sequence[str]) -> str:
        self._tick()
        return added(f"(* {whole(each)} {x})" for each, x in zip(figures, counts, strict=True))

    def find(self, more: Sequence[str], limits: Limits) -> tuple[int, Counts] | None:
        assignment = Asker(self.variables, "QF_LIA").ask([*self.rules, *more], limits)
        if assignment is None:
            return None
        counts = tuple(map(assignment.whole, self.x))
        return sum(v * x for v, x in zip(self._values, counts, strict=True)), counts

    def optimum(self, limits: Limits) -> tuple[int, Counts] | None:
        """Double the stride until a score is out of reach, and then bisect."""
        best, stride, too_high = self.find([], limits), 1, None
        while best is not None and best[0] + 1 != too_high:
            aim = best[0] + stride if too_high is None else (best[0] + too_high) // 2
            if found := self.find([f"(>= {self.score} {whole(aim)})"], limits):
                best, stride = found, 2 * stride
            else:
                too_high = aim
        return best


def _times(number: Fraction, factor: Fraction | int) -> int:
    """The product, rounded down."""
    return number.numerator * factor.numerator // (number.denominator * factor.denominator)


class Stage2:
    """Item i has the weight w{i}, and a space the size g.

    On a step these are means: the units of a kind are t{i} steps long in all.
    """

    def __init__(self, problem: Problem, counts: Counts) -> None:
        kinds = [
            (f"w{i}", str(i), count, item.min_weight, item.max_weight)
            for i, (item, count) in enumerate(zip(problem.items, counts, strict=True))
        ]
        (narrowest, widest), (bottom, top) = ends(problem.spacing), ends(problem.total)
        if widest is not None:
            spaces = sum(counts) + 1 if problem.end_spacing else max(0, sum(counts) - 1)
            kinds.append(("g", "s", spaces, narrowest, widest))
        self.variables = {size: "Real" for size, *_ in kinds}
        made = added(f"(* {real(count)} {size})" for size, _, count, _, _ in kinds)
        self.rules = within(made, real(bottom), None if top is None else real(top))
        self.logic = "QF_LRA" if problem.step is None else "QF_LIRA"
        for size, tag, count, low, high in kinds:
            if (step := problem.step) is not None:
                low, high = math.ceil(low / step) * step, high // step * step
                self.variables[f"t{tag}"] = "Int"
                self.rules.append(f"(= (* {real(count)} {size}) (* {real(step)} (to_real t{tag})))")
            self.rules.append(f"(and (>= {size} {real(low)}) (<= {size} {real(high)}))")


def solve_two_stage(problem: Problem, *, time_limit: float | None = 60) -> Answer:
    """Ask Z3 for the optimum of Stage 1, and then for weights in Stage 2.

    Args:
        problem: The problem.
        time_limit: Seconds, building the formula included, or None for no limit.

    Returns:
        Z3's answer, with no certificate. It is `unknown` if time runs out.

    Raises:
        InvalidProblem: If an argument cannot be used.

    >>> from ukbws_verify import Item
    >>> solve_two_stage(Problem([Item("panel", 1, 4, 5)], total=14)).counts
    (3,)
    """
    return two_stage_answer(required(problem), Limits(time_limit))


def two_stage_answer(problem: Problem, limits: Limits) -> Answer:
    try:
        stage1 = Stage1(problem, limits.tick)
        if (best := stage1.optimum(limits)) is None:
            return Answer(Status.INFEASIBLE)
        score, counts = best
        stage2 = Stage2(problem, counts)
        if (assignment := Asker(stage2.variables, stage2.logic).ask(stage2.rules, limits)) is None:
            raise UkbwsError(f"against Theorem 3.10, the Stage 1 counts {counts} have no weights")
        weights = tuple(assignment.number(f"w{i}") or Fraction(0) for i in range(len(counts)))
    except Stopped as stop:
        return Answer(Status.UNKNOWN, stopped=str(stop))
    return Answer(Status.OPTIMAL, Fraction(score, stage1.scale), counts, weights)


def two_stage_smtlib(
    problem: Problem, *, better_than: Number | None = None, counts: PerItem | None = None
) -> str:
    """Write Stage 1 as SMT-LIB, for any solver; or Stage 2, if `counts` are given.

    Args:
        problem: The problem.
        better_than: A value that the solution must beat, or None for any solution.
        counts: For Stage 2, in item order or by name.

    Returns:
        A script that is `sat` just if there is such a solution.

    Raises:
        NotFeasible: If `counts` break a limit or cannot make the total.
        InvalidProblem: If another argument cannot be used.

    >>> from ukbws_verify import Item
    >>> print(two_stage_smtlib(Problem([Item("panel", 1, 4, 5)], total=14)).splitlines()[-2])
    (assert (>= (* 5 x0) 14))
    """
    to_beat = None if better_than is None else rational(better_than, "better_than")
    if counts is not None:
        stage2 = Stage2(problem, given := feasible_counts(problem, counts))
        if to_beat is not None:
            beats = ">" if problem.sense == "max" else "<"
            stage2.rules.append(f"({beats} {real(value_of(problem, given))} {real(to_beat)})")
        title = "UKBW-s, Stage 2: unit weights w"
        return script(title, problem, stage2.variables, stage2.rules, stage2.logic)
    stage1 = Stage1(required(problem))
    if to_beat is not None:
        stage1.rules.append(f"(> {stage1.score} {whole(math.floor(to_beat * stage1.scale))})")
    return script("UKBW-s, Stage 1: counts x", problem, stage1.variables, stage1.rules, "QF_LIA")

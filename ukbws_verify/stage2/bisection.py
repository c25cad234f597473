"""Goals with no direct algorithm: rational weights, and a gap that Z3 proves."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import z3

from ..errors import Stopped
from ..rationals import dot
from ..watch import Watch
from ..z3_tools import decide, fraction
from .default import Box
from .objectives import Objective

Held = Sequence[tuple[Objective, Fraction]]  # scores that must not be given up


def bisect(
    box: Box, held: Held, objective: Objective, start: list[Fraction], watch: Watch
) -> tuple[list[Fraction], Fraction]:
    """Better weights than `start`, and by how much any can still be better."""
    counts, context = box.counts, z3.Context()
    own = Watch(objective.time_limit)
    w = [z3.Real(f"w{i}", context) for i in range(len(counts))]

    def number(each: Any) -> Any:
        return each if z3.is_expr(each) else z3.RealVal(each, context)

    rules = [
        z3.And(each >= low, each <= high)
        for each, (_, low, high) in zip(w, box.rows(), strict=True)
    ]
    rules.append(z3.Sum([each * x for each, x in zip(w, counts, strict=True)]) == box.total)
    for earlier, reached in held:
        rules += [number(piece) >= reached for piece in earlier.pieces(counts, w)]
    pieces = [number(piece) for piece in objective.pieces(counts, w)]

    def beat(level: Fraction) -> list[Fraction] | None:
        """Rational weights that score above `level`, or None if Z3 proves that no reals do."""
        solver = z3.SolverFor("QF_NRA", ctx=context)
        solver.add(*rules, *(piece > level for piece in pieces))
        watch.tick()
        if not decide(solver, min(own.remaining(), watch.remaining())):
            return None
        found = [solver.model().eval(each, model_completion=True) for each in w]
        for weights in _rational_near(box, found):
            if allowed(weights) and objective.score(counts, weights) > level:
                return weights
        raise Stopped("the better weights that Z3 found are irrational")

    def allowed(weights: list[Fraction]) -> bool:
        return box.holds(weights) and all(o.score(counts, weights) >= s for o, s in held)

    def simplest(weights: list[Fraction]) -> list[Fraction]:
        """An optimum is often a short fraction, which bisection only approaches."""
        options = [*_rounded(box, weights), weights]
        return max(filter(allowed, options), key=lambda each: objective.score(counts, each))

    best, ceiling = start, objective.ceiling
    try:
        while (gap := ceiling - (score := objective.score(counts, best))) > objective.tolerance:
            # Often the best so far is good enough, and then one proof is all it takes.
            for level in score + objective.tolerance, _between(score + gap / 3, ceiling - gap / 3):
                if (better := beat(level)) is None:
                    ceiling = level
                    break
                best = max(best, simplest(better), key=lambda each: objective.score(counts, each))
        for _ in range(3):  # the gap may well be 0
            own = Watch(min(own.remaining(), 1))
            if (better := beat(objective.score(counts, best))) is None:
                return best, Fraction(0)
            best = simplest(better)
    except Stopped:
        pass  # the gap that is proven so far stands, and the caller compares it to the tolerance
    return best, ceiling - objective.score(counts, best)


def _between(low: Fraction, high: Fraction) -> Fraction:
    """A short number from `low` to `high`. Long ones slow Z3 down."""
    steps = 1 << int(1 / (high - low)).bit_length()
    return Fraction(high * steps // 1, steps)


def _rational_near(box: Box, found: list[Any]) -> Iterator[list[Fraction]]:
    """Z3's weights may be algebraic numbers. A small box around them holds rational ones."""
    for digits in 8, 16, 32, 64:
        ranges = []
        for each in found:
            exact = z3.is_rational_value(each)
            middle, error = (
                fraction(each if exact else each.approx(digits)),
                Fraction(1, 10**digits),
            )
            ranges.append((middle, middle) if exact else (middle - error, middle + error))
        yield box.within(ranges).point()


def _rounded(box: Box, weights: list[Fraction]) -> Iterator[list[Fraction]]:
    """Ever longer fractions near `weights`, with one used item making up the total."""
    used = [i for i, (x, low, high) in enumerate(box.rows()) if x and low < high]
    for size in 10, 100, 1000, 10**4, 10**6, 10**9:
        near = [
            min(max(each.limit_denominator(size), low), high)
            for each, (_, low, high) in zip(weights, box.rows(), strict=True)
        ]
        missing = box.total - dot(box.counts, near)
        for i in used[:8]:
            yield [*near[:i], near[i] + missing / box.counts[i], *near[i + 1 :]]

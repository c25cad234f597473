"""Goals with no direct algorithm: rational weights, and a gap that Z3 proves."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from ..errors import Stopped
from ..exact.rationals import dot
from ..limits import Limits
from ..smt.terms import Real, added, as_real, real
from ..smt.z3_solver import Asker, Assignment
from .default import WeightRegion
from .objectives import Objective

Held = Sequence[tuple[Objective, Fraction]]  # scores that must not be given up


def bisect(
    region: WeightRegion, held: Held, objective: Objective, start: list[Fraction], limits: Limits
) -> tuple[list[Fraction], Fraction]:
    """Better weights than `start`, and by how much any can still be better."""
    counts, own = region.counts[: region.items], limits.sooner(objective.time_limit)
    names = [f"w{i}" for i in range(len(region.counts))]
    asker, w = Asker(dict.fromkeys(names, "Real"), "QF_NRA"), list(map(Real, names))
    columns = list(zip(names, region.rows(), strict=True))
    rules = [f"(<= {real(low)} {name} {real(high)})" for name, (_, low, high) in columns]
    made = added(f"(* {real(x)} {name})" for name, (x, _, _) in columns)
    rules.append(f"(= {made} {real(region.total)})")
    for earlier, reached in held:
        rules += [f"(>= {as_real(piece)} {real(reached)})" for piece in earlier.pieces(counts, w)]
    pieces = list(map(as_real, objective.pieces(counts, w)))

    def beat(level: Fraction) -> list[Fraction] | None:
        """Rational weights that score above `level`, or None if Z3 proves that no reals do."""
        found = asker.ask([*rules, *(f"(> {piece} {real(level)})" for piece in pieces)], own)
        if found is None:
            return None
        for weights in _rational_near(region, found, names):
            if allowed(weights) and objective.score(counts, weights) > level:
                return weights
        raise Stopped("the better weights that Z3 found are irrational")

    def allowed(weights: list[Fraction]) -> bool:
        return region.holds(weights) and all(o.score(counts, weights) >= s for o, s in held)

    def simplest(weights: list[Fraction]) -> list[Fraction]:
        """An optimum is often a short fraction, which bisection only approaches."""
        options = [*_rounded(region, weights), weights]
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
            own = own.sooner(1)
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


def _rational_near(
    region: WeightRegion, found: Assignment, names: list[str]
) -> Iterator[list[Fraction]]:
    """Z3's weights may be algebraic numbers. A small box around them holds rational ones."""
    for places in 8, 16, 32, 64:
        ranges, error = [], Fraction(1, 10**places)
        for name in names:
            if (exact := found.number(name)) is None:
                middle = found.near(name, places)
                ranges.append((middle - error, middle + error))
            else:
                ranges.append((exact, exact))
        yield region.within(ranges).point()


def _rounded(region: WeightRegion, weights: list[Fraction]) -> Iterator[list[Fraction]]:
    """Ever longer fractions near `weights`, with one used item making up the total."""
    used = [i for i, (x, low, high) in enumerate(region.rows()) if x and low < high]
    for size in 10, 100, 1000, 10**4, 10**6, 10**9:
        near = [
            min(max(each.limit_denominator(size), low), high)
            for each, (_, low, high) in zip(weights, region.rows(), strict=True)
        ]
        missing = region.total - dot(region.counts, near)
        for i in used[:8]:
            yield [*near[:i], near[i] + missing / region.counts[i], *near[i + 1 :]]

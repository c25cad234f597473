"""What counts weigh and are worth, and whether a user's counts can make the total."""

from collections.abc import Sequence
from fractions import Fraction

from ..errors import InvalidProblem, NotFeasible
from ..exact.notation import exact_text, quote
from ..exact.per_item import PerItem, per_item
from ..exact.ranges import Range, described, ends, round_down, round_up
from ..exact.rationals import dot
from ..problem import Counts, Problem, item_names


def count_spaces(problem: Problem, units: int) -> int:
    if problem.spacing is None:
        return 0
    if problem.end_spacing:
        return units + 1
    return units - 1 if units else 0


def size_ranges(problem: Problem) -> tuple[list[Fraction], list[Fraction]]:
    """The least and the greatest size of each item, and then of a space if there is a spacing."""
    lows = [item.min_weight for item in problem.items]
    highs = [item.max_weight for item in problem.items]
    narrowest, widest = ends(problem.spacing)
    if widest is not None:
        lows.append(narrowest)
        highs.append(widest)
    if (step := problem.step) is None:
        return lows, highs
    return [round_up(low, step) for low in lows], [round_down(high, step) for high in highs]


def sized_counts(problem: Problem, counts: Counts) -> tuple[Counts, list[Fraction], list[Fraction]]:
    """Counts with their least and greatest sizes, the spaces being one more kind of unit."""
    if problem.spacing is not None:
        counts = (*counts, count_spaces(problem, sum(counts)))
    return counts, *size_ranges(problem)


def span_of(
    counts: Sequence[int], lows: Sequence[Fraction], highs: Sequence[Fraction]
) -> tuple[Fraction, Fraction]:
    """The ends of the weight span S_Q(x), by Lemma 3.8."""
    return dot(counts, lows), dot(counts, highs)


def span(problem: Problem, counts: Counts) -> tuple[Fraction, Fraction]:
    """The least and the most that a problem's counts can weigh, spaces included."""
    return span_of(*sized_counts(problem, counts))


def value_of(problem: Problem, counts: Counts) -> Fraction:
    return dot(counts, (item.value for item in problem.items))


def feasible_counts(problem: Problem, given: PerItem) -> Counts:
    """A user's counts as a tuple, if they are whole, meet the limits and can make the total."""
    names = item_names(problem)
    counts = tuple(map(whole_count, names, per_item(names, given, "counts")))
    require_allowed_counts(problem, counts)
    require_within_the_span(problem.total, *span(problem, counts))
    return counts


def whole_count(item: str, number: Fraction | None) -> int:
    """An item that the user left out has the count 0."""
    if number is not None and (number < 0 or number.denominator != 1):
        raise InvalidProblem(
            f"counts: item {quote(item)} needs a whole number, 0 or more, not {exact_text(number)}"
        )
    return int(number or 0)


def require_within_the_span(total: Fraction | Range, low: Fraction, high: Fraction) -> None:
    bottom, top = ends(total)
    if top is not None and low > top:
        weight, excess, how = f"at least {exact_text(low)}", low - top, "over"
    elif high < bottom:
        weight, excess, how = f"at most {exact_text(high)}", high - bottom, "short of"
    else:
        return
    raise NotFeasible(
        f"these counts weigh {weight}, which is {exact_text(abs(excess))} {how} the total of "
        f"{exact_text(total) if isinstance(total, Fraction) else total}",
        excess,
    )


def require_allowed_counts(problem: Problem, counts: Counts) -> None:
    for item, count in zip(problem.items, counts, strict=True):
        if count < item.min_count:
            raise NotFeasible(
                f"item {quote(item.name)}: {count} is below min_count {item.min_count}"
            )
        if item.max_count is not None and count > item.max_count:
            raise NotFeasible(
                f"item {quote(item.name)}: {count} is above max_count {item.max_count}"
            )
    fewest, most = ends(problem.units)
    if problem.units is not None and (
        sum(counts) < fewest or (most is not None and sum(counts) > most)
    ):
        raise NotFeasible(
            f"these counts have {sum(counts)} units, and units must be {described(problem.units)}"
        )

"""From mean sizes to what is cut: the pieces and the spaces of a certificate."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from ..certificate.format import Certificate, check_plan
from ..problem import Counts, Problem
from ..solution import Solution
from ..stage1.configuration import count_spaces

Cut = tuple[int, Fraction]  # so many units of this size


def two_sizes(count: int, steps: int) -> tuple[int, int]:
    """For `count` units of `steps` steps in all: the smaller size, and how many are larger."""
    return steps // count, steps % count


def cuts(count: int, mean: Fraction, step: Fraction | None) -> list[Cut]:
    """Units with this mean size: all alike, or on a grid two sizes one step apart."""
    if not count or step is None:
        return [(count, mean)] if count else []
    smaller, larger_units = two_sizes(count, count * mean // step)
    both = [(count - larger_units, smaller * step), (larger_units, (smaller + 1) * step)]
    return [cut for cut in both if cut[0]]


def space_cuts(problem: Problem, counts: Counts, sizes: Sequence[Fraction]) -> tuple[Cut, ...]:
    """`sizes` has a size for each column of the `WeightRegion` of these counts."""
    if problem.spacing is None:
        return ()
    return tuple(cuts(count_spaces(problem, sum(counts)), sizes[len(counts)], problem.step))


def planned(
    certificate: Certificate, problem: Problem, counts: Counts, sizes: Sequence[Fraction]
) -> Certificate:
    """The certificate with this plan in it. It is not checked here."""
    weights, pieces = tuple(sizes[: len(counts)]), None
    if problem.step is not None:
        pieces = tuple(
            (item, *cut)
            for item, (count, mean) in enumerate(zip(counts, weights, strict=True))
            for cut in cuts(count, mean, problem.step)
        )
    spaces = space_cuts(problem, counts, sizes)
    return replace(certificate, counts=counts, weights=weights, pieces=pieces, spaces=spaces)


def with_sizes(solution: Solution, counts: Counts, sizes: Sequence[Fraction]) -> Solution:
    """Another solution of the same value. A proof depends on the value alone, so it still holds."""
    certificate = planned(solution.certificate, solution.problem, counts, sizes)
    check_plan(solution.problem, certificate)
    weights = certificate.weights
    return replace(solution, counts=counts, weights=weights, certificate=certificate, goals=())

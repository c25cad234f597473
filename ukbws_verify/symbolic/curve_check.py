"""The check of a curve. With the certificates' checker, it is all that a curve asks you to trust.

A piece is right if two things hold at each of its totals:

1. Nothing is better there. Counts that make such a total can also make one in the range of the
   piece's own problem, where its certificate rules out anything better.
2. Its value is reached there. The total lies in the span of its counts, so by Theorem 3.10 they
   have weights that make it.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NoReturn

from ..certificate.format import verify
from ..certificate.status import Status
from ..errors import InvalidCertificate
from ..exact.ranges import Range, ends, round_down, round_up
from ..exact.rationals import coprime
from ..problem import Problem
from ..stage1.configuration import size_ranges, span
from .intervals import Interval
from .piece import Piece


def covered(problem: Problem, totals: Range) -> Interval:
    """The totals that a curve over this range must cover."""
    bottom, top = ends(totals)
    if top is None:
        _reject("the range of totals has no top")
    return Interval(round_up(bottom, problem.step), round_down(top, problem.step))


def grain_of(problem: Problem) -> Fraction:
    """Every span begins and ends at a multiple of this."""
    lows, highs = size_ranges(problem)
    return coprime(lows + highs)[1]


def check_curve(problem: Problem, totals: Range, pieces: Sequence[Piece]) -> None:
    for number, piece in enumerate(pieces):
        try:
            verify(piece.problem, piece.certificate)
        except InvalidCertificate as error:
            raise InvalidCertificate(f"pieces[{number}]: {error}", error.rule) from None
    holes = check_pieces(problem, totals, pieces)
    if holes:
        more = f", and {len(holes) - 1} more such stretches" if holes[1:] else ""
        _reject(f"no piece has the totals {holes[0]}{more}")


def check_pieces(problem: Problem, totals: Range, pieces: Sequence[Piece]) -> list[Interval]:
    """Check that each piece follows from its certificate. Returns the totals that none has."""
    whole, grain = covered(problem, totals), grain_of(problem)
    rest, parts = whole, []
    for number, piece in enumerate(pieces):
        place = f"pieces[{number}]"
        part = _totals_of(piece, problem.step, place)
        if not rest.holds(part):
            _reject(f"{place}, {part}, overlaps an earlier piece or leaves the range")
        _check_claim(problem, piece, part, place)
        _check_reach(piece.problem, part, grain, place)
        rest = rest.after(part, problem.step)
        parts.append(part)
    return list(whole.without(parts, problem.step))


def _totals_of(piece: Piece, step: Fraction | None, place: str) -> Interval:
    try:
        part = Interval.of(piece.totals)
    except ValueError as error:
        _reject(f"{place} has totals that cannot be read: {error}")
    if part.is_empty:
        _reject(f"{place} has no totals")
    if step is not None and (part.low % step or part.high % step or any(part[2:])):
        _reject(f"{place} must have closed ends on the step, not {part}")
    return part


def _check_claim(problem: Problem, piece: Piece, part: Interval, place: str) -> None:
    """The piece says what its certificate proves, and that is about the curve's own problem."""
    certificate = piece.certificate
    if piece.problem != replace(problem, total=piece.problem.total):
        _reject(f"{place} is about other items or options than the curve is")
    status = Status.INFEASIBLE if piece.value is None else Status.OPTIMAL
    if (status, piece.value, piece.counts) != (
        certificate.status,
        certificate.value,
        certificate.counts,
    ):
        _reject(f"{place} has another value or other counts than its certificate")
    if piece.counts is not None and not Interval(*span(problem, piece.counts)).holds(part):
        _reject(f"{place}: its counts cannot make every total of {part}")


def _check_reach(proved: Problem, part: Interval, grain: Fraction, place: str) -> None:
    """Every span that meets `part` also meets the totals that the certificate is about.

    A span that passes an open end reaches the next multiple of the grain.
    """
    bottom, top = ends(proved.total)
    low = (math.floor(part.low / grain) + 1) * grain if part.low_open else part.low
    high = (math.ceil(part.high / grain) - 1) * grain if part.high_open else part.high
    if bottom > low or (top is not None and top < high):
        _reject(f"{place}: its certificate is not about every total of {part}")


def _reject(detail: str) -> NoReturn:
    raise InvalidCertificate(f"rule 'curve': {detail}", "curve")

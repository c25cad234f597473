"""Finding the curve.

Idea: solve with a whole range for the total. The best counts there are best at every total in their
span, by that one certificate. Then do the same with what is left on each side.

Invariant: the pieces and the intervals that wait make up the whole range, with no overlap.

A case: panels of 4 to 5, each worth 1, for totals from 0 to 9. Two panels are best, and settle
[8, 9]. On [0, 8) one panel is best, and settles [4, 5]. On (5, 8) nothing fits.
"""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from ..errors import InvalidProblem, Stopped, UkbwsError
from ..exact import options
from ..exact.options import Amount
from ..exact.ranges import Range, ends
from ..exact.rationals import coprime
from ..limits import MEMORY_LIMIT, Limits, Progress
from ..problem import Problem, required, with_reading
from ..questions.totals import last_total
from ..solver import solve_with
from ..stage1.configuration import span
from .curve import Curve
from .curve_check import check_pieces, covered, grain_of
from .intervals import Interval
from .piece import Piece

_BYTES_PER_PIECE, _BYTES_PER_ITEM = 2000, 150  # each piece has counts and weights of its own


def optimum_by_total(
    problem: Problem,
    totals: Amount | None = None,
    *,
    time_limit: float | None = None,
    memory_limit: float | None = MEMORY_LIMIT,
    progress: Callable[[Progress], object] | None = None,
) -> Curve:
    """Find the best value at every total in a range, in exact pieces that are each certified.

    Args:
        problem: The problem, with any options.
        totals: A `Range` with a top. By default, from 0 to the problem's own total.
        time_limit: Seconds, or None for no limit.
        memory_limit: Bytes, or None for no limit.
        progress: As for `solve`. It is told the share of the range that is `settled`.

    Returns:
        The curve. At a limit or at Ctrl-C it keeps the pieces that are proven, `stopped` says why,
        and `open` has the other totals.

    Raises:
        InvalidProblem: If the range has no top or no multiple of the step, or another argument
            cannot be used.

    >>> from ukbws_verify import Item
    >>> curve = optimum_by_total(Problem([Item("panel", 1, 4, 5)], total=14), Range(0, 30))
    >>> print(curve.at(20))
    5
    """
    asked = _range_of(required(problem), totals)
    limits = Limits(time_limit, memory_limit, progress)
    pieces: list[Piece] = []
    stopped = None
    try:
        with limits.reporting_values(
            lambda _: False
        ):  # each is true of one part of the range alone
            _find_pieces(problem, covered(problem, asked), limits, pieces)
    except (Stopped, KeyboardInterrupt) as stop:
        stopped = str(stop) or "interrupted"
    pieces.sort(key=lambda piece: Interval.of(piece.totals).start)
    # The checker has accepted each certificate. This is the rest of `Curve.verify`.
    holes = check_pieces(problem, asked, pieces)
    if holes and stopped is None:
        raise UkbwsError(f"a bug in ukbws-verify: the curve leaves out the totals {holes[0]}")
    return Curve(problem, asked, tuple(pieces), stopped if holes else None)


def _range_of(problem: Problem, totals: Amount | None) -> Range:
    if totals is None:
        totals = Range(0, last_total(problem, None))
    if isinstance(totals, float):
        raise InvalidProblem(
            f"totals must be a Range, such as Range(0, 30), not the float {totals}"
        )
    bottom, top = ends(given := options.amount(totals, "totals"))
    if top is None:
        raise InvalidProblem(f"totals needs a max, and {given} has none")
    if problem.step is not None:
        options.require_multiple(given, problem.step, "totals")
    return Range(bottom, top)


def _find_pieces(problem: Problem, whole: Interval, limits: Limits, pieces: list[Piece]) -> None:
    """Add each piece to `pieces` as soon as it is proven, so that a stop loses none."""
    # All ends are multiples of the grain, so half of it closes an open end and passes no other.
    _, grain = coprime([grain_of(problem), whole.low, whole.high])
    waiting, settled, held = [whole], Fraction(0), 0
    one_total = problem.step or 0  # how much of the range one total stands for
    while waiting:
        limits.memory = held
        limits.tick()
        interval = waiting.pop()
        piece, part = _best_piece(problem, interval, grain / 2, limits)
        pieces.append(piece)
        left = interval.after(part, problem.step), interval.before(part, problem.step)
        waiting += [each for each in left if not each.is_empty]
        held += (
            _BYTES_PER_PIECE + _BYTES_PER_ITEM * len(problem.items) + len(piece.certificate.proof)
        )
        settled += part.high - part.low + one_total
        limits.settled = settled / (whole.high - whole.low + one_total or 1)


def _best_piece(
    problem: Problem, interval: Interval, nudge: Fraction, limits: Limits
) -> tuple[Piece, Interval]:
    """The piece with the best value in `interval`; or all of it, if nothing fits there."""
    low = interval.low + nudge if interval.low_open else interval.low
    high = interval.high - nudge if interval.high_open else interval.high
    there = with_reading(replace(problem, total=Range(low, high)), problem.reading)
    solution = solve_with(there, limits)
    if solution.stopped:
        raise Stopped(solution.stopped)
    part = interval
    if solution.counts is not None:
        part = interval.common_part(Interval(*span(problem, solution.counts)))
    return Piece(part.as_set(), solution.value, solution.counts, there, solution.certificate), part

"""The checker's rules for a box. Counts that meet a budget lie in the box that its slack narrows.

Count i is from start(i) to start(i) + room(i), or has no upper end. Its *excess* is what it loses
beyond the least that it could. The slack is shared among the excesses, and none is below 0.
`slack` and `narrowed` are run on one item at a time, down every path.
"""

from ukbws_verify.certificate.checker import Box, Row

from ..kernel import Bool, Bools, Claim, Int, Ints, Size, Term, by_induction, directly
from ..kernel.paths import passes
from ..kernel.terms import And, If, Implies, Not, Or
from ..options.rounding import more_units_add_more, multiples_on_each_side
from ..paper.definitions import each_item
from ..shipped import affordable, narrowed, slack
from .tree import dot


def in_box(x: Int, start: Int, room: Int, endless: Bool) -> Term:
    return And(start <= x, Or(endless, x <= start + room))


def box_of(start: Int, room: Int, endless: Bool) -> Box:
    return Box([start], {0: None if endless else room})


def least_loss(c: Int, start: Int, room: Int) -> Term:
    return c * start + If(c < 0, c * room, 0)


@directly
def slack_takes_the_least_losses(c: Ints, G: Int, start: Ints, room: Ints, endless: Bool) -> Claim:
    """`slack` on three items: one with a limit, one perhaps without, and one with no room."""

    def agrees(expected: Int, G: Int, endless: Bool, *figures: Int) -> Term:
        c, start, room = figures[:3], figures[3:6], figures[6:]
        box = Box(list(start), {0: room[0], 1: None if endless else room[1]})
        return slack(Row(1, c, G), box, "") == expected

    expected = G - Size(3).sum(lambda i: least_loss(c(i), start(i), room(i)))
    figures = (each(i) for each in (c, start, room) for i in range(3))
    has_a_least = Not(And(endless, c(1) < 0))  # or else the rule `loss` rejects
    return Claim(
        given=[room(2) == 0], then=[passes(agrees, expected, G, endless, *figures) == has_a_least]
    )


@directly
def no_excess_is_below_zero(c: Int, x: Int, start: Int, room: Int, endless: Bool) -> Claim:
    return Claim(
        given=[in_box(x, start, room, endless), Implies(endless, c >= 0)],
        then=[c * x >= least_loss(c, start, room)],
        using=lambda: [more_units_add_more(c, start, x), more_units_add_more(-c, x, start + room)],
    )


def in_a_bounded_box(x: Ints, c: Ints, start: Ints, room: Ints, endless: Bools) -> Bools:
    """A count with no upper end has no loss below 0."""
    return lambda i: And(
        in_box(x(i), start(i), room(i), endless(i)), Implies(endless(i), c(i) >= 0)
    )


def least_losses(n: Size, c: Ints, start: Ints, room: Ints) -> Term:
    return n.sum(lambda i: least_loss(c(i), start(i), room(i)))


@by_induction
def one_excess_is_within_all(
    n: Size, x: Ints, c: Ints, start: Ints, room: Ints, endless: Bools, j: Int
) -> Claim:
    excess = c(j) * x(j) - least_loss(c(j), start(j), room(j))
    return Claim(
        given=[n.every(in_a_bounded_box(x, c, start, room, endless))],
        then=[dot(n, x, c) - least_losses(n, c, start, room) >= If(n.has(j), excess, 0)],
        using=lambda: [
            no_excess_is_below_zero(*(each(n.term) for each in (c, x, start, room, endless)))
        ],
    )


@directly
def no_slack_is_below_zero(
    n: Size, x: Ints, c: Ints, G: Int, start: Ints, room: Ints, endless: Bools
) -> Claim:
    """If counts in the box meet a budget, its slack is 0 or more."""
    return Claim(
        given=[n.every(in_a_bounded_box(x, c, start, room, endless)), dot(n, x, c) <= G],
        then=[G - least_losses(n, c, start, room) >= 0],
        using=lambda: [one_excess_is_within_all(n, x, c, start, room, endless, -1)],
    )


@directly
def affordable_is_exact(distance: Int, spare: Int, loss: Int) -> Claim:
    """A count can be this far from its best end just if the slack pays for it."""
    return Claim(
        given=[loss != 0],
        then=[(distance * abs(loss) <= spare) == (distance <= affordable(spare, loss))],
        using=lambda: [multiples_on_each_side(distance, abs(loss), spare)],
    )


def stays_in(x: Int, c: Int, spare: Int, start: Int, room: Int, endless: Bool) -> Term:
    """x is in the box that `narrowed` returns."""

    def inside(x: Int, c: Int, spare: Int, start: Int, room: Int, endless: Bool) -> Term:
        box = narrowed(box_of(start, room, endless), Row(1, [c], 0), spare)
        start, room = box.start[0], box.room.get(0, 0)
        return (start <= x) & (room is None or x <= start + room)

    return passes(inside, x, c, spare, start, room, endless)


@directly
def narrowing_keeps_a_count(
    x: Int, c: Int, spare: Int, start: Int, room: Int, endless: Bool
) -> Claim:
    return Claim(
        given=[
            And(in_box(x, start, room, endless), Implies(endless, c >= 0), c != 0),
            c * x - least_loss(c, start, room) <= spare,
        ],
        then=[stays_in(x, c, spare, start, room, endless)],
        using=lambda: [
            affordable_is_exact(x - start, spare, c),
            affordable_is_exact(start + room - x, spare, c),
        ],
    )


@directly
def no_loss_narrows_nothing(x: Int, spare: Int, start: Int, room: Int, endless: Bool) -> Claim:
    return Claim(
        given=[in_box(x, start, room, endless)], then=[stays_in(x, 0, spare, start, room, endless)]
    )


@directly
def narrowing_loses_no_counts(
    n: Size, x: Ints, c: Ints, G: Int, start: Ints, room: Ints, endless: Bools, j: Int
) -> Claim:
    """If counts in the box meet a budget, each count j is in the box narrowed by its slack."""
    spare, inside = (
        G - least_losses(n, c, start, room),
        in_a_bounded_box(x, c, start, room, endless),
    )
    item = x(j), c(j), spare, start(j), room(j), endless(j)
    return Claim(
        given=[n.every(inside), dot(n, x, c) <= G, n.has(j), c(j) != 0],
        then=[stays_in(*item)],
        using=lambda: [
            one_excess_is_within_all(n, x, c, start, room, endless, j),
            each_item(n, inside, j),
            narrowing_keeps_a_count(*item),
        ],
    )

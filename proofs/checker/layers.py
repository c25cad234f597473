"""The checker's rules for layers. Counts that meet a budget give a pair of states that fits.

Each count is the lower end of its box plus some of its moves. What the moves cost adds up to the
counts' excess, so it is within the slack, whichever of them each half makes. Here n counts moves:
move k has size(k) units of an item whose loss is loss(k), and the counts take it if taken(k).
"""

from ..kernel import Bool, Bools, Claim, Int, Ints, Size, Term, by_induction, directly
from ..kernel.terms import And, If, Not
from ..options.rounding import more_units_add_more
from ..shipped import costs, largest_move
from .box import least_loss


def is_taken(count: Int, room: Int) -> Term:
    """The witness: take a move only if the room after it would not hold the count."""
    return count > room - largest_move(room)


@directly
def a_move_halves_the_room(room: Int) -> Claim:
    """So a room has no more moves than binary digits, and they use it up exactly."""
    left = room - largest_move(room)
    return Claim(given=[room > 0], then=[left >= 0, 2 * left <= room])


@by_induction
def some_moves_make_any_count(n: Size, room: Ints, count: Ints) -> Claim:
    """What the first n moves leave of a count is within what they leave of its room.

    So when no room is left, the moves that were taken add up to the count.
    """

    def made(k: Int) -> Term:
        return If(is_taken(count(k), room(k)), largest_move(room(k)), 0)

    def step(k: Int) -> Term:
        return And(
            room(k + 1) == room(k) - largest_move(room(k)), count(k + 1) == count(k) - made(k)
        )

    left = count(n.term)
    return Claim(
        given=[count(0) >= 0, count(0) <= room(0), n.every(step)],
        then=[count(0) == n.sum(made) + left, left >= 0, left <= room(n.term)],
    )


def cost(loss: Int, size: Int, taken: Bool) -> Term:
    to_leave_out, to_take = costs(loss, size)
    return If(taken, to_take, to_leave_out)


def excess(loss: Int, size: Int, taken: Bool) -> Term:
    """What the move loses, beyond the least that the slack has already allowed for."""
    return If(taken, loss * size, 0) - least_loss(loss, 0, size)


@directly
def a_move_costs_its_excess(loss: Int, size: Int, taken: Bool) -> Claim:
    return Claim(
        given=[size >= 0],
        then=[cost(loss, size, taken) == excess(loss, size, taken), cost(loss, size, taken) >= 0],
        using=lambda: [more_units_add_more(size, 0, loss), more_units_add_more(size, loss, 0)],
    )


def spent(n: Size, loss: Ints, size: Ints, taken: Bools, half: Bools) -> Term:
    return n.sum(lambda k: If(half(k), cost(loss(k), size(k), taken(k)), 0))


def all_excess(n: Size, loss: Ints, size: Ints, taken: Bools) -> Term:
    return n.sum(lambda k: excess(loss(k), size(k), taken(k)))


def are_moves(n: Size, size: Ints, left: Bools, right: Bools) -> Term:
    """No move is made by both halves. Some may be made by neither."""
    return n.every(lambda k: And(size(k) >= 0, Not(And(left(k), right(k)))))


@by_induction
def halves_spend_at_most_the_excess(
    n: Size, loss: Ints, size: Ints, taken: Bools, left: Bools, right: Bools
) -> Claim:
    first, second = (spent(n, loss, size, taken, half) for half in (left, right))
    return Claim(
        given=[are_moves(n, size, left, right)],
        then=[first >= 0, second >= 0, first + second <= all_excess(n, loss, size, taken)],
        using=lambda: [a_move_costs_its_excess(loss(n.term), size(n.term), taken(n.term))],
    )


@directly
def the_halves_fit(
    n: Size, loss: Ints, size: Ints, taken: Bools, left: Bools, right: Bools, spare: Int
) -> Claim:
    """If moves meet a budget, neither half drops their state, and the two states fit.

    That is, the left one has as much slack as the right one has spent.
    """
    first, second = (spent(n, loss, size, taken, half) for half in (left, right))
    return Claim(
        given=[are_moves(n, size, left, right), all_excess(n, loss, size, taken) <= spare],
        then=[spare - first >= 0, spare - second >= 0, spare - first >= second],
        using=lambda: [halves_spend_at_most_the_excess(n, loss, size, taken, left, right)],
    )

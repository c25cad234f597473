"""The guard bits of `Fields`. One subtraction of packed states is a subtraction in every field.

First for fields of any width and in any number: `pack` adds a field below the others, and no
subtraction borrows across one. Then `last_layer` and `any_pair_fits` are run down every path, with
their own masks, on all states of three narrow fields.
"""

from dataclasses import dataclass
from types import SimpleNamespace
from typing import Any

from ..kernel import Claim, Int, Ints, Size, Term, by_induction, directly
from ..kernel.paths import by_cases
from ..kernel.terms import And, If, Implies, Or
from ..shipped import Fields


@dataclass(frozen=True)
class Width:
    """A number of bits w, known only by its `worth`, 2 ** w. Shifting by it multiplies."""

    worth: Term

    def __add__(self, bits: int) -> "Width":
        return Width(self.worth * 2**bits)

    def __rlshift__(self, number: Term) -> Term:
        return number * self.worth


def below(above: Int, number: Int, guard: Int) -> Term:
    """What `pack` makes of one more number, after it has made `above` of the earlier ones."""

    def pack(above: Int, number: Int, guard: Int) -> Term:
        fields: Any = SimpleNamespace(widths=[Width(above), Width(guard)])  # the first just fits
        return Fields.pack(fields, [above, number])

    return by_cases(pack, above, number, guard)


def field_after(slack: Int, cost: Int, guard: Int) -> Term:
    """A field, with its guard bit, after a cost. A huge cost counts as the guard's worth."""
    return guard + slack - If(cost < guard, cost, guard)


@directly
def a_guard_survives_just_if_paid(slack: Int, cost: Int, guard: Int) -> Claim:
    """The field stays within its own bits. Its top bit is set just if the slack pays the cost."""
    field = field_after(slack, cost, guard)
    return Claim(
        given=[slack >= 0, slack < guard, cost >= 0],
        then=[
            And(field >= 0, field < 2 * guard),
            (field >= guard) == (cost <= slack),
            Implies(cost <= slack, field == guard + (slack - cost)),
        ],
    )


@directly
def one_more_field(
    guards: Int, slacks: Int, costs: Int, slack: Int, cost: Int, guard: Int
) -> Claim:
    after = below(guards, guard, guard) + below(slacks, slack, guard) - below(costs, cost, guard)
    above = guards + slacks - costs
    return Claim(
        given=[slack < guard], then=[after == above * (2 * guard) + field_after(slack, cost, guard)]
    )


@by_induction
def fields_subtract_apart(
    n: Size, guard: Ints, slack: Ints, cost: Ints, G: Ints, S: Ints, C: Ints, after: Ints
) -> Claim:
    """Guards plus slacks less costs, each packed, is the number whose digits are the fields.

    G[i], S[i] and C[i] pack the first i guards, slacks and costs. The digits are those of
    `a_guard_survives_just_if_paid`.
    """

    def step(i: Int) -> Term:
        return And(
            slack(i) < guard(i),
            G(i + 1) == below(G(i), guard(i), guard(i)),
            S(i + 1) == below(S(i), slack(i), guard(i)),
            C(i + 1) == below(C(i), cost(i), guard(i)),
            after(i + 1) == after(i) * (2 * guard(i)) + field_after(slack(i), cost(i), guard(i)),
        )

    last = n.term
    return Claim(
        given=[And(G(0) == 0, S(0) == 0, C(0) == 0, after(0) == 0), n.every(step)],
        then=[G(last) + S(last) - C(last) == after(last)],
        using=lambda: [one_more_field(*(each(last) for each in (G, S, C, slack, cost, guard)))],
    )


# The slacks of three budgets, one of which does not fill its field, and how they are laid out.
FULL, GUARDS, PLACES = [1, 2, 1], [2, 4, 2], [32, 4, 1]
BUDGETS = Size(len(FULL))


def at_most(low: Ints, high: Ints) -> Term:
    return BUDGETS.every(lambda i: low(i) <= high(i))


def within(numbers: Ints, tops: list[int]) -> Term:
    return BUDGETS.every(lambda i: And(numbers(i) >= 0, numbers(i) <= tops[i]))


def packed(numbers: Ints) -> Term:
    return BUDGETS.sum(lambda i: numbers(i) * PLACES[i])


def state(slacks: Ints) -> Term:
    return packed(lambda i: GUARDS[i] + slacks(i))


@directly
def three_fields_are_laid_out_so(numbers: Ints) -> Claim:
    fields = Fields(FULL)
    shipped = by_cases(lambda *each: fields.pack(each), *map(numbers, range(len(FULL))))
    return Claim(
        given=[within(numbers, GUARDS)],
        then=[
            shipped == packed(numbers),
            fields.guards + shipped == state(numbers),
            (fields.full == state(numbers)) == BUDGETS.every(lambda i: numbers(i) == FULL[i]),
        ],
    )


@directly
def a_layer_covers_each_choice(left_out: Ints, taken: Ints) -> Claim:
    """If the full state can pay for a choice, the layer has what is left, or what covers that."""

    def keeps(left_out: Int, taken: Int, cost: Int) -> Term:
        fields = Fields(FULL)
        return (
            sum(each == fields.full - cost for each in fields.last_layer([(left_out, taken)])) > 0
        )

    def is_kept(cost: Ints) -> Term:
        return by_cases(keeps, packed(left_out), packed(taken), packed(cost))

    def is_covered(cost: Ints, other: Ints) -> Term:
        return Or(is_kept(cost), And(is_kept(other), at_most(other, cost)))

    return Claim(
        given=[within(left_out, GUARDS), within(taken, GUARDS)],
        then=[
            Implies(within(left_out, FULL), is_covered(left_out, taken)),
            Implies(within(taken, FULL), is_covered(taken, left_out)),
        ],
    )


@directly
def the_join_finds_just_the_pairs(first: Ints, second: Ints, right: Ints) -> Claim:
    """`any_pair_fits` says yes just if a left state has what the right one spent in each budget."""

    def join(*states: Int) -> Term:
        return Fields(FULL).any_pair_fits(list(states[:2]), [states[2]], lambda: None)

    def fits(left: Ints) -> Term:
        return at_most(lambda i: FULL[i] - right(i), left)

    return Claim(
        given=[
            *(within(each, FULL) for each in (first, second, right)),
            state(first) <= state(second),
        ],
        then=[by_cases(join, *map(state, (first, second, right))) == Or(fits(first), fits(second))],
    )

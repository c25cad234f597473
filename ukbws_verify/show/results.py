"""A cross-check, and the freedom of a solution's weights, as tables."""

from ..crosscheck import CrossCheck
from ..exact.notation import readable
from ..provenance import caveat
from ..stage2.degeneracy import SPACES, Degeneracy
from .solution import weight_range
from .tables import Table


def degeneracy_table(freedom: Degeneracy) -> Table:
    items, counts = freedom.solution.problem.items, freedom.solution.counts or ()
    rows = [
        [item.name, weight_range(item), readable(least), readable(most)]
        for item, x, (least, most) in zip(items, counts, freedom.ranges, strict=True)
        if x
    ]
    title = "The weights are unique for these counts"
    if freedom.pair is not None:
        falls = "fall" if freedom.pair[1] == SPACES else "falls"
        title = (
            f"The weights are not unique: {freedom.pair[0]} can rise by up to "
            f"{readable(freedom.max_shift)} while {freedom.pair[1]} {falls}"
        )
    means = ["These are the means of each item's pieces."]
    notes = [] if freedom.solution.problem.step is None else means
    return Table(title, ["item", "allowed", "least", "most"], rows, notes)


def cross_check_table(result: CrossCheck) -> Table:
    rows = [
        [
            name,
            f"{each.status} ({each.stopped})" if each.stopped else each.status,
            "" if each.value is None else readable(each.value),
        ]
        for name, each in result.answers.items()
    ]
    undecided = "Not settled: an engine did not finish, and the others do not differ"
    title = "The engines DISAGREE" if result.conflict else undecided
    title = "All engines agree" if result.agree else title
    return Table(title + caveat(result.problem.reading), ["engine", "status", "value"], rows)

"""From a solution in which long pieces stand for shorter ones, to one with only true patterns.

While the master knows few patterns, its prices swing wildly, and it stalls. But where waste is
free, some best prices never rise as parts get shorter. So at first the master may let a piece stand
for a shorter one, which holds its prices to that order (Valério de Carvalho's dual cuts). Here the
exchanges that it made are carried out.
"""

from collections import defaultdict
from collections.abc import Mapping

from .material import Column, Material, as_counts
from .subproblem import Subproblem

_ZERO = 1e-7


def exchanged(
    material: Material, problem: Subproblem, solution: Mapping[Column, float]
) -> list[Column]:
    """Patterns that can meet the demand with the same bars. They only serve as a start."""
    levels, holders = dict(solution), defaultdict(list)
    surplus = [-float(low) for low in problem.fewest]
    for column, level in solution.items():
        for i, count in column.counts:
            surplus[i] += level * count
            holders[i].append(column)
    spare: list[int] = []  # longer parts with a surplus, the shortest last
    for short in material.longest_first:
        while surplus[short] < -_ZERO and spare:
            long = spare[-1]
            holders[long] = [each for each in holders[long] if levels[each] > _ZERO]
            if surplus[long] <= _ZERO or not holders[long]:
                spare.pop()
                continue
            # A bar that has none of the short part yet is least likely to pass its demand.
            old = min(
                holders[long], key=lambda each: (dict(each.counts).get(short, 0), -levels[each])
            )
            new = Column(old.stock, as_counts([*old.counts, (long, -1), (short, 1)]))
            bars = min(levels[old], surplus[long], -surplus[short])
            for i, _ in new.counts:
                holders[i].append(new)
            levels[old], levels[new] = levels[old] - bars, levels.get(new, 0) + bars
            surplus[long], surplus[short] = surplus[long] - bars, surplus[short] + bars
        spare.append(short)
    used = [column for column, level in levels.items() if level > _ZERO]
    return [each for each in used if all(n <= problem.fewest[i] for i, n in each.counts)]

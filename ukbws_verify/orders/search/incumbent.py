"""The incumbent: the cheapest plan for one material that any method has found."""

from collections.abc import Mapping

from .material import Column, Cutting, Material, added, as_counts


class Incumbent:
    """Floats suggest plans, and each is tested here in whole numbers before it is kept."""

    def __init__(self, material: Material) -> None:
        self.material = material
        self.cutting: Cutting | None = None
        self.cost: int | None = None

    def offer(self, cutting: Mapping[Column, int]) -> bool:
        """Keep these bars if they are cheaper, and say whether they are a plan at all."""
        material = self.material
        plan = added(cutting) if material.limits_waste else without_surplus(material, cutting)
        if not material.allows(plan):
            return False
        if self.is_beaten_by(cost := material.cost(plan)):
            self.cutting, self.cost = plan, cost
        return True

    def is_beaten_by(self, cost: int | float) -> bool:
        return self.cost is None or cost < self.cost


def without_surplus(material: Material, cutting: Mapping[Column, int]) -> Cutting:
    """The same bars without pieces beyond the least demand, where the waste allows that."""
    plan = added(cutting)
    for i, made in enumerate(material.made(plan)):
        if (surplus := made - material.fewest[i]) <= 0:
            continue
        # Rare patterns go first, since taking a piece from some of many bars makes a new pattern.
        for column in sorted(plan, key=plan.__getitem__):
            spare = _spare_pieces(material, column, i) if surplus else 0
            if spare:
                whole_bars = min(plan[column], surplus // spare)
                rest = surplus % spare if whole_bars < plan[column] else 0
                for bars, pieces in (whole_bars, spare), (min(rest, 1), rest):
                    lighter = Column(column.stock, as_counts([*column.counts, (i, -pieces)]))
                    plan = added(plan, {column: -bars}, {lighter: bars})
                    surplus -= bars * pieces
    return plan


def _spare_pieces(material: Material, column: Column, part: int) -> int:
    """How many pieces of this part a bar can lose, and still be full enough."""
    count = dict(column.counts).get(part, 0)
    if not count:
        return 0
    longest = sum(material.largest[i] * each for i, each in column.counts)
    excess = longest - material.windows[column.stock].bottom
    return max(0, min(count, excess // material.largest[part]))

"""The linear relaxation of the whole problem, where every search starts."""

from typing import NamedTuple

from .model import HEAVY, LIGHT, VALUE, AggregatedRow, Model, Used
from .simplex import Tableau, best_ratio
from .work import Work


class Relaxed(NamedTuple):
    aggregate: AggregatedRow
    vertex: Used  # the optimum, rounded


def relax(model: Model) -> Work[Relaxed | dict[int, int]]:
    """The relaxation's optimum; or multipliers that refute it."""
    if model.is_unlimited and 0 <= model.bottom <= model.top:
        return best_item_alone(model)
    tableau = Tableau(model)
    refutation = yield from tableau.solve(None)
    if refutation is not None:
        return refutation
    # With no top, more is always enough; with a top, less is always light enough.
    return Relaxed(tableau.aggregate(None), tableau.rounded(up=not model.has_top))


def best_item_alone(model: Model) -> Relaxed:
    """With no limits, the relaxation uses only the item with the best value per weight."""
    binding = LIGHT if max(model.v) > 0 else HEAVY
    weights, total = model.weights(binding), model.top if binding == LIGHT else model.bottom
    base = best_ratio(model.v, weights, range(len(weights)))
    value, weight = model.v[base], weights[base]
    cost = [value * w - weight * v for v, w in zip(model.v, weights, strict=True)]
    aggregate = AggregatedRow({binding: abs(value), VALUE: weight}, cost, value * total)
    return Relaxed(aggregate, {base: total // weight})


def binding_row(model: Model, aggregate: AggregatedRow) -> int:
    """The row of the total that holds the relaxation back."""
    if aggregate.multipliers.get(LIGHT):
        return LIGHT
    if aggregate.multipliers.get(HEAVY) or not model.has_top:
        return HEAVY
    return LIGHT if max(model.v) > 0 else HEAVY  # neither binds yet; this is the one that would

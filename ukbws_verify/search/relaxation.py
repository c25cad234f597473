"""The linear relaxation of the whole problem, where every search starts."""

from typing import NamedTuple

from .model import HEAVY, LIGHT, VALUE, Budget, Model, Used
from .simplex import Tableau, best_ratio
from .work import Work


class Relaxed(NamedTuple):
    budget: Budget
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
    return Relaxed(tableau.budget(None), tableau.rounded(up=not model.has_top))


def best_item_alone(model: Model) -> Relaxed:
    """With no limits, the relaxation uses only the item with the best value per weight."""
    side = LIGHT if max(model.v) > 0 else HEAVY
    weights, total = model.weights(side), model.top if side == LIGHT else model.bottom
    base = best_ratio(model.v, weights, range(len(weights)))
    value, weight = model.v[base], weights[base]
    loss = [value * w - weight * v for v, w in zip(model.v, weights, strict=True)]
    budget = Budget({side: abs(value), VALUE: weight}, loss, value * total)
    return Relaxed(budget, {base: total // weight})


def binding_side(model: Model, budget: Budget) -> int:
    """The row of the total that holds the relaxation back."""
    if budget.multipliers.get(LIGHT):
        return LIGHT
    if budget.multipliers.get(HEAVY) or not model.has_top:
        return HEAVY
    return LIGHT if max(model.v) > 0 else HEAVY  # neither binds yet; this is the one that would

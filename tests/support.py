"""Problems and plain references that tests and benchmarks share."""

import random
from pathlib import Path

from ukbws_verify import Item, Problem, solver
from ukbws_verify.limits import Limits
from ukbws_verify.stage1.enumerator import enumerate_counts

ROOT = Path(__file__).parent.parent
ROLL = ROOT / "docs" / "examples" / "roll.json"
SMALL = Problem([Item("narrow", 3, "1.8", "2.2"), Item("wide", 8, "4.5", 5)], total=25)


def build(rows, total, sense="max"):
    """A problem from rows of (value, min_weight) or (value, min_weight, max_weight)."""
    return Problem([Item(f"i{k}", *row) for k, row in enumerate(rows)], total, sense)


def sizes(weights, total, sense="max"):
    return build([(1, weight) for weight in weights], total, sense)


def hard():
    """Out of reach: too many items for the lattice, and too many residues for the closure."""
    chance = random.Random(1)
    weights = [chance.randrange(10**14, 10**15) for _ in range(150)]
    rows = [(w + chance.randrange(10**11), w) for w in weights]
    return build([*rows, (1, 10**15, 3 * 10**15)], 10**17)


def alone(method, problem):
    return solver.solve_with(problem, Limits(), methods=[method])


def worth(problem, counts):
    return sum(item.value * count for item, count in zip(problem.items, counts, strict=True))


def brute_force(problem):
    """The optimal value, or None, and the set of optimal counts."""
    values = {counts: worth(problem, counts) for counts in enumerate_counts(problem, lambda: None)}
    best = (max if problem.sense == "max" else min)(values.values(), default=None)
    return best, {counts for counts, value in values.items() if value == best}


def assert_solves(problem, counts, weights):
    assert sum(x * w for x, w in zip(counts, weights, strict=True)) == problem.total
    for item, count, weight in zip(problem.items, counts, weights, strict=True):
        assert count >= 0
        assert item.min_weight <= weight <= item.max_weight

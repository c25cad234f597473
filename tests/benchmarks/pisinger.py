"""0-1 knapsacks from the formulas of Pisinger, "Where are the hard knapsack problems?" (2005).

The numbers are drawn in the order of his generator `genhard.c`, so a name such as
`knapPI_3_200_1000_5` (kind, items, range, number) means the same problem as in his archives.
"""

import math
from functools import partial

from .cases import Case, knapsack
from .streams import c_stream

_SERIES = 100  # problem k of a series holds k / 101 of the weight of all its items
_SPANNERS, _MULTIPLES, _SHRINK = 2, 10, 5  # his span(2, 10), which divides each spanner by 10 / 2


# A law gives an item's (value, weight) from a first draw x between 1 and the range r.
def _uncorrelated(below, r, x):
    return 1 + below(r), x


def _weak(below, r, x):
    return max(1, x - r // 10 + below(2 * (r // 10) + 1)), x


def _strong(below, r, x):
    return x + r // 10, x


def _inverse_strong(below, r, x):
    return x, x + r // 10


def _almost_strong(below, r, x):
    return x + r // 10 - r // 1000 + below(r // 500 + 1), x


def _subset_sum(below, r, x):
    return x, x


def _similar_weights(below, r, x):
    return x, 100 * r + below(r // 10)


def _multiple_strong(below, r, x):
    return x + (2 if x % 6 else 3) * (r // 10), x


def _profit_ceiling(below, r, x):
    return 3 * math.ceil(x / 3), x


def _circle(below, r, x):
    return math.isqrt(4 * x * (4 * r - x)) // 3, x  # two thirds of a circle of radius 2r


def _plain(law, below, r):
    return law(below, r, 1 + below(r))


def _independent(law, below, r, n):
    return [_plain(law, below, r) for _ in range(n)]


def _redrawn(law, below, r, n):
    rows = []
    for _ in range(n):
        below(r)  # his generator draws a weight here and does not use it
        rows.append(_plain(law, below, r))
    return rows


def _spanned(law, below, r, n):
    spanners = _independent(law, below, r, _SPANNERS)
    rows = []
    for _ in range(n):
        below(r)  # unused, as above
        times, spanner = 1 + below(_MULTIPLES), spanners[below(_SPANNERS)]
        rows.append(tuple(times * math.ceil(number / _SHRINK) for number in spanner))
    return rows


# By his numbers for them.
KINDS = {
    1: ("uncorrelated", partial(_independent, _uncorrelated)),
    2: ("weak", partial(_independent, _weak)),
    3: ("strong", partial(_independent, _strong)),
    4: ("inverse-strong", partial(_independent, _inverse_strong)),
    5: ("almost-strong", partial(_independent, _almost_strong)),
    6: ("subset-sum", partial(_independent, _subset_sum)),
    9: ("similar-weights", partial(_independent, _similar_weights)),
    11: ("span-uncorrelated", partial(_spanned, _uncorrelated)),
    12: ("span-weak", partial(_spanned, _weak)),
    13: ("span-strong", partial(_spanned, _strong)),
    14: ("multiple-strong", partial(_redrawn, _multiple_strong)),
    15: ("profit-ceiling", partial(_redrawn, _profit_ceiling)),
    16: ("circle", partial(_redrawn, _circle)),
}

# Our sample has one problem of each size from each family. The families take turns at the
# capacities below and above one half, and at the ranges, so that the sample covers them all.
_SIZES = 50, 100, 200, 500, 1000
_LOW, _HIGH = (15, 35, 5, 25, 45), (65, 85, 55, 75, 95)
_THOUSAND, _TEN_THOUSAND, _HUNDRED_THOUSAND = ((10**digits,) * 5 for digits in (3, 4, 5))
_LARGE_LOW, _LARGE_HIGH = (10**5, 10**7, 10**6, 10**5, 10**7), (10**6, 10**5, 10**7, 10**6, 10**5)
_SAMPLE = [  # his archive, the kind, and for each size the range and the number
    *(("hard", kind, _THOUSAND, _LOW if kind % 2 else _HIGH) for kind in range(11, 17)),
    *(
        ("large", kind, *((_LARGE_LOW, _LOW) if kind % 2 else (_LARGE_HIGH, _HIGH)))
        for kind in range(1, 7)
    ),
    ("large", 9, _HUNDRED_THOUSAND, _LOW),
    *(
        ("small", kind, *((_TEN_THOUSAND, _HIGH) if kind % 2 else (_THOUSAND, _LOW)))
        for kind in range(1, 7)
    ),
    ("small", 9, _THOUSAND, _HIGH),
]


def generate(kind, n, r, number):
    """His problem of that number, which is also its seed."""
    rows = KINDS[kind][1](c_stream(number), r, n)
    weights = [weight for _, weight in rows]
    capacity = max(number * sum(weights) // (_SERIES + 1), *weights)  # every item must fit
    return knapsack(rows, capacity, [1] * n)


def cases():
    for archive, kind, ranges, numbers in _SAMPLE:
        family = f"pisinger-{archive}-{KINDS[kind][0]}"
        for n, r, number in zip(_SIZES, ranges, numbers, strict=True):
            yield Case(f"knapPI_{kind}_{n}_{r}_{number}", family, generate(kind, n, r, number))

"""Unbounded knapsacks of the seven families of Becker and Buriol (2019), from their seeds.

The parameters are those of the scripts in `henriquebecker91/masters`, and the names are those in
its tables of results. Two families were drawn in Ruby 2.3. Five were drawn by PYAsUKP (Poirriez,
Yanev and Andonov), in OCaml 4. The repository holds releases of PYAsUKP whose formulas differ, and
the published problems follow `pyasukp_site.tgz`. Each family gives rows of (value, weight).
"""

import math
from itertools import pairwise

from .cases import Case, knapsack
from .streams import ocaml_stream, ruby_stream

# The strongly correlated items are not random, only their order is. Our figures are for this seed.
# Becker's files have the same items in the order of PYAsUKP's default seed, 12345.
_ORDER_SEED = 0
_BANDS = 10  # postponed periodicity draws a tenth of the weights from each tenth of their range
_STEP = 500  # and the most by which its values exceed them grows by 500 with every 500 items


def _ruby_sample(below, low, high, n):
    """The first n steps of a shuffle of low..high. Only the places that have moved are stored."""
    moved, sample = {}, []
    for place in range(low, low + n):
        other = place + below(high + 1 - place)
        sample.append(moved.get(other, other))
        moved[other] = moved.get(place, place)
    return sample


def _swapped(rows, swaps):
    for one, other in swaps:
        rows[one], rows[other] = rows[other], rows[one]
    return rows


def breq(n, seed):
    """The values lie on the bottom right quarter of an ellipse, 128 n wide and 16 times as high."""
    width = 128 * n
    height = 16 * width
    weights = _ruby_sample(ruby_stream(seed), 1, width, n)
    return [(height - math.isqrt(height**2 - (16 * w) ** 2), w) for w in weights]


def realistic_random(n, seed):
    """Random weights and values, paired so that a heavier item is worth more."""
    below, top = ruby_stream(seed), 1024 * n
    weights, values = (sorted(_ruby_sample(below, top // 16, top, n)) for _ in range(2))
    rows = list(zip(values, weights, strict=True))
    return _swapped(rows, ((last, below(last + 1)) for last in reversed(range(n))))


def _pyasukp_stream(seed):
    """It takes 0 from an empty range, without a draw."""
    below = ocaml_stream(seed)
    return lambda n: below(n) if n > 0 else 0


def _pyasukp_shuffle(below, values, weights):
    rows = list(zip(values, weights, strict=True))
    return _swapped(rows, ((place, below(len(rows))) for place in range(len(rows))))


def _rising(below, n, low, high, first):
    """n sorted weights: `first`, and draws from low to high - 1, with PYAsUKP's rule for a repeat.

    A repeat puts a weight in the next gap above it, and that pushes the heaviest weight out.
    """
    weights = [first]
    while len(weights) < n:
        drawn = low + below(high - low)
        place = _bisect(weights, drawn)
        if weights[place] != drawn:
            weights.insert(place + (weights[place] < drawn), drawn)
        elif place > 0:  # a repeat of the lightest is only drawn again
            while weights[place + 1 : place + 2] == [weights[place] + 1]:
                place += 1
            above = weights[place + 1] if place + 1 < len(weights) else high
            weights.insert(place + 1, weights[place] + below(above - weights[place]))
            weights.pop()
    return weights


def _bisect(weights, drawn):
    """The place of `drawn`, or else of its lower neighbour, or 0.

    Weights can be equal, and later draws depend on which of them is found. So this stops at the
    first that it meets, which the standard `bisect` does not.
    """
    start, end = 0, len(weights)
    while end - start > 1:
        middle = (start + end) // 2
        if weights[middle] == drawn:
            return middle
        start, end = (start, middle) if drawn < weights[middle] else (middle, end)
    return start


def _spread(below, n, low, high):
    """n weights above `low`. Weight k is above the one before, and within k n-ths of the range."""
    share, weights = (high - low) // n, [low]
    for k in range(1, n + 1):
        weights.append(weights[-1] + 1 + below(low + k * share - weights[-1]))
    return weights[1:]


def no_collective_dominance(n, high, seed):
    """PYAsUKP's `hi`: each item is worth a little more for its weight than the one before."""
    below = _pyasukp_stream(seed)
    weights = _rising(below, n, n, high, n)
    values = [n + below(50)]
    for lighter, weight in pairwise(weights):
        # In floating point, as there: exact arithmetic could round another way.
        values.append(int(weight * (0.01 + values[-1] / lighter)) + 3 + below(10))
    return _pyasukp_shuffle(below, values, weights)


def postponed_periodicity(n, low, high, seed):
    """PYAsUKP's `nsds2`: the values rise with the weights, and exceed them by more and more."""
    below, weights, values = _pyasukp_stream(seed), [], []
    for band in range(1, _BANDS + 1):
        start = weights[-1] + 1 if weights else low
        weights += _spread(below, n // _BANDS, start, low + band * ((high - low) // _BANDS))
    below(_STEP)  # PYAsUKP draws a value for the unused place 0 of its array
    for rank, weight in enumerate(weights, 1):
        value = weight + 1 + below(_STEP * (1 + rank // _STEP))
        falls = values and value < values[-1]
        values.append(values[-1] + 1 + below(_STEP // 4) if falls else value)
    return _pyasukp_shuffle(below, values, weights)


def saw(n, low, high, seed):
    """A value is at most the weight, plus a step for each time that the lightest fits in it."""
    below, step = _pyasukp_stream(seed), 1 + seed % 5
    weights = _rising(below, n, low, high, low + below((high - low) // n))
    values = [weights[0] + step]
    for weight in weights[1:]:
        values.append(values[-1] + below(weight + weight // weights[0] * step - values[-1]))
    return _pyasukp_shuffle(below, values, weights)


def strongly_correlated(n, low, step):
    """PYAsUKP's `chung`: consecutive weights, each worth `step` more than itself."""
    weights = range(low, low + n)
    return _pyasukp_shuffle(_pyasukp_stream(_ORDER_SEED), [w + step for w in weights], weights)


def subset_sum(n, low, high, seed):
    """PYAsUKP's `ss`, which it leaves sorted."""
    below = _pyasukp_stream(seed)
    weights = _rising(below, n, low, high, low + below((high - low) // n))
    return [(weight, weight) for weight in weights]


# Our sample has two problems of each family: the name, the capacity, and the family's arguments.
_SAMPLE = {
    breq: [
        ("128_16_std_breqd-n2048-s0", 262144, (2048, 0)),
        ("128_16_std_breqd-n2048-s5", 262144, (2048, 5)),
    ],
    no_collective_dominance: [
        ("hi_n5000-0-s731232778c5052835", 5052835, (5000, 105000, 731232778)),
        ("hi_n5000-323-s526816235c3452613", 3452613, (5000, 105000, 526816235)),
    ],
    postponed_periodicity: [
        ("nsds2_n20000wmin20000-0-s155213243c1596642", 1596642, (20000, 20000, 1020000, 155213243)),
        ("nsds2_n20000wmin50000-0-s155213243c1302296", 1302296, (20000, 50000, 1020000, 155213243)),
    ],
    realistic_random: [
        ("rr_n1024-0-s321446c2108424", 2108424, (1024, 321446)),
        ("rr_n1024-5-s73266c2149076", 2149076, (1024, 73266)),
    ],
    saw: [
        ("saw_n10000wmin10000-0-s985850175c608451", 608451, (10000, 10000, 110000, 985850175)),
        ("saw_n10000wmin10000-189-s354635318c599313", 599313, (10000, 10000, 110000, 354635318)),
    ],
    strongly_correlated: [
        ("sc_a-5n5000wmin10000-0-c530995", 530995, (5000, 10000, -5)),
        ("sc_a5n5000wmin10000-0-c591952", 591952, (5000, 10000, 5)),
    ],
    subset_sum: [
        (
            "ss2_wmin100000wmax1000000n10000-0-s827183242c8590109",
            8590109,
            (10000, 100000, 1000000, 827183242),
        ),
        (
            "ss2_wmin1000wmax500000n10000-0-s827183242c7053974",
            7053974,
            (10000, 1000, 500000, 827183242),
        ),
    ],
}


def cases():
    for draw, problems in _SAMPLE.items():
        family = f"ukp-{draw.__name__.replace('_', '-')}"
        for name, capacity, arguments in problems:
            yield Case(name, family, knapsack(draw(*arguments), capacity))

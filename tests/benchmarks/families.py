"""Seeded generators. Each gives rows of (value, min_weight, max_weight), a total and a sense."""

import math
import random
from functools import partial

SEEDS = 301, 302, 303  # of the published figures


def _catalog(r, sense):
    weights = [r.randint(500, 20_000) for _ in range(40)]
    rows = [(a * r.randint(80, 120) // 100, a, a + r.randint(0, a // 50)) for a in weights]
    return rows, r.randint(10**5, 3 * 10**5), sense


def _tight(r):
    weights = [r.randint(10**4, 10**5) for _ in range(100)]
    rows = [(a + r.randint(-1000, 1000), a, a + r.randint(0, 3)) for a in weights]
    return rows, r.randint(10**6, 10**7), "max"


def _fixed(r):
    weights = [r.randint(10**3, 10**5) for _ in range(50)]
    return [(r.randint(1, 10**5), a, a) for a in weights], r.randint(10**6, 10**7), "max"


def _coins(r):
    return (
        [(1, a, a) for a in r.sample(range(10**3, 5 * 10**4), 12)],
        r.randint(10**6, 10**7),
        "min",
    )


def _subset_sum(r):
    weights = [r.randint(10**4, 10**5) for _ in range(40)]
    return [(a, a, a + (r.random() < 1 / 3)) for a in weights], r.randint(10**6, 10**7), "max"


def _huge_total(r):
    weights = [r.randint(1000, 5000) for _ in range(30)]
    return [(a + r.randint(-100, 100), a, a) for a in weights], r.randint(10**29, 10**30), "max"


def _fine(r):
    weights = [r.randint(10**8, 10**9) for _ in range(15)]
    rows = [(a * r.randint(90, 110) // 1000, a, a + a * r.randint(0, 10) // 10**6) for a in weights]
    return rows, r.randint(5 * 10**9, 10**10), "max"


def _many_items(r, n=3000):
    weights = [r.randint(10**4, 10**6) for _ in range(n)]
    rows = [(a + r.randint(-5000, 5000), a, a + r.randint(0, a // 20)) for a in weights]
    return rows, r.randint(10**7, 10**8), "max"


def _strong(r):
    weights = [r.randint(10**5, 2 * 10**5) for _ in range(200)]
    rows = [(a + 1000, a, a + r.choice([0, r.randint(0, 5)])) for a in weights]
    return rows, r.randint(10**6, 3 * 10**6), "max"


def _inverse(r):
    weights = [r.randint(10**4, 10**5) for _ in range(500)]
    return [(a - 1000, a, a + r.randint(0, 5)) for a in weights], r.randint(10**6, 10**7), "max"


def _frobenius(r):
    """Weights near multiples of one number, as in Aardal and Lenstra's; few totals can be made."""
    step = r.randint(5000, 15_000)
    weights = [r.randint(3, 16) * step + r.randint(0, 6) for _ in range(8)]
    return [(r.randint(1, 10**4), a, a) for a in weights], r.randint(10**7, 10**8), "max"


def _big_numbers(r):
    weights = [r.randint(10**7, 10**8) for _ in range(6)]
    rows = [(a * r.randint(90, 110) // 1000, a, a) for a in weights]
    return rows, r.randint(10**11, 10**12), "max"


FAMILIES = {
    "catalog": partial(_catalog, sense="max"),
    "cheapest": partial(_catalog, sense="min"),
    "tight": _tight,
    "fixed": _fixed,
    "coins": _coins,
    "subset-sum": _subset_sum,
    "huge-total": _huge_total,
    "fine": _fine,
    "many-items": _many_items,
    "strong": _strong,
    "inverse": _inverse,
    "frobenius": _frobenius,
    "big-numbers": _big_numbers,
}


def generate(family, seed, **options):
    return FAMILIES[family](random.Random(f"{family} {seed}"), **options)


# The value of an item of weight w, where weights go up to `top`.
LAWS = {
    "uncorrelated": lambda r, w, top: r.randint(1, top),
    "weak": lambda r, w, top: max(1, w + r.randint(-top // 10, top // 10)),
    "close": lambda r, w, top: w + r.randint(0, top // 1000 + 1),
    "strong": lambda r, w, top: w + top // 10,
    "nearly-strong": lambda r, w, top: w + top // 10 + r.randint(-top // 500, top // 500),
    "inverse": lambda r, w, top: max(1, w - top // 20),
    "subset-sum": lambda r, w, top: w,
    "count": lambda r, w, top: 1,
    "concave": lambda r, w, top: math.isqrt(w * top),
    "convex": lambda r, w, top: 1 + w * w // top,
    "rounded": lambda r, w, top: 3 * -(-w // 3),
}


def wide_draw(seed):
    """3 to 1,000 items of 2 to 6 digits, and 2 to 1,000 units; the sizes are log-uniform."""
    r = random.Random(f"wide {seed}")
    n, units = round(3 * (1000 / 3) ** r.random()), round(2 * 500 ** r.random())
    top, law = 10 ** r.randint(2, 6), r.choice(list(LAWS))
    lightest = top // r.choice([2, 10])
    widths = r.choice(
        [
            lambda w: 0,
            lambda w: 0,
            lambda w: r.choice([0, r.randint(0, 5)]),
            lambda w: r.randint(0, w // 1000 + 1),
            lambda w: r.choice([0, r.randint(0, w // 20)]),
        ]
    )
    weights = [r.randint(lightest, top - 1) for _ in range(n)]
    rows = [(LAWS[law](r, w, top), w, w + widths(w)) for w in weights]
    total = units * sum(weights) // n + r.randrange(top)
    return law, rows, total, r.choice(["max", "min"])

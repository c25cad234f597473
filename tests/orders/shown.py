"""Plans to show: everyday ones, and those that are hard to lay out."""

import random
from fractions import Fraction
from functools import cache

from ukbws_verify import Range
from ukbws_verify.orders import Order, Part, Stock, solve_order
from ukbws_verify.orders.order import with_reading
from ukbws_verify.provenance import Reading

from .support import BENCH

HOSTILE = [
    "<script>window.ran = 1</script>",
    '"><img src="missing.png" onerror="window.ran = 1">',
    "</text></svg><style>*{display:none}</style>",
    "$x$ &amp; $y$",
    "=1+1",
    "bell\a\x1b[2J\u202e",
]
AWKWARD = [
    "Left-hand stile of the upper cupboard door, with the rebate for the glass " * 2,
    "W" * 90,
    "窓枠の上部の横木、左側の扉のための長い名前",
    "Широкая щека ящика",
    "عارضة الباب العلوية",
    "\ufdfd" * 3,
]


def measured(order, unit, *doubts):
    """A copy of `order`, as if it had been read from a table in that unit."""
    options = {key: getattr(order, key) for key in ("kerf", "trim", "max_waste", "max_pieces")}
    copy = Order(order.parts, order.stock, step=order.step, **options)
    return with_reading(copy, Reading(size_unit=unit, doubts=doubts))


def _inches():
    sizes = {"stud": ("92 5/8", 7), "header": ("37 1/2", 4), "cripple": ("10 7/8", 9)}
    sizes |= {"block": ("14 1/2", 5), "shim": ("3/4", 6), "plate": (96, 2)}
    parts = [Part(name, size, demand, material="2x4") for name, (size, demand) in sizes.items()]
    stock = [Stock("8 ft", 96, "3.85"), Stock("12 ft", 144, "6.4")]
    return measured(Order(parts, stock, kerf="1/8"), "in")


def _sixty_sizes():
    sizes = random.Random(1).sample([*range(30, 200, 7), *range(200, 2900, 35)], 60)
    words = ["rail", "mullion", "glazing bead", "sill", "transom"]
    parts = [Part(f"{words[k % 5]} {k}", size, 1 + k % 4) for k, size in enumerate(sizes)]
    return measured(Order(parts, [Stock("6 m", 6000, 42)], kerf=4, trim=15), "mm")


def _names():
    sizes = [900, 60, 1300, 400, 700, 25, 2100, 1500, 310, 600, 800, 500]
    pairs = zip(HOSTILE + AWKWARD, sizes, strict=True)
    parts = [Part(name, size, 2, material=HOSTILE[1]) for name, size in pairs]
    stock = [Stock(HOSTILE[0], 4000, 9), Stock(AWKWARD[0], 620, 0, available=2)]
    return measured(Order(parts, stock, kerf=3), "<b>$u$", HOSTILE[2])


def _crowded():
    parts = [Part(f"spacer {k}", 11 + k, material="many") for k in range(70)]
    parts += [Part("pin", Fraction(1, 200), 10**6, material="fine")]
    parts += [Part("beam", 5200, material="mixed"), Part("dowel", 40, 9, material="mixed")]
    parts += [Part(f"wedge {k}", 9 + k, material="mixed") for k in range(8)]
    parts += [Part("third", Range(1990, 2010), 3, material="thirds")]
    parts += [Part("slat", Fraction(301, 3), 55, material="slats")]
    return measured(Order(parts, [Stock("6 m", 6000)], trim=1), "mm")


ORDERS = {
    "bench": lambda: measured(BENCH, "mm", "Column 'Width' has numbers, and is not used."),
    "inches": _inches,
    "sixty sizes": _sixty_sizes,
    "names": _names,
    "crowded": _crowded,
}


@cache
def sample(name):
    return solve_order(ORDERS[name]())

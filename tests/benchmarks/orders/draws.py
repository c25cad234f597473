"""Seeded orders of the kinds that users bring, each as its JSON. Lengths are millimetres."""

import random

_BARS = 2400, 3000, 3600, 4200, 4800, 5400, 6000, 6500
_MOST_OFFCUTS = 12


def workshop(seed):
    """4 to 30 sizes for a saw. The seed's remainder by 4 chooses the kind of stock."""
    chance = random.Random(f"workshop {seed}")
    lengths = sorted(chance.sample(_BARS, chance.randint(2, 5)))
    longest = lengths[-1]
    stock = [{"length": longest}]
    if seed % 4 == 1:  # several lengths, whose prices by the metre differ by up to a tenth
        stock = [
            {"length": length, "cost": f"{length / 200 * chance.uniform(0.95, 1.05):.2f}"}
            for length in lengths
        ]
    elif seed % 4 > 1:  # offcuts that are free, or that cost their length
        cost = {"cost": 0} if seed % 4 == 2 else {}
        for length in chance.sample(range(500, longest - 300), chance.randint(1, _MOST_OFFCUTS)):
            stock.append({"length": length, "available": chance.randint(1, 3), **cost})
    # Some workshops measure to the millimetre, and some cut few of each part.
    grain, most = chance.choice([1, 5, 10]), chance.choice([4, 12, 40])
    sizes = range(150, chance.choice([longest // 3, longest // 2, longest * 3 // 4]), grain)
    parts = [
        {"size": size, "demand": chance.randint(1, most)}
        for size in chance.sample(sizes, chance.randint(4, 30))
    ]
    return _named(parts, stock, kerf=chance.choice([0, 2, 3, 4]), trim=chance.choice([0, 5, 10]))


def slitter(seed):
    """4 to 12 widths that vary by up to 40, with a fifth of each demand to spare, and 8 knives."""
    chance = random.Random(f"slitter {seed}")
    roll = chance.randrange(1500, 5001, 50)
    parts = []
    for width in chance.sample(range(roll // 10, roll // 3), chance.randint(4, 12)):
        demand = chance.randint(5, 100)
        size = {"min": width, "max": width + chance.randint(0, 40)}
        parts.append({"size": size, "demand": {"min": demand, "max": demand + demand // 5}})
    stock = [{"length": roll, "cost": 1}]
    return _named(parts, stock, max_pieces=8, max_waste=chance.choice([0, 20]))


def sawmill(seed, sizes, most):
    """For growth: so many sizes of up to `most` pieces each, from three lengths with prices."""
    chance = random.Random(f"sawmill {seed}")
    parts = [
        {"size": size, "demand": 1 + int(most * chance.random())}
        for size in chance.sample(range(200, 3200), sizes)
    ]
    prices = {4200: "21.90", 4800: "24.50", 6000: "31.50"}
    return _named(parts, [{"length": k, "cost": cost} for k, cost in prices.items()], kerf=3)


def _named(parts, stock, **options):
    return {
        "parts": [{"name": f"p{i}", **part} for i, part in enumerate(parts, 1)],
        "stock": [{"name": f"s{k}", **each} for k, each in enumerate(stock, 1)],
        **options,
    }

"""The formats of the public files of orders. Each reader gives an order as its JSON holds it."""

import re
from collections import Counter
from fractions import Fraction


def read_text(text):
    """BPPLIB's two formats, Umetani's, or Delorme and Martinovic's for several stocks.

    BPPLIB has the number of rows, the bar's length, and then rows of a size, with a demand or
    without. Umetani's has `L=` and the length, and then `m=` and the number of rows. The last has
    the number of stocks, rows of a length, a count and a cost, the number of sizes, and rows of a
    size and a demand.
    """
    text = re.sub(r"\A\s*L=(.*)\n\s*m=(.*)", r"\2\n\1", text)
    lines = filter(str.strip, text.splitlines())
    (count,), *rows = ([_whole(word) for word in line.split()] for line in lines)
    if len(rows[0]) == 1:
        stock, rows = [{"length": rows[0][0], "cost": 1}], rows[1:]
    else:
        fields = "length", "available", "cost"
        stock = [dict(zip(fields, row, strict=True)) for row in rows[:count]]
        (count,), *rows = rows[count:]
    if len(rows) != count or any(len(row) > 2 for row in rows):
        raise ValueError(f"it does not have {count} rows of a size and a demand")
    return {"parts": _parts((row[0], row[1] if row[1:] else 1) for row in rows), "stock": stock}


def read_one_of_belovs(name, text):
    """His file has many orders in BPPLIB's format, each under its name in quotes."""
    _, *sections = re.split(r"'BPP (\w+)'", text)
    return read_text(dict(zip(sections[::2], sections[1::2], strict=True))[name])


def read_greycons(text):
    """A mill's plan. The order is what that plan makes, within the mill's widths and knives."""
    head, *sections = re.split(r"PRX[1-4]", text)
    stated = {name.strip(): int(n) for n, name in re.findall(r"PRX0\s+(\d+)\s*:(.*)", head)}
    sizes, _, repeats, counts = (list(map(int, each.split())) for each in sections)
    demands = [
        sum(times * count for times, count in zip(repeats, counts[i :: len(sizes)], strict=True))
        for i in range(len(sizes))
    ]
    width, least = stated["PM Max Width"], stated["PM Min Width"]
    return {
        "parts": _parts(zip(sizes, demands, strict=True)),
        "stock": [{"length": width, "cost": 1}],
        "max_pieces": stated["PM Max out"],
        "max_waste": width - least if least else None,
    }


def _whole(word):
    if (number := Fraction(word)).denominator != 1:
        raise ValueError(f"{word} is not whole")
    return int(number)


def _parts(rows):
    """Equal sizes are merged, and the longest comes first."""
    demands = Counter()
    for size, demand in rows:
        demands[size] += demand
    return [{"size": size, "demand": n} for size, n in sorted(demands.items(), reverse=True) if n]

"""Check a certificate for a whole order.

    python order_checker.py order.json certificate.json

Exit status: 0 accepted, 1 rejected, 2 the order or a file cannot be read.

This file and checker.py, copied into one folder, are all that a plan asks you to trust. Part 1
checks the plan, part 2 the bound, and part 3 only reads JSON. docs/order-certificates.md gives the
format and the argument for soundness.

Give each part a price. If no bar holds more in prices than its coefficient, then the coefficients
of a plan's bars add up to at least the price of the demand. That is one row on the numbers of bars.
checker.py proves each "no bar holds more", and then that no cheaper numbers meet the rows.
"""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from operator import mul
from typing import TYPE_CHECKING, Any, NamedTuple

if TYPE_CHECKING or __package__:
    from ..certificate import checker
else:
    import checker

reject, show, typed, within = checker.reject, checker.show, checker.typed, checker.within
ZERO, ONE = Fraction(0), Fraction(1)
# A length that is whole is an `int`, which is far quicker. Nothing divides, so none is a float.
Length = Fraction | int


class Part(NamedTuple):
    smallest: Length
    largest: Length
    fewest: int
    most: int | None  # None is no limit
    material: str | None


class Stock(NamedTuple):
    usable: Length  # the length less both trims; it may be below 0
    cost: Fraction
    available: int | None
    material: str | None


class Order(NamedTuple):
    parts: list[Part]
    stock: list[Stock]
    kerf: Length
    max_waste: Length | None
    max_pieces: int | None
    step: Length | None


class Pattern(NamedTuple):
    stock: int
    times: int
    pieces: list[tuple[int, int, Length]]  # (part, count, size)


class Claim(NamedTuple):
    status: str
    cost: Fraction | None
    patterns: list[Pattern]
    bound: Fraction | None  # no plan costs less; None if there is no plan at all


class Tally(NamedTuple):
    """The number of bars of one stock that hold at least these counts. With none, all of them."""

    stock: int
    at_least: list[tuple[int, int]]  # (part, count)


Bounds = dict[str | None, Fraction | None]  # by material; None if it cannot be cut at all


def check(order: Order, document: Any, tick: checker.Tick = lambda: None) -> Claim:
    """The certificate's claim, if it is proven. `tick` is called often, and may raise to stop."""
    claim = read_claim(document)
    proofs = typed(document.get("materials"), list, "materials")
    bounds = dict(check_material(order, proof, tick) for proof in proofs)  # each counts once
    check_claim(order, claim, bounds, tick)
    return claim


def check_claim(order: Order, claim: Claim, bounds: Bounds, tick: checker.Tick) -> None:
    """The plan can be cut, and the materials' proven bounds add up to the one that is claimed."""
    if claim.cost is not None and (cost := check_plan(order, claim.patterns, tick)) != claim.cost:
        reject("cost", f"the bars cost {show(cost)}, not the claimed {show(claim.cost)}")
    proven = [bound for bound in bounds.values() if bound is not None]
    if len(proven) == len(bounds):  # or else there is no plan, and every bound holds
        if claim.bound is None:
            reject("bound", "no material is proven to be infeasible")
        elif (least := checker.dot([1] * len(proven), proven)) < claim.bound:
            reject("bound", f"the materials prove {show(least)}, not {show(claim.bound)}")


# Part 1. The plan, against the definitions.


def check_plan(order: Order, patterns: list[Pattern], tick: checker.Tick) -> Fraction:
    """What the plan costs, if it can be cut and meets the demand."""
    made, bars = [0] * len(order.parts), [0] * len(order.stock)
    for k, pattern in enumerate(patterns):
        tick()
        check_bar(order, pattern, f"patterns[{k}]")
        bars[pattern.stock] += pattern.times
        for part, count, _ in pattern.pieces:
            made[part] += pattern.times * count
    for i, (count, wanted) in enumerate(zip(made, order.parts, strict=True)):
        if not within(count, wanted.fewest, wanted.most):
            allowed = checker.show_range(wanted.fewest, wanted.most)
            reject("demand", f"parts[{i}] is cut {show(count)} times, not {allowed}")
    for k, (count, stock) in enumerate(zip(bars, order.stock, strict=True)):
        if not within(count, 0, stock.available):
            reject("available", f"stock[{k}] has fewer than the {show(count)} bars that are cut")
    return checker.dot(bars, [stock.cost for stock in order.stock])


def check_bar(order: Order, pattern: Pattern, place: str) -> None:
    stock = order.stock[checker.index(pattern.stock, len(order.stock), f"{place}.stock")]
    counts, materials = [count for _, count, _ in pattern.pieces], set()
    for i, _, size in pattern.pieces:
        part = order.parts[checker.index(i, len(order.parts), f"a part of {place}")]
        materials.add(part.material)
        if not within(size, part.smallest, part.largest):
            reject("size", f"{place}: {show(size)} is not a size of parts[{i}]")
        if order.step is not None and size % order.step:
            reject("step", f"{place}: {show(size)} is not a multiple of {show(order.step)}")
    if not within(pieces := sum(counts), 1, order.max_pieces):
        reject("pieces", f"{place} has {show(pieces)} pieces")
    if len(materials) > 1 or stock.material not in (None, *materials):
        reject("material", f"{place} mixes materials")
    sizes: list[Any] = [size for _, _, size in pattern.pieces]
    # `dot` gives up on too many unrelated denominators, where a plain sum would take for ever.
    are_whole = all(type(size) is int for size in sizes)
    filled = sum(map(mul, counts, sizes)) if are_whole else checker.dot(counts, sizes)
    if not within(waste := stock.usable - filled - (pieces - 1) * order.kerf, 0, order.max_waste):
        reject("waste", f"{place} has a waste of {show(waste)}")


# Part 2. The bound on one material's cost.


def check_material(
    order: Order, proof: Any, tick: checker.Tick
) -> tuple[str | None, Fraction | None]:
    """A material, and what its bars cost at least in any plan; None if there is no plan."""
    get = typed(proof, dict, "each of materials").get
    material = read_material(get("material"))
    bound = None if get("bound") is None else checker.number(get("bound"), "a material's bound")
    parts = merged(order, material)
    stock = [each for each in order.stock if each.material in (None, material)]
    if not parts:
        reject("format", f"the order has no part of the material {material!a:.40}")
    tallies = [Tally(k, []) for k in range(len(stock))]
    tallies += read_tallies(get("tallies"), len(parts), len(stock))
    bar = bar_problem(order, parts)
    bars = [bar._replace(total=bar_total(order, each)) for each in stock]
    with located(f"material {material!a:.40}"):
        rows, box = checker.normal_form(counting_problem(parts, stock, len(tallies)), bound)
        for row in ticking(typed(get("rows"), list, "rows"), tick):
            with located(f"row {len(rows)}"):
                rows.append(check_row(parts, bars, tallies, typed(row, dict, "a row"), tick))
        checker.check_tree(rows, box, checker.read_proof(get("proof"), len(tallies), 2), tick)
    return material, bound


def merged(order: Order, material: str | None) -> list[Part]:
    """The material's parts, with sizes rounded inwards to the step. Those of one size are one."""
    by_size: dict[tuple[Length, Length], Part] = {}
    for part in [each for each in order.parts if each.material == material]:
        size = inwards(part.smallest, part.largest, order.step)
        same = by_size.get(size, Part(*size, 0, 0, material))
        most = None if same.most is None or part.most is None else same.most + part.most
        by_size[size] = Part(*size, same.fewest + part.fewest, most, material)
    return list(by_size.values())


def inwards(low: Length, high: Length, step: Length | None) -> tuple[Length, Length]:
    return (low, high) if step is None else (low + -low % step, high - high % step)


def bar_problem(order: Order, parts: list[Part]) -> checker.Problem:
    """What every bar of a plan solves, but for its total and prices. A piece takes a kerf too."""
    a: list[Any] = [part.smallest + order.kerf for part in parts]
    b: list[Any] = [part.largest + order.kerf for part in parts]
    units = ONE, None if order.max_pieces is None else Fraction(order.max_pieces)
    tops, total = [part.most for part in parts], (ZERO, ZERO)
    return checker.Problem(a, b, [], [0] * len(a), tops, total, "max", units, None, False, None)


def bar_total(order: Order, stock: Stock) -> tuple[Fraction, Fraction]:
    high = stock.usable + order.kerf
    low = ZERO if order.max_waste is None else max(ZERO, high - order.max_waste)
    if order.step is not None and not order.kerf % order.step:
        low, high = inwards(low, high, order.step)
    # No piece fits an empty range, nor 0.
    return (Fraction(low), Fraction(high)) if low <= high else (ZERO, ZERO)


def counting_problem(parts: list[Part], stock: list[Stock], n: int) -> checker.Problem:
    """The least cost of `n` tallies, of which the first count each stock's bars. No rows yet."""
    # A plan needs no more bars than pieces that must be cut: the others can be left out.
    enough, finer = sum(part.fewest for part in parts), n - len(stock)
    tops: list[int | None] = [
        enough if each.available is None else min(enough, each.available) for each in stock
    ]
    costs, ones = [each.cost for each in stock] + [ZERO] * finer, [ONE] * n
    tops += [enough] * finer
    return checker.Problem(
        ones, ones, costs, [0] * n, tops, (ZERO, None), "min", None, None, False, None
    )


def check_row(
    parts: list[Part],
    bars: list[checker.Problem],
    tallies: list[Tally],
    row: dict[str, Any],
    tick: checker.Tick,
) -> checker.Row:
    """A row that every plan meets: coefficients.tallies >= the least price of the demand."""
    prices = checker.integers(row.get("prices"), "prices")
    coefficients = checker.integers(row.get("coefficients"), "coefficients")
    proofs = typed(row.get("bars"), list, "bars")
    if (len(prices), len(coefficients), len(proofs)) != (len(parts), len(tallies), len(bars)):
        needs = f"{len(parts)} prices, {len(tallies)} coefficients and {len(bars)} bars"
        reject("format", f"a row needs {needs}")
    demand = 0
    for price, part in zip(prices, parts, strict=True):
        if price >= 0:
            demand += price * part.fewest
        elif part.most is not None:
            demand += price * part.most
        else:
            reject("price", f"a part whose demand has no top has the price {show(price)}")
    values: list[Any] = prices
    for k, (bar, nodes) in enumerate(zip(bars, proofs, strict=True)):
        own = [(w, t) for w, t in zip(coefficients, tallies, strict=True) if w and t.stock == k]
        for box, proof in boxes(bar._replace(v=values), typed(nodes, list, "each of bars"), tick):
            holds = sum(counted(w, tally, box) for w, tally in own)
            claim = {"format": "ukbws-certificate", "version": 2, "status": "unknown"}
            with located(f"a bar of stock {k}"):
                checker.check(box, claim | {"bound": holds, "proof": proof}, None, tick)
    return checker.Row(-1, coefficients, demand)


def counted(coefficient: int, tally: Tally, box: checker.Problem) -> int:
    """The least that a tally adds to a row for any one bar with counts in the box."""
    if all(count <= box.min_counts[i] for i, count in tally.at_least):
        return coefficient
    if all(within(count, count, box.max_counts[i]) for i, count in tally.at_least):
        return min(coefficient, 0)
    return 0


def boxes(
    bar: checker.Problem, nodes: list[Any], tick: checker.Tick
) -> Iterator[tuple[checker.Problem, Any]]:
    """The leaves of a tree that splits a bar's counts, in preorder: each box, and its proof."""
    lows, highs = bar.min_counts[:], bar.max_counts[:]
    path: list[tuple[int, int, int, int | None]] = []  # (part, at, its range before the split)
    for k, node in enumerate(ticking(nodes, tick)):
        if typed(node, dict, "a node of bars").get("part") is not None:
            i, at = checker.index(node["part"], len(lows), "part"), typed(node.get("at"), int, "at")
            if at < lows[i] or not within(at + 1, 0, highs[i]):
                reject("format", f"a split of part {i} at {show(at)} leaves an empty box")
            path.append((i, at, lows[i], highs[i]))
            highs[i] = at
            continue
        yield bar._replace(min_counts=lows[:], max_counts=highs[:]), node
        while path and lows[path[-1][0]] > path[-1][1]:  # both of its halves are done
            i, _, lows[i], highs[i] = path.pop()
        if not path:
            if k + 1 < len(nodes):
                reject("format", "a bar has nodes after its tree is complete")
            return
        i, at, _, high = path[-1]
        lows[i], highs[i] = at + 1, high
    reject("tree", "a bar's nodes end with boxes that have no proof")


@contextmanager
def located(place: str) -> Iterator[None]:
    """Add a place to any rejection."""
    try:
        yield
    except checker.Rejected as error:
        reject(error.args[0], f"{place}: {error.args[1]}")


def ticking(things: list[Any], tick: checker.Tick) -> Iterator[Any]:
    for thing in things:
        tick()
        yield thing


# Part 3. Reading. What is not exactly as the format says is rejected under the rule "format".

FORMAT, VERSION = "ukbws-order-certificate", 1
STATED = {
    "optimal": {"cost", "patterns"},
    "infeasible": set(),
    "feasible": {"cost", "patterns", "bound"},
    "unknown": {"bound"},
}


def read_claim(document: Any) -> Claim:
    get = typed(document, dict, "a certificate").get
    if get("format") != FORMAT or typed(get("version"), int, "version") != VERSION:
        reject("format", f"this is not a {FORMAT} of version {VERSION}")
    stated = {key for key in STATED["feasible"] if get(key) is not None}
    if STATED.get(status := typed(get("status"), str, "status")) != stated:
        reject("format", f"the status {status[:20]!a} does not go with the fields {sorted(stated)}")
    cost = checker.number(get("cost"), "cost") if "cost" in stated else None
    bound = checker.number(get("bound"), "bound") if "bound" in stated else cost
    listed = typed(get("patterns"), list, "patterns") if "patterns" in stated else []
    return Claim(status, cost, list(map(read_pattern, listed)), bound)


def read_pattern(pattern: Any) -> Pattern:
    def positive(count: Any) -> int:
        if typed(count, int, "a pattern's times and counts") < 1:
            reject("format", "a pattern's times and counts must be 1 or more")
        return int(count)

    get = typed(pattern, dict, "each of patterns").get
    pieces = [
        (typed(part, int, "a piece's part"), positive(count), read_number(size, "a size"))
        for part, count, size in checker.entries(get("pieces"), 3, "pieces")
    ]
    return Pattern(typed(get("stock"), int, "a pattern's stock"), positive(get("times")), pieces)


def read_tallies(thing: Any, parts: int, stocks: int) -> list[Tally]:
    tallies = []
    for stock, counts in checker.entries(thing, 2, "tallies"):
        pairs = checker.pairs(counts, "a tally's counts")
        at_least = [(checker.index(i, parts, "a tally's part"), count) for i, count in pairs]
        tallies.append(Tally(checker.index(stock, stocks, "a tally's stock"), at_least))
    return tallies


def read_material(thing: Any) -> str | None:
    return None if thing is None else str(typed(thing, str, "material"))


def is_ordinary(thing: Any) -> bool:
    """Whether it is a whole number that may stand anywhere, and so needs no further test."""
    return type(thing) is int and 0 <= thing < checker.TOO_LONG


def read_number(thing: Any, place: str) -> Length:
    return int(thing) if is_ordinary(thing) else plain(checker.number(thing, place))


def plain(number: Fraction) -> Length:
    above, below = number.as_integer_ratio()
    return above if below == 1 else number


def read_range(thing: Any, place: str, whole: bool = False) -> tuple[Length, Any]:
    if is_ordinary(thing):
        return thing, thing
    low, high = checker.read_range(thing, place, whole)
    return plain(low), high and plain(high)


def read_amount(fields: dict[str, Any], key: str, default: Any = None, whole: bool = False) -> Any:
    """A number that is 0 or more, if the field is there."""
    if key not in fields:
        return default
    amount = read_number(fields[key], key)
    if amount < 0 or (whole and amount % 1):
        reject("format", f"{key} must be 0 or more{', and whole' * whole}")
    return int(amount) if whole else amount


def read_order(document: Any) -> Order:
    names = "parts stock kerf trim max_waste max_pieces step"
    given = checker.known_fields(document, names, "the order")
    kerf, trim = read_amount(given, "kerf", 0), read_amount(given, "trim", 0)
    max_waste, step = read_amount(given, "max_waste"), read_amount(given, "step")
    order = Order([], [], kerf, max_waste, read_amount(given, "max_pieces", whole=True), step)
    if step == 0:
        reject("format", "the step must be above 0")
    for i, each in enumerate(typed(given.get("parts"), list, "parts")):
        part = checker.known_fields(each, "name size demand material", f"parts[{i}]")
        low, high = read_range(part.get("size"), f"parts[{i}].size")
        if not low or high is None or inwards(low, high, step)[0] > high:
            reject("format", f"parts[{i}] needs a size above 0, with a max, and on the step")
        fewest, top = read_range(part.get("demand", 1), f"parts[{i}].demand", True)
        # Only a limit on waste allows more than the least demand.
        most = int(fewest) if max_waste is None else None if top is None else int(top)
        order.parts.append(Part(low, high, int(fewest), most, read_material(part.get("material"))))
    for k, each in enumerate(typed(given.get("stock"), list, "stock")):
        bar = checker.known_fields(each, "name length cost available material trim", f"stock[{k}]")
        if not (length := read_amount(bar, "length")):
            reject("format", f"stock[{k}] needs a length above 0")
        usable, cost = length - 2 * read_amount(bar, "trim", trim), read_amount(bar, "cost", length)
        available = read_amount(bar, "available", whole=True)
        material = read_material(bar.get("material"))
        order.stock.append(Stock(usable, Fraction(cost), available, material))
    if not order.parts or not order.stock:
        reject("format", "an order needs a part and a stock")
    return order


def main(paths: list[str]) -> int:
    if len(paths) != 2:
        print("usage: python order_checker.py order.json certificate.json", file=sys.stderr)
        return 2
    try:
        with open(paths[0], "rb") as first, open(paths[1], "rb") as second:
            order = read_order(checker.load(first.read(checker.MAX_BYTES + 1)))
            text = second.read(checker.MAX_BYTES + 1)
    except (OSError, checker.Rejected) as error:
        print(f"bad input: {error}", file=sys.stderr)
        return 2
    try:
        claim = check(order, checker.load(text))
    except checker.Rejected as error:
        if error.args[0] == "work":
            print(f"bad input: {error}", file=sys.stderr)
            return 2
        print(f"rejected: {error}")
        return 1
    said = [f"accepted: {claim.status}"]
    if claim.cost is not None:
        said.append(f"cost {show(claim.cost)}")
    if claim.bound is not None and claim.status != "optimal":
        said.append(f"bound {show(claim.bound)}")
    print(", ".join(said))
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

"""An order for Z3, written bar by bar from the definitions. It knows no pattern and no price.

A bar that holds no piece of the least demand can be left out at no cost. So there is one bar for
each piece of the least demand, which is either not cut or holds a piece of that part.
"""

import math
from collections.abc import Iterator
from fractions import Fraction

from ...certificate.status import Status
from ...errors import Stopped
from ...exact.ranges import ends
from ...limits import Limits
from ...smt.terms import added, real, whole, within
from ...smt.z3_solver import Asker, Assignment
from ...solution import Answer
from ..order import Order
from .answer import Bars, answer_with

_BYTES_PER_VARIABLE = 20_000  # with its rules, here and in Z3


class Encoding:
    """Bar j holds x{j}_{i} pieces of part i, which are t{j}_{i} long in all.

    On a step, that is m{j}_{i} steps. u{j}_{k} is 1 if the bar is of stock k.
    """

    def __init__(self, order: Order, limits: Limits) -> None:
        self.order, self.rules = order, list[str]()
        self.variables: dict[str, str] = {}
        self.bars = 0
        for first, part in enumerate(order.parts):
            for copy in range(int(ends(part.demand)[0])):
                self._add_bar(first, after_its_like=copy > 0)
                limits.memory = _BYTES_PER_VARIABLE * len(self.variables)
                limits.tick()
        for i, part in enumerate(order.parts):
            fewest, most = ends(part.demand)
            most = fewest if order.max_waste is None else most  # only that allows a surplus
            made = self._over_all_bars(f"x{{}}_{i}")
            self.rules += within(
                made, whole(int(fewest)), None if most is None else whole(int(most))
            )
        costs = []
        for k, stock in enumerate(order.stock):
            bars = self._over_all_bars(f"u{{}}_{k}")
            if stock.available is not None:
                self.rules.append(f"(<= {bars} {stock.available})")
            costs.append(
                f"(* {real(stock.length if stock.cost is None else stock.cost)} (to_real {bars}))"
            )
        self.variables["cost"] = "Real"
        self.rules.append(f"(= cost {added(costs)})")

    def _over_all_bars(self, name: str) -> str:
        return added(["0", *(name.format(j) for j in range(self.bars))])

    def _declare(self, name: str, sort: str) -> str:
        self.variables[name] = sort
        self.rules.append(f"(>= {name} 0)" if sort == "Int" else f"(>= {name} 0.0)")
        return name

    def _add_bar(self, first: int, *, after_its_like: bool) -> None:
        order, j, material = self.order, self.bars, self.order.parts[first].material
        self.bars += 1
        kinds = [self._declare(f"u{j}_{k}", "Int") for k in range(len(order.stock))]
        counts = [self._declare(f"x{j}_{i}", "Int") for i in range(len(order.parts))]
        lengths = [self._length(j, i) for i in range(len(order.parts))]
        is_cut, pieces = added(kinds), added(counts)
        self.rules += [f"(<= {is_cut} 1)", f"(>= {counts[first]} {is_cut})"]
        self.rules.append(f"(=> (= {is_cut} 0) (= {pieces} 0))")
        if order.max_pieces is not None:
            self.rules.append(f"(<= {pieces} {order.max_pieces})")
        for part, count in zip(order.parts, counts, strict=True):
            if part.material != material:
                self.rules.append(f"(= {count} 0)")

        # For a bar that is not cut, all these terms are 0.
        usable = []
        for stock, kind in zip(order.stock, kinds, strict=True):
            if stock.material not in (None, material):
                self.rules.append(f"(= {kind} 0)")
            trim = order.trim if stock.trim is None else stock.trim
            usable.append(f"(* {real(stock.length - 2 * trim)} (to_real {kind}))")
        kerfs = f"(* {real(order.kerf)} (to_real (- {pieces} {is_cut})))"
        waste = f"(- {added(usable)} {added(lengths)} {kerfs})"
        self.rules.append(f"(>= {waste} 0.0)")
        if order.max_waste is not None:
            self.rules.append(f"(<= {waste} (* {real(order.max_waste)} (to_real {is_cut})))")
        self._break_symmetry(j, first, after_its_like)

    def _length(self, j: int, i: int) -> str:
        """Pieces may differ in size, so together they can be any length between two extremes."""
        (low, high), step = ends(self.order.parts[i].size), self.order.step
        high, length, count = high or low, self._declare(f"t{j}_{i}", "Real"), f"x{j}_{i}"
        if step is None:
            least, most = (f"(* {real(end)} (to_real {count}))" for end in (low, high))
            self.rules.append(f"(<= {least} {length} {most})")
        else:
            steps = self._declare(f"m{j}_{i}", "Int")
            least, most = (f"(* {end} {count})" for end in (math.ceil(low / step), high // step))
            self.rules += [
                f"(<= {least} {steps} {most})",
                f"(= {length} (* {real(step)} (to_real {steps})))",
            ]
        return length

    def _break_symmetry(self, j: int, first: int, after_its_like: bool) -> None:
        """Spare Z3 the plans that only number their bars in another way."""
        if after_its_like:  # the bars that are cut come first, in the order of their stocks
            stocks = range(len(self.order.stock))
            for k in stocks:
                this, before = (
                    added(f"u{bar}_{each}" for each in stocks[: k + 1]) for bar in (j, j - 1)
                )
                self.rules.append(f"(<= {this} {before})")
        if self.order.max_waste is None:  # with no surplus, a bar belongs to the first of its parts
            self.rules += [f"(= x{j}_{i} 0)" for i in range(first)]

    def patterns(self, found: Assignment) -> Iterator[Bars]:
        for j in range(self.bars):
            for k in range(len(self.order.stock)):
                if found.whole(f"u{j}_{k}"):
                    parts = range(len(self.order.parts))
                    yield k, 1, tuple(piece for i in parts for piece in self._pieces(found, j, i))

    def _pieces(self, found: Assignment, j: int, i: int) -> list[tuple[int, int, Fraction]]:
        if not (count := found.whole(f"x{j}_{i}")):
            return []
        if (step := self.order.step) is None:
            return [(i, count, (found.number(f"t{j}_{i}") or Fraction(0)) / count)]
        steps, longer = divmod(found.whole(f"m{j}_{i}"), count)
        both = [(i, count - longer, steps * step), (i, longer, (steps + 1) * step)]
        return [piece for piece in both if piece[1]]


def z3_answer(order: Order, limits: Limits) -> Answer:
    """Ask for a cheaper plan until there is none."""
    best, cheaper = Answer(Status.INFEASIBLE), list[str]()
    try:
        encoding = Encoding(order, limits)
        asker = Asker(encoding.variables, "QF_LIRA")
        while found := asker.ask([*encoding.rules, *cheaper], limits):
            cost = found.number("cost") or Fraction(0)
            best = answer_with(order, cost, encoding.patterns(found))
            cheaper = [f"(< cost {real(cost)})"]
    except Stopped as stop:
        return Answer(Status.UNKNOWN, stopped=str(stop))
    return best

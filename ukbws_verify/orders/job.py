"""From an order to a plan: the search for each material, Stage 2, and the checker.

Materials share nothing, so each has its own search and its own proof. All of them get a first plan,
and then the quick part of the search, before any gets the slow part. A proof is checked as soon as
it is written. So a stop at any moment has a checked bound to fall back on.
"""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction

from ..certificate.checker import MAX_BYTES
from ..certificate.format import proof_text
from ..certificate.status import Status
from ..errors import InvalidCertificate, Stopped
from ..exact.rationals import dot
from ..limits import Limits
from .causes import Cause
from .certificate import OrderCertificate, as_given, check_claim, check_material
from .diagnosis import binding_limit, plain_causes
from .order import Order, bar_cost, materials
from .plan import Plan
from .search.engine import Search
from .search.material import Cutting, reduced
from .search.polish import polished
from .sizes import as_patterns, cut_bars

_ROOM_FOR_PROOFS = MAX_BYTES * 9 // 10  # the rest is for the plan
_FINISH, _LEAST_FOR_THE_SEARCH = 12, 0.6  # times what reading the order took; a share of the limit
_FEW_PARTS = 300


@dataclass
class _Task:
    """One material's search, and the best proof of it that the checker has accepted."""

    search: Search
    steps: Iterator[None]
    proof: str = ""
    bound: Fraction | None = Fraction(0)  # None if the material cannot be cut
    is_settled: bool = False


class Job:
    def __init__(self, order: Order, limits: Limits) -> None:
        start = time.monotonic()
        self._order, self._given, self._names = order, as_given(order), materials(order)
        self._tasks: list[_Task] = []
        # No limit can stop the writing and the check of the plan, so the search leaves time for it.
        left, finish = limits.remaining(), _FINISH * (time.monotonic() - start)
        self._limits = limits.sooner(max(left - finish, left * _LEAST_FOR_THE_SEARCH))

    def standing(self) -> tuple[Fraction | None, Fraction]:
        """For a report of progress: the cost once every material has a plan, and the bound."""
        cost: Fraction | None = Fraction(0) if len(self._tasks) == len(self._names) else None
        bound = Fraction(0)
        for search in (task.search for task in self._tasks):
            own, unit = search.incumbent.cost, search.material.cost_unit
            cost = None if cost is None or own is None else cost + own * unit
            bound += search.standing_bound() * unit
        return cost, bound

    def plan(self) -> Plan:
        stopped = None
        try:
            with self._limits.saving_time_for_a_bound():
                self._search()
        except Stopped as stop:
            stopped = str(stop)
        self._limits.memory = 0
        if stopped is not None:
            self._save_what_is_proven()
        if hopeless := [task for task in self._tasks if task.bound is None]:
            return self._infeasible(hopeless[0])
        return self._best_plan(stopped)

    def _search(self) -> None:
        """Settle every material, or stop at the first that cannot be cut."""
        for name in self._names:
            self._limits.tick()
            search = Search(reduced(self._order, name), self._limits)
            self._tasks.append(task := _Task(search, search.run()))
            search.start()
            # A small order's first bound is so quick to prove that it can wait for a stop.
            is_small = len(self._names) == 1 and len(self._order.parts) <= _FEW_PARTS
            if not is_small or search.claim() is None:
                self._certify(task, search.claim(), self._limits)
            if task.bound is None:
                return
        for to_the_end in False, True:
            for task in self._tasks:
                for _ in () if task.is_settled else task.steps:
                    if not to_the_end:
                        break
                self._certify(task, task.search.claim(), self._limits)
                if task.bound is None:
                    return

    def _certify(self, task: _Task, claim: int | None, limits: Limits) -> None:
        """Write and check the proof of a bound that the search has reached, if that is news."""
        search = task.search
        if task.bound is None:
            return
        if claim is None or claim * search.material.cost_unit > task.bound:
            others = sum(len(each.proof) for each in self._tasks if each is not task)
            proof = _as_text(search.proof(claim, limits), _ROOM_FOR_PROOFS - others)
            try:
                task.bound, task.proof = check_material(self._given, proof, limits.tick), proof
            except InvalidCertificate as error:
                if error.rule == "work":
                    raise Stopped("the checker's limit on work") from None
                raise
        task.is_settled = claim == search.incumbent.cost

    def _save_what_is_proven(self) -> None:
        """After a stop: the bounds that are quick to prove first, and then the best ones."""
        limits = self._limits.after_a_stop()
        with suppress(Stopped):
            for claim in Search.first_claim, Search.root_claim, Search.claim:
                for task in self._tasks:
                    self._certify(task, claim(task.search), limits)

    def _infeasible(self, task: _Task) -> Plan:
        name = task.search.material.name
        causes = plain_causes(self._order)
        if all(cause.material != name for cause in causes):
            causes.append(binding_limit(self._order, name, self._limits))
        certificate = OrderCertificate(Status.INFEASIBLE, None, None, None, f"[{task.proof}]")
        return self._checked(certificate, [task], None, tuple(causes))

    def _best_plan(self, stopped: str | None) -> Plan:
        order, tasks = self._order, self._tasks
        proven = [task for task in tasks if task.proof]
        proofs = f"[{','.join(task.proof for task in proven)}]"
        bound = sum((task.bound or Fraction(0) for task in proven), Fraction(0))
        if len(tasks) < len(self._names) or any(t.search.incumbent.cost is None for t in tasks):
            certificate = OrderCertificate(Status.UNKNOWN, None, bound, None, proofs)
            return self._checked(certificate, proven, stopped)
        bars = tuple(
            each for t in tasks for each in cut_bars(order, t.search.material, self._polished(t))
        )
        cost = dot([times for _, times, _ in bars], [bar_cost(order.stock[k]) for k, _, _ in bars])
        if cost == bound:
            return self._checked(OrderCertificate(Status.OPTIMAL, cost, None, bars, proofs), proven)
        certificate = OrderCertificate(Status.FEASIBLE, cost, bound, bars, proofs)
        return self._checked(certificate, proven, stopped)

    def _polished(self, task: _Task) -> Cutting:
        """A limit may end this early. That costs only preferences, which are not certified."""
        best = task.search.incumbent.cutting or {}
        with suppress(Stopped):
            self._limits.tick()
            best = task.search.with_least_surplus()
            for better in polished(task.search.material, best, task.search.work, self._limits):
                best = better
        return best

    def _checked(
        self,
        certificate: OrderCertificate,
        proven: list[_Task],
        stopped: str | None = None,
        causes: tuple[Cause, ...] = (),
    ) -> Plan:
        """A plan that says only what the checker confirmed."""
        bounds = {task.search.material.name: task.bound for task in proven}
        verdict = check_claim(self._given, certificate, bounds)
        patterns = as_patterns(self._order, certificate.patterns or ())
        status, cost, bound = verdict.status, verdict.value, verdict.bound
        return Plan(self._order, status, cost, bound, patterns, certificate, stopped, causes)


def _as_text(proof: object, room: int) -> str:
    with suppress(ValueError):  # a number has more digits than Python writes, or the checker reads
        if len(text := proof_text(proof)) <= room:
            return text
    raise Stopped("the limit on a certificate's size")

"""`cross_check` for a small order: a plain enumerator and a Z3 encoding, against `solve_order`.

Each reads the order's own fields, and states the definitions again. So they share no logic with one
another, with the search or with the checker, which only judges the plans that they return.
"""

from collections.abc import Callable

from ...certificate import checker
from ...certificate.status import Status
from ...crosscheck import engine_answers, is_solution
from ...limits import Limits, Progress
from ...solution import Answer
from .. import order_checker
from ..certificate import as_given
from ..order import Order
from ..solver import solve_order
from .answer import OrderAnswer, answer_with


@engine_answers.register(Order)
def _answers(
    order: Order, time_limit: float | None, progress: Callable[[Progress], object] | None
) -> dict[str, Answer]:
    from .enumerator import enumerator_answer
    from .z3_encoding import z3_answer

    plan = solve_order(order, time_limit=time_limit, progress=progress)
    if plan.stopped:
        certified = Answer(Status.UNKNOWN, stopped=plan.stopped)
    elif plan.cost is None:
        certified = Answer(plan.status)
    else:
        certified = answer_with(order, plan.cost, plan.certificate.patterns or ())
    return {
        "enumerator": enumerator_answer(order, Limits(time_limit, progress=progress)),
        "z3": z3_answer(order, Limits(time_limit, progress=progress)),
        "certified": certified,
    }


@is_solution.register(Order)
def _is_a_plan(order: Order, answer: Answer) -> bool:
    if not isinstance(answer, OrderAnswer):
        return answer.value is None
    patterns = [order_checker.Pattern(k, n, list(pieces)) for k, n, pieces in answer.patterns]
    try:
        return order_checker.check_plan(as_given(order), patterns, lambda: None) == answer.value
    except checker.Rejected:
        return False

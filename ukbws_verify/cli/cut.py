"""`ukbws cut`."""

from __future__ import annotations

import json
from argparse import Namespace
from typing import Any

import ukbws_verify as api

from ..reading.fields import Flags
from ..reading.row_numbers import skip_flag
from ..show.tables import printable
from .order_reading import input_paths, order_from
from .outputs import MEGABYTE, NO, STOPPED, YES, check_outputs, print_json
from .terminal import showing_progress
from .writing import write_whole


def cut(options: Namespace) -> int:
    order = order_from(options)
    check_outputs(input_paths(options), [options.certificate, options.save_problem])
    with showing_progress() as progress:
        plan = api.solve_order(
            order,
            time_limit=options.time_limit,
            memory_limit=options.memory_limit * MEGABYTE,
            progress=progress,
        )
    fields, notes = _parts_that_fit_no_stock(plan)
    try:
        _write_outputs(options, plan)
    finally:  # a file that cannot be written must not cost the answer
        if options.json:
            print_json(json.loads(plan.to_json()) | fields, order.reading)
        else:
            print(plan, *notes, sep="\n")
    return STOPPED if plan.stopped else NO if plan.status is api.Status.INFEASIBLE else YES


def _parts_that_fit_no_stock(plan: api.Plan) -> tuple[dict[str, Any], list[str]]:
    """Every one of them, and what cuts the rest: as JSON, and as notes."""
    from ..orders.plan import causes_of

    causes = (cause for cause in causes_of(plan) if cause.kind in ("no stock", "too long"))
    if not (names := [name for cause in causes for name in cause.names]):
        return {}, []
    rows = plan.order.reading and plan.order.reading.rows
    flag, listed = None, [repr(name) for name in names]  # in full, however long
    if rows:
        listed = [f"{name!r} (row {rows[name]})" for name in names]
    notes = [printable(f"No stock fits {', '.join(listed)}.")]
    if len(names) < len(plan.order.parts):  # or there is no rest
        flag = skip_flag([rows[name] for name in names], Flags(), most=None) if rows else None
        how = f"add {flag}" if flag else f"take {'them' if names[1:] else 'it'} out of the file"
        notes.append(f"To cut the rest, {how}")
    return {"fit_no_stock": names, "to_cut_the_rest": flag}, notes


def _write_outputs(options: Namespace, plan: api.Plan) -> None:
    if options.certificate is not None:
        write_whole(options.certificate, plan.certificate.to_json().encode())
    if options.save_problem is not None:
        write_whole(options.save_problem, plan.order.to_json().encode())

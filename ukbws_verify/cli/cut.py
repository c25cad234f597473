"""`ukbws cut`."""

from __future__ import annotations

import json
from argparse import Namespace
from fractions import Fraction
from typing import Any

import ukbws_verify as api

from ..reading.fields import Flags
from ..reading.row_numbers import skip_flag
from ..show.tables import printable
from .order_reading import input_paths, order_and_min_offcut
from .outputs import (
    MEGABYTE,
    NO,
    STOPPED,
    YES,
    check_outputs,
    for_a_spreadsheet,
    print_json,
    require_csv,
)
from .reading import tell
from .terminal import showing_progress
from .writing import write_whole

_OUTPUTS = "certificate", "save_problem", "cut_list", "report", "leftovers"
_NOT_HTML = ".pdf", ".png", ".svg", ".csv", ".xlsx", ".docx"


def cut(options: Namespace) -> int:
    order, min_offcut = order_and_min_offcut(options, options.min_offcut)
    check_outputs(input_paths(options), [getattr(options, key) for key in _OUTPUTS])
    require_csv(options.cut_list, "a cut list")
    require_csv(options.leftovers, "a table of leftovers")
    if options.report is not None and options.report.lower().endswith(_NOT_HTML):
        raise api.InvalidProblem(
            f"a report is HTML, so {options.report} should end in .html; a browser prints it to PDF"
        )
    if options.json and min_offcut is not None and not (options.report or options.leftovers):
        tell("note: --min-offcut has no effect on JSON, which lists every offcut")
    with showing_progress() as progress:
        plan = api.solve_order(
            order,
            time_limit=options.time_limit,
            memory_limit=options.memory_limit * MEGABYTE,
            progress=progress,
        )
    fields, notes = _parts_that_fit_no_stock(plan)
    try:
        _write_outputs(options, plan, min_offcut)
    finally:  # a file that cannot be written must not cost the answer
        if options.json:
            print_json(json.loads(plan.to_json()) | fields, order.reading)
        else:
            print(plan.to_text(min_offcut=min_offcut), *notes, sep="\n")
    return STOPPED if plan.stopped else NO if plan.status is api.Status.INFEASIBLE else YES


def _parts_that_fit_no_stock(plan: api.Plan) -> tuple[dict[str, Any], list[str]]:
    """Every one of them, and what cuts the rest: as JSON, and as notes."""
    from ..orders.plan import causes_of

    causes = (cause for cause in causes_of(plan) if cause.kind in ("no stock", "too long"))
    if not (names := [name for cause in causes for name in cause.names]):
        return {}, []
    rows = plan.order.reading and plan.order.reading.rows
    listed = [f"{name!r} (row {rows[name]})" if rows else repr(name) for name in names]
    flag, notes = None, []
    if len(names) < len(plan.order.parts):  # or there is no rest
        flag = skip_flag([rows[name] for name in names], Flags(), most=None) if rows else None
        how = f"add {flag}" if flag else f"take {'them' if names[1:] else 'it'} out of the file"
        notes.append(printable(f"To cut all but {', '.join(listed)}, {how}"))
    return {"fit_no_stock": names, "to_cut_the_rest": flag}, notes


def _write_outputs(options: Namespace, plan: api.Plan, min_offcut: Fraction | None) -> None:
    if options.certificate is not None:
        write_whole(options.certificate, plan.certificate.to_json().encode())
    if options.save_problem is not None:
        write_whole(options.save_problem, plan.order.to_json().encode())

    if options.cut_list is not None:
        write_whole(options.cut_list, for_a_spreadsheet(plan.to_cut_list()))
    if options.report is not None:
        report = plan.to_html(min_offcut=min_offcut)
        write_whole(options.report, report.encode("utf-8", "backslashreplace"))
    if options.leftovers is not None:
        leftovers = plan.to_leftovers(min_offcut=min_offcut)
        write_whole(options.leftovers, for_a_spreadsheet(leftovers))

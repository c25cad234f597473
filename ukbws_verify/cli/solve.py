"""`ukbws solve`."""

import json
import time
from argparse import Namespace
from typing import Any

import ukbws_verify as api

from ..certificate.format import Side
from ..exact.notation import readable
from ..reading.once import repeat_note
from ..show.solution import recipe
from ..solution import plan_fields
from .goal_text import parse_goal
from .outputs import (
    MEGABYTE,
    NO,
    STOPPED,
    YES,
    check_outputs,
    for_a_spreadsheet,
    print_json,
    require_csv,
    require_image,
)
from .reading import problem_from, tell
from .terminal import showing_progress
from .writing import write_whole

_NEIGHBOUR_SECONDS = 10  # they are a courtesy, and can be harder than the problem


def solve(options: Namespace) -> int:
    problem = problem_from(options)
    goals = [parse_goal(text) for text in options.goal]
    if options.among_optima and not goals:
        raise api.InvalidProblem("--among-optima needs a --goal to choose by")
    paths = options.certificate, options.csv, options.cut_list, options.plot, options.save_problem
    check_outputs([options.file], paths)
    require_csv(options.cut_list, "a cut list")
    require_image(options.plot)
    fields: dict[str, Any] = {}
    notes: list[object] = []
    with showing_progress() as progress:
        limits: dict[str, Any] = {
            "memory_limit": options.memory_limit * MEGABYTE,
            "progress": progress,
        }
        how: dict[str, Any] = limits | {"goals": goals, "among_optima": options.among_optima}
        started = time.monotonic()
        if options.nearest is not None:
            solution = api.solve_nearest(
                problem, options.nearest, time_limit=options.time_limit, **how
            )
            fields, notes = plan_fields(solution), _nearness(problem, solution, options.nearest)
        else:
            solution = api.solve(problem, time_limit=options.time_limit, **how)
            if solution.status is api.Status.INFEASIBLE:
                end = time.monotonic() + _NEIGHBOUR_SECONDS
                end = end if options.time_limit is None else started + options.time_limit
                fields["nearest"], notes = _neighbours(problem, end, limits)
    if note := repeat_note(problem, solution.counts):
        tell(f"note: {note}")
    if options.ranges and solution.counts is not None:
        found = api.degeneracy(solution)
        fields |= {key: getattr(found, key) for key in ("unique", "ranges", "pair", "max_shift")}
        notes += ["", found]
    try:
        _write_outputs(options, solution)
    finally:  # a file that cannot be written must not cost the answer
        if options.json:
            print_json(json.loads(solution.to_json()) | fields, problem.reading)
        else:
            print(solution, *notes, sep="\n")
    return STOPPED if solution.stopped else NO if solution.status is api.Status.INFEASIBLE else YES


def _nearness(asked: api.Problem, solution: api.Solution, side: str) -> list[object]:
    """What the certificate of `--nearest` says beyond the table."""
    if solution.certificate.nearest is None or solution.status is api.Status.UNKNOWN:
        return []
    where = "on either side" if side == "either" else side
    if solution.total is None:
        return [f"No total {where} can be made either."]
    return [f"Nearest total {where}: {readable(solution.total)}. None nearer can be made."]


def _neighbours(
    problem: api.Problem, end: float, limits: dict[str, Any]
) -> tuple[dict[str, Any] | None, list[object]]:
    """The nearest totals after an infeasible answer, as JSON and as notes."""
    fields: dict[str, Any] = {}
    notes: list[object] = []
    sides: tuple[Side, Side] = "below", "above"
    for side in sides:
        seconds = max(0, end - time.monotonic())
        try:
            found = api.solve_nearest(problem, side, time_limit=seconds, **limits)
        except api.InvalidProblem as error:  # a neighbour can be past the limit on digits
            return None, [f"The nearest totals were not found ({error})."]
        if found.status is api.Status.UNKNOWN:
            return None, [f"The nearest totals were not found ({found.stopped})."]
        if found.total is None or found.counts is None:
            fields[side] = None
            notes.append(f"No total {side} can be made.")
        else:
            fields[side] = {"total": found.total, "counts": found.counts}
            made_of = recipe(problem, found.counts)
            notes.append(f"Nearest total {side}: {readable(found.total)}, with {made_of}")
    return fields, notes


def _write_outputs(options: Namespace, solution: api.Solution) -> None:
    if options.certificate is not None:
        write_whole(options.certificate, solution.certificate.to_json().encode())
    if options.save_problem is not None:
        write_whole(options.save_problem, solution.problem.to_json().encode())
    if options.csv is not None:
        write_whole(options.csv, for_a_spreadsheet(solution.to_csv()))
    if options.cut_list is not None:
        write_whole(options.cut_list, for_a_spreadsheet(solution.to_cut_list()))
    if options.plot is not None:
        from ..plots.picture import picture

        image, warnings = picture(solution, options.plot)
        write_whole(options.plot, image)
        for warning in warnings:
            tell(f"warning: {warning}")

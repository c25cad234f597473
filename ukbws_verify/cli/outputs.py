"""The files that `ukbws solve` writes."""

import os
import sys
from argparse import Namespace

from ..errors import InvalidProblem
from ..solution import Solution
from .writing import require_writable, write_whole

_FLAGS = ("certificate", "csv", "cut_list", "plot", "save_problem")


def check_outputs(options: Namespace) -> None:
    """Find a bad path before a long search, not after it."""
    taken = {os.path.realpath(options.file)}
    for path in (getattr(options, flag) for flag in _FLAGS):
        if path is not None:
            require_writable(path)
            if os.path.realpath(path) in taken:
                raise InvalidProblem(f"{path} is already the input or another output")
            taken.add(os.path.realpath(path))
    if (options.cut_list or "").lower().endswith((".xlsx", ".xls", ".ods")):
        raise InvalidProblem(f"a cut list is CSV, so {options.cut_list} should end in .csv")
    if options.plot is not None:
        from ..plots.picture import image_format

        image_format(options.plot)


def write_outputs(options: Namespace, solution: Solution) -> None:
    if options.certificate is not None:
        write_whole(options.certificate, solution.certificate.to_json().encode())
    if options.save_problem is not None:
        write_whole(options.save_problem, solution.problem.to_json().encode())
    if options.csv is not None:
        write_whole(options.csv, _for_a_spreadsheet(solution.to_csv()))
    if options.cut_list is not None:
        write_whole(options.cut_list, _for_a_spreadsheet(solution.to_cut_list()))
    if options.plot is not None:
        from ..plots.picture import picture

        image, warnings = picture(solution, options.plot)
        write_whole(options.plot, image)
        for warning in warnings:
            print(f"ukbws: warning: {warning}", file=sys.stderr)


def _for_a_spreadsheet(text: str) -> bytes:
    return text.encode("utf-8-sig", "backslashreplace")  # Excel needs the mark to read UTF-8

"""What the commands share in giving an answer: exit statuses, JSON, and output files."""

import json
import os
from collections.abc import Iterable
from typing import Any

from ..errors import InvalidProblem
from ..exact.notation import fraction_text
from ..provenance import Reading, warnings_of
from .writing import require_writable

YES, NO, BAD_INPUT, STOPPED, BUG = 0, 1, 2, 3, 4
MEGABYTE = 10**6


def print_json(fields: dict[str, Any], reading: Reading | None) -> None:
    print(json.dumps(fields | {"warnings": warnings_of(reading)}, default=fraction_text))


def check_outputs(inputs: Iterable[str], outputs: Iterable[str | None]) -> None:
    """Find a bad path before a long search, not after it."""
    taken = set(map(os.path.realpath, inputs))
    for path in outputs:
        if path is not None:
            require_writable(path)
            if os.path.realpath(path) in taken:
                raise InvalidProblem(f"{path} is already the input or another output")
            taken.add(os.path.realpath(path))


def require_csv(path: str | None, what: str) -> None:
    if (path or "").lower().endswith((".xlsx", ".xls", ".ods")):
        raise InvalidProblem(f"{what} is CSV, so {path} should end in .csv")


def require_image(path: str | None) -> None:
    if path is not None:
        from ..plots.picture import image_format

        image_format(path)


def for_a_spreadsheet(text: str) -> bytes:
    return text.encode("utf-8-sig", "backslashreplace")  # Excel needs the mark to read UTF-8

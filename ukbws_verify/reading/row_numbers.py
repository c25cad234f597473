"""Rows as a message names them, and the flag that leaves them out."""

from collections.abc import Collection

from ..errors import InvalidProblem
from .fields import Flags

_RUNS_SHOWN = 10


def _runs(numbers: Collection[int]) -> list[tuple[int, int]]:
    runs: list[tuple[int, int]] = []
    for number in sorted(numbers):
        first = runs.pop()[0] if runs and runs[-1][1] == number - 1 else number
        runs.append((first, number))
    return runs


def rows_are(numbers: Collection[int], word: str, one: str, several: str) -> str:
    """The start of a sentence with its verb: "Row 4 was", or "Rows 4, 7 to 9 were"."""
    runs = _runs(numbers)
    named = ", ".join(str(a) if a == b else f"{a} to {b}" for a, b in runs[:_RUNS_SHOWN])
    if len(numbers) == 1:
        return f"{word.title()} {named} {one}"
    return f"{word.title()}s {named}{' and more' * (len(runs) > _RUNS_SHOWN)} {several}"


def skip_flag(numbers: Collection[int], flags: Flags, most: int | None = _RUNS_SHOWN) -> str:
    """What to type to leave rows out."""
    if not flags.in_file:
        return f"{flags.keyword('skip_rows')}{sorted(numbers)[:most]}"
    runs = ",".join(str(a) if a == b else f"{a}..{b}" for a, b in _runs(numbers)[:most])
    return f"{flags.flag('skip_rows')} {runs}"


def refuse_rows_past_the_end(skipped: Collection[int], last: int, flags: Flags) -> None:
    if max(skipped, default=0) > last:
        word = "row" if flags.in_file else "record"
        raise InvalidProblem(
            f"{flags.both('skip_rows')} names {word} {max(skipped)}, but the last {word} is {last}"
        )

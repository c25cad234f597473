"""Flags that are given twice. Left to itself, argparse lets the last one win without a word."""

from argparse import Action, ArgumentParser, Namespace
from typing import Any

from ..exact.notation import quote

_GIVEN = "given_by_flag"


class _Store(Action):
    """Stores a flag's value as usual, and remembers each value that it was given."""

    def __call__(
        self, parser: Any, options: Namespace, value: Any, flag: str | None = None
    ) -> None:
        setattr(options, self.dest, True if self.nargs == 0 else value)
        if flag is not None:
            vars(options).setdefault(_GIVEN, {}).setdefault(flag, []).append(value)


class _StoreTrue(_Store):
    def __init__(
        self, option_strings: list[str], dest: str, default: Any = False, **rest: Any
    ) -> None:
        super().__init__(option_strings, dest, nargs=0, default=default, **rest)


def notice_repeats(parser: ArgumentParser) -> None:
    """For all the flags that are added later, except those that are meant to repeat."""
    parser.register("action", None, _Store)
    parser.register("action", "store_true", _StoreTrue)


def repeat_warnings(options: Namespace) -> list[str]:
    warnings = []
    for flag, values in getattr(options, _GIVEN, {}).items():
        if len(values) > 1:
            counts = "" if values[-1] == [] else f", and only the last, {quote(values[-1])}, counts"
            warnings.append(f"{flag} is given {len(values)} times{counts}. Give it once.")
    return warnings

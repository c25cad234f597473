"""Refusals. A statement that provokes one is refused, even if it catches the exception."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NoReturn

_REASONS: ContextVar[list[str]] = ContextVar("reasons")


class Refused(Exception):
    """The kernel does not accept a proof."""


def refuse(reason: str) -> NoReturn:
    _REASONS.get([]).append(reason)
    raise Refused(reason)


@contextmanager
def running(name: str) -> Iterator[None]:
    """Run a statement's Python. Whatever goes wrong in it, the statement is refused."""
    reasons: list[str] = []
    token = _REASONS.set(reasons)
    try:
        yield
    except Exception as error:
        reason = reasons[0] if reasons else f"{type(error).__name__}: {error}"
        raise Refused(f"{name}: {reason}") from error
    finally:
        _REASONS.reset(token)
    if reasons:
        raise Refused(f"{name}: {reasons[0]}")

"""Arguments that give a figure for each item, in order or by name."""

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any, TypeAlias

from ..errors import InvalidProblem, ReadingWarning
from .notation import quote
from .rationals import Number, rational

PerItem: TypeAlias = Iterable[Number] | Mapping[str, Number]


class _Labelled(tuple[Any, ...]):
    """A Series' figures, whose labels may be names or row numbers. Only the problem can tell."""

    labels: tuple[Any, ...] = ()
    by_default: bool = False  # the labels are the 0, 1, 2, ... that pandas gives any Series


def kept(given: Any) -> Any:
    """A copy of figures by name, as a dictionary, or in order, as a tuple. Other things pass."""
    if isinstance(given, Mapping):
        return dict(given)
    if hasattr(getattr(given, "index", None), "inferred_type") and given.ndim == 1:
        return _from_series(given)
    if isinstance(given, _Labelled):
        return given
    in_order = isinstance(given, Iterable) and not isinstance(given, str | bytes | set | frozenset)
    return tuple(given) if in_order else given


def _from_series(series: Any) -> Any:
    index = series.index
    labels = tuple(index.get_level_values(0) if index.nlevels == 1 else index)
    if labels and all(isinstance(label, str) for label in labels) and index.is_unique:
        return dict(zip(labels, series.array, strict=True))
    figures = _Labelled(series)
    figures.labels = labels
    numbered = type(index).__name__ == "RangeIndex" and labels == tuple(range(len(labels)))
    figures.by_default = numbered and index.name is None
    return figures


def _names_of(labels: Iterable[Any], names: Sequence[str]) -> list[str | None]:
    """The item that each label names, if any. The number 2.5 names the item "2.50"."""
    known, labels = set(names), list(labels)
    by_number: dict[Fraction | None, str | None] = {}
    if any(str(label) not in known and not isinstance(label, str) for label in labels):
        for name in names:
            number = _number(name)
            by_number[number] = None if number is None or number in by_number else name

    def name_of(label: object) -> str | None:
        if str(label) in known:
            return str(label)
        return None if isinstance(label, str) else by_number.get(_number(label))

    return list(map(name_of, labels))


def _number(label: object) -> Fraction | None:
    with suppress(InvalidProblem):
        return rational(label, "a label")
    return None


def _goes_by_name(given: _Labelled, names: Sequence[str], what: str) -> bool:
    found = _names_of(given.labels, names)
    if any(isinstance(label, str) for label in given.labels):
        return True
    if None not in found and not given.by_default:
        return True
    # Row numbers, then. They may also be names in part, and that would be another answer.
    plain_rows = given.by_default and None in found
    misplaced = any(name not in (None, at) for name, at in zip(found, names, strict=False))
    if misplaced and not plain_rows and len(given) == len(names):
        warnings.warn(
            f"{what}: the Series was taken in its own order, though it has labels that are also "
            "items' names. Give a dictionary to go by name, or a list to go by order.",
            ReadingWarning,
            stacklevel=2,
        )
    return False


def _by_name(
    labels: Sequence[Any], figures: Iterable[Any], names: Sequence[str], what: str
) -> dict[str, Any]:
    by_name = {}
    for label, name, figure in zip(labels, _names_of(labels, names), figures, strict=True):
        if name is None:
            raise InvalidProblem(f"{what}: the problem has no item {quote(label)}")
        if name in by_name:
            raise InvalidProblem(f"{what}: item {quote(name)} is given twice")
        by_name[name] = figure
    return by_name


def per_item(
    names: Sequence[str], given: Any, what: str, read: Callable[[object, str], Fraction] = rational
) -> list[Fraction | None]:
    """A number for each item, from a sequence in item order or a mapping that may omit some."""
    given = kept(given)
    if isinstance(given, Mapping):
        by_name = _by_name(list(given), given.values(), names, what)
    elif isinstance(given, _Labelled) and _goes_by_name(given, names, what):
        by_name = _by_name(given.labels, given, names, what)
    elif not isinstance(given, tuple):
        raise InvalidProblem(f"{what} must be a sequence or a mapping by name, not {quote(given)}")
    elif len(given) != len(names):
        raise InvalidProblem(
            f"{what}: the length is {len(given)}, but there are {len(names)} items"
        )
    else:
        by_name = dict(zip(names, given, strict=True))
    return [
        read(by_name[name], f"{what}: item {quote(name)}") if name in by_name else None
        for name in names
    ]

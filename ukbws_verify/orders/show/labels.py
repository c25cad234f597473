"""Fitting labels into a drawing, with no script to measure them and no say in the font."""

import unicodedata
from collections.abc import Sequence

FONT_SIZE = 11

# Widths in ems. They hold for DejaVu Sans, the widest font that a browser is likely to use.
_NARROW, _PLAIN, _CAPITAL, _WIDE = 0.42, 0.65, 0.8, 1.1
_NARROW_SIGNS = " .,:;'/!|()ijlftrI"
_WIDE_SIGNS = "mwMW@%#~+=<>^&\u00d7\u2026"
_LAST_OF_CYRILLIC = "\u04ff"
_MOST_STAIRS = 10
_FEWEST_LETTERS = 4  # a shorter stump of a name says nothing


def text_width(text: str) -> float:
    return FONT_SIZE * sum(map(_ems, text))


def is_measurable(text: str) -> bool:
    """Whether `text_width` can be trusted. In other scripts a letter may have any width."""
    return all(c <= _LAST_OF_CYRILLIC or c in _WIDE_SIGNS or _is_square(c) for c in text)


def shortened(text: str, room: float) -> str | None:
    """As much of `text` as fits, with an ellipsis for the rest; or None if that is too little."""
    if text_width(text) <= room:
        return text
    left, kept = room - text_width("\u2026"), 0
    while (left := left - text_width(text[kept])) >= 0:
        kept += 1
    return text[:kept].rstrip() + "\u2026" if kept >= _FEWEST_LETTERS else None


def spread(wanted: Sequence[float], widths: Sequence[float], room: float) -> list[float] | None:
    """Centres for labels in one row, in order and near where they are wanted; None if too many.

    Labels that would overlap join in a group, which lies where its members want it on average.
    """
    if sum(widths) > room:
        return None
    groups: list[tuple[float, float, list[float]]] = []  # left edge, width, its members' wishes
    for centre, width in zip(wanted, widths, strict=True):
        wishes = [centre - width / 2]
        while True:
            left = min(max(sum(wishes) / len(wishes), 0), room - width)
            if not groups or groups[-1][0] + groups[-1][1] <= left:
                break
            _, before, earlier = groups.pop()
            width, wishes = before + width, [*earlier, *(wish - before for wish in wishes)]
        groups.append((left, width, wishes))
    centres: list[float] = []
    for left, _, wishes in groups:
        for width in widths[len(centres) : len(centres) + len(wishes)]:
            centres.append(left + width / 2)
            left += width
    return centres


def stairs(ends: Sequence[float], widths: Sequence[float]) -> list[int] | None:
    """A row for each label, from 0 up. Each lies to the left of an upright leader at its end.

    A label lies above every leader that it passes, so nothing crosses. None if one would start
    before 0, or if they need too many rows.
    """
    rows: list[int] = []
    for end, width in zip(ends, widths, strict=True):
        passed = [row for row, other in zip(rows, ends, strict=False) if other > end - width]
        rows.append(max(passed, default=-1) + 1)
        if width > end or rows[-1] >= _MOST_STAIRS:
            return None
    return rows


def _is_square(letter: str) -> bool:
    """Chinese, Japanese and Korean letters, but not emoji."""
    return unicodedata.east_asian_width(letter) in "WF" and letter.isalnum()


def _ems(letter: str) -> float:
    if letter in _NARROW_SIGNS:
        return _NARROW
    if letter in _WIDE_SIGNS or unicodedata.east_asian_width(letter) in "WF":
        return _WIDE
    if letter.isascii() or letter > _LAST_OF_CYRILLIC:
        return _CAPITAL if letter.isupper() else _PLAIN
    return _WIDE if letter.isupper() else (_CAPITAL + _WIDE) / 2

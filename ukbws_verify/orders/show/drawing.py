"""One bar, drawn to scale.

From the top: notes for what is too short to hold its label, the bar, and the positions of the cuts.
Where labels would crowd, fewer are drawn. The list under the drawing always has them all.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from . import svg
from .bars import Bar, Run
from .labels import FONT_SIZE, is_measurable, shortened, spread, stairs, text_width
from .lengths import Lengths
from .markup import legible

_WIDTH = 700  # about a pixel to a unit, between the margins of A4
_EDGE = 1  # room for an outline
_BAR_HEIGHT, _NAME_LINE, _SIZE_LINE = 34, 14, 28
_LINE_HEIGHT = 14
_PADDING = 4  # around a label, both sides together
_BOLD = 1.1  # how much wider bold figures are
_TICK, _LEADER = 3, 13  # a leader leaves the bar squarely, and then slants to its label
_NARROWEST_PIECE = 3  # narrower ones would blur, so their run is drawn as one block
_NEAR, _FAR = 45, 90  # how far a label may stand aside, before leaders are hard to follow
_LONGEST_LABEL = 120  # outside the bar; a longer name or figure is left to the list
# These differ in lightness, and so on a printer with no colour.
_PIECE, _SAWDUST = "#f2e4c6", "#444"


class _Note(NamedTuple):
    """A label above the bar, for what lies from `left` to `right`."""

    left: float
    right: float
    wordings: tuple[str, str, str]  # from the fullest to the briefest


def bar_svg(bar: Bar, full_width: Fraction, lengths: Lengths) -> str:
    """`full_width` is the length that would fill the drawing."""
    return _Drawing(bar, full_width, lengths).finished()


def part_mark(number: int) -> str:
    """What stands for a part where its name does not fit."""
    return f"#{number}"


class _Drawing:
    """The bar's top edge is at 0. The drawing grows up and down as labels need room."""

    def __init__(self, bar: Bar, full_width: Fraction, lengths: Lengths) -> None:
        self._bar, self._full_width, self._lengths = bar, full_width, lengths
        self._shapes: list[str] = []
        self._notes: list[_Note] = []
        self._top: float = -_EDGE
        self._bottom: float = _BAR_HEIGHT + _EDGE

    def finished(self) -> str:
        # Whatever is not covered afterwards is trim or kerf.
        self._box(Fraction(0), self._bar.stock.length, _SAWDUST, "bar")
        for run in self._bar.runs:
            self._draw_run(run)
        if self._bar.pattern.offcut:
            self._draw_offcut()
        self._draw_notes()
        self._draw_positions()
        view = f"{-_EDGE} {self._top:g} {_WIDTH + 2 * _EDGE} {self._bottom - self._top:.0f}"
        return (
            f'<svg viewBox="{view}" role="img" aria-label="Pattern {self._bar.number}, to scale" '
            f'font-size="{FONT_SIZE}" text-anchor="middle" fill="{svg.INK}">'
            f"{''.join(self._shapes)}</svg>"
        )

    def _x(self, position: Fraction) -> float:
        return float(position * _WIDTH / self._full_width)

    def _box(self, start: Fraction, end: Fraction, fill: str, kind: str) -> tuple[float, float]:
        left, right = self._x(start), self._x(end)
        self._shapes.append(svg.box(left, right, 0, _BAR_HEIGHT, fill, kind))
        return left, right

    def _is_block(self, run: Run) -> bool:
        return run.piece.count > 1 and self._x(run.pitch) < _NARROWEST_PIECE

    def _draw_run(self, run: Run) -> None:
        piece, mark = run.piece, part_mark(run.part_number)
        size = self._lengths.short(piece.size)
        all_of_them = size if piece.count == 1 else f"{piece.count} \u00d7 {size}"
        if self._is_block(run):
            size, boxes = all_of_them, [self._box(run.start, run.end, _PIECE, "piece")]
        else:
            ends = map(run.end_of, range(piece.count))
            boxes = [self._box(end - piece.size, end, _PIECE, "piece") for end in ends]
        room = boxes[0][1] - boxes[0][0] - _PADDING
        name, holds_size = _name_within(legible(piece.name), mark, room), _holds(room, size)
        for left, right in boxes:
            if name:
                self._shapes.append(svg.label(name, (left + right) / 2, _NAME_LINE, "inside"))
            if holds_size:
                self._shapes.append(svg.label(size, (left + right) / 2, _SIZE_LINE, "inside size"))
        if not (name and holds_size):
            named = _name_within(legible(piece.name), mark, _LONGEST_LABEL) or mark
            if not is_measurable(named):
                named = mark  # a name that is written from the right would reorder the figures
            wordings = f"{named}: {all_of_them}", f"{mark}: {all_of_them}", mark
            self._notes.append(_Note(boxes[0][0], boxes[-1][1], wordings))

    def _draw_offcut(self) -> None:
        bar = self._bar
        word = "offcut" if bar.keeps_offcut else "scrap"
        size = self._lengths.short(bar.pattern.offcut)
        left, right = self._box(
            bar.offcut_end - bar.pattern.offcut, bar.offcut_end, svg.PAPER, word
        )
        centre, width = (left + right) / 2, max(text_width(word), _BOLD * text_width(size))
        if not bar.keeps_offcut:
            self._shapes.append(svg.hatching(left, right, 0, _BAR_HEIGHT))
        if width + _PADDING > right - left:
            self._notes.append(_Note(left, right, (f"{word} {size}", f"{word} {size}", word)))
            return
        self._shapes += [
            svg.patch(centre, width, _TICK, _BAR_HEIGHT - 2 * _TICK),
            svg.label(word, centre, _NAME_LINE, "inside spare"),
            svg.label(size, centre, _SIZE_LINE, "inside spare"),
        ]

    def _draw_notes(self) -> None:
        """In the fullest wording that fits; and if none does, for every second run."""
        notes = self._notes
        while notes:
            for texts in zip(*(note.wordings for note in notes), strict=True):
                if self._draw_in_a_row(notes, texts) or self._draw_as_stairs(notes, texts):
                    return
            notes = notes[1::2]

    def _draw_in_a_row(self, notes: list[_Note], texts: Sequence[str]) -> bool:
        if (centres := _placed(list(map(_middle, notes)), _widths(texts), _NEAR)) is None:
            return False
        baseline = -_LEADER - _TICK
        for note, text, centre in zip(notes, texts, centres, strict=True):
            self._draw_note(note, [(centre, -_LEADER)], svg.label(text, centre, baseline), baseline)
        return True

    def _draw_as_stairs(self, notes: list[_Note], texts: Sequence[str]) -> bool:
        """Short pieces gather at the right end, where one row would need long, flat leaders."""
        if (rows := stairs(list(map(_middle, notes)), _widths(texts))) is None:
            return False
        for note, text, row in zip(notes, texts, rows, strict=True):
            x, level = _middle(note), -_LEADER - row * _LINE_HEIGHT
            label = svg.label_ending_at(text, x - 2 * _PADDING, level + _PADDING)
            self._draw_note(note, [(x, level), (x - _PADDING, level)], label, level + _PADDING)
        return True

    def _draw_note(
        self, note: _Note, leader: list[tuple[float, float]], label: str, baseline: float
    ) -> None:
        left, right = note.left, note.right
        bracket = svg.line((left, -_EDGE), (left, -_TICK), (right, -_TICK), (right, -_EDGE))
        self._shapes += [bracket, svg.line((_middle(note), -_TICK), *leader), label]
        self._top = min(self._top, baseline - _LINE_HEIGHT)

    def _draw_positions(self) -> None:
        """Upright if they fit, or else on their sides; and fewer of them until they do."""
        positions = self._positions(every_piece=True)
        if self._draw_upright(positions) or self._draw_sideways(positions):
            return
        positions = self._positions(every_piece=False)
        while not (self._draw_upright(positions) or self._draw_sideways(positions)):
            positions = positions[1::2]

    def _positions(self, every_piece: bool) -> list[tuple[float, str]]:
        """Where each cut is drawn, and its label. A run may give only its first and its last."""
        bar = self._bar
        cuts = [bar.trim] if bar.trim else []
        for run in bar.runs:
            indexes = range(run.cuts)
            is_whole = run.cuts < 2 or (every_piece and not self._is_block(run))
            cuts += map(run.end_of, indexes if is_whole else (0, indexes[-1]))
        if bar.trims_offcut:
            cuts.append(bar.offcut_end)
        labelled = [(self._x(cut), self._lengths.short(cut)) for cut in cuts]
        return [(x, text) for x, text in labelled if text_width(text) <= _LONGEST_LABEL]

    def _draw_upright(self, positions: list[tuple[float, str]]) -> bool:
        widths = _widths([text for _, text in positions])
        if (centres := _placed([x for x, _ in positions], widths, _NEAR)) is None:
            return False
        for (x, text), centre in zip(positions, centres, strict=True):
            label = svg.label(text, centre, _BAR_HEIGHT + _LEADER + FONT_SIZE)
            self._draw_position(x, centre, label, _LINE_HEIGHT)
        return True

    def _draw_sideways(self, positions: list[tuple[float, str]]) -> bool:
        widths = [float(_LINE_HEIGHT)] * len(positions)
        if (centres := _placed([x for x, _ in positions], widths, _FAR)) is None:
            return False
        for (x, text), centre in zip(positions, centres, strict=True):
            # Figures stand on their baseline, which is a third of their height off their middle.
            label = svg.hanging_label(text, centre + FONT_SIZE / 3, _BAR_HEIGHT + _LEADER + _EDGE)
            self._draw_position(x, centre, label, text_width(text) + _EDGE)
        return True

    def _draw_position(self, x: float, centre: float, label: str, depth: float) -> None:
        foot = _BAR_HEIGHT + _LEADER
        self._shapes += [
            svg.line((x, _BAR_HEIGHT), (x, _BAR_HEIGHT + _TICK), (centre, foot)),
            label,
        ]
        self._bottom = max(self._bottom, foot + depth + _EDGE)


def _name_within(name: str, mark: str, room: float) -> str | None:
    """The whole name if it fits. Long names often start alike, so a stump has the mark too."""
    if text_width(name) <= room:
        return name
    if stump := shortened(name, room - text_width(f"{mark} ")):
        return f"{mark} {stump}"
    return mark if text_width(mark) <= room else None


def _holds(room: float, size: str) -> bool:
    return _BOLD * text_width(size) <= room


def _middle(note: _Note) -> float:
    return (note.left + note.right) / 2


def _widths(texts: Sequence[str]) -> list[float]:
    return [text_width(text) + 2 * _PADDING for text in texts]


def _placed(wanted: list[float], widths: list[float], reach: float) -> list[float] | None:
    """Centres for a row of labels, unless one would be further than `reach` from its place."""
    centres = spread(wanted, widths, _WIDTH)
    if centres is None or any(abs(a - b) > reach for a, b in zip(centres, wanted, strict=True)):
        return None
    return centres

"""Tables for terminals and for Jupyter, in which users' text stays text."""

import html
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

_SHOWN_ROWS = 60


def printable(text: str) -> str:
    """`text` with control characters written out, so that a terminal cannot obey them."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(unicodedata.combining(c) > 0 for c in text)


@dataclass(frozen=True)
class Table:
    """A title, a grid whose first column is text and whose others are figures, and notes."""

    title: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()

    def _notes(self) -> list[str]:
        rounded = "~" in self.title or any("~" in cell for row in self.rows for cell in row[1:])
        return [*self.notes, *["~ marks a rounded figure."] * rounded]

    def text(self) -> str:
        lines = [printable(self.title)]
        if self.rows:
            grid = [[printable(cell) for cell in row] for row in (self.header, *self.rows)]
            widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]
            for row in grid:
                pads = [" " * (w - _width(cell)) for w, cell in zip(widths, row, strict=True)]
                figures = map(str.__add__, pads[1:], row[1:])
                lines.append("  ".join([row[0] + pads[0], *figures]).rstrip())
        return "\n".join([*lines, *map(printable, self._notes())])

    def html(self) -> str:
        def escape(text: str) -> str:
            # Jupyter hands whatever stands between dollar signs to MathJax, unless they are apart.
            return html.escape(printable(text)).replace("$", "<span>$</span>")

        def line(row: Sequence[str], tag: str) -> str:
            first = f'<{tag} style="text-align:left">{escape(row[0])}</{tag}>'
            return f"<tr>{first}{''.join(f'<{tag}>{escape(c)}</{tag}>' for c in row[1:])}</tr>"

        parts = [f"<p><b>{escape(self.title)}</b></p>"]
        notes = self._notes()
        if self.rows:
            body = "".join(line(row, "td") for row in self.rows[:_SHOWN_ROWS])
            head = line(self.header, "th")
            parts.append(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
        if len(self.rows) > _SHOWN_ROWS:
            notes.insert(0, f"{len(self.rows) - _SHOWN_ROWS} more rows; print() shows them all.")
        parts += [f"<p>{escape(note)}</p>" for note in notes]
        return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'

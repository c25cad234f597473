"""Tables for terminals and for Jupyter, in which users' text stays text."""

import html
import unicodedata
from collections.abc import Container, Sequence
from dataclasses import dataclass

_SHOWN_ROWS = 60
ROUNDED_NOTE = "~ marks a rounded figure."


def printable(text: str) -> str:
    """`text` with control characters written out, so that a terminal cannot obey them."""
    return "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text)


def _width(text: str) -> int:
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(unicodedata.combining(c) > 0 for c in text)


@dataclass(frozen=True)
class Table:
    """A title, a grid and notes. Columns of text are set to the left, and figures to the right."""

    title: str
    header: Sequence[str] = ()
    rows: Sequence[Sequence[str]] = ()
    notes: Sequence[str] = ()
    text_columns: Container[int] = (0,)

    def _notes(self) -> list[str]:
        figures = (
            cell for row in self.rows for k, cell in enumerate(row) if k not in self.text_columns
        )
        rounded = "~" in self.title or any("~" in cell for cell in figures)
        return [*self.notes, *[ROUNDED_NOTE] * rounded]

    def grid_lines(self) -> list[str]:
        """The header and the rows in columns, or nothing if there are no rows."""
        lines = []
        if self.rows:
            grid = [[printable(cell) for cell in row] for row in (self.header, *self.rows)]
            widths = [max(map(_width, column)) for column in zip(*grid, strict=True)]
            for row in grid:
                pads = [" " * (w - _width(cell)) for w, cell in zip(widths, row, strict=True)]
                cells = (
                    cell + pad if k in self.text_columns else pad + cell
                    for k, (cell, pad) in enumerate(zip(row, pads, strict=True))
                )
                lines.append("  ".join(cells).rstrip())
        return lines

    def text(self) -> str:
        notes = map(printable, self._notes())
        return "\n".join([printable(self.title), *self.grid_lines(), *notes])

    def html(self) -> str:
        def escape(text: str) -> str:
            # Jupyter hands whatever stands between dollar signs to MathJax, unless they are apart.
            return html.escape(printable(text)).replace("$", "<span>$</span>")

        def line(row: Sequence[str], tag: str) -> str:
            left = ' style="text-align:left"'
            cells = (
                f"<{tag}{left if k in self.text_columns else ''}>{escape(cell)}</{tag}>"
                for k, cell in enumerate(row)
            )
            return f"<tr>{''.join(cells)}</tr>"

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

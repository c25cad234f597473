"""Users' text in HTML and SVG, where it must stay text."""

import html
import unicodedata

from ...show.tables import Table, printable

_JOINERS = "\u200c\u200d"  # Persian and Indic words, and emoji, are spelt with them


def legible(text: str) -> str:
    """`text` with control characters written out. A page, unlike a terminal, shows any space."""
    return "".join(
        " " if unicodedata.category(c) == "Zs" else c if c in _JOINERS else printable(c)
        for c in text
    )


def escaped(text: str, inline_tag: str = "span") -> str:
    # Jupyter hands whatever stands between dollar signs to MathJax, unless they are apart.
    return html.escape(legible(text)).replace("$", f"<{inline_tag}>$</{inline_tag}>")


def isolated(name: str) -> str:
    """A name that cannot reorder the figures beside it, if it is written from the right."""
    return f"<bdi>{escaped(name)}</bdi>"


def element(tag: str, *children: str, kind: str = "") -> str:
    """`children` are markup already. `kind` is the class."""
    opening = f'{tag} class="{kind}"' if kind else tag
    return f"<{opening}>{''.join(children)}</{tag}>"


def paragraph(text: str, kind: str = "") -> str:
    return element("p", escaped(text), kind=kind)


def table_html(table: Table) -> str:
    """Every row of it: on paper there is no other way to see the rest."""

    def row(cells: list[str], tag: str) -> str:
        kinds = ("" if k in table.text_columns else "figure" for k in range(len(cells)))
        pairs = zip(cells, kinds, strict=True)
        return element("tr", *(element(tag, escaped(cell), kind=kind) for cell, kind in pairs))

    body = element("tbody", *(row(list(cells), "td") for cells in table.rows))
    return element("table", element("thead", row(list(table.header), "th")), body, kind="list")

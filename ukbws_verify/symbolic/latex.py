"""LaTeX in which a user's text stays text, in a paper and in a notebook alike."""

from collections.abc import Sequence
from itertools import groupby

_SHOWN_ROWS = 60  # a browser takes seconds to typeset many more

# These are written in math mode, since MathJax does not read LaTeX's escapes inside \text.
_SPECIAL = {
    **{letter: f"\\{letter}" for letter in "_$#%&{}"},
    **{letter: f"{{{letter}}}" for letter in "<>|"},
    "\\": r"\backslash{}",
    "^": r"\hat{\ }",
    "~": r"{\sim}",
}


def text(words: str) -> str:
    r"""Mathematics that shows these very words. Different words give different LaTeX.

    >>> print(text("a_b"))
    \text{a}\_\text{b}
    """
    parts = []
    for is_plain, run in groupby(words, lambda c: c.isprintable() and c not in _SPECIAL):
        if is_plain:
            parts.append(rf"\text{{{''.join(run)}}}")
        else:
            parts += (_SPECIAL.get(c, rf"\langle\text{{U+{ord(c):04X}}}\rangle{{}}") for c in run)
    return "".join(parts)


def display(rows: Sequence[tuple[str, str]], environment: str = "aligned", before: str = "") -> str:
    """Two columns for `_repr_latex_`, cut short if they are very long."""
    lines = [rf"{left} & {right}" for left, right in rows[:_SHOWN_ROWS]]
    if len(rows) > _SHOWN_ROWS:
        lines.append(rf"\vdots & {text(f'and {len(rows) - _SHOWN_ROWS} more')}")
    # The empty group keeps a row that starts with [ from being read as an argument of \\.
    body = r" \\ {} ".join(lines)
    return rf"$\displaystyle {before}\begin{{{environment}}} {body} \end{{{environment}}}$"

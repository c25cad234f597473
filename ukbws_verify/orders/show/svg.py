"""The shapes of a drawing. Each carries its own look, and none has an id that could clash."""

import math

from .labels import is_measurable, text_width
from .markup import escaped

INK, PAPER = "#000", "#fff"
_HATCH_SPACING = 5


def box(left: float, right: float, top: float, height: float, fill: str, kind: str) -> str:
    place = f'x="{left:.2f}" y="{top:g}" width="{right - left:.2f}" height="{height:g}"'
    return f'<rect class="{kind}" {place} fill="{fill}" stroke="{INK}" stroke-width=".7"/>'


def patch(centre: float, width: float, top: float, height: float) -> str:
    """Bare paper, for a label that stands on hatching."""
    place = f'x="{centre - width / 2:.2f}" y="{top:g}" width="{width:.2f}" height="{height:g}"'
    return f'<rect {place} fill="{PAPER}"/>'


def line(*points: tuple[float, float]) -> str:
    return _strokes("M" + "L".join(f"{x:.2f} {y:g}" for x, y in points), INK)


def hatching(left: float, right: float, top: float, height: float) -> str:
    """Lines at 45 degrees, each cut off where it leaves the box."""
    bottom, strokes = top + height, []
    for foot in range(math.ceil(left - height), math.ceil(right), _HATCH_SPACING):
        start, end = max(foot, left), min(foot + height, right)
        strokes.append(
            f"M{start:.1f} {bottom - start + foot:.1f}l{end - start:.1f} {start - end:.1f}"
        )
    return _strokes("".join(strokes), "#666")


def label(text: str, centre: float, baseline: float, kind: str = "") -> str:
    marks = f' class="{kind}"' if kind else ""
    if not is_measurable(text):
        # The browser is told to make it as wide as we took it to be.
        marks += f' textLength="{text_width(text):.1f}" lengthAdjust="spacingAndGlyphs"'
    return f'<text x="{centre:.2f}" y="{baseline:g}"{marks}>{escaped(text, "tspan")}</text>'


def label_ending_at(text: str, end: float, baseline: float) -> str:
    return f'<text x="{end:.2f}" y="{baseline:g}" text-anchor="end">{escaped(text, "tspan")}</text>'


def hanging_label(text: str, baseline: float, top: float) -> str:
    """Text on its side, which is read upwards and ends at `top`."""
    turned = f'transform="translate({baseline:.2f} {top:g}) rotate(-90)" text-anchor="end"'
    return f"<text {turned}>{escaped(text, 'tspan')}</text>"


def _strokes(path: str, colour: str) -> str:
    return f'<path d="{path}" fill="none" stroke="{colour}" stroke-width=".6"/>'

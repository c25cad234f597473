"""The image files of `--plot`. They need no screen."""

import io
import warnings
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from ..certificate.status import Status
from ..errors import InvalidProblem, Stopped
from ..solution import Solution
from .canvas import Figure
from .curve_steps import plot_curve
from .fonts import NO_FONT
from .solution_bar import height, plot_solution
from .totals_line import plot_totals

if TYPE_CHECKING:
    from ..symbolic import Curve

_DOTS_PER_INCH = 130


def image_format(path: str) -> str:
    if (suffix := Path(path).suffix.lower()) not in (".png", ".svg", ".pdf"):
        raise InvalidProblem(f"the name of the plot {path} must end in .png, .svg or .pdf")
    return suffix[1:]


def picture(solution: Solution, path: str) -> tuple[bytes, list[str]]:
    """The image, and what the user should know of it.

    It shows the solution; or for an infeasible total, the gap that it is in, if that can be drawn.
    """
    figure = Figure(figsize=(8, height(solution)), layout="constrained")
    ax, image = figure.add_subplot(), io.BytesIO()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        if solution.status is Status.INFEASIBLE:
            with suppress(InvalidProblem, Stopped):
                plot_totals(solution.problem, ax=ax)
        if not ax.has_data():
            plot_solution(solution, ax=ax)
        figure.savefig(image, format=image_format(path), dpi=_DOTS_PER_INCH)
    # Matplotlib's own warnings say the same again, once for each letter.
    said = (str(warning.message) for warning in caught)
    return image.getvalue(), [message for message in said if message.startswith(NO_FONT)]


def curve_picture(curve: "Curve", path: str) -> bytes:
    figure, image = Figure(figsize=(8, 4.5), layout="constrained"), io.BytesIO()
    plot_curve(curve, ax=figure.add_subplot())
    figure.savefig(image, format=image_format(path), dpi=_DOTS_PER_INCH)
    return image.getvalue()

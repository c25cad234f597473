"""The image file of `ukbws solve --plot`. It needs no screen."""

import io
import warnings
from contextlib import suppress
from pathlib import Path

from ..certificate.status import Status
from ..errors import InvalidProblem, Stopped
from ..solution import Solution
from .canvas import Figure
from .fonts import NO_FONT
from .solution_bar import height, plot_solution
from .totals_line import plot_totals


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
        figure.savefig(image, format=image_format(path), dpi=130)
    # Matplotlib's own warnings say the same again, once for each letter.
    said = (str(warning.message) for warning in caught)
    return image.getvalue(), [message for message in said if message.startswith(NO_FONT)]

"""Pictures, with Matplotlib. Each function draws on `ax`, or on a new figure, and returns it."""

from .curve_steps import plot_curve
from .regions import plot_stage1, plot_stage2
from .solution_bar import plot_solution
from .totals_line import plot_totals

__all__ = ["plot_curve", "plot_solution", "plot_stage1", "plot_stage2", "plot_totals"]

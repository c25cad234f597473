"""The paper's formulas as SymPy objects, and the optimum as a function of the total.

No formula is written here a second time. Each expression comes from running the package's own
function, the one that is proved, on symbols.
"""

from .curve import Curve
from .curve_search import optimum_by_total
from .family import Family, family
from .formulas import sigma, span, weights
from .formulations import Formulation, canonical, stage1, stage2
from .piece import Piece

__all__ = [
    "Curve",
    "Family",
    "Formulation",
    "Piece",
    "canonical",
    "family",
    "optimum_by_total",
    "sigma",
    "span",
    "stage1",
    "stage2",
    "weights",
]

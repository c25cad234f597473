"""After Theorem 3.10. The two formulations have the same optimal configurations.

"x is optimal" means that x is feasible and no feasible rival y is better. Each statement takes any
rival in one formulation, and uses x's optimality in the other on that one rival alone. The values
v may have any sign, so this covers minimising too.
"""

from ..kernel import Claim, Ints, Real, Reals, Size, directly
from ..kernel.terms import Implies
from .definitions import K, canonical, ranges, sigma_point, stage_1
from .theorem_3_10 import converse_of_3_10, theorem_3_10


@directly
def stage_1_optimum_is_canonical(
    n: Size, x: Ints, y: Ints, v: Reals, a: Reals, u: Reals, b: Reals, W: Real
) -> Claim:
    """Counts x that are optimal in Stage 1 have weights, and no canonical rival y is better."""
    no_better = K(n, y, v) <= K(n, x, v)
    return Claim(
        given=[
            ranges(n, a, b),
            stage_1(n, x, a, b, W),
            Implies(stage_1(n, y, a, b, W), no_better),
            canonical(n, y, a, u, b, W),
        ],
        then=[canonical(n, x, a, sigma_point(n, x, a, b, W), b, W), no_better],
        using=lambda: [theorem_3_10(n, x, a, b, W), converse_of_3_10(n, y, a, u, b, W)],
    )


@directly
def canonical_optimum_is_stage_1(
    n: Size, x: Ints, y: Ints, v: Reals, a: Reals, w: Reals, b: Reals, W: Real
) -> Claim:
    """Counts x of a canonical optimum are feasible in Stage 1, and no rival y there is better."""
    no_better = K(n, y, v) <= K(n, x, v)
    return Claim(
        given=[
            ranges(n, a, b),
            canonical(n, x, a, w, b, W),
            Implies(canonical(n, y, a, sigma_point(n, y, a, b, W), b, W), no_better),
            stage_1(n, y, a, b, W),
        ],
        then=[stage_1(n, x, a, b, W), no_better],
        using=lambda: [converse_of_3_10(n, x, a, w, b, W), theorem_3_10(n, y, a, b, W)],
    )

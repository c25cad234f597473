"""Theorem 3.10. If K(x, a) <= W <= K(x, b), then some allowed weights make the total W.

The witness is the sigma point. Conversely, counts that have such weights are feasible in Stage 1.
So the two formulations have the same feasible configurations.
"""

from ..kernel import Claim, Ints, Real, Reals, Size, directly
from .corollary_3_9 import corollary_3_9
from .definitions import canonical, ranges, sigma_point, stage_1
from .lemma_3_8 import total_is_between_the_extremes


@directly
def theorem_3_10(n: Size, x: Ints, a: Reals, b: Reals, W: Real) -> Claim:
    """If counts x have K(x, a) <= W <= K(x, b), then some allowed weights make the total W.

    Item i has a weight from a[i] to b[i], and K(x, w) is the total weight. The weights shown are
    the package's default ones.
    """
    return Claim(
        given=[ranges(n, a, b), stage_1(n, x, a, b, W)],
        then=[canonical(n, x, a, sigma_point(n, x, a, b, W), b, W)],
        using=lambda: [corollary_3_9(n, x, a, a, b, W)],
    )


@directly
def converse_of_3_10(n: Size, x: Ints, a: Reals, w: Reals, b: Reals, W: Real) -> Claim:
    """If allowed weights w make the total W with the counts x, then K(x, a) <= W <= K(x, b)."""
    return Claim(
        given=[canonical(n, x, a, w, b, W)],
        then=[stage_1(n, x, a, b, W)],
        using=lambda: [total_is_between_the_extremes(n, x, a, w, b)],
    )

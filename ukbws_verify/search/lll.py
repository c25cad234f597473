"""Lattice basis reduction (Lenstra, Lenstra and Lovasz, 1982), in de Weger's integral form.

It shortens each vector by whole multiples of those before it, and swaps two neighbours where that
makes the earlier one much shorter. Every step keeps the lattice. We need only the dual basis, so
that is what is kept up to date. SymPy has an LLL, but importing it takes longer than most searches.
"""

from operator import mul

from .work import Work

_WORK_PER_YIELD = 800  # a yield through all the callers costs about as much as a small step
_LOVASZ_PERCENT = 95  # a swap must shorten to this; nearer 100 is slower and hardly better


def thin_directions(vectors: list[list[int]]) -> Work[list[list[int]]]:
    """The dual of a reduced basis, for the lattice in which unit vector j maps to `vectors[j]`.

    The unit ball is thinnest along the last direction. The directions are unimodular: counts are
    whole exactly when they are whole along each.
    """
    n, basis = len(vectors), _Basis(len(vectors))
    for i in range(n):
        basis.orthogonalise(vectors, i)
        yield 3 * i * i
    k, work = 1, 0  # the vectors before k are reduced
    while k < n:
        basis.shorten(k, k - 1)
        if basis.swap_if_shorter(k):
            k = max(1, k - 1)
        else:
            for j in reversed(range(k - 1)):
                basis.shorten(k, j)
            k += 1
        work += 20 + n * (8 + basis.gram[k - 1].bit_length() // 64)
        if work >= _WORK_PER_YIELD or k == n:
            yield work
            work = 0
    return basis.dual


class _Basis:
    """A basis by its Gram-Schmidt figures, all scaled to be whole."""

    def __init__(self, n: int) -> None:
        self.dual = [[int(i == j) for j in range(n)] for i in range(n)]
        self.gram = [1] * (n + 1)  # gram[i] is the Gram determinant of the first i vectors
        self.mu = [[0] * n for _ in range(n)]  # mu[i][j] is the usual one times gram[j + 1]

    def orthogonalise(self, vectors: list[list[int]], i: int) -> None:
        gram, mu = self.gram, self.mu
        for j in range(i + 1):
            product = sum(map(mul, vectors[i], vectors[j]))
            for k in range(j):
                product = (gram[k + 1] * product - mu[i][k] * mu[j][k]) // gram[k]
            if j < i:
                mu[i][j] = product
            else:
                gram[i + 1] = product

    def shorten(self, k: int, j: int) -> None:
        """Take from vector k the nearest whole multiple of vector j."""
        dual, gram, mu = self.dual, self.gram, self.mu
        if times := (2 * mu[k][j] + gram[j + 1]) // (2 * gram[j + 1]):
            dual[j] = [own + times * other for own, other in zip(dual[j], dual[k], strict=True)]
            mu[k][:j] = [own - times * other for own, other in zip(mu[k], mu[j][:j], strict=False)]
            mu[k][j] -= times * gram[j + 1]

    def swap_if_shorter(self, k: int) -> bool:
        """Swap the vectors k - 1 and k, if Lovasz's condition asks for it."""
        dual, gram, mu = self.dual, self.gram, self.mu
        between = mu[k][k - 1]
        shorter = (gram[k - 1] * gram[k + 1] + between * between) // gram[k]
        if 100 * shorter >= _LOVASZ_PERCENT * gram[k]:
            return False
        dual[k - 1], dual[k] = dual[k], dual[k - 1]
        mu[k - 1][: k - 1], mu[k][: k - 1] = mu[k][: k - 1], mu[k - 1][: k - 1]
        for row in mu[k + 1 :]:
            old = row[k]
            row[k] = (gram[k + 1] * row[k - 1] - between * old) // gram[k]
            row[k - 1] = (shorter * old + between * row[k]) // gram[k + 1]
        gram[k] = shorter
        return True

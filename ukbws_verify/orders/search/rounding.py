"""A row that needs no master, for orders with long parts: sizes are rounded to prices.

Beside a part that is nearly as long as the bar nothing else fits, so it may as well count as the
whole bar, if the parts that would fit count as nothing (Martello and Toth). And a bar holds only
two parts that are longer than its third, so each may count as a half (Fekete and Schepers). Such
roundings are dual feasible functions: no bar holds more than 1 in them. All are tried at once.
"""

import numpy as np

from .material import Material
from .tree import Row, price_of_demand

_SHARES = 4  # a size is rounded to halves, thirds and so on, up to this
_MAX_THRESHOLDS = 200
_SAFE = 2**62  # sums below this fit NumPy's integers


def rounded_row(material: Material) -> Row | None:
    """The strongest such row for the longest stock. It holds for the shorter ones too."""
    top = max((top for _, top in material.windows), default=0)
    if top < max(material.smallest) or top * _SHARES * (2 + sum(material.fewest)) >= _SAFE:
        return None
    sizes, demands = np.array(material.smallest), np.array(material.fewest)
    short = np.unique(np.append(sizes[2 * sizes <= top], (top + 1) // 2))
    thresholds = short[:: -(1 + len(short) // _MAX_THRESHOLDS), None]
    kept = np.where(sizes > top - thresholds, top, np.where(sizes < thresholds, 0, sizes))
    rows = [(kept, top)]
    for k in range(1, _SHARES + 1):
        shares, rest = np.divmod(kept * (k + 1), top)
        rows.append((np.where(rest, shares * (k + 1), shares * k), k * (k + 1)))
    best = [(prices[(prices @ demands).argmax()].tolist(), holds) for prices, holds in rows]
    prices, holds = max(best, key=lambda row: price_of_demand(material, row[0]) / row[1])
    terms = dict.fromkeys(range(len(material.windows)), holds)
    return Row(dict(terms.items()), price_of_demand(material, prices), prices)

"""What is kept of a table once its rows are read. A file with no table has one too."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction

from ..provenance import Reading
from .decimal_separator import DecimalSeparator
from .scale import Scale


@dataclass(frozen=True, slots=True)
class Source:
    """What the total and the other options must know of the table that they go with."""

    separator: DecimalSeparator
    scale: Scale
    reading: Reading  # so far, without the remarks
    # By size, a warning for the case that it is the total. In any language, a first or last row
    # with only a label and that size may be the stock's length.
    if_the_total: Mapping[Fraction, str] | None = None

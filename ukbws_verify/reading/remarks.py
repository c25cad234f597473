"""The notes and warnings that reading gives rise to."""

import warnings
from dataclasses import dataclass, field

from ..errors import ReadingWarning
from ..provenance import Reading


@dataclass(slots=True)
class Remarks:
    """The notes and warnings of a `Reading`, while they are gathered."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def issue_warnings(reading: Reading, calls_below_the_user: int = 1) -> None:
    """Each warning points at the user's own line."""
    for warning in reading.doubts:
        warnings.warn(warning, ReadingWarning, stacklevel=2 + calls_below_the_user)

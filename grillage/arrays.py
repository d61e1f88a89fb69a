"""Array types, and the few array idioms that several packages share."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]


def ranges(start: Ints, stop: Ints) -> tuple[Ints, Ints]:
    """Every `range(start[k], stop[k])` end to end: for each value, its `k` and the value."""
    count = np.maximum(stop - start, 0)
    owner = np.repeat(np.arange(len(count)), count)
    return owner, np.arange(len(owner)) + (start - np.cumsum(count) + count)[owner]

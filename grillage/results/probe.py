"""A question put to a solved structure, as a linear function of its state.

One probe serves a load case, an envelope and an influence surface alike.
"""

from dataclasses import dataclass, field

import numpy as np

from grillage.arrays import Bools, Floats, Ints


@dataclass(frozen=True)
class Probe:
    """k values, each a weighted sum over s sections of elements and over r nodes.

    Weights that are None count as zero.
    """

    names: tuple[str, ...]
    element: Ints = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    at: Floats = field(default_factory=lambda: np.empty(0))
    """Distance along the flexible length."""
    after: Bools = field(default_factory=lambda: np.empty(0, dtype=np.bool_))
    """Whether the section lies just past a concentrated load at that distance."""
    forces: Floats | None = None
    """(k, s, 6): weights on the element's own N Vy Vz T My Mz."""
    motions: Floats | None = None
    """(k, s, 6): weights on the displacement and rotation of its centroid, in global axes."""
    node: Ints = field(default_factory=lambda: np.empty(0, dtype=np.intp))
    displacements: Floats | None = None
    """(k, r, 6)"""
    reactions: Floats | None = None
    """(k, r, 6)"""

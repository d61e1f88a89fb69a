"""5.3.1(6): the limits within which a ribbed floor counts as a slab."""

import numpy as np

from grillage.codes.members import CrossSections, Limit, RibLayout

_CLAUSE = "5.3.1(6)"
_BEAMS = (
    "These ribs are therefore not assumed to share load, and have the minimum stirrups (links) of "
    "a beam (6.2.1(4))"
)
_DISCRETE = (
    "That limit applies only if a ribbed floor is analysed as a plain slab. No action is needed, "
    "because each rib is analysed here as a separate member"
)


def limits(s: CrossSections, layout: RibLayout) -> tuple[Limit, ...]:
    topping = np.maximum((layout.spacing - s.b_top) / 10, np.where(layout.filled, 40.0, 50.0))
    crossing = "clear distance between cross ribs or supports"
    return (
        Limit("spacing", _CLAUSE, layout.spacing, 1500.0, True, _BEAMS),
        Limit("topping", _CLAUSE, s.hf, topping, False, _BEAMS),
        Limit("depth below the slab", _CLAUSE, s.stem, 4 * s.mean_width, True, _DISCRETE, False),
        Limit(crossing, _CLAUSE, layout.cross_spacing, 10 * s.h, True, _DISCRETE, False),
    )

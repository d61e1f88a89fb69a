"""Sections 8 and 9, and 7.3.3: the room that bars need, and how far apart they may be."""

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.codes.code import Code
from grillage.codes.en1992.materials import fctd, fctm, fyd
from grillage.codes.members import CrossSections

AGGREGATE = 20.0
BAR_SPACING = 350.0
"""9.2.3(4), which is kept where there is no torsion too."""


def clear_gap(code: Code, diameter: Floats) -> Floats:
    """8.2(2); recalled."""
    own = code.parameters
    return np.maximum(own["k1_spacing"] * diameter, max(AGGREGATE + own["k2_spacing"], 20.0))


def link_spacings(code: Code, d: Floats) -> tuple[Floats, Floats]:
    """(9.6N) along the member, and (9.8N) across it."""
    return code.parameters["s_l_max_over_d"] * d, np.minimum(
        code.parameters["s_t_max_over_d"] * d, 600.0
    )


def torsion_spacing(s: CrossSections) -> Floats:
    """9.2.3(3)."""
    return np.minimum((s.bw + s.h) / 4, np.minimum(s.bw, s.h))


def tie_spacing(diameter: Floats) -> Floats:
    """9.2.1.2(3); recalled."""
    return 15 * diameter


def side_bars(s: CrossSections, twisted: Bools) -> tuple[Floats, Floats]:
    """9.2.3(4); and 7.3.3(3), which is recalled: (7.1) with k = 0.5, over the whole depth."""
    deep = s.h >= 1000
    spacing = np.where(deep, 300.0, np.where(twisted, BAR_SPACING, np.inf))
    return spacing, deep * 0.4 * 0.5 * fctm(s.fc) * s.mean_width * s.h / s.fy


def top_anchorage(code: Code, s: CrossSections, diameter: Floats) -> Floats:
    """(8.2) and (8.3), recalled: a straight bar at yield, in poor bond if h is over 250 mm."""
    bond = 2.25 * np.where(s.h > 250, 0.7, 1.0) * fctd(code, np.minimum(s.fc, 60.0))
    return np.asarray(diameter / 4 * fyd(code, s.fy) / bond)

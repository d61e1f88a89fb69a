"""Bending: 3.1.7, 5.3.2.1, 5.5 and 9.2.1.1."""

import numpy as np

from grillage.arrays import Floats
from grillage.codes.code import Code
from grillage.codes.en1992 import materials
from grillage.codes.flexure import Block, Values


def block(code: Code, fck: Values, fyk: Values) -> Block:
    """(3.19) to (3.22). The neutral axis is held to (5.10) with no redistribution, and to yield."""
    own, beyond = code.parameters, np.maximum(fck - 50, 0.0)
    high, strain = materials.is_high_strength(fck), materials.crushing_strain(fck)
    fixed = np.where(high, own["k3_redistribution"], own["k1_redistribution"])
    slope = np.where(high, own["k4_redistribution"], own["k2_redistribution"])
    fyd = materials.fyd(code, fyk)
    limit = (1 - fixed) / (slope * (0.6 + 0.0014 / strain))
    return Block(
        stress=(1 - beyond / 200) * materials.fcd(code, fck),
        ratio=0.8 - beyond / 400,
        strain=strain,
        fy=fyd,
        modulus=materials.STEEL_MODULUS,
        limit=np.minimum(limit, strain / (strain + fyd / materials.STEEL_MODULUS)),
    )


def minimum_ratio(code: Code, fck: Values, fyk: Values) -> Floats:
    """(9.1N): As,min over bt d."""
    own = code.parameters
    return np.asarray(
        np.maximum(own["As_min_coefficient"] * materials.fctm(fck) / fyk, own["rho_min"])
    )


def flange_overhang(clear: Values, l0: Values) -> Floats:
    """(5.7a) and (5.7b). `clear` is bi, and `l0` lies between points of no moment."""
    return np.asarray(np.minimum(np.minimum(0.2 * clear + 0.1 * l0, 0.2 * l0), clear))

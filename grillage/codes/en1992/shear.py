"""6.2 and 9.2.2: shear, with vertical links and no axial force."""

import numpy as np

from grillage.arrays import Floats
from grillage.codes.code import Code
from grillage.codes.en1992.materials import fcd, fctd, fyd
from grillage.codes.flexure import Values

LEVER = 0.9
"""6.2.3(1): z over d."""


def size_factor(d: Values) -> Floats:
    """k in (6.2)."""
    return np.asarray(np.minimum(1 + np.sqrt(200 / d), 2.0))


def least_stress(code: Code, fck: Values, d: Values) -> Floats:
    """(6.3N): vmin."""
    return np.asarray(code.parameters["v_min_coefficient"] * size_factor(d) ** 1.5 * np.sqrt(fck))


def concrete_stress(code: Code, fck: Values, d: Values, rho: Values) -> Floats:
    """(6.2) and (6.47): VRd,c over bw d."""
    factor = code.parameters["C_Rd_c_times_gamma_c"] / code.parameters["gamma_c"]
    stress = factor * size_factor(d) * np.cbrt(100 * np.minimum(rho, 0.02) * fck)
    return np.asarray(np.maximum(stress, least_stress(code, fck, d)))


def nu(code: Code, fck: Values) -> Floats:
    """(6.6N): the share of its strength that concrete keeps when it is cracked in shear."""
    return np.asarray(code.parameters["nu_coefficient"] * (1 - fck / 250))


def nu_1(code: Code, fck: Values) -> Floats:
    """6.2.3(3)."""
    own = code.parameters["nu_1"]
    return np.full(np.shape(fck), own) if own else nu(code, fck)


def strut_resistance(code: Code, fck: Values, bw: Values, z: Values, cot: Values) -> Floats:
    """(6.9): VRd,max."""
    return np.asarray(bw * z * nu_1(code, fck) * fcd(code, fck) / (cot + 1 / cot))


def steepest_strut(code: Code) -> float:
    """The cot theta that (6.7N) allows at which struts are strongest."""
    return min(max(code.parameters["cot_theta_min"], 1.0), code.parameters["cot_theta_max"])


def flattest_strut(code: Code, used: Values, greatest: float | None = None) -> Floats:
    """The greatest cot theta at which struts hold, if this share of them is `used` at 45 degrees.

    Where none holds, it is the angle at which they are strongest.
    """
    own = code.parameters
    least, greatest = (1.0, greatest) if greatest else (steepest_strut(code), own["cot_theta_max"])
    used = np.clip(used, 1e-9, 1.0)
    return np.asarray(np.clip((1 + np.sqrt(1 - used**2)) / used, least, greatest))


def links(shear: Values, z: Values, fywd: Values, cot: Values) -> Floats:
    """(6.8): Asw / s."""
    return np.asarray(shear / (z * fywd * cot))


def minimum_links(code: Code, fck: Values, fyk: Values, bw: Values) -> Floats:
    """(9.4) and (9.5N): Asw / s."""
    return np.asarray(code.parameters["rho_w_min_coefficient"] * np.sqrt(fck) / fyk * bw)


def flange_stress(shear: Values, share: Values, z: Values, hf: Values) -> Floats:
    """(6.20): vEd beside an overhang with a `share` of the flange. `shear` is ΔM over Δx."""
    return np.asarray(shear * share / (z * hf))


def flange_strength(code: Code, fck: Values) -> Floats:
    """(6.22), with the struts at 45 degrees."""
    return nu(code, fck) * fcd(code, fck) / 2


def flange_steel(code: Code, fck: Values, fyk: Values, stress: Values, hf: Values) -> Floats:
    """(6.21): Asf / sf in a compressed flange; none under the stress of 6.2.4(6)."""
    own = code.parameters
    cot = flattest_strut(code, stress / flange_strength(code, fck), own["cot_theta_f_max"])
    steel = stress * hf / (fyd(code, fyk) * cot)
    return np.where(stress > own["k_flange"] * fctd(code, fck), steel, 0.0)

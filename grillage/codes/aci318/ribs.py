"""8.8 and 9.8: the limits of joist construction."""

import numpy as np

from grillage.codes.aci318 import ACI318
from grillage.codes.members import CrossSections, Limit, RibLayout

_BEAMS = (
    "These ribs are therefore designed as beams (9.8.1.8), without the 10 % increase in Vc or the "
    "exemption from minimum stirrups"
)


def limits(code: ACI318, s: CrossSections, layout: RibLayout) -> tuple[Limit, ...]:
    """Blocks between the ribs are not taken to be structural."""
    topping = np.maximum((layout.spacing - s.b_top) / 12, code.length(2, 50))
    clear = layout.spacing - s.b_soffit
    return (
        Limit("width", "9.8.1.2", s.b_soffit, code.length(4, 100), False, _BEAMS),
        Limit("depth below the slab", "9.8.1.3", s.stem, 3.5 * s.b_soffit, True, _BEAMS),
        Limit("clear spacing", "9.8.1.4", clear, code.length(30, 750), True, _BEAMS),
        Limit("topping", "9.8.3.1", s.hf, topping, False, _BEAMS),
    )

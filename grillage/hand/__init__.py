"""Hand methods: formulas on plain numbers, in any consistent units.

Each returns its intermediate quantities. Rib moments are positive sagging. A torque or a column
moment has the sign of the rib moments that cause it.
"""

from grillage.hand import aci, cakiroglu, folded_plate, halbritter, preliminary, schmid
from grillage.hand.discrete import slope_deflection, sway_stiffness
from grillage.hand.ribs import FloorStrip, RibLoads, continuous_beam
from grillage.hand.torsion_bar import TorsionBar, fixed_edge_beam

__all__ = [
    "FloorStrip",
    "RibLoads",
    "TorsionBar",
    "aci",
    "cakiroglu",
    "continuous_beam",
    "fixed_edge_beam",
    "folded_plate",
    "halbritter",
    "preliminary",
    "schmid",
    "slope_deflection",
    "sway_stiffness",
]

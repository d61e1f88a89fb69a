"""Çakıroğlu's methods (Der Bauingenieur, 1958, and İTÜ Dergisi, 1963; as given by Almas, 1965).

The ribs are infinitely close, with `EI` and moments per width. `columns` is the rotational
stiffness of those above and below together. A tie beam on the column line counts with what it has
beyond one rib.
"""

from grillage.hand.cakiroglu.distribution import Distribution, distribute
from grillage.hand.cakiroglu.edge import EdgeBeam, Relaxation, edge_beam, k1, k_factor, relax
from grillage.hand.cakiroglu.sway import FictitiousBeam, SwayMoments, fictitious_beam

__all__ = [
    "Distribution",
    "EdgeBeam",
    "FictitiousBeam",
    "Relaxation",
    "SwayMoments",
    "distribute",
    "edge_beam",
    "fictitious_beam",
    "k1",
    "k_factor",
    "relax",
]

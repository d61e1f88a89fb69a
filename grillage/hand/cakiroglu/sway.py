"""Lateral load: the beam that stands for the ribs in a plane frame (I IIa to IIc, and II 4.4)."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.hand import _inputs as require
from grillage.hand.cakiroglu.edge import k1
from grillage.hand.torsion_bar import TorsionBar, tanh_ratio


@dataclass(frozen=True)
class SwayMoments:
    """An entry for each span beside the joint."""

    tie: Floats
    ribs: Floats
    """All the ribs of a bay together."""
    rib_at_column: Floats
    rib_at_middle: Floats
    torque: float
    """Beside the column: half of what all ribs but the column's put on the beam."""


@dataclass(frozen=True)
class FictitiousBeam:
    beta: float
    width_ratio: float
    """tanh β / β."""
    ribs_EI: float
    EI: Floats
    """Ribs and tie beam together, for each span beside the joint."""
    bay: float

    def share(self, moments: ArrayLike, spacing: float) -> SwayMoments:
        """Hands the frame's end moments, one for each span, back to the tie beam and the ribs."""
        require.finite(moments=moments)
        require.positive(spacing=spacing)
        whole = require.each("moments", moments, len(self.EI))
        ribs = whole * self.ribs_EI / self.EI
        at_column, at_middle = np.outer(k1(self.beta, [1, 0]), ribs * spacing / self.bay)
        torque = float((ribs - at_column).sum() / 2)
        return SwayMoments(whole - ribs, ribs, at_column, at_middle, torque)


def fictitious_beam(
    *, EI: float, spans: Sequence[float], GJ: float, bay: float, tie_EI: ArrayLike = 0.0
) -> FictitiousBeam:
    """At one torsion beam, with the one or two `spans` beside it bent in double curvature."""
    require.positive(EI=EI, spans=spans, bay=bay)
    require.not_negative(tie_EI=tie_EI)
    beta = TorsionBar(GJ=GJ, k=float(np.sum(6 * EI / np.asarray(spans))), length=bay).beta
    ribs = EI * bay * tanh_ratio(beta)
    with_ties = ribs + require.each("tie_EI", tie_EI, len(spans))
    return FictitiousBeam(beta, tanh_ratio(beta), ribs, with_ties, bay)

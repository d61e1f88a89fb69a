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
    """The beam that stands for a bay of ribs in a plane frame under lateral load."""

    beta: float
    width_ratio: float
    """tanh β / β."""
    ribs_EI: float
    EI: Floats
    """Ribs and tie beam together, for each span beside the joint."""
    bay: float

    def share(self, moments: ArrayLike, spacing: float) -> SwayMoments:
        """Shares the frame's end moments between the tie beam and the ribs.

        Args:
            moments: The fictitious beam's moment at this joint in each span, in force × length.
            spacing: The distance between the ribs' centres.
        """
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
    """The beam that stands for the ribs at one torsion beam, when they bend in double curvature.

    Args:
        EI: The ribs' bending stiffness per width, in force × length.
        spans: The lengths of the one or two spans of the ribs beside the torsion beam.
        GJ: The beam's torsional stiffness, in force × length².
        bay: The beam's length between columns.
        tie_EI: The bending stiffness that a beam on the column line has beyond that of one rib, in
            force × length².

    Returns:
        The stiffness to use in a plane frame, as `EI`. Its `share` hands the moments back.

    Example:
        >>> beam = fictitious_beam(EI=9.6, spans=[6.5], GJ=4.886, bay=3.2)
        >>> print(f"{beam.EI[0]:.2f}")
        13.88
    """
    require.positive(EI=EI, spans=spans, bay=bay)
    require.not_negative(tie_EI=tie_EI)
    beta = TorsionBar(GJ=GJ, k=float(np.sum(6 * EI / np.asarray(spans))), length=bay).beta
    ribs = EI * bay * tanh_ratio(beta)
    with_ties = ribs + require.each("tie_EI", tie_EI, len(spans))
    return FictitiousBeam(beta, tanh_ratio(beta), ribs, with_ties, bay)

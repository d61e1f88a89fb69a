"""Schmid's effective width (Der Bauingenieur, 1964; as given by Almas, 1965).

Each bay of the edge beam is taken as symmetrical, so that its ribs act on the column as a beam of
an effective width. The inner supports turn freely, and no beam ties the columns.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.hand import _inputs as require
from grillage.hand.torsion_bar import TorsionBar, fixed_edge_beam

__all__ = ["EdgeBeam", "Joint", "Kani", "edge_beam", "kani"]


@dataclass(frozen=True)
class Joint:
    """A column's joint with the edge beam, once it has turned. Tuples have an entry a bay."""

    rotation: float
    moment_at_column: float
    """What the ribs put on the beam, per width. Add the overhang's moment for the rib's own."""
    moment_at_middle: tuple[float, ...]
    torques: tuple[float, ...]
    column_moment: float
    bars: tuple[TorsionBar, ...]


@dataclass(frozen=True)
class EdgeBeam:
    """The bays beside one column while it is held. Tuples have an entry a bay."""

    EK: float
    """E times Kani's stiffness K of the ribs, per width."""
    lambdas: tuple[float, ...]
    widths: tuple[float, ...]
    fixed_end_moment: float
    fixed_torques: tuple[float, ...]
    eccentric_moment: float
    bars: tuple[TorsionBar, ...]

    @property
    def stiffness(self) -> float:
        """4 E Σ K_R."""
        return 4 * self.EK * sum(self.widths)

    @property
    def unbalanced(self) -> float:
        """The moment on the column's joint while it cannot rotate."""
        return sum(self.fixed_torques) + self.eccentric_moment

    def on_columns(self, columns: float) -> Joint:
        """The joint once it has rotated on its columns.

        Args:
            columns: The rotational stiffness of the columns above and below together, in force ×
                length per radian, such as 4 EI/h for each.
        """
        require.stiffness(columns=columns)
        return self.turned(self.unbalanced / (columns + self.stiffness))

    def turned(self, rotation: float) -> Joint:
        """The joint at a given rotation, in radians."""
        moment = self.fixed_end_moment - 4 * self.EK * rotation
        bars = tuple(bar.turned(rotation, rotation) for bar in self.bars)
        return Joint(
            rotation,
            moment,
            tuple(float(bar.rib_moment(bar.length / 2)) for bar in bars),
            tuple(moment * width for width in self.widths),
            moment * sum(self.widths) + self.eccentric_moment,
            bars,
        )


def edge_beam(
    *,
    EI: float,
    span: float,
    q: float,
    GJ: float,
    bays: Sequence[float],
    support_moment: float = 0.0,
    carry_over: float = 0.0,
    overhang: float = 0.0,
    reaction: float = 0.0,
    eccentricity: float = 0.0,
) -> EdgeBeam:
    """The effective widths of the ribs beside one column (his equations 2 to 23).

    Args:
        EI: The ribs' bending stiffness per width, in force × length.
        span: The ribs' span beside the edge beam, a length.
        q: The downward load on that span, in force / length².
        GJ: The beam's torsional stiffness, in force × length².
        bays: The lengths of the one or two bays of the beam beside the column.
        support_moment: The ribs' moment per width at the next support, with all supports free to
            rotate. Hogging is negative.
        carry_over: The share of a moment at the edge beam that reaches the next support: 0 for a
            hinge there, 0.268 for many equal spans, 0.5 for a fixed end, and -1 for one symmetrical
            span. His γ has the opposite sign.
        overhang: The moment per width of ribs that overhang the edge beam. Hogging is negative.
            `support_moment` must include its effect.
        reaction: The beam's downward force on the column.
        eccentricity: That force's distance from the column's axis, positive towards the span.

    Returns:
        The bays while the column cannot rotate. Pass it to `kani`, or call its `on_columns`.

    Example:
        >>> beam = edge_beam(
        ...     EI=2.3, span=4.5, q=0.9, GJ=6.39, bays=(6, 6), support_moment=-1.41,
        ...     carry_over=0.268,
        ... )
        >>> print(f"{beam.widths[0]:.2f} {beam.on_columns(11).moment_at_column:.2f}")
        1.74 -1.16
    """
    require.positive(bays=bays)
    require.finite(overhang=overhang, reaction=reaction, eccentricity=eccentricity)
    if np.shape(bays) not in ((1,), (2,)):
        raise ModelError(Problem(("bays",), "list the one or two bays beside the column."))
    hinged = support_moment + 2 * overhang
    bars = tuple(
        fixed_edge_beam(
            EI=EI, span=span, q=q, GJ=GJ, bay=bay, support_moment=hinged, carry_over=carry_over
        )
        for bay in bays
    )
    return EdgeBeam(
        bars[0].k / 4,
        tuple(2 * bar.beta for bar in bars),
        tuple(bar.effective_width for bar in bars),
        bars[0].m0,
        tuple(bar.m0 * bar.effective_width for bar in bars),
        -reaction * eccentricity,
        bars,
    )


@dataclass(frozen=True)
class Kani:
    """Rows are levels, from the lowest."""

    factors: Floats
    """Rotation factors of the ribs, the column below and the column above. They add up to -1/2."""
    cycles: Floats
    """(cycles, levels, 3): the rotation contributions of those members after each cycle."""
    joints: tuple[Joint, ...]
    column_moments: Floats
    """In the column below and in the column above."""


def kani(
    beams: Sequence[EdgeBeam],
    columns: ArrayLike,
    *,
    fixity: float = 1.0,
    above: float = 0.0,
) -> Kani:
    """Kani's iteration down one line of columns that does not sway.

    Args:
        beams: The edge beam on each level, from the lowest.
        columns: EI/h of the column beneath each level, in force × length.
        fixity: From 0 for a pinned foot to 1 for a fixed one.
        above: The rotational stiffness of a column over the top level, such as 4 EI/h.

    Returns:
        The factors, each cycle of the iteration, and the joints and columns that result.

    Example:
        >>> beam = edge_beam(
        ...     EI=7.1, span=8, q=0.75, GJ=31.6, bays=(3, 6), support_moment=-3.88, carry_over=0.268
        ... )
        >>> floor, roof = kani([beam, beam], 0.89, fixity=0).joints
        >>> print(f"{floor.moment_at_column:.2f} {roof.moment_at_column:.2f}")
        -1.97 -1.43
    """
    require.positive(columns=columns, beams=len(beams))
    require.fraction(fixity=fixity)
    require.not_negative(above=above)
    below = require.each("columns", columns, len(beams))
    linking = np.r_[0.0, below[1:], 0.0]
    below[0] *= (3 + fixity) / 4
    members = np.column_stack(
        [[beam.stiffness / 4 for beam in beams], below, np.r_[below[1:], above / 4]]
    )
    total = members.sum(axis=1)
    # A contribution is its member's EK times `turn`. The two outer entries are the far ends.
    turn = np.zeros(len(beams) + 2)
    cycles = []
    while True:
        before = turn.copy()
        for level in reversed(range(len(beams))):
            from_far_ends = linking[level] * turn[level] + linking[level + 1] * turn[level + 2]
            turn[level + 1] = -(beams[level].unbalanced + from_far_ends) / (2 * total[level])
        cycles.append(members * turn[1:-1, None])
        if not np.abs(turn - before).max() > 1e-13 * np.abs(turn).max():
            break
    far = np.column_stack([linking[:-1] * turn[:-2], linking[1:] * turn[2:]])
    return Kani(
        -members / (2 * total[:, None]),
        np.array(cycles),
        tuple(beam.turned(-t / 2) for beam, t in zip(beams, turn[1:-1].tolist(), strict=True)),
        -(2 * cycles[-1][:, 1:] + far),
    )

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
        return sum(self.fixed_torques) + self.eccentric_moment

    def on_columns(self, columns: float) -> Joint:
        """`columns` is the rotational stiffness of those above and below together."""
        require.stiffness(columns=columns)
        return self.turned(self.unbalanced / (columns + self.stiffness))

    def turned(self, rotation: float) -> Joint:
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
    """The one or two `bays` beside a column (his equations 2 to 23). His γ is -`carry_over`.

    `overhang` is the moment per width of ribs that go on past the beam, and `support_moment`
    includes its effect. The beam's `reaction` acts at an `eccentricity` from the column's axis,
    positive towards the span.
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
    """Kani's iteration down one line of columns that does not sway, with a beam on each level.

    `columns` is EI/h of the storey beneath each level, and `fixity` that of the base. `above` is
    the rotational stiffness of a column over the top level.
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

"""Halbritter's edge beam on columns (Beton- und Stahlbetonbau, 1958; as given by Almas, 1965).

The bays are equal and endless, the inner supports turn freely, and no beam ties the columns.
`columns` is the rotational stiffness of those above and below together. `support_moment` and
`carry_over` are his m̄₁ and γ₁, as in `fixed_edge_beam`. His constants 14 and 7 stand for
E/G = 7/3; here GJ is given. His equation 6 has l/6EJ on its second term, and equation 11 has -γ₁
and ql²/4, where the thesis misprints them.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.hand import _inputs as require
from grillage.hand.ribs import rib_places
from grillage.hand.torsion_bar import TorsionBar, fixed_edge_beam

__all__ = ["Slab", "TBeams", "slab", "t_beams"]


@dataclass(frozen=True)
class Slab:
    """Halbritter's results for a slab. Rib moments are per width, and `torque` is at a column."""

    k: float
    column_term: float
    """What the columns add to 2 - γ₁ in his equation 7."""
    moment_at_column: float
    moment_at_middle: float
    next_at_column: float
    """At the next support."""
    next_at_middle: float
    torque: float
    column_moment: float
    bar: TorsionBar


def slab(
    *,
    EI: float,
    span: float,
    q: float,
    GJ: float,
    bay: float,
    columns: float,
    support_moment: float = 0.0,
    carry_over: float = 0.0,
) -> Slab:
    """An edge beam on columns, under a slab or closely spaced ribs (his equations 1 to 8).

    Args:
        EI: The ribs' bending stiffness per width, in force × length.
        span: The ribs' span beside the edge beam, a length.
        q: The downward load on that span, in force / length².
        GJ: The beam's torsional stiffness, in force × length².
        bay: The beam's length between columns.
        columns: The rotational stiffness of the columns above and below together, in force × length
            per radian, such as 4 EI/h for each.
        support_moment: The ribs' moment per width at the next support, with all supports free to
            rotate. Hogging is negative.
        carry_over: The share of a moment at the edge beam that reaches the next support: 0 for a
            hinge there, 0.268 for many equal spans, 0.5 for a fixed end, and -1 for one symmetrical
            span.

    Returns:
        The ribs' moments, the beam's torque, and the moment in both columns together.

    Example:
        >>> found = slab(
        ...     EI=2.3, span=4.5, q=0.9, GJ=6.39, bay=6, columns=11, support_moment=-1.41,
        ...     carry_over=0.267,
        ... )
        >>> print(f"{found.moment_at_column:.2f} {found.torque:.2f}")
        -1.16 -2.03
    """
    require.positive(columns=columns)
    bar = fixed_edge_beam(
        EI=EI, span=span, q=q, GJ=GJ, bay=bay, support_moment=support_moment, carry_over=carry_over
    )
    column_term = 12 * EI / (span * columns) * bar.effective_width
    at_column = -(q * span**2 / 4 + support_moment) / (column_term + 2 - carry_over)
    torque = at_column * bar.effective_width
    bar = bar.turned(2 * torque / columns, 2 * torque / columns)
    at_middle = float(bar.rib_moment(bay / 2))
    return Slab(
        bar.decay,
        column_term,
        at_column,
        at_middle,
        support_moment - carry_over * at_column,
        support_moment - carry_over * at_middle,
        torque,
        2 * torque,
        bar,
    )


@dataclass(frozen=True)
class TBeams:
    """One entry a beam, from the one on the column line to the last before the next column."""

    places: Floats
    v: float
    u: float
    matrix: Floats
    """His equations, with symmetrical beams taken together, from the column to mid-bay."""
    right_side: Floats
    moments: Floats
    next_moments: Floats
    """At the next support."""
    torques: Floats
    """From each beam to the next."""
    column_moment: float


def t_beams(
    *,
    EI: float,
    span: float,
    q: ArrayLike,
    GJ: float,
    bay: float,
    columns: float,
    count: int,
    spacing: float | None = None,
    support_moment: ArrayLike = 0.0,
    carry_over: float = 0.0,
) -> TBeams:
    """An edge beam on columns, under separate T-beams (his equations 9 to 24).

    `q` and `support_moment` may be given beam by beam, from the column line to mid-bay.

    Args:
        EI: The bending stiffness of one T-beam, in force × length².
        span: The T-beams' span beside the edge beam, a length.
        q: The downward load on one T-beam, in force / length.
        GJ: The edge beam's torsional stiffness, in force × length².
        bay: The edge beam's length between columns.
        columns: The rotational stiffness of the columns above and below together, in force × length
            per radian, such as 4 EI/h for each.
        count: The number of T-beams between those on the column lines.
        spacing: The distance between those T-beams. By default they divide the bay evenly.
        support_moment: A T-beam's moment at the next support, with all supports free to rotate.
        carry_over: The share of a moment at the edge beam that reaches the next support: 0 for a
            hinge there, 0.268 for many equal spans, 0.5 for a fixed end, and -1 for one symmetrical
            span.

    Returns:
        Each T-beam's end moments, the edge beam's torques, and the moment in both columns together.

    Example:
        >>> found = t_beams(
        ...     EI=6.2, span=4.5, q=1.5, GJ=5.23, bay=6, columns=11, count=3, support_moment=-2.11,
        ...     carry_over=0.267,
        ... )
        >>> found.moments.round(2).tolist()
        [-1.72, -0.62, -0.37, -0.62]
    """
    require.positive(EI=EI, span=span, GJ=GJ, columns=columns)
    require.finite(q=q, support_moment=support_moment)
    require.carried(carry_over=carry_over)
    places = rib_places(bay, count, spacing)
    beam = np.arange(len(places))
    twin = np.minimum(beam, len(places) - beam)
    distinct = int(twin.max()) + 1
    loads = require.each("q", q, distinct)
    hinged = require.each("support_moment", support_moment, distinct)

    scale = 6 * EI / span
    twist = np.minimum.outer(places, places) * (bay - np.maximum.outer(places, places)) / (bay * GJ)
    flexibility = scale * (1 / columns + twist) + (2 - carry_over) * np.eye(len(places))
    matrix = flexibility[:distinct] @ np.eye(distinct)[twin]
    right_side = -loads * span**2 / 4 - hinged
    moments = np.linalg.solve(matrix, right_side).astype(float)[twin]
    passed = np.cumsum(moments) - moments[0]
    return TBeams(
        places,
        scale / columns,
        scale * (spacing or bay / len(places)) / (2 * GJ),
        matrix,
        right_side,
        moments,
        hinged[twin] - carry_over * moments,
        passed[-1] / 2 - passed,
        float(moments.sum()),
    )

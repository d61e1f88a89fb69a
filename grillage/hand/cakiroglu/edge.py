"""Part I: one edge beam, with equal bays in closed form and unequal ones by relaxation."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.hand import _inputs as require
from grillage.hand.ribs import at_supports
from grillage.hand.torsion_bar import TorsionBar, cosh_ratio, tanh_ratio

FarEnd = Literal["symmetric", "pinned", "fixed", "continuous"] | float
"""How the span ends at its other support, or that support's rotational stiffness per width."""

# The near end's stiffness over EI/L, and its fixed-end moment over qL².
_FAR_ENDS = {
    "symmetric": (2.0, 1 / 12),
    "pinned": (3.0, 1 / 8),
    "fixed": (4.0, 1 / 12),
    "continuous": (3.5, 1 / 10),
}


def k_factor(gamma: float, beta: float) -> float:
    """His chart 1: the share of a bay's fixed-end moment that reaches the column line.

    Args:
        gamma: The rotational stiffness of a bay of ribs over that of the column line.
        beta: Half the bay times √(k/GJ), where k is the ribs' rotational stiffness per width.

    Example:
        >>> round(k_factor(0.68, 1.24), 2)
        0.47
    """
    require.not_negative(gamma=gamma, beta=beta)
    return 1 / (gamma + 1 / tanh_ratio(beta))


def k1(beta: float, xi: ArrayLike) -> Floats:
    """His chart 2: a rib's moment on the beam, over the mean of all the ribs in the bay.

    Args:
        beta: Half the bay times √(k/GJ), where k is the ribs' rotational stiffness per width.
        xi: The rib's position, from 0 at mid-bay to 1 or -1 at the columns.

    Example:
        >>> k1(1.29, [0, 1]).round(2).tolist()
        [0.77, 1.5]
    """
    require.not_negative(beta=beta)
    require.carried(xi=xi)
    return cosh_ratio(beta, xi) / tanh_ratio(beta)


def _end_span(EI: float, span: float, far_end: FarEnd) -> tuple[float, float]:
    """The stiffness for a unit EI, and the fixed-end moment for a unit load."""
    require.positive(EI=EI, span=span)
    if isinstance(far_end, str):
        stiffness, moment = require.chosen("far_end", far_end, _FAR_ENDS)
    else:
        require.stiffness(far_end=far_end)
        carry = 1 / (2 + 6 * EI / (span * far_end)) if far_end else 0.0
        stiffness, moment = 6 / (2 - carry), (1 - carry) / (2 - carry) / 4
    return stiffness / span, -moment * span**2


@dataclass(frozen=True)
class EdgeBeam:
    """Çakıroğlu's coefficients for one edge beam, and the moments that follow from them."""

    gamma: float
    beta: float
    k: float
    k_tie: float
    """The share of the tie beam's own fixed-end moment that stays on the column line."""
    fixed_end_moment: float
    """Per width, less the cantilever's."""
    joint_moment: float
    """His Mₛ, which the columns and the tie beam share."""
    column_moment: float
    tie_moment: float
    bar: TorsionBar
    """Add the cantilever's moment to `bar.rib_moment` for the rib's own."""


def edge_beam(
    *,
    EI: float,
    span: float,
    q: float,
    GJ: float,
    bay: float,
    columns: float,
    far_end: FarEnd = "symmetric",
    tie_EI: float = 0.0,
    tie_load: float = 0.0,
    cantilever: float = 0.0,
) -> EdgeBeam:
    """An edge beam on columns, with equal and endless bays (his Ia to Ic, and Ie).

    Args:
        EI: The ribs' bending stiffness per width, in force × length.
        span: The ribs' span beside the edge beam, a length.
        q: The downward load on that span, in force / length².
        GJ: The beam's torsional stiffness, in force × length².
        bay: The beam's length between columns.
        columns: The rotational stiffness of the columns above and below together, in force × length
            per radian, such as 4 EI/h for each.
        far_end: How the span ends at its other support: "symmetric", "pinned", "fixed" or
            "continuous", or that support's rotational stiffness per width.
        tie_EI: The bending stiffness that a beam on the column line has beyond that of one rib, in
            force × length².
        tie_load: The downward load on that beam, in force / length.
        cantilever: The moment per width of ribs that overhang the edge beam. Hogging is negative.

    Returns:
        His coefficients, and the moments on the column line in force × length.

    Example:
        >>> found = edge_beam(EI=9.6, span=6.5, q=1, GJ=4.886, bay=3.2, columns=14)
        >>> print(f"{found.k:.2f} {found.column_moment:.2f}")
        0.47 -5.25
    """
    require.positive(columns=columns, bay=bay)
    require.not_negative(tie_EI=tie_EI)
    require.finite(q=q, tie_load=tie_load, cantilever=cantilever)
    stiffness, moment = _end_span(EI, span, far_end)
    bar = TorsionBar(GJ=GJ, k=stiffness * EI, length=bay, m0=q * moment - cantilever)
    R = columns + stiffness * tie_EI
    gamma = bar.k * bay / R
    k, k_tie = k_factor(gamma, bar.beta), 1 / (1 + gamma * tanh_ratio(bar.beta))
    joint_moment = k * bar.m0 * bay + k_tie * tie_load * moment
    rotation = joint_moment / R
    return EdgeBeam(
        gamma,
        bar.beta,
        k,
        k_tie,
        bar.m0,
        joint_moment,
        columns * rotation,
        tie_load * moment - stiffness * tie_EI * rotation,
        bar.turned(rotation, rotation),
    )


@dataclass(frozen=True)
class Relaxation:
    """Arrays have an entry a column."""

    tie_stiffness: Floats
    joint_stiffness: Floats
    locked: Floats
    """The moment on each joint while all are held."""
    cycles: Floats
    """(cycles, columns): the moment released at each joint in turn."""
    rotations: Floats
    column_moments: Floats
    tie_moments: Floats
    bars: tuple[TorsionBar, ...]
    """Each bay, with its `stiffness` and `carry_over`."""


def relax(
    *,
    EI: float,
    span: float,
    q: float,
    GJ: ArrayLike,
    bays: Sequence[float],
    columns: ArrayLike,
    far_end: FarEnd = "symmetric",
    tie_EI: ArrayLike = 0.0,
    tie_load: ArrayLike = 0.0,
    cantilever: float = 0.0,
) -> Relaxation:
    """An edge beam with any bays, its joints released in turn until they balance (his Id).

    `GJ` may be given bay by bay, and `columns`, `tie_EI` and `tie_load` column by column.

    Args:
        EI: The ribs' bending stiffness per width, in force × length.
        span: The ribs' span beside the edge beam, a length.
        q: The downward load on that span, in force / length².
        GJ: The beam's torsional stiffness, in force × length².
        bays: The beam's length between each column and the next.
        columns: The rotational stiffness of the columns above and below together, in force × length
            per radian, such as 4 EI/h for each.
        far_end: How the span ends at its other support: "symmetric", "pinned", "fixed" or
            "continuous", or that support's rotational stiffness per width.
        tie_EI: The bending stiffness that a beam on the column line has beyond that of one rib, in
            force × length².
        tie_load: The downward load on that beam, in force / length.
        cantilever: The moment per width of ribs that overhang the edge beam. Hogging is negative.

    Returns:
        Each cycle of the relaxation, and the rotations and moments at each column.

    Example:
        >>> found = relax(
        ...     EI=9.6, span=6.5, q=0.55, GJ=4.886, bays=[3.2, 3.2], columns=14,
        ...     tie_EI=[5.625, 4.5, 5.625], tie_load=0.5,
        ... )
        >>> found.column_moments.round(2).tolist()
        [-2.89, -3.78, -2.89]
    """
    require.positive(columns=columns, bays=bays)
    require.not_negative(tie_EI=tie_EI)
    require.finite(q=q, tie_load=tie_load, cantilever=cantilever)
    stiffness, moment = _end_span(EI, span, far_end)
    count = len(bays) + 1
    bars = [
        TorsionBar(GJ=rigidity, k=stiffness * EI, length=bay, m0=q * moment - cantilever)
        for rigidity, bay in zip(require.each("GJ", GJ, count - 1).tolist(), bays, strict=True)
    ]
    posts = require.each("columns", columns, count)
    ties = stiffness * require.each("tie_EI", tie_EI, count)
    on_ties = moment * require.each("tie_load", tie_load, count)
    total = posts + ties + at_supports(np.array([[bar.stiffness] * 2 for bar in bars]))
    locked = on_ties + at_supports(np.array([[bar.m0 * bar.effective_width] * 2 for bar in bars]))
    passed = np.diag([bar.stiffness * bar.carry_over for bar in bars], 1)
    passed = passed + passed.T

    unbalanced, cycles = locked.copy(), []
    for _ in range(100):
        released = np.zeros(count)
        for joint in range(count):
            released[joint], unbalanced[joint] = unbalanced[joint], 0.0
            unbalanced += passed[joint] * released[joint] / total[joint]
        cycles.append(released)
        if np.abs(unbalanced).max() <= 1e-13 * np.abs(locked).max():
            break
    # A stiff beam on slender columns converges slowly, so take the limit itself.
    rotations = np.linalg.solve(np.diag(total) - passed, locked).astype(float)
    return Relaxation(
        ties,
        total,
        locked,
        np.array(cycles),
        rotations,
        posts * rotations,
        on_ties - ties * rotations,
        tuple(bar.turned(*rotations[index : index + 2]) for index, bar in enumerate(bars)),
    )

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
    """Chart 1: the share of a bay's fixed-end moment that reaches the column line."""
    require.not_negative(gamma=gamma, beta=beta)
    return 1 / (gamma + 1 / tanh_ratio(beta))


def k1(beta: float, xi: ArrayLike) -> Floats:
    """Chart 2: a rib's moment over the mean, with `xi` 0 at mid-bay and ±1 at the columns."""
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
    """Equal, endless bays (Ia to Ic, and Ie). `cantilever` is an overhang's moment per width."""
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
    """A beam of any bays, its joints released one by one until they balance (Id).

    `GJ` may be given bay by bay, and `columns`, `tie_EI` and `tie_load` column by column.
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

"""The preliminary design of a house, as in a course project (ARCH 332, METU, Ankara, 2014)."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.hand import _inputs as require
from grillage.hand.ribs import TO_JOINT, RibLoads, at_supports

__all__ = [
    "BeamDepth",
    "Centre",
    "ColumnLoad",
    "SlabThickness",
    "TwoCycles",
    "WallRatio",
    "beam_depth",
    "beam_load",
    "centre_of_area",
    "centre_of_stiffness",
    "column_load",
    "slab_thickness",
    "two_cycles",
    "wall_ratio",
]


@dataclass(frozen=True)
class WallRatio:
    """The walls' area in plan, its share of the floor's, and whether that is enough."""

    wall_area: float
    ratio: float
    enough: bool


def wall_ratio(
    *, lengths: Sequence[float], thickness: ArrayLike, floor_area: float, least: float = 0.01
) -> WallRatio:
    """The plan area of the shear walls that run in one direction, over the floor's area.

    Args:
        lengths: The length of each wall in plan.
        thickness: One thickness for all the walls, or one for each.
        floor_area: The area of the largest floor, in length².
        least: The least ratio that is enough.

    Example:
        >>> walls = wall_ratio(lengths=[3.2, 3.2], thickness=0.3, floor_area=180)
        >>> print(f"{walls.ratio:.1%} {walls.enough}")
        1.1% True
    """
    require.positive(lengths=lengths, thickness=thickness, floor_area=floor_area, least=least)
    area = float(require.each("thickness", thickness, len(lengths)) @ lengths)
    return WallRatio(area, area / floor_area, area / floor_area >= least)


@dataclass(frozen=True)
class Centre:
    """One coordinate of a centre."""

    weights: Floats
    total: float
    first_moment: float
    at: float


def centre_of_area(*, areas: ArrayLike, at: Sequence[float]) -> Centre:
    """One coordinate of the centre of a floor that is made of simple parts.

    Args:
        areas: The area of each part, in length².
        at: That coordinate of each part's own centre.

    Example:
        >>> centre_of_area(areas=[45, 35, 35, 35], at=[2.25, 6.25, 9.75, 13.25]).at
        7.5
    """
    require.positive(areas=areas)
    require.finite(at=at)
    weights = require.each("areas", areas, len(at))
    total, moment = float(weights.sum()), float(weights @ at)
    return Centre(weights, total, moment, moment / total)


def centre_of_stiffness(
    *, lengths: Sequence[float], thickness: ArrayLike, at: Sequence[float]
) -> Centre:
    """One coordinate of the centre of parallel walls, weighted by their second moments alone.

    Args:
        lengths: The length of each wall in plan.
        thickness: One thickness for all the walls, or one for each.
        at: Each wall's coordinate, measured across the walls.

    Example:
        >>> round(centre_of_stiffness(lengths=[2, 4], thickness=0.3, at=[0, 9]).at, 2)
        8.0
    """
    require.positive(lengths=lengths, thickness=thickness)
    inertias = require.each("thickness", thickness, len(lengths)) * np.power(lengths, 3) / 12
    return centre_of_area(areas=inertias, at=at)


@dataclass(frozen=True)
class SlabThickness:
    """The long side over the short, α, the formula's thickness, and the thickness to use."""

    aspect: float
    continuous_share: float
    by_formula: float
    thickness: float


def slab_thickness(
    *, sides: tuple[float, float], continuous: float, least: float = 0.0
) -> SlabThickness:
    """The thickness of a two-way slab on beams: short (1 - α/4) / (15 + 20/aspect).

    Args:
        sides: The lengths of the two sides. One may be at most twice the other.
        continuous: The total length of the continuous edges. α is this over the perimeter.
        least: The least thickness. The source's is 80 mm.

    Example:
        >>> round(slab_thickness(sides=(3.5, 6), continuous=15.5, least=0.08).thickness, 3)
        0.104
    """
    require.positive(sides=sides)
    require.not_negative(continuous=continuous, least=least)
    short, long = sorted(sides)
    share = continuous / (2 * (short + long))
    if long > 2 * short:
        raise ModelError(Problem(("sides",), "a slab over twice as long as wide spans one way."))
    if share > 1 + 1e-9:
        raise ModelError(Problem(("continuous",), "this is longer than the slab's perimeter."))
    by_formula = short * (1 - share / 4) / (15 + 20 * short / long)
    return SlabThickness(long / short, share, by_formula, max(by_formula, least))


@dataclass(frozen=True)
class ColumnLoad:
    """A column's tributary area, its load from one floor, and its whole load N."""

    tributary_area: float
    per_floor: float
    load: float

    def least_area(self, strength: float) -> float:
        """The area N / (0.75 f), where f is the concrete's design `strength` in force / length²."""
        require.positive(strength=strength)
        return self.load / (0.75 * strength)


def column_load(
    *, q: float, widths: tuple[float, float], floors: int = 1, other: ArrayLike = 0.0
) -> ColumnLoad:
    """The axial load on a column from a tributary rectangle on each floor.

    Args:
        q: The factored load on each floor, in force / length².
        widths: The two sides of the rectangle.
        floors: The number of floors that the column carries.
        other: Further forces on the column, such as the weights of walls.

    Example:
        >>> column_load(q=10.0, widths=(5, 3.5), floors=3, other=[120, 110]).load
        755.0
    """
    require.positive(widths=widths)
    require.whole(floors=floors)
    require.finite(q=q, other=other)
    area = widths[0] * widths[1]
    return ColumnLoad(area, q * area, floors * q * area + float(np.asarray(other).sum()))


def beam_load(*, q: float, span: float, across: float) -> float:
    """The uniform load on a beam that is equivalent to one panel's, in force / length.

    It gives the same midspan moment as the triangle or trapezoid that lines at 45° cut off.

    Args:
        q: The load on the panel, in force / length².
        span: The beam's span.
        across: The panel's other side.

    Example:
        >>> round(beam_load(q=0.95, span=6, across=3.5), 2)
        1.47
    """
    require.positive(span=span, across=across)
    require.finite(q=q)
    short = min(span, across)
    return q * short / 3 * (1.5 - 0.5 * (short / span) ** 2)


@dataclass(frozen=True)
class TwoCycles:
    """The rows of the table, (spans, 2), clockwise on the joint."""

    factors: Floats
    fixed: Floats
    carried: Floats
    balanced: Floats
    final: Floats
    end_moments: Floats
    """`final`, with sagging positive."""
    midspan: Floats


def two_cycles(
    *, spans: Sequence[float], w: ArrayLike, I: ArrayLike, columns: ArrayLike
) -> TwoCycles:
    """Two-cycle moment distribution: carry over from all joints at once, then balance once.

    Args:
        spans: The length of each span.
        w: One downward load for all spans, or one for each, in force / length.
        I: One second moment of area for all spans, or one for each, in length⁴.
        columns: Σ I/h of the columns or walls at each joint, whose far ends are fixed. Give inf for
            a joint that cannot rotate.

    Returns:
        The rows of the table, and the end and midspan moments in force × length.

    Example:
        >>> fixed = float("inf")
        >>> found = two_cycles(spans=[6, 6], w=[4, 2], I=1, columns=[fixed, 0, fixed])
        >>> found.end_moments.round(2).tolist()
        [[-13.5, -9.0], [-9.0, -4.5]]
    """
    require.positive(spans=spans, I=I)
    require.stiffness(columns=columns)
    count = len(spans)
    stiffness = np.repeat(require.each("I", I, count) / spans, 2).reshape(count, 2)
    total = at_supports(stiffness) + require.each("columns", columns, count + 1)
    joints = np.column_stack([np.arange(count), np.arange(1, count + 1)])
    factors = stiffness / total[joints]
    fixed = RibLoads.uniform(spans, w).on_joints(count)[0]
    carried = -(factors * at_supports(fixed)[joints])[:, ::-1] / 2
    balanced = -factors * at_supports(fixed + carried)[joints]
    final = fixed + carried + balanced
    moments = final * TO_JOINT
    midspan = 1.5 * fixed[:, 0] + moments.mean(axis=1)
    return TwoCycles(factors, fixed, carried, balanced, final, moments, midspan)


@dataclass(frozen=True)
class BeamDepth:
    """The effective depth, the overall depth that the moment needs, and the depth to use."""

    effective: float
    by_moment: float
    depth: float


def beam_depth(
    *, moment: float, b: float, K: float, cover: float, slab_thickness: float = 0.0
) -> BeamDepth:
    """A beam's depth from K = b d² / M, but at least three times the slab's thickness.

    Args:
        moment: The largest moment, in force × length.
        b: The web's width.
        K: The design coefficient, in length² / force. The source's is 0.025 cm²/kgf.
        cover: The distance from the tension face to the bars, which is added to d.
        slab_thickness: The thickness of the slab beside the beam.

    Example:
        >>> found = beam_depth(moment=805_000, b=30, K=0.025, cover=5, slab_thickness=11)
        >>> print(f"{found.by_moment:.1f} {found.depth:.1f}")
        30.9 33.0
    """
    require.finite(moment=moment)
    require.positive(b=b, K=K)
    require.not_negative(cover=cover, slab_thickness=slab_thickness)
    effective = sqrt(K * abs(moment) / b)
    return BeamDepth(effective, effective + cover, max(effective + cover, 3 * slab_thickness))

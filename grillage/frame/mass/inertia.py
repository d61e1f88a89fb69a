"""A structure's mass as arrays. An inertia is 6 × 6, on a point's motion in global axes."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.errors import ModelError, Problem
from grillage.frame.common import Model
from grillage.frame.structure import Structure
from grillage.units import in_si

STANDARD_GRAVITY = 9.80665
"""m/s²"""


class BarMass(NamedTuple):
    """Rows on the lines of centroids, in order of bar and along each. They do not overlap."""

    element: Ints
    extent: Floats
    """(k, 2). A concentrated mass starts and ends at one place."""
    inertia: Floats
    """(k, 2, 6, 6) per length at both ends, or a concentrated mass's twice."""

    def some(self, chosen: Bools) -> "BarMass":
        return BarMass(self.element[chosen], self.extent[chosen], self.inertia[chosen])


@dataclass(frozen=True)
class Mass:
    """In force × s² / length."""

    nodes: Floats
    """(n, 6, 6)"""
    points: BarMass
    spans: BarMass

    @property
    def whole(self) -> Floats:
        """(3,): the mass that acts along x, y and z."""
        per_row = self.spans.inertia.mean(axis=1) * np.diff(self.spans.extent)[:, :, None]
        rows = self.nodes, self.points.inertia[:, 0], per_row
        return np.asarray(np.sum([each.sum(axis=0) for each in rows], axis=0).diagonal()[:3])

    def acting(self, structure: Structure, kept: Floats, nodes: Bools | bool = True) -> "Mass":
        """With some nodes' and their bars' mass confined to the motions in `kept`, a projector.

        A mass that no longer acts along a direction keeps its inertia about its own centre.
        """
        sizes, ways = np.linalg.eigh(kept[:3, :3])
        chosen = np.broadcast_to(nodes, len(self.nodes))

        def confined(inertia: Floats, rows: Bools) -> Floats:
            found, own = inertia.copy(), inertia[rows]
            for way in ways.T[sizes < 0.5]:
                pull = own[..., :3] @ way
                along = (pull[..., :3] @ way).clip(1e-300)[..., None]
                own = own - pull[..., :, None] * (pull / along)[..., None, :]
            found[rows] = kept @ own @ kept
            return found

        of_bar = np.asarray(chosen[structure.connectivity].all(axis=1))
        points, spans = (
            rows._replace(inertia=confined(rows.inertia, of_bar[rows.element]))
            for rows in (self.points, self.spans)
        )
        return Mass(confined(self.nodes, chosen), points, spans)

    def untwisted(self, structure: Structure, bars: Bools) -> "Mass":
        """With no inertia in the twisting of some bars about their own axes."""
        rows, inertia = bars[self.spans.element], self.spans.inertia.copy()
        axis = structure.axes[self.spans.element[rows], 0]
        kept = np.tile(np.eye(6), (len(axis), 1, 1, 1))
        kept[:, 0, 3:, 3:] -= axis[:, :, None] * axis[:, None]
        inertia[rows] = kept @ inertia[rows] @ kept
        return replace(self, spans=self.spans._replace(inertia=inertia))


def in_pieces(
    element: Ints, extent: Floats, values: Floats, counts: Ints
) -> tuple[Ints, Floats, Floats]:
    """Rows on bars, each cut into equal pieces. The `values` (k, 2, ...) are linear along each."""
    row, piece = ranges(np.zeros_like(counts), counts)
    shares = (piece[:, None] + [0, 1]) / counts[row, None]
    mixes = np.stack([1 - shares, shares], axis=2)
    extent, values = (np.einsum("kab,kb...->ka...", mixes, each[row]) for each in (extent, values))
    return element[row], extent, values


def inertia_of(mass: Floats, arm: Floats | None = None, own: Floats | None = None) -> Floats:
    """(..., 6, 6) of masses whose centres lie at the ends of arms (..., 3).

    `own` (..., 3, 3) is the rotary inertia of a unit of each about its centre.
    """
    unit = np.zeros((*mass.shape, 6, 6))
    unit[..., range(3), range(3)] = 1.0
    if arm is not None:
        moved = np.cross(np.eye(3), arm[..., None, :])
        unit[..., 3:, :3], unit[..., :3, 3:], unit[..., 3:, 3:] = moved, moved.mT, moved @ moved.mT
    if own is not None:
        unit[..., 3:, 3:] += own
    unit *= mass[..., None, None]
    return unit


def section_gyration(axes: Floats, constants: Floats, rotary: bool) -> Floats:
    """(k, 3, 3): `own` for bars with these axes, and A, Iy, Iz and Iyz (k, 4).

    Sections turning in bending have inertia in Timoshenko's theory, which is `rotary`.
    """
    _, Iy, Iz, Iyz = (constants / constants[:, :1].clip(1e-300)).T
    local = np.zeros((len(axes), 3, 3))
    local[:, 0, 0] = Iy + Iz
    if rotary:
        local[:, 1, 1], local[:, 2, 2], local[:, 1, 2], local[:, 2, 1] = Iy, Iz, -Iyz, -Iyz
    return np.asarray(axes.mT @ local @ axes)


def gravity(model: Model) -> float:
    """In the model's unit of length."""
    return STANDARD_GRAVITY / in_si(model.units)[0]


def require_weights(model: Model, materials: list[str]) -> None:
    """Of the materials in use, for a model whose mass is its self-weight."""
    message = (
        "has no unit_weight, so it has no mass; add unit_weight (0 for none), or list the load "
        "cases that count as mass, as in mass = { dead = 1.0 }."
    )
    if missing := [n for n in dict.fromkeys(materials) if model.materials[n].unit_weight is None]:
        raise ModelError(Problem(("materials", name), message) for name in missing)


def require_mass(model: Model, mass: Mass) -> None:
    if mass.whole.max() > 0:
        return
    if model.mass:
        message = (
            "these load cases have no downward load, so the model has no mass; list a case that "
            "has some, with a factor above 0, or remove `mass` to use the self-weight."
        )
        raise ModelError(Problem(("mass",), message))
    raise ModelError(
        "the model has no mass; give its materials a unit_weight above 0, or list the load cases "
        "that count as mass, as in mass = { dead = 1.0 }."
    )

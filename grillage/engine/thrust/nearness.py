"""A quick look at whether first-order results may be close to buckling.

Each member is set against Euler's load with its ends pinned. For sway, as in Horne's method, every
element is given a unit tilt, and the structure is solved once for the forces that its thrust then
exerts. The further tilt that these cause is about the inverse of the buckling factor.
"""

from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.engine.elements.bar.axial import mean_axial
from grillage.engine.linalg.algebra import summed
from grillage.engine.thrust.cautions import bar_label
from grillage.engine.thrust.geometry import Scope
from grillage.frame.loadset import LoadSet
from grillage.frame.ties import groups

# Of the tilt: every axis leans towards both the others.
_LEAN = 1 - np.eye(3)
# Random tilts find a buckle of many waves, but each shows only a part of its growth.
_SCATTERED = 2.0
_IN_LINE, _LIGHT = 0.999, 1e-3


class Suspect(NamedTuple):
    factor: float
    """A rough one."""
    state: int
    place: str


class Nearness:
    """For k states of a first-order solution, whose `weights` are (k, c)."""

    def __init__(self, system: System, scope: Scope, solution: Solution, weights: Floats) -> None:
        self._system, self._scope, self._structure = system, scope, system.structure
        bars, shells = system.elements.bars, system.elements.shells
        sources = solution.summed_sources(weights.T)
        strains = (
            LoadSet(len(weights.T), strains=solution.loads.strains).combined(weights.T).strains
        )
        self._axial = mean_axial(
            bars, scope.bars, sources[:, : len(self._structure.supports)], strains
        )
        self._membrane = np.array(
            [shells.own_forces(each, scope.shells)[:, :3] for each in sources]
        )
        plane = system.plane
        self._used = np.eye(3) - (
            0 if plane is None else plane.unused[:, :3].T @ plane.unused[:, :3]
        )

    def _runs(self) -> Floats:
        """(e,): the length of the straight run of bars, joined to nothing else, that each is in."""
        structure, own = self._structure, self._scope.bars
        ends = structure.connectivity.ravel()
        plain = np.bincount(ends, minlength=len(structure.supports)) == 2
        plain[structure.shells.nodes] = False
        for body in structure.bodies:
            plain[body.nodes] = False
        held = structure.supports[:, :3] > 0
        plain &= ~(held & (np.diagonal(self._used) > 0.5)).any(axis=1)
        if not len(inner := np.flatnonzero(plain[ends])):
            return structure.lengths[own]
        pairs = inner[np.argsort(ends[inner])].reshape(-1, 2) // 2
        straight = np.abs(structure.axes[pairs, 0].prod(axis=1).sum(axis=1)) > _IN_LINE
        run = groups(len(structure.section), pairs[straight])
        return np.asarray(np.bincount(run, structure.lengths)[run[own]])

    def of_members(self) -> list[Suspect]:
        """The worst bar, and the worst wall between two floors."""
        structure, scope, found = self._structure, self._scope, []
        if len(own := scope.bars):
            bars = self._system.elements.bars
            across = structure.axes[bars.sample, 1:]
            used = np.einsum("tab,bc,tac->ta", across, self._used, across)
            softest = (bars.beams.direct[:, [5, 4]] * used).max(axis=1) + np.abs(bars.beams.skew)
            softest = softest[bars.type[own]]
            if structure.tapers is not None:
                softest = np.maximum(softest, self._tapered())
            shares = -self._axial * softest * (self._runs() / np.pi) ** 2
            found += self._worst(shares, own, True)
        if scope.walls:
            own, facets = scope.shells, structure.facets
            up, areas = facets.axes[own, :2, 2], facets.corner_areas[own].sum(axis=1)
            thrust = -np.einsum("ksab,sa,sb->ks", self._membrane[..., [[0, 2], [2, 1]]], up, up)
            thrust /= self._system.elements.shells.rigidities(own)[1][:, 0, 0]
            walls = [(np.searchsorted(own, shells), height) for shells, height in scope.walls]
            means = [np.average(thrust[:, k], 1, areas[k]) * (h / np.pi) ** 2 for k, h in walls]
            found += self._worst(np.transpose(means), own[[k[0] for k, _ in walls]], False)
        return found

    def _tapered(self) -> Floats:
        """(e,): the compliance in bending at the middle of each tapered bar."""
        structure, own = self._structure, self._scope.bars
        assert structure.tapers is not None
        middle = structure.sections_at(own, structure.lengths[own] / 2)
        return np.asarray(
            (structure.tapers.kind[own] >= 0) / (middle.E * np.minimum(middle.Iy, middle.Iz))
        )

    def _worst(self, shares: Floats, element: Ints, of_bars: bool) -> list[Suspect]:
        """From shares (k, e) of the buckling load."""
        state, worst = np.unravel_index(shares.argmax(), shares.shape)
        if not shares[state, worst] > 0:
            return []
        own, structure = int(element[worst]), self._structure
        place = bar_label(structure, own) if of_bars else structure.shells.label(own)
        return [Suspect(float(1 / shares[state, worst]), int(state), place)]

    def of_sway(self, scattered: int) -> list[Suspect]:
        """With an even tilt, and with so many random ones, under each element's worst thrust."""
        structure, (bars, shells) = self._structure, self._scope[:2]
        axial, means = self._axial.min(axis=0), self._membrane[..., :2].sum(axis=2)
        kept = np.abs(axial) > _LIGHT * np.abs(axial).max(initial=0)
        bars, axial = bars[kept], axial[kept]
        membrane = self._membrane[means.argmin(axis=0), np.arange(len(shells))]
        if not (axial.any() or membrane.any()):
            return []
        ends, corners = structure.connectivity[bars], structure.shells.nodes[shells]
        chords = np.diff(structure.coordinates[ends], axis=1)[:, 0]
        lengths = np.linalg.norm(chords, axis=1).clip(structure.lengths[bars])
        axes, along = structure.facets.axes[shells], chords / lengths[:, None]
        points = structure.coordinates[corners]
        # The area times the gradient of each corner's function; and the thrust on that.
        gradients = np.cross(np.roll(points, -1, 1) - np.roll(points, 1, 1), axes[:, 2:]) / 2
        tensors = axes[:, :2].mT @ membrane[:, [[0, 2], [2, 1]]] @ axes[:, :2]
        random, count = np.random.default_rng(0), len(structure.supports)
        forces = np.zeros((1 + scattered, count, 6))
        for k, own in enumerate(forces):
            tilts = random.choice([-1.0, 1.0], along.shape) if k else along @ _LEAN
            tilts -= along * (tilts * along).sum(axis=1, keepdims=True)
            pushes = -axial[:, None] * tilts
            leans = random.choice([-2.0, 2.0], tensors.shape) if k else _LEAN
            on_corners = -(gradients @ (tensors @ leans)).reshape(-1, 3)
            nodes, values = np.r_[ends.T.ravel(), corners.ravel()], [-pushes, pushes, on_corners]
            own[:, :3] = summed(nodes, np.vstack(values), count) @ self._used
        moved = self._system.roughly(forces)[..., :3]
        moved[1:] *= _SCATTERED
        tilts = (moved[:, ends[:, 1]] - moved[:, ends[:, 0]]) / lengths[:, None]
        tilts -= along * np.einsum("kea,ea->ke", tilts, along)[..., None]
        slopes = moved[:, corners].mT @ gradients
        pushed = np.abs(slopes @ tensors).max(axis=(0, 2, 3), initial=0)
        sizes = np.abs(tensors).max(axis=(1, 2), initial=1e-300)
        areas = structure.facets.corner_areas[shells].sum(axis=1)
        in_bars, in_shells = np.abs(tilts).max(axis=(0, 2), initial=0), pushed / sizes / areas
        found = []
        for grown, thrusts, element in (
            (in_bars, -self._axial[:, kept], bars),
            (in_shells, -means, shells),
        ):
            if len(element):
                # Each state has its share of the worst thrust.
                worst = thrusts.max(axis=0).clip(1e-300)
                shares = grown * (thrusts / worst).clip(0) * (worst > _LIGHT * worst.max())
                found += self._worst(shares, element, element is bars)
        return found

"""The moments and the motions of a floor whose pieces are given curvatures of their own.

A piece curves about the mid-plane of its slab. So its web stretches, its flange does not, and the
moment that does work with that curvature is the one for which the section was designed. A slab's
cell has a twist too, and those come after all the `Pieces`. Moments are in newtons and millimetres,
and curvatures are per millimetre. Arrays are (c, n), with a row for each load.
"""

from copy import copy
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array, csr_array

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.engine.elements.bar.loads import end_loads
from grillage.engine.linalg.algebra import Sparse, freedoms_of, stacked
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import surface_at
from grillage.floor.planar import dot, left_of
from grillage.frame.loadset import LoadSet, StrainRows
from grillage.frame.structure import SECTION_FORCES, Structure
from grillage.reinforcement.deflection.job import Job
from grillage.reinforcement.deflection.pieces import GAUSS, Pieces
from grillage.results.stations import Stations

_N, _T, _MY = map(SECTION_FORCES.index, ("N", "T", "My"))
_AT_ENDS = np.linalg.inv(np.column_stack([1 - GAUSS, GAUSS])).T
"""From curvatures at a bar's two pieces to those at its two ends."""


class Handed(NamedTuple):
    """Cells of topping and of band beam that curve with a bar."""

    web: Ints
    """Indices into `Webs`."""
    shell: Ints
    share: Floats
    """Of the bar's mean curvature that the cell takes."""
    in_band: Bools


class Layout:
    """What does not depend on stiffness."""

    def __init__(self, job: Job, pieces: Pieces) -> None:
        self.job, self.pieces, structure = job, pieces, job.result.structure
        self.areas = structure.facets.corner_areas.sum(axis=1)
        self.levers = np.zeros(len(structure.shells))
        """How far each shell lies below the plane that it curves about."""
        self.handed = self._handed()
        (bar, *_), bands, slabs = pieces.webs, pieces.bands, pieces.slabs
        self.sizes = np.r_[
            structure.lengths[bar].repeat(2) / 2,
            self.areas[bands.shell],
            np.tile(self.areas[slabs.shell], 3),
        ]
        """The length or the area that each stands for."""
        self.units = np.full(len(self.sizes), job.basis.scale.force)
        """Newton millimetres in the model's unit of its moment, which may be per width."""
        self.units[pieces.in_webs] = job.basis.scale.moment
        self.shells, self.to_shells = self._to_shells(structure)
        self.free_motions = _free_motions(structure, self.shells, self.levers[self.shells])

    def with_steel(self, job: Job, pieces: Pieces) -> "Layout":
        """Of the same floor with other bars."""
        found = copy(self)
        found.job, found.pieces = job, pieces
        return found

    def _handed(self) -> Handed:
        structure, found = self.job.result.structure, []
        web = np.full(len(structure.lengths), -1)
        web[self.pieces.webs.bar] = np.arange(len(self.pieces.webs.bar))
        for meshed, beside in zip(self.job.result.frame.levels, self.job.spans.beside, strict=True):
            deck, cells = meshed.deck, meshed.deck.cells
            self.levers[meshed.shells] = _below_panels(meshed) * (cells.solid >= 0)
            own = (cells.solid[beside.cell] < 0) & (web[meshed.bars[beside.bar]] >= 0)
            bar, cell = meshed.bars[beside.bar[own]], beside.cell[own]
            in_band = ~cells.ribbed[cell]
            depth = cells.thickness[cell] / 2 - cells.top[cell] - deck.bars.plane[beside.bar[own]]
            self.levers[meshed.shells[cell[in_band]]] = depth[in_band]
            along = np.ptp(dot(cells.clear[cell], structure.axes[bar, None, 0, :2]), axis=1)
            share = beside.corners[own].sum(axis=1) / cells.counts[cell]
            share *= structure.lengths[bar] / along
            found.append((web[bar], meshed.shells[cell], share, in_band))
        return Handed._make(map(np.concatenate, zip(*found, strict=True)))

    def _to_shells(self, structure: Structure) -> tuple[Ints, Sparse]:
        """Some shells, and (3s, n): their curvatures and their twist, in their own axes."""
        handed, (bands, slabs) = self.handed, (self.pieces.bands, self.pieces.slabs)
        along, across = structure.axes[self.pieces.webs.bar[handed.web], 0, :2], left_of(slabs.way)
        shell = np.r_[handed.shell, handed.shell, bands.shell, np.tile(slabs.shell, 3)]
        others = np.arange(self.pieces.in_webs.stop, len(self.sizes))
        piece = np.r_[2 * handed.web, 2 * handed.web + 1, others]
        share = np.r_[handed.share / 2, handed.share / 2, np.ones(len(others))]
        axes, bent = (
            structure.facets.axes[shell, :2, :2],
            (along, along, bands.way, slabs.way, across),
        )
        (ax, ay), (bx, by) = (
            np.einsum("kab,kb->ak", axes, np.vstack([*bent, last])) for last in (slabs.way, across)
        )
        values = np.column_stack([ax * bx, ay * by, ax * by + ay * bx]) * share[:, None]
        values[np.abs(values) < 1e-12] = 0.0
        shells, row = np.unique(shell, return_inverse=True)
        places = (3 * row[:, None] + np.arange(3)).ravel(), piece.repeat(3)
        matrix = csr_array((values.ravel(), places), shape=(3 * len(shells), len(self.sizes)))
        matrix.eliminate_zeros()
        return shells, matrix

    def web_stations(self, system: System) -> Stations:
        """The moment and the torque in each web's bar, at its two pieces and then its middle."""
        bar, structure = self.pieces.webs.bar, system.structure
        at, weights = structure.lengths[bar, None] * np.r_[GAUSS, 0.5], np.zeros((len(bar), 6, 2))
        weights[:, _N, 0] = structure.parts.moment_axis[bar]
        weights[:, _MY, 0] = weights[:, _T, 1] = 1.0
        return Stations(system.elements.bars, bar, at, at > 0, weights, of_motions=False)

    def unit_strains(self) -> LoadSet:
        """A unit curvature of the first piece of every web's bar, and then of the second."""
        return LoadSet(2, strains=self.bar_strains(np.tile(np.eye(2), len(self.pieces.webs.bar))))

    def bar_strains(self, curvatures: Floats) -> StrainRows:
        """Of the webs, with a vector for each row of curvatures in the model's units."""
        bar, count = self.pieces.webs.bar, len(curvatures)
        lever = self.job.result.structure.parts.moment_axis[bar]
        unit = np.column_stack([lever, 0 * lever, -np.ones(len(bar))])
        start, end = (
            np.moveaxis(curvatures.reshape(count, -1, 2) @ _AT_ENDS, 2, 0)[..., None] * unit
        )
        vector = np.arange(count).repeat(len(bar))
        return StrainRows(vector, np.tile(bar, count), np.vstack(start), np.vstack(end - start))


def _below_panels(meshed: MeshedLevel) -> Floats:
    """How far each cell's mid-plane lies below that of its panel. Only a zone's does."""
    level, cells = meshed.level, meshed.deck.cells
    panels = (own if own.panel < 0 else level.slabs[own.panel] for own, _ in level.surfaces)
    thickness = np.array([own.thickness for own in panels])
    under = thickness[surface_at(level, cells.centres, meshed.deck.plan.tolerance / 4)]
    return np.asarray((cells.thickness - under) / 2)


def _free_motions(structure: Structure, shells: Ints, lever: Floats) -> Floats:
    """(s, 3, 24): of the nodes of level shells, under each unit curvature and a unit twist."""
    facets = structure.facets
    x, y = np.moveaxis(facets.plan[shells], 2, 0)
    nil, axes = 0 * x, facets.axes[shells, None]
    slopes = np.array([[x, nil], [nil, y], [y / 2, x / 2]])
    rise = (slopes[:, 0] * x + slopes[:, 1] * y) / 2
    moved = np.stack([*np.moveaxis(slopes * lever[:, None], 1, 0), rise], axis=-1)
    turned = np.stack([slopes[:, 1], -slopes[:, 0], 0 * rise], axis=-1)
    moved, turned = (np.moveaxis(own, 0, 1) @ axes for own in (moved, turned))
    arms = structure.coordinates[structure.shells.nodes[shells]] - facets.corners[shells]
    found = np.concatenate([moved + np.cross(turned, arms[:, None]), turned], axis=-1)
    return found.reshape(len(shells), 3, 24)


class Curving:
    """On one factorisation."""

    def __init__(self, layout: Layout, system: System) -> None:
        self.layout, self.system = layout, system
        self._solver, self._by_free = system.factorised
        self.size: int = self._by_free.shape[1]
        """The number of unknowns."""
        self._of_shells, held = self._shells()
        of_bars, also_held = self._bars()
        self._forces = csr_array((self._of_shells + of_bars) @ self._by_free)
        """(n, unknowns): the loads that are equivalent to a unit curvature of each piece."""
        self._held = csr_array(held + also_held)
        """(n, n): the work of those curvatures on one another while no node moves."""
        self._per_size = layout.units / layout.sizes

    def _shells(self) -> tuple[Sparse, Sparse]:
        layout, block = self.layout, self.system.elements.shells
        shells, size = layout.shells, self.system.structure.supports.size
        if not len(shells):
            return csr_array((len(layout.sizes), size)), csr_array((len(layout.sizes),) * 2)
        corners = np.arange(24 * len(shells)).reshape(-1, 24)
        forces = stacked(layout.free_motions, corners, corners.size) @ block.corner_forces(shells)
        stretching, bending, _ = block.rigidities(shells)
        rigidity = bending + layout.levers[shells, None, None] ** 2 * stretching
        rows = np.arange(3 * len(shells)).reshape(-1, 3)
        held = stacked(rigidity * layout.areas[shells, None, None], rows, rows.size)
        back = csr_array(layout.to_shells.T)
        return back @ forces[:, :size], back @ held @ layout.to_shells

    def _bars(self) -> tuple[Sparse, Sparse]:
        layout, structure = self.layout, self.system.structure
        bar, count = layout.pieces.webs.bar, len(layout.sizes)
        own = end_loads(self.system.elements.bars, layout.unit_strains())
        nodal, far, fixed = (
            a[own.distinct].reshape(2, len(bar), a.shape[1]).swapaxes(0, 1)
            for a in (own.nodal, own.far, own.fixed)
        )
        freedoms = freedoms_of(structure.connectivity[bar]).reshape(-1, 12)
        pairs = np.arange(2 * len(bar)).reshape(-1, 2)

        def placed(blocks: Floats, columns: Ints, width: int) -> Sparse:
            rows, columns = np.broadcast_arrays(pairs[:, :, None], columns[:, None])
            entries = blocks.ravel(), (rows.ravel(), columns.ravel())
            return csr_array(coo_array(entries, shape=(count, width)))

        held = placed(-far @ fixed[..., 6:].mT, pairs, count)
        return placed(nodal, freedoms, structure.supports.size), held

    def moments(self, solution: Solution, in_webs: Floats) -> Floats:
        """Under loads alone. `in_webs` (b, c, 2) are the bars' own, in the model's units."""
        layout, count = self.layout, solution.loads.vectors
        found = (self._of_shells @ solution.displacements.reshape(count, -1).T).T * self._per_size
        own = layout.pieces.in_webs
        found[:, own] += in_webs.swapaxes(0, 1).reshape(count, own.stop) * layout.units[own]
        return np.asarray(found)

    def response(self, curvatures: Floats) -> tuple[Floats, Floats]:
        """The moments that curvatures cause, and the unknowns (u, c) that `motions` reads."""
        imposed = np.ascontiguousarray(curvatures.T) * self.layout.job.basis.scale.length
        unknowns = self._solver(self._forces.T @ imposed)
        return (self._forces @ unknowns - self._held @ imposed).T * self._per_size, unknowns

    def motions(self, unknowns: Floats) -> Floats:
        """(c, nodes, 6)"""
        return np.asarray((self._by_free @ unknowns).T.reshape(unknowns.shape[1], -1, 6))

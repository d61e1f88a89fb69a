"""The block of a structure's shells.

A shell's deformations are the motions of its other nodes, relative to a rigid body that moves with
its first.

Forces are read by matrices on `Solution.sources`: the motions of the nodes and, if any load strains
a shell, the shells' free strains after them. Such a matrix has 6N columns.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array, diags_array, hstack

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.elements.block import Grip
from grillage.engine.elements.shell.membrane import membrane
from grillage.engine.elements.shell.plate import plate
from grillage.engine.elements.shell.shapes import integration_points, shapes_at
from grillage.engine.elements.shell.shears import Shears
from grillage.engine.elements.shell.sheets import Sheets
from grillage.engine.elements.shell.strains import StrainLoads, unit_motions
from grillage.engine.linalg.algebra import (
    Sparse,
    apply,
    carry,
    distinct_rows,
    enlarged,
    freedoms_of,
    gathered,
    stacked,
)
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Structure

_STRETCHES, _BENDS = np.array([0, 1, 5]), np.array([2, 3, 4])
_SHEAR_AREA = 5 / 6
# As a share of G t. A stiffer spring would force a bar beside the shell to turn in plan as the
# shell's material does, and so lock the shell's shear in its plane.
_WEAK_DRILLING = 1e-4
# Facets that meet at a small angle a pass bending moment through drilling. The kink that this
# opens is negligible if the spring is this many times (a t / h)², for facets of size h.
_FACETED_DRILLING = 1000.0
_AT_ONCE = 1024


class _Matrices(NamedTuple):
    """For t shells, on the 24 degrees of freedom of their nodes in global axes."""

    stiffness: Floats
    """(t, 24, 24)"""
    at_centre: Floats
    """(t, 8, 24): nx ny nxy mx my mxy vx vy."""
    at_corners: Floats
    """(t, 4, 6, 24): the first six of those."""
    drilling: Floats
    """(t, 4, 24): as `Membrane.drilling`."""


class Shells:
    """The matrices of a structure's t distinct shells. Shell e is of type `type[e]`."""

    def __init__(self, structure: Structure) -> None:
        self.structure, self.table = structure, structure.shells
        self.nodes: Ints = self.table.nodes
        self.whole: Bools = np.ones(len(self.nodes), dtype=bool)
        self.freedoms: Ints = freedoms_of(self.nodes).reshape(-1, 24)
        self.extents: Floats = structure.facets.extents

    @cached_property
    def drilling(self) -> Floats:
        """(s,): as a share of G t. At a right angle, the next shell's bending holds it instead."""
        normals, count = self.structure.facets.axes[:, 2], len(self.structure.coordinates)
        shell, corner = np.nonzero(np.arange(4) < self.table.corner_counts[:, None])
        node, angle = self.nodes[shell, corner], self.structure.facets.warps.copy()
        # Only where some shell is not level can two of them differ.
        sloping = np.zeros(count, dtype=bool)
        sloping[self.nodes[normals[:, :2].any(axis=1)]] = True
        if len(own := np.flatnonzero(sloping[self.nodes].any(axis=1))):
            squares = (normals[:, :, None] * normals[:, None]).reshape(-1, 9)
            mean = gathered(node, shell, 1.0, squares, count).reshape(-1, 3, 3)
            mean /= np.bincount(node, minlength=count).clip(1)[:, None, None]
            pull = np.einsum("skab,sb->ska", mean[self.nodes[own]], normals[own])
            folds = 2 * np.linalg.norm(np.cross(pull, normals[own, None]), axis=2).max(axis=1)
            angle[own] = np.maximum(folds, angle[own])
        needed = _FACETED_DRILLING * (angle * self.table.thickness / self.extents) ** 2
        return np.asarray(needed.clip(_WEAK_DRILLING, 1.0))

    @cached_property
    def _types(self) -> tuple[Ints, Ints]:
        table, (own, which) = self.table, self.structure.shell_originals
        points = self.structure.coordinates[self.nodes[own]]
        lengths = np.hstack([points - points[:, :1], table.arms[own]]).reshape(-1, 24)
        # Shells that differ by the round-off of their coordinates alone are equal.
        unit = 2.0 ** (np.ceil(np.log2(self.extents[own] * 0.77)) - 42)[:, None]
        shapes = np.column_stack([np.round(lengths / unit) * unit, table.angle[own].round(12)])
        key = [distinct_rows(shapes)[1][which], table.factors, table.E, table.G, table.thickness]
        return distinct_rows(np.column_stack([*key, np.log(self.drilling).round(9)]))

    @property
    def type(self) -> Ints:
        return self._types[1]

    @cached_property
    def _matrices(self) -> _Matrices:
        sample = self._types[0]
        found = _Matrices(*(np.zeros((len(sample), *s, 24)) for s in ((24,), (8,), (4, 6), (4,))))
        for corners in (3, 4):
            if len(own := np.flatnonzero(self.table.corner_counts[sample] == corners)):
                for whole, part in zip(found, self._computed(sample[own], corners), strict=True):
                    whole[own, : part.shape[1], ..., : 6 * corners] = part
        triangles = self.table.corner_counts[sample] == 3
        found.at_corners[triangles, 3] = found.at_corners[triangles, 2]
        return found

    def rigidities(self, shell: Ints) -> tuple[Floats, Floats, Floats]:
        """(k, 3, 3) in stretching and in bending, and (k,) in transverse shear."""
        table = self.table
        E, G, t = table.E[shell], table.G[shell], table.thickness[shell]
        in_plane, bending, twisting = table.factors[shell].T
        return (
            _rigidities(E, G, t * in_plane, t * in_plane),
            _rigidities(E, G, t**3 / 12 * bending, t**3 / 12 * twisting),
            _SHEAR_AREA * G * t,
        )

    @cached_property
    def shears(self) -> Shears:
        _, bending, shear = self.rigidities(np.arange(len(self.nodes)))
        return Shears(Sheets(self.structure), bending, shear, self.corner_forces)

    def to_local(self, shell: Ints, corners: int) -> Floats:
        """(t, k, 6, k, 6): each corner's motion in the shell's axes, from those of the nodes."""
        facets = self.structure.facets
        plan, axes = facets.plan[shell, :corners], facets.axes[shell]
        # The arms reach the mean plane of a shell that is slightly warped.
        arms = facets.centres[shell, None] + plan @ axes[:, :2]
        arms -= self.structure.coordinates[self.nodes[shell, :corners]]
        arms[np.abs(arms) < 1e-12 * self.extents[shell, None, None]] = 0.0
        turn = np.zeros((len(shell), 1, 6, 6))
        turn[:, 0, :3, :3] = turn[:, 0, 3:, 3:] = axes
        return np.asarray(np.einsum("tkab,kj->tkajb", turn @ carry(arms), np.eye(corners)))

    def _computed(self, shell: Ints, corners: int) -> _Matrices:
        plan, count = self.structure.facets.plan[shell, :corners], len(shell)
        shapes = shapes_at(plan, integration_points(corners))
        stretching, bending, shear = self.rigidities(shell)
        flat = membrane(plan, shapes, stretching, self.drilling[shell] * stretching[:, 2, 2])
        bent = plate(plan, shapes, bending, shear)
        local = self.to_local(shell, corners)
        stretches, bends = (
            local[:, :, own].reshape(count, 3 * corners, -1) for own in (_STRETCHES, _BENDS)
        )
        stiffness = stretches.mT @ flat.stiffness @ stretches + bends.mT @ bent.stiffness @ bends
        inside = np.concatenate(
            [flat.forces @ stretches[:, None], bent.moments @ bends[:, None]], axis=2
        )
        return _Matrices(
            (stiffness + stiffness.mT) / 2,
            np.concatenate([inside.mean(axis=1), bent.shears @ bends], axis=1),
            np.einsum("kp,tpaf->tkaf", shapes.to_corners, inside),
            flat.drilling @ stretches,
        )

    def _rows(self, blocks: Floats, shells: Ints | None = None) -> Sparse:
        """Blocks (t, ..., 24), one for each shell or for some, on all degrees of freedom."""
        chosen = slice(None) if shells is None else shells
        types, which = np.unique(self.type[chosen], return_inverse=True)
        blocks = blocks.reshape(len(blocks), -1, 24)[types]
        return stacked(blocks, self.freedoms[chosen], self.structure.supports.size, which)

    @cached_property
    def _free_motions(self) -> Floats:
        """(s, 24, 2): of each shell's nodes, where a unit strain or slope stresses nothing."""
        structure = self.structure
        assert structure.expansion is not None
        places = structure.expansion.anchors, structure.coordinates[self.nodes]
        return unit_motions(structure, np.arange(len(self.nodes)), *places).reshape(-1, 24, 2)

    def _readings(self, blocks: Floats, shells: Ints) -> Sparse:
        """As `_rows`, on the sources. Every matrix that reads a force must come from here."""
        rows = self._rows(blocks, shells)
        if self.structure.expansion is not None:
            own = blocks.reshape(len(blocks), -1, 24)[self.type[shells]]
            held = -own @ self._free_motions[shells]
            strained = stacked(held, freedoms_of(shells)[:, :2], 6 * len(self.nodes))
            rows = csr_array(hstack([rows, strained], format="csr"))
        return enlarged(rows, rows.shape[0], 6 * self.structure.source_count)

    def matrices(self, elements: Ints) -> tuple[Sparse, Sparse]:
        types, which = np.unique(self.type[elements], return_inverse=True)
        points = self.structure.coordinates[self.nodes[self._types[0][types]]]
        blocks = np.tile(np.eye(18, 24, 6), (len(points), 1, 1))
        blocks[:, :, :6] = -carry(points[:, 1:] - points[:, :1]).reshape(-1, 18, 6)
        columns = np.arange(18 * len(elements)).reshape(-1, 18)
        return (
            stacked(blocks, self.freedoms[elements], self.structure.supports.size, which),
            stacked(self._matrices.stiffness[types, 6:, 6:], columns, columns.size, which),
        )

    @cached_property
    def _of_all(self) -> tuple[Sparse, Sparse]:
        return self.matrices(np.arange(len(self.nodes)))

    @property
    def compatibility(self) -> Sparse:
        return self._of_all[0]

    @property
    def basic_stiffness(self) -> Sparse:
        return self._of_all[1]

    def artificial_work(self, motion: Floats) -> tuple[Ints, Floats]:
        weak = np.flatnonzero(self.drilling < 10 * _WEAK_DRILLING)
        work = np.empty((len(weak), 4, motion.shape[1]))
        for start in range(0, len(weak), _AT_ONCE):
            own = weak[start : start + _AT_ONCE]
            turns = self._matrices.drilling[self.type[own]] @ motion[self.freedoms[own]]
            work[start : start + _AT_ONCE] = turns**2
        return self.nodes[weak].ravel(), work.reshape(-1, motion.shape[1])

    @property
    def least_stiffness(self) -> float:
        table = self.table
        return float((table.E * table.factors[:, 1] * table.thickness**3 / self.extents**2).min())

    def resisted(self, elements: Ints) -> Sparse:
        return self.matrices(elements)[0]

    def grip(self, nodes: Ints) -> Grip:
        nothing = np.zeros((len(nodes), 3, 3))
        return Grip(nothing, nothing, np.full(len(nodes), np.inf))

    def loaded(self, loads: LoadSet) -> StrainLoads | None:
        """Only free strain: pressure and weight stand on the corners' nodes."""
        rows = loads.shell_strains
        if not len(rows.shell):
            return None
        motions = apply(self._free_motions[rows.shell], rows.values)
        nodal = apply(self._matrices.stiffness[self.type[rows.shell]], motions)
        return StrainLoads(rows.vector, self.nodes[rows.shell], nodal.reshape(-1, 4, 6))

    def slack_joints(self, motion: Floats, least: float) -> list[str]:
        return []

    def labels(self, elements: Ints) -> list[str]:
        return list(dict.fromkeys(map(self.table.label, elements.tolist())))

    def corner_forces(self, shells: Ints) -> Sparse:
        """(24k, 6N): the force and moment of each node on each of k shells, in global axes."""
        return self._readings(self._matrices.stiffness, shells)

    def on_corners(self, weights: Sparse) -> Sparse:
        """(k, 6N): readings that are `weights` (k, 24s) on all the `corner_forces`."""
        if not weights.nnz:
            return csr_array((weights.shape[0], 6 * self.structure.source_count))
        used = np.zeros(len(self.nodes), dtype=bool)
        used[shell := weights.indices // 24] = True
        columns = weights.indices + 24 * ((used.cumsum() - 1)[shell] - shell)
        shape = weights.shape[0], 24 * int(used.sum())
        own = csr_array((weights.data, columns.astype(np.int32), weights.indptr), shape=shape)
        return csr_array(own @ self.corner_forces(np.flatnonzero(used)))

    def passed_forces(self, shells: Ints) -> Sparse:
        """As `corner_forces`, with second order: those that balance the loads."""
        leaning, width = self.structure.leaning, 6 * self.structure.source_count
        if not (own := np.isin(shells, leaning)).any():
            return self.corner_forces(shells)
        first = width - 24 * (len(leaning) - np.searchsorted(leaning, shells) * own)
        added = stacked(np.eye(24) * [[[0]], [[1]]], first[:, None] + np.arange(24), width, 1 * own)
        return csr_array(self.corner_forces(shells) + added)

    def centre_forces(self, shells: Ints) -> Sparse:
        """(8k, 6N): nx ny nxy mx my mxy vx vy at the centres of k shells, in their own axes."""
        if np.array_equal(shells, np.arange(len(self.nodes))):
            return self._all_centre_forces
        return self._centre_forces(shells)

    @cached_property
    def _all_centre_forces(self) -> Sparse:
        """Kept, as every load case reads them."""
        return self._centre_forces(np.arange(len(self.nodes)))

    def own_centre_forces(self, shells: Ints) -> Sparse:
        """As `centre_forces`, with each shell's own shears: those to sum across many shells."""
        return self._readings(self._matrices.at_centre, shells)

    def _centre_forces(self, shells: Ints) -> Sparse:
        own = self.own_centre_forces(shells)
        share = self.shears.wanted[shells] * ~self.shears.isolated[shells]
        if not len(some := np.flatnonzero(share)):
            return own
        rows, shares = (8 * some[:, None] + np.array([6, 7])).ravel(), share[some].repeat(2)
        mixed = csr_array(stacked(shares[:, None, None], rows[:, None], own.shape[0]).T)
        kept = diags_array(1.0 - np.bincount(rows, shares, own.shape[0]))
        return csr_array(kept @ own + mixed @ self.shears.recovered(shells[some]))

    def own_forces(self, sources: Floats, shells: Ints | None = None) -> Floats:
        """(s, 8) from sources (N, 6): quicker than `centre_forces`, with no shear recovered."""
        own = np.arange(len(self.nodes)) if shells is None else shells
        if not len(own):
            return np.empty((0, 8))
        motions = sources.ravel()[self.freedoms[own]]
        if self.structure.expansion is not None:
            strains = sources[len(self.structure.coordinates) :][own, :2]
            motions -= apply(self._free_motions[own], strains)
        return apply(self._matrices.at_centre[self.type[own]], motions)

    def corner_moments(self, shells: Ints) -> Sparse:
        """(12k, 6N): mx my mxy at the four corners of k shells, in their own axes."""
        return self._readings(self._matrices.at_corners[:, :, 3:], shells)


def _rigidities(E: Floats, G: Floats, direct: Floats, shear: Floats) -> Floats:
    """(t, 3, 3) in plane stress. A G that no isotropic material has keeps a possible coupling."""
    nu = (E / (2 * G) - 1).clip(-0.99, 0.5)
    matrix = np.zeros((len(E), 3, 3))
    matrix[:, 0, 0] = matrix[:, 1, 1] = E * direct / (1 - nu**2)
    matrix[:, 0, 1] = matrix[:, 1, 0] = nu * matrix[:, 0, 0]
    matrix[:, 2, 2] = G * shear
    return matrix

"""Forces or motions at fixed stations, for many load vectors at a time.

A reading is a small matrix times the motions of the element's two nodes, plus the effect of the
loads on that element with its nodes held. Few vectors load any one element, so this is far
cheaper than working through every element in every vector.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements import Elements
from grillage.engine.elements.bar.bars import Bars
from grillage.engine.elements.bar.interior import Interior
from grillage.engine.linalg.algebra import Sparse, distinct_rows, freedoms_of, stacked, summed
from grillage.frame.loadset import ON_BARS, LoadSet
from grillage.frame.structure import SECTION_FORCES, Structure
from grillage.results.probe import Probe
from grillage.results.reported import flange_weights, reported, tangents, to_tangent
from grillage.results.state import QUANTITIES


@dataclass(frozen=True)
class Stations:
    """q readings at each of t places on each of s bars, which may repeat."""

    bars: Bars
    element: Ints
    at: Floats
    """(s, t)"""
    after: Bools
    """(s, t)"""
    weights: Floats
    """(s, 6, q), on the element's own forces or on its motions in global axes."""
    of_motions: bool
    flanged: Sequence[int] = ()
    """Which section force each reading is, if they are to include the flanges' part."""
    turned: Floats | None = None
    """(s, t, q, r): `read` then gives r values from the readings at each place."""

    def _raw(self, nodal: Floats, loads: LoadSet, rows: Ints) -> Floats:
        """(c, r, t, 6) at some rows, with the same nodal motions (c, 12) on every element."""
        chosen, places = np.unique(self.element[rows]), self.at.shape[1]
        ends = np.broadcast_to(nodal[:, None], (len(nodal), len(chosen), 12))
        interior = Interior(self.bars, chosen, ends, loads)
        element, at = self.element[rows].repeat(places), self.at[rows].ravel()
        if self.of_motions:
            found = interior.motions(element, at)
        else:
            found = interior.forces(element, at, self.after[rows].ravel())
        return found.reshape(len(nodal), len(rows), places, 6)

    @cached_property
    def by_motion(self) -> Floats:
        """(s, 12, t q): the readings under a unit motion of each freedom of the element's nodes."""
        sample, which = distinct_rows(np.column_stack([self.bars.type[self.element], self.at]))
        raw = self._raw(np.eye(12), LoadSet(12), sample).transpose(1, 0, 2, 3)
        return (raw.reshape(len(sample), -1, 6)[which] @ self.weights).reshape(len(which), 12, -1)

    @cached_property
    def _by_flange(self) -> Floats:
        """(s, 12, t q)"""
        element = self.element.repeat(self.at.shape[1])
        weights = flange_weights(self.bars.structure, element, self.at.ravel())
        return weights[:, list(self.flanged)].reshape(len(self.element), -1, 12).mT

    def held(self, loads: LoadSet) -> tuple[Ints, Ints, Floats]:
        """What loads do with all nodes held: distinct pairs of row and vector, and (pairs, t r)."""
        own = loads.on_bars(self.element)
        tables = {name: getattr(own, name) for name in ON_BARS}
        keys = {name: rows.element * loads.vectors + rows.vector for name, rows in tables.items()}
        pairs = np.unique(np.concatenate(list(keys.values())))
        if not len(pairs):
            width = self.weights.shape[2] if self.turned is None else self.turned.shape[3]
            return pairs, pairs, np.empty((0, self.at.shape[1] * width))
        # Each element numbers its own vectors from 0, so that few are needed in all.
        element, vector = np.divmod(pairs, loads.vectors)
        rank = np.arange(len(pairs)) - np.searchsorted(element, element)
        ranked = {
            name: replace(rows, vector=rank[np.searchsorted(pairs, keys[name])])
            for name, rows in tables.items()
        }
        count = int(rank.max()) + 1
        loaded = np.flatnonzero(np.isin(self.element, element))
        raw = self._raw(np.zeros((count, 12)), LoadSet(count, **ranked), loaded)
        first, stop = (np.searchsorted(element, self.element[loaded], s) for s in ("left", "right"))
        row, rank = np.nonzero(np.arange(count) < (stop - first)[:, None])
        values = raw[rank, row] @ self.weights[loaded[row]]
        values = self._turn(values.reshape(len(row), 1, -1), loaded[row])
        return loaded[row], vector[first[row] + rank], values[:, 0]

    def held_rows(self, loads: LoadSet) -> Sparse:
        """(s t r, c): the same as a matrix, which goes with `rows`."""
        row, vector, values = self.held(loads)
        width = values.shape[1]
        places = (width * row[:, None] + np.arange(width)).ravel(), vector.repeat(width)
        return csr_array((values.ravel(), places), shape=(len(self.at) * width, loads.vectors))

    def _turn(self, values: Floats, rows: Ints | slice = slice(None)) -> Floats:
        """From readings (k, a, t q) at some rows to (k, a, t r)."""
        if self.turned is None:
            return values
        by_place = values.reshape(*values.shape[:2], self.at.shape[1], -1).swapaxes(1, 2)
        return np.asarray(
            (by_place @ self.turned[rows]).swapaxes(1, 2).reshape(*values.shape[:2], -1)
        )

    def rows(self, elements: Elements) -> Sparse:
        """(s t r, 6N): the readings from the sources, with no load on the bars."""
        width = 6 * elements.structure.source_count
        if not len(self.element):
            return csr_array((0, width))
        if not self._rows:
            rows = stacked(self._turn(self.by_motion).mT, self.bars.freedoms[self.element], width)
            bars, which = np.unique(self.element, return_inverse=True)
            if self.flanged and (flanges := elements.flange_forces(bars)) is not None:
                columns = 12 * which[:, None] + np.arange(12)
                rows += stacked(self._turn(self._by_flange).mT, columns, 12 * len(bars)) @ flanges
            self._rows.append(rows)
        return self._rows[0]

    @cached_property
    def _rows(self) -> list[Sparse]:
        """Kept, as a vehicle's positions are read batch after batch."""
        return []

    def read(self, solution: Solution) -> Floats:
        """(s, c, t, r)"""
        count, places = self.at.shape
        width = self.weights.shape[2] if self.turned is None else self.turned.shape[3]
        shape = count, places * width, solution.loads.vectors
        found = solution.read(self.rows(solution.elements)).reshape(shape)
        row, vector, values = self.held(solution.loads)
        found[row, :, vector] += values
        return np.moveaxis(found.reshape(count, places, width, shape[2]), 3, 1)


def motion_weights(structure: Structure, element: Ints, at: Floats, names: Sequence[str]) -> Floats:
    """(k, 6, q): some of "twist", "ux", "uy" and "uz" at k sections, from their motions."""
    weights = np.zeros((len(element), 6, 4))
    weights[:, 3:, 0], weights[:, :3, 1:] = tangents(structure, element, at), np.eye(3)
    return weights[..., [QUANTITIES.index(name) - 6 for name in names]]


def quantity_stations(
    bars: Bars, element: Ints, at: Floats, after: Bools, names: Sequence[str]
) -> Stations:
    """At places (s, t), for reported forces or for `motion_weights`; not for both."""
    structure, places = bars.structure, (element.repeat(at.shape[1]), at.ravel())
    units = np.eye(6)[:, None].repeat(len(element), axis=1)
    if names[0] not in SECTION_FORCES:
        if structure.parts.swing is None or "twist" not in names:
            weights = motion_weights(structure, element, at[:, 0], names)
            return Stations(bars, element, at, after, weights, True)
        turned = motion_weights(structure, *places, names).reshape(*at.shape, 6, len(names))
        return Stations(bars, element, at, after, units.transpose(1, 0, 2), True, (), turned)
    forces = [SECTION_FORCES.index(name) for name in names]
    weights = reported(structure, element, units).transpose(1, 0, 2)
    if (turn := to_tangent(structure, *places)) is None:
        return Stations(bars, element, at, after, weights[..., forces], False, forces)
    turned = turn[:, forces].mT.reshape(*at.shape, 6, len(forces))
    return Stations(bars, element, at, after, weights, False, range(6), turned)


def stations_of(bars: Bars, probe: Probe) -> list[Stations]:
    """The parts of a probe that lie on bars."""
    at, after = probe.at[:, None], probe.after[:, None]
    return [
        Stations(bars, probe.element, at, after, weights.transpose(1, 2, 0), of_motions)
        for weights, of_motions in ((probe.forces, False), (probe.motions, True))
        if weights is not None and len(probe.element)
    ]


def read_vectors(solution: Solution, probe: Probe) -> Floats:
    """(c, k): a probe's values in every vector."""
    total = np.zeros((solution.loads.vectors, len(probe.names)))
    if probe.forces is not None and len(probe.element):
        forces = solution.forces(probe.element, probe.at, probe.after)
        total += np.einsum("ksa,csa->ck", probe.forces, forces)
    if probe.motions is not None and len(probe.element):
        total += np.einsum("ksa,csa->ck", probe.motions, solution.motions(probe.element, probe.at))
    if probe.displacements is not None:
        total += np.tensordot(probe.displacements, solution.at(freedoms_of(probe.node))).T
    if probe.reactions is not None:
        own = probe.real_nodes(len(solution.structure.coordinates))
        reactions = solution.reactions_at(freedoms_of(probe.node[own]))
        total += np.tensordot(probe.reactions[:, own], reactions).T
    return total


def probes_reader(bars: Bars, probes: Sequence[Probe]) -> Callable[[Solution], Floats]:
    """Reads many probes of six forces or of six reactions at once, as (6 probes, c).

    One that reads displacements alone may have fewer values, which are padded with zeros.
    """
    on_elements = [(k, p, p.forces) for k, p in enumerate(probes) if p.forces is not None]
    stations, owner = None, np.empty(0, dtype=np.intp)
    if on_elements:
        owner = np.concatenate([np.full(len(p.element), k) for k, p, _ in on_elements])
        stations = Stations(
            bars,
            np.concatenate([p.element for _, p, _ in on_elements]),
            np.concatenate([p.at for _, p, _ in on_elements])[:, None],
            np.concatenate([p.after for _, p, _ in on_elements])[:, None],
            np.hstack([weights for _, _, weights in on_elements]).transpose(1, 2, 0),
            of_motions=False,
        )

    moved = [
        (k, p.node, p.displacements) for k, p in enumerate(probes) if p.displacements is not None
    ]
    rows = _on_sources(moved, (6 * len(probes), 6 * bars.structure.source_count))
    others = {
        k: replace(p, forces=None, displacements=None)
        for k, p in enumerate(probes)
        if p.motions is not None or p.reactions is not None
    }

    def read(solution: Solution) -> Floats:
        found = solution.read(rows).reshape(len(probes), 6, solution.loads.vectors)
        if stations is not None:
            values = stations.read(solution)[:, :, 0].mT.reshape(len(owner), -1)
            found += summed(owner, values, len(probes)).reshape(found.shape)
        for k, probe in others.items():
            found[k] += read_vectors(solution, probe).T
        return found.reshape(-1, solution.loads.vectors)

    return read


def _on_sources(weights: list[tuple[int, Ints, Floats]], shape: tuple[int, int]) -> Sparse:
    """From the number, the nodes and the weights (6, r, 6) of some probes."""
    entries = [(np.empty(0), *np.empty((2, 0), dtype=np.intp))]
    for number, nodes, own in weights:
        value, node, freedom = places = np.nonzero(own)
        entries.append((own[places], 6 * number + value, 6 * nodes[node] + freedom))
    values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
    return csr_array((values, (rows, columns)), shape=shape)

"""A load set as forces on the nodes, and as resultants."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.elements.block import BlockLoads
from grillage.engine.linalg.algebra import Sparse, summed
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Structure


def nodal_loads(structure: Structure, loads: LoadSet, on_elements: Sequence[BlockLoads]) -> Floats:
    """(c, n, 6): the loads on the nodes, with the equivalents of those on elements."""
    forces = np.zeros((loads.vectors, *structure.supports.shape))
    _add_loads(forces.reshape(-1, 6), _places(structure, loads, on_elements), loads, on_elements)
    return forces


def sparse_loads(structure: Structure, loads: LoadSet, on_elements: Sequence[BlockLoads]) -> Sparse:
    """The same as (6n, c)."""
    places = _places(structure, loads, on_elements)
    used = np.unique(np.concatenate([own.ravel() for own in places]))
    forces = np.zeros((len(used), 6))
    _add_loads(forces, [np.searchsorted(used, own) for own in places], loads, on_elements)
    row, freedom = np.nonzero(forces)
    vector, node = np.divmod(used[row], len(structure.supports))
    entries = forces[row, freedom], (6 * node + freedom, vector)
    return csr_array(entries, shape=(structure.supports.size, loads.vectors))


def _places(structure: Structure, loads: LoadSet, on_elements: Sequence[BlockLoads]) -> list[Ints]:
    """The vector and the node of each force, as one number."""
    count = len(structure.supports)
    on_nodes = [count * rows.vector + rows.node for rows in (loads.nodal, loads.turning)]
    return [*on_nodes, *(count * own.vector[:, None] + own.nodes for own in on_elements)]


def _add_loads(
    forces: Floats, places: list[Ints], loads: LoadSet, on_elements: Sequence[BlockLoads]
) -> None:
    for each, rows in zip(on_elements, places[2:], strict=True):
        each.add_to(forces, rows)
    for given, rows in zip((loads.nodal, loads.turning), places, strict=False):
        np.add.at(forces, rows, given.values)


def resultants(structure: Structure, loads: LoadSet) -> Floats:
    """(c, 6): of each vector, about the origin."""
    total = np.zeros((loads.vectors, 6))

    def add(vector: Ints, places: Floats, values: Floats) -> None:
        total[:] += summed(vector, values, len(total))
        total[:, 3:] += summed(vector, np.cross(places, values[:, :3]), len(total))

    for rows in (loads.nodal, loads.turning):
        add(rows.vector, structure.coordinates[rows.node], rows.values)
    points = loads.points
    lumps = [(points.vector, points.element, points.values, points.at[:, None] * points.values)]
    for spans in (loads.spans, loads.couples):
        # A linear load is two triangles, each with its centre a third of the way from its top.
        halves = spans.values * (np.diff(spans.extent) / 2)[:, None]
        centres = spans.extent @ np.array([[2, 1], [1, 2]]) / 3
        moments = np.einsum("ke,kea->ka", centres, halves)
        lumps.append((spans.vector, spans.element, halves[:, 0] + halves[:, 1], moments))
    for vector, element, values, moments in lumps:
        local = values.copy()
        local[:, 4] -= moments[:, 2]
        local[:, 5] += moments[:, 1]
        turned = local.reshape(-1, 2, 3) @ structure.axes[element]
        add(vector, structure.ends[element, 0], turned.reshape(-1, 6))
    return total

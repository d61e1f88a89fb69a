"""Nodes and members that look joined and are not, and columns that are nearly plumb."""

from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from grillage.arrays import Ints
from grillage.frame.cautions.nearby import NEAR, first_few
from grillage.frame.structure import VERTICAL_LEAN, Structure
from grillage.frame.ties import groups, joined_pairs, tied_pairs

if TYPE_CHECKING:
    from scipy.spatial import KDTree


def unjoined_warnings(structure: Structure) -> list[str]:
    """Nodes that touch another node or a member, and are not joined to it."""
    from scipy.spatial import KDTree

    tree = KDTree(structure.coordinates, balanced_tree=False, compact_nodes=False)
    rigid = groups(len(structure.coordinates), tied_pairs(structure, diaphragm=False))
    names = structure.node_names
    coincident = [
        f"nodes {names[a]} and {names[b]} are coincident but not connected; if they are one "
        "joint, use one node or add a link."
        for a, b in _coincident(structure, tree, rigid)
    ]
    passed = [
        f"node {names[node]} lies on {structure.parts.label(element)} but is not connected to it; "
        "if it should be, list it in the member's nodes."
        for node, element in _passed(structure, tree, rigid)
    ]
    return first_few(coincident) + first_few(passed)


def lean_warnings(structure: Structure) -> list[str]:
    """Columns that lean just enough to take their local axes from the direction of the lean."""
    x, table = structure.axes[:, 0], structure.sections
    lean = np.hypot(x[:, 0], x[:, 1])
    symmetric = np.isclose(table.Iy, table.Iz, atol=0) & (table.Iyz == 0)
    turned = (lean >= VERTICAL_LEAN) & (lean < 0.01) & (x[:, 0] < 0.996 * lean)
    elements = np.flatnonzero(turned & ~symmetric[structure.section])
    elements = elements[np.unique(structure.parts.of_element[elements], return_index=True)[1]]
    return first_few(
        [
            f"{structure.parts.label(k)} leans by {lean[k]:.1g} rad, which turns its section by "
            f"{np.degrees(np.arctan2(x[k, 1], x[k, 0])):.0f} degrees from that of a vertical "
            "member; make it plumb, or check its roll."
            for k in elements.tolist()
        ]
    )


def _coincident(structure: Structure, tree: "KDTree", rigid: Ints) -> list[list[int]]:
    """Pairs of nodes far closer than their elements are long, with no element or link between."""
    ends, size, count = structure.connectivity, structure.size, len(structure.coordinates)
    shortest = np.full(count, size)
    np.minimum.at(shortest, ends.ravel(), structure.lengths.repeat(2))
    np.minimum.at(shortest, structure.shells.nodes.ravel(), structure.facets.extents.repeat(4))
    gaps, nearest = tree.query(structure.coordinates, k=[1, 2, 3], distance_upper_bound=1e-4 * size)
    close = gaps <= np.maximum(NEAR * shortest, 1e-9 * size)[:, None]
    close &= nearest != np.arange(count)[:, None]
    pairs = np.unique(
        np.sort([np.nonzero(close)[0], np.asarray(nearest)[close]], axis=0).T @ [count, 1]
    )
    a, b = np.divmod(pairs, count)
    plane = groups(count, tied_pairs(structure, diaphragm=True))
    apart = (rigid[a] != rigid[b]) & (plane[a] != plane[b])
    # Two nodes that are both fixed move as one anyway.
    apart &= np.isfinite(structure.supports[[a, b]]).any(axis=(0, 2))
    if apart.any():
        apart[apart] = ~np.isin(pairs[apart], np.sort(joined_pairs(structure)) @ [count, 1])
    return list(np.column_stack([a, b])[apart].tolist())


def _passed(structure: Structure, tree: "KDTree", rigid: Ints) -> list[list[int]]:
    """Nodes with the elements that run through them, unless a link ties the two."""
    middle, reach = structure.ends.mean(axis=1), structure.lengths * (0.5 - NEAR)
    some = np.flatnonzero(tree.query(middle, distance_upper_bound=reach.max(initial=0))[0] < reach)
    inside = tree.query_ball_point(middle[some], reach[some])
    element = some.repeat([len(nodes) for nodes in inside])
    node = np.fromiter(chain.from_iterable(inside), np.intp)
    aside = np.cross(structure.coordinates[node] - middle[element], structure.axes[element, 0])
    touches = np.linalg.norm(aside, axis=1) < NEAR * structure.lengths[element]
    touches &= (rigid[structure.connectivity[element]] != rigid[node, None]).all(axis=1)
    return list(np.column_stack([node, element])[touches].tolist())

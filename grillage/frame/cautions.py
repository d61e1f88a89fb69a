"""Warnings about what a model may say but its author probably did not mean."""

from itertools import chain
from typing import TYPE_CHECKING

import numpy as np

from grillage.arrays import Ints
from grillage.frame.common import Model
from grillage.frame.structure import VERTICAL_LEAN, Structure
from grillage.frame.ties import groups, tied_pairs
from grillage.units import in_si

if TYPE_CHECKING:
    from scipy.spatial import KDTree

# From soft timber across the grain to beyond diamond, in pascals.
_PLAUSIBLE_MODULUS = (1e8, 1.5e12)
_NEAR = 1e-3
_MOST_ALIKE = 10


def modulus_warnings(model: Model) -> list[str]:
    """Materials whose E is that of no building material, as when it is in the wrong unit."""
    metres, newtons = in_si(model.units)
    unit = f"{model.units.force}/{model.units.length}^2"
    low, high = _PLAUSIBLE_MODULUS
    return [
        f"material {name} has E = {material.E:g} {unit}, which is {pascals / 1e9:.3g} GPa; "
        'concrete has about 30 GPa and steel 200. Check the unit, or write it, as in "30 GPa".'
        for name, material in model.materials.items()
        if not low <= (pascals := material.E * newtons / metres**2) <= high
    ]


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
    return _first_few(coincident) + _first_few(passed)


def lean_warnings(structure: Structure) -> list[str]:
    """Columns that lean just enough to take their local axes from the direction of the lean."""
    x, table = structure.axes[:, 0], structure.sections
    lean = np.hypot(x[:, 0], x[:, 1])
    symmetric = np.isclose(table.Iy, table.Iz, atol=0) & (table.Iyz == 0)
    turned = (lean >= VERTICAL_LEAN) & (lean < 0.01) & (x[:, 0] < 0.996 * lean)
    elements = np.flatnonzero(turned & ~symmetric[structure.section])
    elements = elements[np.unique(structure.parts.of_element[elements], return_index=True)[1]]
    return _first_few(
        [
            f"{structure.parts.label(k)} leans by {lean[k]:.1g} rad, which turns its section by "
            f"{np.degrees(np.arctan2(x[k, 1], x[k, 0])):.0f} degrees from that of a vertical "
            "member; make it plumb, or check its roll."
            for k in elements.tolist()
        ]
    )


def _first_few(warnings: list[str]) -> list[str]:
    more = len(warnings) - _MOST_ALIKE
    return warnings[:_MOST_ALIKE] + [f"{more:,} more warnings are like the last."] * (more > 0)


def _coincident(structure: Structure, tree: "KDTree", rigid: Ints) -> list[list[int]]:
    """Pairs of nodes far closer than their members are long, with no member or link between."""
    ends, size, count = structure.connectivity, structure.size, len(structure.coordinates)
    shortest = np.full(count, size)
    np.minimum.at(shortest, ends.ravel(), structure.lengths.repeat(2))
    gaps, nearest = tree.query(structure.coordinates, k=[1, 2, 3], distance_upper_bound=1e-4 * size)
    close = gaps <= np.maximum(_NEAR * shortest, 1e-9 * size)[:, None]
    pairs = np.unique(
        np.sort([np.nonzero(close)[0], np.asarray(nearest)[close]], axis=0).T @ [count, 1]
    )
    a, b = np.divmod(pairs, count)
    plane = groups(count, tied_pairs(structure, diaphragm=True))
    apart = (rigid[a] != rigid[b]) & (plane[a] != plane[b])
    # Two nodes that are both fixed move as one anyway.
    apart &= np.isfinite(structure.supports[[a, b]]).any(axis=(0, 2))
    if apart.any():
        apart[apart] = ~np.isin(pairs[apart], np.sort(ends) @ [count, 1])
    return list(np.column_stack([a, b])[apart].tolist())


def _passed(structure: Structure, tree: "KDTree", rigid: Ints) -> list[list[int]]:
    """Nodes with the elements that run through them, unless a link ties the two."""
    middle, reach = structure.ends.mean(axis=1), structure.lengths * (0.5 - _NEAR)
    some = np.flatnonzero(tree.query(middle, distance_upper_bound=reach.max(initial=0))[0] < reach)
    inside = tree.query_ball_point(middle[some], reach[some])
    element = some.repeat([len(nodes) for nodes in inside])
    node = np.fromiter(chain.from_iterable(inside), np.intp)
    aside = np.cross(structure.coordinates[node] - middle[element], structure.axes[element, 0])
    touches = np.linalg.norm(aside, axis=1) < _NEAR * structure.lengths[element]
    touches &= (rigid[structure.connectivity[element]] != rigid[node, None]).all(axis=1)
    return list(np.column_stack([node, element])[touches].tolist())

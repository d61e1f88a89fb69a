"""Warnings about what a model may say but its author probably did not mean."""

import numpy as np

from grillage.arrays import Floats
from grillage.frame.common import Model
from grillage.frame.structure import Structure
from grillage.units import in_si

# From soft timber across the grain to beyond diamond, in pascals.
_PLAUSIBLE_MODULUS = (1e8, 1.5e12)
_COINCIDENT = 1e-6
_MOST_PAIRS = 10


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
    """Nodes at one place that no member or link joins to each other."""
    pairs = _coincident(structure.coordinates, _COINCIDENT * structure.size)
    if not pairs:
        return []
    ends = structure.connectivity
    joined = set(map(tuple, np.sort(ends[np.isin(ends, pairs).all(axis=1)]).tolist()))
    links: dict[int, set[str]] = {}
    for body in structure.bodies:
        for node in body.nodes.tolist():
            links.setdefault(node, set()).add(body.name)
    apart = [
        (a, b)
        for a, b in pairs
        if (a, b) not in joined and links.get(a, set()).isdisjoint(links.get(b, ()))
    ]
    names = structure.node_names
    warnings = [
        f"nodes {names[a]} and {names[b]} are coincident but not connected; if they are one "
        "joint, use one node or add a link."
        for a, b in apart[:_MOST_PAIRS]
    ]
    if more := len(apart[_MOST_PAIRS:]):
        warnings.append(f"{more:,} more pairs of nodes are coincident but not connected.")
    return warnings


def _coincident(points: Floats, tolerance: float) -> list[tuple[int, int]]:
    """Each point with the next that is close to it, in their order along a skew line."""
    along = points @ [0.5377, 0.3188, 0.7805]
    order = np.argsort(along, kind="stable")
    along, points = along[order], points[order]
    pairs = []
    first, step = np.arange(len(points)), 0
    while len(first):
        step += 1
        first = first[first + step < len(points)]
        first = first[along[first + step] - along[first] <= tolerance]
        close = np.linalg.norm(points[first + step] - points[first], axis=1) <= tolerance
        pairs += np.sort([order[first[close]], order[first[close] + step]], axis=0).T.tolist()
        first = first[~close]
    return sorted((a, b) for a, b in pairs)

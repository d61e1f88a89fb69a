"""Shells that overlap, face opposite ways, or are not joined to what touches them."""

from collections import defaultdict

import numpy as np

from grillage.arrays import Bools, Ints
from grillage.frame.cautions.nearby import NEAR, first_few, overlapping
from grillage.frame.model import Frame, PressureLoad, TemperatureLoad
from grillage.frame.shells import loaded_shells
from grillage.frame.structure import Structure
from grillage.frame.ties import fans, groups, tied_pairs

# The sine of an angle within which shells count as one flat surface, and a bar as lying in it.
_FLAT = 0.25


def shell_warnings(frame: Frame, structure: Structure) -> list[str]:
    if not frame.shells:
        return []
    overlaps = _overlaps(structure)
    label = structure.shells.label
    doubled = [
        f"{label(a)} and {label(b)} cover the same area, so their stiffnesses and weights add up; "
        "remove one, unless two layers are meant."
        for a, b in np.unique(structure.shells.shared_sides[overlaps] // 4, axis=0).tolist()
    ]
    opposed = [
        f"{label(a)} and {label(b)} are neighbours whose local z axes point opposite ways, so the "
        f"{effect}; reverse the order of the nodes of one."
        for effect, a, b in _opposed(frame, structure, structure.shells.shared_sides[~overlaps])
    ]
    hinged = [
        f"{structure.parts.label(bar)} meets {label(shell)} in the shell's plane at the one node "
        f"{structure.node_names[node]}, which is a hinge for bending in that plane; to fix it, "
        "continue the member along a shell's side, or link the node to others of the shell. If a "
        "hinge is meant, release the member's end."
        for bar, node, shell in _hinges(structure)
    ]
    return first_few(doubled) + first_few(opposed) + first_few(hinged)


def unjoined_shell_warnings(structure: Structure) -> list[str]:
    """Nodes on a shell's side or inside it, that neither it nor a link joins to it."""
    if not len(structure.shells):
        return []
    return first_few(
        [
            f"node {structure.node_names[node]} lies {'on a side of' if on_side else 'inside'} "
            f"{structure.shells.label(shell)} but is not connected to it; if it should be, split "
            "the shell there, or tie the node to the shell's nodes by a link of kind "
            '"mean".'
            for node, shell, on_side in _touching(structure)
        ]
    )


def _linked(structure: Structure) -> Ints:
    """A label for each node, shared by those that rigid links join."""
    return groups(len(structure.coordinates), tied_pairs(structure, diaphragm=False))


def _touching(structure: Structure) -> list[tuple[int, int, bool]]:
    """Each such node once, with a shell, and whether it is on that shell's side."""
    table, facets, points = structure.shells, structure.facets, structure.coordinates
    # A shell with offsets is also looked for where its nodes are.
    offset = np.flatnonzero(table.arms.any(axis=(1, 2)))
    owner = np.r_[np.arange(len(table)), offset]
    centres = np.vstack([facets.centres, facets.centres[offset] - table.arms[offset].mean(axis=1)])
    reach = np.linalg.norm(facets.plan, axis=2).max(axis=1)
    rigid, found = _linked(structure), dict[int, tuple[int, int, bool]]()
    followed = defaultdict[int, set[int]](set)
    for tie in structure.means:
        followed[rigid[tie.node]].update(tie.others.tolist())
    for place, node in overlapping(centres, reach[owner], points, np.zeros(len(points))):
        apart = (rigid[table.nodes[owner[place]]] != rigid[node, None]).all(axis=1)
        place, node = place[apart], node[apart]
        shell = owner[place]
        local = np.einsum("kab,kb->ka", facets.axes[shell], points[node] - centres[place])
        plan, slack = facets.plan[shell], NEAR * facets.extents[shell]
        side, to_node = np.roll(plan, -1, axis=1) - plan, local[:, None, :2] - plan
        length = np.linalg.norm(side, axis=2)
        area = side[..., 0] * to_node[..., 1] - side[..., 1] * to_node[..., 0]
        depth = np.divide(area, length, out=np.full(area.shape, np.inf), where=length > 0).min(1)
        warp = facets.warps[shell] * facets.extents[shell] / 4
        touches = (depth > -slack) & (np.abs(local[:, 2]) < slack + warp)
        # One at a corner is reported as coincident with that corner's node.
        touches &= np.linalg.norm(to_node, axis=2).min(axis=1) > slack
        for k in np.flatnonzero(touches).tolist():
            if followed[rigid[node[k]]].isdisjoint(table.nodes[shell[k]].tolist()):
                found.setdefault(int(node[k]), (node[k], shell[k], depth[k] < slack[k]))
    return sorted(found.values())


def _overlaps(structure: Structure) -> Bools:
    """For each shared side, whether its two shells lie on top of each other."""
    facets = structure.facets
    shell, corner = np.divmod(structure.shells.shared_sides, 4)
    start, end = facets.corners[shell, corner], facets.corners[shell, (corner + 1) % 4]
    inward = np.cross(facets.axes[shell, 2], end - start)
    inward /= np.linalg.norm(inward, axis=2, keepdims=True)
    gap = np.linalg.norm(np.diff(start + end, axis=1)[:, 0] / 2, axis=1)
    together = gap < NEAR * facets.extents[shell[:, 0]]
    return np.asarray(together & (np.linalg.norm(inward[:, 0] - inward[:, 1], axis=1) < 10 * NEAR))


def _opposed(frame: Frame, structure: Structure, sides: Ints) -> list[tuple[str, int, int]]:
    """Neighbours that run the same way along their side, under local loads of one sign."""
    table = structure.shells
    start = table.nodes.ravel()[sides]
    # Where three shells meet, two of them must disagree.
    alone = (np.bincount(sides.ravel(), minlength=table.nodes.size)[sides] == 1).all(axis=1)
    pairs = sides[(start[:, 0] == start[:, 1]) & alone] // 4
    if not len(pairs):
        return []
    numbers = {name: k for k, name in enumerate(frame.shells)}
    sizes = defaultdict[str, np.ndarray](lambda: np.zeros(len(table)))
    for load in frame.loads:
        if isinstance(load, PressureLoad) and load.axes == "local":
            effect = f"local pressure in {load.case!r} pushes one and pulls the other"
            size = load.fz
        elif isinstance(load, TemperatureLoad) and load.shell:
            effect = f"temperature gradient in {load.case!r} bends them opposite ways"
            size = np.mean(load.gradient_z).item()
        else:
            continue
        sizes[effect][[numbers[name] for name in loaded_shells(load)]] += size
    return [
        (effect, a, b)
        for effect, own in sizes.items()
        for a, b in pairs[own[pairs].prod(axis=1) > 0].tolist()
    ]


def _hinges(structure: Structure) -> list[tuple[int, int, int]]:
    """Bars, nodes and shells where nothing but drilling stiffness would pass a bar's moment."""
    table, count = structure.shells, len(structure.coordinates)
    normals, body = structure.facets.axes[:, 2], _linked(structure)
    shell_at = np.full(count, -1)
    shell_at[body[table.nodes]] = np.arange(len(table))[:, None]
    normal = normals[shell_at]

    held = shell_at < 0
    folded = np.linalg.norm(np.cross(normal[body[table.nodes]], normals[:, None]), axis=2) > _FLAT
    held[body[table.nodes[folded]]] = True
    held |= np.bincount(body[np.unique(table.nodes)], minlength=count) > 1
    held[body[[tie.node for tie in structure.means]]] = True
    turning = (structure.supports[:, 3:] > 0).astype(float)
    turning[tied_pairs(structure, diaphragm=True).ravel(), 2] = 1.0
    held[body[(turning * normal[body] ** 2).sum(axis=1) > 0.5]] = True

    ends = body[structure.connectivity]
    about = np.einsum("mab,meb->mea", structure.axes, normal[ends])
    passes = ((structure.joints[:, :, 3:] > 0) * about**2).sum(axis=2) > _FLAT**2
    # A bar between two corners of one shell turns a moment into a pair of forces on it.
    spans = np.concatenate([fans(np.roll(body[table.nodes], k, axis=1)) for k in range(3)])
    embedded = np.isin(np.sort(ends) @ [count, 1], np.sort(spans) @ [count, 1])
    held[ends[embedded[:, None] & passes]] = True
    bar, end = np.nonzero(~held[ends] & passes & (np.abs(about[:, :, 0]) < _FLAT))
    first = np.sort(np.unique(ends[bar, end], return_index=True)[1])
    bar, end = bar[first], end[first]
    found = bar, structure.connectivity[bar, end], shell_at[ends[bar, end]]
    return list(zip(*(array.tolist() for array in found), strict=True))

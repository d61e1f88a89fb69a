"""Faults in a frame's shells, their loads, and its mean links."""

from collections import Counter
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from itertools import chain, islice

import numpy as np

from grillage.arrays import Floats
from grillage.errors import Path, Problem, unknown
from grillage.frame.members import MOST_PROBLEMS
from grillage.frame.model import Frame, PressureLoad, SelfWeight, TemperatureLoad
from grillage.frame.shells import loaded_shells
from grillage.frame.structure import Structure

# As shares of a shell's greatest length, and as the sine of a corner's angle.
_NOTHING, _STRAIGHT = 1e-6, 1e-6
_MOST_WARP = np.radians(15)


def shell_problems(frame: Frame) -> list[Problem]:
    """Names in shells and their loads that name nothing, or name one thing twice."""
    found = chain(_in_shells(frame), _in_loads(frame), _in_weights(frame))
    return list(islice(found, MOST_PROBLEMS))


def _in_shells(frame: Frame) -> Iterator[Problem]:
    for name, shell in frame.shells.items():
        path, count = ("shells", name), len(shell.nodes)
        for node in shell.nodes:
            if node not in frame.nodes:
                yield Problem((*path, "nodes"), unknown("node", node, frame.nodes))
        if len(set(shell.nodes)) < count:
            message = (
                f"lists node {_repeated(shell.nodes)} twice; list each corner once, and give a "
                "triangle three nodes."
            )
            yield Problem((*path, "nodes"), message)
        if shell.material not in frame.materials:
            yield Problem((*path, "material"), unknown("material", shell.material, frame.materials))
        if len(shell.offsets) not in (0, count):
            message = (
                f"has the wrong number of offsets ({len(shell.offsets)} for {count} nodes); give "
                "one offset for each node."
            )
            yield Problem((*path, "offsets"), message)


def _in_loads(frame: Frame) -> Iterator[Problem]:
    if {PressureLoad, TemperatureLoad}.isdisjoint(map(type, frame.loads)):
        return
    for index, load in enumerate(frame.loads):
        if isinstance(load, TemperatureLoad):
            yield from _in_temperature(frame, load, ("loads", index))
        if isinstance(load, PressureLoad | TemperatureLoad):
            names, path = loaded_shells(load), ("loads", index, "shell")
            for name in names:
                if name not in frame.shells:
                    yield Problem(path, unknown("shell", name, frame.shells))
            if len(set(names)) < len(names):
                message = f"lists shell {_repeated(names)} twice, which would double its load; "
                yield Problem(path, f"{message}list each once.")


def _in_temperature(frame: Frame, load: TemperatureLoad, path: Path) -> Iterator[Problem]:
    if (load.member is None) == (load.shell is None):
        yield Problem(path, "a temperature load acts on a `member` or on a `shell`; give one.")
    elif load.shell is not None:
        if load.gradient_y:
            message = "a shell's temperature varies only through its thickness; use gradient_z."
            yield Problem((*path, "gradient_y"), message)
        for key in ("uniform", "gradient_z"):
            if isinstance(getattr(load, key), tuple):
                yield Problem((*path, key), "a shell has no start and end; give one value.")
        shells = filter(None, map(frame.shells.get, loaded_shells(load)))
        for name in dict.fromkeys(shell.material for shell in shells):
            if name in frame.materials and frame.materials[name].alpha is None:
                message = "has no alpha, which a temperature load needs; add alpha."
                yield Problem(("materials", name), message)


def _in_weights(frame: Frame) -> Iterator[Problem]:
    if frame.shells and SelfWeight in map(type, frame.loads):
        for name in dict.fromkeys(shell.material for shell in frame.shells.values()):
            if name in frame.materials and frame.materials[name].unit_weight is None:
                message = "has no unit_weight, which a self_weight load needs; add unit_weight."
                yield Problem(("materials", name), message)


def _repeated(names: tuple[str, ...]) -> str:
    return Counter(names).most_common(1)[0][0]


def link_problems(frame: Frame) -> list[Problem]:
    """Weights that do not fit, and mean links that would tie the nodes that they leave free."""
    problems, leaders = [], dict[str, str]()
    for name, link in frame.links.items():
        path, (node, *others) = ("links", name), link.nodes
        if link.weights and link.kind != "mean":
            message = f'a {link.kind} link has no weights; remove them, or give kind = "mean".'
            problems.append(Problem((*path, "weights"), message))
        elif len(link.weights) not in (0, len(others)):
            message = (
                f"has {len(link.weights)} for the {len(others)} nodes that {node} follows; give "
                "one weight for each node after the first."
            )
            problems.append(Problem((*path, "weights"), message))
        if link.kind == "mean" and node not in others and leaders.setdefault(node, name) != name:
            message = (
                f"node {node} already takes the mean motion of link {leaders[node]}, and cannot "
                "take two; merge the links, or give each a first node of its own."
            )
            problems.append(Problem((*path, "nodes"), message))
    try:
        TopologicalSorter({k: frame.links[name].nodes[1:] for k, name in leaders.items()}).prepare()
    except CycleError as error:
        ring = [leaders[node] for node in error.args[1][1:]]
        message = (
            f"the mean links {' and '.join(ring[:6])} follow one another in a ring; take the "
            "first node of one out of the others."
        )
        problems.append(Problem(("links", ring[0], "nodes"), message))
    return problems[:MOST_PROBLEMS]


def shape_problems(structure: Structure) -> list[Problem]:
    """Shells that are degenerate, twisted or not convex."""
    table = structure.shells
    corners = structure.coordinates[table.nodes] + table.arms
    faults: list[tuple[int, str]] = []
    for count in (3, 4):
        own = np.flatnonzero(table.corner_counts == count)
        for k, corner, fault in islice(_misshapen(corners[own, :count]), MOST_PROBLEMS):
            nodes = np.roll(table.nodes[own[k], :count], -corner)
            faults.append((own[k], fault.format(*(structure.node_names[n] for n in nodes))))
    if not faults:
        warps = structure.facets.warps
        faults = [
            (
                k,
                f"is twisted: it warps by {np.degrees(warps[k]):.0f} degrees, where a flat shell "
                f"can represent at most {np.degrees(_MOST_WARP):.0f}; move its nodes into one "
                "plane, use smaller shells, or split it into two triangles.",
            )
            for k in np.flatnonzero(warps > _MOST_WARP).tolist()
        ]
    return [Problem(("shells", table.names[k]), text) for k, text in sorted(faults)[:MOST_PROBLEMS]]


def _misshapen(corners: Floats) -> Iterator[tuple[int, int, str]]:
    """Each faulty polygon, a corner, and a message to fill with the nodes from that corner on."""
    gaps = np.linalg.norm(corners[:, :, None] - corners[:, None], axis=3)
    extent = gaps.max(axis=(1, 2))[:, None]
    ahead = np.roll(corners, -1, axis=1) - corners
    length = np.linalg.norm(ahead, axis=2)
    normals = np.cross(np.roll(ahead, 1, axis=1), ahead)
    size = np.linalg.norm(normals, axis=2)
    largest = np.take_along_axis(normals, size.argmax(axis=1)[:, None, None], axis=1)
    short, flat = length <= _NOTHING * extent, (size <= _NOTHING * extent**2).all(axis=1)
    straight = size <= _STRAIGHT * length * np.roll(length, 1, axis=1)
    backward = (normals * largest).sum(axis=2) <= 0
    for k in np.flatnonzero(flat | (short | straight | backward).any(axis=1)).tolist():
        corner = int((straight if straight[k].any() else backward)[k].argmax())
        if short[k].any():
            corner = int(short[k].argmax())
            fault = "is degenerate: its corners {0} and {1} are at the same place; move one."
        elif flat[k]:
            fault = "is degenerate: its corners lie in a line, so it has no area; move one."
        elif backward[k].sum() == 2 and not straight[k].any():
            # The two corners that turn backward are neighbours, and change places.
            corner = int((backward[k] & np.roll(backward[k], -1)).argmax())
            fault = (
                "is twisted like a bow tie, as two of its sides cross; list its nodes in order "
                "round the edge, as in {1}, {0}, {2}, {3}."
            )
        else:
            fault = (
                "is not convex: its angle at node {0} is 180 degrees or more; move that node, or "
                "split the shell there into two triangles."
            )
        yield k, corner, fault

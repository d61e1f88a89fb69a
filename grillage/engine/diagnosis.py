"""Says in words what moves in a mechanism, and what would hold it."""

from collections.abc import Iterable

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import carry
from grillage.engine.constraints import tied_pairs
from grillage.engine.kinematics import Kinematics
from grillage.engine.unused import Plane
from grillage.frame.structure import FREEDOMS, Structure

_STILL = 1e-5
_MOST_MOTIONS = 6
_MOST_NAMES = 4


def listed(names: Iterable[str], count: int, word: str = "and") -> str:
    """The first few of `count` names, as a phrase."""
    shown = [name for _, name in zip(range(_MOST_NAMES), names, strict=False)]
    if count > len(shown):
        shown.append(f"{count - len(shown):,} more")
    return f"{', '.join(shown[:-1])} {word} {shown[-1]}" if shown[1:] else shown[0]


def direction(vector: Floats) -> str:
    """A global axis by its letter, or any other direction by its cosines."""
    largest = int(np.abs(vector).argmax())
    unit = vector / np.linalg.norm(vector) * np.sign(vector[largest])
    return "XYZ"[largest] if unit[largest] > 1 - 1e-8 else _triple(unit.round(3))


def explain(kinematics: Kinematics, plane: Plane | None, motion: Floats) -> str:
    """The message for a structure in which `motion` strains nothing."""
    structure = kinematics.structure
    if loose := _loose_part(structure):
        return loose

    # The motion found mixes all the mechanisms. Holding one freedom after another parts them.
    held: list[int] = []
    supported = structure.supports.any(axis=1, keepdims=True)
    following: Floats | None = motion
    while following is not None and len(held) < _MOST_MOTIONS:
        motion = following
        sizes = _sizes(kinematics, motion)
        held.append(int((sizes * np.where(supported, 100, 1)).round(6).argmax()))
        following = kinematics.mechanism(plane, np.array(held))
    message = _describe(kinematics, motion)
    if following is not None:
        return f"{message} It can also move freely in {_MOST_MOTIONS} or more other ways."
    if others := held[:-1]:
        holds = (f"{FREEDOMS[k % 6]} at {structure.node_names[k // 6]}" for k in others)
        return f"{message} Other free motions need {listed(holds, len(others))} held too."
    return message


def _triple(values: Floats) -> str:
    return "({:.6g}, {:.6g}, {:.6g})".format(*(values + 0.0))


def _nodes(structure: Structure, nodes: Ints, word: str = "and") -> str:
    return listed((structure.node_names[node] for node in nodes.tolist()), len(nodes), word)


def _parts(structure: Structure, elements: Ints) -> str:
    first = elements[np.unique(structure.parts.of_element[elements], return_index=True)[1]]
    return listed(map(structure.parts.label, first.tolist()), len(first))


def _sizes(kinematics: Kinematics, motion: Floats) -> Floats:
    """(n, 6): how much each freedom moves, with rotations as lengths and the largest as one."""
    sizes = np.abs(motion)
    sizes[:, 3:] *= kinematics.reach[:, None]
    return np.asarray(sizes / sizes.max())


def _loose_part(structure: Structure) -> str | None:
    import networkx as nx

    graph: nx.Graph[int] = nx.empty_graph(len(structure.coordinates))
    for pairs in structure.connectivity, tied_pairs(structure, False), tied_pairs(structure, True):
        graph.add_edges_from(pairs.tolist())
    supported = set(np.flatnonzero(structure.supports.any(axis=1)).tolist())
    loose = [part for part in nx.connected_components(graph) if part.isdisjoint(supported)]
    if not loose:
        return None
    nodes = np.array(sorted(set().union(*loose)))
    elements = np.flatnonzero(np.isin(structure.connectivity[:, 0], nodes))
    names = f"node{'s' * (len(nodes) > 1)} {_nodes(structure, nodes)}"
    if not supported:
        return (
            f"the structure has no supports, so {names} can move freely in every direction; "
            "add supports."
        )
    if len(elements):
        names = f"{_parts(structure, elements)} ({names})"
    return (
        f"{names} can move freely in every direction, as nothing leads from there to a support; "
        "join that part to the rest, support it or remove it."
    )


def _describe(kinematics: Kinematics, motion: Floats) -> str:
    structure, sizes = kinematics.structure, _sizes(kinematics, motion)
    moving = sizes.max(axis=1) > _STILL
    nodes = np.flatnonzero(moving)
    shifts = sizes[:, :3].max(axis=1) > _STILL
    ends = structure.connectivity
    elements = np.flatnonzero(moving[ends].all(axis=1) | shifts[ends].any(axis=1))
    if not len(elements):
        elements = np.flatnonzero(moving[ends].any(axis=1))
    what = _parts(structure, elements) if len(elements) else f"node {_nodes(structure, nodes)}"

    def hold(freedoms: slice) -> str:
        """The freedom that moves most, at supports if it moves there."""
        freedom = freedoms.start + int(sizes[:, freedoms].max(axis=0).round(6).argmax())
        places = np.flatnonzero(sizes[:, freedom] > 0.5 * sizes[:, freedom].max())
        at_supports = places[structure.supports[places].any(axis=1)]
        places = at_supports if len(at_supports) else places
        return f"hold {FREEDOMS[freedom]} at {_nodes(structure, places[:_MOST_NAMES], 'or')}"

    origin = structure.coordinates[nodes[0]]
    misfit = motion.copy()
    misfit[nodes] -= carry(structure.coordinates[nodes] - origin) @ motion[nodes[0]]
    misfit[:, 3:] *= kinematics.reach[:, None]
    unit = max(np.abs(motion[:, :3]).max(), np.abs(motion[:, 3:] * kinematics.reach[:, None]).max())
    as_one = np.abs(misfit).max() < _STILL * unit
    turns = sizes[:, 3:].max() > _STILL
    shift, turn = motion[nodes[0], :3], motion[nodes[0], 3:]
    if not shifts.any():
        spans = structure.axes[elements, 0]
        if len(elements) and np.abs(np.cross(spans, turn)).max() < _STILL * np.linalg.norm(turn):
            own = "their" if " and " in what else "its"
            return f"{what} can spin about {own} own axis: {hold(slice(3, 6))}."
        where = _nodes(structure, nodes)
        return f"{what} can turn about {direction(turn)} at {where}: {hold(slice(3, 6))}."
    if as_one and turns:
        pivots = np.flatnonzero(moving & ~shifts)
        point = origin + np.cross(turn, shift) / (turn @ turn)
        through = _nodes(structure, pivots) if len(pivots) else _triple(point.round(6))
        return (
            f"{what} can turn about an axis along {direction(turn)} through {through}: "
            f"{hold(slice(3, 6))}, or {hold(slice(0, 3))}."
        )
    if as_one and moving[ends[elements]].all():
        return f"{what} can slide along {direction(shift)}: {hold(slice(0, 3))}."
    travel = np.linalg.norm(motion[:, :3], axis=1)
    furthest = np.flatnonzero(travel > (1 - _STILL) * travel.max())
    return (
        f"{what} can move as a mechanism, in which {_nodes(structure, furthest)} "
        f"move{'s' * (len(furthest) == 1)} along {direction(motion[furthest[0], :3])} with nothing "
        f"to resist: {hold(slice(0, 3))}, add a brace, or remove a release."
    )

"""Says in words what moves in a mechanism, and what would hold it."""

from collections.abc import Iterable

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import apply, carry
from grillage.engine.kinematics import Kinematics, Mode
from grillage.engine.planes import Plane
from grillage.frame.structure import FREEDOMS, Structure
from grillage.frame.ties import tied_pairs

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


def explain(kinematics: Kinematics, plane: Plane | None, mode: Mode) -> str:
    """The message for a structure in which `mode` is a mechanism."""
    structure = kinematics.structure
    if loose := _loose_part(structure):
        return loose

    # The motion found mixes all the mechanisms. Holding one freedom after another parts them.
    held: list[int] = []
    supported = structure.supports.any(axis=1, keepdims=True)
    motion = mode.motion
    while mode.is_mechanism and len(held) < _MOST_MOTIONS:
        motion = mode.motion
        sizes = _sizes(kinematics, motion)
        held.append(int((sizes * np.where(supported, 100, 1)).round(6).argmax()))
        mode = kinematics.softest(plane, held)
    message = _describe(kinematics, motion) + _slack_joints(kinematics, motion)
    if mode.is_mechanism:
        return f"{message} It can also move freely in {_MOST_MOTIONS} or more other ways."
    if others := held[:-1]:
        holds = (f"{FREEDOMS[k % 6]} at {structure.node_names[k // 6]}" for k in others)
        return f"{message} Other free motions need {listed(holds, len(others))} held too."
    return message


def nearly_loose(kinematics: Kinematics, mode: Mode) -> str:
    """The warning for a structure that only a slight misalignment keeps from being a mechanism."""
    return (
        f"the structure is nearly a mechanism, held only by a misalignment of about "
        f"{mode.strain:.0e} rad, as when nodes meant to be in line have rounded coordinates; its "
        f"results may mean nothing. But for that, {_describe(kinematics, mode.motion, 0.02)}"
    )


def _slack_joints(kinematics: Kinematics, motion: Floats) -> str:
    """Names the releases that open in a motion, and the members that twist for want of a J."""
    elements, structure = kinematics.elements, kinematics.structure
    element = np.flatnonzero(~elements.whole)
    kind = elements.type[element]
    ends = [
        apply(elements.to_local[kind, k], motion[structure.connectivity[element, k]])
        for k in (0, 1)
    ]
    gaps = apply(elements.statics[kind].mT, np.hstack(ends))
    freedom = elements.basic[kind]
    gaps = np.abs(gaps) * np.where(freedom % 6 < 3, 1, elements.length[kind, None])
    opens = (gaps > 1e-3 * _largest(kinematics, motion)) & ~elements.pin_ended[kind, None]
    found = np.argwhere(opens)

    def name(k: int, basic: int) -> str:
        end, key = divmod(int(freedom[k, basic]), 6)
        label = structure.parts.label(int(element[k]))
        if not elements.released[kind[k], freedom[k, basic]]:
            return f"J = 0 in {label}"
        return f"the release of {FREEDOMS[key]} at the {('start', 'end')[end]} of {label}"

    if not len(found):
        return ""
    return f" This is allowed by {listed((name(*entry) for entry in found), len(found))}."


def _largest(kinematics: Kinematics, motion: Floats) -> float:
    turns = motion[:, 3:] * kinematics.reach[:, None]
    return float(max(np.abs(motion[:, :3]).max(), np.abs(turns).max()))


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


def _describe(kinematics: Kinematics, motion: Floats, still: float = 1e-5) -> str:
    """What moves and what would hold it. Less than the share `still` counts as no movement."""
    structure, sizes = kinematics.structure, _sizes(kinematics, motion)
    moving = sizes.max(axis=1) > still
    nodes = np.flatnonzero(moving)
    shifts = sizes[:, :3].max(axis=1) > still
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
    as_one = np.abs(misfit).max() < still * _largest(kinematics, motion)
    turns = sizes[:, 3:].max() > still
    shift, turn = motion[nodes[0], :3], motion[nodes[0], 3:]
    if not shifts.any():
        spans = structure.axes[elements, 0]
        if len(elements) and np.abs(np.cross(spans, turn)).max() < still * np.linalg.norm(turn):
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
    furthest = np.flatnonzero(travel > (1 - still) * travel.max())
    return (
        f"{what} can move as a mechanism, in which {_nodes(structure, furthest)} "
        f"move{'s' * (len(furthest) == 1)} along {direction(motion[furthest[0], :3])} with nothing "
        f"to resist: {hold(slice(0, 3))}, add a brace, or remove a release."
    )

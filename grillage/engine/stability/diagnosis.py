"""Says in words what moves in a mechanism, and what would hold it."""

from collections.abc import Callable, Iterable

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.elements import Elements
from grillage.engine.linalg.algebra import carry
from grillage.engine.stability.kinematics import Kinematics, Mode
from grillage.engine.stability.planes import Plane
from grillage.frame.structure import FREEDOMS, Structure
from grillage.frame.ties import fans, joined_pairs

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
    if loose := _loose_part(kinematics.elements):
        return loose

    # The motion found mixes all the mechanisms. Holding one freedom after another parts them.
    held: list[int] = []
    supported = kinematics.elements.supports.nodes[:, None]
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
        return f"{message} It has other mechanisms too, so also fix {listed(holds, len(others))}."
    return message


def turned(kinematics: Kinematics, spin: Floats) -> str:
    """The message for a load that turns members which are free to spin."""
    message = _describe(kinematics, spin) + _slack_joints(kinematics, spin)
    return f"{message} The spin would do no harm, but a load drives it."


def nearly_loose(kinematics: Kinematics, mode: Mode) -> str:
    """The warning for a structure that only a slight misalignment keeps from being a mechanism."""
    return (
        "the structure is nearly a mechanism, restrained only by a misalignment of about "
        f"{mode.strain:.0e} rad, as when nodes meant to be in line have rounded coordinates; its "
        "results may mean nothing. Without that misalignment, "
        f"{_describe(kinematics, mode.motion, 0.02)}"
    )


def _slack_joints(kinematics: Kinematics, motion: Floats) -> str:
    least = 1e-3 * _largest(kinematics, motion)
    blocks = kinematics.elements.blocks
    found = [name for block in blocks for name in block.slack_joints(motion, least)]
    return f" This is allowed by {listed(found, len(found))}." if found else ""


def _largest(kinematics: Kinematics, motion: Floats) -> float:
    turns = motion[:, 3:] * kinematics.reach[:, None]
    return float(max(np.abs(motion[:, :3]).max(), np.abs(turns).max()))


def _triple(values: Floats) -> str:
    return "({:.6g}, {:.6g}, {:.6g})".format(*(values + 0.0))


def _nodes(structure: Structure, nodes: Ints, word: str = "and") -> str:
    return listed((structure.node_names[node] for node in nodes.tolist()), len(nodes), word)


def _parts(elements: Elements, chosen: Callable[[Ints], Bools]) -> str:
    """The elements that are `chosen` by their nodes (m, k); nothing if there are none."""
    names = [n for b in elements.blocks for n in b.labels(np.flatnonzero(chosen(b.nodes)))]
    return listed(names, len(names)) if names else ""


def _sizes(kinematics: Kinematics, motion: Floats) -> Floats:
    """(n, 6): how much each freedom moves, with rotations as lengths and the largest as one."""
    sizes = np.abs(motion)
    sizes[:, 3:] *= kinematics.reach[:, None]
    return np.asarray(sizes / sizes.max())


def _loose_part(elements: Elements) -> str | None:
    import networkx as nx

    structure = elements.structure
    graph: nx.Graph[int] = nx.empty_graph(len(structure.coordinates))
    graph.add_edges_from(joined_pairs(structure).tolist())
    supported = set(np.flatnonzero(elements.supports.nodes).tolist())
    loose = [part for part in nx.connected_components(graph) if part.isdisjoint(supported)]
    if not loose:
        return None
    nodes = np.array(sorted(set().union(*loose)))
    names = f"node{'s' * (len(nodes) > 1)} {_nodes(structure, nodes)}"
    if not supported:
        return (
            f"the structure has no supports, so {names} can move freely in every direction; "
            "add supports."
        )
    if parts := _parts(elements, lambda ends: np.isin(ends[:, 0], nodes)):
        names = f"{parts} ({names})"
    return (
        f"{names} can move freely in every direction, because there is no load path from there to "
        "a support; join that part to the rest, support it or remove it."
    )


def _describe(kinematics: Kinematics, motion: Floats, still: float = 1e-5) -> str:
    """What moves and what would hold it. Less than the share `still` counts as no movement."""
    structure, sizes = kinematics.structure, _sizes(kinematics, motion)
    moving = sizes.max(axis=1) > still
    nodes = np.flatnonzero(moving)
    shifts = sizes[:, :3].max(axis=1) > still
    elements = kinematics.elements

    def carried(ends: Ints) -> Bools:
        return np.asarray(moving[ends].all(axis=1) | shifts[ends].any(axis=1))

    def touched(ends: Ints) -> Bools:
        return np.asarray(moving[ends].any(axis=1))

    chosen = carried if _parts(elements, carried) else touched
    what = _parts(elements, chosen) or f"node {_nodes(structure, nodes)}"
    pairs = [fans(block.nodes[chosen(block.nodes)]) for block in elements.blocks]
    ends = np.concatenate([np.empty((0, 2), dtype=np.intp), *pairs])

    def hold(freedoms: slice) -> str:
        """The freedom that moves most, at supports if it moves there."""
        freedom = freedoms.start + int(sizes[:, freedoms].max(axis=0).round(6).argmax())
        places = np.flatnonzero(sizes[:, freedom] > 0.5 * sizes[:, freedom].max())
        at_supports = places[elements.supports.nodes[places]]
        places = at_supports if len(at_supports) else places
        return f"fix {FREEDOMS[freedom]} at {_nodes(structure, places[:_MOST_NAMES], 'or')}"

    origin = structure.coordinates[nodes[0]]
    misfit = motion.copy()
    misfit[nodes] -= carry(structure.coordinates[nodes] - origin) @ motion[nodes[0]]
    misfit[:, 3:] *= kinematics.reach[:, None]
    as_one = np.abs(misfit).max() < still * _largest(kinematics, motion)
    turns = sizes[:, 3:].max() > still
    shift, turn = motion[nodes[0], :3], motion[nodes[0], 3:]
    if not shifts.any():
        spans = np.diff(structure.coordinates[ends], axis=1)[:, 0]
        spans /= np.linalg.norm(spans, axis=1, keepdims=True).clip(1e-300)
        if len(ends) and np.abs(np.cross(spans, turn)).max() < still * np.linalg.norm(turn):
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
    if as_one and moving[ends].all():
        return f"{what} can slide along {direction(shift)}: {hold(slice(0, 3))}."
    travel = np.linalg.norm(motion[:, :3], axis=1)
    furthest = np.flatnonzero(travel > (1 - still) * travel.max())
    return (
        f"{what} can move as a mechanism, in which {_nodes(structure, furthest)} "
        f"move{'s' * (len(furthest) == 1)} along {direction(motion[furthest[0], :3])} with nothing "
        f"to resist: {hold(slice(0, 3))}, add a brace, or remove a release."
    )

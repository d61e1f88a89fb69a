"""A frame's members, supports and links as a `Structure`."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, repeat
from operator import attrgetter

import numpy as np
from msgspec.structs import astuple

from grillage.arrays import Floats, Ints, ranges
from grillage.errors import ModelError, Path, Problem, unknown
from grillage.frame.model import Frame, Member, Release, Springs, Support
from grillage.frame.one_way import one_way_parts
from grillage.frame.shells import mean_ties, shell_table
from grillage.frame.structure import FREEDOMS, Parts, RigidBody, SectionTable, Structure, Tapers
from grillage.sections.properties import section_properties, shear_modulus
from grillage.sections.taper import Taper

END_SLACK = 1e-9
"""A distance within this share of a member's length from a node or an end is taken to be there."""

MOST_PROBLEMS = 100

_OFF_LINE = 1e-3
_NO_ARM = (0.0, 0.0, 0.0)


def listed_nodes(frame: Frame, nodes: Mapping[str, int]) -> Ints:
    """The numbers of the nodes that the members list, one after another; -1 for an unknown one."""
    names = chain.from_iterable([member.nodes for member in frame.members.values()])
    return np.fromiter(map(nodes.get, names, repeat(-1)), np.intp)


def reference_problems(frame: Frame, listed: Ints) -> list[Problem]:
    """Names in members, supports and links that name nothing, or name one node twice."""
    missing: list[tuple[Path, str, str, Mapping[str, object]]] = []
    members, nodes = frame.members.values(), frame.nodes
    sections = {m.section for m in members} | {m.section_end for m in members} - {None}
    if (listed < 0).any() or not sections <= frame.sections.keys():
        for name, member in frame.members.items():
            path = ("members", name)
            missing += [
                ((*path, "nodes"), "node", k, nodes) for k in member.nodes if k not in nodes
            ]
            for key in ("section", "section_end"):
                if (section := getattr(member, key)) is not None and section not in frame.sections:
                    missing.append(((*path, key), "section", section, frame.sections))
    missing += [(("supports", k), "node", k, nodes) for k in frame.supports if k not in nodes]
    problems = []
    for name, link in frame.links.items():
        path = ("links", name)
        missing += [((*path, "nodes"), "node", k, nodes) for k in link.nodes if k not in nodes]
        if len(set(link.nodes)) < len(link.nodes):
            problems.append(Problem((*path, "nodes"), "lists a node twice; list each once."))
    if not nodes:
        problems.append(Problem(("nodes",), "the frame has no nodes; add nodes and members."))
    elif not (members or frame.shells or frame.supports):
        problems.append(Problem(("members",), "the frame has no members; add them."))
    return [Problem(entry[0], unknown(*entry[1:])) for entry in missing[:MOST_PROBLEMS]] + problems


def build_structure(frame: Frame, nodes: Mapping[str, int], listed: Ints) -> Structure:
    """The arrays of a frame whose references are sound. Refuses impossible geometry."""
    members, names = list(frame.members.values()), list(frame.members)
    coordinates = np.fromiter(chain.from_iterable(frame.nodes.values()), float).reshape(-1, 3)
    pieces = np.fromiter([len(member.nodes) for member in members], np.intp) - 1
    first = np.concatenate([[0], np.cumsum(pieces)])
    # A member has one more node than it has elements.
    part, element = ranges(first[:-1], first[1:])
    connectivity = np.column_stack([listed[element + part], listed[element + part + 1]])

    arms, joints = np.zeros((len(part), 2, 3)), np.full((len(part), 2, 6), np.inf)
    for k, member in enumerate(members):
        if member.offset_start or member.offset_end:
            arms[first[k], 0] = member.offset_start or _NO_ARM
            arms[first[k + 1] - 1, 1] = member.offset_end or _NO_ARM
        if member.release_start or member.release_end:
            joints[first[k], 0] = _joint(member.release_start, names[k], "release_start")
            joints[first[k + 1] - 1, 1] = _joint(member.release_end, names[k], "release_end")
    bodies = _bodies(frame, nodes, coordinates)
    position = _place(frame, coordinates, connectivity, arms, first, part)

    supports = np.zeros((len(coordinates), 6))
    for name, support in frame.supports.items():
        supports[nodes[name]] = _support(support)
    rows = {name: k for k, name in enumerate(frame.sections)}
    count = len(names)
    structure = Structure(
        node_names=list(frame.nodes),
        coordinates=coordinates,
        supports=supports,
        connectivity=connectivity,
        section=np.array([rows[member.section] for member in members], dtype=np.intp)[part],
        sections=_section_table(frame),
        roll=np.radians([member.roll for member in members])[part],
        arms=arms,
        joints=joints,
        parts=Parts(
            names=names,
            kinds=["member"] * count,
            levels=np.zeros(count, dtype=np.intp),
            first=first,
            position=position,
            moment_axis=np.zeros(len(part)),
        ),
        bodies=bodies,
        shells=shell_table(frame, nodes),
        means=mean_ties(frame, nodes),
        foundations=_foundations(members, part),
        support_axes=_support_axes(frame, nodes),
    )
    if (one_way := one_way_parts(frame, structure, nodes)) is not None:
        structure = replace(structure, one_way=one_way)
    if set(map(attrgetter("section_end"), members)) <= {None}:
        return structure
    return replace(structure, tapers=_tapers(frame, structure))


def _foundations(members: list[Member], part: Ints) -> Floats | None:
    if not any(map(attrgetter("foundation"), members)):
        return None
    beds = [astuple(member.foundation) if member.foundation else (0.0,) * 6 for member in members]
    return np.array(beds)[part]


def _tapers(frame: Frame, structure: Structure) -> Tapers:
    numbers: dict[tuple[str, str], int] = {}
    kinds: list[Taper] = []
    kind, problems = np.full(len(frame.members), -1), []
    for k, (name, member) in enumerate(frame.members.items()):
        if member.section_end is None or member.section_end == member.section:
            continue
        if (pair := (member.section, member.section_end)) not in numbers:
            numbers[pair] = len(kinds)
            kinds.append(Taper(frame.sections[pair[0]], frame.sections[pair[1]]))
            path = ("members", name, "section_end")
            problems += [Problem(path, fault) for fault in kinds[-1].faults()]
        kind[k] = numbers[pair]
    if problems:
        raise ModelError(problems[:MOST_PROBLEMS])
    parts = structure.parts
    extent = parts.position[:, None] + structure.lengths[:, None] * [0.0, 1.0]
    extent /= extent[parts.first[1:] - 1, 1][parts.of_element, None]
    return Tapers(tuple(kinds), kind[parts.of_element], extent)


def _support_axes(frame: Frame, nodes: Mapping[str, int]) -> Floats | None:
    skew = {
        nodes[name]: support.angles
        for name, support in frame.supports.items()
        if isinstance(support, Springs) and support.angles and any(support.angles)
    }
    if not skew:
        return None
    from scipy.spatial.transform import Rotation

    turned = Rotation.from_euler(
        "xyz", np.array(list(skew.values())) % 360, degrees=True
    ).as_matrix()
    axes = np.tile(np.eye(3), (len(nodes), 1, 1))
    # Without its round-off, a right angle couples nothing.
    axes[list(skew)] = np.where(np.abs(turned) < 1e-14, 0.0, turned).mT
    return axes


def _stiffnesses(springs: Springs, absent: float) -> list[float]:
    values = (getattr(springs, key) for key in FREEDOMS)
    return [absent if k is None else np.inf if k == "fixed" else k for k in values]


def _joint(release: Release, member: str, end: str) -> list[float]:
    if isinstance(release, Springs):
        if release.angles is not None:
            message = "only a support has angles; a release is in the member's axes, so use `roll`."
            raise ModelError(Problem(("members", member, end, "angles"), message))
        if release.only is not None:
            message = "a release acts both ways; give `only` to the member itself."
            raise ModelError(Problem(("members", member, end, "only"), message))
        return _stiffnesses(release, np.inf)
    return [0.0 if key in release else np.inf for key in FREEDOMS]


def _support(support: Support) -> list[float]:
    if isinstance(support, Springs):
        return _stiffnesses(support, 0.0)
    held = FREEDOMS if support == "fixed" else FREEDOMS[:3] if support == "pinned" else support
    return [np.inf if key in held else 0.0 for key in FREEDOMS]


def _section_table(frame: Frame) -> SectionTable:
    rows = []
    for section in frame.sections.values():
        material, p = frame.materials[section.material], section_properties(section)
        shear = (p.Ay, p.Az) if frame.analysis.shear_deformation else (np.inf, np.inf)
        moduli = material.modulus, shear_modulus(material)
        rows.append([*moduli, p.A, p.Iy, p.Iz, p.Iyz, p.J, *shear, *p.shear_centre])
    E, G, A, Iy, Iz, Iyz, J, Ay, Az, *centre = np.array(rows, dtype=float).reshape(-1, 11).T
    return SectionTable(E, G, A, Iy, Iz, Iyz, J, Ay, Az, np.column_stack(centre))


def _place(
    frame: Frame,
    coordinates: Floats,
    ends: Ints,
    arms: Floats,
    first: Ints,
    part: Ints,
) -> Floats:
    """Where each element starts. Joins intermediate nodes to the flexible length, in place."""
    points = coordinates[ends]
    head, tail = first[:-1], first[1:] - 1
    start, chord = points[head, 0] + arms[head, 0], points[tail, 1] - points[head, 0]
    span = points[tail, 1] + arms[tail, 1] - start
    length = np.linalg.norm(span, axis=1)
    empty = length <= 1e-12 * np.abs(points).max(initial=1e-18)
    backwards = ~empty & (np.einsum("ka,ka->k", span, chord) < 0)
    names = list(frame.members)
    problems = [
        Problem(("members", names[k]), _no_length(frame.members[names[k]]))
        for k in np.flatnonzero(empty | backwards)[:MOST_PROBLEMS]
    ]

    position = np.zeros(len(part))
    inner = np.flatnonzero((np.arange(len(part)) > head[part]) & ~(empty | backwards)[part])
    own, node = part[inner], points[inner, 0]
    axis = span[own] / length[own, None]
    position[inner] = np.einsum("ka,ka->k", node - start[own], axis)
    arm = start[own] + position[inner, None] * axis - node
    off_axis = np.linalg.norm(arm, axis=1)
    off_chord = np.linalg.norm(np.cross(node - points[head[own], 0], chord[own]), axis=1)
    astray = (off_axis > _OFF_LINE * length[own]) & (
        off_chord >= _OFF_LINE * length[own] * np.linalg.norm(chord[own], axis=1)
    )
    slack = 4 * END_SLACK * length[own]
    ordered = (position[inner] > position[inner - 1] + slack) & (
        position[inner] < length[own] - slack
    )
    for k in np.flatnonzero(astray | ~ordered)[:MOST_PROBLEMS]:
        name = names[own[k]]
        culprit = frame.members[name].nodes[inner[k] - head[own[k]]]
        message = (
            f"node {culprit} lies {off_axis[k]:.3g} off the straight line between the member's "
            "ends; move it, or split the member there."
            if astray[k]
            else f"node {culprit} is not between the node before it and the end of the flexible "
            "length; list the nodes in order along the member, each once."
        )
        problems.append(Problem(("members", name, "nodes"), message))
    if problems:
        raise ModelError(problems)
    # A node that is off the line by rounding is moved on to it, unless that would move another
    # member or a link. Then it gets an arm, as it does where the member is offset.
    shared = np.bincount(ends.ravel())[ends[inner, 0]] > 2
    if frame.links or frame.shells:
        tied = {node for link in frame.links.values() for node in link.nodes}
        tied |= {node for shell in frame.shells.values() for node in shell.nodes}
        shared |= np.array([name in tied for name in frame.nodes])[ends[inner, 0]]
    moved = ~shared & (off_axis <= _OFF_LINE * length[own])
    moved &= ~(arms[head, 0].any(axis=1) | arms[tail, 1].any(axis=1))[own]
    arm *= (off_axis > 1e-12 * length[own])[:, None]
    coordinates[ends[inner[moved], 0]] += arm[moved]
    arms[inner, 0] = arms[inner - 1, 1] = arm * ~moved[:, None]
    return position


def _no_length(member: Member) -> str:
    if member.offset_start or member.offset_end:
        return (
            "its rigid offsets meet or overlap, which leaves it zero length; shorten the offsets."
        )
    start, end = member.nodes[0], member.nodes[-1]
    if start == end:
        return f"has zero length, as it starts and ends at node {start}; give it two nodes."
    return (
        f"has zero length, as nodes {start} and {end} are at the same place; move one, or join "
        "them by a link."
    )


def _bodies(frame: Frame, nodes: Mapping[str, int], coordinates: Floats) -> tuple[RigidBody, ...]:
    bodies, problems = [], []
    for name, link in frame.links.items():
        if link.kind == "mean":
            continue
        tied = np.array([nodes[node] for node in link.nodes], dtype=np.intp)
        bodies.append(RigidBody(name, tied, link.kind == "diaphragm"))
        if link.kind == "diaphragm":
            rise = np.abs(coordinates[tied, 2] - coordinates[tied[0], 2])
            if rise.max() > 1e-9 * np.abs(coordinates[tied]).max():
                message = (
                    f"nodes {link.nodes[0]} and {link.nodes[rise.argmax()]} are at different "
                    "heights, so the diaphragm would transfer a force without its moment; keep its "
                    "nodes level, and tie others to them by rigid links."
                )
                problems.append(Problem(("links", name, "nodes"), message))
    if problems:
        raise ModelError(problems)
    return tuple(bodies)

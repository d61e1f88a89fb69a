"""A frame from a mesh of lines, whose named groups place the sections, supports and loads."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, get_args

import numpy as np
from msgspec.structs import replace

from grillage.errors import ModelError, Problem, unknown
from grillage.frame.model import Frame, FrameLoad, Freedom, Member, Springs, Support
from grillage.io.mesh_reader import LineMesh, read_line_mesh
from grillage.quantities import Units
from grillage.schema import checked
from grillage.sections.model import Material, Section
from grillage.sections.properties import section_problems

_FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)
_SUPPORT_WORDS = {"fixed": _FREEDOMS, "pinned": _FREEDOMS[:3]}


def import_mesh(
    path: str | PathLike[str],
    *,
    units: Units | Mapping[str, str],
    materials: Mapping[str, Material | Mapping[str, Any]],
    sections: Mapping[str, Section | Mapping[str, Any]],
    supports: Mapping[str, Support | Sequence[str] | Mapping[str, Any]] | None = None,
    loads: Iterable[FrameLoad | Mapping[str, Any]] = (),
    default_section: str | None = None,
) -> Frame:
    """Read a Gmsh or VTU file; each line element becomes a member.

    A line takes the section that is named after one of its groups, or else `default_section`.
    `supports` maps a group to the support of each of its nodes; groups named "fixed" and "pinned"
    need no entry. A load's `node` or `member` may name a group, and then acts on each one in it.
    The coordinates are in the length of `units`.
    """
    tables: dict[str, Any] = {
        "units": units,
        "materials": materials,
        "sections": sections,
        "supports": supports or {},
        "loads": list(loads),
    }
    given = checked(Frame(title=Path(path).stem, **tables))
    try:
        return checked(_frame(read_line_mesh(Path(path)), given, default_section))
    except ModelError as error:
        raise ModelError(error.problems, str(path)) from None


def _frame(mesh: LineMesh, given: Frame, default_section: str | None) -> Frame:
    problems = section_problems(given.materials, given.sections)
    nodes = _node_names(mesh)
    sections = _line_sections(mesh, given, default_section, problems)
    members = _numbered(sections)
    supports = _supports(mesh, given, nodes, problems)
    loads = _loads(mesh, given, nodes, members, problems)
    if problems:
        raise ModelError(problems)
    points = mesh.points.tolist()
    return replace(
        given,
        nodes={name: tuple(points[point]) for point, name in nodes.items()},
        members={
            name: Member(nodes=(nodes[start], nodes[end]), section=section)
            for name, section, (start, end) in zip(
                members, sections, mesh.lines.tolist(), strict=True
            )
        },
        supports=supports,
        loads=loads,
    )


def _node_names(mesh: LineMesh) -> dict[int, str]:
    """Only points on a line are nodes: the centre of an arc is not."""
    names = {point: f"N{point + 1}" for point in np.unique(mesh.lines).tolist()}
    numbered = set(names.values())
    for group, points in mesh.group_points.items():
        point = int(points[0])
        free = group not in numbered and group not in _SUPPORT_WORDS
        if len(points) == 1 and free and names.get(point) in numbered:
            names[point] = group
    return names


def _numbered(sections: list[str]) -> list[str]:
    count: Counter[str] = Counter()
    names = []
    for section in sections:
        count[section] += 1
        names.append(f"{section}_{count[section]}")
    return names


def _line_sections(
    mesh: LineMesh, given: Frame, default: str | None, problems: list[Problem]
) -> list[str]:
    names = [name for name in mesh.group_lines if name in given.sections]
    choice = np.full(len(mesh.lines), -1)
    for index, name in enumerate(names):
        lines = mesh.group_lines[name]
        if (other := choice[lines].max()) >= 0:
            message = (
                f"the groups {name!r} and {names[other]!r} share lines, and both name a section; "
                "keep each line in one of them."
            )
            problems.append(Problem(("sections", name), message))
        choice[lines] = index

    bare = choice < 0
    if default is not None:
        if default not in given.sections:
            message = unknown("section", default, given.sections)
            problems.append(Problem(("default_section",), message))
        # Otherwise the default would silently stand in for a misspelt section.
        problems += [
            Problem(("sections", name), unknown("group of lines", name, mesh.group_lines))
            for name in given.sections
            if name != default and name not in names
        ]
    elif bare.any():
        groups = [repr(name) for name, lines in mesh.group_lines.items() if bare[lines].any()]
        mend = f"name a section after their group ({', '.join(groups[:12])}), or " if groups else ""
        message = f"no section for {bare.sum()} of {len(bare)} lines; {mend}give default_section."
        problems.append(Problem(("sections",), message))
    names.append(default or "")
    return [names[index] for index in choice.tolist()]


def _group_nodes(mesh: LineMesh, group: str, nodes: dict[int, str]) -> list[str]:
    if group not in mesh.group_points:
        raise ModelError(unknown("group", group, mesh.group_points))
    points = mesh.group_points[group].tolist()
    for point in points:
        if point not in nodes:
            place = ", ".join(f"{value:g}" for value in mesh.points[point])
            raise ModelError(
                f"the point of group {group!r} at ({place}) is on no line; make it the end of "
                "a curve, or take it out of the group."
            )
    return [nodes[point] for point in points]


def _supports(
    mesh: LineMesh, given: Frame, nodes: dict[int, str], problems: list[Problem]
) -> dict[str, Support]:
    by_group: dict[str, Any] = {word: word for word in _SUPPORT_WORDS if word in mesh.group_points}
    supports: dict[str, Support] = {}
    for group, support in (by_group | given.supports).items():
        try:
            for node in _group_nodes(mesh, group, nodes):
                supports[node] = (
                    _both(supports[node], support, node) if node in supports else support
                )
        except ModelError as error:
            problems.append(Problem(("supports", group), str(error)))
    return supports


def _both(first: Support, second: Support, node: str) -> Support:
    """The support of a node in two groups, such as the corner of two supported edges."""
    merged = _by_freedom(first)
    for freedom, stiffness in _by_freedom(second).items():
        if "fixed" in (stiffness, merged.get(freedom)):
            merged[freedom] = "fixed"
        elif merged.setdefault(freedom, stiffness) != stiffness:
            raise ModelError(
                f"node {node!r} has another spring in {freedom} from another group; "
                "keep it in one of them."
            )
    return Springs(**merged)


def _by_freedom(support: Support) -> dict[str, Any]:
    if isinstance(support, Springs):
        return {key: value for key in _FREEDOMS if (value := getattr(support, key)) is not None}
    return dict.fromkeys(_SUPPORT_WORDS[support] if isinstance(support, str) else support, "fixed")


def _loads(
    mesh: LineMesh, given: Frame, nodes: dict[int, str], members: list[str], problems: list[Problem]
) -> list[FrameLoad]:
    own_names = {"node": set(nodes.values()), "member": set(members)}
    loads: list[FrameLoad] = []
    for index, load in enumerate(given.loads):
        key = "node" if hasattr(load, "node") else "member"
        name = getattr(load, key, None)
        try:
            if key == "member" and name in mesh.group_lines:
                loads += [replace(load, member=members[line]) for line in mesh.group_lines[name]]
            elif name is None or (name in own_names[key] and name not in mesh.group_points):
                loads.append(load)
            elif key == "node":
                loads += [replace(load, node=node) for node in _group_nodes(mesh, name, nodes)]
            else:
                raise ModelError(unknown("group of lines", name, mesh.group_lines))
        except ModelError as error:
            problems.append(Problem(("loads", index, key), str(error)))
    return loads

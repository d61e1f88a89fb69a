"""A frame from a mesh, whose named groups place the sections, shells, supports and loads."""

import warnings
from collections import Counter
from collections.abc import Collection, Iterable, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple, get_args

import numpy as np
from msgspec.structs import replace

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, Problem, unknown
from grillage.frame.facets import ShellTable, facets_of
from grillage.frame.model import (
    Frame,
    FrameLoad,
    Freedom,
    Member,
    PressureLoad,
    Shell,
    Springs,
    Support,
    TemperatureLoad,
)
from grillage.frame.shells import loaded_shells
from grillage.io.mesh_reader import Cells, Mesh, read_mesh
from grillage.quantities import Units
from grillage.schema import checked
from grillage.sections.model import Material, Section
from grillage.sections.properties import section_problems

_FREEDOMS: tuple[Freedom, ...] = get_args(Freedom)
_SUPPORT_WORDS = {"fixed": _FREEDOMS, "pinned": _FREEDOMS[:3]}
_SHELL_KEYS = ("material", "thickness", "angle", "factors")
# A face that leans less than this from square to X, in radians, takes its local x from Y.
_SQUARE_TO_X = 1e-3


class _Words(NamedTuple):
    """What messages call a kind of cell, and what it becomes."""

    cells: str
    group: str
    entry: str


_LINES = _Words("lines", "group of lines", "section")
_FACES = _Words("triangles and quadrilaterals", "group of surfaces", "shell")


def import_mesh(
    path: str | PathLike[str],
    *,
    units: Units | Mapping[str, str],
    materials: Mapping[str, Material | Mapping[str, Any]],
    sections: Mapping[str, Section | Mapping[str, Any]] | None = None,
    shells: Mapping[str, Mapping[str, Any]] | None = None,
    supports: Mapping[str, Support | Sequence[str] | Mapping[str, Any]] | None = None,
    loads: Iterable[FrameLoad | Mapping[str, Any]] = (),
    default_section: str | None = None,
    default_shell: str | None = None,
    edges: str | Iterable[str] = (),
    encoding: str | None = None,
) -> Frame:
    """Makes a frame of a mesh: lines become members, and triangles and quadrilaterals shells.

    Args:
        path: A Gmsh .msh file or a .vtu file. Its coordinates are in the length of `units`.
        units: The length and the force of every bare number, as in a model file.
        materials: The materials by name, as in a model file.
        sections: The sections by name. A line takes the one that is named after one of its groups.
        shells: The `material` and `thickness` of the shells, by the name of their group.
        supports: The support of every node of a group, by the name of that group. Groups that are
            named "fixed" or "pinned" need no entry.
        loads: The loads, as in a model file. A load's `node`, `member` or `shell` may name a
            group, and the load then acts on each one in that group.
        default_section: The section of the lines whose groups name none.
        default_shell: The entry in `shells` for the surfaces whose groups name none.
        edges: Groups of lines that only mark the edges of shells, and are not members. A group
            with no section that is supported, or has a load on its nodes, need not be listed.
        encoding: The code page of the groups' names, such as "cp1254", if they are not Unicode.

    Raises:
        ModelError: If the mesh cannot be read, or the other arguments do not fit its groups.

    Example:
        >>> frame = import_mesh(
        ...     "tests/io/meshes/portal_41.msh",
        ...     units={"length": "m", "force": "kN"},
        ...     materials={"steel": {"E": "210 GPa", "nu": 0.3}},
        ...     sections={"tube": {"material": "steel", "shape": "tube", "d": 0.2, "t": 0.01}},
        ...     default_section="tube",
        ...     supports={"feet": "fixed"},
        ... )
        >>> len(frame.members), len(frame.supports)
        (4, 2)
    """
    tables: dict[str, Any] = {
        "units": units,
        "materials": materials,
        "sections": sections or {},
        "shells": {name: _without_nodes(name, shell) for name, shell in (shells or {}).items()},
        "supports": supports or {},
        "loads": list(loads),
    }
    given = checked(Frame(title=Path(path).stem, **tables))
    edges = [edges] if isinstance(edges, str) else list(edges)
    try:
        mesh, notes = read_mesh(Path(path), encoding)
        # Before the names are matched, as a misread one would be refused as unknown.
        for note in notes:
            warnings.warn(f"{path}: {note}", stacklevel=2)
        return checked(_frame(mesh, given, default_section, default_shell, edges))
    except ModelError as error:
        raise ModelError(error.problems, str(path)) from None


def _without_nodes(name: str, shell: Mapping[str, Any]) -> dict[str, Any]:
    """A shell's table with three blank nodes, so that it can be checked as one."""
    if not isinstance(shell, Mapping):
        example = '{"material": "concrete", "thickness": 0.2}'
        raise ModelError(Problem(("shells", name), f"must be a table, such as {example}."))
    for key in shell:
        if key not in _SHELL_KEYS:
            raise ModelError(Problem(("shells", name), unknown("key", key, _SHELL_KEYS)))
    return {**shell, "nodes": ("", "", "")}


def _frame(
    mesh: Mesh, given: Frame, section: str | None, shell: str | None, edges: list[str]
) -> Frame:
    problems = section_problems(given.materials, given.sections)
    problems += [
        Problem(("shells", name, "material"), unknown("material", own.material, given.materials))
        for name, own in given.shells.items()
        if own.material not in given.materials
    ]
    marking = _marking(mesh, given, section, edges, problems)
    sections = _assigned(mesh.lines, _LINES, given.sections, section, marking, problems)
    kinds = _assigned(mesh.faces, _FACES, given.shells, shell, None, problems)
    members, shells = _numbered(sections), _numbered(kinds)
    nodes = _node_names(mesh, np.r_[mesh.lines.points[list(members)].flat, mesh.faces.points.flat])
    supports = _supports(mesh, given, nodes, problems)
    loads = _loads(mesh, given, nodes, members, shells, problems)
    if problems:
        raise ModelError(problems)
    points, lines, faces = (a.tolist() for a in (mesh.points, mesh.lines.points, mesh.faces.points))
    angles = _angles(mesh).tolist()
    return replace(
        given,
        nodes={name: tuple(points[point]) for point, name in nodes.items()},
        members={
            name: Member(nodes=tuple(nodes[end] for end in lines[k]), section=sections[k])
            for k, name in members.items()
        },
        shells={
            name: _placed(given.shells[kinds[k]], [nodes[point] for point in faces[k]], angles[k])
            for k, name in shells.items()
        },
        supports=supports,
        loads=loads,
    )


def _placed(shell: Shell, corners: list[str], angle: float) -> Shell:
    nodes = corners[:3] if corners[3] == corners[2] else corners
    return replace(shell, nodes=tuple(nodes), angle=angle + shell.angle)


def _angles(mesh: Mesh) -> Floats:
    """From each face's first side to X as seen on it. A mesher's first sides point anywhere."""
    count = len(mesh.faces.points)
    table = ShellTable(nodes=mesh.faces.points, arms=np.zeros((count, 4, 3)), angle=np.zeros(count))
    # A face with no area has no axes, and the solve names it.
    with np.errstate(all="ignore"):
        axes = facets_of(table, mesh.points).axes
    square = np.hypot(axes[:, 0, 0], axes[:, 1, 0]) < _SQUARE_TO_X
    x, y = np.where(square[:, None], axes[:, :2, 1], axes[:, :2, 0]).T
    return np.asarray(np.nan_to_num(np.degrees(np.arctan2(y, x))).round(9) + 0.0)


def _node_names(mesh: Mesh, used: Ints) -> dict[int, str]:
    """Only the points of members and shells are nodes: the centre of an arc is not."""
    names = {point: f"N{point + 1}" for point in np.unique(used).tolist()}
    numbered = set(names.values())
    for group, points in mesh.group_points.items():
        point = int(points[0])
        free = group not in numbered and group not in _SUPPORT_WORDS
        if len(points) == 1 and free and names.get(point) in numbered:
            names[point] = group
    return names


def _numbered(entries: dict[int, str]) -> dict[int, str]:
    count: Counter[str] = Counter()
    names = {}
    for cell, entry in entries.items():
        count[entry] += 1
        names[cell] = f"{entry}_{count[entry]}"
    return names


def _marking(
    mesh: Mesh, given: Frame, default: str | None, edges: list[str], problems: list[Problem]
) -> Bools | None:
    """The lines that need no section; None where there are no shells for them to mark.

    Any other line without one is refused, or a forgotten beam would vanish.
    """
    groups = mesh.lines.groups
    problems += [
        Problem(("edges",), unknown(_LINES.group, name, groups))
        for name in edges
        if name not in groups
    ]
    if not len(mesh.faces.points):
        return None
    used = [*_SUPPORT_WORDS, *given.supports, *(getattr(load, "node", "") for load in given.loads)]
    marking = np.zeros(len(mesh.lines.points), dtype=bool)
    for name in groups.keys() & {*edges, *(used if default is None else ())}:
        marking[groups[name]] = True
    return marking


def _assigned(
    cells: Cells,
    words: _Words,
    entries: Collection[str],
    default: str | None,
    marking: Bools | None,
    problems: list[Problem],
) -> dict[int, str]:
    """The section of each line that has one, or the entry in `shells` of each face."""
    table, argument = f"{words.entry}s", f"default_{words.entry}"
    names = [name for name in cells.groups if name in entries]
    choice = np.full(len(cells.points), -1)
    for index, name in enumerate(names):
        if (other := choice[cells.groups[name]].max()) >= 0:
            message = (
                f"the groups {name!r} and {names[other]!r} share {words.cells}, and both name a "
                f"{words.entry}; keep each in one of them."
            )
            problems.append(Problem((table, name), message))
        choice[cells.groups[name]] = index

    left_out = (choice < 0) & (False if marking is None else marking)
    bare = (choice < 0) & ~left_out
    if default is not None and default not in entries:
        problems.append(Problem((argument,), unknown(words.entry, default, entries)))
    if default is not None or left_out.any() or words is _FACES:
        # Otherwise the default, or nothing at all, would silently stand in for a misspelt entry.
        problems += [
            Problem((table, name), unknown(words.group, name, cells.groups))
            for name in entries
            if name != default and name not in names
        ]
    if default is None and bare.any():
        groups = [repr(name) for name, own in cells.groups.items() if bare[own].any()]
        mend = f"give {argument}"
        if groups:
            mend = f"name a {words.entry} after their group ({', '.join(groups[:12])}), or {mend}"
            mend += ", or list the group in edges" * (marking is not None)
        message = f"no {words.entry} for {bare.sum()} of {len(bare)} {words.cells}; {mend}."
        problems.append(Problem((table,), message))
    names.append(default or "")
    kept = np.flatnonzero(~left_out)
    return {cell: names[k] for cell, k in zip(kept.tolist(), choice[kept].tolist(), strict=True)}


def _group_nodes(mesh: Mesh, group: str, nodes: dict[int, str]) -> list[str]:
    if group not in mesh.group_points:
        raise ModelError(unknown("group", group, mesh.group_points))
    points = mesh.group_points[group].tolist()
    for point in points:
        if point not in nodes:
            place = ", ".join(f"{value:g}" for value in mesh.points[point])
            raise ModelError(
                f"the point of group {group!r} at ({place}) is on no line or surface; make it "
                "the end of a member's curve, embed it in a surface, or take it out of the group."
            )
    return [nodes[point] for point in points]


def _supports(
    mesh: Mesh, given: Frame, nodes: dict[int, str], problems: list[Problem]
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
    angles = {getattr(support, "angles", None) or (0, 0, 0) for support in (first, second)}
    if len(angles) > 1:
        raise ModelError(
            f"node {node!r} has a support at other angles from another group; "
            "keep it in one of them."
        )
    merged = _by_freedom(first)
    for freedom, stiffness in _by_freedom(second).items():
        if "fixed" in (stiffness, merged.get(freedom)):
            merged[freedom] = "fixed"
        elif merged.setdefault(freedom, stiffness) != stiffness:
            raise ModelError(
                f"node {node!r} has another spring in {freedom} from another group; "
                "keep it in one of them."
            )
    # It lifts off only if every group that fixes it in uz lets it.
    senses = {getattr(each, "only", None) for each in (first, second) if "uz" in _by_freedom(each)}
    only = senses.pop() if len(senses) == 1 else None
    return Springs(**merged, angles=getattr(first, "angles", None), only=only)


def _by_freedom(support: Support) -> dict[str, Any]:
    if isinstance(support, Springs):
        return {key: value for key in _FREEDOMS if (value := getattr(support, key)) is not None}
    return dict.fromkeys(_SUPPORT_WORDS[support] if isinstance(support, str) else support, "fixed")


def _loads(
    mesh: Mesh,
    given: Frame,
    nodes: dict[int, str],
    members: dict[int, str],
    shells: dict[int, str],
    problems: list[Problem],
) -> list[FrameLoad]:
    own = {
        "node": set(nodes.values()),
        "member": set(members.values()),
        "shell": set(shells.values()),
    }

    def meant(key: str, name: str) -> list[str]:
        """The group's nodes, members or shells, or else the one of that name."""
        if name in own[key] and name not in mesh.group_points:
            return [name]
        if key == "node":
            return _group_nodes(mesh, name, nodes)
        cells, words, names = (
            (mesh.lines, _LINES, members) if key == "member" else (mesh.faces, _FACES, shells)
        )
        if name not in cells.groups:
            raise ModelError(unknown(words.group, name, cells.groups))
        if not names.keys() >= set(found := cells.groups[name].tolist()):
            raise ModelError(
                f"the group {name!r} has lines with no section, which are no members; give them "
                "one, or load the group's nodes."
            )
        return [names[cell] for cell in found]

    loads: list[FrameLoad] = []
    for index, load in enumerate(given.loads):
        key = next((key for key in own if getattr(load, key, None) is not None), None)
        try:
            if key is None:
                loads.append(load)
            elif key == "shell" and isinstance(load, PressureLoad | TemperatureLoad):
                listed = loaded_shells(load)
                loaded = dict.fromkeys(each for name in listed for each in meant(key, name))
                loads.append(replace(load, shell=tuple(loaded)))
            else:
                loads += [replace(load, **{key: each}) for each in meant(key, getattr(load, key))]
        except ModelError as error:
            problems.append(Problem(("loads", index, str(key)), str(error)))
    return loads

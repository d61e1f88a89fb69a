"""The solved frame as a mesh of lines, triangles and quadrilaterals, for ParaView."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from grillage.floor.solve import FloorResult
from grillage.frame.facets import SHELL_FORCES
from grillage.frame.structure import SECTION_FORCES, Structure
from grillage.io.results.table import state_label, unit_of, unit_per_length
from grillage.progress import stage
from grillage.results.result import Result

KINDS = ("member", "rib", "beam", "column", "slab", "shell", "wall")

_DIGITS_IN_SINGLE_PRECISION = 6

Arrays = dict[str, Any]


@stage("Writing the mesh")
def write_vtu(result: Result[Any, Any], cases: Sequence[str], path: Path, digits: int) -> None:
    """Units are in the arrays' names, as meshio's writer drops `field_data`."""
    import meshio

    structure, units = result.structure, result.model.units
    at_nodes: Arrays = {}
    in_bars, in_shells = _of_bars(structure), _of_shells(result)
    mixed = f"[{units.force}, {unit_of('My', units)}]"
    each, (start, end) = np.arange(len(structure.lengths)), structure.extents.T
    middle = (start + end) / 2
    for case in cases:
        name, state = state_label(result, case), result.loaded(case).state
        at_nodes[f"{name}: displacement [{units.length}]"] = state.displacements[:, :3]
        at_nodes[f"{name}: rotation [rad]"] = state.displacements[:, 3:]
        at_nodes[f"{name}: reaction {mixed}"] = state.reactions
        if in_bars:
            in_bars[f"{name}: start forces {mixed}"] = state.reported(each, start)
            in_bars[f"{name}: end forces {mixed}"] = state.reported(each, end, False)
            in_bars[f"{name}: twist [rad]"] = state.twist(each, middle)
            for force, values in zip(SECTION_FORCES, state.reported(each, middle).T, strict=True):
                in_bars[f"{name}: {force} [{unit_of(force, units)}]"] = values
        if in_shells:
            for force, values in zip(SHELL_FORCES, state.shell_forces.T, strict=True):
                in_shells[f"{name}: {force} [{unit_per_length(force, units)}]"] = values
    if digits <= _DIGITS_IN_SINGLE_PRECISION:
        at_nodes, in_bars, in_shells = map(_single, (at_nodes, in_bars, in_shells))
    blocks = [("line", structure.connectivity, in_bars)]
    for kind, corners in (("triangle", 3), ("quad", 4)):
        own = structure.shells.corner_counts == corners
        arrays = {name: values[own] for name, values in in_shells.items()}
        blocks.append((kind, structure.shells.nodes[own, :corners], arrays))
    blocks = [block for block in blocks if len(block[1])]
    vertices = np.arange(len(structure.coordinates))[:, None]
    mesh = meshio.Mesh(
        structure.coordinates,
        [block[:2] for block in blocks] or [("vertex", vertices)],
        point_data={_attribute(name): values for name, values in at_nodes.items()},
        cell_data={
            _attribute(name): [
                arrays[name] if name in arrays else _absent(len(cells), like)
                for _, cells, arrays in blocks
            ]
            for name, like in (in_bars | in_shells).items()
        },
    )
    meshio.vtu.write(path, mesh)


def _single(arrays: Arrays) -> Arrays:
    return {k: v.astype(np.float32) if v.dtype.kind == "f" else v for k, v in arrays.items()}


def _of_bars(structure: Structure) -> Arrays:
    if not len(structure.lengths):
        return {}
    parts = structure.parts
    kinds = np.array([KINDS.index(kind) for kind in parts.kinds])
    return {"kind": kinds[parts.of_element], "level": parts.levels[parts.of_element]}


def _of_shells(result: Result[Any, Any]) -> Arrays:
    structure, units = result.structure, result.model.units
    if not (count := len(structure.shells)):
        return {}
    kind, level = np.full(count, KINDS.index("shell")), np.zeros(count, dtype=np.intp)
    if isinstance(result, FloorResult):
        for meshed in result.frame.levels:
            kind[meshed.shells], level[meshed.shells] = KINDS.index("slab"), meshed.number
        for wall in result.frame.walls:
            kind[wall.shells], level[wall.shells] = KINDS.index("wall"), wall.storey
    return {
        "kind": kind,
        "level": level,
        "shell": np.arange(1, count + 1),
        f"thickness [{units.length}]": structure.shells.thickness,
        "local x": structure.facets.axes[:, 0],
        "local z": structure.facets.axes[:, 2],
    }


def _absent(count: int, like: Any) -> Any:
    """Every array needs a value in every cell. A zero would pass for a force."""
    return np.full((count, *like.shape[1:]), np.nan if like.dtype.kind == "f" else 0, like.dtype)


def _attribute(name: str) -> str:
    """meshio puts a name into the XML as it is, in the system's encoding."""
    printable = "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in name)
    return escape(printable).encode("ascii", "xmlcharrefreplace").decode()

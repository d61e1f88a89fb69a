"""The solved frame as a mesh of lines, for ParaView."""

from collections.abc import Sequence
from html import escape
from pathlib import Path
from typing import Any

import numpy as np

from grillage.frame.structure import SECTION_FORCES
from grillage.io.results.table import state_label, unit_of
from grillage.results.result import Result

KINDS = ("member", "rib", "beam", "column", "slab")


def write_vtu(result: Result[Any, Any], cases: Sequence[str], path: Path) -> None:
    """Units are in the arrays' names, as meshio's writer drops `field_data`."""
    import meshio

    structure, units = result.structure, result.model.units
    parts, each = structure.parts, np.arange(len(structure.lengths))
    kinds = np.array([KINDS.index(kind) if kind in KINDS else -1 for kind in parts.kinds])
    at_nodes: dict[str, Any] = {}
    in_cells: dict[str, Any] = {}
    if len(each):
        in_cells = {"kind": kinds[parts.of_element], "level": parts.levels[parts.of_element]}
    mixed = f"[{units.force}, {unit_of('My', units)}]"
    for case in cases:
        name, state = state_label(result, case), result.loaded(case).state
        at_nodes[f"{name}: displacement [{units.length}]"] = state.displacements[:, :3]
        at_nodes[f"{name}: rotation [rad]"] = state.displacements[:, 3:]
        at_nodes[f"{name}: reaction {mixed}"] = state.reactions
        if not len(each):
            continue
        in_cells[f"{name}: start forces {mixed}"] = state.reported(each, 0.0)
        in_cells[f"{name}: end forces {mixed}"] = state.reported(each, structure.lengths, False)
        middle = structure.lengths / 2
        in_cells[f"{name}: twist [rad]"] = state.twist(each, middle)
        for force, values in zip(SECTION_FORCES, state.reported(each, middle).T, strict=True):
            in_cells[f"{name}: {force} [{unit_of(force, units)}]"] = values
    vertices = np.arange(len(structure.coordinates))[:, None]
    mesh = meshio.Mesh(
        structure.coordinates,
        [("line", structure.connectivity) if len(each) else ("vertex", vertices)],
        point_data={_attribute(name): values for name, values in at_nodes.items()},
        cell_data={_attribute(name): [values] for name, values in in_cells.items()},
    )
    meshio.vtu.write(path, mesh)


def _attribute(name: str) -> str:
    """meshio puts a name into the XML as it is, in the system's encoding."""
    printable = "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in name)
    return escape(printable).encode("ascii", "xmlcharrefreplace").decode()

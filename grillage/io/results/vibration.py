"""Modes, buckling and footfall as files: CSV tables, JSON, and the shapes for ParaView."""

import json
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from grillage.arrays import ranges
from grillage.frame.structure import FREEDOMS
from grillage.io import atomic
from grillage.io.results.table import tidy
from grillage.io.tables import csv_folder
from grillage.progress import stage
from grillage.results.modes.buckling import Buckling
from grillage.results.modes.found import Modes
from grillage.results.modes.shapes import Shapes
from grillage.studies.buckling_tables import buckling_summary
from grillage.studies.vibration_tables import footfall_summary, mass_unit, modes_summary

if TYPE_CHECKING:
    from grillage.studies.footfall import Footfall

# A bar is drawn in steps of about this share of the model's size, so that its curve shows.
_STEP, _MOST_STEPS = 1 / 48, 24


def write_modes(
    modes: Modes[Any], folder: atomic.StrPath, keep: Iterable[atomic.StrPath] = ()
) -> None:
    """Writes modes.csv, mode_shapes.csv, modes.json and modes.vtu.

    Frequencies are in Hz and periods in seconds. Each shape's largest displacement is 1.

    Args:
        modes: What `grillage.modes` returned.
        folder: The folder to write into.
        keep: Files that must not be replaced, such as the model's own.

    Example:
        >>> modes = grillage.modes(grillage.load("models/office.toml"), count=3)
        >>> grillage.write_modes(modes, "modes")
    """
    headers = ["mode", "frequency [Hz]", "period [s]", f"modal_mass [{mass_unit(modes.model)}]"]
    rows = [
        [shape.number, shape.frequency, shape.period, shape.modal_mass, *ratios]
        for shape, ratios in zip(modes, modes.mass_ratios.tolist(), strict=True)
    ]
    table = [*headers, *(f"mass_ratio_{axis}" for axis in "xyz")], rows
    _write(modes, ("modes", "mode_shapes"), table, modes_summary(modes), folder, list(keep))


def write_buckling(
    found: Buckling[Any], folder: atomic.StrPath, keep: Iterable[atomic.StrPath] = ()
) -> None:
    """Writes buckling.csv, buckling_shapes.csv, buckling.json and buckling.vtu.

    The factors multiply the loads, and have no unit. Each shape's largest displacement is 1.

    Args:
        found: What `grillage.buckling` returned.
        folder: The folder to write into.
        keep: Files that must not be replaced, such as the model's own.

    Example:
        >>> found = grillage.buckling(grillage.load("models/carport.toml"))
        >>> grillage.write_buckling(found, "buckling")
    """
    rows = [[found.case, shape.number, shape.factor, shape.place] for shape in found]
    table = ["case", "mode", "factor", "place"], rows
    _write(
        found, ("buckling", "buckling_shapes"), table, buckling_summary(found), folder, list(keep)
    )


@stage("Writing the shapes")
def _write(
    shapes: Shapes[Any],
    names: tuple[str, str],
    table: tuple[list[str], list[list[Any]]],
    summary: dict[str, Any],
    folder: atomic.StrPath,
    keep: list[atomic.StrPath],
) -> None:
    atomic.refuse_input(Path(folder), keep)
    structure, length = shapes.result.structure, shapes.model.units.length
    nodes, places = list(structure.node_names), tidy(structure.coordinates).tolist()
    with atomic.staging(folder, keep=keep) as drafts:
        with csv_folder(drafts) as book:
            book.add(names[0], *table)
            book.add(
                names[1],
                ["mode", "node", *(f"{axis} [{length}]" for axis in "xyz"), *FREEDOMS],
                (
                    [shape.number, name, *place, *moved]
                    for shape in shapes
                    for name, place, moved in zip(
                        nodes, places, (shape.displacements + 0.0).tolist(), strict=True
                    )
                ),
            )
        _write_json(drafts / f"{names[0]}.json", summary)
        _write_shapes(shapes, drafts / f"{names[0]}.vtu")


def _write_shapes(modes: Shapes[Any], path: Path) -> None:
    """The points are the nodes, and then sections along the bars' lines of centroids."""
    import meshio

    structure = modes.result.structure
    steps = np.ceil(structure.lengths / (_STEP * structure.size)).clip(1, _MOST_STEPS).astype(int)
    element, step = ranges(0 * steps, steps + 1)
    at = structure.lengths[element] * step / steps[element]
    sections = structure.ends[element, 0] + at[:, None] * structure.axes[element, 0]
    starts = len(structure.coordinates) + np.flatnonzero(step < steps[element])
    cells = [("line", np.column_stack([starts, starts + 1]))]
    for kind, corners in (("triangle", 3), ("quad", 4)):
        cells.append(
            (kind, structure.shells.nodes[structure.shells.corner_counts == corners, :corners])
        )
    arrays: dict[str, Any] = {}
    for shape in modes:
        along = [shape.state.motions(element, at)] if len(element) else []
        motions = np.vstack([shape.displacements, *along])
        name = f"mode {shape.number:0{len(str(len(modes)))}} {shape.label}"
        arrays |= {f"{name}: displacement": motions[:, :3], f"{name}: rotation": motions[:, 3:]}
    cells = [block for block in cells if len(block[1])]
    vertices = [("vertex", np.arange(len(structure.coordinates))[:, None])]
    points = np.vstack([structure.coordinates, sections])
    meshio.vtu.write(path, meshio.Mesh(points, cells or vertices, point_data=arrays))


def write_footfall(
    found: "Footfall", folder: atomic.StrPath, keep: Iterable[atomic.StrPath] = ()
) -> None:
    """Writes footfall.csv, with the response at every point, and footfall.json."""
    keep, length = list(keep), found.model.units.length
    atomic.refuse_input(Path(folder), keep)
    headers = ["level", f"x [{length}]", f"y [{length}]", "ccip_resonant", "ccip_impulsive"]
    for kind in ("resonant", "impulsive"):
        headers += [f"aisc_{kind} [%g]", f"aisc_{kind}_frequency [Hz]"]
    with atomic.staging(folder, keep=keep) as drafts:
        with csv_folder(drafts) as book:
            for level, own in found.maps.items():
                columns = [*tidy(own.points).T]
                for (guide, _), each in own.responses.items():
                    columns += [each.value] if guide == "CCIP-016" else [each.value, each.frequency]
                rows = np.column_stack(columns).tolist()
                book.add("footfall", headers, ([level, *row] for row in rows))
        _write_json(drafts / "footfall.json", footfall_summary(found))


def _write_json(path: Path, summary: dict[str, Any]) -> None:
    path.write_text(json.dumps(summary, indent=2) + "\n", "ascii")

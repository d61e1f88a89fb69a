"""A mesh file as points, lines and named groups, whatever its format."""

import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from warnings import catch_warnings

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError
from grillage.io.decoding import decoded, read_bytes

# meshio 5.3 puts Abaqus sets on the wrong elements, and takes a truncated legacy VTK file as whole.
_FORMATS = {".msh": "gmsh", ".vtu": "vtu"}
_BINARY_GMSH = re.compile(rb"\$MeshFormat\s+\S+ 1 ")
_GMSH_KINDS = ("point", "curve")
# The straight pieces of each kind of cell. A second-order line lists its middle node last.
_PIECES = {"line": [[0, 1]], "line3": [[0, 2], [2, 1]]}


@dataclass(frozen=True)
class LineMesh:
    points: Floats
    """(n, 3)"""
    lines: Ints
    """(m, 2), each pair of points once, in the file's order and direction."""
    group_lines: dict[str, Ints]
    """The groups that hold lines."""
    group_points: dict[str, Ints]
    """Every group; a group of lines holds their ends."""


def read_line_mesh(path: Path) -> LineMesh:
    mesh = _read(path)
    if others := sorted({block.type for block in mesh.cells} - {"vertex", *_PIECES}):
        raise ModelError(
            f"holds cells of kind {', '.join(others)}, which a frame cannot use; save only points "
            "and lines of first or second order (in Gmsh, make only those physical groups)."
        )
    if not any(block.type in _PIECES and len(block) for block in mesh.cells):
        raise ModelError(
            "holds no lines; in Gmsh, put every curve in a physical group and mesh in 1D."
        )
    try:
        return _line_mesh(mesh)
    except (IndexError, TypeError, ValueError) as error:
        raise ModelError(f"is damaged ({error}); export it again.") from None


def _read(path: Path) -> Any:
    # meshio.read prints and exits on a bad file; the reader of each format raises instead.
    file_format = _FORMATS.get(path.suffix.lower())
    if file_format is None:
        raise ModelError(f"is not a known kind of mesh; use one of {', '.join(_FORMATS)}.")
    reader = import_module(f"meshio.{file_format}")
    printed = io.StringIO()
    try:
        if not path.is_file():
            raise FileNotFoundError(0, "no such file")
        content = read_bytes(path)
        # A text mesh may have been through an editor, and meshio takes only clean UTF-8.
        if file_format == "gmsh" and not _BINARY_GMSH.match(content):
            content = decoded(content)[0].encode()
        with TemporaryDirectory() as folder, catch_warnings(action="ignore"):
            (copy := Path(folder, "mesh")).write_bytes(content)
            with redirect_stdout(printed), redirect_stderr(printed):
                mesh = reader.read(str(copy))
    except ModelError:
        raise
    except OSError as error:
        raise ModelError(f"cannot be read ({error.strerror}); check the path.") from None
    except (Exception, SystemExit) as error:
        if "gmsh:physical" in str(error):
            raise ModelError(
                "has elements in no physical group; put them in one, or turn off Mesh.SaveAll."
            ) from None
        detail = f" ({str(error)[:120]})" if str(error) else ""
        raise ModelError(f"is not a valid {file_format} mesh{detail}; export it again.") from None
    if "not closed" in printed.getvalue():
        raise ModelError("is cut short; export it again.")
    if file_format == "gmsh":
        _require_distinct_names(content)
    return mesh


def _require_distinct_names(content: bytes) -> None:
    """meshio keeps only one of two groups with the same name, which could lose a support."""
    block = content.partition(b"$PhysicalNames")[2].partition(b"$EndPhysicalNames")[0]
    for name, count in Counter(re.findall(rb'"([^"\n]*)"', block)).items():
        if count > 1:
            raise ModelError(
                f"has {count} physical groups named {name.decode(errors='replace')!r}; "
                "give each its own name."
            )


def _line_mesh(mesh: Any) -> LineMesh:
    points = np.asarray(mesh.points, dtype=float)
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    cells = [np.asarray(block.data, dtype=np.intp) for block in mesh.cells]
    if any(((block < 0) | (block >= len(points))).any() for block in cells):
        raise ValueError("an element refers to a node that is not there")

    pieces = [
        data[:, _PIECES[block.type]] if block.type in _PIECES else np.empty((0, 1, 2), np.intp)
        for block, data in zip(mesh.cells, cells, strict=True)
    ]
    listed = np.concatenate([block.reshape(-1, 2) for block in pieces])
    # Gmsh's format 2 repeats a line for every group that it is in.
    _, first, copy_of = np.unique(np.sort(listed), axis=0, return_index=True, return_inverse=True)
    kept = np.sort(first)
    line_numbers = np.split(
        np.searchsorted(kept, first[copy_of]), np.cumsum([block.size // 2 for block in pieces])
    )

    group_lines: dict[str, list[Ints]] = defaultdict(list)
    group_points: dict[str, list[Ints]] = defaultdict(list)
    for name, block, chosen in _cell_groups(mesh):
        group_points[name].append(cells[block][chosen].ravel())
        if pieces[block].size:
            group_lines[name].append(line_numbers[block].reshape(len(cells[block]), -1)[chosen])
    return LineMesh(points, listed[kept], _joined(group_lines), _joined(group_points))


def _joined(groups: dict[str, list[Ints]]) -> dict[str, Ints]:
    return {name: np.unique(np.concatenate(parts, axis=None)) for name, parts in groups.items()}


def _cell_groups(mesh: Any) -> Iterator[tuple[str, int, Ints]]:
    """A group's name, a block of cells and the group's cells in it; some may come twice."""
    for name, blocks in mesh.cell_sets.items():
        if not name.startswith("gmsh:"):
            for block, chosen in enumerate(blocks):
                if chosen is not None and len(chosen):
                    yield name, block, np.asarray(chosen, dtype=np.intp)
    if "gmsh:physical" in mesh.cell_data:
        # Gmsh numbers the groups of each dimension separately.
        names = {tuple(np.ravel(key).tolist()): name for name, key in mesh.field_data.items()}
        for block, tags in enumerate(mesh.cell_data["gmsh:physical"]):
            dimension = int(mesh.cells[block].type != "vertex")
            for tag in np.unique(tags[tags != 0]).tolist():
                name = names.get((tag, dimension), f"{_GMSH_KINDS[dimension]} {tag}")
                yield name, block, np.flatnonzero(tags == tag)

"""A mesh file as points, lines, faces and named groups, whatever its format."""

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

from grillage import limits
from grillage.arrays import Floats, Ints
from grillage.errors import ModelError
from grillage.io.decoding import decoded, read_bytes

# meshio 5.3 puts Abaqus sets on the wrong elements, and takes a truncated legacy VTK file as whole.
_FORMATS = {".msh": "gmsh", ".vtu": "vtu"}
_BINARY_GMSH = re.compile(rb"\$MeshFormat\s+\S+ 1 ")
_GROUP_NAMES = re.compile(rb"\$PhysicalNames.*?\$EndPhysicalNames", re.S)
_COARSER = "use a coarser mesh"
_GMSH_KINDS = ("point", "curve", "surface")
# The first-order pieces of each kind of cell. One of second order lists its corners, then the
# middles of its sides, then its centre. A triangle repeats its third corner.
_QUARTERS = [[0, 4, 8, 7], [4, 1, 5, 8], [8, 5, 2, 6], [7, 8, 6, 3]]
_LINES = {"line": [[0, 1]], "line3": [[0, 2], [2, 1]]}
_FACES = {
    "triangle": [[0, 1, 2, 2]],
    "triangle6": [[0, 3, 5, 5], [3, 1, 4, 4], [5, 4, 2, 2], [3, 4, 5, 5]],
    "quad": [[0, 1, 2, 3]],
    "quad8": _QUARTERS,
    "quad9": _QUARTERS,
}
_CENTRE_OF_QUAD8 = np.repeat([-0.25, 0.5], 4)


@dataclass(frozen=True)
class Cells:
    """Lines, or faces."""

    points: Ints
    """(m, 2) or (m, 4): each cell once, in the file's order and direction."""
    groups: dict[str, Ints]
    """The groups that hold such cells."""


@dataclass(frozen=True)
class Mesh:
    points: Floats
    """(n, 3)"""
    lines: Cells
    faces: Cells
    """A triangle repeats its third corner."""
    group_points: dict[str, Ints]
    """Every group; a group of lines or faces holds their corners."""


def read_mesh(path: Path, encoding: str | None = None) -> tuple[Mesh, list[str]]:
    """The mesh, and a warning if the code page of its names was assumed."""
    mesh, warnings = _read(path, encoding)
    if others := sorted({block.type for block in mesh.cells} - {"vertex", *_LINES, *_FACES}):
        raise ModelError(
            f"has cells of kind {', '.join(others)}, which a frame cannot use; save only points, "
            "lines, triangles and quadrilaterals of first or second order (in Gmsh, make only "
            "those physical groups)."
        )
    if not any(block.type != "vertex" and len(block) for block in mesh.cells):
        raise ModelError(
            "has no lines or surfaces; in Gmsh, put each in a physical group, and mesh them."
        )
    try:
        found = _mesh(mesh)
    except (IndexError, TypeError, ValueError) as error:
        raise ModelError(f"is damaged ({error}); export it again.") from None
    for cells in (found.lines, found.faces):
        limits.require("elements", len(cells.points), mend=_COARSER)
    return found, warnings


def _read(path: Path, encoding: str | None) -> tuple[Any, list[str]]:
    # meshio.read prints and exits on a bad file; the reader of each format raises instead.
    file_format = _FORMATS.get(path.suffix.lower())
    if file_format is None:
        raise ModelError(f"is not a known kind of mesh; use one of {', '.join(_FORMATS)}.")
    reader = import_module(f"meshio.{file_format}")
    printed, warnings = io.StringIO(), list[str]()
    try:
        if not path.is_file():
            raise FileNotFoundError(0, "no such file")
        content = read_bytes(path, _COARSER)
        if file_format == "gmsh":
            content, warnings = _in_utf8(content, encoding)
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
    return mesh, warnings


def _in_utf8(content: bytes, encoding: str | None) -> tuple[bytes, list[str]]:
    """meshio takes only clean UTF-8. In a binary file, the names of the groups are still text."""
    if _BINARY_GMSH.match(content):
        if not (names := _GROUP_NAMES.search(content)):
            return content, []
        # Empty lines stand for what comes before, so that a message gives the file's own line.
        text, warnings = decoded(
            b"\n" * content.count(b"\n", 0, names.start()) + names[0], encoding
        )
        return content.replace(names[0], text.lstrip("\n").encode(), 1), warnings
    text, warnings = decoded(content, encoding)
    return text.encode(), warnings


def _require_distinct_names(content: bytes) -> None:
    """meshio keeps only one of two groups with the same name, which could lose a support."""
    block = content.partition(b"$PhysicalNames")[2].partition(b"$EndPhysicalNames")[0]
    for name, count in Counter(re.findall(rb'"([^"\n]*)"', block)).items():
        if count > 1:
            raise ModelError(
                f"has {count} physical groups named {name.decode(errors='replace')!r}; "
                "give each its own name."
            )


def _mesh(mesh: Any) -> Mesh:
    points = np.asarray(mesh.points, dtype=float)
    points = np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    kinds = [block.type for block in mesh.cells]
    blocks = [np.asarray(block.data, dtype=np.intp) for block in mesh.cells]
    if any(((block < 0) | (block >= len(points))).any() for block in blocks):
        raise ValueError("an element refers to a node that is not there")
    if "quad8" in kinds:
        points, blocks = _with_centres(points, kinds, blocks)
    groups = list(_cell_groups(mesh))
    group_points: dict[str, list[Ints]] = defaultdict(list)
    for name, block, chosen in groups:
        group_points[name].append(blocks[block][chosen].ravel())
    lines, faces = (_cells(pieces, kinds, blocks, groups) for pieces in (_LINES, _FACES))
    return Mesh(points, lines, faces, _joined(group_points))


def _with_centres(
    points: Floats, kinds: list[str], blocks: list[Ints]
) -> tuple[Floats, list[Ints]]:
    """Gives each quadrilateral of eight nodes a ninth, on the surface that they describe."""
    own = [k for k, kind in enumerate(kinds) if kind == "quad8"]
    listed = np.concatenate([blocks[k] for k in own])
    kept, numbers = _distinct(listed)
    centres = np.split(len(points) + numbers, np.cumsum([len(blocks[k]) for k in own]))
    blocks = list(blocks)
    for k, centre in zip(own, centres, strict=False):
        blocks[k] = np.column_stack([blocks[k], centre])
    return np.vstack([points, _CENTRE_OF_QUAD8 @ points[listed[kept]]]), blocks


def _distinct(cells: Ints) -> tuple[Ints, Ints]:
    """The first row with each set of points, and which of those each row is.

    Gmsh's format 2 repeats a cell for every group that it is in.
    """
    keys = np.sort(cells)
    keys[:, 1:][np.diff(keys) == 0] = -1
    _, first, copy_of = np.unique(np.sort(keys), axis=0, return_index=True, return_inverse=True)
    kept = np.sort(first)
    return kept, np.searchsorted(kept, first[copy_of.ravel()])


def _cells(
    pieces: dict[str, list[list[int]]],
    kinds: list[str],
    blocks: list[Ints],
    groups: list[tuple[str, int, Ints]],
) -> Cells:
    size = len(next(iter(pieces.values()))[0])
    split = [
        block[:, pieces[kind]] if kind in pieces else np.empty((0, 1, size), np.intp)
        for kind, block in zip(kinds, blocks, strict=True)
    ]
    listed = np.concatenate([block.reshape(-1, size) for block in split])
    kept, numbers = _distinct(listed)
    by_block = np.split(numbers, np.cumsum([block.size // size for block in split]))
    found: dict[str, list[Ints]] = defaultdict(list)
    for name, block, chosen in groups:
        if split[block].size:
            found[name].append(by_block[block].reshape(len(blocks[block]), -1)[chosen])
    return Cells(listed[kept], _joined(found))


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
            kind = mesh.cells[block].type
            dimension = 2 if kind in _FACES else int(kind in _LINES)
            for tag in np.unique(tags[tags != 0]).tolist():
                name = names.get((tag, dimension), f"{_GMSH_KINDS[dimension]} {tag}")
                yield name, block, np.flatnonzero(tags == tag)

"""Gathers blocks of nodes and elements into one `Structure`."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields
from typing import overload

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.floor.plan.places import GridLines
from grillage.floor.planar import axes_along
from grillage.frame.facets import ShellTable
from grillage.frame.structure import MeanTie, Parts, RigidBody, SectionTable, Structure


def section_rows(
    *,
    E: ArrayLike,
    G: ArrayLike,
    A: ArrayLike,
    Iy: ArrayLike,
    Iz: ArrayLike,
    J: ArrayLike,
    Iyz: ArrayLike = 0.0,
    Ay: ArrayLike = np.inf,
    Az: ArrayLike = np.inf,
    shear_y: ArrayLike = 0.0,
    shear_z: ArrayLike = 0.0,
) -> Floats:
    """Sections as rows, in the order of `SectionTable`."""
    columns = np.broadcast_arrays(E, G, A, Iy, Iz, Iyz, J, Ay, Az, shear_y, shear_z)
    return np.column_stack(columns).astype(float)


@dataclass(frozen=True)
class BarBlock:
    """Bars in whole parts. Scalars stand for every bar."""

    nodes: Ints
    arms: Floats
    sections: Floats
    section: Ints
    """Rows of `sections`."""
    level: int
    first: Ints
    kinds: Sequence[str]
    names: Sequence[str]
    position: ArrayLike = 0.0
    moment_axis: ArrayLike = 0.0
    rigid_lengths: ArrayLike = 0.0
    joints: ArrayLike = np.inf
    roll: ArrayLike = 0.0
    swing: ArrayLike = 0.0


class NodeNames(Sequence[str]):
    """Nodes in the drawing's terms, made only when a message needs one."""

    def __init__(self, grid: GridLines, coordinates: Floats, where: list[tuple[int, str]]) -> None:
        self._grid, self._coordinates, self._where = grid, coordinates, where
        self._starts = np.array([start for start, _ in where])

    def __len__(self) -> int:
        return len(self._coordinates)

    @overload
    def __getitem__(self, index: int) -> str: ...
    @overload
    def __getitem__(self, index: slice) -> list[str]: ...
    def __getitem__(self, index: int | slice) -> str | list[str]:
        if isinstance(index, slice):
            return [self[node] for node in range(len(self))[index]]
        x, y, _ = self._coordinates[index].tolist()
        block = np.searchsorted(self._starts, index % len(self), side="right") - 1
        return f"{self._grid.describe((x, y))} {self._where[block][1]}"


@dataclass
class Builder:
    grid: GridLines
    node_count: int = 0
    bar_count: int = 0
    shell_count: int = 0
    bodies: list[RigidBody] = field(default_factory=list)
    means: list[MeanTie] = field(default_factory=list)
    _coordinates: list[Floats] = field(default_factory=list)
    _supports: list[Floats] = field(default_factory=list)
    _angles: list[Floats] = field(default_factory=list)
    _where: list[tuple[int, str]] = field(default_factory=list)
    _blocks: list[BarBlock] = field(default_factory=list)
    _shells: list[ShellTable] = field(default_factory=list)
    _flanges: list[csr_array] = field(default_factory=list)

    def add_nodes(
        self,
        points: ArrayLike,
        z: ArrayLike,
        supports: ArrayLike,
        where: str,
        angle: ArrayLike = 0.0,
    ) -> Ints:
        """`angle` turns the axes of the supports in plan."""
        plan = np.reshape(points, (-1, 2))
        self._angles.append(np.full(len(plan), angle, dtype=float))
        self._coordinates.append(np.column_stack([plan, np.full(len(plan), z)]))
        self._supports.append(np.broadcast_to(np.asarray(supports, dtype=float), (len(plan), 6)))
        self._where.append((self.node_count, where))
        self.node_count += len(plan)
        return np.arange(self.node_count - len(plan), self.node_count)

    def add_shells(self, shells: ShellTable) -> Ints:
        self._shells.append(shells)
        self.shell_count += len(shells)
        return np.arange(self.shell_count - len(shells), self.shell_count)

    def add_flanges(self, flanges: csr_array) -> None:
        """Of a deck. The decks' bars and shells must come first, in the same order."""
        self._flanges.append(flanges)

    def add_bars(self, block: BarBlock) -> Ints:
        self._blocks.append(block)
        self.bar_count += len(block.nodes)
        return np.arange(self.bar_count - len(block.nodes), self.bar_count)

    def structure(self) -> Structure:
        blocks, count = self._blocks, self.bar_count
        starts = np.cumsum([0] + [len(block.nodes) for block in blocks])
        # Levels with one drawing share their table of sections.
        tables = {id(block.sections): block.sections for block in blocks}
        first_row = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]), strict=False))
        E, G, A, Iy, Iz, Iyz, J, Ay, Az, *centre = np.concatenate(list(tables.values())).T

        def each(name: str, *shape: int) -> Floats:
            values = [np.broadcast_to(getattr(b, name), (len(b.nodes), *shape)) for b in blocks]
            return np.concatenate(values, dtype=float)

        flanges = _diagonal(self._flanges, 12 * count, 24 * self.shell_count)
        parts = Parts(
            names=[name for block in blocks for name in block.names],
            kinds=[kind for block in blocks for kind in block.kinds],
            levels=np.concatenate([np.full(len(block.first), block.level) for block in blocks]),
            first=np.concatenate(
                [*(b.first + start for b, start in zip(blocks, starts, strict=False)), [count]]
            ),
            position=each("position"),
            moment_axis=each("moment_axis"),
            rigid_lengths=each("rigid_lengths", 2),
            flanges=flanges,
            swing=swing if (swing := each("swing", 2)).any() else None,
        )
        coordinates = np.concatenate(self._coordinates)
        return Structure(
            node_names=NodeNames(self.grid, coordinates, self._where),
            coordinates=coordinates,
            supports=np.concatenate(self._supports),
            connectivity=np.concatenate([block.nodes for block in blocks]),
            section=np.concatenate([b.section + first_row[id(b.sections)] for b in blocks]),
            sections=SectionTable(E, G, A, Iy, Iz, Iyz, J, Ay, Az, np.column_stack(centre)),
            roll=each("roll"),
            arms=np.concatenate([block.arms for block in blocks]),
            joints=each("joints", 2, 6),
            parts=parts,
            bodies=tuple(self.bodies),
            shells=_joined(self._shells),
            means=tuple(self.means),
            support_axes=_turned(np.concatenate(self._angles)),
        )


def _diagonal(blocks: list[csr_array], height: int, width: int) -> csr_array | None:
    """Along the diagonal of a larger matrix. SciPy's `block_diag` takes five times as long."""
    if not blocks:
        return None
    columns = np.cumsum([0, *(block.shape[1] for block in blocks)]).tolist()
    indices = [block.indices + first for block, first in zip(blocks, columns, strict=False)]
    first = np.cumsum(np.concatenate([[0], *(np.diff(block.indptr) for block in blocks)]))
    first = np.pad(first, (0, height + 1 - len(first)), "edge").astype(np.int32)
    values = np.concatenate([block.data for block in blocks])
    return csr_array((values, np.concatenate(indices), first), shape=(height, width))


def _turned(angle: Floats) -> Floats | None:
    """As `Structure.support_axes`."""
    if not angle.any():
        return None
    axes = np.tile(np.eye(3), (len(angle), 1, 1))
    axes[:, :2, :2] = axes_along(np.column_stack([np.cos(angle), np.sin(angle)]))
    return axes


def _joined(tables: list[ShellTable]) -> ShellTable:
    arrays = {
        key.name: np.concatenate([getattr(table, key.name) for table in (ShellTable(), *tables)])
        for key in fields(ShellTable)
        if key.name not in ("names", "kind")
    }
    return ShellTable([name for table in tables for name in table.names], **arrays, kind="")

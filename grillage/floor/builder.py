"""Gathers blocks of nodes and elements into one `Structure`."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import overload

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats, Ints
from grillage.floor.places import GridLines
from grillage.frame.structure import Parts, RigidBody, SectionTable, Structure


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
class Block:
    """Elements in whole parts. Scalars stand for every element."""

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
    torque_share: ArrayLike = 1.0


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
    element_count: int = 0
    bodies: list[RigidBody] = field(default_factory=list)
    _coordinates: list[Floats] = field(default_factory=list)
    _supports: list[Floats] = field(default_factory=list)
    _where: list[tuple[int, str]] = field(default_factory=list)
    _blocks: list[Block] = field(default_factory=list)

    def add_nodes(self, points: ArrayLike, z: float, supports: ArrayLike, where: str) -> Ints:
        plan = np.reshape(points, (-1, 2))
        self._coordinates.append(np.column_stack([plan, np.full(len(plan), z)]))
        self._supports.append(np.broadcast_to(np.asarray(supports, dtype=float), (len(plan), 6)))
        self._where.append((self.node_count, where))
        self.node_count += len(plan)
        return np.arange(self.node_count - len(plan), self.node_count)

    def add_elements(self, block: Block) -> Ints:
        self._blocks.append(block)
        self.element_count += len(block.nodes)
        return np.arange(self.element_count - len(block.nodes), self.element_count)

    def structure(self) -> Structure:
        blocks, count = self._blocks, self.element_count
        starts = np.cumsum([0] + [len(block.nodes) for block in blocks])
        # Levels with one drawing share their table of sections.
        tables = {id(block.sections): block.sections for block in blocks}
        first_row = dict(zip(tables, np.cumsum([0, *map(len, tables.values())]), strict=False))
        E, G, A, Iy, Iz, Iyz, J, Ay, Az, *centre = np.concatenate(list(tables.values())).T

        def each(name: str) -> Floats:
            values = [np.broadcast_to(getattr(block, name), len(block.nodes)) for block in blocks]
            return np.concatenate(values, dtype=float)

        parts = Parts(
            names=[name for block in blocks for name in block.names],
            kinds=[kind for block in blocks for kind in block.kinds],
            levels=np.concatenate([np.full(len(block.first), block.level) for block in blocks]),
            first=np.concatenate(
                [*(b.first + start for b, start in zip(blocks, starts, strict=False)), [count]]
            ),
            position=each("position"),
            moment_axis=each("moment_axis"),
            torque_share=each("torque_share"),
        )
        coordinates = np.concatenate(self._coordinates)
        return Structure(
            node_names=NodeNames(self.grid, coordinates, self._where),
            coordinates=coordinates,
            supports=np.concatenate(self._supports),
            connectivity=np.concatenate([block.nodes for block in blocks]),
            section=np.concatenate([b.section + first_row[id(b.sections)] for b in blocks]),
            sections=SectionTable(E, G, A, Iy, Iz, Iyz, J, Ay, Az, np.column_stack(centre)),
            roll=np.zeros(count),
            arms=np.concatenate([block.arms for block in blocks]),
            joints=np.full((count, 2, 6), np.inf),
            parts=parts,
            bodies=tuple(self.bodies),
        )

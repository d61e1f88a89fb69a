"""Columns as bars, with the nodes and supports at their far ends."""

from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.errors import ModelError, Problem
from grillage.floor.mesh.builder import BarBlock, Builder, section_rows
from grillage.floor.mesh.frame import Footing, MeshedColumn, MeshedLevel
from grillage.floor.model import has_shear_deformation
from grillage.floor.plan.places import XY, figure
from grillage.floor.plan.records import ROUND, ColumnRun, Plan
from grillage.sections.properties import shear_modulus

# The most of a storey's height that the joints may make rigid.
_MOST_RIGID = 0.8


class _End(NamedTuple):
    node: int
    point: XY
    rigid: tuple[float, float] = (0.0, 0.0)
    yielding: tuple[float, float] = (0.0, 0.0)
    step: float = 0.0
    """All three as in `Joint`."""


class Columns:
    """Adds every column to a builder that already holds the levels."""

    def __init__(self, plan: Plan, builder: Builder, levels: list[MeshedLevel]) -> None:
        self.plan, self.builder, self.levels = plan, builder, levels
        self.meshed: list[MeshedColumn] = []
        self.footings: list[Footing] = []
        self._ends: dict[tuple[str, int], _End] = {}
        for meshed in levels:
            self._require_apart(meshed)
            for name, joint in meshed.deck.joints.items():
                x, y = meshed.deck.points[joint.node].tolist()
                end = _End(
                    meshed.first_node + joint.node, (x, y), joint.rigid, joint.yielding, joint.step
                )
                self._ends[name, meshed.number] = end
        for level in plan.levels:
            self._storey(level.columns, level.number, level.elevation, level.height)
        if (above := plan.floor.grid.above) is not None:
            top = plan.levels[-1]
            self._storey(plan.above, top.number + 1, top.elevation + above, above)

    def _require_apart(self, meshed: MeshedLevel) -> None:
        owner: dict[XY, str] = {}
        for column in meshed.level.columns:
            for point in meshed.level.joints[column.name]:
                x, y = np.round(
                    np.divide(meshed.deck.snapping.point(point), self.plan.hair)
                ).tolist()
                other = owner.setdefault((x, y), column.name)
                if other != column.name:
                    message = (
                        f"columns {other} and {column.name} overlap, or support the same point of "
                        "a beam; remove one. At a movement joint, leave a gap of over "
                        f"{figure(self.plan.tolerance)}."
                    )
                    raise ModelError(Problem(column.path, message))

    def _storey(
        self, columns: tuple[ColumnRun, ...], storey: int, top: float, height: float
    ) -> None:
        if not columns:
            return
        distinct = {id(column.section): column for column in columns}
        sections = {key: self._section(column) for key, column in distinct.items()}
        rows = np.concatenate([sections[id(column.section)] for column in columns])
        levels = ((storey - 1, top - height), (storey, top))
        ends = [
            [self._end(column, row, level, z, height) for level, z in levels]
            for column, row in zip(columns, rows, strict=True)
        ]
        points = np.array([[end.point for end in pair] for pair in ends])
        axes = np.array([column.point for column in columns])
        if self.plan.classical:
            axes = points[:, int(storey <= len(self.levels))]
        rigid = np.array([(bottom.rigid[1], -upper.rigid[0]) for bottom, upper in ends])
        rigid /= np.maximum(rigid.sum(axis=1, keepdims=True) / (_MOST_RIGID * height), 1)
        each = np.arange(len(columns))
        yielding = np.array([upper.yielding for _, upper in ends])
        # A round column has no sides, so its joint is the same whichever way it is turned.
        is_round = np.array([column.section.shape in ROUND for column in columns])
        yielding[is_round] = yielding[is_round].mean(axis=1, keepdims=True)
        bars = self.builder.add_bars(
            BarBlock(
                nodes=np.array([[end.node for end in pair] for pair in ends]),
                arms=np.dstack([axes[:, None] - points, rigid * [1, -1]]),
                sections=rows,
                section=each,
                level=storey,
                first=each,
                kinds=["column"] * len(columns),
                names=[column.name for column in columns],
                position=rigid[:, 0],
                rigid_lengths=rigid + [(-low.step, high.step) for low, high in ends],
                joints=_springs(rows, yielding, height),
                roll=np.radians([column.angle for column in columns]),
            )
        )
        for column, (x, y), bar in zip(columns, axes.tolist(), bars.tolist(), strict=True):
            self.meshed.append(MeshedColumn(column, storey, (x, y), height, bar))

    def _section(self, column: ColumnRun) -> Floats:
        own, analysis = column.properties, self.plan.floor.analysis
        factors, sheared = analysis.factors.columns, has_shear_deformation(analysis)
        return section_rows(
            E=column.material.modulus,
            G=shear_modulus(column.material),
            A=own.A,
            Iy=own.Iy * factors.bending,
            Iz=own.Iz * factors.bending,
            Iyz=own.Iyz * factors.bending,
            J=0.0 if self.plan.classical else own.J * factors.torsion,
            Ay=own.Ay if sheared else np.inf,
            Az=own.Az if sheared else np.inf,
        )

    def _end(self, column: ColumnRun, row: Floats, level: int, z: float, height: float) -> _End:
        """The floor's node, or a new one: at the base, at the far end above, or in mid-air."""
        if (column.name, level) in self._ends:
            return self._ends[column.name, level]
        E, _, _, Iy, Iz, _, J = row[:7]
        supports = np.zeros(6)
        supports[5] = np.inf if level == 0 or J == 0 else 0.0
        where = f"at level {level}"
        is_far_end = level in (0, len(self.levels) + 1)
        if is_far_end:
            # This spring leaves the near end a stiffness of (3 + fixity) EI/h.
            ratio = np.inf if column.fixity == 1 else 4 * column.fixity / (1 - column.fixity)
            supports[:3] = np.inf, np.inf, column.spring if level == 0 else 0.0
            supports[3:5] = ratio * E * np.array([Iz, Iy]) / height
            if level == 0 and column.rotation_spring is not None:
                supports[3:5] = column.rotation_spring
            where = "at the base" if level == 0 else "above the top floor"
        angle = np.radians(column.angle) * (supports[3] != supports[4])
        nodes = self.builder.add_nodes(column.point, z, supports, where, angle)
        if is_far_end:
            kind = "column" if level == 0 else "above"
            self.footings.append(Footing(kind, column.name, level, nodes, np.r_[column.point, z]))
        self._ends[column.name, level] = _End(int(nodes[0]), column.point)
        return self._ends[column.name, level]


def _springs(sections: Floats, yielding: Floats, height: float) -> Floats:
    """(k, 2, 6): springs at the columns' tops, for the lengths of joint that bend along their axes.

    Such a length lies above the spring, where the moment is greater: it grows from nothing at about
    a third of the column's height.
    """
    E, G, _, Iy, Iz, _, _, Ay, Az = sections.T[:9]
    joints = np.full((len(sections), 2, 6), np.inf)
    with np.errstate(divide="ignore"):
        joints[:, 1, [2, 1]] = np.column_stack([G * Az, G * Ay]) / yielding
        joints[:, 1, [4, 5]] = np.column_stack([E * Iy, E * Iz]) / yielding
    joints[:, 1, [4, 5]] /= (1 + 0.75 * yielding / height) ** 2
    return joints

"""Columns and walls as elements, with the nodes and supports at their far ends."""

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError, Problem
from grillage.floor.builder import Block, Builder, section_rows
from grillage.floor.generated import Footing, Storey, Upright
from grillage.floor.layout import oriented
from grillage.floor.places import XY, figure
from grillage.floor.plan import Plan, Post, WallRun
from grillage.floor.webs import WALL
from grillage.frame.structure import RigidBody
from grillage.sections.properties import shear_modulus
from grillage.sections.shapes import rectangle_torsion_constant

# A wall is a pier for its own plane beside strips for bending out of it. Each needs a trace of
# the other's stiffness to be a proper element.
_TRACE = 1e-8

End = tuple[int, XY]
"""A node, and its place in plan."""


class Uprights:
    """Adds every column and wall to a builder that already holds the decks."""

    def __init__(self, plan: Plan, builder: Builder, storeys: list[Storey]) -> None:
        self.plan, self.builder, self.storeys = plan, builder, storeys
        self.uprights: list[Upright] = []
        self.footings: list[Footing] = []
        self._ends: dict[tuple[str, int], End] = {}
        for storey in storeys:
            self._join_columns(storey)
        for storey in storeys:
            level = storey.level
            self._columns(level.posts, level.number, level.elevation, level.height)
            for wall in level.walls:
                self._wall(wall, storey)
        if (above := plan.floor.grid.above) is not None:
            top = storeys[-1].level
            self._columns(top.posts, top.number + 1, top.elevation + above, above)

    def _join_columns(self, storey: Storey) -> None:
        deck, level = storey.deck, storey.level
        owner: dict[int, str] = {}
        for post in level.posts:
            for point in level.joints[post.name]:
                other = owner.setdefault(deck.node_at(point), post.name)
                if other != post.name:
                    message = (
                        f"columns {other} and {post.name} overlap, or hold the same beam; remove "
                        f"one. At a joint, leave a gap of over {figure(self.plan.tolerance)}."
                    )
                    raise ModelError(Problem(post.path, message))
        for name, points in level.joints.items():
            nodes = np.unique([deck.node_at(point) for point in points]).astype(np.intp)
            if len(nodes) > 1:
                if self.plan.classical:
                    message = (
                        f"the beams at column {name} do not meet in one point, as the classical "
                        'idealisation needs; align them, or use idealisation = "grillage".'
                    )
                    raise ModelError(Problem(("columns",), message))
                body = RigidBody(f"head of column {name}", nodes + storey.first_node, False)
                self.builder.bodies.append(body)
            if len(nodes):
                x, y = deck.mesh.points[nodes[0]]
                self._ends[name, level.number] = (storey.first_node + int(nodes[0]), (x, y))

    def _columns(self, posts: tuple[Post, ...], storey: int, top: float, height: float) -> None:
        if not posts:
            return
        rows = np.concatenate([self._column_section(post) for post in posts])
        levels = ((storey - 1, top - height), (storey, top))
        ends = [
            [self._column_end(post, row, level, z, height) for level, z in levels]
            for post, row in zip(posts, rows, strict=True)
        ]
        points = np.array([[point for _, point in pair] for pair in ends])
        axes = np.array([post.point for post in posts])
        if self.plan.classical:
            axes = points[:, int(storey <= len(self.storeys))]
        each = np.arange(len(posts))
        elements = self.builder.add_elements(
            Block(
                nodes=np.array([[node for node, _ in pair] for pair in ends]),
                arms=np.pad(axes[:, None] - points, ((0, 0), (0, 0), (0, 1))),
                sections=rows,
                section=each,
                level=storey,
                first=each,
                kinds=["column"] * len(posts),
                names=[post.name for post in posts],
            )
        )
        for post, (x, y), element in zip(posts, axes.tolist(), elements[:, None], strict=True):
            self.uprights.append(
                Upright("column", post.name, storey, (x, y), height, element, post)
            )

    def _column_section(self, post: Post) -> Floats:
        own, analysis = post.properties, self.plan.floor.analysis
        factors = analysis.factors.columns
        return section_rows(
            E=post.material.E,
            G=shear_modulus(post.material),
            A=own.A,
            Iy=own.Iy * factors.bending,
            Iz=own.Iz * factors.bending,
            Iyz=own.Iyz * factors.bending,
            J=0.0 if self.plan.classical else own.J * factors.torsion,
            Ay=own.Ay if analysis.shear_deformation else np.inf,
            Az=own.Az if analysis.shear_deformation else np.inf,
        )

    def _column_end(self, post: Post, row: Floats, level: int, z: float, height: float) -> End:
        """The floor's node, or a new one: at the base, at the far end above, or in mid-air."""
        if (post.name, level) in self._ends:
            return self._ends[post.name, level]
        E, _, _, Iy, Iz, _, J = row[:7]
        supports = np.zeros(6)
        supports[5] = np.inf if level == 0 or J == 0 else 0.0
        where = f"at level {level}"
        is_far_end = level in (0, len(self.storeys) + 1)
        if is_far_end:
            # This spring leaves the near end a stiffness of (3 + fixity) EI/h.
            ratio = np.inf if post.fixity == 1 else 4 * post.fixity / (1 - post.fixity)
            supports[:3] = np.inf, np.inf, np.inf if level == 0 else 0.0
            supports[3:5] = ratio * E * np.array([Iz, Iy]) / height
            where = "at the base" if level == 0 else "above the top floor"
        nodes = self.builder.add_nodes(post.point, z, supports, where)
        if is_far_end:
            kind = "column" if level == 0 else "above"
            self.footings.append(Footing(kind, post.name, level, nodes, np.r_[post.point, z]))
        self._ends[post.name, level] = (int(nodes[0]), post.point)
        return self._ends[post.name, level]

    def _wall(self, wall: WallRun, storey: Storey) -> None:
        segment, level, mesh = wall.segment, storey.level, storey.deck.mesh
        axis, lines = segment.axis, mesh.layout.lines
        span, line = (
            lines[axis].span((segment.start, segment.end)),
            lines[1 - axis].index(segment.at),
        )
        crossings = slice(span.start, span.stop + 1)
        along = lines[axis].coordinates[crossings]
        tops = oriented(mesh.node, axis)[crossings, line]
        points, centre = mesh.points[tops], segment.point((segment.start + segment.end) / 2)
        if level.number == 1:
            bottoms = self.builder.add_nodes(points, 0.0, np.inf, "at the base")
            self.footings.append(Footing("wall", wall.name, 0, bottoms, np.r_[centre, 0.0]))
        else:
            below = self.storeys[level.number - 2]
            layout = below.deck.mesh.layout
            if (layout.of_webs("kind")[layout.web[axis][span, line]] != WALL).any():
                message = (
                    f"wall {wall.name} of storey {level.number} must stand on a wall for its "
                    "whole length; continue it down to the base."
                )
                raise ModelError(Problem(wall.path, message))
            bottoms = below.first_node + oriented(below.deck.mesh.node, axis)[crossings, line]

        # The pier hangs from the one or two nodes nearest its axis, so that it favours no end.
        distance = np.abs(along - (along[0] + along[-1]) / 2)
        nearest = np.flatnonzero(distance <= distance.min() + 1e-9 * np.ptp(along))
        order: Ints = np.r_[nearest, np.arange(len(along))]
        arms = np.zeros((len(order), 2, 3))
        arms[: len(nearest), :, :2] = (centre - points[nearest])[:, None]
        widths = np.convolve(np.diff(along), [0.5, 0.5]) / np.ptp(along)
        in_plane = np.r_[np.full(len(nearest), 1 / len(nearest)), _TRACE * widths]
        out_of_plane = np.r_[np.full(len(nearest), _TRACE), widths]
        each = np.arange(len(order))
        elements = self.builder.add_elements(
            Block(
                nodes=np.column_stack([bottoms, tops + storey.first_node])[order],
                arms=arms,
                sections=self._wall_sections(wall, in_plane, out_of_plane),
                section=each,
                level=level.number,
                first=each,
                kinds=["auxiliary"] * len(order),
                names=[f"wall {wall.name}"] * len(order),
            )
        )
        self.uprights.append(
            Upright("wall", wall.name, level.number, centre, level.height, elements, wall)
        )

    def _wall_sections(self, wall: WallRun, in_plane: Floats, out_of_plane: Floats) -> Floats:
        """Shares of a wall's section. In its plane it always deforms in shear as well."""
        t, length = wall.width, wall.segment.end - wall.segment.start
        factors = self.plan.floor.analysis.factors.walls
        area = t * length * in_plane
        strong = area * length**2 / 12 * factors.bending
        weak = length * t**3 / 12 * out_of_plane * factors.bending
        shear = 5 / 6 * area * factors.bending
        along_x = wall.segment.axis == 0
        return section_rows(
            E=wall.material.E,
            G=shear_modulus(wall.material),
            A=area,
            Iy=strong if along_x else weak,
            Iz=weak if along_x else strong,
            J=float(rectangle_torsion_constant(t, length)) * factors.torsion * in_plane,
            Ay=np.inf if along_x else shear,
            Az=shear if along_x else np.inf,
        )

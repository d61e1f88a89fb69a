"""One level as elements: what is the same on every level that has the same drawing."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, Problem
from grillage.floor.composite import Composite, composite_sections, twists_only
from grillage.floor.layout import at_crossings, lay_out, oriented
from grillage.floor.lines import MeshLines
from grillage.floor.mesh import Mesh, mesh_of
from grillage.floor.places import AXES, XY, figure
from grillage.floor.plan import Level, Plan
from grillage.floor.webs import KINDS, SLAB, WALL
from grillage.frame.ties import groups


@dataclass(frozen=True)
class Deck:
    """A level's mesh and sections. Nodes and pieces are numbered from 0 within it."""

    plan: Plan
    level: Level
    """The lowest level with this drawing."""
    mesh: Mesh
    sections: Composite

    def node_at(self, point: XY) -> int:
        return int(self.mesh.node[self.mesh.layout.crossing(point)])

    @cached_property
    def column_nodes(self) -> list[int]:
        return [self.node_at(at) for points in self.level.joints.values() for at in points]

    @cached_property
    def blocks(self) -> Ints:
        """(n,): for each node, which of the level's unconnected blocks it is in."""
        heads = [
            (self.node_at(points[0]), self.node_at(other))
            for points in self.level.joints.values()
            for other in points[1:]
        ]
        pairs = np.vstack([self.mesh.pieces.nodes, *heads])
        return groups(len(self.mesh.points), pairs)

    @cached_property
    def arms(self) -> Floats:
        """(k, 2, 3): from each node to the centroid at that end of the flexible length."""
        mesh, each = self.mesh, np.arange(len(self.mesh.kind))
        arms = np.zeros((len(each), 2, 3))
        arms[each, :, mesh.pieces.axis] = mesh.rigid_ends * [1, -1]
        arms[each, :, 1 - mesh.pieces.axis] = mesh.of_pieces("offset")[:, None]
        arms[:, :, 2] = (self.level.node_depth - self.sections.centroid)[:, None]
        return arms

    @cached_property
    def torsion_beams(self) -> Bools:
        """Pieces that the classical idealisation holds vertically."""
        return twists_only(self.level, self.mesh) & self.plan.classical

    @cached_property
    def supported(self) -> Bools:
        """Pieces whose load goes straight into a support."""
        return self.torsion_beams | self.mesh.on_bearing

    @cached_property
    def follows(self) -> Bools:
        """Whether each piece starts where the one before it ends, on the same line."""
        pieces = self.mesh.pieces
        joined = (pieces.nodes[1:, 0] == pieces.nodes[:-1, 1]) & (np.diff(pieces.axis) == 0)
        return np.concatenate([[False], joined])

    @cached_property
    def parts(self) -> tuple[Ints, list[str], list[str]]:
        """The first piece, the kind and the name of each rib, beam and strip."""
        mesh, pieces = self.mesh, self.mesh.pieces
        web_names = [web.name for web in mesh.layout.webs]
        named = np.unique(web_names, return_inverse=True)[1][pieces.web]
        same = self.follows & np.r_[False, (np.diff(mesh.kind) == 0) & (np.diff(named) == 0)]
        first = np.flatnonzero(~same)
        true_line = pieces.at + mesh.of_pieces("offset")
        names = [
            web_names[web] or f"{AXES[1 - axis]}={figure(at)}"
            for web, axis, at in zip(
                pieces.web[first], pieces.axis[first], true_line[first].tolist(), strict=True
            )
        ]
        names = [
            f"top of wall {name}" if kind == WALL else name
            for name, kind in zip(names, mesh.kind[first], strict=True)
        ]
        return first, [KINDS[kind] for kind in mesh.kind[first]], names

    @cached_property
    def bearing_nodes(self) -> list[Ints]:
        """The nodes on each of the level's bearings."""
        found = []
        for index, bearing in enumerate(self.level.bearings):
            axis = bearing.segment.axis
            on = np.logical_or(*at_crossings(self.mesh.layout.bearing[axis] == index))
            nodes = oriented(self.mesh.node, axis)[on]
            if not (nodes >= 0).any():
                message = "no slab or beam rests on this bearing; move or remove it."
                raise ModelError(Problem(bearing.path, message))
            found.append(nodes[nodes >= 0])
        return found

    @cached_property
    def held(self) -> Bools:
        """(n, 6): the freedoms that bearings, and the classical idealisation, hold."""
        held = np.zeros((len(self.mesh.points), 6), dtype=bool)
        for bearing, nodes in zip(self.level.bearings, self.bearing_nodes, strict=True):
            axis = bearing.segment.axis
            held[nodes, 2] = held[nodes, 4 - axis] = True
            held[nodes, 3 + axis] |= bearing.clamped
        if self.plan.classical:
            held |= self._held_classically()
        return held

    def _held_classically(self) -> Bools:
        pieces, beams = self.mesh.pieces, self.torsion_beams
        held = np.zeros((len(self.mesh.points), 6), dtype=bool)
        held[pieces.nodes[beams], 2] = True
        held[self.column_nodes, 2] = True
        # A rotation stays free only where a rib or beam bends with it, or a beam twists with it.
        held[:, 3:5] = True
        turns_about = np.where(beams, pieces.axis, 1 - pieces.axis)
        resists = ~beams | (self.sections.J > 0)
        held[pieces.nodes[resists], 3 + turns_about[resists, None]] = False
        return held


def deck_of(plan: Plan, level: Level, lines: tuple[MeshLines, MeshLines]) -> Deck:
    mesh = mesh_of(lay_out(plan, level, lines))
    if plan.classical and (mesh.kind == SLAB).any():
        piece = int(np.argmax(mesh.kind == SLAB))
        place = f"{AXES[1 - mesh.pieces.axis[piece]]} = {figure(mesh.pieces.at[piece])}"
        message = (
            f"the slab's edge or bearing at {place} lies on no rib or beam, and the classical "
            'idealisation has no slab; move it, or use idealisation = "grillage".'
        )
        raise ModelError(Problem(("panels",), message))
    return Deck(plan, level, mesh, composite_sections(plan, level, mesh))


def drawing_key(level: Level) -> object:
    """Equal for levels that can share one deck."""
    return (
        tuple(area.path for area in (*level.slabs, *level.openings)),
        tuple((run.path, run.segment) for run in level.runs),
        tuple(level.joints.items()),
        tuple((post.path, post.name) for post in level.posts),
        level.height,
    )

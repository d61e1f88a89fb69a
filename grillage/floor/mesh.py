"""A level's nodes and pieces. A piece is the length of a line between two nodes: one element."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.floor.layout import Layout, at_crossings, beside, oriented
from grillage.floor.webs import BEAM, RIB, SLAB

# What is left flexible, or left as flange, of a sliver that lies almost wholly within webs.
_LEAST_CLEAR = 0.1


@dataclass(frozen=True)
class Pieces:
    """In order of axis, line, and place along the line. Pairs are (low, high) or (start, end)."""

    axis: Ints
    line: Ints
    steps: Ints
    """(k, 2): the mesh lines that it runs between."""
    web: Ints
    slab: Ints
    """(k, 2): the slab on each side."""
    flange: Floats
    """(k, 2): the clear width of slab that it stands for on each side."""
    tributary: Floats
    """(k, 2): the same, measured from centre line to centre line."""
    reach: Floats
    """(k, 2): how far the webs that cross its ends reach into it."""
    nodes: Ints
    extent: Floats
    """(k, 2): its nodes' coordinates along its axis."""
    at: Floats
    """Its line's coordinate."""


@dataclass(frozen=True)
class Mesh:
    layout: Layout
    node: Ints
    """The node at each crossing, or -1."""
    piece: tuple[Ints, ...]
    """The piece that each edge belongs to, or -1."""
    bounds: tuple[tuple[Ints, Ints], ...]
    """For each axis and each cell, [along, across]: the nearest active lines on either side."""
    pieces: Pieces

    @property
    def coordinates(self) -> tuple[Floats, Floats]:
        return self.layout.lines[0].coordinates, self.layout.lines[1].coordinates

    @cached_property
    def points(self) -> Floats:
        """(n, 2): the nodes in plan."""
        i, j = np.nonzero(self.node >= 0)
        return np.column_stack([self.coordinates[0][i], self.coordinates[1][j]])

    def of_pieces(self, name: str) -> Floats:
        """A property of each piece's web."""
        return self.layout.of_webs(name)[self.pieces.web]

    @cached_property
    def kind(self) -> Ints:
        return self.of_pieces("kind").astype(np.intp)

    @cached_property
    def rigid_ends(self) -> Floats:
        """(k, 2): a strip of slab is rigid inside the webs that it crosses.

        A rib spans to the axis of a beam. If that is offset away from it, the length is negative.
        """
        pieces, is_beam = self.pieces, self.kind == BEAM
        totals, counts = np.zeros((2, len(self.points), 2))
        crossed = pieces.nodes[is_beam], 1 - pieces.axis[is_beam, None]
        np.add.at(totals, crossed, self.of_pieces("offset")[is_beam, None])
        np.add.at(counts, crossed, 1)
        offsets = (totals / counts.clip(1))[pieces.nodes, pieces.axis[:, None]] * [1, -1]
        reach = np.where(
            self.kind[:, None] == SLAB, pieces.reach, offsets * (self.kind == RIB)[:, None]
        )
        room = (1 - _LEAST_CLEAR) * np.diff(self.pieces.extent)
        return np.asarray(reach * room / np.maximum(reach.sum(axis=1, keepdims=True), room))

    @cached_property
    def flexible(self) -> Floats:
        """(k, 2): where each flexible length starts and ends."""
        return np.asarray(self.pieces.extent + self.rigid_ends * [1, -1])

    @cached_property
    def on_bearing(self) -> Bools:
        edges = [self.layout.bearing[axis].T[self.starts(axis)] for axis in (0, 1)]
        return np.concatenate(edges) >= 0

    def starts(self, axis: int) -> tuple[Ints, Ints]:
        """The line and first interval of each piece along an axis."""
        along = self.pieces.axis == axis
        return self.pieces.line[along], self.pieces.steps[along, 0]

    @cached_property
    def node_areas(self) -> Floats:
        """Weights in proportion to the area of slab that each node stands for."""
        pieces = self.pieces
        area = pieces.tributary.sum(axis=1) * np.diff(pieces.extent)[:, 0]
        areas = np.bincount(pieces.nodes.ravel(), area.repeat(2), len(self.points))
        return np.asarray(areas / areas.sum())


def mesh_of(layout: Layout) -> Mesh:
    bounds = tuple(_bounds(active) for active in layout.active)
    sides = [_sides(layout, axis, bounds[axis]) for axis in (0, 1)]
    touched = [np.logical_or(*at_crossings(active)) for active in layout.active]
    is_node = (touched[0] & touched[1].T) | (layout.forced & (touched[0] | touched[1].T))
    for axis in (0, 1):
        slab, flange, _ = sides[axis]
        # A piece is prismatic, so it ends wherever its web or the slab beside it changes.
        for values in (layout.web[axis], layout.active[axis], *slab, *flange):
            before, after = at_crossings(np.where(layout.active[axis], values, -2.0), -2)
            oriented(is_node, axis)[~np.isclose(before, after, rtol=1e-9, atol=0)] = True
    node = np.where(is_node, np.cumsum(is_node).reshape(is_node.shape) - 1, -1)

    piece, rows, count = [], [], 0
    for axis in (0, 1):
        active, nodes = layout.active[axis].T, oriented(node, axis).T
        first, last = active & (nodes[:, :-1] >= 0), active & (nodes[:, 1:] >= 0)
        piece.append(np.where(active, count + np.cumsum(first).reshape(first.shape) - 1, -1).T)
        (line, start), end = np.nonzero(first), np.nonzero(last)[1] + 1
        count += len(line)
        steps = np.column_stack([start, end])
        back, ahead = (np.maximum(*at_crossings(side)) for side in _reaches(layout, 1 - axis))
        rows.append(
            (
                np.full(len(line), axis),
                line,
                steps,
                layout.web[axis][start, line],
                *(np.column_stack([side[start, line] for side in pair]) for pair in sides[axis]),
                np.column_stack([ahead[line, start], back[line, end]]),
                nodes[line[:, None], steps],
                layout.lines[axis].coordinates[steps],
                layout.lines[1 - axis].coordinates[line],
            )
        )
    pieces = Pieces(*(np.concatenate(pair) for pair in zip(*rows, strict=True)))
    return Mesh(layout, node, tuple(piece), bounds, pieces)


def _bounds(active: Bools) -> tuple[Ints, Ints]:
    line = np.arange(active.shape[1])
    low = np.maximum.accumulate(np.where(active, line, 0), axis=1)
    high = np.minimum.accumulate(np.where(active, line, line[-1])[:, ::-1], axis=1)[:, ::-1]
    return low[:, :-1], high[:, 1:]


def _reaches(layout: Layout, axis: int) -> tuple[Floats, Floats]:
    """How far each edge's web reaches from its line, to the low side and to the high side."""
    half, offset = layout.of_webs("width") / 2, layout.of_webs("offset")
    web = layout.web[axis]
    return np.maximum(half - offset, 0)[web], np.maximum(half + offset, 0)[web]


def _sides(
    layout: Layout, axis: int, bounds: tuple[Ints, Ints]
) -> tuple[tuple[Ints, Ints], list[Floats], list[Floats]]:
    """The slab, clear flange and tributary width on the two sides of each edge.

    Two lines share the slab between them equally, but a strip beside a web takes all of it.
    """
    across = layout.lines[1 - axis].coordinates
    slabs, reach = beside(layout.slab, axis), _reaches(layout, axis)
    webbed = (layout.web[axis] >= 0).astype(float)
    neighbours = (np.pad(bounds[0], ((0, 0), (1, 0))), np.pad(bounds[1], ((0, 0), (0, 1))))
    flanges, tributaries = [], []
    for side, other in enumerate(neighbours):
        gap = np.where(slabs[side] >= 0, np.abs(across[other] - across), 0.0)
        clear = gap - reach[side] - np.take_along_axis(reach[1 - side], other, axis=1)
        share = (1 - webbed + np.take_along_axis(webbed, other, axis=1)) / 2
        flanges.append(share * np.maximum(clear, _LEAST_CLEAR * gap))
        tributaries.append(share * gap)
    return slabs, flanges, tributaries

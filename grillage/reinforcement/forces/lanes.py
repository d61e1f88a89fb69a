"""Many parallel cuts across a level at once, each in lanes side by side.

Each lane of each cut has the `Vz` and `My` that a `Cut` between its limits has.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements import Elements
from grillage.engine.elements.bar.beam import SECTION_SIGNS
from grillage.engine.linalg.algebra import Sparse
from grillage.floor.loads.handing import handed
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import Patches, joined
from grillage.floor.plan.webs import WALL
from grillage.floor.planar import left_of, matches
from grillage.floor.results.resultants import turning
from grillage.frame.loadset import LoadSet
from grillage.results.stations import Stations


@dataclass(frozen=True)
class Lanes:
    elements: Elements
    meshed: MeshedLevel
    axes: Floats
    """(2, 2): rows are the direction that crosses the cuts, and one along them."""
    at: Floats
    """Ascending."""
    after: Bools
    limits: Floats
    """Between the lanes, ascending. The first and the last lane are endless."""
    rise: float

    @property
    def shape(self) -> tuple[int, int, int]:
        """Cuts, lanes and forces."""
        return len(self.at), len(self.limits) + 1, 2

    @cached_property
    def _anchors(self) -> Ints:
        """For each node, the one that stands for the joint that it is in, or else itself."""
        deck, found = self.meshed.deck, self.meshed.deck.anchors.copy()
        for tie in deck.means:
            found[tie.others] = tie.node
        return found

    @cached_property
    def _points(self) -> Floats:
        return self.meshed.deck.points @ self.axes.T

    @cached_property
    def _nudged(self) -> Floats:
        return np.asarray(self.at + self.meshed.deck.slack * np.where(self.after, 1, -1))

    @cached_property
    def _passed(self) -> Ints:
        """For each node, the first cut that it lies before."""
        places = self._points[self._anchors, 0]
        return np.asarray(np.searchsorted(self._nudged, places, "right"))

    def _rows(self, cut: Ints, places: Floats, lever: float = 1.0) -> Floats:
        """(k, 2, 6): Vz and My on some cuts, from a force and moment in global axes at places."""
        way, rows = self.axes[0], np.zeros((len(cut), 2, 6))
        height = places[:, 2] - self.meshed.level.elevation - self.rise
        rows[:, 0, 2], rows[:, 1, 3:5] = -1.0, -left_of(way)
        rows[:, 1, :2] = -np.outer(height, way)
        rows[:, 1, 2] = lever * (places[:, :2] @ way - self.at[cut])
        return rows

    def _shares(self, across: Floats, reach: Floats, parts: Floats) -> Floats:
        """(k, lanes): of forces whose `parts` (2, k) spread a `reach` below and above places."""
        slack, gaps = self.meshed.deck.slack, self.limits - across[:, None]
        gaps[np.abs(gaps) <= slack] = 0.0
        below, above = reach.clip(slack)[..., None]
        low, high = (parts / parts.sum(axis=0))[..., None]
        within = low * (1 + gaps / below).clip(0, 1) + high * (gaps / above).clip(0, 1)
        return np.asarray(np.diff(within, prepend=0.0, append=1.0))

    def _gathering(self, cut: Ints, shares: Floats) -> Sparse:
        """(cuts lanes, k)"""
        row, lane = np.nonzero(shares)
        entries = shares[row, lane], (cut[row] * self.shape[1] + lane, row)
        return csr_array(entries, shape=(self.shape[0] * self.shape[1], len(cut)))

    def _crossings(self, bar: Ints) -> tuple[Ints, Ints, Bools, Floats]:
        """Which of some bars each cut crosses, whether they start before it, and how far along."""
        deck, structure = self.meshed.deck, self.elements.structure
        passed = self._passed[deck.pieces.nodes[deck.bars.piece[bar]]]
        row, cut = ranges(passed.min(axis=1), passed.max(axis=1))
        element = bar[row] + self.meshed.first_bar
        slope, lengths = structure.axes[element, 0, :2] @ self.axes[0], structure.lengths[element]
        gap = self.at[cut] - structure.ends[element, 0, :2] @ self.axes[0]
        met = np.divide(gap, slope, out=lengths / 2, where=np.abs(slope) > 1e-9).clip(0, lengths)
        return row, cut, passed[row, 0] <= cut, met

    @cached_property
    def _crossed_bars(self) -> tuple[Ints, Ints, Bools, Floats]:
        return self._crossings(np.arange(len(self.meshed.bars)))

    @cached_property
    def _of_bars(self) -> tuple[Stations, Sparse]:
        deck, structure = self.meshed.deck, self.elements.structure
        bar, cut, starts, at = self._crossed_bars
        element, piece = bar + self.meshed.first_bar, deck.bars.piece[bar]
        axes = structure.axes[element]
        rows = self._rows(cut, structure.ends[element, 0] + at[:, None] * axes[:, 0])
        rows = rows @ turning(axes).mT * SECTION_SIGNS * (2 * starts - 1)[:, None, None]
        sides, leftwards = deck.pieces.beside[piece], left_of(deck.pieces.direction[piece])
        sides = np.where((leftwards @ self.axes[1] > 0)[:, None], sides, sides[:, ::-1])
        parts = (sides | ~sides.any(axis=1, keepdims=True)).T.astype(np.float64)
        start, end = self._points[deck.pieces.nodes[piece], 1].T
        across = start + at / structure.lengths[element] * (end - start)
        after = (starts == self.after[cut])[:, None]
        stations = Stations(self.elements.bars, element, at[:, None], after, rows.mT, False)
        return stations, self._gathering(cut, self._shares(across, 0 * parts, parts))

    @cached_property
    def _along_supports(self) -> tuple[Ints, Ints, Floats]:
        """Cuts, the nodes beside them on walls and bearings, and what each adds to its share."""
        deck, size = self.meshed.deck, len(self._points)
        walls = np.flatnonzero(deck.pieces.kind == WALL)
        lines = np.split(deck.pieces.nodes[walls], np.flatnonzero(~deck.pieces.follows[walls])[1:])
        supports = [np.unique(own) for own in (*deck.bearing_nodes, *lines)]
        counts = [np.bincount(own, minlength=size) for own in (np.hstack(supports), self._anchors)]
        plain, in_slab = (
            np.all(np.equal(counts, 1), axis=0),
            np.isin(range(size), deck.shells.nodes),
        )
        found = []
        for own in supports:
            own = own[in_slab[own]]
            own = own[np.argsort(self._points[own, 0])]
            at = self._points[own, 0]
            gaps = np.diff(at, prepend=np.nan, append=np.nan)
            k = np.searchsorted(np.sort(self._passed[own]), np.arange(len(self.at)), "right")
            cut = np.flatnonzero(gaps[k] > deck.slack) if len(own) else k[:0]
            k = k[cut]
            far = ((self.at[cut] - at[k - 1]) / gaps[k]).clip(0, 1)
            for node, share, other in ((own[k - 1], far - 1, k - 1), (own[k], far, k + 1)):
                spread = np.nan_to_num(gaps[k] / (gaps[k] + gaps[other]))
                found.append((cut, node, share * spread * plain[node]))
        cuts, nodes, shares = map(np.concatenate, zip(*found, strict=True))
        return cuts, nodes, shares

    def _crossed_corners(self) -> tuple[Ints, Ints, Floats]:
        """Cuts, the corners at them as 4 times the shell and which, and (k, lanes) weights."""
        deck, count = self.meshed.deck, len(self._points)
        passed = self._passed[deck.shells.nodes]
        cell, cut = ranges(passed.min(axis=1), passed.max(axis=1))
        nodes, real = deck.shells.nodes[cell], deck.cells.real[cell]
        before, places = passed[cell] <= cut[:, None], deck.cells.clear[cell] @ self.axes[0]
        start, end = (np.mean(places, axis=1, where=own & real) for own in (before, ~before))
        far = ((self.at[cut] - start) / np.maximum(end - start, deck.slack)).clip(0, 1)[:, None]
        keys, which = np.unique(cut[:, None] * count + nodes, return_inverse=True)
        across, reach = self._points[nodes, 1], np.zeros((2, len(keys)))
        inwards = np.mean(across, axis=1, where=real, keepdims=True) - across
        for own, sign in zip(reach, (-1, 1), strict=True):
            np.maximum.at(own, which, sign * inwards)
        parts = reach * (reach > deck.slack)
        parts[:, ~parts.any(axis=0)] = 1.0
        bar, bar_cut, _, _ = self._crossed_bars
        on_bar = np.isin(keys, bar_cut[:, None] * count + deck.pieces.nodes[deck.bars.piece[bar]])
        parts[:, on_bar] = parts[:, on_bar] > 0
        shares = self._shares(self._points[keys % count, 1], reach, parts)[which[real]]
        corner = (4 * cell[:, None] + np.arange(4))[real]
        weights = np.where(before, far - 1, far)[real, None] * shares
        return cut.repeat(real.sum(axis=1)), corner, weights

    @cached_property
    def _of_shells(self) -> list[Sparse]:
        """For Vz and for My: (cuts lanes, sources)."""
        deck, first = self.meshed.deck, self.meshed.first_node
        nodes, places = deck.shells.nodes.ravel(), self.elements.structure.coordinates
        cut, corner, weights = self._crossed_corners()
        rows = self._rows(cut, places[first + nodes[corner]])
        own_cut, node, share = self._along_supports
        own, held = matches(node, nodes)
        halves = np.ones((2, len(own)))
        lanes = self._shares(self._points[node[own], 1], 0 * halves, halves) * -share[own, None]
        rows = np.vstack([rows, self._rows(own_cut[own], places[first + node[own]], 0.5)])
        gathering = self._gathering(np.r_[cut, own_cut[own]], np.vstack([weights, lanes]))
        cell, corner = np.divmod(np.r_[corner, held], 4)
        cells, cell = np.unique(cell, return_inverse=True)
        forces = self.elements.shells.corner_forces(cells + self.meshed.first_shell)
        columns = (24 * cell + 6 * corner)[:, None] + np.arange(6)
        layout, shape = (
            (columns.ravel(), 6 * np.arange(len(cell) + 1)),
            (len(cell), 24 * len(cells)),
        )
        each = [csr_array((rows[:, k].ravel(), *layout), shape=shape, copy=True) for k in (0, 1)]
        for matrix in each:
            matrix.eliminate_zeros()
        return [csr_array(gathering @ matrix @ forces) for matrix in each]

    def read(self, solution: Solution) -> Floats:
        """(cuts, lanes, 2, c): what the elements carry."""
        count = solution.loads.vectors
        found = np.stack([solution.read(rows) for rows in self._of_shells], axis=1)
        if len(self._crossed_bars[0]):
            stations, gathering = self._of_bars
            values = stations.read(solution)[:, :, 0].mT.reshape(-1, 2 * count)
            found += (gathering @ values).reshape(found.shape)
        return found.reshape(*self.shape, count)

    def carried(self, drawn: Patches, vectors: int) -> Floats:
        """(cuts, lanes, 2, c): what the slab carries on its way to the bars and nodes."""
        found = self._carried(drawn, vectors)
        if self.meshed.deck.cells.ribbed.any():
            # A coffer's load goes to its ribs by sampling, which parting it alters a little.
            whole = replace(self, limits=self.limits[:0])._carried(drawn, vectors)
            found += (whole - found.sum(axis=1, keepdims=True)) / self.shape[1]
        return found

    def _carried(self, drawn: Patches, vectors: int) -> Floats:
        slack, count = self.meshed.deck.slack, self.shape[1] * vectors
        drawn = drawn.cut(self.axes[1], self.limits)
        across = drawn.centres @ self.axes[1]
        low, high = (np.searchsorted(self.limits, across + own) for own in (-slack, slack))
        drawn = drawn.times(np.where(low == high, 1.0, 0.5))
        lanes = [replace(drawn, vector=lane * vectors + drawn.vector) for lane in (low, high)]
        drawn = joined([lanes[0], lanes[1][low != high]])
        totals = _Totals(self.at, self.axes[0], count)
        self._add_handed(totals, handed(self.meshed.deck, drawn, count))
        drawn = drawn.cut(self.axes[0], np.unique(self.at))
        first = np.searchsorted(self._nudged, drawn.centres @ self.axes[0], "right")
        totals.add(first, drawn.vector, drawn.centres, np.outer(drawn.force, np.eye(6)[2]), True)
        return totals.found().reshape(len(self.at), -1, vectors, 2).swapaxes(2, 3)

    def _add_handed(self, totals: "_Totals", loads: LoadSet) -> None:
        deck, structure, nodal = self.meshed.deck, self.elements.structure, loads.nodal
        places = deck.points[nodal.node]
        totals.add(self._passed[nodal.node], nodal.vector, places, nodal.values, True)
        cut, node, share = self._along_supports
        row, own = matches(nodal.node, node)
        halfway = np.outer(places[row] @ self.axes[0] - self.at[cut[own]], self.axes[0]) / 2
        values = nodal.values[row] * share[own, None]
        totals.add(cut[own], nodal.vector[row], places[row] - halfway, values)

        def add(cut: Ints, vector: Ints, bar: Ints, at: Floats, values: Floats, on: bool) -> None:
            axes = structure.axes[element := bar + self.meshed.first_bar]
            places = structure.ends[element, 0, :2] + axes[:, 0, :2] * at[:, None]
            totals.add(cut, vector, places, (values.reshape(-1, 2, 3) @ axes).reshape(-1, 6), on)

        points, spans = loads.points, loads.spans
        beyond = self._passed[deck.pieces.nodes[deck.bars.piece]].max(axis=1, initial=0)
        add(beyond[points.element], points.vector, points.element, points.at, points.values, True)
        row, cut, starts, met = self._crossings(points.element)
        nudge = np.where(starts, 1, -1) * (self._nudged - self.at)[cut]
        values = points.values[row] * ((points.at[row] < met + nudge) == starts)[:, None]
        add(cut, points.vector[row], points.element[row], points.at[row], values, False)
        middle, values = spans.extent.mean(axis=1), spans.values[:, 0] * np.diff(spans.extent)
        add(beyond[spans.element], spans.vector, spans.element, middle, values, True)
        row, cut, starts, met = self._crossings(spans.element)
        extent = spans.extent[row]
        extent[np.arange(len(row)), starts.astype(np.intp)] = met.clip(*extent.T)
        values = spans.values[row, 0] * np.diff(extent)
        add(cut, spans.vector[row], spans.element[row], extent.mean(axis=1), values, False)


class _Totals:
    """The Vz and My that gravity loads give on each cut, by load vector."""

    def __init__(self, at: Floats, way: Floats, vectors: int) -> None:
        self._at, self._way = at, way
        self._sums = np.zeros((2, len(at) + 1, vectors, 2))

    def add(self, cut: Ints, vector: Ints, places: Floats, loads: Floats, on: bool = False) -> None:
        """Loads (k, 6) at places in plan: to one cut each, or to that and so `on` to the last."""
        moment = loads[:, 2] * (places @ self._way - self._at[0]) - loads[:, 3:5] @ left_of(
            self._way
        )
        np.add.at(self._sums[int(on)], (cut, vector), np.column_stack([-loads[:, 2], moment]))

    def found(self) -> Floats:
        """(cuts, vectors, 2)"""
        total = (self._sums[0] + self._sums[1].cumsum(axis=0))[:-1]
        total[..., 1] += total[..., 0] * (self._at - self._at[0])[:, None]
        return np.asarray(total)

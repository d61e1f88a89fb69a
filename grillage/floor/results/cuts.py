"""The resultant of all that crosses a line in plan: ribs, beams and slab, but no wall.

It is taken from the forces at the elements' nodes, and so satisfies statics exactly. A column's
joint lies wholly on the side of the line on which its centre does.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.elements import Elements
from grillage.engine.elements.bar.beam import SECTION_SIGNS
from grillage.engine.linalg.algebra import carry, summed
from grillage.errors import ModelError
from grillage.floor.loads.handing import handed
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.patches import Patches
from grillage.floor.plan.places import AXES, Interval, figure
from grillage.floor.plan.webs import WALL
from grillage.floor.planar import axes_along, left_of, matches
from grillage.floor.results.resultants import combined, corner_probe, turning
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import SECTION_FORCES
from grillage.results.probe import Probe


def cut_of(
    elements: Elements,
    meshed: MeshedLevel,
    axis: int,
    at: float,
    between: Interval,
    after: bool | None,
) -> "Cut":
    """On the wanted side of the line or, by default, after it unless the floor ends there."""
    for side in (True, False) if after is None else (after,):
        cut = Cut(elements, meshed, np.eye(2)[[axis, 1 - axis]], at, between, side)
        if cut.crosses_something:
            return replace(cut, rise=top) if (top := cut.slab_top) else cut
    raise ModelError(
        f"the section cut at {AXES[axis]} = {figure(at)} crosses nothing on level {meshed.number}; "
        "check its position, `between` and `side`."
    )


@dataclass(frozen=True)
class Cut:
    """At a place along one axis, over a range of the other. Neighbouring ranges add up."""

    elements: Elements
    meshed: MeshedLevel
    axes: Floats
    """(2, 2): rows are the direction that crosses the cut, and one along it."""
    at: float
    between: Interval
    after: bool
    rise: float = 0.0
    """How far above the nodes its moments are taken."""

    @cached_property
    def _points(self) -> Floats:
        """The deck's nodes, in the cut's axes."""
        return self.meshed.deck.points @ self.axes.T

    @property
    def crosses_something(self) -> bool:
        return bool(self._bars[1].any() or self._corners[1].any())

    @property
    def slab_top(self) -> float:
        """The commonest `top` of the slab that it crosses."""
        cell, weights = self._corners
        tops, which = np.unique(self.meshed.deck.cells.top[cell], return_inverse=True)
        cells, sizes = (
            self.meshed.deck.cells,
            np.ptp(self._points[self.meshed.deck.shells.nodes[cell], 1], axis=1),
        )
        is_slab = cells.ribbed[cell] | (cells.solid[cell] >= 0)
        return (
            float(tops[np.bincount(which, sizes * is_slab * weights.any(axis=1)).argmax()])
            if is_slab.any()
            else 0.0
        )

    @cached_property
    def _nudged(self) -> float:
        return self.at + self.meshed.deck.slack * (1 if self.after else -1)

    @cached_property
    def _before(self) -> Bools:
        """Of each of the deck's nodes."""
        return np.asarray(self._points[self._anchors, 0] < self._nudged)

    @cached_property
    def _anchors(self) -> Ints:
        """For each node, the one that stands for the joint that it is in, or else itself."""
        anchors = self.meshed.deck.anchors.copy()
        for tie in self.meshed.deck.means:
            anchors[tie.others] = tie.node
        return anchors

    @cached_property
    def _origin(self) -> Floats:
        across = self._points[:, 1]
        low, high = self.between if np.isfinite(self.between[0]) else (across.min(), across.max())
        plan = np.array([self.at, (low + high) / 2]) @ self.axes
        return np.array([*plan, self.meshed.level.elevation + self.rise])

    @cached_property
    def _to_section(self) -> Floats:
        """(6, 6): from a force and moment in global axes to N Vy Vz T My Mz."""
        axes = np.eye(3)
        axes[:2, :2] = axes_along(self.axes[0])
        return np.asarray(SECTION_SIGNS[:, None] * turning(axes))

    @cached_property
    def _splits(self) -> tuple[Bools, Floats]:
        """Whether each bar starts before the cut, and how far along it that changes."""
        deck, structure, bars = self.meshed.deck, self.elements.structure, self.meshed.bars
        starts, ends = self._before[deck.pieces.nodes[deck.bars.piece]].T
        slope, lengths = structure.axes[bars, 0, :2] @ self.axes[0], structure.lengths[bars]
        gap = self.at - structure.ends[bars, 0, :2] @ self.axes[0]
        met = np.divide(gap, slope, out=lengths / 2, where=np.abs(slope) > 1e-9).clip(0, lengths)
        return starts, np.where(starts == ends, np.inf, met)

    def _share(self, at: Floats, below: Floats, above: Floats) -> Floats:
        """How much of the stretches round some places lies within the range."""
        gaps = np.subtract(self.between, at[:, None])
        gaps[np.abs(gaps) <= self.meshed.deck.slack] = 0.0
        return np.asarray(
            np.diff(gaps.clip(-below[:, None], above[:, None]))[:, 0] / (below + above)
        )

    @cached_property
    def _bars(self) -> tuple[Ints, Floats]:
        """The deck's bars that are crossed, and the share of each.

        One on a limit is shared, or goes with its slab if it has that on one side only.
        """
        deck, bar = self.meshed.deck, np.flatnonzero(np.isfinite(self._splits[1]))
        piece = deck.bars.piece[bar]
        sides, leftwards = (
            deck.pieces.beside[piece],
            left_of(deck.pieces.direction[piece]) @ self.axes[1],
        )
        sides = np.where(leftwards[:, None] > 0, sides, sides[:, ::-1])
        below, above = (deck.slack * (sides | ~sides.any(axis=1, keepdims=True))).T
        across = self._points[deck.pieces.nodes[piece], 1]
        far = (self._splits[1] / self.elements.structure.lengths[self.meshed.bars])[bar]
        across = across[:, 0] + far * np.diff(across)[:, 0]
        return bar, self._share(across, below, above)

    @cached_property
    def _corners(self) -> tuple[Ints, Floats]:
        """The shells that are crossed, and (k, 4) weights on their corners' forces."""
        deck = self.meshed.deck
        before = self._before[deck.shells.nodes]
        cell = np.flatnonzero(before.any(axis=1) & ~before.all(axis=1))
        nodes, before, real = deck.shells.nodes[cell], before[cell], deck.cells.real[cell]
        places = deck.cells.clear[cell] @ self.axes[0]
        start, end = (
            (places * own).sum(axis=1) / own.sum(axis=1) for own in (before & real, ~before & real)
        )
        far = ((self.at - start) / np.maximum(end - start, deck.slack)).clip(0, 1)[:, None]
        # A node stands for the slab up to the middles of its cells.
        across, reach = self._points[:, 1], np.full((2, len(deck.points)), deck.slack)
        middles = (across[nodes] * real).sum(axis=1) / real.sum(axis=1)
        for own, sign in zip(reach, (-1, 1), strict=True):
            np.maximum.at(own, nodes, sign * (middles[:, None] - across[nodes]))
        reach[reach <= deck.slack] = 0.0
        reach[:, ~reach.any(axis=0)] = deck.slack
        on_bar = deck.pieces.nodes[deck.bars.piece[self._bars[0]]].ravel()
        whole = reach[:, on_bar] > 0
        shares = self._share(across, *reach)
        halves = [
            self._share(across[on_bar], *(reach[:, on_bar].clip(deck.slack) * one[:, None]))
            for one in np.eye(2)
        ]
        shares[on_bar] = (np.array(halves) * whole).sum(axis=0) / whole.sum(axis=0)
        return cell, np.where(before, far - 1, far) * shares[nodes] * real

    @cached_property
    def _along_supports(self) -> tuple[Ints, Floats]:
        """Nodes beside the cut on walls and bearings, and what each adds to its share before it.

        A line support pushes on the slab all along it, and not just at the nodes.
        """
        deck, pieces = self.meshed.deck, self.meshed.deck.pieces
        walls = np.flatnonzero(pieces.kind == WALL)
        unbroken = np.split(pieces.nodes[walls], np.flatnonzero(~pieces.follows[walls])[1:])
        supports = [*deck.bearing_nodes, *unbroken]
        count = np.bincount(
            np.concatenate([[0], *map(np.unique, supports)]), minlength=len(deck.points)
        )
        count[0] -= 1
        plain = (count == 1) & (np.bincount(self._anchors, minlength=len(count)) == 1)
        nodes, shares = [count[:0]], [np.empty(0)]
        for own in supports:
            own = np.intersect1d(own, deck.shells.nodes)
            own = own[np.argsort(self._points[own, 0])]
            at, k = self._points[own, 0], int(self._before[own].sum())
            gaps = np.diff(at, prepend=np.nan, append=np.nan)
            if not (0 < k < len(own) and gaps[k] > deck.slack):
                continue
            far = np.clip((self.at - at[k - 1]) / gaps[k], 0, 1)
            spread = np.nan_to_num(gaps[k] / (gaps[k] + gaps[[k - 1, k + 1]]))
            nodes.append(own[k - 1 : k + 1])
            shares.append(np.array([far - 1, far]) * spread * plain[nodes[-1]])
        return np.concatenate(nodes), np.concatenate(shares)

    def _spread_arms(self, places: Floats) -> Floats:
        """From the origin to where the spread shares of nodes at these places act."""
        arms = places - self._origin
        arms[:, :2] -= np.outer(arms[:, :2] @ self.axes[0], self.axes[0]) / 2
        return arms

    def _of_supports(self) -> Probe:
        deck, (node, share) = self.meshed.deck, self._along_supports
        slack = np.full(len(node), deck.slack)
        share = share * self._share(self._points[node, 1], slack, slack)
        terms = []
        for own, weight in zip(node + self.meshed.first_node, share, strict=True):
            corners = deck.shells.nodes == own - self.meshed.first_node
            cell, place = (
                np.flatnonzero(corners.any(axis=1)),
                self.elements.structure.coordinates[own],
            )
            origin = place - self._spread_arms(place[None])[0]
            shells, rows = cell + self.meshed.first_shell, -weight * self._to_section
            terms.append(
                corner_probe(
                    self.elements, SECTION_FORCES, shells, 1.0 * corners[cell], origin, rows
                )
            )
        return combined(SECTION_FORCES, [(np.eye(6), term) for term in terms])

    def probe(self) -> Probe:
        structure, (bar, share), (cell, weights) = (
            self.elements.structure,
            self._bars,
            self._corners,
        )
        starts, at = self._splits[0][bar], self._splits[1][bar]
        element = bar + self.meshed.first_bar
        axes = structure.axes[element]
        arms = structure.ends[element, 0] + at[:, None] * axes[:, 0] - self._origin
        forces = self._to_section @ carry(arms).mT @ turning(axes).mT * SECTION_SIGNS
        forces *= (share * (2 * starts - 1))[:, None, None]
        shells = cell + self.meshed.first_shell
        of_slab = corner_probe(
            self.elements, SECTION_FORCES, shells, weights, self._origin, self._to_section
        )
        of_slab = combined(
            SECTION_FORCES, [(np.eye(6), own) for own in (of_slab, self._of_supports())]
        )
        sides = np.asarray(starts == self.after)
        return replace(
            of_slab, element=element, at=at, after=sides, forces=forces.transpose(1, 0, 2)
        )

    def carried(self, drawn: Patches, vectors: int) -> Floats:
        """(vectors, 6): what the slab carries across the cut on its way to the bars and nodes."""
        low, high = (self._carried_below(drawn, vectors, limit) for limit in self.between)
        return np.asarray((high - low) @ self._to_section.T)

    def beside(self, level: int, drawn: Patches, vectors: int) -> Floats:
        """The same for loads on any level."""
        own = level == self.meshed.number
        return self.carried(drawn, vectors) if own else np.zeros((vectors, 6))

    def _carried_below(self, drawn: Patches, vectors: int, limit: float) -> Floats:
        """Of the loads on the low side of a limit. One on the limit counts half."""
        if limit == -np.inf:
            return np.zeros((vectors, 6))
        if np.isfinite(limit):
            drawn = drawn.cut(self.axes[1], np.array([limit]))
            gap, slack = limit - drawn.centres @ self.axes[1], self.meshed.deck.slack
            drawn = drawn.times(np.where(gap > slack, 1.0, 0.5))[gap >= -slack]
        arrived = self._loads_before(handed(self.meshed.deck, drawn, vectors))
        drawn = drawn.cut(self.axes[0], np.array([self.at]))
        drawn = drawn[drawn.centres @ self.axes[0] < self._nudged]
        points = np.column_stack([drawn.centres, np.full(len(drawn.force), self._origin[2])])
        loads = np.outer(drawn.force, [0.0, 0.0, -1.0, 0.0, 0.0, 0.0])
        return arrived - self._resultant(drawn.vector, points, loads, vectors)

    def _loads_before(self, loads: LoadSet) -> Floats:
        """(vectors, 6): the resultant of those of a deck's even loads that lie before the cut."""
        structure, meshed, count = self.elements.structure, self.meshed, loads.vectors
        nodal, points, spans = loads.nodal, loads.points, loads.spans
        places = structure.coordinates[nodal.node + meshed.first_node]
        total = self._resultant(
            nodal.vector, places, nodal.values * self._before[nodal.node, None], count
        )
        row, spread = matches(nodal.node, self._along_supports[0])
        shared = nodal.values[row] * self._along_supports[1][spread, None]
        places = self._origin + self._spread_arms(places[row])
        total += self._resultant(nodal.vector[row], places, shared, count)
        starts, splits = self._splits
        start, end = spans.extent.T
        split, first = splits[spans.element].clip(start, end), starts[spans.element]
        start, end = np.where(first, start, split), np.where(first, split, end)
        nudge = np.where(starts[points.element], 1, -1) * (self._nudged - self.at)
        passed = (points.at < splits[points.element] + nudge) == starts[points.element]
        for rows, at, values in (
            (spans, (start + end) / 2, spans.values[:, 0] * (end - start)[:, None]),
            (points, points.at, points.values * passed[:, None]),
        ):
            element = rows.element + meshed.first_bar
            axes = structure.axes[element]
            places = structure.ends[element, 0] + axes[:, 0] * at[:, None]
            turned = (values.reshape(-1, 2, 3) @ axes).reshape(-1, 6)
            total += self._resultant(rows.vector, places, turned, count)
        return total

    def _resultant(self, vector: Ints, places: Floats, loads: Floats, vectors: int) -> Floats:
        moments = loads[:, 3:] + np.cross(places - self._origin, loads[:, :3])
        return summed(vector, np.hstack([loads[:, :3], moments]), vectors)

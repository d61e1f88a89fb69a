"""Reads the design forces at some sections, for each load vector of a solution.

Every step is a sparse matrix, so that the vectors, which may be many, are only met at the end.
"""

from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, diags_array, eye_array, kron

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements import Elements
from grillage.engine.linalg.algebra import Sparse, picking, stacked
from grillage.reinforcement.forces.handing import FORCES, MOMENT, SHEAR, TORQUE, Handing
from grillage.reinforcement.forces.records import Sections
from grillage.results.stations import Stations, quantity_stations


class Reader:
    """For any solution of the same `elements`."""

    def __init__(self, handing: Handing, elements: Elements, sections: Sections) -> None:
        self.handing, self.elements, self.structure = handing, elements, elements.structure
        spans, stretches = handing.spans, handing.spans.stretches
        row, at, after = spans.rows(sections)
        self.count, self.stub = len(row), np.flatnonzero(stretches.is_stub[row])
        # A stub is part of a joint, so its shear and torque are those of the rib beyond it.
        sound = np.flatnonzero(~stretches.is_stub)
        following = np.searchsorted(sound, row[self.stub])
        around = sound[np.column_stack([following - 1, following]) % max(len(sound), 1)]
        gaps = np.abs(stretches.extent[around].mean(axis=2) - at[self.stub, None])
        gaps[stretches.span[around] != stretches.span[row[self.stub], None]] = np.inf
        beyond = around[np.arange(len(around)), gaps.argmin(axis=1)]
        at = np.r_[at, at[self.stub].clip(*stretches.extent[beyond].T)]
        row, after = np.r_[row, beyond], np.r_[after, beyond > row[self.stub]]
        self.bar, self.at, self.after = stretches.bar[row], at - stretches.origin[row], after
        self.bars = np.unique(self.bar[:, None] + np.arange(-1, 2))
        self.bars = self.bars[np.r_[handing.row, -1][self.bars] >= 0]
        self._last: dict[int, tuple[Solution, Sparse]] = {}

    def torques(self, solution: Solution) -> Floats:
        """(k, c)"""
        return self._read(solution, *self._torques)

    def forces(self, solution: Solution) -> Floats:
        """(3k, c): the `FORCES`."""
        return self._read(solution, *self._forces)

    def _read(
        self, solution: Solution, rows: Sparse, terms: list[tuple[Sparse, Stations]]
    ) -> Floats:
        found = solution.read(rows)
        for weights, stations in terms:
            held = (weights @ self._held(stations, solution)).tocoo()
            found[held.row, held.col] += held.data
        return found

    def _held(self, stations: Stations, solution: Solution) -> Sparse:
        """The last is kept, as a floor is read for its torques and again for all its forces."""
        known, held = self._last.get(id(stations), (None, None))
        if known is not solution or held is None:
            held = stations.held_rows(solution.loads)
            self._last[id(stations)] = solution, held
        return held

    @cached_property
    def _torques(self) -> tuple[Sparse, list[tuple[Sparse, Stations]]]:
        return self._of_webs(self._wanted[TORQUE::3])

    @cached_property
    def _forces(self) -> tuple[Sparse, list[tuple[Sparse, Stations]]]:
        section, force = np.divmod(self._wanted, 3)
        is_rib = self.handing.is_main_rib[self.bar]
        reported = is_rib[section] & (force != TORQUE)
        rows, terms = self._of_webs(np.where(reported, -1, self._wanted))
        if not len(own := np.flatnonzero(is_rib)):
            return rows, terms
        place = self.bar[own], self.at[own, None], self.after[own, None]
        stations = quantity_stations(self.elements.bars, *place, ("Vz", "My"))
        reading = 2 * (is_rib.cumsum() - 1)[section] + (force == MOMENT)
        weights = picking(np.where(reported, reading, -1), 2 * len(own))
        return rows + weights @ stations.rows(self.elements), [*terms, (weights, stations)]

    @cached_property
    def _wanted(self) -> Ints:
        """(3k,): each force, among those at the sections and then beyond the stubs."""
        each = np.arange(3 * len(self.bar)).reshape(-1, 3)
        each[self.stub, :MOMENT] = each[self.count :, :MOMENT]
        return each[: self.count].ravel()

    def _of_webs(self, wanted: Ints) -> tuple[Sparse, list[tuple[Sparse, Stations]]]:
        """Readings of the sources; and weights on what loads do at some stations."""
        chosen = picking(wanted, 3 * len(self.bar))
        at_sections, at_ends = self._webs
        along, (added, spread) = chosen @ self._along, self._added
        terms = [
            (chosen @ self._web(at_sections), at_sections),
            (along @ spread @ self._web(at_ends), at_ends),
        ]
        slab = along @ (added + spread @ added) @ self._of_slab
        rows = self.elements.shells.on_corners(csr_array(slab))
        return sum((weights @ own.rows(self.elements) for weights, own in terms), rows), terms

    def _stations(self, bar: Ints, at: Floats, after: Bools) -> Stations:
        """Of the webs alone."""
        found = quantity_stations(self.elements.bars, bar, at, after, (*FORCES, "Vy"))
        return replace(found, flanged=())

    @cached_property
    def _webs(self) -> tuple[Stations, Stations]:
        """At the sections, and just outside both ends of the bars."""
        ends = self.structure.lengths[self.bars, None] * [0.0, 1.0]
        at_sections = self._stations(self.bar, self.at[:, None], self.after[:, None])
        return at_sections, self._stations(self.bars, ends, ends > 0)

    def _web(self, stations: Stations) -> Sparse:
        """The `FORCES` at stations. The torque is about the slab's mid-plane, as the moment is."""
        bar = stations.element.repeat(stations.at.shape[1])
        blocks = np.tile(np.eye(3, 4), (len(bar), 1, 1))
        blocks[:, TORQUE, 3] = -self.structure.parts.moment_axis[bar] * self.handing.has_slab[bar]
        return stacked(blocks, np.arange(4 * len(bar)).reshape(-1, 4), 4 * len(bar))

    @property
    def _of_slab(self) -> Sparse:
        """(3b, 24s): at the middles of the bars, from the forces at the shells' corners."""
        rows = 3 * self.handing.row[self.bars, None] + np.arange(3)
        return csr_array(self.handing.weights[rows.ravel()])

    @cached_property
    def _added(self) -> tuple[Sparse, Sparse]:
        """(6b, 3b): the slab's forces at both ends of the bars, from those at their middles.

        And (6b, 6b): what spreading the load on each node along its bars adds there, from the
        whole forces. That load is the jump in them across the node.
        """
        handing, lengths = self.handing, self.structure.lengths[self.bars]
        count = len(lengths)
        added = _carried((lengths[:, None] * [-0.5, 0.5]).ravel()) @ kron(
            picking(np.arange(count).repeat(2), count), eye_array(3)
        )
        first = np.flatnonzero(handing.runs_on[self.bars[:-1]] & (np.diff(self.bars) == 1))
        # The ends are numbered along the bars, so these two meet at a node.
        jump = picking(2 * first + 2, 2 * count) - picking(2 * first + 1, 2 * count)
        slopes = -jump.T @ diags_array(1 / (lengths[first] + lengths[first + 1])) @ jump
        # A cantilever is loaded right up to the support's face, whose node takes the last of it.
        borrows = handing.cantilever[self.bars].repeat(2)
        borrows[2 * first + 1] = borrows[2 * first + 2] = False
        other = picking(np.where(borrows, np.arange(2 * count) ^ 1, -1), 2 * count)
        spread = kron(slopes, eye_array(3)) - kron(other @ slopes, diags_array([1.0, 1.0, 0.0]))
        return csr_array(added), csr_array(diags_array(lengths.repeat(6)) @ spread)

    @cached_property
    def _along(self) -> Sparse:
        """(3k, 6b): from both ends of the bars to the sections."""
        lengths, bar = self.structure.lengths[self.bar], np.searchsorted(self.bars, self.bar)
        within = self.at.clip(0, lengths)
        shares = np.column_stack([1 - within / lengths, within / lengths])
        between = stacked(shares[:, None], 2 * bar[:, None] + np.arange(2), 2 * len(self.bars))
        return csr_array(_carried(self.at - within) @ kron(between, eye_array(3)))


def _carried(distances: Floats) -> Sparse:
    """(3k, 3k): the `FORCES` so much further along, where no load acts."""
    blocks = np.tile(np.eye(3), (len(distances), 1, 1))
    blocks[:, MOMENT, SHEAR] = distances
    return stacked(blocks, np.arange(3 * len(distances)).reshape(-1, 3), 3 * len(distances))

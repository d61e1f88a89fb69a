"""Exact forces and motions anywhere along bars, from their end motions and their loads."""

from collections.abc import Callable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.engine.elements.bar.beam import (
    SAME_PLACE,
    SECTION_SIGNS,
    face_forces,
    leaning,
    point_integrals,
    powers,
    span_integrals,
    strain_motions,
)
from grillage.engine.elements.bar.loads import added_up, end_loads
from grillage.engine.elements.bar.matrices import BarMatrices
from grillage.engine.elements.bar.varying_loads import VaryingStates
from grillage.engine.linalg.algebra import apply, summed
from grillage.frame.loadset import (
    HingeRows,
    LoadSet,
    PointRows,
    Rows,
    SpanRows,
    StrainRows,
    selected,
)

_BATCH = 4096


class Interior:
    """e chosen elements (ascending, distinct) under the c vectors of a load set.

    `nodal` is (c, e, 12): the motions of each element's two nodes. Everything is linear in it and
    in the loads, so unit motions and no loads give a section's influence coefficients, and loads
    with no motion give their local effect. Stations name elements by their own numbers.
    """

    def __init__(self, bars: BarMatrices, chosen: Ints, nodal: Floats, loads: LoadSet) -> None:
        self.bars, self.chosen, self._nodal = bars, chosen, nodal
        self._type = bars.type[chosen]
        self._slot = np.full(len(bars.type), -1)
        self._slot[chosen] = np.arange(len(chosen))
        self.loads = LoadSet(
            len(nodal),
            points=self._own(loads.points),
            spans=self._own(added_up(self._own(loads.spans))),
            strains=self._own(loads.strains),
            couples=self._own(added_up(self._own(loads.couples))),
            beyond=self._own(loads.beyond),
        )
        """The loads on the chosen bars, in order of element."""
        self._ends = end_loads(bars, self.loads)
        if len((hinges := self._own(loads.hinges)).element):
            self._nodal = nodal + self._by_element(hinges.vector, hinges.element, hinges.values)

    def _own(self, rows: Rows) -> Rows:
        assert isinstance(rows, PointRows | SpanRows | StrainRows | HingeRows)
        index = np.flatnonzero(self._slot[rows.element] >= 0)
        return selected(rows, index[np.argsort(rows.element[index], kind="stable")])

    def _by_element(self, vector: Ints, element: Ints, values: Floats) -> Floats:
        vectors, count = self._nodal.shape[:2]
        total = summed(vector * count + self._slot[element], values, vectors * count)
        return total.reshape(vectors, count, values.shape[1])

    @cached_property
    def _joint_forces(self) -> Floats:
        """(c, e, 12): what the joints exert on the beam."""
        bars, ends, kind = self.bars, self._ends, self._type
        basic = apply(bars.stiffness[kind], apply(bars.deforming[kind], self._nodal))
        fixed = self._by_element(ends.vector, ends.element, ends.fixed[ends.distinct])
        return apply(bars.statics[kind], basic) + fixed

    @cached_property
    def _start(self) -> tuple[Floats, Floats]:
        """The motion of the beam's own start (c, e, 6), and (c, e) twist per length where J = 0."""
        bars, ends, kind = self.bars, self._ends, self._type
        length, forces = bars.length[kind], self._joint_forces
        arms = [apply(bars.to_local[kind, k], self._nodal[..., 6 * k :][..., :6]) for k in (0, 1)]
        joined = np.concatenate(arms, axis=-1) - bars.springs[kind] * forces

        # What the beam's deformation leaves between its ends and the joints opens the releases.
        bent = bars.beams[kind].motions(powers(length, 4)[:, None, :, None] * forces[..., :6])
        misfit = -joined
        misfit[..., 6:] += bent + self._by_element(
            ends.vector, ends.element, ends.far[ends.distinct]
        )
        gaps = apply(bars.statics[kind].mT, misfit)
        opens = (bars.basic[:, None, :] == np.arange(6)[:, None]) & bars.released[:, :6, None]
        start = joined[..., :6] + apply(opens[kind].astype(float), gaps)
        start[..., 3] *= ~bars.spins[kind]
        slack = bars.torsionless & ~bars.released[:, 3] & ~bars.released[:, 9]
        return start, (joined[..., 9] - joined[..., 3]) * slack[kind] / length

    @cached_property
    def _varying(self) -> VaryingStates:
        own = self.bars.varied[self.chosen] >= 0
        return VaryingStates(self.bars, self.chosen[own], self._nodal[:, own], self.loads)

    def forces(self, element: Ints, at: Floats, after: Bools) -> Floats:
        """(c, k, 6): N Vy Vz T My Mz at k stations."""
        return self._in_batches(self._forces, element, at, after)

    def local_motions(self, element: Ints, at: Floats) -> Floats:
        """(c, k, 6): the centroid's displacement and the section's rotation, in local axes."""
        return self._in_batches(self._local_motions, element, at)

    def _in_batches(self, compute: Callable[..., Floats], *stations: NDArray[Any]) -> Floats:
        """Keeps the working arrays within the processor's cache."""
        found = np.empty((len(self._nodal), len(stations[0]), 6))
        step = max(_BATCH // max(len(found), 1), 64)
        for start in range(0, found.shape[1], step):
            found[:, start : start + step] = compute(*(a[start : start + step] for a in stations))
        return found

    def _forces(self, element: Ints, at: Floats, after: Bools) -> Floats:
        forces = face_forces(self._integrals(element, at, after, 2))
        if len(own := np.flatnonzero(self.bars.varied[element] >= 0)):
            forces[:, own] = self._varying.face_forces(element[own], at[own], after[own])
        rows = self.loads.beyond
        station, row = _pairs(rows.element, element)
        if len(row):
            past = at[station] - rows.at[row]
            past *= (past > 0) == (rows.at[row] > 0)
            np.add.at(forces, (rows.vector[row], station), -rows.values[row] * past[:, None])
        return np.asarray(forces * SECTION_SIGNS)

    def _local_motions(self, element: Ints, at: Floats) -> Floats:
        slot, beams = self._slot[element], self.bars.beams[self.bars.type[element]]
        start, twist = (array[:, slot] for array in self._start)
        # Beyond its ends a bar is rigid.
        beyond = at - (at := at.clip(0, self.bars.length[self.bars.type[element]]))
        motion = start + beams.motions(self._integrals(element, at, np.ones(len(at), bool), 4))
        motion[..., 1] += start[..., 5] * at
        motion[..., 2] -= start[..., 4] * at
        motion[..., 3] += twist * at
        strains = self.loads.strains
        station, row = _pairs(strains.element, element)
        if len(row):
            rates = strains.rise[row] / self.bars.length[self.bars.type[element[station]], None]
            strained = strain_motions(strains.values[row], rates, strains.twist[row], at[station])
            np.add.at(motion, (strains.vector[row], station), strained)
        if len(own := np.flatnonzero(self.bars.varied[element] >= 0)):
            after = np.ones(len(own), bool)
            motion[:, own] = self._varying.states(element[own], at[own], after)[..., 6:]
        motion[..., 1] += beams.centre[:, 1] * motion[..., 3] + beyond * motion[..., 5]
        motion[..., 2] -= beams.centre[:, 0] * motion[..., 3] + beyond * motion[..., 4]
        return np.asarray(motion)

    def motions(self, element: Ints, at: Floats) -> Floats:
        """(c, k, 6): the same in global axes."""
        local = self.local_motions(element, at)
        turned = local.reshape(*local.shape[:2], 2, 3) @ self.bars.structure.axes[element]
        return np.asarray(turned.reshape(local.shape))

    def _integrals(self, element: Ints, at: Floats, after: Bools, count: int) -> Floats:
        """(count, c, k, 6): repeated integrals of all that acts on a beam up to each station."""
        start = self._joint_forces[:, self._slot[element], :6]
        total = powers(at, count)[:, None, :, None] * start
        for vector, station, integrals in self._of_loads(element, at, after, count):
            for order, values in zip(total, integrals, strict=True):
                flat = summed(vector * len(at) + station, values, len(start) * len(at))
                order += flat.reshape(order.shape)
        return np.asarray(total)

    def _of_loads(
        self, element: Ints, at: Floats, after: Bools, count: int
    ) -> Iterator[tuple[Ints, Ints, Floats]]:
        bars, points, spans = self.bars, self.loads.points, self.loads.spans
        station, row = _pairs(points.element, element)
        if len(row):
            kind = bars.type[element[station]]
            values = bars.beams[kind].about_shear_centre(points.values[row])
            beyond, near = at[station] - points.at[row], SAME_PLACE * bars.length[kind]
            passed = beyond > np.where(after[station], -near, near)
            yield points.vector[row], station, point_integrals(values, beyond, passed, count)
        station, row = _pairs(spans.element, element)
        if len(row):
            beams = bars.beams[bars.type[element[station]]]
            values = beams.about_shear_centre(spans.values[row].transpose(1, 0, 2))
            integrals = span_integrals(values, spans.extent[row], at[station], count)
            yield spans.vector[row], station, integrals
        couples = self.loads.couples
        station, row = _pairs(couples.element, element)
        if len(row):
            values = couples.values[row].transpose(1, 0, 2)
            integrals = span_integrals(values, couples.extent[row], at[station], count)
            yield couples.vector[row], station, leaning(integrals) if count > 2 else integrals


def _pairs(loaded: Ints, element: Ints) -> tuple[Ints, Ints]:
    """Each station with each load on its element; `loaded` ascends."""
    return ranges(np.searchsorted(loaded, element), np.searchsorted(loaded, element, side="right"))

"""What loads on elements do at the elements' ends."""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.elements.bar.beam import (
    face_forces,
    leaning,
    point_integrals,
    span_integrals,
    strain_motions,
)
from grillage.engine.elements.bar.matrices import BarMatrices
from grillage.engine.elements.bar.varying_loads import held_forces
from grillage.engine.linalg.algebra import apply, distinct_rows, gathered, summed
from grillage.errors import UnstableError
from grillage.frame.loadset import CoupleRows, LoadSet, PointRows, SpanRows, StrainRows

_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class EndLoads:
    """One row for each point load, then each span load, each couple, free strain and hinge.

    Row r is `distinct[r]` in the tables, which hold equal loads on equal elements once.
    """

    bars: BarMatrices
    loads: LoadSet
    vector: Ints
    element: Ints
    distinct: Ints
    fixed: Floats
    """(d, 12): the forces on the beam's ends while both nodes are held."""
    far: Floats
    """(d, 6): the far end's motion under the load alone, as `beam.py` has it for plain bars. A
    hinge has no row here."""
    nodal: Floats
    """(d, 12): the equivalent loads on the two nodes, in global axes."""

    @property
    def equivalent(self) -> Floats:
        """(r, 12): each row's equivalent loads on its element's nodes, in global axes."""
        return self.nodal[self.distinct]

    @property
    def nodes(self) -> Ints:
        return self.bars.structure.connectivity[self.element]

    def add_to(self, forces: Floats, rows: Ints) -> None:
        halves, table = 2 * self.distinct[:, None] + np.arange(2), self.nodal.reshape(-1, 6)
        forces += gathered(rows.ravel(), halves.ravel(), 1.0, table, len(forces))

    def sizes(self, as_forces: Floats) -> tuple[Ints, Floats]:
        """The force that would restrain a free strain can be far above any that arises, so a strain
        counts as a small part of what it would cause in the softest bar."""
        bars, strains = self.bars, self.loads.strains
        count = len(self.vector) - len(strains.vector)
        lumped = np.abs(self.nodal * np.tile(as_forces, 2)).max(axis=1)[self.distinct[:count]]
        reach = bars.length[bars.type[strains.element], None] ** [1, 2, 2]
        largest = np.abs(strains.at_ends).max(axis=1)
        strained = 0.01 * bars.least_stiffness * (largest * reach).max(axis=1)
        if bars.structure.foundations is not None:
            # A foundation may take a load before any of it reaches a node.
            points, spans = self.loads.points, self.loads.spans
            given = np.vstack(
                [points.values, np.abs(spans.values).mean(axis=1) * np.diff(spans.extent)]
            )
            own = lumped[: len(given)]
            np.maximum(own, np.abs(given * as_forces).max(axis=1), out=own)
        return self.vector, np.r_[lumped, strained]


def end_loads(bars: BarMatrices, loads: LoadSet) -> EndLoads:
    """The fixed-end forces and equivalent nodal loads of every load on an element."""
    points, spans, couples, strains = loads.points, loads.spans, loads.couples, loads.strains
    samples: list[tuple[PointRows | SpanRows | StrainRows, Ints]] = []
    states, distinct = [], []
    count = 0
    for rows, place in ((points, points.at), (spans, spans.extent), (couples, couples.extent)):
        if not len(rows.element):
            continue
        values = rows.values.reshape(len(place), -1)
        values = values[:, values.any(axis=0)]
        sample, which = distinct_rows(np.column_stack([bars.type[rows.element], place, values]))
        samples.append((rows, sample))
        states.append(_far_state(bars, rows, sample))
        distinct.append(which + count)
        count += len(sample)
    length = bars.length[bars.type[strains.element]]
    motions = strain_motions(strains.values, strains.rise / length[:, None], strains.twist, length)
    samples.append((strains, np.arange(len(motions))))
    states.append(np.hstack([np.zeros_like(motions), motions]))
    distinct.append(count + np.arange(len(motions)))

    state = np.concatenate(states)
    element = np.concatenate([rows.element[sample] for rows, sample in samples])
    kind = bars.type[element]
    fixed = apply(bars.fixing[kind], state)
    if (varied := bars.varied[element] >= 0).any():
        fixed[varied] = np.concatenate([held_forces(bars, *each) for each in samples])[varied]
    hinges = loads.hinges
    if len(own := bars.type[hinges.element]):
        distinct.append(len(fixed) + np.arange(len(own)))
        basic = apply(bars.stiffness[own], apply(bars.deforming[own], hinges.values))
        fixed, kind = np.vstack([fixed, apply(bars.statics[own], basic)]), np.r_[kind, own]
    nodal = -np.einsum("keab,kea->keb", bars.to_local[kind], fixed.reshape(-1, 2, 6))
    return EndLoads(
        bars,
        loads,
        np.concatenate(
            [points.vector, spans.vector, couples.vector, strains.vector, hinges.vector]
        ),
        np.concatenate(
            [points.element, spans.element, couples.element, strains.element, hinges.element]
        ),
        np.concatenate(distinct),
        fixed,
        state[:, 6:],
        nodal.reshape(-1, 12),
    )


def added_up(spans: SpanRows) -> SpanRows:
    """One row for the loads of a vector that cover the same stretch, as many do."""
    if not len(spans.element):
        return spans
    sample, which = distinct_rows(np.column_stack([spans.vector, spans.element, spans.extent]))
    values = summed(which, spans.values.reshape(-1, 12), len(sample)).reshape(-1, 2, 6)
    return type(spans)(spans.vector[sample], spans.element[sample], spans.extent[sample], values)


def _far_state(bars: BarMatrices, rows: PointRows | SpanRows, sample: Ints) -> Floats:
    """(k, 12): the state at the far end under each load alone."""
    kind = bars.type[rows.element[sample]]
    beams, length = bars.beams[kind], bars.length[kind]
    if isinstance(rows, PointRows):
        values = beams.about_shear_centre(rows.values[sample])
        integrals = point_integrals(values, length - rows.at[sample], np.ones(len(kind), bool), 4)
    else:
        values = beams.about_shear_centre(rows.values[sample].transpose(1, 0, 2))
        integrals = span_integrals(values, rows.extent[sample], length, 4)
    bending = leaning(integrals) if isinstance(rows, CoupleRows) else integrals
    return np.hstack([face_forces(integrals), beams.motions(bending)])


def require_torsion(bars: BarMatrices, rows: PointRows | SpanRows) -> None:
    """Refuses a torque on an element that has nothing to carry it with."""
    slack = np.flatnonzero((bars.torsionless | bars.spins)[bars.type][rows.element])
    if not len(slack):
        return
    element = rows.element[slack]
    kind, values = bars.type[element], rows.values[slack].reshape(len(slack), -1, 6)
    size = np.abs(bars.beams[kind].about_shear_centre(values.transpose(1, 0, 2))).max(axis=0)
    size[:, :3] *= bars.length[kind, None]
    twisted = np.flatnonzero(size[:, 3] > _ROUND_OFF * size.max(axis=1))
    if not len(twisted):
        return
    if bars.torsionless[kind[twisted[0]]]:
        cause, mend = "its J is 0", "give its section a J"
        if bars.beams.centre[kind[twisted[0]]].any():
            mend += " or shear_centre = [0, 0]"
    else:
        cause, mend = "rx is released at both its ends", ("remove that release at one end")
    raise UnstableError(
        f"a load twists {bars.structure.parts.label(int(element[twisted[0]]))} about its "
        f"shear centre, but {cause}, so it would spin: {mend}, or put the torque on a node."
    )

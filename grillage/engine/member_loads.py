"""What loads on elements do at the elements' ends."""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.algebra import apply, distinct_rows, gathered
from grillage.engine.beam import face_forces, point_integrals, span_integrals, strain_motions
from grillage.engine.elements import Elements
from grillage.errors import UnstableError
from grillage.frame.loadset import LoadSet, PointRows, SpanRows

_ROUND_OFF = 1e-9


@dataclass(frozen=True)
class EndLoads:
    """One row for each point load, then each span load, then each free strain.

    Row r is `distinct[r]` in the tables, which hold equal loads on equal elements once.
    """

    column: Ints
    element: Ints
    distinct: Ints
    fixed: Floats
    """(d, 12): the forces on the beam's ends while both nodes are held."""
    far: Floats
    """(d, 6): the far end's motion under the load alone, as `beam.py` defines it."""
    nodal: Floats
    """(d, 12): the equivalent loads on the two nodes, in global axes."""

    @property
    def equivalent(self) -> Floats:
        """(r, 12): each row's equivalent loads on its element's nodes, in global axes."""
        return self.nodal[self.distinct]


def end_loads(elements: Elements, loads: LoadSet) -> EndLoads:
    """The fixed-end forces and equivalent nodal loads of every load on an element."""
    points, spans, strains = loads.points, loads.spans, loads.strains
    samples, states, distinct = [], [], []
    count = 0
    for rows, place in ((points, points.at), (spans, spans.extent)):
        if not len(rows.element):
            continue
        values = rows.values.reshape(len(place), -1)
        values = values[:, values.any(axis=0)]
        sample, which = distinct_rows(np.column_stack([elements.type[rows.element], place, values]))
        samples.append(rows.element[sample])
        states.append(_far_state(elements, rows, sample))
        distinct.append(which + count)
        count += len(sample)
    motions = strain_motions(strains.values, elements.length[elements.type[strains.element]])
    states.append(np.hstack([np.zeros_like(motions), motions]))
    distinct.append(count + np.arange(len(motions)))

    state = np.concatenate(states)
    kind = elements.type[np.concatenate([*samples, strains.element])]
    fixed = apply(elements.fixing[kind], state)
    nodal = -np.einsum("keab,kea->keb", elements.to_local[kind], fixed.reshape(-1, 2, 6))
    return EndLoads(
        np.concatenate([points.column, spans.column, strains.column]),
        np.concatenate([points.element, spans.element, strains.element]),
        np.concatenate(distinct),
        fixed,
        state[:, 6:],
        nodal.reshape(-1, 12),
    )


def nodal_forces(elements: Elements, loads: LoadSet, ends: EndLoads) -> Floats:
    """(c, n, 6): the loads on the nodes, with those equivalent to the loads on the elements."""
    structure, nodal = elements.structure, loads.nodal
    count = len(structure.coordinates)
    size = loads.columns * count
    places = structure.connectivity[ends.element] + count * ends.column[:, None]
    halves = 2 * ends.distinct[:, None] + np.arange(2)
    forces = gathered(places.ravel(), halves.ravel(), 1.0, ends.nodal.reshape(-1, 6), size)
    np.add.at(forces, nodal.node + count * nodal.column, nodal.values)
    return forces.reshape(loads.columns, count, 6)


def _far_state(elements: Elements, rows: PointRows | SpanRows, sample: Ints) -> Floats:
    """(k, 12): the state at the far end under each load alone."""
    kind = elements.type[rows.element[sample]]
    beams, length = elements.beams[kind], elements.length[kind]
    if isinstance(rows, PointRows):
        values = beams.about_shear_centre(rows.values[sample])
        integrals = point_integrals(values, length - rows.at[sample], np.ones(len(kind), bool), 4)
    else:
        values = beams.about_shear_centre(rows.values[sample].transpose(1, 0, 2))
        integrals = span_integrals(values, rows.extent[sample], length, 4)
    return np.hstack([face_forces(integrals), beams.motions(integrals)])


def require_torsion(elements: Elements, rows: PointRows | SpanRows) -> None:
    """Refuses a torque on an element that has nothing to carry it with."""
    slack = np.flatnonzero((elements.torsionless | elements.spins)[elements.type][rows.element])
    if not len(slack):
        return
    element = rows.element[slack]
    kind, values = elements.type[element], rows.values[slack].reshape(len(slack), -1, 6)
    size = np.abs(elements.beams[kind].about_shear_centre(values.transpose(1, 0, 2))).max(axis=0)
    size[:, :3] *= elements.length[kind, None]
    twisted = np.flatnonzero(size[:, 3] > _ROUND_OFF * size.max(axis=1))
    if not len(twisted):
        return
    if elements.torsionless[kind[twisted[0]]]:
        cause, mend = "its J is 0", "give its section a J"
        if elements.beams.centre[kind[twisted[0]]].any():
            mend += " or shear_centre = [0, 0]"
    else:
        cause, mend = "rx is released at both its ends", "keep rx joined at one end"
    raise UnstableError(
        f"a load twists {elements.structure.parts.label(int(element[twisted[0]]))} about its "
        f"shear centre, but {cause}, so it would spin: {mend}, or put the torque on a node."
    )

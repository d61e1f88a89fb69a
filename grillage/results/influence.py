"""The effect of any load on a probe, from one extra solve (Betti's and Müller-Breslau's theorems).

A probe reads g·u from the nodal motions. As the stiffness is symmetric, g·u = z·f, where z is the
motion under the forces g, and f the nodal loads. A reaction's z comes from moving its support.
"""

from dataclasses import replace
from numbers import Real

import numpy as np

from grillage import limits
from grillage.arrays import Floats, ranges
from grillage.engine.analyses.second_order import Response, SecondOrder
from grillage.engine.analyses.static import System
from grillage.engine.elements.bar.interior import Interior
from grillage.engine.elements.bar.loads import end_loads
from grillage.engine.linalg.algebra import summed
from grillage.errors import ModelError, Path, Problem
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import Structure
from grillage.results.probe import Probe
from grillage.results.stations import stations_of


def component(probe: Probe, index: int) -> Probe:
    """One of a probe's values."""
    row = slice(index, index + 1)
    weights = {
        name: array[row]
        for name in ("forces", "motions", "displacements", "reactions")
        if (array := getattr(probe, name)) is not None
    }
    return replace(probe, names=probe.names[row], **weights)


class Adjoint:
    """Gives a probe's k values under any forces, with no further solve."""

    def __init__(self, system: System | SecondOrder, probe: Probe) -> None:
        self.probe, self._bars = probe, system.elements.bars
        structure, count = system.structure, len(probe.names)
        self._stations = stations_of(system.elements.bars, probe)
        forces, imposed = np.zeros((2, len(structure.coordinates), 6, count))
        for stations in self._stations:
            ends = stations.by_motion.reshape(-1, 6, count)
            np.add.at(forces, structure.connectivity[probe.element].ravel(), ends)
        own = probe.real_nodes(len(structure.coordinates))
        node = probe.node[own]
        if probe.displacements is not None:
            np.add.at(forces, node, probe.displacements[:, own].transpose(1, 2, 0))
        if probe.reactions is not None:
            axes = structure.to_support_axes(node)
            weights = axes @ probe.reactions[:, own].transpose(1, 2, 0)
            supports = structure.supports[node, :, None]
            held = np.isinf(supports)
            np.add.at(forces, node, axes.mT @ (-weights * np.where(held, 0.0, supports)))
            np.add.at(imposed, node, -weights * held)
        self._bowing = LoadSet(count)
        if isinstance(system, System):
            self._motions = system.displace(forces.transpose(2, 0, 1), imposed.transpose(2, 0, 1))
        else:
            self._in_second_order(system, forces, imposed)

    def _in_second_order(self, system: SecondOrder, forces: Floats, imposed: Floats) -> None:
        """The thrust acts on the adjoint's slopes as it would on those of any first-order state."""
        probe, thrust, geometry = self.probe, system.thrust, system.geometry
        count, structure = len(probe.names), system.structure
        rows = 4 * len(structure.leaning)
        own = np.flatnonzero((place := probe.node - (structure.source_count - rows)) >= 0)
        if probe.displacements is not None and len(own):
            weights = summed(
                place[own],
                probe.displacements[:, own].transpose(1, 2, 0).reshape(len(own), -1),
                rows,
            )
            pulls = geometry.corners.T @ thrust.corner_forces(weights.reshape(-1, count))
            forces = forces + (geometry.used @ pulls).reshape(forces.shape)
        turned = thrust.beyond(np.tile(np.eye(6), (len(forces), 1)))
        for stations in self._stations:
            row, freedom, values = stations.held(turned)
            node = structure.connectivity[stations.element[row], 1 * (stations.at[row, 0] > 0)]
            np.add.at(forces, (node, freedom), values)
        first = geometry.system.displace(forces.transpose(2, 0, 1), imposed.transpose(2, 0, 1))
        held = [np.zeros((*each.by_motion.shape[:2], count)) for each in thrust.bowing]
        for each, slopes in zip(thrust.bowing, held, strict=True):
            element, size = each.pieces.element, slopes.shape[1]
            read = replace(each.pieces, element=np.intersect1d(element, probe.element))
            units = np.eye(size)[:, None].repeat(len(read.element), axis=1)
            for stations in self._stations:
                row, term, values = stations.held(LoadSet(size, couples=read.couples(units)))
                np.add.at(slopes, (np.searchsorted(element, stations.element[row]), term), values)
        response = system.settled(Response(thrust, first.reshape(count, -1).T, held))
        self._motions = first + response.further.T.reshape(first.shape)
        self._bowing = response.added()[0]

    def read(self, loads: LoadSet) -> Floats:
        """(c, k), for loads that hold no settlement and strain no shell.

        In second order, those on bars with thrust must be concentrated, as a vehicle's are.
        """
        ends, nodal, count = end_loads(self._bars, loads), loads.nodal, loads.vectors
        nodes = self._bars.structure.connectivity[ends.element]
        work = np.einsum("krea,rea->rk", self._motions[:, nodes], ends.equivalent.reshape(-1, 2, 6))
        total = summed(ends.vector, work, count)
        work = np.einsum("kra,ra->rk", self._motions[:, nodal.node], nodal.values)
        total += summed(nodal.vector, work, count)
        for stations in self._stations:
            _, vector, values = stations.held(loads)
            total += summed(vector, values, count)
        points = loads.points
        if len(own := np.flatnonzero(np.isin(points.element, self._bowing.couples.element))):
            chosen = np.unique(points.element[own])
            still = np.zeros((self._bowing.vectors, len(chosen), 12))
            bowed = Interior(self._bars, chosen, still, self._bowing)
            moved = bowed.local_motions(points.element[own], points.at[own])
            work = np.einsum("kra,ra->rk", moved, points.values[own])
            total += summed(points.vector[own], work, count)
        return total


def points_of(structure: Structure, probe: Probe) -> Floats:
    """(k, 3): a probe's sections, or else its nodes."""
    if not len(probe.element):
        return structure.coordinates[probe.node[probe.real_nodes(len(structure.coordinates))]]
    along = probe.at[:, None] * structure.axes[probe.element, 0]
    return np.asarray(structure.ends[probe.element, 0] + along)


def filled(marks: Floats, step: float, slack: float, path: Path = ()) -> Floats:
    """The distinct marks in order, with each gap that is longer than `step` evenly divided."""
    if not isinstance(step, Real) or not step > 0:
        raise ModelError(
            Problem(path, f"a step of {step!r} is not a valid length; give a positive number.")
        )
    marks = np.sort(marks)
    marks = marks[np.diff(marks, prepend=-np.inf) > slack]
    with np.errstate(over="ignore"):
        parts = np.maximum(np.ceil(np.diff(marks) / step - 1e-6), 1)
    limits.require("vehicle_positions", parts.sum(), path, "use a longer step")
    gap, index = ranges(np.zeros(len(parts), dtype=np.intp), parts.astype(np.intp))
    return np.asarray(np.r_[marks[gap] + (np.diff(marks) / parts)[gap] * index, marks[-1]])

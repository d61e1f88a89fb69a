"""Section forces as a user reads them: a bar's own, with those of the slab that acts with it."""

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.elements import Elements
from grillage.engine.elements.bar.beam import SECTION_SIGNS
from grillage.frame.structure import NODAL_FORCES, SECTION_FORCES, Structure
from grillage.results.probe import Probe, on_nodes


def reported(structure: Structure, element: Ints, forces: Floats) -> Floats:
    """Bars' own forces (..., k, 6) about the axes that their parts report them on."""
    shown = forces.copy()
    shown[..., 4] += forces[..., 0] * structure.parts.moment_axis[element]
    return shown


def _swing_at(structure: Structure, element: Ints, at: Floats) -> Floats:
    if structure.parts.swing is None:
        return np.zeros(len(element))
    start, end = structure.parts.swing[element].T
    return np.asarray(start + (end - start) * at / structure.lengths[element])


def tangents(structure: Structure, element: Ints, at: Floats) -> Floats:
    """(k, 3): the direction of the parts at k sections, about which they twist."""
    angle, axes = _swing_at(structure, element, at)[:, None], structure.axes[element]
    return np.asarray(np.cos(angle) * axes[:, 0] + np.sin(angle) * axes[:, 1])


def to_tangent(structure: Structure, element: Ints, at: Floats) -> Floats | None:
    """(k, 6, 6): from forces as reported in a chord's axes to those in its curve's, at k sections.

    None if no part is curved.
    """
    parts = structure.parts
    if parts.swing is None:
        return None
    angle = _swing_at(structure, element, at)
    turn = np.tile(np.eye(6), (len(angle), 1, 1))
    curved = np.flatnonzero(angle)
    bar, cos, sin = element[curved], np.cos(angle[curved]), np.sin(angle[curved])
    rotation = turn[curved]
    for x in (0, 3):
        rotation[:, x, x] = rotation[:, x + 1, x + 1] = cos
        rotation[:, x, x + 1], rotation[:, x + 1, x] = sin, -sin
    # T and My are reported about different points, so they turn as vectors only at the centroid.
    levers = np.zeros((len(bar), 6, 6))
    y, z = structure.sections.shear_centre[structure.section[bar]].T
    levers[:, 3, 1], levers[:, 3, 2], levers[:, 4, 0] = -z, y, parts.moment_axis[bar]
    rotation *= np.outer(SECTION_SIGNS, SECTION_SIGNS)
    turn[curved] = (np.eye(6) + levers) @ rotation @ (np.eye(6) - levers)
    return turn


def force_degree(structure: Structure) -> int:
    """Of the polynomial that a reported force follows between the ends of loads."""
    return 3 if structure.parts.swing is None else 4


def flange_weights(structure: Structure, element: Ints, at: Floats) -> Floats:
    """(k, 6, 12): what a flange adds at k sections, from what it adds at the bars' two ends.

    That is linear along the flexible length, and follows from statics beyond it.
    """
    within = at.clip(0, structure.lengths[element])
    far = (within / structure.lengths[element])[:, None, None]
    weights = np.concatenate([(1 - far) * np.eye(6), far * np.eye(6)], axis=2)
    weights[:, [4, 5]] += (at - within)[:, None, None] * weights[:, [2, 1]]
    return weights


def foundation_probe(structure: Structure, element: int, at: float) -> Probe:
    """What a foundation exerts on a bar at one section, per length and in local axes."""
    bed = np.zeros(6) if structure.foundations is None else structure.foundations[element]
    weights = 0.0 - bed[:, None] * np.kron(np.eye(2), structure.axes[element])
    place = np.array([element]), np.array([at]), np.array([True])
    return Probe(NODAL_FORCES, *place, motions=weights[:, None])


def section_probe(elements: Elements, element: int, at: float, after: bool) -> Probe:
    """The six reported forces at one section."""
    structure, bar, place = elements.structure, np.array([element]), np.array([at])
    forces = reported(structure, bar, np.eye(6)[:, None]).transpose(2, 1, 0)
    added = flange_weights(structure, bar, place)[0]
    if (turn := to_tangent(structure, bar, place)) is not None:
        forces, added = np.tensordot(turn[0], forces, 1), turn[0] @ added
    node, weights = np.empty(0, dtype=np.intp), None
    if (flanges := elements.flange_forces(bar)) is not None:
        node, ends = on_nodes(flanges)
        weights = np.tensordot(added, ends, 1)
    return Probe(SECTION_FORCES, bar, place, np.array([after]), forces, None, node, weights)

"""Probes of columns, walls, supports and storeys."""

from collections.abc import Sequence

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.elements import Elements
from grillage.engine.elements.bar.beam import SECTION_SIGNS
from grillage.engine.linalg.algebra import carry
from grillage.floor.mesh.frame import FloorFrame, Footing, MeshedColumn, MeshedWall
from grillage.floor.mesh.walls.sections import Section, end_section, foot_section, lintel_section
from grillage.floor.planar import XY, axes_along, left_of
from grillage.frame.structure import NODAL_FORCES, SECTION_FORCES
from grillage.results.probe import Probe, probe_of

Term = tuple[Floats, Probe]
"""A probe, and a matrix on its values."""

# A column's local x is +Z, its y is +Y, and its z is -X.
_COLUMN_AXES = np.array([[0.0, 0.0, 1.0], [0.0, 1.0, 0.0], [-1.0, 0.0, 0.0]])
# From N Vy Vz T My Mz in those axes to the force along x and along y that comes down from above.
_IN_PLAN = np.array([[0.0, 0, 1, 0, 0, 0], [0, -1, 0, 0, 0, 0]])


def turning(axes: Floats) -> Floats:
    """(..., 6, 6): a force and moment from global axes to the axes in these rows."""
    matrix = np.zeros((*axes.shape[:-2], 6, 6))
    matrix[..., :3, :3] = matrix[..., 3:, 3:] = axes
    return matrix


def _about_z(direction: XY) -> Floats:
    """(3, 3): rows are axes whose x is a direction in plan."""
    axes = np.eye(3)
    axes[:2, :2] = axes_along(direction)
    return axes


def _facing(member: MeshedColumn | MeshedWall) -> XY:
    """The direction that its section's axes are turned to, from +x."""
    if isinstance(member, MeshedColumn):
        return member.drawn.direction
    segment = member.drawn.segment
    return segment.direction if segment.axis < 0 else (1.0, 0.0)


def corner_probe(
    elements: Elements,
    names: tuple[str, ...],
    shells: Ints,
    shares: Floats,
    origin: Floats,
    rows: Floats,
) -> Probe:
    """`rows` times the resultant about a point of shares (k, 4) of some shells' corner forces."""
    if not len(shells):
        return Probe(names)
    structure = elements.structure
    arms = structure.coordinates[structure.shells.nodes[shells]] - origin
    weights = rows @ carry(arms).mT * shares[:, :, None, None]
    flat = csr_array(np.moveaxis(weights, 2, 0).reshape(len(rows), -1))
    return probe_of(names, csr_array(flat @ elements.shells.passed_forces(shells)))


def column_forces(
    frame: FloorFrame, column: MeshedColumn, at_top: bool, face: bool = False
) -> Probe:
    """At the level of the floor, or at the joint's face, by statics from its flexible length."""
    bar, level = np.array([column.bar]), column.storey - (not at_top)
    at = frame.structure.extents[bar, int(at_top)]
    if face and 1 <= level <= len(frame.levels):
        joint = frame.level(level).deck.joints.get(column.name)
        at = at + (joint.faces[not at_top] - joint.step if joint else 0.0)
    return Probe(SECTION_FORCES, bar, at, np.array([not at_top]), forces=np.eye(6)[:, None])


def wall_forces(
    elements: Elements, wall: MeshedWall, at_top: bool, pier: int | None = None
) -> Probe:
    """About its centre, in a column's axes. Those of a skew wall turn with it from x."""
    rows = SECTION_SIGNS[:, None] * turning(_COLUMN_AXES @ _about_z(_facing(wall)))
    return _in_walls(elements, SECTION_FORCES, end_section(wall, at_top, pier), rows)


def lintel_forces(frame: FloorFrame, elements: Elements, wall: MeshedWall, at: float) -> Probe:
    """In the axes of a beam on the wall's line."""
    rows = SECTION_SIGNS[:, None] * turning(_about_z(wall.drawn.segment.direction))
    return _in_walls(elements, SECTION_FORCES, lintel_section(wall, at, frame.walls), rows)


def _in_walls(elements: Elements, names: tuple[str, ...], section: Section, rows: Floats) -> Probe:
    terms = []
    for wall, forces, shares in section.readings:
        own = shares.any(axis=1)
        probe = corner_probe(elements, names, wall.shells[own], shares[own], section.origin, rows)
        terms.append((np.diag(forces).astype(np.float64), probe))
    return combined(names, terms)


def reaction(frame: FloorFrame, elements: Elements, footings: Sequence[Footing]) -> Probe:
    """The resultant reaction of some footings, about the mean of their points.

    Bearings that meet share that node's reaction equally. Walls that meet each take their own.
    """
    origin, parts = np.mean([footing.point for footing in footings], axis=0), []
    for footing in footings:
        if footing.kind == "wall":
            wall = next(w for w in frame.walls if w.storey == 1 and w.name == footing.name)
            rows = -carry(footing.point - origin).T
            parts.append(_in_walls(elements, NODAL_FORCES, foot_section(wall), rows))
        else:
            weights = carry(frame.structure.coordinates[footing.nodes] - origin).mT
            weights /= frame.footings_at[footing.nodes, None, None]
            parts.append(
                Probe(NODAL_FORCES, node=footing.nodes, reactions=weights.transpose(1, 0, 2))
            )
    return combined(NODAL_FORCES, [(np.eye(6), part) for part in parts])


def shear_terms(frame: FloorFrame, elements: Elements, storey: int) -> dict[tuple[str, str], Term]:
    """By kind and name, of each column and each wall: the force along x and along y that comes down
    from above, as a matrix on its section forces."""

    def in_plan(member: MeshedColumn | MeshedWall) -> Floats:
        return np.asarray(axes_along(_facing(member)).T @ _IN_PLAN)

    columns = [column for column in frame.columns if column.storey == storey]
    walls = [wall for wall in frame.walls if wall.storey == storey]
    return {("column", c.name): (in_plan(c), column_forces(frame, c, True)) for c in columns} | {
        ("wall", w.name): (in_plan(w), wall_forces(elements, w, False)) for w in walls
    }


def drift_matrices(frame: FloorFrame, storey: int) -> dict[int, Floats]:
    """How far a floor moves on the one below, in x and y at its centre and at two opposite corners:
    by level, a matrix (6, 3) on its `sway`."""
    meshed, found = frame.level(storey), {}
    points = meshed.deck.points
    places = np.array([meshed.centre, points.min(axis=0), points.max(axis=0)])
    for sign, each in [(1, meshed), *([(-1, frame.level(storey - 1))] if storey > 1 else [])]:
        turned = left_of(places - each.centre).reshape(-1, 1)
        found[each.number] = sign * np.hstack([np.tile(np.eye(2), (3, 1)), turned])
    return found


def sway(frame: FloorFrame, level: int) -> Probe:
    nodes, weights = frame.level(level).plane_motion()
    return Probe(("ux", "uy", "rz"), node=nodes, displacements=weights)


def combined(names: tuple[str, ...], terms: Sequence[Term]) -> Probe:
    """The sum of some probes of forces, displacements and reactions, each times a matrix."""
    probes = [probe for _, probe in terms] or [Probe(names)]

    def weights(name: str, places: str) -> Floats | None:
        own = [(rows, getattr(probe, name), len(getattr(probe, places))) for rows, probe in terms]
        if all(given is None for _, given, _ in own):
            return None
        each = [
            np.zeros((len(names), 6 * count))
            if given is None
            else rows @ given.reshape(len(given), -1)
            for rows, given, count in own
        ]
        return np.concatenate(each, axis=1).reshape(len(names), -1, 6)

    return Probe(
        names,
        np.concatenate([probe.element for probe in probes]),
        np.concatenate([probe.at for probe in probes]),
        np.concatenate([probe.after for probe in probes]),
        forces=weights("forces", "element"),
        node=np.concatenate([probe.node for probe in probes]),
        displacements=weights("displacements", "node"),
        reactions=weights("reactions", "node"),
    )

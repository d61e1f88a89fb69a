"""Resultants of parallel elements: a wall's pier and strips, or all that crosses a cut."""

from dataclasses import replace

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError
from grillage.floor.distribute import patch_loads, slack_of
from grillage.floor.generated import FloorFrame, Storey, carried
from grillage.floor.patches import Patches
from grillage.floor.places import AXES, Interval, figure
from grillage.floor.webs import SLAB
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import SECTION_FORCES, Structure
from grillage.results.probe import Probe

# From section forces to the force and moment vectors on the face that looks along +x, and back.
_ON_FACE = np.array([1.0, -1.0, -1.0, 1.0, -1.0, 1.0])


def resultant(
    structure: Structure, element: Ints, at: Floats, after: bool, share: Floats, origin: Floats
) -> Probe:
    """The section forces of parallel elements, taken together about one point."""
    axes = structure.axes[element[0]]
    arm = (structure.ends[element, 0] - origin) @ axes.T
    arm[:, 0] += at
    carry = carried(arm)
    centre = structure.sections.shear_centre[structure.section[element]]
    carry[:, 3, 1] -= centre[:, 1]
    carry[:, 3, 2] += centre[:, 0]
    weights = carry * np.outer(_ON_FACE, _ON_FACE) * share[:, None, None]
    sides = np.full(len(element), after)
    return Probe(SECTION_FORCES, element, at, sides, forces=weights.transpose(1, 0, 2))


def cut(
    frame: FloorFrame,
    storey: Storey,
    drawn: Patches,
    columns: int,
    place: tuple[int, float, Interval],
    after: bool | None,
) -> tuple[Probe, Floats]:
    """A cut across `axis` at a coordinate, over a range: its probe, and (columns, 6) to add.

    The addition is what the slab carries across the cut on its way to the nearest members.
    """
    axis, at, (low, high) = place
    mesh, pieces, slack = storey.deck.mesh, storey.deck.mesh.pieces, slack_of(storey.deck)
    inside = _share_within(storey, (low, high)) * (pieces.axis == axis)
    for side in (True, False) if after is None else (after,):
        nudged = at + (slack if side else -slack)
        piece = np.flatnonzero((inside > 0) & ((pieces.extent < nudged).sum(axis=1) == 1))
        if len(piece):
            break
    else:
        raise ModelError(
            f"the cut at {AXES[axis]} = {figure(at)} crosses nothing on level "
            f"{storey.level.number}; check its place, `between` and `side`."
        )
    if np.isfinite(low):
        middle = (low + high) / 2
    else:
        lines = mesh.points[:, 1 - axis]
        middle = (lines.min() + lines.max()) / 2
    origin = np.r_[(at, middle) if axis == 0 else (middle, at), storey.level.elevation]
    start, end = mesh.flexible[piece].T
    element, structure = piece + storey.first_element, frame.structure
    probe = resultant(
        structure, element, np.clip(at, start, end) - start, side, inside[piece], origin
    )

    if np.isfinite(low):
        drawn = drawn.cut_along(1 - axis, np.array([low, high]))[0]
    across = drawn.centres[:, 1 - axis]
    drawn = drawn[(across >= low - slack) & (across <= high + slack)]
    handed = _before(structure, patch_loads(storey, drawn, columns), axis, nudged, origin)
    drawn = drawn.cut_along(axis, np.array([at]))[0]
    drawn = drawn[drawn.centres[:, axis] < nudged]
    points = np.column_stack([drawn.centres, np.full(len(drawn.force), origin[2])])
    vectors = np.outer(drawn.force, [0.0, 0.0, -1.0, 0.0, 0.0, 0.0])
    local = handed - _summed(drawn.column, points - origin, vectors, columns)
    turned = local.reshape(columns, 2, 3) @ structure.axes[element[0]].T
    return probe, turned.reshape(columns, 6) * _ON_FACE


def _share_within(storey: Storey, extent: Interval) -> Floats:
    """How much of each piece lies in a range across it. Neighbouring ranges add up."""
    mesh, slack = storey.deck.mesh, slack_of(storey.deck)
    line, sides = mesh.pieces.at, mesh.pieces.slab >= 0
    sides = sides | ~sides.any(axis=1, keepdims=True)
    widths = np.where(mesh.kind[:, None] == SLAB, mesh.pieces.tributary, 4 * slack * sides)
    at_limit = np.abs(line[:, None] - extent) <= slack
    limits = np.where(at_limit, 0.0, extent - line[:, None])
    reached = limits.clip(-widths[:, :1], widths[:, 1:])
    return np.asarray(np.diff(reached)[:, 0] / widths.sum(axis=1))


def _before(structure: Structure, loads: LoadSet, axis: int, at: float, origin: Floats) -> Floats:
    """(columns, 6): the resultant of those of a deck's uniform loads that lie before a cut."""
    nodal, points, spans = loads.nodal, loads.points, loads.spans
    places = structure.coordinates[nodal.node]
    before = places[:, axis, None] < at
    total = _summed(nodal.column, places - origin, nodal.values * before, loads.columns)

    def reach(element: Ints) -> Floats:
        """How far along each element the cut lies; endless for one that runs beside it."""
        line = structure.coordinates[structure.connectivity[element, 0], axis]
        crosses = np.abs(structure.axes[element, 0, axis]) > 0.5
        beside = np.where(line < at, np.inf, -np.inf)
        return np.where(crosses, at - structure.ends[element, 0, axis], beside)

    start, end = spans.extent.T
    end = reach(spans.element).clip(start, end)
    lumped = replace(
        points,
        column=spans.column,
        element=spans.element,
        at=(start + end) / 2,
        values=spans.values[:, 0] * (end - start)[:, None],
    )
    passed = replace(points, values=points.values * (points.at < reach(points.element))[:, None])
    for rows in (lumped, passed):
        axes = structure.axes[rows.element]
        places = structure.ends[rows.element, 0] + axes[:, 0] * rows.at[:, None]
        vectors = (rows.values.reshape(-1, 2, 3) @ axes).reshape(-1, 6)
        total += _summed(rows.column, places - origin, vectors, loads.columns)
    return total


def _summed(column: Ints, arms: Floats, vectors: Floats, columns: int) -> Floats:
    total = np.zeros((columns, 6))
    moments = vectors[:, 3:] + np.cross(arms, vectors[:, :3])
    np.add.at(total, column, np.hstack([vectors[:, :3], moments]))
    return total

"""A floor's mass: each part of its weight over g, at its true place and height."""

from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.floor.loads.loader import FloorLoads
from grillage.floor.mesh.frame import FloorFrame, MeshedLevel
from grillage.floor.model import has_shear_deformation
from grillage.floor.modes.weights import SLAB, UPRIGHTS, WEBS, floor_weights
from grillage.frame.mass.inertia import (
    BarMass,
    Mass,
    gravity,
    inertia_of,
    require_mass,
    section_gyration,
)
from grillage.frame.mass.of_frame import self_weight_warnings
from grillage.frame.mass.weights import BarWeights, Weights, uplift_warnings
from grillage.frame.structure import Structure
from grillage.frame.ties import groups, joined_pairs

VERTICAL = np.diag([0.0, 0, 1, 1, 1, 0])
"""Projects a motion on to the deflection and its slopes."""


class _Layout(NamedTuple):
    """For k nodes or bars, and each of the three kinds of weight."""

    height: Floats
    """(k, 3): of its centre, above the node or the bar's axis."""
    gyration: Floats
    """(k, 3, 3, 3): its own rotary inertia, per mass."""
    reach: Floats
    """(k,): the farthest in plan that a weight's centre can lie."""


def floor_mass(frame: FloorFrame, loads: FloorLoads) -> tuple[Mass, tuple[str, ...]]:
    """With its warnings."""
    floor, structure = frame.plan.floor, frame.structure
    weights, warnings = _not_upwards(floor_weights(frame, loads))
    warnings += self_weight_warnings(floor, floor.loads)
    of_nodes, of_bars = _layouts(frame)
    g = gravity(floor)
    nodes = _inertia(weights.nodes[:, None] / g, of_nodes)[:, 0]
    # Lumps at nodes make up a level's inertia in plan. Alone, a node turns almost freely in plan.
    nodes[:, 5], nodes[:, :, 5] = 0.0, 0.0
    points, spans = (
        BarMass(element, extent, _inertia(values / g, _Layout(*(a[element] for a in of_bars))))
        for element, extent, values in (weights.points, weights.spans)
    )
    mass = Mass(nodes, points, spans)
    require_mass(floor, mass)
    if frame.plan.classical:
        note = (
            "the classical idealisation does not sway, and its ribs vibrate independently; for the "
            'modes of the real floor, use idealisation = "grillage".'
        )
        return mass.acting(structure, np.diag(np.eye(6)[2])), (*warnings, note)
    # Its one fixed node is no real support, so a part on bearings alone has no modes in plan.
    return mass.acting(structure, VERTICAL, _on_bearings(frame)), warnings


def _on_bearings(frame: FloorFrame) -> Bools:
    structure = frame.structure
    part = groups(len(structure.coordinates), joined_pairs(structure))
    held = [node for own in frame.footings if own.kind != "bearing" for node in own.nodes]
    return np.asarray(~np.isin(part, part[held]))


def _not_upwards(weights: Weights) -> tuple[Weights, tuple[str, ...]]:
    """With no negative weight, and a warning if loads act upwards.

    Self-weight is handed on as sums and differences, so it too may be negative here and there.
    That is taken from the rest of it.
    """
    nodes, points, spans = weights
    parts = nodes[:, None], points.values, spans.values
    sizes = np.ones(len(nodes)), np.ones(len(points.element)), np.diff(spans.extent)[:, 0]
    kept = [values * (values[..., :1] > 0) for values in parts]
    before, after = (
        sum(size @ values[..., 0].mean(axis=1) for size, values in zip(sizes, each, strict=True))
        for each in (parts, kept)
    )
    assert isinstance(before, np.ndarray) and isinstance(after, np.ndarray)
    factors = before.clip(0) / after.clip(1e-300)
    factors[SLAB] = 1.0
    nodal, concentrated, spread = (values * factors[:, None] for values in kept)
    found = Weights(
        nodal[:, 0], BarWeights(*points[:2], concentrated), BarWeights(*spans[:2], spread)
    )
    return found, uplift_warnings(before[SLAB], after[SLAB])


def _inertia(masses: Floats, layout: _Layout) -> Floats:
    """(k, j, 6, 6) from (k, j, 3, 3): each kind's mass, and its first moments in plan.

    A load's clamping moments come with it, and may outweigh a small force.
    """
    total = np.zeros((*masses.shape[:2], 6, 6))
    for kind in (SLAB, WEBS, UPRIGHTS):
        some = np.flatnonzero(masses[:, :, kind, 0].any(axis=1))
        mass, moments = masses[some, :, kind, 0], masses[some, :, kind, 1:]
        least = np.linalg.norm(moments, axis=2) / layout.reach[some, None]
        arm = np.empty((*mass.shape, 3))
        arm[..., :2] = moments / np.maximum(mass, least).clip(1e-300)[..., None]
        arm[..., 2] = layout.height[some, None, kind]
        total[some] += inertia_of(mass, arm, layout.gyration[some, None, kind])
    return total


def _layouts(frame: FloorFrame) -> tuple[_Layout, _Layout]:
    """Of the nodes, and of the bars."""
    structure = frame.structure
    nodes, bars = (
        _Layout(np.zeros((count, 3)), np.zeros((count, 3, 3, 3)), np.full(count, frame.plan.hair))
        for count in (len(structure.coordinates), len(structure.section))
    )
    if frame.plan.classical:
        return nodes, bars
    rotary = has_shear_deformation(frame.plan.floor.analysis)
    for meshed in frame.levels:
        _lay_out_slab(structure, meshed, nodes)
        if len(meshed.bars):
            _lay_out_webs(structure, meshed, nodes, bars, rotary)
    if frame.columns:
        own = np.array([column.bar for column in frame.columns])
        sections = [column.drawn.properties for column in frame.columns]
        constants = np.array([(p.A, p.Iy, p.Iz, p.Iyz) for p in sections])
        bars.gyration[own, UPRIGHTS] = section_gyration(structure.axes[own], constants, rotary)
    return nodes, bars


def _lay_out_slab(structure: Structure, meshed: MeshedLevel, nodes: _Layout) -> None:
    """At a node, the slab is the mean of the cells round it."""
    cells, own = meshed.deck.cells, meshed.nodes
    volumes = structure.facets.corner_areas[meshed.shells] * cells.thickness[:, None]
    total = np.bincount(cells.nodes.ravel(), volumes.ravel(), len(own)).clip(1e-300)

    def mean(values: Floats) -> Floats:
        weighted = (volumes * values[:, None]).ravel()
        return np.asarray(np.bincount(cells.nodes.ravel(), weighted, len(own)) / total)

    nodes.height[own, SLAB] = mean(meshed.level.node_depth + cells.top - cells.thickness / 2)
    nodes.gyration[own, SLAB] = mean(cells.thickness**2 / 12)[:, None, None] * np.diag([1, 1, 0])
    extents = np.linalg.norm(cells.outline - cells.centres[:, None], axis=2).max(axis=1)
    np.maximum.at(nodes.reach, own[cells.nodes], 2 * extents[:, None])


def _lay_out_webs(
    structure: Structure, meshed: MeshedLevel, nodes: _Layout, bars: _Layout, rotary: bool
) -> None:
    """A web's weight is what it has outside the slab, so its centre is that of the rest."""
    deck, own, ends = meshed.deck, meshed.bars, structure.connectivity[meshed.bars]
    piece, axis = deck.bars.piece, structure.arms[own, 0, 2]
    A, Iy, Iz, width, depth, top, centroid = (
        deck.pieces.of(name)[piece]
        for name in ("A", "Iy", "Iz", "width", "depth", "top", "centroid")
    )
    # Heights are above the nodes. The slab's thickness is that of its rotary inertia.
    datum = meshed.level.node_depth
    slab, centre = nodes.height[ends, SLAB].mean(axis=1), datum - centroid
    half = np.sqrt(3 * nodes.gyration[ends, SLAB, 0, 0]).min(axis=1)
    high = np.minimum(slab + half, datum + top)
    low = np.maximum(slab - half, datum + top - depth)
    covered = width * deck.pieces.beside[piece].mean(axis=1)
    shared = np.minimum(covered * (high - low).clip(0), 0.9 * A)
    lever, rest = (high + low) / 2 - centre, A - shared
    shift = -shared * lever / rest
    Iy = Iy - shared * ((high - low) ** 2 / 12 + lever**2) - rest * shift**2
    constants = np.column_stack([rest, Iy.clip(0), Iz * rest / A, 0 * A])
    bars.height[own, SLAB], bars.height[own, WEBS] = slab - axis, centre + shift - axis
    bars.gyration[own, WEBS] = section_gyration(structure.axes[own], constants, rotary)
    np.maximum.at(nodes.reach, ends, np.maximum(width, structure.lengths[own])[:, None])
    bars.reach[own] = nodes.reach[ends].max(axis=1)
    areas = np.bincount(ends.ravel(), rest.repeat(2), len(nodes.reach))
    moments = np.bincount(ends.ravel(), (rest * (centre + shift)).repeat(2), len(nodes.reach))
    nodes.height[:, WEBS] += moments / areas.clip(1e-300)

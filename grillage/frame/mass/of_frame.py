"""A frame's mass, from its self-weight or from the load cases that `mass` names."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from msgspec import structs

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError, Problem
from grillage.frame.common import Load, Model
from grillage.frame.compile import CompiledFrame
from grillage.frame.loads import LoadReader
from grillage.frame.loadset import LoadSet, NodeRows
from grillage.frame.mass.inertia import (
    BarMass,
    Mass,
    gravity,
    in_pieces,
    inertia_of,
    require_mass,
    require_weights,
    section_gyration,
)
from grillage.frame.mass.weights import BarWeights, uplift_warnings, weights_of
from grillage.frame.model import (
    DistributedLoad,
    Frame,
    FrameLoad,
    FrameVehicleLoad,
    NodeLoad,
    PointLoad,
    PressureLoad,
    SelfWeight,
)
from grillage.frame.shells import pressures, shell_weights
from grillage.frame.structure import Structure
from grillage.sections.properties import section_properties
from grillage.sections.taper import Taper

MOVING_MASS = (
    "a moving vehicle has no fixed position, so it cannot count as mass; move it to another case."
)
_TAPER_PIECES = 12
_TO_GAUSS = 0.5 + np.array([[1, -1], [-1, 1]]) / 12**0.5


def frame_mass(frame: Frame, compiled: CompiledFrame) -> tuple[Mass, tuple[str, ...]]:
    """With its warnings."""
    structure, g = compiled.structure, gravity(frame)
    loads = [load for load in frame.loads if frame.mass.get(load.case)]
    for index, load in enumerate(frame.loads):
        if isinstance(load, FrameVehicleLoad) and frame.mass.get(load.case):
            raise ModelError(Problem(("loads", index), MOVING_MASS))
    own = sum(frame.mass[load.case] for load in loads if isinstance(load, SelfWeight))
    if not frame.mass:
        own = 1.0
        used = [frame.sections[member.section].material for member in frame.members.values()]
        require_weights(frame, used + [shell.material for shell in frame.shells.values()])
    weights = weights_of(structure, _on_nodes_and_bars(frame, compiled, loads, own))
    on_shells = _on_shells(frame, structure, loads, own)
    areas = structure.facets.corner_areas

    def total(least: float) -> float:
        parts = (weights.nodes, weights.points.values[:, 0], weights.spans.values)
        nodes, points, spans = (each[..., 0].sum(axis=-1).clip(least) for each in parts)
        shells = on_shells.sum(axis=1).clip(least) @ areas.sum(axis=1)
        along = spans.mean(axis=1) @ np.diff(weights.spans.extent)[:, 0]
        return float(nodes.sum() + points.sum() + along + shells)

    nodes = inertia_of(weights.nodes[..., 0].sum(axis=1).clip(0) / g)
    np.add.at(nodes, structure.shells.nodes, _of_shells(structure, on_shells / g))
    element, extent, values = weights.points
    points = BarMass(element, extent, inertia_of(values[..., 0].sum(axis=2).clip(0) / g))
    spans = weights.spans._replace(values=weights.spans.values / g)
    mass = Mass(nodes, points, _of_spans(frame, structure, spans))
    require_mass(frame, mass)
    forgotten = self_weight_warnings(frame, frame.loads)
    return mass, (*uplift_warnings(total(-np.inf), total(0.0)), *forgotten)


def self_weight_warnings(model: Model, loads: Iterable[Load]) -> tuple[str, ...]:
    """If the model has a self-weight, and `mass` seems to have forgotten it."""
    cases = [load.case for load in loads if isinstance(load, SelfWeight)]
    if not cases or not model.mass or model.mass.keys() & cases:
        return ()
    return (
        f"the self-weight is in the load case {cases[0]!r}, which `mass` does not name, so the "
        "structure itself has no mass; add that case, with a factor of 0 if you mean that.",
    )


def _on_nodes_and_bars(
    frame: Frame, compiled: CompiledFrame, loads: list[FrameLoad], own: float
) -> LoadSet:
    """Two vectors: the members' own weight, and what they and the nodes carry."""
    carried: list[FrameLoad] = [
        load for load in loads if isinstance(load, NodeLoad | PointLoad | DistributedLoad)
    ]
    weight = SelfWeight(case="".join(frame.mass) + " weight")
    chosen = structs.replace(frame, loads=carried + [weight] * (own > 0), cases={})
    if not chosen.loads:
        return LoadSet(2)
    loading = LoadReader(chosen, compiled.structure, compiled.nodes, compiled.members).loading()
    factors = [(0, frame.mass[c]) if c in frame.mass else (own, 0) for c in loading.case]
    found = loading.loads.combined(np.array(factors, dtype=float))
    # The shells' weight stands on their nodes, where it has lost its height.
    kept = found.nodal.vector == 1
    return replace(found, nodal=NodeRows(*(rows[kept] for rows in vars(found.nodal).values())))


def _on_shells(frame: Frame, structure: Structure, loads: list[FrameLoad], own: float) -> Floats:
    """(s, 2): per area, the shells' own weight and what they carry."""
    found = np.zeros((len(structure.shells), 2))
    found[:, 0] = -own * shell_weights(frame)[:, 2]
    if pressed := [load for load in loads if isinstance(load, PressureLoad)]:
        load, shell, pressure = pressures(frame, structure, pressed)
        factors = np.array([frame.mass[each.case] for each in pressed])
        np.add.at(found[:, 1], shell, -pressure[:, 2] * factors[load])
    return found


def _of_shells(structure: Structure, masses: Floats) -> Floats:
    """(s, 4, 6, 6): each corner takes its share of the area, in the shell's mid-plane."""
    table, normal = structure.shells, structure.facets.axes[:, 2]
    whole = masses.sum(axis=1).clip(0)
    own = table.thickness**2 / 12 * np.minimum(masses[:, 0], whole) / whole.clip(1e-300)
    gyration = own[:, None, None] * (np.eye(3) - normal[:, :, None] * normal[:, None])
    at_corners = whole[:, None] * structure.facets.corner_areas
    return inertia_of(at_corners, table.arms, gyration[:, None])


def _of_spans(frame: Frame, structure: Structure, masses: BarWeights) -> BarMass:
    """What a member carries lies on its line of centroids."""
    element, extent, values = masses
    if structure.tapers is not None:
        shares = np.diff(extent)[:, 0] / structure.lengths[element]
        counts = np.ceil(_TAPER_PIECES * shares * (structure.tapers.kind[element] >= 0) - 1e-9)
        element, extent, values = in_pieces(*masses, counts.clip(1).astype(np.intp))
    whole = values[..., 0].sum(axis=2).clip(0)
    # Along a taper the rotary inertia is the line through its values at two Gauss points.
    own = np.minimum(values[..., 0, 0], whole) @ _TO_GAUSS
    bar, rotary = element.repeat(2), frame.analysis.shear_deformation
    constants = _gross(frame, structure, bar, (extent @ _TO_GAUSS).ravel())
    turning = section_gyration(structure.axes[bar], constants, rotary).reshape(-1, 2, 9)
    inertia = inertia_of(whole)
    at_ends = np.linalg.inv(_TO_GAUSS) @ (turning * own[..., None])
    inertia[..., 3:, 3:] = at_ends.reshape(-1, 2, 3, 3)
    return BarMass(element, extent, inertia)


def _gross(frame: Frame, structure: Structure, element: Ints, at: Floats) -> Floats:
    """(k, 4): A, Iy, Iz and Iyz at some sections, with no stiffness factor."""
    plain = [structs.replace(section, factors=None) for section in frame.sections.values()]
    table = [(p.A, p.Iy, p.Iz, p.Iyz) for p in map(section_properties, plain)]
    found = np.reshape(table, (-1, 4))[structure.section[element]]
    if (tapers := structure.tapers) is not None:
        kinds = tuple(
            Taper(*(structs.replace(end, factors=None) for end in (kind.start, kind.end)))
            if kind.start.factors or kind.end.factors
            else kind
            for kind in tapers.kinds
        )
        own = tapers.kind[element] >= 0
        share = (at / structure.lengths[element])[own]
        found[own] = replace(tapers, kinds=kinds).constants(element[own], share)[:, :4]
    return found

"""The section of each piece: its web, if it has one, and the slab that it stands for."""

from dataclasses import dataclass

import numpy as np

from grillage.arrays import Bools, Floats
from grillage.floor.layout import oriented
from grillage.floor.mesh import Mesh
from grillage.floor.plan import Level, Plan
from grillage.floor.webs import BEAM, RIB, SLAB, WALL
from grillage.sections.properties import shear_modulus

# The most of the slab's in-plane shear flexibility that sideways bending of a web may take.
_WEB_SHARE_OF_SHEAR = 0.75


@dataclass(frozen=True)
class Composite:
    """One row a piece. Depths are measured down from the top of the slab."""

    E: Floats
    G: Floats
    A: Floats
    Iy: Floats
    Iz: Floats
    J: Floats
    Az: Floats
    centroid: Floats
    shear_centre: Floats
    slab_plane: Floats
    torque_share: Floats


def composite_sections(plan: Plan, level: Level, mesh: Mesh) -> Composite:
    """Sections by the recipe of docs/idealisation.md, the slab transformed to the web's modulus."""
    pieces, kind, web = mesh.pieces, mesh.kind, mesh.of_pieces
    factors = plan.floor.analysis.factors
    slabs = [(s.thickness, s.material.E, shear_modulus(s.material)) for s in level.slabs]
    t, slab_E, slab_G = np.array([*slabs, (0.0, 0.0, 0.0)]).T[:, pieces.slab]
    E = np.where(kind == SLAB, slab_E.max(axis=1), web("E"))
    G = np.where(kind == SLAB, slab_G.max(axis=1), web("G"))
    flange = pieces.flange
    if plan.classical:
        to_mid_gap = np.maximum(pieces.tributary - web("width")[:, None] / 2, 0)
        flange = np.where(kind[:, None] == RIB, to_mid_gap, 0.0)

    areas = flange * t * slab_E / E[:, None]
    A = web("A") + areas.sum(axis=1)
    centroid = (web("A") * web("centroid") + (areas * t / 2).sum(axis=1)) / A
    Iy = web("Iy") + web("A") * (web("centroid") - centroid) ** 2
    Iy += (areas * (t**2 / 12 + (t / 2 - centroid[:, None]) ** 2)).sum(axis=1)
    Iy = np.where(np.isnan(web("flanged_Iy")), Iy, web("flanged_Iy"))
    sideways = (web("width")[:, None] + flange) / 2 * [-1, 1]
    Iz = web("Iz") + (areas * (flange**2 / 12 + sideways**2)).sum(axis=1)
    Iz -= (areas * sideways).sum(axis=1) ** 2 / A
    J = web("J") + factors.slabs.torsion * (flange * t**3 / 6 * slab_G).sum(axis=1) / G

    by_kind = [factors.ribs.bending, factors.beams.bending, 1.0, factors.slabs.bending]
    # The whole modulus, since much of a hanging member's bending stiffness is E A e².
    E = E * np.array(by_kind)[kind]
    sheared = (kind == WALL) | ((kind != SLAB) & plan.floor.analysis.shear_deformation)
    Az = np.where(sheared, web("Az"), np.inf)
    if plan.classical:
        plane = np.full(len(A), level.node_depth)
        J = np.where(twists_only(level, mesh), J, 0.0)
        return Composite(E, G, A, Iy, Iz, J, Az, plane, plane, plane, np.ones(len(A)))

    in_slab = t.sum(axis=1) > 0
    plane = _ratio((t**2).sum(axis=1) / 2, t.sum(axis=1), level.node_depth)
    shear_stiffness = _ratio((flange * t * slab_G).sum(axis=1), flange.sum(axis=1), 0.0)
    Iz = _in_plane_inertia(mesh, Iz, shear_stiffness / E)
    share = np.where(kind == SLAB, 1.0, _ratio(web("J"), J, 0.0))
    shear_centre = np.where(in_slab, plane, centroid)
    return Composite(E, G, A, Iy, Iz, J, Az, centroid, shear_centre, plane, share)


def twists_only(level: Level, mesh: Mesh) -> Bools:
    """The beams that ribs frame into, which the classical idealisation holds vertically."""
    rib_axis = np.array([slab.one_way_axis for slab in level.slabs] + [-1])[mesh.pieces.slab]
    across = (rib_axis == 1 - mesh.pieces.axis[:, None]).any(axis=1)
    return np.asarray(across & (mesh.kind == BEAM))


def _ratio(top: Floats, bottom: Floats, otherwise: float) -> Floats:
    ratio = np.full(len(top), otherwise)
    np.divide(top, bottom, out=ratio, where=bottom > 0)
    return ratio


def _in_plane_inertia(mesh: Mesh, Iz: Floats, Gt_over_E: Floats) -> Floats:
    """Iz that makes the grid, a Vierendeel girder in plan, as stiff in shear as the slab.

    Under a uniform shear flow a piece stores `needed / Iz` of the energy that its part of the
    slab would. Webs keep their own Iz, and the strips across them take what is left.
    """
    pieces, strip = mesh.pieces, mesh.kind == SLAB
    width, clear = pieces.tributary.sum(axis=1), pieces.flange.sum(axis=1)
    needed = _ratio(Gt_over_E * (width * np.diff(mesh.flexible)[:, 0]) ** 2, 12 * clear, 0.0)
    Iz = np.maximum(Iz, needed / _WEB_SHARE_OF_SHEAR)
    own_share = np.where(strip, 0.5, needed / Iz)

    taken = []
    for axis in (0, 1):
        step = np.arange(len(mesh.piece[axis]))[:, None]
        low, high = (mesh.piece[axis][step, bound] for bound in mesh.bounds[axis])
        weights = pieces.tributary[low, 1], pieces.tributary[high, 0]
        shares = weights[0] * own_share[low] + weights[1] * own_share[high]
        taken.append(shares / np.maximum(weights[0] + weights[1], np.finfo(float).tiny))
    left, weight = np.zeros(len(Iz)), np.zeros(len(Iz))
    for axis in (0, 1):
        step, cell = np.nonzero(oriented(mesh.layout.slab, axis) >= 0)
        along, across = mesh.coordinates[axis], mesh.coordinates[1 - axis]
        area = np.diff(along)[step] * np.diff(across)[cell]
        for bound in mesh.bounds[axis]:
            piece = mesh.piece[axis][step, bound[step, cell]]
            left += np.bincount(piece, area * (1 - taken[1 - axis][cell, step]), len(Iz))
            weight += np.bincount(piece, area, len(Iz))
    return np.where(strip, needed / _ratio(left, weight, 0.5), Iz)

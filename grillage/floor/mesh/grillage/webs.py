"""Ribs and beams as pieces between nodes, and as bars with rigid ends.

A bar is the web alone, over its full depth. Its flange is the slab's shells.
"""

import numpy as np
import shapely

from grillage.arrays import Bools, Floats, Ints
from grillage.floor.mesh.builder import section_rows
from grillage.floor.mesh.deck import Cells, WebBars
from grillage.floor.mesh.grillage.drawing import Drawing, cracked_depth
from grillage.floor.mesh.grillage.ends import ends_of
from grillage.floor.mesh.grillage.hinges import past_joints
from grillage.floor.mesh.grillage.joints import Hold
from grillage.floor.mesh.grillage.network import Edges, Network
from grillage.floor.mesh.pieces import INWARDS, Pieces
from grillage.floor.mesh.tiling import side_keys
from grillage.floor.model import FloorAnalysis, has_shear_deformation
from grillage.floor.plan.records import BeamRun
from grillage.floor.plan.webs import WALL, Web, flanged_inertia
from grillage.floor.planar import PARALLEL, cross, dot, least_of_each, left_of, norm

# A band beam's shells are its stiffness. Its bar only marks the line on which it is reported.
_MARKER = 1e-9
# Slab thicknesses on each side. It only has to be roughly right.
_BEAM_FLANGE = 6.0


def pieces_of(
    drawing: Drawing, network: Network, edges: Edges, rigid: Bools
) -> tuple[Pieces, Ints]:
    """With the stroke of each. `rigid` tells which of the bearings are."""
    strokes, own = drawing.strokes, edges.segment < len(drawing.strokes)
    stroke, nodes = edges.segment[own], edges.nodes[own]
    kinds = np.array([each.web.kind for each in strokes], dtype=np.intp)
    # Of two webs on one edge the later stays, but a wall may lie under either.
    keys = 2 * side_keys(nodes)[:, 0] + (kinds[stroke] == WALL)
    kept = len(keys) - 1 - np.unique(keys[::-1], return_index=True)[1]
    stroke, nodes = stroke[kept], nodes[kept]
    line, direction, across = _lines(drawing, network, kinds)
    line, direction, across = line[stroke], direction[stroke], across[stroke]
    extent = dot(network.points[nodes], direction[:, None])
    order = np.lexsort((extent[:, 0], line))
    stroke, nodes, direction = stroke[order], nodes[order], direction[order]

    sides = _beside(network.points[nodes], direction, network.slack)
    in_panel = _slab_at(drawing, sides)[0] > 0
    webs = [web for each in strokes for web in (each.web, each.edge_web or each.web)]
    resting = side_keys(edges.nodes[np.isin(edges.segment - len(strokes), np.flatnonzero(rigid))])
    pieces = Pieces(
        webs=tuple(webs),
        web=2 * stroke + ~in_panel.all(axis=1),
        line=line[order],
        nodes=nodes,
        direction=direction,
        across=across[order],
        offset=np.array([each.offset for each in strokes])[stroke],
        extent=extent[order],
        beside=shapely.contains_xy(drawing.region, sides[..., 0], sides[..., 1]),
        on_bearing=np.isin(side_keys(nodes)[:, 0], resting),
    )
    return pieces, stroke


def _lines(drawing: Drawing, network: Network, kinds: Ints) -> tuple[Ints, Floats, Floats]:
    """For each stroke: its line's number, direction, and distance to the left of the origin."""
    ends, direction = network.segments[: len(kinds)], network.directions[: len(kinds)]
    # Parallel lines share the direction of the longest, so that their places can be compared.
    heading = _alike(np.arctan2(direction[:, 1], direction[:, 0]), PARALLEL)
    direction = direction[least_of_each(heading, -norm(ends[:, 1] - ends[:, 0]))][heading]
    direction = np.where(
        np.abs(direction[:, ::-1]) < 1e-12,
        np.sign(direction),
        direction * (np.abs(direction) >= 1e-12),
    )
    middles = ends.mean(axis=1)
    # Lines along y are numbered towards +x.
    aside = cross(direction, middles - network.points[0]) * np.where(direction[:, 0] == 0, -1, 1)
    runs = [each.web.run for each in drawing.strokes]
    # The chords of an arc come last, in order round it.
    chord = np.array([bool(run and run.segment.turn) for run in runs]) * np.arange(1, len(runs) + 1)
    keys = np.column_stack([kinds == WALL, chord, heading, _alike(aside, 1e-3 * network.slack)])
    return (
        np.unique(keys, axis=0, return_inverse=True)[1].ravel(),
        direction,
        cross(direction, middles),
    )


def _alike(values: Floats, gap: float) -> Ints:
    """Numbers values in ascending order, and alike where they are within a gap."""
    order = np.argsort(values)
    found = np.empty(len(values), dtype=np.intp)
    found[order] = np.cumsum(np.diff(values[order], prepend=values[order[:1]]) > gap)
    return found


def _beside(ends: Floats, direction: Floats, distance: float) -> Floats:
    """(k, 2, 2): a point just to the right of each piece's middle, and one just to the left."""
    return np.asarray(
        ends.mean(axis=1)[:, None] - distance * INWARDS[:, None] * left_of(direction)[:, None]
    )


def _slab_at(drawing: Drawing, points: Floats) -> Floats:
    """(2, ...): the slab's thickness, and its top."""
    found = np.zeros((*points.shape[:-1], 2))
    for polygon, *own in drawing.panels:
        found[shapely.contains_xy(polygon, points[..., 0], points[..., 1])] = own
    return np.moveaxis(found, -1, 0)


def rests(pieces: Pieces) -> Bools:
    """The pieces that lie on a bearing or a wall."""
    keys = side_keys(pieces.nodes)[:, 0]
    return np.asarray(pieces.on_bearing | np.isin(keys, keys[pieces.kind == WALL]))


def bars_of(
    drawing: Drawing,
    analysis: FloorAnalysis,
    points: Floats,
    pieces: Pieces,
    cells: Cells,
    holds: list[Hold],
    springs: Floats,
) -> WebBars:
    """`springs` (k, 2) are at the pieces' ends."""
    flexible, reported, asked, encased = ends_of(drawing, points, pieces, holds)
    springs = past_joints(springs, pieces, encased)
    # A hinge lies on the centre line of its support.
    flexible = np.where(np.isfinite(springs), reported, flexible)
    piece = np.flatnonzero((pieces.kind != WALL) & ~encased)
    sides = _beside(points[pieces.nodes], pieces.direction, drawing.slack)
    thickness, top = _slab_at(drawing, sides)
    plane = np.full(len(pieces), min(t for _, t, _ in drawing.panels) / 2)
    some = thickness.any(axis=1)
    plane[some] = (thickness * (thickness / 2 - top))[some].sum(axis=1) / thickness[some].sum(
        axis=1
    )

    of_ribs = [web.panel.thickness / 2 - web.top if web.panel else np.nan for web in pieces.webs]
    plane = np.where(np.isnan(own := np.array(of_ribs)[pieces.web]), plane, own)

    # Odd webs are those at free edges.
    bending = [_bending(web, k % 2 == 1) for k, web in enumerate(pieces.webs)]
    factor, Iy = np.reshape(bending, (-1, 2))[pieces.web].T
    centroid = cracked_depth(pieces.of("centroid"), plane, factor)
    # A bearing keeps a web straight, so the force that the slab puts in it bends nothing.
    centroid = np.where(pieces.on_bearing, plane, centroid)
    web, share = pieces.of, np.where(pieces.band, _MARKER, 1.0)
    sheared = has_shear_deformation(analysis)
    sections = section_rows(
        E=web("E") * share,
        G=web("G") * share,
        A=web("A"),
        Iy=Iy,
        Iz=web("Iz"),
        J=web("J"),
        Ay=web("Ay") if sheared else np.inf,
        Az=_shear_area(pieces, flexible, thickness, centroid - plane, Iy) if sheared else np.inf,
    )
    return WebBars(
        piece=piece,
        flexible=flexible[piece],
        reported=reported[piece],
        asked=asked[piece],
        sections=sections[piece],
        centroid=centroid[piece],
        plane=plane[piece],
        carries=(~rests(pieces) & ~pieces.band)[piece],
        twists=web("J")[piece] > 0,
        width=_widths(pieces, cells)[piece],
        springs=springs[piece],
    )


def _shear_area(
    pieces: Pieces, flexible: Floats, thickness: Floats, lever: Floats, Iy: Floats
) -> Floats:
    """The web's, raised to make up for the flexibility that the mesh adds.

    A shell's strain is constant along a bar, so the flange does not resist the part of the moment
    that varies along it. That acts as a shear flexibility, which grows as the length squared.
    """
    web, spacing = pieces.of, pieces.of("spacing")[:, None]
    sides = np.where(spacing > 0, (spacing - web("width")[:, None]) / 2, _BEAM_FLANGE * thickness)
    flange = (sides * thickness * pieces.beside).sum(axis=1)
    with np.errstate(divide="ignore", invalid="ignore"):
        composite = Iy + web("A") * flange / (web("A") + flange) * lever**2
        added = np.diff(flexible)[:, 0] ** 2 / 12 * (1 / Iy - 1 / composite) * web("G") / web("E")
        return np.asarray(1 / np.maximum(1 / web("Az") - added, 0))


def _bending(web: Web, at_edge: bool) -> tuple[float, float]:
    """The factor on the bending stiffness of a web with its flange, and the web's own Iy then."""
    factor = web.bending
    if isinstance(web.run, BeamRun):
        own = web.run.section.factors
        return factor * (own.Iy if own else 1.0), web.Iy * factor
    if web.panel is None:
        return factor, web.Iy * factor
    t = web.panel.thickness
    flange = max(web.spacing - web.width, 0) / (2 if at_edge else 1)
    if not np.isnan(web.flanged_Iy):
        factor *= web.flanged_Iy / flanged_inertia(web, flange, t)
    # The flange's own inertia is in the shells, which the factor does not reach.
    return factor, max(web.Iy * factor + (factor - 1) * flange * t**3 / 12, web.Iy * factor / 2)


def _widths(pieces: Pieces, cells: Cells) -> Floats:
    spacing = pieces.of("spacing")
    sides = pieces.beside * spacing[:, None] / 2
    right, left = cells.flanks[cells.flanks[..., 0] >= 0].T
    line = pieces.on_axis(right, pieces.extent[right, 0]) - pieces.on_axis(
        left, pieces.extent[left, 0]
    )
    # Past the end of a rib, a cell may reach the next one. The nearest neighbour counts.
    halves, half = np.full(sides.shape, np.inf), np.abs(cross(pieces.direction[right], line)) / 2
    np.minimum.at(halves, (right, 1), half)
    np.minimum.at(halves, (left, 0), half)
    return np.asarray(np.where(np.isinf(halves), sides, halves).sum(axis=1) * (spacing > 0))

"""Warnings about floors that solve, but perhaps not as their author expects."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import Path, Problem
from grillage.floor.mesh.deck import Deck
from grillage.floor.mesh.grillage.drawing import UNROUND
from grillage.floor.model import Line
from grillage.floor.plan.misfits import READ_A_CUT, misfits
from grillage.floor.plan.places import figure
from grillage.floor.plan.records import BeamRun, Plan, Slab
from grillage.floor.plan.webs import BEAM, RIB
from grillage.floor.planar import (
    PARALLEL,
    axes_along,
    cross,
    dot,
    extent_of,
    grown,
    matches,
    merged,
    points_of,
)

_TOPPING_SHARE = 0.05
# The slab's thickness, as a share of the beam's depth.
_SLIGHT_BAND = 0.65
_ABREAST, _GLANCING, _OBLIQUE = np.sin(np.radians([1, 10, 40]))
_SEVERAL = 3
# In the rib's depths.
_ALONGSIDE = 5.0


def cautions(plan: Plan, decks: Sequence[Deck]) -> list[str]:
    checks = (
        (_eccentric, _hanging_beams)
        if plan.classical
        else (
            _flanged,
            _on_topping,
            _cut_ribs,
            _pierced_topping,
            _buried_ends,
            _stiff_topping,
            _slight_bands,
            _oblique_ribs,
            _ribs_along_beams,
            _staggered_ribs,
            _zones_along_beams,
            _unhinged,
        )
    )
    found = [text for deck in decks for check in (*checks, _unheld_ribs) for text in check(deck)]
    found += [text for deck in decks for text in misfits(plan, deck.level)]
    return list(dict.fromkeys([*found, *_shortened(plan), *_irregular(plan)]))


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if names[4:] else "")


def _shortened(plan: Plan) -> Iterator[str]:
    """Beams and walls that no level has for the whole length that `between` gives."""
    tables: dict[str, Sequence[Line]] = {"beams": plan.floor.beams, "walls": plan.floor.walls}
    lengths: dict[tuple[Path, str, int], float] = defaultdict(float)
    for level in plan.levels:
        for run in level.runs:
            lengths[run.path, run.segment.label, level.number] += (
                run.segment.end - run.segment.start
            )
    for table, entries in tables.items():
        for index, entry in enumerate(entries):
            path = (table, index)
            for line in plan.grid.segments(entry, path) if entry.between else ():
                built = max(lengths[path, line.label, level.number] for level in plan.levels)
                if (missing := line.end - line.start - built) > 2 * plan.tolerance:
                    yield (
                        f"{Problem(path, '')}: {figure(missing)} of its length on line "
                        f"{line.label!r} touches no panel, and is left out; to keep it, place it "
                        "with `from` and `to`."
                    )


def _irregular(plan: Plan) -> Iterator[str]:
    """Members, edges or ribs in several directions, where cells are not all rectangles."""
    if (len(plan.directions) > 1 or plan.is_curved) and plan.floor.analysis.refinement < 2:
        yield (
            "the plan has skew or curved lines, so a shear or a torque next to a support, or a "
            "peak in a solid slab, can change by over 10 % with the mesh; where one governs, "
            "compare it with analysis.refinement = 2."
        )


def _held_nodes(deck: Deck) -> Bools:
    """The nodes on a column or a bearing."""
    held = np.zeros(len(deck.points), dtype=bool)
    for nodes in (*deck.bearing_nodes, *(joint.under for joint in deck.joints.values())):
        held[nodes] = True
    return held


def _carried(deck: Deck) -> Bools:
    """(k, 2): the ends of pieces that meet a support, a web across them, or thick slab."""
    pieces, cells, held = deck.pieces, deck.cells, _held_nodes(deck)
    held[cells.nodes[~cells.ribbed]] = True
    found = held[pieces.nodes]
    end, other = matches(pieces.nodes.ravel(), pieces.nodes.ravel())
    sine = cross(pieces.direction[end // 2], pieces.direction[other // 2])
    found.ravel()[end[(np.abs(sine) > PARALLEL) | (pieces.kind[other // 2] != RIB)]] = True
    return found


def _without(deck: Deck, chosen: Bools, met: Bools) -> list[str]:
    """The names of the unbroken webs that have a `chosen` piece, and no piece that is `met`."""
    pieces = deck.pieces
    first: Ints = np.flatnonzero(~pieces.follows | (np.diff(pieces.kind, prepend=-1) != 0))
    if not len(first):
        return []
    lone = np.logical_or.reduceat(chosen, first) & ~np.logical_or.reduceat(met, first)
    return [pieces.names[piece] for piece in first[lone]]


def _unheld_ribs(deck: Deck) -> Iterator[str]:
    """One-way ribs that meet nothing which could carry them, as when `along` is wrong."""
    spanning = deck.pieces.of("is_one_way") > 0
    if loose := _without(deck, spanning, np.asarray(_carried(deck).any(axis=1))):
        yield (
            f"rib {_listed(loose)} meets no beam, wall, bearing or column, so the topping "
            "carries it; check the panel's `along`."
        )


def _eccentric(deck: Deck) -> Iterator[str]:
    level = deck.level
    names = [f"beam {beam.name}" for beam in level.beams if beam.offset]
    names += [
        f"column {column.name}"
        for column in level.columns
        for joint in level.joints[column.name]
        if np.abs(np.subtract(joint, column.point)).max() > deck.plan.tolerance
    ]
    if names:
        yield (
            "the classical idealisation puts everything on centre lines, and so leaves out the "
            f"eccentricity of {_listed(names)}."
        )


def _hanging_beams(deck: Deck) -> Iterator[str]:
    pieces = deck.pieces
    held = (pieces.kind == BEAM) & ~deck.bars.carries
    if hanging := _without(deck, held, np.asarray(_held_nodes(deck)[pieces.nodes].any(axis=1))):
        yield (
            f"beam {_listed(hanging)} stands on no column, yet the classical idealisation fixes "
            'it vertically, as a support of the ribs; use idealisation = "grillage" to let it '
            "deflect."
        )


def _flanged(deck: Deck) -> Iterator[str]:
    beams = deck.level.beams
    if names := [beam.name for beam in beams if beam.section.shape in ("T", "L")]:
        yield (
            f"beam {_listed(names)} has a flanged section, and the slab acts with it as well; "
            "if that flange is the slab, give the web's rectangle alone."
        )
    if names := [beam.name for beam in beams if beam.is_wide and not beam.is_band]:
        yield (
            f"beam {_listed(names)} is wide and curved, so it is modelled with bar elements and "
            "does not bend across its width; the hogging moments in the ribs beside it may be 25 % "
            "too low. Model it as a zone."
        )
    if names := [beam.name for beam in beams if beam.section.shape is None]:
        yield (
            f"beam {_listed(names)} has a section with no shape, so it lies in the slab's plane "
            "and gains no flange; give the section a shape, so that it acts with the slab as a "
            "downstand."
        )


def _on_topping(deck: Deck) -> Iterator[str]:
    cells, means = deck.cells, {tie.node: tie.others for tie in deck.means}
    ribbed = np.setdiff1d(cells.nodes[cells.ribbed], cells.nodes[~cells.ribbed])
    bare = [n for n, j in deck.joints.items() if np.isin(means.get(j.node, [-1]), ribbed).all()]
    if bare:
        yield (
            f"column {_listed(bare)} stands between the ribs, and supports only the topping; put "
            "it under a rib, or add a beam or a solid head there with [[zones]]."
        )


def _pierced_topping(deck: Deck) -> Iterator[str]:
    """Corners of openings with no node of a rib abreast. Some of what passes them is in no rib."""
    if not deck.level.openings:
        return
    pieces, cells, reach = deck.pieces, deck.cells, deck.plan.tolerance / 2
    ribs = np.flatnonzero(pieces.kind == RIB)
    firm = np.r_[pieces.nodes.ravel(), cells.nodes[~cells.ribbed].ravel()]
    points = deck.points[np.setdiff1d(cells.nodes, firm)]
    corners = shapely.multipoints(shapely.get_coordinates([o.meshed for o in deck.level.openings]))
    points = points[shapely.dwithin(corners, points_of(points), reach)]
    if not (len(points) and len(ribs)):
        return
    rib = ribs[shapely.STRtree(pieces.tree.geometries[ribs]).nearest(points_of(points))]
    places = dot(points, pieces.direction[rib])[:, None]
    for point in points[np.abs(pieces.extent[rib] - places).min(axis=1) > reach][:1]:
        yield (
            "an opening has a corner between two ribs, as at "
            f"{deck.plan.grid.describe_near(point, deck.plan.tolerance)}, so the shear in those "
            "ribs may be 10 % too low beside it; use their design forces there."
        )


def _buried_ends(deck: Deck) -> Iterator[str]:
    """Beams that stop in the middle of a solid slab, and pass their moment to it at one point."""
    pieces = deck.pieces
    alone = np.bincount(pieces.nodes.ravel(), minlength=len(deck.points)) == 1
    alone &= ~_held_nodes(deck) & np.isin(
        np.arange(len(alone)), deck.cells.nodes[deck.cells.solid >= 0]
    )
    piece, end = np.nonzero(alone[pieces.nodes] & ((pieces.kind == BEAM) & ~pieces.band)[:, None])
    inside = shapely.contains_xy(deck.region, *_beyond(deck, piece, end).T)
    for own, node in zip(piece[inside], pieces.nodes[piece, end][inside], strict=True):
        place = deck.plan.grid.describe_near(deck.points[node], deck.plan.tolerance)
        yield (
            f"beam {pieces.names[own]} stops in the slab at {place}, so the slab's moments just "
            "there depend on the mesh; read them with a higher analysis.refinement too, or extend "
            "the beam to a support."
        )


def _runs_on(beam: BeamRun, slab: Slab) -> bool:
    """Whether a beam lies in a panel or along its edge, and does not merely end on it."""
    shared = grown(slab.meshed, beam.width / 4) & beam.segment.strip((0, 0))
    return bool(shared.length > min(beam.width, beam.segment.length / 2))


def _stiff_topping(deck: Deck) -> Iterator[str]:
    """Beams across one-way ribs that are so shallow that the topping bends along with them."""
    level, names = deck.level, []
    for slab in (slab for slab in level.slabs if slab.one_way_axis >= 0):
        way = axes_along(slab.direction)[slab.one_way_axis]
        start, end = extent_of(slab.meshed, way)[0]
        beams = [
            beam
            for beam in level.beams
            if abs(cross(way, np.array(beam.segment.direction))) > 0.5 and _runs_on(beam, slab)
        ]
        of_beams = sum(beam.material.modulus * beam.properties.Iy for beam in beams)
        of_topping = slab.material.modulus * (end - start) * slab.thickness**3 / 12
        if of_topping > _TOPPING_SHARE * (of_beams + of_topping):
            names += [beam.name for beam in beams]
    if names:
        yield (
            f"the topping bends with beam {_listed(names)}, and takes over "
            f"{_TOPPING_SHARE:.0%} of the moment across the ribs, which the beams' My leaves out. "
            f"To be safe, design the beams for the total moment across the bay. {READ_A_CUT}"
        )


def _slight_bands(deck: Deck) -> Iterator[str]:
    """Band beams so little deeper than a solid slab that their width bounds no real member."""
    names = [
        beam.name
        for beam in deck.level.beams
        for slab in deck.level.slabs
        if beam.is_band
        and slab.ribs is None
        and slab.thickness > _SLIGHT_BAND * beam.properties.depth
        and _runs_on(beam, slab)
    ]
    if names:
        yield (
            f"band beam {_listed(names)} is hardly deeper than the slab beside it, so near a "
            "column its shear and torque are only a part of the total, and depend on the mesh; "
            "design it as a slab, and check punching."
        )


def _oblique_ribs(deck: Deck) -> Iterator[str]:
    """Beams that several ribs meet at a sharp angle, where a joint is long and far from a point."""
    pieces = deck.pieces
    end, other = matches(pieces.nodes.ravel(), pieces.nodes.ravel())
    rib, beam = end // 2, other // 2
    sines = np.abs(cross(pieces.direction[rib], pieces.direction[beam]))
    # One that only runs out into a beam beside it passes little moment to that beam.
    sharp = (sines > _GLANCING) & (sines < _OBLIQUE)
    sharp &= (pieces.kind[rib] == RIB) & (pieces.kind[beam] == BEAM)
    met = {(pieces.names[b], r) for b, r in zip(beam[sharp], pieces.line[rib[sharp]], strict=True)}
    counts = Counter(name for name, _ in sorted(met))
    if names := [name for name, count in counts.items() if count >= _SEVERAL]:
        yield (
            f"ribs meet beam {_listed(names)} at under 40°. There the beam's torque beside a "
            "column, and the ribs' shear at their ends, may be 25 % too low; allow for that in the "
            "stirrups (links)."
        )


def _ribs_along_beams(deck: Deck) -> Iterator[str]:
    """Ribs that run within their own width of a beam's face, for several times their depth."""
    pieces, lines = deck.pieces, deck.pieces.tree.geometries
    beams = np.flatnonzero((pieces.kind == BEAM) & ~pieces.band)
    ribs, width = np.flatnonzero(pieces.kind == RIB), pieces.of("width")
    if not (len(beams) and len(ribs)):
        return
    reach = width[beams] / 2 + 1.5 * width[ribs].min() / UNROUND
    strips = shapely.buffer(lines[beams], reach, cap_style="flat")
    rib, own = shapely.STRtree(strips).query(lines[ribs], "intersects")
    rib, beam = ribs[rib], beams[own]
    lengths = shapely.length(shapely.intersection(lines[rib], strips[own]))
    lengths *= np.abs(cross(pieces.direction[rib], pieces.direction[beam])) < _ABREAST
    depths: dict[tuple[str, int], float] = defaultdict(float)
    for r, b, length in zip(rib, beam, lengths / pieces.of("depth")[rib], strict=True):
        depths[pieces.names[b], pieces.line[r]] += length
    if names := [name for (name, _), length in sorted(depths.items()) if length > _ALONGSIDE]:
        yield (
            f"a rib runs within its own width of beam {_listed(names)}, and takes a share of its "
            "load that is very sensitive to the gap between them; design the beam for the sum of "
            "both, or move the ribs with `through`."
        )


def _zones_along_beams(deck: Deck) -> Iterator[str]:
    """Solid slab along most of a beam in a ribbed panel: a solid end to the ribs, as a rule."""
    level = deck.level
    zones = shapely.union_all([zone.meshed for zone in level.zones if level.slabs[zone.panel].ribs])
    zones = grown(zones, deck.plan.tolerance)
    lines = [(beam, beam.segment.strip((0, 0))) for beam in level.beams if not beam.is_band]
    if names := [beam.name for beam, line in lines if (zones & line).length > 0.6 * line.length]:
        yield (
            f"the zone along beam {_listed(names)} carries a part of that beam's moment, and up "
            "to half its shear, which the beam's forces leave out. Design the two together for "
            f"the total across both. {READ_A_CUT}"
        )


def _staggered_ribs(deck: Deck) -> Iterator[str]:
    """Ribs that end on a bearing over which the topping goes on."""
    pieces = deck.pieces
    alone = np.bincount(pieces.nodes.ravel(), minlength=len(deck.points)) == 1
    resting = np.isin(pieces.nodes, np.concatenate([[], *deck.bearing_nodes]))
    fixed = np.vstack([np.isinf(deck.bars.springs), [False, False]])[deck.bar_of]
    piece, end = np.nonzero(resting & alone[pieces.nodes] & fixed & (pieces.kind == RIB)[:, None])
    beyond = _beyond(deck, piece, end)
    ribbed = np.r_[deck.cells.ribbed, False][deck.cells.holding(beyond, deck.slack)]
    for tip in deck.points[pieces.nodes[piece, end][ribbed]][:1]:
        yield (
            "ribs on the two sides of a bearing are out of line, as at "
            f"{deck.plan.grid.describe_near(tip, deck.plan.tolerance)}, so only the topping makes "
            'them continuous; line them up, or give them ends = "pinned".'
        )


def _unhinged(deck: Deck) -> Iterator[str]:
    """Pinned or sprung ends that found no support to turn on."""
    pieces, bars = deck.pieces, deck.bars
    webs = [
        pieces.webs[web] for web in pieces.web[bars.piece[np.isfinite(bars.springs).any(axis=1)]]
    ]
    hinged = {own.path for web in webs if (own := web.run or web.panel)}
    asked = [slab.path for slab in deck.level.slabs if slab.ribs and slab.ribs.ends != "fixed"]
    asked += [beam.path for beam in deck.level.beams if np.isfinite(beam.springs).any()]
    for path in (path for path in asked if path not in hinged):
        yield (
            f"{Problem(path, '')}: `ends` has no effect, since no end lies on a beam, wall, "
            "bearing or column. A rib or beam that runs into solid slab is cast with it."
        )


def _beyond(deck: Deck, piece: Ints, end: Ints) -> Floats:
    """Points just past the ends of some pieces."""
    step = deck.pieces.direction[piece] * ((2 * end - 1) * deck.plan.tolerance)[:, None]
    return np.asarray(deck.points[deck.pieces.nodes[piece, end]] + step)


def _cut_ribs(deck: Deck) -> Iterator[str]:
    """Ribs that stop, inside the floor, with only the thin slab to pass their load to."""
    pieces = deck.pieces
    piece, end = np.nonzero(pieces.is_end & ~_carried(deck) & (pieces.kind == RIB)[:, None])
    tips = deck.points[pieces.nodes[piece, end]]
    panels = grown(
        merged([slab.meshed for slab in deck.level.slabs], deck.plan.hair), -deck.plan.tolerance / 2
    )
    for tip in tips[shapely.contains_xy(panels, *_beyond(deck, piece, end).T)][:1]:
        place = deck.plan.grid.describe_near(tip, deck.plan.tolerance)
        yield (
            f"ribs stop with no beam to carry them, as at {place}; they are carried by the topping "
            "or act as cantilevers. Add a trimming beam if the drawing has one."
        )

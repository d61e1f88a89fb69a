"""Warnings about floors that solve, but perhaps not as their author expects."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np

from grillage.errors import Path, Problem
from grillage.floor.deck import Deck
from grillage.floor.layout import at_crossings, beside
from grillage.floor.misfits import misfits
from grillage.floor.model import Line
from grillage.floor.places import figure
from grillage.floor.plan import Plan
from grillage.floor.webs import RIB, SLAB


def cautions(plan: Plan, decks: Sequence[Deck]) -> list[str]:
    checks = (_eccentric, _hanging_beams) if plan.classical else (_flanged, _bare, _cut_ribs)
    found = [text for deck in decks for check in (*checks, _unheld_ribs) for text in check(deck)]
    found += [text for deck in decks for text in misfits(plan, deck.level)]
    return list(dict.fromkeys([*found, *_shortened(plan)]))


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


def _unheld_ribs(deck: Deck) -> Iterator[str]:
    """One-way ribs that meet nothing which could carry them, as when `along` is wrong."""
    mesh, pieces, slabs = deck.mesh, deck.mesh.pieces, deck.level.slabs
    rib_axis = np.array([slab.one_way_axis for slab in slabs] + [2])[pieces.slab]
    spanning = (mesh.kind == RIB) & (rib_axis == pieces.axis[:, None]).any(axis=1)
    carries = (mesh.kind != SLAB) | mesh.on_bearing | (rib_axis < 0).any(axis=1)
    held = np.zeros((len(mesh.points), 2), dtype=bool)
    held[pieces.nodes[carries], 1 - pieces.axis[carries, None]] = True
    held[np.concatenate([deck.column_nodes, *deck.bearing_nodes]).astype(np.intp)] = True
    first, _, names = deck.parts
    met = np.logical_or.reduceat(held[pieces.nodes, pieces.axis[:, None]].any(axis=1), first)
    if loose := [names[part] for part in np.flatnonzero(spanning[first] & ~met)]:
        yield (
            f"rib {_listed(loose)} meets no beam, wall, bearing or column, so the thin slab "
            "carries it; check the panel's `along`."
        )


def _eccentric(deck: Deck) -> Iterator[str]:
    level = deck.level
    names = [f"beam {beam.name}" for beam in level.beams if beam.offset]
    names += [
        f"column {post.name}"
        for post in level.posts
        for joint in level.joints[post.name]
        if np.abs(np.subtract(joint, post.point)).max() > deck.plan.tolerance
    ]
    if names:
        yield (
            "the classical idealisation puts everything on centre lines, and so leaves out the "
            f"eccentricity of {_listed(names)}."
        )


def _hanging_beams(deck: Deck) -> Iterator[str]:
    first, _, names = deck.parts
    carried = np.zeros(len(deck.mesh.points), dtype=bool)
    carried[deck.column_nodes] = True
    for nodes in deck.bearing_nodes:
        carried[nodes] = True
    held = np.logical_or.reduceat(deck.torsion_beams, first)
    propped = np.logical_or.reduceat(carried[deck.mesh.pieces.nodes].any(axis=1), first)
    if hanging := [names[part] for part in np.flatnonzero(held & ~propped)]:
        yield (
            f"beam {_listed(hanging)} stands on no column, yet the classical idealisation holds "
            'it up as a support of the ribs; idealisation = "grillage" lets it deflect.'
        )


def _flanged(deck: Deck) -> Iterator[str]:
    beams = deck.level.beams
    if names := [beam.name for beam in beams if beam.section.shape in ("T", "L")]:
        yield (
            f"beam {_listed(names)} has a flanged section, and the slab acts with it as well; "
            "if that flange is the slab, give the web's rectangle alone."
        )
    if names := [beam.name for beam in beams if beam.section.shape is None]:
        yield (
            f"beam {_listed(names)} has a section with no shape, so it lies in the slab's plane "
            "and gains no flange; give it a shape to hang it from the slab."
        )


def _bare(deck: Deck) -> Iterator[str]:
    mesh, level = deck.mesh, deck.level
    on_web = np.zeros(len(mesh.points), dtype=bool)
    on_web[mesh.pieces.nodes[mesh.kind != SLAB]] = True
    bare = [
        name
        for name, points in level.joints.items()
        if points and not on_web[deck.node_at(points[0])]
    ]
    if bare:
        yield (
            f"column {_listed(bare)} meets the slab alone, at a point: slab moments and the "
            "column's moment there depend on the mesh. Read the slab by a cut across a strip."
        )


def _cut_ribs(deck: Deck) -> Iterator[str]:
    """Ribs that stop, inside the floor, with only the thin slab to pass their load to."""
    layout = deck.mesh.layout
    kinds = layout.of_webs("kind")
    for axis in (0, 1):
        is_rib = at_crossings(kinds[layout.web[axis]] == RIB)
        in_panel = at_crossings(np.minimum(*beside(layout.panel, axis)) >= 0)
        active = at_crossings(layout.active[axis])
        across = layout.web[1 - axis] >= 0
        met = np.logical_or(*at_crossings(across | (layout.bearing[1 - axis] >= 0))).T
        stops = (is_rib[0] & in_panel[1] & ~active[1]) | (is_rib[1] & in_panel[0] & ~active[0])
        for step, line in np.argwhere(stops & ~met)[:1]:
            point = deck.mesh.coordinates[axis][step], deck.mesh.coordinates[1 - axis][line]
            place = deck.plan.grid.describe((point[axis], point[1 - axis]))
            yield (
                f"ribs stop with no beam to carry them, as at {place}; they hang on the slab or "
                "cantilever. Add a trimming beam if the drawing has one."
            )

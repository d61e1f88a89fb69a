"""Warnings about floors that solve, but perhaps not as their author expects."""

from collections.abc import Iterator, Sequence

import numpy as np

from grillage.floor.deck import Deck
from grillage.floor.layout import at_crossings, beside
from grillage.floor.plan import Plan
from grillage.floor.webs import RIB, SLAB


def cautions(plan: Plan, decks: Sequence[Deck]) -> list[str]:
    checks = (_eccentric, _hanging_beams) if plan.classical else (_flanged, _bare, _cut_ribs)
    return list(dict.fromkeys(text for deck in decks for check in checks for text in check(deck)))


def _listed(names: Sequence[str]) -> str:
    names = list(dict.fromkeys(names))
    return ", ".join(names[:4]) + (f" and {len(names) - 4} more" if names[4:] else "")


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

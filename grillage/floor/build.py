"""From a floor's plan to its frame."""

from dataclasses import replace

import numpy as np

from grillage.errors import ModelError, Problem, UnstableError
from grillage.floor.builder import Block, Builder, section_rows
from grillage.floor.cautions import cautions
from grillage.floor.deck import Deck, deck_of, drawing_key
from grillage.floor.generated import FloorFrame, Footing, Storey
from grillage.floor.lines import mesh_lines
from grillage.floor.patches import slab_patches
from grillage.floor.plan import Level, Plan
from grillage.floor.uprights import Uprights
from grillage.frame.structure import RigidBody, Structure
from grillage.frame.ties import groups, tied_pairs


def build_frame(plan: Plan) -> FloorFrame:
    if plan.classical:
        _require_classical(plan)
    for level in plan.levels:
        if not (level.joints or level.walls or level.bearings):
            raise UnstableError(
                f"nothing holds up level {level.number}, so it can fall as a whole; "
                "add [[columns]], [[walls]] or [[bearings]]."
            )
    lines = mesh_lines(plan)
    builder = Builder(plan.grid)
    decks: dict[object, tuple[Deck, Block]] = {}
    storeys = []
    for level in plan.levels:
        key = drawing_key(level)
        if key not in decks:
            deck = deck_of(plan, level, lines)
            decks[key] = deck, _block(deck)
        storeys.append(_add_storey(builder, level, *decks[key]))
    uprights = Uprights(plan, builder, storeys)
    structure = builder.structure()
    footings = [*uprights.footings, *(f for storey in storeys for f in _footings(storey))]
    return FloorFrame(
        plan,
        structure,
        tuple(storeys),
        tuple(uprights.uprights),
        tuple(footings),
        _hold_in_plan(structure, storeys),
        tuple(cautions(plan, [deck for deck, _ in decks.values()])),
    )


def _require_classical(plan: Plan) -> None:
    floor = plan.floor
    unfit = [
        *((("openings", index), "openings") for index in range(len(floor.openings))),
        *((("walls", index), "walls") for index in range(len(floor.walls))),
    ]
    for index, panel in enumerate(floor.panels):
        if panel.ribs is None or panel.ribs.along == "both":
            unfit.append((("panels", index), "solid or waffle panels"))
        elif panel.ribs.cross:
            unfit.append((("panels", index), "cross ribs"))
    if unfit:
        raise ModelError(
            Problem(path, f'the classical idealisation has no {what}; use "grillage".')
            for path, what in unfit
        )


def _block(deck: Deck) -> Block:
    own = deck.sections
    rows = section_rows(
        E=own.E,
        G=own.G,
        A=own.A,
        Iy=own.Iy,
        Iz=own.Iz,
        J=own.J,
        Az=own.Az,
        shear_z=own.centroid - own.shear_centre,
    )
    # Sections that differ by round-off alone share a row, so the engine computes them once.
    mantissa, exponent = np.frexp(rows)
    rounded = np.ldexp(np.round(mantissa * 2.0**42), exponent - 42)
    keys = np.ascontiguousarray(rounded).view(np.dtype((np.void, rounded.itemsize * 11)))[:, 0]
    _, distinct, section = np.unique(keys, return_index=True, return_inverse=True)
    first, kinds, names = deck.parts
    return Block(
        nodes=deck.mesh.pieces.nodes,
        arms=deck.arms,
        sections=rows[distinct],
        section=section,
        level=deck.level.number,
        first=first,
        kinds=kinds,
        names=names,
        position=deck.mesh.flexible[:, 0],
        moment_axis=own.centroid - own.slab_plane,
        torque_share=own.torque_share,
    )


def _add_storey(builder: Builder, level: Level, deck: Deck, block: Block) -> Storey:
    where = f"on level {level.number}"
    held = np.where(deck.held, np.inf, 0.0)
    nodes = builder.add_nodes(deck.mesh.points, level.elevation, held, where)
    block = replace(block, nodes=block.nodes + nodes[0], level=level.number)
    elements = builder.add_elements(block)
    patches = slab_patches(level)
    x, y = np.average(patches.centres, axis=0, weights=patches.force).tolist()
    master = None
    if deck.plan.classical:
        master = int(builder.add_nodes((x, y), level.elevation, np.inf, f"centre {where}")[0])
        builder.bodies.append(RigidBody(f"level {level.number}", np.r_[master, nodes], True))
    return Storey(level, deck, int(nodes[0]), int(elements[0]), (x, y), master)


def _footings(storey: Storey) -> list[Footing]:
    """Each bearing, then whatever else the classical idealisation holds on a level."""
    deck, level = storey.deck, storey.level
    footings = []
    pieces, rested = deck.mesh.pieces, np.zeros((len(deck.mesh.points), 2), dtype=bool)
    rested[pieces.nodes[deck.mesh.on_bearing], pieces.axis[deck.mesh.on_bearing, None]] = True
    for bearing, nodes in zip(level.bearings, deck.bearing_nodes, strict=True):
        segment = bearing.segment
        # Where bearings meet and a member lies on one alone, the reaction is that one's.
        own = rested[nodes, segment.axis] | ~rested[nodes, 1 - segment.axis]
        nodes = nodes[own] if own.any() else nodes
        centre = np.r_[segment.point((segment.start + segment.end) / 2), level.elevation]
        footings.append(
            Footing("bearing", bearing.name, level.number, nodes + storey.first_node, centre)
        )
    if storey.master is not None:
        rest = np.setdiff1d(storey.nodes, [n for footing in footings for n in footing.nodes])
        centre = np.r_[storey.centre, level.elevation]
        nodes = np.r_[rest, storey.master]
        footings.append(Footing("held", f"level {level.number}", level.number, nodes, centre))
    return footings


def _hold_in_plan(structure: Structure, storeys: list[Storey]) -> frozenset[int]:
    """Stop each part that rests on bearings alone from sliding, by one node: that adds no force.

    Returns the levels of such parts.
    """
    pairs = np.concatenate([structure.connectivity, tied_pairs(structure, diaphragm=False)])
    part = groups(len(structure.coordinates), pairs)
    anchored = part[structure.supports[:, 0] > 0]
    if storeys[0].master is None:
        resting = np.flatnonzero((structure.supports[:, 2] > 0) & ~np.isin(part, anchored))
        chosen = resting[np.unique(part[resting], return_index=True)[1]]
        structure.supports[chosen[:, None], [0, 1, 5]] = np.inf
    return frozenset(
        storey.level.number for storey in storeys if not np.isin(part[storey.nodes], anchored).all()
    )

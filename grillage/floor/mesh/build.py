"""From a floor's plan to its frame."""

from dataclasses import replace

import numpy as np

from grillage import limits
from grillage.arrays import Ints
from grillage.engine.linalg.algebra import distinct_rows
from grillage.errors import ModelError, UnstableError
from grillage.floor.mesh.builder import BarBlock, Builder
from grillage.floor.mesh.cautions import cautions
from grillage.floor.mesh.classical.deck import classical_deck
from grillage.floor.mesh.classical.scope import require_classical
from grillage.floor.mesh.columns import Columns
from grillage.floor.mesh.deck import TOO_FINE, Deck
from grillage.floor.mesh.frame import FloorFrame, Footing, MeshedLevel
from grillage.floor.mesh.grillage.deck import grillage_deck
from grillage.floor.mesh.grillage.draughting import walls_above
from grillage.floor.mesh.grillage.hinges import hinge_springs
from grillage.floor.mesh.walls.storeys import Walls
from grillage.floor.plan.records import Level, Plan, Run
from grillage.floor.plan.snapping import Snapping
from grillage.floor.plan.wall_openings import require_sound_holes
from grillage.floor.plan.webs import KINDS
from grillage.floor.planar import PARALLEL, cross
from grillage.frame.structure import OneWay, RigidBody, Structure, Substructure
from grillage.frame.ties import groups, joined_pairs


def build_frame(plan: Plan) -> FloorFrame:
    if plan.classical:
        require_classical(plan)
    for level in plan.levels:
        if not (level.joints or level.walls or level.bearings):
            raise UnstableError(
                f"nothing supports level {level.number}, so it can fall as a whole; add "
                "[[columns]], [[walls]] or [[bearings]]."
            )
    require_sound_holes(plan)
    snapping, builder = Snapping(plan), Builder(plan.grid)
    decks: dict[object, tuple[Deck, BarBlock]] = {}
    levels = []
    for level in plan.levels:
        if (key := _drawing_key(plan, level)) not in decks:
            deck = (classical_deck if plan.classical else grillage_deck)(plan, level, snapping)
            decks[key] = deck, _bars(deck)
        levels.append(_add_level(builder, level, *decks[key]))
        limits.require("freedoms", 6 * builder.node_count, ("panels",), TOO_FINE)
    columns, walls = Columns(plan, builder, levels), Walls(builder, levels)
    structure = replace(
        builder.structure(), one_way=_lifting(levels), substructures=_substructures(levels)
    )
    footings = [
        *columns.footings,
        *walls.footings,
        *(f for each in levels for f in _footings(each)),
    ]
    _require_drawn_supports(structure, footings)
    return FloorFrame(
        plan,
        structure,
        tuple(levels),
        tuple(columns.meshed),
        tuple(walls.meshed),
        tuple(footings),
        _hold_in_plan(structure, levels),
        (*plan.warnings, *cautions(plan, [deck for deck, _ in decks.values()]), *walls.warnings),
    )


def _substructures(levels: list[MeshedLevel]) -> tuple[Substructure, ...]:
    drawings: dict[int, int] = {}
    return tuple(
        Substructure(
            range(own.first_node, own.first_node + len(own.deck.points)),
            range(own.first_bar, own.first_bar + len(own.deck.bars.piece)),
            range(own.first_shell, own.first_shell + len(own.deck.shells)),
            drawings.setdefault(id(own.deck), len(drawings)),
        )
        for own in levels
    )


def _lifting(levels: list[MeshedLevel]) -> OneWay | None:
    """The nodes on bearings that can lift off, but for those that another bearing holds down."""
    names: dict[int, str] = {}
    for meshed in levels:
        bearings = zip(meshed.level.bearings, meshed.deck.bearing_nodes, strict=True)
        where = f" on level {meshed.number}" * (len(levels) > 1)
        for bearing, own in sorted(bearings, key=lambda pair: not pair[0].lifts):
            for node in (own + meshed.first_node).tolist():
                if bearing.lifts:
                    names.setdefault(node, f"bearing {bearing.name}{where}")
                else:
                    names.pop(node, None)
    if not names:
        return None
    nodes = np.fromiter(names, np.intp)
    return OneWay(nodes[:0], nodes, np.ones(len(nodes)), list(names.values()))


def _require_drawn_supports(structure: Structure, footings: list[Footing]) -> None:
    """The mesher fixes the nodes that it does not use. None of them may hold the floor up."""
    stray = structure.supports[:, 2] > 0
    stray[np.concatenate([footing.nodes for footing in footings])] = False
    pairs = joined_pairs(structure)
    for node in np.sort(pairs[stray[pairs]])[:1].tolist():
        raise ModelError(
            f"the floor cannot be meshed at {structure.node_names[node]}, where several lines "
            "nearly meet; make them meet in one point, or move them apart."
        )


def _drawing_key(plan: Plan, level: Level) -> object:
    """Equal for levels that can share one deck."""
    return (
        tuple(area.path for area in (*level.slabs, *level.zones, *level.openings)),
        tuple(slab.rib_lines for slab in level.slabs),
        tuple((run.path, run.segment) for run in level.runs),
        # A wall that only goes on up adds no line.
        frozenset(w.segment for w in walls_above(plan, level)) - {w.segment for w in level.walls},
        tuple(level.joints.items()),
        tuple((name, column.path) for name, column in level.seated.items()),
        tuple((column.path, column.name) for column in level.columns),
        level.height,
    )


def _bars(deck: Deck) -> BarBlock:
    bars, pieces, first = deck.bars, deck.pieces, deck.first_bars
    # Sections that differ by round-off alone share a row, so the engine computes them once.
    mantissa, exponent = np.frexp(bars.sections)
    rounded = np.ldexp(np.round(mantissa * 2.0**42), exponent - 42)
    distinct, section = distinct_rows(rounded)
    nodes = pieces.nodes[bars.piece]
    ends = pieces.on_axis(bars.piece.repeat(2), bars.flexible.ravel()).reshape(-1, 2, 2)
    arms = ends - deck.points[nodes]
    arms[np.abs(arms) < 0.05 * deck.slack] = 0.0
    return BarBlock(
        nodes=nodes,
        arms=np.dstack([arms, np.tile((deck.level.node_depth - bars.centroid)[:, None], 2)]),
        sections=bars.sections[distinct],
        section=section,
        level=deck.level.number,
        first=first,
        kinds=[KINDS[kind] for kind in pieces.kind[bars.piece[first]]],
        names=[pieces.names[piece] for piece in bars.piece[first]],
        position=bars.flexible[:, 0] - pieces.datum[bars.piece],
        moment_axis=bars.centroid - bars.plane,
        rigid_lengths=(bars.flexible - bars.reported) * [1, -1],
        joints=hinge_springs(pieces, bars),
        swing=pieces.swing(bars.piece, bars.flexible),
    )


def _add_level(builder: Builder, level: Level, deck: Deck, bars: BarBlock) -> MeshedLevel:
    where, first_bar, first_shell = (
        f"on level {level.number}",
        builder.bar_count,
        builder.shell_count,
    )
    nodes = builder.add_nodes(
        deck.points, level.elevation, deck.supports.stiffness, where, deck.supports.angle
    )
    first = int(nodes[0])
    builder.add_bars(replace(bars, nodes=bars.nodes + first, level=level.number))
    builder.add_shells(replace(deck.shells, nodes=deck.shells.nodes + first))
    if deck.flanges is not None:
        builder.add_flanges(deck.flanges)
    builder.bodies += [replace(body, nodes=body.nodes + first) for body in deck.bodies]
    builder.means += [replace(t, node=t.node + first, others=t.others + first) for t in deck.means]
    x, y = level.surface.centroid.coords[0]
    master = None
    if deck.plan.classical:
        master = int(builder.add_nodes((x, y), level.elevation, np.inf, f"centre {where}")[0])
        builder.bodies.append(RigidBody(f"level {level.number}", np.r_[master, nodes], True))
    return MeshedLevel(level, deck, first, first_bar, first_shell, (x, y), master)


def _footings(meshed: MeshedLevel) -> list[Footing]:
    """Each bearing, then whatever else the classical idealisation holds on a level."""
    deck, level = meshed.deck, meshed.level
    pieces = deck.pieces
    rested, ways = pieces.nodes[pieces.on_bearing], pieces.direction[pieces.on_bearing]
    claimed = []
    for bearing, nodes in zip(level.bearings, deck.bearing_nodes, strict=True):
        along = np.abs(cross(ways, np.array(bearing.segment.direction))) < PARALLEL
        claimed.append(np.isin(nodes, rested[along]))
    taken = np.concatenate([[], *map(np.extract, claimed, deck.bearing_nodes)])
    whole: dict[object, list[tuple[Run, Ints]]] = {}
    for index, (bearing, nodes) in enumerate(zip(level.bearings, deck.bearing_nodes, strict=True)):
        # Where bearings meet and a member lies on one alone, the reaction is that one's.
        own = claimed[index] | ~np.isin(nodes, taken)
        key = bearing.path if bearing.segment.turn else index
        whole.setdefault(key, []).append((bearing, nodes[own] if own.any() else nodes))
    footings = []
    for parts in whole.values():
        centre = np.r_[
            np.mean([run.segment.ends for run, _ in parts], axis=(0, 1)), level.elevation
        ]
        nodes = np.unique(np.concatenate([own for _, own in parts])) + meshed.first_node
        footings.append(Footing("bearing", parts[0][0].name, level.number, nodes, centre))
    if meshed.master is not None:
        rest = np.setdiff1d(meshed.nodes, [n for footing in footings for n in footing.nodes])
        centre = np.r_[meshed.centre, level.elevation]
        nodes = np.r_[rest, meshed.master]
        footings.append(Footing("held", f"level {level.number}", level.number, nodes, centre))
    return footings


def _hold_in_plan(structure: Structure, levels: list[MeshedLevel]) -> frozenset[int]:
    """Stop each part that rests on bearings alone from sliding, by one node: that adds no force.

    Returns the levels of such parts.
    """
    plain = replace(structure, bodies=tuple(b for b in structure.bodies if not b.diaphragm))
    part = groups(len(structure.coordinates), joined_pairs(plain))
    anchored = part[structure.supports[:, 0] > 0]
    if levels[0].master is None:
        resting = np.flatnonzero((structure.supports[:, 2] > 0) & ~np.isin(part, anchored))
        chosen = resting[np.unique(part[resting], return_index=True)[1]]
        structure.supports[chosen[:, None], [0, 1, 5]] = np.inf
    return frozenset(
        meshed.number for meshed in levels if not np.isin(part[meshed.nodes], anchored).all()
    )

"""Reads each part of the structure in turn, and leaves out what is not joined to a floor."""

import re
from dataclasses import replace

import networkx as nx
import shapely

from grillage.io.dxf.drawing.labels import Labels
from grillage.io.dxf.drawing.records import Drawing, Stroke
from grillage.io.dxf.structure.columns import read_columns
from grillage.io.dxf.structure.crosses import take_crosses
from grillage.io.dxf.structure.faces import Context, read_lengths
from grillage.io.dxf.structure.grid import read_grid
from grillage.io.dxf.structure.members import continuous, labelled, met
from grillage.io.dxf.structure.outlines import slab_loops
from grillage.io.dxf.structure.panels import Slabs
from grillage.io.dxf.structure.records import Member, Notes, Structure
from grillage.io.dxf.structure.sides import SAME, all_sides, centroid, merged, neighbours, ring_of

_SHORTEST, _DOUBLED = 0.3, 0.1
# A wider gap in a wall is a doorway, and in a beam is meant.
_BARE_GAP = 0.25


def survey(drawing: Drawing, labels: Labels, notes: Notes) -> Structure:
    structure = Structure(grid=read_grid(drawing, notes))
    drawing, crosses = take_crosses(replace(drawing, strokes=list(map(_recast, drawing.strokes))))
    columns, long_ones, wall_strokes = read_columns(drawing, labels, notes)
    loops = slab_loops(drawing.of("slab"), notes)
    edges = [side for loop in loops for side in ring_of(loop)]
    context = Context(columns, edges, drawing.texts, labels, notes)
    solids = [column.footprint for column in columns]

    lengths, caps = read_lengths([*wall_strokes, *long_ones], "walls", context)
    walls = labelled(continuous(lengths, solids, _BARE_GAP), "walls", context, caps)
    walls = _tidied(met(walls, [], columns, notes), "walls", notes)
    lines = [Member(side, SAME) for side in merged(all_sides(drawing.of("bearings")))]
    bearings = _tidied(labelled(lines, "bearings", context, ()), "bearings", notes)
    lengths, caps = read_lengths(drawing.of("beams"), "beams", context, walls)
    solids += [wall.footprint for wall in walls]
    beams = labelled(continuous(lengths, solids, _BARE_GAP), "beams", context, caps)
    beams = _tidied(met(beams, [*walls, *bearings], columns, notes), "beams", notes)

    structure.columns, structure.walls = columns, walls
    structure.beams, structure.bearings = beams, bearings
    Slabs(drawing, structure, labels, notes).read(loops, crosses)
    for text in drawing.texts:
        if re.search("storey|above", text.words):
            structure.storey = labels.setting(text.words, "storey") or structure.storey
            structure.above = labels.setting(text.words, "above") or structure.above
    _drop_strays(structure, notes)
    return structure


def _recast(stroke: Stroke) -> Stroke:
    """A small closed outline on a layer of supports is a column."""
    is_small = stroke.is_closed and abs(stroke.points - stroke.points[0]).max() < 1.5
    return replace(stroke, part="columns") if stroke.part == "bearings" and is_small else stroke


def _tidied(members: list[Member], kind: str, notes: Notes) -> list[Member]:
    """In order, without stubs, and without those that run along a longer one."""
    members = sorted(members, key=lambda member: -member.axis.length)
    near, kept = neighbours([member.axis.line for member in members], _DOUBLED), dict[int, Member]()
    for index, member in enumerate(members):
        line = member.axis.line
        others = [kept[k].axis.line.buffer(_DOUBLED) for k in near[index] if k in kept]
        if member.axis.length < _SHORTEST:
            notes.skip(f"short lines among the {kind}", member.axis.middle)
        elif any((line & other).length > 0.8 * line.length for other in others):
            notes.skip(f"{kind} that are drawn twice, a little apart", member.axis.middle)
        else:
            kept[index] = member
    return sorted(kept.values(), key=_order)


def _order(member: Member) -> tuple[bool, bool, float, float]:
    """Those along y from left to right, then the others from the bottom up, and arcs last."""
    axis = member.axis
    x, y = round(axis.middle.real, 2), round(axis.middle.imag, 2)
    is_steep = abs(axis.direction(0).imag) > 0.71
    return (bool(axis.sweep), not is_steep, *((x, y) if is_steep else (y, x)))


def _drop_strays(structure: Structure, notes: Notes) -> None:
    """Keeps the groups of touching things that have both a slab and a support."""
    tables = ("panels", "columns", "walls", "bearings", "beams")
    things = [(table, thing) for table in tables for thing in getattr(structure, table)]
    holes = shapely.union_all(structure.openings)
    shapes = [
        thing.area - holes if table == "panels" else thing.footprint for table, thing in things
    ]
    graph = nx.from_dict_of_lists(dict(enumerate(neighbours(shapes, 4 * SAME))))
    groups = [
        group
        for group in nx.connected_components(graph)
        if "panels" in (kinds := {things[k][0] for k in group}) and kinds - {"panels", "beams"}
    ]
    if not groups:
        return
    kept = set().union(*groups)
    for table in tables:
        setattr(
            structure,
            table,
            [thing for k, (own, thing) in enumerate(things) if own == table and k in kept],
        )
    floor = shapely.union_all([panel.area for panel in structure.panels])
    for index, (table, thing) in enumerate(things):
        if index not in kept:
            what = (
                "slabs that nothing supports"
                if table == "panels"
                else f"{table} that touch no floor"
            )
            at = centroid(thing.area if table == "panels" else thing.footprint)
            notes.skip(what, at)
            if floor.dwithin(shapes[index], 1.0):
                notes.doubt(f"{table} that just miss the floor were left out", at)
    structure.openings = [area for area in structure.openings if area.intersects(floor)]
    for zone in list(structure.zones):
        if zone.area.intersection(floor).area < SAME:
            notes.skip("solid heads outside the slab", centroid(zone.area))
            structure.zones.remove(zone)
    if len(plans := shapely.get_parts(floor.buffer(1.0))) > 1:
        for plan in plans:
            notes.doubt(
                "the drawing contains separate plans; --window takes one of them", centroid(plan)
            )

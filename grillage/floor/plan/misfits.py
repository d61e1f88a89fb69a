"""Warnings about things in a plan that overlap, or that nearly meet and do not."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from grillage.errors import Problem
from grillage.floor.plan.joints import ACROSS, along_panels
from grillage.floor.plan.places import overlap
from grillage.floor.plan.records import BeamRun, Level, Plan, Run, Slab, WallRun
from grillage.floor.planar import cross, extent_of, grown, points_of, sides_of

# A gap of up to this many times the tolerance is more likely a slip than a joint.
_NEAR = 4
READ_A_CUT = (
    'To read it, run `grillage solve MODEL --collect "cut(x=3, between=(0, 2))"` with your own '
    "coordinates."
)


def misfits(plan: Plan, level: Level) -> Iterator[str]:
    for check in (_overlaps, _parted_panels, _loose_ends, _missed_supports, _steps, _zones):
        yield from check(plan, level)


def _label(run: Run) -> str:
    return f"{str(run.path[0]).removesuffix('s')} {run.name}"


def _pairs(shapes: Sequence[Any], distance: float) -> list[list[int]]:
    """Every two shapes that lie within a distance, once."""
    own = np.array(shapes, dtype=object)
    pairs = shapely.STRtree(own).query(own, "dwithin", distance).T
    return sorted(pairs[pairs[:, 0] < pairs[:, 1]].tolist())


def _sine(first: Run, second: Run) -> float:
    return abs(float(cross(*np.array([first.segment.direction, second.segment.direction]))))


def _overlaps(plan: Plan, level: Level) -> Iterator[str]:
    mend = "so the shared part counts twice, in stiffness and in weight; move or remove one."
    inset = -plan.tolerance / 2 - plan.hair
    for a, b in _pairs([grown(column.footprint, inset) for column in level.columns], 0)[:1]:
        yield f"columns {level.columns[a].name} and {level.columns[b].name} overlap, {mend}"
    runs = (*level.walls, *level.beams)
    for a, b in _pairs([grown(run.footprint, inset) for run in runs], 0):
        first, second = runs[a], runs[b]
        if _sine(first, second) >= ACROSS or (first.path == second.path and first.segment.turn):
            continue
        along = extent_of(first.footprint & second.footprint, first.segment.direction)[0]
        if along[1] - along[0] < _sine(first, second) * (first.width + second.width):
            # They only meet end to end, at a bend.
            continue
        # On one line, a wall takes a beam's place or carries it.
        on_one_line = np.abs(first.segment.aside(second.segment.ends)).max() <= plan.tolerance
        if not (on_one_line and isinstance(first, WallRun)):
            yield f"{_label(first)} and {_label(second)} overlap side by side, {mend}"


def _parted_panels(plan: Plan, level: Level) -> Iterator[str]:
    reach = plan.tolerance * (1 + 1e-7)
    for a, b in _pairs([slab.meshed for slab in level.slabs], _NEAR * reach):
        first, second = level.slabs[a], level.slabs[b]
        # Between the two lies what a disc of that size cannot reach.
        both = shapely.union(first.meshed, second.meshed)
        gaps = [grown(grown(both, size), -size) - both for size in (_NEAR * reach / 2, reach / 2)]
        slit = grown(gaps[0] - grown(gaps[1], plan.hair), -plan.hair)
        for part in shapely.get_parts(slit):
            if (
                part.is_empty
                or shapely.distance(part, [first.meshed, second.meshed]).max() > 10 * plan.hair
            ):
                continue
            middle = part.representative_point()
            gap = shapely.distance(middle, [first.meshed, second.meshed]).sum()
            yield (
                f"{Problem(first.path, '')} and {Problem(second.path, '')} are {gap:.3g} apart at "
                f"{plan.grid.describe_near(middle.coords[0], plan.tolerance)}, so the slab is not "
                "continuous there; if they should touch, give their edges the same coordinates."
            )
            break


def _loose_ends(plan: Plan, level: Level) -> Iterator[str]:
    """Ends of beams that are joined to nothing, and stop just short of something."""
    runs, tolerance = level.runs, plan.tolerance * (1 + 1e-7)
    labels = [*map(_label, runs), *(f"column {name}" for name in level.seated)]
    areas = np.array(level.footprints)
    lines = np.array([run.segment.strip((0, 0)) for run in runs])
    for index, beam in enumerate(level.beams, start=len(level.walls)):
        for end in (beam.segment.start, beam.segment.end):
            point = beam.segment.point(end)
            tip = replace(beam.segment, start=end, end=end + plan.hair).strip(beam.sides)
            gaps, off = shapely.distance(tip, areas), shapely.distance(shapely.Point(point), lines)
            gaps[index] = off[index] = np.inf
            place = plan.grid.describe_near(point, tolerance)
            if tolerance < gaps.min() <= _NEAR * tolerance:
                yield (
                    f"beam {beam.name} stops {gaps.min():.3g} short of {labels[gaps.argmin()]} at "
                    f"{place}, so it is not joined to it; if it should be, lengthen it."
                )
            elif off.min() > tolerance and gaps[len(runs) :].min(initial=np.inf) > tolerance:
                for other in np.flatnonzero(gaps <= tolerance)[:1].tolist():
                    yield (
                        f"beam {beam.name} touches {labels[other]} at {place}, but their centre "
                        "lines do not meet, so only the slab joins them; end it on that line."
                    )


def _missed_supports(plan: Plan, level: Level) -> Iterator[str]:
    """Columns that just miss a beam, and walls, bearings and beams that just miss the slab."""
    tolerance = plan.tolerance * (1 + 1e-7)
    beams = np.array([beam.footprint for beam in level.beams], dtype=object)
    for name, column in level.seated.items():
        gaps = shapely.distance(column.footprint, beams)
        if tolerance < gaps.min(initial=np.inf) <= _NEAR * tolerance:
            yield (
                f"beam {level.beams[gaps.argmin()].name} passes {gaps.min():.3g} clear of column "
                f"{name}, so it does not rest on it; if it should, move one of them."
            )
    floor = shapely.union_all([slab.meshed for slab in level.slabs])
    for run in level.runs:
        middle = run.segment.point((run.segment.start + run.segment.end) / 2)
        gap = shapely.distance(floor, points_of(np.array(middle)))[0]
        clear = gap - np.abs(run.sides).max()
        on_beam = not isinstance(run, BeamRun) and shapely.dwithin(beams, run.footprint, 0).any()
        is_long = not run.segment.turn and run.segment.length > 4 * _NEAR * tolerance
        if tolerance < clear <= _NEAR * tolerance and is_long and not on_beam:
            yield (
                f"{_label(run)} runs {clear:.3g} clear of the slab's edge at "
                f"{plan.grid.describe_near(middle, tolerance)}, so it does not carry the slab "
                "there; if it should, move one of them."
            )


def _heights(slab: Slab) -> tuple[float, float]:
    return slab.top - (slab.ribs.h if slab.ribs else slab.thickness), slab.top


def _steps(plan: Plan, level: Level) -> Iterator[str]:
    """Beams and slabs that meet in plan, at heights at which they cannot be joined as assumed."""
    if not any([slab.top for slab in level.slabs] + [beam.top for beam in level.beams]):
        return
    for beam in level.beams:
        depth = beam.top - beam.properties.depth, beam.top
        slabs = [
            slab
            for slab in level.slabs
            if sum(
                part.length
                for part in along_panels(beam.segment, sides_of([slab.meshed]), plan.tolerance)
            )
            > min(beam.width, beam.segment.length / 2)
        ]
        for slab in slabs if beam.properties.depth else ():
            if overlap(depth, _heights(slab)) <= 0:
                yield (
                    f"beam {beam.name} lies wholly above or below {Problem(slab.path, '')}, yet is "
                    "taken as rigidly joined to it; check the beam's depth and its `top`, which is "
                    "measured from this level and not from the base."
                )
        if len({slab.top for slab in slabs}) > 1:
            yield (
                f"beam {beam.name} lies at a step, where the axial forces in the two slabs add to "
                "its moment. Its My leaves that out, so design it for the total moment across the "
                f"beam and both slabs. {READ_A_CUT}"
            )
    webs = shapely.union_all([run.footprint for run in (*level.beams, *level.walls)])
    for a, b in _pairs([slab.meshed for slab in level.slabs], plan.tolerance):
        first, second = level.slabs[a], level.slabs[b]
        bare = (first.meshed.boundary & grown(second.meshed, plan.tolerance)) - grown(
            webs, plan.tolerance
        )
        if first.top != second.top and bare.length > _NEAR * plan.tolerance:
            place = plan.grid.describe_near(bare.representative_point().coords[0], plan.tolerance)
            yield (
                f"{Problem(first.path, '')} and {Problem(second.path, '')} meet in a step at "
                f"{place} with no beam. They are taken as rigidly joined, so their axial forces "
                "carry a moment along the step that the slabs' own moments leave out. Design the "
                f"step for the total moment across both slabs. {READ_A_CUT}"
            )


def _zones(plan: Plan, level: Level) -> Iterator[str]:
    """Zones given the depth of the drop alone, or a thickness in the wrong unit."""
    for zone in level.zones:
        panel, name = level.slabs[zone.panel], Problem(zone.path, "")
        if zone.thickness < panel.thickness:
            yield (
                f"{name} is thinner than the slab of {Problem(panel.path, '')}, and so is a "
                "recess. If it is a drop panel, give its overall `thickness`, slab included."
            )
        elif zone.thickness > panel.drawn.length:
            yield (
                f"{name} is {zone.thickness:g} thick, which is not plausible for a slab; check the "
                "unit."
            )

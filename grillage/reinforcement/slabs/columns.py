"""How each column meets the slab: whether it can punch, and the forces that the slab brings it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.codes.perimeters import Surroundings, circular, rectangular
from grillage.engine.analyses.solution import Solution
from grillage.engine.elements.bar.beam import SECTION_SIGNS
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.plan.records import BeamRun, ColumnRun
from grillage.floor.plan.webs import RIB
from grillage.floor.planar import axes_along, extent_of, grown, merged, points_of
from grillage.floor.results.locator import Side
from grillage.floor.results.resultants import column_forces
from grillage.reinforcement.slabs.effects import Effects
from grillage.reinforcement.slabs.job import Job, Region
from grillage.results.probe import Probe
from grillage.results.reported import section_probe
from grillage.results.stations import probes_reader

DEEP = 2.0
"""In slab thicknesses: a beam this deep is a line support."""
# Slab that reaches further round a column than this, from beam to beam, bears on the column.
_WIDEST_CORNER = np.radians(135)
# The same from a beam to a free edge or to ribs.
_WIDEST_WEDGE = np.radians(50)
# In slab thicknesses: an opening this wide, and this near a column, is a free edge.
_WIDE_OPENING, _NEAR_OPENING = 6.0, 1.0
_LONGEST_HEAD = 0.6


def _is_narrow(beam: BeamRun, column: ColumnRun) -> bool:
    """Whether it reaches less than half its depth past the column, on each side."""
    way, spare = beam.segment.direction, beam.properties.depth / 2
    (right, left), own = (extent_of(each.footprint, way)[1] for each in (beam, column))
    return not beam.is_band or max(own[0] - right, left - own[1]) < spare * (1 - 1e-6)


class Arm(NamedTuple):
    """A beam where it leaves a column."""

    beam: BeamRun
    at: float
    after: bool


@dataclass(frozen=True, eq=False)
class Seat:
    """A column that can punch. Geometry is in the model's units."""

    floor: "Seating"
    column: ColumnRun
    region: Region
    """The thickest solid slab at it, or else the ribbed panel in which its band beam lies."""
    arms: tuple[Arm, ...]

    @cached_property
    def axes(self) -> Floats:
        return axes_along(self.column.facing)

    def local(self, geometry: Any) -> Any:
        """In millimetres from the column's centre, along its sides."""
        scale = self.floor.job.scale.length
        return shapely.transform(
            geometry, lambda at: (at - self.column.point) @ self.axes.T * scale
        )

    def in_plan(self, points: Floats) -> Floats:
        return np.asarray(points / self.floor.job.scale.length @ self.axes + self.column.point)

    @cached_property
    def _loaded(self) -> Any:
        """A section that is neither round nor a rectangle counts as one of its own area."""
        own, scale = self.column.properties, self.floor.job.scale.length
        if self.column.section.shape in ("circle", "tube"):
            return circular(own.depth * scale)
        sides = np.array([own.depth or 1.0, own.width or 1.0])
        if self.column.section.shape not in ("rectangle", "box"):
            sides *= sqrt(own.gross_area / sides.prod())
        return rectangular(*(sides * scale).tolist())

    @cached_property
    def footprint(self) -> Any:
        return shapely.transform(self._loaded, self.in_plan)

    def surroundings(self, head: Any = None) -> Surroundings:
        """Of the column, or of a thicker slab round it."""
        floor, h = self.floor, self.region.slab.thickness
        slab, openings = floor.whole, []
        for opening in floor.openings:
            is_wide = not opening.buffer(-_WIDE_OPENING * h / 2).is_empty
            if is_wide and opening.distance(self.footprint) < _NEAR_OPENING * h:
                slab = slab - opening
            else:
                openings.append(self.local(opening))
        members = [arm.beam.footprint for arm in self.arms if not arm.beam.is_band]
        ribbed = floor.ribbed & self.footprint.buffer(self.bay).envelope
        if ribbed.dwithin(self.footprint, floor.tolerance / 4):
            members, ribbed = [*members, ribbed], shapely.Polygon()
        return Surroundings(
            self._loaded if head is None else self.local((head | self.footprint).convex_hull),
            self.local(slab),
            tuple(openings),
            self.local(ribbed),
            self.local(merged(members, floor.hair)),
            head is None and self.column.section.shape in ("circle", "tube"),
        )

    @cached_property
    def bay(self) -> float:
        """The mean distance to the three nearest columns, or else the size of the floor."""
        level = self.floor.meshed.level
        others = [own.point for own in level.columns if own.name != self.column.name]
        gaps = np.sort(np.linalg.norm(np.reshape(others, (-1, 2)) - self.column.point, axis=1))
        return float(gaps[:3].mean()) if len(gaps) else sqrt(level.surface.area)

    @cached_property
    def heads(self) -> list[tuple[Region, Any]]:
        """The small zones that lie all round it, with their polygons. Thickest first."""
        floor, found = self.floor, []
        level, centre = floor.meshed.level, shapely.Point(self.column.point)
        around = grown(self.footprint, floor.tolerance / 4) & level.surface
        for index in dict.fromkeys(zone.path[1] for zone in reversed(level.zones)):
            parts = [z for z in level.zones if z.path[1] == index and z.drawn.intersects(around)]
            polygon = merged([zone.drawn for zone in parts], floor.hair) if parts else None
            if polygon is None or (around - polygon).area > 1e-6 * around.area:
                continue
            reach = shapely.distance(points_of(shapely.get_coordinates(polygon)), centre).max()
            own = [region for region in floor.regions if any(region.slab is z for z in parts)]
            if own and reach < _LONGEST_HEAD * self.bay:
                found.append((own[0], polygon))
        return found


class Seating:
    """The columns of one level."""

    def __init__(self, job: Job, meshed: MeshedLevel, regions: list[Region]) -> None:
        self.job, self.meshed, self.regions = job, meshed, regions
        level, plan = meshed.level, job.result.frame.plan
        self.tolerance, self.hair = plan.tolerance, plan.hair
        self._bands = [beam for beam in level.beams if beam.is_band]
        bands = [beam.footprint for beam in self._bands]
        self.whole = merged([*(slab.drawn for slab in level.slabs), *bands], plan.hair)
        self.openings = [own.drawn & self.whole for own in level.openings]
        ribbed = merged([own.polygon for own in regions if own.slab.ribs], plan.hair)
        self.ribbed = ribbed - shapely.union_all(bands) if bands else ribbed
        self.ribbed = shapely.Polygon() if self.ribbed.is_empty else self.ribbed
        self._solid = merged(
            [*(own.polygon for own in regions if not own.slab.ribs), *bands], plan.hair
        )
        self._tree = shapely.STRtree([region.polygon for region in regions])
        self.seats: list[Seat] = []
        self.exempt: dict[str, str] = {}
        """Why each other column has no check."""
        for name, column in level.seated.items():
            found = (
                self._seat(column)
                if name in meshed.deck.joints
                else "it does not support this floor"
            )
            if isinstance(found, str):
                self.exempt[name] = found
            else:
                self.seats.append(found)

    def _seat(self, column: ColumnRun) -> Seat | str:
        level, footprint = self.meshed.level, grown(column.footprint, self.tolerance / 4)
        if any(run.footprint.intersects(footprint) for run in (*level.walls, *level.bearings)):
            return "a wall or a bearing meets it, and the slab is checked for one-way shear instead"
        arms = tuple(self._arms(column))
        near = [self.regions[k] for k in np.sort(self._tree.query(footprint, "intersects"))]
        if self.job.result.frame.plan.classical or not near or not (footprint & self._solid).area:
            if not arms and near and not self.job.result.frame.plan.classical:
                self.job.warn_at(
                    column.name,
                    level.number,
                    "there is no solid head and no beam at {}, so punching is not checked there, "
                    "and the ribs take all the shear; add a zone around each column.",
                )
            return "no solid slab meets it, so the beams or ribs carry the shear to it"
        region = max(near, key=lambda own: (own.slab.ribs is None, own.h))
        seat, h = Seat(self, column, region, arms), region.slab.thickness
        if region.slab.ribs and all(_is_narrow(arm.beam, column) for arm in arms):
            return "its band beam is hardly wider than it, and is designed for shear as a beam"
        deep = [
            arm
            for arm in arms
            if not arm.beam.is_band and arm.beam.properties.depth >= DEEP * h * (1 - 1e-9)
        ]
        if not (seat.footprint & self.whole).area or self._is_carried(seat, deep, h):
            return "its beams carry the slab's shear to it, and they are designed for that"
        if column.section.shape not in ("rectangle", "box", "circle", "tube"):
            self.job.warn_at(
                column.name,
                level.number,
                "punching at {} is checked around a rectangle of the same area as the column, "
                "since its section is neither round nor rectangular.",
            )
        return seat

    def _arms(self, column: ColumnRun) -> list[Arm]:
        found, footprint = [], column.footprint
        for beam in self.meshed.level.beams:
            if not beam.footprint.dwithin(footprint, self.hair):
                continue
            line = beam.segment
            along = np.dot(line.origin, line.direction)
            low, high = np.subtract(extent_of(footprint, line.direction)[0], along).tolist()
            if line.start + self.tolerance * (not line.turn) < low <= line.end:
                found.append(Arm(beam, low, False))
            if line.start <= high < line.end - self.tolerance * (not line.turn):
                found.append(Arm(beam, high, True))
        return found

    def _is_carried(self, seat: Seat, deep: list[Arm], h: float) -> bool:
        """Whether all the solid slab round it lies in corners between deep beams."""
        if not deep:
            return False
        beams = grown(shapely.union_all([arm.beam.footprint for arm in deep]), self.hair)
        ways = np.array([np.multiply(a.beam.segment.direction, 2 * a.after - 1) for a in deep])
        ring = (grown(seat.footprint, h / 2).exterior & self._solid) - beams
        for arc in shapely.get_parts(shapely.line_merge(ring) if ring.length else ring):
            if arc.length < self.tolerance:
                continue
            points = shapely.get_coordinates(arc)
            ends = shapely.dwithin(points_of(points[[0, -1]]), beams, 10 * self.hair)
            points -= seat.column.point
            # It is measured from the beams' own directions, so that their widths do not count.
            for end in np.array([0, -1])[ends]:
                points[end] = ways[(ways @ points[end]).argmax()]
            turn = np.ptp(np.unwrap(np.arctan2(points[:, 1], points[:, 0])))
            if turn > (_WIDEST_CORNER if ends.all() else _WIDEST_WEDGE * ends.any()):
                return False
        return True

    def thickness(self, points: Floats) -> Floats:
        """In millimetres: of the solid slab or the band beam at each point, or else 0."""
        found, places, scale = np.zeros(len(points)), points_of(points), self.job.scale.length
        point, region = self._tree.query(places, "dwithin", 100 * self.hair)
        sizes = np.array([0.0 if own.slab.ribs else own.h for own in self.regions])
        np.maximum.at(found, point, sizes[region])
        for beam in self._bands:
            inside = shapely.dwithin(beam.footprint, places, 100 * self.hair)
            found[inside] = np.maximum(found[inside], round(beam.properties.depth * scale, 6))
        return found

    def forces(self) -> tuple[Effects, Effects]:
        """At each seat, its shear and moments as `Transfer` has them; and each arm's moment.

        They are what the floor applies to the columns below and above, less what members bring.
        """
        result, number = self.job.result, self.meshed.number
        probes: list[Probe] = []
        terms: list[tuple[int, Floats]] = []
        arms = []
        standing = {(column.name, column.storey): column for column in result.frame.columns}
        for index, seat in enumerate(self.seats):
            for storey, sign in ((number, 1.0), (number + 1, -1.0)):
                if (column := standing.get((seat.column.name, storey))) is not None:
                    probes.append(column_forces(result.frame, column, storey == number))
                    axes = result.structure.axes[column.bar]
                    terms.append((index, sign * self._carried(seat, axes, column.point)))
            for beam, at, after in seat.arms:
                arms.append(len(probes))
                side: Side = "after" if after else "before"
                probes.append(result.locator.beam(beam.name, at, number, side=side))
                axes = np.eye(3)
                axes[:2, :2] = axes_along(beam.segment.direction)
                rows = self._carried(seat, axes, beam.segment.shifted(beam.aside).point(at))
                terms.append((index, rows * (-1.0 if after else 1.0) * (not beam.is_band)))
            for probe, rows in self._ribs(seat):
                probes.append(probe)
                terms.append((index, rows))
        read = probes_reader(result.system.elements.bars, probes)
        owner, weights = [k for k, _ in terms], np.array([rows for _, rows in terms])

        def reader(solution: Solution) -> Floats:
            values = read(solution).reshape(len(probes), 6, -1)
            found = np.zeros((len(self.seats), 3, values.shape[2]))
            np.add.at(found, owner, weights @ values)
            return np.vstack([*found, values[arms, 4] * self.job.scale.moment])

        combinations, split = self.job.combinations, 3 * len(self.seats)
        values = reader(combinations.solution)
        swept = combinations.swept(("columns to design", number), reader, len(values))
        of_seats = (
            own[:split].reshape(len(self.seats), 3, *own.shape[1:]) for own in (values, swept)
        )
        return Effects(combinations, *of_seats), Effects(
            combinations, values[split:, None], swept[split:, None]
        )

    def _ribs(self, seat: Seat) -> Iterator[tuple[Probe, Floats]]:
        """The end of each rib that runs into a column, with the rows that take its forces away."""
        deck, result = self.meshed.deck, self.job.result
        structure, piece = result.structure, deck.bars.piece
        anchor = deck.anchors[deck.joints[seat.column.name].node]
        held = (deck.anchors[deck.pieces.nodes[piece]] == anchor) & (
            deck.pieces.kind[piece, None] == RIB
        )
        for bar, end in np.argwhere(held & ~held[:, ::-1]).tolist():
            bar += self.meshed.first_bar
            at, (x, y, _) = end * float(structure.lengths[bar]), structure.ends[bar, end].tolist()
            rows = self._carried(seat, structure.axes[bar], (x, y)) * (2 * end - 1)
            yield section_probe(result.system.elements, bar, at, not end), rows

    def _carried(self, seat: Seat, axes: Floats, point: tuple[float, float]) -> Floats:
        """(3, 6): from section forces at a point to the shear and moments on their +x face."""
        scale, turned = self.job.scale, np.kron(np.eye(2), axes.T) * SECTION_SIGNS
        shear = -turned[2]
        moments = np.array([turned[4], -turned[3]])
        moments += np.outer(np.subtract(point, seat.column.point), shear)
        return np.vstack([shear * scale.force, seat.axes @ moments * scale.moment])

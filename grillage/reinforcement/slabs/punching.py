"""Punching at one column: its perimeters, the steel that they need, and their checks."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from math import sqrt
from typing import Any

import numpy as np
import shapely

from grillage.arrays import Floats
from grillage.codes.checks import Check
from grillage.codes.perimeters import Perimeter, Surroundings, hull_of
from grillage.codes.slabs import Band, Junction, Punched, Search, Transfer
from grillage.floor.planar import left_of, rectangles
from grillage.reinforcement.findings import Failure, Finding
from grillage.reinforcement.members.cage import DENSITY
from grillage.reinforcement.slabs.columns import Seat
from grillage.reinforcement.slabs.effects import Effects, searching
from grillage.reinforcement.slabs.job import Region
from grillage.reinforcement.slabs.layout import Laid, Stock
from grillage.reinforcement.slabs.records import (
    Punching,
    PunchingLinks,
    PunchingPerimeter,
)
from grillage.reinforcement.slabs.sections import Section
from grillage.reinforcement.slabs.solid import PASSES, Solid, Wanted

Steel = Callable[[Floats, Floats, int], Floats]
"""The area per width at some points, in a direction and a face; NaN off the solid slab."""

_SAMPLES = 24


@dataclass(frozen=True)
class Ring:
    """One perimeter round a column, in newtons and millimetres."""

    region: Region
    junction: Junction
    perimeter: Perimeter
    section: Section
    effects: Effects
    worst: Search
    face: int
    """The one in tension."""
    bands: tuple[Band, Band]

    @property
    def areas(self) -> Floats:
        """(2,): what the bands need."""
        moments = [band.moment.steps[-1].value if band.moment else 0.0 for band in self.bands]
        found = self.section.steel(np.array(moments))[self.face]
        found = np.maximum(found, [band.area for band in self.bands])
        return np.asarray(np.minimum(found, self.section.greatest_steel[self.face]))

    def corners(self, axis: int) -> Floats:
        """(4, 2): of one band."""
        way, band = self.junction.bars[axis], self.bands[axis]
        axes = np.array([way, left_of(way)])
        low, high = np.transpose([self.junction.surroundings.reach(own) for own in axes])
        beyond = np.array([[band.along, band.aside]])
        return np.asarray(rectangles(low - beyond, high + beyond)[0] @ axes)

    def ratio(self, areas: Floats) -> float:
        return sqrt(float(np.prod(areas / self.section.depths[self.face])))


class Column:
    def __init__(self, seat: Seat, effects: Effects, arms: Effects) -> None:
        """`arms` holds the moments at its face in the beams that meet it."""
        self.seat, self.job, self._arms = seat, seat.floor.job, arms
        self._loaded = [(seat.surroundings(), effects)]
        self._loaded += [(seat.surroundings(p), self._outside(effects, p)) for _, p in seat.heads]
        self._searches = [searching(e, own.loaded.length / 4) for own, e in self._loaded]
        self.rings: list[Ring] = []
        self.over_bands: list[tuple[Region, int, int, Laid]] = []
        """Bars that `checked` adds over band beams, with their face and their direction."""

    def _outside(self, effects: Effects, head: Any) -> Effects:
        """Less the spread load on a head, which does not cross a perimeter round it."""
        seat, scale = self.seat, self.job.scale
        drawn = self.job.result.loads.drawn[seat.region.level - 1]
        own = drawn[drawn.dimensions == 2].clipped(np.array([head]))[0]
        levers = (own.centres - seat.column.point) @ seat.axes.T * scale.length
        forces = np.column_stack([np.ones(len(own)), levers]) * own.force[:, None] * scale.force
        values = effects.values.copy()
        np.subtract.at(values[0].T, own.vector, forces)
        return replace(effects, values=values)

    def settle(self, solids: Mapping[Region, Solid]) -> None:
        """Finds the perimeters for the slabs' present depths."""
        seat, self.rings, self._solids = self.seat, [], solids
        heads = [region for region, _ in seat.heads]
        for index, (around, _) in enumerate(self._loaded):
            region = heads[index] if index < len(heads) else self._round(around, index)
            if region is None:
                break
            h = region.h if index < len(heads) else self._mean_thickness(around, region, index)
            if not self.rings or h < self.rings[-1].junction.h:
                self.rings.append(self._ring(index, region, h, self._searches[index]))

    def _round(self, around: Surroundings, index: int) -> Region | None:
        """The slab in which the last perimeter lies. Round a head, it must be mostly solid."""
        if not index:
            return self.seat.region
        edge = self.seat.heads[index - 1][1].buffer(self.seat.floor.tolerance).exterior
        regions = self.seat.floor.regions
        lengths = shapely.length(shapely.intersection([own.polygon for own in regions], edge))
        region = regions[int(lengths.argmax())]
        return region if lengths.max() and not region.slab.ribs else None

    def _mean_thickness(self, around: Surroundings, region: Region, index: int) -> float:
        """Along the perimeter, which may cross band beams and slabs of several thicknesses."""
        floor = self.seat.floor
        h = max(
            float(floor.thickness(np.array([self.seat.column.point]))[0]) * (not index), region.h
        )
        for _ in range(3):
            ends = self.job.rules.perimeter(self._junction(index, region, h)[0]).ends
            far = (np.arange(_SAMPLES) + 0.5) / _SAMPLES
            points = (np.column_stack([1 - far, far]) @ ends).reshape(-1, 2)
            sizes = floor.thickness(self.seat.in_plan(points))
            weights = np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1).repeat(_SAMPLES) * (sizes > 0)
            before, h = h, round(float(weights @ sizes / weights.sum()), 6) if sizes.any() else h
            if h == before:
                break
        return h

    def _junction(self, index: int, region: Region, h: float) -> tuple[Junction, Section]:
        job = self.job
        if region in self._solids:
            section = self._solids[region].section_of(h)
        else:
            inner = h - job.basis.sizes["beam"].to_bars - job.basis.sizes["beam"].bar / 2
            section = Section(job.rules, region.strengths, h, np.full((2, 2), inner))
        d, bars = float(section.depths[self._face].mean()), region.axes @ self.seat.axes.T
        around = self._loaded[index][0]
        return Junction(around, h, d, *region.strengths, job.links, bars, index > 0), section

    @property
    def _face(self) -> int:
        return int(self._searches[0](lambda forces: np.abs(forces[:, 0])).forces[0] >= 0)

    def _ring(self, index: int, region: Region, h: float, worst: Search) -> Ring:
        junction, section = self._junction(index, region, h)
        rules, perimeter = self.job.rules, self.job.rules.perimeter(junction)
        if perimeter.rivals:
            # The stress does not depend on the steel, so any ratio will do.
            each = perimeter, *perimeter.rivals
            perimeter = max(each, key=lambda own: rules.punching(junction, own, worst, 0.01).stress)
        bands, effects = self.job.rules.bands(junction, perimeter, worst), self._loaded[index][1]
        return Ring(region, junction, perimeter, section, effects, worst, self._face, bands)

    def wanted(self) -> list[Wanted]:
        return [
            Wanted(self.seat.in_plan(ring.corners(axis)), ring.region.axes[axis], ring.face, area)
            for ring in self.rings
            for axis, area in enumerate(ring.areas.tolist())
            if area
        ]

    @property
    def covered(self) -> Any:
        """What lies within its perimeters, in plan."""
        points = [ring.perimeter.intact.ends.reshape(-1, 2) for ring in self.rings]
        hull = hull_of(self.seat.in_plan(np.vstack(points)))
        return (hull | self.seat.footprint).convex_hull

    def _steel(self, ring: Ring, steel: Steel) -> Floats:
        """(2,): the mean area across each band, or round the edge of a head."""
        found, far = np.zeros(2), (np.arange(_SAMPLES) + 0.5) / _SAMPLES
        for axis in (0, 1):
            a, b, c, d = ring.corners(axis)
            points = (a + b) / 2 + np.outer(far, (c + d - a - b) / 2)
            if ring.junction.is_outer:
                lines = shapely.multilinestrings(ring.perimeter.ends)
                along = shapely.line_interpolate_point(lines, far, normalized=True)
                points = shapely.get_coordinates(along)
            areas = steel(self.seat.in_plan(points), ring.region.axes[axis], ring.face)
            found[axis] = np.nanmean(areas) if np.isfinite(areas).any() else 0.0
        found = np.maximum(found, self._in_bands(ring))
        if any(arm.beam.is_band for arm in self.seat.arms):
            for axis in np.flatnonzero(ring.areas > found).tolist():
                laid = self._over_band(ring, axis, float(ring.areas[axis] - found[axis]))
                self.over_bands.append((ring.region, ring.face, axis, laid))
                found[axis] += laid.area
        return found

    def _over_band(self, ring: Ring, axis: int, area: float) -> Laid:
        """Bars of its own, where the band beam's and the slab's are not enough."""
        job, fy = self.job, ring.region.strengths.fy
        widest = job.rules.greatest_spacing(fy, ring.junction.h, job.cover, False)
        for largest in job.bars[job.bars.index(job.bar) :]:
            laid = Stock(job.bars_up_to(largest), job.rules.module, widest).mat(np.empty(0), area)
            if laid.area >= area:
                break
        outline = shapely.Polygon(self.seat.in_plan(ring.corners(axis)))
        return laid._replace(outline=outline & self.seat.floor.whole)

    def _in_bands(self, ring: Ring) -> Floats:
        """(2,): the least that the band beams' own moments need, spread across each band."""
        found, scale = np.zeros(2), self.job.scale.length
        low, high = self._arms.bounds(np.ones(1))
        moments = -low.min(axis=1) if ring.face else high.max(axis=1)
        for (beam, _, _), moment in zip(self.seat.arms, moments.clip(0), strict=True):
            axis = int(np.abs(ring.region.axes @ beam.segment.direction).argmax())
            a, *_, d = ring.corners(axis)
            width = max(float(np.linalg.norm(d - a)), beam.width * scale)
            section = replace(ring.section, h=(h := beam.properties.depth * scale))
            section = replace(section, depths=section.depths + h - ring.section.h)
            area = section.steel(moment / width)[ring.face, axis]
            found[axis] = max(found[axis], area * beam.is_band)
        return found

    def checked(self, steel: Steel) -> tuple[Punching, list[tuple[Finding, Failure | None]]]:
        seat, records, found, self.over_bands = self.seat, [], [], []
        for ring in self.rings:
            areas = self._steel(ring, steel)
            rho = ring.ratio(areas)
            punched = self.job.rules.punching(ring.junction, ring.perimeter, ring.worst, rho)
            records.append(self._record(ring, punched, areas))
            found += self._findings(ring, punched, areas)
            self._warn(ring)
        punching = Punching(
            **vars(records[0]),
            column=seat.column.name,
            level=seat.region.level,
            point=seat.column.point,
            outer=tuple(records[1:]),
        )
        return punching, found

    def _warn(self, ring: Ring) -> None:
        if ring.perimeter.is_confined and not any(arm.beam.is_band for arm in self.seat.arms):
            self.job.warn_at(
                self.seat.column.name,
                self.seat.region.level,
                "the punching perimeter at {} would extend beyond the solid slab, so it is taken "
                "along the edge of the solid slab, which is on the safe side; a wider head would "
                "resist more.",
            )

    def _finding(self, check: Check, combination: str) -> Finding:
        column, level = self.seat.column, self.seat.region.level
        return Finding(f"column {column.name}", level, column.point, check, combination)

    def _findings(
        self, ring: Ring, punched: Punched, areas: Floats
    ) -> list[tuple[Finding, Failure | None]]:
        checks = list(punched.checks)
        for axis, band in enumerate(ring.bands):
            if band.moment is not None and band.moment.steps[-1].value and areas[axis]:
                check = ring.section.bending_check(band.moment, ring.face, axis, float(areas[axis]))
                checks.append((replace(check, name=f"transfer by {check.name}"), band.combination))
        where = " outside the thicker slab" * ring.junction.is_outer
        findings = [self._finding(replace(c, name=c.name + where), name) for c, name in checks]
        worst = max(findings, key=lambda finding: finding.check.utilisation)
        if worst.check.utilisation <= PASSES:
            return [(finding, None) for finding in findings]
        cause = (
            f"{worst.check.name} is {worst.check.utilisation:.2f} times what a slab "
            f"{self.job.written(ring.junction.h)} thick can resist, however it is reinforced"
        )
        size = self.job.thickness_for(ring.region.level, ring.junction.h, self._passes(ring))
        other = "widen the thicker slab" if ring.junction.is_outer else "use a larger column"
        failure = Failure(worst, cause, f"make the slab around it {size} thick, or {other}")
        return [(finding, failure if finding is worst else None) for finding in findings]

    def _passes(self, ring: Ring) -> Callable[[float, float], bool]:
        index = next(k for k, (_, own) in enumerate(self._loaded) if own is ring.effects)

        def passes(h: float, factor: float) -> bool:
            def worst(measure: Callable[[Floats], Floats]) -> Transfer:
                found = ring.worst(measure)
                return found._replace(forces=factor * found.forces)

            own = self._ring(index, ring.region, h, worst)
            areas = np.maximum(own.areas, own.section.minimum[own.face])
            if (areas >= own.section.greatest_steel[own.face]).any() or own.ratio(areas) > 0.015:
                return False
            punched = self.job.rules.punching(own.junction, own.perimeter, worst, own.ratio(areas))
            return punched.utilisation <= PASSES

        return passes

    def _record(self, ring: Ring, punched: Punched, areas: Floats) -> PunchingPerimeter:
        scale, (forces, combination), links = self.job.scale, punched.transfer, None
        if (own := punched.links) is not None:
            area = own.legs * own.bar.area
            links = PunchingLinks(
                own.kind,
                own.required / scale.length**2,
                area / scale.length**2,
                own.bar.name,
                own.legs,
                own.rows,
                own.first / scale.length,
                own.spacing / scale.length,
                own.rows * area * ring.junction.h * DENSITY,
            )
        along_x, along_y = (forces[1:] @ self.seat.axes / scale.moment).tolist()
        return PunchingPerimeter(
            ring.perimeter.position,
            combination,
            float(forces[0]) / scale.force,
            -along_y,
            along_x,
            ring.junction.d / scale.length,
            ring.perimeter.clear / scale.length,
            self.seat.in_plan(ring.perimeter.ends),
            (float(areas[0]) / scale.length, float(areas[1]) / scale.length),
            ring.ratio(areas),
            punched.stress / scale.stress,
            punched.concrete / scale.stress,
            punched.resistance / scale.stress,
            links,
            tuple(check for check, _ in punched.checks),
        )

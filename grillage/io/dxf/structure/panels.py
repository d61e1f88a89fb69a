"""Panels: the slab's outlines, divided where labels or ribs differ from bay to bay."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely.geometry.base import BaseGeometry

from grillage.io.dxf.drawing.labels import Labels, is_about_ribs
from grillage.io.dxf.drawing.records import Drawing, Text
from grillage.io.dxf.structure import outlines
from grillage.io.dxf.structure.loops import PRECISION, cells, enclosed, filled, is_sliver, polygons
from grillage.io.dxf.structure.records import Column, Notes, Panel, Structure, Zone
from grillage.io.dxf.structure.ribs import RibLines, is_same_layout, read_ribs, rib_label
from grillage.io.dxf.structure.sides import SAME, all_sides, centroid, points_of, spot

_THICKEST, _LARGEST_DROP = 0.8, 25.0
_OTHER_THINGS = re.compile(r"\b(?:wall|beam|screed|col|wand|mur|voile|viga|uz\b)", re.IGNORECASE)


class Slabs:
    """Adds the panels, zones and openings to a structure that has its members."""

    def __init__(
        self, drawing: Drawing, structure: Structure, labels: Labels, notes: Notes
    ) -> None:
        self.drawing, self.structure, self.labels, self.notes = drawing, structure, labels, notes
        self.rib_lines = RibLines(all_sides(drawing.of("ribs")))
        self.texts = [text for text in drawing.texts if text.part in ("", "slab", "ribs", "zones")]
        self.spots = shapely.STRtree([spot(text.at) for text in self.texts])
        self.spent: set[Text] = set()
        self.centres = shapely.STRtree([spot(column.at) for column in structure.columns])
        self.hatched = filled(enclosed([s for s in drawing.of("slab") if s.is_hatch], SAME)[0])
        self.holes = outlines.read_areas(drawing.of("openings"), "the openings'", notes)

    def read(
        self, loops: list[shapely.Polygon], crosses: list[tuple[shapely.Polygon, str]]
    ) -> None:
        structure, notes = self.structure, self.notes
        for area in outlines.read_areas(self.drawing.of("zones"), "the solid heads'", notes):
            structure.zones.append(self._zone(area))
        drawn = [Panel(area) for area in self._unnested(loops)]
        if not drawn:
            drawn = [Panel(area, remark=why) for area, why in outlines.implied_outlines(structure)]
        floor = shapely.union_all([panel.area for panel in drawn])
        self.holes += [area for area, part in crosses if self._is_opening(area, part, floor)]
        panels = self._joined([part for panel in drawn for part in self._by_bay(panel)])
        structure.panels = [
            replace(panel, area=area)
            for panel in sorted(self._generalised(panels), key=lambda panel: panel.area.bounds)
            for area in self._simple(panel.area, panels)
        ]
        floor = shapely.union_all([floor, *(panel.area for panel in panels)])
        structure.openings = outlines.kept_openings(self.holes, floor, notes)

    def _within(self, area: BaseGeometry) -> list[Text]:
        found = (self.texts[k] for k in sorted(self.spots.query(area, "intersects").tolist()))
        return [text for text in found if text not in self.spent]

    def _thickness(self, text: Text) -> float | None:
        """Lettering on a general layer may give the height of a room, or the size of a beam."""
        size = self.labels.thickness(text.words)
        if size and not text.part and (size > _THICKEST or _OTHER_THINGS.search(text.words)):
            return None
        return size

    def _thicknesses(self, area: BaseGeometry) -> list[Text]:
        return [
            text for text in self._within(area) if text.part != "zones" and self._thickness(text)
        ]

    def _zone(self, area: shapely.Polygon) -> Zone:
        """Its label stands in it, or just beside it on its own layer."""
        near = [self.texts[k] for k in self.spots.query(area, "dwithin", 1.0).tolist()]
        own = [text for text in near if text.part == "zones" or "drop" in text.words.lower()]
        texts = [text for text in own if self._thickness(text)] or [
            t for t in self._thicknesses(area) if not is_about_ribs(t.words)
        ]
        if not texts:
            return Zone(area)
        text = min(
            texts, key=lambda text: (area.distance(spot(text.at)), abs(text.at - centroid(area)))
        )
        self.spent.add(text)
        self.notes.labels[text.words] = None
        return Zone(area, self._thickness(text))

    def _unnested(self, loops: list[shapely.Polygon]) -> list[shapely.Polygon]:
        """The areas of slab. Where two overlap, the inner or else the larger keeps its outline."""
        found: list[shapely.Polygon] = []
        loops = [loop for loop in self._unframed(loops) if not self._is_a_column(loop)]
        for outer, inner in outlines.nested(loops):
            earlier = [other for other in found if outer.intersects(other)]
            if not all((outer & other).buffer(-SAME).is_empty for other in earlier):
                what = "outlines of the slab overlap, and the larger was taken where they do"
                self.notes.doubt(what, centroid(outer))
            are_bays = len(inner) > 1 and shapely.union_all(inner).area > 0.6 * outer.area
            own = [
                loop
                for loop, within in outlines.nested(inner)
                if self._is_panel(loop, outer, within, are_bays)
            ]
            rest = outer.difference(shapely.union_all([*earlier, *own]), grid_size=PRECISION)
            found += own + [part for part in polygons(rest) if not is_sliver(part)]
        return found

    def _columns_in(self, area: BaseGeometry) -> list[Column]:
        return [self.structure.columns[k] for k in self.centres.query(area, "contains")]

    def _is_a_column(self, loop: shapely.Polygon) -> bool:
        """Some programs draw the slab's edge round each column."""
        return any(loop.area < 1.2 * column.footprint.area for column in self._columns_in(loop))

    def _is_panel(
        self,
        loop: shapely.Polygon,
        outer: shapely.Polygon,
        within: list[shapely.Polygon],
        is_bay: bool,
    ) -> bool:
        """For a loop inside the slab's outline. One that is a head or an opening is recorded so."""
        notes, held, at = self.notes, self._columns_in(loop), centroid(loop)
        self.holes += within
        if len(held) == 1 and loop.area < _LARGEST_DROP and loop.contains(held[0].footprint):
            notes.doubt("loops of the slab round a column were read as drop panels", at)
            self.structure.zones.append(self._zone(loop))
        elif is_bay:
            notes.skip("loops that fill the slab's outline, as bays do", at)
        elif self._thicknesses(loop):
            return True
        elif loop.area > 0.8 * outer.area or self._columns_in(loop.buffer(-0.5)):
            notes.doubt(
                "loops in the slab that enclose columns or nearly fill it were not cut out", at
            )
        elif any((loop ^ area).area < SAME * loop.length for area in self.hatched):
            notes.doubt("hatched areas in the slab were not cut out", at)
        else:
            self.holes.append(loop)
        return False

    def _unframed(self, loops: list[shapely.Polygon]) -> list[shapely.Polygon]:
        """Without a border far outside a loop that reaches all its supports, as a site's is."""
        supports, frames = shapely.STRtree(self.structure.supports), []
        for outer, inner in outlines.nested(loops):
            held = set(supports.query(outer, "intersects").tolist())
            reaches = [set(supports.query(loop, "dwithin", 0.3).tolist()) for loop in inner[:1]]
            # Walls alone may be a core, round an opening.
            has_columns = sum(k < len(self.structure.columns) for k in held) > 2
            if has_columns and reaches == [held] and inner[0].area < outer.area / 3:
                self.notes.skip("a border round the plan", complex(points_of(outer)[0]))
                frames.append(outer)
        return [loop for loop in loops if not any(loop is frame for frame in frames)]

    def _is_opening(self, area: shapely.Polygon, part: str, floor: BaseGeometry) -> bool:
        if part == "openings":
            return True
        at = centroid(area)
        holds_column = self._columns_in(area.buffer(-0.05))
        if holds_column or area.area > floor.area / 3 or not floor.contains(spot(at)):
            return False
        if self._thicknesses(area):
            self.notes.skip("crosses drawn over a slab that is labelled with a thickness", at)
            return False
        if part != "slab" or area.area > 15:
            self.notes.doubt("crossed rectangles were read as openings", at)
        return True

    def _described(self, panel: Panel, area: shapely.Polygon, label: Text | None) -> Panel:
        texts = self._thicknesses(area)
        if len({self._thickness(text) for text in texts}) > 1:
            what = "a bay has labels of different thickness, and the first was taken"
            self.notes.doubt(what, texts[0].at)
        label = rib_label(self._within(area), self.labels) or label
        ribs = read_ribs(area, self.rib_lines, label, self.labels, self.notes)
        thickness = self._thickness(texts[0]) if texts else None
        top = self.labels.setting(texts[0].words, "top") if texts else None
        self.notes.labels.update(dict.fromkeys(text.words for text in texts[:1]))
        if ribs and not ribs.h and thickness and thickness > 0.17:
            # No topping is so thick: it is the depth overall.
            ribs, thickness = replace(ribs, h=thickness), None
        return Panel(area, thickness, ribs, top, panel.remark)

    def _by_bay(self, panel: Panel) -> Iterator[Panel]:
        area = panel.area
        texts = self._within(area)
        sized = {
            (self._thickness(t), self.labels.setting(t.words, "top"))
            for t in self._thicknesses(area)
        }
        ribbed = {(t.words, t.direction) for t in texts if rib_label([t], self.labels)}
        label = rib_label(texts, self.labels) if len(ribbed) == 1 else None
        is_told = bool(label and self.labels.spacing(label.words))
        if len(sized) <= 1 and (is_told or not (ribbed or self.rib_lines.within(area))):
            yield self._described(panel, area, None)
            return
        axes = [outlines.lengthened(m.axis, m.breadth + 0.1) for m in self.structure.members]
        parts = [
            cell for cell in cells([area.boundary, *axes]) if area.contains(cell.point_on_surface())
        ]
        # The strips outside the edge beams go with the bay that they border.
        is_bay = [not part.buffer(-0.3).is_empty for part in parts]
        label = None if is_told else label
        bays = [
            self._described(panel, part, label)
            for part, wide in zip(parts, is_bay, strict=True)
            if wide
        ]
        if not bays:
            yield self._described(panel, area, None)
            return
        strips = [part for part, wide in zip(parts, is_bay, strict=True) if not wide]
        yield from _alike_together(_with_strips(bays, strips))

    def _joined(self, panels: list[Panel]) -> list[Panel]:
        """Bays drawn to the faces of their beams are carried to the axes, so that they meet."""
        structure = self.structure
        floor = shapely.union_all([panel.area for panel in panels])
        solids = structure.supports + [beam.footprint for beam in structure.beams]
        solid = shapely.union_all(shapely.buffer(solids, 3 * SAME, join_style="mitre"))
        lines: list[BaseGeometry] = [panel.area.boundary for panel in panels]
        lines += [outlines.lengthened(member.axis, SAME / 10) for member in structure.members]
        core, near_floor = solid.buffer(-6 * SAME), floor.buffer(SAME / 10)

        def is_beyond_a_face(cell: shapely.Polygon) -> bool:
            """A slab that ends within an eccentric beam's width is as it was meant to be."""
            edge = cell.boundary & near_floor
            return edge.is_empty or (edge & core).length < edge.length / 2

        strips = [
            cell
            for cell in cells(lines)
            if not floor.contains(cell.point_on_surface())
            and cell.dwithin(floor, SAME)
            and cell.difference(solid).area < 0.05 * cell.area
            and not is_sliver(cell)
            and is_beyond_a_face(cell)
        ]
        return _alike_together(_with_strips(panels, strips)) if strips and panels else panels

    def _generalised(self, panels: list[Panel]) -> list[Panel]:
        """A note outside the plan, as "slab 250 thick", holds where there is no label."""
        floor = shapely.union_all([panel.area for panel in panels])
        outside = [
            t for t in self.texts if t not in self.spent and not floor.intersects(spot(t.at))
        ]
        about = [t for t in outside if t.part == "slab" or "slab" in t.words.lower()]
        sizes = {self._thickness(text) for text in about} - {None}
        size = sizes.pop() if len(sizes) == 1 else None
        if size and not all(panel.thickness or panel.ribs for panel in panels):
            self.notes.labels.update(dict.fromkeys(t.words for t in about if self._thickness(t)))
        return [p if p.thickness or p.ribs else replace(p, thickness=size) for p in panels]

    def _simple(self, area: shapely.Polygon, panels: list[Panel]) -> list[shapely.Polygon]:
        """Without holes: an empty one becomes an opening, and one with a panel in it is cut to."""
        rings = []
        for ring in area.interiors:
            hole = shapely.Polygon(ring)
            if any(hole.contains(other.area.point_on_surface()) for other in panels):
                rings.append(ring)
            elif not is_sliver(hole) and not any(
                c.footprint.buffer(3 * SAME).contains(hole) for c in self.structure.columns
            ):
                self.holes.append(hole)
        return outlines.without_holes(shapely.Polygon(area.exterior, rings))


def _with_strips(panels: Sequence[Panel], strips: Sequence[shapely.Polygon]) -> list[Panel]:
    """Each strip goes to the panel that it borders most, or else to the nearest."""
    areas = [[panel.area] for panel in panels]
    tree = shapely.STRtree([panel.area for panel in panels])
    for strip in strips:
        around = strip.buffer(SAME)
        near = sorted(
            tree.query(around, "intersects").tolist() or tree.query_nearest(strip).tolist()
        )
        areas[max(near, key=lambda k: around.intersection(panels[k].area).area)].append(strip)
    return [
        replace(panel, area=part)
        for panel, own in zip(panels, areas, strict=True)
        for part in polygons(shapely.union_all(own, grid_size=PRECISION))
    ]


def _alike_together(panels: Sequence[Panel]) -> list[Panel]:
    groups: list[list[Panel]] = []
    for panel in panels:
        group = next((group for group in groups if _is_alike(group[0], panel)), None)
        if group is None:
            groups.append([panel])
        else:
            group.append(panel)
    return [
        replace(group[0], area=part)
        for group in groups
        for part in polygons(
            shapely.union_all([panel.area for panel in group], grid_size=PRECISION)
        )
        if not is_sliver(part)
    ]


def _is_alike(one: Panel, other: Panel) -> bool:
    if (one.thickness, one.top) != (other.thickness, other.top):
        return False
    return (
        is_same_layout(one.ribs, other.ribs) if one.ribs and other.ribs else one.ribs is other.ribs
    )

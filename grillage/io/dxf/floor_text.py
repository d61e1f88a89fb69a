"""A structure as a short, commented floor file, with each assumption marked."""

import cmath
import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import shapely

from grillage.io.dxf.drawing.units import METRES
from grillage.io.dxf.structure.loops import rectangle
from grillage.io.dxf.structure.records import Column, Member, Panel, Ribs, Structure, Zone
from grillage.io.dxf.structure.sides import Side, ring_of
from grillage.io.writing import inline

_SNAP, _SHORTEST_CHORD = 0.006, 0.3
_WIDTH = 100
_Entry = tuple[dict[str, Any], list[str]]
"""The keys of an entry, and what is assumed in it."""


@dataclass(frozen=True)
class _Usual:
    """What is assumed where the drawing is silent. Sizes are in metres, and the rest as written."""

    units: dict[str, str]
    concrete: dict[str, Any]
    finishes: Any
    imposed: Any
    factors: tuple[float, float]
    storey: float
    module: float
    """Assumed sizes are whole numbers of this."""


_METRIC = _Usual(
    {"length": "m", "force": "kN"},
    {"E": "30 GPa", "nu": 0.2, "unit_weight": 25},
    *(1.5, 3.0, (1.35, 1.5), 3.5, 0.05),
)
_IMPERIAL = _Usual(
    {"length": "ft", "force": "kip"},
    {"E": "3600 ksi", "nu": 0.2, "unit_weight": "150 pcf"},
    *("30 psf", "60 psf", (1.2, 1.6), 12 * METRES["ft"], 2 * METRES["in"]),
)
# In modules.
_SLAB, _TOPPING, _BEAM_WIDTH, _BEAM_DEPTH, _COLUMN, _WALL, _RIB_WIDTH, _RIB_DEPTH = (
    5,
    2,
    6,
    12,
    8,
    4,
    3,
    8,
)


class FloorText:
    def __init__(self, structure: Structure, imperial: bool) -> None:
        self.structure, self.imperial = structure, imperial
        self.usual = _IMPERIAL if imperial else _METRIC
        self.sections: dict[str, _Entry] = {}
        self.assumed: dict[str, None] = {}
        self.floor = shapely.union_all([panel.area for panel in structure.panels]).buffer(_SNAP)

    def written(self, source: str, remarks: list[str]) -> str:
        structure, usual = self.structure, self.usual
        source = "".join(sign if sign.isprintable() else "?" for sign in source)
        tables: dict[str, list[_Entry]] = {
            "panels": [self._panel(panel) for panel in structure.panels],
            "openings": [(self._area(area), []) for area in structure.openings],
            "zones": list(self._zones()),
            "beams": list(self._beams()),
            "columns": list(self._columns()),
            "walls": [entry for wall in structure.walls for entry in self._wall(wall)],
            "bearings": [
                (self._line(b.axis) | ({"clamped": True} if b.clamped else {}), [])
                for b in structure.bearings
            ],
        }
        lines = [
            f"# Imported from {source}. Check it against the drawing, and correct each line marked "
            "ASSUMED."
        ]
        lines += [f"# {remark}" for remark in remarks]
        lines += ["format = 1", f"title = {inline(source.rpartition('.')[0] or source)}"]
        lines.append(f"units = {inline(usual.units)}")
        lines.append(
            self.marked(f"materials.concrete = {inline(usual.concrete)}", ["the concrete"])
        )
        lines += [
            self.marked(f"sections.{name} = {inline(keys)}", assumed)
            for name, (keys, assumed) in self.sections.items()
        ]
        lines += self._grid()
        for table, entries in tables.items():
            lines += self._table(table, entries)
        lines += self._loads()
        return "\n".join(lines) + "\n"

    def marked(self, line: str, assumed: list[str]) -> str:
        self.assumed.update(dict.fromkeys(assumed))
        return f"{line}  # ASSUMED: {'; '.join(assumed)}" if assumed else line

    def _table(self, name: str, entries: list[_Entry]) -> list[str]:
        if len(entries) == 1 and len(line := f"{name} = [{inline(entries[0][0])}]") <= _WIDTH:
            return [self.marked(line, entries[0][1])]
        rows = [self.marked(f"  {_wrapped(keys)},", assumed) for keys, assumed in entries]
        return [f"{name} = [", *rows, "]"] if rows else []

    def _grid(self) -> Iterator[str]:
        structure = self.structure
        for axis, table in zip("xy", structure.grid, strict=True):
            if table:
                yield f"grid.{axis} = {inline({k: self._length(at) for k, at in table.items()})}"
        if structure.columns or structure.walls:
            height = self._length(structure.storey or self.usual.storey)
            assumed = (
                []
                if structure.storey
                else ["the storey's height, with fixed column bases and no columns above"]
            )
            yield self.marked(f"grid.storeys = [{height}]", assumed)
            if structure.above:
                yield f"grid.above = {self._length(structure.above)}"

    def _loads(self) -> Iterator[str]:
        dead, live = self.usual.factors
        yield "combinations.service = { dead = 1.0, live = 1.0 }"
        yield self.marked(
            f"combinations.ultimate = {{ dead = {dead}, live = {live} }}", ["the load factors"]
        )
        yield '\n[[loads]]\ncase = "dead"\nkind = "self_weight"'
        for case, load, what in (
            ("dead", self.usual.finishes, "the finishes"),
            ("live", self.usual.imposed, "the imposed load"),
        ):
            yield self.marked(
                f'\n[[loads]]\ncase = "{case}"\nkind = "area"\nq = {inline(load)}', [what]
            )

    def _length(self, metres: float) -> float:
        """To the millimetre, or as near as feet come."""
        return _number(metres / METRES["ft"], 3) if self.imperial else _number(metres, 3)

    def _size(self, metres: float) -> float | str:
        return f"{_number(metres / METRES['in'], 2)} in" if self.imperial else _number(metres, 3)

    def _rounded(self, metres: float | None) -> float | None:
        """A size measured between lines, without the draughtsman's last millimetre."""
        if metres is None:
            return None
        step = METRES["in"] / 2 if self.imperial else METRES["cm"]
        whole = step * round(metres / step)
        return whole if abs(whole - metres) < 0.0025 else metres

    def _or_usual(self, size: float | None, modules: int, what: str, assumed: list[str]) -> float:
        if size is None:
            assumed.append(what)
        return modules * self.usual.module if size is None else size

    def _label(self, axis: int, value: float) -> str | None:
        lines = self.structure.grid[axis]
        return next((label for label, at in lines.items() if abs(at - value) <= _SNAP), None)

    def _place(self, point: complex) -> str | list[float]:
        point = next((c.at for c in self.structure.columns if abs(c.at - point) < _SNAP), point)
        values = point.real, point.imag
        labels = [self._label(axis, value) for axis, value in enumerate(values)]
        if all(labels):
            return "{}/{}".format(*labels)
        grid = self.structure.grid
        return [
            self._length(grid[axis][label] if label else values[axis])
            for axis, label in enumerate(labels)
        ]

    def _via(self, side: Side) -> list[float]:
        return [self._length(side.middle.real), self._length(side.middle.imag)]

    def _area(self, area: shapely.Polygon) -> dict[str, Any]:
        ring = ring_of(area)
        chords = [side.end - side.start for side in ring if not side.sweep]
        if len(ring) == len(chords) == 4 and all(
            min(abs(c.real), abs(c.imag)) < _SNAP for c in chords
        ):
            return {"corners": [self._place(ring[0].start), self._place(ring[2].start)]}
        outline: list[Any] = []
        for side in ring:
            outline += [self._place(side.start), *[{"via": self._via(side)}] * bool(side.sweep)]
        return {"outline": outline}

    def _line(self, axis: Side) -> dict[str, Any]:
        start, end, chord = axis.start, axis.end, axis.end - axis.start
        if not axis.sweep and min(abs(chord.real), abs(chord.imag)) < _SNAP:
            half = chord.real / 2 if abs(chord.real) > abs(chord.imag) else 1j * chord.imag / 2
            start, end = axis.middle - half, axis.middle + half
        ends: dict[str, Any] = {"from": self._place(start), "to": self._place(end)}
        return ends | ({"via": self._via(axis)} if axis.sweep else {})

    def _panel(self, panel: Panel) -> _Entry:
        assumed = [panel.remark] if panel.remark else []
        modules, what = (
            (_TOPPING, "the topping's thickness") if panel.ribs else (_SLAB, "the slab's thickness")
        )
        thickness = self._or_usual(panel.thickness, modules, what, assumed)
        keys = self._area(panel.area) | {"material": "concrete", "thickness": self._size(thickness)}
        if panel.ribs:
            keys["ribs"] = self._ribs(panel.ribs, assumed)
        return keys | ({"top": self._size(panel.top)} if panel.top else {}), assumed

    def _ribs(self, ribs: Ribs, assumed: list[str]) -> dict[str, Any]:
        angle, spacings = _degrees(ribs.direction), [self._size(step) for step in ribs.spacing]
        keys: dict[str, Any] = {
            "along": {0.0: "x", 90.0: "y", -90.0: "y"}.get(angle, angle),
            "spacing": spacings[0],
        }
        if len(spacings) > 1:
            if abs(angle) > 45:
                angle, spacings = _number(angle - math.copysign(90, angle), 2), spacings[::-1]
            keys = {
                "along": "both",
                "spacing": spacings[::-1] if len(set(spacings)) > 1 else spacings[0],
            }
            keys |= {"angle": angle} if angle else {}
        keys["b"] = self._size(self._or_usual(ribs.b, _RIB_WIDTH, "the ribs' width", assumed))
        keys["h"] = self._size(self._or_usual(ribs.h, _RIB_DEPTH, "the ribs' depth", assumed))
        assumed.append("no infill between the ribs")
        further = dict(ribs.further)
        keys |= {key: self._size(further[key]) for key in ("b_top", "edge_b") if key in further}
        if "cross" in further and len(spacings) == 1:
            sizes = {
                key: self._size(further[f"cross_{key}"])
                for key in "bh"
                if f"cross_{key}" in further
            }
            keys["cross"] = {"count": further["cross"]} | sizes
        if ribs.through is not None:
            keys["through"] = [self._length(ribs.through.real), self._length(ribs.through.imag)]
        return keys

    def _zones(self) -> Iterator[_Entry]:
        heads: dict[str, _Entry] = {}
        for zone in sorted(self.structure.zones, key=lambda zone: zone.area.bounds):
            assumed = [] if zone.thickness else ["the thickness of heads and drops"]
            keys = {"thickness": self._size(zone.thickness or self._zone_thickness(zone))}
            centre, direction, along, across = rectangle(zone.area)
            on_column = any(abs(column.at - centre) < _SNAP for column in self.structure.columns)
            if on_column and zone.area.area > 0.995 * along * across:
                shape: dict[str, Any] = {"size": [self._length(along), self._length(across)]}
                turned = any(_degrees(column.direction or 1) for column in self.structure.columns)
                shape |= {"angle": _degrees(direction)} if turned or _degrees(direction) else {}
                entry = heads.setdefault(
                    repr((keys, shape, assumed)), ({"at": []} | shape | keys, assumed)
                )
                entry[0]["at"].append(self._place(centre))
            else:
                yield self._area(zone.area) | keys, assumed
        yield from heads.values()

    def _zone_thickness(self, zone: Zone) -> float:
        """As deep as the ribs, or half as thick again as a solid slab."""
        panel = max(
            self.structure.panels, key=lambda panel: panel.area.intersection(zone.area).area
        )
        if panel.ribs:
            return panel.ribs.h or _RIB_DEPTH * self.usual.module
        return 1.5 * (panel.thickness or _SLAB * self.usual.module)

    def _section(self, stem: str, sizes: dict[str, float], assumed: list[str]) -> str:
        """The name of a section, which is added if it is new. Assumed ones are kept apart."""
        shape = "circle" if "d" in sizes else "rectangle"
        keys = {"material": "concrete", "shape": shape} | {
            k: self._size(v) for k, v in sizes.items()
        }
        for name, entry in self.sections.items():
            if name.startswith(stem) and entry == (keys, assumed):
                return name
        name = f"{stem}{1 + sum(name.startswith(stem) for name in self.sections)}"
        self.sections[name] = keys, assumed
        return name

    def _beams(self) -> Iterator[_Entry]:
        names = Counter(beam.name for beam in self.structure.beams)
        names.update([*self.structure.grid[0], *self.structure.grid[1]])
        on_lines: dict[str, _Entry] = {}
        for beam in self.structure.beams:
            assumed: list[str] = []
            b = self._or_usual(
                beam.width if beam.depth else self._rounded(beam.width),
                _BEAM_WIDTH,
                "the beams' width",
                assumed,
            )
            h = self._or_usual(beam.depth, self._depth_in_modules(b), "the beams' depth", assumed)
            keys: dict[str, Any] = {"section": self._section("beam", {"b": b, "h": h}, assumed)}
            keys |= {} if beam.top is None else {"top": self._size(beam.top)}
            if line := self._on_grid(beam.axis):
                keys = {"between": line[1]} | keys
                on_lines.setdefault(repr(keys), ({"on": []} | keys, []))[0]["on"].append(line[0])
            else:
                name = {"name": beam.name} if beam.name and names[beam.name] == 1 else {}
                on_lines[repr(beam)] = self._line(beam.axis) | keys | name, []
        yield from on_lines.values()

    def _depth_in_modules(self, width: float) -> int:
        """No beam is assumed to be shallower than the slab or the ribs that it carries."""
        panels = self.structure.panels
        depths = [(panel.ribs.h if panel.ribs else panel.thickness) or 0 for panel in panels]
        usual = _BEAM_DEPTH if width < 0.9 else _RIB_DEPTH + 2
        return max(usual, math.ceil(max(depths) / self.usual.module) + 2)

    def _on_grid(self, axis: Side) -> tuple[str, list[str]] | None:
        """The grid line of a beam that has slab all along it, and the two that it lies between."""
        start, end = self._place(axis.start), self._place(axis.end)
        if axis.sweep or not isinstance(start, str) or not isinstance(end, str):
            return None
        (x0, y0), (x1, y1) = start.split("/"), end.split("/")
        if (x0 == x1) == (y0 == y1) or not self.floor.covers(axis.line):
            return None
        return (x0, [y0, y1]) if x0 == x1 else (y0, [x0, x1])

    def _columns(self) -> Iterator[_Entry]:
        groups: dict[tuple[str, float], list[Any]] = defaultdict(list)
        for column in self.structure.columns:
            groups[self._column_section(column), _degrees(column.direction or 1)].append(
                self._place(column.at)
            )
        for (section, angle), places in groups.items():
            yield {"at": places, "section": section} | ({"angle": angle} if angle else {}), []

    def _column_section(self, column: Column) -> str:
        assumed = [
            "a rectangle for a column of another shape or unknown direction"
        ] * column.is_equivalent
        b, h = (
            size if column.is_equivalent else self._rounded(size) for size in (column.b, column.h)
        )
        b = self._or_usual(b, _COLUMN, "the columns' size", assumed)
        sizes = {"d": b} if column.direction is None else {"b": b, "h": h or b}
        return self._section("column", sizes, assumed)

    def _wall(self, wall: Member) -> Iterator[_Entry]:
        assumed: list[str] = []
        thickness = self._size(
            self._or_usual(self._rounded(wall.width), _WALL, "the walls' thickness", assumed)
        )
        axis = wall.axis
        # Walls are straight, so a curved one is written as chords of about 15°.
        count = math.ceil(abs(axis.sweep) / math.radians(15) - 1e-6)
        count = max(min(count, int(axis.length / _SHORTEST_CHORD)), 1)
        assumed += ["chords for a curved wall"] * bool(axis.sweep)
        for k in range(count):
            start, end = (axis.point(axis.length * step / count) for step in (k, k + 1))
            chord = Side(start, end)
            yield self._line(chord) | {"material": "concrete", "thickness": thickness}, assumed


def _number(value: float, digits: int) -> float:
    value = round(float(value), digits)
    return int(value) if value.is_integer() else value


def _degrees(direction: complex) -> float:
    """Rounded coordinates turn a small outline by a little, which is not meant."""
    angle = math.degrees(cmath.phase(direction))
    return round(angle) if abs(angle - round(angle)) < 0.03 else _number(angle, 2)


def _wrapped(keys: dict[str, Any]) -> str:
    """TOML lets an inline table run on only within a list."""
    text = inline(keys)
    name, items = next(iter(keys.items()))
    if len(text) <= _WIDTH or name not in ("outline", "at"):
        return text
    rows = [f"{{ {name} = ["]
    for item in map(inline, items):
        if len(rows[-1]) + len(item) > _WIDTH - 6:
            rows[-1] = rows[-1].rstrip()
            rows.append("    ")
        rows[-1] += f"{item}, "
    rest = inline({key: value for key, value in keys.items() if key != name})
    return "\n".join(rows).removesuffix(", ") + ("] }" if rest == "{}" else f"],{rest[1:]}")

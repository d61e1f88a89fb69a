"""A floor's part of the summary, for one load case, combination or envelope."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError
from grillage.floor.mesh.frame import MeshedWall
from grillage.floor.results.case import FloorCase
from grillage.floor.results.envelope import FloorEnvelope
from grillage.floor.results.slab.field import SLAB_FORCES
from grillage.floor.results.spanning import Spanning
from grillage.floor.results.values import StoreyResponse
from grillage.floor.vehicles import VehicleLoad
from grillage.frame.structure import SECTION_FORCES
from grillage.results.arrangements import Range
from grillage.results.envelope import Envelope
from grillage.results.probe import Probe
from grillage.studies.peaks import Peak, Peaks, Sense, Wanted, first_largest, unit_of
from grillage.studies.places import along_member, point_in_words, rounded
from grillage.studies.resultants import ENDS, Resultants

_ALONG_A_SPAN: dict[str, tuple[str, Sense]] = {
    "sagging": ("My", "high"),
    "hogging": ("My", "low"),
    "shear": ("Vz", "either"),
    "torque": ("T", "either"),
}
_ALONG_A_BEAM: dict[str, tuple[str, Sense]] = {"twist": ("twist", "either"), **_ALONG_A_SPAN}
_OF_A_SLAB = {"m": ("mx", "my"), "v": ("vx", "vy"), "mxy": ("mxy",)}
# For a wall along x or skew, and for one along y.
_OF_A_WALL = {
    "axial": ("N", "N"),
    "shear": ("Vz", "Vy"),
    "moment": ("My", "Mz"),
    "bending": ("Mz", "My"),
}
_OF_A_LINTEL = {"shear": "Vz", "moment": "My"}
_BOTH: dict[str, Sense] = {"min": "low", "max": "high"}
IN_THE_SUMMARY = ("wall", "pier", "lintel")
"""The kinds of `Resultants` that it reads."""
# A deflection under this share of its span is round-off.
_STILL = 1e-12


class FloorSummary:
    def __init__(
        self, resultants: Resultants, case: FloorCase | FloorEnvelope, peaks: Peaks
    ) -> None:
        result = resultants.result
        self.result, self.frame, self.case, self.peaks = result, result.frame, case, peaks
        self.source, self.units = peaks.state, result.model.units
        self.kinds = np.array(peaks.parts.kinds, dtype=object)
        self.slabs, self.resultants = result.locator.slabs, resultants

    def of_case(self, spanning: Sequence[Spanning]) -> dict[str, Any]:
        """`spanning` is by level."""
        parts, peaks = self.peaks.parts, self.peaks
        beams: dict[tuple[int, str], list[int]] = {}
        for part in np.flatnonzero(self.kinds == "beam").tolist():
            run = range(parts.first[part], parts.first[part + 1])
            beams.setdefault((int(parts.levels[part]), parts.names[part]), []).extend(run)
        wanted: dict[Any, Wanted] = {
            (beam, key): Wanted(quantity, np.array(run), sense)
            for beam, run in beams.items()
            for key, (quantity, sense) in _ALONG_A_BEAM.items()
        }
        in_bars = peaks.find_all(wanted | self._wanted())
        found = {
            "governing": self._governing(in_bars)
            | {"deflection": _with_span(self.deflection(), spanning)},
            "beams": [
                {"name": name, "level": level}
                | {key: in_bars[(level, name), key] for key in _ALONG_A_BEAM}
                for level, name in beams
            ],
            "storeys": self._storeys(),
        }
        loads = [load for load in self.result.model.loads if load.case == self.case.name]
        if {type(load) for load in loads} == {VehicleLoad}:
            levels = {load.level for load in loads if isinstance(load, VehicleLoad)}
            return found | {"equivalent_loads": self._equivalent_loads(sorted(levels))}
        return found

    def ranges(self) -> dict[str, Any]:
        """Both ends of the range of what is not a bar's."""
        found = {}
        if len(self.slabs.stations.level):
            found["slab"] = {
                key: {end: self._slab(key, sense) for end, sense in _BOTH.items()}
                for key in _OF_A_SLAB
            }
        for kind, (keys, find) in self._in_walls().items():
            found[kind] = {
                key: {end: find(key, sense) for end, sense in _BOTH.items()} for key in keys
            }
        sunk = {"min": self.deflection("high"), "max": self.deflection("low")}
        return found | {"floor": {"deflection": sunk}}

    def _wanted(self) -> dict[str, Wanted]:
        """The governing values that are in bars."""
        peaks, found = self.peaks, {}
        for kind in ("rib", "beam"):
            if len(bars := peaks.elements_of(self.kinds == kind)):
                clear = [bars[~np.isin(bars, own)] for own in self.frame.in_joints]
                for name, (quantity, sense) in _ALONG_A_SPAN.items():
                    own = clear[quantity != "My"]
                    found[f"{kind}_{name}"] = Wanted(quantity, own if len(own) else bars, sense)
        if len(bars := peaks.elements_of(self.kinds == "beam")):
            found["beam_twist"] = Wanted("twist", bars)
        if len(bars := peaks.elements_of(self.kinds == "column")):
            found |= {"column_My": Wanted("My", bars), "column_Mz": Wanted("Mz", bars)}
            if not self.frame.plan.classical:
                found["column_axial"] = Wanted("N", bars)
        return found

    def _governing(self, in_bars: dict[Any, Peak]) -> dict[str, Peak]:
        named = {key: peak for key, peak in in_bars.items() if isinstance(key, str)}
        found = {key: peak for key, peak in named.items() if not key.startswith("column")}
        if len(self.slabs.stations.level):
            found["slab_sagging"] = self._slab("m", "high")
            found["slab_hogging"] = self._slab("m", "low")
            found["slab_shear"] = self._slab("v", "either")
            found["slab_twisting"] = self._slab("mxy", "either")
        found |= named
        for kind, (keys, find) in self._in_walls().items():
            found |= {f"{kind}_{key}": find(key, "either") for key in keys}
        return found

    def _peak(self, probe: Probe, quantity: int, sign: int, together: bool = False) -> Peak:
        """A probe's value or, in an envelope, its least or greatest with the arrangement."""
        if isinstance(self.source, Envelope):
            (worst,) = self.source.worst(probe, [(quantity, sign)])
            values, peak = worst.together, {"arrangement": worst.arrangement.to_dict()}
        else:
            values, peak = dict(zip(probe.names, self.source.read(probe).tolist(), strict=True)), {}
        return {"value": values[probe.names[quantity]], **peak} | (
            {"forces": values} if together else {}
        )

    @cached_property
    def _slab_bounds(self) -> Floats:
        return self.slabs.bounds(self.source, own_axes=True)

    def _slab(self, key: str, sense: Sense) -> Peak:
        stations = self.slabs.stations
        searched = stations.clear if key != "m" and stations.clear.any() else stations.level > 0
        allowed = np.outer(searched, np.isin(SLAB_FORCES, _OF_A_SLAB[key]))
        sign, index, quantity = _extreme(self._slab_bounds, allowed, sense)
        x, y = stations.point[index].tolist()
        level, name = int(stations.level[index]), SLAB_FORCES[quantity]
        degrees = round(float(np.degrees(np.arctan2(*stations.direction[index, ::-1]))), 1)
        turned = f" with x at {rounded(degrees)}°" if degrees else ""
        return self._peak(self.slabs.station(index, own_axes=True), quantity, sign) | {
            "unit": f"{unit_of(name, self.units)}/{self.units.length}",
            "place": f"{name}{turned} at {point_in_words(x, y)}",
            "kind": "slab",
            "name": name,
            "level": level,
            "point": [x, y, self.frame.level(level).level.elevation],
        }

    def _in_walls(self) -> dict[str, tuple[Iterable[str], Callable[[str, Sense], Peak]]]:
        """For each kind that the floor has, its quantities and what finds their peaks."""
        kinds: dict[str, tuple[Iterable[str], Callable[[str, Sense], Peak]]] = {
            "wall": (_OF_A_WALL, self._wall),
            "pier": (("axial", "shear", "moment"), self._pier),
            "lintel": (_OF_A_LINTEL, self._lintel),
        }
        return {kind: each for kind, each in kinds.items() if self.resultants.probes[kind]}

    @cached_property
    def _bounds(self) -> dict[str, Floats]:
        return self.resultants.bounds(self.source)

    def _in_wall(self, kind: str, names: list[str], sense: Sense) -> tuple[int, Peak]:
        """Which probe of a kind has the extreme of the force that is named for it, and that."""
        allowed = np.array(names)[:, None] == np.array(SECTION_FORCES)
        sign, index, quantity = _extreme(self._bounds[kind], allowed, sense)
        peak = self._peak(self.resultants.probes[kind][index], quantity, sign, together=True)
        return index, peak | {"unit": unit_of(names[index], self.units)}

    def _wall(self, key: str, sense: Sense) -> Peak:
        ends = [
            (wall, *end)
            for wall in self.frame.walls
            for end in zip(ENDS, wall.heights, strict=True)
        ]
        names = [_force_in(wall, key) for wall, _, _ in ends]
        index, peak = self._in_wall("wall", names, sense)
        wall, end, height = ends[index]
        place = f"{names[index]} in wall {wall.name}, storey {wall.storey}, {end}"
        return peak | _of_wall(wall, place, height - wall.heights[0], (*wall.point, height))

    def _pier(self, key: str, sense: Sense) -> Peak:
        names = [_force_in(each.wall, key) for each in self.resultants.piers]
        index, peak = self._in_wall("pier", names, sense)
        wall, number, end, point, height = self.resultants.piers[index]
        place = f"{names[index]} in wall {wall.name}, storey {wall.storey}, pier {number}, {end}"
        where = _of_wall(wall, place, height - wall.heights[0], (*point, height))
        return peak | where | {"pier": number}

    def _lintel(self, key: str, sense: Sense) -> Peak:
        sections = self.resultants.lintels
        index, peak = self._in_wall("lintel", [_OF_A_LINTEL[key]] * len(sections), sense)
        wall, at = sections[index]
        line = wall.drawn.segment
        place = f"wall {wall.name}, storey {wall.storey}{along_member(line.axis, at)}"
        return peak | _of_wall(wall, place, at, (*line.point(at), wall.heights[1]))

    @cached_property
    def _slab_nodes(self) -> tuple[Ints, Floats]:
        """The slab's nodes that are on no rib or beam, and the bounds (2, k, 1) of their uz."""
        nodes, readings = self.slabs.between_members
        return nodes, readings.bounds(self.source)[..., None]

    def deflection(self, sense: Sense = "either") -> Peak:
        """Positive downwards, but `sense` is that of uz."""
        found, (nodes, bounds) = [], self._slab_nodes
        if len(bars := np.concatenate([each.bars for each in self.frame.levels])):
            found.append(self.peaks.find("uz", bars, sense))
        if len(nodes):
            sign, index, _ = _extreme(bounds, np.ones((len(nodes), 1), dtype=bool), sense)
            node = nodes[index]
            x, y, z = self.frame.structure.coordinates[node].tolist()
            probe = Probe(("uz",), node=nodes[[index]], displacements=np.eye(6)[[[2]]])
            level = next(each for each in self.frame.levels[::-1] if each.first_node <= node)
            place = {
                "unit": self.units.length,
                "place": f"slab at {point_in_words(x, y)}",
                "kind": "slab",
                "name": f"y={rounded(y, 6)}",
                "level": level.number,
                "at": x,
                "point": [x, y, z],
            }
            found.append(self._peak(probe, 0, sign) | place)
        values = np.array([[[peak["value"]] for peak in found]] * 2)
        upwards = found[_extreme(values, np.ones((len(found), 1), dtype=bool), sense)[1]]
        return upwards | {"value": -upwards["value"]}

    def _storeys(self) -> list[dict[str, Any]]:
        loaded = self.resultants.storeys(self.case.state)
        worst: Sequence[StoreyResponse[Any]] = loaded
        if isinstance(self.source, Envelope) and self.source.movers:
            # Only a question finds a vehicle's worst place between its steps.
            worst = [self.case.storey(number + 1) for number in range(len(loaded))]
        elif isinstance(self.source, Envelope):
            worst = self.resultants.storeys(self.source)
        return [
            {
                "storey": meshed.number,
                "height": meshed.level.height,
                "drift": _in_plan(response.drift),
                "largest_drift": _in_plan(response.largest_drift),
                "shear": _in_plan(response.shear),
                # Each member's worst shear has its own arrangement, so those do not add up.
                "shear_in_columns": _total(together.columns.values()),
                "shear_in_walls": _total(together.walls.values()),
                "columns": {name: _in_plan(shear) for name, shear in response.columns.items()},
                "walls": {name: _in_plan(shear) for name, shear in response.walls.items()},
            }
            for meshed, response, together in zip(self.frame.levels, worst, loaded, strict=False)
        ]

    def _equivalent_loads(self, levels: list[int]) -> list[dict[str, Any]]:
        found = []
        for level in levels:
            # Only one-way ribs have one.
            with suppress(ModelError):
                load = self.result.equivalent_load(self.case.name, level)
                found.append({"level": level, **load._asdict()})
        return found


def _with_span(peak: Peak, spanning: Sequence[Spanning]) -> Peak:
    own, point = spanning[peak["level"] - 1], np.array(peak["point"][:2])
    if peak["kind"] == "slab":
        span = own.of_slab(point)
    else:
        span = own.of_member(peak["name"], peak["at"], point)
    moved = abs(peak["value"]) > _STILL * span > 0
    return peak | {"span": span, "span_ratio": span / abs(peak["value"]) if moved else None}


def _force_in(wall: MeshedWall, key: str) -> str:
    return _OF_A_WALL[key][wall.drawn.segment.axis == 1]


def _of_wall(wall: MeshedWall, place: str, at: float, point: tuple[float, ...]) -> Peak:
    named = {"kind": "wall", "name": wall.name, "level": wall.storey}
    return {"place": place, **named, "at": at, "point": list(point)}


def _extreme(bounds: Floats, allowed: Any, sense: Sense) -> tuple[int, int, int]:
    """The sign, the place and the quantity of the extreme among bounds (2, places, quantities)."""
    scores = np.where(allowed[..., None], np.stack([bounds[1], -bounds[0]], axis=2), -np.inf)
    if sense != "either":
        scores[..., int(sense == "high")] = -np.inf
    place, quantity, is_low = np.unravel_index(first_largest(scores.ravel()), scores.shape)
    return -1 if is_low else 1, int(place), int(quantity)


def _in_plan(values: tuple[float | Range, float | Range]) -> dict[str, float]:
    x, y = (value.worst.value if isinstance(value, Range) else value for value in values)
    return {"x": x, "y": y}


def _total(shears: Iterable[tuple[float, float]]) -> dict[str, float]:
    x, y = np.reshape(list(shears), (-1, 2)).sum(axis=0).tolist()
    return {"x": x, "y": y}

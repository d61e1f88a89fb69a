"""A frame's loads as a `Loading`."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, compress
from operator import attrgetter
from typing import Any

import numpy as np

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.errors import ModelError, Problem, unknown
from grillage.frame.loadset import (
    Loading,
    LoadSet,
    NodeRows,
    PointRows,
    ShellStrainRows,
    SpanRows,
    StrainRows,
    concatenate,
)
from grillage.frame.members import END_SLACK, MOST_PROBLEMS
from grillage.frame.model import (
    DistributedLoad,
    Frame,
    FrameVehicleLoad,
    NodeLoad,
    PointLoad,
    PressureLoad,
    SelfWeight,
    Settlement,
    TemperatureLoad,
)
from grillage.frame.shells import corner_loads, pressures, shell_strains, shell_weights
from grillage.frame.structure import FREEDOMS, NODAL_FORCES, Structure
from grillage.frame.vehicle_loads import Track
from grillage.sections.properties import section_properties

# A taper's weight is a parabola. Straight lines on so many stretches of an element, each with the
# right total and moment, leave about 1e-7 in the moments.
_WEIGHT_STRETCHES = 16


def target_problems(frame: Frame) -> list[Problem]:
    """Loads on nodes or members that do not exist."""
    problems: list[Problem] = []
    for index, load in enumerate(frame.loads):
        for key, known in (("node", frame.nodes), ("member", frame.members)):
            name = getattr(load, key, None)
            if name is not None and name not in known and len(problems) < MOST_PROBLEMS:
                problems.append(Problem(("loads", index, key), unknown(key, name, known)))
    return problems


class LoadReader:
    """Reads all the loads of one kind at once.

    A patterned case has a vector for each member, node and shell that it loads. A vehicle has
    a vector of its own.
    """

    def __init__(
        self,
        frame: Frame,
        structure: Structure,
        nodes: Mapping[str, int],
        members: Mapping[str, int],
    ) -> None:
        self.frame, self.structure, self.nodes, self.members = frame, structure, nodes, members
        self.problems: list[Problem] = []
        named = [load.case for load in frame.loads]
        self.cases = list(dict.fromkeys(named))
        numbers = {case: k for k, case in enumerate(self.cases)}
        self._case = np.fromiter(map(numbers.__getitem__, named), np.intp, len(named))
        patterned = [case in frame.cases and frame.cases[case].pattern for case in self.cases]
        self._patterned = np.array(patterned, dtype=bool)
        self._first_vehicle = 1 + len(members) + len(nodes) + len(frame.shells)
        self._pieces = self._first_vehicle
        self._moving: list[int] = []
        last = structure.parts.first[1:] - 1
        self._length = structure.parts.position[last] + structure.lengths[last]

    def loading(self) -> Loading:
        """Raises `ModelError` with every load that cannot act."""
        readers = {
            NodeLoad: self._nodal,
            Settlement: self._settlements,
            PointLoad: self._points,
            DistributedLoad: self._spans,
            PressureLoad: self._pressures,
            TemperatureLoad: self._strains,
            SelfWeight: self._weights,
            FrameVehicleLoad: self._vehicles,
        }
        entries = self.frame.loads
        numbers: dict[type, int] = {kind: k for k, kind in enumerate(readers)}
        kinds = np.fromiter(map(numbers.__getitem__, map(type, entries)), np.intp, len(entries))
        self._moving = np.flatnonzero(kinds == numbers[FrameVehicleLoad]).tolist()
        self._pieces = self._first_vehicle + len(self._moving)
        sets = []
        for k, read in enumerate(readers.values()):
            if len(index := np.flatnonzero(kinds == k)):
                own = (
                    entries if len(index) == len(entries) else [entries[i] for i in index.tolist()]
                )
                sets.append(read(index, own))
        if self.problems:
            raise ModelError(sorted(self.problems, key=lambda problem: str(problem.path)))

        # So far a row's vector is a key of its case and piece. Number the keys that occur.
        loads = sets[0] if len(sets) == 1 else concatenate(sets)
        tables = [rows.vector for rows in vars(loads).values() if not isinstance(rows, int)]
        moving = self._vehicle_keys()
        keys = np.unique(np.concatenate([*tables, moving]))
        rowless = np.setdiff1d(np.arange(len(self.cases)), keys // self._pieces)
        keys = np.union1d(keys, rowless * self._pieces)
        for vector in tables:
            vector[:] = np.searchsorted(keys, vector)
        case, piece = np.divmod(keys, self._pieces)
        pieces = (
            [
                None,
                *self.members,
                *(f"node {name}" for name in self.nodes),
                *(f"shell {name}" for name in self.frame.shells),
                *(str(Problem(("loads", index), "")) for index in self._moving),
            ]
            if piece.any()
            else [None]
        )
        return Loading(
            replace(loads, vectors=len(keys)),
            tuple(self.cases[k] for k in case),
            tuple(pieces[k] for k in piece),
            {name: dict(factors) for name, factors in self.frame.combinations.items()},
            dict(zip(np.searchsorted(keys, moving).tolist(), self._moving, strict=True)),
        )

    def _vehicle_keys(self) -> Ints:
        piece = self._first_vehicle + np.arange(len(self._moving))
        return np.asarray(self._case[self._moving] * self._pieces + piece)

    def _vehicles(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        sets = []
        for k, key, load in zip(index.tolist(), self._vehicle_keys(), loads, strict=True):
            try:
                route = Track(self.frame, self.structure, self.members, load, ("loads", k))
                sets.append(route.midway(key))
            except ModelError as error:
                self.problems += error.problems
        return concatenate(sets)

    def _key(self, index: Ints, piece: Ints) -> Ints:
        case = self._case[index]
        return np.asarray(case * self._pieces + (1 + piece) * self._patterned[case])

    def _targets(self, loads: Sequence[Any], key: str) -> Ints:
        numbers = self.nodes if key == "node" else self.members
        try:
            return np.fromiter(map(numbers.__getitem__, map(attrgetter(key), loads)), np.intp)
        except KeyError:
            raise ModelError(target_problems(self.frame)) from None

    def _refuse(self, index: int, key: str, message: str) -> None:
        self.problems.append(Problem(("loads", int(index), key), message))

    def _on_nodes(self, index: Ints, loads: Sequence[Any], keys: Sequence[str]) -> NodeRows:
        node = self._targets(loads, "node")
        return NodeRows(self._key(index, len(self.members) + node), node, _table(loads, keys))

    def _nodal(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        return LoadSet(0, nodal=self._on_nodes(index, loads, NODAL_FORCES))

    def _settlements(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        rows = self._on_nodes(index, loads, FREEDOMS)
        free = (rows.values != 0) & np.isfinite(self.structure.supports[rows.node])
        for k, freedom in np.argwhere(free)[:MOST_PROBLEMS]:
            key, node = FREEDOMS[freedom], loads[k].node
            message = f"{key} is not fixed at node {node}, so it cannot settle; fix it in supports."
            self._refuse(index[k], key, message)
        return LoadSet(0, settlements=rows)

    def _within(self, index: Ints, loads: Sequence[Any], key: str, at: Floats, part: Ints) -> None:
        for k in np.flatnonzero(at > self._length[part] * (1 + END_SLACK))[:MOST_PROBLEMS]:
            message = (
                f"{at[k]:.10g} is beyond the end of member {loads[k].member}, whose flexible "
                f"length is {self._length[part[k]]:.10g}; give a distance within it."
            )
            self._refuse(index[k], key, message)

    def _elements(self, part: Ints) -> tuple[Ints, Ints]:
        first = self.structure.parts.first
        return ranges(first[part], first[part + 1])

    def _local(self, values: Floats, part: Ints, is_global: Bools) -> Floats:
        """Turns the global ones of these loads, in place. Along +X the two axes are alike."""
        axes = self.structure.axes[self.structure.parts.first[:-1]]
        rows = np.flatnonzero(is_global & np.asarray((axes != np.eye(3)).any(axis=(1, 2)))[part])
        vectors = values.reshape(len(part), -1, 3)
        vectors[rows] = vectors[rows] @ axes[part[rows]].mT
        return vectors.reshape(values.shape)

    def _points(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        part, at = self._targets(loads, "member"), _table(loads, ["at"])[:, 0]
        self._within(index, loads, "at", at, part)
        values = self._local(_table(loads, NODAL_FORCES), part, _is_global(loads))
        parts, slack = self.structure.parts, END_SLACK * self._length[part]
        row, element = self._elements(part)
        started = np.bincount(row, parts.position[element] <= (at + slack)[row]).astype(np.intp)
        element = parts.first[part] + started - 1
        at, length = at - parts.position[element], self.structure.lengths[element]
        at = np.where(at < slack, 0.0, np.where(at > length - slack, length, at))
        return LoadSet(0, points=PointRows(self._key(index, part), element, at, values))

    def _spans(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        part = self._targets(loads, "member")
        length, start = self._length[part], _table(loads, ["from_"])[:, 0]
        end = np.fromiter([-1.0 if load.to is None else load.to for load in loads], float)
        end = np.where(end < 0, length, end)
        self._within(index, loads, "to", end, part)
        end = np.minimum(end, length)
        for k in np.flatnonzero(start >= end)[:MOST_PROBLEMS]:
            message = (
                f"the load starts at {start[k]:.10g} and ends at {end[k]:.10g}, so it covers "
                f"nothing of member {loads[k].member}; make `from` less than `to`."
            )
            self._refuse(index[k], "from", message)
        values = _at_both_ends(loads, NODAL_FORCES)
        if any(map(attrgetter("projected"), loads)):
            self._project(index, loads, part, values)
        values = self._local(values, part, _is_global(loads))
        return self._spread(self._key(index, part), part, np.column_stack([start, end]), values)

    def _project(self, index: Ints, loads: Sequence[Any], part: Ints, values: Floats) -> None:
        """Makes projected forces per length of member, in place, each component by itself."""
        rows = np.flatnonzero([load.projected for load in loads])
        for k in rows[~_is_global(loads)[rows]][:MOST_PROBLEMS]:
            message = "a projected load acts along the global axes; remove this or `axes`."
            self._refuse(index[k], "projected", message)
        for k in rows[values[rows, :, 3:].any(axis=(1, 2))][:MOST_PROBLEMS]:
            message = "only forces can be projected; give the moments in a load of their own."
            self._refuse(index[k], "projected", message)
        x = self.structure.axes[self.structure.parts.first[part[rows]], 0]
        values[rows, :, :3] *= np.hypot(x[:, [1, 2, 0]], x[:, [2, 0, 1]])[:, None]

    def _spread(self, key: Ints, part: Ints, extent: Floats, values: Floats) -> LoadSet:
        """Shares span loads on members among their elements."""
        if len(self.members) == len(self.structure.section):
            return LoadSet(0, spans=SpanRows(key, part, extent, values))
        row, element = self._elements(part)
        offset = self.structure.parts.position[element, None]
        reach = np.clip(extent[row] - offset, 0, self.structure.lengths[element, None])
        some = reach[:, 1] > reach[:, 0]
        row, element, reach, offset = row[some], element[some], reach[some], offset[some]
        share = (reach + offset - extent[row, :1]) / np.diff(extent[row])
        values = values[row, :1] + share[:, :, None] * np.diff(values[row], axis=1)
        return LoadSet(0, spans=SpanRows(key[row], element, reach, values))

    def _pressures(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        load, shell, pressure = pressures(self.frame, self.structure, loads)
        return LoadSet(0, nodal=self._on_shells(index[load], shell, pressure))

    def _on_shells(self, index: Ints, shell: Ints, pressure: Floats) -> NodeRows:
        key = self._key(index, len(self.members) + len(self.nodes) + shell)
        return NodeRows(key.repeat(4), *corner_loads(self.structure, shell, pressure))

    def _material(self, key: str, element: Ints, need: str) -> Floats:
        """A material's optional property, for each of these elements."""
        names = [section.material for section in self.frame.sections.values()]
        values = np.array([getattr(self.frame.materials[name], key) for name in names], dtype=float)
        section = self.structure.section[element]
        for name in dict.fromkeys(names[k] for k in np.unique(section) if np.isnan(values[k])):
            message = f"has no {key}, which {need} needs; add {key}."
            self.problems.append(Problem(("materials", name), message))
        return values[section]

    def _strains(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        on_shells, sets = np.array([load.member is None for load in loads]), []
        for own, read in ((~on_shells, self._member_strains), (on_shells, self._shell_strains)):
            if own.any():
                sets.append(read(index[own], list(compress(loads, own))))
        return concatenate(sets)

    def _shell_strains(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        load, shell, values = shell_strains(self.frame, loads)
        key = self._key(index[load], len(self.members) + len(self.nodes) + shell)
        return LoadSet(0, shell_strains=ShellStrainRows(key, shell, values))

    def _member_strains(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        part = self._targets(loads, "member")
        row, element = self._elements(part)
        heat = _at_both_ends(loads, ["uniform", "gradient_y", "gradient_z"])[row]
        strains = heat * self._material("alpha", element, "a temperature load")[:, None, None]
        slope = (strains[:, 1] - strains[:, 0]) / self._length[part[row], None]
        start = strains[:, 0] + slope * self.structure.parts.position[element, None]
        rise = slope * self.structure.lengths[element, None]
        return LoadSet(0, strains=StrainRows(self._key(index, part)[row], element, start, rise))

    def _areas(self) -> tuple[Ints, Floats, Floats]:
        """Stretches of elements: the element, the extent (k, 2) and the area at both ends."""
        structure, tapers = self.structure, self.structure.tapers
        areas = np.array([section_properties(s).gross_area for s in self.frame.sections.values()])
        element = np.arange(len(structure.section))
        ends, bulge = areas[structure.section, None].repeat(2, axis=1), np.zeros(len(element))
        if tapers is None:
            return element, structure.lengths[:, None] * [0.0, 1.0], ends
        own = np.flatnonzero(tapers.kind >= 0)
        found = tapers.constants(own.repeat(3), np.tile([0.0, 1.0, 0.5], len(own)))[:, 9]
        ends[own] = found.reshape(-1, 3)[:, :2]
        bulge[own] = 4 * (found[2::3] - ends[own].mean(axis=1))
        counts = np.where(np.abs(bulge) > 1e-12 * ends.max(axis=1), _WEIGHT_STRETCHES, 1)
        element, stretch = ranges(np.zeros_like(counts), counts)
        step = 1 / counts[element, None]
        share = (stretch[:, None] + [0, 1]) * step
        area = ends[element, :1] + share * np.diff(ends[element])
        area += bulge[element, None] * (share * (1 - share) + step**2 / 6)
        return element, structure.lengths[element, None] * share, area

    def _weights(self, index: Ints, loads: Sequence[Any]) -> LoadSet:
        structure = self.structure
        element, extent, area = self._areas()
        load, row = np.divmod(np.arange(len(index) * len(element)), max(len(element), 1))
        element, extent, area = element[row], extent[row], area[row]
        weight = area * self._material("unit_weight", element, "a self_weight load")[:, None]
        values = np.zeros((len(element), 2, 6))
        values[:, :, :3] = -weight[:, :, None] * structure.axes[element, None, :, 2]
        key = self._key(index[load], structure.parts.of_element[element])
        shell = np.tile(np.arange(count := len(structure.shells)), len(index))
        nodal = self._on_shells(index.repeat(count), shell, shell_weights(self.frame)[shell])
        return LoadSet(0, nodal=nodal, spans=SpanRows(key, element, extent, values))


def _table(loads: Sequence[Any], keys: Sequence[str]) -> Floats:
    columns = [np.fromiter(map(attrgetter(key), loads), float, len(loads)) for key in keys]
    return np.column_stack(columns)


def _is_global(loads: Sequence[Any]) -> Bools:
    return np.fromiter([load.axes == "global" for load in loads], bool, len(loads))


def _at_both_ends(loads: Sequence[Any], keys: Sequence[str]) -> Floats:
    """(k, 2, keys), for keys that hold one value or a pair."""
    values = np.zeros((len(loads), 2, len(keys)))
    for k, key in enumerate(keys):
        if not any(map(attrgetter(key), loads)):
            continue
        given = list(map(attrgetter(key), loads))
        if tuple not in set(map(type, given)):
            values[:, 0, k] = values[:, 1, k] = np.fromiter(given, float, len(given))
        else:
            pairs = (v if isinstance(v, tuple) else (v, v) for v in given)
            values[:, :, k] = np.fromiter(chain.from_iterable(pairs), float).reshape(-1, 2)
    return values

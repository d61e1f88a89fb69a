"""A vehicle on a chain of members: where it can stand, and its wheels as loads."""

from collections.abc import Mapping
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from grillage import limits
from grillage.arrays import Floats, Ints, ranges
from grillage.errors import ModelError, Path, Problem, unknown
from grillage.frame.loadset import LoadSet, NodeRows, PointRows
from grillage.frame.model import Frame, FrameVehicleLoad
from grillage.frame.structure import VERTICAL_LEAN, Structure
from grillage.frame.ties import groups, tied_pairs

_STEPS_IN_A_MEMBER, _STEPS_IN_A_PATH = 20, 400
# As shares of the path's length. A nudge puts a wheel on one side of a section, and no more.
_SLACK, _NUDGE, _SAME_POINT = 1e-10, 2e-8, 1e-6


class _Stretches(NamedTuple):
    """The straight pieces of a path in order: flexible lengths, and the rigid zones between."""

    element: Ints
    node: Ints
    """The node that carries a rigid zone; -1 for a flexible length."""
    start: Floats
    way: Floats
    length: Floats


class Track:
    """One vehicle load. A position is the distance of the vehicle's origin along the path."""

    def __init__(
        self,
        frame: Frame,
        structure: Structure,
        members: Mapping[str, int],
        load: FrameVehicleLoad,
        path: Path,
    ) -> None:
        if problems := _problems(frame, load, path):
            raise ModelError(problems)
        self.structure, self.load, self.path = structure, load, path
        wheels = frame.vehicles[load.vehicle].wheels
        self.ahead, self.left = np.array([wheel.at for wheel in wheels], dtype=float).T
        self.forces = np.array([wheel.P for wheel in wheels], dtype=float)
        chain = _chain(structure, [members[name] for name in load.path], (*path, "path"))
        self._stretches = _stretches(structure, *chain)
        self._starts = np.r_[0.0, np.cumsum(self._stretches.length)]
        self.length = float(self._starts[-1])
        if load.step is not None:
            self._require_few(self.length / load.step)

    def _require_few(self, sections: float) -> None:
        count = 2 * len(np.unique(self.ahead)) * sections
        limits.require("vehicle_positions", count, (*self.path, "step"), "use a longer `step`")

    def _located(self, along: Floats) -> tuple[Ints, Floats]:
        """The stretch at each distance along the path, and the distance along that."""
        k = np.searchsorted(self._starts[1:-1], along + _SLACK * self.length, side="right")
        return k, along - self._starts[k]

    def _backward(self, k: Ints) -> Floats:
        """1 where the path runs against the element's own x, and else 0."""
        own = self.structure.axes[self._stretches.element[k], 0]
        return np.asarray((self._stretches.way[k] * own).sum(axis=1) < 0, dtype=float)

    def loads(self, positions: Floats, vectors: Ints, factor: float = 1.0) -> LoadSet:
        """The wheels that are on the path in each position, in that position's vector."""
        stretches, structure = self._stretches, self.structure
        along = positions[:, None] + self.ahead
        row, wheel = np.nonzero(np.abs(along / self.length - 0.5) <= 0.5 + _SLACK)
        k, at = self._located(along[row, wheel])
        way, length, node = stretches.way[k], stretches.length[k], stretches.node[k]
        at, vector, rigid = at.clip(0, length), vectors[row], node >= 0
        lever = np.cross([0.0, 0.0, 1.0], way)
        lever *= (self.left[wheel] / np.linalg.norm(lever, axis=1))[:, None]
        beyond = stretches.start[k] + at[:, None] * way - structure.coordinates[node]
        force = np.outer(factor * self.forces[wheel], [0.0, 0.0, -1.0])
        values = np.stack([force, np.cross(lever + beyond * rigid[:, None], force)], axis=1)
        element, at = stretches.element[k][~rigid], np.abs(self._backward(k) * length - at)[~rigid]
        local = (values[~rigid] @ structure.axes[element].mT).reshape(-1, 6)
        return LoadSet(
            int(vectors.max()) + 1,
            nodal=NodeRows(vector[rigid], node[rigid], values[rigid].reshape(-1, 6)),
            points=PointRows(vector[~rigid], element, at, local),
        )

    def midway(self, vector: int) -> LoadSet:
        """With the middle of its wheels' row at the middle of the path."""
        middle = (self.length - self.ahead.min() - self.ahead.max()) / 2
        return self.loads(np.array([middle]), np.array([vector]))

    def place(self, position: float) -> tuple[str, tuple[float, float], float]:
        """The member nearest to the origin, the origin in plan, and the heading in degrees."""
        (k,), (at,) = self._located(np.array([position]))
        stretches, parts = self._stretches, self.structure.parts
        (x, y, _), way = (stretches.start[k] + at * stretches.way[k]).tolist(), stretches.way[k]
        member = parts.names[parts.of_element[stretches.element[k]]]
        return member, (x, y), float(np.degrees(np.arctan2(way[1], way[0])))

    def sections(self, step: float | None) -> tuple[Ints, Floats]:
        """Elements and distances that divide each flexible length evenly, by default finely."""
        element, structure = self._stretches.element[self._stretches.node < 0], self.structure
        lengths, part = structure.lengths[element], structure.parts.of_element[element]
        spans = np.bincount(part, lengths)[part]
        usual = np.maximum(spans / _STEPS_IN_A_MEMBER, self.length / _STEPS_IN_A_PATH)
        return divided(structure, element, np.ceil(lengths / (step or usual) * (1 - 1e-9)))

    @cached_property
    def _stretch_of(self) -> Ints:
        flexible = np.flatnonzero(self._stretches.node < 0)
        found = np.full(len(self.structure.lengths), -1)
        found[self._stretches.element[flexible]] = flexible
        return found

    def positions(self, element: Ints, at: Floats) -> Floats:
        """In order, those with a wheel on a joint, or just before or after a joint or a section."""
        k = self._stretch_of[element]
        k, at = k[k >= 0], at[k >= 0]
        marks = self._starts[k] + np.abs(self._backward(k) * self._stretches.length[k] - at)
        marks = np.r_[marks, self._starts]
        self._require_few(len(marks))
        nudge = _NUDGE * self.length
        marks = np.r_[marks - nudge, marks + nudge, self._starts]
        found = np.sort(np.subtract.outer(marks, np.unique(self.ahead)), axis=None)
        return np.asarray(found[np.diff(found, prepend=-np.inf) > nudge / 1000])


def divided(structure: Structure, element: Ints, parts: Floats) -> tuple[Ints, Floats]:
    """The sections that divide each of some elements into so many equal parts, ends included."""
    owner, index = ranges(0 * element, parts.astype(np.intp) + 1)
    return element[owner], index / parts[owner] * structure.lengths[element[owner]]


def _problems(frame: Frame, load: FrameVehicleLoad, path: Path) -> list[Problem]:
    problems = [
        Problem((*path, "path"), unknown("member", name, frame.members))
        for name in load.path
        if name not in frame.members
    ]
    if len(set(load.path)) < len(load.path):
        problems.append(Problem((*path, "path"), "lists a member twice; list each once."))
    if load.vehicle not in frame.vehicles:
        message = unknown("vehicle", load.vehicle, frame.vehicles)
        problems.append(Problem((*path, "vehicle"), message))
    elif not frame.vehicles[load.vehicle].wheels:
        problems.append(Problem(("vehicles", load.vehicle), "this has no wheels; add some."))
    return problems


def _chain(structure: Structure, parts: list[int], path: Path) -> tuple[Ints, Ints]:
    """The elements of some members in the order of travel, and the end (0 or 1) it enters by."""
    first, names, points = structure.parts.first, structure.parts.names, structure.coordinates
    body = groups(len(points), tied_pairs(structure, diaphragm=False))
    runs = [np.arange(first[part], first[part + 1]) for part in parts]
    ends = [structure.connectivity[run[[0, -1]], [0, 1]] for run in runs]
    for part, run in zip(parts, runs, strict=True):
        if np.hypot(*structure.axes[run[0], 0, :2]) < VERTICAL_LEAN:
            message = f"member {names[part]} is vertical, so no vehicle can run on it; remove it."
            raise ModelError(Problem(path, message))
    entries = [0]
    for k, (before, after) in enumerate(pairwise(ends)):
        gaps = np.linalg.norm(points[before, None] - points[after], axis=2)
        joined = (body[before, None] == body[after]) | (gaps <= _SAME_POINT * structure.size)
        # Once under way, a vehicle leaves a member by its far end.
        joined[entries[-1]] &= k == 0
        if not joined.any():
            message = (
                f"member {names[parts[k + 1]]} does not continue from the end of "
                f"{names[parts[k]]}; list the members in order, each joined end to end to the next."
            )
            raise ModelError(Problem(path, message))
        leaves, enters = divmod(int(np.where(joined, gaps, np.inf).argmin()), 2)
        entries[-1:] = 1 - leaves, enters
    ordered = [run[::-1] if entry else run for run, entry in zip(runs, entries, strict=True)]
    return np.concatenate(ordered), np.repeat(entries, [len(run) for run in runs])


def _stretches(structure: Structure, element: Ints, entry: Ints) -> _Stretches:
    """Each element gives four: an arm, its flexible length, an arm, and a link to the next."""
    way = structure.axes[element, 0] * (1 - 2 * entry)[:, None]
    near, far = (structure.connectivity[element, end] for end in (entry, 1 - entry))
    start, end = (structure.ends[element, end] for end in (entry, 1 - entry))
    points = structure.coordinates
    lead, trail = ((start - points[near]) * way).sum(1), ((points[far] - end) * way).sum(1)
    # A link is crossed in plan, and only where it leads onward.
    gap = (points[np.r_[near[1:], far[-1]]] - points[far]) * [1, 1, 0]
    link = np.linalg.norm(gap, axis=1) * ((gap * way).sum(axis=1) > 0)
    across = gap / np.where(link > 0, link, 1)[:, None]
    lengths = np.column_stack([lead, structure.lengths[element], trail, link])
    starts = [start - lead[:, None] * way, start, end, end + trail[:, None] * way]
    real = lengths > _SAME_POINT * lengths[:, 1:2]
    return _Stretches(
        element.repeat(4)[real.ravel()],
        np.column_stack([near, np.full(len(near), -1), far, far])[real],
        np.stack(starts, axis=1)[real],
        np.stack([way, way, way, across], axis=1)[real],
        lengths[real],
    )

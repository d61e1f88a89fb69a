"""What a scene shows, as arrays: the same for the window, the pictures and the page."""

from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor, log10
from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, unknown
from grillage.floor.solve import FloorResult
from grillage.results.arrangements import Arrangement
from grillage.solving import Solved
from grillage.studies.peaks import Peaks
from grillage.studies.summary_tables import figures
from grillage.view.fields import FIELDS, RATE, field_values, loaded, worst_arrangement
from grillage.view.marks import Marks, load_arrows, marks_of
from grillage.view.pictures import shortened
from grillage.view.solids import MEMBER, SLAB, WALL, solids_of

COLOUR_MAP = "RdBu_r"
"""ColorBrewer's red to blue, which people with any common colour blindness can tell apart."""
GREY, INK, SUPPORT, LOAD, GRID = "#c9ccd1", "#30343a", "#5b6470", "#2e7d4f", "#9aa0a8"
FAINT = 0.3
"""The opacity of a slab that the field does not colour."""
_EYE = np.array([-0.80, -1.0, 0.78]) / np.linalg.norm([0.80, 1.0, 0.78])
_RIGHT = np.cross([0, 0, 1], _EYE) / np.hypot(*_EYE[:2])
VIEW = np.array([_RIGHT, np.cross(_EYE, _RIGHT), _EYE])
"""The first view's directions: to the right, up, and towards the eye."""

_LARGEST_TURN, _LARGEST_MOVE = 0.45, 0.06
_NOISE = 1e-9
_KEPT = 4
_LIKE_UNITS = (
    ("twist",),
    ("twist_rate",),
    ("deflection",),
    ("axial", "shear", "side_shear"),
    ("torque", "moment", "side_moment"),
)


class Choice(NamedTuple):
    """What a viewer may switch. None is every level, and the scale that suits."""

    case: str | None
    field: str
    level: int | None = None
    scale: float | None = None


def checked_field(name: str) -> str:
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if key not in FIELDS:
        raise ModelError(unknown("field", name, FIELDS))
    return key


@dataclass(frozen=True)
class Pose:
    """One load state at the stations."""

    key: str
    peaks: Peaks | None
    """None if the model has no loads."""
    motions: Floats
    values: dict[str, Floats]
    """Every field by station. A slab's stations have the slab's own twist."""
    arrows: Floats
    arrow_levels: Ints

    def arrows_on(self, level: int | None) -> Floats:
        return self.arrows if level is None else self.arrows[self.arrow_levels == level]


@dataclass(frozen=True)
class Shot:
    """One field of one case, on one level or on all."""

    pose: Pose
    field: str
    reach: float
    """The legend runs from minus this to plus this."""
    peak: str
    notes: str
    scale: float
    """The exaggeration of the movement."""

    @property
    def footnote(self) -> str:
        return f"Movement × {self.scale:g}. {self.notes}"


class Stage:
    def __init__(self, result: Solved) -> None:
        if not len(result.structure.section):
            raise ModelError("the model has no member to draw; add one.")
        self.result, self.structure, self.units = result, result.structure, result.model.units
        self.solids = solids_of(result)
        self.centroids = self.solids.centroids(self.structure)
        self.levels = len(result.frame.storeys) if isinstance(result, FloorResult) else 0
        self._poses: dict[str, Pose] = {}
        self._marks: dict[int | None, Marks] = {}

    @cached_property
    def station_parts(self) -> Ints:
        return self.structure.parts.of_element[self.solids.element]

    @cached_property
    def station_levels(self) -> Ints:
        """Columns above the top floor go with it."""
        return np.minimum(self.structure.parts.levels[self.station_parts], self.levels)

    @cached_property
    def station_roles(self) -> Ints:
        roles = np.zeros(len(self.centroids), dtype=np.intp)
        roles[self.solids.station] = self.solids.role
        return roles

    def shown(self, level: int | None) -> Bools:
        """By station."""
        return np.asarray((self.station_levels == level) | (level is None))

    def marks(self, level: int | None) -> Marks:
        if level not in self._marks:
            self._marks[level] = marks_of(self.result, level)
        return self._marks[level]

    def shot(self, choice: Choice) -> Shot:
        case, name, level, scale = choice
        field, shown = FIELDS[name], self.shown(level)
        roles = (MEMBER, SLAB) if name == "deflection" else (MEMBER,)
        counted, among = shown & np.isin(self.station_roles, roles), ""
        if self.levels and name != "deflection":
            beams = counted & (np.array(self.structure.parts.kinds) == "beam")[self.station_parts]
            of_beams = field.quantity in ("T", "twist") and beams.any()
            counted, among = (beams, " in a beam") if of_beams else (counted, " in a member")
        elements = np.unique(self.solids.element[counted if counted.any() else shown])
        if case is None:
            return Shot(self._pose(None, None), name, 1.0, "The model has no loads", "", 1.0)
        arrangement = worst_arrangement(self.result, case, field, elements)
        pose = self._pose(case, arrangement)
        assert pose.peaks is not None
        painted = shown & np.isin(self.station_roles, (MEMBER, SLAB)[: 1 + field.on_slab])
        reach = float(np.abs(pose.values[name][painted]).max(initial=0))
        peak = ""
        if field is not RATE and counted.any() and reach:
            found = pose.peaks.find(field.quantity, elements)
            value = found["value"] * (-1 if name == "deflection" else 1)
            several = self.levels > 1 and found["kind"] != "column"
            where = found["place"] + (f", level {found['level']}" if several else "")
            peak = f"Largest{among}: {figures(value)} {found['unit']}, {where}"
            reach = max(reach, abs(value))
        elif not reach:
            peak = f"{field.title} is zero everywhere"
        notes = []
        if self.levels and name in ("twist", "twist_rate"):
            notes.append("The slab's twist is its rotation about the axis across its span.")
        if name == "deflection":
            notes.append("Downwards is positive.")
        if arrangement is not None:
            largest = "torque" if field is RATE else name.replace("_", " ")
            notes.append(f"Loads arranged for the largest {largest}{among}.")
        scale = self._scale(pose, shown) if scale is None else scale
        return Shot(pose, name, _rounded_up(reach), peak, " ".join(notes), scale)

    def heading(self, choice: Choice) -> str:
        level = f", level {choice.level}" if choice.level and self.levels > 1 else ""
        case = "" if choice.case is None else f": {shortened(choice.case, 30)}"
        return f"{shortened(self.result.model.title or 'Untitled', 50)}{case}{level}"

    def legend(self, shot: Shot) -> str:
        return f"{FIELDS[shot.field].title}, {FIELDS[shot.field].unit(self.units)}"

    def points(self, shot: Shot, share: float = 1.0) -> Floats:
        """The vertices, displaced."""
        return self.solids.displaced(self.centroids, shot.pose.motions * (shot.scale * share))

    def faces(self, shot: Shot, level: int | None) -> tuple[Ints, Ints, Ints, Ints]:
        """The triangles that are coloured, grey and faint, and the edges."""
        solids, shown = self.solids, self.shown(level)[self.solids.station]
        triangles = solids.triangles[shown[solids.triangles[:, 0]]]
        role = solids.role[triangles[:, 0]]
        faint = (role == SLAB) & (not FIELDS[shot.field].on_slab)
        coloured, grey = triangles[~faint & (role != WALL)], triangles[role == WALL]
        return coloured, grey, triangles[faint], solids.edges[shown[solids.edges[:, 0]]]

    def extent(self, shot: Shot, level: int | None) -> Floats:
        """Points that a picture must hold."""
        marks, own = self.marks(level), self.points(shot)[self.shown(level)[self.solids.station]]
        drawn = (marks.supports, marks.lines, marks.places, shot.pose.arrows_on(level))
        return np.concatenate([own, *(each.reshape(-1, 3) for each in drawn)])

    def _pose(self, case: str | None, arrangement: Arrangement | None) -> Pose:
        key = repr((case, arrangement))
        if key not in self._poses:
            kept = list(self._poses.items())[-_KEPT:]
            self._poses = dict([*kept, (key, self._posed(key, case, arrangement))])
        return self._poses[key]

    def _posed(self, key: str, case: str | None, arrangement: Arrangement | None) -> Pose:
        solids, count = self.solids, len(self.centroids)
        if case is None:
            nothing = dict.fromkeys(FIELDS, np.zeros(count))
            no_arrows = np.empty((0, 2, 3)), solids.role[:0]
            return Pose(key, None, np.zeros((count, 6)), nothing, *no_arrows)
        found = loaded(self.result, case, arrangement)
        motions = found.state.motions(solids.element, solids.at)
        values = field_values(found.state, solids.element, solids.at, motions)
        on_slab = solids.station[solids.on_slab]
        twist, rate = solids.slab_twist(self.structure, motions)
        values["twist"][on_slab], values["twist_rate"][on_slab] = twist, rate
        # Round-off would otherwise be painted in full colour.
        size, turn = self.structure.size, np.abs(motions[:, 3:]).max()
        turn = max(turn, np.abs(motions[:, :3]).max() / size)
        force, moment = (max(np.abs(values[n]).max() for n in group) for group in _LIKE_UNITS[3:])
        force = max(force, moment / size)
        largest = (turn, turn / size, turn * size, force, force * size)
        for names, most in zip(_LIKE_UNITS, largest, strict=True):
            for name in names:
                if np.abs(values[name]).max() <= _NOISE * most:
                    values[name] = np.zeros(count)
        arrows = load_arrows(self.result, case, found)
        return Pose(key, Peaks(found.state, self.units), motions, values, *arrows)

    def _scale(self, pose: Pose, shown: Bools) -> float:
        move, turn = np.linalg.norm(pose.motions[shown].reshape(-1, 2, 3), axis=2).max(axis=0)
        room = _LARGEST_MOVE * self.structure.size
        if isinstance(self.result, FloorResult) and self.levels > 1:
            room = min(room, 0.3 * min(self.result.model.grid.storeys))
        excess = float(max(move / room, turn / _LARGEST_TURN))
        if not excess > 1e-30:
            return 1.0
        power = 10.0 ** floor(log10(1 / excess))
        return max(n for n in (1, 1.5, 2, 3, 4, 5, 6, 8) if n * power * excess <= 1.001) * power

    def reading(self, pose: Pose, station: int) -> list[str]:
        """Lines of text for a picked station."""
        x, y, z = (f"{round(value, 3) + 0.0:g}" for value in self.centroids[station].tolist())
        names = [name for name, field in FIELDS.items() if field.on_slab]
        heading = f"slab at ({x}, {y})"
        if self.station_roles[station] != SLAB:
            names = list(FIELDS) if self.station_roles[station] == MEMBER else []
            heading = f"{self.structure.parts.label(self.solids.element[station])}"
            heading += f" at ({x}, {y}, {z})"
        lines = [heading]
        for name in names:
            field, values = FIELDS[name], pose.values[name]
            value = figures(float(values[station]), _NOISE * float(np.abs(values).max()))
            lines.append(f"{field.title}: {value} {field.unit(self.units)}")
        return lines


def _rounded_up(reach: float) -> float:
    """To two figures, the second even, so that the legend's halves are round too."""
    if not reach > 1e-300:
        return 1.0
    step = 2 * 10.0 ** (floor(log10(reach)) - 1)
    return ceil(reach / step) * step

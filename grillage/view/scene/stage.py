"""What a scene shows, as arrays: the same for the window, the pictures and the page."""

from functools import cached_property
from math import ceil, floor, log10

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError, unknown
from grillage.floor.plan.places import figure
from grillage.floor.results.slab.field import SLAB_FORCES
from grillage.floor.solve import FloorResult
from grillage.frame.facets import SHELL_FORCES
from grillage.progress import stage
from grillage.results.arrangements import Arrangement
from grillage.results.result import EnvelopeCase
from grillage.results.state import State
from grillage.solving import Solved
from grillage.studies.peaks import Peak
from grillage.studies.summary_tables import figures
from grillage.view.contours.surfaces import SEARCHED_CLEAR
from grillage.view.pictures import shortened
from grillage.view.scene.arrows import heating, load_arrows
from grillage.view.scene.fields import FIELDS, RATE, Field, Largest, Places, field_values, loaded
from grillage.view.scene.marks import Marks, marks_of
from grillage.view.scene.shot import Choice, Pose, Shot
from grillage.view.scene.slab_forces import SlabShells
from grillage.view.solids import solids_of
from grillage.view.solids.mesh import MEMBER, SHELL, SLABS, SOLID_SLAB, TOPPING, WALL

_LARGEST_TURN, _LARGEST_MOVE = 0.45, 0.06
_NOISE = 1e-9
_KEPT = 4
_LIKE_UNITS = (
    ("twist",),
    ("twist_rate",),
    ("deflection", "displacement"),
    ("axial", "shear", "side_shear"),
    ("torque", "moment", "side_moment"),
    ("nx", "ny", "nxy", "vx", "vy"),
    ("mx", "my", "mxy"),
)


class Stage:
    swings = False
    """Whether a pose is a mode shape, which moves to both sides."""
    moves = True

    @stage("Building the 3D view")
    def __init__(self, result: Solved) -> None:
        if not len(result.structure.section) and not len(result.structure.shells):
            raise ModelError("the model has no member or shell to draw; add one.")
        self.result, self.structure, self.units = result, result.structure, result.model.units
        self.cases, self.preferred = list(result), [*result.combinations, *result.cases]
        """In the order in which they are offered, and in which a page keeps them."""
        self.solids = solids_of(result)
        self.centroids = self.solids.centroids(self.structure)
        self.levels = len(result.frame.levels) if isinstance(result, FloorResult) else 0
        self._poses: dict[str, Pose] = {}
        self._marks: dict[tuple[int | None, bool], Marks] = {}
        self._envelope: dict[str, Largest] = {}
        present = {*np.unique(self.solids.role).tolist(), *[MEMBER] * bool(self.levels)}
        self.fields = {name: f for name, f in FIELDS.items() if present.intersection(f.roles)}
        self.fields.pop("utilisation", None)
        # Among ribs, solid slab that could be seen through would look like a hole.
        self.faint_roles = (SHELL, TOPPING if TOPPING in present else SOLID_SLAB)

    def checked_field(self, name: str | None) -> str:
        """By default the twist, or in a frame with shells the displacement."""
        if name is None:
            return "displacement" if len(self.structure.shells) and not self.levels else "twist"
        key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
        if key == "utilisation":
            raise ModelError("utilisation needs a design; give it grillage.design(model).")
        if key not in FIELDS:
            raise ModelError(unknown("field", name, self.fields))
        if key not in self.fields:
            shells = "solid slabs and walls" if self.levels else "shells"
            kind = shells if FIELDS[key].of_shells else "members"
            raise ModelError(
                f"the field {key} is for {kind}, and the model has none; "
                f"use one of {', '.join(self.fields)}."
            )
        return key

    @cached_property
    def station_parts(self) -> Ints:
        """The shells are numbered after the parts that bars make up. A slab is -1."""
        parts, solids = self.structure.parts, self.solids
        found = np.empty(len(self.centroids), dtype=np.intp)
        found[solids.station] = len(parts.names) + solids.shell
        found[: len(solids.element)] = parts.of_element[solids.element]
        return np.where(np.isin(self.station_roles, SLABS), -1, found)

    def label(self, part: int) -> str:
        """Of one of `station_parts`."""
        parts = self.structure.parts
        if part < len(parts.names):
            return "slab" if part < 0 else parts.label(parts.first[part])
        return self.structure.shells.label(part - len(parts.names))

    @cached_property
    def station_levels(self) -> Ints:
        """A column or wall goes with the floor over it, and one above the top floor with that."""
        parts, solids = self.structure.parts, self.solids
        if not self.levels:
            return np.zeros(len(self.centroids), dtype=np.intp)
        levels = np.r_[parts.levels[parts.of_element[solids.element]], solids.level]
        return np.asarray(np.minimum(levels, self.levels))

    @cached_property
    def station_roles(self) -> Ints:
        roles = np.zeros(len(self.centroids), dtype=np.intp)
        roles[self.solids.station] = self.solids.role
        return roles

    def shown(self, level: int | None) -> Bools:
        """By station."""
        return np.asarray((self.station_levels == level) | (level is None))

    def marks(self, level: int | None, below: bool = False) -> Marks:
        if (level, below) not in self._marks:
            self._marks[level, below] = marks_of(self.result, level, below)
        return self._marks[level, below]

    def shot(self, choice: Choice) -> Shot:
        case, name, level, scale, _ = choice
        if case is None:
            return Shot(self._pose(None, None), name, 1.0, "The model has no loads", "", 1.0)
        field, shown = FIELDS[name], self.shown(level)
        painted = shown & np.isin(self.station_roles, field.roles)
        places, among = self._places(name, painted, level)
        # A slab's twist has no envelope of its own, and is greatest about when its deflection is.
        governs = name
        if not any(map(len, places)) and SOLID_SLAB in field.roles and not field.of_shells:
            governs = "deflection"
        worst = self._worst(
            case, governs, places if governs == name else self._places(governs, shown, level)[0]
        )
        arrangement = None if worst is None else Arrangement.from_dict(worst["arrangement"])
        pose = self._pose(case, arrangement)
        assert pose.peaks is not None
        sizes = np.abs(self.painting(pose, name)) * painted[self.solids.station]
        reach, peak = float(sizes.max()), ""
        if not painted.any():
            peak = f"Nothing here has a value of {name.replace('_', ' ')}"
        elif not reach:
            peak = f"{field.title} is zero everywhere"
        elif not field.signed or not any(map(len, places)):
            where = self._place(int(sizes.argmax()))
            peak = f"Largest drawn: {figures(reach)} {self.unit(field)}, {where}"
        elif field is not RATE:
            # Under a moving vehicle, an envelope's peak is only that among some close sections.
            is_exact = arrangement is not None and not arrangement.vehicles
            found = worst if worst and is_exact else pose.peaks.find(field, places)
            value = found["value"] * (-1 if name == "deflection" else 1)
            peak = f"Largest{among}: {figures(value)} {found['unit']}, {self._where(found)}"
            reach = max(reach, abs(value))
        notes = self._notes(name, painted) + heating(self.result, case)
        if arrangement is not None:
            largest = "torque" if FIELDS[governs] is RATE else governs.replace("_", " ")
            largest += "" if field.signed else " along x, y or z"
            notes.append(f"Loads arranged for the largest {largest}{among}.")
        scale = self._scale(pose, shown) if scale is None else scale
        return Shot(pose, name, rounded_up(reach), peak, " ".join(notes), scale)

    def painting(self, pose: Pose, name: str) -> Floats:
        """A field's value at each vertex."""
        return pose.values[name][
            self.solids.shell if FIELDS[name].of_shells else self.solids.station
        ]

    def colouring(self, pose: Pose, name: str) -> Floats:
        """Each vertex's place on the legend."""
        return self.painting(pose, name)

    def _notes(self, name: str, painted: Bools) -> list[str]:
        if name == "deflection":
            return ["Downwards is positive."]
        if self.levels and name in ("twist", "twist_rate"):
            return ["The slab's twist is its rotation about the axis across its span."]
        if not FIELDS[name].of_shells:
            return []
        if not self.levels:
            dashes = ["Dashes show local x."] * bool(len(self.solids.dashes))
            return ["Values at the centres, in each shell's axes.", *dashes]
        roles, notes = self.station_roles[painted], ["Values at the centres."]
        if SOLID_SLAB in roles and name in SEARCHED_CLEAR:
            notes.append("A slab's peak is taken clear of its supports.")
        if SOLID_SLAB in roles and self._slab_shells.slabs.stations.direction[:, 1].any():
            notes.append(
                f"In a slab, x is {'global' if name in SLAB_FORCES else 'that of its panel'}."
            )
        if WALL in roles:
            notes.append("In a wall, x is along it and y is up.")
        if WALL in roles or name not in SLAB_FORCES:
            notes.append("A peak at a joint grows as the mesh is refined.")
        return notes

    def _where(self, peak: Peak) -> str:
        if self.levels and peak["kind"] in ("node", "shell"):
            distances = np.linalg.norm(self.centroids - peak["point"], axis=1)
            distances[self.station_roles == MEMBER] = np.inf
            station = int(distances.argmin())
            x, y, z = (figure(round(value, 2)) for value in peak["point"])
            if peak["kind"] == "shell" and peak["name"].startswith("wall "):
                return f"{peak['name']} at ({x}, {y}, {z})"
            if peak["kind"] == "node" and self.station_roles[station] == WALL:
                return f"{self.label(self.station_parts[station])} at ({x}, {y}, {z})"
            peak = peak | {"place": f"slab at ({x}, {y})", "level": self.station_levels[station]}
        several = self.levels > 1 and peak["kind"] != "column"
        return str(peak["place"]) + f", level {peak['level']}" * several

    def _places(self, name: str, painted: Bools, level: int | None) -> tuple[Places, str]:
        """Where a field's peak is sought, and the words for that."""
        field, solids, parts = FIELDS[name], self.solids, self.structure.parts
        members = (painted & (self.station_roles == MEMBER))[: len(solids.element)]
        bars, none = np.unique(solids.element[members]), solids.node[:0]
        if SHELL not in field.roles:
            kinds = np.array(parts.kinds, dtype=object)[parts.of_element[bars]]
            if field.quantities[0] in ("T", "twist") and (kinds == "beam").any():
                return Places(bars[kinds == "beam"], none, none), " in a beam"
            if not self.levels or (SOLID_SLAB in field.roles and (kinds == "column").all()):
                return Places(none if self.levels else bars, none, none), ""
            return Places(bars, none, none), " in a member"
        own, slabs = painted[solids.station] & (solids.shell >= 0), none
        shells = [none]
        if isinstance(self.result, FloorResult):
            levels = [each for each in self.result.frame.levels if level in (None, each.number)]
            if not field.of_shells:
                shells += [each.shells for each in levels]
            elif name in SLAB_FORCES:
                own &= solids.role == WALL
                searched = self.result.locator.slabs.stations.level
                slabs = np.intersect1d(searched, [each.number for each in levels])
        return Places(bars, np.unique(np.concatenate([*shells, solids.shell[own]])), slabs), ""

    def _worst(self, case: str, name: str, places: Places) -> Peak | None:
        """A field's peak in some places, with the loading that causes it, if the case varies."""
        found = self.result[case]
        if not isinstance(found, EnvelopeCase) or not any(map(len, places)):
            return None
        if case not in self._envelope:
            self._envelope = {case: Largest(self.result, found.envelope)}
        return self._envelope[case].find(FIELDS[name], places)

    def heading(self, choice: Choice) -> str:
        level = f", level {choice.level}" if choice.level and self.levels > 1 else ""
        case = "" if choice.case is None else f": {shortened(choice.case, 30)}"
        return f"{shortened(self.result.model.title or 'Untitled', 50)}{case}{level}"

    def unit(self, field: Field) -> str:
        return field.unit(self.units)

    def legend(self, shot: Shot) -> str:
        return f"{FIELDS[shot.field].title}, {self.unit(FIELDS[shot.field])}".removesuffix(", ")

    def points(self, shot: Shot, share: float = 1.0) -> Floats:
        """The vertices, displaced."""
        return self.solids.displaced(self.centroids, shot.pose.motions * (shot.scale * share))

    def faces(self, shot: Shot, level: int | None) -> tuple[Ints, Ints, Ints, Ints]:
        """The triangles that are coloured, grey and faint, and the edges."""
        solids, shown = self.solids, self.shown(level)[self.solids.station]
        triangles = solids.triangles[shown[solids.triangles[:, 0]]]
        role = solids.role[triangles[:, 0]]
        field = FIELDS[shot.field]
        coloured = np.isin(role, field.roles)
        faint = ~coloured & np.isin(role, self.faint_roles)
        edges = np.vstack([solids.edges, solids.dashes]) if field.of_shells else solids.edges
        grey = triangles[~coloured & ~faint]
        return triangles[coloured], grey, triangles[faint], edges[shown[edges[:, 0]]]

    def extent(self, shot: Shot, level: int | None, below: bool) -> Floats:
        """Points that a picture must hold."""
        marks = self.marks(level, below)
        shown = self.shown(level)[self.solids.station]
        own = np.vstack([self.points(shot, share)[shown] for share in (1, -1)[: 1 + self.swings]])
        drawn = (marks.supports, marks.lines, marks.places, shot.pose.arrows_on(level))
        return np.concatenate([own, *(each.reshape(-1, 3) for each in drawn)])

    def _pose(self, case: str | None, arrangement: Arrangement | None) -> Pose:
        key = repr((case, arrangement))
        if key not in self._poses:
            kept = list(self._poses.items())[-_KEPT:]
            self._poses = dict([*kept, (key, self._posed(key, case, arrangement))])
        return self._poses[key]

    def _posed(self, key: str, case: str | None, arrangement: Arrangement | None) -> Pose:
        if case is None:
            return self._unloaded(key, None)
        found = loaded(self.result, case, arrangement)
        arrows = load_arrows(self.result, case, found)
        return Pose(key, Largest(self.result, found.state), *self._values(found.state), *arrows)

    def _unloaded(self, key: str, state: State | None) -> Pose:
        return Pose(key, None, *self._values(state), np.empty((0, 2, 3)), self.solids.role[:0])

    def _values(self, state: State | None) -> tuple[Floats, dict[str, Floats]]:
        """As a `Pose` has them: the motions, and every field."""
        count = len(self.centroids)
        shells = len(self.structure.shells) + 1
        values = {name: np.zeros(shells if f.of_shells else count) for name, f in FIELDS.items()}
        if state is None:
            return np.zeros((count, 6)), self._offered(values)
        motions = self._read(state, values)
        # Round-off would otherwise be painted in full colour.
        size, turn = self.structure.size, np.abs(motions[:, 3:]).max()
        turn = max(turn, np.abs(motions[:, :3]).max() / size)
        forces = [max(np.abs(values[n]).max() for n in group) for group in _LIKE_UNITS[3:]]
        levers = np.array([1, size, 1 / size, 1])
        largest = (turn, turn / size, turn * size, *(forces / levers).max() * levers)
        for names, most in zip(_LIKE_UNITS, largest, strict=True):
            for name in names:
                if np.abs(values[name]).max() <= _NOISE * most:
                    values[name] = np.zeros_like(values[name])
        return motions, self._offered(values)

    @cached_property
    def _slab_shells(self) -> SlabShells:
        assert isinstance(self.result, FloorResult)
        return SlabShells(self.result)

    def _offered(self, values: dict[str, Floats]) -> dict[str, Floats]:
        return {name: values[name] for name in self.fields}

    def _read(self, state: State, values: dict[str, Floats]) -> Floats:
        """Fills in every field where it has a value, and gives the stations' motions."""
        solids, motions = self.solids, self.solids.motions(state)
        if "mx" in self.fields:
            forces = self._slab_shells.forces(state) if self.levels else state.shell_forces
            drawn = np.unique(solids.shell[solids.shell >= 0])
            for name, own in zip(SHELL_FORCES, forces[drawn].T, strict=True):
                values[name][drawn] = own
        if count := len(solids.element):
            is_member = self.station_roles[:count] == MEMBER
            for name, own in field_values(
                state, solids.element, solids.at, motions[:count]
            ).items():
                values[name][:count] = own * is_member
        if len(solids.slab):
            station, twist, rate = solids.slab_twist(self.centroids, motions)
            values["twist"][station], values["twist_rate"][station] = twist, rate
        values["deflection"] = -motions[:, 2]
        values["displacement"] = np.linalg.norm(motions[:, :3], axis=1)
        return motions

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

    def _place(self, vertex: int) -> str:
        station = self.solids.station[vertex]
        x, y, z = (figure(round(value, 3)) for value in self.centroids[station].tolist())
        if self.station_roles[station] in SLABS:
            return f"slab at ({x}, {y})"
        return f"{self.label(self.station_parts[station])} at ({x}, {y}, {z})"

    def reading(self, pose: Pose, vertex: int) -> list[str]:
        """Lines of text for a picked vertex."""
        role, lines = self.solids.role[vertex], [self._place(vertex)]
        names = [name for name, field in self.fields.items() if role in field.roles]
        for name in names:
            field, values = FIELDS[name], self.painting(pose, name)
            value = figures(float(values[vertex]), _NOISE * float(np.abs(values).max()))
            lines.append(f"{field.title}: {value} {self.unit(field)}".rstrip())
        of_shell = self.solids.shell[vertex] >= 0 and "mx" in self.fields
        return lines + ["Forces are those at the shell's centre."] * int(of_shell)


def rounded_up(reach: float) -> float:
    """To two figures, the second even, so that the legend's halves are round too."""
    if not reach > 1e-300:
        return 1.0
    step = 2 * 10.0 ** (floor(log10(reach)) - 1)
    return ceil(reach / step) * step

"""A solved frame's results by the names of its nodes, members and shells."""

from functools import cached_property
from itertools import islice

import numpy as np

from grillage.arrays import Floats
from grillage.engine.analyses.static import System
from grillage.errors import ModelError, UnstableError
from grillage.frame.compile import compile_frame
from grillage.frame.loadset import concatenate
from grillage.frame.model import Axes, Frame, FrameVehicleLoad
from grillage.frame.vehicle_loads import Track
from grillage.results.arrangements import Arrangement
from grillage.results.cautions.movement import large_movement
from grillage.results.cautions.shells import stiff_triangles, unsure_shears
from grillage.results.envelope import Envelope, Progress
from grillage.results.frame_answers import FrameEnvelope, FrameInfluence
from grillage.results.frame_locator import FrameLocator, MemberExtremes, Side
from grillage.results.frame_vehicles import MovingVehicle
from grillage.results.result import Result
from grillage.results.state import State
from grillage.results.values import Displacement, Forces, Reaction, ShellForces


class FrameCase:
    """One load case or combination of a solved frame. Values are in the model's units.

    Example:
        >>> case = grillage.solve(grillage.load("models/corner_grid.toml"))["load"]
        >>> round(case.reaction("A").fz + case.reaction("C").fz, 6)
        22.0
    """

    def __init__(self, name: str, state: State, locator: FrameLocator) -> None:
        self.name, self.state, self._locator = name, state, locator

    def __repr__(self) -> str:
        return f"<FrameCase {self.name!r}>"

    def displacement(self, node: str) -> Displacement:
        """Returns the displacements `ux uy uz` (length) and rotations `rx ry rz` (rad) of a node.

        Args:
            node: The name of the node.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> movement = result["load"].displacement("B").uz
        """
        return Displacement(*self.state.displacements[self._locator.node(node)].tolist())

    def reaction(self, node: str, axes: Axes = "global") -> Reaction:
        """Returns the forces `fx fy fz` and moments `mx my mz` that a support applies to a node.

        Args:
            node: The name of the node.
            axes: "global", or "local" for the axes of a skew support.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> support = result["load"].reaction("A").fz
        """
        return Reaction(*self.state.read(self._locator.reaction(node, axes)).tolist())

    def foundation(self, member: str, at: float) -> Reaction:
        """Returns the six reactions of an elastic foundation, per unit length and in local axes.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> frame = grillage.load("models/corner_grid.toml")
            >>> frame.members["AB"].foundation = {"uz": 5000}
            >>> pressure = grillage.solve(frame)["load"].foundation("AB", at=1).fz
        """
        return Reaction(*self.state.read(self._locator.foundation(member, at)).tolist())

    def forces(self, member: str, at: float, side: Side | None = None) -> Forces:
        """Returns the section forces `N Vy Vz` (force) and `T My Mz` (moment) in a member.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).
            side: "before" or "after" a concentrated load at that section. By default it is "after",
                but "before" at the far end.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> moment = result["load"].forces("AB", at=0).My
        """
        return Forces(*self.state.read(self._locator.forces(member, at, side)).tolist())

    def deflection(self, member: str, at: float) -> Displacement:
        """Returns the displacements (length) and rotations (rad) of a section, in global axes.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> movement = result["load"].deflection("AB", at=1).uz
        """
        return Displacement(*self.state.read(self._locator.deflection(member, at)).tolist())

    def twist(self, member: str, at: float) -> float:
        """Returns the rotation of a section about the axis of its member (rad).

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> rotation = result["load"].twist("AB", at=1)
        """
        return float(self.state.read(self._locator.twist(member, at))[0])

    def shell(self, name: str) -> ShellForces:
        """Returns the forces and moments per unit width at the centre of a shell, in local axes.

        Args:
            name: The name of the shell element.

        Example:
            >>> result = grillage.solve(grillage.load("models/carport.toml"))
            >>> moment = result["dead"].shell("wall_A0").mx
        """
        return ShellForces(*self.state.shell_forces[self._locator.shell(name)].tolist())

    def extremes(self, member: str, quantity: str) -> MemberExtremes:
        """Returns the least and the greatest value along a member, and where each occurs.

        Args:
            member: The name of the member.
            quantity: A section force such as "My", or "twist", "ux", "uy" or "uz".

        Returns:
            `low` and `high` in the model's units, and their distances `low_at` and `high_at`.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> hogging = result["load"].extremes("AB", "My").low
        """
        return self._locator.extremes(member, self.state.extremes(quantity))

    @property
    def displacements(self) -> Floats:
        """An array (nodes, 6) of `ux uy uz rx ry rz`, in the order of the model's nodes."""
        return self.state.displacements

    @property
    def reactions(self) -> Floats:
        """An array (nodes, 6) of `fx fy fz mx my mz`, in the order of the model's nodes."""
        return self.state.reactions

    @cached_property
    def end_forces(self) -> Floats:
        """An array (members, 2, 6) of the section forces at the start and end of each member."""
        first, forces = self.state.structure.parts.first, self.state.end_forces
        if len(first) - 1 == len(forces):
            return forces
        return np.stack([forces[first[:-1], 0], forces[first[1:] - 1, 1]], axis=1)


class FrameResult(Result[FrameCase, FrameEnvelope]):
    """The results of a frame, as `grillage.solve` returns them.

    `result[name]` gives one load case or combination, in the model's units. If that has pattern
    loading or a moving vehicle, it is an envelope, in which each value is a range.

    Attributes:
        cases: The names of the load cases.
        combinations: The names of the combinations.
        model: The model as it was solved, with every value converted to its units.

    Example:
        >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
        >>> result.cases
        ('load',)
    """

    model: Frame
    progress: Progress | None = None
    """Set this to be told how many of a vehicle's positions are done, and how many there are."""

    def __init__(self, frame: Frame, *, linear: bool = False) -> None:
        """If `linear`, the model's `order` and its one-way parts are set aside."""
        compiled = compile_frame(frame)
        try:
            system = System(compiled.structure)
        except UnstableError as error:
            # Nodes that were meant to be one are a common cause.
            notes = [f"Note that {warning}" for warning in compiled.unjoined[:1]]
            raise UnstableError(" ".join([str(error), *notes])) from None
        loading, order = compiled.loading, frame.analysis.order
        super().__init__(frame, system, loading, compiled.warnings, order, loading.vehicles, linear)
        self.locator = FrameLocator(compiled, system.elements)
        self._vehicles: list[MovingVehicle] = []
        for vector, index in self.loading.vehicles.items():
            load = frame.loads[index]
            assert isinstance(load, FrameVehicleLoad)
            route = Track(frame, self.structure, compiled.members, load, ("loads", index))
            solver = self._solver_for(vector)
            self._vehicles.append(MovingVehicle(solver, route, vector, index, self._tell))
        self.movers = self._vehicles

    @cached_property
    def influence(self) -> FrameInfluence:
        """Is read like a load case, but gives an influence line in place of each number."""
        self._require_superposition()
        return FrameInfluence(self.system, self.locator)

    def _tell(self, done: int, total: int) -> None:
        if self.progress is not None:
            self.progress(done, total)

    def arranged(self, arrangement: Arrangement) -> FrameCase:
        """Returns one load arrangement as an ordinary load case.

        Args:
            arrangement: The `arrangement` of an extreme value in an envelope.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> worst = result.envelope().forces("AB", at=0).My.worst
            >>> torque_with_it = result.arranged(worst.arrangement).forces("AB", at=0).T
        """
        if not arrangement.vehicles:
            return super().arranged(arrangement)
        factors = self.weights(arrangement.case)
        loads = [self.loading.loads.combined(self._arranged(arrangement)[:, None])]
        present: dict[int | None, MovingVehicle] = {
            each.load: each for each in self._vehicles if factors[each.vector]
        }
        for place in arrangement.vehicles:
            if (vehicle := present.get(place.load)) is None:
                raise ModelError(
                    f"load {place.load!r} is not a moving vehicle in {arrangement.case!r}; use an "
                    "arrangement that came from this model."
                )
            if place.distance is None or not np.isfinite(place.distance):
                raise ModelError("a vehicle in a frame needs its `distance` along its path.")
            position, vector = np.array([place.distance]), np.zeros(1, dtype=np.intp)
            loads.append(vehicle.route.loads(position, vector, factors[vehicle.vector]))
        solution = next(iter(present.values())).system.solve(concatenate(loads))
        return self._case(arrangement.case, State(solution, np.ones(1)))

    def _case(self, name: str, state: State) -> FrameCase:
        return FrameCase(name, state, self.locator)

    def _enveloped(self, name: str, envelope: Envelope) -> FrameEnvelope:
        return FrameEnvelope(name, envelope, self.locator)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Sentences about input that was probably not meant, and about any loss of accuracy."""
        found = list(super().warnings)
        for caution in (large_movement, stiff_triangles, unsure_shears):
            each = (caution(name, self.loaded(name).state) for name in self)
            found += islice(filter(None, each), 1)
        return tuple(found)

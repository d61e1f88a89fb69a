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
    """One load case or combination. Arrays follow the order of the model's nodes and members."""

    def __init__(self, name: str, state: State, locator: FrameLocator) -> None:
        self.name, self.state, self._locator = name, state, locator

    def __repr__(self) -> str:
        return f"<FrameCase {self.name!r}>"

    def displacement(self, node: str) -> Displacement:
        """A node's displacement and rotation."""
        return Displacement(*self.state.displacements[self._locator.node(node)].tolist())

    def reaction(self, node: str, axes: Axes = "global") -> Reaction:
        """What a node's support, rigid or spring, exerts on it. "local" axes are the support's."""
        return Reaction(*self.state.read(self._locator.reaction(node, axes)).tolist())

    def foundation(self, member: str, at: float) -> Reaction:
        """What a member's elastic foundation exerts on it per length, in the member's axes."""
        return Reaction(*self.state.read(self._locator.foundation(member, at)).tolist())

    def forces(self, member: str, at: float, side: Side | None = None) -> Forces:
        """Section forces at a distance along the flexible length.

        Where they jump, `side` picks the side: after by default, and before at the far end.
        """
        return Forces(*self.state.read(self._locator.forces(member, at, side)).tolist())

    def deflection(self, member: str, at: float) -> Displacement:
        """The displacement of a section's centroid and its rotation, in global axes."""
        return Displacement(*self.state.read(self._locator.deflection(member, at)).tolist())

    def twist(self, member: str, at: float) -> float:
        """A section's rotation about the member's own axis."""
        return float(self.state.read(self._locator.twist(member, at))[0])

    def shell(self, name: str) -> ShellForces:
        """Forces and moments per width at a shell's centre, in its own axes."""
        return ShellForces(*self.state.shell_forces[self._locator.shell(name)].tolist())

    def extremes(self, member: str, quantity: str) -> MemberExtremes:
        """A member's true extremes of a section force, "twist", "ux", "uy" or "uz"."""
        return self._locator.extremes(member, self.state.extremes(quantity))

    @property
    def displacements(self) -> Floats:
        """(nodes, 6)"""
        return self.state.displacements

    @property
    def reactions(self) -> Floats:
        """(nodes, 6)"""
        return self.state.reactions

    @cached_property
    def end_forces(self) -> Floats:
        """(members, 2, 6): the section forces just inside each member's start and end."""
        first, forces = self.state.structure.parts.first, self.state.end_forces
        if len(first) - 1 == len(forces):
            return forces
        return np.stack([forces[first[:-1], 0], forces[first[1:] - 1, 1]], axis=1)


class FrameResult(Result[FrameCase, FrameEnvelope]):
    """A solved frame."""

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
        """Takes the questions of a case, and gives an influence line for each number."""
        self._require_superposition()
        return FrameInfluence(self.system, self.locator)

    def _tell(self, done: int, total: int) -> None:
        if self.progress is not None:
            self.progress(done, total)

    def arranged(self, arrangement: Arrangement) -> FrameCase:
        """One arrangement of the loads, as an ordinary case."""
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
        """What is allowed but probably not meant, and any loss of accuracy."""
        found = list(super().warnings)
        for caution in (large_movement, stiff_triangles, unsure_shears):
            each = (caution(name, self.loaded(name).state) for name in self)
            found += islice(filter(None, each), 1)
        return tuple(found)

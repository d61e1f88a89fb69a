"""Envelopes and influence lines of a frame, by the names of its nodes, members and shells."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import cached_property
from typing import Generic, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from grillage import limits
from grillage.arrays import Floats, Ints
from grillage.engine.analyses.static import System
from grillage.errors import ModelError, unknown
from grillage.frame.loadset import LoadSet, NodeRows, PointRows
from grillage.frame.model import Axes
from grillage.frame.shells import corner_shares, through_arms
from grillage.results.arrangements import (
    AnswerT,
    DisplacementOf,
    ForcesOf,
    Range,
    ReactionOf,
    ShellForcesOf,
)
from grillage.results.envelope import Envelope
from grillage.results.frame_locator import FrameLocator, MemberExtremes, Side
from grillage.results.influence import Adjoint, component, filled, points_of
from grillage.results.probe import Probe
from grillage.results.result import EnvelopeCase
from grillage.results.stations import read_vectors

DIRECTIONS = ("x", "y", "z", "-x", "-y", "-z")
_STEPS = 20
_NUDGE = 1e-7
_CLOSE_ENOUGH, _TIE = 1e-3, 1e-9


class FrameAnswers(ABC, Generic[AnswerT]):
    """The methods of a `FrameCase`, with a range or an influence line in place of each number."""

    _locator: FrameLocator

    @abstractmethod
    def _answers(self, probe: Probe) -> list[AnswerT]: ...

    def displacement(self, node: str) -> DisplacementOf[AnswerT]:
        """Returns the displacements `ux uy uz` (length) and rotations `rx ry rz` (rad) of a node.

        Args:
            node: The name of the node.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> movement = result.envelope().displacement("B").uz.max
        """
        return DisplacementOf(*self._answers(self._locator.displacement(node)))

    def reaction(self, node: str, axes: Axes = "global") -> ReactionOf[AnswerT]:
        """Returns the forces `fx fy fz` and moments `mx my mz` that a support applies to a node.

        Args:
            node: The name of the node.
            axes: "global", or "local" for the axes of a skew support.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> support = result.envelope().reaction("A").fz.max
        """
        return ReactionOf(*self._answers(self._locator.reaction(node, axes)))

    def foundation(self, member: str, at: float) -> ReactionOf[AnswerT]:
        """Returns the six reactions of an elastic foundation, per unit length and in local axes.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> frame = grillage.load("models/corner_grid.toml")
            >>> frame.members["AB"].foundation = {"uz": 5000}
            >>> pressure = grillage.solve(frame).envelope().foundation("AB", at=1).fz.max
        """
        return ReactionOf(*self._answers(self._locator.foundation(member, at)))

    def forces(self, member: str, at: float, side: Side | None = None) -> ForcesOf[AnswerT]:
        """Returns the section forces `N Vy Vz` (force) and `T My Mz` (moment) in a member.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).
            side: "before" or "after" a concentrated load at that section. By default it is "after",
                but "before" at the far end.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> moment = result.envelope().forces("AB", at=0).My.max
        """
        return ForcesOf(*self._answers(self._locator.forces(member, at, side)))

    def deflection(self, member: str, at: float) -> DisplacementOf[AnswerT]:
        """Returns the displacements (length) and rotations (rad) of a section, in global axes.

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> movement = result.envelope().deflection("AB", at=1).uz.max
        """
        return DisplacementOf(*self._answers(self._locator.deflection(member, at)))

    def twist(self, member: str, at: float) -> AnswerT:
        """Returns the rotation of a section about the axis of its member (rad).

        Args:
            member: The name of the member.
            at: The distance from its start, after any rigid offset (length).

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> rotation = result.envelope().twist("AB", at=1).max
        """
        return self._answers(self._locator.twist(member, at))[0]

    def shell(self, name: str) -> ShellForcesOf[AnswerT]:
        """Returns the forces and moments per unit width at the centre of a shell, in local axes.

        Args:
            name: The name of the shell element.

        Example:
            >>> result = grillage.solve(grillage.load("models/carport.toml"))
            >>> moment = result.envelope().shell("wall_A0").mx.max
        """
        return ShellForcesOf(*self._answers(self._locator.shell_forces(name)))


class FrameEnvelope(EnvelopeCase, FrameAnswers[Range]):
    """An envelope of a frame. It is read like a load case, but each number becomes a `Range`.

    Example:
        >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
        >>> moment = result.envelope().forces("AB", at=0).My
        >>> least, greatest = moment.min, moment.max
    """

    def __init__(self, name: str, envelope: Envelope, locator: FrameLocator) -> None:
        super().__init__(name, envelope)
        self._locator = locator

    def _answers(self, probe: Probe) -> list[Range]:
        return self.envelope.ranges(probe)

    def extremes(self, member: str, quantity: str) -> MemberExtremes:
        """Returns the least and the greatest value along a member, and where each occurs.

        Args:
            member: The name of the member.
            quantity: A section force such as "My", or "twist", "ux", "uy" or "uz".

        Returns:
            `low` and `high` in the model's units, and their distances `low_at` and `high_at`.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> hogging = result.envelope().extremes("AB", "My").low
        """
        found = self._locator.extremes(member, self.envelope.extremes(quantity))
        if not self.envelope.movers:
            return found
        low = self._closer(member, quantity, -1, found.low, found.low_at)
        return MemberExtremes(*low, *self._closer(member, quantity, 1, found.high, found.high_at))

    def _closer(
        self, member: str, quantity: str, sign: int, value: float, at: float
    ) -> tuple[float, float]:
        """A vehicle's sweep reads some sections only, so the peak may lie beside the worst."""
        from scipy.optimize import minimize_scalar

        def shortfall(place: float) -> float:
            element, along, _ = self._locator.station(member, place)
            return -sign * self.envelope.section(quantity, element, along, sign).value

        structure, run = self.envelope.structure, self._locator.elements(member)
        read = next(iter(self.envelope.movers.values())).corners
        own = (read.element >= run.start) & (read.element < run.stop)
        places = structure.parts.position[read.element[own]] + read.at[own]
        reach = np.diff(np.sort(places)).max()
        step, length = _CLOSE_ENOUGH * reach, places.max()
        tried = [(-sign * value, at), (shortfall(at), at)]
        for way in (-1, 1):
            end = float(np.clip(at + way * reach, 0, length))
            bounds = min(at, end), max(at, end)
            level = min(tried)[0] - _TIE * abs(value)
            if bounds[1] - bounds[0] > step and shortfall(at + way * step) < level:
                top = minimize_scalar(shortfall, bounds=bounds, options={"xatol": step})
                tried.append((float(top.fun), float(top.x)))
        return -sign * min(tried)[0], min(tried)[1]


class MemberLine(NamedTuple):
    member: str
    at: Floats
    points: Floats
    """(k, 3)"""
    values: Floats


class ShellSurface(NamedTuple):
    shell: str
    points: Floats
    """(k, 3): the corners of its mid-plane."""
    values: Floats


class InfluenceLine:
    """How one result changes as a unit force moves over the members and shells of a frame.

    Its values are in the model's units, for a load of one unit of force.

    Example:
        >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
        >>> line = result.influence.reaction("A").fz
        >>> round(float(line.at("AB", 0)), 6)
        1.0
    """

    def __init__(
        self, system: System, locator: FrameLocator, probe: Probe, place: Floats | None = None
    ) -> None:
        self._system, self._locator, self._probe, self._place = system, locator, probe, place
        self.name, self.structure = probe.names[0], system.structure

    def __repr__(self) -> str:
        return f"<InfluenceLine of {self.name}>"

    @cached_property
    def _adjoint(self) -> Adjoint:
        return Adjoint(self._system, self._probe)

    @property
    def sections(self) -> Floats:
        """(1, 3): the place that the result is read from."""
        return points_of(self.structure, self._probe) if self._place is None else self._place

    def at(self, member: str, at: ArrayLike, direction: str = "-z") -> Floats:
        """Returns the values for a unit force at points on a member, in the shape of `at`.

        Args:
            member: The name of the member.
            at: One distance from its start, or an array of them (length).
            direction: The global direction of the unit force: "x", "y", "z", "-x", "-y" or "-z".

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> line = result.influence.reaction("A").fz
            >>> values = line.at("AB", [0.5, 1.5])
        """
        places = np.asarray(at)
        stations = [self._locator.station(member, each)[:2] for each in places.ravel().tolist()]
        element, along = np.reshape(stations, (-1, 2)).T
        return self._values(element.astype(np.intp), along, direction).reshape(places.shape)[()]

    def lines(
        self, members: Iterable[str] | None = None, direction: str = "-z", step: float | None = None
    ) -> list[MemberLine]:
        """Returns the line along each member, with its `member`, `at`, `points` and `values`.

        Args:
            members: The names of the members to load. By default, all of them.
            direction: The global direction of the unit force: "x", "y", "z", "-x", "-y" or "-z".
            step: The greatest distance between two points (length). By default, 1/20 of the member.

        Example:
            >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
            >>> line = result.influence.reaction("A").fz
            >>> greatest = max(along.values.max() for along in line.lines())
        """
        structure, probe, found, count = self.structure, self._probe, [], 0
        names = list(structure.parts.names if members is None else members)
        for name in names:
            run = self._locator.elements(name)
            starts = structure.parts.position[run]
            length = float(starts[-1] + structure.lengths[run][-1])
            own = (probe.element >= run.start) & (probe.element < run.stop)
            section = structure.parts.position[probe.element[own]] + probe.at[own]
            sides = np.add.outer(section, [-_NUDGE * length, _NUDGE * length]).clip(0, length)
            longest = length / _STEPS if step is None else step
            at = filled(np.r_[0.0, sides.ravel(), length], longest, _NUDGE * length / 2)
            limits.require("vehicle_positions", count := count + len(at), mend="use a longer step")
            k = np.searchsorted(starts, at, side="right") - 1
            found.append((at, run.start + k, at - starts[k]))
        if not found:
            raise ModelError("there is no member to put a load on; name at least one.")
        _, element, along = (np.concatenate(arrays) for arrays in zip(*found, strict=True))
        points = structure.ends[element, 0] + along[:, None] * structure.axes[element, 0]
        cuts = np.cumsum([len(at) for at, _, _ in found])[:-1]
        pieces = np.split(points, cuts), np.split(self._values(element, along, direction), cuts)
        return [MemberLine(n, f[0], p, v) for n, f, p, v in zip(names, found, *pieces, strict=True)]

    def on_shell(self, name: str, point: ArrayLike | None = None, direction: str = "-z") -> float:
        """Returns the value for a unit force on a shell element.

        Args:
            name: The name of the shell element.
            point: A point [x, y, z] on it (length). By default, its centre.
            direction: The global direction of the unit force: "x", "y", "z", "-x", "-y" or "-z".

        Example:
            >>> result = grillage.solve(grillage.load("models/carport.toml"))
            >>> line = result.influence.reaction("A0").fz
            >>> value = line.on_shell("wall_A0")
        """
        shell = self._locator.shell(name)
        shares = corner_shares(self.structure, shell, point)
        return float(self._on_corners(np.array([shell]), shares[None], direction)[0])

    def on_shells(
        self, names: Iterable[str] | None = None, direction: str = "-z"
    ) -> list[ShellSurface]:
        """Returns the `values` at the corner `points` of each `shell`.

        Args:
            names: The names of the shell elements to load. By default, all of them.
            direction: The global direction of the unit force: "x", "y", "z", "-x", "-y" or "-z".

        Example:
            >>> result = grillage.solve(grillage.load("models/carport.toml"))
            >>> line = result.influence.reaction("A0").fz
            >>> at_corners = line.on_shells(["wall_A0"])[0].values
        """
        table = self.structure.shells
        chosen = (
            [names] if isinstance(names, str) else list(table.names if names is None else names)
        )
        if not chosen:
            raise ModelError("there is no shell to put a load on; name at least one.")
        shell = np.array([self._locator.shell(name) for name in chosen])
        values = self._on_corners(shell.repeat(4), np.tile(np.eye(4), (len(shell), 1)), direction)
        corners, counts = self.structure.facets.corners[shell], table.corner_counts[shell]
        return [
            ShellSurface(name, points[:count], own[:count])
            for name, points, own, count in zip(
                chosen, corners, values.reshape(-1, 4), counts, strict=True
            )
        ]

    def _on_corners(self, shell: Ints, shares: Floats, direction: str) -> Floats:
        nodal = through_arms(self.structure, shell, shares[:, :, None] * _unit(direction))
        return self._under(LoadSet(len(shell), NodeRows(np.arange(len(shell)).repeat(4), *nodal)))

    def _values(self, element: Ints, at: Floats, direction: str) -> Floats:
        count = len(element)
        forces = np.zeros((count, 6))
        forces[:, :3] = self.structure.axes[element] @ _unit(direction)
        return self._under(LoadSet(count, points=PointRows(np.arange(count), element, at, forces)))

    def _under(self, loads: LoadSet) -> Floats:
        if not (count := loads.vectors):
            return np.empty(0)
        values = self._adjoint.read(loads)[:, 0]
        # A plane model, or one with pins, cannot carry every load. Solving a mixture of these
        # loads refuses them if so, and shows whether they use the plane that the adjoint did.
        mixture = np.random.default_rng(0).uniform(1, 2, count)
        direct = read_vectors(self._system.solve(loads.combined(mixture[:, None])), self._probe)
        if np.isclose(direct.item(), mixture @ values, rtol=0, atol=1e-7 * np.abs(values).sum()):
            return values
        each = (loads.combined(np.eye(count, min(64, count - k), -k)) for k in range(0, count, 64))
        return np.vstack([read_vectors(self._system.solve(c), self._probe) for c in each])[:, 0]


def _unit(direction: str) -> Floats:
    if direction not in DIRECTIONS:
        raise ModelError(unknown("direction", direction, DIRECTIONS))
    return np.asarray(np.vstack([np.eye(3), -np.eye(3)])[DIRECTIONS.index(direction)])


class FrameInfluence(FrameAnswers[InfluenceLine]):
    """Is read like a load case of a frame, but each number becomes an `InfluenceLine`.

    Example:
        >>> result = grillage.solve(grillage.load("models/corner_grid.toml"))
        >>> line = result.influence.reaction("A").fz
    """

    def __init__(self, system: System, locator: FrameLocator) -> None:
        self._system, self._locator = system, locator

    def _answers(self, probe: Probe, place: Floats | None = None) -> list[InfluenceLine]:
        probes = (component(probe, k) for k in range(len(probe.names)))
        return [InfluenceLine(self._system, self._locator, each, place) for each in probes]

    def shell(self, name: str) -> ShellForcesOf[InfluenceLine]:
        """Returns an influence line for each force per unit width at the centre of a shell.

        Args:
            name: The name of the shell element.

        Example:
            >>> result = grillage.solve(grillage.load("models/carport.toml"))
            >>> line = result.influence.shell("wall_A0").mx
        """
        centre = self._system.structure.facets.centres[[self._locator.shell(name)]]
        return ShellForcesOf(*self._answers(self._locator.shell_forces(name), centre))

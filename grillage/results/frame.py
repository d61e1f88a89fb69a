"""A solved frame's results by the names of its nodes and members."""

from functools import cached_property, partial
from itertools import islice
from numbers import Real
from typing import Literal, NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.engine.system import System
from grillage.errors import ModelError, UnstableError, unknown
from grillage.frame.compile import CompiledFrame, compile_frame
from grillage.frame.members import END_SLACK
from grillage.frame.model import Frame
from grillage.frame.structure import FREEDOMS, NODAL_FORCES, SECTION_FORCES
from grillage.results.probe import Probe
from grillage.results.result import Result
from grillage.results.state import State
from grillage.results.values import Displacement, Forces, Reaction

Side = Literal["before", "after"]

_EACH = np.eye(6)[:, None, :]


class MemberExtremes(NamedTuple):
    """The least and greatest value in a member, and their distances along it."""

    low: float
    low_at: float
    high: float
    high_at: float


class FrameLocator:
    """Turns questions about named nodes and members into probes."""

    def __init__(self, compiled: CompiledFrame) -> None:
        self.compiled, self.structure = compiled, compiled.structure

    def node(self, name: str) -> int:
        if name not in self.compiled.nodes:
            raise ModelError(unknown("node", name, self.compiled.nodes))
        return self.compiled.nodes[name]

    def elements(self, member: str) -> slice:
        if member not in self.compiled.members:
            raise ModelError(unknown("member", member, self.compiled.members))
        part = self.compiled.members[member]
        return slice(*self.structure.parts.first[part : part + 2].tolist())

    def station(self, member: str, at: float, side: Side | None = None) -> tuple[int, float, bool]:
        """The element, the distance along it, and whether the section is past a load there."""
        run = self.elements(member)
        starts, lengths = self.structure.parts.position[run], self.structure.lengths[run]
        length = float(starts[-1] + lengths[-1])
        slack = END_SLACK * length
        if side not in (None, "before", "after"):
            raise ModelError(unknown("side", side, ("before", "after")))
        if not isinstance(at, Real) or not -slack <= at <= length + slack:
            raise ModelError(
                f"at = {at!r} is not on member {member}; give a number from 0 to {length:.10g}."
            )
        after = at < length - slack if side is None else side == "after"
        k = max(int(np.searchsorted(starts, at + (slack if after else -slack))) - 1, 0)
        along = float(at - starts[k])
        along = 0.0 if along < slack else float(lengths[k]) if along > lengths[k] - slack else along
        return run.start + k, along, after

    def displacement(self, node: str) -> Probe:
        return Probe(FREEDOMS, node=np.array([self.node(node)]), displacements=_EACH)

    def reaction(self, node: str) -> Probe:
        return Probe(NODAL_FORCES, node=np.array([self.node(node)]), reactions=_EACH)

    def forces(self, member: str, at: float, side: Side | None = None) -> Probe:
        element, along, after = (np.array([value]) for value in self.station(member, at, side))
        return Probe(SECTION_FORCES, element, along, after, forces=_EACH)

    def deflection(self, member: str, at: float) -> Probe:
        element, along, after = (np.array([value]) for value in self.station(member, at))
        return Probe(FREEDOMS, element, along, after, motions=_EACH)

    def twist(self, member: str, at: float) -> Probe:
        element, along, after = (np.array([value]) for value in self.station(member, at))
        axis = np.r_[0, 0, 0, self.structure.axes[element[0], 0]]
        return Probe(("twist",), element, along, after, motions=axis[None, None])


class FrameCase:
    """One load case or combination. Arrays follow the order of the model's nodes and members."""

    def __init__(self, name: str, state: State, locator: FrameLocator) -> None:
        self.name, self.state, self._locator = name, state, locator

    def __repr__(self) -> str:
        return f"<FrameCase {self.name!r}>"

    def displacement(self, node: str) -> Displacement:
        """A node's displacement and rotation."""
        return Displacement(*self.state.displacements[self._locator.node(node)].tolist())

    def reaction(self, node: str) -> Reaction:
        """What a node's support, rigid or spring, exerts on it; zero in a free freedom."""
        return Reaction(*self.state.reactions[self._locator.node(node)].tolist())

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

    def extremes(self, member: str, quantity: str) -> MemberExtremes:
        """A member's true extremes of a section force, "twist", "ux", "uy" or "uz"."""
        run = self._locator.elements(member)
        low, low_at, high, high_at = (array[run] for array in self.state.extremes(quantity))
        starts, least, most = self.state.structure.parts.position[run], low.argmin(), high.argmax()
        found = low[least], (starts + low_at)[least], high[most], (starts + high_at)[most]
        return MemberExtremes(*map(float, found))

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


class FrameResult(Result[Frame, FrameCase]):
    """A solved frame."""

    def __init__(self, frame: Frame) -> None:
        compiled = compile_frame(frame)
        self.locator = FrameLocator(compiled)
        make_case = partial(FrameCase, locator=self.locator)
        try:
            system = System(compiled.structure)
        except UnstableError as error:
            # Nodes that were meant to be one are a common cause.
            notes = [f"Note that {warning}" for warning in compiled.unjoined[:1]]
            raise UnstableError(" ".join([str(error), *notes])) from None
        super().__init__(frame, system, compiled.loading, make_case, compiled.warnings)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """What is allowed but probably not meant, and any loss of accuracy."""
        large = (_large_deflection(name, self[name].state) for name in self)
        return (*super().warnings, *islice(filter(None, large), 1))


def _large_deflection(name: str, state: State) -> str | None:
    """Looks at each member's sag between its ends, and at all movement against the whole."""
    structure = state.structure
    parts, lengths = structure.parts, structure.lengths
    if not len(lengths):
        return None
    each, first, last = np.arange(len(lengths)), parts.first[:-1], parts.first[1:] - 1
    span = (parts.position[last] + lengths[last])[parts.of_element]
    start = state.motions(first, 0.0)[parts.of_element, :3]
    end = state.motions(last, lengths[last])[parts.of_element, :3]
    middle = state.motions(each, lengths / 2)[:, :3]
    share = ((parts.position + lengths / 2) / span)[:, None]
    sag = np.linalg.norm(middle - start * (1 - share) - end * share, axis=1)
    travel = np.linalg.norm([start, middle, end], axis=2).max(axis=0)
    if max((sag / span).max(), travel.max() / structure.size) <= 0.1:
        return None
    element = int((sag / span).argmax() if (sag > span / 10).any() else travel.argmax())
    return (
        f"{parts.label(element)} moves by {max(travel[element], sag[element]):.3g} in {name!r}, "
        "more than a tenth of the span, where a linear analysis does not hold; check E, the "
        "sections, the loads and their units."
    )


def solve_frame(frame: Frame) -> FrameResult:
    """Solves a frame that has been through `schema.checked`."""
    return FrameResult(frame)

"""The steel of a whole floor, and the questions that it answers."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from grillage.errors import ModelError, Problem, counted
from grillage.floor.model import Floor, Place
from grillage.floor.plan.places import figure
from grillage.floor.results.cuts import Cut
from grillage.floor.results.locator import Along, Coordinate, Side
from grillage.floor.solve import FloorResult
from grillage.reinforcement.basis import Basis, basis_of, check_strengths
from grillage.reinforcement.cautions import NOT_CHECKED, cautions_of
from grillage.reinforcement.combinations import with_combinations
from grillage.reinforcement.cracking import REASONS, Cracked, Torsion, cracked
from grillage.reinforcement.deflection import STEPS, Deflections, with_cracks_mended
from grillage.reinforcement.deflection.job import lacking_actions, settings_of, without_action
from grillage.reinforcement.deflection.records import Deflection
from grillage.reinforcement.findings import Failure
from grillage.reinforcement.forces.members import MemberForces, handing_of
from grillage.reinforcement.forces.records import Sections
from grillage.reinforcement.forces.strips import StripForces, strip_forces
from grillage.reinforcement.forces.table import SpanRow, span_rows
from grillage.reinforcement.members import (
    MemberDesigns,
    design_members,
    neglected_torques,
    torque_limits,
)
from grillage.reinforcement.members.records import SpanDesign
from grillage.reinforcement.quantities import Quantities, quantities_of
from grillage.reinforcement.slabs import SlabDesigns, design_slabs
from grillage.reinforcement.slabs.records import Punching, SlabDesign
from grillage.results.envelope import Progress
from grillage.results.probe import Probe
from grillage.schema import checked

_STEPS = 12
"""Of progress: the first solution, some rounds of cracking, the members and the slabs."""
_DEFLECTION = "deflection and cracks"


def design(model: Floor, *, progress: Progress | None = None) -> "Design":
    """Sizes the steel of a floor's ribs, beams and slabs, by the code in its `design` table.

    Args:
        model: A floor whose materials have strengths, and whose load cases have actions.
        progress: Is told how many steps are done, and how many there are.

    Raises `ModelError` for bad input and `UnstableError` for a mechanism. A section that is too
    small, or a span that sags too far, is no error: it is among the design's `failures`.

    Example:
        >>> section = grillage.design(grillage.load("office.toml")).beam("A", at=0.9)
        >>> section.T_elastic, section.T, section.torsion_links
    """
    floor = checked(model)
    if not isinstance(floor, Floor):
        raise ModelError("only a floor can be designed; give a model with [[panels]].")
    basis = basis_of(floor)
    settings_of(basis, floor)

    def tell(done: int) -> None:
        if progress:
            progress(done, _STEPS + STEPS)

    if floor.analysis.idealisation == "classical":
        message = (
            "the classical idealisation leaves out some of the real forces, so it cannot be "
            "designed; remove this setting."
        )
        raise ModelError(Problem(("analysis", "idealisation"), message))
    if lifting := [k for k, bearing in enumerate(floor.bearings) if bearing.only]:
        message = (
            "design relies on superposition, which does not apply to a floor that lifts off; "
            "remove this and anchor the corners down, or size the reinforcement from `grillage "
            "solve`."
        )
        raise ModelError(Problem(("bearings", k, "only"), message) for k in lifting)
    assert floor.design is not None
    redistribute = floor.design.torsion == "redistribute"
    floor, combinations = with_combinations(floor, basis.code)
    check_strengths(basis, floor)
    tell(0)
    result = FloorResult(floor)
    tell(1)
    handing = handing_of(result, basis.depth)
    elastic = MemberForces(result, combinations, handing)
    limits = torque_limits(basis, elastic.spans), neglected_torques(basis, elastic.spans)
    state = cracked(elastic, *limits, redistribute, lambda k: tell(min(1 + k, _STEPS - 3)))
    tell(_STEPS - 2)
    members = design_members(basis, state.forces)
    tell(_STEPS - 1)
    slabs = design_slabs(basis, state.forces.result, combinations)
    tell(_STEPS)
    deflections = None
    if not without_action(result):
        deflections = with_cracks_mended(basis, state, members, slabs, lambda k: tell(_STEPS + k))
        members, slabs = deflections.members, deflections.slabs
    tell(_STEPS + STEPS)
    return Design(basis, state, members, slabs, deflections)


@dataclass(frozen=True)
class DesignedSection:
    """A section of a rib or a beam, in the model's units. Each force is its own worst, unsigned."""

    sagging: float
    hogging: float
    Vz: float
    T: float
    """The torque that it is designed for."""
    d: float
    bottom: float
    """The area required for bending, with the minimum."""
    top: float
    links: float
    """Area per length: all the legs for shear."""
    torsion_links: float
    """Area per length: one leg."""
    torsion_bars: float
    """All the longitudinal steel for torsion, which adds to `bottom` and `top`."""
    utilisation: float
    """Of the chosen bars, or of the concrete."""
    T_elastic: float
    """The torque before anything cracks."""
    torsion: Torsion
    """Its span's; see `REASONS`."""
    bars: SpanDesign = field(repr=False)
    """Those chosen for its span."""


class TorsionRow(NamedTuple):
    """The largest torques in a span."""

    level: int
    kind: str
    name: str
    span: int
    T_elastic: float
    T: float
    T_cracking: float
    stiffness: float
    """In torsion, as a share of the uncracked."""
    torsion: Torsion

    @property
    def reason(self) -> str:
        return REASONS[self.torsion]


class Design:
    """A designed floor. Questions are asked as they are of a solved one."""

    def __init__(
        self,
        basis: Basis,
        state: Cracked,
        members: MemberDesigns,
        slabs: SlabDesigns,
        deflections: Deflections | None,
    ) -> None:
        self.basis, self.state, self.members, self.slabs = basis, state, members, slabs
        self.result: FloorResult = state.forces.result
        """The floor as it is designed, after any cracking in torsion."""
        self.model, self.code = self.result.model, basis.code.title
        own = self.model.combinations
        self.combinations = {name: own.get(name, {name: 1.0}) for name in state.forces.combinations}
        """The ultimate ones, each as the factor on every load case."""
        self._deflections = deflections

    @property
    def checks_deflection(self) -> bool:
        """False if a load case has no action, so that the load which stays is not known."""
        return self._deflections is not None

    @property
    def not_checked(self) -> tuple[str, ...]:
        return NOT_CHECKED if self.checks_deflection else (_DEFLECTION, *NOT_CHECKED)

    def __repr__(self) -> str:
        return f"<Design to {self.code} with {counted(len(self.failures), 'failure')}>"

    def beam(
        self,
        line: str,
        at: Coordinate | Place,
        level: int = 1,
        *,
        side: Side = None,
        face: bool = False,
    ) -> DesignedSection:
        """A place within a support's width is read at that support's face."""
        return self._section(self.result.locator.beam(line, at, level, side=side, face=face))

    def rib(
        self,
        x: Coordinate,
        y: Coordinate,
        level: int = 1,
        *,
        along: Along = None,
        side: Side = None,
        face: bool = False,
    ) -> DesignedSection:
        """Of the rib through a point."""
        found = self.result.locator.rib(x, y, level, along=along, side=side, face=face)
        if isinstance(found, Cut):
            raise ModelError(f"({x}, {y}) is in a zone of solid slab; ask for the slab there.")
        return self._section(found)

    def slab(self, x: Coordinate, y: Coordinate, level: int = 1) -> SlabDesign:
        """The steel per width in a solid slab, or in the topping of a ribbed one."""
        return self.slabs.slab(x, y, level)

    def punching(self, place: Place, level: int = 1) -> Punching:
        """At a column, by its crossing of grid lines or its [x, y]."""
        return self.slabs.punching(place, level)

    def deflection(self, x: Coordinate, y: Coordinate, level: int = 1) -> Deflection:
        """Of the cracked floor at a point, from its unloaded level. Downwards is positive."""
        return self.deflections.at(x, y, level)

    @property
    def deflections(self) -> Deflections:
        """Of every span and bay, with the check on cracks. It needs each case's action."""
        if self._deflections is None:
            raise lacking_actions(self.result)
        return self._deflections

    def _section(self, probe: Probe) -> DesignedSection:
        bar, after = int(probe.element[0]), bool(probe.after[0])
        at = float(self.result.structure.parts.position[bar] + probe.at[0])
        span = self.state.forces.handing.spans.span_at(bar, at, after)
        if span < 0:
            raise ModelError(
                f"{self.result.structure.parts.label(bar)} lies on or within a support at "
                f"{figure(at)}, and is not designed there; ask for a location within a span."
            )
        own, bars = self.members.section(span, at, after), self.members.spans[span]
        assert bars is not None
        place = Sections(np.array([span]), np.array([at]), np.array([after]))
        elastic = float(np.abs(self.state.elastic.at(place).T).max())
        return DesignedSection(*own, elastic, self.state.torsion[span], bars)

    @cached_property
    def failures(self) -> list[Failure]:
        """What no steel can make good, and what sags too far. The worst is first."""
        found = [*self.members.failures, *self.slabs.failures]
        found += self.deflections.failures if self.checks_deflection else ()
        return sorted(found, key=lambda failure: -round(failure.utilisation, 6))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        found = [*cautions_of(self.state), *self.members.warnings, *self.slabs.warnings]
        if cases := ", ".join(map(repr, without_action(self.result))):
            found.append(
                f"{_DEFLECTION} are not checked, because the sustained load is not known; give "
                f'{cases} an action under [cases], such as action = "permanent" or "imposed".'
            )
        else:
            found += self.deflections.warnings
        return tuple(dict.fromkeys((*self.state.elastic.result.warnings, *found)))

    @property
    def utilisation(self) -> float:
        """The greatest in the floor. It is over 1 only where there is a failure."""
        if not self.checks_deflection:
            return self.strength_utilisation
        own = self.deflections
        return max(self.strength_utilisation, own.utilisation, own.crack_utilisation)

    @property
    def strength_utilisation(self) -> float:
        """The same without deflection and cracks."""
        return max(float(self.members.utilisation.max(initial=0)), self.slabs.utilisation)

    @cached_property
    def quantities(self) -> tuple[Quantities, ...]:
        """Of each level."""
        return quantities_of(self.result.frame, self.members, self.slabs)

    @cached_property
    def forces(self) -> list[SpanRow]:
        """For each span: at its faces, at d from them, and at its peak."""
        return span_rows(self.state.forces)

    @cached_property
    def strips(self) -> StripForces:
        """The column strips and middle strips of slabs and waffles on columns."""
        return strip_forces(self.result, self.state.forces.combinations)

    @cached_property
    def torsion(self) -> list[TorsionRow]:
        """For each span: its elastic and its design torque, and why they differ."""
        own = self.state
        numbers = np.column_stack([own.elastic_torque, own.torque, own.limit, own.stiffness])
        return [
            TorsionRow(span.level, span.kind, span.name, span.number, T0, T, limit, share, kind)
            for span, (T0, T, limit, share), kind in zip(
                own.forces.spans, numbers.tolist(), own.torsion, strict=True
            )
        ]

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
    """Designs the reinforcement of a floor's ribs, beams and slabs, and checks its deflection.

    A section that is too small, or a span that deflects too much, is not an error. It is listed in
    the design's `failures`.

    Args:
        model: A floor with a `design` table, strengths in its materials and actions in its load
            cases.
        progress: A function that is called with the number of steps done, and the number in all.

    Raises:
        ModelError: If the input is wrong.
        UnstableError: If the structure is a mechanism.

    Example:
        >>> design = grillage.design(grillage.load("models/office_design.toml"))
        >>> design.failures
        []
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
    """A designed floor, as `grillage.design` returns it.

    Values are in the model's units, so areas of steel are in m² if the model is in metres. Masses
    are in kilograms.

    Example:
        >>> design = grillage.design(grillage.load("models/office_design.toml"))
        >>> steel = design.quantities[0].steel
    """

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
        """False if a load case has no action, so that the sustained load is not known."""
        return self._deflections is not None

    @property
    def not_checked(self) -> tuple[str, ...]:
        """The things that the design does not cover, and that you must check yourself."""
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
        """Returns the design forces and the reinforcement at a section of a beam.

        A position within the width of a support is read at the face of that support.

        Args:
            line: The name of the beam, or the label of its grid line.
            at: The plan coordinate along the beam, or for a skew or curved beam the distance from
                its start (length). It may also be a grid line or a location.
            level: The level, counted from 1 for the lowest floor.
            side: "before" or "after" a support or a concentrated load at that position. By default
                it is "after", but "before" at the far end.
            face: Whether to read at the face of the support whose centre line is at that position.

        Example:
            >>> design = grillage.design(grillage.load("models/office_design.toml"))
            >>> section = design.beam("A", at=0.9)
            >>> torque, area_per_length = section.T, section.torsion_links
        """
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
        """Returns the design forces and the reinforcement in the rib that passes through a point.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.
            along: Where two ribs cross, the direction of the one to read: "x", "y" or an angle
                (degrees).
            side: "before" or "after" a support or a concentrated load at that position. By default
                it is "after", but "before" at the far end.
            face: Whether to read at the face of the support whose centre line is at that position.

        Example:
            >>> design = grillage.design(grillage.load("models/office_design.toml"))
            >>> required_area = design.rib(3.3, 3).bottom
        """
        found = self.result.locator.rib(x, y, level, along=along, side=side, face=face)
        if isinstance(found, Cut):
            raise ModelError(f"({x}, {y}) is in a zone of solid slab; ask for the slab there.")
        return self._section(found)

    def slab(self, x: Coordinate, y: Coordinate, level: int = 1) -> SlabDesign:
        """Returns the steel required per unit width at a point of a solid slab or a topping.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> design = grillage.design(grillage.load("models/office_design.toml"))
            >>> area_per_width = design.slab(3.3, 3.3).bottom_x
        """
        return self.slabs.slab(x, y, level)

    def punching(self, place: Place, level: int = 1) -> Punching:
        """Returns the punching check at a column, with its `stress`, `links` and `utilisation`.

        Args:
            place: The location of the column: a grid intersection such as "A/1", or [x, y]
                (length).
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> flat = grillage.load("models/office_design.toml")
            >>> slab = {"corners": ["A/1", "B/2"], "material": "concrete", "thickness": 0.3}
            >>> flat.panels, flat.beams, flat.columns[0].at = [slab], [], ["A", "B"]
            >>> utilisation = grillage.design(flat).punching("B/2").utilisation
        """
        return self.slabs.punching(place, level)

    def deflection(self, x: Coordinate, y: Coordinate, level: int = 1) -> Deflection:
        """Returns the cracked, long-term deflection at a point, positive downwards (length).

        It is measured from the unloaded position, and has the values `total`, `immediate`,
        `after_partitions` and `imposed`.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level, counted from 1 for the lowest floor.

        Example:
            >>> design = grillage.design(grillage.load("models/office_design.toml"))
            >>> total = design.deflection(3.3, 3).total
        """
        return self.deflections.at(x, y, level)

    @property
    def deflections(self) -> Deflections:
        """The deflection of every span and bay, and the checks on cracking."""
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
        """The checks that more reinforcement cannot satisfy, with the worst first."""
        found = [*self.members.failures, *self.slabs.failures]
        found += self.deflections.failures if self.checks_deflection else ()
        return sorted(found, key=lambda failure: -round(failure.utilisation, 6))

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """The warnings of the analysis and of the design, as sentences."""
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
        """The greatest utilisation in any check. It is above 1 only if there is a failure."""
        if not self.checks_deflection:
            return self.strength_utilisation
        own = self.deflections
        return max(self.strength_utilisation, own.utilisation, own.crack_utilisation)

    @property
    def strength_utilisation(self) -> float:
        """The greatest utilisation in the checks of strength alone."""
        return max(float(self.members.utilisation.max(initial=0)), self.slabs.utilisation)

    @cached_property
    def quantities(self) -> tuple[Quantities, ...]:
        """For each level, its floor `area`, its volume of `concrete` and its `steel` (kg)."""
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

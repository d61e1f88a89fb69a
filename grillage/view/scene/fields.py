"""The fields that colour a scene, and the load state in which each is shown."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.floor.plan.patches import Patches
from grillage.floor.solve import FloorResult
from grillage.frame.facets import SHELL_FORCES
from grillage.quantities import Units
from grillage.results.arrangements import Arrangement
from grillage.results.bounds.search import Search
from grillage.results.envelope import Envelope
from grillage.results.state import State
from grillage.solving import Solved
from grillage.studies.peaks import Peak, Peaks, unit_of
from grillage.studies.shell_peaks import MOVEMENTS, ShellPeaks, farthest_peak, shell_unit
from grillage.view.scene.slab_forces import SlabPeaks
from grillage.view.solids.bars import section_axes
from grillage.view.solids.mesh import MEMBER, SHELL, SLABS, SOLID_SLAB, WALL

_OF_SHELLS = (SHELL, WALL, SOLID_SLAB)
_ALL = (MEMBER, SHELL, WALL, *SLABS)


class Field(NamedTuple):
    title: str
    quantities: tuple[str, ...]
    """The largest of these governs the loading."""
    roles: tuple[int, ...] = (MEMBER,)
    """What it colours."""
    signed: bool = True

    @property
    def of_shells(self) -> bool:
        return self.roles == _OF_SHELLS

    def unit(self, units: Units) -> str:
        if self is RATE:
            return f"rad/{units.length}"
        return (shell_unit if self.of_shells else unit_of)(self.quantities[0], units)


FIELDS = {
    "twist": Field("Twist", ("twist",), (MEMBER, *SLABS)),
    "twist_rate": Field("Rate of twist", ("T",), (MEMBER, *SLABS)),
    "torque": Field("Torque T", ("T",)),
    "moment": Field("Moment My", ("My",)),
    "shear": Field("Shear Vz", ("Vz",)),
    "deflection": Field("Deflection", ("uz",), _ALL),
    "axial": Field("Axial force N", ("N",)),
    "side_moment": Field("Moment Mz", ("Mz",)),
    "side_shear": Field("Shear Vy", ("Vy",)),
    "displacement": Field("Displacement", MOVEMENTS, _ALL, signed=False),
    "utilisation": Field("Utilisation", (), (MEMBER, *SLABS), signed=False),
    **{name: Field(f"Shell {name}", (name,), _OF_SHELLS) for name in SHELL_FORCES},
}
RATE, UTILISATION = FIELDS["twist_rate"], FIELDS["utilisation"]
_OF_FORCES = ("axial", "side_shear", "shear", "torque", "moment", "side_moment")


@dataclass(frozen=True)
class Loaded:
    """One load state, with the gravity loads on each of a floor's levels as drawn."""

    state: State
    drawn: tuple[Patches, ...]
    arrangement: Arrangement | None = None


def loaded(result: Solved, case: str, arrangement: Arrangement | None = None) -> Loaded:
    if arrangement is None:
        state = result.loaded(case).state
        own = result.loads.drawn if isinstance(result, FloorResult) else ()
        return Loaded(state, tuple(p.times(state.weights[p.vector]) for p in own))
    drawn = result.drawn(arrangement) if isinstance(result, FloorResult) else ()
    return Loaded(result.arranged(arrangement).state, drawn, arrangement)


class Places(NamedTuple):
    """Where a peak is sought."""

    bars: Ints
    shells: Ints
    slabs: Ints
    """The levels whose solid slabs are searched."""


class Largest:
    """Finds a field's peak, in one load state or in an envelope."""

    def __init__(self, result: Solved, state: State | Envelope) -> None:
        units = result.model.units
        self.finders: list[Callable[[str, Ints], Peak]]
        search = Search([state], result.screen)
        self.finders = [Peaks(state, units, search).find, ShellPeaks(state, units).find]
        if isinstance(result, FloorResult):
            self.finders.append(SlabPeaks(result, state).find)

    def find(self, field: Field, places: Places) -> Peak:
        """There must be a place."""
        among = [(find, own) for find, own in zip(self.finders, places, strict=False) if len(own)]
        return farthest_peak([find(name, own) for name in field.quantities for find, own in among])


def field_values(state: State, element: Ints, at: Floats, motions: Floats) -> dict[str, Floats]:
    """The members' own fields at some stations on bars, given their `State.motions`."""
    structure = state.structure
    stations = element, at, at < structure.extents[element, 1]
    values = dict(zip(_OF_FORCES, state.reported(*stations).T, strict=True))
    values["twist"] = np.einsum(
        "ka,ka->k", motions[:, 3:], section_axes(structure, element, at)[:, 0]
    )
    sections = structure.sections_at(element, at)
    GJ = sections.G * sections.J
    rate = state.forces(*stations)[:, 3] / np.where(GJ > 0, GJ, 1.0)
    # With J = 0 there is no torque, and the twist is linear.
    slack, lengths = element[GJ == 0], structure.lengths[element[GJ == 0]]
    if len(slack):
        rate[GJ == 0] = (state.twist(slack, lengths) - state.twist(slack, 0.0)) / lengths
    rate[(at < 0) | (at > structure.lengths[element])] = 0.0
    return values | {"twist_rate": rate}

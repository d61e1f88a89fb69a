"""Whether a floor will bounce underfoot. docs/how-to/vibration.md describes the methods."""

from collections.abc import Callable, Iterator
from typing import Any

from msgspec import structs

from grillage.errors import ModelError
from grillage.floor.model import AreaLoad, Floor, FloorPointLoad, LineLoad, Place, StiffnessFactors
from grillage.floor.modes.mass import floor_mass
from grillage.floor.plan.resolve import resolve
from grillage.floor.solve import FloorResult
from grillage.results.result import Result
from grillage.schema import checked
from grillage.solving import solved_whole
from grillage.studies.footfall.search import GUIDES, Guide, LevelMap, Response
from grillage.studies.footfall.settings import Settings, settings_of

__all__ = ["Footfall", "Response", "footfall"]

# Hz. Below it, the first harmonic of running or jumping can resonate.
_LIVELY = 3.0
_WEIGHTS = AreaLoad, LineLoad, FloorPointLoad


def footfall(
    model: Floor | FloorResult,
    use: str = "office",
    *,
    damping: float = 0.03,
    pace: float | None = None,
    limit: float | None = None,
    level: int | None = None,
    walker: Place | None = None,
    modulus_factor: float = 1.0,
) -> "Footfall":
    """A floor's response to one person walking, by CCIP-016 and by AISC Design Guide 11.

    `use` sets the limits and the fastest `pace`, in steps a second; `limit` replaces its response
    factor. `damping` is a share of critical. By default every level is checked, with the walker
    beside each occupant; `walker` puts them at one place instead. `modulus_factor` raises every
    E and G to its dynamic value. The mass is as in `modes`.

        found = grillage.footfall(model, "office", damping=0.02)
        found.passes, found.response_factor, found.at(3.6, 2.4)
    """
    return assess(model, settings_of(use, damping, pace, limit, modulus_factor), level, walker)


def assess(
    model: Floor | FloorResult,
    settings: Settings,
    level: int | None,
    walker: Place | None,
    advance: Callable[[], None] = lambda: None,
) -> "Footfall":
    """As `footfall`. `advance` is called after each level."""
    floor = checked(model.model if isinstance(model, Result) else model)
    if not isinstance(floor, Floor):
        raise ModelError("footfall is for floors, and this model is a frame; use its modes.")
    if floor.analysis.idealisation == "classical":
        raise ModelError(
            "in the classical idealisation no slab links the ribs, so each would vibrate "
            'independently; use idealisation = "grillage".'
        )
    result = solved_whole(_stiffened(floor, settings.modulus_factor))
    assert isinstance(result, FloorResult)
    frame = result.frame
    levels = [frame.level(level)] if level is not None else frame.levels
    point = None if walker is None else frame.plan.grid.point(_place(walker), ("walker",))
    mass, notes = floor_mass(frame, result.loads)
    maps = {}
    for meshed in levels:
        maps[meshed.number] = LevelMap(result, mass, meshed.number, settings, point)
        advance()
    return Footfall(
        result,
        settings,
        point,
        maps,
        (*result.cautions, *result.set_aside, *notes, *_cautions(floor, maps)),
    )


class Footfall:
    """A floor's responses to walking. `maps` holds those at every point, by level."""

    def __init__(
        self,
        result: FloorResult,
        settings: Settings,
        walker: tuple[float, float] | None,
        maps: dict[int, LevelMap],
        warnings: tuple[str, ...],
    ) -> None:
        self.result, self.model, self.settings = result, result.model, settings
        self.walker, self.maps, self.warnings = walker, maps, tuple(dict.fromkeys(warnings))
        self.peaks = [peak for own in maps.values() for peak in own.peaks()]
        """The worst resonant and the worst impulsive response on each level, by each guide."""

    def __repr__(self) -> str:
        verdict = "passes" if self.passes else "fails"
        return f"<Footfall: R = {self.response_factor:.3g}; {verdict} as {self.settings.use}>"

    def worst(self, guide: Guide) -> Response:
        """Of "CCIP-016" or "AISC DG11"."""
        if guide not in GUIDES:
            raise ModelError(f"there is no guide {guide!r}; use {' or '.join(map(repr, GUIDES))}.")
        own = (peak for peak in self.peaks if peak.guide == guide)
        return max(own, key=lambda peak: peak.utilisation or peak.value)

    @property
    def response_factor(self) -> float:
        """The greatest anywhere, by CCIP-016."""
        return self.worst("CCIP-016").value

    @property
    def fundamental_frequency(self) -> float:
        """The lowest frequency of any level's own modes, in Hz."""
        return min(float(own.frequencies[0]) for own in self.maps.values())

    @property
    def verdicts(self) -> dict[Guide, bool | None]:
        """Whether each guide passes the floor; None if it has no limit for the floor's use."""
        used = {guide: self.worst(guide).utilisation for guide in GUIDES}
        return {guide: None if share is None else share <= 1 for guide, share in used.items()}

    @property
    def passes(self) -> bool:
        """Whether no guide fails it."""
        return False not in self.verdicts.values()

    def at(self, x: float | str, y: float | str, level: int | None = None) -> list[Response]:
        """The four responses at a point, by default on the lowest level that was checked."""
        return self.map_of(min(self.maps) if level is None else level).at(x, y)

    def map_of(self, level: int) -> LevelMap:
        if level not in self.maps:
            checked = ", ".join(map(str, self.maps))
            raise ModelError(f"level {level!r} was not checked; use {checked}.")
        return self.maps[level]


def _place(walker: Any) -> Place:
    if isinstance(walker, str):
        return walker
    try:
        x, y = map(float, walker)
    except (TypeError, ValueError):
        raise ModelError(
            f"walker is {walker!r}; give a grid intersection such as 'B/2', or [x, y]."
        ) from None
    return x, y


def _stiffened(floor: Floor, factor: float) -> Floor:
    if factor == 1:
        return floor
    # The plan's copy has the moduli that a design code supplies.
    materials = {
        name: structs.replace(own, E=factor * own.modulus, G=own.G and factor * own.G)
        for name, own in resolve(floor).floor.materials.items()
    }
    return structs.replace(floor, materials=materials)


def _cautions(floor: Floor, maps: dict[int, LevelMap]) -> Iterator[str]:
    for own in maps.values():
        yield from own.vibration.warnings
        if own.frequencies[0] < _LIVELY:
            yield (
                f"level {own.level} has a mode at {own.frequencies[0]:.2f} Hz, under {_LIVELY:g} "
                "Hz, where running or jumping can resonate, and neither guide's walking check "
                "covers that; stiffen the floor."
            )
        if own.walker_is_still:
            yield (
                f"the walker is on or beside a support of level {own.level}, so the floor hardly "
                "responds; move the walker into the span, or leave `walker` out."
            )
        if own.unchecked:
            bay = max(own.unchecked, key=lambda each: each.response_factor)
            others = f" and {len(own.unchecked) - 1} more" * (len(own.unchecked) > 1)
            yield (
                f"the response of level {own.level} is underestimated in the stiff bay "
                f"{bay.name}{others}: its own modes begin at about {bay.frequency:.0f} Hz, above "
                f"those that were found, and give a response factor of {bay.response_factor:.1f} "
                "or more; check that part of the floor as a model of its own."
            )
    if not floor.mass and any(isinstance(load, _WEIGHTS) for load in floor.loads):
        yield (
            "the mass is the self-weight alone, so finishes and other loads do not lower the "
            "frequencies; list the load cases that count as mass, as in mass = { dead = 1.0, live "
            "= 0.1 }."
        )
    entries: tuple[Any, ...] = (*floor.sections.values(), *floor.panels, *floor.beams)
    if floor.analysis.factors != StiffnessFactors() or any(entry.factors for entry in entries):
        yield (
            "the model has stiffness factors, and they are applied; both guides take the concrete "
            "as uncracked under footfall, so remove any that are for strength design."
        )

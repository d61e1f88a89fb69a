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
    """Checks a floor's response to one person walking, to CCIP-016 and AISC Design Guide 11.

    The mass is that of the load cases in the model's `mass`, or else its self-weight.

    Args:
        model: A `Floor`, or what `solve` returned for one.
        use: "office", "quiet_office", "home", "bedroom", "mall", "ward" or "operating_theatre". It
            sets the limits and the fastest pace.
        damping: The fraction of critical damping, such as 0.03 for 3 %.
        pace: The fastest walking pace for CCIP-016, in place of that for the use (Hz).
        limit: The allowable response factor, in place of that for the use.
        level: The one level to check, counted from 1 for the lowest floor. By default, all of them.
        walker: Where the person walks: a grid intersection such as "A/1", or [x, y] (length). By
            default, at each point that is checked.
        modulus_factor: The factor on every E and G, for their dynamic values.

    Example:
        >>> found = grillage.footfall(grillage.load("models/office.toml"), "office")
        >>> is_acceptable, response_factor = found.passes, found.response_factor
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
    """A floor's response to walking, as `grillage.footfall` returns it.

    A response has a `value` and a `limit`, which are response factors for CCIP-016, and peak
    accelerations in per cent of g for Design Guide 11.

    Attributes:
        peaks: The largest resonant and impulsive responses, for each guide and each level.
        warnings: Any warnings, as sentences.

    Example:
        >>> found = grillage.footfall(grillage.load("models/office.toml"), "office")
        >>> list(found.verdicts)
        ['CCIP-016', 'AISC DG11']
    """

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
        """Returns the response that decides the verdict of one guide.

        Args:
            guide: "CCIP-016" or "AISC DG11".

        Example:
            >>> found = grillage.footfall(grillage.load("models/office.toml"), "office")
            >>> utilisation = found.worst("CCIP-016").utilisation
        """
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
        """Returns the resonant and the impulsive response at a point, for each guide.

        Args:
            x: The x coordinate (length), or the label of a grid line.
            y: The y coordinate (length), or the label of a grid line.
            level: The level. By default, the lowest that was checked.

        Example:
            >>> found = grillage.footfall(grillage.load("models/office.toml"), "office")
            >>> values = [response.value for response in found.at(3.75, 3)]
        """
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

"""The largest value of a quantity among some elements, with its place in the model's terms."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.frame.structure import SECTION_FORCES, Structure
from grillage.quantities import Units
from grillage.results.envelope import Envelope
from grillage.results.screen import Screen
from grillage.results.state import QUANTITIES, State
from grillage.studies.places import along_member, point_in_words, rounded

Sense = Literal["high", "low", "either"]
Peak = dict[str, Any]

# Values this close are a tie, which the first wins: round-off must not choose the place.
_TIE = 1e-9
# A bound and the value that it bounds are worked out in different ways.
_BOUNDED = 1e-6

Key = TypeVar("Key", bound=Hashable)


class Wanted(NamedTuple):
    quantity: str
    elements: Ints
    """At least one."""
    sense: Sense = "either"

    def scores(self, low: Floats, high: Floats) -> Floats:
        """(elements, 2): how well their greatest and least values answer, from all bars'."""
        scores = np.column_stack([high[self.elements], -low[self.elements]])
        if self.sense != "either":
            scores[:, int(self.sense == "high")] = -np.inf
        return scores


def unit_of(quantity: str, units: Units) -> str:
    if quantity == "twist":
        return "rad"
    if quantity.startswith("u"):
        return units.length
    return f"{units.force}·{units.length}" if quantity[0] in "TMm" else units.force


def first_largest(values: Any) -> int:
    largest = values.max()
    return int(np.argmax(values >= largest - _TIE * abs(largest)))


def axes_of(structure: Structure) -> Ints:
    """For each bar of a rib or beam, 0 if that runs along x, 1 along y, and otherwise -1."""
    directions, swing = structure.axes[:, 0], structure.parts.swing
    is_square = directions[:, :2].max(axis=1, initial=0) >= 1 - 1e-12
    if swing is not None:
        is_square &= ~swing.any(axis=1)
    return np.where(is_square, directions.argmax(axis=1), -1)


class Peaks:
    """Finds true extremes in one load state, or in an envelope."""

    def __init__(self, state: State | Envelope, units: Units, screen: Screen | None = None) -> None:
        """The cases of one solution may share a `screen`."""
        self.state, self.units, self.structure = state, units, state.structure
        self._screen = screen or Screen(state.solution)
        self.parts = self.structure.parts
        self._bounds: dict[str, Floats] = {}
        self._known: dict[str, Floats] = {}
        """(4, m): the `Extremes` of the bars that are worked out. The others' can never govern."""

    @cached_property
    def _axes(self) -> Ints:
        return axes_of(self.structure)

    def elements_of(self, parts: Bools) -> Ints:
        return np.flatnonzero(parts[self.parts.of_element])

    def find(self, quantity: str, elements: Ints, sense: Sense = "either") -> Peak:
        """`elements` must not be empty. A force comes with the others at its section."""
        return self.find_all({0: Wanted(quantity, elements, sense)})[0]

    def find_all(self, wanted: Mapping[Key, Wanted]) -> dict[Key, Peak]:
        """As `find`, and far quicker than one at a time."""
        each = list(wanted.values())
        if not each:
            return {}
        self._narrow(each)
        element, at, signs, values = [], [], [], []
        for own in each:
            low, low_at, high, high_at = self._known[own.quantity]
            row, is_low = divmod(first_largest(own.scores(low, high).ravel()), 2)
            element.append(bar := int(own.elements[row]))
            at.append(float((low_at if is_low else high_at)[bar]))
            values.append(float((low if is_low else high)[bar]))
            signs.append(-1 if is_low else 1)
        quantities = [own.quantity for own in each]
        more = self._at_sections(quantities, np.array(element), np.array(at), signs, values)
        return {
            key: {"value": values[k], "unit": unit_of(quantities[k], self.units)}
            | self._place(element[k], at[k])
            | more[k]
            for k, key in enumerate(wanted)
        }

    def _narrow(self, wanted: list[Wanted]) -> None:
        """Works out the bar with the best bound, and then those whose bounds could beat it."""
        for quantity in {own.quantity for own in wanted}.difference(self._bounds):
            self._bounds[quantity] = self._screen.bounds(self.state, quantity)
            self._known[quantity] = np.outer([np.inf, 0, -np.inf, 0], np.ones(len(self._axes)))
        reaches = [own.scores(*self._bounds[own.quantity]).max(axis=1) for own in wanted]
        self._work_out(wanted, [reach == reach.max() for reach in reaches])
        chosen = []
        for own, reach in zip(wanted, reaches, strict=True):
            best = own.scores(*self._known[own.quantity][::2]).max()
            chosen.append(reach >= best - _BOUNDED * abs(best))
        self._work_out(wanted, chosen)

    def _work_out(self, wanted: list[Wanted], chosen: list[Bools]) -> None:
        """Forces are found together, and so are motions."""
        for names in (QUANTITIES[:6], QUANTITIES[6:]):
            missing: dict[str, list[Ints]] = {}
            for own, some in zip(wanted, chosen, strict=True):
                if own.quantity in names:
                    bars = own.elements[some]
                    if len(bars := bars[np.isinf(self._known[own.quantity][0, bars])]):
                        missing.setdefault(own.quantity, []).append(bars)
            if not missing:
                continue
            source, bars = self.state, np.arange(len(self._axes))
            needed = np.unique(np.concatenate([own for each in missing.values() for own in each]))
            if 2 * len(needed) < len(bars) and not getattr(source, "movers", None):
                source, bars = source.within(needed), needed
            if isinstance(source, Envelope):
                source.prepare(missing)
            for quantity in missing:
                self._known[quantity][:, bars] = source.extremes(quantity)

    def _at_sections(
        self,
        quantities: list[str],
        element: Ints,
        at: Floats,
        signs: list[int],
        values: list[float],
    ) -> list[Peak]:
        """What acts with each peak and, in an envelope, its arrangement."""
        if isinstance(self.state, Envelope):
            extremes = self.state.sections(quantities, element, at, signs)
            return [
                {"value": own.value}
                | ({"forces": dict(own.together)} if quantity in SECTION_FORCES else {})
                | {"arrangement": own.arrangement.to_dict()}
                for quantity, own in zip(quantities, extremes, strict=True)
            ]
        after = np.arange(2 * len(at)) % 2 > 0
        forces = self.state.within(np.unique(element)).reported(
            element.repeat(2), at.repeat(2), after
        )
        found: list[Peak] = []
        for quantity, value, sides in zip(
            quantities, values, forces.reshape(-1, 2, 6), strict=True
        ):
            found.append({})
            if quantity in SECTION_FORCES:
                nearest = np.abs(sides[:, SECTION_FORCES.index(quantity)] - value).argmin()
                found[-1]["forces"] = dict(
                    zip(SECTION_FORCES, sides[nearest].tolist(), strict=True)
                )
        return found

    def _place(self, element: int, at: float) -> Peak:
        structure, parts = self.structure, self.parts
        part = parts.of_element[element]
        kind, name, level = parts.kinds[part], parts.names[part], int(parts.levels[part])
        direction = structure.axes[element, 0]
        x, y, z = (structure.ends[element, 0] + direction * at).tolist()
        along, axis = float(parts.position[element] + at), int(self._axes[element])
        if kind == "member":
            place = f"member {name} at {rounded(along, 3)}"
        elif kind == "column":
            end = "top" if 2 * at > structure.lengths[element] else "bottom"
            place = f"column {name}, storey {level}, {end}"
        elif kind == "rib" and axis < 0:
            degrees = rounded(float(np.degrees(np.arctan2(direction[1], direction[0]))), 1)
            place = f"rib along {degrees}° at {point_in_words(x, y)}"
        else:
            place = f"{kind} {name}{along_member(axis, along)}"
        return {
            "place": place,
            "kind": kind,
            "name": name,
            "level": level,
            "at": along,
            "point": [x, y, z],
        }

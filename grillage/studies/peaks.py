"""The largest value of a quantity among some elements, with its place in the model's terms."""

from collections.abc import Hashable, Mapping
from functools import cached_property
from typing import Any, TypeVar

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.frame.structure import SECTION_FORCES, Structure
from grillage.quantities import Units
from grillage.results.bounds.screen import Screen
from grillage.results.bounds.search import Search, Sense, Wanted
from grillage.results.envelope import Envelope
from grillage.results.state import State
from grillage.studies.places import along_member, point_in_words, rounded

__all__ = ["Peak", "Peaks", "Sense", "Wanted", "axes_of", "first_largest", "unit_of"]

Peak = dict[str, Any]

# Values this close are a tie, which the first wins: round-off must not choose the place.
_TIE = 1e-9

Key = TypeVar("Key", bound=Hashable)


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

    def __init__(self, state: State | Envelope, units: Units, search: Search | None = None) -> None:
        """`search` may hold further cases that are asked the same."""
        self.state, self.units, self.structure = state, units, state.structure
        self.parts = self.structure.parts
        self._search = search or Search([state], Screen(state.solution))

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
        known = self._search.extremes(self.state, each)
        element, at, signs, values = [], [], [], []
        for own in each:
            low, low_at, high, high_at = known[own.quantity]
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

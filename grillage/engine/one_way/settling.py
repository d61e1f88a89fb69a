"""The state of a structure's one-way parts under one vector of loads, in first or second order."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from grillage.arrays import Bools
from grillage.engine.analyses.second_order import SecondOrder
from grillage.engine.analyses.solution import Solution
from grillage.engine.analyses.static import System
from grillage.engine.one_way.contact import Contact, no_stable_state
from grillage.engine.one_way.opening import Opening
from grillage.engine.thrust.geometry import Geometry, Scope
from grillage.errors import UnstableError
from grillage.frame.loadset import LoadSet

_MOST_ROUNDS = 30


@dataclass(frozen=True)
class Settled:
    """The structure as it acts, with its open parts taken out."""

    inactive: tuple[str, ...]
    """The names of those parts."""
    first: Solution
    """Of that structure, in first order."""
    geometry: Geometry
    warnings: tuple[str, ...]
    _whole: Solution

    def solve(self, loads: LoadSet | None = None) -> Solution:
        assert loads is None, "other loads would make other members slack, or lift other supports"
        return self._whole


class Settling:
    """For a system with one-way parts."""

    def __init__(self, system: System, scope: Scope) -> None:
        self._system, self._scope, self._contact = system, scope, Contact(system)
        self._parts = self._contact.parts

    def _open(self, opened: Bools, hinged: Bools) -> tuple[Opening, System]:
        opening = Opening(self._system.elements, opened, hinged)
        return opening, System(opening.structure) if opened.any() or hinged.any() else self._system

    def settled(self, loads: LoadSet, name: str, order: int) -> Settled:
        """Raises `UnstableError` if there is no stable state.

        The search knows of neither the thrust nor the hinges that a slack bar gains. So its answer
        is checked, and is sought again with those of the last round until it holds.
        """
        count, acting = len(self._parts.bars), loads
        opened, seen = self._contact.opened(self._system.solve(loads), name), set()
        kept = np.zeros(count, dtype=bool)
        for _ in range(_MOST_ROUNDS):
            hinged, found = opened[:count] | kept, None
            names = list(compress(self._parts.names, opened))
            try:
                with _blaming(name, names):
                    opening, system = self._open(opened, hinged)
                    first = system.solve(opening.acting(loads))
            except UnstableError as error:
                refusal = error
            else:
                geometry, solution = Geometry(system, self._scope, first.loads), first
                warnings = tuple(w for w in system.warnings if w not in self._system.warnings)
                if order == 2:
                    with _blaming(name, names):
                        second = SecondOrder(geometry, first.loads, name)
                    solution, warnings = second.solve(), warnings + second.warnings
                    added = solution.loads
                    acting = replace(loads, couples=added.couples, turning=added.turning)
                whole = opening.closed(solution, loads)
                found = Settled(tuple(dict.fromkeys(names)), first, geometry, warnings, whole)
                if self._contact.agrees(solution, loads, opened):
                    return found
            following = self._reopened(hinged, acting, name, names)
            if np.array_equal(following, opened):
                if found is None:
                    raise refusal
                return found
            seen.add(opened.tobytes())
            if following.tobytes() in seen:
                # A bar on the verge may be slack while its ends are fixed, and taut while hinged.
                kept |= (following != opened)[:count]
            opened, before = following, opened
        changing = compress(self._parts.names, opened != before)
        raise no_stable_state(
            name,
            changing,
            "and then act again, so the analysis does not converge; change the load a little.",
        )

    def _reopened(self, hinged: Bools, loads: LoadSet, name: str, names: list[str]) -> Bools:
        contact = self._contact
        with _blaming(name, names):
            if hinged.any():
                contact = Contact(self._open(np.zeros(len(self._parts.signs), bool), hinged)[1])
            closed = contact.system.solve(loads)
        return contact.opened(closed, name)


@contextmanager
def _blaming(name: str, opened: list[str]) -> Iterator[None]:
    """Names the open parts in any refusal."""
    try:
        yield
    except UnstableError as error:
        raise (no_stable_state(name, opened, f"and then {error}") if opened else error) from None

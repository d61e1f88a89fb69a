"""The result tables of a frame, and those that every model has."""

from collections.abc import Iterator
from itertools import product
from typing import Any

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.frame.structure import FREEDOMS, NODAL_FORCES, SECTION_FORCES
from grillage.io.results.foundations import FoundationTables
from grillage.io.results.shells import shell_forces
from grillage.io.results.table import Columns, Table, members_of, named, stations, texts, unit_of
from grillage.results.bounds.search import Search, Sense, Wanted
from grillage.results.envelope import Envelope
from grillage.results.result import Result
from grillage.results.state import State

_INTERVALS = 4


class FrameTables:
    def __init__(self, result: Result[Any, Any]) -> None:
        self.result, structure = result, result.structure
        self.elements = np.arange(len(structure.lengths))
        self.nodes, self.members = texts(structure.node_names), texts(structure.parts.names)
        if len(self.elements):
            self.stations = stations(structure, result.solution.loads, self.elements, _INTERVALS)
        bedded = structure.foundations is not None and structure.foundations.any()
        self.foundations = FoundationTables(result.solution) if bedded else None

    def of(self, name: str) -> Iterator[Table]:
        state, structure = self.result.loaded(name).state, self.result.structure
        if len(self.elements):
            where, parts = self.stations, structure.parts
            place = {
                "member": self.members[parts.of_element[where.element]],
                "at": parts.position[where.element] + where.at,
                "side": where.side,
            }
            forces = named(SECTION_FORCES, state.reported(where.element, where.at, where.after))
            motions = named(FREEDOMS[:3], state.motions(where.element, where.at)[:, :3])
            twist = {"twist": state.twist(where.element, where.at)}
            yield Table("member_forces", place | forces | motions | twist)
            quantities = (*SECTION_FORCES, "uz", "twist")
            part, found = extremes(self.result, state, self.elements, quantities)
            yield Table("extremes", {"member": self.members[part]} | found)
        if len(structure.shells):
            yield shell_forces(state)
        nodes = {"node": self.nodes} | named("xyz", structure.coordinates)
        yield Table("displacements", nodes | named(FREEDOMS, state.displacements))
        held = structure.supports.any(axis=1)
        supports = {key: column[held] for key, column in nodes.items()}
        yield Table("reactions", supports | named(NODAL_FORCES, state.reactions[held]))
        if self.foundations is not None:
            yield from self.foundations.of(state)
        yield balance(state)


def balance(state: State) -> Table:
    resultants = named(NODAL_FORCES, [state.applied, state.reacted])
    return Table("balance", {"resultant": ["loads", "reactions"]} | resultants)


def extremes(
    result: Result[Any, Any], state: State | Envelope, elements: Ints, quantities: tuple[str, ...]
) -> tuple[Ints, Columns]:
    """True extremes over the members that `elements` make up: each row's part, and the columns."""
    parts = state.structure.parts
    owner, start = members_of(state.structure)[elements], parts.position[elements]
    part = np.unique(owner)
    first = np.searchsorted(np.sort(owner), part)
    names = [quantity.replace("deflection", "uz") for quantity in quantities]
    members = np.split(elements[np.argsort(owner)], first[1:])
    known, found = _of_bars(result, state, names, members), []
    for quantity, source in zip(quantities, names, strict=True):
        sign = -1 if quantity == "deflection" else 1
        low, low_at, high, high_at = (array[elements] for array in known[source])
        least, most = (np.lexsort((values, owner))[first] for values in (low, -high))
        ends = (
            [sign * low[least], (start + low_at)[least]],
            [sign * high[most], (start + high_at)[most]],
        )
        found.append(np.concatenate(ends[::sign]).T)
    labels = {
        "quantity": list(quantities) * len(part),
        "unit": [unit_of(quantity, result.model.units) for quantity in quantities] * len(part),
    }
    values = named(("low", "low_at", "high", "high_at"), np.stack(found, axis=1))
    return part.repeat(len(quantities)), labels | values


def _of_bars(
    result: Result[Any, Any], state: State | Envelope, names: list[str], members: list[Ints]
) -> dict[str, Floats]:
    """`Extremes` as (4, m). In a floor's envelope, only the bars that could govern have theirs."""
    if isinstance(state, Envelope):
        if result.structure.substructures:
            senses: tuple[Sense, ...] = ("low", "high")
            wanted = [Wanted(*own) for own in product(names, members, senses)]
            return Search([state], result.screen).extremes(state, wanted)
        state.prepare(names)
    return {name: np.array(state.extremes(name)) for name in names}

"""The tables of an envelope: the places of the ordinary tables, with a row for each bound."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.frame.facets import SHELL_FORCES
from grillage.frame.structure import FREEDOMS, NODAL_FORCES, SECTION_FORCES
from grillage.io.results.floors import SLAB_COLUMNS, FloorTables, slab_rows
from grillage.io.results.frames import FrameTables, extremes
from grillage.io.results.shells import shell_places
from grillage.io.results.table import Columns, Table, named, texts
from grillage.results.envelope import Envelope
from grillage.results.result import EnvelopeCase
from grillage.studies.shell_peaks import node_bounds, shell_bounds

_ALONG = (*SECTION_FORCES, "uz", "twist")


def envelope_tables(
    tables: FloorTables | FrameTables, name: str, spreads: dict[bytes, Floats] | None = None
) -> list[Table]:
    """For a case or combination that `varies`. Each value has its own arrangement of load.

    Give the same `spreads`, at first empty, for each case, and they will share their work.
    """
    case = tables.result[name]
    assert isinstance(case, EnvelopeCase)
    if isinstance(tables, FloorTables):
        return list(_of_floor(tables, case.envelope, {} if spreads is None else spreads))
    return list(_of_frame(tables, case.envelope))


def _table(name: str, place: Columns, quantities: Sequence[str], bounds: Floats) -> Table:
    """`bounds` is (2, places, quantities)."""
    twice = {key: texts(c) if isinstance(c, list | tuple) else c for key, c in place.items()}
    twice = {key: column.repeat(2) for key, column in twice.items()}
    ends = {"bound": ["min", "max"] * bounds.shape[1]}
    return Table(f"{name}_envelope", twice | ends | named(quantities, bounds.transpose(1, 0, 2)))


def _of_frame(tables: FrameTables, envelope: Envelope) -> Iterator[Table]:
    structure = envelope.structure
    if len(tables.elements):
        where, parts = tables.stations, structure.parts
        place = {
            "member": tables.members[parts.of_element[where.element]],
            "at": parts.position[where.element] + where.at,
            "side": where.side,
        }
        names = (*SECTION_FORCES, *FREEDOMS[:3], "twist")
        yield _table(
            "member", place, names, envelope.along(where.element, where.at, where.after, names)
        )
        part, found = extremes(tables.result, envelope, tables.elements, names)
        yield Table("envelope_extremes", {"member": tables.members[part]} | found)
    if len(structure.shells):
        table = _table("shell", shell_places(structure), SHELL_FORCES, shell_bounds(envelope))
        yield replace(table, per_length=SHELL_FORCES)
    nodes = {"node": tables.nodes} | named("xyz", structure.coordinates)
    held = np.flatnonzero(structure.supports.any(axis=1))
    yield _table("displacement", nodes, FREEDOMS, node_bounds(envelope))
    freedoms = (6 * held[:, None] + np.arange(6)).ravel()
    forces = envelope.bounds("supports", lambda solution: solution.reactions_at(freedoms))
    supports = {key: column[held] for key, column in nodes.items()}
    yield _table("reaction", supports, NODAL_FORCES, forces.reshape(2, -1, 6))
    if (beds := tables.foundations) is not None:
        table = _table("foundation", beds.places, NODAL_FORCES, beds.bounds(envelope))
        yield replace(table, per_length=NODAL_FORCES)


def _along(
    envelope: Envelope, element: Ints, at: Floats, after: Bools, spreads: dict[bytes, Floats]
) -> Floats:
    """(2, k, 8): `_ALONG`, for one case or combination.

    Its bounds lie equally far each side of the state with half of every piece. Combinations that
    differ only in their factor on the pieces share that distance, which `spreads` keeps.
    """
    if envelope.movers:
        return envelope.along(element, at, after, _ALONG)
    (option,), (state,) = envelope.options, envelope.middles
    if (key := (np.abs(option.patterned) / option.scale).tobytes()) not in spreads:
        blocks = envelope.blocks(len(at), len(_ALONG))
        found = np.hstack([envelope.along(element[k], at[k], after[k], _ALONG) for k in blocks])
        spreads.clear()
        spreads[key] = (found[1] - found[0]) / 2 / option.scale
        return found
    motions = state.motions(element, at)[:, 2], state.twist(element, at)
    middle = np.column_stack([state.reported(element, at, after), *motions])
    half = option.scale * spreads[key]
    return np.array([middle - half, middle + half])


def _of_floor(
    tables: FloorTables, envelope: Envelope, spreads: dict[bytes, Floats]
) -> Iterator[Table]:
    if tables.stations:
        # In one reading, as each moves any vehicle over the whole floor.
        every = tables.stations.values()
        element, at, after = (
            np.concatenate([getattr(s, k) for s in every]) for k in ("element", "at", "after")
        )
        found = _along(envelope, element, at, after, spreads)
        found[..., 6] = -found[::-1, :, 6]
        cuts = np.cumsum([len(each.element) for each in every])[:-1]
        for kind, bounds in zip(tables.stations, np.split(found, cuts, axis=1), strict=True):
            names = (*SECTION_FORCES, "deflection", "twist")
            yield _table(kind, tables.places(kind), names, bounds)
        quantities = ("Vz", "T", "My", "deflection", "twist")
        part, peaks = extremes(tables.result, envelope, tables.spanning, quantities)
        level = envelope.structure.parts.levels[part]
        place: Columns = {"level": level, "kind": tables.kinds[part], "name": tables.names[part]}
        yield Table("envelope_extremes", place | peaks)
    resultants = tables.resultants.bounds(envelope)
    for kind, places in tables.sections.items():
        yield _table(kind, places, SECTION_FORCES, resultants[kind])
    yield _table("reaction", tables.supports(), NODAL_FORCES, resultants["reaction"])
    if len(tables.slabs.stations.level):
        rows = slab_rows(tables.slabs.bounds(envelope))
        yield _table("slab", tables.slab_places, SLAB_COLUMNS, rows)

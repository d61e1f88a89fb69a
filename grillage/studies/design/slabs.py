"""The bars of slabs and toppings, the steel that they need, and punching."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from grillage.reinforcement.design import Design
from grillage.reinforcement.slabs.records import Layers, Punching, PunchingPerimeter, SlabBars
from grillage.studies.design.listing import Captioned, Listing, Section, captioned, some_of
from grillage.studies.design.measures import measures_of

_MOST_NAMED = 2
_BARS = (
    "A mat covers its panel or zone, and a topping has one mesh at mid-depth. Extra bars lie "
    "between those of the mat, over a rectangle of the length and width given; anchorage and laps "
    "lie beyond it. The directions x and y are the panel's own axes."
)
_PUNCHING = (
    "The shear stress includes the effect of the moment that is transferred to the column. The "
    "column headed Concrete gives the resistance without shear reinforcement. Links are given as "
    "the number of rows × the legs in each row, and the spacing of the rows."
)


def slab_bars(design: Design) -> Listing:
    rows = (
        (
            *(own.level, own.member, own.kind, own.face, own.along, own.angle, _layer(own)),
            *(own.bar, own.spacing, own.area, *own.centre, own.length, own.width, own.count),
            own.mass,
        )
        for own in design.slabs.schedule
    )
    return Listing.of(
        measures_of(design),
        "level: count, member, kind, face, along, angle: angle, layer, bar, spacing: size, "
        "area: area per length, x: length, y: length, length: length, width: length, "
        "number: count, steel: mass",
        rows,
    )


def _layer(own: SlabBars) -> str | None:
    return None if own.kind == "mesh" else "outer" if own.is_outer else "inner"


def slab_steel(design: Design) -> Listing:
    """At every place at which a solid slab was designed."""
    own = design.slabs.stations
    layers = (values.reshape(-1, 4) for values in (own.moments, own.required, own.provided))
    numbers = np.column_stack([own.point, own.angle, *layers, own.shear]).tolist()
    resistance = np.where(own.shear_is_checked, own.shear_resistance, np.nan).tolist()
    rows = zip(own.level.tolist(), own.member, numbers, resistance, own.utilisation, strict=True)
    kinds = {"m": "moment per width", "required": "area per length", "provided": "area per length"}
    each = ", ".join(
        f"{k}_{layer}: {kind}" for k, kind in kinds.items() for layer in Layers._fields
    )
    return Listing.of(
        measures_of(design),
        f"level: count, member, x: length, y: length, angle: angle, {each}, "
        "shear: force per width, shear_resistance: force per width, utilisation: utilisation",
        ((level, member, *values, *last) for level, member, values, *last in rows),
    )


def slabs_section(design: Design) -> Section:
    """Panels and zones with the same bars share a row."""
    measures = measures_of(design)
    size, length = measures["size"], measures["length"]
    alike: dict[tuple[Any, ...], list[str]] = {}
    for own in design.slabs.schedule:
        x, y = map(length.figure, own.centre)
        reach = f"{length.figure(own.length)} × {length.text(own.width)} about ({x}, {y})"
        way = own.along + f" ({own.angle:.4g}°)" * (round(own.angle, 6) % 90 != 0)
        layer = ", ".join(filter(None, (own.face, _layer(own))))
        spaced = f"{own.bar} at {size.text(own.spacing)}"
        key = own.level, own.kind, layer, way, spaced, reach if own.kind == "extra" else None
        alike.setdefault(key, []).append(own.member)
    rows = ((key[0], some_of(names, _MOST_NAMED), *key[1:]) for key, names in alike.items())
    table = Listing.of(measures, "level: count, slab, kind, layer, along, bars, over", rows)
    failed = [own.member for own in design.slabs.failures]
    alerts = [
        f"The steel listed is not enough for {some_of(failed, _MOST_NAMED)}; see the failures."
    ]
    parts: list[str | Captioned] = [*captioned({"": table}), _BARS] if alike else []
    return Section("slabs", "Slab bars", parts, alerts * bool(failed))


def perimeters(design: Design) -> Iterator[tuple[Punching, str, PunchingPerimeter, float]]:
    """Each with its column, its name and its own utilisation."""
    for column in design.slabs.punchings:
        for index, own in enumerate((column, *column.outer)):
            name = f"outside head {index}" if index else "at the column"
            yield column, name, own, max(check.utilisation for check in own.checks)


def punching(design: Design) -> Listing:
    rows = []
    for column, name, own, used in perimeters(design):
        links: tuple[Any, ...] = (None,) * 6
        if (laid := own.links) is not None:
            links = laid.bar, laid.rows, laid.legs, laid.first, laid.spacing, laid.mass
        forces = own.combination, own.shear, own.Mx, own.My
        stresses = own.d, own.perimeter, own.rho, own.stress, own.concrete, own.resistance
        place = column.level, column.column, *column.point, name, own.position
        rows.append((*place, *forces, *stresses, *links, used))
    return Listing.of(
        measures_of(design),
        "level: count, column, x: length, y: length, perimeter, position, combination, V: force, "
        "Mx: moment, My: moment, d: size, length: size, rho: percent, stress: stress, "
        "concrete: stress, resistance: stress, bar, rows: count, legs: count, first_row: size, "
        "row_spacing: size, steel: mass, utilisation: utilisation",
        rows,
    )


def punching_section(design: Design) -> Section:
    measures, rows = measures_of(design), []
    for column, name, own, used in perimeters(design):
        links = "none"
        if (laid := own.links) is not None:
            spacing = measures["size"].text(laid.spacing)
            links = f"{laid.rows} × {laid.legs} of {laid.bar} at {spacing}"
        where = column.column + f", {name}" * (own is not column)
        forces = own.shear, own.d, own.stress, own.concrete
        rows.append((column.level, where, own.position, *forces, links, used))
    table = Listing.of(
        measures,
        "level: count, column, position, V: force, d: size, stress: stress, concrete: stress, "
        "links, utilisation: utilisation",
        rows,
    )
    return Section("punching", "Punching", [*captioned({"": table}), _PUNCHING] if rows else [])

"""Worst-position searches against the 1973 report's largest forces under parked cars.

The report's figure of the loadings is lost. So each inferred block of cars moves as one vehicle, no
wheel nearer the edge than the report allows: over the grillage, by our search, and over the series
at the report's truncation, which is like for like. `python -m validation.ribbed.search` prints the
table in docs/validation/ribbed-floors.md.
"""

from collections import defaultdict
from itertools import groupby, product
from typing import NamedTuple

import numpy as np

import grillage
from grillage.hand.folded_plate import FoldedPlate
from validation.records import Check
from validation.ribbed.as_floors import TARGETS, floor_of
from validation.ribbed.parking import PrintedForce, loaded, printed_forces
from validation.ribbed.printed import on_record
from validation.ribbed.slabs import EDGE, FOOT, HARMONICS, SOURCE, STALL, name
from validation.ribbed.tabulated import BASES, EQUIVALENT_LOADS, TABULATED

# The forces, as (symbol, x/a), that each of the report's loadings is meant to make largest.
AIMS = {
    "one span": {("M", 0.5): "Sagging moment", ("V", 0): "End shear"},
    "one of two spans": {("M", 0.44): "Sagging moment", ("V", 0): "End shear"},
    "both spans": {("M", 1): "Hogging moment", ("V", 0.95): "Inner shear"},
    "torsion on one span": {("T", 0): "Torque"},
    "torsion on two spans": {("T", 0): "Torque", ("T", 0.95): "Torque"},
}
# Our names for the report's forces, and their signs.
_OURS = {"M": ("My", 1), "V": ("Vz", 1), "T": ("T", -1)}


class Found(NamedTuple):
    """Values over the printed one."""

    force: PrintedForce
    series_search: float
    grillage_search: float
    grillage_inferred: float
    """With the cars where we infer that the report had them."""


def _over_series(forces):
    """Moves the cars up to half a stall along the ribs, and as far as they go across."""
    slab, loads = forces[0].slab, np.array(forces[0].loads)
    plate = FoldedPlate(slab, HARMONICS[slab.spans])
    x, y, _ = loads.T
    along = np.arange(-STALL / 2, STALL / 2 + 1, FOOT / 2)
    along = along[(x.min() + along >= 0) & (x.max() + along <= slab.length)]
    across = np.arange(0, slab.y[-1] - y.max() + 1e-9, slab.spacing / 2)
    cases = (plate.solve(loads + shift) for shift in product(along, across, [0]))
    return np.max([[f.read(case) / float(f.text) for f in forces] for case in cases], axis=0)


def _over_grillage(result, force):
    slab, (component, sign) = force.slab, _OURS[force.symbol]
    scale = sign * float(force.text) * force.unit
    # The report reads its largest inner shear at 0.95 a only because a cut series fails nearer.
    at, side = (1, "before") if (force.symbol, force.at) == ("V", 0.95) else (force.at, None)
    point = at * slab.span, float(slab.y[force.rib])
    allowed = np.array([[0.0, slab.y[force.first_rib]], [slab.length, slab.y[-1]]])
    surface = getattr(result.influence.rib(*point, side=side), component)

    def worst(corners, **keys):
        found = surface.search("cars", heading=0, corners=corners.tolist(), **keys)
        return found.at_max if scale > 0 else found.at_min

    # A search steps past a smooth peak, so look again, inch by inch, round its best position.
    wheels = np.array(force.loads)[:, :2] + worst(allowed).arrangement.vehicles[0].at
    near = np.clip([wheels.min(axis=0) - FOOT, wheels.max(axis=0) + FOOT], *allowed)
    inferred = getattr(result["inferred"].rib(*point, side=side), component)
    return worst(near, step=1.0).value / scale, inferred / scale


def searches(loadings=AIMS):
    aimed = [f for f in printed_forces() if f.loading in loadings]
    aimed = [f for f in aimed if (f.symbol, f.at) in AIMS[f.loading]]
    for _, group in groupby(aimed, lambda force: (force.loading, force.cars)):
        forces = list(group)
        slab, loads = forces[0].slab, forces[0].loads
        cars = {"wheels": [{"at": [float(x), float(y)], "P": P} for x, y, P in loads]}
        result = grillage.solve(floor_of(slab, {"inferred": loads}, vehicles={"cars": cars}))
        for force, series in zip(forces, _over_series(forces).tolist(), strict=True):
            yield Found(force, series, *_over_grillage(result, force))


def _search_checks(loadings):
    """Shortfalls in units of M_B or V_B. None may exceed the print's rounding."""
    for force, series, searched, inferred in searches(loadings):
        printed = abs(float(force.text))
        for what, short, is_print in (
            ("series search short of the print", (1 - series) * printed, True),
            ("grillage search short of the inferred cars", (inferred - searched) * printed, False),
        ):
            row = force.section, f"{force.quantity}: {what}", 0.0, max(short, 0.0), 5e-5
            yield on_record(Check(SOURCE, *row, to_rounding=is_print))


def _equivalent_load_checks(keys):
    """The grillage's equivalent load for moment, to its promised accuracy and half a psf."""
    for basis in ("moment", "sagging"):
        number, (loading, *_), _ = BASES[basis]
        printed = dict(
            zip(TABULATED, map(float, EQUIVALENT_LOADS[EDGE, basis].split()), strict=True)
        )
        for key in keys:
            slab, wheels = loaded(key, EDGE, loading)
            result = grillage.solve(floor_of(slab, {"cars": wheels}))
            load = getattr(result.equivalent_load("cars"), basis) * FOOT**2
            quantity = f"{name(key)}, cars from edge rib: grillage's load for {basis}, psf"
            tolerance = TARGETS["moment"] * printed[key] + 0.5
            yield Check(SOURCE, f"Table {number}", quantity, printed[key], load, tolerance)


def checks():
    return [*_search_checks(AIMS), *_equivalent_load_checks(TABULATED)]


def quick_checks():
    return [*_search_checks(["one span"]), *_equivalent_load_checks(TABULATED[-1:])]


def table():
    """Markdown: how far each search is above the print, in per cent."""
    excess = defaultdict(list)
    for force, series, searched, _ in searches():
        excess[AIMS[force.loading][force.symbol, force.at]].append((series, searched))
    lines = ["| Force | Series search | Grillage search |", "| --- | --- | --- |"]
    for label, ratios in excess.items():
        cells = [f"{min(c):+z.1f} to {max(c):+z.1f}" for c in 100 * (np.transpose(ratios) - 1)]
        lines.append(f"| {' | '.join([label, *cells])} |")
    return "\n".join(lines)


if __name__ == "__main__":
    print(table())

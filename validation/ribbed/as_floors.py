"""The grillage against the converged folded plate, on the 17 slabs of the 1973 report.

`python -m validation.ribbed.as_floors` prints the errors in docs/validation/ribbed-floors.md.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np

import grillage
from grillage.hand.folded_plate import FoldedPlate
from grillage.io import from_dict
from validation.records import Check
from validation.ribbed.slabs import (
    CENTRE,
    EDGE,
    FLEXIBLE,
    RIB_NAMES,
    RIBS,
    SECOND,
    SLABS,
    STIFF,
    WHEEL,
    name,
    parked,
)

SOURCE = "converged folded plate, slabs of Atjarusit and Gamble (1973)"
TARGETS = {"moment": 0.03, "deflection": 0.04}


def floor_of(slab, loadings, **more):
    """The slab as a floor on bearings, with a load case for each named list of (x, y, P)."""
    ribs = {"along": "x", "spacing": slab.spacing, "b": slab.b, "h": slab.h}
    if slab.edge_b:
        ribs["edge_b"] = slab.edge_b
    supports = {"ABC"[k]: k * slab.span for k in range(slab.spans + 1)}
    panel = {"corners": ["A/1", f"{max(supports)}/2"], "thickness": slab.thickness, "ribs": ribs}
    return from_dict(
        {
            "format": 1,
            "units": {"length": "in", "force": "lbf"},
            "materials": {"concrete": {"E": slab.E, "nu": slab.nu}},
            "grid": {"x": supports, "y": {"1": 0.0, "2": float(slab.y[-1])}},
            "panels": [{"material": "concrete", **panel}],
            "bearings": [{"on": list(supports)}],
            "loads": [
                {"case": case, "kind": "point", "P": float(P), "at": [float(x), float(y)]}
                for case, loads in loadings.items()
                for x, y, P in loads
            ],
            **more,
        }
    )


class _AsPlate:
    """A floor's load case, asked in the folded plate's terms."""

    def __init__(self, slab, case):
        def force(symbol):
            def read(rib, x, side=None):
                return getattr(case.rib(x, float(slab.y[rib]), side=side), symbol)

            return np.vectorize(read, excluded={"side"})

        self.moment, self.shear, self.torsion = map(force, ("My", "Vz", "T"))
        self.deflection = np.vectorize(case.deflection)


def _whole_section_end_shear(slab, case, ribs):
    """The series' shear is dM/dx. A rib with its flanges carries also the step in the slab's
    twisting moment from one flange tip to the other, as the grillage's rib does."""
    step = slab.spacing / 1000
    between = (slab.y[:-1] + slab.y[1:]) / 2
    twist = np.diff(case.deflection(step, between + np.c_[[-step, step]]), axis=0)[0] / (
        2 * step**2
    )
    twisting = -slab.G * slab.thickness**3 / 6 * twist
    return (case.shear(RIBS, 0.0) + np.diff(twisting, prepend=0, append=0))[ribs].max()


def _responses(slab, case, ribs, y):
    """What a designer would read in the first span: the largest among `ribs`, or among all."""
    a = slab.span
    found = {
        "moment": case.moment(ribs, a / 2).max(),
        "deflection": case.deflection(a / 2, y),
        "end shear": case.shear(ribs, 0.0).max(),
        "end torque": abs(case.torsion(RIBS, 0.0)).max(),
    }
    if slab.spans == 2:
        found["hogging moment"] = case.moment(ribs, a).min()
        found["inner shear"] = case.shear(ribs, a, side="before").min()
    return found


def _wheel(slab, position):
    """One load at midspan, `position` rib spacings from the edge; the ribs beside it; its y."""
    y = position * slab.spacing
    return [(slab.span / 2, y, WHEEL)], sorted({int(position), int(position + 0.5)}), y


def _studies(slab):
    """Each variant of a slab, with its loadings by row of the table."""
    on_ribs = {f"{RIB_NAMES[rib]} rib": _wheel(slab, rib) for rib in (EDGE, SECOND, CENTRE)}
    between = {"between edge ribs": _wheel(slab, 0.5), "between centre ribs": _wheel(slab, 7.5)}
    cars = {"parked cars": (parked(slab, EDGE), [EDGE], 0.0)}
    yield "one span", slab, on_ribs | between | cars
    yield "two spans", replace(slab, spans=2), on_ribs
    yield "edge rib doubled", replace(slab, edge_b=2 * slab.b), on_ribs


def comparisons(key, variants=None, **more):
    """(variant, loading, quantity, series value, grillage value) for one slab."""
    for variant, slab, loadings in _studies(SLABS[key]):
        if variants and variant not in variants:
            continue
        plate = FoldedPlate(slab)
        cases = {label: loads for label, (loads, _, _) in loadings.items()}
        result = grillage.solve(floor_of(slab, cases, **more))
        for label, (loads, ribs, y) in loadings.items():
            case = plate.solve(loads)
            exact = _responses(slab, case, ribs, y)
            ours = _responses(slab, _AsPlate(slab, result[label]), ribs, y)
            exact["whole-section shear"] = _whole_section_end_shear(slab, case, ribs)
            ours["whole-section shear"] = ours["end shear"]
            for quantity, value in exact.items():
                yield variant, label, quantity, float(value), float(ours[quantity])


def checks(keys=SLABS):
    """A load on a rib of one span, for which the accuracy is promised."""
    return [
        Check(SOURCE, name(key), f"loaded {label}: {what}", exact, ours, TARGETS[what] * exact)
        for key in keys
        for _, label, what, exact, ours in comparisons(key, ["one span"])
        if what in TARGETS and label.endswith(" rib")
    ]


def quick_checks():
    return checks([FLEXIBLE, STIFF])


def error_table(keys=SLABS, **more):
    """Markdown: the least and greatest error over the slabs, in per cent."""
    errors = defaultdict(lambda: defaultdict(list))
    for key in keys:
        for variant, label, quantity, exact, ours in comparisons(key, **more):
            errors[f"{variant}, {label}"][quantity].append(100 * (ours / exact - 1))
    columns = list(dict.fromkeys(quantity for row in errors.values() for quantity in row))
    rows = [["Load", *map(str.capitalize, columns)], ["---"] * (len(columns) + 1)]
    for label, row in errors.items():
        cells = [f"{min(row[q]):+.1f} to {max(row[q]):+.1f}" if q in row else "" for q in columns]
        rows.append([label, *cells])
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


if __name__ == "__main__":
    print(error_table())

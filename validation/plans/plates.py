"""Skew, triangular and round slabs against plate theory, under a uniform load.

docs/validation/skew-plates.md gives the sources. Each slab is a fiftieth as thick as it is wide,
so shear adds under 0.3 % to its deflection if it is simply supported, and about 0.7 % if clamped.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

import numpy as np

import grillage
from validation.plans.plate_theory import Bending, polygon, principal, regular, rhombus, round_plate
from validation.records import Check

SOURCE = "Skew and round plates"
TARGET = 0.02
# These lie more than the target above the theory, which is the safe side. A guard stops each from
# getting worse, and the miss stays a miss.
GUARDS = {
    "rhombus of 30°, simply supported": {"deflection": 0.03, "lesser moment": 0.038},
    "rhombus of 40°, simply supported": {"deflection": 0.023, "lesser moment": 0.026},
    "rhombus of 45°, clamped": {"edge moment": 0.05},
    "circle, clamped": {"edge moment": 0.031},
    "annulus, clamped": {"edge moment": 0.023},
}
WIDTH, THICKNESS, MODULUS, POISSON = 8.0, 0.16, 30e6, 0.3
RADIUS, RIGIDITY = WIDTH / 2, MODULUS * THICKNESS**3 / (12 * (1 - POISSON**2))
# From thick_plates.py, by the number of sides: the deflection and the moment at the centre.
THICK = {24: (0.0013742, 3.158), 48: (0.0014309, 3.261)}
# Morley's series, by acute angle: the deflection in q a⁴/(E t³) and the principal moments in q a².
MORLEY = {
    30: (0.00444, 0.0191, 0.0108),
    40: (0.01047, 0.0281, 0.0180),
    60: (0.02796, 0.0425, 0.0333),
}
# Roark's table 11.2, case 2e, by the hole's share of the radius: in q a⁴/D and q a².
ROARK = {0.3: (0.0132, -0.1135), 0.5: (0.0053, -0.0800)}


@dataclass(frozen=True)
class Plate:
    """`edge` is a place on a clamped edge, and `inside` one for the deflection and the moments."""

    outline: list
    clamped: bool
    theory: Callable
    inside: complex = 0j
    edge: complex | None = None
    hole: list = field(default_factory=list)


def _xy(place):
    return [float(place.real), float(place.imag)]


def _circle(radius):
    east, north, west, south = map(_xy, regular(4, radius))
    return [east, {"via": north}, west, {"via": south}]


def _straight(corners, clamped):
    edge = (corners[-1] + corners[0]) / 2 if clamped else None
    return Plate(list(map(_xy, corners)), clamped, partial(polygon, corners, clamped), edge=edge)


def _round(clamped, hole=0.0):
    theory = partial(round_plate, RADIUS, hole * RADIUS, POISSON, clamped)
    inside = (1 + hole) / 2 * RADIUS * np.exp(0.6j) if hole else 0j
    edge = RADIUS * np.exp(0.6j) * (1 - 2e-3) if clamped else None
    return Plate(
        _circle(RADIUS), clamped, theory, inside, edge, _circle(hole * RADIUS) * (hole > 0)
    )


def faceted(count):
    """The corners of a polygon that has the circle's area."""
    turn = 2 * np.pi / count
    return regular(count, RADIUS * np.sqrt(turn / np.sin(turn)))


def _faceted(count, clamped):
    """Clamped, it acts as the circle. On simple supports it is set against a thick plate.

    There thin-plate theory gives 26 % less deflection than in the circle, however many sides there
    are (Babuška's paradox). The thick plate gives 5 % less with 24 sides, and 1 % less with 48.
    """
    outline = list(map(_xy, faceted(count)))
    if clamped:
        return Plate(outline, clamped, _round(clamped).theory)
    deflection, moment = THICK[count]
    curvature = -moment / (1 + POISSON)
    centre = Bending(deflection * RIGIDITY, curvature, curvature, 0.0)
    return Plate(outline, clamped, lambda: lambda _: centre)


def _plates():
    for edges, clamped in (("simply supported", False), ("clamped", True)):
        for angle in (45, 60) if clamped else (30, 40, 45, 60):
            corners = rhombus(angle, WIDTH / np.sin(np.radians(angle)))
            yield f"rhombus of {angle}°, {edges}", _straight(corners, clamped)
        yield f"equilateral triangle, {edges}", _straight(regular(3, WIDTH), clamped)
        yield f"circle, {edges}", _round(clamped)
        for count in (24, 48):
            yield f"circle as {count} sides, {edges}", _faceted(count, clamped)
        yield f"annulus, {edges}", _round(clamped, hole=0.3)


PLATES = dict(_plates())
SAMPLE = (
    "rhombus of 60°, simply supported",
    "circle, simply supported",
    "annulus, simply supported",
)


def model(plate, refinement=1):
    places = [place for place in plate.outline if isinstance(place, list)]
    arcs = [place for place in plate.outline if isinstance(place, dict)] or [{}] * len(places)
    return {
        "units": {"length": "m", "force": "kN"},
        "materials": {"concrete": {"E": MODULUS, "nu": POISSON}},
        "analysis": {"refinement": refinement},
        "grid": {},
        "panels": [{"outline": plate.outline, "material": "concrete", "thickness": THICKNESS}],
        "openings": [{"outline": plate.hole}] if plate.hole else [],
        "bearings": [
            {"from": start, "to": end, "clamped": plate.clamped, **arc}
            for start, end, arc in zip(places, places[1:] + places[:1], arcs, strict=True)
        ],
        "loads": [{"case": "q", "kind": "area", "q": 1.0}],
    }


def _values(plate, deflection, moments):
    greater, lesser = principal(*moments(plate.inside))
    found = {"deflection": deflection, "greater moment": greater, "lesser moment": lesser}
    if plate.edge is not None:
        found["edge moment"] = principal(*moments(plate.edge))[1]
    return found


def compared(name, refinement=1):
    """By quantity: plate theory's value, ours, and the size against which they are compared."""
    plate = PLATES[name]
    theory = plate.theory()
    case = grillage.solve(grillage.from_dict(model(plate, refinement)))["q"]
    exact = _values(plate, theory(plate.inside).w / RIGIDITY, lambda z: theory(z).moments(POISSON))
    ours = _values(plate, case.deflection(*_xy(plate.inside)), lambda z: case.slab(*_xy(z)))
    sizes = {key: abs(value) for key, value in exact.items()}
    if plate.hole:
        # The radial moment of an annulus passes through zero near the place that is read.
        larger = max(sizes["greater moment"], sizes["lesser moment"])
        sizes |= {"greater moment": larger, "lesser moment": larger}
    return {key: (float(exact[key]), float(ours[key]), sizes[key]) for key in exact}


def theory_checks():
    """The theory that is worked here, against printed tables and closed forms."""
    rows = []
    for angle, printed in MORLEY.items():
        centre = polygon(rhombus(angle), clamped=False)(0j)
        worked = centre.w * 12 * (1 - POISSON**2), *principal(*centre.moments(POISSON))
        names = ("deflection", "greater moment", "lesser moment")
        rows += [
            (f"Morley, {angle}°", *row, 0.006 * row[1])
            for row in zip(names, printed, worked, strict=True)
        ]
    for hole, (deflection, moment) in ROARK.items():
        plate, title = round_plate(1.0, hole, POISSON, clamped=True), f"Roark, hole of {hole}"
        rows.append((title, "deflection", deflection, plate(hole).w, 5e-5))
        rows.append((title, "edge moment", moment, plate(1.0).moments(POISSON)[0], 5e-5))
    triangle = polygon(regular(3, 2 / 3), clamped=False)(0j).w
    simple, clamped = (round_plate(1.0, 0.0, POISSON, edge)(0j).w for edge in (False, True))
    rows += [
        ("Woinowsky-Krieger's triangle", "deflection", 1 / 972, triangle, 1e-8),
        (
            "simply supported circle",
            "deflection",
            (5 + POISSON) / (64 + 64 * POISSON),
            simple,
            1e-8,
        ),
        ("clamped circle", "deflection", 1 / 64, clamped, 1e-8),
    ]
    edge = round_plate(1.0, 0.0, POISSON, clamped=False)(1.0).moments(POISSON)[1]
    rows.append(
        ("simply supported circle", "hoop moment at its edge", (1 - POISSON) / 8, edge, 1e-8)
    )
    square = polygon(rhombus(90), clamped=True)(-0.5j).moments(POISSON)[1]
    rows.append(("clamped square", "edge moment", -0.0513, square, 5e-5))
    return [Check(SOURCE, f"the theory itself: {title}", *row) for title, *row in rows]


def plate_checks(name):
    found = []
    for key, (exact, ours, size) in compared(name).items():
        row, excess = (name, key, exact, ours, TARGET * size), (abs(ours) - abs(exact)) / size
        if excess > TARGET:
            known = GUARDS.get(name, {}).get(key, 0.0) * size
            note = f"It is {100 * excess:.1f} % high, on the safe side."
            found.append(Check(SOURCE, *row, known_gap=known, note=note))
        else:
            found.append(Check(SOURCE, *row))
    return found


def checks(names=PLATES):
    return theory_checks() + [check for name in names for check in plate_checks(name)]


def quick_checks():
    return checks(SAMPLE)


if __name__ == "__main__":
    print(f"{'':42}{'':16}{'Theory':>10}  Error at refinement 1 and 2")
    for name in PLATES:
        coarse, fine = (compared(name, refinement) for refinement in (1, 2))
        for key, (exact, ours, size) in coarse.items():
            errors = ((value - exact) * np.sign(exact) / size for value in (ours, fine[key][1]))
            print(f"{name:42}{key:16}{exact:10.4g}", *(f"{error:+8.1%}" for error in errors))

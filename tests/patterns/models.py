"""Small models that the tests of worst-case loading share."""

import numpy as np

from tests.floor.builders import floor, load, panel
from tests.frames import build

XS, YS = [0, 5, 9.5, 15, 19], [0, 4.2, 7.8]
CAR = {
    "wheels": [
        {"at": [0, 0], "P": 8},
        {"at": [0, 1.5], "P": 8},
        {"at": [2.5, 0], "P": 12},
        {"at": [2.5, 1.5], "P": 12},
    ]
}
WHEEL = {"wheels": [{"at": [0, 0], "P": 10}]}
PATTERNED = {"live": {"pattern": True}}


def eight_bays(loads, **tables):
    """Ribs in six bays and a solid slab in two, on beams and columns."""
    grid = {"x": dict(zip("ABCDE", XS, strict=True)), "y": dict(zip("123", YS, strict=True))}
    return floor(
        grid=grid | {"storeys": [3.0]},
        panels=[panel(("A/1", "D/3"), spacing=1.0), panel(("D/1", "E/3"), 0.2, None)],
        beams=[{"on": [*"ABCDE", "1", "3"], "section": "beam"}],
        columns=[{"at": list("ABCDE"), "section": "column"}],
        vehicles={"car": CAR, "wheel": WHEEL},
        loads=loads,
        **tables,
    )


def answers(case):
    """One of every kind of question, in one list."""
    return [
        *case.rib(2.3, 1.6),
        *case.beam("B", 1.3),
        *case.beam("C", "2", face=True),
        *case.column("B/2"),
        *case.reaction("A/1"),
        *case.slab(17, 2),
        *case.cut(x=6.7),
        *case.cut(y=2.4, between=(1, 7)),
        case.deflection(7.1, 5.3),
        case.twist("A", 2.0),
    ]


def two_spans(*loads, **tables):
    """Two spans of 6, with 10 per length on either or both."""
    live = [build.load("distributed", name, fz=-10, case="live") for name in ("AB", "BC")]
    supports = {"A": build.PIN, "B": build.ROLLER, "C": build.ROLLER}
    nodes = {"A": 0, "B": 6, "C": 12}
    return build.tables(nodes, ["AB", "BC"], supports, [*live, *loads], cases=PATTERNED, **tables)


def ribs_on_bearings(spans, loads, idealisation="classical", **tables):
    """Eleven ribs at 0.6 along x, over knife edges."""
    x = dict(zip("ABCD", np.r_[0, np.cumsum(spans)].tolist(), strict=False))
    return floor(
        grid={"x": x, "y": {"1": 0, "2": 6}},
        panels=[panel(("A/1", f"{[*x][-1]}/2"))],
        beams=[],
        columns=[],
        bearings=[{"on": list(x)}],
        analysis={"idealisation": idealisation},
        vehicles={"car": CAR, "wheel": WHEEL},
        loads=loads,
        **tables,
    )


def vehicle(name, **keys):
    return load("vehicle", keys.pop("case", "live"), vehicle=name, **keys)

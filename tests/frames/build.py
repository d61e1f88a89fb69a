"""Short ways to write the small frames of these tests, through the public interface only."""

import numpy as np
import pytest

import grillage

E, G, ALPHA = 1e7, 4e6, 1e-5
EA, EIY, EIZ, GJ, GAY, GAZ = 1e6, 1e4, 4e4, 8e3, 2e5, 1e5
SECTION = {
    "material": "stuff",
    "A": EA / E,
    "Iy": EIY / E,
    "Iz": EIZ / E,
    "J": GJ / G,
    "Ay": GAY / G,
    "Az": GAZ / G,
}
# A simple span along X: the pin also stops the spin.
PIN, ROLLER = ["ux", "uy", "uz", "rx"], ["uy", "uz"]
SIMPLE = {"A": PIN, "B": ROLLER}
CLAMPED = {"A": "fixed", "B": "fixed"}
CANTILEVER = {"A": "fixed"}
SHEAR = {"shear_deformation": True}


def exactly(expected, rel=1e-9):
    """Equal but for round-off, judged against the largest of the expected values."""
    return pytest.approx(expected, rel=0, abs=rel * (np.abs(expected).max() or 1))


def load(kind, target=None, **keys):
    if target is not None:
        keys["node" if kind in ("node", "settlement") else "member"] = target
    return {"case": "load", "kind": kind} | {key.rstrip("_"): value for key, value in keys.items()}


def tables(nodes, members, supports, loads=(), section=None, **more):
    """A member named "AB" joins A to B unless it says otherwise; a lone number is an X."""
    if not isinstance(members, dict):
        members = {name: {} for name in members}
    return {
        "format": 1,
        "units": {"length": "m", "force": "kN"},
        "materials": {"stuff": {"E": E, "G": G, "alpha": ALPHA, "unit_weight": 25}},
        "sections": {"bar": SECTION | (section or {})},
        "nodes": {name: [at, 0, 0] if np.isscalar(at) else list(at) for name, at in nodes.items()},
        "members": {
            name: {"nodes": list(name), "section": "bar"} | keys for name, keys in members.items()
        },
        "supports": supports,
        "loads": list(loads),
    } | more


def solve(frame):
    return grillage.solve(grillage.from_dict(frame))


def case_of(*arguments, **keys):
    return solve(tables(*arguments, **keys))["load"]


def beam(end, supports, *loads, member=None, **keys):
    """The one member AB, from the origin to `end`."""
    return case_of({"A": 0, "B": end}, {"AB": member or {}}, supports, loads, **keys)

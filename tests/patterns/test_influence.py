"""Influence lines and surfaces against closed forms and direct solves."""

import numpy as np
import pytest

import grillage
from tests.floor.builders import load, solved
from tests.frames import build
from tests.frames.build import exactly
from tests.patterns.models import answers, eight_bays, two_spans


def test_two_spans_in_closed_form():
    influence, a = solved(two_spans()).influence, np.linspace(0, 6, 13)
    moment = -a * (36 - a**2) / 144
    assert influence.forces("AB", 6).My.at("AB", a) == exactly(moment)
    assert influence.reaction("A").fz.at("AB", a) == exactly(1 - a / 6 + moment / 6)
    assert influence.reaction("C").fz.at("AB", a, "z") == exactly(-moment / 6)
    (line,) = influence.forces("AB", 2).Vz.lines(["AB"])
    assert np.diff(line.values).max() == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("idealisation", ["grillage", "classical"])
def test_a_surface_equals_direct_solves(idealisation):
    points = np.random.default_rng(1).uniform([0, 0], [19, 7.8], (6, 2)).tolist()
    # Beside and on the sections that are asked about, on a column, and on an edge.
    points += [[2.2, 1.5], [2.3, 1.6], [5, 1.2], [6.6, 2.3], [0, 0], [7.1, 5.3], [3, 7.8]]
    loads = [load("point", f"at {k}", P=1, at=point) for k, point in enumerate(points)]
    tables, ask = eight_bays(loads, analysis={"idealisation": idealisation}), answers
    if idealisation == "classical":
        tables["panels"] = [tables["panels"][0] | {"corners": ["A/1", "E/3"]}]

        def ask(case):
            return [*case.rib(2.3, 1.6), *case.beam("B", 1.3), *case.reaction("A/1")]

    result = solved(tables)
    direct = np.array([ask(case) for case in result.values()]).T
    for surface, expected in zip(ask(result.influence), direct, strict=True):
        tolerance = 1e-9 * np.abs(expected).max() + 1e-14
        assert surface.at(*np.transpose(points)) == pytest.approx(expected, rel=0, abs=tolerance)


def test_a_surface_takes_one_solve_and_is_blank_off_the_floor(monkeypatch):
    result = solved(eight_bays([], openings=[{"corners": [[1, 1], [3, 3]]}]))
    calls, displace = [], result.system.displace
    monkeypatch.setattr(result.system, "solve", None)
    monkeypatch.setattr(
        result.system, "displace", lambda *a: calls.append(len(a[0])) or displace(*a)
    )
    surface = result.influence.beam("B", 2).T
    assert np.isnan(surface.at([2, -1, np.nan, 4], 2)).tolist() == [True, True, True, False]
    x, y, values, _ = surface.grid(step=0.5)
    assert max(np.diff(x).max(), np.diff(y).max()) <= 0.5 + 1e-6
    assert values[-3, 2] == exactly(surface.at(x[-3], y[2]))
    assert calls == [1]


@pytest.mark.parametrize("direction", ["x", "-y", "z"])
def test_lines_in_a_space_frame_with_springs_releases_and_arms(direction):
    nodes = {"A": (0, 0, 0), "B": (0, 1, 3), "C": (5, 0, 3.5), "D": (5, 4, 0)}
    members = {
        "AB": {"roll": 20},
        "BC": {"release_start": ["ry"], "offset_end": [-0.3, 0, 0.1]},
        "CD": {"release_end": {"rz": 500}},
    }
    supports = {"A": "fixed", "D": {"ux": "fixed", "uy": 300, "uz": 2000, "rx": 100}}
    places = [("AB", 1.1), ("BC", 0.7), ("BC", 3.0), ("CD", 4.0)]
    force = {f"f{direction[-1]}": -1 if direction[0] == "-" else 1}
    loads = [build.load("point", m, at=at, case=f"{m} {at}", **force) for m, at in places]
    result = solved(build.tables(nodes, members, supports, loads, analysis=build.SHEAR))

    def ask(case):
        nodal = [*case.reaction("A"), *case.reaction("D"), *case.displacement("C")]
        return [*nodal, *case.forces("BC", 2), *case.deflection("BC", 2), case.twist("CD", 1)]

    for line, expected in zip(
        ask(result.influence), np.transpose([*map(ask, result.values())]), strict=True
    ):
        found = [line.at(*place, direction) for place in places]
        assert found == pytest.approx(expected, rel=1e-9, abs=1e-13)


def test_a_load_that_a_plane_model_cannot_carry_is_refused():
    nodes = {"A": (0, 0, 0), "B": (0, 0, 3), "C": (4, 0, 3), "D": (4, 0, 0)}
    loads = [build.load("point", "BC", at=1, fz=-1)]
    supports = {"A": ["ux", "uz"], "D": ["ux", "uz"]}
    line = (
        solved(build.tables(nodes, ["AB", "BC", "CD"], supports, loads)).influence.reaction("A").fz
    )
    assert line.at("BC", 1) == exactly(0.75)
    with pytest.raises(grillage.UnstableError):
        line.at("BC", 1, "y")

"""The warning that first-order results are close to buckling."""

import re

import numpy as np
import pytest

import grillage
from grillage.results.cautions import buckling
from tests.floor.builders import rectangle
from tests.frames.build import load, tables
from tests.second_order.test_floors import building
from tests.second_order.test_frames import two_bays
from validation.second_order import plates
from validation.second_order.struts import CANTILEVER, CLAMPED, EULER, LENGTH, PINNED, portal, strut


def warned(data):
    """The factor that the warning gives, and its text."""
    found = [w for w in grillage.solve(grillage.from_dict(data)).warnings if "buckle" in w]
    assert len(found) <= 1
    return (
        (float(re.search(r"at (?:about )?([\d.]+) times", found[0])[1]), found[0])
        if found
        else None
    )


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(buckling, "_MOST_NODES", 0)


def divided(data, count):
    """The strut as separate members."""
    names = ["A", *map(str, range(1, count)), "B"]
    nodes = {name: [LENGTH * k / count, 0, 0] for k, name in enumerate(names)}
    members = {f"m{k}": {"nodes": names[k : k + 2], "section": "bar"} for k in range(count)}
    return data | {"nodes": nodes, "members": members}


def test_a_strut_at_twice_its_buckling_load():
    factor, text = warned(strut(CANTILEVER, EULER / 2, order=1))
    assert factor == 0.5
    assert "and the critical part is member AB, so these results mean nothing" in text


@pytest.mark.parametrize("count", [1, 12])
@pytest.mark.parametrize(("ends", "critical"), [(CANTILEVER, 0.25), (PINNED, 1), (CLAMPED, 4)])
def test_the_line_is_drawn_at_a_factor_of_ten(ends, critical, count):
    near, far = (divided(strut(ends, critical * EULER / f, order=1), count) for f in (9.5, 10.5))
    factor, text = warned(near)
    assert (factor, warned(far)) == (9.5, None)
    assert "may then add 12 % to the deflections and moments" in text


def test_only_compression_counts():
    assert warned(strut(CANTILEVER, -5 * EULER, order=1)) is None
    heat = {"kind": "temperature", "member": "AB", "uniform": 200.0}
    assert warned(strut(PINNED, 0, heat, order=1)) is None
    assert warned(strut(PINNED | {"B": "pinned"}, 0, heat, order=1))[0] == 1.97


def test_a_plane_frame_is_judged_in_its_plane():
    assert (warned(portal(280.19 / 4))[0], warned(portal(280.19 / 11))) == (4, None)


def test_the_worst_combination_is_named_and_a_case_within_one_is_not():
    data = two_bays(analysis={})
    data["combinations"] = dict(reversed(data["combinations"].items()))
    assert "times the loads of 'all', and the critical part is member BE" in warned(data)[1]
    assert warned(data | {"combinations": {"slight": {"dead": 0.1, "live": 0.1}}}) is None


def test_a_mast_on_a_stiff_frame_is_not_overlooked():
    nodes = {"A": [0, 0, 0], "B": [0, 0, 1], "C": [0, 0, 7]}
    loads = [load("node", "B", fz=-3000), load("node", "C", fz=-100)]
    data = tables(nodes, {"AB": {"section": "stiff"}, "BC": {}}, {"A": "fixed", "B": ["uy"]}, loads)
    data["sections"]["stiff"] = data["sections"]["bar"] | {"Iy": 1.0, "Iz": 1.0}
    assert "6.85 times the loads of 'load', and the critical part is member BC" in warned(data)[1]


def test_a_plate_in_compression():
    assert warned(plates.plate(8, "rectangles", nx=-plates.UNIT))[0] == pytest.approx(4, rel=0.03)


def test_a_storey():
    sections = {"beam": rectangle(0.3, 0.6), "column": rectangle(0.22, 0.22)}
    assert re.search(r"column \S+ in storey 1", warned(building(1, False, sections=sections))[1])
    assert warned(building(1, False)) is None
    assert warned(building(2, False, sections=sections)) is None


@pytest.mark.parametrize(
    "data",
    [
        divided(strut(PINNED, EULER / 3, order=1), 12),
        divided(strut(CANTILEVER, EULER / 12, order=1), 12),
        two_bays(analysis={}),
        portal(60),
        building(1, False, sections={"beam": rectangle(0.3, 0.6), "column": rectangle(0.2, 0.2)}),
    ],
)
def test_a_large_model_gets_an_estimate(data, as_if_large):
    factor, text = warned(data)
    assert "may buckle at about" in text
    assert factor == pytest.approx(grillage.buckling(grillage.from_dict(data)).factors[0], rel=0.25)


def test_a_large_model_has_its_walls_judged_as_pinned_between_floors(as_if_large):
    data = building(1)
    data["walls"] = [{"on": ["B", "1"], "material": "concrete", "thickness": 0.08}]
    data["sections"]["column"] = rectangle(0.6, 0.6)
    assert "and the critical part is wall B" in warned(data)[1]


def test_a_taper_is_judged_by_its_middle_too(as_if_large):
    data = strut(PINNED, 100, member={"section_end": "tip"}, order=1)
    circle = {"material": "stuff", "shape": "circle"}
    data["sections"] = {"bar": circle | {"d": 0.3}, "tip": circle | {"d": 0.2}}
    euler = np.pi**3 * 1e7 * 0.25**4 / 64 / LENGTH**2
    assert warned(data)[0] == pytest.approx(euler / 100, abs=0.05)

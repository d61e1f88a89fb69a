"""Compatibility torsion is shed, and equilibrium torsion is kept."""

import numpy as np
import pytest

from grillage.reinforcement import cracking
from tests.floor.builders import floor, load, panel, rectangle, shipped
from tests.reinforcement.floors import ACI, EN, GRAVITY, designed, fault, to_design

CANOPY = {"G": {"action": "permanent"}, "Q": {"action": "imposed", "category": "A"}}


def cracking_torque(code, b, h):
    """In kN·m from metres, for C30: TRd,c of (6.31), or phi Tcr with no flange."""
    if code == ACI:
        return 0.75 * 0.33 * 30**0.5 * 1e3 * (b * h) ** 2 / (2 * (b + h))
    wall = b * h / (2 * (b + h))
    return 2 * (b - wall) * (h - wall) * wall * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5 * 1e3


def two_office_bays():
    data = shipped("office")
    data["grid"]["y"] = {"1": 0, "2": 6}
    data["panels"][0]["corners"] = ["A/1", "C/2"]
    return data


@pytest.mark.parametrize("code", [EN, ACI])
def test_the_offices_spandrels_are_capped_and_its_ribs_gain_span_steel(code):
    cracked, elastic = (
        designed(to_design(two_office_bays(), code, torsion=torsion))
        for torsion in ("redistribute", "elastic")
    )
    capped, whole = (own.beam("A", "1", face=True) for own in (cracked, elastic))
    limit = cracking_torque(code, 0.35, 0.6)
    assert 0.97 * limit <= capped.T <= 1.001 * limit
    assert capped.T_elastic == pytest.approx(whole.T) and 1.5 * limit < whole.T
    assert (capped.torsion, whole.torsion) == ("compatibility", "elastic")
    assert 0 < capped.torsion_links < 0.7 * whole.torsion_links
    assert cracked.rib(3.3, 3).bottom > 1.1 * elastic.rib(3.3, 3).bottom
    assert cracked.rib(3.3, 3).torsion == "neglected"
    assert cracked.strength_utilisation <= 1
    row = next(row for row in cracked.torsion if row.name == "A")
    assert row[4:7] == pytest.approx((whole.T, capped.T, limit), rel=1e-3)
    assert 0.05 < row.stiffness < 0.5 and "redistributed" in row.reason

    # Whatever is shed, a rib's end moments and its span moment add up to the same.
    def static_moments(design):
        case = design.result.loaded(
            max(design.combinations, key=lambda name: sum(design.combinations[name].values()))
        )
        left, middle, right = (case.cut(x=x).My for x in (0.5, 3.75, 7.0))
        return middle - (left + right) / 2

    assert static_moments(cracked) == pytest.approx(static_moments(elastic))


@pytest.mark.parametrize("code", [EN, ACI])
def test_the_canopys_beam_keeps_its_whole_torque(code):
    design = designed(to_design(fault("canopy"), code, CANOPY, ultimate=["uls"]))
    section = design.beam("A", 0.2)
    assert (section.T, section.T_elastic, section.Vz) == pytest.approx((71.2, 71.2, 73.8), abs=0.2)
    assert section.torsion == "equilibrium" and design.state.stiffness.min() == 1
    assert design.beam("A", -0.5).torsion == "uncracked"


def test_one_floor_may_have_both_kinds():
    data = floor(
        grid={
            "x": {"A": 0, "B": 7.2, "C": 10},
            "y": {"1": 0, "2": 6},
            "storeys": [3.0],
            "above": 3.0,
        },
        panels=[panel(), panel(([10, 0], [12, 6]))],
        beams=[{"on": ["A", "B", "C"], "section": "beam"}],
        columns=[{"at": ["A", "B", "C"], "section": "column"}],
        loads=GRAVITY,
    )
    design = designed(to_design(data))
    kinds = {row.name: row.torsion for row in design.torsion if row.kind == "beam"}
    assert kinds == {"A": "compatibility", "B": "compatibility", "C": "equilibrium"}
    assert pytest.approx(design.beam("C", 0.3).T_elastic) == design.beam("C", 0.3).T


def test_an_applied_torque_on_a_lone_beam_is_needed():
    data = floor(
        grid={"x": {"A": 0, "B": 7.2, "C": 10}, "y": {"1": 0, "2": 6}, "storeys": [3.0]},
        beams=[
            {"on": ["A", "B"], "section": "beam"},
            {"from": [10, 0], "to": [10, 6], "section": "beam", "name": "lone"},
        ],
        columns=[{"at": ["A", "B", "C"], "section": "column"}],
        loads=[load("torque", "dead", beam="lone", T=60, at=3.0)],
    )
    section = designed(to_design(data, cases={"dead": {"action": "permanent"}})).beam("lone", 1)
    assert (section.T, section.torsion) == (pytest.approx(1.35 * 30), "equilibrium")


def test_a_band_beam_sheds_what_it_can():
    data = floor(loads=GRAVITY, panels=[panel(h=0.3)])
    data["sections"]["beam"] = rectangle(0.75, 0.3)
    data["grid"]["above"] = 3.0
    data["beams"] = [
        {"on": "A", "section": "beam", "offset": 0.175},
        {"on": "B", "section": "beam"},
    ]
    rows = {row.name: row for row in designed(to_design(data, ACI)).torsion}
    assert rows["A"].torsion == "partial" and rows["A"].stiffness == pytest.approx(0.1)
    assert rows["A"].T_cracking < rows["A"].T < 0.9 * rows["A"].T_elastic


def test_torques_that_do_not_settle_leave_the_elastic_design_and_a_warning(monkeypatch):
    monkeypatch.setattr(cracking._Search, "next", lambda self, stiffness, torque: stiffness)
    monkeypatch.setattr(cracking, "MOST_ROUNDS", 2)
    design = designed(to_design())
    section = design.beam("A", 0.3)
    assert pytest.approx(section.T_elastic) == section.T and section.torsion == "elastic"
    assert any("did not converge" in warning for warning in design.warnings)
    assert np.all(design.state.stiffness == 1)

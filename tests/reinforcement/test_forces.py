"""Design forces against statics."""

from itertools import product

import numpy as np
import pytest

from grillage.reinforcement.forces.records import Sections
from grillage.reinforcement.forces.table import span_rows
from tests.floor.builders import between, floor, load, on_bearings, panel, rectangle
from tests.reinforcement.floors import GRAVITY, at, fault, forces_of, span_named
from validation.plans.moves import Move, moved, without_grid

MY, VZ, T = range(3)
TWO_BAYS = {
    "grid": {"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 4.8, "3": 9}, "storeys": [3.0]},
    "panels": [panel(("A/1", "B/3"))],
}


def test_a_canopys_beam_takes_the_shear_and_torque_of_its_whole_slab():
    forces = forces_of(fault("canopy"), "uls")
    q, own = 1.35 * (0.2 * 25 + 1.5) + 1.5 * 2.5, 1.35 * 25
    shear = (q * 2.225 + own * (0.25 * 0.6 - 0.125 * 0.2)) * 2.3
    torque = (q * 2.225**2 / 2 - own * 0.2 * 0.125**2 / 2) * 2.3
    span = span_named(forces, "A", 2)
    assert at(forces, span, 0.2)[1:, 0] == pytest.approx([shear, torque], rel=2e-3)
    assert at(forces, span, 4.8)[1:, 0] == pytest.approx([-shear, -torque], rel=2e-3)
    assert at(forces, span, 1.35)[T, 0] == pytest.approx(torque / 2, rel=2e-3)


def test_a_beam_takes_the_whole_torque_of_ribs_that_cantilever_from_it():
    data = floor(
        grid={"x": {"A": 0}, "y": {"1": 0, "2": 4.8}, "storeys": [3.0]},
        panels=[panel(([0, 0], [2, 4.8]))],
        beams=[{"on": "A", "section": "beam"}],
        columns=[{"at": "A", "section": "column"}],
    )
    forces = forces_of(data)
    # Half way between two ribs, 1.5 m from the middle of the span.
    found = at(forces, span_named(forces, "A"), 0.9)[1:, 0]
    assert found == pytest.approx([5 * 2 * 1.5, 5 * 2**2 / 2 * 1.5], rel=0.01)


def sums_across(forces, axis, place):
    spans = [
        index
        for index, span in enumerate(forces.spans)
        if span.faces[0] < place < span.faces[1]
        and np.ptp(forces.points(np.full(2, index), np.array(span.faces))[:, 1 - axis]) < 1e-6
    ]
    return sum(at(forces, span, place)[:2, 0] for span in spans)


def test_band_beams_add_up_to_the_cut():
    data = fault("band_beams") | {"cases": {}}
    data["grid"] |= {"y": {"A": 0, "B": 7.5}}
    data["panels"][0]["corners"] = ["1/A", "4/B"]
    forces = forces_of(data, "uls")
    case = forces.result["uls"]
    # The topping keeps its own bending from rib to rib: at most q s^2 / 12 over the whole width.
    local = (1.25 * 3.5 + 1.5 * 5) * 0.73**2 / 12 * 19
    for y in (1.2, 3.75):
        assert sums_across(forces, 1, y)[MY] == pytest.approx(case.cut(y=y).My, abs=local)
    assert sum(case.beam(name, 3.75).My for name in "1234") < 0.92 * case.cut(y=3.75).My


@pytest.mark.parametrize("along", ["x", "both"])
def test_ribs_and_beams_add_up_to_statics_both_ways(along):
    beams = [{"on": ["A", "B", "1", "2"], "section": "beam"}]
    forces = forces_of(floor(panels=[panel(along=along)], beams=beams))
    case = forces.result["load"]
    for axis, place, shear in ((0, 2.1, 5 * 6 * 1.5), (1, 1.5, 5 * 7.2 * 1.5)):
        moment = case.cut(**{"xy"[axis]: place}).My
        assert sums_across(forces, axis, place) == pytest.approx([moment, shear], rel=0.02)


def test_a_beam_beside_a_spanning_solid_slab_leaves_that_slab_its_moment():
    forces = forces_of(floor(panels=[panel(thickness=0.2, along=None)]))
    case, span = forces.result["load"], span_named(forces, "A")
    assert at(forces, span, 3)[MY, 0] == pytest.approx(case.beam("A", 3).My, rel=0.01)
    assert at(forces, span, 1.5)[VZ, 0] > 1.05 * case.beam("A", 1.5).Vz


def test_the_table_of_a_simple_rib_is_that_of_statics():
    loads = [load("area", q=5.0), load("line", w=2.0, **between([2, 0], [2, 6]))]
    forces = forces_of(on_bearings(loads=loads, panels=[panel(edge_b=0.06)]))
    rows = [row for row in span_rows(forces) if row.name == "y=3"]
    w, P, d = 3.0, 1.2, 0.9 * 0.38
    left = w * 3.6 + P * 5.2 / 7.2
    places = np.array([0, d, (left - P) / w, 7.2 - d, 7.2])
    moments = left * places - w * places**2 / 2 - P * (places - 2).clip(0)
    assert [row.place for row in rows] == [
        "start face",
        "d from start",
        "peak",
        "d from end",
        "end face",
    ]
    assert [row.at for row in rows] == pytest.approx(places, abs=0.01)
    assert [(row.x, row.y) for row in rows] == [pytest.approx((row.at, 3)) for row in rows]
    assert [row.My_max for row in rows] == pytest.approx(moments, abs=0.2)
    assert [row.Vz_min for row in rows] == pytest.approx(
        left - w * places - P * (places > 2), abs=0.1
    )


@pytest.fixture(scope="module")
def patterned():
    data = floor(
        grid={"x": {"A": 0, "B": 4.8, "C": 9}, "y": {"1": 0, "2": 4.2, "3": 7.8}, "storeys": [3.0]},
        panels=[panel(("A/1", "C/3"))],
        beams=[{"on": ["A", "B", "C"], "section": "beam"}],
        columns=[{"at": ["A", "B", "C"], "section": "column"}],
        loads=GRAVITY,
        cases={"live": {"pattern": True}},
        combinations={"heavy": {"dead": 1.35, "live": 1.5}, "light": {"dead": 0.5, "live": 3.0}},
    )
    return forces_of(data, "heavy", "light")


def test_the_sets_hold_the_worst_of_every_arrangement(patterned):
    forces, sets = patterned, patterned.demands
    ((_, values, _),) = forces._values(forces.sections, {})
    dead, *pieces = np.moveaxis(values, 2, 0)
    every = np.array(
        [
            g * dead + q * np.tensordot(present, pieces, 1)
            for (g, q), present in product([(1.35, 1.5), (0.5, 3.0)], product((0, 1), repeat=4))
        ]
    )
    found = np.stack([sets.Vz, sets.T, sets.My], axis=2)
    gaps = np.abs(found[None] - every[:, :, None]).max(axis=3)
    assert gaps.min(axis=0).max() < 1e-5
    assert (gaps[:16].min(axis=0) < 1e-5)[sets.combination == 0].all()
    for sign in (1, -1):
        assert (sign * sets.My).max(axis=1) == pytest.approx(
            (sign * every[..., 2]).max(axis=0), abs=1e-5
        )
    for weight in (0.0, 1.3, 4.0, 11.0, 1e6):
        worst = (np.abs(every[..., 0]) + weight * np.abs(every[..., 1])).max(axis=0)
        beams = np.array([span.kind == "beam" for span in forces.spans])[forces.sections.span]
        searched = (np.abs(sets.Vz) + weight * np.abs(sets.T)).max(axis=1)
        assert searched[beams] == pytest.approx(worst[beams], rel=0.01, abs=1e-5)
    bounds = forces.bounds(forces.sections)[:, [1, 2, 0]]
    assert bounds == pytest.approx(
        np.stack([every.min(axis=0), every.max(axis=0)], axis=2), abs=1e-6
    )


def test_a_ribs_envelope_is_the_one_that_it_reports(patterned):
    envelope, span = patterned.result.envelope(["heavy", "light"]), span_named(patterned, "y=1.8")
    for place in (0.15, 2.0, 4.65):
        rib = envelope.rib(place, 1.8)
        expected = [[rib.My.min, rib.My.max], [rib.Vz.min, rib.Vz.max]]
        assert at(patterned, span, place)[:2] == pytest.approx(np.array(expected))


def test_spans_know_their_supports_and_their_slab(patterned):
    rib, beam, edge = (
        patterned.spans[span_named(patterned, *own)] for own in (("y=1.8", 2), ("B", 1), ("C", 2))
    )
    assert rib.faces == pytest.approx((4.95, 8.85)) and rib.length == pytest.approx(4.2)
    assert [end.carrier for end in (*rib.ends, *beam.ends)] == ["beam"] * 2 + ["column"] * 2
    assert patterned.spans[rib.ends[0].span] is beam and rib.ends[0].at == pytest.approx(1.8)
    assert patterned.spans[rib.ends[0].goes_on].label == "rib y=1.8, span 1"
    assert (
        rib.ends[1].goes_on == -1
        and patterned.spans[beam.ends[1].goes_on].label == "beam B, span 2"
    )
    assert rib.overhangs == pytest.approx((0.24, 0.24))
    assert beam.overhangs == pytest.approx((3.9 / 2, 4.5 / 2))
    assert edge.overhangs == pytest.approx((0, 3.9 / 2))
    assert (beam.slab, beam.slab_top) == pytest.approx((0.08, 0))


def test_a_vehicle_gives_the_ribs_own_envelope():
    car = {"wheels": [{"at": [0, 0], "P": 10}]}
    moving = load("vehicle", vehicle="car", path=[[0.3, 3], [6.9, 3]])
    forces = forces_of(on_bearings(vehicles={"car": car}, loads=[moving]))
    own = forces.sections.span == span_named(forces, "y=3")
    rib = forces.result["load"].rib(3.6, 3)
    assert forces.demands.My[own].max() == pytest.approx(rib.My.max, rel=0.01)
    assert at(forces, span_named(forces, "y=3"), 3.6)[MY, 1] == pytest.approx(rib.My.max, rel=0.03)
    assert forces.loaded_near().all()


def test_waffle_ribs_are_parted_between_columns_and_end_at_heads():
    data = floor(
        grid={"x": {"A": 0, "B": 4.8, "C": 9.6}, "y": {"1": 0, "2": 4.8}, "storeys": [3.0]},
        panels=[panel(("A/1", "C/2"), along="both")],
        zones=[{"at": ["A", "B", "C"], "size": [1.5, 1.5], "thickness": 0.38}],
        beams=[],
        columns=[{"at": ["A", "B", "C"], "section": "column"}],
    )
    spans = forces_of(data).spans

    def ends(name):
        return [(e.carrier, round(e.face, 2)) for s in spans if s.name == name for e in s.ends]

    assert ends("y=2.4") == [("free", 0), ("continuous", 4.8), ("continuous", 4.8), ("free", 9.6)]
    assert ends("y=0.6") == [("zone", 0.75), ("zone", 4.05), ("zone", 5.55), ("zone", 8.85)]


def test_a_column_that_stands_on_a_beam_is_its_load_and_no_support():
    data = floor(
        grid={"x": {"A": 0, "B": 7.2}, "y": {"1": 0, "2": 6}, "storeys": [3.0, 3.0]},
        columns=[
            {"at": ["A", "B"], "section": "column"},
            {"at": [[0, 0.7]], "section": "column", "storeys": [2]},
        ],
    )
    forces = forces_of(data)
    lower, other = span_named(forces, "A"), span_named(forces, "B")
    assert forces.spans[lower].faces == pytest.approx((0.2, 5.8))
    assert forces.loaded_near()[[lower, other]].tolist() == [[True, False], [False, False]]
    assert forces.spans[span_named(forces, "A", 2, 2)].faces == pytest.approx((0.9, 5.8))


@pytest.mark.parametrize(
    ("extra", "expected"),
    [
        ({"loads": [load("point", P=20, at=[0, 5.5])]}, [False, True]),
        ({"loads": [load("point", P=20, at=[0, 4.5])]}, [False, False]),
        ({"loads": [load("line", w=5, **between([0, 0.5], [3, 0.5]))]}, [True, False]),
        ({"loads": [load("line", w=5, on=["A"])]}, [False, False]),
        ({"loads": [load("point", P=20, at=[0, 0.23])]}, [True, False]),
        ({"loads": [load("line", w=5, **between([0.4, 0.5], [3, 0.5]))]}, [False, False]),
        (
            {
                "sections": floor()["sections"] | {"small": rectangle(0.2, 0.5)},
                "beams": [*floor()["beams"], between([0, 0.6], [7.2, 0.6], section="small")],
            },
            [True, False],
        ),
    ],
)
def test_a_load_within_d_of_a_face_is_noticed(extra, expected):
    forces = forces_of(floor(**extra))
    assert forces.loaded_near()[span_named(forces, "A")].tolist() == expected


def test_a_place_beyond_a_face_is_read_at_the_face(patterned):
    span = np.full(2, span_named(patterned, "B"))
    found = patterned.at(Sections(span, np.array([0.0, 0.2]), np.array([False, True])))
    assert found.My[0] == pytest.approx(found.My[1]) and np.abs(found.Vz).min() > 10


def test_turning_a_floor_changes_no_design_force():
    data = without_grid(floor(**TWO_BAYS, loads=GRAVITY))

    def peaks(own):
        rows = span_rows(forces_of(own, "dead"))
        return [
            [
                max(abs(getattr(r, name)) for r in rows if r.kind == kind)
                for name in ("My_max", "Vz_max", "T_max")
            ]
            for kind in ("rib", "beam")
        ]

    assert peaks(moved(data, Move(degrees=33))) == pytest.approx(np.array(peaks(data)), rel=1e-3)

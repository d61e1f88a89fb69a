"""Where spans start and end, the slab that goes with them, and their forces all along them."""

import numpy as np
import pytest
from pytest import approx

from grillage.reinforcement.forces.records import Sections
from tests.floor.builders import between, floor, load, on_bearings, panel, rectangle
from tests.reinforcement.floors import forces_of, span_named

MY, VZ, T = range(3)
SOLID = panel(thickness=0.2, along=None)
COARSE = {"refinement": 0.5}


def along(forces, span, places):
    """(k, 3): My, Vz and T."""
    places = np.array(places, dtype=float)
    return forces.bounds(Sections(np.full(len(places), span), places, places > -99))[..., 0]


@pytest.fixture(scope="module")
def framed():
    """Ribs from an offset beam over a band to a wall, with an opening and a balcony."""
    sections = {
        "beam": rectangle(0.3, 0.6),
        "band": rectangle(1.2, 0.38),
        "column": rectangle(0.4, 0.4),
    }
    return forces_of(
        floor(
            grid={"x": {"A": 2, "B": 6, "C": 11}, "y": {"1": 1, "2": 5.2}, "storeys": [3.0]},
            sections=sections,
            panels=[
                panel(("A/1", "C/2"), through=[0, 1.3]),
                panel([[0.5, 1], [2, 5.2]], 0.16, None),
            ],
            beams=[{"on": "A", "section": "beam", "offset": 0.05}, {"on": "B", "section": "band"}],
            columns=[{"at": ["A", "B"], "section": "column"}],
            walls=[{"on": "C", "material": "concrete", "thickness": 0.2}],
            openings=[{"corners": [[8, 2.7], [9, 2.95]]}],
            analysis=COARSE,
        )
    )


def test_ribs_end_at_the_faces_of_an_offset_beam_a_band_and_a_wall(framed):
    first, second = (framed.spans[span_named(framed, "y=1.9", k)] for k in (1, 2))
    assert [end.carrier for end in (*first.ends, *second.ends)] == ["beam"] * 3 + ["wall"]
    assert (*first.faces, *second.faces) == approx((2.2, 5.4, 6.6, 10.9))
    assert second.length == approx(5)
    hung = [(framed.spans[end.span].name, end.at) for end in (*first.ends, second.ends[0])]
    assert hung == [("A", approx(1.9)), ("B", approx(1.9)), ("B", approx(1.9))]
    assert second.ends[1].span == -1
    assert framed.spans[span_named(framed, "B")].faces == approx((1.2, 5.0))


def test_the_slab_beside_a_web_reaches_an_edge_an_opening_or_half_way_to_the_next(framed):
    def slab(name, number=1):
        span = framed.spans[span_named(framed, name, number)]
        return (*span.overhangs, span.slab, span.slab_top)

    assert slab("A") == approx((3.2 / 2, 1.4, 0.08, 0))
    assert slab("B") == approx((8 - 6.6, 3.2 / 2, 0.08, 0))
    assert slab("y=1.3")[:2] == approx((0.24, 0.24))
    assert slab("y=2.5", 2)[:2] == approx((0.24, 0.14))
    assert slab("y=3.1", 2)[:2] == approx((0.09, 0.24))


@pytest.mark.parametrize(
    ("name", "axis", "limits"),
    [("y=1.9", 1, (1.6, 2.2)), ("A", 0, (0, (2 + 5.4) / 2)), ("B", 0, (3.7, (6.6 + 11) / 2))],
)
def test_a_member_takes_the_topping_half_way_to_the_next_and_all_of_a_balcony(
    framed, name, axis, limits
):
    spans, meshed = framed.handing.spans, framed.result.frame.levels[0]
    bar = spans.stretches.bar[spans.stretches.span == span_named(framed, name)][1]
    beside, places = spans.beside[0], meshed.deck.cells.outline
    middle = framed.result.structure.ends[bar, :, 1 - axis].mean()
    ahead = places[..., 1 - axis] > middle + 1e-4
    crossed = ahead.any(axis=1) & ~ahead.all(axis=1)
    sides = np.sign(np.subtract.outer(places[..., axis], limits).round(6))
    expected = (sides[..., 0] - sides[..., 1]) / 2 * crossed[:, None] * meshed.deck.cells.real
    found, own = np.zeros(expected.shape), beside.bar == bar - meshed.first_bar
    found[beside.cell[own]] = beside.corners[own]
    assert found == approx(expected) and beside.whole[own].all()


def test_a_place_belongs_to_the_span_that_reaches_it(framed):
    spans, first = framed.handing.spans, span_named(framed, "y=1.9")
    bar = spans.stretches.bar[spans.stretches.span == first][0]
    slack = framed.result.frame.plan.tolerance + 0.06
    asked = [(6, False), (6, True), (3, True), (11 + 0.99 * slack, True), (11 + 1.01 * slack, True)]
    assert [spans.span_at(bar, *own) for own in asked] == [first, first + 1, first, first + 1, -1]
    places = np.array([2.2, 3.33, 7.0, 10.9])
    found = framed.points(first + np.array([0, 0, 1, 1]), places)
    assert found == approx(np.column_stack([places, np.full(4, 1.9)]))


def test_sections_are_close_and_hold_d_and_the_peak(framed):
    sections, demands = framed.sections, framed.demands
    for index in (span_named(framed, "y=1.9", 2), span_named(framed, "B")):
        (start, end), d = framed.spans[index].faces, framed.spans[index].d
        own = sections.span == index
        at = sections.at[own]
        assert np.diff(at).min() >= 0 and np.diff(at).max() <= (end - start) / 16 + 1e-9
        assert len(at) < 70
        assert np.abs(at[:, None] - [start, start + d, end - d, end]).min(axis=0).max() < 1e-9
        fine = along(framed, index, np.linspace(start, end, 400))
        assert 0.9999 < demands.My[own].max() / fine[:, MY].max() < 1.002
        assert framed.torques[index] == approx(np.abs(demands.T[own]).max())


def test_the_peak_of_a_simple_beam_is_where_its_shear_is_nil():
    loads = [load("line", w=10.0, **between([0, 9], [7.2, 9])), load("point", P=13.0, at=[2, 9])]
    lone = between([0, 9], [7.2, 9], section="beam", name="lone")
    data = on_bearings(panels=[SOLID], beams=[lone], loads=loads, analysis=COARSE)
    data["bearings"] = [between([x, 0], [x, 9.5]) for x in (0, 7.2)]
    forces = forces_of(data)
    own = forces.sections.span == span_named(forces, "lone")
    right = 36 + 13 * 2 / 7.2
    peak = forces.demands.My[own, 0].argmax()
    assert (forces.sections.at[own][peak], forces.demands.My[own, 0][peak]) == approx(
        (7.2 - right / 10, right**2 / 20)
    )
    assert np.isclose(forces.sections.at[own], 2).sum() == 2


@pytest.mark.parametrize("way", [1, -1])
def test_a_skew_beam_has_its_places_from_its_start_and_its_slab_square_to_it(way):
    ends = [[2, 0], [5, 6]][::way]
    data = on_bearings(("1", "2"), panels=[SOLID], analysis=COARSE)
    data["sections"]["small"] = rectangle(0.2, 0.4)
    data["beams"] = [
        between(*ends, section="beam", name="skew"),
        between([0, 2], [3, 2], section="small", name="small"),
        between([6, 0], [6, 6], section="beam", name="straight"),
    ]
    forces = forces_of(data)
    skew, small = (span_named(forces, name) for name in ("skew", "small"))
    end, length = forces.spans[small].ends[1], 45**0.5
    assert (end.carrier, end.span, end.centre) == ("beam", skew, approx(3))
    assert end.at == approx(length * (1 / 3 if way > 0 else 2 / 3))
    assert forces.spans[small].ends[0].carrier == "free"
    assert forces.points(np.array([skew]), np.array([end.at])) == approx(np.array([[3, 2]]))
    spans, deck = forces.handing.spans, forces.result.frame.levels[0].deck
    bars = spans.stretches.bar[spans.stretches.span == span_named(forces, "straight")]
    y = forces.result.structure.ends[bars, :, 1].mean(axis=1)
    face = 2 + y / 2 + 0.15 * 5**0.5 / 2
    expected = np.column_stack([0 * y + 1.05, (5.85 - face) / 2])
    found = spans.beside[0].overhangs[bars - forces.result.frame.levels[0].first_bar]
    assert found == approx(expected, abs=100 * deck.plan.hair)


def test_an_upstand_that_changes_its_section_is_two_spans_on_one_pair_of_supports():
    data = on_bearings(panels=[SOLID], analysis=COARSE)
    data["sections"]["deep"] = rectangle(0.3, 0.8)
    data["beams"] = [
        between([0, 3], [3, 3], section="beam", name="low", top=0.25),
        between([3, 3], [7.2, 3], section="deep", name="high", top=0.25),
    ]
    forces = forces_of(data)
    low, high = forces.spans
    assert [end.carrier for end in (*low.ends, *high.ends)] == [
        "bearing",
        *["continuous"] * 2,
        "bearing",
    ]
    assert (low.slab, low.slab_top, *low.overhangs) == approx((0.2, 0.25, 2.85, 2.85))


def test_a_balconys_beam_has_the_forces_of_statics_all_along_it():
    data = floor(
        grid={"x": {"A": 3}, "y": {"1": 2, "2": 6.8}, "storeys": [3.0]},
        panels=[panel(([3, 2], [4.5, 6.8]), 0.15, None)],
        beams=[{"on": "A", "section": "beam"}],
        columns=[{"at": "A", "section": "column"}],
    )
    forces = forces_of(data)
    y = np.linspace(2.2, 6.6, 24)
    found = along(forces, 0, y)
    assert found[:, VZ] == approx(5 * 1.5 * (4.4 - y), rel=0.01, abs=0.05)
    assert found[:, T] == approx(5 * 1.5**2 / 2 * (4.4 - y), rel=0.01, abs=0.05)
    assert found[:, MY] - found[0, MY] == approx(7.5 * (y - 2.2) * (6.6 - y) / 2, abs=0.05)


def test_a_vehicles_envelope_is_interpolated_within_each_span():
    car = {"wheels": [{"at": [0, 0], "P": 10}]}
    moving = load("vehicle", vehicle="car", path=[[1, 9], [7, 9]], step=0.25)
    lone = between([1, 9], [7, 9], section="beam", name="lone")
    data = on_bearings(panels=[panel([[1, 8.8], [7, 9.2]], 0.05, None)], vehicles={"car": car})
    data |= {"beams": [lone], "loads": [moving], "analysis": COARSE}
    data["bearings"] = [between([x, 8.8], [x, 9.2]) for x in (1, 7)]
    forces = forces_of(data)
    (start, end), x = forces.spans[0].faces, np.array([0.6, 1.13, 2.9, 4.4])
    found = forces.bounds(Sections(np.zeros(4, dtype=int), start + x, x > 0))
    assert end - start == approx(6)
    wheel = np.arange(25)[:, None] / 4
    moments = 10 * np.minimum(x, wheel) * (6 - np.maximum(x, wheel)) / 6
    assert found[:, MY, 1] == approx(moments.max(axis=0), rel=0.005)
    assert found[:, VZ] == approx(np.column_stack([-x, 6 - x]) * 10 / 6, abs=0.45)


@pytest.mark.parametrize(
    ("loads", "expected"),
    [
        ([load("point", P=9, at=[0.68, 0.5]), load("point", P=9, at=[0.7, 5.5])], [True, False]),
        ([load("point", P=9, at=[0, 0.75]), load("point", P=9, at=[0, 5.27])], [False, True]),
        (
            [load("line", w=5, **between([x, y], [3, y])) for x, y in ((0.14, 0.5), (0.16, 5.5))],
            [True, False],
        ),
        (
            [load("line", w=5, **between([0, y], [0, 3])) for y in (0.3, 5.55)],
            [False, True],
        ),
    ],
)
def test_a_load_is_near_a_face_within_d_of_it_and_of_the_web(loads, expected):
    """The faces are at 0.2 and 5.8 m, d is 0.54 m, and the web is 0.3 m wide."""
    forces = forces_of(floor(panels=[SOLID], loads=loads, analysis={"refinement": 0.3}))
    assert forces.loaded_near()[span_named(forces, "A")].tolist() == expected


def test_a_section_on_a_node_is_read_on_the_side_that_is_asked_for(framed):
    spans, index = framed.handing.spans, span_named(framed, "B")
    row = np.flatnonzero(spans.stretches.span == index)[2]
    at = np.full(2, spans.stretches.extent[row, 0])
    found = spans.rows(Sections(np.full(2, index), at, np.array([False, True])))[0]
    assert found.tolist() == [row - 1, row]


def test_a_triangle_of_slab_hands_over_each_of_its_three_corners_once():
    beams = [between([2, 0], [5, 6], section="beam")]
    forces = forces_of(on_bearings(("1", "2"), beams=beams, analysis=COARSE))
    (beside,), cells = forces.handing.spans.beside, forces.result.frame.levels[0].deck.cells
    triangles = beside.corners[cells.counts[beside.cell] == 3]
    assert len(triangles) and (triangles[:, 3] == 0).all() and triangles.max() == 1

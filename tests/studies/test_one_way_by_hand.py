"""What `compare` reads from a ribbed floor, against statics and the classical solution."""

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage import hand
from grillage.floor.plan.resolve import resolve
from grillage.hand.folded_plate import FoldedPlate, RibbedSlab
from grillage.studies.compare.gravity import LineLoading
from grillage.studies.compare.layout import Layout
from grillage.studies.compare.study import Answers, Question, stubs
from grillage.studies.compare.verdicts import judged
from tests.studies.floors import rectangle
from tests.studies.worksheets import (
    FACTORS,
    WEIGHT,
    E,
    G,
    answers,
    classical,
    line,
    load,
    ribbed,
    some,
    worked,
)

SOFT = {"beam": rectangle(0.3, 0.5, J=3e-4)}
LONG = tuple(range(20, 38, 2))
WHEELS = [load("point", P=10, at=[12, 20.9]), load("point", P=4, at=[18, 20.25])]
RIBBED = 1.2 * 25 * (0.06 + 0.1 * 0.24 / 0.5)


def layout_of(data):
    return Layout(resolve(grillage.from_dict(data)), 1, FACTORS)


def on_bearings(x=(10, 16), **changes):
    return ribbed(x, beams=[], columns=[], bearings=[{"on": list("ABC"[: len(x)])}], **changes)


def tied(x, y, tie, **changes):
    beams = [
        {"on": list("ABCD"[: len(x)]), "section": "beam"},
        {"on": [str(n + 1) for n in range(len(y))], "section": "tie"},
    ]
    return ribbed(x, y, beams=beams, sections=SOFT | {"tie": rectangle(*tie)}, **changes)


def test_loads_along_a_line_have_the_moments_of_beam_tables():
    loads = [((9, 13), 4.0), ((17.5, 17.5), 10.0), ((23, 23), 3.0)]
    loading = LineLoading(np.array([10.0, 16, 21]), loads, cut=12.0)
    half_loaded, point = np.array([11, 5]) * 4 * 36 / 192, np.array([3.5, 1.5]) * 52.5 / 25
    assert loading.fixed_end == approx(-np.array([half_loaded, point]))
    assert loading.cantilevers == approx((-2, -6))
    assert loading.free_moments == approx([4 * 36 / 16, 10 * 1.5 / 2])
    ends = np.array([[-2.0, -8], [-8, -6]])
    assert loading.moment(12, ends) == approx(9 * 2 - 4 * 2**2 / 2 - 4)
    assert loading.moment(17.5, ends) == approx(10.5 - 7.4)
    # Hinged ends turn by 9 w L³ / 384 and by P a b (L + a) / 6 L, against w L³ / 24.
    assert loading.equivalent(0) == approx(4 * 9 / 16)
    assert loading.equivalent(1) == approx(52.5 * 6.5 / 30 * 24 / 125)
    assert loading.end_reaction(0, -8, -2) == approx(4 + 9 - 6 / 6)
    assert loading.end_reaction(1, -8, -6) == approx(3 + 3 - 2 / 5)


@pytest.mark.parametrize(
    ("y", "line_at", "middle", "bay"),
    [((20, 23, 28), 23, 25.5, 5), ((20, 25, 28), 25, 22.5, 5), ((20, 24, 26, 29), 24, 22, 4)],
)
def test_the_longer_bay_beside_the_middle_line_is_compared(y, line_at, middle, bay):
    layout = layout_of(ribbed(y=y))
    assert (layout.across(0), layout.across(layout.middle), layout.bay) == (line_at, middle, bay)
    assert layout.places == approx(np.arange(0.5, bay, 0.5))
    assert (layout.beside, layout.first_share) == (0.25, 0.25)
    assert layout.beside_columns(1) == approx((y[1] + 0.25, y[2] - 0.25))


def test_the_places_beside_a_band_and_among_ribs_that_miss_the_lines():
    band = layout_of(tied((10, 16), (20, 24, 28), (1.0, 0.3)))
    assert band.places == approx([1, 1.5, 2, 2.5, 3])
    assert [*band.covered(1), *band.covered(2), band.clear_bay(1)] == approx([0.5, 0.5, 3])
    assert band.beside_columns(1) == approx((24.5, 27.5))
    assert len(layout_of(tied((10, 16), (20, 24, 28), (0.88, 0.3))).covered(1)) == 0
    missed = layout_of(ribbed(ribs={"through": [10, 24.4]}))
    assert (missed.beside, missed.first_share, missed.middle) == approx((0.2, 0.15, 1.9))
    assert missed.line_EI(1) == approx([missed.rib_EI])
    assert missed.line_EI(0) == approx([missed.rib_EI / 2])


def tee(flange):
    """The second moment of a rib, from strips of its depth."""
    z = (np.arange(3000) + 0.5) * 1e-4
    area = np.where(z < 0.06, flange, 0.1) * 1e-4
    return area @ (z - np.average(z, weights=area)) ** 2


def test_the_stiffnesses_of_ribs_beams_and_columns():
    factors = {"ribs": {"bending": 0.5}, "columns": {"bending": 0.7}, "beams": {"torsion": 0.4}}
    column = {"at": ["A", "B"], "section": "column", "fixity": 0.25}
    data = ribbed(sections=SOFT, analysis={"factors": factors}, columns=[column])
    data["grid"]["storeys"] = [3, 4]
    layout, EI = layout_of(data), 0.7 * E * 0.3 * 0.4**3 / 12
    assert [layout.EI, layout.rib_EI] == approx(E * tee(0.5) * np.array([1, 0.5]), rel=1e-5)
    assert layout.line_EI(0) == approx([0.5 * E * tee(0.3)], rel=1e-5)
    assert layout.GJ(layout.supports[0], 0) == approx(0.4 * G * 3e-4)
    assert layout.columns(layout.supports[0], 1) == approx(3.25 * EI / 3 + 4 * EI / 4)
    assert layout.columns(layout.supports[0], 1, 0.5) == approx(3.25 * EI / 3 + 3.5 * EI / 4)
    across = stubs(layout.plan, 2, "A/1", 1)[0].stiffness()
    assert across == approx(0.7 * E * 0.4 * 0.3**3 / 12)


def test_each_bay_has_the_rigidity_of_its_own_beam():
    beams = [
        {"on": ["B"], "section": "beam"},
        {"from": "A/1", "to": "A/2", "section": "beam"},
        {"from": "A/2", "to": "A/3", "section": "stiff"},
    ]
    layout = layout_of(ribbed(beams=beams, sections=SOFT | {"stiff": rectangle(0.3, 0.5, J=9e-4)}))
    assert [layout.GJ(layout.supports[0], bay) for bay in (0, 1)] == approx([3e-4 * G, 9e-4 * G])


def test_the_shortcuts_share_loads_by_the_lever_rule():
    loads = [
        WEIGHT,
        load("area", q=5, corners=[[0, 26], [40, 40]]),
        load("point", P=10, at=[12, 26.1]),
        load("point", P=2, at=[19, 26.5]),
        load("point", P=50, at=[16, 26]),
        line(3, [16, 25.8], [21, 25.8]),
        line(4, [13, 0], [13, 40]),
        load("point", P=99, at=[13, 20.1]) | {"levels": [2]},
    ]
    data = on_bearings((10, 16, 21), loads=loads, slab={"corners": [[9, 20], [21, 28]]})
    data["grid"]["storeys"] = [3, 3]
    found = worked(data).answers
    # On the rib at y = 26.
    w, P, F = 0.5 * RIBBED + 1.6 * 5 * 0.25, 1.6 * 10 * 0.8, 1.6 * 4 * 0.5
    second, overhang = w + 1.6 * 3 * 0.6, -w / 2
    free = {"A-B": w * 36 / 8 + P + 1.5 * F, "B-C": second * 25 / 8}
    turns = (w * 216 + second * 125) / 4 + P * 2 * (36 - 4) / 6 + F * 3 * (36 - 9) / 6
    for method, at_b in (("simple", 0), ("continuous", -(turns + 6 * overhang) / 22)):
        expected = {
            "rib_end.A-B.middle": overhang,
            "rib_end.B-A.middle": at_b,
            "rib_span.A-B.middle": free["A-B"] + (overhang + at_b) / 2,
            "rib_span.B-C.middle": free["B-C"] + at_b / 2,
            "rib_span.loaded": 4 * w + 4 * P / 3 + F + (2 * overhang + at_b) / 3,
        }
        assert some(found[method].values, expected) == approx(expected)


def test_a_band_takes_the_load_of_the_ribs_that_it_covers_and_its_own_weight():
    loads = [WEIGHT, load("area", q=5)]
    found = answers(tied((10, 16), (20, 24, 28), (1.0, 0.3), loads=loads), "simple")
    w = 8 * 1.5 + 1.2 * 25 * (0.3 * 1.0 + 0.06 * 0.5)
    assert found["rib_span.A-B.column"] == approx(w * 36 / 8)
    found = answers(tied((10, 16), (20, 24), (0.3, 0.4), loads=loads), "simple")
    w = 8 * 0.25 + 1.2 * 25 * (0.3 * 0.4 + 0.06 * 0.1)
    assert found["rib_span.A-B.column"] == approx(w * 36 / 8)


def test_solid_ends_and_infill_are_factored():
    ends = [{"corners": [[14.5, 20], [16, 28]], "thickness": 0.3}]
    data = on_bearings(zones=ends, loads=[WEIGHT], ribs={"infill": 0.5})
    q = RIBBED + 1.2 * 0.5
    expected = 0.5 * (q * 36 / 8 + (1.2 * 25 * 0.3 - q) * 1.5**2 / 4)
    assert answers(data, "simple")["rib_span.A-B.middle"] == approx(expected)


def test_the_folded_plate_is_given_the_floor_as_drawn():
    data = on_bearings((10, 16, 22), y=(20, 22), loads=WHEELS)
    sizes = {"span": 6, "spans": 2, "spacing": 0.5, "thickness": 0.06, "b": 0.1, "h": 0.3}
    plate = FoldedPlate(RibbedSlab(**sizes, E=E, nu=0.2, ribs=5))
    expected = plate.solve([(2, 0.9, 16), (8, 0.25, 6.4)]).moment(2, 2)
    assert answers(data, "folded_plate")["rib_span.loaded"] == approx(expected)
    for unfit in ((10, 16, 21), (10, 16)):
        wider = {"corners": [[10, 20], [max(unfit[-1], 19), 22]]}
        assert not answers(on_bearings(unfit, y=(20, 22), loads=WHEELS, slab=wider), "folded_plate")


CLOSE = {"spacing": 0.125, "Iy": 1.25e-4}
MOSTLY_BEARINGS = {
    "beams": [{"on": ["C"], "section": "beam"}],
    "columns": [{"at": ["C"], "section": "column"}],
    "bearings": [{"on": ["A"], "clamped": True}, {"on": ["B"]}],
}


def uneven(y):
    return [load("area", q=5), load("area", "dead", q=3, corners=[[11, y[0]], [14, y[-1]]])]


def close_ribs(x, y, **changes):
    return ribbed(x, y, CLOSE, sections=SOFT, **{"loads": uneven(y)} | changes)


def close_and_tied(x, y, **changes):
    along = load("line", w=4, on=[str(n + 1) for n in range(len(y))])
    return tied(x, y, (0.1, 0.4), ribs=CLOSE, loads=[*uneven(y), along], **changes)


def propped(beam, clamped):
    other = "AB".replace(beam, "")
    return {
        "beams": [{"on": [beam], "section": "beam"}],
        "columns": [{"at": [beam], "section": "column"}],
        "bearings": [{"on": [other], "clamped": clamped}],
    }


UNIFORM = {"loads": [load("area", q=5)]}
OVERHUNG = {"slab": {"corners": [[10, 20], [17.5, 36]]}}
LIMITS = {
    "one bay": (lambda: close_ribs((10, 16), (20, 23), **UNIFORM), "cakiroglu halbritter schmid"),
    "behind bearings": (
        lambda: close_ribs((5, 10, 16), LONG, **MOSTLY_BEARINGS),
        "halbritter halbritter_beams schmid slope_deflection",
    ),
    "overhang": (
        lambda: close_ribs((10, 16), LONG, **propped("B", True), **OVERHUNG),
        "schmid cakiroglu",
    ),
    "alternating bays": (
        lambda: close_ribs((10, 16), (20, 21, 23, 24, 26, 27, 29, 30, 32), **UNIFORM),
        "schmid cakiroglu",
    ),
    "two spans, tied": (lambda: close_and_tied((10, 16, 20), LONG), "cakiroglu slope_deflection"),
    "one bay, tied": (lambda: close_and_tied((10, 16, 20), (20, 22)), "cakiroglu"),
    "unequal bays, pinned": (
        lambda: close_ribs((10, 16), (20, 21, 24, 26), **propped("B", False)),
        "cakiroglu",
    ),
    "unequal bays, clamped": (
        lambda: close_ribs((10, 16), (20, 22, 23, 26), **propped("A", True)),
        "cakiroglu",
    ),
}


@pytest.mark.parametrize("name", LIMITS)
def test_with_close_ribs_the_methods_meet_the_classical_solution(name):
    make, methods = LIMITS[name]
    data = make()
    study = worked(data)
    exact = classical(study, data)
    for method in methods.split():
        found = study.answers[method].values
        keys = [key for key in exact if key in found and "largest" not in key]
        assert len(keys) >= 4, method
        for key in keys:
            scale = max(abs(value) for other, value in exact.items() if other[:5] == key[:5])
            # Çakıroğlu's method is approximate: on his own floor, by 4 % of the largest moment.
            slack = (0.04 if method == "cakiroglu" else 0.005) * scale
            assert found[key] == approx(exact[key], rel=0.02, abs=slack), (method, key)


def test_relaxation_finds_the_largest_torque_and_the_tie_beams_moments():
    loads = [load("area", q=5), load("line", w=4, on=["2", "3"])]
    data = tied((10, 16), (20, 22, 25, 26), (0.1, 0.4), ribs=CLOSE, loads=loads)
    study = worked(data)
    exact = classical(study, data)
    assert some(study.answers["cakiroglu"].values, exact) == approx(exact, rel=0.01)


def test_a_band_shortens_the_torsion_beam():
    """Çakıroğlu's Part I on the clear bays, with the covered ribs' load on the band."""
    data = tied((10, 16), (20, 25, 29), (1.0, 0.3), ribs={"Iy": 4e-4}, grid={"storeys": [3, 4]})
    EI, band = E * 4e-4, E * 0.3**3 / 12
    solved = hand.cakiroglu.relax(
        EI=EI / 0.5,
        span=6,
        q=8,
        GJ=[G * 3e-4] * 2,
        bays=[4, 3],
        columns=[E * 0.3 * 0.4**3 / 12 * (4 / 3 + 3.5 / 4)] * 3,
        far_end="symmetric",
        tie_EI=[band - EI / 2, band - EI, band - EI / 2],
        tie_load=[4, 8, 4],
    )
    bar = solved.bars[0]
    on_line = 0.5 * bar.rib_moment(4.0) + solved.tie_moments[1]
    expected = {
        "column.A": abs(solved.column_moments[1]),
        "torque.A": abs(bar.torque(3.75)),
        "rib_end.A-B.middle": 0.5 * bar.rib_moment(2.0),
        "rib_end.B-A.column": on_line,
        "rib_span.A-B.column": on_line + 12 * 36 / 8,
    }
    assert some(answers(data, "cakiroglu"), expected) == approx(expected)


def test_distribution_takes_a_band_and_columns_half_fixed_at_the_next_floor():
    data = tied((10, 16, 20), (20, 24, 28), (1.0, 0.3), ribs={"Iy": 4e-4}, grid={"storeys": [3, 4]})
    strip = hand.FloorStrip(
        spans=[6, 4],
        bay=3,
        spacing=0.5,
        EI=E * 8e-4,
        GJ=[G * 3e-4] * 3,
        columns=[E * 0.3 * 0.4**3 / 12 * (4 / 3 + 3.5 / 4)] * 3,
        tie_EI=[E * (0.3**3 / 12 - 4e-4)] * 2,
    )
    loads = hand.RibLoads.uniform([6, 4], 8)
    tables = [hand.cakiroglu.distribute(strip, loads, **on) for on in ({}, {"on": "ties"})]
    expected = {
        "column.A": abs(sum(table.column_moments[0] for table in tables)),
        "torque.B": abs(sum(table.torques[1] for table in tables)),
        "rib_end.A-B.middle": sum(table.rib_moments(1.5)[0, 0] for table in tables),
    }
    assert some(answers(data, "cakiroglu"), expected) == approx(expected)


def test_schmid_s_eccentric_reaction_includes_the_beam_s_weight():
    beams = [{"on": [on], "section": "beam", "offset": e} for on, e in (("A", 0.1), ("B", -0.1))]
    data = ribbed(y=(20, 23, 28), ribs={"Iy": 4e-4}, beams=beams, sections=SOFT, loads=[WEIGHT])
    overhang, beam = -RIBBED * 0.1**2 / 2, 1.2 * 25 * (0.3 * 0.5 - 0.06 * 0.25)
    typed = hand.schmid.edge_beam(
        EI=E * 8e-4,
        span=5.8,
        q=RIBBED,
        GJ=G * 3e-4,
        bays=(5, 3),
        carry_over=-1,
        support_moment=overhang,
        overhang=overhang,
        reaction=(RIBBED * 3 + beam) * 4,
        eccentricity=0.1,
    ).on_columns(4 * E * 0.3 * 0.4**3 / 12 / 3)
    found = answers(data, "schmid")
    assert [found["column.A"], found["column.B"]] == approx([-typed.column_moment] * 2)


@pytest.mark.parametrize("level", [1, 2])
def test_the_sway_of_columns_that_nothing_links_is_a_cantilever_s(level):
    wind = [load("lateral", level=1, fx=10), load("lateral", "dead", level=2, fx=5, fy=9)]
    study = worked(ribbed(grid={"storeys": [3, 4]}, loads=wind), level)
    EI, (low, high) = 6 * E * 0.3 * 0.4**3 / 12, (16, 6)
    first = (low * 27 / 3 + high * 9 * (21 - 3) / 6) / EI
    second = (low * 9 * (21 - 3) / 6 + high * 343 / 3) / EI
    expected = (low + high) / first if level == 1 else high / (second - first)
    assert study.answers["simple"].values["sway"] == approx(expected)
    assert [(each.fx, each.fy) for each in study.loads] == [(16, 0), (6, 0)]


def test_the_sway_of_tied_columns_is_a_portal_s():
    study = worked(tied((10, 16), (20, 24), (0.3, 0.45)))
    column, beam = E * 0.3 * 0.4**3 / 12 / 3, E * 0.3 * 0.45**3 / 12 / 6
    portal = 24 * column / 9 * (6 * beam + column) / (6 * beam + 4 * column)
    assert study.answers["simple"].values["sway"] == approx(2 * portal)
    (push,) = study.loads
    assert (push.fx > 0, push.fy) == (True, 0)


def test_the_fictitious_beams_of_unequal_spans_and_bays_give_the_classical_sway():
    wind = [load("lateral", level=1, fx=10)]
    data = close_ribs((10, 16, 20), (20, 22, 25, 27), loads=wind)
    solved = grillage.solve(grillage.from_dict(data | {"analysis": {"idealisation": "classical"}}))
    expected = 16 / solved["all"].storey().drift.x
    assert answers(data, "cakiroglu")["sway"] == approx(expected, rel=0.02)


def test_only_two_spans_at_each_end_are_compared():
    keys = {each.key for each in worked(ribbed((10, 14, 18, 22, 26, 30))).questions}
    spans = {key.split(".")[1] for key in keys if key.startswith("rib_span")}
    assert spans == {"A-B", "B-C", "D-E", "E-F"}
    keys = {each.key for each in worked(ribbed(range(10, 42, 4))).questions}
    assert {key[-1] for key in keys if key.startswith("column")} == set("ABCFGH")
    hinged = {each.key for each in worked(on_bearings()).questions}
    assert hinged == {"rib_span.A-B.middle"}


def with_solid_end(start, end):
    return ribbed((10, 16, 19), zones=[{"corners": [[start, 20], [end, 28]], "thickness": 0.3}])


def overhanging(size):
    ends = {"from": 20 - size, "to": 28}
    beams = [{k: [x, y] for k, y in ends.items()} | {"section": "beam"} for x in (10, 16)]
    return ribbed(slab={"corners": [[10, 20 - size], [16, 28]]}, beams=beams)


def with_short_beam(end):
    beams = [{"on": ["A"], "section": "beam"}, {"from": "B/1", "to": [16, end], "section": "beam"}]
    return ribbed(beams=beams, columns=[{"at": ["A", "B/1", "B/2"], "section": "column"}])


@pytest.mark.parametrize(
    ("method", "make", "within", "beyond"),
    [
        ("halbritter", lambda y: ribbed(y=(20, 24, y)), 28.015, 28.025),
        ("schmid", lambda y: ribbed(y=(20, 24, 27, y)), 31, 30),
        ("simple", lambda x: with_solid_end(x, 16.9), 14.05, 13.95),
        ("simple", lambda x: with_solid_end(15, x), 16.95, 17.05),
        ("simple", lambda x: with_solid_end(15, x), 15.9, 15.7),
        ("simple", with_short_beam, 28, 27),
        ("hyperbolic", overhanging, 0.4, 0.6),
        ("cakiroglu", lambda h: tied((10, 16), (20, 24, 28), (0.1, h)), 0.4, 0.3),
        ("schmid", lambda x: ribbed(loads=[WEIGHT, line(3, [x, 20], [x, 24])]), 16, 15),
        ("schmid", lambda x: ribbed(loads=[WEIGHT, load("point", P=3, at=[x, 24])]), 10, 11),
        ("cakiroglu", lambda y: ribbed(loads=[line(3, [10, y], [16, y])]), 28, 27),
    ],
    ids=[
        *("equal bays", "alternating bays", "zone before", "zone after", "zone off the beam"),
        *("short beam", "overhang", "weak tie", "load on a beam", "on a column", "on a line"),
    ],
)
def test_each_limit_from_both_sides(method, make, within, beyond):
    inside, outside = (set(answers(make(size), method)) - {"sway"} for size in (within, beyond))
    assert inside and not outside


def test_which_differences_are_unsafe_and_which_is_the_worst():
    #  key: the grillage's value, the method's, and whether that is unsafe
    table = {
        "end.chief": (-100, -80, True),
        "end.next": (16, 11.2, True),
        "end.small": (14, 1, True),
        "end.just": (50, 49.4, True),
        "end.not quite": (50, 49.6, False),
        "end.more": (50, 70, False),
        "end.over zero": (1.1, 0, True),
        "end.zero of its kind": (0.9, 0, False),
        "torque.zero of its unit": (0.009, 0, False),
        "column.over zero": (0.011, 0, True),
        "sway.stiffer": (0.001, 0.0011, True),
        "sway.softer": (0.001, 0.0005, False),
    }
    questions = [Question(k, "group", "", "kN", float, is_demand="sway" not in k) for k in table]
    exact, found = ({key: row[k] for key, row in table.items()} for k in (0, 1))
    given = {"classical": Answers({"end.chief": -64}), "simple": Answers(found)}
    (_, method), rows = judged(questions, exact, given)
    assert [row.estimates["simple"].unsafe for row in rows] == [row[2] for row in table.values()]
    assert (method.answered, method.unsafe, method.worst_row) == (12, 7, "end.next")
    first = rows[0].estimates["simple"]
    assert (first.difference, first.from_classical) == approx((-0.2, 0.25))


def test_one_weak_length_of_tie_beam_is_enough_to_refuse():
    beams = [
        {"on": list("ABC"), "section": "beam"},
        {"from": "A/2", "to": "B/2", "section": "beam"},
        {"from": "B/2", "to": "C/2", "section": "tie"},
    ]
    strong, weak = (
        answers(ribbed((10, 16, 20), beams=beams, sections={"tie": rectangle(0.1, h)}), "cakiroglu")
        for h in (0.4, 0.3)
    )
    assert strong and not weak


@pytest.mark.parametrize(
    "corners", [(["A/1", "B/3"], ["B/1", "C/3"]), (["A/1", "C/2"], ["A/2", "C/3"])], ids="xy"
)
def test_like_panels_count_as_one(corners):
    whole = ribbed((10, 16, 20))
    parts = whole | {"panels": [whole["panels"][0] | {"corners": each} for each in corners]}
    expected = answers(whole, "cakiroglu")
    assert expected and answers(parts, "cakiroglu") == approx(expected)


def transposed(given, key=None):
    """The same floor with x and y exchanged."""
    if isinstance(given, dict):
        other = {"x": "y", "y": "x", "fx": "fy", "fy": "fx"}
        if key == "column":
            other = {"b": "h", "h": "b"}
        return {other.get(name, name): transposed(value, name) for name, value in given.items()}
    if isinstance(given, list):
        is_point = not isinstance(given[0] if given else "", str | list | dict)
        return given[::-1] if is_point and key != "storeys" else [*map(transposed, given)]
    return "y" if key == "along" else given


@pytest.mark.parametrize(
    "make",
    [
        lambda: with_solid_end(15, 16.9),
        lambda: close_and_tied((10, 16, 20), (20, 22, 24)),
        lambda: on_bearings((10, 16, 22), y=(20, 22), loads=WHEELS),
        lambda: ribbed(loads=[WEIGHT, line(3, [13, 20], [13, 28]), load("lateral", level=1, fx=9)]),
    ],
    ids=["solid ends", "tied", "wheels", "pushed"],
)
def test_ribs_along_y_are_answered_as_those_along_x(make):
    along_x, along_y = worked(make()), worked(transposed(make()))
    assert [each.key for each in along_y.questions] == [each.key for each in along_x.questions]
    for method, expected in along_x.answers.items():
        assert along_y.answers[method].values == approx(expected.values), method

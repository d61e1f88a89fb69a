"""What `compare` reads from a two-way floor, against inputs that are worked from the drawing."""

from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

from grillage.hand import aci, preliminary
from tests.studies.floors import rectangle
from tests.studies.worksheets import WEIGHT, answers, drawn, line, load, some, worked

X, Y = (10, 16, 23, 29.5), (20, 25, 29, 33.5)
ALL_LINES = [{"on": list("ABCD1234"), "section": "beam"}]
LOADS = [WEIGHT, load("area", "dead", q=2), load("area", q=3)]
DEAD, LIVE = 1.2 * (25 * 0.2 + 2), 1.6 * 3
Q = DEAD + LIVE
WALL = {"material": "c", "thickness": 0.2}


def solid(x=X, y=Y, slab=None, **changes):
    return drawn(x, y, {"thickness": 0.2} | (slab or {}), **{"loads": LOADS, "beams": []} | changes)


def on_beams(**changes):
    """Shallow ones, with which the shares of the strips still depend on α and β."""
    given = {
        "sections": {"beam": rectangle(0.3, 0.35)},
        "beams": [ALL_LINES[0] | {"factors": {"bending": 0.5, "torsion": 0.8}}],
        "analysis": {
            "factors": {
                "beams": {"bending": 0.9, "torsion": 0.5},
                "slabs": {"bending": 0.75},
                "columns": {"bending": 0.7},
                "walls": {"bending": 0.6},
            }
        },
        "slab": {"factors": {"bending": 0.8}},
        "loads": [*LOADS, line(4, "A/2", "B/2"), line(7, "B/2", "B/4")],
    }
    return solid(**given | changes)


STEM, EDGE_STEM = 1.2 * 25 * 0.3 * 0.15, 1.2 * 25 * (0.3 * 0.35 - 0.15 * 0.2)
# By direction: the lines, the spans, the column's size, the frame's width and the line loads.
FRAMES = [("ABC", (6, 7), 0.4, 4.5, (1.6 * 4, 0)), ("123", (5, 4), 0.3, 6.5, (0, 1.6 * 7))]


def places(first, last):
    return f"{first}-{last}.end", f"{first}-{last}.span", f"{last}-{first}.end"


@pytest.mark.parametrize("frame", FRAMES, ids="xy")
def test_the_strips_of_a_slab_on_beams(frame):
    (names, spans, column, l2, on_line), expected = frame, {}
    slab_I = 0.75 * 0.8 * l2 * 0.2**3 / 12
    alpha = 0.45 * aci.beam_section(b=0.3, h=0.35, t=0.2, flanges=2).I / slab_I
    beta = 0.4 * aci.beam_section(b=0.3, h=0.35, t=0.2, flanges=1).C / (2 * slab_I)
    assert alpha * l2 / min(spans) < 1 and beta < 2.5
    for span, shares in enumerate([(-0.16, 0.57, -0.70), (-0.65, 0.35, -0.65)]):
        kinds = ("interior" if span else "exterior", "positive", "interior")
        for place, share, kind in zip(places(*names[span : span + 2]), shares, kinds, strict=True):
            unit = share * (spans[span] - column) ** 2 / 8
            own = aci.strip_moments(
                Q * l2 * unit, kind, l1=spans[span], l2=l2, alpha=alpha, beta_t=beta
            )
            direct = (STEM + on_line[span]) * unit
            expected[f"column_strip.{place}"] = own.column_strip + direct
            expected[f"strip_beam.{place}"] = own.beam + direct
            expected[f"middle_strip.{place}"] = own.middle_strip
    assert some(answers(on_beams(), "aci"), expected) == approx(expected)


def test_the_column_moments_and_the_load_that_they_are_set_beside():
    study = worked(on_beams())
    expected = {
        "column.A/2.x": 0.16 * (Q * 4.5 + STEM + 6.4) * 5.6**2 / 8,
        "column.B/1.y": 0.16 * (Q * 6.5 + STEM) * 4.7**2 / 8,
        "column.B/2.x": 0.07 * 4.5 * ((DEAD + LIVE / 2) * 6.6**2 - DEAD * 5.6**2),
        "column.B/2.y": 0.07 * 6.5 * ((DEAD + LIVE / 2) * 4.7**2 - DEAD * 3.7**2),
    }
    assert some(study.answers["aci"].values, expected) == approx(expected)
    assert [each.q for each in study.loads] == approx([LIVE / 2] * 2)
    longer_spans = [((16, 20), (23, 33.5)), ((10, 20), (29.5, 25))]
    assert [each.corners for each in study.loads] == longer_spans
    assert [sorted(each.values()) for each in study.combinations.values()] == [[1, 1.2]] * 2


def test_a_flat_plate_s_edge_is_twisted_over_the_column_s_width():
    found = answers(solid(), "aci")
    beta = (1 - 0.63 * 0.2 / 0.4) * 0.2**3 * 0.4 / 3 / (2 * 4.5 * 0.2**3 / 12)
    at_the_edge = -0.26 * Q * 4.5 * 5.6**2 / 8
    assert found["middle_strip.A-B.end"] == approx(0.25 * beta / 2.5 * at_the_edge)
    assert found["column_strip.B-C.span"] == approx(0.6 * 0.35 * Q * 4.5 * 6.6**2 / 8)


def test_a_clear_span_is_at_least_65_per_cent_of_the_span():
    found = answers(solid(sections={"column": rectangle(0.3, 2.3)}), "aci")
    assert found["column_strip.A-B.span"] == approx(0.6 * 0.52 * Q * 4.5 * (0.65 * 6) ** 2 / 8)


def test_a_waffle_slab_is_as_stiff_as_its_ribs():
    ribs = {"along": "both", "spacing": 0.5, "b": 0.1, "h": 0.3, "Iy": 6e-4, "infill": 0.4}
    edges = [{"on": list("AD14"), "section": "beam"}]
    found = answers(solid(slab={"thickness": 0.08, "ribs": ribs}, beams=edges), "aci")
    q = 1.2 * (25 * (0.3 - 0.22 * 0.8**2) + 0.4 + 2) + LIVE
    beta = aci.beam_section(b=0.3, h=0.5, t=0.08, flanges=1).C / (2 * 9 * 6e-4)
    at_the_edge = -0.30 * q * 4.5 * 5.6**2 / 8
    assert found["middle_strip.A-B.end"] == approx(0.25 * beta / 2.5 * at_the_edge)


def shed(span, across):
    """The uniform load with the midspan moment of a panel's triangle or trapezoid."""
    x = np.linspace(0, span / 2, 2001)
    return 8 * np.trapezoid(Q * np.minimum(x, across / 2) * x, x) / span**2


def two_cycles(names, spans, w, restraints):
    I = 0.45 * 0.3 * 0.35**3 / 12
    solved = preliminary.two_cycles(spans=spans, w=w, I=I, columns=restraints)
    expected = {}
    for span in (0, 1):
        first, last = names[span : span + 2]
        start, end = solved.end_moments[span]
        keys = (f"beam_moment.{place}" for place in places(first, last))
        expected |= dict(zip(keys, (start, solved.midspan[span], end), strict=True))
        expected[f"beam_load.{first}-{last}"] = w[span]
    return expected


ALONG_2 = [shed(s, 5) + shed(s, 4) + STEM + w for s, w in ((6, 6.4), (7, 0), (6.5, 0))]
ALONG_B = [shed(s, 6) + shed(s, 7) + STEM + w for s, w in ((5, 0), (4, 11.2), (4.5, 11.2))]
ABOUT_Y, ABOUT_X = 0.7 * 0.3 * 0.4**3 / 12, 0.7 * 0.4 * 0.3**3 / 12


def test_the_beams_by_two_cycles():
    found, both = answers(on_beams(grid={"storeys": [3, 4]}), "preliminary"), 1 / 3 + 1 / 4
    expected = two_cycles("ABC", (6, 7, 6.5), ALONG_2, both * ABOUT_Y)
    expected |= two_cycles("123", (5, 4, 4.5), ALONG_B, both * ABOUT_X)
    assert some(found, expected) == approx(expected, rel=1e-5)


def test_walls_restrain_a_beam_in_place_of_columns():
    walls = [WALL | {"on": ["A"]}, WALL | {"from": [16, 25], "to": [16, 25.9], "thickness": 0.25}]
    columns = [{"at": ["B/1", "B/3", "B/4", "C", "D"], "section": "column"}]
    data = on_beams(walls=walls, columns=columns, grid={"storeys": [3, 4, 5]})
    inertias = np.array([0.6 * 13.5 * 0.2**3 / 12, 0.6 * 0.9 * 0.25**3 / 12, ABOUT_Y, ABOUT_Y])
    expected = two_cycles("ABC", (6, 7, 6.5), ALONG_2, (1 / 4 + 1 / 5) * inertias)
    found = answers(data, "preliminary", level=2)
    assert some(found, expected) == approx(expected, rel=1e-5)
    assert "beam_load.1-2" not in found


def test_column_loads_take_the_beams_and_line_loads_in_their_areas():
    found = answers(on_beams(loads=[*LOADS, line(4, "B/2", "C/2")]), "preliminary")
    expected = {
        "column_load.corner": Q * 3.25 * 2.5 + EDGE_STEM * (3.25 + 2.5),
        "column_load.edge": Q * 6.75 * 2.5 + EDGE_STEM * 6.75 + STEM * 2.5,
        "column_load.inner": Q * 6.75 * 4.5 + STEM * (6.75 + 4.5) + 6.4 * 3.5,
    }
    assert some(found, expected) == approx(expected)


@pytest.mark.parametrize(
    ("ends", "area"),
    [(([21, 25], [23, 25]), 5.5 * 4.5), (([16, 20], [16, 22]), 6.5 * 3.5)],
    ids=["after", "before"],
)
def test_a_column_s_area_stops_half_way_to_a_wall(ends, area):
    taken = "C/2" if ends[1] == [23, 25] else "B/1"
    at = [f"{a}/{b}" for a in "ABC" for b in "123" if f"{a}/{b}" != taken]
    walls = [WALL | dict(zip(("from", "to"), ends, strict=True))]
    data = solid(X[:3], Y[:3], walls=walls, columns=[{"at": at, "section": "column"}])
    assert answers(data, "preliminary")["column_load.inner"] == approx(Q * area)


def test_a_drop_weighs_on_its_own_column_and_is_spread_for_the_strips():
    drops = [{"at": ["B/2", "B/3", "C/2", "C/3"], "size": [3, 2], "thickness": 0.3}]
    study, extra = worked(solid(zones=drops)), 1.2 * 25 * 0.1 * 6
    assert study.answers["preliminary"].values["column_load.inner"] == approx(
        Q * 6.75 * 4.5 + extra
    )
    assert study.answers["aci"].values["middle_strip.B-C.span"] == approx(
        0.4 * 0.35 * (Q + 4 * extra / (19.5 * 13.5)) * 4.5 * 6.6**2 / 8
    )


class Known:
    """In place of a solved floor: slab moments of x y per width, and beams under 9 per length."""

    def cut(self, x, y, between, level):
        low, high = between
        return SimpleNamespace(My=(x or y) * (high**2 - low**2) / 2)

    def beam(self, name, at, level, side=None):
        return SimpleNamespace(My=100 * at - 4.5 * at**2 + {"before": 0.001}.get(side, 0))


def test_the_solved_floor_is_read_where_the_methods_answer():
    asked = {each.key: each.ask for each in worked(on_beams()).questions}
    expected = {
        "column_strip.A-B.end": 10.2 * (26**2 - 23.75**2) / 2,
        "column_strip.B-C.span": 19.5 * (26**2 - 23.75**2) / 2,
        "middle_strip.C-B.end": 22.8 * (27**2 - 26**2 + 23.75**2 - 22.5**2) / 2,
        "column_strip.1-2.span": 22.5 * (17.25**2 - 14.75**2) / 2,
        "column_strip.3-2.end": 28.85 * (17**2 - 15**2) / 2,
        "strip_beam.B-A.end": 100 * 15.8 - 4.5 * 15.8**2,
        "beam_moment.B-C.end": 100 * 16 - 4.5 * 16**2,
        "beam_moment.B-C.span": 100 * 19.5 - 4.5 * 19.5**2,
        "beam_moment.C-B.end": 100 * 23 - 4.5 * 23**2 + 0.001,
        "beam_load.1-2": 9 - 0.004 / 25,
    }
    assert {key: asked[key](Known()) for key in expected} == approx(expected)


def test_the_frame_is_the_middle_line_that_is_clear_of_openings():
    def moment_at_a(**changes):
        study = worked(solid(y=(20, 24, 28, 32, 36), **changes))
        return next(q for q in study.questions if q.key == "column_strip.A-B.end").ask(Known())

    assert moment_at_a() == approx(10.2 * 2 * 28)
    assert moment_at_a(openings=[{"corners": [[18, 29], [19, 30]]}]) == approx(10.2 * 2 * 24)
    assert moment_at_a(openings=[{"corners": [[18, 25], [19, 26]]}]) == approx(10.2 * 2 * 32)


def with_overhang(size):
    return solid(slab={"corners": [[10 - size, 20], [29.5, 33.5]]})


def with_drops(size):
    return solid(zones=[{"at": ["B/2", "B/3", "C/2", "C/3"], "size": size, "thickness": 0.3}])


def with_stiffer(names, ratio):
    """Square panels, whose beams differ by a stiffness factor alone."""
    others = [name for name in "ABCD1234" if name not in names]
    beams = [
        {"on": list(names), "section": "beam"},
        {"on": others, "section": "beam", "factors": {"bending": 1 / ratio}},
    ]
    return solid((10, 15, 20, 25), (20, 25, 30, 35), beams=beams)


def with_live(q):
    return solid(loads=[*LOADS[:2], load("area", q=q)])


# Inner and edge beams differ in α, so the panel at the middle of an edge has the extreme ratio.
_INNER, _EDGE = (aci.beam_section(b=0.3, h=0.5, t=0.2, flanges=n).I for n in (2, 1))
_UNEVEN = (_INNER + 2 * _EDGE) / (2 * _INNER)


@pytest.mark.parametrize(
    ("make", "within", "beyond"),
    [
        (lambda s: solid((10, 16, 16 + s, 26)), 4, 3.95),
        (lambda s: solid((10, 16, 23, 23 + s)), 8, 8.1),
        (lambda s: solid((10, 14, 18, 22), (20, 27, 34, 34 + s)), 8, 8.1),
        (with_overhang, 0.19, 0.21),
        (with_live, 13.9, 14.1),
        (with_drops, [3.9, 2], [4.1, 2]),
        (with_drops, [2, 2.6], [2, 2.7]),
        (lambda r: with_stiffer("ABCD", r / _UNEVEN), 4.9, 5.1),
        (lambda r: with_stiffer("1234", r / _UNEVEN), 4.9, 5.1),
        (lambda end: solid(loads=[*LOADS, line(1, "A/2", [end, 25])]), 23, 22),
        (lambda y: solid(loads=[*LOADS, load("area", q=1, corners=["A/1", [29.5, y]])]), 33.5, 29),
    ],
    ids=[
        *("spans", "long in x", "long in y", "overhang", "live load", "drop in x", "drop in y"),
        *("stiff in y", "stiff in x", "line load", "area load"),
    ],
)
def test_each_limit_of_the_direct_design_method_from_both_sides(make, within, beyond):
    inside, outside = (worked(make(size)).answers["aci"] for size in (within, beyond))
    assert inside.values and not inside.refusals
    assert outside.refusals and not outside.values


def test_an_opening_silences_only_the_beams_and_columns_beside_it():
    def keys(corners):
        return set(answers(on_beams(openings=[{"corners": corners}]), "preliminary"))

    in_the_far_corner, beside_line_2 = keys([[27, 32], [28, 33]]), keys([[27, 26], [28, 27]])
    assert {"beam_load.A-B", "beam_load.1-2", "column_load.corner"} <= in_the_far_corner
    assert in_the_far_corner - beside_line_2 == {
        "beam_load.A-B",
        "beam_load.B-C",
        *(f"beam_moment.{place}" for place in (*places(*"AB"), *places(*"BC"))),
    }
    assert "beam_load.1-2" not in keys([[18, 32], [19, 33]])


def test_a_beam_that_stops_short_of_a_column_is_none():
    def has_beam(end):
        beams = [
            {"on": list("ABCD134"), "section": "beam"},
            {"from": "A/2", "to": [end, 25], "section": "beam"},
        ]
        return "beam_load.A-B" in answers(solid(beams=beams), "preliminary")

    assert (has_beam(29.2), has_beam(28.5)) == (True, False)

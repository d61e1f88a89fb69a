"""Outlines, arcs, skew members and ribs: where they lie, what they weigh, how they are asked."""

import numpy as np
import pytest
import shapely

import grillage
from grillage.floor.loads.bays import bays_of
from grillage.floor.plan.resolve import resolve
from grillage.schema import checked
from tests.floor.builders import WEIGHT, between, floor, load, on_bearings, panel, rectangle, solved
from tests.plans.builders import (
    RIBS,
    TRAPEZOID,
    carried,
    framed,
    governing,
    outlined,
    round_edge,
    turned,
    weight_of,
)

RECTANGLE = [[0, 0], [7.2, 0], [7.2, 6], [0, 6]]
BOW = [[0, 0], [6, 0], [6, 4], {"via": [3, 7]}, [0, 4]]


def rib_places(data, axis=0):
    return np.array(solved(data).frame.plan.levels[0].slabs[0].rib_lines[axis])


@pytest.mark.parametrize(
    "outline",
    [RECTANGLE, RECTANGLE[::-1], [*RECTANGLE, [0, 0]], ["A/1", [3.1, 0], "B/1", "B/2", "A/2"]],
)
def test_an_outline_of_a_rectangle_is_that_rectangle(outline):
    own = solved(floor(panels=[outlined(outline, ribs=RIBS)]))
    assert governing(own) == pytest.approx(governing(solved(floor())))


def test_a_pressure_covers_an_outline_with_an_arc_less_its_openings():
    hole = [[2, 1], [4, 1], [3, 3]]
    data = on_bearings(
        grid={},
        panels=[outlined(BOW, 0.2)],
        openings=[{"outline": hole}],
        bearings=[between([0, 0], [0, 4]), between([6, 0], [6, 4])],
    )
    assert carried(solved(data)["load"]) == pytest.approx(5 * (24 + np.pi * 4.5 - 2), rel=1e-3)


def test_a_load_of_any_outline_has_its_force_and_its_centre():
    patch = shapely.Polygon([[1, 1], [6, 1.5], [3, 2.5], [4, 4.5], [1.5, 4]])
    result = solved(framed(loads=[load("area", q=3, outline=list(patch.exterior.coords))]))
    _, _, fz, mx, my, _ = np.array([result["load"].reaction(place) for place in TRAPEZOID]).T
    (x, y), total = np.transpose(TRAPEZOID), 3 * patch.area
    assert fz.sum() == pytest.approx(total)
    assert fz @ y + mx.sum() == pytest.approx(total * patch.centroid.y)
    assert fz @ x - my.sum() == pytest.approx(total * patch.centroid.x)


def test_a_curved_line_load_is_as_long_as_its_arc():
    loads = [load("line", w=2, **between([2, 2], [6, 2], via=[4, 4]))]
    assert carried(solved(framed(loads=loads))["load"]) == pytest.approx(2 * 2 * np.pi)


def test_a_skew_frame_weighs_what_its_concrete_does():
    slab = shapely.Polygon(TRAPEZOID)
    columns = shapely.MultiPoint(TRAPEZOID).buffer(0.2, cap_style="square")
    webs = slab.exterior.buffer(0.15, join_style="mitre") - columns
    volume = columns.area * 3 + webs.area * 0.6 + (slab - webs - columns).area * 0.2
    assert weight_of(framed(ribs=None)) == pytest.approx(WEIGHT * volume, rel=1e-4)


def test_ribs_lie_whole_spacings_from_their_place_whatever_the_grid():
    data = floor(panels=[panel(through=[0, 2.95])])
    data["grid"]["y"]["1a"] = 2.0
    data["columns"] = [{"at": ["1", "2"], "section": "column"}]
    assert rib_places(data) == pytest.approx(0.55 + 0.6 * np.arange(10))


@pytest.mark.parametrize(("angle", "spacing"), [(0, [0.9, 0.6]), (90, [0.6, 0.9])])
def test_a_waffle_has_its_own_spacing_each_way(angle, spacing):
    data = floor(panels=[panel(along="both", spacing=spacing, angle=angle, through="A/1")])
    assert np.diff(rib_places(data, 0)) == pytest.approx(np.full(10, 0.6))
    assert np.diff(rib_places(data, 1)) == pytest.approx(np.full(8, 0.9))


def test_with_no_grid_the_supports_set_out_the_ribs():
    beams = [*round_edge(RECTANGLE, section="beam"), between([0, 2.5], [7.2, 2.5], section="beam")]
    columns = [{"at": [*RECTANGLE, [0, 4.4]], "section": "column"}]
    lines = rib_places(framed(RECTANGLE, beams=beams, columns=columns))
    assert np.abs(lines[:, None] - [2.5, 4.4]).min(axis=0) == pytest.approx([0, 0])


@pytest.mark.parametrize("along", [30, 120, -60, 210])
def test_ribs_at_an_angle_span_as_simple_beams(along):
    """A strip 6 m long on two bearings, turned with its ribs: w L² / 8 in an inner one."""
    corners = [turned(at, along) for at in ([0, -3], [6, -3], [6, 3], [0, 3])]
    panels = [
        outlined(corners, 0.05, ribs=RIBS | {"along": along, "through": [0, 0], "edge_b": 0.06})
    ]
    bearings = [between(corners[0], corners[3]), between(corners[1], corners[2])]
    case = solved(on_bearings(grid={}, panels=panels, bearings=bearings))["load"]
    assert case.rib(*turned([3, 0], along)).My == pytest.approx(5 * 0.6 * 36 / 8, rel=0.02)


def test_a_skew_beam_is_asked_by_distance_or_by_place_from_its_own_start():
    data = framed()
    data["grid"] |= {"x": {"A": 8.0}}
    data["beams"][1]["name"] = "east"
    case, length = solved(data)["load"], np.hypot(2, 5)
    middle = case.beam("east", length / 2)
    assert case.beam("east", [8, 2.5]) == pytest.approx(middle)
    assert case.beam("east", "A") == pytest.approx(middle)
    data["beams"][1] |= between([9, 5], [7, 0])
    back = solved(data)["load"]
    for at in (1.0, round(length, 3)):
        there, here = case.beam("east", at), back.beam("east", max(length - at, 0))
        assert (here.My, here.T, -here.Vz) == pytest.approx((there.My, there.T, there.Vz), rel=1e-3)


def test_a_side_beam_takes_its_load_whichever_way_it_runs():
    corners = [turned(at, 20) for at in RECTANGLE]
    data = framed(
        corners, RIBS | {"along": 20}, loads=[load("point", P=9, at=turned([3, 0.3], 20))]
    )
    reverse = data | {"beams": round_edge(corners[::-1], section="beam")}
    assert governing(solved(reverse)) == pytest.approx(governing(solved(data)))


def test_a_skew_beam_leaves_a_column_where_its_axis_does():
    case = solved(framed())["load"]
    name, inset = "(7, 0)-(9, 5)", 0.2 * np.hypot(2, 5) / 5
    assert case.beam(name, 0, face=True) == pytest.approx(case.beam(name, inset))


def test_a_turned_column_has_its_forces_in_its_own_axes():
    sections = floor()["sections"] | {"blade": rectangle(0.3, 0.7), "across": rectangle(0.7, 0.3)}
    loads = [load("area", q=5), load("lateral", level=1, fx=10, fy=4)]
    first, second = (
        solved(
            floor(
                sections=sections, loads=loads, columns=[{"at": ["A", "B"], "fixity": 0.3, **keys}]
            )
        )["load"]
        for keys in ({"section": "across"}, {"section": "blade", "angle": 90})
    )
    square, own = first.column("A/1"), second.column("A/1")
    assert (own.N, own.My, own.Mz) == pytest.approx((square.N, -square.Mz, square.My))
    assert second.storey().shear == pytest.approx((10, 4))
    assert second.reaction("A/1") == pytest.approx(first.reaction("A/1"), abs=1e-6)


def test_slab_forces_are_in_global_axes_but_govern_in_the_panel_s_own():
    def plate(degrees):
        corners = [turned(at, degrees) for at in RECTANGLE]
        return solved(
            on_bearings(grid={}, panels=[outlined(corners, 0.2)], bearings=round_edge(corners))
        )

    square, skew = plate(0), plate(30)
    own, found = square["load"].slab(1.5, 1.0), skew["load"].slab(*turned([1.5, 1.0], 30))
    axes = np.array([turned([1, 0], 30), turned([0, 1], 30)])
    moments = axes.T @ [[own.mx, own.mxy], [own.mxy, own.my]] @ axes
    assert found == pytest.approx((moments[0, 0], moments[1, 1], moments[0, 1]))
    assert (found.vx, found.vy) == pytest.approx([own.vx, own.vy] @ axes)
    assert governing(skew)["slab_sagging"] == pytest.approx(governing(square)["slab_sagging"])


def test_patterns_follow_a_skew_beam():
    data = framed(RECTANGLE, cases={"load": {"pattern": True}})
    data["beams"].append(between([2.2, 0], [5, 6], section="beam", name="spine"))
    bays = {
        "west": [[0, 0], [2.2, 0], [5, 6], [0, 6]],
        "east": [[2.2, 0], [7.2, 0], [7.2, 6], [5, 6]],
    }
    loads = [load("area", name, q=5, outline=outline) for name, outline in bays.items()]
    apart = solved(data | {"cases": {}, "loads": loads})
    torques = sorted(apart[name].beam("spine", 1.0).T for name in bays)
    found = solved(data)["load"].beam("spine", 1.0).T
    assert torques[0] < 0 < torques[1]
    assert (found.min, found.max) == pytest.approx(torques, rel=1e-3)


def test_skew_beams_that_end_on_skew_edges_and_in_a_notch_part_their_bays():
    notch, west, south = [5.2, 5.1], [-0.9, 4.4], [4.6, -0.3]
    bays = {
        "corner": [[0, 0], south, notch, west],
        "north": [west, notch, [4.4, 9.8], [-1.1, 9.0]],
        "east": [south, [9.5, 0.4], [10.3, 4.3], notch],
    }
    data = framed([[0, 0], *bays["east"], *bays["north"][2:], west], ribs=None)
    data["beams"] += [between(end, notch, section="beam") for end in (west, south)]
    loads = [load("area", name, q=5, outline=outline) for name, outline in bays.items()]
    apart = solved(data | {"loads": loads})
    whole = solved(data | {"cases": {"load": {"pattern": True}}})["load"]
    for place in ([0, 0], [-1.1, 9.0], [10.3, 4.3]):
        parts = np.array([apart[name].reaction(place).fz for name in bays])
        found = whole.reaction(place).fz
        assert parts.min() < -0.3
        assert [found.min, found.max] == pytest.approx(
            [parts[parts < 0].sum(), parts[parts > 0].sum()], rel=0.01
        )


@pytest.mark.parametrize("lean", [0.0, 1.2])
@pytest.mark.parametrize("end", [[24, 13], [23, 13.275]], ids=["meets", "short"])
def test_a_skew_beam_parts_its_own_bay_as_far_as_the_next_beam(lean, end):
    foot, head, tee, tip = [24 - lean, 10], [24 + lean, 16], [24, 13], [20, 14.1]
    data = framed([[20, 10], [28, 10], [28, 16], [20, 16]], ribs=None)
    data["beams"] += [between(*ends, section="beam") for ends in ((foot, head), (tip, end))]
    plan = resolve(checked(grillage.from_dict(data)))
    level = plan.levels[0]
    areas = shapely.area(shapely.intersection(list(bays_of(plan, level).values()), level.surface))
    drawn = [
        [[20, 10], foot, tee, tip],
        [tip, tee, head, [20, 16]],
        [foot, [28, 10], [28, 16], head],
    ]
    expected = sorted(shapely.area(shapely.polygons(drawn)))
    assert sorted(areas[areas > 1e-6]) == pytest.approx(expected, rel=1e-3)


def test_skew_edges_at_the_outer_faces_of_their_beams_meet_on_the_beams_lines():
    axes = shapely.Polygon(TRAPEZOID)
    faces = shapely.get_coordinates(axes.buffer(0.15, join_style="mitre"))[:-1].round(4).tolist()
    data = framed(ribs=None, panels=[outlined(faces, 0.2)])
    assert shapely.hausdorff_distance(solved(data).frame.levels[0].deck.region, axes) < 1e-3


def test_an_edge_at_the_outer_face_of_a_curved_beam_is_carried_by_it():
    def balcony(radius):
        outline = [[radius, 0], {"via": [0, radius]}, [-radius, 0]]
        beams = [between([3, 0], [-3, 0], via=[0, 3], name="bow"), between([-3, 0], [3, 0])]
        data = framed(
            panels=[outlined(outline, 0.15)],
            beams=[beam | {"section": "beam"} for beam in beams],
            columns=[{"at": [[3, 0], [0, 3], [-3, 0]], "section": "column"}],
            loads=[load("point", P=10, at=[1, 1]), load("area", "all", q=1)],
        )
        return solved(data)

    on_line, at_face = balcony(3.0), balcony(3.15)
    assert carried(at_face["all"]) == pytest.approx(np.pi * 3.15**2 / 2, rel=2e-3)
    moments = [own["load"].beam("bow", 2.0).My for own in (at_face, on_line)]
    assert moments[0] == pytest.approx(moments[1], rel=5e-3)


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"panels": [outlined([[0, 0], [4, 4], [4, 0], [0, 4]])]},
            r"panels\[1\].outline.*crosses.*\(2, 2\)",
        ),
        ({"panels": [outlined([[0, 0], [2, 2], [4, 4]])]}, "enclose no area"),
        ({"panels": [outlined([[0, 0], [4, 4], [0, 0]])]}, "enclose no area"),
        ({"panels": [outlined(TRAPEZOID, corners=[[0, 0], [1, 1]])]}, "either two opposite"),
        (
            {"panels": [outlined([[0, 0], {"via": [2, 1]}, {"via": [3, 1]}, [4, 0]])]},
            "an arc needs",
        ),
        ({"panels": [outlined([[0, 0], {"via": [9, 0]}, [4, 0], [2, 3]])]}, "no arc runs"),
        ({"panels": [outlined(TRAPEZOID, ribs=RIBS | {"spacing": [0.6, 0.9]})]}, "one spacing"),
        ({"panels": [outlined(TRAPEZOID, ribs=RIBS | {"along": 20, "angle": 5})]}, "angle already"),
        (
            {"panels": [outlined(TRAPEZOID), outlined([[3, 3], [12, 3], [9, 9]])]},
            r"overlaps.*\[\[zones",
        ),
        ({"beams": [between([0, 0], [9, 5], section="beam")] * 2}, "runs along"),
        ({"analysis": {"idealisation": "classical"}}, "skew or curved"),
        ({"loads": [load("area", q=1, outline=[[20, 0], [21, 0], [21, 1]])]}, "off the floor"),
    ],
)
def test_a_bad_shape_is_refused(tables, message):
    with pytest.raises(grillage.ModelError, match=message):
        solved(framed(**tables))


SIDES = round_edge(TRAPEZOID, section="beam")
HALVES = [[0, 0], [3, 0], [5, 5.5], [1, 6]], [[3.1, 0], [7, 0], [9, 5], [5.1, 5.4875]]


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (
            {"beams": [*SIDES, between([3, 0], [4, 5.37], section="beam")]},
            "short of beam (9, 5)-(1, 6) at (4, 5.37)",
        ),
        (
            {"columns": [{"at": [*TRAPEZOID, [3.5, 0.45]], "section": "column"}]},
            "0.1 clear of column (3.5, 0.45)",
        ),
        (
            {"beams": [*SIDES[1:], between([0, -0.25], [7, -0.25], section="beam")]},
            "0.1 clear of the slab's edge at (3.5, -0.25)",
        ),
        (
            {"panels": [outlined(own, ribs=RIBS) for own in HALVES]},
            "panels[1] and panels[2] are 0.09",
        ),
    ],
)
def test_a_near_miss_gets_a_warning_with_its_place(tables, message):
    warnings = solved(framed(**tables)).warnings
    assert any(message in warning for warning in warnings), warnings


def test_a_sound_skew_floor_is_warned_only_of_its_mesh():
    (warning,) = solved(framed()).warnings
    assert "analysis.refinement = 2" in warning


def test_ribs_at_a_sharp_angle_to_a_beam_get_a_warning():
    warning, _ = solved(framed(RECTANGLE, RIBS | {"along": 30})).warnings
    assert "ribs meet beam y=0, y=6 at under 40°" in warning

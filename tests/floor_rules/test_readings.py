"""Results where the slab adds to a web, on upper levels, and off the middle of a plan."""

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.floor.loads.fragments import nearest_webs, webs_under
from grillage.floor.loads.handing import patch_loads
from grillage.floor.loads.loader import floor_loads
from grillage.floor.loads.routes import Route
from grillage.floor.plan.patches import forces_at
from grillage.floor.results.resultants import reaction
from grillage.floor.results.spanning import Spanning
from grillage.floor.results.vehicle_search import MovingVehicle
from tests.floor.builders import WEIGHT, between, load, panel, solved
from tests.floor_parts.bays import (
    ALL_ROUND,
    CLASSICAL,
    COARSE,
    GRID,
    KITE,
    RIBS,
    SOLID,
    TALL,
    WALL,
    WIDE,
    bay,
    deck_of,
    frame_of,
    kite,
    resting,
    sized,
    weight_and_centre,
)
from tests.floor_parts.test_answers import simple
from tests.floor_parts.test_joints import pieces_named
from tests.plans.builders import outlined, round_edge, turned

TWO_SPANS = GRID | {"x": {"A": 2, "B": 7, "C": 11}}


def test_the_slab_loads_a_beam_all_along_it_and_not_at_its_nodes():
    result = solved(bay(panels=[SOLID], analysis=COARSE))
    case, deck = result["load"], result.frame.levels[0].deck
    nodes = deck.pieces.extent[pieces_named(deck, "A"), 0]
    inner = nodes[(nodes > 1.3) & (nodes < 3.7)]
    assert len(inner) > 3 and np.ptp(np.diff(nodes)) > 0.05
    for at in inner:
        before, after = (case.beam("A", at, side=side) for side in ("before", "after"))
        assert before[2::2] == approx(after[2::2], abs=1e-6)


def test_a_rib_s_torque_has_no_step_at_its_nodes():
    result = solved(resting(panels=[WIDE], loads=[load("point", P=10, at=[4, 2])]))
    case, deck = result["load"], result.frame.levels[0].deck
    for x in deck.pieces.extent[pieces_named(deck, "y=4"), 0][1:]:
        before, after = (case.rib(x, 4, side=side).T for side in ("before", "after"))
        assert before == approx(after, abs=1e-9) and abs(before) > 1e-4


def test_the_beams_round_a_square_bay_share_its_load_at_their_ends():
    grid, beams = GRID | {"x": {"A": 2, "B": 5}}, [{"on": ALL_ROUND, "section": "beam"}]
    data = bay(grid=grid, panels=[WIDE | {"ribs": RIBS | {"along": "both", "spacing": 1.0}}])
    data["panels"][0]["ribs"].pop("through")
    data |= {"beams": beams, "sections": sized(column=(0.1, 0.1))}
    case = solved(data | {"loads": [load("point", P=8, at=[3.5, 2.5])]})["load"]
    assert [case.beam(name, at).Vz for name, at in (("A", 1), ("1", 5))] == approx([1, -1], 0.03)


@pytest.mark.parametrize(
    ("corners", "is_warned"),
    [([[4.2, 1.25], [4.6, 1.65]], True), ([[4.2, 1.3], [5.1, 2.5]], False)],
)
def test_ribs_have_all_the_shear_beside_an_opening_or_else_the_run_warns(corners, is_warned):
    data = resting(panels=[panel([[2, 1], [7, 2.8]], spacing=0.9)], openings=[{"corners": corners}])
    result = solved(data | {"loads": [load("point", P=10, at=[3, 1])]})
    assert any("corner between two ribs" in text for text in result.warnings) == is_warned
    for x in (3.7, 3.9, 4.1, 5.2, 5.4):
        shear = sum(result["load"].rib(x, y).Vz for y in (1, 1.9, 2.8))
        assert shear == approx(-2, rel=0.1 if is_warned else 1e-6)


@pytest.mark.parametrize("angle", [35, 215])
def test_a_skew_band_has_the_forces_of_a_simple_span(angle):
    def at(*points):
        return [turned(point, angle) for point in points]

    data = resting(
        grid={}, panels=[outlined(at([2, 0.8], [7, 0.8], [7, 2.2], [2, 2.2]), 0.08)], bearings=[]
    )
    data["beams"] = [between(*at([2, 1.5], [7, 1.5]), section="beam", name="band")]
    data["bearings"] = [between(*at([x, 0.5], [x, 2.5])) for x in (2, 7)]
    data |= {
        "sections": sized(beam=(1.0, 0.5)),
        "loads": [load("point", P=10, at=at([4.5, 1.5])[0])],
    }
    case = solved(data)["load"]
    for far in (0.3, 1.1, 3.7):
        assert case.beam("band", far)[2::2] == approx(
            (5 - 10 * (far > 2.5), 5 * min(far, 5 - far)), 0.02
        )


def irregular(mirror, order, zoned):
    def at(*points):
        return [turned([x, y * mirror], 160 * (mirror < 0)) for x, y in points]

    ribs = RIBS | {"along": 160 * (mirror < 0), "spacing": 0.9, "through": at([4, 2.07])[0]}
    data = kite(panels=[outlined(at(*KITE), ribs=ribs)])
    data["beams"] = round_edge(at(*KITE)[::order], section="beam")
    data["columns"] = [{"at": at(*KITE), "section": "column", "angle": 160 * (mirror < 0)}]
    data["zones"] = [{"outline": at([3.7, 1.5], [5.1, 1.3], [4.9, 3.3], [4, 3]), "thickness": 0.38}]
    state = solved(data | {"zones": data["zones"] * zoned})["load"].state
    ends = [state.extremes(name) for name in ("Vz", "T", "My")]
    return np.sort([np.maximum(own.high, -own.low) for own in ends])


@pytest.mark.parametrize("zoned", [False, True])
def test_every_bar_has_the_same_forces_when_mirrored_and_drawn_the_other_way(zoned):
    drawn = irregular(1, 1, zoned)
    assert (np.abs(irregular(-1, -1, zoned) - drawn).max(axis=1) < 0.01 * drawn.max(axis=1)).all()


@pytest.fixture(scope="module")
def storeys():
    """Two like floors on bearings, with the same loads in the second case."""
    loads = [load("area", "first", q=1.0, levels=[1]), load("self_weight")]
    loads += [
        load("area", "live", q=2.0, levels=[2]),
        load("point", "live", P=3, at=[3, 2], levels=[2]),
    ]
    panels = [panel([[2, 1], [7, 2.5]], spacing=1.5), panel([[2, 2.5], [7, 4]], 0.2, None)]
    return solved(resting(grid=TALL, panels=panels, loads=loads, analysis=COARSE))


def test_an_upper_level_answers_as_the_lower_one_does(storeys):
    case = storeys["load"]
    for ask, place in (
        (case.rib, (3.3, 1)),
        (case.slab, (3.3, 3.2)),
        (case.deflection, (3.3, 3.2)),
    ):
        assert ask(*place, level=2) == approx(ask(*place, level=1), abs=1e-9)
    assert storeys["live"].slab(3.3, 3.2, level=1) == approx((0, 0, 0), abs=1e-9)
    assert storeys["live"].slab(3.3, 3.2, level=2).mx > 1


def test_a_cut_has_the_self_weight_of_a_case_that_is_not_the_first(storeys):
    weight = WEIGHT * (1.5 * 0.28 + 0.12 * (0.3 + 0.08 / 2) + 0.06 * 0.3 + 0.06 * 0.18)
    for level in (1, 2):
        assert storeys["load"].cut(x=3.3, level=level)[2::2] == approx(simple(weight, 3.3), 0.002)


def test_an_influence_surface_loads_the_level_of_its_own_result(storeys):
    influence = storeys.influence
    assert [influence.slab(3.3, 3.2, level=k).mx.level for k in (1, 2)] == [1, 2]
    assert [influence.rib(3.3, 1, level=k).My.level for k in (1, 2)] == [1, 2]
    assert np.diff(influence.rib(3.3, 1).My.grid().x).max() == approx(5 / 80, rel=0.05)


def test_an_influence_surface_is_read_at_any_number_of_points(storeys, monkeypatch):
    surface, x = storeys.influence.cut(x=4).My, np.linspace(2.5, 6.5, 7)
    monkeypatch.setattr("grillage.floor.results.influence._POINTS_AT_ONCE", 3)
    assert surface.at(x, 1) == approx(np.minimum(0.6 * (x - 2), 0.4 * (7 - x)))


def test_a_wall_s_influence_is_that_of_the_floor_at_its_top():
    data = resting(["B"], grid=TALL, panels=[WIDE], walls=[WALL | {"on": ["A"]}])
    assert [solved(data).influence.wall("A", storey).N.level for storey in (1, 2)] == [1, 2]


def test_a_load_on_an_upper_level_reaches_that_level_s_nodes():
    frame = frame_of(resting(grid=TALL, panels=[SOLID], analysis=COARSE))
    rows = patch_loads(frame.levels[1], forces_at(np.array([[3.3, 2.2]]), 1.0), 1)
    assert weight_and_centre(frame.structure, rows) == approx((1, 3.3, 2.2))
    assert frame.structure.coordinates[rows.nodal.node, 2] == approx(6)


@pytest.mark.parametrize("sign", [1, -1])
def test_a_storey_that_turns_drifts_most_at_the_edge_that_is_pushed(sign):
    loads = [load("lateral", level=1, fy=10, at=[4.5 + 2 * sign, 2.5])]
    result = solved(bay(panels=[WIDE], loads=loads, analysis=CLASSICAL))
    moved = result["load"].state.displacements[result.frame.levels[0].nodes]
    assert result["load"].storey(1).largest_drift.y == approx(moved[:, 1].max())
    assert abs(result["load"].storey(1).largest_drift.x) == approx(np.abs(moved[:, 0]).max())


def test_a_column_on_a_raised_slab_has_the_moments_of_its_storey_s_height():
    data = bay(grid=TALL, panels=[WIDE | {"top": 0.2}], loads=[load("lateral", level=2, fx=8)])
    top, foot = (solved(data)["load"].column("A/1", 2, end) for end in ("top", "bottom"))
    assert (top.Vz, top.My - foot.My) == approx((2, 2 * 3))


def test_walls_of_one_name_have_one_reaction_about_their_common_centre():
    panels = [panel([[2, 1], [7, 2]], spacing=1.0), panel([[2, 3], [7, 4.5]], spacing=1.5)]
    walls = [between([2, 1], [2, 2], **WALL), between([2, 3], [2, 4.5], **WALL)]
    result = solved(resting(["B"], panels=panels, walls=walls))
    case, footings = result["load"], [f for f in result.frame.footings if f.kind == "wall"]
    both = case.state.read(reaction(result.frame, result.locator.elements, footings))
    first, second = (case.reaction(footing.name) for footing in footings)
    assert both[3] == approx(first.mx + second.mx + 1.125 * (second.fz - first.fz))


def test_a_rib_along_y_is_asked_for_by_that_letter_in_a_skew_waffle():
    ribs = RIBS | {"along": "both", "angle": 10, "spacing": 1.5, "through": [4, 2.5]}
    case = solved(resting(panels=[panel() | {"ribs": ribs}]))["load"]
    assert case.rib(4, 2.5, along="y") == approx(case.rib(4, 2.5, along=100))


@pytest.mark.parametrize(("aside", "is_found"), [(0.05, True), (0.07, False)])
def test_a_rib_is_found_through_a_zone_within_its_width(aside, is_found):
    zones = [{"corners": [[3.5, 1], [5.5, 4]], "thickness": 0.38}]
    locator = solved(resting(panels=[WIDE], zones=zones, analysis=COARSE)).locator
    if is_found:
        assert locator.rib(4.5, 2.5 + aside).between == approx((1.75, 3.25))
    else:
        with pytest.raises(grillage.ModelError, match="no rib"):
            locator.rib(4.5, 2.5 + aside)


def test_the_span_of_a_skew_cantilever_beam_is_its_own_length():
    places = [turned(point, 30) for point in ([2, 1], [7, 1], [8.5, 1], [8.5, 3], [7, 3], [2, 3])]
    beams = [between(places[0], places[2], section="beam", name="edge")]
    columns = [{"at": [places[k] for k in (0, 1, 4, 5)], "section": "column", "angle": 30}]
    data = kite(panels=[outlined(places, 0.2)], beams=beams, columns=columns, analysis=COARSE)
    spanning = Spanning(deck_of(data))
    found = [spanning.of_member("edge", at, np.zeros(2)) for at in (0.1, 4.9, 5.1, 6.5, 5.0)]
    assert found == approx([5, 5, 1.5, 1.5, 6.5])


def test_each_part_of_a_cut_rib_has_its_own_span():
    spanning = Spanning(deck_of(resting(panels=[WIDE], openings=[{"corners": [[3, 2], [5, 3]]}])))
    found = [spanning.of_member("y=2.5", x, np.array([x, 2.5])) for x in (2.1, 3, 5, 6.9)]
    assert found == approx([1, 1, 2, 2])


def test_a_waffle_s_rib_between_its_columns_spans_no_more_than_its_bay():
    columns = [{"at": list("ABC"), "section": "column"}]
    ribs = panel(["A/1", "C/2"], along="both", spacing=1.5)
    spanning = Spanning(deck_of(bay(grid=TWO_SPANS, panels=[ribs], beams=[], columns=columns)))
    assert spanning.of_member("y=2.5", 9, np.array([9, 2.5])) == approx(5)


def test_a_slab_that_hangs_from_one_wall_is_a_cantilever_near_it_too():
    grid = GRID | {"y": {"1": 1, "2": 9}}
    data = resting(grid=grid, panels=[SOLID], bearings=[{"on": ["A"], "clamped": True}])
    spanning = Spanning(deck_of(data | {"analysis": COARSE}))
    assert spanning.of_slab(np.array([2.9, 5])) == approx(0.9)


@pytest.mark.parametrize("x", [3.0, 6.0])
def test_a_line_load_across_one_span_has_the_equivalent_load_of_statics(x):
    """Each of two ribs has half of it, over a spacing of 1.5."""
    loads = [load("point", P=6, at=[x, y]) for y in (1, 2.5)]
    data = resting(panels=[panel([[2, 1], [7, 2.5]], spacing=1.5)], loads=loads)
    found = solved(data).equivalent_load("load")
    assert (found.sagging, found.shear) == approx((8 * 4.8 / (25 * 1.5), 2 * 4.8 / (5 * 1.5)))


def test_a_vehicle_tells_how_many_of_its_positions_are_done():
    told = []
    mover = MovingVehicle.__new__(MovingVehicle)
    mover._progress = lambda *counts: told.append(counts)
    assert [len(some) for some in mover._batches(list(range(7)), 3)] == [3, 3, 1]
    assert told == [(3, 7), (6, 7), (7, 7)]


def route_on(panels, **keys):
    vehicles = {"car": {"wheels": [{"at": [0, 0], "P": 5}]}}
    frame = frame_of(
        resting(panels=panels, vehicles=vehicles, loads=[load("vehicle", vehicle="car", **keys)])
    )
    return Route(frame, frame.plan.floor.loads[0], ("loads", 0))


def test_a_vehicle_s_step_follows_the_closer_spacing_of_a_waffle():
    ribs = panel([[2, 1], [7, 4]], along="both", spacing=[1.5, 0.25])
    assert route_on([ribs], search=True).step == approx(0.125)


def test_a_square_of_parked_vehicles_needs_its_stall():
    assert len(route_on([WIDE], at=[3, 2], rows=2, per_row=2, stall=[1, 1]).wheels) == 4
    with pytest.raises(grillage.ModelError, match="need `stall"):
        route_on([WIDE], at=[3, 2], rows=2, per_row=2)


def test_a_load_on_a_beam_between_two_bays_is_halved():
    data = bay(grid=TWO_SPANS, panels=[panel(["A/1", "C/2"], spacing=1.5)])
    data |= {"loads": [load("point", P=8, at=[7, 2])], "cases": {"load": {"pattern": True}}}
    assert floor_loads(frame_of(data)).drawn[0].force == approx([4, 4])


@pytest.mark.parametrize("keys", [{"T": 1, "at": 0.9}, {"t": 1, "between": [2, 4.1]}])
def test_a_torque_beyond_either_end_of_its_beam_is_refused(keys):
    with pytest.raises(grillage.ModelError, match="put the torque on it"):
        floor_loads(frame_of(bay(panels=[WIDE], loads=[load("torque", beam="A", **keys)])))


def test_a_load_lies_on_the_nearer_of_two_beams_and_on_none_past_its_end():
    beams = [between([x, 1], [x, 3], section="beam") for x in (4, 4.2)]
    deck = deck_of(resting(panels=[SOLID], beams=beams, analysis=COARSE))
    piece = webs_under(deck, forces_at(np.array([[4.08, 2.1], [4.12, 2.1], [4, 3.1]]), 1.0))
    assert [deck.pieces.names[k] for k in piece[:2]] == ["x=4", "x=4.2"] and piece[2] == -1


def test_a_beam_runs_on_to_the_far_face_of_a_wider_one_at_a_corner():
    beams = [{"on": ["A"], "section": "beam"}, {"on": ["1"], "section": "wide"}]
    deck = deck_of(bay(panels=[WIDE], beams=beams, sections=sized(wide=(0.6, 0.6))))
    assert nearest_webs(deck, np.array([[1.9, 0.72]]))[1] == approx([0])


def test_an_upstand_on_a_raised_slab_weighs_what_lies_outside_that_slab():
    beams = [between([4, 1], [4, 4], section="beam", top=0.75)]
    data = resting(panels=[SOLID | {"top": 0.25}], beams=beams, loads=[load("self_weight")])
    frame = frame_of(data | {"analysis": COARSE})
    weight = weight_and_centre(frame.structure, floor_loads(frame).loading.loads)[0]
    assert weight == approx(WEIGHT * (15 * 0.2 + 3 * 0.3 * 0.5))


def test_a_classical_load_between_ribs_along_y_follows_the_lever_rule():
    data = resting("12", panels=[panel(along="y", spacing=2.5)], analysis=CLASSICAL)
    case = solved(data | {"loads": [load("point", P=10, at=[2.5, 2.5])]})["load"]
    assert [case.rib(x, 2).Vz for x in (2, 4.5, 7)] == approx([4, 1, 0])


def test_a_free_skew_floor_with_offset_beams_takes_a_gradient_without_force():
    data = kite(0.08, RIBS | {"spacing": 1.5}, columns=[], grid={})
    data["bearings"] = [between(*KITE[:2], spring=1e-3), between(*KITE[2:], spring=1e-3)]
    data["materials"]["concrete"]["alpha"] = 1e-5
    state = solved(data | {"loads": [load("temperature", uniform=20, gradient=50)]})["load"].state
    for name in ("N", "T", "My", "Mz"):
        assert state.extremes(name).high == approx(0, abs=1e-3)


def test_the_limit_on_parked_vehicles_counts_every_wheel(monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_VEHICLE_POSITIONS", "7")
    vehicles = {"car": {"wheels": [{"at": [0, y], "P": 5} for y in (0, 0.5)]}}
    loads = [load("vehicle", vehicle="car", at=[3, 2], rows=2, per_row=2, stall=[1, 1])]
    with pytest.raises(grillage.ModelError, match="park fewer"):
        floor_loads(frame_of(resting(panels=[WIDE], vehicles=vehicles, loads=loads)))

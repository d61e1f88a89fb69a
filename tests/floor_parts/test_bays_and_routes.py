"""The bays that patterns load, and the places at which a vehicle is tried."""

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.floor.loads.bays import bays_of, spans_of
from grillage.floor.loads.loader import floor_loads
from grillage.floor.loads.routes import Route
from tests.floor.builders import between, load, panel
from tests.floor_parts.bays import SOLID, bay, frame_of, plan_of
from tests.plans.builders import outlined, turned

WHEELS = [{"at": [0.2, 0.1], "P": 5}, {"at": [1.3, 0.6], "P": 7}]


def floored(data):
    plan = plan_of(data)
    level = plan.levels[0]
    areas = shapely.area(shapely.intersection(list(bays_of(plan, level).values()), level.surface))
    return np.sort(areas[areas > 1e-6])


@pytest.mark.parametrize("ends", [[[3.5, 2], [4, 3]], [[3, 1], [4.5, 4]]])
def test_round_off_on_a_turned_plan_makes_no_bay_of_its_own(ends):
    data = with_skew_beam(ends, 25) | {"loads": [load("area", q=1)]}
    bearings = [between(beam["from"], beam["to"]) for beam in data["beams"][:3]]
    frame = frame_of(data | {"cases": {"load": {"pattern": True}}, "bearings": bearings})
    (drawn,) = floor_loads(frame).drawn
    assert np.sort(np.bincount(drawn.vector, drawn.force)) == approx([5.25, 6, 6.75], abs=0.02)


def with_skew_beam(ends, angle):
    def at(*points):
        return [turned(point, angle) for point in points]

    beams = [between(*at([x, 1], [x, 4]), section="beam") for x in (2, 6, 8)]
    beams.append(between(*at(*ends), section="beam"))
    slab = outlined(at([2, 1], [8, 1], [8, 4], [2, 4]), 0.2)
    return bay(grid={}, panels=[slab], beams=beams, columns=[])


def test_columns_that_overlap_in_a_row_make_one_line_at_their_median():
    at = [[4, 1], [4.1, 2], [4.3, 3], [4.7, 4], [2.3, 2], [6.5, 2]]
    plan = plan_of(bay(panels=[SOLID], columns=[{"at": at, "section": "column"}]))
    spans = spans_of(plan, plan.levels[0], 0)
    assert (*spans.lines, spans.longest) == approx((2, 4.1, 4.7, 6.5, 7, 2.1))


@pytest.mark.parametrize("angle", [0, 25])
@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("ends", "expected"),
    [
        ([[3, 1], [4.5, 4]], [5.25, 6, 6.75]),
        # It stops in the slab, and its line runs on to the edge or to the next support.
        ([[3.5, 2], [4, 3]], [5.25, 6, 6.75]),
        ([[4, 2], [5, 2.5]], [4, 6, 8]),
    ],
)
def test_a_skew_beam_parts_its_bay_along_its_line(angle, order, ends, expected):
    assert floored(with_skew_beam(ends[::order], angle)) == approx(expected, abs=0.02)


def route_of(panels=None, **keys):
    data = bay(vehicles={"car": {"wheels": WHEELS}}, loads=[load("vehicle", vehicle="car", **keys)])
    frame = frame_of(data | {"panels": panels or [panel(spacing=1.0)]})
    return Route(frame, frame.plan.floor.loads[0], ("loads", 0))


def passes(values, wanted):
    return np.abs(np.subtract.outer(wanted, np.ravel(values))).min(axis=1).max() < 1e-5


def test_on_a_path_every_wheel_stops_on_each_rib_and_at_each_face():
    route = route_of(path=[[6, 0.5], [2, 3.5]], step=0.4)
    positions = route.positions()
    wheels = route.points(positions).reshape(-1, 2, 2)
    heading = np.degrees(np.arctan2(3, -4))
    assert positions.heading == approx(heading)
    assert wheels[:, 1] - positions.origin == approx(
        np.tile(turned([1.3, 0.6], heading), (len(wheels), 1))
    )
    assert (positions.origin - [6, 0.5]) @ [0.6, 0.8] == approx(0, abs=1e-9)
    assert np.hypot(*np.diff(positions.origin, axis=0).T).max() <= 0.4
    for own in wheels.transpose(1, 2, 0):
        assert passes(own[0], [2.15, 2.2])
        assert passes(own[1], [2, 3])
    near = route.around([((4.0, 2.0), heading)], np.array([-0.5, 0.5]))
    assert near.origin == approx(np.array([[4.4, 1.7], [3.6, 2.3]]))


def test_a_search_keeps_its_wheels_within_its_corners_in_each_quarter():
    route = route_of(search=True, corners=[[2.5, 1.5], [9, 3.5]], step=0.5)
    positions = route.positions(np.array([[4.4, 2.3]]))
    assert np.unique(positions.heading) == approx([0, 90, 180, 270])
    for heading in (0, 90, 180, 270):
        wheels = route.points(positions).reshape(-1, 2, 2)[positions.heading == heading]
        assert (*wheels.min(axis=(0, 1)), *wheels.max(axis=(0, 1))) == approx((2.5, 1.5, 7, 3.5))
        assert passes(wheels[..., 1], [2, 3, 2.3])
        beside = wheels[..., 0][np.abs(wheels[..., 0] - 4.4) < 1e-5]
        assert beside.min() < 4.4 < beside.max()


@pytest.mark.parametrize(("spacing", "step"), [(1.0, 3 / 20), (0.25, 0.125)])
def test_the_usual_step_is_a_twentieth_of_the_bay_or_half_the_ribs_spacing(spacing, step):
    assert route_of([panel(spacing=spacing)], search=True).step == approx(step)


def test_parked_rows_lie_ahead_and_to_the_left():
    route = route_of(at=[5, 1.5], heading=90, stall=[1, 0.8], rows=2, per_row=3)
    expected = [
        np.add([ahead, left], w["at"]) for ahead in (0, 1) for left in (0, 0.8, 1.6) for w in WHEELS
    ]
    assert route.wheels == approx(np.array(expected))

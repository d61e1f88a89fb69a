"""Each warning starts where the manual says: a floor just inside its limit, one outside."""

import numpy as np
import pytest

from grillage.floor.loads.loader import floor_loads
from grillage.floor.plan.misfits import misfits
from tests.floor.builders import between, load, panel, solved
from tests.floor_parts.bays import GRID, SOLID, WALL, bay, frame_of, plan_of, resting, sized
from tests.plans.builders import RIBS, outlined, turned

BEAMS = [{"on": ["A", "B"], "section": "beam"}]
COLUMNS = [{"at": ["A", "B"], "section": "column"}]


def with_beam(start, end, **keys):
    return bay(beams=[*BEAMS, between(start, end, section="beam", **keys)])


def with_column(at):
    return bay(columns=[*COLUMNS, {"at": [at], "section": "column"}])


def parted(gap):
    panels = [panel([[2, 1], [7, 2.5]]), panel([[2, 2.5 + gap], [7, 4]])]
    return bay(panels=panels)


def beside_the_slab(clear, length=3.0):
    return with_beam([3, 4.15 + clear], [3 + length, 4.15 + clear])


def stepped(width):
    panels = [panel(), panel([[3, 4], [3 + width, 5]]) | {"top": 0.1}]
    return bay(panels=panels)


def bent(degrees):
    end = np.add([4, 2.5], turned([2, 0], degrees)).tolist()
    beams = [between([2, 2.5], [4, 2.5], section="beam"), between([4, 2.5], end, section="beam")]
    return bay(beams=beams, sections=sized(beam=(0.7, 0.6)))


# The tolerance is 0.04, and a near miss is up to four times that.
MISFITS = {
    "columns overlap": (lambda y: with_column([2, y]), 1.35, 1.37),
    "beams overlap": (lambda x: with_beam([x, 0], [x, 5]), 2.25, 2.27),
    "panels nearly touch": (parted, 0.15, 0.17),
    "panels are joined": (parted, 0.05, 0.03),
    "a beam stops short": (lambda x: with_beam([2, 2.5], [x, 2.5]), 6.7, 6.68),
    "a beam is joined": (lambda x: with_beam([x, 2.5], [7, 2.5]), 2.2, 2.18),
    "a column misses": (lambda x: with_column([x, 2.5]), 2.5, 2.52),
    "a column touches": (lambda x: with_column([x, 2.5]), 2.4, 2.38),
    "a beam misses the slab": (beside_the_slab, 0.15, 0.17),
    "a beam carries the slab": (beside_the_slab, 0.05, 0.03),
    "a short beam is no support": (lambda length: beside_the_slab(0.1, length), 0.7, 0.6),
    "a beam is above": (lambda top: with_beam([2, 2.5], [7, 2.5], top=top), 0.61, 0.59),
    "a beam is below": (lambda top: with_beam([2, 2.5], [7, 2.5], top=top), -0.39, -0.37),
    "a short beam is above": (
        lambda x: resting(beams=[between([x, 2.5], [9, 2.5], section="beam", top=0.7)]),
        6.68,
        6.72,
    ),
    "a step has no beam": (stepped, 0.1, 0.06),
    "a zone is thinner": (
        lambda t: bay(zones=[{"at": ["A/1"], "size": [1, 1], "thickness": t}]),
        0.07,
        0.09,
    ),
}


@pytest.mark.parametrize("name", MISFITS)
def test_a_misfit_is_told_from_a_sound_drawing(name):
    build, inside, outside = MISFITS[name]
    plans = plan_of(build(inside)), plan_of(build(outside))
    warned, sound = (len(list(misfits(plan, plan.levels[0]))) for plan in plans)
    assert warned > sound == 0


@pytest.mark.parametrize("degrees", [5, -13, 14, 40])
def test_beams_that_meet_end_to_end_at_a_bend_do_not_overlap(degrees):
    plan = plan_of(bent(degrees))
    assert list(misfits(plan, plan.levels[0])) == []


def topping_takes(share):
    """Two beams 0.3 wide, under 5 m of topping."""
    depth = (5 * 0.12**3 * (1 / share - 1) / 0.6) ** (1 / 3)
    return bay(sections=sized(beam=(0.3, depth)), panels=[panel(thickness=0.12, spacing=1.5)])


def band_under(share):
    slab = panel(thickness=0.5 * share, along=None)
    return bay(sections=sized(beam=(1.0, 0.5)), panels=[slab], analysis={"refinement": 0.5})


def oblique(degrees):
    run = 1.7 / np.tan(np.radians(degrees))
    places = [[2, 1], [3 + run, 1], [3, 2.7], [2, 2.7]]
    ribs = RIBS | {"through": [2, 1.25]}
    beams = [between(*places[1:3], section="beam")]
    bearings = [between(places[0], places[3]), between(places[0], places[1])]
    return resting(panels=[outlined(places, ribs=ribs)], beams=beams, bearings=bearings)


def beside_a_rib(gap, length=5.0):
    y = 2.2 + 0.06 + gap + 0.15
    data = with_beam([2, y], [2 + length, y])
    return data | {"panels": [panel(spacing=1.2, through=[2, 1])]}


def zone_along(share):
    return bay(zones=[{"corners": [[2, 1], [3, 1 + 3 * share]], "thickness": 0.38}])


def too_long(by):
    grid = GRID | {"y": {"1": 1, "2": 4, "3": 4 + by}}
    return bay(grid=grid, beams=[BEAMS[0] | {"between": ["1", "3"]}], columns=COLUMNS[:0]) | {
        "bearings": [{"on": ["1", "2"]}]
    }


def off_its_wall(length):
    walls = [between([2, 1], [2, 4 + length], storeys=[2], **WALL)]
    return bay(grid=GRID | {"storeys": [3, 3]}, panels=[panel(spacing=1.5)], walls=walls)


CAUTIONS = {
    "the topping bends": (topping_takes, 0.053, 0.047),
    "a band is slight": (band_under, 0.67, 0.63),
    "ribs are oblique": (oblique, 38, 42),
    "ribs run out": (oblique, 11, 9),
    "a rib is beside a beam": (beside_a_rib, 0.11, 0.13),
    "a rib is long beside a beam": (lambda length: beside_a_rib(0.1, length), 2.0, 1.8),
    "a zone is along a beam": (zone_along, 0.66, 0.54),
    "a beam is shortened": (too_long, 0.09, 0.07),
    "a wall is in the air": (off_its_wall, 0.1, 0.07),
}


@pytest.mark.parametrize("name", CAUTIONS)
def test_a_caution_starts_at_its_limit(name):
    build, inside, outside = CAUTIONS[name]
    assert len(frame_of(build(inside)).warnings) > len(frame_of(build(outside)).warnings)


def line_beyond(by):
    grid = GRID | {"y": {"1": 1, "2": 4, "3": 4 + by}}
    return resting(grid=grid, loads=[load("line", w=1, on=["A"], between=["1", "3"])])


def pushed(at):
    return bay(panels=[SOLID], loads=[load("lateral", level=1, fx=1, at=at)])


LOADS = {
    # About 0.1 MPa on a perimeter of eight thicknesses.
    "punching": (lambda P: resting(panels=[SOLID], loads=[load("point", P=P, at=[4, 2])]), 32, 26),
    "a line is too long": (line_beyond, 0.09, 0.07),
    "a push beyond the plan": (lambda y: pushed([4, y]), 4.3, 4.2),
    "a push before the plan": (lambda x: pushed([x, 2]), 1.7, 1.8),
}


@pytest.mark.parametrize("name", LOADS)
def test_a_warning_about_a_load_starts_at_its_limit(name):
    build, *values = LOADS[name]
    assert [len(floor_loads(frame_of(build(value))).warnings) for value in values] == [1, 0]


@pytest.mark.parametrize("idealisation", ["grillage", "classical"])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_floor_that_moves_a_tenth_of_its_span_gets_a_warning(idealisation, sign):
    def under(q):
        panels, loads = [panel(spacing=1.5, edge_b=0.06)], [load("area", q=q)]
        return solved(resting(panels=panels, loads=loads, analysis={"idealisation": idealisation}))

    unit = max(under(1)["load"].deflection(4.5, y) for y in (1, 2.5))
    assert [len(under(sign * sag / unit).warnings) for sag in (0.52, 0.48)] == [1, 0]

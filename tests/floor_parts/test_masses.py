"""The heights and rotary inertias of a floor's masses, against the concrete's own."""

import numpy as np
import pytest
from pytest import approx

from grillage.floor.loads.loader import floor_loads
from grillage.floor.modes.mass import _layouts, floor_mass
from grillage.floor.modes.weights import SLAB, UPRIGHTS, WEBS, floor_weights
from tests.floor.builders import WEIGHT, load, panel
from tests.floor_parts.bays import SOLID, WALL, bay, frame_of, rectangles_constants, resting, sized


@pytest.mark.parametrize(("step", "top"), [(0.0, 0.0), (0.1, 0.3), (0.1, 0.07)])
def test_a_web_s_mass_is_that_of_its_concrete_outside_the_slab(step, top):
    beams = [{"on": ["A", "B"], "section": "beam", "top": top}]
    frame = frame_of(resting(beams=beams, panels=[panel() | {"top": step}]))
    (nodes, bars), deck = _layouts(frame), frame.levels[0].deck
    bar = np.flatnonzero(np.array(deck.pieces.names)[deck.bars.piece] == "A")[2]
    node = frame.structure.connectivity[bar, 0]
    # Heights are above the level. The slab takes the inner half of the beam's width.
    boxes = [(0, 0.15, top - 0.6, top), (0.15, 0.3, top - 0.6, step - 0.08)]
    area, (_, centre), Iy, _ = rectangles_constants([*boxes, (0.15, 0.3, min(step, top), top)])
    axis = frame.structure.arms[bar, 0, 2] - 0.04
    assert bars.height[bar, [SLAB, WEBS]] + axis == approx([step - 0.04, centre])
    assert bars.gyration[bar, WEBS, 1, 1] == approx(Iy / area + 0.3**2 / 12)
    assert nodes.height[node, SLAB] == approx(step)
    assert np.diag(nodes.gyration[node, SLAB]) == approx([0.08**2 / 12, 0.08**2 / 12, 0])
    on_rib = np.hypot(*(deck.points - [4.5, 2.2]).T).argmin()
    assert nodes.height[on_rib, WEBS] == approx(step - 0.19)


def test_a_mass_is_never_put_further_from_its_node_than_the_cells_there_reach():
    frame = frame_of(resting(panels=[panel(along="both", spacing=[1, 0.6])]))
    assert _layouts(frame)[0].reach == approx(np.hypot(1, 0.6))


def test_a_slab_turns_about_a_line_in_its_plane_with_the_inertia_of_its_block():
    frame = frame_of(resting(panels=[SOLID], loads=[]))
    inertias = floor_mass(frame, floor_loads(frame))[0].nodes
    motion = np.zeros((len(inertias), 6))
    motion[:, 2], motion[:, 3] = frame.structure.coordinates[:, 1] - 2.5, 1
    found = np.einsum("na,nab,nb", motion, inertias, motion) / inertias[:, 2, 2].sum()
    assert found == approx((3**2 + 0.2**2) / 12, 0.02)


def test_each_kind_of_concrete_is_weighed_once_with_its_factor():
    walls = [WALL | {"on": ["B"], "openings": [{"at": 2.5, "width": 1, "height": 1, "sill": 1}]}]
    columns = [{"at": [[3, 2.5]], "section": "column"}]
    data = bay(
        panels=[panel(spacing=1.5, through=[0, 1.75])], beams=[], walls=walls, columns=columns
    )
    data |= {"sections": sized(), "loads": [load("self_weight", "dead")], "mass": {"dead": 1.2}}
    frame = frame_of(data)
    nodes, points, spans = floor_weights(frame, floor_loads(frame))
    lengths = np.diff(spans.extent)[:, 0]
    found = nodes[..., 0].sum(axis=0) + points.values[..., 0].mean(axis=1).sum(axis=0)
    found += lengths @ spans.values[..., 0].mean(axis=1)
    volumes = {SLAB: 15 * 0.08, WEBS: 2 * 4.9 * 0.12 * 0.3}
    volumes[UPRIGHTS] = 0.16 * 2.92 + 0.2 * (9 - 1) - 0.1 * 0.08 * 3
    assert found.sum() == approx(1.2 * WEIGHT * sum(volumes.values()))
    assert found[list(volumes)] / (1.2 * WEIGHT) == approx(list(volumes.values()), abs=0.03)

"""Drawings whose lines nearly meet, and the small sizes that the mesher must respect."""

import numpy as np
import pytest
import shapely
from pytest import approx

from grillage.floor.mesh.grillage.draughting import _met_again, drawing_of
from grillage.floor.mesh.grillage.slab import _effective
from grillage.floor.mesh.tiling import tiled
from grillage.floor.plan.snapping import Snapping
from grillage.floor.plan.webs import RIB
from grillage.floor.planar import areas
from tests.floor.builders import between, panel
from tests.floor_parts.bays import (
    KITE,
    RIBS,
    SOLID,
    bay,
    deck_of,
    kite,
    plan_of,
    resting,
    ring,
    sized,
)
from tests.plans.builders import outlined


def drawing(data):
    plan = plan_of(data)
    return drawing_of(plan, plan.levels[0], Snapping(plan))


@pytest.mark.parametrize(("side", "tolerance"), [(1.0, 0.1), (0.4, 0.05), (0.1, 0.025)])
def test_a_thick_slab_is_meshed_finely_enough_for_its_columns_faces(side, tolerance):
    found = drawing(bay(panels=[SOLID], sections=sized(column=(side, 1.2))))
    assert found.tolerance == approx(tolerance, 1e-5)
    assert found.slack < tolerance / 2


def test_a_waffle_s_closer_spacing_sets_the_tolerance():
    waffle = panel(thickness=0.2, along="both", spacing=[0.3, 0.9])
    assert plan_of(bay(panels=[waffle])).tolerance == approx(0.075)


@pytest.mark.parametrize("offset", [0.0, 0.1])
def test_skew_band_beams_close_their_corners(offset):
    plates = drawing(kite(offset, sections=sized(beam=(0.8, 0.38)))).plates
    bands = shapely.union_all([plate.polygon for plate in plates if plate.is_band])
    assert (bands ^ ring(KITE, 0.4 - offset, 0.4 + offset)).area < 1e-6


def test_an_end_that_snapping_parted_from_a_skew_beam_goes_back_along_its_own_line():
    skew, edge = [[2.0, 1], [8, 9]], np.array([[[4.99, 4.0], [5.02, 6]]])
    ends = _met_again(np.array([skew, [[9, 5], [5.04, 5]]]), edge, 0.04)
    assert ends == approx(np.array([skew, [[9, 5], [5, 5]]]))
    ends = _met_again(np.array([skew, [[9, 5], [5.08, 5]]]), edge[:0], 0.04)
    assert ends[1, 1] == approx([5.08, 5])


def test_two_beams_that_run_on_from_each_other_meet_at_the_end_of_the_longer():
    ends = _met_again(
        np.array([[[2.0, 1], [6, 1]], [[6.03, 1.02], [8, 1.2]]]), np.empty((0, 2, 2)), 0.04
    )
    assert ends[:, :, 0].ravel() == approx([2, 6, 6, 8])


@pytest.mark.parametrize("start", range(6))
@pytest.mark.parametrize("order", [1, -1])
def test_an_arc_stays_on_its_own_side_wherever_the_outline_starts(start, order):
    outline = [[2, 1], [5, 1], [7, 1], {"via": [8.5, 2.5]}, [7, 4], [2, 4]]
    outline = (outline[start:] + outline[:start])[::order]
    slab = plan_of(resting(["A"], panels=[outlined(outline)])).levels[0].slabs[0]
    assert slab.meshed.area == approx(15 + np.pi * 1.5**2 / 2, 1e-3)


@pytest.mark.parametrize(
    ("corners", "cells"),
    [([[0, 0], [1, 0], [1.7, 0.7], [0, 0.8]], 2), ([[0, 0], [3, 0], [2, 0.6], [1, 0.6]], 1)],
)
def test_one_sharp_corner_parts_a_cell_unless_its_corners_lie_on_a_circle(corners, cells):
    edges = np.array([[0, 1], [1, 2], [2, 3], [3, 0]])
    found = tiled(np.add(corners, 5.0), edges, lambda centres: np.ones(len(centres), dtype=bool))
    assert len(found) == cells


def test_a_cell_is_stiff_only_outside_the_webs_and_a_sliver_of_topping_is_softened():
    pieces = deck_of(resting()).pieces
    cells = np.array(
        [
            [[3, 2.2], [3.4, 2.2], [3, 2.5], [3, 2.5]],
            [[3, 2.3], [4, 2.3], [3.5, 2.5], [3.5, 2.5]],
            [[3, 2.3], [4, 2.3], [4, 2.35], [3, 2.35]],
        ]
    )
    every = np.ones(3, dtype=bool)
    assert _effective(cells, ~every, every, pieces) == approx([0.8**2, 1, 1])
    # The second is ten times as long as it is wide, which is twice what is allowed.
    assert _effective(cells, every, every, pieces) == approx([0.8**2, 0.25, 1])


@pytest.mark.parametrize("ribs", [RIBS, RIBS | {"along": 50, "spacing": 0.8}, None])
def test_the_lattice_leaves_no_short_side_and_no_load_skips_a_rib(ribs):
    deck = deck_of(kite(ribs=ribs, openings=[{"outline": [[4.3, 2.1], [5, 2.15], [4.6, 2.5]]}]))
    cells, pieces = deck.cells, deck.pieces
    sides = np.linalg.norm(np.roll(cells.outline, 1, axis=1) - cells.outline, axis=2)
    assert sides[sides > 0].min() > deck.plan.tolerance * 0.4
    assert areas(cells.clear).min() > 0
    flanks = cells.flanks[:, 0]
    own = np.flatnonzero(flanks[:, 0] >= 0)
    assert len(own) > len(cells) / 3 or ribs is None
    for side in (0, 1):
        paths = shapely.shortest_line(
            shapely.points(cells.centres[own]), pieces.tree.geometries[flanks[own, side]]
        )
        assert shapely.covers(deck.region.buffer(0.03), paths).all()
        assert (shapely.length(paths) < (ribs or RIBS)["spacing"]).all()
    assert (pieces.kind[flanks[own]] == RIB).all()


def test_a_topping_with_a_free_edge_beside_it_has_no_ribs_to_span_between():
    data = resting(openings=[{"corners": [[4, 2.3], [5, 2.4]]}])
    cells = deck_of(data).cells
    x, y = cells.centres.T
    beside = (np.abs(x - 4.5) < 0.48) & (np.abs(y - 2.5) < 0.3)
    assert (cells.flanks[beside] == -1).all()
    assert (cells.flanks[np.abs(x - 4.5) > 0.53, 0] >= 0).all()


@pytest.mark.parametrize(("y", "stays"), [(2.41, True), (2.39, False), (1.99, True), (2.01, False)])
def test_a_classical_rib_gives_way_to_a_beam_that_it_overlaps(y, stays):
    beams = [{"on": ["A", "B"], "section": "beam"}, between([2, y], [7, y], section="beam")]
    data = bay(beams=beams, analysis={"idealisation": "classical"})
    assert ("y=2.2" in deck_of(data).pieces.names) == stays

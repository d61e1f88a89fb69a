"""The mesh has the sizes that the manual gives, counts concrete once, and has no favoured side."""

import numpy as np
import pytest
import shapely
from pytest import approx
from scipy.spatial import KDTree

from grillage.floor.mesh.walls.sections import piers_of
from grillage.floor.planar import areas
from tests.floor.builders import NU, E, between, panel
from tests.floor_parts.bays import (
    GRID,
    KITE,
    RIBS,
    SOLID,
    WALL,
    bay,
    deck_of,
    frame_of,
    kite,
    resting,
    sized,
)
from tests.plans.builders import outlined, round_edge, turned


def lines_along(deck, axis, at):
    """The nodes on a line along an axis."""
    return np.sort(deck.points[np.isclose(deck.points[:, 1 - axis], at), axis])


def ribbed(span, refinement=1):
    grid = {"x": {"A": 2, "B": 2 + span}, "y": {"1": 1, "2": 2.2}}
    beams = [{"on": ["A", "B"], "section": "beam"}]
    deck = deck_of(resting(grid=grid, beams=beams, analysis={"refinement": refinement}))
    return np.diff(lines_along(deck, 0, 1.6)), deck


@pytest.mark.parametrize(
    ("span", "refinement", "count"),
    [(12.1, 1, 18), (12.1, 2, 36), (12.1, 0.5, 10), (6.6, 1, 12), (3.7, 1, 8)],
)
def test_a_rib_has_a_fixed_band_then_a_third_of_a_spacing_then_even_cells(span, refinement, count):
    steps, deck = ribbed(span, refinement)
    # The band is half a spacing from the beam's face. The next cell is refined with the rest.
    ends = [0.45, *[0.2 / np.ceil(refinement)] * int(np.ceil(refinement))]
    assert steps == approx([*ends, *[(span - 1.3) / count] * count, *ends[::-1]])
    assert np.unique(deck.points[:, 1].round(9)) == approx([1, 1.6, 2.2])


def test_a_waffle_has_one_cell_for_each_coffer_on_any_mesh():
    data = resting(panels=[panel(along="both", spacing=[1, 0.6])], analysis={"refinement": 2})
    assert areas(deck_of(data).cells.clear) == approx([0.88 * 0.48] * 25)


@pytest.mark.parametrize(
    ("span", "thickness", "size"),
    [(5, 0.08, 5 / 28), (6.4, 0.2, 0.3), (5.4, 0.25, 0.3), (4.8, 0.4, 0.4)],
)
def test_a_solid_slab_s_cells_follow_its_thickness_within_shares_of_its_span(span, thickness, size):
    grid = {"x": {"A": 2, "B": 2 + span}, "y": {"1": 1, "2": 2}}
    deck = deck_of(resting(grid=grid, panels=[panel(thickness=thickness, along=None)]))
    first, *inner, last = np.diff(lines_along(deck, 0, 1))
    assert (first, last) == approx((thickness, thickness))
    assert len(inner) == 2 * np.ceil((span - 2 * thickness) / size / 2 - 1e-9)
    assert np.ptp(inner) < 1e-9


@pytest.mark.parametrize(("side", "refined"), [(0.7, True), (0.5, False)])
def test_cells_close_up_at_an_opening_over_three_thicknesses_square(side, refined):
    grid = {"x": {"A": 2, "B": 9}, "y": {"1": 1, "2": 4}}
    openings = [{"corners": [[5, 2], [5 + side, 2 + side]]}]
    x = lines_along(deck_of(resting(grid=grid, panels=[SOLID], openings=openings)), 0, 1)
    wanted = np.add.outer([5, 5 + side], [-0.4 / 3, 0.4 / 3]).ravel()
    assert np.isclose(x, wanted[:, None]).any(axis=1).tolist() == [refined] * 4


def test_a_slab_has_lines_at_a_column_s_faces_and_a_thickness_beyond_them():
    columns = [{"at": [[4.2, 2.4]], "section": "column"}]
    deck = deck_of(resting(panels=[SOLID], columns=columns, sections=sized(column=(0.4, 0.6))))
    for axis, at, wanted in ((0, 1, [3.7, 3.9, 4.2, 4.5, 4.7]), (1, 2, [2, 2.2, 2.4, 2.6, 2.8])):
        found = lines_along(deck, axis, at)
        assert np.abs(found[:, None] - wanted).min(axis=0) == approx(0)


@pytest.mark.parametrize("length", [3, 1.5])
def test_a_wall_has_at_least_five_cells_along_it(length):
    walls = [between([2, 1], [2, 1 + length], **WALL)]
    data = resting(["B"], panels=[panel(spacing=3)], walls=walls)
    (wall,) = frame_of(data).walls
    assert np.unique(wall.corners[..., 0].round(9)) == approx(np.linspace(1, 1 + length, 6))
    assert areas(wall.corners).sum() == approx(3 * length)


@pytest.mark.parametrize("ribs", [RIBS, RIBS | {"along": "both", "spacing": 0.9}, None])
def test_shells_stand_for_the_slab_between_the_webs_once(ribs):
    deck = deck_of(kite(0.04, ribs))
    half = deck.pieces.of("width") / 2
    webs = shapely.union_all(shapely.buffer(shapely.linestrings(deck.pieces.axes), half))
    clear = shapely.Polygon(KITE) - webs
    assert areas(deck.cells.outline).sum() == approx(shapely.Polygon(KITE).area, 1e-4)
    assert areas(deck.cells.clear) @ deck.shells.E / E == approx(clear.area, 0.02)
    assert approx(2 + 2 * NU) == deck.shells.E / deck.shells.G
    assert np.average(deck.points, 0, deck.node_areas) == approx(
        shapely.Polygon(KITE).centroid.coords[0], 1e-3
    )
    inner = shapely.contains(shapely.Polygon(KITE).buffer(-0.3), deck.cells.polygons)
    corners = shapely.points(deck.cells.clear[inner].reshape(-1, 2))
    assert shapely.distance(clear, corners).max() < 1e-3


def test_a_slab_s_factors_multiply_and_a_drop_panel_hangs_below_its_mid_plane():
    slab = SOLID | {"top": 0.05, "factors": {"bending": 0.6, "torsion": 0.5}}
    zones = [{"corners": [[3, 2], [5, 3]], "thickness": 0.3}]
    analysis = {"refinement": 0.5, "factors": {"slabs": {"bending": 0.5, "torsion": 0.2}}}
    deck = deck_of(resting(panels=[slab], zones=zones, analysis=analysis))
    thick = deck.shells.thickness > 0.25
    assert deck.shells.factors == approx(np.tile([1, 0.3, 0.1], (len(thick), 1)))
    assert deck.shells.arms[:, 0, 2] == approx(np.where(thick, 0, 0.05))
    assert deck.cells.lever == approx(0.05 * thick)


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(("gap", "stays"), [(0.01, True), (-0.01, False)])
def test_a_rib_gives_way_to_an_offset_beam_that_it_overlaps(side, gap, stays):
    y = 2.5 + side * (0.05 + 0.15 + 0.06 + gap)
    beams = [between([2, 2.5], [7, 2.5], section="beam", offset=side * 0.05)]
    deck = deck_of(resting(panels=[panel(spacing=1.2, through=[2, y])], beams=beams))
    assert (f"y={y:g}" in deck.pieces.names) == stays


def placed(point, mirror):
    return np.add(turned([point[0], point[1] * mirror], 57 * (mirror < 0)), [11 * (mirror < 0), 0])


def irregular(kind, mirror):
    def at(*points):
        return [placed(point, mirror).tolist() for point in points]

    angle = 57 * (mirror < 0)
    ribs = RIBS | {"along": angle, "through": at([4, 2.07])[0]}
    data = kite(ribs=None)
    data["panels"] = [
        outlined(at(*KITE), **({"thickness": 0.2} if kind == "solid" else {"ribs": ribs}))
    ]
    data["beams"] = round_edge(at(*KITE), section="beam", offset=0.03 * mirror)
    data["columns"] = [{"at": at(*KITE, [4.43, 2.31]), "section": "column", "angle": angle}]
    data["openings"] = [{"outline": at([5.2, 2.4], [6.1, 2.4], [6.1, 3.5], [5.2, 3.2])}]
    if kind == "zoned":
        data["zones"] = [{"at": at([4.43, 2.31]), "size": [1.1, 1.5], "thickness": 0.38}]
    if kind == "banded":
        data["sections"] = sized(beam=(0.8, 0.38))
    return deck_of(data)


@pytest.mark.parametrize("kind", ["ribbed", "zoned", "banded", "solid"])
def test_a_mirrored_and_turned_plan_has_the_same_mesh(kind):
    first, second = irregular(kind, 1), irregular(kind, -1)
    for points in (lambda deck: deck.points, lambda deck: deck.cells.clear[deck.cells.real]):
        moved = np.array([placed(point, -1) for point in points(first)])
        assert len(moved) == len(points(second))
        assert KDTree(points(second)).query(moved)[0].max() < 1e-6
    for values in (
        lambda d: d.shells.E,
        lambda d: np.diff(d.bars.flexible),
        lambda d: d.bars.width,
    ):
        assert np.sort(values(first).ravel()) == approx(
            np.sort(values(second).ravel()), abs=1e-6, rel=1e-5
        )


def walled(opening, **tables):
    walls = [WALL | {"on": ["A"], "openings": [opening]}]
    return frame_of(resting(["B"], panels=[panel(spacing=1.5, h=0.2)], walls=walls, **tables))


@pytest.mark.parametrize("refinement", [1, 2])
def test_a_wall_s_cells_grow_from_an_eighth_of_its_lintel_at_the_corners(refinement):
    window = {"at": 2.4, "width": 1.4, "height": 1.0, "sill": 0.8}
    (wall,) = walled(window, analysis={"refinement": refinement}).walls
    for axis, sides in ((0, (1.7, 3.1)), (1, (0.8, 1.8))):
        lines = np.unique(wall.corners[..., axis].round(9))
        for side in sides:
            k = np.abs(lines - side).argmin()
            assert lines[k] == approx(side)
            # Across the first cell, the size has grown by half the cell's length already.
            assert np.diff(lines[k - 1 : k + 2]) * refinement == approx([0.19] * 2, rel=0.35)
    assert areas(wall.corners).sum() == approx(9 - 1.4)


@pytest.mark.parametrize("sill", [0.0, 0.8])
def test_a_wall_s_weight_moves_down_its_own_lines_and_leaves_out_an_opening(sill):
    frame = walled({"at": 2.1, "width": 1.0, "height": 1.5, "sill": sill})
    nodes, moved = frame.walls[0].hanging
    assert moved.sum() == approx(-1.5)
    assert moved @ frame.structure.coordinates[nodes, 1] == approx(-1.5 * 2.1)


def test_a_beam_is_tied_to_a_wall_over_its_depth():
    beams = [between([2, 2.2], [7, 2.2], section="beam")]
    frame = frame_of(resting(["B"], walls=[WALL | {"on": ["A"]}], beams=beams))
    tied = [frame.structure.coordinates[body.nodes] for body in frame.structure.bodies]
    bottoms = {round(own[0, 1], 6): own[:, 2].min() for own in tied}
    assert bottoms == approx({2.2: 3.04 - 0.6})


def test_a_wall_on_a_narrower_upstand_is_lighter_by_what_they_share():
    beams = [{"on": ["A", "B"], "section": "beam", "top": 0.3}]
    walls = [between([2, 1], [2, 4], storeys=[2], material="concrete", thickness=0.4)]
    data = bay(
        grid=GRID | {"storeys": [3, 3]}, panels=[panel(spacing=1.5)], beams=beams, walls=walls
    )
    (wall,) = frame_of(data).walls
    assert wall.hanging[1].sum() * 0.4 == approx(-0.3 * 0.3 * 3)


def test_a_pier_spans_the_height_that_the_openings_on_both_sides_share():
    openings = [
        {"at": 1.8, "width": 0.6, "height": 2.0},
        {"at": 3.1, "width": 0.6, "height": 1.4, "sill": 0.9},
    ]
    walls = [WALL | {"on": ["A"], "openings": openings}]
    (wall,) = frame_of(resting(["B"], panels=[panel(spacing=1.5)], walls=walls)).walls
    assert np.ravel([pier.heights for pier in piers_of(wall)]) == approx([0, 2, 0.9, 2, 0.9, 2.3])

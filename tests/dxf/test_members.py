"""Beams and walls, as faces, outlines or centre lines, and their labels."""

import itertools
from itertools import pairwise, product

import pytest
import shapely

from grillage.io.dxf.drawing.labels import Labels
from tests.dxf.drawings import GRID_BEAMS, XS, YS, Plan, beside, box, square


def outlines(plan):
    for span in plan.spans(200):
        plan.outline("BEAMS", beside(*span, 150) + beside(*span, -150)[::-1])


def bays(plan):
    """Only the voids between the beams, within the slab's edge."""
    plan.outline("BEAMS", box(-150, -150, 13150, 10150))
    for x0, x1 in itertools.pairwise(XS):
        for y0, y1 in itertools.pairwise(YS):
            plan.outline("BEAMS", box(x0 + 150, y0 + 150, x1 - 150, y1 - 150))


def multilines(plan):
    for span in plan.spans():
        line = plan.space.add_mline(span, dxfattribs={"layer": "BEAMS"})
        line.set_justification(1)
        line.set_scale_factor(300)


WAYS = {
    "faces": Plan.beams,
    "faces twice": lambda plan: (plan.beams(), plan.beams()),
    "faces and axes": lambda plan: (plan.beams(), [plan.lines("BEAMS", s) for s in plan.spans()]),
    "faces that run through": lambda plan: [plan.faces("BEAMS", *s, 300) for s in plan.spans(-150)],
    "outlines": outlines,
    "bays": bays,
    "multilines": multilines,
    "wide pen": lambda plan: [
        plan.outline("BEAMS", s, False, const_width=300) for s in plan.spans()
    ],
}


@pytest.mark.parametrize("way", WAYS)
def test_spans_become_continuous_beams_of_the_drawn_width(tmp_path, way):
    WAYS[way](plan := Plan(tmp_path))
    read = plan.read()
    assert read.axes("beams") == GRID_BEAMS
    assert {b for b, _ in read.beam_sizes()} == {0.3}
    assert read.line("sections.beam1").endswith("# ASSUMED: the beams' depth")
    assert read.warnings == read.skipped == ""


@pytest.mark.parametrize("clear", [0, 200, 230, -100])
def test_centre_lines_reach_the_centres_of_their_columns(tmp_path, clear):
    plan = Plan(tmp_path)
    for span in plan.spans(clear):
        plan.lines("BEAMS", span)
    read = plan.read()
    assert read.axes("beams") == GRID_BEAMS
    assert "the beams' width; the beams' depth" in read.line("sections.beam1")


def test_a_secondary_beam_reaches_the_axes_of_beams_whose_faces_it_breaks(tmp_path):
    plan = Plan(tmp_path)
    for y, inwards in ((0, 1), (5000, -1)):
        plan.lines("BEAMS", [(200, y - 150 * inwards), (5800, y - 150 * inwards)])
        for x0, x1 in ((200, 2875), (3125, 5800)):
            plan.lines("BEAMS", [(x0, y + 150 * inwards), (x1, y + 150 * inwards)])
    plan.faces("BEAMS", (3000, 150), (3000, 4850), 250)
    read = plan.read()
    assert read.axes("beams") == [([0, 0], [6, 0]), ([0, 5], [6, 5]), ([3, 0], [3, 5])]
    assert [b for b, _ in read.beam_sizes()] == [0.3, 0.3, 0.25]


def test_beams_in_line_stay_apart_across_an_empty_bay_and_a_near_miss_is_told(tmp_path):
    plan = Plan(tmp_path)
    plan.lines("BEAMS", [(0, 0), (2000, 0)])
    plan.lines("BEAMS", [(4000, 0), (5700, 0)])
    read = plan.read()
    assert read.axes("beams") == [([0, 0], [2, 0]), ([4, 0], [6, 0])]
    assert "just short of a support were extended to it: at (5700, 0)" in read.warnings


def test_twin_beams_pair_with_their_own_faces_and_a_band_needs_a_column_in_it(tmp_path):
    plan = Plan(tmp_path)
    for x in (2800, 3200):
        plan.faces("BEAMS", (x, 0), (x, 4000), 300)
    plan.faces("BEAMS", (0, 10000), (13000, 10000), 1500)
    plan.faces("BEAMS", (9000, 0), (9000, 4000), 1500)
    read = plan.read()
    assert [start[0] for start, _ in read.axes("beams")] == [0, 2.8, 3.2, 8.25, 9.75]
    assert [b for b, _ in read.beam_sizes()[:3]] == [1.5, 0.3, 0.3]


def test_the_slabs_edge_serves_as_an_edge_beams_outer_face(tmp_path):
    plan = Plan(tmp_path, slab=False)
    plan.outline("SLAB", box(-200, -200, 13200, 10200))
    plan.outline("BEAMS", box(200, 200, 12800, 9800))
    read = plan.read()
    assert read.axes("beams") == [
        beam for beam in GRID_BEAMS if 6 not in beam[0] and 5 not in beam[0]
    ]
    assert {b for b, _ in read.beam_sizes()} == {0.4}


@pytest.mark.parametrize("radii", [[3000], [2850, 3150]])
def test_a_curved_beam_stays_an_arc(tmp_path, radii):
    plan = Plan(tmp_path)
    for radius in radii:
        for angles in ((183.8, 250), (250, 356.2)):
            plan.space.add_arc((3000, 0), radius, *angles, dxfattribs={"layer": "BEAMS"})
    (beam,) = plan.read()["beams"]
    assert [beam[key] for key in ("from", "via", "to")] == [[0, 0], [3, -3], [6, 0]]


def test_labels_size_beams_and_part_spans_that_differ(tmp_path):
    plan = Plan(tmp_path)
    plan.beams()
    plan.text("B1 300x500", (3000, 400))
    plan.text("B2 (30/70)", (9000, 400))
    plan.text("450 x 300", (3000, 5400))
    plan.text("B2", (400, 2500), rotation=90)
    plan.text("400x400", (6700, 10400))
    plan.text("250x900", (13400, 2500), rotation=90)
    read = plan.read()
    depths = {str(ends): read.size(entry)[1] for ends, entry in read.members("beams")}
    assert depths["([0, 0], [6, 0])"] == 0.5
    assert depths["([6, 0], [13, 0])"] == depths["([0, 0], [0, 10])"] == 0.7
    assert depths["([0, 5], [13, 5])"] == 0.45
    assert depths["([0, 10], [13, 10])"] == depths["([13, 0], [13, 10])"] == 0.6
    assert read.skipped.endswith("the width of the beam beside them: at (13400, 2500)")


@pytest.mark.parametrize(
    ("words", "size"),
    [
        *[(words, (0.3, 0.6)) for words in ("300x600", "K101 (30/60)", "V1-0,30×0,60", "30X60 cm")],
        ("600dp x 300", (0.3, 0.6)),
        ("1200x400", (1.2, 0.4)),
        ('12"x24"', (0.3048, 0.6096)),
        *[(words, None) for words in ("Ø12/20", "T16/200", "12/05/2024", "1/50", "2x16", "B1")],
    ],
)
def test_the_sizes_in_labels(words, size):
    assert Labels(imperial=False).section(words) == (size and pytest.approx(size))


@pytest.mark.parametrize(
    "words", ["h=200", "S1 d=20", "e = 0,20", "200 THK", "200mm RC slab", "ép. 20", "t=20cm"]
)
def test_the_thickness_in_labels(words):
    assert Labels(imperial=False).thickness(words) == pytest.approx(0.2)


CORES = {
    "L": [(2000, 1000), (5000, 1000), (5000, 4000)],
    "U": [(2000, 4000), (2000, 1000), (5000, 1000), (5000, 4000)],
    "box": [(2000, 4000), (2000, 1000), (5000, 1000), (5000, 4000), (2000, 4000)],
    "bent": [(1000, 1000), (3000, 1000), (4500, 3000)],
}


@pytest.mark.parametrize("way", ["outline", "loose lines", "hatch", "centre line"])
@pytest.mark.parametrize("core", CORES)
def test_the_walls_of_a_core_meet_on_their_axes(tmp_path, core, way):
    plan, axis = Plan(tmp_path), CORES[core]
    solid = shapely.LineString(axis).buffer(125, cap_style="flat", join_style="mitre")
    rings = [ring.coords[:-1] for ring in (solid.exterior, *solid.interiors)]
    if way == "centre line":
        plan.outline("WALLS", axis, close=False)
    elif way == "hatch":
        hatch = plan.space.add_hatch(dxfattribs={"layer": "WALLS"})
        for ring in rings:
            hatch.paths.add_polyline_path(ring)
    else:
        for ring in rings:
            (plan.outline if way == "outline" else plan.lines)("WALLS", ring, close=True)
    read, metres = plan.read(), [[x / 1000, y / 1000] for x, y in axis]
    expected = sorted(tuple(sorted(ends)) for ends in itertools.pairwise(metres))
    assert read.axes("walls") == expected
    assert {wall["thickness"] for wall in read["walls"]} == {0.2 if way == "centre line" else 0.25}
    assert ("the walls' thickness" in read.text) == (way == "centre line")


def test_a_doorway_parts_a_wall_and_a_beam_ends_on_a_walls_axis(tmp_path):
    plan = Plan(tmp_path)
    plan.outline("WALLS", box(2900, 1000, 3100, 6000))
    plan.outline("WALLS", box(2900, 7000, 3100, 9000))
    plan.faces("BEAMS", (200, 5000), (2900, 5000), 300)
    read = plan.read()
    assert read.axes("walls") == [([3, 1], [3, 6]), ([3, 7], [3, 9])]
    assert read.axes("beams") == [([0, 5], [3, 5])]


def test_a_curved_wall_is_chords_on_its_axis(tmp_path):
    plan = Plan(tmp_path)
    for radius in (1900, 2100):
        plan.space.add_circle((9500, 2500), radius, dxfattribs={"layer": "WALLS"})
    plan.outline("COLUMNS", square(3000, 2000))
    ends = [end for wall in plan.read().axes("walls") for end in wall]
    assert len(ends) == 48
    assert [abs(complex(x - 9.5, y - 2.5)) for x, y in ends] == pytest.approx([2] * 48, abs=0.001)
    assert all(ends.count(end) == 2 for end in ends)


def test_exploded_hatching_and_a_doors_swing_are_no_walls(tmp_path):
    plan = Plan(tmp_path)
    plan.outline("WALLS", box(1000, 2000, 5000, 2300))
    for x in range(1000, 4700, 150):
        plan.lines("WALLS", [(x, 2000), (x + 300, 2300)])
    plan.space.add_arc((5000, 2300), 900, 0, 90, dxfattribs={"layer": "WALLS"})
    assert plan.read().axes("walls") == [([1, 2.15], [5, 2.15])]


def test_band_beams_meet_at_corners_and_cross(tmp_path):
    plan = Plan(tmp_path)
    plan.outline("BEAMS", box(-700, -700, 13700, 10700))
    for (x0, x1), (y0, y1) in product(pairwise(XS), pairwise(YS)):
        plan.outline("BEAMS", box(x0 + 700, y0 + 700, x1 - 700, y1 - 700))
    read = plan.read()
    assert read.axes("beams") == GRID_BEAMS
    assert {b for b, _ in read.beam_sizes()} == {1.4}


def test_close_centre_lines_on_both_sides_of_a_column_are_no_band(tmp_path):
    plan = Plan(tmp_path)
    for x in (4800, 6000, 7200):
        plan.lines("BEAMS", [(x, 0), (x, 10000)])
    assert plan.read().axes("beams") == [([x, 0], [x, 10]) for x in (4.8, 6, 7.2)]


def test_faces_drawn_dash_by_dash(tmp_path):
    plan = Plan(tmp_path)
    for x in range(200, 5800, 300):
        plan.faces("BEAMS", (x, 0), (x + 200, 0), 350)
    read = plan.read()
    assert (read.axes("beams"), read.beam_sizes()) == ([([0, 0], [6, 0])], [(0.35, 0.6)])


def test_a_centre_line_drawn_twice_a_little_apart_is_one_beam(tmp_path):
    plan = Plan(tmp_path)
    plan.lines("BEAMS", [(0, 0), (13000, 0)])
    plan.lines("BEAMS", [(0, 30), (6000, 30)])
    read = plan.read()
    assert read.axes("beams") == [([0, 0], [13, 0])]
    assert "drawn twice, a little apart: at (3000, 30)" in read.skipped


def test_the_centre_lines_of_a_narrow_shaft_are_two_walls(tmp_path):
    plan = Plan(tmp_path)
    plan.faces("WALLS", (3000, 1000), (3000, 4000), 800)
    assert plan.read().axes("walls") == [([2.6, 1], [2.6, 4]), ([3.4, 1], [3.4, 4])]


def test_a_label_is_placed_by_its_middle_though_it_is_set_by_its_start(tmp_path):
    plan = Plan(tmp_path)
    plan.faces("BEAMS", (0, 5200), (0, 9800), 300)
    placed = {"insert": (500, 4600), "rotation": 90}
    plan.space.add_text("B12 300x450", height=200, dxfattribs=placed)
    assert plan.read().beam_sizes() == [(0.3, 0.45)]


@pytest.mark.parametrize(("drawn", "thickness"), [(198, 0.2), (203, 0.203), (215, 0.215)])
def test_a_measured_size_is_rounded_only_if_it_is_all_but_round(tmp_path, drawn, thickness):
    plan = Plan(tmp_path)
    plan.faces("WALLS", (3000, 1000), (3000, 4000), drawn)
    assert plan.read()["walls"][0]["thickness"] == thickness

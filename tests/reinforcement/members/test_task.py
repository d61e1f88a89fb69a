"""What follows from a span's forces before any bar is chosen."""

from dataclasses import replace

import numpy as np
import pytest

from grillage.floor.model import CrossRibs
from grillage.quantities import Units
from grillage.reinforcement.members import shapes
from grillage.reinforcement.members.task import Forces
from tests.reinforcement.members.cages import area, rows_at, same, task_of
from tests.reinforcement.members.diagrams import (
    ACI,
    ACI_INCH,
    EN,
    Load,
    Member,
    cantilever,
    designed,
    rib,
)

UNEVEN = [Load(40, (150e6, 90e6)), Load(20, (20e6, 120e6))]
SHIFT = 0.9 * 554 * 2.5 / 2
"""By (9.2), at the flattest strut."""


def forces_at(x, *loads, length=6000):
    x = np.array(x, dtype=float)
    M, V, T = np.transpose([load.forces(x, length, True) for load in loads], (1, 2, 0))
    return Forces(np.zeros(len(x), dtype=int), x, M, np.abs(V), np.abs(T))


def test_the_peaks_are_those_of_the_span_and_of_each_half():
    sagging = 130e3**2 / (2 * 40) - 150e6
    assert task_of(Member(UNEVEN)).peaks == same([[sagging, 150e6, 120e6]])


def test_a_shifted_moment_passes_no_peak_that_is_within_its_reach():
    task, places = task_of(Member(UNEVEN)), [0, 700, 2400, 3600, 3650, 5900]
    forces = forces_at(places, *UNEVEN)
    hogging = np.array([150e6] * 4 + [120e6] * 2)
    assert task.caps(forces) == same(np.column_stack([np.full(6, 61.25e6), hogging]))
    bottom, top = task.chords(forces)
    assert bottom == same((forces.M + SHIFT * forces.V).clip(0, 61.25e6))
    assert top == same((SHIFT * forces.V - forces.M).clip(0, hogging[:, None]))
    assert task.caps(forces_at([3000], Load(100)))[0, 0] == same(450e6)


def test_the_gap_at_a_section_is_to_its_farther_neighbour():
    task = task_of(Member([Load(P=1e4)]))
    assert task.gaps[rows_at(task, 0, 375, 554, 750, 6000)] == same([375, 375, 196, 375, 375])


@pytest.mark.parametrize(
    ("member", "reach"),
    [
        # It hogs for 1500 and 1000 mm, and its sections are 375 mm apart.
        (Member([Load(40, (150e6, 90e6))]), (1500, 1125)),
        (Member([Load(10, (43e6, 43e6))]), (1500, 1500)),
        (rib([Load(10, (43e6, 43e6))], clear=6000, h=600), (2625, 2625)),
        (rib([Load(10, (50e6, 50e6))], clear=6000, h=600), (1500, 1500)),
        (rib([Load(4)]), (0, 0)),
        (Member([cantilever(10, 2000)], clear=2000, carriers=("wall", "free")), (2000, 0)),
    ],
)
def test_top_bars_are_needed_to_where_hogging_stops_or_to_a_quarter_of_the_span(member, reach):
    assert task_of(member, ACI).hogging_reach == same([reach])


def test_a_face_counts_as_in_tension_if_it_is_so_on_the_way_to_the_next_section():
    """The moment changes sign at 1500 and 5000 mm."""
    task = task_of(Member([Load(40, (150e6, 90e6))]))
    rows = rows_at(task, 750, 3000, 4500, 4875, 5250, 5625)
    here, between = (task.tension_faces(task.forces, own)[:, rows, 0] for own in (False, True))
    assert here == same([[0, 1, 1, 1, 0, 0], [1, 0, 0, 0, 1, 1]])
    assert between == same([[0, 1, 1, 1, 1, 0], [1, 0, 0, 1, 1, 1]])


@pytest.mark.parametrize("d", [554.0, 480.0, 600.0])
def test_the_shear_for_links_stops_growing_at_d_from_each_face(d):
    loads = [[Load(40, (150e6, 90e6)), Load(10)], [Load(60, (0, 60e6))]]
    task = task_of([Member(loads[0]), Member(loads[1], clear=4000), Member(loads[1], clear=1100)])
    found, own = task.link_shear(task.forces, np.full(3, d)), task.forces
    for span, length in enumerate((6000, 4000)):
        x = own.x[own.span == span].clip(d, length - d)
        expected = forces_at(x, loads[span][0], length=length).V[:, 0]
        assert found[own.span == span, 0] == same(expected)
    assert found[own.span == 0, 1] == same(own.V[own.span == 0, 1])
    assert found[own.span == 2] == same(own.V[own.span == 2]), "It is shorter than 2 d."


def test_of_two_sections_at_d_the_one_nearer_the_support_counts():
    task = task_of(Member([Load(P=1e5)]))
    x = np.array([0, 554, 554, 5446, 5446, 6000.0])
    V = np.array([[9.0], [8], [2], [3], [6], [7]])
    own = type(task)(
        **{k: getattr(task, k) for k in ("rules", "bars", "links", "s", "seats")},
        forces=Forces(np.zeros(6, dtype=int), x, 0 * V, V, 0 * V),
    )
    assert own.link_shear(own.forces, np.array([554.0]))[[0, -1], 0] == same([8, 6], 1e-4)


@pytest.mark.parametrize(
    ("ends", "share"), [((0, 0), 1.0), ((0.4, 0.4), 1.0), ((0.5, 0.5), 0.7), ((1, 0), 0.85)]
)
def test_an_end_that_hogs_like_a_fixed_one_narrows_the_flange(ends, share):
    """The end moments are shares of the greatest sagging moment."""
    loads = [Load(20), Load(20, tuple(90e6 * end for end in ends))]
    own = designed(Member(loads, slab=150, overhangs=(0, 9000))).spans[0]
    assert own.flange_widths[0] == same(300 + 0.2 * share * 6300)


@pytest.mark.parametrize("upstand", [False, True])
def test_a_thin_flange_is_narrowed_until_the_web_can_pass_it_its_force(upstand):
    load, top = (Load(200, (500e6, 300e6)), 570) if upstand else (Load(100), 0)
    designs = designed(Member([load], slab=30, slab_top=top, overhangs=(200, 2000)))
    narrowed, other = designs.spans[0].flange_widths[:: -1 if upstand else 1]
    # By (5.7), with l0 over a support and in a span.
    lengths = (0.3 * 6300, 0.7 * 6300) if upstand else (6300, 0.3 * 6300)
    sides = [[min(0.2 * b + 0.1 * l0, 0.2 * l0, b) for b in (200, 2000)] for l0 in lengths]
    shear = abs(load.forces(np.zeros(1), 6000, True)[1][0])
    wider = (narrowed - 300) * sides[0][1] / sum(sides[0])
    assert shear * wider / narrowed / (0.9 * 554 * 30) == same(0.99 * 0.528 * 20 / 2)
    assert other == same(300 + sum(sides[1]))
    (check,) = (own.check for own in designs.findings(0) if "flange" in own.check.name)
    assert check.utilisation == same(0.99) and designs.utilisation[0] >= 0.99 - 1e-9


def test_the_flange_takes_only_the_shear_that_goes_with_its_compression():
    """It sags from 1500 mm, where the shear is 70 kN, to 5000 mm."""
    designs = designed(Member([Load(40, (150e6, 90e6))], slab=100, overhangs=(500, 500)))
    assert designs._own.flanges.shear == same([70e3])


def test_a_size_that_is_not_listed_is_added_unless_a_listed_one_is_within_2_percent():
    near, far = (task_of(Member([Load(1)]), bar=bar).bars for bar in (16.3, 16.4))
    assert len(near.names) == 6 and (far.diameter[3], far.area[3]) == same([16.4, area(16.4)])
    assert "0.7 in" in task_of(Member([Load(1)]), ACI_INCH, bar=0.7 * 25.4).bars.names


def test_round_off_is_judged_against_the_sections_strength():
    """A ten-millionth of its crushing force is 0.54 N, and with its depth that is 324 N mm."""
    for share, kept in ((0.9, False), (1.1, True)):
        loads = [Load(0, (324 * share,) * 2, (324 * share,) * 2), Load(P=1.08 * share)]
        forces = task_of(Member(loads), EN, Units("m", "kN")).forces
        assert [own.any() for own in (forces.M[:, 0], forces.T, forces.V)] == [kept] * 3


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"slab": 150, "slab_top": 100}, (150, 100, 400, 900)),
        ({"slab": 150, "slab_top": -40}, (110, 0, 400, 900)),
        ({"slab": 150, "slab_top": 500}, (100, 500, 400, 900)),
        ({"slab": 150, "overhangs": (0, 900)}, (150, 0, 0, 900)),
        ({"slab": 50, "shape": ("T", 700, 150)}, (50, 0, 400, 900)),
        ({"slab": 45, "shape": ("T", 700, 150)}, (150, 0, 200, 200)),
        ({"slab": 45, "shape": ("L", 700, 150)}, (150, 0, 400, 0)),
    ],
)
def test_the_flange_is_the_slab_beside_the_web_or_the_beams_own_if_larger(keys, expected):
    s = task_of(Member([Load(1)], **{"overhangs": (400, 900)} | keys)).s
    assert np.ravel([s.hf, s.flange_top, s.right, s.left]) == same(expected)


@pytest.mark.parametrize(
    ("ribs", "clear"),
    [
        ({}, 5000),
        ({"along": "both", "spacing": (650.0, 900.0)}, 750),
        ({"cross": CrossRibs(count=3)}, (5000 - 3 * 150) / 4),
        ({"cross": CrossRibs(count=2, b=250.0)}, 1500),
    ],
)
def test_the_clear_distance_between_the_ribs_that_cross_a_rib(ribs, clear):
    designs = designed(rib([Load(1)], ribs=ribs))
    assert shapes.rib_layout(designs.basis, designs.forces.spans).cross_spacing == same([clear])


@pytest.mark.parametrize(("tops", "is_shared"), [((50, 50), True), ((50, -50), False)])
def test_top_bars_run_across_a_support_only_where_the_tops_are_level(tops, is_shared):
    designs = designed([Member([Load(1)], goes_on=True), Member([Load(1)])])
    pairs = zip(designs.forces.spans, tops, strict=True)
    spans = [replace(span, web=replace(span.web, top=top)) for span, top in pairs]
    joint = shapes.seats_of(designs.basis, spans, np.arange(2), np.zeros((2, 2), bool)).joint
    assert (joint[0, 1] == joint[1, 0]) == is_shared

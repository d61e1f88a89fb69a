"""What steel that is laid by hand provides, weighs and resists; and the choice of links."""

import numpy as np
import pytest

from grillage.reinforcement.members import cage as cages
from grillage.reinforcement.members import links, sizing
from grillage.reinforcement.members.groups import Groups
from grillage.reinforcement.members.verifying import capacity_of, verify
from tests.reinforcement.members.cages import (
    FCD,
    FYD,
    area,
    laid,
    rows_at,
    same,
    stirrups,
    task_of,
)
from tests.reinforcement.members.diagrams import ACI, Load, Member, designed, rib

SETS = [(6, 20), (2, 12), (3, 25), (4, 16)]
ANCHORAGE = FYD / (4 * 2.25 * 0.7 * 0.7 * 0.3 * 30 ** (2 / 3) / 1.5)
"""In diameters, by (8.2) and (8.3) in poor bond."""
NONE = np.inf


@pytest.fixture(scope="module")
def beam():
    """It hogs for 1500 mm from its start and 1000 mm from its end."""
    return task_of(Member([Load(40, (150e6, 90e6))]))


def test_the_lengths_and_the_mass_of_the_bars(beam):
    cage = laid(SETS, (1800, 1200), sides=(2, 10))
    cut_offs = np.ceil((np.array([1800, 1200]) + ANCHORAGE * np.array([25, 16])) / 50) * 50
    assert cages.cut_offs(beam, cage.bars) == same([cut_offs])
    lengths = [6300, 6000 - 1800 - 1200 + 2 * 12 * ANCHORAGE, *(cut_offs + 150)]
    assert cages.bar_lengths(beam, cage.bars) == same([lengths])
    volume = np.dot([area(size, count) for count, size in SETS], lengths) + area(10, 4) * 6300
    hoops = 31 * area(8) * (2 * (240 + 540) + 160)
    assert cages.masses(beam, cage) == same([[7850e-9 * volume, 7850e-9 * hoops]])


def test_a_supports_bars_stop_at_the_far_support_and_short_ones_save_no_top_bars(beam):
    bars = laid(SETS, (5900, 100)).bars
    assert cages.cut_offs(beam, bars)[0, 0] == 6150
    assert cages.bar_lengths(beam, bars)[0, 1] == same(250 + 12 * ANCHORAGE)


@pytest.mark.parametrize(
    ("spacing", "reach", "lengths", "counts"),
    [
        ((100, 150, 300), (1000, 1200), (1000, 1200, 3800), (11, 8, 13)),
        ((100, 150, NONE), (1000, 1200), (1000, 1200, 0), (11, 9, 0)),
        ((NONE, 150, 300), (0, 1200), (0, 1200, 4800), (0, 8, 17)),
        ((100, 150, 300), (4000, 3500), (4000, 2000, 0), (41, 14, 0)),
        ((200, 100, 300), (4000, 3500), (2500, 3500, 0), (14, 35, 0)),
        ((100, NONE, 300), (7000, 0), (6000, 0, 0), (61, 0, 0)),
    ],
)
def test_links_are_counted_by_zone_and_the_closer_zone_wins(beam, spacing, reach, lengths, counts):
    found = cages.link_zones(beam, stirrups(spacing=spacing, reach=reach))
    assert np.array(found)[:, 0] == same([lengths, counts])


def test_the_bars_and_the_links_at_each_section(beam):
    cage = laid(SETS, (1875, 1125), stirrups(spacing=(100, 150, 300), reach=(750, 1125)))
    rows = rows_at(beam, 0, 750, 1125, 1875, 2250, 4500, 4875, 6000)
    assert cages.top_sets(beam, cage.bars, beam.forces)[rows].tolist() == [2, 2, 2, 2, 1, 1, 3, 3]
    found = cages.links_at(beam, cage.stirrups, beam.forces).spacing[rows, 0]
    assert found == same([100, 100, 300, 300, 300, 300, 150, 150])


def test_shear_counts_on_the_bars_in_tension_that_run_on_for_d(beam):
    cage, rows = laid(SETS, (1700, 1200)), rows_at(beam, 0, 750, 1125, 3000, 4875, 5250, 5625)
    bottom, top, start, end = (area(size, count) for count, size in SETS)
    low, at_start, at_end = 600 - 48 - 45 / 3, 600 - 50.5, 600 - 46
    here = cages.webs(beam, cage, beam.forces)
    assert here.forces.tension[rows, 0] == same([start, start, start, bottom, bottom, top, end])
    assert here.forces.d[rows, 0] == same([at_start] * 3 + [low] * 2 + [at_end] * 2)
    assert here.s.bar[0, 0] == 25
    assert here.forces.shear[0, 0] == same(130e3 - 40 * low)
    between = cages.webs(beam, cage, beam.forces, between=True).forces
    assert between.tension[rows, 0] == same([start, start, top, bottom, top, top, top])
    assert between.d[rows[4:], 0] == same([low, low, at_end])
    assert cages.webs(beam, cage, beam.forces, nominal=True).forces.d == same(554 + 0 * between.d)


def test_a_torque_next_to_one_that_counts_is_taken_to_count():
    threshold = 0.75 * 0.083 * 30**0.5 * (300 * 600) ** 2 / 1800
    task = task_of(
        Member([Load(torques=(1.9 * threshold, 0)), Load(torques=(threshold / 2, 0))]), ACI
    )
    found = cages._nearly_counted(task, task.s)[rows_at(task, 0, 2625, 3000, 3375)] / threshold
    assert found[:, 0] == same([1.9, 1.9 * 9 / 16, 1, 1.9 * 7 / 16], 1e-5)
    assert found[:, 1] == same([0.5, 9 / 32, 0.25, 7 / 32])


def test_a_lesser_torque_counts_if_it_is_within_a_step_of_the_threshold():
    threshold = 0.75 * 0.083 * 30**0.5 * (300 * 600) ** 2 / 1800
    for peak, lesser, expected in ((1.2, 0.8, 1), (1.2, 0.7, 0.7), (8, 0.6, 1), (8, 0.4, 0.4)):
        loads = [Load(torques=(peak * threshold, 0)), Load(torques=(lesser * threshold,) * 2)]
        task = task_of(Member(loads), ACI)
        found = cages._nearly_counted(task, task.s)[rows_at(task, 375)[0], 1]
        assert found / threshold == same(expected, 1e-5)


def test_the_limits_on_laid_bars(beam):
    capacity = capacity_of(beam, laid(SETS, links=stirrups(10)))
    steel, d = np.array([area(20, 6), area(25, 3)]), np.array([600 - 50 - 15, 600 - 52.5])
    x = capacity.x[0, 2]
    ratio = 0.26 * 0.3 * 30 ** (2 / 3) / 500
    widths = np.array([80 + 4 * 20 + 3 * 25, 80 + 3 * 25 + 2 * 25]) / 300
    stack = (80 + (20 + 25 + 20) + 25 + 25) / 600
    expected = [x / 250, steel / 7200, ratio * 300 * d / steel, widths, [stack, stack]]
    assert same(expected) == capacity.limits[0, 2].T
    assert x == same(steel * FYD / (0.8 * FCD * 300))
    assert capacity.moment[0, 2] == same(steel * FYD * (d - 0.4 * x))
    for size, absent in ((25, 32), (32, 12)):
        alone = capacity_of(beam, laid([(2, size), (0, absent), (0, 12), (0, 12)]))
        assert alone.limits[0, 1, 0, 4] == same((76 + size) / 600)


def test_bars_between_the_block_and_the_axis_shorten_the_lever_arm(beam):
    capacity = capacity_of(beam, laid([(3, 16), (4, 25), (0, 12), (0, 12)]))
    pull, stiffness = area(16, 3) * FYD, area(25, 4) * 2e5 * 0.0035
    x = np.roots([0.8 * FCD * 300, stiffness - pull, -stiffness * 50.5]).max()
    concrete = 0.8 * FCD * 300 * x
    assert 0.8 * x < 50.5 < x and capacity.x[0, 1, 0] == same(x)
    assert capacity.moment[0, 1, 0] == same(
        pull * 554 - concrete * 0.4 * x - (pull - concrete) * 50.5
    )


def test_a_face_has_its_share_of_the_steel_for_torsion_on_top_of_its_moment():
    task = task_of(Member([Load(20, torques=(40e6, 40e6))]))
    verdict = verify(task, laid([(4, 20), (3, 16), (0, 12), (0, 12)], links=stirrups(closed=True)))
    (row,) = rows_at(task, 3000)
    torsion, moment = verdict.webs.steel.bars[row, 0], verdict.capacity.moment[0, 1, 0]
    expected = 90e6 / moment + 0.3 * torsion / area(20, 4), 0.3 * torsion / area(16, 3)
    assert torsion > 0 and verdict.used[row, :2] == same(expected)


def zones_of(task, allowed, required=True):
    required = np.broadcast_to(required, allowed.shape)
    return np.hstack(links._zones(task, allowed, required, Groups(np.zeros(1, dtype=int))))[0]


def test_a_zone_at_a_face_runs_on_to_the_first_section_that_does_not_need_it(beam):
    x = beam.forces.x
    allowed = np.select([x < 400, x < 1200, x > 5200], [100.0, 125.0, 150.0], 300.0)
    assert zones_of(beam, allowed) == same([100, 150, 300, 1500, 1150])
    assert zones_of(beam, allowed, x < 1200) == same([100, NONE, NONE, 1500, 0])


@pytest.mark.parametrize(
    ("close", "expected"), [(275, [NONE, NONE, 275, 0, 0]), (250, [250, NONE, 300, 2500, 0])]
)
def test_a_zone_is_made_only_if_it_saves_more_than_one_link(close, expected):
    """Over the 2500 mm beyond it, 300 mm saves 0.8 links against 275 mm, and 1.7 against 250."""
    task = task_of(Member([Load(P=1e4)], clear=5000))
    assert zones_of(task, np.where(task.forces.x < 2400, float(close), 300.0)) == same(expected)


def test_heavier_links_and_more_legs_must_leave_room():
    task = task_of([Member([Load(1)], b) for b in (94, 93, 125, 124, 360, 359)])
    last = stirrups(spans=6)
    closed, legs = np.array([0, 0, 1, 1, 0, 0], bool), np.tile([2.0, 3.0, 4.0], (6, 1))
    allowed = links._allowed(task, last, legs, closed)
    # Inside 30 mm of cover is a bar of 10 mm; in a hoop there are two, 25 mm apart.
    sizes = [task.links.diameter[own].tolist() for own in allowed[:4, :, 0]]
    assert sizes == [[8, 10, 12], [8, 10], [8, 10], [8]]
    assert allowed[3:, 1] == same([[1, 0, 0], [1, 1, 1], [1, 1, 0]])


@pytest.mark.parametrize("shear", [60e3, 170e3, 217.5e3, 218e3, 300e3])
def test_links_are_as_far_apart_as_the_shear_and_the_code_allow(shear):
    own = designed(Member([Load(P=2 * shear)], b=350, clear=1500)).spans[0]
    d, (zone,) = min(own.bottom.depth, 554), own.links.zones
    per_link = area(8, own.links.legs) * FYD * 0.9 * d * 2.5
    least = area(8, 2) / (0.08 * 30**0.5 / 500 * 350)
    widest = min(per_link / (1.005 * shear), least, 0.75 * d)
    assert (own.links.size, own.links.legs, zone.spacing) == ("8 mm", 2, widest // 25 * 25)


def test_hoops_and_ties_are_spaced_by_the_thinnest_bar_that_they_hold():
    task = task_of(Member([Load(40, (150e6, 90e6))], 500, 900), ACI)

    def limits(cage, closed):
        found = cages.webs(task, cage, task.forces)
        return links._spacing_limit(task, cage, found, np.array([closed]))

    # A bar is at least 0.042 times the spacing of the hoops, by 9.7.5.2.
    assert limits(laid(SETS), True)[0].max() == same(12 / 0.042)
    assert limits(laid(SETS, sides=(2, 10)), True)[0].max() == same(10 / 0.042)
    cage = laid(SETS, (1500, 1125))
    sets = cage.bars.sets._replace(singly=np.array([[50e6, np.inf, 140e6, np.inf]]))
    limit, tied = limits(cage._replace(bars=cage.bars._replace(sets=sets)), False)
    rows = rows_at(task, 0, 750, 3000)
    assert tied[rows].tolist() == [True, False, True]
    assert limit[rows[::2]] == same([16 * 20, 16 * 12])


def test_a_section_takes_on_the_torsion_steel_of_its_neighbours():
    task = task_of(Member([Load(torques=(40e6, 0)), Load(torques=(20e6, 0))]), ACI)
    found, x = cages.webs(task, laid(SETS), task.forces), task.forces.x
    needed = task.forces.T / 1e5 * (x[:, None] < 4000)
    raised = sizing._torsion_bars(task, found._replace(steel=found.steel._replace(bars=needed)))
    expected = [[400, 200], [325, 162.5], [125, 62.5], [0, 0]]
    assert raised[rows_at(task, 0, 1500, 4125, 4500)] == same(expected)


def test_the_steel_that_is_foreseen_for_a_type_is_that_of_its_bars_and_links(beam):
    cage = laid(SETS, (1800, 1200), stirrups(8, 2, (100, 150, 300), (900, 600)), (2, 10))
    steel, own, reach = sizing._amounts(beam, cage)
    hoop = area(8) * (2 * (240 + 540) + 160)
    expected = (area(20, 6) + area(12, 2) + area(10, 4)) * 6000 + hoop * (9 + 4 + 15)
    expected += area(25, 3) * (1800 + 16 * ANCHORAGE) + area(16, 4) * (1200 + 16 * ANCHORAGE)
    assert (steel * (own + reach)).sum() == same(expected, 1e-4)


@pytest.mark.parametrize("seed", range(8))
def test_types_are_merged_least_wasteful_first_until_12_percent_is_spent(seed):
    rng = np.random.default_rng(seed)
    steel, reach = rng.integers(100, 200, (2, 9, 3))[:, [*range(9), 0, 0, 4]] * 1.0
    own = rng.integers(100, 300, (12, 3)) * 1.0

    def volume(ribs):
        return (steel[ribs].max(axis=0) * (own[ribs] + reach[ribs].max(axis=0))).sum()

    types = [[0, 9, 10], [4, 11], *([k] for k in (1, 2, 3, 5, 6, 7, 8))]
    most = 1.12 * sum(map(volume, types))
    while True:
        pairs = [(a, b) for a in types for b in types if a < b]
        a, b = min(pairs, key=lambda p: volume(p[0] + p[1]) - volume(p[0]) - volume(p[1]))
        merged = [a + b, *(other for other in types if other not in (a, b))]
        if sum(map(volume, merged)) > most:
            break
        types = merged
    first = sizing._merged(steel, own, reach)
    found = [np.flatnonzero(first == k).tolist() for k in np.unique(first)]
    assert sorted(found) == sorted(map(sorted, types))


def test_a_type_that_wastes_too_much_is_broken_up(monkeypatch):
    members = [rib([Load(w)], b=b) for b, w in ((150, 2), (150, 9), (160, 6.5), (160, 7.5))]
    masses = [designed(own).spans[0].mass.total for own in members]
    monkeypatch.setattr(sizing, "_gathered", lambda *_: np.array([0, 0, 2, 2]))
    together = designed(members).spans
    assert 0 < masses[3] - masses[2] < 0.15 * sum(masses) < masses[1] - masses[0]
    assert [own.mass.total for own in together] == same(np.array(masses)[[0, 1, 3, 3]])

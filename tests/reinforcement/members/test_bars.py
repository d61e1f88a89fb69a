"""The choice of longitudinal bars, against laying them one by one."""

from itertools import product

import numpy as np
import pytest

from grillage.reinforcement.members import bars
from grillage.reinforcement.members.groups import Groups
from tests.reinforcement.members.cages import FCD, FYD, SIZES, area, laid, same, stirrups, task_of
from tests.reinforcement.members.diagrams import ACI, Load, Member, designed, rib

LEAST_RATIO = 0.26 * 0.3 * 30 ** (2 / 3) / 500
IN_HAND = 0.998
"""Bars are never chosen to work harder than this."""


def in_a_layer(size, b):
    return max(n for n in range(40) if n * size + (n - 1) * max(size, 25) <= b - 76)


def centres(count, size, b):
    """From the face, layer by layer. Thinner bars than the model's 16 mm lie where those would."""
    layer = np.arange(count) // in_a_layer(size, b)
    return 38 + max(size, 16) / 2 + layer * (size + max(size, 25))


def bent(count, size, b, h, d2):
    """The resistance, the force left to bars in compression, and the deepest neutral axis."""
    depths, force = h - centres(count, size, b), area(size, count) * FYD
    d = depths.mean()
    x = min(0.448 * d, depths.min() * 0.0035 / (0.0035 + FYD / 2e5))
    a = min(force / (FCD * b), IN_HAND * 0.8 * x)
    left = force - FCD * b * a
    return FCD * b * a * (d - a / 2) + left * (d - d2), left, x


def fewest(moment, extra, size, b, h):
    """The count, and whether it is enough. At most three layers fit, within half the depth."""
    pitch = size + max(size, 25)
    layers = max(n for n in (1, 2, 3) if n == 1 or 38 + n * pitch - max(size, 25) / 2 <= h / 2)
    least = LEAST_RATIO * b * (h - 38 - min(size, 16) / 2)
    for count in range(2, layers * in_a_layer(size, b) + 1):
        used = moment / bent(count, size, b, h, 46)[0] + extra / area(size, count)
        is_close = b - 76 - size <= 350 * (count - 1)
        if used <= IN_HAND and area(size, count) >= least and is_close:
            return count, True
    return count, False


def options_for(task, moments, extra=0.0, links=None, last=None, keep=False):
    count = len(task.s.h)
    each = np.ones((count, 4))
    needs = bars._Needs(np.reshape(moments, (count, -1)) * each, extra * each, each > 0)
    links, sets = links or stirrups(spans=count), Groups(np.arange(4 * count).reshape(-1, 4))
    return bars._options(task, task.s._replace(link=links.diameter), links, needs, sets, last, keep)


def shortfall(score):
    return np.expm1(score / 1e9)


@pytest.fixture(scope="module")
def beam():
    return task_of(Member([Load(10)]))


@pytest.mark.parametrize("extra", [0.0, 180.0])
def test_each_size_has_the_fewest_bars_that_are_enough(extra):
    shapes = [(300, 600), (220, 270), (240, 330), (200, 450), (470, 380), (830, 300)]
    cases = list(product(shapes, (0.01, 0.07, 0.15, 0.24, 0.33, 0.45)))
    task = task_of([Member([Load(1)], b, h) for (b, h), _ in cases])
    moments = [share * FCD * b * (h - 46) ** 2 for (b, h), share in cases]
    options, score = options_for(task, moments, extra)
    spare = 0
    for row, ((b, h), _) in enumerate(cases):
        for k, size in enumerate(SIZES):
            count, is_enough = fewest(moments[row], extra, size, b, h)
            at, (_, left, x) = centres(count, size, b), bent(count, size, b, h, 46)
            if left > 0 and options.number[row, 0, k] == count + 1:
                # Past the limit on the axis a bar lengthens the lever arm, which is not foreseen.
                spare += 1
                continue
            a, d = IN_HAND * 0.8 * x, h - at.mean()
            expected = {
                "number": count,
                "area": area(size, count),
                "outer": area(size, (at == at[0]).sum()),
                "edge": at[0],
                "inward": at.mean() - at[0],
                "inner": at[-1] - at[0],
                "axis": x,
                "singly": FCD * b * a * (d - a / 2),
            }
            whole = {n: np.broadcast_to(v, score.shape) for n, v in options._asdict().items()}
            assert np.array([whole[name][row, 0, k] for name in expected]) == same(
                [*expected.values()]
            )
            assert options.excess[row, 0, k] == pytest.approx(left, abs=1e-3)
            if size >= 12 and left < 1:
                assert (shortfall(score[row, 0, k]) < 1) == is_enough
    assert spare <= 2, "Of 216."


def test_a_bar_is_added_just_before_the_last_is_fully_used(beam):
    resistance = bent(4, 16, 300, 600, 46)[0]
    counts = [options_for(beam, share * resistance)[0].number[0, 0, 2] for share in (0.997, 0.999)]
    assert counts == [4, 5]


def test_the_minimum_is_for_the_depth_at_which_each_size_lies():
    """Five 12 mm bars are 565.5 mm², and the minimum reaches that at a width of 675.2 mm."""
    task = task_of([Member([Load(1)], b) for b in (673, 677)])
    assert LEAST_RATIO * 673 * 556 < area(12, 5) < LEAST_RATIO * 677 * 556
    assert options_for(task, [1.0, 1.0])[0].number[:, 0, 1].tolist() == [5, 6]


def test_a_set_that_is_kept_never_shrinks(beam):
    last = laid([(4, 20), (2, 12), (0, 12), (0, 12)]).bars.sets
    kept, free = (options_for(beam, 1e6, last=last, keep=keep)[0] for keep in (True, False))
    assert (kept.number[0, 0, 2], free.number[0, 0, 2]) == (7, 2)


def test_what_does_not_fit_is_scored_by_how_far_it_misses():
    narrow, shallow = task_of(Member([Load(1)], b=150)), task_of(Member([Load(1)], h=150))
    score = options_for(narrow, 1e5, links=stirrups(closed=True))[1]
    assert shortfall(score[0, 0, 4:]) == same([3 * 25 / 74, 3 * 32 / 74])
    small = task_of(Member([Load(1)], b=200, h=190))
    assert shortfall(options_for(small, 0.0)[1][0, 0, 5]) == same(area(32, 2) / (0.04 * 200 * 190))
    assert shortfall(options_for(shallow, 0.0)[1][0, 0, 5]) == same((38 + 32 + 16) / 75)
    shallower = task_of(Member([Load(1)], h=120))
    assert shortfall(options_for(shallower, 0.0)[1][0, 0, 2]) == same((38 + 16 + 12.5) / 60)


def test_a_beam_has_a_bar_at_each_leg_while_they_fit_and_a_rib_may_have_one(beam):
    for legs, count in ((3, 3), (6, 6), (9, 6)):
        assert options_for(beam, 0.0, links=stirrups(legs=legs))[0].number[0, 0, 1] == count
    joist = task_of(rib([Load(1)], b=250))
    for links, count in ((stirrups(), 1), (stirrups(closed=True), 2), (stirrups(legs=3), 3)):
        assert options_for(joist, 0.0, links=links)[0].number[0, 0, 1] == count


def test_a_beam_has_no_bars_under_12_mm_unless_the_model_asks_for_them():
    sizes = [designed(Member([Load(1)], 200, 300), bar=bar).spans[0].top for bar in (10, 16, 25)]
    assert [str(own) for own in sizes] == ["2 × 10 mm", "2 × 12 mm", "2 × 12 mm"]


def pushing():
    """The bottom leaves 200 kN to the top, and the supports' bars leave 90 and 150 kN."""
    sets = laid([(8, 25), (3, 12), (6, 20), (6, 25)]).bars.sets
    axis = np.array([[240.0, 240.0, 240.0, 100.0]])
    return sets._replace(excess=np.array([[200e3, 0, 90e3, 150e3]]), axis=axis)


def test_each_face_has_bars_for_what_the_other_leaves_to_it(beam):
    options, score = options_for(beam, 0.0, last=pushing())
    at_top = 200e3 / (FYD - FCD)
    for k, size in enumerate(SIZES[1:], 1):
        at_bottom = 150e3 / (2e5 * 0.0035 * (1 - centres(1, size, 300)[0] / 100) - FCD)
        counts = np.ceil(np.array([at_bottom, at_top]) / area(size)).clip(2)
        assert options.number[0, :2, k] == same(counts)
    assert shortfall(score[0, :, 1:]).max() < 1
    last = pushing()._replace(excess=np.array([[500e3, 0, 0, 0]]))
    options, score = options_for(beam, 0.0, last=last)
    assert options.number[0, 1, 1] == 6
    assert shortfall(score[0, 1, 1]) == same(500e3 / (FYD - FCD) / area(12, 6))


def test_the_opposing_bars_lie_at_the_deepest_of_those_that_are_there(beam):
    block = beam.rules.block(beam.s)
    edge = np.array([[[46.0, 48.0, 54.0]]])
    last = laid([(4, 20), (2, 12), (3, 25), (0, 32)]).bars.sets
    assert bars._opposed(block, last, edge)[1].ravel() == same([50.5, 48, 48, 48])
    assert bars._opposed(block, None, edge)[1].ravel() == same([46])


def test_the_lever_arm_that_opposing_bars_may_cost_is_the_worst_at_any_axis(beam):
    last, d2 = laid([(4, 20), (2, 12), (3, 25), (2, 16)]).bars.sets, 48.0
    x = np.linspace(d2, d2 / 0.8, 2001)
    per_area = (2e5 * 0.0035 * (x - d2) / x * (d2 - 0.8 * x)).max()
    found = bars._lever_loss(beam.rules.block(beam.s), last, np.full((1, 4, 1), d2))
    assert found.ravel() == same(per_area * np.array([area(25, 3), *[area(20, 4)] * 3]))


@pytest.mark.parametrize(("count", "added"), [(2, 0), (3, 1)])
def test_that_loss_counts_once_the_block_reaches_the_opposing_bars(beam, count, added):
    """The block of two 16 mm bars is 29 mm deep, and that of three is 44 mm."""
    last = laid([(2, 16), (4, 25), (0, 12), (0, 12)]).bars.sets
    moment = IN_HAND * bent(count, 16, 300, 600, 50.5)[0] - 0.5e6
    assert options_for(beam, moment, last=last)[0].number[0, 0, 2] == count + added
    assert options_for(beam, moment - 0.5e6, last=last)[0].number[0, 0, 2] == count


def test_an_excess_is_weighed_against_the_strongest_layer_that_could_oppose_it(beam):
    options, _ = options_for(beam, 800e6)
    layer = np.array([area(size, in_a_layer(size, 300)) for size in SIZES])
    block = beam.rules.block(beam.s)
    share, needed = bars._balance(block, options, np.broadcast_to(layer, (1, 4, 6)))
    excess = options.excess[0, 0, 5]
    assert excess > 0 and share[0, 0, 5] == same(excess / (area(32, 4) * (FYD - FCD)))
    assert needed[0, 0, 5] == same(excess / (FYD - FCD))


def test_bars_cost_their_area_and_half_of_what_must_oppose_them(beam):
    light, heavy = (options_for(beam, moment) for moment in (150e6, 800e6))
    assert light[1][0, 0, 2] == same(light[0].area[0, 0, 2])
    sets, score = heavy
    weight = bars._penalty(beam, sets.number, 2 + 0 * sets.number, np.ceil(sets.number / 4) - 1)
    opposing = sets.excess[0, 0, 5] / (FYD - FCD)
    assert score[0, 0, 5] / weight[0, 0, 5] == same(sets.area[0, 0, 5] + opposing / 2)


def test_the_models_size_in_one_layer_is_preferred_and_others_less_as_they_differ(beam):
    def weights(count, layers):
        each = np.ones((1, 4, 6))
        return bars._penalty(beam, count * each, each, (layers - 1) * each)[0, 0]

    pair, many, layered = weights(2, 1), weights(4, 1), weights(4, 2)
    assert pair[2] == many[2] == 1
    assert 1 < pair[1] < pair[0] < many[3] < many[1] < many[4] < many[0] < many[5]
    assert (layered > many).all() and (weights(4, 3) > layered).all()


@pytest.mark.parametrize(
    ("torsion", "count", "size"),
    [(600, 2, 10), (1000, 2, 16), (4000, 5, 16), (8000, 7, 20), (29000, 9, 32)],
)
def test_side_bars_grow_in_number_until_100_mm_apart_and_then_in_size(torsion, count, size):
    """The corner bars are 308 by 808 mm apart, so two on each side keep within 350 mm."""
    task = task_of(Member([Load(1)], 400, 900))
    needed = torsion * np.outer(np.linspace(0, 1, len(task.forces.x)), [0.5, 1])
    found = bars.choose_bars(task, stirrups(closed=True), needed, None)
    assert found.face_share == same([(308 + 808 / 3) / (2 * 308 + 2 * 808)])
    assert (found.side_count[0], SIZES[found.side_size[0]]) == (count, size)
    assert (found.sets.area[0, :2] >= found.face_share * torsion).all()


def test_a_shallow_web_has_all_its_steel_for_torsion_in_its_two_faces():
    task = task_of(Member([Load(1)], 400, 440))
    needed = np.full((len(task.forces.x), 1), 1500.0)
    found = bars.choose_bars(task, stirrups(closed=True), needed, None)
    assert (found.face_share[0], found.side_count[0]) == (0.5, 0)
    assert found.sets.number[0, :2].tolist() == [4, 4]


def test_each_set_takes_the_worst_moment_and_torsion_along_its_own_length():
    """The second load hogs all along, so the supports' bars stop at a quarter of the span."""
    task = task_of(Member([Load(40, (150e6, 150e6)), Load(0, (40e6, 80e6))]), ACI)
    x, per_area = task.forces.x[:, None], 0.9 * 500 * 600

    def needs(torsion, fixity=(0, 0)):
        return bars._needs(task, stirrups(), torsion * np.ones((1, 2)), np.array([fixity]), None)

    plain = needs(100 + 0 * x)
    assert plain.moment == same([[30e6, 70e6, 150e6, 150e6]]) and plain.there.all()
    assert plain.extra == same([[100] * 4])
    at_start = needs(900.0 * (x == 0))
    assert at_start.extra[0] == same(900 - np.array([30e6, 70e6, 0, 150e6]) / per_area)
    assert needs(0 * x, (200e6, 100e6)).moment[0, 2:] == same([200e6, 150e6])


def test_a_supports_bars_are_no_fewer_than_those_between_the_supports():
    task = task_of(Member([Load(-20, (10e6, 10e6))]), ACI)
    none = np.zeros((len(task.forces.x), 1))
    needs = bars._needs(task, stirrups(), none, np.zeros((1, 2)), None)
    assert needs.moment == same([[0, 100e6, 100e6, 100e6]])


def test_an_end_that_is_cast_in_has_bars_for_a_fifth_of_the_span():
    task = task_of(Member([Load(130)], h=700, clear=6100, carriers=("column", "bearing")))
    found = bars.choose_bars(task, stirrups(), np.zeros((len(task.forces.x), 1)), None)
    assert found.needed == same([[1250, 0]])
    moment = 0.15 * 130 * 6100**2 / 8
    assert found.sets.number[0, 2] == fewest(moment, 0, found.sets.diameter[0, 2], 300, 700)[0]


def test_the_axis_stays_shallow_enough_for_the_innermost_layer_to_yield(beam):
    x = bars.deepest_axis(beam.rules.block(beam.s), np.array([300.0]), np.array([200.0]))
    assert x < 0.448 * 300 and 2e5 * 0.0035 * (200 - x) / x == same([FYD])


def test_bars_that_run_across_a_support_fit_in_the_span_with_less_room():
    task = task_of([Member([Load(1)], 280, goes_on=True), Member([Load(1)], 280)])
    links = stirrups(spans=2)._replace(diameter=np.array([8.0, 16.0]))
    found = bars.choose_bars(task, links, np.zeros((len(task.forces.x), 1)), None)
    size = found.sets.diameter[0, 3]
    assert found.sets.per_layer[0, 3] == in_a_layer(size, 280 - 16) < in_a_layer(size, 280)

"""The sections, loads and supports from which deflections and cracks are worked."""

import re
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.reinforcement.deflection import crack_places, job, loading, supports, twisting
from grillage.reinforcement.deflection.cracks import CrackChecks
from grillage.reinforcement.deflection.pieces import chosen
from tests.deflection.floors import NO_TIME, flat, row_of
from tests.floor.builders import floor, load, panel, solved
from tests.reinforcement.floors import ACI, EN, designed, to_design
from tests.reinforcement.members.diagrams import Load, Member
from tests.reinforcement.members.diagrams import designed as designed_spans
from validation.design.deflection import strip


@cache
def overhung():
    """Tapered ribs of 5 m with a cantilever of 2 m at their start, in one load case."""
    data = strip(ACI, 1, True, dead=14.0)
    data["grid"]["x"] = {"A": 3, "B": 8}
    data["panels"][0] |= {"corners": [[1, 0], [8, 1.2]]}
    data["panels"][0]["ribs"] |= {"b_top": 0.2}
    data["loads"], data["cases"] = data["loads"][1:2], {"dead": {"action": "permanent"}}
    return designed(data)


def rib(number):
    spans = overhung().members.spans
    return next((k, s) for k, s in enumerate(spans) if s.span.label == f"rib y=0.9, span {number}")


def piece_at(x, number):
    pieces = overhung().deflections._stages.faces.layout.pieces
    gaps = np.abs(pieces.webs.at - x) + 99 * (pieces.webs.span != rib(number)[0])[:, None]
    return chosen(pieces.sections, (slice(None), gaps.argmin())), chosen(
        pieces.bars, (slice(None), gaps.argmin())
    )


def test_a_piece_has_the_bars_of_the_schedule_at_its_place():
    own = rib(2)[1]
    over, link = own.supports[0], 1e3 * own.links.diameter
    for x, top in ((3.1, over.bars), (3 + over.cut_off + 0.4, own.top)):
        (section, *_), bars = piece_at(x, 2)
        areas, depths = np.transpose([(each.area, each.depth) for each in (own.bottom, top)])
        assert np.array(section[1:]) == approx(
            np.array([1e6 * areas, 1e3 * depths, 1e6 * areas[::-1], 320 - 1e3 * depths[::-1]])
        )
        assert np.array(bars[::2]) == approx(
            np.array([[1e3 * own.bottom.diameter, 1e3 * top.diameter], [25 + link] * 2])
        )
    assert bars.width == approx([150 + 50 * (25 + 10 + 6) / 250, 200])


def test_a_ribs_notional_size_and_its_share_of_bars_in_compression():
    span, root = piece_at(6, 2)[0], piece_at(2.9, 1)[0]
    own, d = rib(2)[1], 320 - 25 - 10 - 6
    area, drying = 600 * 70 + 175 * 250, 600 + 400 + 150 + 2 * 250
    assert own.flange_widths[0] == approx(0.6) and span.h0 == approx(2 * area / drying)
    assert span.compression_ratio == approx(1e6 * own.top.area / (600 * d))
    assert root.compression_ratio == approx(1e6 * rib(1)[1].bottom.area / (150 * d))
    assert approx(4700 * 30**0.5) == span.E


def test_cracks_are_checked_under_the_moments_of_statics_up_to_the_support():
    members, places = crack_places.places_of(overhung().deflections._stages)
    for number in (1, 2):
        own = places.member == rib(number)[0]
        x = places.point[0, own]
        moment = 8.4 * (4.9 * (x - 3).clip(0) - (x - 1) ** 2 / 2)
        assert places.moments[:, own] / 1e6 == approx(np.array([moment, -moment]), abs=0.3)
    row = next(r for r in overhung().deflections.cracks if r.member == members[rib(1)[0]][2])
    assert (row.face, row.x, row.moment) == ("top", approx(3), approx(16.8, rel=0.02))
    steps = {s.symbol: s.value for s in overhung().deflections.findings(row)[0].check.steps}
    assert 1e3 * row.value in [approx(value) for value in steps.values()]


def test_slenderness_is_by_how_the_ends_are_held_and_ratios_are_of_the_span():
    tip, span = (row_of(overhung(), f"rib y=0.9, span {k}") for k in (1, 2))
    by_grade = 0.4 + 500 / 700
    assert tip.span_to_depth_utilisation == approx(2 / 0.32 / 8 * by_grade)
    assert span.span_to_depth_utilisation == approx(5 / 0.32 / 18.5 * by_grade)
    along = np.linspace(3, 8, 25)
    sags = [overhung().deflection(x, 0.9).total for x in along]
    assert (span.total, span.x) == approx((max(sags), along[np.argmax(sags)]), rel=1e-3)
    steps = overhung().deflections.findings(span)[0].check.steps
    assert [step.value for step in steps[:3]] == approx(
        [5000, 1e3 * span.after_partitions, 5000 / 480]
    )


@pytest.mark.parametrize("limit", [500, 1500])
def test_the_depth_to_try_grows_with_the_excess_and_then_with_its_cube_root(limit):
    data = strip(EN, 1, False, refinement=0.4, total_limit=0, partitions_limit=limit)
    data["panels"][0]["thickness"] = 0.25
    data["loads"][1]["q"] = 6.0
    (failure,) = (own for own in designed(data).failures if "bay" in own.member)
    used, depth = failure.utilisation, int(re.findall(r"\d+", failure.remedy)[0])
    assert (used > 1.7) == (limit > 500)
    # Past 1.7 times its depth it no longer cracks.
    gained = [h / 250 if h <= 425 else 1.7 * (h / 425) ** 3 for h in (depth - 10, depth)]
    assert gained[0] < used <= gained[1]


def test_lamperts_stiffness_is_for_the_mean_width_and_the_widest_spacing():
    beam = Member([Load(60, torques=(60e6, -60e6))], 400, 900, taper=80)
    own = designed_spans(beam).spans[0]
    b, h, spacings = 360 - 92, 900 - 92, [zone.spacing for zone in own.links.zones]
    bars, hoop = own.bottom.area + own.top.area + own.sides.area, np.pi * own.links.diameter**2 / 4
    around = 2 * (b + h)
    assert min(spacings) < max(spacings)
    expected = 4 * 2e5 * (b * h) ** 2 / (around * (around / bars + max(spacings) / hoop))
    assert twisting._rigidity(own, 2e5) == approx(expected)


def test_patterns_alternate_by_row_and_by_bay_and_from_level_to_level():
    data = floor(
        grid={"x": {"A": 0, "B": 4, "C": 8}, "y": {"1": 0, "2": 3, "3": 6}, "storeys": [3.0, 3.0]},
        panels=[panel(("A/1", "C/3"), 0.2, None)],
        beams=[],
        columns=[{"at": ["A", "B", "C"], "section": "column"}],
        cases={"load": {"pattern": True}},
        analysis={"refinement": 0.2},
    )
    result = solved(data)
    bays = [result.loads.bays.get(piece) for piece in result.loading.piece]
    own = [k for k, bay in enumerate(bays) if bay]
    x, y, level = np.transpose([(*bays[k].polygon.centroid.coords[0], bays[k].level) for k in own])
    right, far, upper = x > 4, y > 3, level == 2
    halves = right ^ upper, far ^ upper, right ^ far ^ upper
    expected = {(True,) * 8, *(tuple(half == side) for half in halves for side in (True, False))}
    assert {tuple(present[own]) for present in loading._patterns(result).values()} == expected


@pytest.mark.parametrize(
    ("other", "is_kept"),
    [((10.09, 1), False), ((10.11, 1), True), ((9, 1.024), False), ((9, 1.026), True)],
)
def test_a_pattern_is_kept_if_it_adds_a_hundredth_somewhere(other, is_kept):
    """A place that moves little is judged as if it moved a quarter as much as the most."""
    moved = np.zeros((2, 2, 6))
    moved[:, :, 2] = -np.array([(10, 1), other])
    result = SimpleNamespace(solution=SimpleNamespace(summed_displacements=lambda _: moved))
    patterns = {"all": np.array([True, True]), "other": np.array([True, False])}
    assert ("other" in loading._governing(result, patterns, np.ones(2), np.zeros(2))) == is_kept


def test_lines_join_each_column_to_its_neighbours_and_not_across_a_bay():
    points = np.array([(x, y) for x in (10, 16, 21) for y in (3, 7)], dtype=float)
    found = supports._neighbours(points, np.arange(4), np.arange(6))
    assert found.tolist() == [[0, 1], [0, 2], [1, 3], [2, 3], [2, 4], [3, 5]]


def test_the_largest_deflection_keeps_its_sign():
    values = np.array([[1.0, -3.0, 2.0], [4.0, -3.0, 0.0], [-1.0, -2.0, -1.5]])
    assert supports._largest(values).tolist() == [-3, 4, -2]
    assert supports._first_largest(values).tolist() == [1, 0, 1]


def test_lines_and_bays_are_measured_from_columns_that_shorten_unequally():
    data = flat(analysis={"refinement": 0.6})
    data["grid"] = {"x": {"A": 1, "B": 7}, "y": {"1": 2, "2": 6.5}, "storeys": [3.0]}
    data["panels"][0]["corners"] = [[-0.6, 0.9], [7.3, 6.8]]
    data["materials"]["soft"] = {"E": "2 GPa", "nu": 0.2, "unit_weight": 25}
    data["sections"]["column"] = data["sections"]["column"] | {"material": "soft"}
    data["loads"] = [load("area", "dead", q=2.0)]
    design = designed(to_design(data, EN, {"dead": {"action": "permanent"}}, deflection=NO_TIME))

    def sag(point):
        return design.deflection(*point).total

    for name, ends in (("A/1 to B/1", [[1, 2], [7, 2]]), ("B/1 to B/2", [[7, 2], [7, 6.5]])):
        row, (start, end) = row_of(design, f"line from {name}"), np.array(ends, dtype=float)
        shares = np.linspace(0.3, 0.7, 11)
        sags = [
            sag(start + t * (end - start)) - (1 - t) * sag(start) - t * sag(end) for t in shares
        ]
        assert row.total == approx(max(sags), rel=0.01)
    bay = row_of(design, "bay A-B/1-2")
    point, found = np.array([bay.x, bay.y]), []
    for start, end in np.array([[[1, 2], [7, 6.5]], [[7, 2], [1, 6.5]]]):
        t = (point - start) @ (end - start) / 7.5**2
        found.append(sag(point) - (1 - t) * sag(start) - t * sag(end))
    assert (bay.total, bay.length) == approx((max(found), 7.5), rel=2e-3)


def test_a_panels_and_a_beams_own_factors_on_bending_are_taken_out():
    data = floor(panels=[panel() | {"factors": {"bending": 0.4}}])
    data["beams"][0]["factors"] = {"bending": 0.3, "torsion": 0.2}
    whole = job._without_bending_factors(grillage.from_dict(data))
    (own,), (beam,) = whole.panels, whole.beams
    assert (own.factors.bending, beam.factors.bending, beam.factors.torsion) == (1, 1, 0.2)


def test_a_face_is_shown_where_its_cracks_are_nearest_their_limit(monkeypatch):
    """The limit is made tightest where the bars are least stressed."""
    stages = overhung().deflections._stages
    rules = type(stages.faces.layout.job.rules)
    plain = rules.cracks

    def cracks(*arguments):
        found = plain(*arguments)
        return found._replace(value=1e3 / found.stress, limit=np.ones_like(found.limit))

    monkeypatch.setattr(rules, "cracks", cracks)
    checks = CrackChecks(stages)
    assert max(row.utilisation for row in checks.rows) == approx(checks._found.value.max())

import re
from itertools import product
from math import pi
from types import SimpleNamespace

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.codes import perimeters
from grillage.codes.aci318.punching import Section, critical_section
from grillage.codes.en1992.punching import Eccentricity, control_perimeter
from grillage.reinforcement.slabs.effects import Effects, searching
from grillage.results.arrangements import Arrangement
from tests.codes.test_punching import CORNER, EDGE, junction
from tests.floor.builders import load, rectangle
from tests.reinforcement.slabs.floors import (
    ACI,
    EN,
    assert_sound,
    designed,
    flat,
    plain_design,
    plain_result,
    slab,
    solved,
)

D = 0.24 - 0.025 - 0.012


def mushroom(code=EN, thickness=0.24, live=10.0, **tables):
    """One column under a slab 4 m by 3.7 m, whose centre is 0.3 m and 0.15 m from it."""
    defaults = {
        "grid": {"x": {"A": 0}, "y": {"1": 0}, "storeys": [3.0]},
        "panels": [slab([[-1.7, -1.7], [2.3, 2.0]], thickness)],
        "columns": [{"at": ["A/1"], "section": "column"}],
        "loads": [load("area", "dead", q=live)],
        "cases": {},
        "combinations": {"ultimate": {"dead": 1.0}},
    }
    return flat(code, **(defaults | tables))


def test_the_forces_are_those_of_statics_with_a_turned_column_above_and_below():
    data = mushroom(columns=[{"at": ["A/1"], "section": "column", "angle": 30}])
    data["grid"]["storeys"] = [3.0, 3.0]
    design = designed(data)
    for level in (1, 2):
        found = design.punching([0, 0], level)
        assert (found.shear, found.Mx, found.My) == approx((148, -22.2, 44.4))
        assert (found.position, found.d) == ("inner", approx(D))
        assert found.perimeter == approx(1.6 + 4 * pi * D, rel=1e-4)


def test_the_worst_of_all_the_patterns_is_found():
    result, found = plain_result(), plain_design(ACI).punching("B/2")
    pieces = [piece for piece in result.loading.piece if piece]
    b, d, stresses = 0.4 + found.d, found.d, []
    J = d * b**3 * 2 / 3 + b * d**3 / 6
    each = [
        result.arranged(Arrangement("ultimate", {"live": own}, ())) for own in [(), *zip(pieces)]
    ]
    forces = np.array([[(own := case.column("B/2")).N, own.My, own.Mz] for case in each])
    for present in product((0, 1), repeat=len(pieces)):
        N, My, Mz = forces[0] + np.array(present) @ (forces[1:] - forces[0])
        stresses.append(-N / (4 * b * d) + 0.4 * (abs(My) + abs(Mz)) * b / 2 / J)
    assert found.stress == approx(max(stresses))


@pytest.mark.parametrize("seed", range(6))
def test_the_search_is_as_good_as_trying_every_arrangement(seed):
    rng, own = np.random.default_rng(seed), junction(*[(), (EDGE,), (CORNER,)][seed % 3])
    values = rng.normal(size=(1, 3, 9)) * np.array([[3e4], [2e7], [2e7]])
    values[0, :, 0] += 2e5, 4e7, 3e7
    fixed, patterned = np.outer([1.35, 1.0], np.eye(9)[0]), np.outer([1.2, 1.5], 1 - np.eye(9)[0])
    factors = SimpleNamespace(
        names=("a", "b"), fixed=fixed, patterned=patterned, moving=np.empty((2, 0))
    )
    worst = searching(Effects(factors, values, np.empty((1, 3, 2, 0))), 450.0)
    present = np.array(list(product((0, 1), repeat=9)))
    every = (
        np.vstack([f + present * p for f, p in zip(fixed, patterned, strict=True)]) @ values[0].T
    )
    for measure in (
        Section(critical_section(own, 100.0), 200.0).greatest,
        Eccentricity(own, control_perimeter(own, 400.0)).effective,
    ):
        found, scores = worst(measure), measure(every)
        # Beta jumps at a corner, where the search is not exact.
        short = 0.01 if seed % 3 == 2 and isinstance(measure.__self__, Eccentricity) else 1e-9
        assert measure(found.forces[None])[0] == approx(scores.max(), rel=short)
        assert found.combination == "ab"[scores.argmax() // 512]


def test_positions_and_the_steel_that_is_counted_on():
    design = plain_design(EN)
    positions = [design.punching(name).position for name in ("A/1", "2/A", "B/2")]
    assert positions == ["corner", "edge", "inner"]
    found, across = (
        design.punching("B/2"),
        np.linspace(-1, 1, 200) * (0.2 + 3 * design.punching("B/2").d),
    )
    x = design.provided(np.column_stack([5 + 0 * across, 4 + across]))
    y = design.provided(np.column_stack([5 + across, 4 + 0 * across]))
    ratios = (x.areas / x.depths)[:, 1, 0].mean() * (y.areas / y.depths)[:, 1, 1].mean()
    assert found.rho == approx(ratios**0.5, rel=0.02)
    assert found.utilisation <= 1 < found.utilisation_without_links
    assert design.quantities[0].links == approx(
        sum(7850 * 0.24 * p.links.rows * p.links.provided for p in design.punchings if p.links)
    )
    with pytest.raises(grillage.ModelError, match="unknown column"):
        design.punching([1, 1])


def test_aci_lays_bars_for_the_moment_that_bending_transfers():
    design = plain_design(ACI)
    moment = plain_result()["ultimate"].column("A/2").My
    d, at = design.punching("A/2").d, design.slab(0.3, 4.5)
    share = 1 / (1 + 2 / 3 * ((0.4 + d / 2) / (0.4 + d)) ** 0.5)
    force = at.top_x * 500e3
    resisted = 0.9 * force * (at.depths.top_x - force / (1.7 * 30e3)) * (0.4 + 3 * 0.24)
    assert resisted >= share * max(-moment.min, moment.max) * (1 - 1e-9)


@pytest.mark.parametrize("code", [EN, ACI])
def test_a_failure_has_a_remedy_that_works(code):
    panels = lambda h: [slab([[-2.5, -2.5], [2.5, 2.5]], h)]  # noqa: E731
    design = designed(mushroom(code, live=56.0, panels=panels(0.22)))
    failure = next(own for own in design.failures if own.member == "column A/1")
    assert design.punching("A/1").utilisation == failure.utilisation > 1
    thickness = int(re.search(r"(\d+) mm", failure.remedy)[1]) / 1000
    assert (
        designed(mushroom(code, live=56.0, panels=panels(thickness))).punching("A/1").utilisation
        <= 1
    )
    assert thickness < 0.22 * 1.2 * failure.utilisation


def test_drop_panels_with_patterns_and_an_opening_by_an_edge_column():
    data = flat(
        ACI,
        zones=[{"at": ["B/2"], "size": [1.6, 1.6], "thickness": 0.36}],
        openings=[{"corners": [[0.6, 3.85], [0.9, 4.15]]}, {"corners": [[5.2, -0.2], [7.2, 1.6]]}],
    )
    result = solved(data)
    design = designed(data, result)
    inner = design.punching("B/2")
    (outer,) = inner.outer
    assert (inner.d, outer.d) == approx((D + 0.12, D))
    assert (inner.perimeter, outer.perimeter) == approx((4 * (0.52 + D), 4 * (1.6 + D)))
    most = -result["ultimate"].column("B/2").N.min
    assert outer.shear == approx(most - 1.6**2 * (1.35 * 7 + 1.5 * 4), rel=0.01)
    assert inner.utilisation == approx(
        max(inner.utilisation_without_links, outer.utilisation_without_links)
    )
    edge = design.punching("A/2")
    assert edge.perimeter == approx(1.2 + 2 * D - 0.3 * (0.2 + D / 2) / 0.6, rel=1e-5)
    assert (edge.position, design.punching("B/1").position) == ("edge", "corner")
    at, forces = design.slab(5.5, 4), result["ultimate"].slab(5.5, 4)
    assert (at.member, at.thickness) == ("zone 1", 0.36)
    assert at.moments.top_x == approx(-forces.mx.min, rel=0.03)
    assert_sound(design)


def test_a_column_that_stands_on_the_slab_punches_downwards():
    data = mushroom(
        grid={"x": {"A": -2, "B": 2}, "y": {"1": -1.5, "2": 1.5}, "storeys": [3.0, 3.0]},
        panels=[slab(["A/1", "B/2"], 0.24, levels=[1]), slab([[-1, -1], [1, 1]], 0.24, levels=[2])],
        bearings=[{"on": ["A", "B", "1", "2"], "levels": [1]}],
        columns=[{"at": [[0, 0]], "section": "column", "storeys": [2]}],
        sections={"column": {"material": "concrete", "shape": "circle", "d": 0.4}},
        loads=[load("area", "dead", q=100.0, levels=[2])],
    )
    design = designed(data)
    found, at = design.punching([0, 0]), design.slab(0, 0)
    assert (found.shear, found.perimeter) == approx((-400, pi * (0.4 + 4 * D)), rel=1e-3)
    assert found.rho > 2 * at.provided.top_x / D


def test_beams_bring_their_own_shear_and_deep_ones_all_round_need_no_check():
    data = flat(beams=[{"on": ["A", "1"], "section": "beam"}], cases={})
    result = solved(data)
    design, case = designed(data, result), result["ultimate"]
    ends = [case.beam("A", "2", side=side, face=True) for side in ("before", "after")]
    found, column = design.punching("A/2"), case.column("A/2")
    assert found.shear == approx(-column.N + ends[0].Vz - ends[1].Vz)
    assert abs(found.My) == approx(abs(column.My) - abs(ends[0].T) - abs(ends[1].T))
    assert found.perimeter == approx(1.2 + 2 * pi * D - 2 * 0.3, rel=0.01)
    with pytest.raises(
        grillage.ModelError, match="A/1 has no punching check on level 1: its beams"
    ):
        design.punching("A/1")
    assert design.slab(0.4, 2).shear_is_checked and not design.slab(4.2, 4).shear_is_checked
    assert_sound(design)


@pytest.mark.parametrize("width", [1.2, 0.62])
def test_a_band_beam_between_ribs(width):
    ribs = {"along": "y", "spacing": 0.6, "b": 0.12, "h": 0.3}
    data = mushroom(
        panels=[slab([[-1.5, -2], [1.5, 2]], 0.08, ribs=ribs)],
        sections={"column": rectangle(0.4, 0.4), "band": rectangle(width, 0.3)},
        beams=[{"on": ["1"], "section": "band"}],
        live=90.0 if width > 1 else 10.0,
    )
    design = designed(data)
    if width < 1:
        with pytest.raises(grillage.ModelError, match="designed for shear as a beam"):
            design.punching("A/1")
        return
    found = design.punching("A/1")
    assert found.shear == approx(1080)
    assert np.abs(found.outline).max(axis=(0, 1)) == approx([0.2 + 2 * found.d, 0.6])
    (across,) = [row for row in design.schedule if row.kind == "extra" and row.along == "y"]
    assert found.steel[1] == across.area and across.width == approx(0.4 + 6 * found.d)
    force = found.steel[0] * across.width * 500e3 / 1.15
    assert force * (found.d - force / 40e3 / across.width) >= 0.99 * 4 * 90 * 1.3**2 / 2
    assert found.utilisation <= 1


@pytest.mark.parametrize("way", [1, -1])
def test_a_rib_that_runs_into_a_column_brings_its_own_shear(way):
    ribs = {"along": "x", "spacing": 0.8, "b": 0.15, "h": 0.4, "through": [0, 0]}
    solid, ribbed = ([[0, -1.2], [2.0 * side, 1.2]] for side in (-way, way))
    data = mushroom(panels=[slab(solid, 0.24), slab(ribbed, 0.08, ribs=ribs)])
    # It stands on the rib, whose web takes most of it straight to the column.
    data["loads"] = [load("point", "dead", P=100.0, at=[0.5 * way, 0])]
    on_rib = designed(data).punching("A/1").shear
    data["loads"][0]["at"] = [-0.5 * way, 0]
    assert abs(on_rib) < 30 and designed(data).punching("A/1").shear == approx(100, rel=0.1)


def test_a_waffle_with_a_small_head_and_with_none():
    ribs = {"along": "both", "spacing": 0.6, "b": 0.12, "h": 0.3, "through": [0, 0]}
    panels = [slab([[-1.8, -1.8], [1.8, 1.8]], 0.08, ribs=ribs)]
    bare = designed(mushroom(panels=panels))
    assert bare.punchings == () and "no solid head" in bare.warnings[0]
    zones = [{"at": ["A/1"], "size": [1.2, 1.2], "thickness": 0.3}]
    design = designed(mushroom(panels=panels, zones=zones))
    assert np.abs(design.punching("A/1").outline).max() == approx(0.6)
    assert any("would extend beyond the solid slab" in warning for warning in design.warnings)


@pytest.mark.parametrize("q", [0.0, -10.0, 3000.0])
def test_no_load_uplift_and_gross_overload_give_finite_checks(q):
    design = designed(mushroom(live=q, panels=[slab([[-0.2, -0.2], [1.0, 1.0]], 0.24)]))
    assert design.punching("A/1").shear == approx(1.44 * q)
    assert bool(design.failures) == (q > 0)
    assert_sound(design)


def test_running_a_perimeter_out_to_more_edges_never_lowers_the_stress(monkeypatch):
    """The shortest runs out to two edges, and so lies nearer to the centre of the load."""
    data = mushroom(live=25, openings=[{"corners": [[0.4, -1.2], [1.9, 1.2]]}])
    found = designed(data).punching([0, 0])
    monkeypatch.setattr(perimeters, "_MOST_EDGES", 1)
    plain = designed(data).punching([0, 0])
    assert (found.position, found.stress) == ("edge", approx(plain.stress))

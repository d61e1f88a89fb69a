"""The design adds the bars that cracks need, and all its answers are of those bars."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.reinforcement.crack_control import slab_layer, web_layer
from grillage.reinforcement.deflection import deflections_of, mending
from grillage.studies.design import design_sections
from tests.deflection.floors import FLOORS, design_of
from tests.floor.builders import load
from tests.reinforcement.floors import ACI, EN, designed, to_design
from tests.reinforcement.test_design import in_units
from validation.design.deflection import strip

ANY_SAG = {"total_limit": 0, "partitions_limit": 0}
CREEP = 2.0


def simple(width, dead=2.0, cover=25):
    data = strip(EN, 1, True, dead, crack_width=f"{width} mm", creep=CREEP, **ANY_SAG)
    data["design"]["cover"] = f"{cover} mm"
    return data


@cache
def simple_span(width):
    return designed(simple(width))


def limited(name, width):
    return to_design(FLOORS[name](), deflection={"crack_width": f"{width} mm"})


@cache
def mended(name, width=0.1):
    return designed(limited(name, width))


def width_by_hand(bars, link, moment):
    """7.3.4 for the strip's rib, in newtons and millimetres, with its axis in the web."""
    area, d, bar = 1e6 * bars.area, 1e3 * bars.depth, 1e3 * bars.diameter
    short = 2e5 / (22000 * 3.8**0.3)
    n, flange, cover = short * (1 + CREEP), (600 - 150) * 70, 25 + link
    x = np.roots([150 / 2, flange + n * area, -flange * 35 - n * area * d]).max()
    inertia = 150 * x**3 / 3 + flange * (70**2 / 12 + (x - 35) ** 2) + n * area * (d - x) ** 2
    stress, rho = n * moment * (d - x) / inertia, area / 150 / min(2.5 * (320 - d), (320 - x) / 3)
    strain = max(stress - 0.4 * 0.3 * 30 ** (2 / 3) * (1 + short * rho) / rho, 0.6 * stress) / 2e5
    return (3.4 * cover + 0.17 * bar / rho) * strain


def test_a_rib_takes_the_bars_that_its_cracks_need_and_no_more():
    plain, design = simple_span(0.3), simple_span(0.1)
    before, after = (own.rib(3.25, 0.9) for own in (plain, design))
    assert design.failures == [] and design.utilisation <= 1
    moment = 1e6 * (25 * (0.6 * 0.07 + 0.15 * 0.25) + 0.6 * (2 + 0.3 * 3)) * 6.5**2 / 8
    old, new = (width_by_hand(own.bars.bottom, 8, moment) for own in (before, after))
    assert 0.075 < new < 0.1 < old
    assert design.deflections.crack_utilisation == approx(new / 0.1, rel=0.03)
    assert (after.bottom, after.top, after.d) == (before.bottom, before.top, before.d)
    more = after.bars.bottom.area / before.bars.bottom.area
    assert design.members.findings(1)[0].check.utilisation == approx(
        plain.members.findings(1)[0].check.utilisation / more, rel=0.12
    )
    added = 4 * 7850 * 6.5 * (after.bars.bottom.area - before.bars.bottom.area)
    assert design.quantities[0].rib_steel - plain.quantities[0].rib_steel == approx(added, rel=0.05)
    assert design.deflection(3.25, 0.9).total < 0.9 * plain.deflection(3.25, 0.9).total


def test_the_report_says_which_bars_are_for_cracks():
    def note(design):
        return next(own for own in design_sections(design) if own.key == "cracks").parts[-1]

    assert note(simple_span(0.1)).endswith("rather than strength, governs some bars of R1.")
    assert "decide" not in note(simple_span(0.3))
    assert "some bars of panel 1 on level 1" in note(mended("flat"))


def test_a_crack_that_no_bars_can_mend_fails_with_the_bars_for_strength():
    plain, design = (designed(simple(width, dead=6.0, cover=40)) for width in (0.3, 0.04))
    (failure,) = design.failures
    assert failure.remedy.startswith("no arrangement of bars that fits would control it, so make")
    assert failure.utilisation == approx(plain.deflections.crack_utilisation * 0.3 / 0.04)
    assert design.quantities == plain.quantities and design.deflections.governed_by_cracking == ()


def test_passes_that_run_out_do_not_claim_that_no_bars_would_do(monkeypatch):
    monkeypatch.setattr(mending, "MOST_PASSES", 0)
    (failure,) = designed(simple(0.1)).failures
    assert "add more by hand" in failure.remedy


@pytest.mark.parametrize("name", ["flat", "waffle"])
def test_a_slab_takes_more_bars_and_requires_the_same(name):
    plain, design = design_of(name), mended(name)
    assert design.strength_utilisation <= 1 and 0.8 < design.deflections.crack_utilisation <= 1
    assert plain.deflections.crack_utilisation * 0.3 > 0.14
    assert design.slabs.stations.required == approx(plain.slabs.stations.required)
    assert 1.05 < design.quantities[0].slab_steel / plain.quantities[0].slab_steel < 1.35
    assert design.slab(0.25, 0.25).provided.top_x > plain.slab(0.25, 0.25).provided.top_x
    assert design.punching("A/1").concrete > plain.punching("A/1").concrete


def test_a_slab_that_cracks_all_over_gets_a_closer_mat():
    def mat(width):
        data = strip(EN, 1, False, crack_width=f"{width} mm", **ANY_SAG)
        data["panels"][0]["thickness"] = 0.21
        design = designed(data)
        rows = (r for r in design.slabs.schedule if (r.face, r.along) == ("bottom", "x"))
        return design, next(rows)

    (plain, before), (design, after), (hopeless, _) = map(mat, (0.5, 0.07, 0.04))
    assert design.failures == plain.failures == [] and after.spacing < before.spacing
    assert "allow it a larger `bar`" in hopeless.failures[0].remedy


@pytest.mark.parametrize("name", ["ribs", "waffle"])
def test_the_deflections_are_those_of_the_final_bars(name):
    design = mended(name)
    own = design.deflections
    afresh = deflections_of(design.basis, design.state, design.members, design.slabs)
    assert own.governed_by_cracking and own.torsion == approx(afresh.torsion)
    assert [r.total for r in own.rows] == approx([r.total for r in afresh.rows], rel=5e-3)
    assert [r.value for r in own.cracks] == approx([r.value for r in afresh.cracks], rel=1e-2)


def test_other_units_and_a_progress_bar_give_the_same_bars():
    def bars(design):
        spans = [
            (s.bottom, s.top, *(e and e.bars for e in s.supports)) for s in design.members.spans
        ]
        return [list(map(str, own)) for own in spans], [r.count for r in design.slabs.schedule]

    design, told = mended("waffle"), []
    model = grillage.from_dict(in_units(limited("waffle", 0.1), "in", "kip"))
    other = grillage.design(model, progress=lambda *own: told.append(own))
    assert bars(other) == bars(design)
    assert other.quantities[0].steel == approx(design.quantities[0].steel)
    assert told == sorted(told) and told[-1] == (18, 18) and (15, 18) in told


def test_aci_gives_bars_to_a_face_that_cracks_only_in_service():
    """The user's ultimate combination leaves out the load that makes the ribs hog."""
    data = strip(ACI, 1, True, live=0.5, partitions_limit=0, imposed_limit=0)
    data["panels"][0] |= {"corners": [[0, 0], [8.0, 2.4]]}
    data["panels"][0]["ribs"]["b"] = 0.4
    data["loads"][2] = load("area", "live", q=70.0, corners=[[6.5, 0], [8.0, 2.4]])
    data["design"]["ultimate"], data["combinations"] = ["own"], {"own": {"dead": 1.4}}
    design = designed(data)
    assert design.deflections.governed_by_cracking and design.deflections.crack_utilisation <= 1
    assert design.rib(3.25, 0.9).bars.top.count >= 2


def test_a_layer_has_the_spacing_and_the_cover_of_its_bars():
    web = web_layer(np.array(300.0), np.array(40.0), np.array(20.0), np.array([1.0, 3.0]))
    assert web.spacing == approx([300, 100])
    slab = slab_layer(design_of("flat").basis, np.array([[10.0, 10.0], [0.0, 16.0]]), 200, 33)
    assert np.array(slab[:3]) == approx(np.array([[10, 356 / 26], [200, 100], [28, 25]]))


def test_a_slab_with_no_limit_gets_no_bars_beside_one_that_does():
    def steel(width):
        data = strip(EN, 1, False, crack_width=f"{width} mm", **ANY_SAG)
        thin = data["panels"][0] | {"corners": [[0, 0], [5.5, 1.2]]}
        data["panels"] = [thin, thin | {"corners": [[0, 1.2], [5.5, 2.4]], "thickness": 0.21}]
        return [own.bars for own in designed(data).slabs.quantities]

    before, after = map(steel, (0.5, 0.1))
    assert after[0] == before[0] and after[1] > 1.1 * before[1]

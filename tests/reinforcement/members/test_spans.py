"""Single spans with closed-form diagrams: what a user reads, against arithmetic done here."""

import re
from dataclasses import replace

import numpy as np
import pytest

from grillage.codes.code import INCH, POUND, PSI
from grillage.errors import GrillageError
from grillage.floor.model import CrossRibs
from grillage.quantities import Units
from grillage.reinforcement.forces.records import Sections
from grillage.reinforcement.members import neglected_torques, torque_limits
from tests.reinforcement.members.by_hand import Opinion
from tests.reinforcement.members.diagrams import (
    ACI,
    ACI_INCH,
    CODES,
    EN,
    Load,
    Member,
    cantilever,
    designed,
    random_members,
    rib,
)

FYD = 500 / 1.15
COLUMNS = ("column", "column")


def near(expected, rel=1e-3):
    return pytest.approx(expected, rel=rel, abs=1e-9)


def rectangle_steel(moment, b, d, stress=20.0, fy=FYD):
    return stress * b * (d - np.sqrt(d**2 - 2 * moment / (stress * b))) / fy


def check_of(designs, name, span=0):
    (found,) = (own for own in designs.findings(span) if own.check.name == name)
    return found, {step.symbol: step.value for step in found.check.steps}


def test_a_published_beam_in_inches_and_kips():
    """StructurePoint's simply supported beam."""
    w = 2.584 * 1000 * POUND / (12 * INCH)
    beam = Member([Load(w)], 12 * INCH, 20 * INCH, 300 * INCH, fc=4350 * PSI, fy=60000 * PSI)
    designs = designed(beam, ACI_INCH, Units("in", "kip"), 1.501 * INCH, 1.128 * INCH)
    first = designs.forces.spans[0].faces[0]
    middle, face = designs.section(0, first + 150), designs.section(0, first)
    assert middle == near((201.88 * 12, 0, 0, 0, 17.56, 2.8725, 0, 0, 0, 0, middle.utilisation))
    assert (face.Vz, face.links, face.bottom) == near((32.3, 0.01, 0))
    own = designs.spans[0]
    assert (str(own.bottom), own.links.size, own.bottom.depth) == ("3 × #9", "#3", near(17.56))
    assert [(zone.spacing, zone.count) for zone in own.links.zones] == [(near(8), 39)]
    assert middle.utilisation == near(201.88 * 12 / (0.9 * 180 * (17.56 - 180 / 88.74)))
    assert own.mass.bars == near(7850e-9 * (3 + 0.4) * INCH**2 * (300 * INCH + 300))
    assert own.mass.links == near(7850e-9 * 39 * 0.11 * (2 * (32 - 4 * 1.501) + 7.5) * INCH**3)


def test_the_slab_helps_under_sagging_and_an_upstand_under_hogging():
    loads, slab = [Load(80, (150e6, 150e6))], {"slab": 150, "overhangs": (0, 3000)}
    down, up = (designed(Member(loads, slab_top=top, **slab)) for top in (0, 450))
    wide = 300 + 0.2 * 0.7 * 6300, 300 + 0.2 * 0.3 * 6300
    assert down.spans[0].flange_widths == near(wide)
    assert down.section(0, 4000).bottom == near(rectangle_steel(210e6, wide[0], 554))
    assert down.section(0, 1000).top == near(rectangle_steel(150e6, 300, 554))
    assert up.section(0, 4000).bottom == near(rectangle_steel(210e6, 300, 554))
    assert up.section(0, 1000).top == near(rectangle_steel(150e6, wide[1], 554))


@pytest.mark.parametrize(
    ("shape", "slab", "width"),
    [("T", 0, 700), ("L", 0, 300), ("L", 20, 700), ("T", 150, 300 + 2 * 830)],
)
def test_a_beam_with_a_flange_of_its_own(shape, slab, width):
    beam = Member([Load(40)], shape=(shape, 700, 150), slab=slab, overhangs=(1000, 1000))
    assert designed(beam).section(0, 4000).bottom == near(rectangle_steel(180e6, width, 554))


def test_a_tapered_rib_is_narrow_where_it_hogs():
    designs = designed(rib([Load(12, (30e6, 0))], b=200, taper=100, carriers=COLUMNS))
    a = np.linspace(0, 150, 15001)
    area, first = 100 * a + a**2 / 5.6, 50 * a**2 + a**3 / 8.4
    expected = np.interp(30e6, 20 * (area * 304 - first), area) * 20 / FYD
    assert designs.section(0, 1000).top == near(expected)
    assert check_of(designs, "struts")[1]["bw"] == near(100 + 46 / 2.8)


def test_bars_in_compression_are_added_and_tied():
    designs = designed(Member([Load(150)]))
    x, limit = 0.448 * 554, 0.3584 * (1 - 0.1792) * 300 * 554**2 * 20
    couple, middle = (675e6 - limit) / 508, designs.section(0, 4000)
    assert middle.top == near(couple / (FYD - 20))
    assert middle.bottom == near((0.8 * x * 300 * 20 + couple) / FYD)
    own = designs.spans[0]
    assert own.top.area > middle.top and own.utilisation <= 1
    assert max(zone.spacing for zone in own.links.zones) <= 15 * own.top.diameter


def test_the_minimum_applies_only_to_a_face_in_tension():
    designs = designed(Member([Load(2, (5e6, 0))], carriers=COLUMNS), ACI)
    least = 1.4 / 500 * 300 * 552
    assert designs.section(0, 1000)[5:7] == near((0, least))
    assert designs.section(0, 4000)[5:7] == near((least, 0))
    assert designs.section(0, 7000)[5:7] == (0, 0)


@pytest.mark.parametrize(
    ("carrier", "loaded", "shear"),
    [
        ("wall", False, 80 * 2446),
        ("wall", True, 240e3),
        ("beam", False, 240e3),
        ("zone", False, 240e3),
    ],
)
def test_shear_is_taken_at_d_only_from_a_direct_support(carrier, loaded, shear):
    beam = Member([Load(80)], carriers=(carrier, "wall"), loaded_near=(loaded, False))
    designs, per_shear = designed(beam), 1 / (0.9 * 554 * FYD * 2.5)
    assert designs.section(0, 1000).links == near(shear * per_shear)
    assert designs.section(0, 7000).links == near(80 * 2446 * per_shear)
    assert check_of(designs, "struts")[1]["VEd"] == near(240e3)


@pytest.mark.parametrize("code", CODES)
def test_a_rib_has_links_only_where_it_needs_them(code):
    light, heavy = designed([rib([Load(6)]), rib([Load(22)])], code).spans
    assert light.links is light.top is None
    start, end = heavy.links.zones
    assert (start.start, end.end) == (1000, 6000) and 500 < end.start - start.end < 4000
    assert heavy.top is not None


def test_shear_without_links_counts_the_bars_that_are_there():
    designs = designed(rib([Load(6)]), ACI)
    area, steps = designs.spans[0].bottom.area, check_of(designs, "shear")[1]
    assert area > 1.05 * designs.sections.bottom.max()
    assert steps["Vc"] == near(1.1 * 0.66 * 0.9518 * (area / 45300) ** (1 / 3) * 30**0.5 * 45300)


@pytest.mark.parametrize(
    ("code", "text"),
    [
        (ACI, "the clear spacing is 1450 mm, and 9.8.1.4 gives a maximum of 750 mm"),
        (EN, "the spacing is 1600 mm, and 5.3.1(6) gives a maximum of 1500 mm"),
    ],
)
def test_ribs_too_far_apart_are_designed_as_beams(code, text):
    designs = designed([rib([Load(8)], slab=150, spacing=s, h=400) for s in (800, 1600)], code)
    assert text in designs.warnings[0] and designs.warnings[0].endswith("(rib M1, span 1).")
    assert designs.spans[0].links is None
    if code == EN:
        assert designs.section(1, 3500).links == near(0.08 * 30**0.5 / 500 * 150)
    else:
        on, off = (check_of(designs, "struts", k)[1]["Vc"] for k in (0, 1))
        assert on == near(1.1 * off)


def test_cross_ribs_and_blocks_bring_ribs_within_the_limits():
    plain = rib([Load(4)], slab=45, spacing=550)
    (warning,), (note,) = designed(plain).warnings, designed(plain).notes
    assert "the topping is 45 mm, and 5.3.1(6) gives a minimum of 50 mm" in warning
    assert "is 5000 mm, and 5.3.1(6) gives a maximum of 3500 mm" in note and "No action" in note
    for ribs in ({"cross": CrossRibs()}, {"along": "both"}):
        within = designed(replace(plain, ribs=ribs | {"infill": 1e-3}))
        assert within.warnings == within.notes == ()


def test_the_worst_interaction_is_in_neither_the_worst_shear_nor_the_worst_torque():
    loads = [Load(P=800e3), Load(torques=(50e6, 50e6)), Load(P=640e3, torques=(40e6, 40e6))]
    designs = designed(Member(loads, clear=2000))
    finding, _ = check_of(designs, "struts with torsion")
    used = (320e3 / (300 * 0.9 * 554) + 40e6 / (2 * 200 * 500 * 100)) / 5.28
    assert (finding.combination, finding.check.utilisation) == ("set 2", near(used, 0.03))
    cot, section = (1 + np.sqrt(1 - used**2)) / used, designs.section(0, 1000)
    assert section.torsion_links == near(50e6 / (2e5 * FYD * cot))
    assert section.torsion_bars == near(50e6 * 1400 * cot / (2e5 * FYD))
    assert section.links == near(400e3 / (0.9 * 554 * FYD * cot))


@pytest.mark.parametrize(("code", "pitch", "spacing"), [(EN, 350, 275), (ACI, 300, 235)])
def test_torsion_has_hoops_and_bars_all_round(code, pitch, spacing):
    designs = designed(Member([Load(10, torques=(50e6, 0))], h=800), code)
    own = designs.spans[0]
    assert own.links.closed and max(zone.spacing for zone in own.links.zones) <= spacing
    assert 700 / (own.sides.count / 2 + 1) <= pitch and own.top.layers[0] >= 2
    assert own.top.area + own.sides.area + own.bottom.area > designs.sections.torsion_bars.max()


def test_side_bars_carry_their_part_of_the_perimeter():
    designs = designed(Member([Load(torques=(120e6, 120e6))], b=400, h=1100))
    up, across = 1100 - 92, 400 - 92
    assert (
        designs.spans[0].sides.area > 0.7 * up / (up + across) * designs.sections.torsion_bars.max()
    )
    assert designs.spans[0].sides.diameter <= 16


def test_links_are_counted_from_face_to_face():
    (zone,) = designed(Member([Load(5)])).spans[0].links.zones
    assert (zone.start, zone.end, zone.count) == (1000, 7000, 6000 / zone.spacing + 1)


def test_links_get_more_legs_and_then_grow_before_they_crowd():
    for P, size, legs in ((700e3, "8 mm", 2), (1100e3, "8 mm", 3), (1900e3, "12 mm", 4)):
        links = designed(Member([Load(P=P)], b=400, clear=1800)).spans[0].links
        assert (links.size, links.legs) == (size, legs) and links.zones[0].spacing >= 100


@pytest.mark.parametrize(
    ("code", "seed", "heaviest", "index"),
    [(EN, 7, 1.0, 79), (EN, 28, 1.5, 4), (ACI_INCH, 31, 1.5, 62), (ACI_INCH, 23, 1.4, 50)],
)
def test_awkward_spans_have_enough_bars_everywhere_or_fail(code, seed, heaviest, index):
    """Torsion's need stops between two sections; in the last, bars lie just under the block."""
    designs = designed(random_members(seed, 40, heaviest), code)
    at = np.linspace(*designs.forces.spans[index].faces, 101)
    used = designs.at(Sections(np.full(101, index), at, at < at[-1])).utilisation.max()
    allowed = max(designs.utilisation[index], 1) * (1 + 1e-5)
    assert max(used, Opinion(designs, index).worst(5).max()) <= allowed


def test_torque_limits():
    beam = Member([Load()], b=400, fc=25, fy=400)
    designs = designed([beam, replace(beam, shape=("I", 400, 100))], ACI, Units("m", "kN"))
    assert torque_limits(designs.basis, designs.forces.spans) == near([35.64, np.inf])
    assert neglected_torques(designs.basis, designs.forces.spans) == near([8.964, np.inf])


def test_a_narrow_rib_that_cracks_in_torsion_is_flagged():
    light, heavy = (designed(rib([Load(4, torques=(T, T))], clear=3000)) for T in (3e6, 6e6))
    assert light.spans[0].links is None and light.warnings == ()
    assert (
        heavy.spans[0].links.closed
        and "too narrow for the thin-walled section" in heavy.warnings[0]
    )
    assert (heavy.spans[0].bottom.layers[0], heavy.spans[0].top.layers[0]) == (2, 2)


def test_a_narrow_hoop_takes_thinner_bars_so_that_one_fits_in_each_corner():
    designs = designed(rib([Load(14, torques=(7e6, 7e6))], b=135, h=450, clear=6000), bar=25)
    own = designs.spans[0]
    assert own.links.closed and designs.failures == ()
    for bars in (own.bottom, own.top):
        assert bars.layers[0] == 2 and 2 * (30 + own.links.diameter + bars.diameter) + 25 <= 135


def test_the_bars_of_both_faces_must_fit_within_the_links():
    designs = designed(Member([Load(0.5)], b=140, h=110, clear=1500))
    own, (failure, *_) = designs.spans[0], designs.failures
    bars = own.bottom.diameter, own.top.diameter
    stack = 2 * (30 + own.links.diameter) + sum(bar + max(bar, 25) / 2 for bar in bars)
    assert failure.cause == "the bars that it needs cannot fit"
    assert near(stack / 110) in [each.check.utilisation for each in designs.findings(0)]


def test_a_link_is_as_long_as_its_hoop_and_its_inner_legs():
    links = designed(Member([Load(150)], b=1200)).spans[0].links
    hooks = 20 * links.diameter
    assert links.legs > 2
    assert links.length == near(2 * (1140 + 540) + hooks + (links.legs - 2) * (540 + hooks))


def test_a_moment_of_round_off_gets_no_bars():
    noisy, slight = (designed(rib([Load(4, (M, M))])) for M in (1.0, 1e3))
    assert noisy.spans[0].supports == (None, None) and noisy.section(0, 1000).top == 0
    assert all(slight.spans[0].supports) and slight.section(0, 1000).top > 0


def test_shear_between_web_and_flange():
    slab = {"overhangs": (2000, 2000), "loads": [Load(100)]}
    thick, thin = designed([Member(slab=hf, **slab) for hf in (100, 45)]).spans
    share = 1030 / 2360
    assert thick.flange_steel == near(300e3 * share / (0.9 * 554) / (FYD * 2))
    overhang = (thin.flange_widths[0] - 300) / 2
    assert 300e3 * overhang / thin.flange_widths[0] / (0.9 * 554 * 45) == near(0.99 * 5.28)
    in_metres = designed(Member(slab=100, **slab), EN, Units("m", "kN")).spans[0]
    assert in_metres.flange_steel == near(thick.flange_steel / 1000)
    assert designed(Member(slab=100, **slab), ACI).spans[0].flange_steel == 0


@pytest.mark.parametrize(("code", "stress"), [(EN, FYD), (ACI, 0.75 * 420)])
def test_hangers_lift_the_reactions_from_both_sides(code, stress):
    left = Member([Load(60)], carriers=("wall", "beam"), hangs=(None, (0, 2000)), goes_on=True)
    right = Member([Load(40)], carriers=("beam", "wall"), hangs=((0, 2000), None))
    alone, carrying = (
        designed(Member([Load(20)]), code),
        designed([Member([Load(20)]), left, right], code),
    )
    (hanger,) = carrying.spans[0].hangers
    each = np.pi / 2 * carrying.spans[0].links.diameter ** 2
    assert (hanger.at, hanger.force, hanger.area) == near((3000, 300e3, 300e3 / stress))
    assert hanger.count == np.ceil(hanger.area / each)
    assert check_of(carrying, "hanger steel")[0].check.utilisation == near(
        hanger.area / each / hanger.count
    )
    assert carrying.spans[0].mass.links > alone.spans[0].mass.links


def test_hangers_that_cannot_fit_are_a_failure():
    hung = Member([Load(P=6e6)], b=1000, h=2000, clear=9000, hangs=((0, 2000), None))
    designs = designed([Member([Load(5)], h=300), replace(hung, b=200)])
    (failure,) = (own for own in designs.failures if own.member == "beam M0, span 1")
    assert "hanger" in failure.cause and "a beam 700 mm deep" in failure.remedy
    assert designs.utilisation[0] == near(3e6 / (11 * 402.1 * FYD))


@pytest.mark.parametrize("code", CODES)
def test_top_bars_run_across_a_support_and_past_where_hogging_stops(code):
    first = rib([Load(4, (0, 12.5e6))], goes_on=True)
    designs = designed([first, rib([Load(2, (3e6, 0))])], code)
    left, right = designs.spans[0].supports[1], designs.spans[1].supports[0]
    assert (
        left.shared and str(left.bars) == str(right.bars) and designs.spans[0].supports[0] is None
    )
    assert 1250 + 300 < left.cut_off < 2700
    found = designs.provided(Sections(np.array([0, 0]), np.array([5000.0, 2000]), np.ones(2, bool)))
    assert list(found.top) == [left.bars.area, 0] and found.top_depth[0] == left.bars.depth
    wider = designed([first, rib([Load(4, (10e6, 0))], b=200)], code).spans[0].supports[1]
    assert not wider.shared


def test_en_shifts_the_moment_by_the_shear_up_to_its_peak():
    designs = designed(Member([Load(40)]))
    peak, shifted = (
        designs.section(0, 4000).utilisation,
        40 * 1125 * 4875 / 2 + 40 * 1875 * 1.125 * 554,
    )
    assert designs.section(0, 2125).utilisation == near(peak * shifted / 180e6)
    assert designs.section(0, 3625).utilisation == near(peak)


def test_en_reinforces_an_end_that_is_cast_in_although_it_has_no_moment():
    beam = Member([Load(130)], h=700, carriers=("column", "bearing"))
    start, end = designed(beam).spans[0].supports
    assert end is None and start.bars.area > 0.15 * 585e6 / (654 * FYD) and start.cut_off > 1200
    assert designed(beam, ACI).spans[0].supports == (None, None)


def test_a_cantilever_has_its_top_bars_to_the_tip():
    own = designed(rib([cantilever(8, 2000, 5e3)], clear=2000, carriers=("wall", "free"))).spans[0]
    assert (own.supports[0].cut_off, own.supports[1], own.top, own.links) == (
        2000,
        None,
        None,
        None,
    )


@pytest.mark.parametrize(("code", "apart"), [(EN, 0.75 * 254), (ACI, 252)])
def test_a_band_beam_has_legs_and_bars_across_its_width(code, apart):
    own = designed(Member([Load(20)], b=1500, h=300), code).spans[0]
    assert own.links.legs == np.ceil(1430 / apart) + 1 <= own.top.count
    assert own.bottom.count >= own.links.legs


def test_a_deep_web_has_skin_bars_and_a_short_one_a_warning():
    deep, shallow = (designed(Member([Load(50)], h=h, clear=3200)) for h in (1200, 990))
    assert (
        deep.spans[0].sides.area >= 0.2 * 2.896 * 300 * 1200 / 500
        and deep.spans[0].sides.count >= 6
    )
    assert deep.spans[0].sides.area < 1.5 * 0.2 * 2.896 * 300 * 1200 / 500
    assert "strut-and-tie" in deep.warnings[0]
    assert shallow.spans[0].sides is None and shallow.warnings == ()


@pytest.mark.parametrize(
    ("w", "b", "bars"),
    [
        (5, 300, "2 × 16 mm"),
        (45, 300, "5 × 16 mm"),
        (70, 300, "5 × 20 mm"),
        (75, 200, "6 × 20 mm in 2 layers"),
    ],
)
def test_bars_grow_or_take_a_second_layer_only_when_they_must(w, b, bars):
    assert str(designed(Member([Load(w)], b=b)).spans[0].bottom) == bars


def test_the_model_may_name_a_size_that_is_not_listed():
    own = designed(Member([Load(45)]), bar=18.0, link=7.0).spans[0]
    assert (str(own.bottom), own.links.size, own.bottom.depth) == ("4 × 18 mm", "7 mm", 554)


@pytest.mark.parametrize("code", CODES)
@pytest.mark.parametrize(
    ("member", "cause"),
    [
        (Member([Load(P=2400e3)], b=400, clear=1500), "struts would crush"),
        (Member([Load(torques=(120e6, 0))]), "struts would crush"),
        (Member([Load(10)], h=200, clear=9000), "more steel than|cannot fit"),
        (Member([Load(70)], clear=14000), "more steel than|cannot fit"),
        (rib([Load(3)], b=65), "cannot fit"),
        (Member([Load(0.1)], h=70), "cannot fit"),
    ],
)
def test_a_failure_has_a_cause_and_a_size_that_works(code, member, cause):
    designs = designed(member, code)
    failure = designs.failures[0]
    assert re.search(cause, failure.cause) and np.isfinite(designs.sections).all()
    assert 1 < failure.utilisation <= designs.utilisation[0] * (1 + 1e-6)
    assert designs.sections.utilisation.max() > 1
    b, h, unit = re.search(r"(\S+) × (\S+) (mm|in)", failure.remedy).groups()
    scale = INCH if unit == "in" else 1
    assert designed(replace(member, b=float(b) * scale, h=float(h) * scale), code).failures == ()


def test_other_shapes_are_listed_as_not_designed():
    box = Member([Load(10)], shape=("box", 300, 80))
    designs = designed([box, Member([Load(10)])])
    assert list(designs.designed) == [False, True] and designs.spans[0] is None
    assert "not designed" in designs.warnings[0] and "beam M0" in designs.warnings[0]
    assert designs.section(1, 4000) == designed(Member([Load(10)])).section(0, 4000)
    assert designs.schedule[0].members == ((1,),) and designs.findings(0) == ()
    with pytest.raises(GrillageError, match="beam M0, span 1 is not designed"):
        designs.section(0, 4000)
    alone = designed(box)
    assert (alone.schedule, alone.failures, alone.quantities["beam"].total) == ((), (), 0)
    assert torque_limits(alone.basis, alone.forces.spans) == np.inf
    assert alone.sections.sagging.max() == near(45e6)

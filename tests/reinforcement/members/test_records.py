"""The records that a user reads agree with each other, in any units."""

import re
from functools import cache

import numpy as np
import pytest

from grillage.quantities import Units
from grillage.reinforcement.crack_control import Watched
from grillage.reinforcement.forces.records import Sections
from grillage.reinforcement.members import design_members
from grillage.reinforcement.members.verifying import Kind
from tests.reinforcement.members.cages import FYD, area, same
from tests.reinforcement.members.diagrams import (
    ACI,
    EN,
    Diagrams,
    Load,
    Member,
    basis_for,
    designed,
    random_members,
    rib,
)

CARRYING = [
    Member([Load(90, (200e6, 120e6), (60e6, -60e6))], 350, 900, slab=90, overhangs=(900, 900)),
    Member([Load(60)], carriers=("wall", "beam"), hangs=(None, (0, 2000))),
    rib([Load(20)], carriers=("beam", "wall"), hangs=((0, 4000), None)),
]
FOOT, KIP = 304.8, 4448.2216152605


@cache
def carrying(length="mm", force="N"):
    return designed(CARRYING, EN, Units(length, force))


def sets_of(own):
    supports = [end and end.bars for end in own.supports]
    return [bars for bars in (own.bottom, own.top, *supports, own.sides) if bars]


def test_every_number_of_a_span_is_in_the_models_units():
    def numbers(designs, length, force):
        own = designs.spans[0]
        lengths = [own.links.diameter, own.links.length, own.flange_steel, *own.flange_widths]
        lengths += [end.cut_off for end in own.supports] + [h.at for h in own.hangers]
        lengths += [v for b in sets_of(own) for v in (b.diameter, b.depth, b.length)]
        lengths += [v for z in own.links.zones for v in (z.start, z.end, z.spacing)]
        at = Sections(np.array([0]), np.array([1200 / length]), np.array([True]))
        provided = np.ravel(designs.provided(at))
        areas = [each.area for each in (*sets_of(own), *own.hangers)]
        return np.r_[
            np.r_[lengths, provided[2:]] * length,
            np.r_[areas, provided[:2]] * length**2,
            [hanger.force * force for hanger in own.hangers],
        ]

    expected = numbers(carrying(), 1, 1)
    assert expected.all() and numbers(carrying("ft", "kip"), FOOT, KIP) == same(expected)


def test_the_mass_is_that_of_the_bars_and_links_that_are_listed():
    designs = carrying()
    for own in designs.spans:
        count = sum(zone.count for zone in own.links.zones)
        count += sum(hanger.count for hanger in own.hangers)
        assert own.links.legs == 2 and {h.size for h in own.hangers} <= {own.links.size}
        bars = sum(each.area * each.length for each in sets_of(own))
        links = count * area(own.links.diameter) * own.links.length
        assert own.mass == same([7850e-9 * bars, 7850e-9 * links])
    assert designs.spans[0].sides.depth == 450
    assert designs.quantities["beam"].total == same(sum(sum(s.mass) for s in designs.spans[:2]))


def test_bars_lie_at_the_depth_of_their_layers_and_zones_of_links_meet():
    designs = designed(random_members(3, 8, 1.2))
    for own in designs.spans:
        link = own.links.diameter if own.links else 8
        for bars in (each for each in sets_of(own) if each is not own.sides):
            pitch = bars.diameter + max(bars.diameter, 25)
            inward = pitch * np.average(range(len(bars.layers)), weights=bars.layers)
            assert bars.depth == same(own.span.web.depth - 30 - link - bars.diameter / 2 - inward)
            assert bars.area == same(area(bars.diameter, bars.count))
        if own.span.kind == "beam":
            starts, ends = np.transpose([(zone.start, zone.end) for zone in own.links.zones])
            assert np.r_[starts, own.span.faces[1]] == same(np.r_[own.span.faces[0], ends])


def test_a_type_shows_its_longest_and_its_most_used_member():
    designs = designed([rib([Load(w)], clear=clear) for w, clear in ((6.3, 4900), (5.7, 5000))])
    (own,) = designs.schedule
    assert own.spans == (designs.spans[1],) and own.utilisation == designs.utilisation.max()
    assert designs.utilisation[0] != designs.utilisation[1]


@pytest.mark.parametrize("code", [EN, ACI])
def test_the_working_of_every_kind_of_check_gives_what_the_arrays_do(code):
    own = designed(
        [*random_members(5, 7, 1.7), rib([Load(30, (60000000.0, 0))], 220, taper=70)], code
    )._own
    for row in range(len(own.spans)):
        for kind in Kind:
            finding = own._governing(row, kind)
            section = own._worst[row, kind]
            expected = own.verdict.used[section, kind]
            if kind >= Kind.DUCTILITY:
                at = row, own.verdict.top[section], own.verdict.where[section, kind]
                expected = own.verdict.capacity.limits[(*at, kind - Kind.DUCTILITY)]
            if expected:
                assert finding.check.utilisation == same(expected, 1e-5), kind


@pytest.mark.parametrize(("reaction", "size", "count"), [(400e3, 8, 10), (800e3, 10, 12)])
def test_hangers_grow_once_they_fill_the_room_beside_what_hangs(reaction, size, count):
    """Sixteen links stand 50 mm apart within 300 mm of a web that is 150 mm wide."""
    hung = Member([Load(P=2 * reaction)], 150, 2500, hangs=((0, 2000), None))
    designs = designed([Member([Load(5)]), hung], EN, Units("m", "kN"))
    (hanger,) = designs.spans[0].hangers
    assert (hanger.size, hanger.count) == (f"{size} mm", count)
    assert designs.utilisation[0] == same(reaction / (area(size, 2 * count) * FYD))


def test_the_remedy_for_struts_that_crush_is_not_much_larger_than_they_need():
    def struts(b, h):
        return b * 0.9 * (h - 46) * 0.528 * 20 / 2

    sizes = {1.05: (400, 700), 1.19: (500, 600), 1.3: (400, 800), 1.45: (600, 600)}
    sizes |= {1.9: (550, 850), 2.4: (800, 750), 3: (700, 1050), 6: (1000, 1500), 8: (2000, 3000)}
    shears = struts(400, 600) * np.array(list(sizes))
    designs = designed([Member([Load(P=2 * shear)], 400, clear=600) for shear in shears])
    remedies = {own.member: own.remedy for own in designs.failures}
    for k, size in enumerate(sizes.values()):
        found = re.search(r"(\d+) × (\d+) mm", remedies[designs.spans[k].span.label]).groups()
        assert shears[k] < struts(*size) and tuple(map(int, found)) == size


def test_bars_for_cracks_are_judged_where_they_lie_and_are_the_fewest_that_pass():
    asked = []

    def too_cracked(place, steel, depth, layer):
        asked.extend(zip(*np.broadcast_arrays(steel, depth, *layer), strict=True))
        return steel < 1500

    basis = basis_for()
    watched = Watched(np.array([[0, -1, -1, -1]]), too_cracked)
    bottom = design_members(basis, Diagrams([Member([Load(20)])], basis), watched).spans[0].bottom
    assert bottom.area - area(bottom.diameter) < 1500 <= bottom.area
    # Eight 16 mm bars lie six and two, 41 mm apart.
    (found, *_) = (own for own in asked if own[2] == 16 and round(own[0] / area(16)) == 8)
    assert found[1:] == same([554 - 41 / 4, 16, (300 - 76 - 16) / 5, 38, 300])

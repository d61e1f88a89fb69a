"""The 1973 report's data, its checks, and the remarks that its page makes."""

from dataclasses import replace

import numpy as np
import pytest

from grillage.hand.folded_plate import FoldedPlate
from validation import pages, tables
from validation.records import State
from validation.ribbed import parking, printed, single_loads, tabulated
from validation.ribbed import slabs as report
from validation.ribbed.solid import solid_response
from validation.ribbed.tabulated import parameters


@pytest.mark.parametrize("key", report.TABLE_3_1)
def test_dimensions_give_the_printed_parameters(key):
    slab, (printed_T, _, _, printed_h, _, _) = report.SLABS[key], report.TABLE_3_1[key]
    H, T = parameters(slab)
    assert (slab.spacing / slab.span, H) == pytest.approx(key, rel=0.01)
    assert printed_T == pytest.approx(T, abs=0.0007)
    if key in report.MENDED_DEPTHS:
        assert abs(parameters(replace(slab, h=printed_h))[0] - key[1]) > 2 * abs(H - key[1])


def test_the_checks_come_out_as_the_page_says_and_no_gap_on_record_is_stale():
    on_pages = {module: counts for _, module, counts in pages.recorded(pages.FOLDER)}
    open_rows = set()
    for module in (single_loads, parking, tabulated):
        checks = module.checks()
        assert [check for check in checks if not check.passed] == []
        assert tables.counts(checks) == on_pages[module.__name__.removeprefix("validation.")]
        open_rows |= {(c.section, c.quantity) for c in checks if c.state is State.UNEXPLAINED}
    assert {row for row in printed.unexplained() if "search" not in row[1]} == open_rows


def test_a_rib_2_6_times_as_wide_gives_the_ratios_of_the_tripled_one():
    slab = report.with_wider_edge(single_loads.ONE_SPAN, 2.6)
    plate = FoldedPlate(slab, 20)
    moments = np.max([plate.solve([(240, y, 1)]).moment([0, 1, 2, 8], 240) for y in slab.y], axis=0)
    assert moments[:3] / moments[3] == pytest.approx([2.44, 0.99, 0.98], abs=0.01)


def test_forty_harmonics_give_the_single_loads_on_two_spans():
    slab = single_loads.TWO_SPANS
    for rib, total, reactions, moment, shears in (
        (report.EDGE, 0.2426, 0.9889, 0.094, (0.44, -0.50)),
        (report.CENTRE, 0.2408, 0.9864, 0.051, (0.39, -0.41)),
    ):
        case = FoldedPlate(slab, 40).solve([(240, slab.y[rib], 1)])
        moments = case.moment(report.RIBS, [[240], [480]]) / 480
        ends = case.shear(report.RIBS, 0) - case.shear(report.RIBS, 960)
        shear = case.shear(rib, np.linspace(0, 480, 201))
        assert moments.sum(1) @ [1, -0.5] == pytest.approx(total, abs=0.001)
        assert (ends + case.interior_reactions).sum() == pytest.approx(reactions, abs=0.001)
        assert moments[0, rib] == pytest.approx(moment, abs=0.001)
        assert (shear.max(), shear.min()) == pytest.approx(shears, abs=0.01)


def test_the_solid_model_of_a_lone_rib_is_a_beam():
    slab = replace(report.SLABS[report.FLEXIBLE], ribs=1)
    moment, deflection = solid_response(slab, [0])
    odd = np.arange(1, 20, 2)
    assert moment == pytest.approx(2 * slab.span / np.pi**2 * (1 / odd**2).sum(), rel=1e-6)
    bending = slab.span**3 / (4 * slab.E * slab.b * slab.h**3)
    shear = 0.3 * slab.span / (slab.G * slab.b * slab.h)
    assert deflection == pytest.approx(bending + shear, rel=2e-4)

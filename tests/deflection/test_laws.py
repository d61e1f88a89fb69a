"""How pieces bend once they crack, and how a floor follows curvatures that it is given."""

from functools import cache

import numpy as np
import pytest
from pytest import approx

from grillage.reinforcement.deflection import bending, twisting
from grillage.reinforcement.deflection.curving import Curving
from grillage.reinforcement.deflection.stages import _Uncracked
from grillage.reinforcement.forces.records import Sections
from tests.floor.builders import between, rectangle
from tests.plans.builders import turned
from tests.reinforcement.floors import EN, designed
from validation.design.deflection import strip

E = 22000 * 3.8**0.3


@cache
def plate():
    """A trapezoid on its four edges, turned in plan, so that it twists and its cells are skew."""
    corners = [turned(at, 25) for at in ((0, 0), (5, 0), (4.2, 4), (0.3, 4))]
    data = strip(EN, 1, False, dead=9.0, refinement=0.7, creep=2.0, shrinkage=4e-4)
    data["materials"]["concrete"]["nu"] = 0.2
    data["panels"] = [{"outline": corners, "material": "concrete", "thickness": 0.16}]
    data["bearings"] = [between(corners[k - 1], corners[k]) for k in range(4)]
    return stages_of(data | {"grid": {}})


@cache
def band():
    """A band beam, turned in plan, with ribs that cantilever from one side of it and twist it."""
    data = strip(EN, 1, True, dead=0.5, live=0.5, creep=2.0, shrinkage=0)
    a, b, c, d = (turned(at, 25) for at in ((0, -0.6), (4, -0.6), (4, 1.8), (0, 1.8)))
    ribs = {"along": 115, "spacing": 0.8, "b": 0.15, "h": 0.25, "through": turned((0.4, 0), 25)}
    data["panels"] = [
        {"outline": [a, b, c, d], "material": "concrete", "thickness": 0.07, "ribs": ribs}
    ]
    data["sections"] = {"band": rectangle(1.2, 0.3)}
    data["beams"] = [between([0, 0], turned((4, 0), 25), section="band", name="band")]
    data["bearings"] = [between(a, d), between(b, c)]
    return stages_of(data | {"grid": {}})


def stages_of(data):
    return designed(data).deflections._stages


def tensors(rows):
    """(cells, 2, 2), from mx, my and mxy one after another."""
    return rows.reshape(3, -1).T[:, [[0, 2], [2, 1]]]


def test_a_slab_sags_by_its_positive_principal_moments_and_cracks_by_no_more_than_them():
    faces = plate().faces
    moments = np.random.default_rng(0).normal(size=(1, 3 * faces.cells))
    sizes, ways = np.linalg.eigh(tensors(moments))
    assert tensors(faces.sagging(moments)) == approx(ways * sizes.clip(0)[:, None] @ ways.mT)
    in_webs = np.random.default_rng(1).normal(size=(1, len(band().faces.layout.sizes)))
    assert band().faces.sagging(in_webs) == approx(in_webs * (in_webs > 0))
    mx, my, mxy = moments.reshape(3, -1)
    for face, sense, principal in ((0, 1, sizes[:, 1]), (1, -1, -sizes[:, 0])):
        expected = np.minimum(sense * np.array([mx, my]) + abs(mxy), principal)
        assert faces.opening(moments)[face, 0] == approx(expected.ravel())


def test_the_spread_of_a_moment_is_its_change_across_a_piece():
    faces = band().faces
    webs = faces.layout.pieces.webs
    opening = np.zeros((2, 1, faces.count))
    opening[..., : webs.at.size] = 7 * webs.at.ravel()
    halves = faces.layout.job.result.structure.lengths[webs.bar].repeat(2) / 2
    assert faces.spread(opening)[1, 0, : webs.at.size] == approx(7 * halves)
    faces = stages_of(strip(EN, 1, False, refinement=0.5)).faces
    x = faces.layout.pieces.slabs.point[:, 0]
    step, inner = np.median(np.diff(np.unique(x.round(9)))), np.abs(x - 2.75) < 1.5
    found = faces.spread(np.tile(7 * x, (2, 1, 2)))[0, 0, : len(x)]
    assert found[inner] == approx(7 * step, rel=0.01)


def test_the_law_of_a_slab_before_and_after_it_cracks():
    faces = plate().faces
    law, s, count = bending.Bending.of(faces, "final"), faces.layout.pieces.sections, faces.cells
    steel, d, above, d2 = (own[0, 0] for own in s.section[1:])
    n, h = 3 * 2e5 / E, 160

    def uncracked(n):
        added, depths = (n - 1) * np.array([steel, above]), np.array([d, d2])
        centre = (h * h / 2 + added @ depths) / (h + added.sum())
        return h**3 / 12 + h * (centre - h / 2) ** 2 + added @ (depths - centre) ** 2, centre

    whole, centre = uncracked(n)
    # It bends at first as the concrete alone, and then creeps as the section with its bars does.
    crept = 12 / h**3 + 3 / whole - 1 / uncracked(n / 3)[0]
    x = np.roots([0.5, n * steel + (n - 1) * above, -n * steel * d - (n - 1) * above * d2]).max()
    cracked = x**3 / 3 + n * steel * (d - x) ** 2 + (n - 1) * above * (x - d2) ** 2
    assert law.creep == approx(2)
    for zeta, bent, inertia, axis in ((0.0, crept, whole, centre), (1.0, 3 / cracked, cracked, x)):
        share = np.zeros(law.gain.shape)
        share[0] = zeta
        assert (law.elastic + law.flexibility(share))[0, 0, 0] * E == approx(bent, rel=1e-3)
        first = steel * (d - axis) - above * (axis - d2)
        assert law.shrunk(share)[0, 0] == approx(4e-4 * n * first / inertia, rel=1e-3)
    # In twist, a plate is 2 (1 + nu) times as flexible.
    assert law.elastic[2 * count] / law.elastic[0] == approx(2.4)
    assert law.uncracked[0, 0, 2 * count] / law.uncracked[0, 0, [0, count]].mean() == approx(2.4)


def test_a_cracked_slab_that_is_bent_at_45_degrees_to_its_bars_gains_twice_as_much():
    faces = plate().faces
    law = bending.Bending.of(faces, "peak")
    zeta = 1e-9 / law.gain
    gain = law.flexibility(zeta) - law.flexibility(0 * zeta)
    for sense in (1, -1):
        x, y, twist = law.added(np.full((1, 3 * faces.cells), sense / 2), gain).reshape(3, -1)
        assert 1e9 * (x + y + twist) / 2 == approx(2 * sense)


def test_a_plate_that_is_given_its_own_elastic_curvatures_sags_again_with_no_moment():
    stages = plate()
    layout = stages.faces.layout
    floor = _Uncracked(layout, stages.loads, layout.job.result.system)
    mx, my, mxy = floor.moments[0].reshape(3, -1)
    curvatures = np.r_[mx - 0.2 * my, my - 0.2 * mx, 2.4 * mxy] / (E * 160**3 / 12)
    shed, unknowns = floor.curving.response(curvatures[None])
    elastic = floor.solution.displacements[0, :, 2]
    assert np.abs(mxy).max() > 0.3 * my.max()
    assert floor.curving.motions(unknowns)[0, :, 2] == approx(elastic, abs=0.04 * -elastic.min())
    assert np.abs(shed).mean() < 0.02 * my.max()


@pytest.mark.parametrize("zoned", [False, True])
def test_a_curvature_bends_a_simple_span_to_a_parabola_and_a_clamped_one_not_at_all(zoned):
    for clamped in (False, True):
        data = strip(EN, 1, False, dead=0.0, live=0.1, refinement=0.4)
        data["bearings"][0]["clamped"] = clamped
        if zoned:
            data["panels"][0]["thickness"] = 0.12
            data["zones"] = [{"corners": ["A/1", "B/2"], "thickness": 0.2}]
        layout = stages_of(data).faces.layout
        curving, count = Curving(layout, layout.job.result.system), len(layout.pieces.slabs.shell)
        shed, unknowns = curving.response(np.r_[np.full(count, 1e-6), np.zeros(2 * count)][None])
        x = layout.job.result.structure.coordinates[:, 0]
        sag = 1e-3 * x * (5.5 - x) / 2 * (not clamped)
        assert -curving.motions(unknowns)[0, :, 2] == approx(sag, abs=1e-5)
        assert shed[0, :count] == approx(-1e-6 * E * 200**3 / 12 * clamped, abs=100)


def test_a_band_beams_torque_takes_in_the_twisting_of_its_width():
    stages = band()
    layout, job = stages.faces.layout, stages.faces.layout.job
    floor = _Uncracked(layout, stages.loads, job.result.system)
    index = next(k for k, span in enumerate(job.spans.spans) if span.kind == "beam")
    own = np.flatnonzero(layout.pieces.webs.span == index)
    at = layout.pieces.webs.at[own].mean(axis=1)
    dead = type(job.state.elastic)(job.result, ["dead"], job.state.elastic.handing)
    expected = dead.bounds(Sections(np.full(len(at), index), at, at > 0))[:, 2, 0]
    # The cells on a knife edge pass some of their twisting to it as shear.
    assert floor._torques[0, own[1:-1]] == approx(expected[1:-1], abs=0.15 * np.abs(expected).max())
    found = twisting.greatest_torques(layout, floor._torques[:1])
    assert found[index] == np.abs(floor._torques[0, own]).max()


def test_a_band_has_the_bars_of_the_nearest_rib_across_it():
    layout = band().faces.layout
    pieces, members = layout.pieces, layout.job.members
    across = slice(pieces.in_webs.stop, pieces.in_slabs.start)
    rib = next(own for own in members.spans if own.span.kind == "rib" and own.span.faces[1] > 1)
    middle = np.abs(pieces.bands.point - turned((2, 0.45), 25)).sum(axis=1).argmin()
    section = pieces.sections.section
    expected = np.array([rib.bottom.area, rib.supports[0].bars.area]) * 1e3 / 0.8
    assert section.tension[:, across][:, middle] == approx(expected)
    assert section.h[:, across] == approx(300)
    assert np.abs(pieces.bands.way @ turned((0, 1), 25)) == approx(1)


def test_the_cells_of_a_band_and_of_its_topping_curve_with_its_bars():
    layout = band().faces.layout
    web, shell, share, in_band = layout.handed
    lengths = layout.job.result.structure.lengths[layout.pieces.webs.bar]
    widths = (
        np.bincount(web[in_band], (share * layout.areas[shell])[in_band])
        / lengths[: web[in_band].max() + 1]
    )
    assert widths[widths > 0] == approx(1.2, rel=0.01)
    assert layout.levers[shell[in_band]] == approx(0.15 - 0.035)

"""Shells, tapers, foundations and skew supports in the scene and the report."""

import re

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.view import Scene, plot_arrangement, plot_plan, write_report
from grillage.view.scene.shot import Choice
from grillage.view.scene.sketch import sketch
from grillage.view.scene.stage import Stage
from tests.files.samples import MODELS, WITH_SHELLS, strip
from tests.floor.builders import solved
from tests.view.subjects import LENGTH, cantilever
from tests.view.test_pages import canvas, coloured, opened


def shot(data, field="displacement", case="q"):
    return Stage(solved(data)).shot(Choice(case, field))


def shafts(arrows):
    """The tips and the vectors of the arrows, without their barbs."""
    tips, vectors = arrows[:, 0], arrows[:, 0] - arrows[:, 1]
    straight = np.isclose(np.abs(vectors).max(axis=1), np.linalg.norm(vectors, axis=1))
    return tips[straight], vectors[straight]


def halved(data):
    """With S3 as two triangles."""
    quad = data["shells"]["S3"]
    a, b, c, d = quad["nodes"]
    data["shells"] |= {"S3": quad | {"nodes": [a, b, c]}, "T": quad | {"nodes": [a, c, d]}}
    return data


def test_shells_are_one_closed_solid_of_their_thickness():
    mesh = Scene(solved(halved(strip())), scale=0).mesh()
    assert mesh.bounds == approx((0, 8, 0, 1.5, -0.1, 0.1))
    assert mesh.volume == approx(8 * 1.5 * 0.2)
    assert mesh.area == approx(2 * 8 * 1.5 + 2 * 9.5 * 0.2)


def test_a_step_in_thickness_is_closed():
    data = strip()
    data["shells"]["S7"]["thickness"] = 0.4
    assert Scene(solved(data), scale=0).mesh().volume == approx(1.5 * (7 * 0.2 + 0.4))


@pytest.mark.parametrize(("rise", "lines"), [(0.1, 18), (1.0, 19)])
def test_only_edges_and_sharp_folds_are_outlined(rise, lines):
    data = strip()
    data["nodes"] |= {"A8": [8, 0, rise], "B8": [8, 1.5, rise]}
    middles = Stage(solved(data)).marks(None).lines.mean(axis=1)
    assert len(np.unique(middles, axis=0)) == lines


def test_each_shell_has_its_own_force_and_its_corners_movement():
    result = solved(halved(strip()))
    mesh, case = Scene(result, field="mx", scale=0).mesh(), result["q"]
    x, y, _ = mesh.points.T
    assert mesh["mx"][x == 0.5] == approx([case.shell("S0").mx] * 2)
    assert mesh["deflection"][(x == 2) & (y == 0)] == approx([-case.displacement("A2").uz] * 4)
    mean = -np.mean([case.displacement(node).uz for node in ("A3", "A4", "B4")])
    assert mesh["deflection"][np.isclose(x, 11 / 3)] == approx([mean] * 2)
    assert "twist" not in mesh.point_data


def test_a_shell_on_rigid_arms_is_drawn_and_moves_where_it_is():
    data = strip()
    for shell in data["shells"].values():
        shell["offsets"] = [[0, 0, 0.5]] * 4
    result = solved(data)
    before, after = (Scene(result, scale=scale).mesh().points for scale in (0, 1e-2))
    assert (before[:, 2].min(), before[:, 2].max()) == approx((0.4, 0.6))
    top = np.isclose(before, [0, 0, 0.6]).all(axis=1)
    assert 100 * after[top, 0] == approx(0.6 * result["q"].displacement("A0").ry, rel=1e-3)


def test_the_peak_and_the_legend():
    found = shot(strip(), "mx")
    assert (found.peak, found.limits) == ("Largest: 46.50 kN·m/m, shell S3", (-48, 48))
    assert shot(strip(), "mxy").peak == "Shell mxy is zero everywhere"
    assert shot(strip(), "deflection").peak.endswith(" m, node A4")
    moved = shot(strip())
    assert moved.limits == approx((0, 0.016))
    assert moved.colours(0.0) == approx(found.colours(0.5), abs=0.02)
    assert moved.colours(1.0) == found.colours(1.0)


def test_the_dashes_lie_along_local_x_on_both_faces():
    data = strip()
    data["shells"]["S0"]["angle"] = 90
    stage = Stage(solved(data))
    points = stage.points(stage.shot(Choice("q", "mx", scale=0)))[stage.solids.dashes[:2]]
    assert points[:, :, 0] == approx(np.full((2, 2), 0.5))
    assert points[:, :, 1].mean(axis=1) == approx([0.75, 0.75])
    assert 0.2 < points[0, 1, 1] - points[0, 0, 1] < 1
    assert 0.1 < points[0, 0, 2] == approx(-points[1, 0, 2])


@pytest.mark.parametrize("sign", [1, -1])
def test_a_pressure_is_an_arrow_on_top_of_each_shell_and_none_at_the_nodes(sign):
    tips, vectors = shafts(shot(strip(fz=sign * 6.0)).pose.arrows)
    assert tips[:, :2] == approx(np.column_stack([np.arange(8) + 0.5, np.full(8, 0.75)]))
    assert np.sign(vectors[:, 2]).tolist() == [sign] * 8
    assert np.minimum(tips, tips - vectors)[:, 2] == approx(np.full(8, 0.1))


def test_arrows_add_factored_pressure_and_weight_and_keep_a_load_on_a_node():
    loads = [
        {"case": "g", "kind": "self_weight"},
        {"case": "q", "kind": "pressure", "shell": "S0", "fz": -2},
        {"case": "q", "kind": "node", "node": "A4", "fz": -1},
    ]
    data = strip(loads=loads, combinations={"u": {"g": 1.2, "q": 1.5}})
    tips, vectors = shafts(shot(data, case="u").pose.arrows)
    lengths = dict(zip(tips[:, 0].tolist(), vectors[:, 2], strict=True))
    assert sorted(lengths) == [0.5, 1.5, 2.5, 3.5, 4, 4.5, 5.5, 6.5, 7.5]
    assert lengths[0.5] / lengths[1.5] == approx((6 + 3) / 6)


def test_patterned_pressure_is_shown_on_the_shells_that_make_the_field_worst():
    data = strip(pattern=True)
    data["supports"] |= {"A4": ["uz"], "B4": ["uz"]}
    result = solved(data)
    found = Stage(result).shot(Choice("q", "deflection"))
    assert shafts(found.pose.arrows)[0][:, 0].tolist() == [0.5, 1.5, 2.5, 3.5]
    worst = result["q"].displacement("A2").uz
    assert found.pose.values["deflection"].max() == approx(-worst.min)
    (shells,) = [
        each
        for each in plot_arrangement(result, worst.at_min.arrangement).axes[0].collections
        if len(each.get_paths()) == 8
    ]
    assert np.unique(shells.get_facecolor(), axis=0, return_counts=True)[1].tolist() == [4, 4]


@pytest.mark.parametrize(
    ("data", "field", "words"),
    [(strip(), "torque", "for members.*mx"), (cantilever(), "mx", "for shells.*torque")],
)
def test_a_field_that_the_model_lacks_is_refused(data, field, words):
    with pytest.raises(grillage.ModelError, match=words):
        Scene(solved(data), field=field)


def test_a_tapered_member_changes_through_its_nodes():
    data = cantilever({"shape": "rectangle", "b": 0.2, "h": 0.6})
    data["sections"]["tip"] = data["sections"]["s"] | {"h": 0.2}
    data["nodes"]["M"] = [1, 0, 0]
    data["members"]["AB"] |= {"nodes": ["A", "M", "B"], "section_end": "tip"}
    result = solved(data)
    mesh = Scene(result, scale=0).mesh()
    x, _, z = mesh.points.T
    assert np.abs(z) == approx(0.3 - 0.2 * x / LENGTH)
    # The tip is a square, whose torsion constant is 0.1406 a⁴.
    assert mesh["twist_rate"][x == LENGTH] == approx(2e-5 / (80 * 0.1406 * 0.2**4), rel=1e-3)


@pytest.mark.parametrize(("freedom", "axis", "face"), [("uz", 2, -0.2), ("uy", 1, -0.1)])
def test_a_foundation_is_a_row_of_bearings_against_the_member(freedom, axis, face):
    data = cantilever()
    plain = len(Stage(solved(data)).marks(None).supports)
    data["members"]["AB"]["foundation"] = {freedom: 1.0}
    points = Stage(solved(data)).marks(None).supports[plain:].reshape(-1, 3)
    assert points[:, axis].max() == approx(face)
    assert 0 < points[:, 0].min() < 0.5
    assert points[:, 0].max() == approx(LENGTH - points[:, 0].min())


@pytest.mark.parametrize(("freedom", "axis"), [("uz", (0.5, 0, 0.866)), ("ux", (0.866, 0, -0.5))])
def test_a_skew_support_stands_on_the_axis_that_it_fixes(freedom, axis):
    supports = {"A": "fixed", "B": {freedom: "fixed", "angles": [0, 30, 0]}}
    points = Stage(solved(cantilever(supports=supports))).marks(None).supports.reshape(-1, 3)
    towards = [LENGTH, 0, 0] - np.unique(points[points[:, 0] > 2], axis=0).mean(axis=0)
    assert towards / np.linalg.norm(towards) == approx(axis, abs=1e-3)


def test_the_plan_names_the_shells_that_can_be_seen():
    result = grillage.solve(grillage.load(MODELS / "carport.toml"))
    names = {text.get_text() for text in plot_plan(result).axes[0].texts}
    assert {"roof_A3", "roof_F7", "wall_F0"} <= names
    assert "wall_B2" not in names


def test_every_new_key_together_can_be_sketched():
    stage = Stage(grillage.solve(grillage.load(WITH_SHELLS / "frame.toml")))
    found = stage.shot(Choice("ultimate", "mx"))
    worst = stage.result["ultimate"].shell("back").mx.worst.value
    assert np.abs(found.pose.values["mx"]).max() == approx(abs(worst))
    assert np.ptp(np.asarray(sketch(stage, Choice("ultimate", "mx"))), axis=2).max() > 100


def test_the_report_of_shells_alone(tmp_path):
    write_report(solved(strip()), tmp_path / "a.html")
    with opened(tmp_path / "a.html") as page:
        assert coloured(canvas(page)).mean() > 0.03
        assert "A0, A1, B1, B0" in page.inner_text("#input")
        assert page.locator("#diagrams").count() == 0
        assert page.locator("#shells img").count() == 2
        row = page.locator("#shells tr", has_text="greatest mx").inner_text().split("\t")
        assert row[1:9] == ["S3", "q", "0", "0", "0", "46.50", "0", "0"]
        page.uncheck("[name=loads]")
        page.select_option("[name=field]", "Shell mx")
        y, x = np.argwhere(coloured(canvas(page))).mean(axis=0)
        page.locator("canvas").click(position={"x": x, "y": y})
        reading = page.inner_text("#reading")
    assert re.match(r"shell S[34] at", reading)
    assert float(re.search(r"Shell mx: (\S+) kN·m/m", reading)[1]) == approx(46.5, abs=0.02)

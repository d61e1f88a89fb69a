"""The report's own SVG and packed numbers say what matplotlib and the results say."""

import inspect
import re
import zlib
from base64 import b64decode
from types import SimpleNamespace
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path
from scipy.signal import find_peaks

import grillage
from grillage import view
from grillage.view.diagrams import diagrams
from grillage.view.diagrams.curves import subjects
from grillage.view.diagrams.figures import as_figure
from grillage.view.diagrams.panels import CurvePanel, Diagram, Panel, limits_around
from grillage.view.diagrams.peaks import Label, crests
from grillage.view.diagrams.supports import Support
from grillage.view.diagrams.svg import as_svg
from grillage.view.labels import Space, text_width
from grillage.view.report.embedding import drawn
from grillage.view.scene.mode_stage import ModeStage
from grillage.view.scene.page import scene_data
from grillage.view.scene.shot import Choice
from grillage.view.scene.stage import Stage
from tests.floor.builders import solved
from tests.view.subjects import cantilever
from tests.view.test_diagrams import continuous
from validation.modes.beams import LENGTH, MASS, SIMPLE, beam


def lines_of(path):
    """Each (k, 2), in points from the bottom left."""
    numbers = (re.findall(r"-?\d+", own) for own in path.get("d").split("M")[1:])
    return [np.array(own, dtype=int).reshape(-1, 2).cumsum(axis=0) / 10 for own in numbers]


@pytest.fixture(scope="module")
def two_spans():
    result = continuous(2)
    rib = [own for own in subjects(result) if own.name == "y=1.2"]
    return next(diagrams(result, result.envelope(), rib))


def test_a_moment_read_off_the_svg_by_its_own_scales_is_the_textbooks(two_spans):
    panel = ElementTree.fromstring(as_svg(two_spans)).find("{*}g")
    texts = panel.findall("{*}text")
    axes = next(p for p in panel.findall("{*}path") if p.get("stroke-width") == "8")
    marks = np.array([line[0] for line in lines_of(axes)[1:]])
    figures = np.array([float(text.text.replace("−", "-")) for text in texts[: len(marks)]])
    upright = np.array([text.get("text-anchor") == "end" for text in texts[: len(marks)]])
    scales = [
        np.polyfit(marks[own, k], figures[own], 1) for k, own in enumerate((~upright, upright))
    ]
    (curve,) = lines_of(panel.find("{*}path[@class='curve']"))
    x, moment = (np.polyval(scale, own) for scale, own in zip(scales, curve.T, strict=True))
    from_end = np.minimum(x, 12 - x)
    assert moment == pytest.approx(3 * from_end * (3 * 6 / 8 - from_end / 2), abs=0.15)
    assert len(x) > 20
    assert scales[1][0] < 0, "sagging is drawn downwards"
    assert {"−13.50", "7.594", "bearing B"} <= {text.text for text in texts}


def test_every_text_stands_where_matplotlib_puts_it(two_spans):
    figure = as_figure(two_spans._replace(footnote="A note"))
    figure.draw_without_rendering()
    theirs = list(figure.texts)
    for axes in figure.axes:
        theirs += [*axes.get_xticklabels(), *axes.get_yticklabels(), axes._left_title]
        theirs += [axes.xaxis.label, *axes.texts]
    ours = ElementTree.fromstring(as_svg(two_spans._replace(footnote="A note"))).findall(
        ".//{*}text"
    )
    for one, other in zip(ours, (text for text in theirs if text.get_text()), strict=True):
        (left, bottom), (right, top) = other.get_window_extent().get_points() * 72 / figure.dpi
        x = {"start": left, None: (left + right) / 2, "end": right}[one.get("text-anchor")]
        middle = 0.28 * other.get_size() - float(one.get("y"))
        assert (one.text, float(one.get("font-size"))) == (other.get_text(), other.get_size())
        assert (float(one.get("x")), middle) == pytest.approx((x, (bottom + top) / 2), abs=1.5)


def test_a_grid_line_is_named_unless_a_support_stands_on_it():
    panel = Panel(np.array([[0.0, 600], [0, 100]]), np.array([[100.0, 110], [-1, 1]]))
    grid = SimpleNamespace(coordinates=[np.array([99, 102.1, 105.2])], labels=[["A", "B", "C"]])
    panel.mark_supports([Support(102, "column 1"), Support(105, "beam 2")], grid, 0)
    assert [name.text for name in panel.names] == ["1", "beam 2", "C"]


def test_a_gap_stays_open_a_zone_is_shaded_and_names_stay_text():
    at = np.array([0, 1, np.nan, 3, 4])
    panel = CurvePanel(
        np.array([[10.0, 50], [20, 60]]),
        np.array([[0.0, 4], [-2, 2]]),
        title="<b>&",
        caption="$x$",
        at=at,
        bounds=np.array([-at / 2, at / 4]),
        zones=np.array([[1.0, 3]]),
    )
    svg = ElementTree.fromstring(as_svg(Diagram(100, 100, "</svg>", [panel], "")))
    low, high = (np.array(lines_of(p)) for p in svg.iterfind(".//{*}path[@class='curve']"))
    assert low.tolist() == [[[10, 40], [20, 35]], [[40, 25], [50, 20]]]
    assert high[1].tolist() == [[40, 47.5], [50, 50]]
    zone, red, blue, band, _, _, zero = map(lines_of, svg.findall(".//{*}path")[:7])
    assert np.array(zero).tolist() == [[[10, 40], [20, 40]], [[40, 40], [50, 40]]]
    assert zone[0].tolist() == [[20, 20], [20, 60], [40, 60], [40, 20]]
    assert band[1].tolist() == [[40, 25], [50, 20], [50, 50], [40, 47.5]]
    assert (red[1][:, 1].tolist(), blue[1][:, 1].tolist()) == ([40, 40, 50, 47.5], [40, 40, 20, 25])
    assert {"</svg>", "<b>&", "$x$"} <= {text.text for text in svg.iterfind(".//{*}text")}


@pytest.mark.parametrize("upside_down", [False, True])
def test_a_value_is_written_outside_its_curve(upside_down):
    at, bounds = np.array([0.0, 4]), np.array([[-1.0, -1], [2, 2]])
    limits = limits_around(at, bounds, upside_down=upside_down)
    box = np.array([[0.0, 300], [0, 110]])
    panel = CurvePanel(box, limits, title="", caption="", at=at, bounds=bounds, zones=at[:0])
    panel.write_values([Label(2, 2, 0), Label(2, -1, 0)])
    ups = [bool(value.offset[1] > 0) for value in panel.values]
    assert ups == [not upside_down, upside_down]


def test_a_label_keeps_off_a_line_if_it_can():
    space = Space(np.array([[-50.0, -50], [50, 50]]))
    space.shun(np.array([[-9.0, 6], [9, 6]]))
    first, second, third = (
        space.claim("12", np.zeros(2), [(0, 1), (0, -1)], size=8) for _ in "abc"
    )
    assert (first[1] < 0, second[1] > 0, third) == (True, True, None)


def test_crests_are_scipys():
    random = np.random.default_rng(3)
    for _ in range(30):
        heights = np.r_[0, random.integers(0, 6, 40), 0].astype(float)
        peaks, found = find_peaks(heights, prominence=0)
        np.testing.assert_array_equal(crests(heights), [peaks, found["prominences"]])


@pytest.mark.parametrize("text", ["−1234.5", "bearing A/1", "Döşeme 12"])
def test_a_text_is_as_wide_as_matplotlib_sets_it(text):
    whole = text_to_path.get_text_width_height_descent(text, FontProperties(size=9), ismath=False)
    assert text_width(text, 9) == pytest.approx(whole[0], rel=0.04)


def test_shortening_an_svg_leaves_its_numbers_and_names_alone():
    figure = view.plot_plan(solved(cantilever()))
    figure.suptitle('<path d="M 1.23456"')
    svg = ElementTree.fromstring(b64decode(drawn(figure, "").source.partition(",")[2]))
    assert '<path d="M 1.23456"' in [text.text for text in svg.iterfind(".//{*}text")]
    corners = re.findall(r"[\d.]+", svg.find(".//{*}g/{*}path").get("d"))
    width, height = figure.get_size_inches() * 72
    assert list(map(float, corners)) == pytest.approx([0, height, width, height, width, 0, 0, 0])


def test_a_page_holds_four_figures_of_each_field():
    stage = Stage(solved(cantilever()))
    choice = Choice(stage.cases[0], "moment")
    (packed,), pose = scene_data(stage, choice)["poses"], stage.shot(choice).pose
    planes = np.frombuffer(zlib.decompress(b64decode(packed["columns"]["packed"])), np.uint8)
    whole = planes.reshape(2, -1).T.copy().view("<i2").cumsum(dtype=np.int16)
    columns = np.split(whole, packed["starts"][1:-1])
    exact = {2: pose.motions[:, 2]} | dict(enumerate(pose.values.values(), start=6))
    for k, values in exact.items():
        if len(columns[k]):
            error = np.abs(columns[k] * packed["steps"][k] - values).max()
            assert error <= 5.001e-4 * np.abs(values).max()


def test_the_key_of_a_shape_that_moves_diagonally_ends_at_one():
    """A half sine wave whose peak is 1 has half of the beam's mass as its modal mass."""
    data = beam(SIMPLE, member={"roll": 45})
    data["analysis"] = {"shear_deformation": False}
    stage = ModeStage(grillage.modes(grillage.from_dict(data), count=1))
    shot = stage.shot(Choice(stage.cases[0], "displacement"))
    assert shot.reach == 1
    assert np.linalg.norm(shot.pose.motions[:, :3], axis=1).max() == pytest.approx(1)
    assert shot.pose.values["displacement"].max() == pytest.approx(1)
    modal_mass = float(re.search(r"modal mass is ([\d.]+)", shot.notes)[1])
    assert modal_mass == pytest.approx(MASS * LENGTH / 2, rel=0.01)


def test_every_public_drawing_and_writer_explains_its_arguments_and_has_an_example():
    public = [getattr(view, name) for name in view.__all__]
    for own in [*public, grillage.write_results, grillage.write_modes, grillage.write_buckling]:
        explained = {line.strip().partition(":")[0] for line in own.__doc__.splitlines()}
        assert {*inspect.signature(own).parameters, "Example"} <= explained, own

"""Plans and diagrams."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.text import Text

import grillage
from grillage import view
from grillage.studies.rib_ends import rib_ends
from grillage.view.diagrams.curves import subjects
from tests.files.running import cli
from tests.floor.builders import MODELS, shipped, solved
from tests.view.subjects import (
    ODD_NAMES,
    assert_legible,
    cantilever,
    labels,
    oddly_named,
    saved,
    small_floor,
)


def test_the_labelled_peaks_are_the_true_ones():
    load = {"case": "w", "kind": "distributed", "member": "AB", "fz": -1e-3}
    propped = solved(cantilever(loads=[load], supports={"A": "fixed", "B": ["uz"]}))
    moment, shear = view.plot_diagrams(propped, "AB").axes
    assert labels(moment) == pytest.approx([-1e-3 * 16 / 8, 9e-3 * 16 / 128])
    assert labels(shear) == pytest.approx([-1e-3 * 4 * 3 / 8, 1e-3 * 4 * 5 / 8])


def test_a_diagram_runs_between_the_ends_of_the_envelope():
    result = solved(small_floor(pattern=True))
    torque = view.plot_diagrams(result, "beam B", "live").axes[2]
    expected = result["live"].beam("B", 0.5).T
    drawn = [np.interp(0.5, *line.get_data()) for line in torque.lines[:2]]
    assert drawn == pytest.approx([expected.min, expected.max])
    assert expected.max > 1


@pytest.mark.parametrize("swap", [False, True])
@pytest.mark.parametrize("beam", ["A", "C"])
def test_close_classical_ribs_lie_on_the_hyperbolic_curve(beam, swap):
    data = shipped("office") | {"analysis": {"idealisation": "classical"}}
    data["grid"]["x"] = {"A": 0, "C": 7.5}
    data["beams"], data["columns"][0]["at"] = data["beams"][:1], ["A", "C"]
    data["panels"][0]["ribs"] |= {"spacing": 0.15, "b": 0.05, "along": "y" if swap else "x"}
    if swap:
        data["grid"]["x"], data["grid"]["y"] = data["grid"]["y"], data["grid"]["x"]
    found = rib_ends(solved(data), beam, "live")
    ((at, moments),) = found.sides.values()
    assert moments[1:-1] == pytest.approx(np.interp(at, found.at, found.turned)[1:-1], rel=0.02)
    assert np.abs(found.fixed / found.turned - 1).max() > 0.1


def test_an_inner_beam_gets_its_points_and_a_reason():
    found = rib_ends(solved(small_floor()), "B", "live")
    assert (list(found.sides), found.refusal) == (["before", "after"], "it is not an edge beam")


@pytest.mark.parametrize("path", sorted(MODELS.glob("*.toml")), ids=lambda path: path.stem)
def test_no_label_of_a_shipped_model_overlaps_or_is_cut_off(path):
    result = grillage.solve(grillage.load(path))
    assert_legible(view.plot_plan(result))
    kind, name, *_ = max(subjects(result), key=lambda each: (each.level == 1, len(each.elements)))
    member = name if kind == "member" else f"{kind} {name}"
    assert_legible(view.plot_diagrams(result, member, result.cases[0]))


def test_names_stay_plain_text_in_every_drawing():
    result, maths = oddly_named(), ODD_NAMES[3]
    pattern = result[ODD_NAMES[0]].beam(maths, 0.5).T.worst.arrangement
    for figure in (
        view.plot_plan(result),
        view.plot_diagrams(result, f"beam {maths}"),
        view.plot_rib_moments(result, maths),
        view.plot_arrangement(result, pattern),
        view.plot_influence(result.influence.beam(maths, 0.5).T),
    ):
        # Read as mathematics, $x^$ would raise here.
        FigureCanvasAgg(figure).draw()
        assert any(r"\$x^\$" in text.get_text() for text in figure.findobj(Text))


@pytest.mark.parametrize(
    ("arguments", "name", "start"),
    [
        ([], "a.svg", b"<?xml"),
        (["beam", "A"], "a.png", b"\x89PNG"),
        (["rib", "y=3", "--case", "dead", "--case", "live"], "a.pdf", b"%PDF"),
        (["column", "A/1"], "a.svg", b"<?xml"),
        (["rib-moments", "C"], "a.svg", b"<?xml"),
        (["pattern", "beam_torque"], "a.svg", b"<?xml"),
    ],
)
def test_the_draw_command(tmp_path, arguments, name, start):
    model = saved(small_floor(pattern=True), tmp_path)
    assert cli("draw", model, *arguments, "--out", tmp_path / name).status == 0
    assert (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["plans"], "did you mean 'plan'"),
        (["beam"], "as in: beam A"),
        (["rib", "y=3.1"], "did you mean 'rib y=3'"),
        (["beam", "A", "--level", "2"], "no level 2"),
        (["rib-moments", "Z"], "unknown beam"),
        (["pattern", "beam_torque"], "no load case has pattern loading"),
    ],
)
def test_the_draw_command_refuses_what_is_not_there(tmp_path, arguments, message):
    run = cli("draw", saved(small_floor(), tmp_path), *arguments, "--out", tmp_path / "a.svg")
    assert run.status == 2
    assert message in run.err

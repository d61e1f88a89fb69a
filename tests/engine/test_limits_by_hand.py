"""Each warning about a frame from both sides of its limit, and the figure that it gives."""

import re

import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.results.cautions import buckling
from tests.frames.build import CANTILEVER, EIY, GJ, SIMPLE, load, solve, tables
from tests.shells import build as shells
from validation.second_order import plates, struts
from validation.shells.meshes import meshed, node


def warnings(data):
    return solve(data).warnings


def says(warning, value, rel=0.005):
    figures = re.findall(r"-?\d+\.?\d*(?:e[-+]?\d+)?", warning)
    return approx(value, rel=rel) in map(float, figures)


def bars(nodes, members):
    return tables(nodes, members, dict.fromkeys(nodes, "fixed"))


def with_modulus(pascals):
    """In newtons and millimetres."""
    given = {"materials": {"stuff": {"E": pascals / 1e6, "nu": 0.2}}}
    return (
        tables({"A": 0, "B": 6}, ["AB"], SIMPLE) | given | {"units": {"length": "mm", "force": "N"}}
    )


def leaning(lean, degrees=90):
    top = 3 * lean * np.cos(np.radians(degrees)), 3 * lean * np.sin(np.radians(degrees)), 3
    return tables({"A": 0, "B": list(map(float, top))}, ["AB"], CANTILEVER)


def twisted(angle):
    return tables({"A": 0, "B": 4}, ["AB"], CANTILEVER, [load("node", "B", mx=angle * GJ / 2)])


def bent(share):
    """Into a parabola, between ends that settle by 1 and by 3, in a frame that is far larger."""
    moment = share * 6 * 8 * EIY / 36
    loads = [load("node", "A", my=moment), load("node", "B", my=-moment)]
    loads += [load("settlement", "A", uz=-1), load("settlement", "B", uz=-3)]
    nodes = {"A": 0, "M": 2, "N": 4, "B": 6, "Y": 90, "Z": 91}
    return tables(nodes, ["AMNB", "YZ"], SIMPLE | {"Z": "fixed"}, loads)


def lifted(share):
    settled = [{"kind": "settlement", "node": name, "uz": share * 8**0.5} for name in "AD"]
    return shells.tables(shells.SQUARE, ["ABCD"], loads=settled)


def crossing(x=2.0, gap=0.0):
    return bars({"A": 0, "B": 6, "S": (x, -3, gap), "T": (x, 1, gap)}, ["AB", "ST"])


def braces(rise, apart=0.0):
    nodes = {"A": (0, -apart, 0), "B": (4, apart, rise), "S": (4, -apart, 0), "T": (0, apart, rise)}
    return bars(nodes, ["AB", "ST"])


def doubled(gap):
    aside = {"offset_start": [0, 0, 0], "offset_end": [0, gap, 0]}
    return bars({"A": 0, "B": 6}, {"AB": {}, "BA": aside})


def beside(gap, x):
    """A post that stands near a member, or near its end."""
    nodes = {"A": 0, "B": 6, "S": (x, gap, 0), "T": (x, gap, 4), "Y": 90, "Z": 99}
    return tables(nodes, ["AB", "ST", "YZ"], dict.fromkeys("ATZ", "fixed"))


def bar_into_a_slab(sine):
    tip = {"T": (2 + 3 * (1 - sine**2) ** 0.5, 2, 3 * sine)}
    return shells.tables(shells.SQUARE | tip, ["ABCD"], dict.fromkeys("ADT", "fixed"), (), ["CT"])


def bar_into_a_fold(sine):
    rise = {name: (2 + 2 * (1 - sine**2) ** 0.5, y, 2 * sine) for name, y in (("E", 0), ("F", 2))}
    nodes = shells.SQUARE | rise | {"T": (2, 5, 0)}
    return shells.tables(nodes, ["ABCD", "BEFC"], dict.fromkeys("ADT", "fixed"), (), ["CT"])


def layers(gap):
    data = shells.tables(shells.SQUARE, ["ABCD", "BCDA"])
    data["shells"]["BCDA"]["offsets"] = [[0, 0, gap]] * 4
    return data


@pytest.mark.parametrize(
    ("make", "quiet", "warned", "figure"),
    [
        pytest.param(with_modulus, 1.1e8, 0.9e8, 0.09, id="soft"),
        pytest.param(with_modulus, 1.4e12, 1.6e12, 1600, id="stiff"),
        pytest.param(leaning, 0.011, 0.009, 90, id="lean"),
        pytest.param(lambda turn: leaning(0.005, turn), 4, 6, 6, id="way of the lean"),
        pytest.param(twisted, 0.095, 0.105, 0.105, id="twist"),
        pytest.param(bent, 0.098, 0.102, None, id="sag"),
        pytest.param(lifted, 0.098, 0.102, 0.102 * 8**0.5, id="travel of a shell"),
        pytest.param(lambda gap: crossing(gap=gap), 0.0045, 0.0035, None, id="crossing"),
        pytest.param(crossing, 6.1, 5.99, 5.99, id="crossing near an end"),
        pytest.param(braces, 0.22, 0.18, None, id="flat braces"),
        pytest.param(lambda apart: braces(3, apart), 0.07, 0.08, None, id="leaning braces"),
        pytest.param(doubled, 0.007, 0.005, None, id="doubled"),
        pytest.param(lambda gap: beside(gap, 2), 0.007, 0.005, None, id="on a member"),
        pytest.param(lambda gap: beside(gap, 6), 0.007, 0.005, None, id="coincident"),
        pytest.param(lambda x: beside(0, x), 6.01, 5.99, None, id="near a member's end"),
        pytest.param(bar_into_a_slab, 0.27, 0.23, None, id="hinge"),
        pytest.param(bar_into_a_fold, 0.27, 0.23, None, id="hinge at a fold"),
        pytest.param(layers, 0.003, 0.0026, None, id="layers"),
    ],
)
def test_a_limit(make, quiet, warned, figure):
    assert warnings(make(quiet)) == ()
    (warning,) = warnings(make(warned))
    assert figure is None or says(warning, figure)


def test_ten_alike_are_listed_and_the_rest_are_counted():
    nodes = {f"{end}{k}": (k, y, 0) for k in range(1, 14) for end, y in (("s", -1), ("t", 1))}
    members = {"AB": {}} | {f"m{k}": {"nodes": [f"s{k}", f"t{k}"]} for k in range(1, 14)}
    found = warnings(bars(nodes | {"A": 0, "B": 14}, members))
    assert len(found) == 11 and says(found[-1], 3)


def test_stiff_triangles_count_by_their_share_of_the_work():
    def told(size, fz):
        """The error in per cent, and the work of the loads on a cantilever."""
        data = meshed(
            lambda u, v: (2 * size * u, size * v, 0), (8, 4), "triangles", size / 10, nu=0
        )
        tip = [node(8, j) for j in range(5)]
        data["supports"] |= {node(0, j): "fixed" for j in range(5)}
        data["loads"] += [load("node", name, fy=1, fz=fz) for name in tip]
        result = solve(data)
        (error,) = re.findall(r"(\d+) %", " ".join(result.warnings))
        moved = map(result["load"].displacement, tip)
        return int(error), sum(each.uy + fz * each.uz for each in moved)

    (alone, in_plane), (bent_too, whole) = told(3, 0), told(3, 0.1)
    assert 1.5 * in_plane < whole
    assert bent_too == approx(alone * in_plane / whole, abs=1)
    assert told(0.7, 0.1)[0] == bent_too


@pytest.fixture
def estimated(monkeypatch):
    """The factor in the warning of a model that is too large for it to be worked out."""
    monkeypatch.setattr(buckling, "_MOST_NODES", 0)
    return lambda data: next(each for each in warnings(data) if "buckle" in each)


def test_a_strut_in_several_members_is_estimated_by_euler(estimated):
    data = struts.strut(struts.PINNED, struts.EULER / 3.2, order=1)
    data["nodes"] |= {"M": [1, 0, 0], "N": [3, 0, 0]}
    data["members"] = {name: {"nodes": list(name), "section": "bar"} for name in ("AM", "NM", "NB")}
    assert says(estimated(data), 3.2)


@pytest.mark.parametrize("axis", [0, 2])
def test_a_stiff_post_on_a_spring_is_estimated_by_its_sway(estimated, axis):
    """It buckles under k / L."""
    top, held = (4 * np.eye(3)[axis]).tolist(), dict.fromkeys(("ux", "uy", "uz"), "fixed")
    springs = held | dict.fromkeys(("rx", "ry", "rz"), 2000)
    loads = [load("node", "B", **{"f" + "xyz"[axis]: -500 / 3.2})]
    data = tables({"A": 0, "B": top}, ["AB"], {"A": springs}, loads, {"Iy": 9, "Iz": 9})
    assert says(estimated(data), 3.2)


def test_a_sheet_on_springs_is_estimated_by_its_sway(estimated):
    data = meshed(lambda u, v: (4 * u, 3 * v, 0), (2, 1), "rectangles", 2.0, nu=0)
    for j in (0, 1):
        data["supports"] |= {node(0, j): "pinned", node(2, j): {"uz": 100}}
        data["loads"].append({"case": "load", "kind": "node", "node": node(2, j), "fx": -400 / 3.2})
    assert says(estimated(data), 3.2)


def test_a_coarse_mesh_says_how_much_thrust_it_can_follow():
    """That is 1.2 radians of a buckle in a shell, whose side is half the plate's."""
    model = grillage.from_dict(plates.plate(2, "rectangles", nx=-plates.UNIT))
    (warning,) = grillage.buckling(model, count=1).warnings
    assert says(warning, (1.2 / (np.pi / 2)) ** 2)


def test_a_coarse_mesh_in_shear_is_measured_along_its_diagonal():
    model = grillage.from_dict(plates.plate(4, "rectangles", nxy=plates.UNIT))
    (warning,) = grillage.buckling(model, count=1).warnings
    assert says(warning, (1.2 / (2**0.5 * np.pi / 4)) ** 2)


@pytest.mark.parametrize(("share", "count"), [(0.008, 0), (0.012, 1)])
def test_an_unsure_shear_is_passed_over_beside_a_hundred_times_the_force(share, count):
    skewed = shells.SQUARE | {"C": (2.5, 2, 0)}

    def result(**forces):
        return shells.solved(skewed, ["ABCD"], loads=[shells.force("B", **forces)])

    bent, pulled = (result(**{key: 1})["q"].shell("ABCD") for key in ("fz", "fx"))
    fz = share * np.abs(pulled[:3]).max() / np.hypot(bent.vx, bent.vy)
    assert len(result(fx=1, fz=float(fz)).warnings) == count

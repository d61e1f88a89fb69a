"""Plane frames, plane grids and trusses, with no support on the freedoms that they do not use."""

import pytest

from grillage import UnstableError
from tests.frames.build import EA, beam, case_of, exactly, load

RING = {"P": 0, "Q": 4, "R": (4, 3, 0), "S": (0, 3, 0)}
SIDES = ["PQ", "QR", "RS", "SP"]
ON_CORNERS = {corner: ["uz"] for corner in RING}
BARS = [
    {"release_start": ["ry", "rz"], "release_end": ["ry", "rz"]},
    {"release_start": ["ry", "rz"], "release_end": ["rx", "ry", "rz"]},
    {"release_start": ["rx", "ry", "rz"], "release_end": ["rx", "ry", "rz"]},
]


def portal(along, up, *loads, **keys):
    def place(x, z):
        return [x * a + z * b for a, b in zip(along, up, strict=True)]

    nodes = {"P": place(0, 0), "Q": place(0, 3), "R": place(6, 3), "S": place(6, 0)}
    return case_of(nodes, ["PQ", "QR", "SR"], dict.fromkeys("PS", "pinned"), loads, **keys)


def test_a_beam_on_a_pin_and_a_roller():
    case = beam(6, {"A": ["ux", "uz"], "B": ["uz"]}, load("distributed", "AB", fz=-10))
    assert case.forces("AB", at=3) == exactly([0, 0, 0, 0, 45, 0])


@pytest.mark.parametrize(
    ("along", "up"),
    [
        ((1, 0, 0), (0, 0, 1)),
        ((0, 1, 0), (0, 0, 1)),
        ((0.6, 0.8, 0), (0, 0, 1)),
        ((1, 0, 0), (0, 1, 0)),
    ],
)
def test_a_pinned_portal_in_any_plane(along, up):
    push = dict(zip(("fx", "fy", "fz"), along, strict=True))
    loads = [load("node", corner, **push) for corner in "QR"]
    case = portal(along, up, *loads, section={"Iz": 1e-3})
    assert case.reaction("P") == exactly([-a - b for a, b in zip(along, up, strict=True)] + [0] * 3)


@pytest.mark.parametrize("fy", [1, 1e-6])
def test_a_load_out_of_the_plane_is_never_dropped(fy):
    with pytest.raises(UnstableError):
        portal((1, 0, 0), (0, 0, 1), load("node", "Q", fx=1, fy=fy))


@pytest.mark.parametrize(
    ("section", "member"),
    [
        ({}, {}),
        ({"J": 0}, {}),
        ({"shape": "T", "b": 0.9, "h": 0.5, "tw": 0.2, "tf": 0.1}, {}),
        ({}, {"offset_start": [0, 0, -0.2], "offset_end": [0, 0, -0.2]}),
    ],
    ids=["plain", "no torsion", "T", "hung below the nodes"],
)
def test_a_grid_on_vertical_supports(section, member):
    members = dict.fromkeys(SIDES, member)
    case = case_of(RING, members, ON_CORNERS, [load("self_weight")], section)
    for corner in RING:
        assert case.reaction(corner) == exactly([0, 0, 8.75, 0, 0, 0])


def test_a_load_in_a_grids_plane_is_never_dropped():
    with pytest.raises(UnstableError):
        case_of(RING, SIDES, ON_CORNERS, [load("node", "R", fx=0.01, fz=-10)])


@pytest.mark.parametrize("pins", ["PQ", "PR"])
def test_a_grid_that_can_tip_over_is_no_plane_frame(pins):
    with pytest.raises(UnstableError):
        case_of(RING, SIDES, dict.fromkeys(pins, "pinned"), [load("self_weight")])


@pytest.mark.parametrize("bar", [*BARS, {"release_start": ["ry"], "release_end": ["ry"]}])
def test_a_plane_truss(bar):
    nodes = {"A": 0, "B": 8, "C": (4, 0, 3)}
    members = dict.fromkeys(["AB", "AC", "BC"], bar)
    case = case_of(nodes, members, {"A": "pinned", "B": ["uz"]}, [load("node", "C", fz=-6)])
    assert [case.forces(name, at=1).N for name in members] == exactly([4, -5, -5])
    assert case.displacement("C")[:3] == exactly([16 / EA, 0, -63 / EA])


@pytest.mark.parametrize("bar", BARS)
def test_a_space_truss(bar):
    nodes = {"O": 0, "A": (3, 0, -4), "B": (0, 3, -4), "C": (0, 0, -4)}
    members = dict.fromkeys(["AO", "BO", "CO"], bar)
    supports = dict.fromkeys("ABC", "pinned")
    case = case_of(nodes, members, supports, [load("node", "O", fx=3, fy=-6, fz=-1)])
    assert [case.forces(name, at=1).N for name in members] == exactly([-5, 10, -5])
    with pytest.raises(UnstableError, match="O"):
        case_of(nodes, members, supports, [load("node", "O", my=1)])


@pytest.mark.parametrize("bar", BARS)
def test_a_truss_without_its_diagonal_is_refused(bar):
    nodes = {"P": 0, "Q": (0, 0, 3), "R": (5, 0, 3), "S": 5}
    with pytest.raises(UnstableError, match="ux"):
        case_of(
            nodes, dict.fromkeys(SIDES, bar), dict.fromkeys("PS", "pinned"), [load("self_weight")]
        )


def test_a_diaphragms_own_node_needs_no_support():
    nodes = {"A": 0, "B": (0, 0, 3), "M": (1, 2, 3)}
    floor = {"floor": {"nodes": ["M", "B"], "kind": "diaphragm"}}
    case = case_of(nodes, ["AB"], {"A": "fixed"}, [load("node", "M", fx=1)], links=floor)
    assert case.reaction("A") == exactly([-1, 0, 0, 0, -3, 2])
    with pytest.raises(UnstableError, match="M"):
        case_of(nodes, ["AB"], {"A": "fixed"}, [load("node", "M", fz=1)], links=floor)

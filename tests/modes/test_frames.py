"""Frames' modes: their shapes, their invariance, and the mistakes that other programs have made."""

import copy

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

import grillage
from grillage import modes
from grillage.frame.mass.inertia import BarMass, Mass, inertia_of
from validation.frames.random_frames import random_frame
from validation.modes import nafems
from validation.modes.beams import (
    GRAVITY,
    IY,
    IZ,
    LENGTH,
    MASS,
    SIMPLE,
    WEIGHT,
    A,
    E,
    beam,
    bending,
    twisting,
)
from validation.modes.plates import navier, shell_plate

TURN = 2 * np.pi
CANTILEVER = {"A": "fixed"}


def found(data, count=6, **keys):
    return modes(grillage.from_dict(data), count, **keys)


def hertz(data, count=6):
    return found(data, count).frequencies


def load(kind, case="dead", **keys):
    return {"case": case, "kind": kind} | keys


def test_a_simple_span_has_sine_shapes_with_half_its_mass():
    result = found(beam(SIMPLE), 4)
    sideways, upright, second = result[0], result[1], result[3]
    for at in (0.7, 4.0, 6.1):
        assert sideways.deflection("AB", at).uy == pytest.approx(np.sin(np.pi * at / LENGTH), 1e-4)
        assert upright.deflection("AB", at).uz == pytest.approx(np.sin(np.pi * at / LENGTH), 1e-4)
    assert abs(second.deflection("AB", 2.0).uz) == pytest.approx(1, 1e-4)
    assert upright.displacement("A").ry == pytest.approx(-np.pi / LENGTH, 1e-4)
    assert upright.displacements[1, 4] == pytest.approx(np.pi / LENGTH, 1e-4)
    assert result.total_mass == pytest.approx(MASS * LENGTH)
    assert result.modal_masses == pytest.approx([MASS * LENGTH / 2] * 4, 1e-4)
    assert result.mass_ratios == pytest.approx(8 / np.pi**2 * np.eye(4, 3, 1), abs=1e-6)
    assert result.periods[1] == upright.period == pytest.approx(TURN / bending(np.pi, IY))
    assert (len(result), [shape.number for shape in result[1:3]]) == (4, [2, 3])


def test_a_mode_in_pure_torsion_has_a_unit_twist():
    result = found(beam(CANTILEVER), 6)
    assert result[5].frequency == pytest.approx(twisting(np.pi / 2) / TURN)
    assert result[5].twist("AB", LENGTH) == pytest.approx(1)


def test_a_bar_on_a_foundation_takes_part_as_it_would_without():
    bedded = found(beam(SIMPLE, {"foundation": {"uz": 2e3}}), 2)
    assert bedded.mass_ratios[1, 2] == pytest.approx(8 / np.pi**2, 1e-5)


def test_a_very_stiff_foundation_is_followed_too():
    bed = 4e8
    ends = {"A": ["ux", "uy", "uz", "rx", "rz"], "B": "fixed"}
    model = beam(ends, {"foundation": {"uz": bed, "uy": bed}, "release_end": ["ry"]})
    model |= {"mass": {"dead": 1}, "loads": [load("point", member="AB", at=4, fz=-GRAVITY)]}
    spring = 2 * bed / (bed / (4 * E * np.array([IZ, IY]))) ** 0.25
    assert hertz(model, 3)[1:] == pytest.approx(np.sqrt(spring) / TURN, 1e-4)


def test_up_to_a_frequency_gives_every_mode_below_it():
    cross = nafems.double_cross(False)
    assert found(cross, up_to=50).frequencies == pytest.approx(nafems.CROSS[:9], 1e-4)
    assert len(none := found(cross, up_to=11)) == 0
    assert none.mass_ratios.shape == (0, 3)


def test_frequencies_stay_when_a_members_nodes_move_to_its_top_face():
    raised = {"offset_start": [0, 0, -0.25], "offset_end": [0, 0, -0.25]}
    model = beam(CANTILEVER, raised, nodes={"A": [0, 0, 0.25], "B": [LENGTH, 0, 0.25]})
    plain, offset = found(beam(CANTILEVER), 9), found(model, 9)
    assert offset.frequencies == pytest.approx(plain.frequencies, 1e-7)
    assert offset.mass_ratios == pytest.approx(plain.mass_ratios, abs=1e-6)


@pytest.mark.parametrize(("length", "force"), [("in", "kip"), ("mm", "N"), ("ft", "lbf")])
def test_frequencies_are_the_same_in_any_units(length, force):
    def model(units):
        return {
            "units": units,
            "materials": {"c": {"E": "30 GPa", "nu": 0.2, "unit_weight": "25 kN/m3"}},
            "sections": {"s": {"material": "c", "shape": "rectangle", "b": "0.3 m", "h": "0.5 m"}},
            "nodes": {"A": [0, 0, 0], "B": ["4 m", 0, "3 m"]},
            "members": {"AB": {"nodes": ["A", "B"], "section": "s"}},
            "supports": CANTILEVER,
            "loads": [load("self_weight"), load("node", node="B", fz="-10 kN")],
            "mass": {"dead": 1.0},
        }

    metric = hertz(model({"length": "m", "force": "kN"}))
    assert hertz(model({"length": length, "force": force})) == pytest.approx(metric, 1e-7)


@pytest.mark.parametrize("seed", [0, 1, 13])
def test_a_random_frame_is_converged_and_keeps_its_modes_when_renumbered(seed):
    frame = random_frame(seed)
    few = found(frame, 5)
    for table in ("nodes", "members"):
        frame[table] = dict(reversed(frame[table].items()))
    many = found(frame, 15)
    assert few.frequencies == pytest.approx(many.frequencies[:5], 1e-5)
    assert few.mass_ratios == pytest.approx(many.mass_ratios[:5], abs=1e-4)
    assert many.mass_ratios.sum(axis=0).max() <= 1


@pytest.mark.parametrize("pieces", [3, 120])
def test_nodes_along_a_member_and_its_direction_change_nothing(pieces):
    section = {"Iyz": 8e-4, "shear_centre": [0.1, -0.2], "Ay": 0.1, "Az": 0.07}
    model = beam(CANTILEVER, section=section, analysis={"shear_deformation": True})
    whole, turn = hertz(model, 8), Rotation.from_rotvec([0.3, -0.9, 0.5])
    places = turn.apply(np.outer(np.linspace(0, LENGTH, pieces + 1), [1, 0, 0]))
    names = ["A", *map(str, range(pieces))]
    model["nodes"] = dict(zip(names, places.tolist(), strict=True))
    model["members"]["AB"] |= {"nodes": names, "roll": 25}
    assert hertz(model, 8) == pytest.approx(whole, 5e-4)


def test_a_skew_section_has_the_modes_of_its_principal_axes():
    mean, radius, timoshenko = (IY + IZ) / 2, (IY - IZ) / 2, {"shear_deformation": True}
    areas = {"Ay": 0.1, "Az": 0.1}
    skew = {"Iy": mean + 0.6 * radius, "Iz": mean - 0.6 * radius, "Iyz": 0.8 * radius}
    square, turned = (beam(SIMPLE, section=areas | s, analysis=timoshenko) for s in ({}, skew))
    assert hertz(turned, 8) == pytest.approx(hertz(square, 8), 1e-6)


def test_a_square_column_sways_along_x_and_then_along_y():
    model = beam(CANTILEVER, {"roll": 20}, {"Iz": IY}, nodes={"A": [0, 0, 0], "B": [0, 0, LENGTH]})
    assert found(model, 2).mass_ratios == pytest.approx(0.61308 * np.eye(2, 3), abs=1e-5)
    assert found(model, 1).mass_ratios[0, 0] == pytest.approx(0.61308, abs=1e-5)


@pytest.mark.parametrize("tapered", [False, True])
def test_stiffness_factors_leave_the_mass_alone(tapered):
    def model(factor):
        sizes = {"material": "concrete", "shape": "rectangle", "b": 0.3}
        sizes["factors"] = dict.fromkeys(("A", "Iy", "Iz", "J"), factor)
        sections = {"bar": sizes | {"h": 0.6}, "tip": sizes | {"h": 0.3}}
        return beam(CANTILEVER, {"section_end": "tip"} if tapered else {}, sections=sections)

    assert hertz(model(0.25), 7) == pytest.approx(hertz(model(1), 7) / 2, 1e-6)


def test_mass_is_the_downward_part_of_each_case_times_its_factor():
    loads = [
        load("self_weight"),
        load("distributed", member="AB", fz=-2.0, fy=9.0, mx=3.0),
        load("distributed", "live", member="AB", fy=-10.0, axes="local"),
        load("distributed", "wind", member="AB", fz=-50.0),
        load("settlement", node="B", uz=-0.1),
    ]
    model = beam(SIMPLE, {"roll": 90}, loads=loads, mass={"dead": 0.5, "live": 0.3})
    result = found(model | {"cases": {"live": {"pattern": True}}}, 2)
    mass = (0.5 * (WEIGHT * A + 2) + 3) / GRAVITY
    assert result.total_mass == pytest.approx(mass * LENGTH)
    exact = bending(np.pi, np.array([IZ, IY])) * np.sqrt(MASS / mass) / TURN
    assert (result.frequencies, result.warnings) == (pytest.approx(exact), ())
    solved = grillage.solve(grillage.from_dict(model | {"cases": {"live": {"pattern": True}}}))
    assert modes(solved, 2).frequencies == pytest.approx(exact)


def test_a_varying_load_on_part_of_a_member_is_as_many_small_masses():
    spread = load("distributed", member="AB", fz=[-2.0, -12.0], to=6.0) | {"from": 1.0}
    places, weights = np.polynomial.legendre.leggauss(24)
    points = [
        load("point", member="AB", at=3.5 + 2.5 * x, fz=-2.5 * w * (7 + 5 * x))
        for x, w in zip(places.tolist(), weights.tolist(), strict=True)
    ]
    one, many = (beam(SIMPLE, loads=own, mass={"dead": 1}) for own in ([spread], points))
    assert hertz(one, 4) == pytest.approx(hertz(many, 4), 2e-4)


def test_one_mass_on_a_weightless_span_has_three_modes():
    model = beam(SIMPLE, loads=[load("point", member="AB", at=2, fz=-GRAVITY)], mass={"dead": 1})
    result = found(model, 12)
    springs = [3 * E * I * LENGTH / (2 * 6) ** 2 for I in (IZ, IY)] + [E * A / 2]
    assert result.frequencies == pytest.approx(np.sqrt(springs) / TURN)
    assert result.mass_ratios == pytest.approx(np.eye(3)[[1, 2, 0]], abs=1e-9)
    assert "only 3 modes" in result.warnings[0]


def test_a_self_weight_that_is_left_out_of_the_mass_is_warned_of():
    model = beam(
        SIMPLE, loads=[load("self_weight", "own"), load("distributed", member="AB", fz=-1)]
    )
    forgotten, meant = (found(model | {"mass": {"dead": 1} | m}, 1) for m in ({}, {"own": 0}))
    assert forgotten.total_mass == meant.total_mass == pytest.approx(LENGTH / GRAVITY)
    assert ("'own', which `mass` does not" in forgotten.warnings[0], meant.warnings) == (True, ())


def test_a_mass_that_cannot_move_in_plan_keeps_only_its_own_rotary_inertia():
    structure = found(beam(SIMPLE), 1).result.structure
    raised = inertia_of(np.full(2, 3.0), np.array([[0, 0, 2.0]] * 2), np.diag([0.1, 0.2, 0.3]))
    none = BarMass(np.empty(0, int), np.empty((0, 2)), np.empty((0, 2, 6, 6)))
    kept = Mass(raised, none, none).acting(structure, np.diag([0.0, 0, 1, 1, 1, 0]))
    assert kept.nodes[0] == pytest.approx(np.diag([0, 0, 3, 0.3, 0.6, 0]))


def test_a_mass_on_a_link_rocks_on_its_springs():
    springs = {"ux": "fixed", "uy": "fixed", "uz": 900, "rx": 400, "ry": 1600, "rz": 1}
    model = beam({"A": springs}, nodes={"A": [0, 0, 0], "B": [0, 0, 2]}, members={})
    model |= {"links": {"post": {"nodes": ["A", "B"]}}, "mass": {"dead": 1}}
    result = found(model | {"loads": [load("node", node="B", fz=-GRAVITY)]}, 3)
    assert result.frequencies == pytest.approx(np.array([10, 20, 30]) / TURN)
    assert result.mass_ratios == pytest.approx(np.eye(3)[[1, 0, 2]])


@pytest.mark.parametrize(
    ("released", "mode", "exact"),
    [("uz", 0, bending(2.36502, IY)), ("rx", 3, twisting(np.pi / 2))],
)
def test_a_release_of_shear_or_torque_frees_its_own_mode(released, mode, exact):
    model = beam({"A": "fixed", "B": "fixed"}, {"release_end": [released]})
    assert hertz(model, 4)[mode] == pytest.approx(exact / TURN, 1e-5)


def test_upward_loads_are_taken_off_and_leave_no_negative_mass():
    def lifted(by):
        loads = [load("self_weight"), load("distributed", member="AB", fz=by, to=2.0)]
        return found(beam(SIMPLE, loads=loads, mass={"dead": 1}), 1)

    assert lifted(1.0).total_mass == pytest.approx(MASS * LENGTH - 2 / GRAVITY)
    assert lifted(1.0).warnings == ()
    assert lifted(10.0).total_mass == pytest.approx(MASS * 6)
    assert "act upwards in places, by 12.5 in all" in lifted(10.0).warnings[0]


def test_shells_carry_pressure_as_mass_and_keep_their_modes_when_offset():
    plate = shell_plate("rectangles", (12, 8))
    own = hertz(plate, 2)
    assert own == pytest.approx(navier(6, 4, 0.04, 2), 0.02)
    loads = [load("self_weight"), load("pressure", "live", shell=list(plate["shells"]), fz=-6.0)]
    assert hertz(plate | {"loads": loads, "mass": {"dead": 1, "live": 0.5}}, 2) == pytest.approx(
        own / 2, 1e-3
    )
    lifted = [loads[0], load("pressure", shell=list(plate["shells"])[:4], fz=3.0)]
    warnings = found(plate | {"loads": lifted, "mass": {"dead": 1}}, 1).warnings
    assert "act upwards in places, by 2 in all" in warnings[-1]
    plate["supports"] = {name: "fixed" for name in plate["nodes"] if name.startswith("0,")}
    raised = copy.deepcopy(plate)
    for shell in raised["shells"].values():
        shell["offsets"] = [[0, 0, -0.5]] * 4
    assert hertz(raised, 3) == pytest.approx(hertz(plate, 3), 1e-6)


def test_slightly_skewed_quads_have_the_modes_of_squares_in_any_order_of_their_nodes():
    plate, random = shell_plate("rectangles", (6, 4)), np.random.default_rng(0)
    square = hertz(plate, 3)
    for name in plate["nodes"].keys() - plate["supports"].keys():
        x, y, z = plate["nodes"][name]
        plate["nodes"][name] = [x + 0.002 * np.sin(7 * y), y + 0.002 * np.cos(5 * x), z]
    skewed = hertz(plate, 3)
    assert skewed == pytest.approx(square, 1e-3)
    for shell in plate["shells"].values():
        turned = np.roll(shell["nodes"], random.integers(4))
        shell["nodes"] = turned[:: random.choice([1, -1])].tolist()
    assert hertz(plate, 3) == pytest.approx(skewed, 1e-8)


def test_a_plane_model_gives_the_modes_in_its_plane_and_says_so():
    result = found(beam({"A": "pinned", "B": ["uz"]}), 2)
    assert result.frequencies == pytest.approx(bending([np.pi, TURN], IY) / TURN)
    assert "plane frame perpendicular to Y" in result.warnings[0]
    sideways = beam({"A": "pinned", "B": ["uy"]}, loads=[load("point", member="AB", at=1, fy=1)])
    assert hertz(sideways, 1) == pytest.approx(bending([np.pi], IZ) / TURN)
    grid = found(beam({"A": "fixed", "B": ["ux", "uy", "rz"]}), 2)
    assert grid.frequencies == pytest.approx(bending([1.875104, 4.694091], IY) / TURN, 1e-6)
    assert "plane grid perpendicular to Z" in grid.warnings[0]


def test_members_that_are_free_to_spin_have_no_modes_of_spinning():
    exact = np.sort(
        [*bending([np.pi, TURN, 3 * np.pi, 2 * TURN], IZ), *bending(np.pi * np.arange(1, 4), IY)]
    )
    pinned = {"A": "pinned", "B": "pinned"}
    assert hertz(beam(pinned), 7) == pytest.approx(exact / TURN)
    feet = {f"F{k}": [4 * np.cos(a), 4 * np.sin(a), 0] for k, a in enumerate([0, 2.1, 4.2])}
    hinged = {"section": "bar", "release_start": ["ry", "rz"], "release_end": ["ry", "rz"]}
    for section in ({}, {"J": 0}):
        tripod = beam(dict.fromkeys(feet, "pinned"), section=section)
        tripod["nodes"] = feet | {"top": [0, 0, 48**0.5]}
        tripod["members"] = {foot: hinged | {"nodes": [foot, "top"]} for foot in feet}
        assert hertz(tripod, 3) == pytest.approx([exact[0] / TURN] * 3, 0.02)


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"materials": {"concrete": {"E": E, "nu": 0.2}}}, "concrete: has no unit_weight.*mass = "),
        ({"materials": {"concrete": {"E": E, "nu": 0.2, "unit_weight": 0}}}, "no mass; give its"),
        ({"loads": [load("node", node="B", fx=1)], "mass": {"dead": 1}}, "mass: .* no downward"),
        ({"loads": [load("self_weight")], "mass": {"dead": 0}}, "mass: .* no downward"),
        ({"loads": [load("node", node="A", fz=-1)], "mass": {"dead": 1}}, "nothing can vibrate"),
        ({"loads": [load("self_weight")], "mass": {"daed": 1}}, "mass.daed: .*did you mean 'dead'"),
        (
            {
                "loads": [load("self_weight")],
                "mass": {"all": 1},
                "combinations": {"all": {"dead": 1}},
            },
            "mass.all: 'all' is a combination",
        ),
        (
            {
                "vehicles": {"car": {"wheels": [{"at": [0, 0], "P": 5}]}},
                "loads": [load("vehicle", vehicle="car", path=["AB"])],
                "mass": {"dead": 1},
            },
            r"loads\[1\]: a moving vehicle",
        ),
    ],
)
def test_a_model_with_no_proper_mass_is_told_how_to_get_some(tables, words):
    with pytest.raises(grillage.ModelError, match=words):
        found(beam(CANTILEVER, **tables))


@pytest.mark.parametrize(
    "keys",
    [{"count": k} for k in (0, 2.5, "3", True, 10**6)] + [{"up_to": k} for k in (np.nan, 0, True)],
)
def test_a_bad_count_is_refused(keys):
    with pytest.raises(grillage.ModelError, match=f"{next(iter(keys))} is .*; give"):
        found(beam(CANTILEVER), **keys)


def test_a_mechanism_is_refused():
    with pytest.raises(grillage.UnstableError):
        found(beam({"A": "pinned"}))


def test_a_member_with_too_few_pieces_is_named(monkeypatch):
    monkeypatch.setattr("grillage.engine.analyses.waves._MOST_PIECES", 3)
    assert found(beam(SIMPLE), 2).warnings == ()
    assert "member AB vibrates in more waves" in found(beam(SIMPLE), 4).warnings[0]
    (warning,) = (short := found(beam(SIMPLE), 40)).warnings
    assert (len(short) < 40, "too high or missing" in warning) == (True, True)


def test_a_very_stiff_member_is_warned_of_and_then_refused():
    def with_arm(factor, end):
        model = beam(CANTILEVER)
        model["sections"]["arm"] = model["sections"]["bar"] | {
            "factors": dict.fromkeys(("A", "Iy", "Iz", "J"), factor)
        }
        model["nodes"]["C"] = end
        model["members"]["BC"] = {"nodes": ["B", "C"], "section": "arm"}
        return model

    stiff, stiffer = (found(with_arm(factor, [LENGTH, 2, 0]), 3) for factor in (1e5, 1e9))
    assert stiffer.frequencies == pytest.approx(stiff.frequencies, 1e-4)
    assert "reliable digits" in stiffer.warnings[0]
    with pytest.raises(grillage.ModelError, match="round-off"):
        found(with_arm(1, [LENGTH + 1e-4, 0, 0]), 20)

"""Where the result files put their rows, and how a design's working is converted."""

import csv
from types import SimpleNamespace

import meshio
import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.quantities import Units
from grillage.reinforcement.basis import Scale
from grillage.studies.design.checks import StepWriter
from tests.frames.build import SIMPLE, load, solve, tables

KIP, FOOT = 4.4482216152605, 0.3048


def rows_of(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def test_a_member_with_an_inner_node_is_listed_at_equal_steps(tmp_path):
    loads = [load("distributed", "AMB", fz=-2), load("point", "AMB", at=7, fz=-8)]
    grillage.write_results(
        solve(tables({"A": 3, "M": 5, "B": 11}, ["AMB"], SIMPLE, loads)), tmp_path
    )
    rows = rows_of(tmp_path / "member_forces.csv")
    at = np.array([float(row["at [m]"]) for row in rows])
    assert at == approx([0, 2, 2, 4, 6, 7, 7, 8])
    assert [row["side"] for row in rows] == [
        "after",
        "before",
        "after",
        "",
        "",
        *["before", "after"],
        "before",
    ]
    moments = [float(row["My [kN*m]"]) for row in rows]
    assert moments == approx(9 * at - at**2 - 8 * (at - 7).clip(0), abs=1e-9)
    (bending,) = (row for row in rows_of(tmp_path / "extremes.csv") if row["quantity"] == "My")
    assert (float(bending["high"]), float(bending["high_at [m]"])) == approx((4.5**2, 4.5))


def test_a_mode_is_drawn_as_a_curve_along_its_member(tmp_path):
    model = grillage.from_dict(tables({"A": 3, "M": 5, "B": 11}, ["AMB"], SIMPLE, section={"J": 1}))
    grillage.write_modes(grillage.modes(model, 1), tmp_path)
    mesh = meshio.read(tmp_path / "modes.vtu")
    ends = mesh.points[mesh.cells_dict["line"], 0]
    assert (ends[0, 0], ends[-1, 1], *ends[1:, 0]) == approx((3, 11, *ends[:-1, 1]))
    assert 0 < np.diff(ends).min() <= np.diff(ends).max() < 0.4
    moved = next(values for name, values in mesh.point_data.items() if "displacement" in name)
    assert moved[:, 2] == approx(np.sin(np.pi * (mesh.points[:, 0] - 3) / 8), abs=2e-3)


@pytest.mark.parametrize(
    ("inch_pound", "in_the_formula"), [(False, 12 * KIP * FOOT * 1e6), (True, 144_000)]
)
def test_a_step_of_the_working_in_the_formula_s_units_and_in_the_model_s(
    inch_pound, in_the_formula
):
    units = Units(length="ft", force="kip")
    basis = SimpleNamespace(code=SimpleNamespace(inch_pound=inch_pound), scale=Scale.of(units))
    writer = StepWriter(SimpleNamespace(basis=basis, model=SimpleNamespace(units=units)))
    step = SimpleNamespace(measure="moment", value=12 * KIP * FOOT * 1e6)
    figure = writer.value(step).rpartition(" ")[0].replace("\N{NARROW NO-BREAK SPACE}", "")
    assert float(figure) == float(f"{in_the_formula:.5g}")
    assert writer.as_tabled(step) == "12.00 kip·ft"

"""The portal_*.msh files were written by Gmsh 4.15 from meshes/portal.geo."""

from pathlib import Path

import meshio
import numpy as np
import pytest
from pytest import approx

import grillage
from grillage.errors import ModelError
from grillage.frame.model import Springs
from grillage.io.mesh import import_mesh

MESHES = Path(__file__).parent / "meshes"
PORTAL = MESHES / "portal_41.msh"
BAR = {"material": "c", "A": 1e4, "Iy": 1e-3, "Iz": 1e-3, "J": 1e-3}
TABLES = {
    "units": {"length": "m", "force": "kN"},
    "materials": {"c": {"E": "30 GPa", "nu": 0.2}},
    "sections": {"column": BAR, "beam": BAR},
    "supports": {"feet": "fixed"},
}
ONE_SECTION = {"sections": {"bar": BAR}, "default_section": "bar", "supports": {}}


def imported(path=PORTAL, **changes):
    return import_mesh(path, **TABLES | changes)


def edited(tmp_path, old, new, source=MESHES / "portal_22.msh"):
    text = source.read_text()
    assert old in text
    (tmp_path / "edited.msh").write_text(text.replace(old, new))
    return tmp_path / "edited.msh"


@pytest.mark.parametrize("path", sorted(MESHES.glob("portal_*.msh")), ids=lambda path: path.stem)
def test_a_gmsh_portal_solves_to_the_closed_form(path):
    loads = [
        {"case": "dead", "kind": "distributed", "member": "roof", "fz": -10},
        {"case": "wind", "kind": "node", "node": "knee", "fx": 8},
    ]
    frame = imported(path, loads=loads)
    assert len(frame.members) == (8 if "second" in path.name else 4)
    assert frame.nodes["knee"] == (0, 0, 3)
    result = grillage.solve(frame)
    # A clamped portal whose beam is half as stiff as its columns: w L²/(6 (k + 2)) at the knee.
    assert result["dead"].forces("beam_1", at=0).My == approx(-24, rel=1e-6)
    assert [result["wind"].reaction(node).fx for node in frame.supports] == approx([-4, -4])


def test_an_imported_frame_can_be_saved(tmp_path):
    frame = imported()
    grillage.save(frame, tmp_path / "portal.toml")
    assert grillage.load(tmp_path / "portal.toml") == frame


def test_groups_named_for_a_support_need_no_entry(tmp_path):
    frame = imported(edited(tmp_path, '"feet"', '"pinned"'), supports=None)
    assert frame.supports == {"N1": "pinned", "N4": "pinned"}


def test_unnamed_groups_go_by_kind_and_number(tmp_path):
    text = PORTAL.read_text()
    names = text[text.index("$PhysicalNames") : text.index("$Entities")]
    frame = imported(
        edited(tmp_path, names, "", PORTAL),
        sections={"curve 1": BAR, "curve 2": BAR},
        supports={"point 1": "fixed"},
    )
    assert [member.section[-1] for member in frame.members.values()] == list("1221")
    assert list(frame.supports) == ["N1", "N4"]


def test_a_node_in_two_groups_gets_both_supports():
    frame = imported(supports={"roof": ["uy"], "knee": {"ux": 50, "uy": 70}})
    assert frame.supports == {"knee": Springs(ux=50, uy="fixed"), "N3": ("uy",), "N5": ("uy",)}


def test_a_mesh_without_groups_takes_the_default_section(tmp_path):
    path = tmp_path / "bent.vtu"
    meshio.write_points_cells(path, np.eye(3), [("line", [[2, 1], [0, 1]])])
    frame = imported(path, **ONE_SECTION)
    assert [member.nodes for member in frame.members.values()] == [("N3", "N2"), ("N1", "N2")]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"sections": {"column": BAR}}, "2 of 4 lines.*'beam'"),
        ({"sections": {"column": BAR, "beam": BAR, "roof": BAR}}, "share lines"),
        ({"sections": {"column": BAR, "baem": BAR}, "default_section": "column"}, "mean 'beam'"),
        ({"default_section": "colum"}, "mean 'column'"),
        ({"supports": {"feat": "fixed"}}, "mean 'feet'"),
        ({"supports": {"roof": {"uz": 1}, "knee": {"uz": 2}}}, "another spring in uz"),
        ({"loads": [{"case": "a", "kind": "distributed", "member": "knee"}]}, "group of lines"),
        ({"loads": [{"case": "a", "kind": "node", "node": "kne"}]}, "mean 'knee'"),
        ({"sections": {"column": BAR, "beam": BAR | {"material": "steel"}}}, "material"),
    ],
)
def test_tables_that_do_not_fit_the_mesh(changes, words):
    with pytest.raises(ModelError, match=words):
        imported(**changes)


def test_a_support_on_no_line_is_refused(tmp_path):
    with pytest.raises(ModelError, match=r"\(6, 0, 0\) is on no line"):
        imported(edited(tmp_path, " 3 4 3\n", " 3 1 3\n"))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("$MeshFormat", "hello", "not a valid gmsh mesh"),
        ("2.2 0 8", "9 0 8", "not a valid gmsh mesh"),
        ('"knee"', '"roof"', "2 physical groups named 'roof'"),
        ("$EndElements", "", "cut short"),
        ("\n4 6 0 0", "\n9 6 0 0", "node that is not there"),
        ("\n4 6 0 0", "\n4 nan 0 0", "N4"),
        ("1 15 2 1 1 1", "1 2 2 1 1 1 2 3", "triangle"),
    ],
)
def test_a_bad_file_is_refused_quietly(tmp_path, capfd, old, new, words):
    with pytest.raises(ModelError, match=f"edited.msh.*{words}"):
        imported(edited(tmp_path, old, new))
    assert capfd.readouterr() == ("", "")


def test_elements_saved_outside_every_group(tmp_path):
    path = edited(tmp_path, "\n2 0 0 3 1 2 ", "\n2 0 0 3 0", PORTAL)
    with pytest.raises(ModelError, match="SaveAll"):
        imported(path)


@pytest.mark.parametrize("name", ["missing.msh", "folder.msh", "drawing.dwg"])
def test_a_path_that_is_no_mesh(tmp_path, name):
    (tmp_path / "folder.msh").mkdir()
    with pytest.raises(ModelError, match=name):
        imported(tmp_path / name)


@pytest.mark.parametrize("name", ["portal_41.msh", "portal_22.msh", "portal_41_binary.msh"])
def test_a_file_cut_anywhere_is_refused(tmp_path, capfd, name):
    whole = (MESHES / name).read_bytes()
    for size in range(0, len(whole) - 1, 17):
        (tmp_path / name).write_bytes(whole[:size])
        with pytest.raises(ModelError):
            imported(tmp_path / name)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize(("encoding", "newline"), [("utf-8-sig", "\r\n"), ("utf-16", "\r")])
def test_a_text_mesh_may_have_been_through_an_editor(tmp_path, encoding, newline):
    (tmp_path / PORTAL.name).write_text(PORTAL.read_text(), encoding=encoding, newline=newline)
    assert imported(tmp_path / PORTAL.name) == imported()


@pytest.mark.parametrize("name", ["portal_22.msh", "portal_41.msh", "portal_41_binary.msh"])
def test_names_in_a_code_page_are_read_as_in_a_model_file(tmp_path, recwarn, name):
    path = tmp_path / name
    path.write_bytes((MESHES / name).read_bytes().replace(b"knee", "köşe".encode("cp1254")))
    assert "köşe" in imported(path, encoding="cp1254").nodes
    assert not recwarn
    line = 7 + ("binary" in name)
    with pytest.warns(UserWarning, match=rf'{name}: line {line} is not UTF-8.*encoding="cp1254"'):
        assert "köþe" in imported(path).nodes
    path.write_bytes((MESHES / name).read_bytes().replace(b"knee", "колено".encode("cp1251")))
    with pytest.raises(ModelError, match="unknown code page"):
        imported(path)


def test_a_mesh_with_too_many_elements_is_refused(monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_ELEMENTS", "3")
    with pytest.raises(ModelError, match=r"msh: 4 elements are over .*; use a coarser mesh"):
        imported()

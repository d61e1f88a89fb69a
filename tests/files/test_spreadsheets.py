import datetime
import tomllib
import zipfile

import openpyxl
import pytest

import grillage
from grillage.frame.model import Link, Springs
from tests.files.samples import CANTILEVER, CANTILEVER_TABLES, SAVED, refusal, tables

CLEAN = grillage.from_dict(tomllib.loads(CANTILEVER))


@pytest.mark.parametrize(
    "changed",
    [
        {},
        {"nodes": "name;x;y;z\r\nA;0;0;0\r\nB;4,5;0;0\r\n"},
        {"nodes": "sep=;\nname;x;y;z\nA;0;0;0\nB;4,5;0;0"},
        {"nodes": "Node\tX\tY\tZ\nA\t0\t0\t0\nB\t4.5\t0\t0\n".encode("utf-16")},
        {"nodes": "Nodes,,,\nJob 12, rev. B\n\n,z,y,id,x\n,,,,\n, 0 ,0, A ,0\n\n,0,0,B,4.5,,\n"},
        {"nodes": 'name,x [mm],y (cm),"z, m"\nA,0,0,0\nB,4500,0,0\n'},
        {"nodes": "name,x_mm,y in m,z / m,notes\nA,0,0,0,root\n# a comment\nB,450 cm,0,0,tip\n"},
        {"nodes": "name,x,y,z\n,mm,mm,mm\nA,0,0,0\nname,x,y,z\nB,4500,0,0\n"},
        {"nodes": "name,x\nA,0\nB,4.5\n"},
        {"nodes": "name;x;y;z\nA;0,0;0;0\nB;4,500;0;0\n"},
        {"members": "Nodes\nMember,Node 1,Node 2,Section\nAB,A,B,beam\n"},
        {"members": "name,nodes,section\nAB,A B,beam\n"},
        {"members": "name,j,i,section\nAB,B,A,beam\n"},
        {"materials": "Material;E [N/mm²];nu [-]\nconcrete;30.000,0;0,2\n"},
        {"loads": 'Load case,Type,Node,Member,Fz [kN],at\nlive,Node,B,,"−12,5",0\n'},
        {"model": "value,notes,key\nCantilever,,title\nm,as drawn,length\nkN,,force\n"},
        {"model": "title,length,force\nCantilever,m,kN\n"},
        {"_old loads": "anything", "notes": "at all", "links": "name,nodes\n"},
    ],
    ids=str,
)
@pytest.mark.filterwarnings("error")
def test_tables_as_people_keep_them(tmp_path, changed):
    assert grillage.load(tables(tmp_path, **changed)) == CLEAN


def test_units_may_come_from_the_headings_alone(tmp_path):
    headed = {
        "model": None,
        "materials": "name,E [GPa],nu\nconcrete,30,0.2\n",
        "nodes": "name,x [m],y [m],z [m]\nA,0,0,0\nB,4.5,0,0\n",
        "loads": "case,kind,node,fz [kN]\nlive,node,B,-12.5\n",
    }
    assert (
        "sections.csv, line 1, cell D1: these numbers have no unit"
        in refusal(tables(tmp_path, **headed))[0]
    )
    sections = "name,material,shape,b [cm],h [mm]\nbeam,concrete,rectangle,30,600\n"
    model = grillage.load(tables(tmp_path, **headed, sections=sections))
    model.title = CLEAN.title
    assert model == CLEAN


def test_lists_springs_and_combinations(tmp_path):
    model = grillage.load(
        tables(
            tmp_path,
            members="name,start,end,section,release_end,release_start.ry,offset_end z [mm]\n"
            "AB,A,B,beam,ry rz,2000,-150\n",
            supports="node,ux,uy,uz [kN/mm],rx\nA,x,fixed,2,free\n",
            loads="case;kind;member;fz;fy start;fy end\nlive;distributed;AB;-1,5, -2;3;4\n",
            combinations="name,live,wind (left)\nULS,1.5,\nSLS,1,0.6\n",
        )
    )
    member, load = model.members["AB"], model.loads[0]
    assert (member.release_end, member.release_start) == (("ry", "rz"), Springs(ry=2000))
    assert member.offset_end == (0, 0, -0.15)
    assert model.supports["A"] == Springs(ux="fixed", uy="fixed", uz=2000)
    assert (load.fz, load.fy) == ((-1.5, -2), (3, 4))
    assert model.combinations == {"ULS": {"live": 1.5}, "SLS": {"live": 1, "wind (left)": 0.6}}


@pytest.mark.parametrize(
    ("changed", "message"),
    [
        (
            {"nodes": "name,x,y,z\nA,0,0,0\nB,4,5,0,0\n"},
            "nodes.csv, line 3, cell E3: .* no heading",
        ),
        (
            {"nodes": "name;x;y;z\nA;0,5;0;0\nB;4.500;0;0\n"},
            "cell B3: .* could mean 4.5000 or 4500",
        ),
        ({"nodes": 'name,x,y,z\nA,0,0,0\nB,"4,500",0,0\n'}, "cell B3: .* could mean"),
        ({"nodes": "name,x,y,z\nA,0,0,0\nB,,0,0\n"}, "nodes.csv, line 3.* not empty"),
        ({"nodes": "name,x,y,z\nA,0,0,0\nB,1,0,0\nA,1,0,0\n"}, "cell A4: 'A' is given twice"),
        ({"nodes": "name,x [kN],y,z\nA,0,0,0\nB,4,0,0\n"}, "cell B1: kN is a force"),
        ({"nodes": "A,0,0,0\nB,4,0,0\n"}, "headings are missing"),
        ({"nodes": 'name,x,y,z,notes\nA,0,0,0,"root\nB,4,0,0,tip\nC,5,0,0,\n'}, "close its quote"),
        (
            {"members": "name,start,end,sektion\nAB,A,B,beam\n"},
            "cell D1: .* did you mean 'section'",
        ),
        ({"sections": "name,material,shape,b,h\nbeam,concrete,T,-3,6\n"}, "cell D2: .*more than 0"),
        ({"supports": "node,ux,uz\nA,0,1\n"}, "cell C2: 1 could mean fixed or a spring"),
        ({"loads": "case,kind,node,fz,at\nlive,node,B,1,2\n"}, "cell E2: kind 'node' has no at"),
        ({"loads": "case,kind,member,fz [kN]\nq,distributed,AB,1\n"}, "cell D1: .*per length"),
        ({"loads": "case,kind,node,fz,Fz\nlive,node,B,1,2\n"}, "cell E2: .* twice"),
        ({"laods": "case,kind\n"}, "laods.csv: .* did you mean 'loads'"),
        ({"wind loads": "case,kind\n"}, "put its rows in the table 'loads'"),
    ],
)
def test_one_fault_gets_one_message_with_its_cell(tmp_path, changed, message):
    with pytest.raises(grillage.ModelError, match=message) as refused:
        grillage.load(tables(tmp_path, **changed))
    assert len(refused.value.problems) == 1


def test_a_stranger_among_the_tables_is_mentioned(tmp_path):
    with pytest.warns(UserWarning, match="budget.csv is not read"):
        assert grillage.load(tables(tmp_path, budget="a,b")) == CLEAN


def test_an_empty_table_is_mentioned(tmp_path):
    with pytest.warns(UserWarning, match="loads.csv is empty"):
        grillage.load(tables(tmp_path, loads=""))


def workbook(tmp_path, change=lambda book: None):
    book = openpyxl.Workbook()
    for name, text in CANTILEVER_TABLES.items():
        sheet = book.create_sheet(name.title())
        sheet.append([f"Table of {name}"])
        for line in text.splitlines():
            sheet.append([float(c) if c[-1].isdigit() else c for c in line.split(",")])
    change(book)
    book.save(tmp_path / "model.xlsx")
    return tmp_path / "model.xlsx"


@pytest.mark.filterwarnings("error")
def test_a_workbook(tmp_path):
    assert grillage.load(workbook(tmp_path)) == CLEAN


def test_numbers_as_names_and_merged_cells(tmp_path):
    def change(book):
        book["Nodes"]["A4"] = book["Members"]["C3"] = book["Loads"]["C3"] = 2
        book["Loads"].append(["wind", "node", 2.0])
        book["Loads"].merge_cells("D3:D4")

    model = grillage.load(workbook(tmp_path, change))
    assert [(load.node, load.fz) for load in model.loads] == [("2", -12.5)] * 2


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("=-25/2", "no saved value"),
        ("#DIV/0!", "shows the error"),
        (datetime.date(2020, 5, 12), "made a date"),
        (True, "must be a force"),
    ],
)
def test_a_cell_with_no_number_is_not_taken_for_zero(tmp_path, value, message):
    (problem,) = refusal(workbook(tmp_path, lambda book: book["Loads"].cell(3, 4, value)))
    assert problem.startswith("sheet Loads, cell D3") and message in problem


@pytest.mark.parametrize("path", SAVED[:2], ids=lambda path: path.stem)
@pytest.mark.filterwarnings("error")
def test_tables_that_pass_the_last_row_of_a_sheet_read_back(tmp_path, monkeypatch, path):
    monkeypatch.setattr("grillage.io.tables.ROWS_IN_A_SHEET", 3)
    grillage.save(model := grillage.load(path), tmp_path / "model.xlsx")
    book = openpyxl.load_workbook(tmp_path / "model.xlsx")
    assert {"model 2", "loads 2", "loads 3"} < set(book.sheetnames)
    book.move_sheet("loads 3", -book.sheetnames.index("loads 3"))
    book.save(tmp_path / "moved.xlsx")
    assert grillage.load(tmp_path / "model.xlsx") == model
    assert grillage.load(tmp_path / "moved.xlsx").loads == model.loads


def test_a_sheet_that_could_be_a_copy_is_not_added_silently(tmp_path):
    def copied(name, title):
        return workbook(tmp_path, lambda b: setattr(b.copy_worksheet(b[name]), "title", title))

    with pytest.warns(UserWarning, match="sheet Loads 2 is read as more rows"):
        assert grillage.load(copied("Loads", "Loads 2")).loads == CLEAN.loads * 2
    for title in ("Loads (2)", "Loads_2", "Load 2"):
        assert "put its rows in the table 'loads'" in refusal(copied("Loads", title))[0]
    assert "first in sheet Nodes, row 3" in refusal(copied("Nodes", "Nodes 2"))[0]
    assert "put its rows" in refusal(tables(tmp_path, **{"loads 2": "case,kind"}))[0]


def test_lists_that_pass_the_last_column_are_not_saved(tmp_path):
    link = Link(nodes=tuple(map(str, range(9000))), kind="mean", weights=(1.25,) * 8999)
    with pytest.raises(grillage.ModelError, match="links: its lists need more columns"):
        grillage.save(grillage.Frame(units=CLEAN.units, links={"a": link}), tmp_path / "a.xlsx")


def test_a_sheet_is_found_wherever_the_workbook_keeps_it(tmp_path):
    """openpyxl names each by its full path and its number, where Excel uses a relative path."""

    def change(book):
        book["Loads"].append(["wind", "node", "B"])
        book["Loads"].merge_cells("D3:D4")

    with (
        zipfile.ZipFile(workbook(tmp_path, change)) as old,
        zipfile.ZipFile(tmp_path / "other.xlsx", "w") as new,
    ):
        for name in old.namelist():
            content = old.read(name).replace(b'Target="/xl/worksheets/', b'Target="worksheets/')
            content = content.replace(b"worksheets/sheet8", b"tabs/first")
            new.writestr(name.replace("worksheets/sheet8", "tabs/first"), content)
        assert "xl/tabs/first.xml" in new.namelist()
    assert [load.fz for load in grillage.load(tmp_path / "other.xlsx").loads] == [-12.5] * 2

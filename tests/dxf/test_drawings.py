"""Layers, grids, units and the place of the plan."""

from itertools import product

import numpy as np
import pytest

from grillage import ModelError
from grillage.io.dxf.drawing.layers import Layers
from tests.dxf.drawings import CROSSINGS, GRID_BEAMS, XS, YS, Plan, box, square

NAMES = {
    "columns": """S-COLS S-COLS-CONC S_Column S-G26-M_Columns S-Ss_20_30_75-M STÜTZEN
        Stahlbetonstuetzen POTEAUX PILARES Pilastri KOLOMMEN Słupy KOLON Колонны ConcreteColumns
        xref|S-COLS Column-Solid 03_PILARES-HATCH Columns-Below Søyler
        Column-Section Reinforced_Concrete_Columns""",
    "beams": """S-BEAM S-BEAM-CNTR Beam_Axis EDGE-BEAM Unterzüge POUTRES VIGAS TRAVI Balken KİRİŞ
        Belki Балки FLOOR_BEAMS""",
    "walls": """S-WALL A-WALL S-EF_25_10-M A210 SHEARWALL CoreWalls Wände Stahlbetonwand VOILES
        MUROS Setti PERDE
        Ściany Стены Load-bearing_walls SHAFT-WALL""",
    "slab": """S-SLAB S-SLAB-EDGE A-FLOR-OTLN S-DECK Decke DALLE FORJADO LAJES Solaio Vloer DÖŞEME
        Balkon Strop Плита OUTLINE SOLID_SLAB WAFFLE-SLAB""",
    "openings": """S-SLAB-OPNG OPENINGS Voids Deckendurchbruch Öffnungen TRÉMIES HUECOS Sparingen
        STAIR-VOID BOŞLUK Otwory Проёмы""",
    "grid": "S-GRID S-GRID-IDEN GRIDLINES COLUMN_GRID Achsen AXES EJES Eixos Stramien AKS Osie Оси",
    "zones": "S-SLAB-DROP DROP_PANELS Column-Heads SOLID-ZONES ÁBACOS Chapiteaux",
    "ribs": "S-RIBS S-JOIS Rippen NERVURES Viguetas Travetti SLAB-RIBS",
    "ignore": """S-BEAM-DIMS S-COLS-RBAR A-WALL-PRTN A-DOOR WALL-OPENINGS S-FNDN Bemaßung Defpoints
        STAIRS SECTION-HEAD SITE-BOUNDARY COLUMNS-ABOVE Non-load-bearing_walls""",
    "text": "S-BEAM-TEXT S-ANNO S-COLS-IDEN",
    "sheet": "G-ANNO-TTLB TitleBlock Cartouche",
    "": "0 L21 HATCH-SOLID Layer1 COLOUR Protocol",
}


@pytest.mark.parametrize("part", NAMES)
def test_a_layers_name_says_its_part(part):
    assert [name for name in NAMES[part].split() if Layers([name]).part(name) != part] == []


def test_an_architects_walls_give_way_to_an_engineers_layers_unless_chosen():
    names = ["A-WALL", "A-FLOR-OTLN", "S-COLS"]
    assert [Layers(names).part(name) for name in names] == ["ignore", "slab", "columns"]
    assert Layers(names, ["*=ignore", "a-w*=Wall"]).part("A-WALL") == "walls"


def test_the_user_says_what_a_layer_holds(tmp_path):
    plan = Plan(tmp_path, columns=False)
    for x, y in product(XS, YS):
        plan.outline("L7", square(x, y))
    with pytest.raises(ModelError, match=r"no column, wall or bearing.*9 entities.*'L7'.*--layer"):
        plan.read()
    assert [at for at, *_ in plan.read(layers=["l7=columns"]).columns()] == CROSSINGS
    for choice, message in (
        ("L8=beams", "unknown layer"),
        ("L7=bems", "'beams'"),
        ("L7", "a part"),
    ):
        with pytest.raises(ModelError, match=message):
            plan.read(layers=[choice])


def test_what_is_not_shown_is_not_read_unless_it_is_asked_for(tmp_path):
    plan = Plan(tmp_path)
    plan.document.layers.add("COLS-1").off()
    plan.document.layers.add("COLS-2").freeze()
    plan.outline("COLS-1", square(2000, 2000))
    plan.outline("COLUMNS", square(3000, 2000), invisible=1)
    plan.document.blocks.new("P").add_circle((0, 0), 200, {"layer": "COLUMNS"})
    plan.space.add_blockref("P", (4000, 2000), {"layer": "COLS-2"})
    plan.space.add_blockref("P", (5000, 2000), {"layer": "COLS-1"})
    plan.space.add_blockref("P", (7000, 2000), {"layer": "TITLE"})
    plan.space.add_linear_dim((0, 900), (0, 0), (6000, 0), dxfattribs={"layer": "BEAMS"}).render()
    plan.space.add_blockref("SITE", (0, 0))
    read = plan.read()
    assert [at for at, *_ in read.columns() if at not in CROSSINGS] == [[5, 2]]
    assert read["beams"] == []
    assert "2 entities on layers that are off or frozen: 'COLS-1', 'COLS-2'" in read.skipped
    assert "block 'SITE' is not in this file" in read.skipped
    assert len(plan.read(layers=["COLS-?=columns"]).columns()) == 12


def test_grid_labels_of_every_kind(tmp_path):
    plan = Plan(tmp_path)
    bubble = plan.document.blocks.new("B")
    bubble.add_circle((0, 0), 400)
    bubble.add_attdef("N", (-100, -150), height=300)
    for x in (*XS, 9000):
        plan.lines("GRID", [(x, -1500), (x, 11500)])
    plan.space.add_blockref("B", (0, 11900), {"layer": "GRID"}).add_auto_attribs({"N": "A"})
    plan.space.add_mtext("{\\C1;B'}", {"char_height": 300}).set_location((5850, -1700))
    plan.space.add_text("C/1", height=300, dxfattribs={"layer": "GRID", "insert": (12700, 11700)})
    plan.text("6000", (9000, 11800))
    for x in range(-1500, 14000, 1000):
        plan.lines("GRID", [(x, 0), (x + 700, 0)])
    plan.space.add_xline((0, 5000), (1, 0), {"layer": "GRID"})
    plan.lines("GRID", [(0, 0), (9000, 9000)])
    plan.text("1", (-1900, 0))
    plan.text("A", (-1900, 5000))
    read = plan.read()
    assert read.x == {"A": 0, "B'": 6, "X1": 9, "C-1": 13}
    assert read.y == {"1": 0, "A_2": 5}
    assert "skew or curved: at (4500, 4500)" in read.skipped
    assert "with no label were given a new label" in read.warnings


@pytest.mark.parametrize("header", [0, 1, 2, 4, 5, 6])
@pytest.mark.parametrize(
    ("unit", "scale"), [("millimetres", 1), ("centimetres", 0.1), ("metres", 1e-3)]
)
def test_the_sizes_decide_the_unit_whatever_the_header_says(tmp_path, header, unit, scale):
    plan = Plan(tmp_path, header=header)
    plan.beams()
    plan.move(scale)
    read = plan.read()
    assert read.account.startswith(f"Unit: {unit}, ")
    assert "columns are 0.4 m wide, columns stand 5 m apart" in read.account
    assert read.axes("beams") == GRID_BEAMS


@pytest.mark.parametrize(("header", "scale"), [(1, 1), (0, 1), (4, 1), (2, 1 / 12), (6, 1 / 12)])
def test_an_imperial_drawing_gives_a_floor_in_feet(tmp_path, header, scale):
    plan = Plan(tmp_path, slab=False, columns=False, header=header)
    plan.outline("S-SLAB", box(0, 0, 576, 480))
    for x, y in product((0, 288, 576), (0, 240, 480)):
        plan.outline("S-COLS", square(x, y, 18))
    plan.space.add_text('9" SLAB', height=6, dxfattribs={"insert": (100, 100)})
    plan.move(scale)
    read = plan.read()
    assert read["units"] == {"length": "ft", "force": "kip"}
    assert read.columns()[-1] == ([48, 40], ("18 in", "18 in"), 0)
    assert read["panels"][0]["thickness"] == "9 in"


def test_the_users_unit_holds_with_a_warning_if_it_is_unlikely(tmp_path):
    plan = Plan(tmp_path)
    plan.move(0.1)
    read = plan.read(unit="inches")
    assert read.shapes("panels") == [[[0, 0], [108.333, 83.333]]]
    assert "the sizes suggest centimetres" in read.warnings
    assert plan.read(unit="cm").warnings == ""
    with pytest.raises(ModelError, match="use one of mm"):
        plan.read(unit="cubits")


@pytest.mark.parametrize("seed", range(6))
def test_a_plan_is_the_same_wherever_it_lies_and_however_it_is_turned(tmp_path, seed):
    random = np.random.default_rng(seed)
    plan = Plan(tmp_path)
    plan.grid()
    plan.beams()
    plan.text("300x550", (3000, 400))
    plan.outline("WALLS", box(8000, 2000, 11000, 2200))
    plan.space.add_arc((3000, 0), 3000, 180, 360, dxfattribs={"layer": "BEAMS"})
    expected = plan.read().data
    scale, angle = random.choice([1, 0.1, 0.001]), round(random.uniform(-44, 44), 2)
    plan.move(scale, angle, random.uniform(-5e9, 5e9, 2) * scale)
    read = plan.read()
    assert read.data == expected
    assert f"lies at {angle:g}°" in read.account


def test_a_plan_with_no_grid_is_only_brought_near_the_origin(tmp_path):
    plan = Plan(tmp_path)
    plan.move(0.001, 30, (500_000, 4_000_000))
    read = plan.read()
    assert "origin is the drawing's (499994, 3999999)." in read.account
    assert ([6, 1], (0.4, 0.4), 30) in read.columns()


def test_a_window_takes_one_of_two_plans(tmp_path):
    plan = Plan(tmp_path)
    plan.grid()
    for entity in list(plan.space):
        plan.space.add_entity(entity.copy().translate(30000, 0, 0))
    assert "separate plans; --window" in plan.read().warnings
    read = plan.read(window="28000,-1000,44000,11000")
    assert (len(read.columns()), read.x, read.warnings) == (9, {"A": 30, "B": 36, "C": 43}, "")
    with pytest.raises(ModelError, match="two corners"):
        plan.read(window="1,2,3")


@pytest.mark.parametrize(("scale", "place"), [(0.1, "(4012, 200)"), (0.001, "(40.12, 2)")])
def test_places_are_told_in_the_drawings_unit_to_the_centimetre(tmp_path, scale, place):
    plan = Plan(tmp_path)
    plan.outline("COLUMNS", square(40123, 2000))
    plan.move(scale)
    assert plan.read().skipped.endswith(place)

import math
import re
import zipfile
from dataclasses import asdict

import pytest

import grillage
from grillage import limits
from grillage.io.dxf.importing import import_plan
from grillage.io.writing import to_dict
from tests.dxf.drawings import Plan
from tests.files.running import cli
from tests.files.samples import FORMAT_1, MODELS, edited, refusal, strip, tables, written


def test_a_limit_says_how_to_raise_it(monkeypatch):
    limits.require("sweep_points", 10_000)
    with pytest.raises(grillage.ModelError) as refused:
        limits.require("sweep_points", 10_001, ("vary",), "try fewer values")
    assert str(refused.value) == (
        "vary: 10,001 sweep points are over the limit of 10,000; try fewer values, or raise "
        "GRILLAGE_MAX_SWEEP_POINTS."
    )
    monkeypatch.setenv("GRILLAGE_MAX_SWEEP_POINTS", "2e4")
    limits.require("sweep_points", 10_001)
    assert limits.current().sweep_points == 20_000


@pytest.mark.parametrize("text", ["many", "0", "-1", "nan", "inf"])
def test_a_bad_setting_is_refused(monkeypatch, text):
    monkeypatch.setenv("GRILLAGE_MAX_FREEDOMS", text)
    with pytest.raises(grillage.ModelError, match="GRILLAGE_MAX_FREEDOMS is"):
        limits.current()


def test_file_size(tmp_path, monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_FILE_BYTES", "100")
    assert "GRILLAGE_MAX_FILE_BYTES" in refusal(written(tmp_path))[0]
    assert "GRILLAGE_MAX_FILE_BYTES" in refusal(tables(tmp_path))[0]


def test_a_workbook_counts_at_its_unpacked_size(tmp_path, monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_FILE_BYTES", "1e6")
    path = written(tmp_path, (FORMAT_1 / "frame.xlsx").read_bytes(), "model.xlsx")
    grillage.load(path)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("padding", bytes(1_000_000))
    assert path.stat().st_size < 50_000
    assert "GRILLAGE_MAX_FILE_BYTES" in refusal(path)[0]


def test_cells(monkeypatch):
    monkeypatch.setenv("GRILLAGE_MAX_TABLE_CELLS", "20")
    for name in ("frame", "frame.xlsx"):
        assert "GRILLAGE_MAX_TABLE_CELLS" in refusal(FORMAT_1 / name)[0]


@pytest.mark.parametrize(
    "text",
    [
        "a = " + "[" * 100_000,
        "a = " + "{b = " * 100_000,
        "a." * 100_000 + "a = 1",
        "[" + '"a" . ' * 100_000 + "a]",
        '{"a":' * 100_000,
        '{"a":' * 100 + "1" + "}" * 100,
    ],
    ids=range(6),
)
def test_nesting(tmp_path, text):
    assert "GRILLAGE_MAX_NESTING" in refusal(written(tmp_path, text))[0]


def test_brackets_and_dots_in_text_are_no_nesting(tmp_path):
    title = "[" * 50 + "." * 50
    assert (
        grillage.load(written(tmp_path, edited("Cantilever", title) + f"# {title}")).title == title
    )


def test_too_many_ribs_are_refused_at_their_line(tmp_path):
    office = (MODELS / "office.toml").read_text()
    text = office.replace("spacing = 0.6, b = 0.125", "spacing = 0.0006, b = 0.000125")
    status, _, err = cli("check", written(tmp_path, text))
    assert status == 2
    line = text.partition("0.0006")[0].count("\n") + 1
    assert f"line {line}:" in err and "degrees of freedom are over" in err


def test_the_markup_of_a_long_table_does_not_count_as_size(tmp_path, monkeypatch):
    model = grillage.load(written(tmp_path))
    model.loads *= 1000
    grillage.save(model, path := tmp_path / "model.xlsx")
    monkeypatch.setenv("GRILLAGE_MAX_FILE_BYTES", "5e4")
    with zipfile.ZipFile(path) as archive:
        assert sum(member.file_size for member in archive.infolist()) > 2e5
    assert grillage.load(path) == model


FLOOR = to_dict(grillage.load(FORMAT_1.with_name("format_1_design") / "floor.toml"))
HOLE = {"corners": [[1, 1], [2, 2]]}
WALL = {"on": "A", "material": "concrete", "thickness": 0.2}
MANY_LINES = {axis: {f"{axis}{k}": k for k in range(300)} for axis in "xy"} | {"storeys": [3]}
SIZE = {"size": [1, 1], "thickness": 0.4}


def ring(count):
    return [[2 + math.cos(k / count * 6), 1.5 + math.sin(k / count * 6)] for k in range(count)]


def scalloped(count):
    return [each for k in range(count) for each in ([9 * k, 0], {"via": [9 * k + 4, -3]})]


@pytest.mark.parametrize(
    ("changed", "said"),
    [
        ({"openings": [{"outline": ring(5001)}]}, r"openings\[1\].outline: 5,001 vertices"),
        (
            {"loads": [{"case": "live", "kind": "area", "q": 1, "outline": ring(5001)}]},
            r"loads\[1\].outline: 5,001 vertices",
        ),
        ({"openings": [{"outline": scalloped(300)}]}, r"openings\[1\].outline: .*each arc counts"),
        ({"openings": [HOLE] * 5001}, "openings: 5,001 areas .*leave out small holes"),
        ({"panels": FLOOR["panels"] * 5001}, "panels: 5,001 areas"),
        ({"zones": [HOLE | {"thickness": 0.4}] * 5001}, "zones: 5,001 areas"),
        (
            # 20 lines of 300, 2 lines of the 280 that are left, and one location.
            {"grid": MANY_LINES, "columns": []}
            | {"zones": [SIZE | {"at": [*list(MANY_LINES["x"])[:20], "y1", "y2", "x30/y9"]}]},
            "zones: 6,561 areas .*fewer grid lines",
        ),
        (
            {"grid": MANY_LINES, "columns": [{"at": list(MANY_LINES["x"]), "section": "column"}]},
            "columns: 5,400,000 degrees of freedom",
        ),
        (
            {"walls": [WALL | {"openings": [{"at": 1, "width": 1, "height": 1}] * 501}]},
            r"walls\[1\].openings: 501 wall openings .*several shorter",
        ),
    ],
    ids=range(9),
)
def test_a_plan_with_too_much_in_it(changed, said):
    loads = {"cases": {}, "combinations": {}, "mass": {}}
    with pytest.raises(grillage.ModelError, match=f"^{said}.*GRILLAGE_MAX_"):
        grillage.solve(grillage.from_dict(FLOOR | loads | changed))


def test_shells(monkeypatch):
    model = grillage.from_dict(strip())
    monkeypatch.setenv("GRILLAGE_MAX_ELEMENTS", "7")
    for attempt in (lambda: grillage.from_dict(strip()), lambda: grillage.solve(model)):
        with pytest.raises(grillage.ModelError, match=r"shells: 8 elements .*coarser mesh"):
            attempt()


@pytest.mark.parametrize(
    ("code", "winds"), [("EN 1992-1-1", 10), ("EN 1992-1-1", 300), ("ACI 318-19", 300)]
)
def test_generated_combinations(code, winds):
    cases = {f"w{k}": {"action": "wind"} for k in range(winds)}
    cases |= {k: {"action": "imposed", "category": k, "pattern": False} for k in "ABCDEF"}
    loads = [{"case": case, "kind": "area", "q": 1} for case in cases]
    changed = {"cases": cases, "loads": loads, "design": {"code": code, "cover": 0.03}}
    with pytest.raises(grillage.ModelError, match=r"^cases: [\d,]+ combinations .*design.ultimate"):
        grillage.design(grillage.from_dict(FLOOR | {"combinations": {}, "mass": {}} | changed))


@pytest.mark.parametrize(("analysis", "most"), [(grillage.modes, 2000), (grillage.buckling, 100)])
def test_modes_and_buckling_factors_are_counted_before_the_model_is_looked_at(analysis, most):
    with pytest.raises(grillage.ModelError, match=f"count is {most + 1}; .* 1 to {most}"):
        analysis(None, count=most + 1)


def test_blocks_are_as_deep_in_whatever_order_they_are_met(tmp_path):
    plan = Plan(tmp_path)
    for depth in range(33):
        block = plan.document.blocks.new(f"B{depth}")
        block.add_blockref(f"B{depth - 1}", (0, 0)) if depth else block.add_point((0, 0))
        if depth == 32:
            assert "panels" in import_plan(plan.save()).text
        plan.space.add_blockref(block.name, (0, 0))
    with pytest.raises(grillage.ModelError, match="33 levels of nesting"):
        import_plan(plan.save())


@pytest.mark.parametrize("form", ["asc", "bin"])
def test_entities_are_counted_in_blocks_that_are_not_used_too(tmp_path, monkeypatch, form):
    plan = Plan(tmp_path)
    block = plan.document.blocks.new("unused")
    monkeypatch.setenv("GRILLAGE_MAX_DRAWING_ENTITIES", "400")
    assert "panels" in import_plan(plan.save(fmt=form)).text
    for k in range(400):
        block.add_point((k, 0))
    with pytest.raises(grillage.ModelError, match=r"entities .*unused blocks"):
        import_plan(plan.save(fmt=form))


@pytest.mark.parametrize("copied", [False, True])
def test_the_points_of_a_drawing_s_curves(tmp_path, monkeypatch, copied):
    plan = Plan(tmp_path)
    if copied:
        plan.document.blocks.new("C").add_circle((0, 0), 200)
        plan.space.add_blockref("C", (0, 0), {"layer": "COLUMNS"}).grid((10, 10), (900, 900))
    else:
        plan.outline("SLAB", [(k, 0, 1) for k in range(100)])
    monkeypatch.setenv("GRILLAGE_MAX_DRAWING_POINTS", "1e4")
    with pytest.raises(grillage.ModelError, match=r"(10,\d{3}|18,000) points are over"):
        import_plan(plan.save())


def test_the_manual_gives_each_limit_as_it_is():
    page = (MODELS.parent / "docs" / "reference" / "limits.md").read_text("utf-8")
    rows = re.findall(r"\| ([\d,]+)( MB)? \| `GRILLAGE_MAX_(\w+)` \|", page)
    listed = {name.lower(): int(n.replace(",", "")) * (10**6 if mb else 1) for n, mb, name in rows}
    assert listed == asdict(limits.Limits())

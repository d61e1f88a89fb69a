"""The command, the forms of DXF, and files that are damaged or are something else."""

import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pytest
from ezdxf.addons import r12writer

import grillage
from tests.dxf.drawings import GRID_BEAMS, Plan, Read, box
from tests.files.running import cli

MODELS = Path(__file__).parents[2] / "models"
SHIPPED = MODELS / "imported_plan.dxf"


def refusal(path, *options):
    out = path.with_name("floor.toml")
    run = cli("import", path, "--out", out, *options)
    assert (run.status, run.out, out.exists()) == (2, "", False)
    assert run.err.startswith(f"error: {path}: ")
    assert run.err.count("\n") == 1
    return run.err


def test_the_shipped_drawing_gives_the_shipped_floor(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = cli("import", SHIPPED)
    assert (run.status, run.err.count("\n")) == (0, 1) and "skew or curved" in run.err
    text = (tmp_path / "imported_plan.toml").read_text("utf-8")
    assert text == SHIPPED.with_suffix(".toml").read_text("utf-8")
    assert len(text.splitlines()) < 60
    manual = (MODELS.parent / "docs" / "how-to" / "dxf.md").read_text("utf-8")
    assert " ".join(run.out.split()) in " ".join(manual.split())


def test_an_imported_floor_carries_the_loads_that_it_marks(tmp_path):
    plan = Plan(tmp_path)
    plan.outline("VOIDS", box(2000, 1000, 4000, 4000))
    plan.beams()
    assert cli("import", plan.save(), "--out", tmp_path / "floor.toml").status == 0
    result = grillage.solve(grillage.load(tmp_path / "floor.toml"))
    assert result["live"].state.reacted[2] == pytest.approx(3 * (13 * 10 - 2 * 3))
    lines = (tmp_path / "floor.toml").read_text("utf-8").splitlines()
    assumed = ("q =", "materials", "grid.storeys", "combinations.ult", "panels", "sections.beam")
    assert [line for line in lines if line.startswith(assumed) and "# ASSUMED" not in line] == []


def test_a_floor_that_does_not_solve_is_written_with_the_reason(tmp_path):
    plan = Plan(tmp_path, columns=False)
    plan.lines("BEARINGS", [(0, 0), (0, 10000)])
    run = cli("import", plan.save(), "--out", tmp_path / "floor.toml")
    assert "does not solve as it stands" in run.out
    assert "can turn about" in run.err


def test_nothing_is_overwritten(tmp_path):
    for command, name in (
        (("import", SHIPPED), "a.toml"),
        (("draw", MODELS / "office.toml"), "a.dxf"),
    ):
        (tmp_path / name).write_text("mine")
        run = cli(*command, "--out", tmp_path / name)
        assert (run.status, (tmp_path / name).read_text()) == (2, "mine")
        assert "exists already" in run.err


def test_other_commands_do_not_load_ezdxf():
    code = "import sys, grillage.cli.import_, grillage.cli.draw; sys.exit('ezdxf' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize("version", ["R12", "R2000", "R2007", "R2018"])
def test_every_version_as_text_or_binary_in_its_code_page(tmp_path, version, form):
    plan = Plan(tmp_path, version=version)
    plan.document.encoding = "cp1251"
    for span in plan.spans():
        plan.lines("Балки", span)
    plan.lines("Оси", [(0, -1500), (0, 11500)])
    plan.text("Şб", (0, 11900))
    read = Read(plan.save(fmt=form))
    assert (read.axes("beams"), read.x, read.warnings) == (GRID_BEAMS, {"Şб": 0}, "")


SAVED = {
    "Windows": lambda text: text.replace("\n", "\r\n").encode(),
    "old Mac": lambda text: text.replace("\n", "\r").encode(),
    "marked": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "padded": lambda text: ("\n" + text.replace("\n", " \n") + "\n\x1a").encode(),
    "no end mark": lambda text: text.removesuffix("  0\nEOF\n").encode(),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_that_has_been_through_an_editor(tmp_path, way):
    path = tmp_path / SHIPPED.name
    path.write_bytes(SAVED[way](SHIPPED.read_text("ascii")))
    assert Read(path).text == SHIPPED.with_suffix(".toml").read_text("utf-8")


def test_a_file_of_entities_alone(tmp_path):
    with r12writer(tmp_path / "bare.dxf") as writer:
        for x, y in box(0, 0, 6, 5):
            writer.add_circle((x, y), 0.2, layer="COLUMN")
    read = Read(tmp_path / "bare.dxf")
    assert read.shapes("panels") == [[[0, 0], [6, 5]]]
    assert "the header says nothing" in read.account


def test_the_drawings_text_stays_text(tmp_path):
    plan, words = Plan(tmp_path), "\"]\x1b[2J\u202e#'\\x"
    plan.lines("GRID", [(0, -1500), (0, 11500)])
    plan.text(words, (0, 11900), "GRID")
    plan.lines("LAYER", [(0, 0), (1, 1)])
    path = plan.save().rename(tmp_path / 'a\n[b] "c".dxf')
    path.write_bytes(path.read_bytes().replace(b"  8\nLAYER\n", b"  8\n[red]\x1b[2J\n"))
    run = cli("import", path, "--out", tmp_path / "floor.toml")
    floor = tomllib.loads((tmp_path / "floor.toml").read_text("utf-8"))
    assert (floor["grid"]["x"], floor["title"]) == ({words: 0}, 'a?[b] "c"')
    assert "[red]" in run.out
    assert not {"\x1b", "\u202e"} & set(run.out + run.err)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda raw: b"AC1032\0\0\0\0\0" + raw, "this is a DWG file"),
        (lambda raw: b"%PDF-1.7", "this is a PDF"),
        (lambda raw: b"", "the file is empty"),
        (lambda raw: b"format = 1\n", "not a DXF file"),
        (lambda raw: raw[: len(raw) * 2 // 3], "cut short"),
        (lambda raw: b"AutoCAD Binary DXF\r\n\x1a\0\0\0SECTION\0", "cut short"),
        (lambda raw: raw.replace(b"\n13000.0\n", b"\n13000,5\n"), "'13000,5' near line"),
        (lambda raw: raw.replace(b"\n13000.0\n", b"\nnan\n"), "an impossible coordinate"),
        (lambda raw: raw.replace(b"\nLWPOLYLINE\n", b"\n", 1), "the file is damaged"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(tmp_path, spoil, cause):
    path = Plan(tmp_path).save()
    path.write_bytes(spoil(path.read_bytes()))
    assert cause in refusal(path)


def test_a_drawing_with_no_structure_is_refused_with_the_cause(tmp_path):
    plan = Plan(tmp_path, slab=False, columns=False)
    assert "cannot be read" in refusal(plan.path)
    assert "has no lines" in refusal(plan.save())
    for y in range(3):
        plan.document.paperspace().add_line((0, y), (9, y), {"layer": "BEAMS"})
    assert "paper space" in refusal(plan.save())
    plan.outline("Sketch", box(0, 0, 9, 9))
    assert "names match no structural part: 'Sketch'. Say which layer" in refusal(plan.save())


@pytest.mark.parametrize(
    ("depth", "copies", "last", "cause"),
    [
        (3, 1, "B0", "block 'B0' contains itself"),
        (40, 1, None, "GRILLAGE_MAX_NESTING"),
        (12, 10, None, "GRILLAGE_MAX_DRAWING_ENTITIES"),
    ],
)
def test_blocks_without_end_are_refused(tmp_path, depth, copies, last, cause):
    plan = Plan(tmp_path)
    blocks = [plan.document.blocks.new(f"B{k}") for k in range(depth)]
    for outer, name in zip(blocks, [*(block.name for block in blocks[1:]), last], strict=True):
        for _ in range(copies if name else 0):
            outer.add_blockref(name, (0, 0))
    plan.space.add_blockref("B0", (0, 0))
    assert cause in refusal(plan.save())


def test_the_limits_hold_for_arrays_and_for_the_file(tmp_path, monkeypatch):
    plan = Plan(tmp_path)
    plan.document.blocks.new("P").add_point((0, 0))
    plan.space.add_blockref("P", (0, 0)).grid((30000, 30000), (1, 1))
    assert "1,800,000,010 entities" in refusal(plan.save())
    monkeypatch.setenv("GRILLAGE_MAX_FILE_BYTES", "1000")
    assert "GRILLAGE_MAX_FILE_BYTES" in refusal(plan.path)


def damaged(raw, random):
    lines = raw.split(b"\n")
    first = lines.index(b"ENTITIES" if random.random() < 0.7 else b"BLOCKS")
    values = [b"0", b"-1", b"1e300", b"1e-300", b"1e9", b"inf", b"", b"\xff", b"360", b"LINE"]
    for _ in range(random.integers(1, 4)):
        at, other = 2 * random.integers(first // 2 + 1, lines.index(b"OBJECTS") // 2, 2) + 1
        match random.integers(5):
            case 0:
                del lines[at - 1 : at + random.choice([0, 1, 1, 1, 9])]
            case 1:
                lines[at] = lines[other]
            case _:
                lines[at] = values[random.integers(len(values))]
    return b"\n".join(lines)


def test_a_damaged_file_gives_a_floor_or_a_refusal(tmp_path):
    random, outcomes = np.random.default_rng(14), set()
    for _ in range(30):
        (tmp_path / "plan.dxf").write_bytes(damaged(SHIPPED.read_bytes(), random))
        try:
            outcomes.add(type(grillage.from_dict(Read(tmp_path / "plan.dxf").data)))
        except grillage.ModelError as error:
            outcomes.add(type(error) if error.source else str(error))
    assert outcomes == {grillage.Floor, grillage.ModelError}

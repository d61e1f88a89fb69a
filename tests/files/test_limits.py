import zipfile

import pytest

import grillage
from grillage import limits
from tests.files.running import cli
from tests.files.samples import FORMAT_1, MODELS, edited, refusal, tables, written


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
    assert "line 26" in err and "GRILLAGE_MAX_FREEDOMS" in err

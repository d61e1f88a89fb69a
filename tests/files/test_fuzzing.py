"""Damaged input ends in a model or a refusal. Set GRILLAGE_FUZZ_ROUNDS for a longer run."""

import copy
import io
import json
import os
import random
import re
import shutil
import zipfile
from contextlib import suppress

import pytest

import grillage
from grillage.floor.plan.resolve import resolve
from grillage.frame.compile import compile_frame
from grillage.io.writing import to_dict
from tests.files.samples import FORMAT_1, SAVED, WITH_SHELLS
from tests.io.test_mesh import MESHES

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROUNDS = int(os.environ.get("GRILLAGE_FUZZ_ROUNDS", 36))
SCRAPS = [
    *(sign.encode() for sign in "\"'[]{},;.=:#\\\n\r\t\0 -0é−“"),
    *(b"nan", b"1e999", b"-1", b"true", b"null", b'"""', b"[[", b"\xff", b"\xef\xbb\xbf", b"9**9"),
    *(b"via", b"A/1", b" days", b"%", b" mt", b"outline", b"top", b"(", b"/"),
    *(b"1,234", b" mm", b"[m]", b"{}", b"[]", b'""', b"name", b"kind", b"\\u0000", b"9" * 400),
]
VALUES = [
    *(None, True, 0, -1, 1.5, 1e300, 10**5000, float("nan"), "", "x", "1 m", "fixed", b"x", 1j),
    *([], [[]], [1], ["A", "B"], [1, 2, 3], [10**5000], {}, {1: 2}, {None: 0}, {"kind": []}),
    *("\ud800", {"\ud800": 1}, {10**5000: 1}, {(1, 2): 3}),
    *({"via": "A/1"}, {"radius": 1}, {"x": 1}, "A1", "/", [[0, 0]] * 3, {"kind": 1, "KIND": "x"}),
]
NUMBERS = [0, 1, 2, 3, 6, -1, 0.5, 1e-9, 1e-300, 1e9, 1e30, -1e30, 90, 180]
each_sample = pytest.mark.parametrize("path", SAVED, ids=lambda p: f"{p.parent.name}/{p.stem}")


def damaged(content, rng):
    for _ in range(rng.choice([1, 1, 2, 5])):
        pieces = re.findall(rb"\w+|\W", content) or [b""]
        at, other = rng.randrange(len(pieces)), rng.randrange(len(pieces))
        cut = rng.choice([0, 1, 1, 1, 8, len(pieces)] if rng.random() < 0.2 else [0, 1])
        added = rng.choice([[], [rng.choice(SCRAPS)], [pieces[other]], pieces[other : other + 9]])
        content = b"".join([*pieces[:at], *added, *pieces[at + cut :]])
    return content


def outcomes(attempts):
    """How many were read. Some must be and some not, or the damage tests nothing."""
    read = 0
    for attempt in attempts:
        with suppress(grillage.GrillageError):
            attempt()
            read += 1
    return read


def seeded(path):
    return random.Random(f"{path.parent.name}/{path.name}")


@each_sample
@pytest.mark.parametrize("suffix", [".toml", ".json"])
def test_text_files(tmp_path, path, suffix):
    sample, path = path.with_suffix(suffix), tmp_path / f"model{suffix}"
    rng, content = seeded(sample), sample.read_bytes()

    def attempt():
        path.write_bytes(damaged(content, rng))
        grillage.load(path)

    assert 0 < outcomes([attempt] * ROUNDS) < ROUNDS


@each_sample
def test_csv_folders(tmp_path, path):
    sample = path.with_suffix("")
    rng, folder = seeded(sample), shutil.copytree(sample, tmp_path / "model")
    rounds = ROUNDS // 2

    def attempt():
        path = rng.choice(sorted(folder.iterdir()))
        path.write_bytes(damaged(path.read_bytes(), rng))
        try:
            grillage.load(folder)
        finally:
            shutil.copy(sample / path.name, path)

    assert 0 < outcomes([attempt] * rounds) < rounds


@pytest.mark.parametrize("folder", [FORMAT_1, WITH_SHELLS], ids=lambda folder: folder.name)
def test_workbooks(tmp_path, folder):
    rng, path, rounds = seeded(folder), tmp_path / "frame.xlsx", ROUNDS // 3
    with zipfile.ZipFile(folder / "frame.xlsx") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}

    def attempt():
        chosen, packed = rng.choice(list(members)), io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, damaged(content, rng) if name == chosen else content)
        path.write_bytes(packed.getvalue())
        grillage.load(path)

    assert 0 < outcomes([attempt] * rounds) < rounds


@each_sample
def test_data_from_programs(path):
    rng, clean = seeded(path), to_dict(grillage.load(path))

    def attempt():
        data = holder = copy.deepcopy(clean)
        while True:
            key = rng.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if isinstance(holder[key], tuple):
                holder[key] = list(holder[key])
            if not isinstance(holder[key], dict | list) or not holder[key] or rng.random() < 0.2:
                break
            holder = holder[key]
        holder[key] = rng.choice(VALUES)
        grillage.from_dict(data)

    assert 0 < outcomes([attempt] * ROUNDS * 2) < ROUNDS * 2


@each_sample
def test_odd_numbers_give_a_geometry_or_a_refusal(path):
    """Outlines, arcs, zones and shells are read only as the plan or the frame is laid out."""
    rng, rounds = seeded(path), ROUNDS // 3
    pieces = re.split(r"(-?\d+\.\d+(?!e))", path.with_suffix(".json").read_text("utf-8"))

    def attempt():
        own = list(pieces)
        for at in rng.sample(range(1, len(own), 2), rng.choice([1, 2, 3])):
            own[at] = str(rng.choice(NUMBERS))
        model = grillage.from_dict(json.loads("".join(own)))
        (resolve if isinstance(model, grillage.Floor) else compile_frame)(model)

    assert 0 < outcomes([attempt] * rounds) < rounds


@pytest.mark.parametrize("name", ["slab_22.msh", "slab_41.msh", "slab_second_order.msh"])
def test_meshes(tmp_path, name):
    rng, content, path = random.Random(name), (MESHES / name).read_bytes(), tmp_path / name
    tables = {
        "units": {"length": "m", "force": "kN"},
        "materials": {"c": {"E": 3e7, "nu": 0.2}},
        "sections": {"bar": {"material": "c", "shape": "circle", "d": 0.2}},
        "shells": {"any": {"material": "c", "thickness": 0.2}},
    }

    def attempt():
        path.write_bytes(damaged(content, rng))
        grillage.import_mesh(path, **tables, default_section="bar", default_shell="any")

    assert 0 < outcomes([attempt] * ROUNDS) < ROUNDS

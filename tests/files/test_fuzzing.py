"""Damaged input ends in a model or a refusal. Set GRILLAGE_FUZZ_ROUNDS for a longer run."""

import copy
import io
import os
import random
import re
import shutil
import zipfile
from contextlib import suppress

import pytest

import grillage
from grillage.io.writing import to_dict
from tests.files.samples import FORMAT_1

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ROUNDS = int(os.environ.get("GRILLAGE_FUZZ_ROUNDS", 100))
SCRAPS = [
    *(sign.encode() for sign in "\"'[]{},;.=:#\\\n\r\t\0 -0é−“"),
    *(b"nan", b"1e999", b"-1", b"true", b"null", b'"""', b"[[", b"\xff", b"\xef\xbb\xbf", b"9**9"),
    *(b"1,234", b" mm", b"[m]", b"{}", b"[]", b'""', b"name", b"kind", b"\\u0000", b"9" * 400),
]
VALUES = [
    *(None, True, 0, -1, 1.5, 1e300, 10**5000, float("nan"), "", "x", "1 m", "fixed", b"x", 1j),
    *([], [[]], [1], ["A", "B"], [1, 2, 3], [10**5000], {}, {1: 2}, {None: 0}, {"kind": []}),
    *("\ud800", {"\ud800": 1}, {10**5000: 1}, {(1, 2): 3}),
]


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


@pytest.mark.parametrize("name", ["frame.toml", "floor.toml", "frame.json", "floor.json"])
def test_text_files(tmp_path, name):
    rng, content, path = random.Random(name), (FORMAT_1 / name).read_bytes(), tmp_path / name

    def attempt():
        path.write_bytes(damaged(content, rng))
        grillage.load(path)

    assert 0 < outcomes([attempt] * ROUNDS) < ROUNDS


@pytest.mark.parametrize("name", ["frame", "floor"])
def test_csv_folders(tmp_path, name):
    rng, folder = random.Random(name), shutil.copytree(FORMAT_1 / name, tmp_path / name)

    def attempt():
        path = rng.choice(sorted(folder.iterdir()))
        path.write_bytes(damaged(path.read_bytes(), rng))
        try:
            grillage.load(folder)
        finally:
            shutil.copy(FORMAT_1 / name / path.name, path)

    assert 0 < outcomes([attempt] * ROUNDS) < ROUNDS


def test_workbooks(tmp_path):
    rng, path, rounds = random.Random(0), tmp_path / "frame.xlsx", ROUNDS // 4
    with zipfile.ZipFile(FORMAT_1 / "frame.xlsx") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}

    def attempt():
        chosen, packed = rng.choice(list(members)), io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name, content in members.items():
                archive.writestr(name, damaged(content, rng) if name == chosen else content)
        path.write_bytes(packed.getvalue())
        grillage.load(path)

    assert 0 < outcomes([attempt] * rounds) < rounds


@pytest.mark.parametrize("name", ["frame.toml", "floor.toml"])
def test_data_from_programs(name):
    rng, clean = random.Random(name), to_dict(grillage.load(FORMAT_1 / name))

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

    assert 0 < outcomes([attempt] * ROUNDS) < ROUNDS

"""Work that cannot fit in memory is refused before it takes that memory."""

import json
import re
from types import SimpleNamespace

import psutil
import pytest

import grillage
from benchmarks.tower import tower
from grillage import memory
from grillage.engine.analyses import static
from tests.buildings.buildings import solid
from tests.files.running import cli

VARIABLE = "GRILLAGE_MAX_MEMORY_BYTES"


@pytest.fixture
def machine(monkeypatch, tmp_path):
    """One of 4 GB, of which the program holds 1. Gives the file of its container's limit."""
    monkeypatch.delenv(VARIABLE, raising=False)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(total=4e9))
    monkeypatch.setattr(psutil.Process, "memory_info", lambda _: SimpleNamespace(rss=1e9))
    monkeypatch.setattr(memory, "_CONTAINER", (tmp_path / "absent", tmp_path / "limit"))
    return tmp_path / "limit"


def test_what_is_held_already_counts(machine):
    machine.write_text("max\n")
    memory.require_memory(2.9e9, "this")
    with pytest.raises(
        grillage.ModelError, match=r"about 4\.1 GB of memory, and this machine has 4\.0"
    ):
        memory.require_memory(3.1e9, "this")


def test_a_container_has_its_own_limit_and_the_user_overrides_both(machine, monkeypatch):
    machine.write_text("500000000\n")
    with pytest.raises(grillage.ModelError, match=r"this machine has 0\.50 GB"):
        memory.require_memory(1e8, "this")
    monkeypatch.setenv(VARIABLE, "9e9")
    with pytest.raises(grillage.ModelError, match=rf"{VARIABLE} allows 9\.0 GB"):
        memory.require_memory(8.5e9, "this")


@pytest.mark.parametrize("text", ["plenty", "-1", "nan"])
def test_a_limit_that_is_no_size_is_refused(monkeypatch, text):
    monkeypatch.setenv(VARIABLE, text)
    with pytest.raises(grillage.ModelError, match="set it to a positive number"):
        memory.require_memory(1e8, "this")


@pytest.mark.parametrize("order", [1, 2])
def test_the_command_refuses_before_it_factorises(machine, monkeypatch, tmp_path, order):
    monkeypatch.setenv(VARIABLE, "1.015e9")
    monkeypatch.setattr(static, "factorise", None)
    data = tower(2, True, (3, 2), varied=True) | {"analysis": {"order": order}}
    (path := tmp_path / "tower.json").write_text(json.dumps(data))
    status, out, err = cli("solve", path)
    assert (status, out) == (2, "")
    assert re.search(r"tower\.json.*needs about 1\.\d GB of memory", " ".join(err.split()))


def test_too_many_modes_are_refused(machine, monkeypatch):
    result = grillage.solve(grillage.from_dict(solid()))
    monkeypatch.setenv(VARIABLE, "1.03e9")
    with pytest.raises(grillage.ModelError, match="finding so many modes"):
        grillage.modes(result, 400)

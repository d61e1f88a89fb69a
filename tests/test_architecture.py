"""Imports run one way, and the public names are the documented ones."""

import ast
import re
from pathlib import Path

import pytest

import grillage

ROOT = Path(__file__).parent.parent
LAYERS = [
    *("lazy", "progress", "errors", "arrays", "quantities", "limits", "memory"),
    *("units", "schema"),
    *("sections", "codes", "frame", "engine", "results", "floor", "model", "solving"),
    *("hand", "reinforcement", "studies", "io", "view", "cli", "__main__"),
]


def imported_layers(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module == "grillage":
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module.startswith("grillage."):
            yield node.module.split(".")[1]
        elif isinstance(node, ast.Import):
            yield from (a.name.split(".")[1] for a in node.names if a.name.startswith("grillage."))


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_before_it(layer):
    home = ROOT / "grillage" / layer
    files = list(home.rglob("*.py")) if home.is_dir() else [home.with_suffix(".py")]
    allowed = set(LAYERS[: LAYERS.index(layer) + 1])
    if layer == "hand":
        allowed -= {"frame", "engine", "results", "floor", "model", "solving"}
    assert {(f.name, name) for f in files for name in set(imported_layers(f)) - allowed} == set()


def test_every_public_name_resolves_and_is_documented():
    page = (ROOT / "docs" / "reference" / "python.md").read_text(encoding="utf-8")
    for package in (grillage, grillage.model, grillage.view, grillage.hand):
        for name in package.__all__:
            assert getattr(package, name).__name__.split(".")[-1] == name
            assert re.search(rf"`{name}\b", page), name

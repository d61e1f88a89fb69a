"""Small models, and a way to see what is refused."""

from pathlib import Path

import pytest

import grillage

MODELS = Path(__file__).parents[2] / "models"
FORMAT_1 = Path(__file__).parent / "format_1"
WITH_SHELLS = Path(__file__).parent / "format_1_shells"
OF_ANY_SHAPE = Path(__file__).parent / "format_1_plans"
SAVED = sorted(Path(__file__).parent.glob("format_1*/*.toml"))

CANTILEVER = """\
format = 1
title = "Cantilever"
units = { length = "m", force = "kN" }

[materials.concrete]
E = 30e6
nu = 0.2

[sections]
beam = { material = "concrete", shape = "rectangle", b = 0.3, h = 0.6 }

[nodes]
A = [0, 0, 0]
B = [4.5, 0, 0]

[members]
AB = { nodes = ["A", "B"], section = "beam" }

[supports]
A = "fixed"

[[loads]]
case = "live"
kind = "node"
node = "B"
fz = -12.5
"""

CANTILEVER_TABLES = {
    "model": "key,value\ntitle,Cantilever\nlength,m\nforce,kN\n",
    "materials": "name,E,nu\nconcrete,30e6,0.2\n",
    "sections": "name,material,shape,b,h\nbeam,concrete,rectangle,0.3,0.6\n",
    "nodes": "name,x,y,z\nA,0,0,0\nB,4.5,0,0\n",
    "members": "name,start,end,section\nAB,A,B,beam\n",
    "supports": "node,support\nA,fixed\n",
    "loads": "case,kind,node,fz\nlive,node,B,-12.5\n",
}


def strip(thickness=0.2, pattern=False, fz=-6.0, across=1.5, **tables):
    """Shells alone: 8 m along x between two line supports, with nu = 0, so that it is a beam."""
    nodes = {f"{side}{k}": [k, y, 0] for k in range(9) for side, y in (("A", 0), ("B", across))}
    corners = {f"S{k}": [f"A{k}", f"A{k + 1}", f"B{k + 1}", f"B{k}"] for k in range(8)}
    return {
        "units": {"length": "m", "force": "kN"},
        "materials": {"c": {"E": 3e7, "nu": 0.0, "unit_weight": 25}},
        "nodes": nodes,
        "shells": {
            name: {"nodes": own, "material": "c", "thickness": thickness}
            for name, own in corners.items()
        },
        "supports": dict.fromkeys(("A0", "B0"), "pinned") | {"A8": ["uz"], "B8": ["uz"]},
        "cases": {"q": {"pattern": pattern}},
        "loads": [{"case": "q", "kind": "pressure", "shell": list(corners), "fz": fz}],
    } | tables


def written(folder, content=CANTILEVER, name="model.toml"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def edited(*pairs):
    text = CANTILEVER
    for old, new in zip(pairs[::2], pairs[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return text


def tables(folder, **changed):
    (folder := folder / "tables").mkdir(exist_ok=True)
    for name, text in (CANTILEVER_TABLES | changed).items():
        if text is not None:
            written(folder, text, f"{name}.csv")
    return folder


def refusal(path, **options):
    with pytest.raises(grillage.ModelError) as refused:
        grillage.load(path, **options)
    return [str(problem) for problem in refused.value.problems]

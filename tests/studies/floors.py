"""Small floors for the tests of compare and sweep."""

from itertools import accumulate

import grillage


def rectangle(b, h, **more):
    return {"material": "c", "shape": "rectangle", "b": b, "h": h, **more}


def one_way(
    spans=(6,), bays=(4,) * 3, *, along="x", spacing=0.5, overhang=0, tie=None, Iy=None, **changes
):
    """Ribs from beam A to the last lettered beam, with columns on the numbered lines."""
    letters = dict(zip("ABCDEFGH", [0, *accumulate(spans)], strict=False))
    numbers = {str(n): at for n, at in enumerate([0, *accumulate(bays)], 1)}
    corners = [[0, 0], [sum(spans) + overhang, sum(bays)]]
    flip = 1 if along == "x" else -1
    ribs = {"along": along, "spacing": spacing, "b": 0.1, "h": 0.3} | ({"Iy": Iy} if Iy else {})
    data = {
        "title": "Test floor",
        "units": {"length": "m", "force": "kN"},
        "materials": {"c": {"E": 3e7, "nu": 0.2, "unit_weight": 25}},
        "sections": {"beam": rectangle(0.3, 0.5), "column": rectangle(*(0.3, 0.4)[::flip])},
        "grid": dict(zip("xy"[::flip], (letters, numbers), strict=True)) | {"storeys": [3]},
        "panels": [
            {
                "corners": [c[::flip] for c in corners],
                "material": "c",
                "thickness": 0.06,
                "ribs": ribs,
            }
        ],
        "beams": [{"on": list(letters), "section": "beam"}],
        "columns": [{"at": list(letters), "section": "column"}],
        "loads": [{"case": "q", "kind": "area", "q": 8}],
    }
    if tie:
        data["sections"]["tie"] = rectangle(*tie)
        data["beams"].append({"on": list(numbers), "section": "tie"})
    for key, value in changes.items():
        data[key] = data.get(key, {}) | value if isinstance(value, dict) else value
    return grillage.from_dict(data)


def two_way(x=(6, 6, 6), y=(5, 5, 5), *, beams=("A", "B", "C", "D", "1", "2", "3", "4"), **changes):
    panel = {"corners": [[0, 0], [sum(x), sum(y)]], "material": "c", "thickness": 0.16}
    defaults = {
        "analysis": {"refinement": 0.6},
        "panels": [panel],
        "sections": {"column": rectangle(0.4, 0.4)},
        "beams": [{"on": list(beams), "section": "beam"}] if beams else [],
        "loads": [
            {"case": "dead", "kind": "area", "q": 6},
            {"case": "live", "kind": "area", "q": 4},
        ],
        "combinations": {"all": {"dead": 1, "live": 1}},
    }
    return one_way(x, y, **defaults | changes)

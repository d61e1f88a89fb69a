"""The building that a user really runs: the office floor, larger, and many storeys high."""

import tomllib
from pathlib import Path

MODELS = Path(__file__).parent.parent / "models"


def tower(storeys, patterned=False, bays=(6, 5), *, varied=False, designed=False):
    """As the data of a model file. If `varied`, no two levels have the same topping."""
    source = MODELS / ("office_design.toml" if designed else "office.toml")
    data = tomllib.loads(source.read_text(encoding="utf-8"))
    x = {chr(ord("A") + k): 7.5 * k for k in range(bays[0] + 1)}
    y = {str(k + 1): 6.0 * k for k in range(bays[1] + 1)}
    (west, *inner, east), (south, *_, north) = x, y
    levels = range(1, storeys + 1)
    panel = data["panels"][0] | {"corners": [f"{west}/{south}", f"{east}/{north}"]}
    own = [panel | {"levels": [k], "thickness": f"{79 + k} mm"} for k in levels]
    data |= {
        "title": "Tower",
        "grid": {"x": x, "y": y, "storeys": [3.5] * storeys},
        "panels": own if varied else [panel],
        "beams": [{"on": [west, east, south, north], "section": "edge"}]
        + [{"on": inner, "section": "spine"}] * bool(inner),
        "columns": [{"at": list(x), "section": "column"}],
    }
    data["sections"]["column"] |= {"b": 0.8, "h": 0.8}
    data["loads"] += [{"case": "wind", "kind": "lateral", "level": k, "fx": 100} for k in levels]
    if designed:
        data["cases"]["wind"] = {"action": "wind"}
        data["cases"]["live"]["pattern"] = patterned
        return data
    data["combinations"]["windy"] = {"dead": 1.35, "live": 1.05, "wind": 1.5}
    return data | {"cases": {"live": {"pattern": True}}} if patterned else data

"""Small buildings in which each feature meets the condensing of levels."""

from benchmarks.tower import tower


def _small(storeys=4, **keys):
    data = tower(storeys, True, (2, 1), **keys)
    data["grid"] |= {"x": {"A": 0, "B": 4.2, "C": 7.8}, "y": {"1": 0, "2": 3.6}}
    data["sections"]["column"] |= {"b": 0.35, "h": 0.3}
    return data


def ribbed():
    """One level differs, and so do the loads of another."""
    data = _small(5)
    panel = data["panels"][0]
    data["panels"] = [panel | {"levels": [1, 2, 4, 5]}, panel | {"levels": [3], "thickness": 0.1}]
    data["loads"] += [
        {"case": "live", "kind": "point", "P": 25, "at": [2.0, 1.3], "levels": [2]},
        {"case": "dead", "kind": "line", "w": 6, "from": [5, 0.4], "to": [7, 3], "levels": [4]},
    ]
    data["combinations"]["lifting"] = {"dead": 0.9, "live": -0.4}
    return data


def flat():
    """Turned columns on springs, and a change of temperature."""
    data = _small(3)
    del data["beams"], data["panels"][0]["ribs"]
    data["panels"][0]["thickness"] = 0.22
    data["columns"][0] |= {"angle": 20, "fixity": 0.5, "spring": 2e5}
    data["materials"]["concrete"]["alpha"] = 1e-5
    data["loads"].append(
        {"case": "sun", "kind": "temperature", "uniform": 12, "gradient": 20, "levels": [3]}
    )
    data["combinations"]["ultimate"]["sun"] = 0.9
    return data


def solid():
    data = _small(3)
    del data["panels"][0]["ribs"]
    data["panels"][0]["thickness"] = 0.16
    return data


def cored():
    data = _small(3)
    wall = {"from": "B/1", "to": "B/2", "material": "concrete", "thickness": 0.2}
    data |= {"walls": [wall], "beams": data["beams"][:1]}
    data["columns"][0]["at"] = ["A", "C"]
    return data


BUILDINGS = {build.__name__: build for build in (ribbed, flat, solid, cored)}

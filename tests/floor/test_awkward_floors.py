"""Seeded floors with everything off the grid and many lines that nearly meet."""

import numpy as np
import pytest

from tests.floor.builders import between, floor, load, panel, rectangle, solved


def awkward_floor(seed, flip=1):
    """`flip = -1` mirrors it in x."""
    rng = np.random.default_rng(seed)
    xs, ys = [0, 4.0, 7.5], [0, 3.6, 6.5]

    def near(value):
        return value + rng.choice([0, 0, 1e-7, -1e-3, 0.013, -0.03, 0.09])

    def at(x, y):
        return [flip * float(x), float(y)]

    def anywhere():
        return rng.uniform(0.4, 7), rng.uniform(0.4, 6)

    panels = []
    for i, j in np.ndindex(2, 2):
        along = ["x", "y", "both", None][rng.integers(4)]
        extras = [{}, {"b_top": 0.17}, {"edge_b": 0.25}, {"cross": {"count": 2}}]
        ribs = extras[rng.integers(3 if along == "both" else 4)] | {"spacing": rng.uniform(0.5, 1)}
        corners = [at(xs[i] + 0.001 * rng.integers(2), ys[j]), at(xs[i + 1], ys[j + 1])]
        panels.append(panel(corners, rng.uniform(0.07, 0.1) if along else 0.25, along, **ribs))
    (x, y), (u, v) = anywhere(), anywhere()
    line, wall_line = near(3.6), near(4)
    beams = [
        {"on": ["A", "C", "1"], "section": "beam"},
        {"on": ["3"], "section": "band", "offset": rng.choice([0, 0.2])},
        between(at(x, near(0)), at(x, rng.choice([near(6.5), y + 0.5])), section="beam"),
        between(at(near(0), line), at(4, line), section="beam") if seed % 2 else None,
    ]
    columns = [at(near(a), near(b)) for a in (0, 7.5) for b in (0, 6.5)] + [at(*anywhere())]
    wall = between(
        at(wall_line, 0), at(wall_line, rng.uniform(1, 6)), material="concrete", thickness=0.2
    )
    return floor(
        grid={
            "x": {label: flip * value for label, value in zip("ABC", xs, strict=True)},
            "y": dict(zip("123", ys, strict=True)),
            "storeys": [3.0, 3.0][: 1 + (seed % 5 == 0)],
        },
        sections={
            "beam": rectangle(0.3, 0.6),
            "band": rectangle(0.9, 0.4),
            "column": rectangle(0.4, 0.4),
        },
        panels=panels,
        openings=[{"corners": [at(u, v), at(u + rng.uniform(0.1, 1.5), v + rng.uniform(0.1, 2))]}],
        beams=[beam for beam in beams if beam],
        columns=[{"at": columns, "section": "column"}],
        walls=[wall] * (seed % 3 == 0),
        bearings=[between(at(7.5, 2), at(7.5, 4))] * (seed % 4 == 0),
        loads=[load("self_weight", "dead"), load("area", "live", q=3.0)],
    )


def slab_moments(data):
    """The slab's area and its first moments, from the file alone."""
    hole = np.sort(data["openings"][0]["corners"], axis=0)
    total = np.zeros(3)
    for entry in data["panels"]:
        whole = np.sort(entry["corners"], axis=0)
        cut = np.array([np.maximum(whole[0], hole[0]), np.minimum(whole[1], hole[1])])
        for sign, (low, high) in ((1, whole), (-1, cut)):
            total += sign * np.prod((high - low).clip(0)) * np.r_[1, (low + high) / 2]
    return total * len(data["grid"]["storeys"])


@pytest.mark.parametrize("seed", range(8))
def test_an_awkward_floor_keeps_its_load_and_its_mirror_image(seed):
    data = awkward_floor(seed)
    result, mirrored = solved(data), solved(awkward_floor(seed, -1))
    area, about_x, about_y = 3.0 * slab_moments(data)
    expected = [0, 0, area, about_y, -about_x, 0]
    assert result["live"].state.reacted == pytest.approx(expected, abs=1e-6)
    assert not any("round-off" in warning for warning in result.warnings)
    for name in result:
        expected = result[name].deflection(0.3, 2.9)
        assert mirrored[name].deflection(-0.3, 2.9) == pytest.approx(expected, rel=1e-4)

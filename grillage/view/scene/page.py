"""A scene as one HTML file that works offline.

pyvista's own export freezes one case, field and scale, and needs trame. So the page carries the
stations' values and a small WebGL viewer, `templates/viewer.js`.
"""

import zlib
from base64 import b64encode
from functools import cache
from math import floor, log10
from typing import Any

import numpy as np
from jinja2 import Environment, PackageLoader, StrictUndefined
from numpy.typing import ArrayLike

from grillage import progress
from grillage.arrays import Floats, Ints
from grillage.studies.design.measures import fails
from grillage.view.pictures import shortened
from grillage.view.scene.fields import FIELDS, UTILISATION
from grillage.view.scene.shot import (
    FAINT,
    GREY,
    GRID,
    INK,
    LOAD,
    SUPPORT,
    Choice,
    Pose,
    ramp,
)
from grillage.view.scene.stage import Stage

_MOST_NUMBERS = 10_000_000


@cache
def templates() -> Environment:
    return Environment(
        loader=PackageLoader("grillage.view"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def page(stage: Stage, choice: Choice) -> str:
    scene = scene_data(stage, choice)
    return templates().get_template("scene.html").render(title=scene["title"], scene=scene)


@progress.stage("Preparing the 3D view")
def scene_data(stage: Stage, choice: Choice, most_numbers: int = _MOST_NUMBERS) -> dict[str, Any]:
    """The chosen case, then the combinations and the other cases for as long as there is room."""
    solids, result = stage.solids, stage.result
    # Single precision would blur a model that lies far from the origin.
    origin = stage.centroids.mean(axis=0)
    shells, shell = np.unique(solids.shell, return_inverse=True)
    counts = [
        len(shells if field.of_shells else stage.centroids) for field in stage.fields.values()
    ]
    wanted = dict.fromkeys([choice.case, *stage.preferred])
    poses: list[dict[str, Any]] = []
    shots: dict[str | None, dict[str, Any]] = {}
    for case in wanted:
        if len(poses) * (6 * len(stage.centroids) + sum(counts)) > most_numbers:
            break
        shots[case], numbers = {}, {}
        for name in stage.fields:
            shot = stage.shot(Choice(case, name))
            if shot.pose.key not in numbers:
                numbers[shot.pose.key] = len(poses)
                poses.append(_pose(shot.pose, shells, origin))
            shots[case][name] = {
                "pose": numbers[shot.pose.key],
                "reach": shot.reach,
                "peak": shot.peak,
                "notes": shot.notes,
                "scale": shot.scale,
                "ticks": shot.ticks,
            }
    used, part = np.unique(stage.station_parts, return_inverse=True)
    labels, label = np.unique([stage.label(each) for each in used.tolist()], return_inverse=True)
    marks = [stage.marks(level or None, choice.below) for level in range(stage.levels + 1)]
    cases: list[str | None] = [case for case in stage.cases if case in shots]
    cases = cases or [None]
    return {
        "title": shortened(result.model.title or "Untitled", 200),
        "start": choice._asdict() | {"case": cases.index(choice.case)},
        "cases": [{"name": case or "", "shots": shots[case]} for case in cases],
        "leftOut": len(wanted) - len(shots),
        "fields": [
            {
                "name": name,
                "title": f.title,
                "unit": stage.unit(f),
                "roles": f.roles,
                "signed": f.signed,
                "ofShells": f.of_shells,
            }
            for name, f in stage.fields.items()
        ],
        "poses": poses,
        "swings": stage.swings,
        "moves": stage.moves,
        "origin": origin.tolist(),
        "view": choice.view[2].tolist(),
        "colours": {"grey": GREY, "ink": INK, "support": SUPPORT, "load": LOAD, "grid": GRID},
        "faint": FAINT,
        "faintRoles": stage.faint_roles,
        "ramp": (255 * _ramp(stage, choice)).astype(int).ravel().tolist(),
        "parts": labels.tolist(),
        "marks": [
            {
                "supports": _packed(each.supports - origin, "f4"),
                "lines": _packed(each.lines - origin, "f4"),
                "places": (each.places - origin).tolist(),
                "labels": [shortened(label, 12) for label in each.labels],
            }
            for each in marks
        ],
        "centroids": _packed(stage.centroids - origin, "f4"),
        "arm": _packed(solids.arm, "f4"),
        "part": _differences(label[part], "i4"),
        "level": _differences(stage.station_levels, "i4"),
        "role": _differences(stage.station_roles, "i4"),
        "station": _differences(solids.station, "i4"),
        "shell": _differences(shell, "i4"),
        "triangles": _differences(solids.triangles, "i4"),
        "edges": _differences(solids.edges, "i4"),
        "dashes": _differences(solids.dashes, "i4"),
    }


def _ramp(stage: Stage, choice: Choice) -> Floats:
    """From minus the reach to the reach."""
    if FIELDS[choice.field] is UTILISATION:
        return np.asarray(stage.shot(choice).colours(np.linspace(-1, 1, 255).clip(0)))
    return ramp(np.linspace(0, 1, 255))


def _pose(pose: Pose, shells: Ints, origin: Floats) -> dict[str, Any]:
    """Each column to the four figures of its largest value that are shown."""
    columns = [*pose.motions.T]
    columns += [v[shells] if FIELDS[name].of_shells else v for name, v in pose.values.items()]
    largest = np.array([np.abs(column).max() for column in columns])
    # Of the motions only uz is a field by itself, and the rotations only shape the picture.
    largest[:2], largest[3:6] = largest[:3].max(), 3 * largest[3:6].max()
    steps = [10.0 ** (floor(log10(size)) - 3) if size > 1e-300 else 0.0 for size in largest]
    # Rounding must not carry a utilisation across 1.
    for k, name in enumerate(pose.values, start=6):
        if FIELDS[name] is UTILISATION:
            steps[k] = 1e-3
            columns[k] = np.where(fails(columns[k]), columns[k].clip(1.001, 32), columns[k])
    # The viewer works these out from the motions.
    for k, name in enumerate(pose.values, start=6):
        if name in ("deflection", "displacement"):
            columns[k] = columns[k][:0]
    whole = [np.round(column / (step or 1)) for column, step in zip(columns, steps, strict=True)]
    return {
        "steps": steps,
        "starts": np.cumsum([0, *map(len, columns)]).tolist(),
        "columns": _differences(np.concatenate(whole), "i2"),
        "arrows": _packed(pose.arrows - origin, "f4"),
        "arrowLevels": _differences(pose.arrow_levels, "i4"),
    }


def _differences(whole: ArrayLike, kind: str) -> dict[str, Any]:
    """Neighbours are alike, so their differences compress well. Overflow cancels in the sum."""
    steps = np.diff(np.ravel(whole).astype(np.int64), prepend=0)
    return _packed(steps, kind) | {"summed": True}


def _packed(values: ArrayLike, kind: str) -> dict[str, Any]:
    """The first byte of every number, then the second and so on, as like bytes compress well."""
    numbers = np.ravel(values).astype(f"<{kind}")
    raw = numbers.view(np.uint8).reshape(-1, numbers.itemsize).T.tobytes()
    return {"packed": b64encode(zlib.compress(raw, 4)).decode(), "kind": kind}

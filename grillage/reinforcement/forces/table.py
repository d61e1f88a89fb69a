"""The design forces of each span at the places where an engineer looks for them."""

from typing import Literal, NamedTuple, get_args

import numpy as np

from grillage.arrays import Floats
from grillage.floor.planar import least_of_each
from grillage.reinforcement.forces.members import MemberForces
from grillage.reinforcement.forces.records import Sections
from grillage.reinforcement.forces.worst import SAGGING

Place = Literal["start face", "d from start", "peak", "d from end", "end face"]


class SpanRow(NamedTuple):
    """The least and the greatest of each force at one place. They need not act together."""

    level: int
    kind: str
    name: str
    span: int
    place: Place
    """The peak is that of the sagging moment."""
    at: float
    x: float
    y: float
    My_min: float
    My_max: float
    Vz_min: float
    Vz_max: float
    T_min: float
    T_max: float


def span_rows(forces: MemberForces) -> list[SpanRow]:
    spans, known, faces = forces.spans, forces.sections, forces.handing.spans.faces
    if not spans:
        return []
    moments = forces.demands.My[:, SAGGING]
    # Rounded, so that of two equal peaks the first is taken in any units.
    shares: Floats = moments / max(float(np.abs(moments).max()), 1e-300)
    peak = least_of_each(known.span, -shares.round(9))
    depths = np.array([span.d for span in spans])
    at = np.column_stack(
        [faces[:, 0], faces[:, 0] + depths, known.at[peak], faces[:, 1] - depths, faces[:, 1]]
    ).clip(faces[:, :1], faces[:, 1:])
    after = np.tile([True, False, True, True, False], (len(spans), 1))
    after[:, 2] = known.after[peak]
    sections = Sections(np.arange(len(spans)).repeat(5), at.ravel(), after.ravel())
    points, bounds = forces.points(*sections[:2]), forces.bounds(sections)
    return [
        SpanRow(span.level, span.kind, span.name, span.number, place, *numbers)
        for (span, place), numbers in zip(
            ((span, place) for span in spans for place in get_args(Place)),
            np.column_stack([sections.at, points, bounds.reshape(-1, 6)]).tolist(),
            strict=True,
        )
    ]

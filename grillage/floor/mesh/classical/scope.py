"""What the classical idealisation has no place for."""

from collections.abc import Iterator
from math import isfinite

from grillage.errors import ModelError, Path, Problem
from grillage.floor.plan.records import Plan


def require_classical(plan: Plan) -> None:
    if unfit := dict.fromkeys(_unfit(plan)):
        raise ModelError(
            Problem(path, f'the classical idealisation has no {what}; use "grillage".')
            for path, what in unfit
        )


def _unfit(plan: Plan) -> Iterator[tuple[Path, str]]:
    floor = plan.floor
    for table in ("openings", "walls", "zones"):
        yield from (((table, index), table) for index in range(len(getattr(floor, table))))
    for level in plan.levels:
        for slab in level.slabs:
            if slab.ribs is None or slab.ribs.along == "both":
                yield slab.path, "solid or waffle panels"
            elif slab.ribs.cross:
                yield slab.path, "cross ribs"
            elif slab.direction != (1.0, 0.0) or not slab.is_rectangle:
                yield slab.path, ("panels other than rectangles with ribs along x or y")
            elif slab.ribs.ends != "fixed":
                yield slab.path, "pinned or sprung ends"
        yield from ((r.path, "skew or curved members") for r in level.runs if r.segment.axis < 0)
        yield from ((slab.path, "steps") for slab in level.slabs if slab.top)
        for beam in level.beams:
            if beam.top:
                yield beam.path, "steps or upstands"
            if isfinite(min(beam.springs)):
                yield beam.path, "pinned or sprung ends"
        yield from ((b.path, "vertical springs") for b in level.bearings if isfinite(b.spring))
        yield from ((c.path, "vertical springs") for c in level.columns if isfinite(c.spring))
        yield from ((c.path, "skew columns") for c in level.columns if c.angle % 90)

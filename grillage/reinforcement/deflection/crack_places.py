"""The places at which cracks are checked, each with its section, its bars and its moments."""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from typing import Literal, NamedTuple

import numpy as np
import shapely

from grillage.arrays import Bools, Floats, Ints
from grillage.codes.service import ServiceSections, Stage, TensionBars
from grillage.floor.mesh.frame import MeshedLevel
from grillage.floor.planar import centres_of
from grillage.floor.results.slab.field import turned_forces
from grillage.reinforcement.crack_control import slab_layer
from grillage.reinforcement.deflection.bending import slab_opening
from grillage.reinforcement.deflection.job import Job
from grillage.reinforcement.deflection.pieces import chosen, joined, slab_sections
from grillage.reinforcement.deflection.stages import Stages
from grillage.reinforcement.slabs.field import SitedField
from grillage.reinforcement.slabs.records import SlabBars

FACES: tuple[Literal["bottom", "top"], ...] = "bottom", "top"
Member = tuple[int, Literal["rib", "beam", "slab"], str]
"""With its level."""


class Places(NamedTuple):
    """Arrays are (2, k), by face, but for the first."""

    member: Ints
    """(k,)"""
    point: Floats
    """Its x and its y."""
    sections: ServiceSections
    bars: TensionBars
    moments: Floats
    cracked: Bools
    slot: Ints
    """Its bars, as a flat index into (spans, 4) sets, or into its level's (sites, 2, 2) layers."""


def places_of(stages: Stages) -> tuple[list[Member], Places]:
    """With the members that they index."""
    job = stages.faces.layout.job
    members: list[Member] = [(span.level, span.kind, span.label) for span in job.spans.spans]
    found = [_in_webs(stages)]

    @cache
    def sources(stage: Stage) -> Floats:
        weights = stages.loads.whole if stage == "peak" else stages.loads.sustained
        summed = job.result.solution.summed_sources(weights * job.basis.scale.force)
        return np.ascontiguousarray(summed.reshape(len(summed), -1).T)

    for meshed in job.result.frame.levels:
        if (field := job.slabs.sites(meshed.number)) is not None:
            found += _in_slabs(stages, meshed, field, members, sources)
    return members, joined(found)


def _in_webs(stages: Stages) -> Places:
    """Carries each piece's moment on to its own end of the bar, or to the support's face."""
    job, pieces = stages.faces.layout.job, stages.faces.layout.pieces
    webs, own = pieces.webs, pieces.in_webs

    def at_ends(stage: Stage) -> Floats:
        opening = stages.faces.opening(stages.states[stage].moments)[..., own]
        pairs = opening.reshape(*opening.shape[:2], -1, 2)
        pairs = pairs + np.diff(pairs) / np.diff(webs.at) * (webs.extent - webs.at)
        return np.asarray(pairs.max(axis=1).reshape(2, -1))

    span, sections = webs.span.repeat(2), chosen(pieces.sections, (slice(None), own))
    points = job.spans.points(span, webs.extent.ravel()).reshape(-1, 2)
    cracked = at_ends("peak") > job.rules.cracking_moment(sections)
    moments, slot = at_ends(job.rules.crack_stage), 4 * span + pieces.sets
    return Places(span, points.T, sections, pieces.bars, moments, cracked, slot)


def _at_sites(
    stages: Stages, meshed: MeshedLevel, field: SitedField, stage: Stage, sources: Floats
) -> Floats:
    """(2, 2, sites): what opens each face across each direction of bars.

    They are averaged as the moments are for which the bars were chosen, since plate theory has no
    finite peak at a column. A cell's moments vary about its own as they do before it cracks.
    """
    layout, state = stages.faces.layout, stages.states[stage]
    result, slabs, shells = layout.job.result, layout.pieces.slabs, meshed.shells[field.cell]
    block, count = result.system.elements.shells, len(state.moments)
    corners = (block.corner_moments(shells) @ sources).reshape(-1, 4, 3, count)
    centres = (block.own_centre_forces(shells) @ sources).reshape(-1, 8, count)
    _, cell, piece = np.intersect1d(shells, slabs.shell, return_indices=True)
    own = state.moments[:, layout.pieces.in_slabs.start :].reshape(count, 3, -1)[..., piece]
    change = own.T - centres[cell, 3:6]
    corners[cell] += change[:, None]
    centres[cell, 3:6] += change
    read = field.forces @ np.vstack([corners.reshape(-1, count), centres.reshape(-1, count)])
    read = turned_forces(field.directions) @ read.reshape(5, -1, count).swapaxes(0, 1)
    return np.asarray(slab_opening(read[:, :3].T).max(axis=1))


def _in_slabs(
    stages: Stages,
    meshed: MeshedLevel,
    field: SitedField,
    members: list[Member],
    sources: Callable[[Stage], Floats],
) -> Iterator[Places]:
    """Of each panel and zone along each of its axes. It adds them to the `members`."""
    job = stages.faces.layout.job
    inwards = np.empty(field.points.shape)
    inwards[field.corner_sites] = centres_of(meshed.deck.cells.clear[field.cell])[:, None]
    points = field.points + 1e-4 * (inwards - field.points)
    # The mesh follows the edge of a zone only within the plan's tolerance.
    there, within = (job.slabs.provided(own, meshed.number).thickness for own in (points, inwards))
    points[there != within] = inwards[there != within]
    site, _, sections = slab_sections(job, meshed, points)
    peak, moments = (
        _at_sites(stages, meshed, field, stage, sources(stage))[..., site]
        for stage in ("peak", job.rules.crack_stage)
    )
    layers: dict[str, list[SlabBars]] = {}
    for row in job.slabs.schedule:
        if row.level == meshed.number and row.kind != "mesh":
            layers.setdefault(row.member, []).append(row)
    for name, rows in layers.items():
        members.append((meshed.number, "slab", name))
        here = np.flatnonzero(shapely.contains_xy(rows[0].outline, *points[site].T))
        for axis, along in enumerate("xy"):
            own = chosen(sections[axis], (slice(None), here))
            sets = [[r for r in rows if (r.face, r.along) == (face, along)] for face in FACES]
            insets = own.section.h - own.section.d
            bars = [_bars(job, sets[k], points[site[here]], insets[k]) for k in (0, 1)]
            yield Places(
                np.full(len(here), len(members) - 1),
                field.points[site[here]].T,
                own,
                TensionBars._make(map(np.stack, zip(*bars, strict=True))),
                moments[:, axis, here],
                (peak[:, axis, here] > job.rules.cracking_moment(own))
                & np.array([[bool(each)] for each in sets]),
                4 * site[here] + np.array([[0], [2]]) + axis,
            )


def _bars(job: Job, rows: Sequence[SlabBars], points: Floats, insets: Floats) -> TensionBars:
    """Extra bars lie between those of the mat."""
    if not rows:
        return TensionBars._make(np.ones((4, len(points))))
    there = np.array(
        [shapely.contains_xy(row.outline, *points.T) | (row.kind != "extra") for row in rows]
    )
    unit = job.basis.scale.length
    sizes = np.array([[row.diameter * unit] for row in rows]) * there
    return slab_layer(job.basis, sizes, rows[0].spacing * unit, insets)

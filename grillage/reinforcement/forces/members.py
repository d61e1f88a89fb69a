"""The design forces of a solved floor's ribs and beams, span by span."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import numpy as np

from grillage.arrays import Bools, Floats, Ints, ranges
from grillage.floor.plan.webs import Web
from grillage.floor.solve import FloorResult
from grillage.frame.loadset import LoadSet, concatenate
from grillage.frame.structure import Structure
from grillage.progress import stage
from grillage.reinforcement.forces.handing import FORCES, MOMENT, SHEAR, TORQUE, Handing
from grillage.reinforcement.forces.near_faces import loaded_near
from grillage.reinforcement.forces.reader import Reader
from grillage.reinforcement.forces.records import Demands, Sections
from grillage.reinforcement.forces.spans import Depth, spans_in
from grillage.reinforcement.forces.worst import SAGGING, least_and_greatest, worst_sets

_PARTS = 16
_SAME = 1e-7
# Sections times load vectors.
_READ_AT_ONCE = 3_000_000


def usual_depth(web: Web) -> float:
    return 0.9 * web.depth


def handing_of(result: FloorResult, depth: Depth = usual_depth) -> Handing:
    return Handing(spans_in(result.frame, depth))


class MemberForces:
    """See `records.SpanForces`."""

    def __init__(self, result: FloorResult, combinations: Sequence[str], handing: Handing) -> None:
        self.result, self.combinations, self.handing = result, tuple(combinations), handing
        self.envelope = result.envelope(combinations).envelope
        self.spans, self.points = handing.spans.spans, handing.spans.points
        sizes = np.reshape([(s.web.width, s.web.depth, s.d) for s in self.spans], (-1, 3))
        # A section with no shape has no size, and any will serve to mix its forces.
        sizes = np.where(sizes > 0, sizes, result.frame.plan.tolerance)
        self._levers = np.column_stack(
            [np.ones(len(sizes)), sizes[:, :2].min(axis=1) / 2, sizes[:, 2]]
        )

    @property
    def sections(self) -> Sections:
        return self._with_peaks[0]

    @property
    def demands(self) -> Demands:
        return self._with_peaks[1]

    def with_structure(self, structure: Structure) -> "MemberForces":
        """Of the same floor with other stiffnesses."""
        found = MemberForces(self.result.with_structure(structure), self.combinations, self.handing)
        found._plain = self._plain
        return found

    def loaded_near(self) -> Bools:
        return loaded_near(self.result, self.handing.spans, self.combinations)

    def at(self, sections: Sections) -> Demands:
        return self._worst(sections, self._vehicles_between(sections))

    def bounds(self, sections: Sections) -> Floats:
        """(k, 3, 2): the least and the greatest of My, Vz and T."""
        found = [
            least_and_greatest(values, self.envelope.options, vehicles)
            for _, values, vehicles in self._values(sections, self._vehicles_between(sections))
        ]
        return np.concatenate(found)[:, [MOMENT, SHEAR, TORQUE]]

    @cached_property
    def torques(self) -> Floats:
        """The largest in each span."""
        return self._torques(self._plain)

    def torques_of(self, wanted: Bools) -> Floats:
        """As `torques`. If that saves time, those of spans that are not `wanted` are NaN."""
        if self._is_read_at_once or wanted.all():
            return self.torques
        some = Sections._make(column[wanted[self._plain.span]] for column in self._plain)
        return np.where(wanted, self._torques(some), np.nan)

    def _torques(self, sections: Sections) -> Floats:
        found = np.zeros(len(self.spans))
        for own, reader in self._readers(sections):
            bounds = self.envelope.bounds(("torques", self._key), reader.torques)
            np.maximum.at(found, sections.span[own], np.abs(bounds).max(axis=0))
        return found

    @property
    def _is_read_at_once(self) -> bool:
        """A vehicle is moved once, and so for all the sections."""
        size = len(self._plain.at) * self.result.solution.loads.vectors
        return bool(self.envelope.movers) or size <= _READ_AT_ONCE

    @property
    def _key(self) -> bytes:
        """Under which a vehicle keeps its bounds at the `_plain` sections."""
        return self._plain.at.tobytes()

    @cached_property
    def _plain_reader(self) -> Reader:
        return Reader(self.handing, self.result.system.elements, self._plain)

    def _readers(self, sections: Sections) -> Iterator[tuple[slice, Reader]]:
        """For a run of the sections at a time."""
        count, size = len(sections.at), max(_READ_AT_ONCE // len(self.result.loading.case), 1)
        if sections is self._plain and self._is_read_at_once:
            yield slice(0, count), self._plain_reader
            return
        with stage("Reading the design forces", count) as advance:
            for start in range(0, max(count, 1), size):
                some = Sections._make(column[start : start + size] for column in sections)
                yield (
                    slice(start, start + size),
                    Reader(self.handing, self.result.system.elements, some),
                )
                advance(len(some.at))

    def _values(
        self, sections: Sections, vehicles: dict[int, Floats]
    ) -> Iterator[tuple[slice, Floats, dict[int, Floats]]]:
        """Runs of the sections, with their forces (k, 3, c) and their part of the `vehicles`."""
        solution = self.result.solution
        for own, reader in self._readers(sections):
            values = reader.forces(solution).reshape(-1, len(FORCES), solution.loads.vectors)
            yield own, values, {vector: bounds[:, own] for vector, bounds in vehicles.items()}

    def _worst(self, sections: Sections, vehicles: dict[int, Floats]) -> Demands:
        found = [
            worst_sets(values, self.envelope.options, moving, self._levers[sections.span[own]])
            for own, values, moving in self._values(sections, vehicles)
        ]
        return Demands._make(map(np.concatenate, zip(*found, strict=True)))

    @cached_property
    def _vehicles(self) -> dict[int, Floats]:
        """At the `_plain` sections."""
        return {
            vector: mover.bounds(self._key, self._plain_reader.forces).reshape(2, -1, 3)
            for vector, mover in self.envelope.movers.items()
        }

    def _vehicles_between(self, sections: Sections) -> dict[int, Floats]:
        """Moving a vehicle again would take long, so its envelope is interpolated."""
        wanted, known = self._keys(sections), self._keys(self._plain)
        return {
            vector: np.apply_along_axis(lambda own: np.interp(wanted, known, own), 1, bounds)
            for vector, bounds in self._vehicles.items()
            if len(known)
        }

    def _keys(self, sections: Sections) -> Floats:
        """Numbers that ascend along each span, and from span to span."""
        start, end = self.handing.spans.faces[sections.span].T
        share = ((sections.at - start) / (end - start)).clip(0, 1)
        return np.asarray(2 * sections.span + share + np.where(sections.after, _SAME, -_SAME) / 4)

    @cached_property
    def _plain(self) -> Sections:
        """All the `sections` but the peaks."""
        spans, movers = self.handing.spans, self.envelope.movers.values()
        rows, faces = spans.stretches, spans.faces
        corners = (LoadSet(0, points=mover.corners) for mover in movers)
        points = concatenate([self.result.solution.loads, *corners]).points
        order = np.argsort(rows.bar, kind="stable")
        load, row = ranges(
            *(np.searchsorted(rows.bar[order], points.element, side) for side in ("left", "right"))
        )
        row = order[row]
        under = (rows.origin[row] + points.at[load]).clip(*rows.extent[row].T)
        step = np.minimum(
            np.diff(faces)[:, 0] / _PARTS, min((m.spacing for m in movers), default=np.inf)
        )
        parts = np.ceil(np.diff(rows.extent)[:, 0] / step[rows.span] - 1e-6).astype(np.intp)
        inner, index = ranges(np.ones_like(parts), parts)
        between = rows.extent[inner, 0] + np.diff(rows.extent)[inner, 0] * index / parts[inner]
        depths = np.array([span.d for span in self.spans])[:, None] * [1, -1]
        at_d = (faces + depths).clip(faces[:, :1], faces[:, 1:])
        smooth = self.handing.runs_on[rows.bar] & (rows.extent[:, 1] < faces[rows.span, 1])
        each = np.arange(len(faces))
        places = [
            (rows.span, rows.extent[:, 0], True),
            (rows.span[~smooth], rows.extent[~smooth, 1], False),
            (rows.span[inner], between, True),
            *((rows.span[row], under, after) for after in (False, True)),
            (each, at_d[:, 0], False),
            (each, at_d[:, 1], True),
        ]
        span, at = (np.concatenate([place[k] for place in places]) for k in (0, 1))
        after = np.concatenate([np.full(len(place[0]), place[2]) for place in places])
        found = Sections(span, *spans.rows(Sections(span, at, after))[1:])
        keys = self._keys(found)
        order = np.argsort(keys, kind="stable")
        order = order[np.diff(keys[order], prepend=-1) > _SAME / 4]
        return Sections._make(column[order] for column in found)

    @cached_property
    def _with_peaks(self) -> tuple[Sections, Demands]:
        """A span's greatest sagging moment lies where the shear that goes with it is nil."""
        plain = self._plain
        demands = self._worst(plain, self._vehicles)
        moment, shear = demands.My[:, SAGGING], demands.Vz[:, SAGGING]
        first = _around_peaks(plain, moment, shear)
        share = shear[first] / (shear[first] - shear[first + 1])
        at = plain.at[first] + share * (plain.at[first + 1] - plain.at[first])
        peaks = Sections(plain.span[first], at, np.ones(len(at), dtype=bool))
        more = (plain, peaks), (demands, self.at(peaks))
        sections, sets = (
            [np.insert(old, first + 1, new, axis=0) for old, new in zip(*pair, strict=True)]
            for pair in more
        )
        return Sections._make(sections), Demands._make(sets)


def _around_peaks(sections: Sections, moment: Floats, shear: Floats) -> Ints:
    """The sections after which the shear clearly passes through nil under a sagging moment."""
    noise = 1e-6 * (np.abs(shear[:-1]) + np.abs(shear[1:]))
    passes = (shear[:-1] > noise) & (shear[1:] < -noise) & (moment[:-1] > 0)
    # Not where it jumps past nil, between the two sides of one place.
    apart = ~(~sections.after[:-1] & sections.after[1:] & np.isclose(np.diff(sections.at), 0))
    return np.flatnonzero(passes & apart & (np.diff(sections.span) == 0))

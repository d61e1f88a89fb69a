"""The topping between ribs, with one mesh at mid-depth. Forces are in newtons and millimetres."""

from dataclasses import replace
from math import log, pi, sqrt
from typing import NamedTuple

import numpy as np

from grillage.arrays import Floats
from grillage.codes.checks import Check, Step
from grillage.codes.members import BarSize
from grillage.codes.slabs import Part
from grillage.reinforcement.findings import Failure, Finding
from grillage.reinforcement.slabs.job import Job, Region
from grillage.reinforcement.slabs.layout import Laid, Stock
from grillage.reinforcement.slabs.local_loads import CONTACT, LocalLoads, UnderLoad
from grillage.reinforcement.slabs.sections import Section
from grillage.reinforcement.slabs.solid import PASSES

# Over the load: a little more than the moment at the edge of a clamped strip.
_LEAST_UNDER_LOAD = 0.2
_ACROSS, _BOTH = np.array([[1.0, 0.0]]), np.ones((1, 2), dtype=bool)


class Trial(NamedTuple):
    section: Section
    required: float
    mesh: Laid
    checks: list[Check]
    """Bending, shear, and punching if there is a concentrated load."""

    @property
    def utilisation(self) -> float:
        return max(check.utilisation for check in self.checks)


class Topping:
    """It is designed once for a whole panel, for the worst loads anywhere on it."""

    def __init__(self, job: Job, region: Region, cells: Floats) -> None:
        self.job, self.region, self.cells, slab = job, region, cells, region.slab
        assert slab.ribs is not None
        spacing = min(slab.spacing(axis) for axis in (0, 1) if slab.has_ribs_along(axis))
        span = spacing - (slab.ribs.b_top or slab.ribs.b)
        self._span = max(span * job.scale.length, 1.0)
        loads = LocalLoads(job, region, cells, self._span / 2 / job.scale.length)
        self._worst = [
            loads.worst(self._moments(region.h)),
            loads.worst(np.array([self._span / 2, 1.0, 0.0])),
            loads.heaviest,
        ]
        self.chosen = self._chosen(region.h, 1.0)
        if region.h / 2 - self.chosen.mesh.bar.diameter < job.cover - 1e-6:
            left = region.h / 2 - self.chosen.mesh.bar.diameter
            job.warnings.append(
                f"the mesh at mid-depth of the topping of {region.name} has {job.written(left)} of "
                f"cover, which is less than the specified {job.written(job.cover)}; thicken the "
                "topping, or confirm that this cover is enough."
            )

    def _moments(self, h: float) -> Floats:
        """Per width, under a unit of each load. That of a point is a simply supported strip's."""
        radius, nu = (CONTACT + h) / sqrt(pi), self.job.basis.code.poisson_ratio
        point = ((1 + nu) * log(2 * self._span / (pi * radius)) + 1) / (4 * pi)
        return np.array([self._span**2 / 10, self._span / 5, max(point, _LEAST_UNDER_LOAD)])

    def _loading(self, h: float, factor: float) -> tuple[Part, Part]:
        def inputs(loads: Floats) -> tuple[Step, ...]:
            q, w, _ = loads.tolist()
            span = Step("ln", self._span, "length")
            return span, Step("q", q, "stress"), Step("w", w, "force per width")

        bent, sheared = (factor * own.loads for own in self._worst[:2])
        weights, formula = self._moments(h), "abs(q × ln^2 / 10 + w × ln / 5 + alpha × P)"
        bending = (
            *inputs(bent),
            Step("P", float(bent[2]), "force"),
            Step("alpha", float(weights[2]), "number"),
            Step("M", float(abs(weights @ bent)), "moment per width", formula),
        )
        shear = float(abs(sheared[0] * self._span / 2 + sheared[1]))
        last = Step("V", shear, "force per width", "abs(q × ln / 2 + w)")
        return Part("", bending), Part("", (*inputs(sheared), last))

    def _trial(self, h: float, factor: float, bar: BarSize) -> Trial:
        """Of the two layers of a mesh, one lies on the wrong side of the middle."""
        job, strengths = self.job, self.region.strengths
        section = Section(job.rules, strengths, h, np.full((2, 2), (h - bar.diameter) / 2))
        bending, shear = self._loading(h, factor)
        load = factor * float(self._worst[2].loads[2])
        under = UnderLoad(section, h / 2, load) if load else None
        least = float(job.rules.minimum(strengths.fc, strengths.fy, h, h))
        areas = np.maximum(section.steel(bending.steps[-1].value), under.area if under else 0.0)
        areas = section.for_shear(np.array([shear.steps[-1].value]), _ACROSS, areas[None], _BOTH)
        required = max(float(areas.max()), least)
        stock = Stock(
            [bar], job.rules.module, job.rules.greatest_spacing(strengths.fy, h, job.cover, True)
        )
        meshes = [Laid(bar, spacing) for spacing in stock.spacings]
        mesh = next((own for own in meshes if own.area >= required), meshes[-1])
        checks = [
            section.bending_check(bending, 0, 0, mesh.area),
            section.shear_check(shear, _ACROSS[0], np.full((2, 2), mesh.area), 0),
            *([under.check(mesh.area)] if under else []),
        ]
        names = "topping in bending", "topping in shear", "topping under a concentrated load"
        checks = [replace(c, name=n) for n, c in zip(names, checks, strict=False)]
        return Trial(section, required, mesh, checks)

    def _chosen(self, h: float, factor: float) -> Trial:
        """With the smallest bar that is enough, or else the one that comes nearest."""
        trials: list[Trial] = []
        for bar in self.job.bars:
            if trials and bar.diameter > h / 5:
                break
            trials.append(own := self._trial(h, factor, bar))
            if own.mesh.area >= own.required and own.utilisation <= PASSES:
                return own
        return min(trials, key=lambda trial: trial.utilisation)

    def findings(self) -> list[tuple[Finding, Failure | None]]:
        region, job = self.region, self.job
        found = [
            Finding(region.name, region.level, worst.point, check, worst.combination)
            for worst, check in zip(self._worst, self.chosen.checks, strict=False)
        ]
        worst, failure = max(found, key=lambda own: own.check.utilisation), None
        if worst.check.utilisation > PASSES:
            size = job.thickness_for(
                region.level, region.h, lambda h, f: self._chosen(h, f).utilisation <= PASSES
            )
            cause = (
                f"the {worst.check.name} is loaded to {worst.check.utilisation:.2f} times its "
                f"resistance at a thickness of {job.written(region.h)}"
            )
            failure = Failure(worst, cause, f"make it {size} thick, or put a rib under the load")
        return [(own, failure if own is worst else None) for own in found]

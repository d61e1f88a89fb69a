"""The design moments and the shear at places in a solid slab, in newtons and millimetres."""

from typing import NamedTuple

import numpy as np

from grillage.arrays import Bools, Floats, Ints
from grillage.codes import wood_armer
from grillage.codes.checks import Step
from grillage.codes.slabs import Part
from grillage.reinforcement.slabs.effects import Effects

# The greatest shear is then missed by at most 1 - cos(pi / 32), or 0.5 %.
_HEADINGS, _CLIMBS = 16, 2


class Demands(NamedTuple):
    """At k places. Arrays (k, 2, 2) are by face, the bottom first, and by direction of bars."""

    moment: Floats
    plain: Floats
    """The part of it that bending gives."""
    twist: Floats
    """What twisting adds at most."""
    share: Floats
    option: Ints
    shear: Floats
    """(k,): the greatest principal shear."""
    heading: Floats
    """(k, 2): its direction."""
    bent: Floats
    """(k, 2): the greatest moment in that direction that puts each face in tension."""
    shear_option: Ints

    def bending(self, place: int, face: int, axis: int) -> Part:
        at = place, face, axis
        steps = (
            Step("m", float(self.plain[at]), "moment per width"),
            Step("m_xy", float(self.twist[at]), "moment per width"),
            Step("r", float(self.share[at]), "number"),
            Step(
                "M",
                float(self.moment[at]),
                "moment per width",
                "max(m + r × m_xy, 0)",
                "Wood-Armer",
            ),
        )
        return Part("", steps)

    def shearing(self, place: int) -> Part:
        shear = float(self.shear[place])
        vx, vy = (shear * self.heading[place]).tolist()
        steps = (
            Step("vx", vx, "force per width"),
            Step("vy", vy, "force per width"),
            Step("V", shear, "force per width", "sqrt(vx^2 + vy^2)"),
        )
        return Part("", steps)


def demands_of(effects: Effects, levers: Floats) -> Demands:
    """From mx my mxy vx vy, and nx ny nxy if the slab's force in its own plane counts.

    Moments are then taken about two planes for each face, which lie `levers` (k, 2, 2) above the
    slab's mid-plane. The first is the same for both faces. The worse of the two governs.
    """
    count, forces = effects.values.shape[:2]

    def mixture(moments: Floats, lever: Floats) -> Floats:
        moments = np.broadcast_to(moments, (count, 3))
        return np.hstack([moments, np.zeros((count, 2)), lever[:, None] * moments])[:, :forces]

    def bounds(lever: Floats) -> Floats:
        """(2, k, o, forms)"""
        return np.stack([effects.bounds(mixture(f, lever)) for f in wood_armer.FORMS], axis=-1)

    low, high = bounds(levers[:, 0, 0])
    greatest = np.stack([high, -low], axis=1)
    if (levers[..., 1] != levers[..., 0]).any():
        others = np.stack([bounds(levers[:, 0, 1])[1], -bounds(levers[:, 1, 1])[0]], axis=1)
        greatest = np.concatenate([greatest, others], axis=2)
    moments, shares = wood_armer.bounded(greatest)
    best = moments.argmax(axis=2)[:, :, None]
    twisted = np.maximum(greatest[..., 2:4], greatest[..., 4:6])
    moment, plain, twisted, share = (
        np.take_along_axis(own, best, axis=2)[:, :, 0]
        for own in (moments, greatest[..., :2], twisted, shares)
    )
    shear, heading, shear_option = _principal_shear(effects)
    c, s = heading.T
    low, high = effects.bounds(mixture(np.column_stack([c * c, s * s, 2 * c * s]), levers[:, 0, 0]))
    bent = np.column_stack([high.max(axis=1), -low.min(axis=1)])
    option = best[:, :, 0] % len(effects.combinations.names)
    return Demands(
        moment, plain, twisted - plain, share, option, shear, heading, bent, shear_option
    )


def _principal_shear(effects: Effects) -> tuple[Floats, Floats, Ints]:
    """The best of some directions, and then that of the arrangement which is worst in it."""
    shears = Effects(effects.combinations, effects.values[:, 3:5], effects.swept[:, 3:5])
    angles = (np.arange(_HEADINGS) + 0.5) * np.pi / _HEADINGS
    ways = np.column_stack([np.cos(angles), np.sin(angles)])
    low, high = np.stack([shears.bounds(way) for way in ways], axis=-1)
    reached = np.hstack([high.max(axis=1), -low.min(axis=1)])
    heading = np.vstack([ways, -ways])[reached.argmax(axis=1)]
    for _ in range(_CLIMBS):
        option = shears.bounds(heading)[1].argmax(axis=1)
        found = shears.together(heading, option)
        shear = np.hypot(*found.T)
        heading = np.divide(found, shear[:, None], out=heading, where=shear[:, None] > 0)
    return shear, heading, option


def tension_faces(bent: Bools) -> Bools:
    """(k, 2). Where there is no moment, the bottom counts."""
    return np.asarray(bent | np.outer(~bent.any(axis=1), [True, False]))


def no_demands(count: int) -> Demands:
    """For slab that lies wholly within beams and columns."""
    none, heading = np.zeros((count, 2, 2)), np.tile([1.0, 0.0], (count, 1))
    option = none.astype(np.intp)
    return Demands(
        none, none, none, none, option, none[:, 0, 0], heading, none[:, 0], option[:, 0, 0]
    )

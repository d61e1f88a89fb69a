"""Part II: moment distribution over several torsion beams."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from grillage.arrays import Floats
from grillage.hand import _inputs as require
from grillage.hand.cakiroglu.edge import k1
from grillage.hand.ribs import TO_JOINT, FloorStrip, RibLoads, at_supports, continuous_beam
from grillage.hand.torsion_bar import TorsionBar, tanh_ratio

MEMBERS = ("ribs before", "tie before", "columns", "tie after", "ribs after")
_RIBS, _TIES, _COLUMNS = [0, 4], [1, 3], 2


@dataclass(frozen=True)
class Distribution:
    """Arrays have a row a support. A table's moments are for a whole bay, clockwise on the joint.

    Its five columns are `members`, an overhang standing in for a span.
    """

    strip: FloorStrip
    rib_loads: RibLoads
    R: Floats
    gamma: Floats
    beta: Floats
    k: Floats
    factors: Floats
    fixed: Floats
    releases: tuple[tuple[int, Floats], ...]
    """The support released, and what that adds to the table, carried-over moments included."""
    final: Floats
    members: tuple[str, ...] = MEMBERS

    @property
    def column_moments(self) -> Floats:
        """What the columns above and below put on the joint."""
        return self.final[:, _COLUMNS]

    @property
    def tie_moments(self) -> Floats:
        """(spans, 2), sagging positive. Add `rib_moments(0)` for the whole tie beam."""
        return np.asarray(np.column_stack([self.final[:-1, 3], self.final[1:, 1]]) * TO_JOINT)

    @property
    def torques(self) -> Floats:
        """In each beam beside the column: half of what all ribs but the column's put on it."""
        return np.asarray((self.final[:, _RIBS].sum(axis=1) - self.on_beams(0.0)) / 2)

    def on_beams(self, at: float) -> Floats:
        """What one rib puts on each beam, `at` a distance from the column line."""
        strip = self.strip
        shape = [k1(beta, 1 - 2 * at / strip.bay) for beta in self.beta]
        return np.asarray(self.final[:, _RIBS].sum(axis=1) * strip.spacing / strip.bay * shape)

    def rib_moments(self, at: float) -> Floats:
        """(spans, 2), sagging positive, of one rib `at` a distance from the column line."""
        strip = self.strip
        clamps = np.where(np.isinf(strip.columns) & np.equal(strip.GJ, 0), np.inf, 0.0)
        resisted = self.on_beams(at) / strip.spacing
        per_width = continuous_beam(strip.spans, self.rib_loads, springs=clamps, resisted=resisted)
        return per_width * strip.spacing

    def table(self, releases: int = 9) -> str:
        """The first releases as a person would write them down."""
        rows = [("factors", self.factors), ("fixed", self.fixed)]
        rows += [(f"release {support + 1}", step) for support, step in self.releases[:releases]]
        lines = [" " * 22 + "".join(f"{member:>13}" for member in self.members)]
        for support in range(len(self.R)):
            for name, values in (*rows, ("final", self.final)):
                if values[support].any():
                    cells = "".join(f"{v:13.4g}" if v else " " * 13 for v in values[support])
                    lines.append(f"support {support + 1:<3}{name:<11}{cells}".rstrip())
        return "\n".join(lines)


def distribute(
    strip: FloorStrip, loads: RibLoads, on: Literal["ribs", "ties"] = "ribs"
) -> Distribution:
    """Moment distribution over several torsion beams (his II 2.1 and 2.2).

    Carried-over moments are taken as uniform along each beam. That is the method's approximation.

    Args:
        strip: One bay of the floor.
        loads: The loads per width on the ribs, or the loads on each tie beam.
        on: "ribs" or "ties", for the members that carry these loads.

    Returns:
        The table of the distribution, with the moments and torques that follow from it.

    Example:
        >>> strip = FloorStrip(
        ...     spans=[6, 4], bay=4, spacing=0.5, EI=10.92, tie_EI=11.98,
        ...     GJ=[17.55, 26.52, 17.55], columns=[30.38, 52.08, 21.33],
        ... )
        >>> found = distribute(strip, RibLoads.uniform([6, 4], 0.9, cantilevers=(0, -2.408)))
        >>> found.column_moments.round(2).tolist()
        [-4.47, 3.42, -1.64]
    """
    on_ribs = require.chosen("on", on, {"ribs": True, "ties": False})
    spans = np.asarray(strip.spans, dtype=float)
    count = len(spans) + 1
    ribs = _beside(4 * strip.EI / spans)
    ties = _beside(4 * require.each("tie_EI", strip.tie_EI, count - 1) / spans)
    bed, R = ribs.sum(axis=1), strip.columns + ties.sum(axis=1)
    gamma = np.divide(bed * strip.bay, R, out=np.full(count, np.inf), where=R > 0)
    beta = np.array(
        [
            TorsionBar(GJ=GJ, k=k, length=strip.bay).beta if GJ else 0.0
            for GJ, k in zip(strip.GJ, bed.tolist(), strict=True)
        ]
    )
    clamped = np.isinf(R)
    # With no torsion beam, no width of ribs acts on the column line, unless all are clamped.
    acting = np.array([tanh_ratio(b) for b in beta]) * (np.greater(strip.GJ, 0) | clamped)
    k = np.divide(1, 1 + np.where(R > 0, gamma, 0) * acting) * (R > 0) * (acting if on_ribs else 1)
    tie_share = np.divide(ties, R[:, None], out=np.zeros_like(ties), where=R[:, None] > 0)
    factors = np.zeros((count, 5))
    factors[:, _RIBS] = -(1 - k)[:, None] * ribs / bed[:, None]
    factors[:, _TIES] = -k[:, None] * tie_share
    factors[:, _COLUMNS] = -k * (1 - tie_share.sum(axis=1))

    ends, overhangs = loads.on_joints(count - 1)
    fixed = np.zeros((count, 5))
    loaded = np.column_stack([np.r_[overhangs[0], ends[:, 1]], np.r_[ends[:, 0], overhangs[-1]]])
    fixed[:, _RIBS if on_ribs else _TIES] = loaded * (strip.bay if on_ribs else 1)
    final, releases = fixed.copy(), []
    limit = 1e-13 * np.abs(at_supports(np.abs(ends)) + np.abs(overhangs)).max()
    while np.abs(final.sum(axis=1)).max() > limit * (strip.bay if on_ribs else 1):
        for support in (*range(0, count, 2), *range(1, count, 2)):
            step = np.zeros((count + 2, 5))
            step[support + 1] = factors[support] * final[support].sum()
            step[support, [4, 3]] = step[support + 1, [0, 1]] / 2
            step[support + 2, [1, 0]] = step[support + 1, [3, 4]] / 2
            final += step[1:-1]
            releases.append((support, step[1:-1]))
    rib_loads = loads if on_ribs else RibLoads()
    return Distribution(strip, rib_loads, R, gamma, beta, k, factors, fixed, tuple(releases), final)


def _beside(by_span: Floats) -> Floats:
    """(supports, 2): the values of the spans before and after each support."""
    return np.column_stack([np.r_[0.0, by_span], np.r_[by_span, 0.0]])

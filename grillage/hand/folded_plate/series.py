"""Sine series along the span: the loads, the interior support, and the sums."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from grillage.arrays import Floats, Ints
from grillage.errors import ModelError, Problem, unknown
from grillage.hand.folded_plate.section import THETA, CrossSection, W
from grillage.hand.folded_plate.slab import RibbedSlab, is_count

Side = Literal["before", "after"]

_CONVERGED_HARMONICS = 1000  # for each span
_MOST_TERMS = 2_000_000  # harmonics × ribs, which take about 1 kB each
_ROUND_OFF = 1e-12


class FoldedPlate:
    """A ribbed slab that is factorised once, for any number of loadings.

    The end supports prevent deflection and twist, and give no restraint in bending. The interior
    support of two spans acts on the ribs alone (Atjarusit and Gamble, section 2.4).

    Args:
        slab: The slab's sizes and its material.
        harmonics: The number of terms at which to cut the series off; the report has 20 for one
            span and 35 for two. By default the answer is converged: what a loaded rib would carry
            as a lone beam is summed in closed form, and only the smooth remainder as a series.

    Example:
        >>> slab = RibbedSlab(
        ...     span=480, spacing=25, thickness=3, b=6.3, h=17.7, E=3.6e6, nu=0.15, ribs=17
        ... )
        >>> case = FoldedPlate(slab).solve([(240, 0, 1000)])
        >>> print(f"{case.moment(0, 240) / (1000 * 480):.3f}")
        0.110
    """

    def __init__(self, slab: RibbedSlab, harmonics: int | None = None) -> None:
        if harmonics is not None and not is_count(harmonics, 1):
            mend = f"{harmonics!r} is no count; give 1 or more, or None for a converged answer."
            raise ModelError(Problem(("harmonics",), mend))
        count = harmonics or _CONVERGED_HARMONICS * slab.spans
        if count * slab.ribs > _MOST_TERMS:
            mend = f"{count} harmonics × {slab.ribs} ribs is over {_MOST_TERMS}; give fewer."
            raise ModelError(Problem(("harmonics",), mend))
        self.slab, self.harmonics = slab, harmonics
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                self._section = CrossSection(slab, np.arange(1.0, count + 1) * np.pi / slab.length)
                self._flexibility = self._support_flexibility(count) if slab.spans == 2 else None
        except (ArithmeticError, np.linalg.LinAlgError):
            raise ModelError("the slab's sizes are out of all proportion; check units.") from None

    def solve(self, loads: ArrayLike) -> "PlateCase":
        """The response to one set of point loads.

        Args:
            loads: A row (x, y, P) for each load. The force P is positive downwards.
        """
        slab, section = self.slab, self._section
        points = _numbers("loads", loads)
        if points.size and (points.ndim > 2 or points.shape[-1:] != (3,)):
            raise ModelError(Problem(("loads",), "give each load as (x, y, P)."))
        points = points.reshape(-1, 3)
        x, y = _on_slab(slab, points[:, 0], points[:, 1], "loads")
        upwards = -points[:, 2]

        forces = np.zeros((len(section.alpha), slab.ribs, 4))
        lines = {}
        for line in np.unique(y).tolist():
            lines[line] = _sine_terms(slab, section.alpha, x[y == line]) @ upwards[y == line]
            ribs, shapes = section.shapes(line)
            forces[:, ribs, W:] += lines[line][:, None, None] * shapes
        movements = section.solve(forces)

        rib = section.locate(y)[0]
        direct = np.stack([rib, x, upwards, upwards * (y - slab.y[rib])], 1)[rib >= 0]
        reactions = np.zeros((slab.ribs, 2))
        if self._flexibility is not None:
            at_support = np.sin(section.alpha * slab.span)[:, None, None]
            gaps = (at_support * movements[..., W:]).sum(0)
            reactions = np.linalg.solve(self._flexibility, -gaps.ravel()).reshape(-1, 2)
            forces[..., W:] += 2 / slab.length * at_support * reactions
            movements = section.solve(forces)
            supports = [np.arange(slab.ribs), np.full(slab.ribs, slab.span), reactions]
            direct = np.concatenate([direct, np.column_stack(supports)])
        converged = self.harmonics is None
        return PlateCase(section, movements, lines, direct, reactions[:, 0], converged=converged)

    def _support_flexibility(self, count: int) -> Floats:
        """Deflection and twist of each rib at the interior support, for unit actions there."""
        slab = self.slab
        odd = np.arange(1.0, count + 1, 2)
        weights = np.ones_like(odd)
        if self.harmonics is None:
            # Twist under a couple converges slowly: integrate the rest of the series over 1/m.
            nodes, gauss = np.polynomial.legendre.leggauss(8)
            start = odd[-1] + 1
            tail = 2 * start / (1 + nodes)
            odd, weights = np.append(odd, tail), np.append(weights, gauss * tail**2 / (4 * start))
        section = CrossSection(slab, odd * np.pi / slab.length)
        columns = []
        for rib in range(slab.ribs):
            for freedom in (W, THETA):
                unit = np.zeros((len(odd), slab.ribs, 4))
                unit[:, rib, freedom] = 2 / slab.length * weights
                columns.append(section.solve(unit)[..., W:].sum(0).ravel())
        return np.stack(columns, 1)


class PlateCase:
    """The response to one loading, from `FoldedPlate.solve`.

    `rib` counts from 0 at y = 0. Arguments may be arrays, which broadcast. Where a converged force
    jumps, `side` picks the side; a truncated series has no jumps. `interior_reactions` holds the
    upward force on each rib between two spans.
    """

    def __init__(
        self,
        section: CrossSection,
        movements: Floats,
        lines: dict[float, Floats],
        direct: Floats,
        interior_reactions: Floats,
        *,
        converged: bool,
    ) -> None:
        """`lines` has the load's terms by y; `direct` rows of (rib, x, upward force, couple)."""
        self.interior_reactions = interior_reactions
        self._section, self._movements, self._lines = section, movements, lines
        self._moments, self._torques = section.rib_forces(movements)
        self._direct = direct if converged else direct[:0]
        if converged:
            alpha = section.alpha[:, None]
            owner = direct[:, :1] == np.arange(section.slab.ribs)
            terms = _sine_terms(section.slab, section.alpha, direct[:, 1])
            # Fading the last terms out removes the ripple that a sudden cut would leave.
            fade = np.exp(-20 * (alpha / alpha[-1]) ** 8)
            self._moments = fade * (self._moments + terms @ (owner * direct[:, 2:3]) / alpha**2)
            self._torques = fade * (self._torques - terms @ (owner * direct[:, 3:4]) / alpha)

    def moment(self, rib: ArrayLike, x: ArrayLike) -> Floats:
        """A rib's sagging moment about the slab's mid-plane, in force × length.

        It is the rib's own moment plus that of its axial force.

        Args:
            rib: The rib's number, counted from 0 at y = 0.
            x: The distance along the ribs from the first support.
        """
        rib, x = self._on_ribs(rib, x)
        owner, at, force, _ = self._direct.T
        length = self._section.slab.length
        beam = np.minimum(x[..., None], at) * (length - np.maximum(x[..., None], at)) / length
        series = self._sum(np.sin, self._moments, rib, x)
        moment: Floats = series - (beam * (owner == rib[..., None])) @ force
        return moment

    def shear(self, rib: ArrayLike, x: ArrayLike, side: Side = "after") -> Floats:
        """A rib's shear force, which is the slope of `moment` along x.

        Args:
            rib: The rib's number, counted from 0 at y = 0.
            x: The distance along the ribs from the first support.
            side: "before" or "after" x, where the force jumps.
        """
        amplitudes = self._moments * self._section.alpha[:, None]
        return self._jumping(amplitudes, -self._direct[:, 2], rib, x, side)

    def torsion(self, rib: ArrayLike, x: ArrayLike, side: Side = "after") -> Floats:
        """The torque in the full-depth rib, by the right-hand rule about the outward normal.

        Args:
            rib: The rib's number, counted from 0 at y = 0.
            x: The distance along the ribs from the first support.
            side: "before" or "after" x, where the force jumps.
        """
        return self._jumping(self._torques, self._direct[:, 3], rib, x, side)

    def deflection(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """The downward deflection at any point, on a rib or between two, as a length.

        Args:
            x: The distance along the ribs from the first support.
            y: The distance across the ribs from the axis of the first.
        """
        section = self._section
        x, y = _on_slab(section.slab, *_together(x=_numbers("x", x), y=_numbers("y", y)))
        deflection = np.empty(x.shape)
        for line in np.unique(y).tolist():
            ribs, shapes = section.shapes(line)
            upwards = (shapes * self._movements[:, ribs, W:]).sum((1, 2))
            for loaded, terms in self._lines.items():
                upwards += terms * section.local_deflection(line, loaded)
            along = x[y == line]
            first = np.zeros(len(along), np.intp)
            deflection[y == line] = self._sum(np.sin, -upwards[:, None], first, along)
        return deflection[()]

    def _sum(self, wave: np.ufunc, amplitudes: Floats, column: Ints, x: Floats) -> Floats:
        """The series in a `column` of amplitudes at each x, a block of points at a time."""
        alpha, total = self._section.alpha, np.empty(x.size)
        size = _MOST_TERMS // len(alpha)
        for start in range(0, x.size, size):
            block = slice(start, start + size)
            terms = wave(np.outer(x.flat[block], alpha)) * amplitudes.T[column.flat[block]]
            total[block] = terms.sum(axis=1)
        return total.reshape(x.shape)

    def _jumping(
        self, amplitudes: Floats, jumps: Floats, rib: ArrayLike, x: ArrayLike, side: Side
    ) -> Floats:
        """A cosine series, plus a lone beam's force, which drops by `jumps` at the direct loads."""
        if side not in ("before", "after"):
            raise ModelError(Problem(("side",), unknown("side", side, ("before", "after"))))
        rib, x = self._on_ribs(rib, x)
        owner, at = self._direct.T[:2]
        length = self._section.slab.length
        nudge = _ROUND_OFF * length
        # There is only one side at each end: a load on a support goes straight into it.
        cut = np.clip(x + (nudge if side == "after" else -nudge), nudge, length - nudge)
        beam = (cut[..., None] < at) - at / length
        series = self._sum(np.cos, amplitudes, rib, x)
        force: Floats = series + (beam * (owner == rib[..., None])) @ jumps
        return force

    def _on_ribs(self, rib: ArrayLike, x: ArrayLike) -> tuple[Ints, Floats]:
        slab = self._section.slab
        index, x = _together(rib=_numbers("rib", rib), x=_numbers("x", x))
        if (wrong := index[~np.isin(index, np.arange(slab.ribs))]).size:
            mend = f"there is no rib {wrong[0]:g}; give a whole number from 0 to {slab.ribs - 1}."
            raise ModelError(Problem(("rib",), mend))
        return index.astype(np.intp), _on_slab(slab, x, np.zeros_like(x))[0]


def _sine_terms(slab: RibbedSlab, alpha: Floats, x: Floats) -> Floats:
    """The Fourier coefficients (harmonics, loads) of unit loads at `x`."""
    return 2 / slab.length * np.sin(alpha[:, None] * x)


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        numbers = np.asarray(values)
    except ValueError:
        numbers = np.asarray(None)
    if numbers.dtype.kind not in "iuf" or not np.isfinite(numbers).all():
        raise ModelError(Problem((name,), "give finite numbers, in rows of equal length."))
    return numbers.astype(float)


def _together(**arrays: Floats) -> tuple[Floats, Floats]:
    try:
        first, second = np.broadcast_arrays(*arrays.values())
    except ValueError:
        raise ModelError(f"{' and '.join(arrays)} differ in shape; make them broadcast.") from None
    return first, second


def _on_slab(slab: RibbedSlab, x: Floats, y: Floats, *path: str) -> tuple[Floats, Floats]:
    """The points, moved onto the slab if only round-off puts them outside it."""
    overhang = slab.widths[0] / 2
    problems, inside = [], []
    for name, values, low, high in (
        ("x", x, 0.0, slab.length),
        ("y", y, -overhang, slab.y[-1] + overhang),
    ):
        inside.append(np.asarray(np.clip(values, low, high)))
        outside = np.flatnonzero(abs(inside[-1] - values) > _ROUND_OFF * (high - low))
        for k in outside[: 20 if path else 1].tolist():
            mend = f"{values.flat[k]:g} is off the slab; give a value from {low:g} to {high:g}."
            problems.append(Problem((*path, k, name) if path else (name,), mend))
    if problems:
        raise ModelError(problems)
    return inside[0], inside[1]

"""The direct design method for two-way slabs, after ACI 318-11, sections 13.2 and 13.6.

`l1` is the span along the frame and `l2` its width, both between centres. Beams and slab are of one
concrete unless a `modular_ratio`, the beam's E over the slab's, is given.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from grillage.errors import ModelError, Problem
from grillage.hand import _inputs as require

__all__ = [
    "BeamSection",
    "SpanMoments",
    "StripMoments",
    "beam_section",
    "column_moment",
    "column_strip_width",
    "span_moments",
    "strip_moments",
    "torsion_constant",
]

Location = Literal["exterior", "positive", "interior"]
SpanKind = Literal["inner", "unrestrained", "beams", "flat", "edge beam", "restrained"]

# 13.6.3: shares of the static moment at the outer support, in the span and at the inner support.
_ALONG = {
    "inner": (0.65, 0.35, 0.65),
    "unrestrained": (0.0, 0.63, 0.75),
    "beams": (0.16, 0.57, 0.70),
    "flat": (0.26, 0.52, 0.70),
    "edge beam": (0.30, 0.50, 0.70),
    "restrained": (0.65, 0.35, 0.65),
}
# 13.6.4: the column strip's share with no beam along the frame.
_WITHOUT_BEAM = {"exterior": 0.75, "positive": 0.60, "interior": 0.75}


def torsion_constant(rectangles: Sequence[tuple[float, float]]) -> float:
    """The torsion constant C = Σ (1 - 0.63 x/y) x³ y / 3, in length⁴; x is the shorter side.

    Args:
        rectangles: The two sides of each rectangle of the section, in either order.

    Example:
        >>> round(torsion_constant([(30, 60), (43, 17)]), -3)
        423000.0
    """
    require.positive(rectangles=rectangles)
    x, y = np.sort(require.each("rectangles", rectangles, len(rectangles), 2), axis=1).T
    return float(np.sum((1 - 0.63 * x / y) * x**3 * y / 3))


@dataclass(frozen=True)
class BeamSection:
    """A beam with its flanges. `C` is its torsion constant and `I` its second moment of area."""

    flange: float
    """On each side that has one."""
    C_whole_flange: float
    C_whole_web: float
    C: float
    """The larger of the two."""
    I: float

    def alpha(self, slab_I: float, modular_ratio: float = 1.0) -> float:
        """The beam's bending stiffness over that of the slab between the panels' centre lines.

        Args:
            slab_I: The second moment of area of the slab, in length⁴.
            modular_ratio: The beam's elastic modulus over the slab's.
        """
        require.positive(slab_I=slab_I, modular_ratio=modular_ratio)
        return modular_ratio * self.I / slab_I

    def beta_t(self, slab_I: float, modular_ratio: float = 1.0) -> float:
        """An edge beam's torsional stiffness over the bending stiffness of the slab.

        Args:
            slab_I: The second moment of area of a slab as wide as the beam is long, in length⁴.
            modular_ratio: The beam's elastic modulus over the slab's.
        """
        require.positive(slab_I=slab_I, modular_ratio=modular_ratio)
        return modular_ratio * self.C / (2 * slab_I)


def beam_section(*, b: float, h: float, t: float, flanges: Literal[1, 2]) -> BeamSection:
    """A beam with the slab that acts with it: as far as h - t on each side, but at most 4 t.

    Args:
        b: The web's width. Where there is no beam, give the column's size along the frame.
        h: The overall depth. Where there is no beam, it equals `t`.
        t: The slab's thickness.
        flanges: 1 for an edge beam, or 2 for an inner one.

    Returns:
        The width of each flange, and the section's constants in length⁴.

    Example:
        >>> edge = beam_section(b=30, h=60, t=17, flanges=1)
        >>> print(edge.flange, f"{edge.beta_t(slab_I=600 * 17**3 / 12):.2f}")
        43 0.86
    """
    require.positive(b=b, h=h, t=t)
    if h < t:
        raise ModelError(Problem(("h",), "`h` is the overall depth; make it at least `t`."))
    if flanges not in (1, 2):
        raise ModelError(Problem(("flanges",), "give 1 for an edge beam or 2 for an inner one."))
    stem = h - t
    flange = min(stem, 4 * t)
    width = b + flanges * flange
    splits = ([(width, t), (b, stem)], [(b, h), *[(flange, t)] * flanges])
    by_flange, by_web = (torsion_constant([r for r in split if min(r) > 0]) for split in splits)
    slab, web = width * t, b * stem
    I = (slab * t**2 + web * stem**2) / 12 + slab * web / (slab + web) * (h / 2) ** 2
    return BeamSection(flange, by_flange, by_web, max(by_flange, by_web), I)


def column_strip_width(l1: float, l2: float) -> float:
    """The width of the column strip on one side of the column line.

    Args:
        l1: The span along the frame, between the centres of the supports.
        l2: The span across the frame on that side.

    Example:
        >>> column_strip_width(7.6, 6.0)
        1.5
    """
    require.positive(l1=l1, l2=l2)
    return min(l1, l2) / 4


@dataclass(frozen=True)
class SpanMoments:
    """Across the frame's whole width. In an inner span both ends count as interior."""

    static: float
    exterior: float
    positive: float
    interior: float


def span_moments(*, q: float, l2: float, clear_span: float, kind: SpanKind) -> SpanMoments:
    """The static moment of one span, and its shares along the span (13.6.2 and 13.6.3).

    Args:
        q: The factored load, in force / length².
        l2: The frame's width.
        clear_span: The span between the faces of the supports.
        kind: "inner" for an inner span. An end span is "unrestrained" or "restrained" at its edge,
            or has "beams" between all supports, only an "edge beam", or is "flat".

    Returns:
        Moments across the frame's width, in force × length. Hogging is negative, at the faces.

    Example:
        >>> found = span_moments(q=10, l2=5, clear_span=4, kind="flat")
        >>> print(f"{found.static:.0f} {found.positive:.0f} {found.interior:.0f}")
        100 52 -70
    """
    require.positive(l2=l2, clear_span=clear_span)
    require.finite(q=q)
    exterior, positive, interior = require.chosen("kind", kind, _ALONG)
    static = q * l2 * clear_span**2 / 8
    return SpanMoments(static, -exterior * static, positive * static, -interior * static)


@dataclass(frozen=True)
class StripMoments:
    """A frame's moment by strip. `strip_share` is the column strip's share of the whole."""

    strip_share: float
    beam_share: float
    """Of the column strip's moment."""
    column_strip: float
    beam: float
    column_strip_slab: float
    middle_strip: float


def strip_moments(
    moment: float, at: Location, *, l1: float, l2: float, alpha: float = 0.0, beta_t: float = 0.0
) -> StripMoments:
    """Shares a frame's moment across its width, by interpolation in the tables of 13.6.4.

    Args:
        moment: The moment across the frame's whole width, in force × length.
        at: "exterior" or "interior" for a support, or "positive" for the span.
        l1: The span along the frame, between the centres of the supports.
        l2: The frame's width, from half to twice `l1`.
        alpha: The relative stiffness of the beam along the frame; see `BeamSection.alpha`.
        beta_t: The relative torsional stiffness of the edge beam; see `BeamSection.beta_t`.

    Returns:
        The moments in the beam, in the rest of the column strip, and in the middle strip.

    Example:
        >>> found = strip_moments(-9.9, "exterior", l1=7.6, l2=6, alpha=7.22, beta_t=0.86)
        >>> print(f"{found.strip_share:.3f} {found.column_strip_slab:.2f}")
        0.936 -1.39
    """
    require.finite(moment=moment)
    require.positive(l1=l1, l2=l2)
    require.not_negative(alpha=alpha, beta_t=beta_t)
    if not 0.5 - 1e-9 <= l2 / l1 <= 2 + 1e-9:
        raise ModelError(Problem(("l2",), "the tables hold only for l2/l1 from 0.5 to 2."))
    beam = min(alpha * l2 / l1, 1.0)
    with_beam = float(np.interp(l2 / l1, [0.5, 1, 2], [0.90, 0.75, 0.45]))
    share = beam * with_beam + (1 - beam) * require.chosen("at", at, _WITHOUT_BEAM)
    if at == "exterior":
        share = 1 - (1 - share) * min(beta_t / 2.5, 1.0)
    strip, to_beam = share * moment, 0.85 * beam
    return StripMoments(
        share, to_beam, strip, to_beam * strip, (1 - to_beam) * strip, moment - strip
    )


def column_moment(*, dead: float, live: float, l2: float, longer: float, shorter: float) -> float:
    """The moment in the inner columns above and below together, in force × length (13.6.9).

    The longer span carries half of the live load, and the shorter one carries none.

    Args:
        dead, live: The factored loads, in force / length².
        l2: The frame's width.
        longer, shorter: The clear spans on the two sides of the column.

    Example:
        >>> round(column_moment(dead=8, live=6, l2=5, longer=7, shorter=6), 2)
        87.85
    """
    require.positive(l2=l2, longer=longer, shorter=shorter)
    require.finite(dead=dead, live=live)
    if longer < shorter:
        raise ModelError(Problem(("longer",), "it is less than `shorter`; swap them."))
    return 0.07 * l2 * ((dead + live / 2) * longer**2 - dead * shorter**2)

"""The methods that treat one edge beam and the span beside it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from grillage import hand
from grillage.hand.cakiroglu.edge import FarEnd
from grillage.hand.ribs import tributary_widths
from grillage.studies.compare.layout import Layout
from grillage.studies.compare.one_way import (
    beam_answers,
    by_distribution,
    require_centred,
    require_concentric,
    rib_keys,
    ribs_shown,
)
from grillage.studies.compare.study import Broken, Study, alike, assume, stubs
from grillage.studies.compare.supports import Support


@dataclass(frozen=True)
class Edge:
    """The first (`end` 0) or last (1) support of the ribs, and what its methods share."""

    layout: Layout
    end: int

    @property
    def support(self) -> Support:
        return self.layout.supports[-self.end]

    @property
    def overhang(self) -> float:
        return self.layout.on_ribs.cantilevers[self.end]

    @property
    def eccentricity(self) -> float:
        """Towards the span."""
        return self.layout.eccentricity(self.support) * (1 - 2 * self.end)

    @property
    def is_one_framed_span(self) -> bool:
        return len(self.layout.spans) == 1 and all(s.is_beam for s in self.layout.supports)

    @property
    def columns(self) -> float:
        """Doubled for a single bay, which is mirrored into an endless floor."""
        layout = self.layout
        return layout.columns(self.support, layout.line) / layout.share(layout.line)

    @property
    def bays(self) -> list[float]:
        """The bay that is compared, and the one across the column line from it."""
        layout = self.layout
        other = layout.bay_index - layout.towards * (not layout.is_single_bay)
        return [layout.bay, layout.bays[other]]

    def require_symmetry(self) -> None:
        layout, other = self.layout, Edge(self.layout, 1 - self.end)
        pairs = [
            (self.overhang, other.overhang),
            (self.eccentricity, other.eccentricity),
            (layout.on_ribs.equivalent(0), layout.on_ribs.equivalent(1)),
            *([layout.GJ(s, bay) for s in layout.supports] for bay in range(len(layout.bays))),
            *(
                [layout.columns(s, line) for s in layout.supports]
                for line in range(len(layout.lines))
            ),
        ]
        assume(all(alike(*pair) for pair in pairs), "the single span is not symmetrical")

    def require_plain(self) -> None:
        """No tie beam, and no load along the column line."""
        layout = self.layout
        assume(not any(layout.ties(layout.line)), "a tie beam links the columns")
        assume(not layout.has_line_load(layout.line), "a load lies along the column line")

    def require_bare(self) -> None:
        self.require_plain()
        assume(not self.eccentricity, "the beam is eccentric to its columns")
        assume(not self.overhang, "the ribs overhang the beam")

    @cached_property
    def inputs(self) -> dict[str, Any]:
        """Per width, with the inner supports free to turn."""
        layout, end = self.layout, self.end
        if self.is_one_framed_span:
            self.require_symmetry()
            hinged, carry = self.overhang, -1.0
        else:
            clamps = [np.inf if support.clamped else 0.0 for support in layout.supports]
            unit = hand.RibLoads(cantilevers=(end - 1, -end))
            hinged, carry = (
                hand.continuous_beam(layout.spans, loads, springs=clamps)[-end, 1 - end]
                for loads in (layout.on_ribs.rib_loads, unit)
            )
        return {
            "EI": layout.EI,
            "span": layout.spans[-end],
            "q": layout.on_ribs.equivalent(end),
            "GJ": layout.GJ(self.support, layout.bay_index),
            "support_moment": float(hinged),
            "carry_over": float(carry),
        }

    def rib(self, name: str, near: float, far: float | None, free: float) -> dict[str, float]:
        """One rib's end span, or its near end alone if the method does not give the far one."""
        layout = self.layout
        keys = rib_keys(layout, self.end * (len(layout.spans) - 1), name)[:: 1 - 2 * self.end]
        if far is None:
            return {keys[0]: near}
        return dict(zip(keys, (near, free + (near + far) / 2, far), strict=True))

    def per_width(self, name: str, width: float, on_beam: float) -> dict[str, float]:
        far = self.inputs["support_moment"] - self.inputs["carry_over"] * on_beam
        free = self.layout.on_ribs.free_moments[-self.end]
        return self.rib(name, width * (on_beam + self.overhang), width * far, width * free)

    def answers(self, bar: hand.TorsionBar, column: float) -> dict[str, float]:
        """`column` is for an endless floor, which has no edge ribs: those get no answer."""
        layout, share = self.layout, self.layout.share(self.layout.line)
        found = beam_answers(self.support, float(bar.torque(layout.first_share)), share * column)
        for name, at in ribs_shown(layout).items():
            if at or not layout.is_single_bay:
                found |= self.per_width(name, layout.spacing, float(bar.rib_moment(at)))
        return found


def _hyperbolic(edge: Edge) -> dict[str, float]:
    edge.require_bare()
    bars = [hand.fixed_edge_beam(**edge.inputs, bay=bay) for bay in edge.bays]
    return edge.answers(bars[0], sum(float(bar.torque(0)) for bar in bars))


def _halbritter(edge: Edge) -> dict[str, float]:
    edge.require_bare()
    edge.layout.require_repeating([edge.support])
    found = hand.halbritter.slab(**edge.inputs, bay=edge.layout.bay, columns=edge.columns)
    return edge.answers(found.bar, found.column_moment)


def _halbritter_beams(edge: Edge) -> dict[str, float]:
    edge.require_bare()
    layout, given = edge.layout, edge.inputs
    layout.require_repeating([edge.support])
    require_centred(layout)
    count, share = len(layout.places), layout.share(layout.line)
    widths = tributary_widths(np.r_[0.0, layout.places], layout.bay)[: (count + 1) // 2 + 1]
    each = {key: given[key] * widths for key in ("q", "support_moment")} | {"EI": layout.rib_EI}
    solved = hand.halbritter.t_beams(
        **given | each, bay=layout.bay, columns=edge.columns, count=count, spacing=layout.spacing
    )
    found = beam_answers(edge.support, solved.torques[0], share * solved.column_moment)
    if not layout.is_single_bay:
        found |= edge.per_width("column", widths[0], solved.moments[0] / widths[0])
    middle = len(widths) - 1
    return found | edge.per_width("middle", widths[middle], solved.moments[middle] / widths[middle])


def _schmid_beam(edge: Edge) -> hand.schmid.EdgeBeam:
    layout = edge.layout
    layout.require_frame()
    edge.require_plain()
    layout.require_repeating([edge.support], period=2)
    reaction = layout.on_ribs.end_reaction(edge.end, edge.inputs["support_moment"], edge.overhang)
    return hand.schmid.edge_beam(
        **edge.inputs,
        bays=edge.bays,
        overhang=edge.overhang,
        reaction=(reaction + layout.beam_weight(edge.support)) * sum(edge.bays) / 2,
        eccentricity=edge.eccentricity,
    )


def _schmid(edge: Edge, levels: Callable[[], list[Layout]]) -> dict[str, float]:
    """By Kani's iteration over all the storeys."""
    layout, own = edge.layout, _schmid_beam(edge)
    name, twice = edge.support.columns[layout.line].name, 1 / layout.share(layout.line)
    beams = []
    for other in levels():
        try:
            there = Edge(other, edge.end)
            other.require_frame()
            columns = there.support.columns if there.support.is_beam else ()
            in_line = columns and columns[other.line].name == name and other.axis == layout.axis
            assume(in_line, f"column {name} does not carry a matching edge beam")
            beams.append(own if other is layout else _schmid_beam(there))
        except Broken as reason:
            raise Broken(f"on level {other.number}, {reason}") from None
    pairs = [stubs(layout.plan, other.number, name, layout.axis) for other in levels()]
    below, above = [pair[0] for pair in pairs if pair[0]], pairs[-1][1]
    solved = hand.schmid.kani(
        beams,
        [twice * stub.EI / stub.height for stub in below],
        fixity=below[0].fixity or 0.0,
        above=twice * above.stiffness() if above else 0.0,
    )
    joint = solved.joints[layout.number - 1]
    return edge.answers(joint.bars[0], joint.column_moment)


def _cakiroglu(edge: Edge) -> dict[str, float]:
    """Part I, by relaxation along the whole beam."""
    layout, support, end = edge.layout, edge.support, edge.end
    require_concentric(layout)
    far_end: FarEnd = "fixed" if layout.supports[1 - 3 * end].clamped else "pinned"
    if len(layout.spans) > 1:
        far_end = "fixed" if far_end == "fixed" else "continuous"
    elif edge.is_one_framed_span:
        edge.require_symmetry()
        far_end = "symmetric"
    lines, line = range(len(layout.lines)), layout.line
    on_lines = [layout.on_tie(index) for index in lines]
    overhung = edge.overhang or on_lines[line].cantilevers[end]
    assume(not overhung, "the ribs overhang a beam whose bays differ")
    solved = hand.cakiroglu.relax(
        EI=layout.EI,
        span=layout.spans[-end],
        q=layout.on_ribs.equivalent(end),
        GJ=[layout.GJ(support, bay) for bay in range(len(layout.bays))],
        bays=[layout.clear_bay(bay) for bay in range(len(layout.bays))],
        columns=[layout.columns(support, index, at_a_floor=0.5) for index in lines],
        far_end=far_end,
        tie_EI=[layout.excess_EI(index)[-end] for index in lines],
        tie_load=[loading.equivalent(end) for loading in on_lines],
    )
    bar = solved.bars[layout.bay_index]

    def along_bar(distance: float) -> float:
        clear = max(distance - layout.absorbed(line), 0.0)
        return clear if layout.towards > 0 else bar.length - clear

    beside = along_bar(layout.first_share + layout.absorbed(line) / 2)
    found = beam_answers(edge.support, float(bar.torque(beside)), solved.column_moments[line])
    half = layout.spacing / 2 * all(map(layout.has_rib, lines))
    found[f"torque.{support.name}.largest"] = max(
        np.abs(each.torque([half, each.length - half])).max() for each in solved.bars
    )
    for name, at in ribs_shown(layout).items():
        width = layout.spacing * (layout.share(line) if name == "column" else 1)
        near = width * float(bar.rib_moment(along_bar(at)))
        free = width * layout.on_ribs.free_moments[-end]
        if name == "column":
            near, free = near + solved.tie_moments[line], free + on_lines[line].free_moments[-end]
        far = {"symmetric": near, "pinned": 0.0}.get(str(far_end))
        found |= edge.rib(name, near, far, free)
    return found


def edge_methods(study: Study, layout: Layout, levels: Callable[[], list[Layout]]) -> None:
    methods: dict[str, Callable[[Edge], dict[str, float]]] = {
        "hyperbolic": _hyperbolic,
        "halbritter": _halbritter,
        "halbritter_beams": _halbritter_beams,
        "schmid": lambda edge: _schmid(edge, levels),
    }
    for name, method in methods.items():
        _at_each_edge(study, layout, name, method)

    # Part I is exact for one symmetrical span, and is all that there is for unequal bays.
    if _holds(layout.require_frame) and (
        _holds(lambda: _require_part_one(layout))
        or not _holds(lambda: layout.require_repeating(layout.supports))
    ):
        _at_each_edge(study, layout, "cakiroglu", _cakiroglu)
    else:
        with study.attempt("cakiroglu") as found:
            found |= by_distribution(layout)


def _require_part_one(layout: Layout) -> None:
    edge = Edge(layout, 0)
    assume(
        edge.is_one_framed_span and not edge.overhang,
        "the ribs have more than one span, or overhang",
    )
    edge.require_symmetry()


def _holds(requirement: Callable[[], object]) -> bool:
    try:
        requirement()
    except Broken:
        return False
    return True


def _at_each_edge(
    study: Study, layout: Layout, name: str, method: Callable[[Edge], dict[str, float]]
) -> None:
    edges = [edge for edge in (Edge(layout, 0), Edge(layout, 1)) if edge.support.is_beam]
    with study.attempt(name):
        layout.require_frame()
        assume(edges, "no beam carries the ribs' ends")
        layout.require_even_load()
        for edge in edges:
            with study.attempt(name, f"beam {edge.support.name}") as found:
                found |= method(edge)

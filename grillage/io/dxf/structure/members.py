"""From lengths as drawn to continuous members, sized by their labels, that meet their supports."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely

from grillage.io.dxf.drawing.labels import Labels, is_about_ribs, mark
from grillage.io.dxf.drawing.records import Text
from grillage.io.dxf.structure.faces import Context
from grillage.io.dxf.structure.records import Column, Member, Notes
from grillage.io.dxf.structure.sides import SAME, Side, neighbours, spot

_WIDEST_GAP = 3.1
_NEAR_MISS = 0.15
_SLIP = 0.04


def continuous(
    lengths: Sequence[Member], solids: Sequence[shapely.Polygon], bare_gap: float
) -> list[Member]:
    """Joins lengths of one width on one line across whatever interrupts their faces.

    That is one of `solids`, a member that crosses, or nothing at all for up to `bare_gap`.
    """
    lengths = sorted(lengths, key=lambda one: (one.width is None, -one.axis.length))
    near = neighbours([one.axis.line for one in lengths], _WIDEST_GAP)
    tree, taken, found = shapely.STRtree(solids), set[int](), []

    def is_bridged(gap: Side, others: list[int]) -> bool:
        cover = list(tree.geometries[tree.query(gap.line, "intersects")])
        for other in (lengths[k] for k in others):
            reach = other.axis.part(-2 * member.breadth, other.axis.length + 2 * member.breadth)
            if (
                other.axis.takes(-2 * member.breadth, other.axis.length + 2 * member.breadth)
                and gap.crossing(reach, 0) is not None
            ):
                cover.append(reach.strip(other.breadth))
        spare = 2 * _NEAR_MISS if cover else 0.0
        return gap.line.difference(shapely.union_all(cover)).length <= max(bare_gap, spare)

    for index, member in enumerate(lengths):
        if index in taken:
            continue
        taken.add(index)
        waiting = list(near[index])
        while waiting:
            other, axis = waiting.pop(), member.axis
            if (
                other in taken
                or not (run := axis.beside(lengths[other].axis))
                or abs(run[2]) > 1.5 * SAME
            ):
                continue
            first, last, width = min(run[0], 0), max(run[1], axis.length), lengths[other].width
            if (width and abs(width - (member.width or 0)) > SAME) or not axis.takes(first, last):
                continue
            gap = (axis.length, run[0]) if run[0] > 0 else (run[1], 0.0)
            if gap[1] - gap[0] <= SAME or is_bridged(axis.part(*gap), near[other]):
                member = replace(member, axis=axis.part(first, last))
                taken.add(other)
                waiting += [*near[other], *near[index]]
        found.append(member)
    return found


def labelled(
    members: list[Member], kind: str, context: Context, caps: Sequence[complex]
) -> list[Member]:
    """With the sizes that stand beside them. A member whose spans differ is divided."""
    schedule = {
        mark(text.words): text.words
        for text in context.texts
        if text.part in ("", kind) and context.labels.section(text.words)
    }
    tree = shapely.STRtree([member.axis.line for member in members])
    offers: dict[int, list[tuple[float, Member]]] = defaultdict(list)
    for text in context.texts:
        if text.part not in ("", kind) or is_about_ribs(text.words) or _is_a_columns(text, context):
            continue
        name = mark(text.words)
        words = schedule.get(name, text.words) if name == text.words else text.words
        nearby = tree.query(spot(text.at), "dwithin", _WIDEST_GAP).tolist()
        misfits = [(misfit, k) for k in nearby if (misfit := _misfit(members[k], text)) is not None]
        for _, index in sorted(misfits):
            if sized := _sized(members[index], kind, words, text.part == kind, context.labels):
                offers[index].append((sized.axis.local(text.at).real, sized))
                context.notes.labels[words] = None
                break
        else:
            if misfits and kind == "beams" and context.labels.section(words):
                context.notes.skip(
                    "sizes that do not fit the width of the beam beside them", text.at
                )
    return [
        part
        for index, member in enumerate(members)
        for part in _divided(
            member, sorted(offers[index], key=lambda offer: offer[0]), context, caps
        )
    ]


def _is_a_columns(text: Text, context: Context) -> bool:
    size = None if text.part else context.labels.section(text.words)
    reach = 0.8 + text.height * (1 + len(text.words) / 2)
    return size is not None and any(
        abs(column.at - text.at) < reach
        and (
            column.b is None
            or abs(min(size) - min(column.b, column.h or 0))
            + abs(max(size) - max(column.b, column.h or 0))
            < SAME
        )
        for column in context.columns
    )


def _misfit(member: Member, text: Text) -> float | None:
    local = member.axis.local(text.at)
    clear = max(abs(local.imag) - member.breadth / 2, 0)
    if not 0 <= local.real <= member.axis.length or clear > 0.6 + 2 * text.height:
        return None
    return (
        clear
        + abs(local.imag) / 100
        + abs((text.direction / member.axis.direction(local.real)).imag)
    )


def _sized(member: Member, kind: str, words: str, is_own: bool, labels: Labels) -> Member | None:
    if kind == "bearings":
        return replace(member, clamped=True) if "clamped" in words.lower() else None
    if kind == "walls":
        thickness = labels.thickness(words) if is_own or "wall" in words.lower() else None
        return replace(member, width=member.width or thickness) if thickness else None
    if not (size := labels.section(words, member.width)):
        return None
    top = labels.setting(words, "top")
    return replace(member, width=size[0], depth=size[1], top=top, name=mark(words))


def _divided(
    member: Member, offers: list[tuple[float, Member]], context: Context, caps: Sequence[complex]
) -> Iterator[Member]:
    if not offers:
        yield member
        return
    axis, first, names = member.axis, 0.0, {offers[0][1].name}
    for (low, before), (high, after) in pairwise(offers):
        if replace(before, name="") != replace(after, name=""):
            place = _change(member, low, high, context, caps)
            if place - first > SAME:
                yield replace(
                    before,
                    axis=axis.part(first, place),
                    name=names.pop() if len(names) == 1 else "",
                )
                first = place
            names = set()
        names.add(after.name)
    if axis.length - first > SAME:
        yield replace(
            offers[-1][1],
            axis=axis.part(first, axis.length),
            name=names.pop() if len(names) == 1 else "",
        )


def _change(
    member: Member, low: float, high: float, context: Context, caps: Sequence[complex]
) -> float:
    """Where the section changes between two labels: at the end of an outline, or at a column."""
    centres = [
        column.at for column in context.columns if column.footprint.dwithin(member.axis.line, SAME)
    ]
    ends, supports = (
        [
            at.real
            for at in map(member.axis.local, points)
            if low < at.real < high and abs(at.imag) < reach
        ]
        for points, reach in ((caps, 2 * SAME), (centres, _WIDEST_GAP))
    )
    target = min(ends, key=lambda place: abs(2 * place - low - high), default=(low + high) / 2)
    support = min(supports, key=lambda place: abs(place - target), default=None)
    if support is not None and (not ends or abs(support - target) < 0.6):
        return support
    if not ends:
        what = (
            "a section changes between two labels with no column between, so the change was placed "
            "midway"
        )
        context.notes.doubt(what, member.axis.point(target))
    return target


def met(
    members: list[Member], others: list[Member], columns: list[Column], notes: Notes
) -> list[Member]:
    """With each end carried to the centre of its column, or the axis of a member that it meets."""
    everything = [*members, *others]
    runs = shapely.STRtree([member.footprint for member in everything])
    posts = shapely.STRtree([column.footprint for column in columns])
    found = []
    for member in members:
        places = []
        for place, outwards in ((0.0, -1), (member.axis.length, 1)):
            end, reach = spot(member.axis.point(place)), member.breadth + _NEAR_MISS
            offers = [
                *(
                    _at_column(member, place, columns[k])
                    for k in posts.query(end, "dwithin", reach)
                ),
                *(
                    _at_member(member, place, everything[k], k < len(members))
                    for k in runs.query(end, "dwithin", reach)
                    if everything[k] is not member
                ),
            ]
            places.append(
                _chosen(member, place, outwards, [offer for offer in offers if offer], notes)
            )
        if places[1] - places[0] > 2 * SAME and member.axis.takes(places[0] + 0.5, places[1] - 0.5):
            member = replace(member, axis=member.axis.part(*places))
        found.append(member)
    return found


def _chosen(
    member: Member, place: float, outwards: int, offers: list[tuple[float, float]], notes: Notes
) -> float:
    """Of the places offered, each with the gap to be closed, the outermost, so that all are met."""
    offers = [(s, gap) for s, gap in offers if (s - member.axis.length / 2) * outwards > 0]
    touching = [s for s, gap in offers if gap <= _SLIP]
    ahead = [s for s, gap in offers if gap <= _NEAR_MISS and (s - place) * outwards > 0]
    if not touching and ahead:
        notes.doubt(
            "members that stopped just short of a support were extended to it",
            member.axis.point(place),
        )
    return max(touching or ahead, key=lambda s: s * outwards, default=place)


def _at_column(member: Member, place: float, column: Column) -> tuple[float, float] | None:
    axis, s = member.axis, member.axis.local(column.at).real
    if not column.footprint.dwithin(spot(axis.point(s)), member.breadth / 2 - SAME):
        return None
    face = Side(axis.point(place, -member.breadth / 2), axis.point(place, member.breadth / 2))
    return s, column.footprint.distance(face.line)


def _at_member(
    member: Member, place: float, other: Member, is_mutual: bool
) -> tuple[float, float] | None:
    axis = member.axis
    s = axis.crossing(other.axis, place)
    if s is None:
        # One in line with it, or tangent to it: they meet halfway, if both move.
        end = axis.point(place)
        tip = axis.local(min((other.axis.start, other.axis.end), key=lambda tip: abs(tip - end)))
        is_short = not 0 <= tip.real <= axis.length
        if is_short and abs(tip.imag) < max(member.breadth, other.breadth) / 2:
            return (place + tip.real) / 2 if is_mutual else tip.real, abs(tip.real - place)
        return None
    along = other.axis.local(axis.point(s)).real
    turn = axis.direction(s) / other.axis.direction(along)
    # The faces of members that meet askew part well before their axes cross.
    reach, others_reach = (
        (first.breadth + second.breadth * abs(turn.real)) / (2 * abs(turn.imag))
        for first, second in ((other, member), (member, other))
    )
    beyond = max(-along, along - other.axis.length) - others_reach
    return s, max(abs(s - place) - reach, beyond, 0)

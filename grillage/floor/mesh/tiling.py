"""Covers points with quadrilaterals and triangles whose sides follow some given edges.

It is the constrained Delaunay triangulation, with pairs of triangles joined. A tie is left
unjoined, so that a symmetric set of points gets a symmetric mesh.
"""

from collections import defaultdict
from collections.abc import Callable

import numpy as np
from scipy.spatial import Delaunay

from grillage.arrays import Bools, Floats, Ints
from grillage.errors import ModelError
from grillage.floor.plan.places import figure
from grillage.floor.planar import cross, dot, unit

# The largest cosine of an angle in a quadrilateral, and in one whose corners lie on a circle.
_SKEW, _CYCLIC_SKEW = 0.55, 0.97
_TIE = 1e-7


def tiled(points: Floats, edges: Ints, inside: Callable[[Floats], Bools]) -> Ints:
    """(c, 4): anticlockwise cells whose centres are `inside`. A triangle repeats its last node."""
    # A frame of far points keeps rows of points in line from the hull, where they make slivers.
    middle, size = (points.min(axis=0) + points.max(axis=0)) / 2, np.ptp(points, axis=0).max()
    frame = 2.0 * np.array([[-1, -1], [1, -1], [1, 1], [-1, 1]])
    scaled = np.vstack([(points - middle) / size, frame])
    triangles = Delaunay(scaled).simplices.astype(np.intp)
    fixed = side_keys(edges)[:, 0]
    if (missing := ~np.isin(fixed, side_keys(triangles))).any():
        triangles = _following(scaled, triangles, edges[missing])
    for x, y in points[edges[~np.isin(fixed, side_keys(triangles)), 0]][:1].tolist():
        raise ModelError(
            f"lines nearly meet at ({figure(x)}, {figure(y)}), and cannot be meshed; make them "
            "meet in one point, or move them apart."
        )
    triangles = triangles[(triangles < len(points)).all(axis=1)]
    return _paired(scaled, triangles[inside(points[triangles].mean(axis=1))], fixed)


def side_keys(cells: Ints) -> Ints:
    """A number for each side of each cell, the same from both of its cells."""
    following = np.roll(cells, -1, axis=1)
    return np.asarray(np.minimum(cells, following) << 32 | np.maximum(cells, following))


def shared_sides(keys: Ints) -> Ints:
    """(k, 2): the pairs of places in a flat array of side keys that hold the same side."""
    order = np.argsort(keys, kind="stable")
    same = np.diff(keys[order]) == 0
    return np.column_stack([order[:-1][same], order[1:][same]])


def _following(points: Floats, triangles: Ints, edges: Ints) -> Ints:
    """Clears the triangles that each edge crosses, and fills the hollow on either side of it."""
    third: dict[int, dict[int, int]] = defaultdict(dict)

    def add(a: int, b: int, c: int) -> None:
        third[a][b], third[b][c], third[c][a] = c, a, b

    def remove(a: int, b: int, c: int) -> None:
        del third[a][b], third[b][c], third[c][a]

    def leftness(a: int, b: int, c: int) -> float:
        return float(cross(points[b] - points[a], points[c] - points[a]))

    def fill(a: int, b: int, chain: list[int]) -> None:
        """The chain runs from a to b, on the left of the line between them."""
        if chain:
            cosines = dot(unit(points[a] - points[chain]), unit(points[b] - points[chain]))
            k = int(cosines.argmin())
            add(a, b, chain[k])
            fill(a, chain[k], chain[:k])
            fill(chain[k], b, chain[k + 1 :])

    for triangle in triangles.tolist():
        add(*triangle)
    for start, end in edges.tolist():
        if end in third[start]:
            continue
        right, left = next(
            (b, c)
            for b, c in third[start].items()
            if leftness(start, end, b) <= 0 < leftness(start, end, c)
        )
        remove(start, right, left)
        lefts, rights = [left], [right]
        while (ahead := third[lefts[-1]][rights[-1]]) != end:
            remove(lefts[-1], rights[-1], ahead)
            (lefts if leftness(start, end, ahead) > 0 else rights).append(ahead)
        remove(lefts[-1], rights[-1], end)
        fill(start, end, lefts)
        fill(end, start, rights[::-1])
    return np.array([(a, b, c) for a in third for b, c in third[a].items() if a < min(b, c)])


def _paired(points: Floats, triangles: Ints, fixed: Ints) -> Ints:
    """Joins two triangles wherever each is the other's best partner."""
    keys = side_keys(triangles).ravel()
    pairs = shared_sides(keys)
    owner, side = np.divmod(pairs[~np.isin(keys[pairs[:, 0]], fixed)], 3)
    quads = triangles[owner[:, [0, 1, 0, 0]], (side[:, [0, 1, 0, 0]] + [0, 2, 1, 2]) % 3]
    ahead = unit(points[np.roll(quads, -1, axis=1)] - points[quads])
    behind = -np.roll(ahead, 1, axis=1)
    cosines = dot(ahead, behind)
    cyclic = np.abs(cosines[:, 1] + cosines[:, 3]) < _TIE
    skew = np.abs(cosines).max(axis=1)
    fit = (cross(ahead, behind) > 0).all(axis=1) & (skew < np.where(cyclic, _CYCLIC_SKEW, _SKEW))
    # Either diagonal of a cyclic quadrilateral may have been drawn, so it goes first.
    owner, quads, score = owner[fit], quads[fit], (skew - cyclic)[fit]
    taken, joined = np.zeros(len(triangles), dtype=bool), [quads[:0]]
    while len(owner):
        best = np.full(len(triangles), np.inf)
        np.minimum.at(best, owner.ravel(), score.repeat(2))
        is_best = score[:, None] < best[owner] + _TIE
        alone = np.bincount(owner[is_best], minlength=len(triangles)) == 1
        chosen = (is_best & alone[owner]).all(axis=1)
        if not chosen.any():
            break
        joined.append(quads[chosen])
        taken[owner[chosen]] = True
        left = ~taken[owner].any(axis=1)
        owner, quads, score = owner[left], quads[left], score[left]
    return np.concatenate([*joined, triangles[~taken][:, [0, 1, 2, 2]]])

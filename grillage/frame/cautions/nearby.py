"""What the searches for things that touch have in common."""

from collections.abc import Iterator

import numpy as np

from grillage.arrays import Floats, Ints

NEAR = 1e-3
"""Things touch if they are closer than this share of an element's length."""

_MOST_ALIKE = 10
_AT_ONCE = 2000


def first_few(warnings: list[str]) -> list[str]:
    more = len(warnings) - _MOST_ALIKE
    return warnings[:_MOST_ALIKE] + [
        f"further warnings of the same kind are not shown ({more:,} more)."
    ] * (more > 0)


def overlapping(
    centres: Floats, radii: Floats, other_centres: Floats, other_radii: Floats
) -> Iterator[tuple[Ints, Ints]]:
    """The pairs of one sphere from each set that overlap, a batch at a time."""
    from scipy.spatial import KDTree

    def by_size(centres: Floats, radii: Floats, most: int) -> Iterator[tuple[Ints, KDTree]]:
        """One large sphere must not widen the search round all the small ones."""
        size = np.frexp(radii)[1]
        for alike in (np.flatnonzero(size == each) for each in np.unique(size)):
            for some in np.split(alike, range(most, len(alike), most)):
                yield some, KDTree(centres[some], balanced_tree=False, compact_nodes=False)

    if not len(radii):
        return
    others = list(by_size(other_centres, other_radii, len(other_radii)))
    for first, tree in by_size(centres, radii, _AT_ONCE):
        for second, other in others:
            reach = float(radii[first].max() + other_radii[second].max())
            found = tree.sparse_distance_matrix(other, reach, output_type="ndarray")
            a, b = first[found["i"]], second[found["j"]]
            close = found["v"] < radii[a] + other_radii[b]
            yield a[close], b[close]

"""Warnings about results that a linear analysis cannot be trusted to give."""

import numpy as np

from grillage.results.state import State

_SHARE_OF_SPAN = 0.1
_TWIST = 0.1


def large_movement(name: str, state: State) -> str | None:
    """Looks at each member's sag and twist, and at all movement against the whole frame's size."""
    structure = state.structure
    parts, lengths = structure.parts, structure.lengths
    if not len(lengths):
        return None
    each, first, last = np.arange(len(lengths)), parts.first[:-1], parts.first[1:] - 1
    span = (parts.position[last] + lengths[last])[parts.of_element]
    start = state.motions(first, 0.0)[parts.of_element, :3]
    end = state.motions(last, lengths[last])[parts.of_element, :3]
    middle, turn = np.hsplit(state.motions(each, lengths / 2), 2)
    share = ((parts.position + lengths / 2) / span)[:, None]
    sag = np.linalg.norm(middle - start * (1 - share) - end * share, axis=1)
    travel = np.linalg.norm([start, middle, end], axis=2).max(axis=0)
    twist = np.abs(np.einsum("ka,ka->k", turn, structure.axes[:, 0]))
    severity = np.maximum(sag / span, travel / structure.size)
    if severity.max() > _SHARE_OF_SPAN:
        k = int(severity.argmax())
        what = f"moves by {max(travel[k], sag[k]):.3g} in {name!r}, more than a tenth of the span"
    elif twist.max() > _TWIST:
        k = int(twist.argmax())
        what = f"twists by {twist[k]:.3g} rad in {name!r}"
    else:
        return None
    return (
        f"{parts.label(k)} {what}, where a linear analysis does not hold; check E, the sections, "
        "the supports, the loads and their units."
    )

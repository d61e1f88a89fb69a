"""Movements too large for a linear analysis."""

import numpy as np

from grillage.results.state import State

_SHARE_OF_SPAN = 0.1
_TWIST = 0.1
# The end slope of a simple span that sags by a tenth.
_TILT = 0.32


def large_movement(name: str, state: State) -> str | None:
    found = _of_members(name, state) or _of_shells(name, state)
    return found and (
        f"{found}, so a linear analysis is not valid; check E, the sections, the supports, the "
        "loads and their units."
    )


def _of_shells(name: str, state: State) -> str | None:
    """A shell has no span of its own, so its slope stands for its sag."""
    structure = state.structure
    if not len(table := structure.shells):
        return None
    motions = state.displacements[table.nodes]
    travel = np.linalg.norm(motions[..., :3], axis=2).max(axis=1)
    tilt = np.linalg.norm(np.cross(motions[..., 3:], structure.facets.axes[:, 2:]), axis=2).max(1)
    if travel.max() > _SHARE_OF_SPAN * structure.size:
        what = f"moves by {travel.max():.3g} in {name!r}, more than a tenth of the span"
        return f"{table.label(int(travel.argmax()))} {what}"
    if tilt.max() > _TILT:
        return f"{table.label(int(tilt.argmax()))} rotates by {tilt.max():.3g} rad in {name!r}"
    return None


def _of_members(name: str, state: State) -> str | None:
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
    return f"{parts.label(k)} {what}"

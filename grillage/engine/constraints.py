"""Supports, rigid links, diaphragms and mean ties, by exact elimination of freedoms."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from heapq import heapify, heappop, heappush

import numpy as np
from scipy.sparse import csr_array, vstack

from grillage.arrays import Bools, Floats, Ints
from grillage.engine.linalg.algebra import Sparse, by_node, carry, freedoms_of, stacked
from grillage.errors import ModelError, Problem
from grillage.frame.structure import FREEDOMS, MeanTie, Structure
from grillage.frame.ties import groups, tied_pairs

IN_PLAN = np.array([0, 1, 5])
_CANCELLED = 1e-10
# Nodes this close to a line, as a share of their spread, cannot show a rotation about it.
_IN_LINE = 1e-2


@dataclass(frozen=True)
class Constraints:
    """Every freedom's motion is `by_free @ unknowns + by_held @ settlements`.

    The motions are in global axes, and the unknowns and settlements in their supports' axes.
    """

    free: Ints
    """The freedoms that are unknowns."""
    held: Ints
    by_free: Sparse
    by_held: Sparse


def plan_ties(structure: Structure, pairs: Ints) -> Sparse:
    """(3k, 6n): how far the second node of each pair departs from the plane motion of the first."""
    arms = np.diff(structure.coordinates[pairs], axis=1)[:, 0] * [1, 1, 0]
    blocks = np.concatenate([-carry(arms), carry(0 * arms)], axis=2)[:, IN_PLAN]
    return stacked(blocks, freedoms_of(pairs).reshape(-1, 12), structure.supports.size)


def mean_motion(structure: Structure, tie: MeanTie) -> Floats:
    """(k, 6, 6): the tied node's motion from that of each of the others.

    It is that of the rigid body which fits their displacements best. Where they lie in a line, or
    at one point, their own rotations stand in for what their displacements cannot show.
    """
    weights, points = tie.weights / tie.weights.sum(), structure.coordinates[tie.others]
    arms = points - points[0]
    arms -= (middle := weights @ arms)
    moments = carry(arms)[:, :3, 3:].mT
    sizes, axes = np.linalg.eigh(np.einsum("k,kab,kcb->ac", weights, moments, moments))
    shown = sizes > max(_IN_LINE**2 * sizes[2], (1e-9 * structure.size) ** 2)
    fit = np.zeros((len(arms), 6, 6))
    fit[:, :3, :3] = np.eye(3)
    fit[:, 3:, :3] = axes[:, shown] / sizes[shown] @ axes[:, shown].T @ moments
    fit[:, 3:, 3:] = axes[:, ~shown] @ axes[:, ~shown].T
    arm = structure.coordinates[tie.node] - points[0] - middle
    return np.asarray(carry(arm) @ fit * weights[:, None, None])


def mean_ties(structure: Structure, ties: Sequence[MeanTie]) -> Sparse:
    """(6k, 6n): how far the node of each tie departs from the mean motion of its others."""
    rows = [csr_array((0, structure.supports.size))]
    for tie in ties:
        block = np.hstack([np.eye(6), *-mean_motion(structure, tie)])
        columns = freedoms_of(np.r_[tie.node, tie.others]).reshape(1, -1)
        rows.append(stacked(block[None], columns, structure.supports.size))
    return csr_array(vstack(rows))


def constrain(structure: Structure) -> Constraints:
    """Chooses the unknowns. Refuses supports whose reactions a link leaves undetermined."""
    is_held = np.isinf(structure.supports)
    held, size = np.flatnonzero(is_held), is_held.size
    follow = csr_array((np.ones(size), np.arange(size), np.arange(size + 1)), shape=(size, size))
    slave = np.zeros(size, dtype=bool)
    if structure.support_axes is not None:
        follow = by_node(structure.to_support_axes(np.arange(len(is_held))).mT)
    if structure.bodies or structure.means:
        follow, slave = _followers(structure, is_held, follow)
    free = np.flatnonzero(~slave & ~is_held.ravel())
    return Constraints(free, held, follow[:, free], follow[:, held])


def _leaders(pairs: Ints, rank: Floats) -> Ints:
    """For each node, the one of highest rank among all that are tied to it, in chains too."""
    label = groups(len(rank), pairs)
    order = np.lexsort((-rank, label))
    return np.asarray(order[np.searchsorted(label[order], label)])


def _following(structure: Structure, leader: Ints, moved: Bools) -> Sparse:
    """(6n, 6n): the freedoms marked in `moved` follow their node's leader; the rest stay."""
    nodes = np.arange(len(leader))
    arms = structure.coordinates - structure.coordinates[leader]
    arms[~moved[:, 2], 2] = 0.0
    blocks = np.concatenate([carry(arms) * moved[:, :, None], np.eye(6) * ~moved[:, :, None]], 2)
    columns = freedoms_of(np.column_stack([leader, nodes])).reshape(-1, 12)
    return stacked(blocks, columns, moved.size)


def _followers(structure: Structure, held: Bools, to_global: Sparse) -> tuple[Sparse, Bools]:
    """(6n, 6n): all freedoms from the unknowns and the held ones; and which were eliminated."""
    nodes = np.arange(len(held))
    rigid, plane = tied_pairs(structure, False), tied_pairs(structure, True)
    in_rigid = np.isin(nodes, rigid)
    leader = _leaders(rigid, held.sum(axis=1) + 0.5 * np.isin(nodes, plane))
    slave = np.repeat((leader != nodes)[:, None], 6, axis=1)
    follow = _following(structure, leader, slave)
    skew = np.zeros(len(held), dtype=bool)
    if structure.support_axes is not None:
        skew |= (structure.support_axes != np.eye(3)).any(axis=(1, 2))
        follow = follow @ to_global

    # Most nodes of a diaphragm have no other tie, and follow at once.
    leader = _leaders(plane, held[:, IN_PLAN].sum(axis=1) + 0.5 * in_rigid)
    tangled = (leader != nodes) & (in_rigid | skew | held[:, IN_PLAN].any(axis=1))
    moved = np.outer((leader != nodes) & ~tangled, np.isin(range(6), IN_PLAN))
    follow = _following(structure, leader, moved) @ follow
    slave = (slave | moved).ravel()

    # The other ties are equations. A held slave's own column stands for its settlement.
    propped = np.flatnonzero(slave & held.ravel())
    own = stacked(np.ones((len(propped), 1, 1)), propped[:, None], held.size)
    ties = plan_ties(structure, np.column_stack([leader, nodes])[tangled])
    means = mean_ties(structure, structure.means)
    supported = csr_array(to_global.T)[propped] @ follow - own
    equations = csr_array(vstack([ties @ follow, means @ follow, supported]))
    if equations.shape[0]:
        solved, substitution = _eliminated(structure, equations, held.ravel(), leader[plane[:, 0]])
        slave[solved] = True
        follow = follow @ substitution
    return follow, slave


def _eliminated(
    structure: Structure, equations: Sparse, held: Bools, hubs: Ints
) -> tuple[Ints, Sparse]:
    """Gauss elimination of `equations @ u = 0`: the freedoms solved for, and u from the others."""
    # Coefficients are compared with rotations as lengths. A diaphragm's leader is kept if it can
    # be, since all of that diaphragm would depend on whatever replaced it.
    weight = np.tile([1, 1, 1, *[1 / structure.size] * 3], len(held) // 6)
    preference = weight.copy()
    preference[freedoms_of(hubs)] *= 1e-3
    preference[freedoms_of(np.array([tie.node for tie in structure.means], dtype=np.intp))] *= 1e3
    step: dict[int, int] = {}
    solved: list[tuple[int, dict[int, float]]] = []
    for first, last in zip(equations.indptr[:-1], equations.indptr[1:], strict=True):
        keys, values = equations.indices[first:last], equations.data[first:last]
        row = defaultdict(float, zip(keys.tolist(), values.tolist(), strict=True))
        largest = float(np.abs(values * weight[keys]).max(initial=0))
        waiting = [step[key] for key in row if key in step]
        heapify(waiting)
        while waiting:
            pivot, terms = solved[heappop(waiting)]
            factor = row.pop(pivot)
            for key, value in terms.items():
                if key in step and key not in row:
                    heappush(waiting, step[key])
                row[key] += factor * value
        left = {k: v for k, v in row.items() if abs(v) * weight[k] > _CANCELLED * largest}
        if unknown := [key for key in left if not held[key]]:
            pivot = max(unknown, key=lambda key: abs(left[key]) * preference[key])
            factor = -left.pop(pivot)
            step[pivot] = len(solved)
            solved.append((pivot, {key: value / factor for key, value in left.items()}))
        elif left:
            raise _redundant(structure, sorted(left))

    for pivot, terms in reversed(solved):
        for key in [key for key in terms if key in step]:
            factor = terms.pop(key)
            for other, value in solved[step[key]][1].items():
                terms[other] = terms.get(other, 0.0) + factor * value
        assert pivot not in terms
    pivots = np.array(list(step), dtype=np.intp)
    kept = np.setdiff1d(np.arange(len(held)), pivots)
    rows = np.r_[kept, np.repeat(pivots, [len(terms) for _, terms in solved])]
    columns = np.r_[kept, [key for _, terms in solved for key in terms]].astype(np.intp)
    data = np.r_[np.ones(len(kept)), [value for _, terms in solved for value in terms.values()]]
    return pivots, csr_array((data, (rows, columns)), shape=(len(held), len(held)))


def _redundant(structure: Structure, freedoms: list[int]) -> ModelError:
    nodes = [freedom // 6 for freedom in freedoms]
    links = [body.name for body in structure.bodies if np.isin(nodes, body.nodes).any()]
    links += [tie.name for tie in structure.means if np.isin(nodes, [tie.node, *tie.others]).any()]
    holds = [f"{FREEDOMS[k % 6]} at {structure.node_names[k // 6]}" for k in freedoms]
    message = (
        f"the supports that fix {' and '.join(holds)} are tied rigidly together by "
        f"{', '.join(links[:6])}, so their reactions are indeterminate and neither could settle; "
        "free one of them, make it a spring, or take its node out of the link."
    )
    return ModelError(Problem(("links", links[0]), message))

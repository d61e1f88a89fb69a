"""Finds loads that are carried by stiffness that only the numerical method has.

A flat shell cannot take a moment about its normal at one node, and only a weak spring stands for
that. Geometry cannot tell a harmless use of it, such as a column's torsion, from a hinge that lets
the structure fall. The share of the work that the springs do can.
"""

import numpy as np

from grillage.arrays import Floats
from grillage.engine.elements import Elements
from grillage.errors import UnstableError
from grillage.frame.structure import Structure

_WARNED, _REFUSED = 0.02, 0.5


def drilling_share(
    elements: Elements, motion: Floats, loads: Floats, reactions: Floats
) -> tuple[float, int]:
    """The largest share in any vector of arrays (6n, c), and the node where most of it is done."""
    worst = 0.0, 0
    for block in elements.blocks:
        nodes, work = block.artificial_work(motion)
        if len(nodes):
            whole = np.abs(motion * loads).sum(axis=0) + np.abs(motion * reactions).sum(axis=0)
            # A settlement that moves the structure as a rigid body does no work but round-off.
            size = np.abs(motion.reshape(-1, 6, motion.shape[1])[:, :3]).max(axis=(0, 1))
            whole = np.maximum(whole, 1e-9 * block.least_stiffness * size**2)
            shares = work.sum(axis=0) / np.where(whole > 0, whole, 1)
            vector = int(shares.argmax())
            node = int(np.bincount(nodes, work[:, vector]).argmax())
            worst = max(worst, (float(shares[vector]), node))
    return worst


def judge_drilling(structure: Structure, share: float, node: int) -> tuple[str, ...]:
    """A warning if the share is noticeable. Raises `UnstableError` if it is most of the work."""
    if share <= _WARNED:
        return ()
    fault = (
        f"a moment about the shells' normal acts at node {structure.node_names[node]}, and a flat "
        "shell is a hinge for such a moment at a single node"
    )
    mend = (
        "transfer it as a pair of forces: join or support a second node, continue the member along "
        "a shell's side, or use a link."
    )
    if share > _REFUSED:
        raise UnstableError(f"the structure can move as a mechanism: {fault}; {mend}")
    return (f"{fault}, so the results near it are unreliable; {mend}",)

"""A frame's members that only pull or push, and its supports that can lift off."""

from collections.abc import Mapping

import numpy as np

from grillage.errors import ModelError, Problem
from grillage.frame.model import Frame, Springs
from grillage.frame.structure import FREEDOMS, OneWay, Structure

_SIGNS = {"tension": 1.0, "compression": -1.0}


def one_way_parts(frame: Frame, structure: Structure, nodes: Mapping[str, int]) -> OneWay | None:
    """None if there are none."""
    members = [(k, name, m) for k, (name, m) in enumerate(frame.members.items()) if m.only]
    supports = {n: s.only for n, s in frame.supports.items() if isinstance(s, Springs) and s.only}
    if not members and not supports:
        return None
    bars, problems = structure.parts.first[[k for k, _, _ in members]], []
    for bar, (_, name, member) in zip(bars.tolist(), members, strict=True):
        loose = [FREEDOMS[k] for k in np.flatnonzero((structure.joints[bar, :, :3] == 0).any(0))]
        faults = {
            "join just two nodes; split it at the others": len(member.nodes) > 2,
            "have no foundation; remove one of the two keys": member.foundation is not None,
            f"have no release in {' and '.join(loose)}; release only its rotations": bool(loose),
        }
        problems += [
            Problem(("members", name, "only"), f"a member that can go slack must {fault}.")
            for fault, found in faults.items()
            if found
        ]
    message = '`only` applies to the reaction in uz, but uz is free; add uz = "fixed" or a spring.'
    problems += [
        Problem(("supports", name, "only"), message)
        for name in supports
        if not structure.supports[nodes[name], 2]
    ]
    if problems:
        raise ModelError(problems)
    signs = [_SIGNS[str(m.only)] for _, _, m in members] + [-_SIGNS[s] for s in supports.values()]
    names = [*(f"member {name}" for _, name, _ in members), *(f"support {n}" for n in supports)]
    return OneWay(bars, np.array([nodes[n] for n in supports], np.intp), np.array(signs), names)

"""The largest force in some shells, or movement of their nodes, with its place."""

from functools import cached_property
from operator import methodcaller

import numpy as np
from scipy.sparse import csr_array

from grillage.arrays import Floats, Ints
from grillage.engine.linalg.algebra import Sparse, picking
from grillage.frame.facets import SHELL_FORCES
from grillage.frame.structure import FREEDOMS
from grillage.quantities import Units
from grillage.results.envelope import Envelope
from grillage.results.probe import Probe, probe_of
from grillage.results.state import State
from grillage.studies.peaks import Peak, Sense, first_largest

MOVEMENTS = FREEDOMS[:3]


def shell_unit(quantity: str, units: Units) -> str:
    """Of one of `SHELL_FORCES`."""
    lever = f"·{units.length}" if quantity.startswith("m") else ""
    return f"{units.force}{lever}/{units.length}"


def shell_bounds(envelope: Envelope) -> Floats:
    """(2, s, 8): the least and greatest forces at the centre of each shell."""
    shells = envelope.solution.elements.shells
    rows = shells.centre_forces(np.arange(len(shells.nodes)))
    return _bounds(envelope, "shells", csr_array(rows)).reshape(2, -1, 8)


def node_bounds(envelope: Envelope) -> Floats:
    """(2, n, 6): the least and greatest motions of each node."""
    structure = envelope.structure
    rows = picking(np.arange(structure.supports.size), 6 * structure.source_count)
    return _bounds(envelope, "nodes", rows).reshape(2, -1, 6)


def _bounds(envelope: Envelope, name: str, rows: Sparse) -> Floats:
    blocks = envelope.blocks(rows.shape[0])
    return np.hstack([envelope.bounds(name, methodcaller("read", rows[own])) for own in blocks])


class ShellPeaks:
    """As `Peaks`, in one load state or in an envelope."""

    def __init__(self, state: State | Envelope, units: Units) -> None:
        self.state, self.units, self.structure = state, units, state.structure

    @cached_property
    def _forces(self) -> Floats:
        if isinstance(self.state, Envelope):
            return shell_bounds(self.state)
        return np.array([self.state.shell_forces] * 2)

    @cached_property
    def _movements(self) -> Floats:
        if isinstance(self.state, Envelope):
            return node_bounds(self.state)
        return np.array([self.state.displacements] * 2)

    def find(self, quantity: str, shells: Ints, sense: Sense = "either") -> Peak:
        """`quantity` is one of `SHELL_FORCES` or `MOVEMENTS`. `shells` must not be empty."""
        if quantity in MOVEMENTS:
            return self._movement(MOVEMENTS.index(quantity), shells, sense)
        k, table = SHELL_FORCES.index(quantity), self.structure.shells
        shell, sign = _farthest(self._forces[..., k], shells, sense)
        rows = self.state.solution.elements.shells.centre_forces(np.array([shell]))
        forces, loading = self._together(probe_of(SHELL_FORCES, rows), k, sign)
        return {
            "value": forces[quantity],
            "unit": shell_unit(quantity, self.units),
            "place": table.label(shell),
            "kind": "shell",
            "name": table.names[shell],
            "level": 0,
            "point": self.structure.facets.centres[shell].tolist(),
            "forces": forces,
            **loading,
        }

    def _movement(self, k: int, shells: Ints, sense: Sense) -> Peak:
        structure = self.structure
        nodes = np.unique(structure.shells.nodes[shells])
        node, sign = _farthest(self._movements[..., k], nodes, sense)
        probe = Probe(MOVEMENTS, node=np.array([node]), displacements=np.eye(3, 6)[:, None])
        moved, loading = self._together(probe, k, sign)
        return {
            "value": moved[MOVEMENTS[k]],
            "unit": self.units.length,
            "place": f"node {structure.node_names[node]}",
            "kind": "node",
            "name": structure.node_names[node],
            "level": 0,
            "point": structure.coordinates[node].tolist(),
            **loading,
        }

    def _together(self, probe: Probe, k: int, sign: int) -> tuple[dict[str, float], Peak]:
        """A probe's values where its kth is worst, and in an envelope the loading for that."""
        if isinstance(self.state, State):
            return dict(zip(probe.names, self.state.read(probe).tolist(), strict=True)), {}
        (worst,) = self.state.worst(probe, [(k, sign)])
        return dict(worst.together), {"arrangement": worst.arrangement.to_dict()}


def _farthest(bounds: Floats, among: Ints, sense: Sense) -> tuple[int, int]:
    """The place, and -1 if its least value governs or 1 if its greatest. `bounds` is (2, k)."""
    scores = np.column_stack([bounds[1, among], -bounds[0, among]])
    if sense != "either":
        scores[:, int(sense == "high")] = -np.inf
    row, is_low = divmod(first_largest(scores.ravel()), 2)
    return int(among[row]), -1 if is_low else 1


def farthest_peak(peaks: list[Peak]) -> Peak:
    """The one farthest from zero; the first of equals."""
    return peaks[first_largest(np.abs([peak["value"] for peak in peaks]))]

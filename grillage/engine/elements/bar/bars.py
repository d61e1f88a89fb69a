"""The block of a structure's bars: their matrices, as the rest of the engine asks for them."""

import numpy as np

from grillage.arrays import Floats, Ints
from grillage.engine.elements.bar.loads import EndLoads, end_loads, require_torsion
from grillage.engine.elements.bar.matrices import BarMatrices
from grillage.engine.elements.block import Grip
from grillage.engine.linalg.algebra import Sparse, apply, freedoms_of, stacked, summed
from grillage.frame.loadset import LoadSet
from grillage.frame.structure import FREEDOMS


class Bars(BarMatrices):
    """An `ElementBlock`."""

    @property
    def nodes(self) -> Ints:
        return self.structure.connectivity

    @property
    def extents(self) -> Floats:
        return self.structure.lengths

    def artificial_work(self, motion: Floats) -> tuple[Ints, Floats]:
        return np.empty(0, dtype=np.intp), np.empty((0, motion.shape[1]))

    def matrices(self, elements: Ints) -> tuple[Sparse, Sparse]:
        kind, count = self.type[elements], len(elements)
        return (
            stacked(self.deforming, self.freedoms[elements], self.structure.supports.size, kind),
            stacked(self.stiffness, freedoms_of(np.arange(count)), 6 * count, kind),
        )

    def resisted(self, elements: Ints) -> Sparse:
        return self.matrices(elements)[0][np.flatnonzero(self.active[self.type[elements]])]

    def loaded(self, loads: LoadSet) -> EndLoads:
        require_torsion(self, loads.points)
        require_torsion(self, loads.spans)
        return end_loads(self, loads)

    def labels(self, elements: Ints) -> list[str]:
        parts = self.structure.parts
        first = elements[np.unique(parts.of_element[elements], return_index=True)[1]]
        return list(map(parts.label, first.tolist()))

    def grip(self, nodes: Ints) -> Grip:
        count = len(self.structure.coordinates)

        def held(rows: Floats) -> Floats:
            each = (rows.mT @ rows)[self.type].reshape(-1, 9)
            return summed(self.nodes.ravel(), each, count)[nodes].reshape(-1, 3, 3)

        torsion, softest = self.stiffness[:, 3, 3], np.full(count, np.inf)
        torsion = np.where(self.active[:, 3], torsion, np.inf)
        np.minimum.at(softest, self.nodes, torsion[self.type, None])
        moves, spins = self._moved_by_turning()
        return Grip(held(moves), held(spins), softest[nodes])

    def _moved_by_turning(self) -> tuple[Floats, Floats]:
        """(t, 2, k, 3): how a node's turning moves what is joined to it, and a bar's own spin."""
        bar, centre = self.pin_ended, self.beams.centre
        moves = self.to_local[..., 3:] * ~self.released.reshape(-1, 2, 6, 1)
        moves[self.torsionless, :, 3] = 0.0
        moves[:, :, :3] /= self.length[:, None, None, None]
        spins = moves[:, :, :4] * bar[:, None, None, None]
        spins[~self.active[:, 3], :, 3] = 0.0

        # Leave a bar only what moves its centroid.
        axis = self.to_local[bar, :, 3, 3:] / self.length[bar, None, None]
        joined = ~self.released.reshape(-1, 2, 6, 1)[bar]
        moves[bar, :, 1] += centre[bar, 1, None, None] * axis * joined[:, :, 1]
        moves[bar, :, 2] -= centre[bar, 0, None, None] * axis * joined[:, :, 2]
        moves[bar, :, 3] = 0.0
        return moves, spins

    def slack_joints(self, motion: Floats, least: float) -> list[str]:
        """With the bars that twist for want of a J."""
        element = np.flatnonzero(~self.whole)
        kind = self.type[element]
        ends = [apply(self.to_local[kind, k], motion[self.nodes[element, k]]) for k in (0, 1)]
        gaps = apply(self.statics[kind].mT, np.hstack(ends))
        freedom = self.basic[kind]
        gaps = np.abs(gaps) * np.where(freedom % 6 < 3, 1, self.length[kind, None])

        def name(k: int, basic: int) -> str:
            end, key = divmod(int(freedom[k, basic]), 6)
            label = self.structure.parts.label(int(element[k]))
            if not self.released[kind[k], freedom[k, basic]]:
                return f"J = 0 in {label}"
            return f"the release of {FREEDOMS[key]} at the {('start', 'end')[end]} of {label}"

        return [name(*entry) for entry in np.argwhere((gaps > least) & ~self.pin_ended[kind, None])]

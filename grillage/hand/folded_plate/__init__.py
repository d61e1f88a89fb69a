"""A ribbed slab under concentrated loads, as a folded plate solved by sine series.

The method of T. Atjarusit and W. L. Gamble, Ribbed Slabs under Concentrated Loads, University of
Illinois, Structural Research Series 398, 1973, chapter 2. It works on plain numbers in any
consistent units.
"""

from grillage.hand.folded_plate.series import FoldedPlate, PlateCase
from grillage.hand.folded_plate.slab import RibbedSlab

__all__ = ["FoldedPlate", "PlateCase", "RibbedSlab"]

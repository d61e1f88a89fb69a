"""Quantities as engineers write them, such as "30 GPa", "0,30 m" or 24'-6"."""

from grillage.units.convert import Dimension, convert, in_si, standard_name, unit_label
from grillage.units.numbers import UnitError

__all__ = ["Dimension", "UnitError", "convert", "in_si", "standard_name", "unit_label"]

"""Model files, result tables and meshes."""

from grillage.io.reading import from_dict, load
from grillage.io.writing import save

__all__ = ["from_dict", "load", "save"]

"""Concrete ribbed floors as 3D grillages, on a general space-frame engine.

docs/python.md lists the public interface. Names are imported when first used, so that the command
line starts quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from grillage.errors import GrillageError, ModelError, UnstableError

__all__ = [
    "Floor",
    "Frame",
    "GrillageError",
    "ModelError",
    "UnstableError",
    "frame_of",
    "from_dict",
    "load",
    "save",
    "solve",
]

_HOMES = {
    "Floor": "floor.model",
    "Frame": "frame.model",
    "frame_of": "solving",
    "from_dict": "io",
    "load": "io",
    "save": "io",
    "solve": "solving",
}

if TYPE_CHECKING:
    from grillage.floor.model import Floor
    from grillage.frame.model import Frame
    from grillage.io import from_dict, load, save
    from grillage.solving import frame_of, solve
else:

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'grillage' has no attribute {name!r}")
        return getattr(import_module(f"grillage.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return list(__all__)

"""Concrete ribbed floors as 3D grillages, on a general space-frame engine.

docs/reference/python.md lists the public interface. Names are imported when first used, so that the
command line starts quickly.
"""

from typing import TYPE_CHECKING

from grillage.errors import GrillageError, ModelError, UnstableError
from grillage.lazy import imported_on_use

__all__ = [
    "Floor",
    "Frame",
    "GrillageError",
    "ModelError",
    "UnstableError",
    "buckling",
    "compare",
    "design",
    "footfall",
    "frame_of",
    "from_dict",
    "import_mesh",
    "load",
    "modes",
    "save",
    "solve",
    "summarise",
    "sweep",
    "write_buckling",
    "write_modes",
    "write_results",
]

_HOMES = {
    "Floor": "floor.model",
    "Frame": "frame.model",
    "buckling": "solving",
    "compare": "studies.compare",
    "design": "reinforcement.design",
    "footfall": "studies.footfall",
    "frame_of": "solving",
    "from_dict": "io",
    "import_mesh": "io.mesh",
    "load": "io",
    "modes": "solving",
    "save": "io",
    "solve": "solving",
    "summarise": "studies.summary",
    "sweep": "studies.sweep",
    "write_buckling": "io.results.vibration",
    "write_modes": "io.results.vibration",
    "write_results": "io.results",
}

if TYPE_CHECKING:
    from grillage.floor.model import Floor
    from grillage.frame.model import Frame
    from grillage.io import from_dict, load, save
    from grillage.io.mesh import import_mesh
    from grillage.io.results import write_results
    from grillage.io.results.vibration import write_buckling, write_modes
    from grillage.reinforcement.design import design
    from grillage.solving import buckling, frame_of, modes, solve
    from grillage.studies.compare import compare
    from grillage.studies.footfall import footfall
    from grillage.studies.summary import summarise
    from grillage.studies.sweep import sweep
else:
    __getattr__, __dir__ = imported_on_use(__name__, _HOMES, ("hand", "model", "view"))

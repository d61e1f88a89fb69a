"""`grillage check`"""

from grillage.cli.common import Encoding, Idealisation, ModelPath, opened, tell, warn
from grillage.errors import counted


def run(model: ModelPath, idealisation: Idealisation = None, encoding: Encoding = None) -> None:
    """Read a model, build it, and check that it is stable."""
    with opened(model, idealisation=idealisation, encoding=encoding) as file:
        from grillage.solving import solve

        # Some mechanisms, and a deflection beyond belief, show only under load.
        result = solve(file.model)
        warn(result.warnings)
    counts = {
        "node": len(result.structure.coordinates),
        "bar element": len(result.structure.section),
        "shell": len(result.structure.shells),
        "load case": len(result.cases),
        "combination": len(result.combinations),
        "warning": len(result.warnings) + len(file.warnings),
    }
    if not counts["shell"]:
        del counts["shell"]
    elif not counts["bar element"]:
        del counts["bar element"]
    sizes = ", ".join(counted(count, name) for name, count in counts.items())
    tell(f"{model}: a valid and stable {type(file.model).__name__.lower()}; {sizes}.")

"""A package's public names, imported when first used."""

from collections.abc import Callable, Sequence
from importlib import import_module


def imported_on_use(
    package: str, homes: dict[str, str], subpackages: Sequence[str] = ()
) -> tuple[Callable[[str], object], Callable[[], list[str]]]:
    """The package's `__getattr__` and `__dir__`. `homes` gives each name's module within it."""

    def attribute(name: str) -> object:
        if name in subpackages:
            return import_module(f"{package}.{name}")
        if name not in homes:
            raise AttributeError(f"module {package!r} has no attribute {name!r}")
        return getattr(import_module(f"{package}.{homes[name]}"), name)

    return attribute, lambda: [*import_module(package).__all__, *subpackages]

"""Every refusal the library can give."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Problem:
    """One fault in a model: the entry, what is wrong with it and how to mend it."""

    path: Path
    """Keys and zero-based list indices from the top of the model down to the entry."""
    message: str
    place: str = ""
    """The line or cell, when the model came from a file."""

    def __str__(self) -> str:
        entry = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in self.path)
        return ": ".join(filter(None, (self.place, entry.removeprefix("."), self.message)))


class GrillageError(Exception):
    """The parent of `ModelError` and `UnstableError`, so catching it catches either.

    Example:
        >>> try:
        ...     model = grillage.load("no such file.toml")
        ... except grillage.GrillageError as error:
        ...     message = str(error)
    """


class ModelError(GrillageError):
    """The input is wrong.

    Args:
        problems: The faults that were found. Each has the `path` of its key, a `message`, and its
            `place` in the file.
        source: The name of the file, if the model came from one.

    Example:
        >>> try:
        ...     grillage.from_dict({"units": {"length": "kN", "force": "kN"}})
        ... except grillage.ModelError as error:
        ...     print(error.problems[0].path)
        ('units', 'length')
    """

    def __init__(self, problems: str | Problem | Iterable[Problem], source: str = "") -> None:
        if isinstance(problems, str):
            problems = Problem((), problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        self.source = source
        super().__init__(self.problems, source)

    def __str__(self) -> str:
        prefix = f"{self.source}: " if self.source else ""
        return "\n".join(f"{prefix}{problem}" for problem in self.problems)


class UnstableError(GrillageError):
    """The structure is a mechanism, or has no stable state under its loads.

    Example:
        >>> frame = grillage.load("models/corner_grid.toml")
        >>> frame.supports = {}
        >>> try:
        ...     result = grillage.solve(frame)
        ... except grillage.UnstableError as error:
        ...     print(str(error).split(",")[0])
        the structure has no supports
    """


def counted(count: int, noun: str) -> str:
    """As in "1 failure" and "3 failures"."""
    return f"{count:,} {noun}{'s' * (count != 1)}"


def unknown(kind: str, name: object, known: Iterable[str]) -> str:
    """The message for a name that does not exist, with the nearest one that does."""
    names = list(known)
    folded = {option.casefold(): option for option in names[:5000]}
    near = get_close_matches(str(name).casefold()[:80], folded, n=1)
    if near:
        mend = f"did you mean {folded[near[0]]!r}?"
    elif names:
        mend = "use one of " + ", ".join(map(repr, names[:12])) + (", ..." if names[12:] else ".")
    else:
        mend = "none is defined, so add it."
    return f"unknown {kind} {name!r}; {mend}"

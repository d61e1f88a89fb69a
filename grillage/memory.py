"""Refuses work that would need more memory than the machine has, before it is begun."""

import os
from contextlib import suppress
from pathlib import Path

from grillage.errors import ModelError

_VARIABLE = "GRILLAGE_MAX_MEMORY_BYTES"
# A container is stopped at its own limit, whatever the machine under it has.
_CONTAINER = (
    Path("/sys/fs/cgroup/memory.max"),
    Path("/sys/fs/cgroup/memory/memory.limit_in_bytes"),
)
_NOT_WORTH_ASKING = 10_000_000
SMALLER = "use a coarser mesh, fewer storeys, or fewer load cases and patterned bays"


def require_memory(size: float, what: str, mend: str = SMALLER) -> None:
    """Refuses `what`, such as "solving this model", if it needs `size` more bytes than are left."""
    if size < _NOT_WORTH_ASKING:
        return
    import psutil

    needed = psutil.Process().memory_info().rss + size
    given = _given()
    limit = given or min(psutil.virtual_memory().total, _of_container())
    if needed > limit:
        has = f"{_VARIABLE} allows" if given else "this machine has"
        raise ModelError(
            f"{what} needs about {_in_gigabytes(needed)} of memory, and {has} "
            f"{_in_gigabytes(limit)}; {mend}. To try it anyway, raise {_VARIABLE}."
        )


def _in_gigabytes(size: float) -> str:
    return f"{size / 1e9:,.{2 if size < 1e9 else 1}f} GB"


def _given() -> float | None:
    if not (text := os.environ.get(_VARIABLE, "").strip()):
        return None
    with suppress(ValueError):
        if (limit := float(text)) > 0:
            return limit
    raise ModelError(f"{_VARIABLE} is {text!r}; set it to a positive number, such as 16e9.")


def _of_container() -> float:
    for path in _CONTAINER:
        # No limit is written as "max".
        with suppress(OSError, ValueError):
            return int(path.read_text(encoding="ascii"))
    return float("inf")

"""Holds BLAS to one thread.

Fronts are too small to share out, and on a busy machine threads cost a factor of ten.
"""

import ctypes
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from threadpoolctl import ThreadpoolController

_ACCELERATE = "/System/Library/Frameworks/Accelerate.framework/Accelerate"
_BLAS_THREADING_SINGLE_THREADED = 1


class Blas:
    """The BLAS libraries that are loaded by now. Finding them is slow, so keep this."""

    def __init__(self) -> None:
        self._pools = ThreadpoolController().select(user_api="blas")
        self._accelerate = _accelerate()

    @contextmanager
    def one_thread(self) -> Iterator[None]:
        with self._pools.limit(limits=1), ExitStack() as afterwards:
            if (apple := self._accelerate) is not None:
                afterwards.callback(apple.BLASSetThreading, apple.BLASGetThreading())
                apple.BLASSetThreading(_BLAS_THREADING_SINGLE_THREADED)
            yield


def _accelerate() -> ctypes.CDLL | None:
    """Apple's BLAS, which threadpoolctl does not reach. It can be limited from macOS 15 on."""
    if sys.platform == "darwin":
        with suppress(OSError):
            library = ctypes.CDLL(_ACCELERATE)
            if hasattr(library, "BLASSetThreading"):
                return library
    return None

"""Runs tasks here, on this machine's cores, or on a Dask cluster."""

import signal
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import BrokenExecutor, as_completed
from contextlib import contextmanager, suppress
from typing import Any, TypeVar

from grillage.errors import ModelError
from grillage.progress import uninterrupted

T = TypeVar("T")
R = TypeVar("R")
Finished = Generator[tuple[int, R | None], None, None]
"""Each task's index and result as it ends; None if its worker died."""

# Each worker has one core, so its linear algebra must not start threads of its own.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


def on_cores(work: Callable[[T], R], tasks: Sequence[T], jobs: int | None) -> Finished[R]:
    import loky

    jobs = min(jobs or loky.cpu_count(), len(tasks))
    if jobs == 1:
        yield from enumerate(map(work, tasks))
        return
    waiting = dict(enumerate(tasks))
    while waiting:
        yield from _until_broken(work, waiting, list(waiting), jobs)
        # A worker died, as when memory runs out. Those that may have been running go alone.
        for index in list(waiting)[: jobs + 1]:
            yield from _until_broken(work, waiting, [index], 1)
            if index in waiting:
                del waiting[index]
                yield index, None


def _until_broken(
    work: Callable[[T], R], waiting: dict[int, T], indices: list[int], jobs: int
) -> Finished[R]:
    """Removes from `waiting` each task that ends."""
    import loky

    # A terminal sends Ctrl-C to the workers too. They ignore it, and are stopped from here.
    deaf = signal.SIGINT, signal.SIG_IGN
    pool, futures, others = None, {}, set(threading.enumerate())
    try:
        with uninterrupted(), _starting_deaf(), suppress(BrokenExecutor):
            pool = loky.ProcessPoolExecutor(
                jobs, env=_ONE_THREAD, initializer=signal.signal, initargs=deaf
            )
            for index in indices:
                futures[pool.submit(work, waiting[index])] = index
        for future in as_completed(futures):
            if not isinstance(future.exception(), BrokenExecutor):
                del waiting[futures[future]]
                yield futures[future], future.result()
    finally:
        if pool is not None:
            with uninterrupted():
                pool.shutdown(kill_workers=any(index in waiting for index in indices))
                # Cut short by the end of the program, this thread has loky warn of a leak.
                for thread in set(threading.enumerate()) - others:
                    if thread.name == "QueueFeederThread":
                        thread.join(timeout=1.0)


@contextmanager
def _starting_deaf() -> Iterator[None]:
    """Processes started inside inherit a block on Ctrl-C, which covers their imports too."""
    if sys.platform == "win32":
        yield
        return
    from multiprocessing import resource_tracker

    # Loky would start this later, and starting it lifts the block.
    resource_tracker.ensure_running()
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def on_cluster(work: Callable[[T], R], tasks: Sequence[T], cluster: Any) -> Finished[R]:
    """`cluster` is a scheduler's address, or a `distributed.Client`, which is left open."""
    try:
        import distributed
    except ImportError:
        raise ModelError('a cluster needs Dask; pip install "grillage[cluster]".') from None
    dask: Any = distributed
    client = cluster
    if isinstance(cluster, str):
        try:
            client = dask.Client(cluster, timeout=10, set_as_default=False)
        except (OSError, ValueError) as error:
            raise ModelError(f"cannot reach the Dask scheduler at {cluster}: {error}") from None
    futures = {}
    try:
        futures = {client.submit(work, task, pure=False): i for i, task in enumerate(tasks)}
        for future in dask.as_completed(futures, loop=client.loop):
            if future.status == "error" and not isinstance(future.exception(), dask.KilledWorker):
                raise ModelError(
                    f"a worker failed with {future.exception()!r}; install the same version of "
                    "grillage on every worker."
                )
            yield futures[future], future.result() if future.status == "finished" else None
    finally:
        client.cancel(list(futures))
        if client is not cluster:
            client.close()

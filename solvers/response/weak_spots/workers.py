"""Where trials run: in this process, on the local cores, or on a Dask cluster."""

import multiprocessing
import operator
import os
import pickle
import signal
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from threading import Thread
from time import monotonic
from typing import Any, Generic, TypeVar

from solvers.railway import InputError, Problem

Trial = TypeVar("Trial")
Finding = TypeVar("Finding")

_CONNECT_S = 10
_RESTART_S = 10
"""How long a cluster may be without workers, as it is while Dask restarts one that died."""
_MOST_ON_WINDOWS = 61


@dataclass(frozen=True)
class Workers(Generic[Trial, Finding]):
    submit: Callable[[Trial], Future[Finding]]
    require_alive: Callable[[], None] = lambda: None
    """Raises `InputError` if nobody is left to do the trials, where their futures do not say so."""
    losses: tuple[type[Exception], ...] = ()
    """The errors, beyond the standard library's, which mean that workers were lost."""


def workers(
    assess: Callable[[Trial], Finding], count: int | None, scheduler: str | None
) -> AbstractContextManager[Workers[Trial, Finding]]:
    """`assess` is pickled, with all that it holds, and each worker unpickles it once."""
    if scheduler:
        return _cluster(assess, scheduler)
    count = count or len(getattr(os, "sched_getaffinity", lambda _: ())(0)) or os.cpu_count() or 1
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    return _thread(assess) if count == 1 else _processes(assess, count)


@contextmanager
def _thread(assess: Callable[[Trial], Finding]) -> Iterator[Workers[Trial, Finding]]:
    pool = ThreadPoolExecutor(1)
    try:
        yield Workers(lambda trial: pool.submit(assess, trial))
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _processes(assess: Callable[[Trial], Finding], count: int) -> Iterator[Workers[Trial, Finding]]:
    # Forking a process that has threads, as a server has, can copy a lock that is held.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start)
    # Sent with a new process, this would hold us up until that had done its imports.
    pickled = pickle.dumps(assess)

    def submit(trial: Trial) -> Future[Finding]:
        with _ctrl_c_blocked():
            return pool.submit(_assess, pickled, trial)

    try:
        yield Workers(submit)
    finally:
        # Python has `kill_workers` only from 3.14.
        for process in list(pool._processes.values()):
            process.kill()
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _ctrl_c_blocked() -> Iterator[None]:
    """A process that starts meanwhile inherits this, and so is not interrupted in its imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    usual = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, usual)


def _start() -> None:
    """A worker gives way to those who wait at a screen, and never outlives its parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    getattr(os, "nice", lambda _: None)(5)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=follow_parent, daemon=True).start()


_unpickled = lru_cache(maxsize=1)(pickle.loads)


def _assess(pickled: bytes, trial: Any) -> Any:
    return _unpickled(pickled)(trial)


@contextmanager
def _cluster(assess: Callable[[Trial], Finding], address: str) -> Iterator[Workers[Trial, Finding]]:
    try:
        from distributed import Client, KilledWorker
    except ImportError:
        remedy = 'Install Turnout with its "cluster" extra, here and on every worker.'
        raise InputError([Problem("Dask is not installed.", remedy)]) from None
    try:
        client = Client(address, timeout=_CONNECT_S, set_as_default=False)
    except (OSError, ValueError) as error:
        remedy = "Start one with `dask scheduler`, and give the address that it prints."
        raise InputError([Problem(f"No Dask scheduler answers at {address}.", remedy)]) from error
    with client:
        if not client.nthreads():
            remedy = f"Start some with `dask worker {address}`."
            raise InputError([Problem("The Dask scheduler has no workers.", remedy)])
        # As a task's result, unlike scattered data, it is made again if its worker dies.
        shared, pool = (
            client.submit(pickle.loads, pickle.dumps(assess)),
            client.get_executor(pure=False),
        )
        last_seen = monotonic()

        def require_alive() -> None:
            """Dask itself waits for ever for a new worker."""
            nonlocal last_seen
            if client.nthreads():
                last_seen = monotonic()
            elif monotonic() - last_seen > _RESTART_S:
                remedy = (
                    f"Start some with `dask worker {address}`, and then start the run again: "
                    "it goes on where it stopped."
                )
                raise InputError([Problem("The Dask cluster has lost its last worker.", remedy)])

        yield Workers(
            lambda trial: pool.submit(operator.call, shared, trial), require_alive, (KilledWorker,)
        )

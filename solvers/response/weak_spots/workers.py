"""Where trials run: in this process, on the local cores, or on a Dask cluster."""

import multiprocessing
import operator
import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from threading import Thread
from typing import Any, TypeVar

from solvers.railway import InputError, Problem

Trial = TypeVar("Trial")
Finding = TypeVar("Finding")
Submit = Callable[[Trial], Future[Finding]]

_CONNECT_S = 10
_kept: Callable[[Any], Any]


def workers(
    assess: Callable[[Trial], Finding], count: int | None, scheduler: str | None
) -> AbstractContextManager[Submit[Trial, Finding]]:
    """`assess` is pickled, with all that it holds, and sent to each worker once."""
    if scheduler:
        return _cluster(assess, scheduler)
    count = count or len(getattr(os, "sched_getaffinity", lambda _: ())(0)) or os.cpu_count() or 1
    return _thread(assess) if count == 1 else _processes(assess, count)


@contextmanager
def _thread(assess: Callable[[Trial], Finding]) -> Iterator[Submit[Trial, Finding]]:
    pool = ThreadPoolExecutor(1)
    try:
        yield lambda trial: pool.submit(assess, trial)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _processes(assess: Callable[[Trial], Finding], count: int) -> Iterator[Submit[Trial, Finding]]:
    # Forking a process that has threads, as a server has, can copy a lock that is held.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start, (assess,))
    try:
        yield lambda trial: pool.submit(_assess_kept, trial)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _start(assess: Callable[[Any], Any]) -> None:
    """A worker gives way to those who wait at a screen, and never outlives its parent."""
    global _kept
    _kept = assess
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    getattr(os, "nice", lambda _: None)(5)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=follow_parent, daemon=True).start()


def _assess_kept(trial: Any) -> Any:
    return _kept(trial)


@contextmanager
def _cluster(assess: Callable[[Trial], Finding], address: str) -> Iterator[Submit[Trial, Finding]]:
    try:
        from distributed import Client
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
        yield lambda trial: pool.submit(operator.call, shared, trial)

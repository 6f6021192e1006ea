"""Where trials run: in this process, on the local cores, or on a Dask cluster."""

import multiprocessing
import os
import pickle
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from threading import Thread

from solvers.railway import InputError, Problem
from solvers.response.weak_spots.spots import Closed, ClosureTrial, WeakSpot

Submit = Callable[[Closed], Future[WeakSpot]]

_CONNECT_S = 10
_kept: ClosureTrial


def workers(
    trial: ClosureTrial, count: int | None, scheduler: str | None
) -> AbstractContextManager[Submit]:
    if scheduler:
        return _cluster(trial, scheduler)
    count = count or len(getattr(os, "sched_getaffinity", lambda _: ())(0)) or os.cpu_count() or 1
    return _thread(trial) if count == 1 else _processes(trial, count)


@contextmanager
def _thread(trial: ClosureTrial) -> Iterator[Submit]:
    pool = ThreadPoolExecutor(1)
    try:
        yield lambda closed: pool.submit(trial.assess, closed)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


@contextmanager
def _processes(trial: ClosureTrial, count: int) -> Iterator[Submit]:
    # Forking a process that has threads, as a server has, can copy a lock that is held.
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start, (trial,))
    try:
        yield lambda closed: pool.submit(_assess_kept, closed)
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def _start(trial: ClosureTrial) -> None:
    """A worker gives way to those who wait at a screen, and never outlives its parent."""
    global _kept
    _kept = trial
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    getattr(os, "nice", lambda _: None)(5)

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    Thread(target=follow_parent, daemon=True).start()


def _assess_kept(closed: Closed) -> WeakSpot:
    return _kept.assess(closed)


@contextmanager
def _cluster(trial: ClosureTrial, address: str) -> Iterator[Submit]:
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
            client.submit(pickle.loads, pickle.dumps(trial)),
            client.get_executor(pure=False),
        )
        yield lambda closed: pool.submit(ClosureTrial.assess, shared, closed)

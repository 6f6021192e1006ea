"""Processes that search on the cores which the server's own process cannot use."""

import logging
import multiprocessing
import os
import signal
from collections.abc import Callable
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from queue import SimpleQueue
from threading import Event, Thread, get_ident
from time import thread_time
from traceback import format_exc
from typing import Any, TypeVar, cast

from solvers.milp import Pacer
from solvers.railway import Case, InputError

T = TypeVar("T")

_MOST_WORKERS = 7
"""Each holds a case of its own."""
_LOOK_UP_S = 0.1
_STOP = "stop"


class ProcessorClock(Pacer):
    """Counts the processor time of the thread that makes it, so that waiting costs it nothing."""

    def __init__(self) -> None:
        super().__init__()
        self._thread, self._start, self._used_s = get_ident(), thread_time(), 0.0

    def now(self) -> float:
        if get_ident() == self._thread:
            self._used_s = thread_time() - self._start
        return self._used_s


class WorkerLostError(Exception):
    """The worker has died, or the work could not be sent to it. The work itself is not at fault."""


def spare_cores() -> int:
    cores = len(getattr(os, "sched_getaffinity", lambda _: ())(0)) or os.cpu_count() or 1
    return min(cores - 1, _MOST_WORKERS)


class Worker:
    """A process that starts when it is first needed, keeps its last case, and ends with its server.

    The standard library's pools can neither stop a task that has begun nor choose its process.
    """

    def __init__(self) -> None:
        self._process: BaseProcess | None = None
        self._pipe: Connection
        self._case: Case | None = None

    def call(self, solve: Callable[..., T], case: Case, stop: Event) -> tuple[T, float]:
        """The result of `solve(case, stop=stop)`, and the processor time that it took."""
        try:
            if not self._process:
                self._start()
            self._pipe.send((solve, None if case is self._case else case))
            self._case = case
            while not self._pipe.poll(_LOOK_UP_S):
                if stop.is_set():
                    self._pipe.send(_STOP)
                    break
            result, used_s = self._pipe.recv()
        except Exception as error:
            logging.getLogger(__name__).warning("A search lost its worker: %r", error)
            self.close()
            raise WorkerLostError from error
        if isinstance(result, Exception):
            raise result
        return cast(T, result), used_s

    def close(self) -> None:
        if self._process:
            self._process.kill()
            self._process.join()
            self._pipe.close()
        self._process = self._case = None

    def _start(self) -> None:
        # Forking a process that has threads, as a server has, can copy a lock that is held.
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        process = context.Process(target=_serve, args=[theirs], daemon=True)
        with theirs:
            process.start()
        self._process = process


def _serve(pipe: Connection) -> None:
    """The worker's main thread searches, while another listens to the server."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    tasks: SimpleQueue[tuple[Callable[..., Any], Case | None]] = SimpleQueue()
    stop, case = ProcessorClock(), None

    def listen() -> None:
        try:
            while True:
                if (message := pipe.recv()) == _STOP:
                    stop.set()
                else:
                    stop.clear()
                    tasks.put(message)
        finally:
            os._exit(0)

    Thread(target=listen, daemon=True).start()
    while True:
        solve, new_case = tasks.get()
        case, started = new_case or case, stop.now()
        try:
            result = solve(case, stop=stop)
        except InputError as error:
            result = error
        except Exception:
            # A traceback cannot be pickled, and the server's log needs it.
            result = RuntimeError(f"A search failed in its worker:\n{format_exc()}")
        pipe.send((result, stop.now() - started))

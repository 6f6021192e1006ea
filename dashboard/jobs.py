"""Solving on behalf of browser tabs: remembered, watched, and stopped when no longer wanted."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future
from copy import copy
from dataclasses import dataclass, field
from itertools import count
from threading import Event, Lock
from typing import Any, TypeVar, cast

T = TypeVar("T")

_RESULTS_KEPT = 128


@dataclass(eq=False)
class Job:
    key: Hashable
    turn: int
    """The place of its request in the order of arrival."""
    stop: Event = field(default_factory=Event)
    is_stopped_by_user: bool = False
    """Whether Stop was pressed. A newer request stops a job too."""
    progress: tuple[float, str] | None = None
    result: Future[Any] = field(default_factory=Future)

    def report(self, share_done: float, words: str = "") -> None:
        self.progress = share_done, words


class Jobs:
    """Each browser tab has *lanes*, such as one for the plan and one for the chart below it.

    A lane runs one job at a time, and a newer request's job stops the older. Work that is stopped
    still gives its best answer so far, but only finished work is shared with other tabs.
    """

    def __init__(self) -> None:
        self._lock = Lock()
        self._running: dict[tuple[str, str], Job] = {}
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._turns, self._turn = count(1), 0

    def for_request(self) -> "Jobs":
        """The same jobs, for one request. If it is slow to reach a lane, it stops no newer one."""
        own = copy(self)
        own._turn = next(self._turns)
        return own

    def run(self, tab: str, lane: str, key: Hashable, work: Callable[[Job], T]) -> T:
        """The result of `work`, which depends on nothing but `key`."""
        job = Job(key, self._turn)
        with self._lock:
            self._results.pop((tab, key), None)
            earlier = self._running.get((tab, lane))
            if earlier and earlier.key == key and not earlier.stop.is_set():
                job, earlier.turn = earlier, max(earlier.turn, job.turn)
            else:
                if earlier:
                    (job if job.turn < earlier.turn else earlier).stop.set()
                if key in self._results:
                    self._results.move_to_end(key)
                    return cast(T, self._results[key])
                if not job.stop.is_set():
                    self._running[tab, lane] = job
        if job is not earlier:
            self._execute(tab, lane, job, work)
        return cast(T, job.result.result())

    def recall(self, tab: str, lane: str, key: Hashable, work: Callable[[Job], T]) -> T:
        """The result that this tab was last given for `key`, even if it was cut short."""
        known = self.known(tab, key)
        return self.run(tab, lane, key, work) if known is None else cast(T, known)

    def known(self, tab: str, key: Hashable) -> Any:
        """The same, or None where that would take work."""
        with self._lock:
            return self._results.get((tab, key), self._results.get(key))

    def keep(self, tab: str, key: Hashable, value: object) -> None:
        """Remember a value for one tab, which `known` gives back."""
        with self._lock:
            self._remember((tab, key), value)

    def supersede(self, tab: str, lane: str) -> None:
        """Stop an older request's job in a lane, for a request that needs no work."""
        with self._lock:
            if (earlier := self._running.get((tab, lane))) and earlier.turn < self._turn:
                earlier.stop.set()

    def stop(self, tab: str) -> None:
        for job in self._jobs_of(tab):
            job.is_stopped_by_user = True
            job.stop.set()

    def progress(self, tab: str) -> tuple[float, str]:
        """How far the tab's work has got and what it is doing, where it can tell."""
        return next((job.progress for job in self._jobs_of(tab) if job.progress), (0.0, ""))

    def _jobs_of(self, tab: str) -> list[Job]:
        with self._lock:
            return [job for (owner, _), job in self._running.items() if owner == tab]

    def _remember(self, key: Hashable, value: object) -> None:
        self._results[key] = value
        self._results.move_to_end(key)
        while len(self._results) > _RESULTS_KEPT:
            self._results.popitem(last=False)

    def _execute(self, tab: str, lane: str, job: Job, work: Callable[[Job], Any]) -> None:
        try:
            result = work(job)
        except Exception as error:
            job.result.set_exception(error)
        else:
            with self._lock:
                self._remember((tab, job.key) if job.stop.is_set() else job.key, result)
            job.result.set_result(result)
        finally:
            with self._lock:
                if self._running.get((tab, lane)) is job:
                    del self._running[tab, lane]

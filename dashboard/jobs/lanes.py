"""Each browser tab's jobs: remembered, shared, watched, and stopped when no longer wanted."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait
from copy import copy
from dataclasses import dataclass, field
from itertools import count
from threading import Lock
from typing import Any, TypeVar, cast

from dashboard.jobs.turns import Kind, Turn, Turns
from dashboard.jobs.workers import spare_cores

T = TypeVar("T")

_RESULTS_KEPT = 128
_TABS_KEPT = 128
_KEPT_FOR_A_TAB = 4
"""A tab's latest answers stay, however many results other users' work pushes out."""
_LOOK_UP_S = 0.1


@dataclass(eq=False)
class Job:
    key: Hashable
    arrival: int
    """The place of its request in the order of arrival."""
    stop: Turn
    is_stopped_by_user: bool = False
    """Whether Stop was pressed. A newer request stops a job too."""
    progress: tuple[float, str] | None = None
    result: Future[Any] = field(default_factory=Future)
    leader: "Job | None" = None
    """Another tab's job with the same key, whose result this one is waiting for."""

    def report(self, share_done: float, words: str = "") -> None:
        self.progress = share_done, words


class Jobs:
    """Each browser tab has *lanes*, such as one for the plan and one for the chart below it.

    A lane runs one job at a time, and a newer request's job stops the older. Work that is stopped
    still gives its best answer so far, but only finished work is shared with other tabs.
    """

    def __init__(self, workers: int | None = None) -> None:
        """By default there is a worker process for each core but one."""
        self._lock = Lock()
        self._turns = Turns(spare_cores() if workers is None else workers)
        self._running: dict[tuple[str, str], Job] = {}
        self._leaders: dict[Hashable, Job] = {}
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._kept: OrderedDict[str, OrderedDict[Hashable, Any]] = OrderedDict()
        self._arrivals, self._arrival = count(1), 0

    def for_request(self) -> "Jobs":
        """The same jobs, for one request. If it is slow to reach a lane, it stops no newer one."""
        own = copy(self)
        own._arrival = next(self._arrivals)
        return own

    def run(
        self, tab: str, lane: str, key: Hashable, work: Callable[[Job], T], kind: Kind = None
    ) -> T:
        """The result of `work`, which depends on nothing but `key`. Its `kind` decides its turn."""
        job = Job(key, self._arrival, Turn(self._turns, tab, kind))
        with self._lock:
            self._results.pop((tab, key), None)
            earlier = self._running.get((tab, lane))
            if earlier and earlier.key == key and not earlier.stop.is_set():
                earlier.stop.is_awaited |= job.stop.is_awaited
                job, earlier.arrival = earlier, max(earlier.arrival, job.arrival)
            else:
                if earlier:
                    (job if job.arrival < earlier.arrival else earlier).stop.set()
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
            if key in self._kept.get(tab, ()):
                return self._kept[tab][key]
            return self._results.get((tab, key), self._results.get(key))

    def keep(self, tab: str, key: Hashable, value: object) -> None:
        """Remember a value for one tab, which `known` gives back."""
        with self._lock:
            own = self._kept.get(tab, OrderedDict())
            _remember(own, key, value, _KEPT_FOR_A_TAB)
            _remember(self._kept, tab, own, _TABS_KEPT)
            _remember(self._results, (tab, key), value, _RESULTS_KEPT)

    def supersede(self, tab: str, lane: str) -> None:
        """Stop an older request's job in a lane, for a request that needs no work."""
        with self._lock:
            if (earlier := self._running.get((tab, lane))) and earlier.arrival < self._arrival:
                earlier.stop.set()

    def stop(self, tab: str) -> None:
        for job in self._jobs_of(tab):
            job.is_stopped_by_user = True
            job.stop.set()

    def progress(self, tab: str) -> tuple[float, str]:
        """How far the tab's work has got and what it is doing, where it can tell."""
        jobs = [job.leader or job for job in self._jobs_of(tab)]
        if progress := next((job.progress for job in jobs if job.progress), None):
            return progress
        ahead = min((self._turns.ahead_of(job.stop) for job in jobs), default=0)
        return 0.0, f"Waiting to search: number {ahead + 1} in line" if ahead else ""

    def _jobs_of(self, tab: str) -> list[Job]:
        with self._lock:
            return [job for (owner, _), job in self._running.items() if owner == tab]

    def _execute(self, tab: str, lane: str, job: Job, work: Callable[[Job], Any]) -> None:
        try:
            result = self._shared_or_own(job, work)
        except Exception as error:
            job.result.set_exception(error)
        else:
            with self._lock:
                key = (tab, job.key) if job.stop.is_set() else job.key
                _remember(self._results, key, result, _RESULTS_KEPT)
            job.result.set_result(result)
        finally:
            with self._lock:
                if self._leaders.get(job.key) is job:
                    del self._leaders[job.key]
                if self._running.get((tab, lane)) is job:
                    del self._running[tab, lane]

    def _shared_or_own(self, job: Job, work: Callable[[Job], Any]) -> Any:
        """Wait for the same work where another tab has begun it. If that is stopped, take over."""
        while True:
            with self._lock:
                if job.key in self._results:
                    return self._results[job.key]
                job.leader = leader = self._leader_for(job)
            if not leader:
                break
            leader.stop.is_awaited |= job.stop.is_awaited
            wait([leader.result], _LOOK_UP_S)
        with self._turns.taking(job.stop):
            return work(job)

    def _leader_for(self, job: Job) -> Job | None:
        """None if the job has to do the work itself."""
        if job.stop.is_set():
            return None
        leader = self._leaders.get(job.key)
        if leader and not (leader.stop.is_set() or leader.result.done()):
            return leader
        self._leaders[job.key] = job
        return None


def _remember(latest: OrderedDict[Any, Any], key: Hashable, value: object, most: int) -> None:
    latest[key] = value
    latest.move_to_end(key)
    while len(latest) > most:
        latest.popitem(last=False)

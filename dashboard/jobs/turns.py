"""Which job has a core, and which waits.

Python runs one thread at a time, so twenty searches at once would leave a twentieth to each, and
to every page that is being drawn. Instead:

1. A job runs at once, until it has used a second. Most end long before that.
2. Longer jobs stand in line. Only the first in line runs, and it pauses while there are quick ones.
3. Those with nothing on screen yet come first in line, and take turns. Refinements follow.
4. A refinement that can leave the process goes to a worker, if other users keep this core busy.

Limits are measured in processor time, so a search that has waited finds what it would have found
alone. Only a first answer, which a longer search will replace, is measured by the wall clock.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import inf
from threading import Condition
from time import monotonic
from typing import TypeVar

from dashboard.jobs.workers import ProcessorClock, Worker, WorkerLostError
from solvers.railway import Case

T = TypeVar("T")

_QUICK_S = 1.0
"""The processor time that a job may use before it stands in line."""
_PRECEDENCE_S = 5.0
"""The longest that the line pauses for one job, which may never look up."""
_SLICE_S = 0.1
"""A job in line looks up this often."""
_LONGEST_PAUSE_S = 0.5
"""However many quick jobs there are, the first in line gets a slice this often."""
_PATIENCE = 4
"""A refinement is due after so many times its limit. The one that is due first goes first."""
_AWAY_S = 1.0, 30.0
"""A job that has not looked up for so long is in HiGHS, or cannot pause. The next one may run."""
_MOST_AWAY = 2


@dataclass(frozen=True)
class FirstAnswer:
    """Work that never waits. It is cut shorter when several users ask at once."""


@dataclass(frozen=True)
class Refinement:
    """Work that improves an answer which is on screen, and so can wait."""

    limit_s: float
    is_portable: bool = False
    """Whether all of its searching is done through `Turn.call`."""


Kind = FirstAnswer | Refinement | None


class Turn(ProcessorClock):
    """One job's claim to a core. Solvers know it as their `stop`."""

    def __init__(self, turns: "Turns", tab: str, kind: Kind) -> None:
        super().__init__()
        self._turns, self.tab, self.kind = turns, tab, kind
        self.asked_at = self.seen_at = monotonic()
        self.is_awaited = not isinstance(kind, Refinement)
        """Whether a user has nothing to look at until it ends."""
        self.is_paused = False
        self.worker: Worker | None = None
        self.crowd = 1
        """How many first answers were being sought when this one began."""
        self._used_elsewhere_s = 0.0

    @property
    def place(self) -> tuple[bool, float]:
        """The smallest is first in line."""
        if self.is_awaited or not isinstance(self.kind, Refinement):
            return False, self._used_s
        return True, self.asked_at + _PATIENCE * self.kind.limit_s

    def now(self) -> float:
        if isinstance(self.kind, FirstAnswer):
            return monotonic() * self.crowd
        return super().now() + self._used_elsewhere_s

    def give_way(self) -> None:
        if isinstance(self.kind, FirstAnswer) or monotonic() - self.seen_at < _SLICE_S:
            return
        if self.now() > _QUICK_S or not self.is_awaited:
            self._turns.wait(self)
        self.seen_at = monotonic()

    def set(self) -> None:
        super().set()
        self._turns.wake()

    def call(self, solve: Callable[..., T], case: Case) -> T:
        """The result of `solve(case, stop=self)`, from this turn's worker if it has one."""
        if self.worker:
            with suppress(WorkerLostError):
                result, used_s = self.worker.call(solve, case, self)
                self._used_elsewhere_s += used_s
                return result
        return solve(case, stop=self)


class Turns:
    def __init__(self, workers: int) -> None:
        self._changed = Condition()
        self._idle_workers = [Worker() for _ in range(workers)]
        self._quick: set[Turn] = set()
        self._line: set[Turn] = set()
        self._starting: set[Turn] = set()
        """Those in line that could still go to a worker."""
        self._last_slice_at = -inf

    @contextmanager
    def taking(self, turn: Turn) -> Iterator[None]:
        """Enter when the job may begin, or has been stopped."""
        try:
            self._begin(turn)
            yield
        finally:
            with self._changed:
                self._quick.discard(turn)
                self._line.discard(turn)
                if turn.worker:
                    self._idle_workers.append(turn.worker)
                self._changed.notify_all()

    def wait(self, turn: Turn) -> None:
        """Stand in line until it is this job's turn."""
        with self._changed:
            self._quick.discard(turn)
            self._line.add(turn)
            turn.is_paused = True
            if not self._is_first(turn):
                self._changed.notify_all()
            while not (turn.is_set() or self._take_worker(turn) or self._take_slice(turn)):
                self._changed.wait(_SLICE_S if self._is_first(turn) else _LONGEST_PAUSE_S)
            self._starting.discard(turn)
            turn.is_paused, turn.seen_at = False, monotonic()

    def wake(self) -> None:
        with self._changed:
            self._changed.notify_all()

    def ahead_of(self, turn: Turn) -> int:
        """How many searches of other users a job is waiting for."""
        with self._changed:
            others = (other for other in self._line if other.tab != turn.tab)
            return sum(other.place < turn.place for other in others) if turn.is_paused else 0

    def _begin(self, turn: Turn) -> None:
        with self._changed:
            if isinstance(turn.kind, Refinement):
                if turn.kind.is_portable:
                    self._starting.add(turn)
                self.wait(turn)
            else:
                others = (other for other in self._quick if other.tab != turn.tab)
                turn.crowd += sum(isinstance(other.kind, FirstAnswer) for other in others)
                self._quick.add(turn)

    def _take_worker(self, turn: Turn) -> bool:
        """A lone user is spared the seconds and the memory that starting one takes."""
        if not (self._idle_workers and turn in self._starting):
            return False
        is_alone = all(other.tab == turn.tab for other in self._quick | self._line)
        if is_alone or any(other.place < turn.place for other in self._starting):
            return False
        turn.worker = self._idle_workers.pop()
        self._line.discard(turn)
        self._changed.notify_all()
        return True

    def _take_slice(self, turn: Turn) -> bool:
        if not self._is_first(turn):
            return False
        now = monotonic()
        is_busy = any(now - other.asked_at < _PRECEDENCE_S for other in self._quick)
        if is_busy and now - self._last_slice_at < _LONGEST_PAUSE_S:
            return False
        self._last_slice_at = now
        return True

    def _is_first(self, turn: Turn) -> bool:
        now, place, away = monotonic(), turn.place, 0
        for other in self._line:
            if other.is_paused or now - other.seen_at < _AWAY_S[0]:
                if other.place < place:
                    return False
            else:
                away += now - other.seen_at < _AWAY_S[1]
        return away < _MOST_AWAY

"""Answer quickly, then search for longer while the quick answer is on screen and can be used."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Generic, Literal, TypedDict, TypeVar

from dashboard.jobs import FirstAnswer, Job, Refinement
from dashboard.state import PageState

T = TypeVar("T")
Ending = Literal["finished", "out_of_time", "stopped", "superseded"]
"""The user stops a search; a newer request supersedes it."""


class NextSearch(TypedDict):
    question: str
    """Lets the page see that this search is under way already."""
    effort: int


@dataclass(frozen=True)
class SearchResult(Generic[T]):
    best: T
    effort: int
    ending: Ending
    next_search: NextSearch | None

    @property
    def is_final(self) -> bool:
        return self.next_search is None


@dataclass(frozen=True)
class Search(Generic[T]):
    """A question to a solver, for which a browser tab keeps one best answer."""

    page: PageState
    key: Hashable
    """All that the answer depends on."""
    limits_s: Sequence[float]
    """The time for each effort, from the quick answer to the longest search."""
    solve: Callable[[float, Job], T]
    is_finished: Callable[[T, float], bool]
    """Whether more time cannot improve an answer, given the share of its limit that it took."""
    better: Callable[[T, SearchResult[T]], T] = lambda _, longer: longer.best
    """Chooses between a shorter search's answer and a longer one's."""
    lane: str = "plan"
    is_portable: bool = False
    """Whether `solve` searches through `job.stop.call`, and so can use a worker process."""

    def refined(self) -> SearchResult[T]:
        """The best answer after the effort that the page asks for."""
        known = self._known()
        if known and not known.is_final and self.page.effort <= known.effort:
            return self._kept(known)
        effort = min(self.page.effort, last := len(self.limits_s) - 1)
        if effort and known:
            return self._run(effort, self.lane, Refinement(self.limits_s[effort], self.is_portable))
        return self._run(effort, self.lane, FirstAnswer() if effort == 0 < last else None)

    def in_use(self) -> SearchResult[T]:
        """The answer on screen; or, if this tab has shown none, that of the longest search."""
        return self._known() or self._run(len(self.limits_s) - 1, "view")

    def on_screen(self) -> T | None:
        """The answer that this tab has been given, if any. It takes no search."""
        return known.best if (known := self._known()) else None

    def final(self) -> SearchResult[T]:
        """The answer that the page would end with."""
        return self._run(len(self.limits_s) - 1, self.lane)

    def _run(
        self, effort: int, lane: str, kind: FirstAnswer | Refinement | None = None
    ) -> SearchResult[T]:
        jobs, tab, known = self.page.jobs, self.page.tab, self._known()
        if known and known.is_final:
            jobs.supersede(tab, lane)
            return self._kept(known)
        found = jobs.run(tab, lane, (self.key, effort), lambda job: self._work(effort, job), kind)
        if found.ending == "superseded":
            # The user has moved on, and another tab of the page may have built on the known plan.
            return known or found
        shorter, longer = sorted((self._known() or found, found), key=lambda result: result.effort)
        return self._kept(replace(longer, best=self.better(shorter.best, longer)))

    def _work(self, effort: int, job: Job) -> SearchResult[T]:
        started, limit_s, last = job.stop.now(), self.limits_s[effort], len(self.limits_s) - 1
        # A search that was stopped while it waited has nothing to add.
        known = self._known() if job.stop.is_set() else None
        best = known.best if known else self.solve(limit_s, job)
        following = NextSearch(question=str(hash(self.key)), effort=min(effort + 1, last))
        if job.is_stopped_by_user:
            return SearchResult(best, effort, "stopped", None)
        if job.stop.is_set():
            return SearchResult(best, effort, "superseded", following)
        if self.is_finished(best, (job.stop.now() - started) / limit_s):
            return SearchResult(best, effort, "finished", None)
        return SearchResult(best, effort, "out_of_time", following if effort < last else None)

    def _known(self) -> SearchResult[T] | None:
        """The tab's own answer, or else that of the longest search that any tab ran to its end."""
        jobs, efforts = self.page.jobs, reversed(range(len(self.limits_s)))
        shared = (jobs.known("", (self.key, effort)) for effort in efforts)
        return jobs.known(self.page.tab, self.key) or next(filter(None, shared), None)

    def _kept(self, result: SearchResult[T]) -> SearchResult[T]:
        self.page.jobs.keep(self.page.tab, self.key, result)
        return result

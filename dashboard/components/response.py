"""The answer to the incident, which several tabs build on."""

from dataclasses import dataclass, replace
from time import monotonic
from typing import Literal

from dashboard.jobs import Job
from dashboard.state import PageState
from solvers.railway import InsertionChanges, Scenario
from solvers.repathing import Report
from solvers.rescheduling import changed_runs
from solvers.response import Effects, TimedPlan, effects_of, felt_in_yard, is_on_the_clock, respond
from solvers.track import Run

TIME_LIMIT_S = 15.0
LIMITS_S = (0.9, 3.0, TIME_LIMIT_S)
"""A plan is shown after the first, and sought again for longer while that may improve it."""
_ENDS_EARLY = 0.75
"""A search on the clock that takes less than this share of its limit has nothing more to find."""


@dataclass(frozen=True)
class SearchResult:
    """A plan, and how the search for it ended."""

    report: Report
    limit_s: float
    ending: Literal["finished", "out_of_time", "stopped", "superseded"]
    """The user stops a search; a newer request supersedes it."""

    @property
    def is_final(self) -> bool:
        """Whether no longer search is to be asked for."""
        if self.ending == "out_of_time":
            return self.limit_s == LIMITS_S[-1]
        return self.ending != "superseded"

    @property
    def next_effort(self) -> int:
        """The place in `LIMITS_S` of the search to follow, if this one is not final."""
        return min(LIMITS_S.index(self.limit_s) + 1, len(LIMITS_S) - 1)


def report(page: PageState) -> Report:
    """The browser tab's one plan: the best so far, or the one on screen after Stop."""
    return (_in_use(page) or search(page, -1, lane="view")).report


def search(page: PageState, effort: int, lane: str = "plan") -> SearchResult:
    """Search within one of the `LIMITS_S`, unless the plan is final. Gives the plan to use."""
    limit_s, question = LIMITS_S[effort], key(page, "repath")

    def work(job: Job) -> SearchResult:
        started = monotonic()
        found = respond(page.case, page.scenario, time_limit_s=limit_s, stop=job.stop)
        if job.stop.is_set():
            return SearchResult(
                found, limit_s, "stopped" if job.is_stopped_by_user else "superseded"
            )
        is_early = monotonic() - started < _ENDS_EARLY * limit_s
        if found.plan.status == "optimal" or (is_early and isinstance(found.plan, TimedPlan)):
            return SearchResult(found, limit_s, "finished")
        return SearchResult(found, limit_s, "out_of_time")

    best = _in_use(page)
    if best and best.is_final:
        page.jobs.supersede(page.tab, lane)
    else:
        found = page.jobs.run(page.tab, lane, (question, limit_s), work)
        if found.ending == "superseded":
            # The user has moved on, and another tab of the page may have built on the earlier plan.
            return best or found
        best = _better(_in_use(page) or found, found)
    page.jobs.keep(page.tab, question, best)
    return best


def _in_use(page: PageState) -> SearchResult | None:
    """The tab's own plan, or else that of the longest search that any tab has run to its end."""
    question = key(page, "repath")
    shared = (page.jobs.known("", (question, limit_s)) for limit_s in reversed(LIMITS_S))
    return page.jobs.known(page.tab, question) or next(filter(None, shared), None)


def _better(known: SearchResult, found: SearchResult) -> SearchResult:
    """The better plan of two searches, with the ending of the longer."""
    shorter, longer = sorted((known, found), key=lambda result: result.limit_s)
    if isinstance(longer.report.plan, TimedPlan):
        # The longer search continues the shorter, and may pay a little to save orders.
        is_dearer = longer.report.plan.cost > shorter.report.plan.cost
        best = shorter.report if longer.ending == "stopped" and is_dearer else longer.report
    else:
        best = min(
            (shorter.report, longer.report),
            key=lambda r: (r.plan.status != "optimal", r.plan.cost, -r.plan.bound),
        )
    return replace(longer, report=best)


def key(page: PageState, job: str) -> tuple[object, ...]:
    """What the plan depends on. Of extra trains, only those accepted and the headway count."""
    own, felt = page.scenario.insertion, InsertionChanges()
    if is_on_the_clock(page.case, page.scenario):
        felt = InsertionChanges(accepted=own.accepted, headway_min=own.headway_min)
    return page.key(job, "insertion", insertion=felt)


def effects(page: PageState) -> Effects:
    return effects_of(page.case, report(page).plan)


def yard_scenario(page: PageState) -> Scenario:
    """The scenario with the freight that the incident delays, if that link is on."""
    is_linked = any(arrival.id in page.case.train for arrival in page.case.yard_arrivals)
    return (
        felt_in_yard(page.scenario, effects(page))
        if is_linked and page.scenario.links.yard
        else page.scenario
    )


def retimed(page: PageState) -> list[Run]:
    """The planned trains that the incident moves or cancels, if extra trains are to mind that."""
    if not (page.scenario.links.extra and page.case.timetable):
        return []
    return changed_runs(page.case, report(page).plan)

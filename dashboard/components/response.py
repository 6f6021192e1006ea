"""The answer to the incident, which several tabs build on."""

from functools import partial

from dashboard.components.refinement import Search, SearchResult
from dashboard.jobs import Job
from dashboard.state import PageState
from solvers.railway import InsertionChanges, Scenario
from solvers.repathing import Plan, Report
from solvers.rescheduling import changed_runs
from solvers.response import Effects, TimedPlan, effects_of, felt_in_yard, is_on_the_clock, respond
from solvers.track import Run

TIME_LIMIT_S = 15.0
LIMITS_S = (0.9, 3.0, TIME_LIMIT_S)
_ENDS_EARLY = 0.75
"""A search on the clock that takes less than this share of its limit has nothing more to find."""


def search(page: PageState) -> Search[Report]:
    def solve(limit_s: float, job: Job) -> Report:
        within_limit = partial(respond, scenario=page.scenario, time_limit_s=limit_s)
        return job.stop.call(within_limit, page.case)

    question = key(page, "repath")
    return Search(page, question, LIMITS_S, solve, _is_finished, _better, is_portable=True)


def report(page: PageState) -> Report:
    """The browser tab's one plan: the best so far, or the one on screen after Stop."""
    return search(page).in_use().best


def on_screen(page: PageState) -> Plan | None:
    """The same plan, where that takes no search."""
    return found.plan if (found := search(page).on_screen()) else None


def _is_finished(found: Report, share_of_limit: float) -> bool:
    is_early = isinstance(found.plan, TimedPlan) and share_of_limit < _ENDS_EARLY
    return is_early or found.plan.status == "optimal"


def _better(shorter: Report, longer: SearchResult[Report]) -> Report:
    if isinstance(shorter.plan, TimedPlan):
        # The longer search continues the shorter, and may pay a little to save orders.
        is_dearer = longer.best.plan.cost > shorter.plan.cost
        return shorter if longer.ending == "stopped" and is_dearer else longer.best
    return min(
        (shorter, longer.best),
        key=lambda r: (r.plan.status != "optimal", r.plan.cost, -r.plan.bound),
    )


def key(page: PageState, job: str) -> tuple[object, ...]:
    """What the plan depends on. Of extra trains, only those accepted and the headway count."""
    own, relevant = page.scenario.insertion, InsertionChanges()
    if is_on_the_clock(page.case, page.scenario):
        relevant = InsertionChanges(accepted=own.accepted, headway_min=own.headway_min)
    return page.key(job, "insertion", insertion=relevant)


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

"""The answer to the incident, which several tabs build on."""

from dashboard.desk import Desk
from dashboard.jobs import Job
from solvers.railway import InsertionChanges, Scenario
from solvers.repathing import Report
from solvers.rescheduling.runs import changed_runs
from solvers.response import is_on_the_clock, respond
from solvers.response.knock_on import Effects, effects_of, felt_in_yard
from solvers.track.timetable import Run

TIME_LIMIT_S = 15.0
LIMITS_S = (0.9, 3.0, TIME_LIMIT_S)
"""A plan is shown after the first, and sought again for longer until it is proven."""


def report(desk: Desk) -> Report:
    """The best plan so far, which is the one on screen if there is one."""
    known = (desk.jobs.known(desk.tab, (key(desk, "repath"), limit)) for limit in LIMITS_S)
    found: list[Report] = list(filter(None, known)) or [search(desk, -1, lane="view")]
    return min(found, key=lambda r: (r.plan.status != "optimal", r.plan.cost, -r.plan.bound))


def was_stopped(desk: Desk, effort: int) -> bool:
    """Work that is cut short is kept for its own tab alone."""
    return desk.jobs.known("", (key(desk, "repath"), LIMITS_S[effort])) is None


def search(desk: Desk, effort: int, lane: str = "plan") -> Report:
    limit = LIMITS_S[effort]

    def work(job: Job) -> Report:
        return respond(desk.case, desk.scenario, time_limit_s=limit, stop=job.stop)

    return desk.jobs.run(desk.tab, lane, (key(desk, "repath"), limit), work)


def key(desk: Desk, job: str) -> tuple[object, ...]:
    """What the plan depends on. Of extra trains, only those accepted and the headway count."""
    own, felt = desk.scenario.insertion, InsertionChanges()
    if is_on_the_clock(desk.case, desk.scenario):
        felt = InsertionChanges(accepted=own.accepted, headway_min=own.headway_min)
    return desk.key(job, "insertion", insertion=felt)


def effects(desk: Desk) -> Effects:
    return effects_of(desk.case, report(desk).plan)


def yard_scenario(desk: Desk) -> Scenario:
    """The scenario with the freight that the incident delays, if that link is on."""
    is_linked = any(arrival.id in desk.case.train for arrival in desk.case.yard_arrivals)
    return (
        felt_in_yard(desk.scenario, effects(desk))
        if is_linked and desk.scenario.links.yard
        else desk.scenario
    )


def retimed(desk: Desk) -> list[Run]:
    """The planned trains that the incident moves or cancels, if extra trains are to mind that."""
    if not (desk.scenario.links.extra and desk.case.timetable):
        return []
    return changed_runs(desk.case, report(desk).plan)

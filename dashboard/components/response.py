"""The answer to the incident, which several tabs build on."""

from dashboard.desk import Desk
from dashboard.jobs import Job
from solvers.railway import InsertionChanges, Scenario
from solvers.repathing import Report
from solvers.response import is_on_the_clock, respond
from solvers.response.clock.plan import changed_runs
from solvers.response.ripple import Effects, effects_of, felt_in_yard
from solvers.track.timetable import Run

TIME_LIMIT_S = 15.0


def report(desk: Desk, *, as_shown: bool = False) -> Report:
    """The plan. With `as_shown` it is the very one on screen, even if that was cut short."""

    def work(job: Job) -> Report:
        return respond(desk.case, desk.scenario, time_limit_s=TIME_LIMIT_S, stop=job.stop)

    if as_shown:
        return desk.jobs.recall(desk.tab, "view", key(desk, "repath"), work)
    return desk.jobs.run(desk.tab, "plan", key(desk, "repath"), work)


def key(desk: Desk, job: str) -> tuple[object, ...]:
    """What the plan depends on. Of extra trains, only those accepted and the headway count."""
    own, felt = desk.scenario.insertion, InsertionChanges()
    if is_on_the_clock(desk.case, desk.scenario):
        felt = InsertionChanges(accepted=own.accepted, headway_min=own.headway_min)
    return desk.key(job, "insertion", insertion=felt)


def effects(desk: Desk) -> Effects:
    return effects_of(desk.case, report(desk, as_shown=True).plan)


def yard_scenario(desk: Desk) -> Scenario:
    """The scenario with the freight that the incident delays, if that link is on."""
    is_linked = any(arrival.id in desk.case.train for arrival in desk.case.yard_arrivals)
    return (
        felt_in_yard(desk.scenario, effects(desk))
        if is_linked and desk.scenario.links.yard
        else desk.scenario
    )


def retimed(desk: Desk) -> dict[str, Run | None]:
    """The planned trains that the incident moves or cancels, if extra trains are to mind that."""
    if not (desk.scenario.links.extra and desk.case.timetable):
        return {}
    return changed_runs(desk.case, report(desk, as_shown=True).plan)

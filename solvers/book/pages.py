"""One situation, planned and checked."""

from dataclasses import dataclass
from time import perf_counter, thread_time

from solvers.book.situations import Situation, with_turning_place
from solvers.railway import Case, Scenario
from solvers.repathing import Report
from solvers.rescheduling.plan import LoadedBus
from solvers.response import TimedAssignment, TimedPlan, check, respond
from solvers.travel import impact

_MOST_STRETCHED = 10


@dataclass(frozen=True, slots=True)
class StationAdvice:
    """What to tell those who set out from a station in one direction."""

    station: str
    towards: str
    way: str
    """As in `solvers.travel.Advice`, whose words hold for one day's trains only."""
    delay_min: float
    passengers: float


@dataclass(frozen=True, slots=True, kw_only=True, repr=False)
class Page:
    """The plan for one situation. The passengers' figures are None if the case has no journeys."""

    situation: Situation
    trains: tuple[TimedAssignment, ...]
    """Those that do not run as planned."""
    buses: tuple[LoadedBus, ...]
    advice: tuple[StationAdvice, ...]
    """For the most passengers first."""
    passenger_min: float | None
    affected: float | None
    mean_min: float | None
    stranded: float | None
    held_passenger_min: float | None
    """What passengers would lose if the trains were only held."""
    added_cost: float
    normal_at: float | None
    faults: tuple[str, ...]
    """What the checker has against the plan. A sound one has none."""
    timed_out: bool = False
    """Whether the time limit ended its search."""

    @property
    def severity(self) -> tuple[float, float]:
        return self.passenger_min or 0.0, self.added_cost

    def __repr__(self) -> str:
        return f"<Page for {self.situation}: {len(self.trains)} trains change>"


@dataclass(frozen=True)
class PagePlanner:
    """All that a worker needs, sent to it once."""

    case: Case
    base: Scenario
    time_limit_s: float
    replan_if_starved: bool = True

    def plan(self, situation: Situation) -> Page:
        case = with_turning_place(self.case, situation.new_turning_place)
        scenario = situation.scenario(case, self.base)
        report = self._respond(case, scenario)
        plan = report.plan
        assert isinstance(plan, TimedPlan)
        harm = impact(case, scenario, plan)
        by_name = {station.label: station.id for station in case.stations}
        advice = (
            StationAdvice(a.station, by_name[a.towards], a.way, a.delay_min, a.passengers)
            for a in (harm.advice if harm else ())
        )
        return Page(
            situation=situation,
            trains=plan.changed,
            buses=plan.buses,
            advice=tuple(advice),
            passenger_min=plan.passenger_min,
            affected=harm.affected if harm else None,
            mean_min=harm.mean_min if harm else None,
            stranded=harm.stranded if harm else None,
            held_passenger_min=plan.holding.passenger_min if plan.holding else None,
            added_cost=report.total.added.value,
            normal_at=plan.normal_at,
            faults=tuple(check(case, scenario, plan)),
            timed_out=plan.timed_out,
        )

    def _respond(self, case: Case, scenario: Scenario) -> Report:
        """Plan, and again for longer if a busy machine left the search under half of its time.

        Workers give way to everything else, and a starved search only holds the trains.
        """
        limit, started, used_before = self.time_limit_s, perf_counter(), thread_time()
        report = respond(case, scenario, time_limit_s=limit)
        passed, used = perf_counter() - started, thread_time() - used_before
        is_starved = used < min(limit, passed) / 2 and passed >= limit / 2
        if not (is_starved and self.replan_if_starved):
            return report
        longer = limit / max(used / passed, 1 / _MOST_STRETCHED)
        again = respond(case, scenario, time_limit_s=longer)
        return min(report, again, key=lambda each: each.plan.cost)

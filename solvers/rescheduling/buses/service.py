"""Buses for a plan of the trains, and the trains' plan fitted to its buses."""

from collections.abc import Iterable
from math import inf
from typing import NamedTuple

from solvers.milp import Budget
from solvers.railway import Scenario
from solvers.rescheduling.assignments import Assigner
from solvers.rescheduling.buses.scheduling import BusScheduler, BusService, BusTerms
from solvers.rescheduling.buses.shuttles import Schedule
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.plan import TimedAssignment
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.rides import rides_with
from solvers.rescheduling.search import Search
from solvers.rescheduling.trials import FeasiblePlan

_FURTHER_SHARE = 0.25
"""Of the work allowed for the trains alone, to fit them to the buses."""
_WORK_ON_PLACES = 30_000
"""The most of that for giving buses to the simple plans, so that some is left for changes."""
_MOST_CHANGES = 200
_SLACK = 0.5
"""A change is given buses if the trains alone lose at most this share of what the buses gain."""


def services(
    incident: Incident, terms: BusTerms, changed: Iterable[TimedAssignment], count: int
) -> dict[int, BusService]:
    """For numbers of buses from 0 to `count`. Issued runs that have left stay in all of them."""
    scheduler = _scheduler(incident, terms, changed, incident.now)
    return {at_hand: scheduler.loaded(best) for at_hand, best in scheduler.best_of_each(count)}


def add_buses(
    problem: ReschedulingProblem, scenario: Scenario, search: Search, budget: Budget
) -> BusService:
    """After a search has run, leave in the draft the plan that is best with its buses."""
    incident, fleet = problem.incident, scenario.buses
    if not ((fleet.count or incident.issued_buses) and problem.trip_costs.passengers):
        return BusService()
    terms = BusTerms.of(scenario, problem.trip_costs.passenger_price)
    if search.is_open and fleet.count:
        search.trials.go_on(budget, _FURTHER_SHARE)
        best = _JointSearch(problem, terms, search).run()
        problem.draft.restore(best.trains.snapshot)
        return best.service
    stands = problem.issued.stand()
    scheduler = _scheduler(incident, terms, _changed(problem), inf if stands else incident.now)
    return scheduler.loaded(scheduler.best(0 if stands else fleet.count))


class _JointPlan(NamedTuple):
    value: float
    """That of the trains, less what the buses gain beyond their margin."""
    trains: FeasiblePlan
    schedule: Schedule
    service: BusService


class _JointSearch:
    """Other places to turn, each with buses of its own; and then small changes to the trains."""

    def __init__(self, problem: ReschedulingProblem, terms: BusTerms, search: Search) -> None:
        self._problem, self._terms, self._search = problem, terms, search

    def run(self) -> _JointPlan:
        trials = self._search.trials
        best = self._with_buses(trials.best)
        others = self._search.turned_elsewhere()
        limit = trials.work + _WORK_ON_PLACES
        for trains in others:
            if trials.work < limit and not trials.is_done:
                best = _better(best, self._with_buses(trains))
        return self._fitted(best)

    def _fitted(self, best: _JointPlan) -> _JointPlan:
        """The buses keep their links, and get new times for each change to the trains."""
        slack, seen = _SLACK * (best.trains.value - best.value), [best.trains.snapshot.patterns]
        for _ in range(_MOST_CHANGES if slack > 0 else 0):
            if self._search.trials.is_done:
                break
            trains = self._search.rerouted(best.trains, best.trains.value + slack)
            if trains and trains.snapshot.patterns not in seen:
                seen.append(trains.snapshot.patterns)
                best = _better(best, self._with_buses(trains, like=best.schedule))
        return best

    def _with_buses(self, trains: FeasiblePlan, like: Schedule | None = None) -> _JointPlan:
        problem, terms = self._problem, self._terms
        problem.draft.restore(trains.snapshot)
        scheduler = _scheduler(problem.incident, terms, _changed(problem), problem.incident.now)
        schedule = scheduler.like(like) if like else scheduler.best(terms.fleet.count)
        service, kept = scheduler.loaded(schedule), scheduler.loaded(Schedule())
        self._search.trials.count(scheduler.work)
        value = trains.value - (kept.saved_min + schedule.value) * terms.passenger_price
        return _JointPlan(value, trains, schedule, service)


def _better(best: _JointPlan, other: _JointPlan) -> _JointPlan:
    return other if other.value < best.value - 1e-6 else best


def _changed(problem: ReschedulingProblem) -> list[TimedAssignment]:
    return [assignment for assignment, _ in Assigner(problem).changed()]


def _scheduler(
    incident: Incident, terms: BusTerms, changed: Iterable[TimedAssignment], kept_until: float
) -> BusScheduler:
    kept = [run for run in incident.issued_buses if run.departs < kept_until]
    return BusScheduler(incident, rides_with(incident.case, changed)[0], terms, kept)

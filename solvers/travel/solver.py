"""A timed plan's effect on passengers."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from solvers.railway import DAY_MIN, Case, Scenario
from solvers.rescheduling.passengers import Passengers, passengers_of
from solvers.rescheduling.plan import Part, TimedPlan
from solvers.rescheduling.rides import rides_with
from solvers.track.passenger_loads import STRANDED_MIN
from solvers.track.track import track_of
from solvers.travel import crowds
from solvers.travel.advice import advise
from solvers.travel.legs import Day, planned_day, usual_day
from solvers.travel.result import AFFECTED_MIN, Band, Impact
from solvers.travel.router import Router

_BAND_EDGES_MIN = (AFFECTED_MIN, 15, 30, 60, 120, STRANDED_MIN)


def impact(case: Case, scenario: Scenario, plan: TimedPlan) -> Impact | None:
    """Follow the case's passengers through a plan.

    Each group takes the earliest arrival, as in the plan's `passenger_min`, and the way to it
    with fewest changes. Those whom the plan seats on a bus take that. Nobody is left behind by a
    full train.

    Args:
        case: The railway, with its timetable and journeys.
        scenario: The one that was planned for. Its `crowd` multiplies all passengers.
        plan: A plan on the clock, as from `solvers.response.respond`.

    Returns:
        None if the case has no journeys, or too many to follow.
    """
    crowd, usual, days = scenario.crowd, {}, {}
    for n in sorted({0, *(a.day for a in plan.changed if a.train in case.train)}):
        if (passengers := passengers_of(case, n)) is None:
            return None
        usual[n] = usual_day(case, passengers)
        days[n] = _followed(case, passengers, usual[n], plan, n, crowd)
    lost = np.concatenate([day.lost_min for day in days.values()])
    people = np.concatenate([day.groups.people for day in days.values()])
    band = np.digitize(lost, _BAND_EDGES_MIN)
    _, *counts = np.bincount(band, people, len(_BAND_EDGES_MIN) + 1).astype(float).tolist()
    edges = pairwise((*_BAND_EDGES_MIN, STRANDED_MIN))
    affected, times = sum(counts), crowds.waiting_times(days)
    full = (t for n, day in days.items() for t in crowds.full_trains(case, usual[n], day, n, crowd))
    return Impact(
        affected=affected,
        minutes=float((lost * people).sum()),
        mean_min=float((lost * people)[band > 0].sum()) / affected if affected else 0.0,
        stranded=counts[-1],
        bands=tuple(Band(*ends, count) for ends, count in zip(edges, counts, strict=True)),
        advice=advise(case, usual, days, plan.now),
        times=tuple(times.tolist()),
        waiting=tuple(crowds.waiting(case, usual, days, crowd, times)),
        full_trains=tuple(sorted(full, key=lambda train: -train.passengers)),
    )


def _followed(
    case: Case, passengers: Passengers, usual: Day, plan: TimedPlan, day: int, crowd: float
) -> Day:
    plan = _seen_from(plan, day)
    rides, trains = rides_with(case, plan.changed, day)
    train_of = np.array([passengers.train_number[train] for train in trains], dtype=np.intp)
    bus_stops = [track_of(case).station_number[bus.run.origin] for bus in plan.buses]
    goals = np.union1d(passengers.destinations, bus_stops).astype(np.intp)
    router = Router(rides, train_of, goals, len(case.stations))
    return planned_day(case, usual, router, plan.buses, crowd, plan.now)


def _seen_from(plan: TimedPlan, day: int) -> TimedPlan:
    """Another day's changes as if that were day 0. Only the passengers of day 0 ride buses."""
    if day == 0:
        return plan
    shift = day * DAY_MIN

    def shifted(part: Part) -> Part:
        calls = (
            replace(c, arrives=c.arrives - shift, departs=c.departs - shift) for c in part.calls
        )
        return replace(part, calls=tuple(calls))

    own = (a for a in plan.changed if a.day == day and a not in plan.extra_trains)
    changed = tuple(replace(a, day=0, parts=tuple(map(shifted, a.parts))) for a in own)
    return replace(plan, assignments=changed, extra_trains=(), buses=(), now=plan.now - shift)

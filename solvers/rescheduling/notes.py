"""What must be read together with a timed plan."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Literal

import numpy as np

from solvers.railway import Scenario
from solvers.railway.times import clock
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pins import OVERRULED
from solvers.rescheduling.plan import LoadedBus, MisplacedSets, TimedAssignment
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.track.doubts import doubt_notes
from solvers.words import listed


def notes(
    problem: ReschedulingProblem, scenario: Scenario, changed: Sequence[TimedAssignment]
) -> Iterator[str]:
    incident, case = problem.incident, problem.incident.case
    yield from doubt_notes(
        case, ((a.train, a.segments) for a in changed if a.outcome == "diverted")
    )
    if incident.now > incident.span[0] and not scenario.issued and changed:
        yield f"Nothing was issued, so trains are taken to be held until {clock(incident.now)}."
    yield from _getting_through(incident)
    for section in dict.fromkeys(incident.network.sections.values()):
        if section.inner_stations:
            ends = " and ".join(case.stations[station].label for station in section.ends)
            yield f"Both directions share one track between the crossovers at {ends}."
    if names := [train for train, days in Counter(a.train for a in changed).items() if days > 1]:
        yield f"These change on two days, and are listed for each: {listed(names)}."
    if names := [a.train for a in changed if a.count > 1]:
        yield f"The trains of one row share one path, as in the timetable: {listed(names)}."
    if names := [a.train for a in changed if a.train in incident.extras]:
        yield f"These extra trains cannot keep their paths: {listed(names)}."
    timed = set(incident.use.trains)
    if untimed := sum(train.count for train in case.trains if train.id not in timed):
        yield f"Trains with no times are taken to miss the timed closures: {untimed:,} of them."
    given = np.array([station.tracks or np.inf for station in case.stations])
    too_small = np.flatnonzero(incident.use.tracks_needed > given).tolist()
    if names := [case.stations[station].label for station in too_small]:
        yield f"The timetable needs more tracks than these have, and gets them: {listed(names)}."
    makeshift = sorted({station for station, _ in incident.roster.makeshift_depots})
    if names := [case.stations[station].label for station in makeshift]:
        yield f"These count as depots, since the timetable parks sets there: {listed(names)}."
    if case.journeys and problem.trip_costs.passengers is None:
        yield "The journeys are too many to follow one by one, so passengers are counted by train."
    if scenario.move_any:
        yield "On the clock, other trains change only for the sake of those that meet a closure."


def idle_buses(
    problem: ReschedulingProblem, scenario: Scenario, buses: Sequence[LoadedBus]
) -> Iterator[str]:
    count = scenario.buses.count
    if count and not problem.trip_costs.passengers:
        yield "Buses are planned only where the case has journeys to follow."
    elif (idle := count - len({bus.run.bus for bus in buses})) > 0:
        yield f"Buses that would save too little, and are not called: {idle} of {count}."


def set_aside(problem: ReschedulingProblem, reasons: Mapping[str, str]) -> Iterator[str]:
    reported = {trip.train for trip in problem.incident.cancelled}
    for train, why in reasons.items():
        is_report = train in reported and why != OVERRULED
        what = f"cancellation of {train}" if is_report else f"pin on {train}"
        yield f"The {what} is set aside: {why}."


def _getting_through(incident: Incident) -> Iterator[str]:
    for closure in dict.fromkeys(incident.network.closures):
        where = "in the section" if closure.segment else "at or heading for the station"
        if names := incident.caught_inside(closure):
            yield f"Already {where} when it closes, and taken to get through: {listed(names)}."
        if names := sorted(trip.train for trip, own in incident.permits if own == closure):
            yield f"These take the capacity that is left: {listed(names, 8)}."


def uncounted(
    problem: ReschedulingProblem, changed: Sequence[TimedAssignment]
) -> Iterator[Literal["station tracks", "sets", "passengers"]]:
    case = problem.incident.case
    held_at = {order.station for a in changed for order in a.orders}
    if any(case.station[station].tracks is None for station in held_at):
        yield "station tracks"
    types = {case.train[a.train].type for a in changed if a.train in case.train}
    if not all(case.train_type[kind].stock for kind in types):
        yield "sets"
    if changed and not case.journeys:
        yield "passengers"


def misplaced_sets(problem: ReschedulingProblem) -> tuple[MisplacedSets, ...]:
    """Those that depots have too many or too few, and those that are left standing elsewhere."""
    draft, incident = problem.draft, problem.incident
    surplus: Counter[tuple[int, str]] = Counter()
    for (station, stock, _), depot in draft.depots.items():
        surplus[station, stock] += depot.surplus
    for duty, _ in draft.running():
        place = draft.course(duty).terminus, incident.stock(duty.working[-1].trip)
        if place[1] and not incident.roster.is_depot(place):
            surplus[place] += 1
    return tuple(
        MisplacedSets(incident.case.stations[station].id, stock, count)
        for (station, stock), count in sorted(surplus.items(), key=lambda item: -item[1])
        if count
    )

"""The knock-on effects of an incident on the yard and on passenger demand."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from math import inf
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from solvers import holiday, yard
from solvers.railway import Case, Demand, Scenario, YardChanges
from solvers.repathing import Assignment, Plan, Report
from solvers.repathing.plan import LOST
from solvers.rescheduling.plan import TimedAssignment
from solvers.response.solver import respond
from solvers.results import Result, Summary, frame
from solvers.track.state import NetworkState
from solvers.track.timetable import route_via
from solvers.track.track import track_of

if TYPE_CHECKING:
    from pandas import DataFrame

_YARD_LIMIT_S = 1.0
_RELIEF_LIMIT_S = 2.0


@dataclass(frozen=True, kw_only=True)
class Effects:
    """What a plan does to trains, people and wagons. It takes no further solving."""

    trains: int
    """Those that do not run as planned."""
    delay_min: float
    """At their destinations, all together."""
    passengers: float
    """On board the trains that change."""
    stranded: tuple[Demand, ...]
    """Those of cancelled and turned trains, by where they are and where they want to go."""
    late_arrivals_min: dict[str, float]
    lost_arrivals: tuple[str, ...]
    wagons: int
    """On the yard's late and lost arrivals."""


@dataclass(frozen=True, slots=True)
class WorseDeparture:
    """A departure from the yard that the incident leaves with fewer wagons, or unformed."""

    train: str
    wagons_before: int
    wagons: int
    """0 if it is no longer formed."""


@dataclass(frozen=True, kw_only=True, repr=False)
class Ripple(Result):
    """An incident through every method. A link that is switched off or has no data gives None."""

    report: Report
    effects: Effects
    yard: yard.Plan | None
    setbacks: tuple[WorseDeparture, ...]
    relief: holiday.Plan | None
    seconds: float = 0.0
    """For all the methods together."""

    def to_frame(self) -> "DataFrame":
        """A row for each consequence: the `effect`, its `subject`, and an `amount` in some `unit`.

        A train is diverted, held, turned or cancelled; in the yard it is a late arrival, a lost
        arrival or a worse departure, whose amount is the change in its wagons. Stranded passengers
        and relief trains have their origin and destination as subject, joined by a bar.
        """
        effects, plan = self.effects, self.report.plan
        relief = self.relief.trains if self.relief else ()
        rows = [
            *(
                (a.outcome, a.train, a.count, "trains")
                for a in plan.assignments
                if a.outcome != "planned"
            ),
            *(
                ("late arrival", train, late, "minutes")
                for train, late in effects.late_arrivals_min.items()
            ),
            *(("lost arrival", train, 1, "trains") for train in effects.lost_arrivals),
            *(
                ("worse departure", s.train, s.wagons - s.wagons_before, "wagons")
                for s in self.setbacks
            ),
            *(
                ("stranded", f"{d.origin}|{d.destination}", d.passengers, "passengers")
                for d in effects.stranded
            ),
            *(
                ("relief", f"{t.origin}|{t.destination}", t.loaded + t.empty, "trains")
                for t in relief
            ),
        ]
        return frame(rows, ["effect", "subject", "amount", "unit"])

    def _summary(self) -> Summary:
        return {
            "status": self.report.plan.status,
            "trains changed": self.effects.trains,
            "minutes of delay": self.effects.delay_min,
            "passengers stranded": sum(row.passengers for row in self.effects.stranded),
            "worse yard departures": len(self.setbacks) if self.yard else None,
            "loaded relief trains": sum(t.loaded for t in self.relief.trains)
            if self.relief
            else None,
            "seconds": self.seconds,
        }


def ripple(case: Case, scenario: Scenario | None = None) -> Ripple:
    """Repath the trains, plan the yard for their new arrivals, and propose relief trains.

    Args:
        case: The railway and its trains.
        scenario: The closures, prices and pins, and the `links` to follow. None is the case's own
            closures.

    Returns:
        The report, its effects on trains, people and wagons, and the yard's and relief plans.

    Raises:
        InputError: The scenario names something that the case does not have.
    """
    started, scenario = perf_counter(), scenario or Scenario()
    report = respond(case, scenario)
    effects, links = effects_of(case, report.plan), scenario.links
    yard_plan, relief = None, None
    worse: tuple[WorseDeparture, ...] = ()
    if links.yard and (effects.late_arrivals_min or effects.lost_arrivals) and case.yard_departures:
        before = yard.solve(case, scenario, time_limit_s=_YARD_LIMIT_S)
        yard_plan = yard.solve(case, felt_in_yard(scenario, effects), time_limit_s=_YARD_LIMIT_S)
        worse = worse_departures(before, yard_plan)
    if links.demand and effects.stranded and any(kind.seats for kind in case.train_types):
        besides, scenario = running(case, report.plan), for_relief(case, scenario, effects.stranded)
        relief = holiday.solve(
            case, scenario, demand=effects.stranded, besides=besides, time_limit_s=_RELIEF_LIMIT_S
        )
    return Ripple(
        report=report,
        effects=effects,
        yard=yard_plan,
        setbacks=worse,
        relief=relief,
        seconds=perf_counter() - started,
    )


def effects_of(case: Case, plan: Plan) -> Effects:
    """A yard's arrival is the train of the same id."""
    changed = [a for a in plan.assignments if a.outcome != "planned"]
    lost = [a for a in changed if a.outcome in LOST]
    arrivals = {train.id: train for train in case.yard_arrivals if train.arrives is not None}
    never = tuple(dict.fromkeys(a.train for a in lost if a.train in arrivals))
    late: dict[str, float] = {}
    for a in changed:
        if a.train in arrivals and a.train not in never and round(a.added_min) > 0:
            late[a.train] = max(late.get(a.train, 0), round(a.added_min))
    stranded: Counter[tuple[str, str]] = Counter()
    for a in lost:
        stranded[_reached(case, a), case.train[a.train].destination] += round(_on_board(case, a))
    return Effects(
        trains=sum(a.count for a in changed),
        delay_min=sum(a.count * max(0, a.added_min) for a in changed),
        passengers=sum(_on_board(case, a) for a in changed),
        stranded=tuple(
            Demand(origin=at, destination=to, passengers=n)
            for (at, to), n in stranded.items()
            if n and at != to
        ),
        late_arrivals_min=late,
        lost_arrivals=never,
        wagons=sum(sum(arrivals[name].wagons.values()) for name in (*late, *never)),
    )


def felt_in_yard(scenario: Scenario, effects: Effects) -> Scenario:
    """The scenario with the incident's late and lost freight on top of the user's own."""
    own = scenario.yard
    delays = {
        name: own.delays_min.get(name, 0) + late for name, late in effects.late_arrivals_min.items()
    }
    changes: YardChanges = own.model_copy(
        update={
            "delays_min": {**own.delays_min, **delays},
            "cancelled": tuple(dict.fromkeys((*own.cancelled, *effects.lost_arrivals))),
        }
    )
    return scenario.model_copy(update={"yard": changes})


def worse_departures(before: yard.Plan, after: yard.Plan) -> tuple[WorseDeparture, ...]:
    """The departures that are no longer formed, or leave less well filled."""
    now = {train.train: train for train in after.departures}
    return tuple(
        WorseDeparture(old.train, old.size, new.size if new else 0)
        for old in before.departures
        if not (new := now.get(old.train)) or new.satisfaction < old.satisfaction - 1e-9
    )


def with_stranded(demand: Sequence[Demand], stranded: Sequence[Demand]) -> tuple[Demand, ...]:
    rows = {(row.origin, row.destination): row for row in demand}
    for more in stranded:
        pair = more.origin, more.destination
        usual = rows.get(pair)
        rows[pair] = (
            usual.model_copy(update={"passengers": usual.passengers + more.passengers})
            if usual
            else more
        )
    return tuple(rows.values())


def for_relief(case: Case, scenario: Scenario, stranded: Sequence[Demand]) -> Scenario:
    """Relief trains go around the closures; where some cannot, they wait for those that end."""
    track, network = track_of(case), NetworkState(case, scenario)
    length = np.where(track.runnable & track.passable(network.capacity() > 0), track.km, inf)
    ends = (
        [track.station_number[row.origin], track.station_number[row.destination]]
        for row in stranded
    )
    if all(route_via(track, pair, length) for pair in ends):
        return scenario
    return scenario.model_copy(update={"closures": network.lasting})


def running(case: Case, plan: Plan) -> list[tuple[str, Sequence[str], int]]:
    """The trains that run, which relief trains must find room beside."""
    found: list[tuple[str, Sequence[str], int]] = []
    for a in plan.assignments:
        if isinstance(a, TimedAssignment):
            found += [(part.calls[0].station, part.segments, a.count) for part in a.parts]
        elif a.segments:
            found.append((case.train[a.train].origin, a.segments, a.count))
    return found


def _reached(case: Case, a: Assignment) -> str:
    """How far those who board at a lost train's origin get with it."""
    origin = case.train[a.train].origin
    leaves = isinstance(a, TimedAssignment) and a.calls and a.calls[0].station == origin
    return case.stations_along(origin, a.segments if leaves else ())[-1]


def _on_board(case: Case, assignment: Assignment) -> float:
    return assignment.count * (case.train[assignment.train].passengers or 0)

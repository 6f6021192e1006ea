"""A lower bound on the cost of any plan.

Each affected train pays at least what its best choice would cost with the railway to itself.
Passengers who must pass a closure wait for it to end, or go round it, and ride at the best pace of
any train. Queues, station tracks and sets are left out, so on a busy line the bound is loose.
Buses spare some of them the wait, but no more than they have seats for in that time.
"""

from functools import cache
from math import ceil

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from solvers.milp import Budget
from solvers.railway import BusFleet, Closure
from solvers.railway.times import DAY_MIN
from solvers.rescheduling.buses.links import TURN_MIN, links_of
from solvers.rescheduling.choices import Choices
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.passengers import PassengerMeter, Passengers, Rides, Travellers, rides_of
from solvers.rescheduling.pieces import Trip
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.scoring import Scorer
from solvers.rescheduling.trip_costs import TripCosts
from solvers.track.passenger_loads import STRANDED_MIN
from solvers.track.timetable import are_absent
from solvers.track.track import Floats, Ints, Mask


class LowerBound:
    def __init__(
        self,
        incident: Incident,
        choices: Choices,
        pins: Pins,
        trip_costs: TripCosts,
        scorer: Scorer,
    ) -> None:
        self._incident, self._choices, self._pins = incident, choices, pins
        self._trip_costs, self._scorer = trip_costs, scorer
        self._of_trips: dict[tuple[Trip, bool], float] = {}
        self._of_passengers = cache(self._least_of_passengers)

    def least_cost(
        self, pins_kept: set[Trip], fleet: BusFleet | None = None, *, budget: Budget | None = None
    ) -> float:
        """No plan in which some trips do as their pins ask adds less to the timetable's cost.

        A trip that the budget does not reach counts as costing nothing at all.
        """
        trips = sorted({*self._incident.affected, *self._incident.late, *pins_kept})
        own = (trip for trip in trips if trip.train not in self._incident.extras)
        of_trains = sum(self._of_trip(trip, trip in pins_kept, budget) for trip in own)
        if fleet and self._incident.issued_buses:
            return of_trains
        return of_trains + self._of_passengers(fleet if fleet and fleet.count else None)

    def _of_trip(self, trip: Trip, is_pinned: bool, budget: Budget | None) -> float:
        if (trip, is_pinned) not in self._of_trips:
            if budget and budget.is_spent:
                costs = self._trip_costs
                return -self._incident.count(trip) * float(costs.planned(trip) @ costs.prices)
            self._of_trips[trip, is_pinned] = self._least_of_trip(trip, is_pinned)
        return self._of_trips[trip, is_pinned]

    def _least_of_trip(self, trip: Trip, is_pinned: bool) -> float:
        choices = self._choices
        if is_pinned and trip in self._pins.patterns:
            return choices.cost_alone(trip, self._pins.patterns[trip])
        alone = (
            choices.alone(trip)[:1]
            if trip in self._incident.affected
            else [self._incident.whole(trip), ()]
        )
        alone = [] if is_pinned else [p for p in alone if self._incident.allows(trip, p)]
        return min(
            [*(choices.cost_alone(trip, p) for p in alone), choices.least_cost_in_parts(trip)]
        )

    def _least_of_passengers(self, fleet: BusFleet | None) -> float:
        incident, passengers, price = (
            self._incident,
            self._trip_costs.passengers,
            self._trip_costs.passenger_price * self._incident.crowd,
        )
        if not (passengers and price):
            return 0.0
        return price * sum(
            _least_passenger_min(incident, self._scorer.meter(day), day, fleet)
            for day in sorted({trip.day for trip in incident.affected})
        )


def _least_passenger_min(
    incident: Incident, meter: PassengerMeter, day: int, fleet: BusFleet | None
) -> float:
    """Of one day's passengers, for the closures that are complete and start with the incident."""
    network, passengers, travellers = incident.network, meter.passengers, meter.travellers
    closures = [c for c in network.closures if not c.capacity and c.span[0] <= incident.span[0]]
    if not closures or not len(travellers.people) or any(map(incident.passed, closures)):
        return 0.0
    is_open = network.arcs_clear_of(closures)
    arrives = passengers.network(_rides_apart(incident, passengers, is_open, day)).arrivals(
        travellers
    )
    stuck = travellers.where(np.isinf(arrives))

    pace = np.min([network.minutes(kind.id) for kind in incident.case.train_types], axis=0)
    moves = incident.use.moves
    np.minimum.at(pace, moves.arc, moves.end - moves.start)
    destinations = passengers.destinations
    going_round = (
        stuck.sets_out
        + _times_to(incident, destinations, pace, is_open)[stuck.column, stuck.origin]
    )
    to_go = _times_to(incident, destinations, pace, np.ones_like(is_open))
    waiting = np.min([_after(incident, c, pace, to_go) for c in closures], axis=0) - day * DAY_MIN
    lost_min = np.minimum(going_round, waiting[stuck.column]) - stuck.arrives
    lost_min = lost_min.clip(0, STRANDED_MIN)
    by_rail = float((lost_min * stuck.people).sum())
    if fleet and by_rail and not day:
        return by_rail - _most_saved(incident, fleet, stuck, lost_min, pace, to_go)
    return by_rail


def _most_saved(
    incident: Incident,
    fleet: BusFleet,
    stuck: Travellers,
    lost_min: Floats,
    pace: Floats,
    to_go: Floats,
) -> float:
    """The most that buses on the candidate links take off `lost_min`, before the crowd's factor.

    Each rider saves no more than with a bus of their own, and each seat no more than the time from
    its departure until the last moment at which a bus helps anybody. So for any saving, the riders
    who get it are at most the fewer of such people and such seats.
    """
    if not (links := links_of(incident, fleet.speed_kmh)):
        return 0.0
    origin, destination, minutes = np.array(links).T
    to_stop = _times_to(incident, origin, pace, np.ones(len(pace), dtype=bool))
    ready = ceil(max(0.0, incident.now) + fleet.ready_min)
    boards = np.maximum(ready, stuck.sets_out + to_stop[:, stuck.origin])
    too_late = stuck.arrives + lost_min - (minutes + to_go[:, destination])[stuck.column].T
    own = (too_late - boards).max(axis=0).clip(0, lost_min)
    if not own.any():
        return 0.0
    spare_min = too_late[:, own > 0].max() - ready
    of_runs = np.arange(spare_min, 0, -(minutes.min() + TURN_MIN))[::-1]
    order, levels = own.argsort(), np.union1d(own, of_runs)
    people = np.append(stuck.people[order][::-1].cumsum()[::-1], 0)[own[order].searchsorted(levels)]
    seats = (len(of_runs) - of_runs.searchsorted(levels)) * fleet.count * fleet.seats
    return float(np.diff(levels, prepend=0) @ np.minimum(people, seats / incident.crowd))


def _after(incident: Incident, closure: Closure, pace: Floats, to_go: Floats) -> Floats:
    """The earliest arrival at each destination, for those who pass a place when it reopens."""
    track, slots = incident.track, incident.network.slots_of(closure)
    if closure.station:
        return np.asarray(closure.span[1] + to_go[:, slots[0] - track.arc_count])
    onward = pace[slots] + to_go[:, track.head[slots]]
    return np.asarray(closure.span[1] + onward.min(axis=1))


def _times_to(incident: Incident, destinations: Ints, pace: Floats, usable: Mask) -> Floats:
    """The least running time to each destination (rows) from each station (columns)."""
    track, size = incident.track, len(incident.case.stations)
    arcs = np.flatnonzero(usable)
    arcs = arcs[np.argsort(pace[arcs])]
    _, quickest = np.unique(track.head[arcs] * size + track.tail[arcs], return_index=True)
    arcs = arcs[quickest]
    backwards = sparse.csr_array(
        (pace[arcs] + 1e-9, (track.head[arcs], track.tail[arcs])), (size, size)
    )
    return np.asarray(dijkstra(backwards, indices=destinations))


def _rides_apart(incident: Incident, passengers: Passengers, is_open: Mask, day: int) -> Rides:
    """The timetable with the closed places cut out of it from the incident's start on."""
    track, cut, parts = incident.track, [], []
    moves = incident.use.moves
    is_barred = ~is_open[moves.arc] & (moves.start + day * DAY_MIN >= incident.span[0])
    is_barred &= ~are_absent(incident.case, day)[moves.run]
    for number in np.unique(moves.run[is_barred]).tolist():
        run = incident.run(Trip(incident.use.trains[number], 0))
        barred = np.flatnonzero(
            ~is_open[list(run.arcs)] & (run.departs[:-1] + day * DAY_MIN >= incident.span[0])
        )
        stations = np.array(track.stations(run.arcs))
        cut.append(number)
        for positions in np.split(np.arange(len(stations)), barred + 1):
            if len(positions) > 1:
                parts.append(
                    rides_of(*(c[positions].tolist() for c in (stations, run.arrives, run.departs)))
                )
    return np.concatenate([passengers.rides[~np.isin(passengers.train_of, cut)], *parts])

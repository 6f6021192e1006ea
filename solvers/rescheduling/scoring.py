"""The draft plan's costs, and the objective value that the search minimises."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, lru_cache
from math import inf
from typing import NamedTuple

from solvers.railway import Closure, Train
from solvers.railway.times import DAY_MIN
from solvers.repathing.plan import Outcome
from solvers.rescheduling.draft import DraftPlan
from solvers.rescheduling.duties import Duty, Path
from solvers.rescheduling.issued_orders import IssuedOrders
from solvers.rescheduling.passengers import PassengerMeter, Rides, passengers_of, rides_of
from solvers.rescheduling.pieces import Pattern, Piece, Trip, outcome_of
from solvers.rescheduling.pins import Pins
from solvers.rescheduling.rules import LATE_MIN
from solvers.rescheduling.timed_pieces import TimedPiece, timed_pieces
from solvers.rescheduling.trip_costs import TripCosts

Bias = Callable[[Train, Outcome], float]
"""A surcharge on what a train does, as a multiple of all the money at stake."""

_PATHS_KEPT = 4096

# The bother of a plan is counted in waits that the signals would bring about anyway.
_A_HOLD_BY_CHOICE = 3
_A_NEW_PATTERN = 3
_A_BYSTANDER = 100
"""For cutting or cancelling a train other than where a closure stops it."""
_A_SET_ASTRAY = 20
_A_MINUTE_OVERDUE = 4
"""For each minute by which a train is later than the closure is long, beyond a few. The passengers'
measure knows no seats, and would leave a train standing for as long as another can take them."""
_TOLERATED_MIN = 5
_A_PATTERN_TAKEN_BACK = 40
_A_SET_TAKEN_BACK = 40
_A_TIME_TAKEN_BACK = 6
"""For changing what a train has been told: what to run, with which set, and when to leave."""

_SHORT_WAIT_MIN = 15
_PUT_OFF_MIN = 10
"""Nobody empties a train to spare it a short wait, unless that saves so much for each aboard."""


@dataclass(frozen=True)
class Objective:
    """What a search minimises in addition to the cost."""

    bias: Bias | None = None
    per_passenger_min: float = 0.0
    """A surcharge in money on each minute that a passenger loses."""


class Score(NamedTuple):
    cost: float
    """What the plan adds to the timetable's cost."""
    surcharge: float
    """For the aim, for pins that are not kept, and for emptying a train over a short wait."""
    bother: float
    """How much there is to order, and to answer for."""
    passenger_min: float | None


class _Changes(NamedTuple):
    """How one duty's path departs from the timetable."""

    pieces: list[TimedPiece]
    late_cost: float
    bother: float


class Scorer:
    def __init__(
        self,
        draft: DraftPlan,
        trip_costs: TripCosts,
        pins: Pins,
        issued: IssuedOrders,
        aim: Objective,
    ) -> None:
        self._draft, self._incident, self._trip_costs = draft, draft.incident, trip_costs
        self._pins, self._issued, self._aim = pins, issued, aim
        self.minds_passengers = bool(
            trip_costs.passengers and trip_costs.passenger_price + aim.per_passenger_min
        )
        since, until = self._incident.span
        self._acceptable_min = until - since + _TOLERATED_MIN if self.minds_passengers else inf
        self._changes = lru_cache(_PATHS_KEPT)(self._changes_of)
        self._rides = lru_cache(_PATHS_KEPT)(self._rides_of)
        self._stops, self._put_off = cache(self._stops_of), cache(self._put_off_if_cut)
        self._meters: dict[int, PassengerMeter] = {}

    @property
    def rides_scanned(self) -> int:
        return sum(meter.rides_scanned for meter in self._meters.values())

    def without_passengers(self) -> Score:
        """The quick part of the score. The whole is never less."""
        draft, trip_costs, issued = self._draft, self._trip_costs, self._incident.past.patterns
        cost = sum(trip_costs.added_cost(trip, pattern) for trip, pattern in draft.patterns.items())
        bother = float(sum(map(self._bother_of, draft.patterns.items())))
        put_off = sum(
            self._put_off(t)
            for t, p in draft.patterns.items()
            if p and not (p[0].first or p[0].detour) and p != issued.get(t)
        )
        bother += _A_PATTERN_TAKEN_BACK * self._issued.patterns_changed(draft.patterns)
        bother += _A_SET_ASTRAY * draft.sets_astray
        changed = set(draft.patterns)
        for duty, entry in draft.running():
            own = self._changes(duty, entry.path)
            cost += own.late_cost
            bother += own.bother + _A_HOLD_BY_CHOICE * self._issued.new_holds(duty, entry.holds)
            changed.update(timed.piece.trip for timed in own.pieces)
        surcharge = 1000.0 * len(self._pins.broken_by(draft.patterns))
        if self._aim.bias:
            surcharge += sum(self._bias(self._aim.bias, trip) for trip in sorted(changed))
        surcharge = (
            surcharge * trip_costs.last_resort + put_off * _PUT_OFF_MIN * trip_costs.passenger_price
        )
        return Score(cost, surcharge, bother, None)

    def with_passengers(self, score: Score) -> Score:
        if not self.minds_passengers or (lost_min := self.passenger_min()) is None:
            return score
        cost = score.cost + lost_min * self._trip_costs.passenger_price
        surcharge = score.surcharge + lost_min * self._aim.per_passenger_min
        return Score(cost, surcharge, score.bother, lost_min)

    def passenger_min(self) -> float | None:
        """Each day's passengers travel on that day's trains."""
        if self._trip_costs.passengers is None:
            return None
        trains: dict[int, set[str]] = defaultdict(set)
        rides: dict[int, list[Rides]] = defaultdict(list)
        for trip in self._draft.patterns:
            trains[trip.day].add(trip.train)
        for duty, entry in self._draft.running():
            for trip, own in self._rides(duty, entry.path):
                trains[trip.day].add(trip.train)
                rides[trip.day].append(own)
        extras = self._incident.extras.keys()
        return self._incident.crowd * sum(
            (self.meter(d).minutes_lost(trains[d] - extras, rides[d]) for d in sorted(trains)), 0.0
        )

    def _bother_of(self, entry: tuple[Trip, Pattern]) -> int:
        if entry[1] == self._incident.past.patterns.get(entry[0]):
            return 0
        is_asked_for = entry[0] in self._pins.given or self._incident.is_cut_for_closure(*entry)
        return _A_NEW_PATTERN + (0 if is_asked_for else _A_BYSTANDER)

    def _put_off_if_cut(self, trip: Trip) -> float:
        """The people aboard a train that could run on after a short wait, where they are known."""
        incident, train = self._incident, self._incident.case.train.get(trip.train)
        affected_train = incident.affected.get(trip)
        wait_min = (
            affected_train.closures[0].span[1]
            - incident.run(trip).departs[affected_train.last_clear]
            if affected_train and isinstance(affected_train.closures[0], Closure)
            else 0
        )
        return train.passengers or 0 if train and wait_min < _SHORT_WAIT_MIN else 0

    def _bias(self, bias: Bias, trip: Trip) -> float:
        if trip.train in self._incident.extras:
            return 0.0
        whole = self._incident.whole(trip)
        outcome = outcome_of(self._draft.patterns.get(trip, whole), whole[0].last)
        return self._incident.count(trip) * bias(self._incident.case.train[trip.train], outcome)

    def _changes_of(self, duty: Duty, path: Path) -> _Changes:
        pieces = [
            timed
            for timed in timed_pieces(duty, self._draft.course(duty), path)
            if timed.late_min > LATE_MIN or (timed.piece,) != self._incident.whole(timed.piece.trip)
        ]
        late_cost = sum(t.late_min * self._trip_costs.minute_price(t.piece.trip) for t in pieces)
        bother = sum(max(1, len(timed.holds)) for timed in pieces)
        bother += _A_TIME_TAKEN_BACK * self._issued.times_changed(duty, path)
        bother += _A_SET_TAKEN_BACK * self._issued.sets_changed(duty)
        overdue_min = sum(map(self._overdue_min, pieces))
        return _Changes(pieces, late_cost, bother + _A_MINUTE_OVERDUE * overdue_min)

    def _overdue_min(self, timed: TimedPiece) -> float:
        """A train that is known to carry nobody may wait as long as its own costs allow."""
        is_goods = self._incident.is_goods(timed.piece.trip)
        return 0 if is_goods else max(0, timed.late_min - self._acceptable_min)

    def _rides_of(self, duty: Duty, path: Path) -> list[tuple[Trip, Rides]]:
        """Passengers know nothing of extra trains. A part's two ends count as stops."""
        found = []
        for timed in self._changes(duty, path).pieces:
            if (trip := timed.piece.trip).train not in self._incident.extras:
                stations, stops = self._stops(timed.piece)
                shift = trip.day * DAY_MIN
                times = (
                    [side[k] - shift for k in stops] for side in (timed.arrives, timed.departs)
                )
                found.append((trip, rides_of(stations, *times)))
        return found

    def _stops_of(self, piece: Piece) -> tuple[list[int], list[int]]:
        """The stations at which a piece stops, and their places among all that it passes."""
        run, stations = self._incident.run(piece.trip), self._incident.stations(piece)
        planned = self._incident.track.stations(run.arcs)
        served = {planned[k] for k in run.stops}
        stops = [k for k, s in enumerate(stations) if s in served or k in (0, len(stations) - 1)]
        return [stations[k] for k in stops], stops

    def meter(self, day: int) -> PassengerMeter:
        if day not in self._meters and (passengers := passengers_of(self._incident.case, day)):
            self._meters[day] = PassengerMeter(passengers, self._incident.start - day * DAY_MIN)
        return self._meters[day]

"""The timetable's own trips, and how it hands sets from one train to the next."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from solvers.audit.times import planned_times
from solvers.railway import Case, Train
from solvers.rescheduling.checker.trips import Path, Trip, is_before


class Timetable:
    """One day as planned. Trains with no times are not in it."""

    def __init__(self, case: Case) -> None:
        self._case = case
        trips = [trip for train in case.trains if train.count and (trip := _trip(case, train))]
        self._stabling: set[tuple[str, str]] = set()
        self.forms = self._link(trips)
        """The train that each one's set forms, away from the depots."""
        formed_by = {after: before for before, after in self.forms.items()}
        self.trips: Mapping[str, Trip] = {
            t.train: replace(t, formed_by=formed_by.get(t.train), forms=self.forms.get(t.train))
            for t in trips
        }
        self.first = min((trip.path.departs[0] for trip in trips), default=0.0)
        self.last = max((trip.path.arrives[-1] for trip in trips), default=0.0)

    def is_depot(self, station: str, stock: str) -> bool:
        """A station where the timetable's ends and starts do not pair off serves as a depot too."""
        return self._case.station[station].depot or (station, stock) in self._stabling

    def trip_on(self, train: str, day: int) -> Trip:
        trip = self.trips[train]
        if not day:
            return trip
        path = trip.path.days_later(day)
        return replace(trip, day=day, path=path, planned=path)

    def trips_on(self, day: int) -> list[Trip]:
        """Those of the trains that run on a day."""
        return [
            self.trip_on(name, day) for name in self.trips if self._case.train[name].runs_on(day)
        ]

    def _link(self, trips: Sequence[Trip]) -> dict[str, str]:
        ending, starting = defaultdict(list), defaultdict(list)
        for trip in trips:
            if trip.kind.stock:
                ending[trip.path.stations[-1], trip.kind.stock].append(trip)
                starting[trip.path.stations[0], trip.kind.stock].append(trip)
        forms: dict[str, str] = {}
        for place in {*ending, *starting}:
            if self._case.station[place[0]].depot:
                continue
            if (links := self._pair_off(ending[place], starting[place])) is None:
                self._stabling.add(place)
            else:
                forms |= links
        return forms

    def _pair_off(self, ending: Sequence[Trip], starting: Sequence[Trip]) -> dict[str, str] | None:
        """By `trains.next`, then first in, first out. None if a set may be lacking or left over."""
        if len(ending) != len(starting):
            return None
        if any(self._case.train[trip.train].day_offsets for trip in (*ending, *starting)):
            return None
        waiting = {t.train: t for t in sorted(starting, key=lambda t: t.path.departs[0])}
        links, unnamed = {}, []
        for trip in sorted(ending, key=lambda t: t.path.arrives[-1]):
            named = waiting.get(self._case.train[trip.train].next or "")
            if named and _is_in_time(trip, named):
                links[trip.train] = waiting.pop(named.train).train
            else:
                unnamed.append(trip)
        for before, after in zip(unnamed, waiting.values(), strict=True):
            if not _is_in_time(before, after):
                return None
            links[before.train] = after.train
        return links


@lru_cache(maxsize=2)
def timetable_of(case: Case) -> Timetable:
    return Timetable(case)


def _is_in_time(before: Trip, after: Trip) -> bool:
    return not is_before(after.path.departs[0], before.path.arrives[-1])


def _trip(case: Case, train: Train) -> Trip | None:
    segments, times = planned_times(case, train)
    if not segments:
        return None
    arrives, departs = zip(*times, strict=True)
    path = Path(
        case.stations_along(train.origin, segments),
        segments,
        (departs[0], *arrives[1:]),
        (*departs[:-1], arrives[-1]),
    )
    return Trip(
        train=train.id,
        day=0,
        kind=case.train_type[train.type],
        count=train.count,
        path=path,
        planned=path,
        positions=tuple(range(len(segments))),
    )

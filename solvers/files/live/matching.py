"""Which train of a case an update means, and which of its calls."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from solvers.files.live.message import StopUpdate, TripUpdate
from solvers.railway import Call, Case, Train
from solvers.railway.times import DAY_MIN


class PlannedCall(NamedTuple):
    """A call with both its times, in minutes of its own service day."""

    station: str
    arrives: float
    departs: float
    sequences: Mapping[str, int | None]
    """The `stop_sequence` of each trip that makes the call."""


class Match(NamedTuple):
    """An update with a train that its trip is, or is part of."""

    update: TripUpdate
    train: Train
    calls: Sequence[PlannedCall]
    """All of the train's."""
    own: Sequence[int]
    """The positions of those that the trip makes."""
    stops: dict[int, StopUpdate]
    """The updates of its stops, by the position of their call."""


class Matcher:
    """Finds trains and stations by the feed's ids where the case has them, and else by its own."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._trains: dict[str, list[Train]] = defaultdict(list)
        for train in case.trains:
            calls = case.calls.get(train.id, ())
            trips = {entry.rpartition("@")[0] for call in calls for entry in call.gtfs_trips}
            for trip in trips | {train.gtfs_trip or train.id}:
                self._trains[trip].append(train)
        self._station = {station.id: station.id for station in case.stations}
        self._station |= {stop: s.id for s in case.stations for stop in s.gtfs_stops}

    def matches(self, update: TripUpdate) -> list[Match]:
        """The timetabled trains that it may mean, whatever their days."""
        found = []
        for train in self._trains.get(update.trip_id, ()):
            calls = list(_planned(train, self._case.calls.get(train.id, ())))
            if own := [at for at, call in enumerate(calls) if update.trip_id in call.sequences]:
                found.append(self._match(update, train, calls, own))
        return found

    def _match(
        self, update: TripUpdate, train: Train, calls: Sequence[PlannedCall], own: Sequence[int]
    ) -> Match:
        numbers = {at: calls[at].sequences[update.trip_id] for at in own}
        stops: dict[int, StopUpdate] = {}
        at = -1
        for stop in update.stops:
            if (found := self._position(stop, calls, numbers, at)) is not None:
                stops[at := found] = stop
        return Match(update, train, calls, own, stops)

    def _position(
        self,
        stop: StopUpdate,
        calls: Sequence[PlannedCall],
        numbers: Mapping[int, int | None],
        last: int,
    ) -> int | None:
        """Real feeds misnumber their stops, so a known station counts for more than a number."""
        numbered = [at for at, n in numbers.items() if n is not None and n == stop.sequence]
        if (station := self._station.get(stop.stop_id)) is None:
            return next(iter(numbered), None)
        there = [at for at in numbers if calls[at].station == station]
        return min(there, key=lambda at: (at not in numbered, at <= last), default=None)


def meant(matches: Sequence[Match]) -> list[Match]:
    """Of one update's matches, the trains that run its trip, in the order in which they do.

    A trip that runs coupled for a while is in several trains. One with a frequency stands for many
    on the same calls, which only their start tells apart.
    """

    def leaves(match: Match) -> float:
        return match.calls[match.own[0]].departs

    alike = defaultdict(list)
    for match in sorted(matches, key=leaves):
        alike[match.calls[match.own[0]].sequences[match.update.trip_id]].append(match)
    chosen: list[Match] = []
    for rivals in alike.values():
        start = rivals[0].update.start_min
        if chosen:
            start = chosen[-1].calls[chosen[-1].own[-1]].arrives
        if start is None and len(rivals) > 1:
            return []
        chosen.append(min(rivals, key=partial(_off_min, start=start or 0)))
    return chosen


def _off_min(match: Match, start: float) -> float:
    """A train of the next service day has times a day later than its trip's."""
    off_min = match.calls[match.own[0]].departs - start
    return min(abs(off_min), abs(off_min - match.train.gtfs_day * DAY_MIN))


def _planned(train: Train, calls: Sequence[Call]) -> Iterator[PlannedCall]:
    for call in calls:
        if times := [time for time in (call.arrives, call.departs) if time is not None]:
            entries = (entry.rpartition("@") for entry in call.gtfs_trips)
            sequences = {trip: int(n) if n.isdecimal() else None for trip, _, n in entries}
            own = {train.gtfs_trip or train.id: call.gtfs_sequence}
            yield PlannedCall(call.station, times[0], times[-1], sequences or own)

"""Which train of a case an update means, and which of its calls."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from solvers.files.live.message import StopUpdate, TripUpdate
from solvers.railway import Call, Case


class PlannedCall(NamedTuple):
    """A call with both its times, in minutes of its own service day."""

    station: str
    arrives: float
    departs: float
    sequence: int | None


class Match(NamedTuple):
    """An update with its train."""

    update: TripUpdate
    train: str
    calls: Sequence[PlannedCall]
    stops: dict[int, StopUpdate]
    """The updates of its stops, by the position of their call."""


class Matcher:
    """Finds trains and stations by the feed's ids where the case has them, and else by its own."""

    def __init__(self, case: Case) -> None:
        self._case = case
        self._trains: dict[str, list[str]] = defaultdict(list)
        for train in case.trains:
            self._trains[train.gtfs_trip or train.id].append(train.id)
        self._station = {station.id: station.id for station in case.stations}
        self._station |= {stop: s.id for s in case.stations for stop in s.gtfs_stops}

    def match(self, update: TripUpdate) -> Match | None:
        """None if no timetabled train is the one meant."""
        runs = {
            train: calls
            for train in self._trains.get(update.trip_id, ())
            if (calls := list(_planned(self._case.calls.get(train, ()))))
        }
        start = update.start_min
        # A trip with a frequency stands for many trains, which only their start tells apart.
        if not runs or (len(runs) > 1 and start is None):
            return None
        train = min(runs, key=lambda train: abs(runs[train][0].departs - (start or 0)))
        stops: dict[int, StopUpdate] = {}
        at = -1
        for stop in update.stops:
            if (found := self._position(stop, runs[train], at)) is not None:
                stops[at := found] = stop
        return Match(update, train, runs[train], stops)

    def _position(self, stop: StopUpdate, calls: Sequence[PlannedCall], last: int) -> int | None:
        """Real feeds misnumber their stops, so a known station counts for more than a number."""
        numbered = [
            at
            for at, call in enumerate(calls)
            if call.sequence is not None and call.sequence == stop.sequence
        ]
        if (station := self._station.get(stop.stop_id)) is None:
            return next(iter(numbered), None)
        there = [at for at, call in enumerate(calls) if call.station == station]
        return min(there, key=lambda at: (at not in numbered, at <= last), default=None)


def _planned(calls: Sequence[Call]) -> Iterator[PlannedCall]:
    for call in calls:
        if times := [time for time in (call.arrives, call.departs) if time is not None]:
            yield PlannedCall(call.station, times[0], times[-1], call.gtfs_sequence)

"""The trains of a case: those of its day, and those of other days that run into it."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta, tzinfo
from math import ceil, floor, inf
from operator import attrgetter
from typing import NamedTuple

from solvers.files.gtfs.continuations import Continuations
from solvers.files.gtfs.coupling import both, sharing_a_hop, without_shared_paths
from solvers.files.gtfs.naming import train_ids, train_number
from solvers.files.gtfs.runs import Departure, Run, shifted
from solvers.files.gtfs.services import ServiceCalendar
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Absorption, Trip
from solvers.files.gtfs.zones import WallClock
from solvers.railway.times import DAY_MIN
from solvers.words import counted

_MOST_DAYS_AWAY = 14
_PLACE_AND_TIMES = attrgetter("place", "arrives", "departs")
_ABSORPTIONS: Mapping[Absorption, str] = {
    "duplicate": (
        "A trip with another's calls, all or mostly at the same times, is taken to be that train."
    ),
    "coupled": (
        "A trip that shares calls and times with another is taken to run coupled to it. "
        "It is a train of its own only where they are apart."
    ),
    "continuation": "A trip that continues another is joined to it, as one train.",
}


class DatedTrain(NamedTuple):
    """A departure with its id. The last two fields are those of `Train`."""

    id: str
    departure: Departure
    day_offsets: tuple[int, ...]
    gtfs_day: int


@dataclass(slots=True)
class _Path:
    """A train at the same times, on each of some days. Day 0 is the case's."""

    departure: Departure
    lead: int
    """By how many days its service day follows the day on which it leaves."""
    is_retimed: bool
    days: set[int] = field(default_factory=set)


class Timetable:
    """Gives the trains of any day, as the clocks show them."""

    def __init__(
        self,
        runs: Mapping[Trip, Run],
        calendar: ServiceCalendar,
        continuations: Continuations,
        zone: tzinfo | None,
    ) -> None:
        self._calendar, self._continuations, self._zone = calendar, continuations, zone
        departures = (
            Departure(trip, run)
            for trip, model in runs.items()
            for run in [shifted(model, time - model[0].departs) for time in trip.starts] or [model]
        )
        self._departures = sorted(departures, key=lambda each: each.run[0].departs)
        self._sharing = sharing_a_hop(self._departures)
        self._latest = max((run[-1].arrives for _, run in self._departures), default=0.0)

    def on(self, day: date, since: float = -inf) -> list[Departure]:
        """The trips of a service day that arrive after some time, as the feed gives them."""
        services = {trip.service for trip, _ in self._departures}
        running = {service for service in services if self._calendar.runs(service, day)}
        return [
            d for d in self._departures if d.trip.service in running and d.run[-1].arrives > since
        ]

    def trains(
        self, day: date, start: float | None, end: float | None, tables: Tables
    ) -> list[DatedTrain]:
        """Those that run at any time of a window, in order of time. `tables` takes the notes."""
        days_after = 0 if end is None else min(ceil(end / DAY_MIN) - 1, _MOST_DAYS_AWAY)
        window = -inf if start is None else start, inf if end is None else end
        kept = []
        for path in self._paths(day, days_after):
            run = path.departure.run
            within = [
                offset
                for offset in path.days
                if run[0].departs + offset * DAY_MIN <= window[1]
                and run[-1].arrives + offset * DAY_MIN >= window[0]
            ]
            if within:
                kept.append((path, _dated(path, max(0, min(within)))))
        kept.sort(key=lambda pair: (pair[1].departure.run[0].departs, pair[1].departure.trip.id))
        trains = _named([train for _, train in kept], day)
        _note_changes(tables, trains, [path.departure.trip for path, _ in kept if path.is_retimed])
        return trains

    def _paths(self, day: date, days_after: int) -> Iterator[_Path]:
        """The day's own trains, and all others that run after it has begun."""
        days_before = min(floor((self._latest + 60) / DAY_MIN), _MOST_DAYS_AWAY)
        paths: dict[Hashable, _Path] = {}
        for offset in sorted(range(-days_before, days_after + 1), key=abs):
            for found in self._paths_of(day + timedelta(offset), offset):
                trip, run = found.departure
                name = train_number(trip) or trip.route_name
                path = paths.setdefault((name, found.lead, *map(_PLACE_AND_TIMES, run)), found)
                path.days.add(offset - found.lead)
                path.departure = _standing_for(path.departure, found.departure)
        return iter(paths.values())

    def _paths_of(self, service_day: date, offset: int) -> Iterator[_Path]:
        begins = -offset * DAY_MIN
        # A trip that has ended may still be the first half of a train that has not.
        running = self.on(service_day, begins - DAY_MIN - 1)
        trips = [each for each in running if each.trip not in self._sharing]
        trips += without_shared_paths([each for each in running if each.trip in self._sharing])
        trips.sort(key=lambda each: each.run[0].departs)
        clock = WallClock(self._zone, service_day)
        is_steady = clock.is_steady_until(self._latest)
        for trip, given in self._continuations.joined(trips):
            run = given if is_steady else clock.shown(given)
            if offset >= 0 or run[-1].arrives > begins:
                lead = int(run[0].departs < 0)
                yield _Path(Departure(trip, shifted(run, lead * DAY_MIN)), lead, run is not given)


def _standing_for(departure: Departure, alike: Departure) -> Departure:
    """A train that another day has under another trip id answers to both."""
    if departure.trip.id == alike.trip.id:
        return departure
    return departure._replace(run=list(map(both, departure.labelled(), alike.labelled())))


def _dated(path: _Path, later: int) -> DatedTrain:
    """A train that only a later day has in the window is given times past 24:00."""
    trip, run = path.departure.trip, shifted(path.departure.run, later * DAY_MIN)
    days = {day - later for day in path.days}
    # A run that has ended by midnight is of no account, so it does not matter whether it ran.
    reach = range(min(1 - ceil(run[-1].arrives / DAY_MIN), *days, 0), 1)
    offsets = () if days.issuperset(reach) else tuple(day for day in reach if day in days)
    if 0 not in days:
        trip = replace(trip, block="")
    return DatedTrain("", Departure(trip, run), offsets, later + path.lead)


def _is_of_earlier_day(train: DatedTrain) -> bool:
    return bool(train.day_offsets) and 0 not in train.day_offsets


def _named(trains: Sequence[DatedTrain], day: date) -> list[DatedTrain]:
    """An earlier day's train has that weekday after its id, where the id is taken."""
    weekdays = [
        f"{day + timedelta(train.day_offsets[-1]):%a}" if _is_of_earlier_day(train) else ""
        for train in trains
    ]
    ids = train_ids([train.departure for train in trains], weekdays)
    return [train._replace(id=id_) for train, id_ in zip(trains, ids, strict=True)]


def _note_changes(tables: Tables, trains: Sequence[DatedTrain], retimed: Sequence[Trip]) -> None:
    absorbed = {entry for train in trains for entry in train.departure.trip.absorbed}
    for kind, cause in _ABSORPTIONS.items():
        rows = [row for how, row in absorbed if how == kind]
        tables.note_rows("trips", rows, cause, "If they are two trains, add one in the Data tab.")
    cause = (
        "The clocks change, so times are moved to what they show. A train that is under way when "
        "they go back keeps the time by which it left."
    )
    tables.note_rows("trips", {trip.row for trip in retimed}, cause, "Check the night's trains.")
    if earlier := [train for train in trains if _is_of_earlier_day(train)]:
        cause = (
            f"Added, as still running from an earlier day: {counted(len(earlier), 'train')}, such "
            f"as {earlier[0].id}."
        )
        remedy = "Their times count from the day on which they left, which day_offsets gives."
        tables.note_rows("trips", {train.departure.trip.row for train in earlier}, cause, remedy)

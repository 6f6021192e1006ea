"""The minutes that passengers lose, by the profile connection scan of Dibbelt and others.

A *ride* is a train from one stop to its next. Rides are scanned from the latest to the earliest,
and each gets two rows of earliest arrivals, one entry for each destination: for those aboard it,
and for those on its platform when it leaves. The timetable's rows are made once, so a plan needs
new ones only up to its last change.
"""

from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import pairwise
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solvers.railway import Case
from solvers.track.passenger_loads import STRANDED_MIN
from solvers.track.timetable import absent_on, planned_runs
from solvers.track.track import Floats, Ints, Mask, track_of

CHANGE_MIN = 2.0
SAMPLE_MIN = 5.0
MOST_CELLS = 40_000_000
"""Of rides times destinations. Beyond that, journeys take too much memory to follow."""

_TOLERANCE_MIN = 0.02
# Times and stations are sorted together as station × span + time.
_SPAN_MIN = 2.0**20

Table = NDArray[np.float32]
Rides = Floats
"""A row for each ride, with a train's rides in order. The columns are these:"""
DEPARTS, ARRIVES, FROM, TO, GOES_ON = range(5)


def rides_of(stations: Sequence[int], arrives: Sequence[float], departs: Sequence[float]) -> Rides:
    """The rides of one train, from the stations at which it stops and its times there."""
    goes_on = [*[1] * (len(stations) - 2), 0]
    columns = departs[: len(goes_on)], arrives[1:], stations[:-1], stations[1:], goes_on
    return np.array(columns).T.round(4)


class Travellers(NamedTuple):
    """Groups of passengers, in the order in which they set out."""

    origin: Ints
    sets_out: Floats
    column: Ints
    """The destination's place among `Passengers.destinations`."""
    people: Floats
    arrives: Table
    """Under the timetable."""

    def where(self, chosen: Mask | Ints) -> "Travellers":
        return Travellers(*(column[chosen] for column in self))  # type: ignore[arg-type]


class Departures:
    """Finds the next of some rides to leave a station."""

    def __init__(self, rides: Rides) -> None:
        keys = rides[:, FROM] * _SPAN_MIN + rides[:, DEPARTS]
        self.order = np.argsort(keys, kind="stable")
        self._keys = keys[self.order]
        self._ride, self._station = (
            np.append(self.order, -1),
            np.append(rides[self.order, FROM], -1),
        )

    def first(self, station: Ints | Floats, time: Floats | float) -> Ints:
        """The first ride from each station at or after a time, or -1."""
        index = self._keys.searchsorted(station * _SPAN_MIN + time)
        return np.where(self._station[index] == station, self._ride[index], -1)

    def following(self) -> Ints:
        """For each ride, the next from the same station, or -1."""
        following = np.empty(len(self.order), dtype=np.intp)
        following[self.order] = np.where(
            self._station[1:] == self._station[:-1], self._ride[1:], -1
        )
        return following


class Network(NamedTuple):
    """A whole day's rides, ready to tell when anybody arrives."""

    table: Table
    departures: Departures

    def arrivals(self, travellers: Travellers) -> Table:
        ride = self.departures.first(travellers.origin, travellers.sets_out - _TOLERANCE_MIN)
        return self.table[np.where(ride < 0, -1, ride + len(self.table) // 2), travellers.column]


class Passengers:
    """A case's journeys under its timetable, for one day."""

    def __init__(self, case: Case, rides: Rides, train_of: Ints, also: Sequence[int] = ()) -> None:
        """The stations in `also` get a column even if nobody goes there."""
        number = track_of(case).station_number
        self.rides, self.train_of = rides, train_of
        self.train_number = {name: index for index, name in enumerate(planned_runs(case))}
        rows = np.array(
            [
                (number[j.origin], number[j.destination], j.start, j.until, j.passengers)
                for j in case.journeys
            ]
        )
        self.destinations = np.union1d(rows[:, 1], also).astype(np.intp)
        column = self.destinations.searchsorted(rows[:, 1])
        self.column = np.full(len(case.stations), len(self.destinations))
        """Each station's column. Those that nobody goes to share a spare one."""
        self.column[self.destinations] = np.arange(len(self.destinations))
        self.departures = Departures(rides)
        self.table = self.profile(rides, self.departures)

        groups = np.ceil(np.round((rows[:, 3] - rows[:, 2]) / SAMPLE_MIN, 9)).astype(np.intp)
        row = np.repeat(np.arange(len(rows)), groups)
        nth = np.arange(len(row)) - np.repeat(np.cumsum(groups) - groups, groups)
        sets_out, origin = rows[row, 2] + SAMPLE_MIN * nth, rows[row, 0].astype(np.intp)
        order = np.argsort(sets_out * len(case.stations) * 60 + origin)
        row, sets_out, origin = row[order], sets_out[order], origin[order]
        everyone = Travellers(
            origin, sets_out, column[row], (rows[:, 4] / groups)[row], self.table[0]
        )
        timetable = Network(self.table, self.departures)
        everyone = everyone._replace(arrives=timetable.arrivals(everyone))
        self.travellers = everyone.where(np.isfinite(everyone.arrives) & (everyone.people > 0))
        """Those whom the timetable gets to their destination."""

    def profile(self, rides: Rides, departures: Departures) -> Table:
        """A whole day's rows: those aboard each ride, those on its platform, and one of never."""
        count, never = len(rides), np.full((1, len(self.destinations) + 1), inf, dtype=np.float32)
        onward = np.where(rides[:, GOES_ON] > 0, np.arange(count) + 1, 2 * count)
        change = departures.first(rides[:, TO], rides[:, ARRIVES] + CHANGE_MIN - _TOLERANCE_MIN)
        change, later = (
            np.where(r < 0, count, r) + count for r in (change, departures.following())
        )
        table, place = self.scan(rides, onward, change, later, never)
        return table[place]

    def network(self, rides: Rides) -> Network:
        """For a day that had only some rides."""
        departures = Departures(rides)
        return Network(self.profile(rides, departures), departures)

    def scan(
        self, rides: Rides, onward: Ints, change: Ints, later: Ints, given: Table
    ) -> tuple[Table, Ints]:
        """Work out the rows of some rides.

        Rows are numbered: those aboard each ride, those on its platform, and then the `given` ones.
        For each ride, `onward` is the row of staying aboard, `change` that of changing where it
        ends, and `later` that of waiting for the next train instead. Rides that do not depend on
        each other are worked out together, so the rows come in another order.

        Returns:
            The table, and each row's place in it.
        """
        count = len(rides)
        depth = _depths(rides, onward, change, later)
        order = np.argsort(depth, kind="stable")
        place = np.arange(2 * count + len(given))
        place[order], place[order + count] = np.arange(count), np.arange(count, 2 * count)
        table = np.empty((len(place), given.shape[1]), dtype=np.float32)
        table[:count], table[2 * count :] = inf, given
        table[place[:count], self.column[rides[:, TO].astype(np.intp)]] = rides[:, ARRIVES]
        sources = place[np.stack([onward, change, later])[:, order]]
        earlier_of = np.minimum
        for first, last in pairwise(
            [*np.flatnonzero(np.diff(depth[order], prepend=-1)).tolist(), count]
        ):
            rows, aboard = table.take(sources[:, first:last], axis=0), table[first:last]
            earlier_of(aboard, earlier_of(rows[0], rows[1]), out=aboard)
            earlier_of(aboard, rows[2], out=table[count + first : count + last])
        return table, place


def _depths(rides: Rides, onward: Ints, change: Ints, later: Ints) -> Ints:
    """For each ride, the length of the longest chain of rides on which its rows depend."""
    count = len(rides)
    order = np.argsort(rides[:, DEPARTS], kind="stable")[::-1]
    depth = [0] * (count + 1)
    sources = (
        np.where(rows < 2 * count, rows % max(1, count), count)[order]
        for rows in (onward, change, later)
    )
    for ride, a, b, c in zip(order.tolist(), *(each.tolist() for each in sources), strict=True):
        # This is the search's innermost loop, and `max` would double its time.
        a, b, c = depth[a], depth[b], depth[c]
        a = a if a > b else b
        depth[ride] = 1 + (a if a > c else c)
    return np.array(depth[:count], dtype=np.intp)


def passengers_of(case: Case, day: int = 0) -> Passengers | None:
    """On the trains of a day. None if the case has no journeys, or too many to follow."""
    return _passengers_without(case, absent_on(case, day))


@lru_cache(maxsize=4)
def _passengers_without(case: Case, absent: frozenset[str]) -> Passengers | None:
    track, rides = track_of(case), []
    for run in planned_runs(case).values() if case.journeys else ():
        stations = np.array(track.stations(run.arcs))
        stops = np.isin(stations, stations[list(run.stops)], kind="table")
        rides.append(
            rides_of(*(column[stops].tolist() for column in (stations, run.arrives, run.departs)))
        )
    destinations = {journey.destination for journey in case.journeys}
    if not 0 < sum(map(len, rides)) * len(destinations) <= MOST_CELLS:
        return None
    train_of = np.repeat(np.arange(len(rides)), list(map(len, rides)))
    runs = np.array([train not in absent for train in planned_runs(case)])[train_of]
    return Passengers(case, np.concatenate(rides)[runs], train_of[runs])


@lru_cache(maxsize=2)
def passengers_to(case: Case, stations: frozenset[int]) -> Passengers:
    """Those of a case whose journeys can be followed, with a column for some stations too."""
    usual = passengers_of(case)
    assert usual, "the caller has found that the journeys can be followed"
    if stations <= set(usual.destinations.tolist()):
        return usual
    return Passengers(case, usual.rides, usual.train_of, sorted(stations))


class PassengerMeter:
    """Measures plans that change nothing before some time of the day."""

    def __init__(self, passengers: Passengers, now: float) -> None:
        self.passengers = passengers
        self.travellers = own = passengers.travellers.where(
            passengers.travellers.arrives >= now - _TOLERANCE_MIN
        )
        """Those who have not arrived by then."""
        is_first = (np.diff(own.sets_out, prepend=-1) != 0) | (np.diff(own.origin, prepend=-1) != 0)
        self._start = np.cumsum(is_first) - 1
        self._origin, self._sets_out = own.origin[is_first], own.sets_out[is_first]
        self.rides_scanned = 0
        self._since = own.sets_out.min(initial=inf) - _TOLERANCE_MIN

    def minutes_lost(self, trains: Collection[str], instead: Sequence[Rides]) -> float:
        """With some trains taken out of the timetable, and other rides run instead."""
        passengers, planned = self.passengers, self.passengers.rides
        is_out = np.zeros(len(passengers.train_number), dtype=bool)
        is_out[[passengers.train_number[train] for train in trains]] = True
        is_gone = is_out[passengers.train_of]
        new = np.concatenate([planned[:0], *instead])
        until = max(planned[is_gone, DEPARTS].max(initial=0), new[:, DEPARTS].max(initial=0)) + 5e-5
        departs = planned[:, DEPARTS]
        kept = np.flatnonzero(~is_gone & (departs >= self._since) & (departs <= until))
        rides = np.concatenate([planned[kept], new[new[:, DEPARTS] >= self._since]])
        self.rides_scanned += len(rides)
        count, departures, day = len(rides), Departures(rides), len(planned)

        # The timetable's rows are numbered on from the new ones.
        def platform(ride: Ints, station: Ints | Floats, time: Floats) -> Ints:
            row, past = ride + count, np.flatnonzero(ride < 0)
            ride = passengers.departures.first(station[past], np.maximum(time[past], until))
            row[past] = 2 * count + np.where(ride < 0, 2 * day, ride + day)
            return row

        def waiting(station: Ints | Floats, time: Floats) -> Ints:
            return platform(departures.first(station, time), station, time)

        onward = np.arange(count) + 1
        leaves_window = np.flatnonzero(np.diff(kept, append=-1) != 1)
        onward[leaves_window] = 2 * count + kept[leaves_window] + 1
        onward[rides[:, GOES_ON] == 0] = 2 * count + 2 * day
        starts = self._sets_out.searchsorted(until + _TOLERANCE_MIN, "right")
        rows = [
            onward,
            waiting(rides[:, TO], rides[:, ARRIVES] + CHANGE_MIN - _TOLERANCE_MIN),
            platform(departures.following(), rides[:, FROM], rides[:, DEPARTS]),
            waiting(self._origin[:starts], self._sets_out[:starts] - _TOLERANCE_MIN),
        ]
        given, (onward, change, later, first) = self._with_planned_rows(2 * count, rows)
        table, place = passengers.scan(rides, onward, change, later, given)
        own, groups = self.travellers, self._start.searchsorted(starts)
        cells = (place[first] * table.shape[1]).take(self._start[:groups]) + own.column[:groups]
        lost_min = table.take(cells) - own.arrives[:groups]
        return float((lost_min.clip(0, STRANDED_MIN) * own.people[:groups]).sum())

    def _with_planned_rows(self, own_rows: int, references: list[Ints]) -> tuple[Table, list[Ints]]:
        """The timetable's rows that are referred to, and the references numbered to suit."""
        rows = np.concatenate(references)
        is_planned = rows >= own_rows
        wanted, place = np.unique(rows[is_planned] - own_rows, return_inverse=True)
        rows[is_planned] = own_rows + place
        ends = np.cumsum([len(each) for each in references[:-1]])
        return self.passengers.table[wanted], np.split(rows, ends)

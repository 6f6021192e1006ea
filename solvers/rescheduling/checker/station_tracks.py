"""A station holds no more trains than it has tracks, and keeps one for the other direction."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from math import ceil
from typing import NamedTuple

from solvers.railway.times import DAY_MIN, clock
from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.periods import Periods
from solvers.rescheduling.checker.timetable import Timetable
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip

_CLEARING_MIN = 1.0


class Stay(NamedTuple):
    """A set on a station track."""

    arrives: float
    leaves: float
    came_by: str
    """The segment, which is blank for a train that starts here."""
    trip: Trip
    """The trip that brings the set, or that starts here with one from the depot."""

    @property
    def clears(self) -> float:
        """When the track is free again."""
        return self.leaves + _CLEARING_MIN


class Occupancy(NamedTuple):
    """A station just after a set has come in."""

    stay: Stay
    present: Sequence[Stay]
    """All that hold a track, the new one included."""

    @property
    def from_that_segment(self) -> int:
        return sum(bool(s.came_by) and s.came_by == self.stay.came_by for s in self.present)


def station_track_faults(operation: Operation) -> Iterator[str]:
    timetable = operation.timetable
    crowded = {
        station: stays
        for station, stays in _stays_near_changes(operation).items()
        if any(_overfull(operation, station, stays, usual=()))
    }
    planned = stays_at(timetable, list(timetable.trips.values()), crowded)
    for station, stays in crowded.items():
        usual = list(occupancies(_repeated(timetable, planned.get(station, ()))))
        yield from islice(_overfull(operation, station, stays, usual), 1)


def _overfull(
    operation: Operation, station: str, stays: Iterable[Stay], usual: Sequence[Occupancy]
) -> Iterator[str]:
    """A station takes as many trains as it has tracks, or as it holds in `usual`."""
    count = operation.case.station[station].tracks or 0
    one_way = count - 1 if count > 1 and operation.layout.degree(station) > 1 else count
    most = max([count, *(len(o.present) for o in usual)])
    most_one_way = max([one_way, *(o.from_that_segment for o in usual)])
    for o in occupancies(stays):
        stay, in_all, alike = o.stay, len(o.present), o.from_that_segment
        if operation.clock.is_given(stay.arrives) or (in_all <= most and alike <= most_one_way):
            continue
        where = f"at {station} at {clock(stay.arrives)}"
        if in_all > most:
            yield f"{in_all} trains are {where}, which takes {most}."
        else:
            yield f"{alike} trains from {stay.came_by} are {where}, which takes {most_one_way}."


def _stays_near_changes(operation: Operation) -> Mapping[str, list[Stay]]:
    """The stays of unplanned trips' sets, and all that overlap one, where tracks are counted.

    At any other time, a station holds no more than it does in the timetable.
    """
    timetable, unplanned = operation.timetable, set(operation.unplanned)
    visited = {station for trip in unplanned for station in trip.path.stations}
    counted = {station for station in visited if operation.case.station[station].tracks}
    turns = _turns(timetable, operation.trips)
    feeders = [turns.feeders[trip] for trip in unplanned if trip in turns.feeders]
    spans = defaultdict(list)
    for trip in {*unplanned, *feeders}:
        for station, arrives, leaves, _ in turns.calls(trip, counted):
            spans[station].append((arrives, leaves))
    changed = {station: Periods(own, _CLEARING_MIN) for station, own in spans.items()}
    stays = defaultdict(list)
    for trip in operation.trips:
        for station, arrives, leaves, came_by in turns.calls(trip, changed):
            if changed[station].overlap(arrives, leaves):
                stays[station].append(Stay(arrives, leaves, came_by, trip))
    return stays


def stays_at(
    timetable: Timetable, trips: Sequence[Trip], stations: Collection[str]
) -> Mapping[str, list[Stay]]:
    """The stays of some trips' sets at each of some stations."""
    turns, stays = _turns(timetable, trips), defaultdict(list)
    for trip in trips:
        for station, arrives, leaves, came_by in turns.calls(trip, stations):
            stays[station].append(Stay(arrives, leaves, came_by, trip))
    return stays


class _Turns(NamedTuple):
    """The handovers for which a set waits on a station track, rather than in a depot."""

    feeders: Mapping[Trip, Trip]
    successors: Mapping[Trip, Trip]

    def calls(
        self, trip: Trip, stations: Collection[str]
    ) -> Iterator[tuple[str, float, float, str]]:
        """Those of some stations at which a trip's set takes a track, with times as in `Stay`."""
        along, segments, arrives, departs = trip.path
        if along[0] in stations and trip not in self.feeders:
            yield along[0], departs[0], departs[0], ""
        for index in range(1, len(segments)):
            if along[index] in stations:
                yield along[index], arrives[index], departs[index], segments[index - 1]
        if along[-1] in stations:
            successor = self.successors.get(trip)
            leaves = successor.path.departs[0] if successor else arrives[-1]
            yield along[-1], arrives[-1], leaves, segments[-1]


def _turns(timetable: Timetable, trips: Sequence[Trip]) -> _Turns:
    feeders = {
        trip: feeder
        for trip, feeder in handovers(trips).items()
        if not timetable.is_depot(trip.path.stations[0], trip.kind.stock)
    }
    return _Turns(feeders, {feeder: trip for trip, feeder in feeders.items()})


def _repeated(timetable: Timetable, stays: Iterable[Stay]) -> Iterator[Stay]:
    """The stays of as many days as can overlap."""
    days = ceil((timetable.last + _CLEARING_MIN - timetable.first) / DAY_MIN)
    for arrives, leaves, came_by, trip in stays:
        for day in range(days):
            yield Stay(arrives + day * DAY_MIN, leaves + day * DAY_MIN, came_by, trip)


def occupancies(stays: Iterable[Stay]) -> Iterator[Occupancy]:
    """The station after each arrival, in order of time."""
    present: list[Stay] = []
    for stay in sorted(stays, key=lambda stay: stay[:3]):
        present = [*(s for s in present if s.clears - SLIP_MIN > stay.arrives), stay]
        yield Occupancy(stay, present)

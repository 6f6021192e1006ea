"""A station holds no more trains than it has tracks, and keeps one for the other direction."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from heapq import heappop, heappush
from math import ceil
from typing import NamedTuple

from solvers.railway.times import DAY_MIN, clock
from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.operation import Operation
from solvers.rescheduling.checker.timetable import Timetable
from solvers.rescheduling.checker.trips import SLIP_MIN, Trip, is_before

_CLEARING_MIN = 1.0


class Stay(NamedTuple):
    """A set on a station track."""

    arrives: float
    leaves: float
    came_by: str
    """The segment, which is blank for a train that starts here."""


class Occupancy(NamedTuple):
    """A station just after a set has come in."""

    stay: Stay
    in_all: int
    from_that_segment: int


def station_track_faults(operation: Operation) -> Iterator[str]:
    case, timetable = operation.case, operation.timetable
    visited = {station for trip in operation.unplanned for station in trip.path.stations}
    tracks = {name: count for name in visited if (count := case.station[name].tracks)}
    degree = Counter(end for segment in case.segments for end in (segment.start, segment.end))
    planned = _stays(timetable, list(timetable.trips.values()), tracks)
    for station, stays in _stays(timetable, operation.trips, tracks).items():
        count = tracks[station]
        one_way = count - 1 if count > 1 and degree[station] > 1 else count
        usual = list(_occupancies(_repeated(timetable, planned.get(station, ()))))
        most = max([count, *(o.in_all for o in usual)])
        most_one_way = max([one_way, *(o.from_that_segment for o in usual)])
        for stay, in_all, alike in _occupancies(stays):
            if is_before(stay.arrives, operation.now) or (in_all <= most and alike <= most_one_way):
                continue
            where = f"at {station} at {clock(stay.arrives)}"
            if in_all > most:
                yield f"{in_all} trains are {where}, which takes {most}."
            else:
                yield f"{alike} trains from {stay.came_by} are {where}, which takes {most_one_way}."
            break


def _stays(
    timetable: Timetable, trips: Sequence[Trip], stations: Collection[str]
) -> Mapping[str, list[Stay]]:
    feeders = {
        trip: feeder
        for trip, feeder in handovers(trips).items()
        if not timetable.is_depot(trip.path.stations[0], trip.kind.stock)
    }
    successors = {feeder: trip for trip, feeder in feeders.items()}
    stays = defaultdict(list)
    for trip in trips:
        path = trip.path
        for index, station in enumerate(path.stations):
            if station not in stations:
                continue
            if index == 0:
                if trip not in feeders:
                    stays[station].append(Stay(path.departs[0], path.departs[0], ""))
                continue
            if index < len(path.segments):
                leaves = path.departs[index]
            else:
                leaves = (
                    successors[trip].path.departs[0] if trip in successors else path.arrives[-1]
                )
            stays[station].append(Stay(path.arrives[index], leaves, path.segments[index - 1]))
    return stays


def _repeated(timetable: Timetable, stays: Iterable[Stay]) -> Iterator[Stay]:
    """The stays of as many days as can overlap."""
    days = ceil((timetable.last + _CLEARING_MIN - timetable.first) / DAY_MIN)
    for arrives, leaves, came_by in stays:
        for day in range(days):
            yield Stay(arrives + day * DAY_MIN, leaves + day * DAY_MIN, came_by)


def _occupancies(stays: Iterable[Stay]) -> Iterator[Occupancy]:
    present: list[tuple[float, str]] = []
    by_segment: Counter[str] = Counter()
    for stay in sorted(stays):
        while present and present[0][0] - SLIP_MIN <= stay.arrives:
            by_segment[heappop(present)[1]] -= 1
        heappush(present, (stay.leaves + _CLEARING_MIN, stay.came_by))
        by_segment[stay.came_by] += 1
        yield Occupancy(stay, len(present), by_segment[stay.came_by] if stay.came_by else 0)

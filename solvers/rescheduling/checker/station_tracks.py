"""A station holds no more trains than it has tracks, and keeps one for the other direction."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from math import ceil
from typing import NamedTuple

from solvers.railway.times import DAY_MIN, clock
from solvers.rescheduling.checker.handovers import handovers
from solvers.rescheduling.checker.operation import Operation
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
    case, timetable = operation.case, operation.timetable
    visited = {station for trip in operation.unplanned for station in trip.path.stations}
    tracks = {name: count for name in visited if (count := case.station[name].tracks)}
    planned = stays_at(timetable, list(timetable.trips.values()), tracks)
    for station, stays in stays_at(timetable, operation.trips, tracks).items():
        count = tracks[station]
        one_way = count - 1 if count > 1 and operation.layout.degree(station) > 1 else count
        usual = list(occupancies(_repeated(timetable, planned.get(station, ()))))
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
            break


def stays_at(
    timetable: Timetable, trips: Sequence[Trip], stations: Collection[str]
) -> Mapping[str, list[Stay]]:
    """The stays of some trips' sets at each of some stations."""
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
                    stays[station].append(Stay(path.departs[0], path.departs[0], "", trip))
                continue
            if index < len(path.segments):
                leaves = path.departs[index]
            else:
                leaves = (
                    successors[trip].path.departs[0] if trip in successors else path.arrives[-1]
                )
            stays[station].append(Stay(path.arrives[index], leaves, path.segments[index - 1], trip))
    return stays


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

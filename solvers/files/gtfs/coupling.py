"""Trips that take one path: duplicates, and portions that run coupled for part of their way."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Departure, Run, Visit
from solvers.files.gtfs.trips import Absorption

# Two trains can leave side by side and reach the next station in the same minute.
_LEAST_HOPS, _LEAST_MIN = 2, 10

_TimedHop = tuple[str, Place, float, Place, float]


def without_shared_paths(departures: Sequence[Departure]) -> list[Departure]:
    """A day's trains, each path once. Of coupled portions, the one with most stops runs through.

    The others become trains from where they split off, or to where they join.
    """
    trains: list[Departure] = []
    taken: dict[_TimedHop, int] = {}
    for departure in sorted(departures, key=_precedence):
        hops = _timed_hops(departure)
        own = [(0, len(hops))]
        if not taken.keys().isdisjoint(hops):
            own = list(_own_stretches(departure, [taken.get(hop) for hop in hops], trains))
        for first, last in own:
            for hop in hops[first:last]:
                taken.setdefault(hop, len(trains))
            is_whole = last - first == len(hops)
            trains.append(departure if is_whole else _part(departure, first, last))
    return sorted(trains, key=lambda train: train.run[0].departs)


def _precedence(departure: Departure) -> tuple[int, int]:
    return -sum([visit.stops for visit in departure.run]), departure.trip.row


def _timed_hops(departure: Departure) -> list[_TimedHop]:
    mode = departure.trip.kind.mode
    return [(mode, a.place, a.departs, b.place, b.arrives) for a, b in pairwise(departure.run)]


def _own_stretches(
    departure: Departure, hosts: Sequence[int | None], trains: list[Departure]
) -> Iterator[tuple[int, int]]:
    """Hand the shared stretches to their hosts among `trains`, and give the others' ends."""
    is_own: list[bool] = []
    for host, hops in groupby(hosts):
        first, count = len(is_own), len(list(hops))
        stretch = departure.run[first : first + count + 1]
        is_shared = host is not None and _is_one_path(departure, stretch, trains[host])
        if host is not None and is_shared:
            trains[host] = _carrying(trains[host], departure, first, first + count)
        is_own += [not is_shared] * count
    for is_kept, group in groupby(range(len(hosts)), is_own.__getitem__):
        if is_kept:
            positions = list(group)
            yield positions[0], positions[-1] + 1


def _is_one_path(departure: Departure, stretch: Run, host: Departure) -> bool:
    if len(stretch) == len(departure.run) == len(host.run):
        return True
    is_long = len(stretch) > _LEAST_HOPS or stretch[-1].arrives - stretch[0].departs >= _LEAST_MIN
    return is_long and stretch[0].is_given and stretch[-1].is_given


def _part(departure: Departure, first: int, last: int) -> Departure:
    """The visits stay labelled, since the same trip is on its host's too."""
    return Departure(replace(departure.trip, absorbed=()), departure.labelled()[first : last + 1])


def _carrying(host: Departure, guest: Departure, first: int, last: int) -> Departure:
    """The host, standing also for a stretch of another trip."""
    run, stretch = host.labelled(), guest.labelled()[first : last + 1]
    leaves = stretch[0].place, stretch[0].departs
    start = next(at for at, visit in enumerate(run) if (visit.place, visit.departs) == leaves)
    for at, visit in enumerate(stretch, start):
        run[at] = both(run[at], visit)
    how: Absorption = "duplicate" if len(stretch) == len(guest.run) == len(run) else "coupled"
    absorbed = (*host.trip.absorbed, (how, guest.trip.row), *guest.trip.absorbed)
    return Departure(replace(host.trip, absorbed=absorbed), run)


def both(visit: Visit, other: Visit) -> Visit:
    """One visit that stands for two labelled ones."""
    trips = tuple(dict.fromkeys((*visit.trips, *other.trips)))
    return visit._replace(stops=visit.stops or other.stops, trips=trips)

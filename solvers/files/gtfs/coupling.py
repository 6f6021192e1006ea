"""Trips that take one path: duplicates, and portions that run coupled for part of their way."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, pairwise

from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Departure, Run, Visit
from solvers.files.gtfs.trips import Absorption, Trip

# Trains on parallel tracks can keep the same minutes for a few stops.
_SURE_MIN, _SURE_HOPS, _LEAST_MIN = 30, 5, 10

_TimedHop = tuple[str, Place, float, Place, float]


def sharing_a_hop(departures: Sequence[Departure]) -> set[Trip]:
    """The trips that have a hop at the same times as another, on whatever day. They are few."""
    first: dict[_TimedHop, Departure] = {}
    sharing = set()
    for departure in departures:
        for hop in _timed_hops(departure):
            if (other := first.setdefault(hop, departure)) is not departure:
                sharing |= {departure.trip, other.trip}
    return sharing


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
            hosts = [taken.get(hop) for hop in hops]
            if (twin := _twin(departure, hosts, trains)) is not None:
                trains[twin] = _carrying(trains[twin], departure, departure.labelled(), 0)
                continue
            own = list(_own_stretches(departure, _bridged(departure.run, hosts, trains), trains))
        for first, last in own:
            for hop in hops[first:last]:
                taken.setdefault(hop, len(trains))
            is_whole = last - first == len(hops)
            trains.append(departure if is_whole else _part(departure, first, last))
    return trains


def _precedence(departure: Departure) -> tuple[int, int]:
    return -sum([visit.stops for visit in departure.run]), departure.trip.row


def _timed_hops(departure: Departure) -> list[_TimedHop]:
    mode = departure.trip.kind.mode
    return [(mode, a.place, a.departs, b.place, b.arrives) for a, b in pairwise(departure.run)]


def _twin(
    departure: Departure, hosts: Sequence[int | None], trains: Sequence[Departure]
) -> int | None:
    """The train with all the same stations, and the same times on most hops, if there is one."""
    [(host, count)] = Counter(hosts).most_common(1)
    if host is None or 2 * count <= len(hosts):
        return None
    return host if _places(departure.run) == _places(trains[host].run) else None


def _bridged(
    run: Run, hosts: Sequence[int | None], trains: Sequence[Departure]
) -> list[int | None]:
    """Each hop's host. Portions do not part for a few stops just because one's times differ."""
    bridged = list(hosts)
    for host in {host for host in hosts if host is not None}:
        shared = [at for at, own in enumerate(hosts) if own == host]
        first, last = shared[0], shared[-1]
        theirs = trains[host].run[_position(run[first], trains[host].run) :]
        if _places(run[first : last + 2]) == _places(theirs[: last + 2 - first]):
            bridged[first : last + 1] = [host] * (last + 1 - first)
    return bridged


def _places(run: Run) -> list[Place]:
    return [visit.place for visit in run]


def _position(visit: Visit, run: Run) -> int:
    """Where a run leaves the same station at the same time."""
    return [(own.place, own.departs) for own in run].index((visit.place, visit.departs))


def _own_stretches(
    departure: Departure, hosts: Sequence[int | None], trains: list[Departure]
) -> Iterator[tuple[int, int]]:
    """Hand the shared stretches to their hosts among `trains`, and give the others' ends."""
    is_own: list[bool] = []
    for host, hops in groupby(hosts):
        first, count = len(is_own), len(list(hops))
        is_own += [True] * count
        if host is not None and _is_coupled(departure.run, first, count, trains[host].run):
            stretch = departure.labelled()[first : first + count + 1]
            start = _position(stretch[0], trains[host].run)
            trains[host] = _carrying(trains[host], departure, stretch, start)
            is_own[first:] = [False] * count
    for is_kept, group in groupby(range(len(hosts)), is_own.__getitem__):
        if is_kept:
            positions = list(group)
            yield positions[0], positions[-1] + 1


def _is_coupled(run: Run, first: int, hops: int, host: Run) -> bool:
    """Whether the same times on some hops are too much for chance."""
    start, end = run[first], run[first + hops]
    minutes = end.arrives - start.departs
    is_half = 2 * hops >= len(run) - 1
    is_long = minutes >= _SURE_MIN or (minutes >= _LEAST_MIN and (is_half or hops >= _SURE_HOPS))
    is_at_an_end = any(
        start.place is own[0].place or end.place is own[-1].place for own in (run, host)
    )
    return is_long and (is_at_an_end or hops > 1) and start.is_given and end.is_given


def _part(departure: Departure, first: int, last: int) -> Departure:
    """The visits stay labelled, since the same trip is on its host's too."""
    return Departure(replace(departure.trip, absorbed=()), departure.labelled()[first : last + 1])


def _carrying(host: Departure, guest: Departure, stretch: Run, start: int) -> Departure:
    """The host, standing also for a labelled stretch of another trip, from one of its visits on."""
    run = host.labelled()
    for at, visit in enumerate(stretch, start):
        run[at] = both(run[at], visit)
    how: Absorption = "duplicate" if len(stretch) == len(guest.run) == len(run) else "coupled"
    absorbed = (*host.trip.absorbed, (how, guest.trip.row), *guest.trip.absorbed)
    return Departure(replace(host.trip, absorbed=absorbed), run)


def both(visit: Visit, other: Visit) -> Visit:
    """One visit that stands for two labelled ones."""
    trips = tuple(dict.fromkeys((*visit.trips, *other.trips)))
    return visit._replace(stops=visit.stops or other.stops, trips=trips)

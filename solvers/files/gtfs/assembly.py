"""From a day's runs and the track under them to the tables of a case."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from solvers.files.gtfs.costs import Fleet, estimate_costs
from solvers.files.gtfs.hops import Pair, pair
from solvers.files.gtfs.naming import train_ids, type_ids, unique_ids
from solvers.files.gtfs.network import Network, brisk_speed
from solvers.files.gtfs.runs import Run
from solvers.files.gtfs.trips import Trip
from solvers.railway import Call, Case, Problem, Segment, Settings, Station, Train, TrainType

ESTIMATED = (
    "segments.length_km",
    "segments.speed_kmh",
    "segments.capacity",
    "train_types.speed_kmh",
    "costs",
)

_SPARE_SHARE = 0.5
_SPARE_PER_HOUR = 2


class Departure(NamedTuple):
    """One train."""

    trip: Trip
    run: Run


class Assembly:
    """The ids and tables of a case. Ids of places depend on the feed alone, and not on the day."""

    def __init__(self, networks: Mapping[str, Network], departures: Sequence[Departure]) -> None:
        self._networks, self._departures = networks, departures
        links = [(mode, link) for mode, network in networks.items() for link in network.speed_kmh]
        links.sort(key=lambda item: (item[1][0].id, item[1][1].id, item[0]))
        places = sorted({place for _, link in links for place in link}, key=lambda p: p.id)
        self._station = dict(zip(places, unique_ids(place.id for place in places), strict=True))
        names = (f"{self._station[a]}-{self._station[b]}" for _, (a, b) in links)
        self._segment = dict(zip(links, unique_ids(names), strict=True))
        self._type = type_ids({trip for trip, _ in departures})
        self._train_ids = train_ids([(trip, run[0].departs) for trip, run in departures])
        self._links = [networks[trip.kind.mode].links(run) for trip, run in departures]

    def case(self, settings: Settings, hours: float, notes: Sequence[Problem]) -> Case:
        """The case, with capacities for a period of that many hours."""
        runs, modes = defaultdict(list), {}
        for trip, run in self._departures:
            runs[self._type[trip]].append(run)
            modes[self._type[trip]] = trip.kind.mode
        fleets = {name: Fleet(self._networks[modes[name]], runs[name]) for name in sorted(runs)}
        return Case(
            settings=settings,
            stations=list(self._stations()),
            segments=list(self._segments(hours)),
            train_types=[self._train_type(name, modes[name], fleets[name]) for name in fleets],
            trains=list(self._trains()),
            timetable=list(self._calls()),
            costs=estimate_costs(fleets),
            notes=notes,
        )

    def _stations(self) -> Iterator[Station]:
        for place, id_ in self._station.items():
            lat, lon = place.position or (None, None)
            yield Station(id=id_, name=place.name.replace("|", "/"), lat=lat, lon=lon)

    def _segments(self, hours: float) -> Iterator[Segment]:
        loads: dict[str, Counter[Pair]] = defaultdict(Counter)
        for (trip, _), links in zip(self._departures, self._links, strict=True):
            loads[trip.kind.mode].update(links)
        for (mode, (a, b)), id_ in self._segment.items():
            network, load = self._networks[mode], max(loads[mode][a, b], loads[mode][b, a])
            yield Segment(
                id=id_,
                start=self._station[a],
                end=self._station[b],
                length_km=network.length_km((a, b)),
                capacity=load + ceil(max(_SPARE_SHARE * load, _SPARE_PER_HOUR * hours, 1)),
                speed_kmh=network.speed_kmh[a, b],
                rail_type=mode if len(self._networks) > 1 else "",
            )

    def _train_type(self, name: str, mode: str, fleet: Fleet) -> TrainType:
        legs = (
            (fleet.network.distance_km(a.place, b.place), b.arrives - a.departs)
            for run in fleet.runs
            for a, b in pairwise(run)
        )
        speeds = [(60 * km / minutes, km) for km, minutes in legs if minutes]
        return TrainType(
            id=name,
            speed_kmh=brisk_speed(speeds) if speeds else None,
            rail_types=(mode,) if len(self._networks) > 1 else (),
        )

    def _trains(self) -> Iterator[Train]:
        for id_, (trip, run), links in zip(
            self._train_ids, self._departures, self._links, strict=True
        ):
            yield Train(
                id=id_,
                type=self._type[trip],
                origin=self._station[run[0].place],
                destination=self._station[run[-1].place],
                route=tuple(self._segment[trip.kind.mode, pair(*link)] for link in links),
            )

    def _calls(self) -> Iterator[Call]:
        for id_, (_, run) in zip(self._train_ids, self._departures, strict=True):
            for at, visit in enumerate(run):
                is_first, is_last = at == 0, at == len(run) - 1
                yield Call(
                    train=id_,
                    station=self._station[visit.place],
                    arrives=None if is_first else visit.arrives,
                    departs=None if is_last else visit.departs,
                    stops=visit.stops or is_first or is_last,
                )

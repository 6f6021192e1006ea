"""From a day's runs and the track under them to the tables of a case."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import chain, islice, pairwise, starmap
from math import ceil

from solvers.files.estimates.passages import TimetabledTrain, passages_of
from solvers.files.estimates.passengers import NO_JOURNEYS, estimate_journeys
from solvers.files.estimates.spacing import Spacing
from solvers.files.estimates.speeds import brisk_speed
from solvers.files.estimates.stations import with_tracks
from solvers.files.gtfs.costs import price_trains
from solvers.files.gtfs.departures import DatedTrain
from solvers.files.gtfs.hops import Pair
from solvers.files.gtfs.naming import type_ids, unique_ids
from solvers.files.gtfs.network import InferredNetwork, Leg
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Departure, Run
from solvers.files.gtfs.sets import Sets
from solvers.railway import (
    Call,
    Case,
    Problem,
    Segment,
    Settings,
    Station,
    Train,
    TrainType,
    validated,
)

_ESTIMATED = (
    "settings.headway_min",
    "stations.tracks",
    "stations.can_turn",
    "stations.depot",
    "segments.length_km",
    "segments.speed_kmh",
    "segments.capacity",
    "segments.tracks",
    "train_types.speed_kmh",
    "train_types.stock",
    "train_types.turn_min",
    "trains.passengers",
    "costs",
)

_SPARE_SHARE = 0.5
_SPARE_PER_HOUR = 2


class CaseBuilder:
    """The ids and tables of a case. Ids of places depend on the feed alone, and not on the day."""

    def __init__(
        self,
        networks: Mapping[str, InferredNetwork],
        trains: Sequence[DatedTrain],
        zones: Mapping[Place, str],
    ) -> None:
        self._dated, self._zones = trains, zones
        departures = [train.departure for train in trains]
        self._networks, self._departures = networks, departures
        links = [(mode, link) for mode, network in networks.items() for link in network.speed_kmh]
        links.sort(key=lambda item: (item[1][0].id, item[1][1].id, item[0]))
        places = sorted({place for _, link in links for place in link}, key=lambda p: p.id)
        self._station = dict(zip(places, unique_ids(place.id for place in places), strict=True))
        names = (f"{self._station[a]}-{self._station[b]}" for _, (a, b) in links)
        self._segment = dict(zip(links, unique_ids(names), strict=True))
        self._type = type_ids({trip for trip, _ in departures})
        self._train_ids = [train.id for train in trains]
        self._legs = [networks[trip.kind.mode].legs(trip, run) for trip, run in departures]
        self._trains_on: dict[str, Counter[Leg]] = defaultdict(Counter)
        """For each mode, the number of trains on each leg."""
        for (trip, _), legs in zip(departures, self._legs, strict=True):
            self._trains_on[trip.kind.mode].update(legs)

    def case(self, settings: Settings, hours: float, notes: Sequence[Problem]) -> Case:
        """The case, with capacities for a period of that many hours."""
        trains = list(self._trains())
        sets = Sets(trains, self._departures)
        trains = [train.model_copy(update={"next": sets.next.get(train.id)}) for train in trains]
        by_type = defaultdict(list)
        for train, departure in zip(trains, self._departures, strict=True):
            by_type[train.type].append(departure)
        modes = {name: by_type[name][0].trip.kind.mode for name in sorted(by_type)}
        types = {name: self._train_type(name, modes[name], by_type[name], sets) for name in modes}
        runs = dict(zip(self._train_ids, (run for _, run in self._departures), strict=True))
        timetable = validated(Call, chain.from_iterable(starmap(self._calls, runs.items())))
        in_turn = iter(timetable)
        calls = {id_: list(islice(in_turn, len(run))) for id_, run in runs.items()}

        segments = list(self._segments(hours))
        timetabled = (
            TimetabledTrain(train, types[train.type], calls[train.id], [v.is_given for v in run])
            for train, (_, run) in zip(trains, self._departures, strict=True)
        )
        passages = passages_of(self._station.values(), segments, timetabled)
        spacing = Spacing(passages)
        segments = spacing.with_tracks(segments)
        journeys = estimate_journeys(calls, {train.id: train.passengers or 0 for train in trains})

        priced = price_trains(types, trains, self._departures, self._legs, self._networks)
        optional = {"trains.next": sets.next, "journeys": journeys}
        estimates = {
            "estimated": (*_ESTIMATED, *(name for name, found in optional.items() if found)),
            "headway_min": spacing.headway_min(set(modes.values())),
        }
        return Case(
            settings=settings.model_copy(update=estimates),
            stations=with_tracks(list(self._stations()), segments, passages),
            segments=segments,
            train_types=priced.train_types,
            trains=priced.trains,
            timetable=timetable,
            costs=priced.costs,
            journeys=journeys,
            notes=notes if journeys else [*notes, NO_JOURNEYS],
        )

    def _stations(self) -> Iterator[Station]:
        for place, id_ in self._station.items():
            lat, lon = place.position or (None, None)
            name = place.name.replace("|", "/")
            yield Station(
                id=id_,
                name=name,
                lat=lat,
                lon=lon,
                gtfs_stops=place.stops,
                time_zone=self._zones.get(place, ""),
            )

    def _segments(self, hours: float) -> Iterator[Segment]:
        loads: dict[str, Counter[Pair]] = defaultdict(Counter)
        for mode, legs in self._trains_on.items():
            for leg, trains in legs.items():
                for link in leg.links:
                    loads[mode][link] += trains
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
                doubt=network.doubts.get((a, b), ""),
                shape=network.shape((a, b)),
            )

    def _train_type(self, name: str, mode: str, fleet: list[Departure], sets: Sets) -> TrainType:
        distance_km = self._networks[mode].distance_km
        speeds = [
            (60 * (km := distance_km(a.place, b.place)) / minutes, km)
            for _, run in fleet
            for a, b in pairwise(run)
            if (minutes := b.arrives - a.departs)
        ]
        return TrainType(
            id=name,
            speed_kmh=brisk_speed(speeds) if speeds else None,
            rail_types=(mode,) if len(self._networks) > 1 else (),
            stock=sets.stock[name],
            turn_min=sets.turn_min[name],
        )

    def _trains(self) -> Iterator[Train]:
        either_way: dict[str, dict[Pair, str]] = defaultdict(dict)
        for (mode, (a, b)), id_ in self._segment.items():
            either_way[mode][a, b] = either_way[mode][b, a] = id_
        segments_of = {
            leg: [either_way[mode][link] for link in leg.links]
            for mode, legs in self._trains_on.items()
            for leg in legs
        }
        for dated, legs in zip(self._dated, self._legs, strict=True):
            trip, run = dated.departure
            yield Train(
                id=dated.id,
                type=self._type[trip],
                origin=self._station[run[0].place],
                destination=self._station[run[-1].place],
                route=tuple(chain.from_iterable(map(segments_of.__getitem__, legs))),
                passengers=Departure(trip, run).load,
                gtfs_trip=trip.id,
                gtfs_day=dated.gtfs_day,
                day_offsets=dated.day_offsets,
            )

    def _calls(self, train: str, run: Run) -> list[dict[str, object]]:
        calls: list[dict[str, object]] = [
            {
                "train": train,
                "station": self._station[place],
                "arrives": arrives,
                "departs": departs,
                "stops": stops,
                "gtfs_sequence": sequence,
                "gtfs_trips": trips and tuple(f"{trip}@{number}" for trip, number in trips),
            }
            for place, arrives, departs, stops, _, _, sequence, trips, _ in run
        ]
        calls[0].update(arrives=None, stops=True)
        calls[-1].update(departs=None, stops=True)
        return calls

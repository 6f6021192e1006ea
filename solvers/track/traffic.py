"""What the trains are planned to do, and which of them an incident affects."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain, pairwise

import numpy as np
from scipy import sparse

from solvers.railway import Call, Case, Train
from solvers.track.track import CASES_KEPT, Arcs, Floats, Ints, Mask, Track, track_of


@dataclass(frozen=True, slots=True)
class Journey:
    """All that matters in routing a train. Trains with equal journeys are interchangeable."""

    type: str
    origin: int
    destination: int
    planned: Arcs
    stops: tuple[int, ...]
    """The stations to call at between origin and destination, in order."""
    timed: tuple[tuple[int, float], ...]
    """The arcs whose running time the timetable gives, with their minutes."""
    planned_min: float | None
    """The planned running time, not counting time at stations. None if nothing is planned."""

    @property
    def stations(self) -> tuple[int, ...]:
        """Its origin, its stops and its destination."""
        return self.origin, *self.stops, self.destination

    def minutes(self, track: Track) -> Floats:
        """The train's running time on each arc."""
        return _minutes(track, self.type, self.timed)

    def missed_stops(self, stations: Sequence[int]) -> tuple[int, ...]:
        """The fewest stops that a route through `stations` misses, serving the rest in order."""
        wanted = set(self.stops)
        passed = list(filter(wanted.__contains__, stations))
        # Most routes pass their stops in order, and so miss only those that they do not pass.
        ahead, reached = iter(passed), set(passed)
        if all(stop in ahead for stop in self.stops if stop in reached):
            return tuple(stop for stop in self.stops if stop not in reached)
        # served[k] is the best choice among the first k stops, given the stations passed so far.
        served: list[tuple[int, ...]] = [()] * (len(self.stops) + 1)
        for station in passed:
            for k, stop in enumerate(self.stops):
                option = (*served[k], k) if stop == station else served[k]
                if len(option) > len(served[k + 1]):
                    served[k + 1] = option
        return tuple(stop for k, stop in enumerate(self.stops) if k not in served[-1])


class Traffic:
    """A case's planned trains. Arrays and matrices have one row for each row of `case.trains`."""

    def __init__(self, case: Case) -> None:
        self.track = track = track_of(case)
        self.number = {train.id: row for row, train in enumerate(case.trains)}
        self.counts: Floats = np.array([train.count for train in case.trains], dtype=float)
        self._arcs, self._starts = _planned_arcs(track, case.trains)
        self.has_route: Mask = np.diff(self._starts) > 0
        entries = np.ones(len(self._arcs)), self._arcs, self._starts
        self.arc_use = sparse.csr_array(entries, (len(case.trains), track.arc_count), copy=True)
        rows = np.flatnonzero(self.has_route)
        origins = track.arc_count + track.tail[self._arcs[self._starts[rows]]]
        at_origin = sparse.csr_array(
            (np.ones(len(rows)), (rows, origins)), (len(case.trains), track.slot_count)
        )
        self.slot_use = self.arc_use @ track.arc_slots + at_origin
        self.planned_load = self.load(self.counts)
        self._journeys: dict[int, Journey] = {}

    def _route(self, row: int) -> Arcs:
        return tuple(self._arcs[self._starts[row] : self._starts[row + 1]].tolist())

    @cached_property
    def planned(self) -> list[Arcs]:
        return list(map(self._route, range(len(self.counts))))

    def load(self, counts: Floats) -> Floats:
        """Each slot's load when that many trains of each row run as planned."""
        return np.asarray(counts @ self.slot_use)

    def using(self, slots: Mask) -> Mask:
        """The rows whose planned route takes up any of `slots`."""
        return np.asarray(self.slot_use @ slots.astype(float) > 0)

    def affected(self, capacity: Floats) -> Mask:
        """The rows with no planned route, or one that is closed or loaded past its capacity."""
        return ~self.has_route | self.using(self.planned_load > capacity)

    def shortage(self, slots: Ints, capacity: Floats) -> str:
        """A sentence on what is closed or most overbooked among `slots`; nothing if none is."""
        label, wanted = self.track.label, self.planned_load
        if len(closed := slots[capacity[slots] == 0]):
            return f"{label(closed[0])} is closed."
        if not len(over := slots[wanted[slots] > capacity[slots]]):
            return ""
        slot = over[np.argmin(capacity[over] - wanted[over])]
        return f"{label(slot)} takes only {capacity[slot]:.0f} of its {wanted[slot]:.0f} trains."

    def journey(self, row: int) -> Journey:
        if row not in self._journeys:
            planned = self._route(row)
            self._journeys[row] = _journey(self.track, self.track.case.trains[row], planned)
        return self._journeys[row]


@lru_cache(maxsize=CASES_KEPT)
def traffic_of(case: Case) -> Traffic:
    return Traffic(case)


def _planned_arcs(track: Track, trains: Sequence[Train]) -> tuple[Ints, Ints]:
    """`Track.arcs` for all planned routes at once: end to end, and where each one starts."""
    lengths = np.array([len(train.route) for train in trains], dtype=np.intp)
    starts = np.append(0, np.cumsum(lengths))
    segments = chain.from_iterable(train.route for train in trains)
    along = 2 * np.fromiter(map(track.segment_number.__getitem__, segments), np.intp)
    # XOR with both ends of a segment turns either into the other, which follows a train along.
    crossed = np.bitwise_xor.accumulate(np.append(0, track.tail[along] ^ track.head[along]))
    origins = np.array([track.station_number[train.origin] for train in trains], dtype=np.intp)
    here = np.repeat(origins ^ crossed[starts[:-1]], lengths) ^ crossed[:-1]
    return along + (track.tail[along] != here), starts


def _journey(track: Track, train: Train, planned: Arcs) -> Journey:
    number, calls = track.station_number, track.case.calls.get(train.id, ())
    between = list(calls)
    if between and between[0].station == train.origin:
        del between[0]
    if between and between[-1].station == train.destination:
        del between[-1]
    stops = tuple(number[call.station] for call in between if call.stops)

    timed = tuple(_timed_arcs(track, train, planned, calls)) if planned and calls else ()
    planned_min = None
    if planned:
        planned_min = float(_minutes(track, train.type, timed)[list(planned)].sum())
    elif legs := list(_legs(calls)):
        first, last = calls[legs[0][0]], calls[legs[-1][1]]
        if (first.station, last.station) == (train.origin, train.destination):
            planned_min = sum(minutes for _, _, minutes in legs)
    origin, destination = number[train.origin], number[train.destination]
    return Journey(train.type, origin, destination, planned, stops, timed, planned_min)


def _minutes(track: Track, train_type: str, timed: Sequence[tuple[int, float]]) -> Floats:
    minutes = track.minutes(train_type).copy()
    for arc, timetabled in timed:
        minutes[arc] = timetabled
    return minutes


def _legs(calls: Sequence[Call]) -> Iterator[tuple[int, int, float]]:
    """Each pair of consecutive calls that have times, by index, with the minutes between them."""
    times = [[t for t in (call.arrives, call.departs) if t is not None] for call in calls]
    for a, b in pairwise(index for index, known in enumerate(times) if known):
        yield a, b, times[b][0] - times[a][-1]


def _timed_arcs(
    track: Track, train: Train, planned: Arcs, calls: Sequence[Call]
) -> Iterator[tuple[int, float]]:
    """Share the time between two calls among the arcs between them, by their running times."""
    stations, positions = track.stations(planned), [0]
    for call in calls:
        positions.append(stations.index(track.station_number[call.station], positions[-1]))
    del positions[0]
    if calls[-1].station == train.destination:
        positions[-1] = len(planned)

    nominal, passes = track.minutes(train.type)[list(planned)].tolist(), defaultdict(list)
    for a, b, minutes in _legs(calls):
        leg = slice(positions[a], positions[b])
        arcs, total = planned[leg], sum(nominal[leg])
        for arc, share in zip(arcs, nominal[leg], strict=True):
            passes[arc].append(minutes * (share / total if total else 1 / len(arcs)))
    # Rounding makes equal the journeys of trains that differ only in when they leave.
    return ((arc, round(sum(times) / len(times), 9)) for arc, times in passes.items())

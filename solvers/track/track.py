"""The network, numbered.

An *arc* is a segment in one direction: `2 * i` runs along segment `i`, and `2 * i + 1` against it.
A *slot* is anything with a capacity: one per arc (both arcs of single track share the first), then
one per station.
"""

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache
from math import inf
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from solvers.railway import Case, Segment, Station

Arcs = tuple[int, ...]
Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Mask = NDArray[np.bool_]

DEFAULT_SPEED_KMH = 100.0
CASES_KEPT = 16
_KIND_OF_LINE = attrgetter("electrified", "rail_type", "max_tonnes", "max_length_m")


class Track:
    """A case's network as arrays over arcs and slots."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.station_number = {station.id: i for i, station in enumerate(case.stations)}
        self.segment_number = {segment.id: i for i, segment in enumerate(case.segments)}
        self.arc_count = 2 * len(case.segments)
        self.slot_count = self.arc_count + len(case.stations)

        arcs = np.arange(self.arc_count)
        ends = [self.station_number[end] for s in case.segments for end in (s.start, s.end)]
        self.tail: Ints = np.array(ends, dtype=np.intp)
        self.head: Ints = self.tail[arcs ^ 1]
        self.km = self._per_arc("length_km")
        self.slot: Ints = np.where(self._per_arc("is_single"), arcs & ~1, arcs)
        self.runnable: Mask = (arcs % 2 == 0) | (self._per_arc("one_way") == 0)
        self.usual_capacity = np.append(
            self._per_arc("capacity"), _column(case.stations, "capacity")
        )
        self._ends, self._heads = ends, self.head.tolist()
        self._allowed: dict[tuple[str, bool], Mask] = {}
        self._minutes: dict[str, Floats] = {}
        self._labels: dict[int, str] = {}

    def _per_arc(self, field: str) -> Floats:
        return np.repeat(_column(self.case.segments, field), 2)

    @cached_property
    def _speed_kmh(self) -> Floats:
        return self._per_arc("speed_kmh")

    def lines_where(self, test: Callable[[Segment], bool]) -> Mask:
        """The arcs that pass a test of their electrification, rail type, weight or length limit.

        A network has few kinds of line, so one segment of each kind is tested for all.
        """
        samples, kind = self._kinds_of_line
        return np.array(list(map(test, samples)), dtype=bool)[kind]

    @cached_property
    def _kinds_of_line(self) -> tuple[list[Segment], Ints]:
        """A segment of each kind, and each arc's kind."""
        segments = self.case.segments
        first: dict[object, int] = {}
        like = [first.setdefault(_KIND_OF_LINE(segment), i) for i, segment in enumerate(segments)]
        samples, kind = np.unique(like, return_inverse=True)
        return [segments[i] for i in samples], np.repeat(kind, 2)

    def minutes(self, train_type: str) -> Floats:
        """Each arc's running time at the lower of the line's and the train's speed."""
        if train_type not in self._minutes:
            top_speed = self.case.train_type[train_type].speed_kmh or np.inf
            speed = np.minimum(self._speed_kmh, top_speed)
            speed[np.isinf(speed)] = DEFAULT_SPEED_KMH
            self._minutes[train_type] = 60 * self.km / speed
        return self._minutes[train_type]

    def allowed(self, train_type: str, *, may_detach: bool = False) -> Mask:
        """The arcs that trains of a type may use. One that may detach wagons is never too heavy."""
        key = train_type, may_detach
        if key not in self._allowed:
            kind = self.case.train_type[train_type]
            fits = self.lines_where(lambda s: not kind.barred_from(s, may_detach=may_detach))
            self._allowed[key] = self.runnable & fits
        return self._allowed[key]

    @cached_property
    def max_tonnes(self) -> Floats:
        return self._per_arc("max_tonnes")

    def passable(self, slots: Mask) -> Mask:
        """The arcs whose own slot, and the stations at both of whose ends, are among `slots`."""
        stations = slots[self.arc_count :]
        return slots[self.slot] & stations[self.tail] & stations[self.head]

    def arcs(self, origin: str, segments: Sequence[str]) -> Arcs:
        """The arcs of a connected route."""
        here, ends, number = self.station_number[origin], self._ends, self.segment_number
        arcs = []
        for segment in segments:
            arc = 2 * number[segment]
            if ends[arc] != here:
                arc += 1
            here = ends[arc ^ 1]
            arcs.append(arc)
        return tuple(arcs)

    def segment_ids(self, arcs: Arcs) -> tuple[str, ...]:
        segments = self.case.segments
        return tuple(segments[arc >> 1].id for arc in arcs)

    def stations(self, arcs: Arcs) -> list[int]:
        """Every station on a route, the origin included."""
        return [self._ends[arcs[0]], *map(self._heads.__getitem__, arcs)] if len(arcs) else []

    def slots(self, arcs: Arcs) -> Ints:
        """The slots that one train on a route takes up in running order, once for each pass."""
        if not arcs:
            return np.zeros(0, dtype=np.intp)
        origin = self.arc_count + self._ends[arcs[0]]
        return np.concatenate([[origin], self._slot_pairs.take(arcs, axis=0).ravel()])

    @cached_property
    def _slot_pairs(self) -> Ints:
        """What each arc takes up: its own slot, and that of the station it leads to."""
        return np.column_stack([self.slot, self.arc_count + self.head])

    @cached_property
    def arc_slots(self) -> sparse.csr_array:
        """An arcs-by-slots matrix of what an arc takes up: itself, and the station it leads to."""
        slots = self._slot_pairs.flatten()
        starts = np.arange(0, len(slots) + 1, 2)
        shape = self.arc_count, self.slot_count
        return sparse.csr_array((np.ones(len(slots)), slots, starts), shape=shape)

    def place(self, slot: int) -> Segment | Station:
        """The segment or station that a slot belongs to."""
        if slot < self.arc_count:
            return self.case.segments[slot >> 1]
        return self.case.stations[slot - self.arc_count]

    def label(self, slot: int) -> str:
        """A slot in words. A double-track segment is named in the direction of travel."""
        if slot not in self._labels:
            place = self.place(slot)
            self._labels[slot] = (
                place.label
                if isinstance(place, Station)
                else self.case.segment_label(place.id, backwards=slot % 2 == 1)
            )
        return self._labels[slot]


def _column(places: Sequence[Segment | Station], field: str) -> Floats:
    """One field of each place. A limit that is not given is infinite."""
    values = map(attrgetter(field), places)
    return np.array([inf if value is None else value for value in values], dtype=float)


@lru_cache(maxsize=CASES_KEPT)
def track_of(case: Case) -> Track:
    return Track(case)


def count_matrix(rows: Sequence[Sequence[int] | Ints], width: int) -> sparse.csr_array:
    """A matrix that counts how often each row lists each index."""
    starts = np.cumsum([0, *map(len, rows)])
    indices = np.concatenate([np.zeros(0, np.intp), *(np.asarray(r, np.intp) for r in rows)])
    matrix = sparse.csr_array((np.ones(len(indices)), indices, starts), shape=(len(rows), width))
    matrix.sum_duplicates()
    return matrix


def room_for(slots: Ints, room: Floats, wanted: int) -> int:
    """How many of `wanted` trains fit on a route that takes up `slots`."""
    ordered = np.sort(slots)
    passes = ordered.searchsorted(slots, "right") - ordered.searchsorted(slots)
    return int((room[slots] / passes).min(initial=wanted))

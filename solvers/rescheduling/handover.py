"""Handing sets on: from what each trip runs to the working of each set."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cache

from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Piece, Trip, Working

_TurningPlace = tuple[int, str, int]
"""A station, a stock and a day. A type whose sets are not counted is a stock of its own."""


class UnbalancedError(Exception):
    """Some train would start with no set, or leave one behind on a running track.

    A change that would undo the past is refused in the same way.
    """

    def __init__(self, station: int, spare_sets: int) -> None:
        super().__init__()
        self.station, self.spare_sets = station, spare_sets
        """How many more trains end there than start. It is 0 if their number is not the trouble."""


class Handover:
    """Away from a depot, past and planned turns are kept. Other sets go first in, first out."""

    def __init__(self, incident: Incident) -> None:
        self._incident, self._roster = incident, incident.roster
        self._start_of, self._end_of = cache(self._start), cache(self._end)
        past = incident.past
        started = (times.piece for key in past.past_givers if (times := past.times(*key)))
        self._places_with_a_past = [place for place in map(self._start, started) if place]
        self._may_stable, self._stabled = True, set[Piece]()
        """The pieces after which the issued plan puts a set aside, as it may while nothing ends."""
        with suppress(UnbalancedError):
            last = (working[-1] for working in self.workings(past.patterns))
            self._stabled = {p for p in last if self._end_of(p) and incident.stock(p.trip)}
        self._may_stable = bool(incident.network.lasting)

    def planned_working(self, trip: Trip) -> Working:
        trains = self._roster.working_of(trip.train)
        return tuple(self._incident.whole(Trip(train, trip.day))[0] for train in trains)

    def workings(self, patterns: Mapping[Trip, Pattern]) -> list[Working]:
        """The workings that some trips' new patterns give or alter. Raises `UnbalancedError`."""
        ends: dict[_TurningPlace, list[Piece]] = defaultdict(list)
        starts: dict[_TurningPlace, list[Piece]] = defaultdict(list)
        for trip, pattern in patterns.items():
            for piece in (*self._incident.whole(trip), *pattern):
                for place, own in ((self._start_of(piece), starts), (self._end_of(piece), ends)):
                    if place:
                        own[place] += [piece] if piece in pattern else []
        forms: dict[Piece, Piece] = {}
        pieces = dict.fromkeys(piece for pattern in patterns.values() for piece in pattern)
        places = dict.fromkeys((*ends, *starts, *self._places_with_a_past))
        for place in places:
            station, stock, day = place
            for planned, own in ((self._roster.ends, ends), (self._roster.starts, starts)):
                trips = (Trip(train, day) for train in planned.get((station, stock), ()))
                own[place] += [self._incident.whole(t)[0] for t in trips if t not in patterns]
                own[place] = list(dict.fromkeys(own[place]))
                pieces |= dict.fromkeys(own[place])
            forms |= self._paired(place, ends[place], starts[place])
        return list(self._chained(pieces, forms, places))

    def _paired(
        self, place: _TurningPlace, ends: list[Piece], starts: list[Piece]
    ) -> dict[Piece, Piece]:
        run, from_origin = self._incident.run, {p.trip.train: p for p in starts if not p.first}
        givers, by_train = self._incident.past.past_givers, {p.trip.train: p for p in ends}
        gone = {
            by_train[giver]: piece
            for piece in starts
            if (giver := givers.get((piece.trip, piece.first))) in by_train
        }
        forms = {
            piece: from_origin[onward]
            for piece in ends
            if (onward := self._roster.forms.get(piece.trip.train)) in from_origin
            and (piece.detour or piece.last == len(run(piece.trip).arcs))
            and from_origin[onward] not in gone.values()
        } | gone
        taken = set(forms.values())
        ends = [piece for piece in ends if piece not in forms]
        starts = [piece for piece in starts if piece not in taken]
        for piece in [piece for piece in ends if piece in self._stabled]:
            if len(ends) > len(starts) or self._incident.past.has_arrived(piece):
                ends.remove(piece)
        may_be_left = self._may_stable or (ends and not self._incident.stock(ends[0].trip))
        if len(starts) > len(ends) or (len(ends) > len(starts) and not may_be_left):
            raise UnbalancedError(place[0], len(ends) - len(starts))
        issued = self._incident.past.patterns
        is_new = any(piece not in issued.get(piece.trip, ()) for piece in starts)
        if is_new and not self._incident.network.can_turn(place[0]):
            raise UnbalancedError(place[0], 0)
        ends.sort(key=lambda piece: run(piece.trip).arrives[-1 if piece.detour else piece.last])
        starts.sort(key=lambda piece: run(piece.trip).departs[piece.first])
        # Of more sets than are needed, those that came first are stabled, if the rest are in time.
        while len(ends) > len(starts) and all(map(self._is_in_time, ends[1:], starts)):
            del ends[0]
        return forms | dict(zip(ends, starts, strict=False))

    def _is_in_time(self, giver: Piece, taker: Piece) -> bool:
        arrives = self._incident.run(giver.trip).arrives[-1 if giver.detour else giver.last]
        departs = self._incident.run(taker.trip).departs[taker.first]
        return bool(arrives + self._roster.turn_min(giver.trip.train) <= departs)

    def _chained(
        self,
        pieces: Mapping[Piece, None],
        forms: Mapping[Piece, Piece],
        paired_anew: Mapping[_TurningPlace, None],
    ) -> Iterator[Working]:
        formed_by = {later: earlier for earlier, later in forms.items()}

        def neighbour(piece: Piece, *, is_next: bool) -> Piece | None:
            place = self._end_of(piece) if is_next else self._start_of(piece)
            if place is None or place in paired_anew:
                return (forms if is_next else formed_by).get(piece)
            train = (self._roster.forms if is_next else self._roster.formed_by)[piece.trip.train]
            return self._incident.whole(Trip(train, piece.trip.day))[0]

        seen: set[Piece] = set()
        for piece in pieces:
            if piece in seen:
                continue
            working = [piece]
            while earlier := neighbour(working[0], is_next=False):
                if earlier == piece:
                    raise UnbalancedError(self._incident.stations(piece)[0], 0)
                working.insert(0, earlier)
            while later := neighbour(working[-1], is_next=True):
                working.append(later)
            seen.update(working)
            yield tuple(working)

    def _start(self, piece: Piece) -> _TurningPlace | None:
        return self._place(piece, self._incident.stations(piece)[0], is_terminus=not piece.first)

    def _end(self, piece: Piece) -> _TurningPlace | None:
        is_terminus = bool(piece.detour) or piece.last == len(self._incident.run(piece.trip).arcs)
        return self._place(piece, self._incident.stations(piece)[-1], is_terminus=is_terminus)

    def _place(self, piece: Piece, station: int, *, is_terminus: bool) -> _TurningPlace | None:
        """None where no other train is needed, to give a set or to take it."""
        if piece.trip.train in self._incident.extras:
            return None
        if stock := self._incident.stock(piece.trip):
            is_free = self._roster.is_depot((station, stock))
        else:
            stock, is_free = f"\n{self._incident.run(piece.trip).type}", is_terminus
        return None if is_free else (station, stock, piece.trip.day)

"""Trips that are one train: it arrives as one, and goes on as the next."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from solvers.files.gtfs.naming import train_number
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.runs import Departure, Run
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip, Trips
from solvers.files.tables.rows import Row
from solvers.railway import InputError

_STAY_SEATED, _MUST_ALIGHT = 4, 5
_LONGEST_STATED_MIN = 180
_LONGEST_NUMBERED_MIN = 60
# After a longer stay, the rules for sets keep the second train waiting for the first.
_LONGEST_IN_BLOCK_MIN = 7
# A name that more trips share is that of a line.
_MOST_TRIPS_OF_A_NUMBER = 4


class Continuations:
    """Joins trips by transfers.txt, by their train's number, or by their block."""

    def __init__(self, tables: Tables, trips: Trips, runs: Mapping[Trip, Run]) -> None:
        self._stated: dict[str, set[str]] = defaultdict(set)
        self._barred: set[tuple[str, str]] = set()
        try:
            self._read(tables, trips, runs)
        except InputError as error:
            # The trains can be had without this file.
            tables.note_refusal(error)

    def joined(self, departures: Sequence[Departure]) -> list[Departure]:
        """A day's trains, with those that continue each other as one. Both are in order of time."""
        onward: dict[int, int] = {}
        taken: set[int] = set()
        for _, _, before, after in sorted(self._candidates(departures)):
            if before not in onward and after not in taken:
                onward[before] = after
                taken.add(after)
        trains: dict[int, Departure] = {}
        for at, departure in enumerate(departures):
            train = trains.pop(at, departure)
            if at in onward and _goes_on(train.run, departures[onward[at]].run):
                trains[onward[at]] = _join(train, departures[onward[at]])
            else:
                trains[at] = train
        return sorted(trains.values(), key=lambda train: train.run[0].departs)

    def _read(self, tables: Tables, trips: Trips, runs: Mapping[Trip, Run]) -> None:
        unknown, apart = [], []
        for row in tables.rows("transfers", _may_be_in_seat):
            if "transfer_type" not in row.values:
                continue
            ids = row.values.get("from_trip_id", ""), row.values.get("to_trip_id", "")
            if not all(id_ in trips or id_ in trips.left_out for id_ in ids):
                unknown.append(row.number)
            elif row.values["transfer_type"] == _MUST_ALIGHT:
                self._barred.add(ids)
            elif all(trips.get(id_) in runs for id_ in ids):
                self._stated[ids[0]].add(ids[1])
                if not _can_join(*(Departure(trips[id_], runs[trips[id_]]) for id_ in ids)):
                    apart.append(row.number)
        cause = "A transfer in the same seat is skipped, since trips.txt lacks one of its trips."
        tables.note_rows("transfers", unknown, cause, "Check from_trip_id and to_trip_id.")
        cause = (
            "Two trips stay two trains, since the second does not go on from where the first "
            "ends, to new stations, within 3 hours of the same service day."
        )
        tables.note_rows("transfers", apart, cause, "Check the trips if they are one train.")

    def _candidates(self, departures: Sequence[Departure]) -> Iterator[tuple[int, float, int, int]]:
        """Each pair that could be one train: the rank of its evidence, its stay, and the two."""
        numbers = [train_number(trip) for trip, _ in departures]
        uses = Counter(numbers)
        starting: dict[tuple[Place, str, str], list[int]] = defaultdict(list)
        blocks = defaultdict(list)
        for at, ((trip, run), number) in enumerate(zip(departures, numbers, strict=True)):
            starting[run[0].place, "trip", trip.id].append(at)
            if number and uses[number] <= _MOST_TRIPS_OF_A_NUMBER:
                starting[run[0].place, "number", number].append(at)
            if trip.block and not trip.starts:
                blocks[trip.block].append(at)
        next_in_block = {a: b for block in blocks.values() for a, b in pairwise(block)}

        for at, (trip, run) in enumerate(departures):
            end, ids = run[-1].place, self._stated.get(trip.id, ())
            stated = [other for id_ in ids for other in starting.get((end, "trip", id_), ())]
            numbered = starting.get((end, "number", numbers[at]), [])
            if not (stated or numbered or at in next_in_block):
                continue
            evidence = (
                ([other for other in stated if other in numbered], _LONGEST_STATED_MIN),
                (stated, _LONGEST_STATED_MIN),
                (numbered, _LONGEST_NUMBERED_MIN),
                ([next_in_block[at]] if at in next_in_block else [], _LONGEST_IN_BLOCK_MIN),
            )
            for rank, (others, longest_min) in enumerate(evidence):
                for other in others:
                    after = departures[other]
                    stay_min = after.run[0].departs - run[-1].arrives
                    is_barred = (trip.id, after.trip.id) in self._barred
                    is_in_time = other > at and 0 <= stay_min <= longest_min
                    if is_in_time and not is_barred and _can_join(departures[at], after):
                        yield rank, stay_min, at, other


def _may_be_in_seat(row: Row) -> bool:
    kind = row.values.get("transfer_type")
    return kind in (_STAY_SEATED, _MUST_ALIGHT) or "transfer_type" in row.faulty


def _can_join(before: Departure, after: Departure) -> bool:
    stay_min = after.run[0].departs - before.run[-1].arrives
    has_frequency = bool(before.trip.starts or after.trip.starts)
    return (
        before.trip.kind.mode == after.trip.kind.mode
        and _goes_on(before.run, after.run)
        and (has_frequency or 0 <= stay_min <= _LONGEST_STATED_MIN)
    )


def _goes_on(before: Run, after: Run) -> bool:
    """A set that goes back, or round again, is a new train."""
    passed = {visit.place for visit in before}
    return before[-1].place is after[0].place and passed.isdisjoint(v.place for v in after[1:])


def _join(before: Departure, after: Departure) -> Departure:
    (*first, arrival), (leaving, *second) = before.labelled(), after.labelled()
    meeting = leaving._replace(
        arrives=arrival.arrives, stops=True, trips=(*arrival.trips, *leaving.trips)
    )
    absorbed = (*before.trip.absorbed, ("continuation", after.trip.row), *after.trip.absorbed)
    trip = replace(before.trip, absorbed=absorbed, block=after.trip.block)
    if (number := train_number(after.trip)) not in ("", train_number(trip), *trip.later_numbers):
        trip.later_numbers += (number,)
    return Departure(trip, [*first, meeting, *second])

"""Each trip's calls in running order, with times that never go back."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import accumulate, chain, pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from solvers.files.estimates.passengers import is_local, usual_load
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip, Trips, rows_of_trips
from solvers.files.problem_log import quoted
from solvers.railway.times import DAY_MIN
from solvers.words import counted

_NOT_ALLOWED = 1
_ROWS_PER_REPORT = 5000
_LEAST_KM = 0.001


class Visit(NamedTuple):
    """A train at a station."""

    place: Place
    arrives: float
    departs: float
    stops: bool
    along: float | None
    """How far the train has come, in a unit of the feed's choosing."""
    is_given: bool = True
    """Whether the times are the feed's own, and not estimated."""
    sequence: int | None = None
    """Its `stop_sequence`; after a move between platforms, that of the last."""
    trips: tuple[tuple[str, int | None], ...] = ()
    """Where a train is made of several trips: each that calls here, with its `stop_sequence`."""
    row: int = 0
    """Its row in stop_times.txt."""


Run = Sequence[Visit]


class Departure(NamedTuple):
    """One train."""

    trip: Trip
    run: Run

    @property
    def is_long_distance(self) -> bool:
        """Whether it runs for longer than commuters ride."""
        return not is_local(self.run[-1].arrives - self.run[0].departs)

    @property
    def load(self) -> int:
        """An estimate of the people on board."""
        return usual_load(self.trip.kind.mode, self.run[0].departs, self.run[-1].arrives)

    def labelled(self) -> list[Visit]:
        """Its run, with each visit naming the trips that it stands for."""
        return [v._replace(trips=v.trips or ((self.trip.id, v.sequence),)) for v in self.run]


def shifted(run: Run, minutes: float) -> Run:
    """The same run, so much later."""
    if not minutes:
        return run

    def later(time: float) -> float:
        return round((time + minutes) * 60) / 60

    return [v._replace(arrives=later(v.arrives), departs=later(v.departs)) for v in run]


class _Entry(NamedTuple):
    sequence: int
    place: Place
    arrives: float | None
    departs: float | None
    stops: bool
    along: float | None
    row: int


def read_runs(
    tables: Tables, trips: Trips, places: Mapping[str, Place], progress: Callable[[float], None]
) -> dict[Trip, Run]:
    """The run of every trip that joins two stations and has a time."""
    entries = _read_entries(tables, trips, places, progress)
    runs: dict[Trip, Run] = {}
    mended: dict[Trip, list[int]] = {}
    repeated: list[int] = []
    for trip in trips.values():
        calls = sorted(entries.pop(trip, ()), key=attrgetter("sequence"))
        given = [time for call in calls for time in (call.arrives, call.departs)]
        stations = [call.place for call in calls]
        if len(set(stations)) < 2 or all(time is None for time in given):
            continue
        times = _sound_times(given, stations)
        run: Run = list(map(_visit, calls, times[::2], times[1::2]))
        if times != given:
            pairs = zip(calls, run, strict=True)
            mended[trip] = [
                c.row for c, v in pairs if (c.arrives, c.departs) != (v.arrives, v.departs)
            ]
        if again := [b.row for a, b in pairwise(calls) if a.place is b.place]:
            repeated += again
            run = _merged(run)
        runs[trip] = run

    cause = f"Blank or backward times are estimated in {counted(len(mended), 'trip')} of the feed."
    rows = list(chain.from_iterable(mended.values()))
    tables.note_rows("stop_times", rows, cause, "Check the timetable where minutes matter.")
    cause = "The trip's previous call is at the same station, so the two are taken as one."
    tables.note_rows("stop_times", repeated, cause, "Check that the row is meant.")
    if lost := [trip for trip in trips.values() if trip not in runs]:
        cause = f"Left out for want of two stations and a time: {counted(len(lost), 'trip')}"
        cause += f", such as {quoted(lost[0].id)}."
        tables.note_rows("trips", [trip.row for trip in lost], cause, "Check stop_times.txt.")
    return runs


def _visit(entry: _Entry, arrives: float, departs: float) -> Visit:
    sequence, place, given, _, stops, along, row = entry
    is_given = arrives == given or _is_given(entry, arrives)
    return Visit(place, arrives, departs, stops, along, is_given, sequence, (), row)


def _is_given(entry: _Entry, arrives: float) -> bool:
    return entry.arrives is not None and round(60 * (arrives - entry.arrives)) % (60 * DAY_MIN) == 0


def _read_entries(
    tables: Tables, trips: Trips, places: Mapping[str, Place], progress: Callable[[float], None]
) -> dict[Trip, list[_Entry]]:
    entries: dict[Trip, list[_Entry]] = defaultdict(list)
    for number, row in enumerate(rows_of_trips(tables, "stop_times", trips)):
        if number % _ROWS_PER_REPORT == 0:
            progress(len(entries) / len(trips))
        values = row.values
        if (place := places.get(values["stop_id"])) is None:
            tables.skip(row, "stop_id", f"There is no stop {quoted(values['stop_id'])}.")
            continue
        arrives = values.get("arrival_time", values.get("departure_time"))
        departs = values.get("departure_time", arrives)
        passes = values.get("pickup_type") == values.get("drop_off_type") == _NOT_ALLOWED
        along = values.get("shape_dist_traveled")
        entries[trips[values["trip_id"]]].append(
            _Entry(values["stop_sequence"], place, arrives, departs, not passes, along, row.number)
        )
    return entries


def _sound_times(given: Sequence[float | None], places: Sequence[Place]) -> list[float]:
    """An arrival and a departure for each place: as given where they can be, else by distance."""
    known = [(at, time) for at, time in enumerate(given) if time is not None]
    times = [time for _, time in known]
    if len(times) == len(given) and times == sorted(times):
        return times
    times = list(accumulate(times, _past_midnight))
    # The first time counts double, since nothing before it could help to estimate it.
    kept = sorted({max(k - 1, 0) for k in _longest_rise([times[0], *times])})
    steps = [a.km_to(b) for a, b in pairwise(places)]
    km = [1.0 if None in steps else (step or 0) + _LEAST_KM for step in steps]
    along = np.repeat([0, *accumulate(km)], 2) + np.arange(len(given)) * 1e-9
    filled = np.interp(along, [along[known[k][0]] for k in kept], [times[k] for k in kept])
    return [round(time * 60) / 60 for time in filled]


def _past_midnight(previous: float, time: float) -> float:
    return time + DAY_MIN * max(0, round((previous - time) / DAY_MIN))


def _longest_rise(times: Sequence[float]) -> tuple[int, ...]:
    """The positions of the most times that are in order, so that one typo costs one time."""
    rises: list[tuple[int, ...]] = []
    for at, time in enumerate(times):
        length = bisect_right(rises, time, key=lambda rise: times[rise[-1]])
        rises[length : length + 1] = [(*(rises[length - 1] if length else ()), at)]
    return rises[-1]


def _merged(visits: Iterable[Visit]) -> Run:
    """The visits, with a move between platforms of one station as one."""
    run: list[Visit] = []
    for visit in visits:
        if run and run[-1].place is visit.place:
            stops = run[-1].stops or visit.stops
            run[-1] = run[-1]._replace(departs=visit.departs, stops=stops, sequence=visit.sequence)
        else:
            run.append(visit)
    return run

"""Each trip's calls in running order, with times that never go back."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from solvers.files.estimates.passengers import is_local, usual_load
from solvers.files.gtfs.places import Place
from solvers.files.gtfs.tables import Tables
from solvers.files.gtfs.trips import Trip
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


class _Entry(NamedTuple):
    sequence: int
    place: Place
    arrives: float | None
    departs: float | None
    stops: bool
    along: float | None


def read_runs(
    tables: Tables,
    trips: Mapping[str, Trip],
    places: Mapping[str, Place],
    progress: Callable[[float], None],
) -> dict[Trip, Run]:
    """The run of every trip that joins two stations and has a time."""
    entries = _read_entries(tables, trips, places, progress)
    runs: dict[Trip, Run] = {}
    mended = 0
    for trip in trips.values():
        calls = sorted(entries.pop(trip, ()), key=lambda entry: entry.sequence)
        given = [time for call in calls for time in (call.arrives, call.departs)]
        if len({call.place for call in calls}) < 2 or all(time is None for time in given):
            continue
        times = _sound_times(given, [call.place for call in calls])
        mended += times != given
        runs[trip] = _merged(
            _visit(call, arrives, departs)
            for call, arrives, departs in zip(calls, times[::2], times[1::2], strict=True)
        )
    if mended:
        cause = f"Blank or backward times are estimated in {counted(mended, 'trip')} of the feed."
        tables.note(cause, "Check the timetable where minutes matter.")
    if lost := [trip.id for trip in trips.values() if trip not in runs]:
        cause = f"Left out for want of two stations and a time: {counted(len(lost), 'trip')}"
        tables.note(f"{cause}, such as {quoted(lost[0])}.", "Check stop_times.txt.")
    return runs


def _visit(entry: _Entry, arrives: float, departs: float) -> Visit:
    is_given = _is_given(entry, arrives)
    return Visit(entry.place, arrives, departs, entry.stops, entry.along, is_given, entry.sequence)


def _is_given(entry: _Entry, arrives: float) -> bool:
    return entry.arrives is not None and round(60 * (arrives - entry.arrives)) % (60 * DAY_MIN) == 0


def _read_entries(
    tables: Tables,
    trips: Mapping[str, Trip],
    places: Mapping[str, Place],
    progress: Callable[[float], None],
) -> dict[Trip, list[_Entry]]:
    entries: dict[Trip, list[_Entry]] = defaultdict(list)
    for number, row in enumerate(tables.rows("stop_times")):
        if number % _ROWS_PER_REPORT == 0:
            progress(len(entries) / len(trips))
        values = row.values
        if (trip := trips.get(values["trip_id"])) is None:
            continue
        if (place := places.get(values["stop_id"])) is None:
            tables.skip(row, "stop_id", f"There is no stop {quoted(values['stop_id'])}.")
            continue
        arrives = values.get("arrival_time", values.get("departure_time"))
        departs = values.get("departure_time", arrives)
        passes = values.get("pickup_type") == values.get("drop_off_type") == _NOT_ALLOWED
        along = values.get("shape_dist_traveled")
        entries[trip].append(
            _Entry(values["stop_sequence"], place, arrives, departs, not passes, along)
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

"""A case's ridership as regular series, one for each origin and destination."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np

from solvers.forecast.cleaning import one_for_each_time, without_copies, without_strays
from solvers.forecast.intervals import at_one_interval
from solvers.forecast.timing import (
    DAY_MIN,
    SHORTEST_MONTH_MIN,
    CountTiming,
    Floats,
    Times,
    Whole,
    minutes_of,
    regular,
    times_of,
)
from solvers.railway import Case, Ridership

# Two years and a margin, so that a moving holiday has been seen twice.
_DAYS_KEPT = 800


@dataclass(frozen=True, eq=False)
class Days:
    """Counts with a row for each day from the `first`, and a column for each of `slots_min`."""

    first: int
    slots_min: Whole
    counts: Floats

    def slot(self, minutes: Whole) -> Whole:
        return np.searchsorted(self.slots_min, minutes % DAY_MIN).clip(max=len(self.slots_min) - 1)


@dataclass(frozen=True, eq=False)
class Series:
    """Counts in order of time, with NaN where the service ran but nobody counted."""

    origin: str | None
    destination: str | None
    label: str
    timing: CountTiming
    times: Times
    counts: Floats
    notes: tuple[str, ...] = ()
    """What was done to the table's rows to make them regular."""

    @property
    def step_min(self) -> int:
        return self.timing.step_min

    @property
    def is_pair(self) -> bool:
        """Whether it counts journeys from one station to another."""
        return bool(self.origin and self.destination) and self.origin != self.destination

    @cached_property
    def minutes(self) -> Whole:
        return minutes_of(self.times)

    @cached_property
    def by_day(self) -> Days:
        counted = self.minutes[~np.isnan(self.counts)] // DAY_MIN
        if not len(counted):
            return Days(0, counted, np.empty((0, 0)))
        first = int(counted[counted >= counted[-1] - _DAYS_KEPT][0])
        slots_min, slot = np.unique(self.minutes % DAY_MIN, return_inverse=True)
        days = self.minutes // DAY_MIN - first
        table = np.full((days[-1] + 1, len(slots_min)), np.nan)
        table[days[days >= 0], slot[days >= 0]] = self.counts[days >= 0]
        return Days(first, slots_min, table)

    def intervals_in(self, days: int) -> int:
        """The horizon that reaches to the end of that many whole days after the history."""
        last_min = int(self.minutes[-1])
        end_min = (last_min // DAY_MIN + 1 + days) * DAY_MIN
        return max(1, len(self.timing.between(last_min, end_min - 1)))

    def before(self, time: np.datetime64) -> "Series":
        """The history as it stood at `time`."""
        cut = np.searchsorted(self.times, time)
        return replace(self, times=self.times[:cut], counts=self.counts[:cut])


@lru_cache(maxsize=8)
def series_of(case: Case) -> tuple[Series, ...]:
    """Split a case's ridership into series that can be forecast.

    Args:
        case: A case with passenger counts, as from `load_ridership`.

    Returns:
        A series for each origin and destination, the busiest first. It may be empty.
    """
    groups: dict[tuple[str | None, str | None], list[Ridership]] = defaultdict(list)
    for row in case.ridership:
        groups[row.origin, row.destination].append(row)
    found = (
        Series(origin, destination, _label(case, origin, destination), *_tidied(rows))
        for (origin, destination), rows in groups.items()
    )
    return tuple(sorted(found, key=lambda series: (-np.nansum(series.counts), series.label)))


def _tidied(rows: list[Ridership]) -> tuple[CountTiming, Times, Floats, tuple[str, ...]]:
    minutes = minutes_of(np.array([row.time for row in rows], "datetime64[m]"))
    counts, notes = np.array([row.passengers for row in rows], float), []
    for mend in (without_strays, without_copies, one_for_each_time, at_one_interval):
        minutes, counts, note = mend(minutes, counts)
        notes.append(note)
    minutes, timing = regular(minutes)
    counted, position, repeats = np.unique(minutes, return_inverse=True, return_counts=True)
    means = np.bincount(position, counts) / repeats
    every = counted
    # Months differ in length, so they have no grid to fill.
    if timing.step_min < SHORTEST_MONTH_MIN:
        every = np.union1d(counted, timing.between(int(counted[0]), int(counted[-1])))
    counts = np.full(len(every), np.nan)
    counts[np.searchsorted(every, counted)] = means
    return timing, times_of(every), counts, tuple(filter(None, notes))


def _label(case: Case, origin: str | None, destination: str | None) -> str:
    start, end = (
        case.station[place].label if place and place in case.station else place
        for place in (origin, destination)
    )
    if start and end:
        return f"{start} → {end}"
    if start or end:
        return f"{start}, entries" if start else f"{end}, exits"
    return "All passengers"

"""How a day's trips are shared among its hours."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from statistics import fmean

from solvers.files.problem_log import quoted
from solvers.railway import Case, InputError, Problem, Ridership

Weights = tuple[float, ...]
"""A weight for each of the 24 hours from midnight."""

PROFILES = {
    "counts": "the case's hourly passenger counts",
    "commuter": "a made-up working day, with peaks at 07-09 and 16-18",
    "leisure": "a made-up day off, busiest at 11-18",
    "flat": "a made-up day with all hours alike",
}
FLAT: Weights = (1,) * 24
_MADE_UP: Mapping[str, Weights] = {
    "commuter": (*(1, 1, 1, 1, 1, 2, 5, 11, 11, 6, 4, 4), *(4, 4, 4, 6, 10, 10, 7, 4, 2, 2, 2, 1)),
    "leisure": (*(1, 1, 1, 1, 1, 1, 1, 3, 3, 5, 5, 8), *(8, 8, 8, 8, 8, 8, 6, 6, 4, 4, 4, 1)),
    "flat": FLAT,
}
_FRIDAY = 4


@dataclass(frozen=True)
class Profile:
    name: str
    overall: Weights
    by_origin: Mapping[str, Weights] = field(default_factory=dict)
    """For the stations whose own entries were counted."""


def profiles_for(case: Case) -> dict[str, str]:
    """The profiles that the case can use, each in words. The first is the default."""
    has_counts = any(_by_hour(_hourly_counts(case)))
    return {name: words for name, words in PROFILES.items() if has_counts or name != "counts"}


def profile_named(case: Case, name: str | None) -> Profile:
    """That profile, or the case's default. Raises `InputError` if it cannot be used."""
    usable = profiles_for(case)
    name = name or next(iter(usable))
    if name not in usable:
        cause = f"There is no profile {quoted(name)}."
        if name == "counts":
            cause = "The case has no passenger counts by the hour."
        raise InputError([Problem(cause, f"Use one of: {', '.join(usable)}.")])
    if name != "counts":
        return Profile(name, _MADE_UP[name])
    counts, entries = _hourly_counts(case), defaultdict(list)
    for row in counts:
        entries[row.origin].append(row)
    by_origin = {origin: _by_hour(rows) for origin, rows in entries.items() if origin}
    return Profile(name, _by_hour(counts), by_origin)


def _hourly_counts(case: Case) -> list[Ridership]:
    """The counts of days like the timetable's, if there are any, from series counted hourly."""
    hours = defaultdict(set)
    for row in case.ridership:
        hours[row.origin, row.destination].add(row.time.hour)
    hourly = {series for series, seen in hours.items() if any(hour + 1 in seen for hour in seen)}
    rows = [row for row in case.ridership if (row.origin, row.destination) in hourly]
    holidays = {holiday.date for holiday in case.holidays}

    def kind(day: date) -> int:
        return -1 if day in holidays else max(day.weekday(), _FRIDAY)

    wanted = kind(case.settings.service_day) if case.settings.service_day else _FRIDAY
    return [row for row in rows if kind(row.time.date()) == wanted] or rows


def _by_hour(rows: Sequence[Ridership]) -> Weights:
    """Each series' mean over the days on which an hour was counted, added up."""
    daily: dict[tuple[int, object], dict[date, float]] = defaultdict(lambda: defaultdict(float))
    for row in rows:
        daily[row.time.hour, (row.origin, row.destination)][row.time.date()] += row.passengers
    weights = [0.0] * 24
    for (hour, _), days in daily.items():
        weights[hour] += fmean(days.values())
    return tuple(weights)

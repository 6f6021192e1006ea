"""Which days are off: a case's own holidays, and a country's breaks and working weekends."""

from collections.abc import Callable, Container, Iterable, Iterator, Mapping
from datetime import date, timedelta
from functools import lru_cache
from itertools import pairwise
from typing import TYPE_CHECKING

from solvers.forecast.calendar import WEEKEND, Calendar, runs_of
from solvers.forecast.series import series_of
from solvers.railway import Case, InputError, Problem, suggestion

if TYPE_CHECKING:
    from holidays import HolidayBase

_DAY = timedelta(days=1)
_USUAL_WEEKEND = 5, 6
_LONG_BREAK_DAYS = 3


def holidays_of(case: Case, country: str = "") -> Mapping[date, str]:
    """Gather a case's holidays, and the public ones of a country or region.

    Args:
        case: Public holidays are given for the years of its counts, and the next.
        country: A code such as CN, US-NY or DE-Augsburg, in any letter case. Blank adds none.

    Returns:
        The holidays' names by date, in order, with the weekends that belong to a break. Pass it to
        `forecast` as it is, since it also knows the country's working weekends.

    Raises:
        InputError: No public holidays are known for that code.
    """
    public = Calendar({})
    if code := country.strip():
        years = {time.year for series in series_of(case) for time in series.times[[0, -1]].tolist()}
        public = _public(code, range(min(years), max(years) + 2) if years else range(0))
    found = dict(public)
    for holiday in case.holidays:
        found[holiday.date] = holiday.name or found.get(holiday.date, "")
    own = (holiday.date for holiday in case.holidays)
    enclosed = set(_enclosed_weekends(own, _USUAL_WEEKEND)) - public.working_weekends
    found = dict.fromkeys(enclosed, WEEKEND) | found
    return Calendar(dict(sorted(found.items())), public.working_weekends.difference(found))


@lru_cache(maxsize=16)
def _public(code: str, years: range) -> Calendar:
    """A country's holidays, and the weekends that make breaks of them.

    A weekend beside a day or two off stays an ordinary one, unless the country moves working days
    to make breaks.
    """
    official = _official_calendar(code, years)
    named = dict(official)
    worked = frozenset(day for day in official.weekend_workdays if day.year in years)

    def is_off(day: date) -> bool:
        return day in named or (day.weekday() in official.weekend and day not in worked)

    weekends = list(_enclosed_weekends(named, official.weekend))
    for run in runs_of({near for day in named for near in _days_off_around(day, is_off)}):
        if worked or sum(day.weekday() not in official.weekend for day in run) >= _LONG_BREAK_DAYS:
            weekends += run
    kept = (day for day in weekends if day not in worked)
    return Calendar(dict.fromkeys(kept, WEEKEND) | named, worked)


def _days_off_around(day: date, is_off: Callable[[date], bool]) -> Iterator[date]:
    for step in (-_DAY, _DAY):
        near = day
        while is_off(near):
            yield near
            near += step


def _enclosed_weekends(holidays: Iterable[date], weekend: Container[int]) -> Iterator[date]:
    """The days of the `weekend` that alone part two holidays."""
    for before, after in pairwise(sorted(holidays)):
        if (gap := (after - before).days) <= 3:
            between = [before + n * _DAY for n in range(1, gap)]
            if all(day.weekday() in weekend for day in between):
                yield from between


def _official_calendar(code: str, years: range) -> "HolidayBase":
    import holidays

    country, _, region = code.replace("_", "-").partition("-")
    country, unknown = country.strip().upper(), f'No public holidays are known for "{code}".'
    if country not in holidays.list_supported_countries():
        remedy = "Give a country's ISO code, such as CN, or a region's, such as US-NY."
        raise InputError([Problem(unknown, remedy)])
    nation = holidays.country_holidays(country)
    regions = {_spelling(n): n for n in (*nation.subdivisions_aliases, *nation.subdivisions)}
    if region and _spelling(region) not in regions:
        codes = [f"{country}-{name}" for name in nation.subdivisions]
        remedy = f"{suggestion(code, codes)}Choose from: {', '.join([country, *codes])}."
        raise InputError([Problem(unknown, remedy)])
    subdivision = regions[_spelling(region)] if region else None
    return holidays.country_holidays(country, subdivision, years, language="en_US")


def _spelling(name: str) -> str:
    return "".join(filter(str.isalnum, name.casefold()))

"""Which days are holidays, and the part that each day plays in or around one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import groupby

from solvers.forecast.series import series_of
from solvers.railway import Case, InputError, Problem

_EPOCH = date(1970, 1, 1).toordinal()
_DAYS_AROUND = 2


@dataclass(frozen=True)
class DayRole:
    """A day's place in or beside a run of holidays."""

    names: frozenset[str]
    """What the run is called, by which it is known again in a year when its date has moved."""
    length: int
    position: int
    """Days since the run began: negative before it, and `length` or more after it."""

    @property
    def distance(self) -> int:
        """Days before (negative) or after the run; 0 within it."""
        return min(self.position, 0) + max(self.position - self.length + 1, 0)

    @property
    def is_holiday(self) -> bool:
        return self.distance == 0


def holidays_of(case: Case, country: str = "") -> Mapping[date, str]:
    """Gather a case's holidays, and the public ones of a country or region.

    Args:
        case: Public holidays are given for the years of its counts, and the next.
        country: A code such as CN or US-NY. Blank adds none.

    Returns:
        The holidays' names by date, in order.

    Raises:
        InputError: No public holidays are known for that code.
    """
    every = series_of(case) if country.strip() else ()
    years = {time.year for series in every for time in series.times[[0, -1]].tolist()}
    span = range(min(years), max(years) + 2) if years else range(0)
    found = dict(_public(country.strip(), span)) if country.strip() else {}
    for holiday in case.holidays:
        found[holiday.date] = holiday.name or found.get(holiday.date, "")
    return dict(sorted(found.items()))


@lru_cache(maxsize=16)
def _public(code: str, years: range) -> Mapping[date, str]:
    import holidays

    country, _, region = code.upper().replace("_", "-").partition("-")
    try:
        if country in holidays.list_supported_countries():
            return dict(holidays.country_holidays(country, region or None, years, language="en_US"))
    except NotImplementedError:
        pass
    remedy = "Give a country's ISO code, such as CN, or a region's, such as US-NY."
    raise InputError([Problem(f'No public holidays are known for "{code}".', remedy)])


def day_number(day: date) -> int:
    return day.toordinal() - _EPOCH


def roles_of(holidays: Mapping[date, str]) -> dict[int, DayRole]:
    """Roles by day number. A day between two runs belongs to the nearer."""
    roles: dict[int, DayRole] = {}
    for run in _runs(holidays):
        names = frozenset(_plain(holidays[day]) or f"{day:%m-%d}" for day in run)
        for position in range(-_DAYS_AROUND, len(run) + _DAYS_AROUND):
            day, role = day_number(run[0]) + position, DayRole(names, len(run), position)
            if day not in roles or abs(role.distance) <= abs(roles[day].distance):
                roles[day] = role
    return roles


def _runs(holidays: Mapping[date, str]) -> Iterator[list[date]]:
    numbered = enumerate(sorted(holidays))
    for _, run in groupby(numbered, key=lambda pair: pair[1].toordinal() - pair[0]):
        yield [day for _, day in run]


def _plain(name: str) -> str:
    """The name without a year or a remark such as "(observed)". Days in lieu have no name."""
    words = "".join(letter for letter in name.partition("(")[0].casefold() if letter.isalpha())
    return "" if words == "dayoff" else words

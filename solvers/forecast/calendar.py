"""The part that each day plays in or around a break: a run of holidays."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import groupby

from solvers.forecast.timing import weekday_of

WEEKEND = "Weekend"
"""The name of a day that is in a break only because it is a weekend."""

_EPOCH = date(1970, 1, 1).toordinal()
_DAYS_AROUND = 2
_WEDNESDAY = 2
_NO_FESTIVAL = {"", "dayoff", WEEKEND.casefold()}
_IN_LIEU = re.compile(r"observed|in lieu|substitute", re.IGNORECASE)


class Calendar(dict[date, str]):
    """Holidays' names by date, and the weekend days that are worked in exchange for some."""

    def __init__(self, names: Mapping[date, str], working_weekends: Iterable[date] = ()) -> None:
        super().__init__(names)
        self.working_weekends = frozenset(working_weekends)


@dataclass(frozen=True)
class DayRole:
    """A day's place in or beside a break."""

    festivals: Mapping[str, int]
    """The position of each festival in the break, the longest first. By these a break is known
    again in a year when its dates have moved."""
    length: int
    position: int
    """Days since the break began: negative before it, and `length` or more after it."""
    is_working_weekend: bool = False

    @property
    def distance(self) -> int:
        """Days before (negative) or after the break; 0 within it."""
        return min(self.position, 0) + max(self.position - self.length + 1, 0)

    @property
    def is_holiday(self) -> bool:
        return self.distance == 0

    @property
    def is_last(self) -> bool:
        return self.position == self.length - 1

    def weekday(self, day: int) -> int:
        """The day of the week whose demand it starts from."""
        return _WEDNESDAY if self.is_working_weekend else weekday_of(day)

    def shared_festival(self, other: "DayRole") -> str | None:
        return next((name for name in self.festivals if name in other.festivals), None)


# Working weekends that are beside no break share a place, and so learn from each other.
_AWAY_FROM_BREAKS = DayRole({}, 1, _DAYS_AROUND + 1)


def day_number(day: date) -> int:
    return day.toordinal() - _EPOCH


def roles_of(holidays: Mapping[date, str]) -> dict[int, DayRole]:
    """Roles by day number. A day between two breaks belongs to the nearer."""
    roles: dict[int, DayRole] = {}
    for run in runs_of(holidays):
        festivals = _festivals([holidays[day] for day in run])
        festivals = festivals or {f"{day:%m-%d}": at for at, day in enumerate(run)}
        for position in range(-_DAYS_AROUND, len(run) + _DAYS_AROUND):
            day, role = day_number(run[0]) + position, DayRole(festivals, len(run), position)
            if day not in roles or abs(role.distance) <= abs(roles[day].distance):
                roles[day] = role
    for day in map(day_number, holidays.working_weekends if isinstance(holidays, Calendar) else ()):
        roles[day] = replace(roles.get(day, _AWAY_FROM_BREAKS), is_working_weekend=True)
    return roles


def runs_of(days: Iterable[date]) -> Iterator[list[date]]:
    """The days, in runs that have no gap."""
    numbered = enumerate(sorted(days))
    for _, run in groupby(numbered, key=lambda pair: pair[1].toordinal() - pair[0]):
        yield [day for _, day in run]


def _festivals(names: Sequence[str]) -> dict[str, int]:
    """Where each festival starts among a break's days. A day in lieu counts only if it is alone."""
    days = sorted(
        (bool(_IN_LIEU.search(name)), position, _plain(name))
        for position, joined in enumerate(names)
        for name in joined.split(";")
        if _plain(name) not in _NO_FESTIVAL
    )
    starts = {name: position for _, position, name in reversed(days)}
    return {name: starts[name] for name, _ in Counter(name for *_, name in days).most_common()}


def _plain(name: str) -> str:
    """The name without a year or a remark such as "(observed)"."""
    return "".join(letter for letter in name.partition("(")[0].casefold() if letter.isalpha())

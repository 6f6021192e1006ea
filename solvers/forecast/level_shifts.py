"""Lasting changes of level, each found from the days up to its finding alone."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import takewhile
from math import exp, log
from statistics import median
from typing import NamedTuple

import numpy as np

from solvers.forecast.calendar import DayRole
from solvers.forecast.profile import Profile
from solvers.forecast.series import Days
from solvers.forecast.timing import Floats, date_in_words, weekday_of

_LEAST_CHANGE = 0.1
"""As a log ratio. The drift follows anything smaller."""
_LEAST_DAYS, _RETURN_DAYS = 3, 2
_RECENT_DAYS, _LONGEST_AWAY_DAYS = 42, 183


@dataclass(frozen=True, eq=False)
class LevelShift:
    first_day: int
    found_day: int
    """It is known once this day has been counted."""
    factors: Floats
    """The new level over the old, for each weekday."""
    is_return: bool = False
    """Whether it goes back to the level that held before."""


class _Day(NamedTuple):
    number: int
    change: float
    """Its log ratio to the profile."""


class LevelShiftDetector:
    """A walk through the ordinary days that finds the `shifts` in them."""

    def __init__(self, history: Days, roles: Mapping[int, DayRole]) -> None:
        self.shifts: list[LevelShift] = []
        self._profile = Profile(len(history.slots_min))
        self._since_shift: list[_Day] = []
        self._sizes: list[float] = []
        self._last_day = history.first + len(history.counts) - 1
        for day, counts in enumerate(history.counts, history.first):
            # A day without passengers is a closure or a broken counter, and has no level.
            if day not in roles and (counts > 0).any():
                self._see(day, counts)

    def notes(self) -> Iterator[str]:
        """The change that a forecast rests on, and one that may have begun."""
        for shift in self.shifts[-1:]:
            if not shift.is_return and shift.found_day > self._last_day - _RECENT_DAYS:
                yield f"{_in_words(shift.first_day, median(shift.factors))} That is taken to last."
        run = list(takewhile(self._strays, reversed(self._since_shift)))
        if len(run) >= _LEAST_DAYS:
            words = _in_words(run[-1].number, exp(median(day.change for day in run)))
            yield f"{words} It is too soon to tell whether that will last."

    def _see(self, day: int, counts: Floats) -> None:
        weekday, seen = weekday_of(day), ~np.isnan(counts)
        usual = self._profile.usual(weekday) * self._profile.knows(weekday)
        self._profile.remember(day, counts, ordinary=True)
        if usual[seen].sum() <= usual.sum() / 2:
            return
        change = log(counts[seen].sum() / usual[seen].sum())
        self._since_shift.append(_Day(day, change))
        self._sizes.append(abs(change))
        if self._strays(self._since_shift[-1]) and (shift := self._return() or self._departure()):
            self.shifts.append(shift)
            self._profile.rescale(shift.factors, shift.first_day)
            self._since_shift.clear()

    def _departure(self) -> LevelShift | None:
        """More than a week of days has strayed the same way, with an odd one or two allowed."""
        needed = max(_LEAST_DAYS, sum(map(self._profile.knows, range(7))) + 1)
        days = self._since_shift[-needed - needed // 4 :]
        strays = [day for day in days if self._strays(day)]
        if len(strays) < needed:
            return None
        size = median(day.change for day in strays)
        first = next(day for day in strays if day.change / size > 0.5)
        changes = self._by_weekday(days[days.index(first) :], size)
        return LevelShift(first.number, days[-1].number, np.exp(changes))

    def _return(self) -> LevelShift | None:
        """Going back to the level that was left needs less proof."""
        days = self._since_shift[-_RETURN_DAYS:]
        if not self.shifts or len(days) < _RETURN_DAYS:
            return None
        last = self.shifts[-1]
        back = -np.log(last.factors)
        for day in days:
            way = back[weekday_of(day.number)]
            if (
                day.number > last.found_day + _LONGEST_AWAY_DAYS
                or abs(day.change - way) >= abs(way) / 3
            ):
                return None
        return LevelShift(days[0].number, days[-1].number, np.exp(back), not last.is_return)

    def _by_weekday(self, days: Sequence[_Day], size: float) -> Floats:
        """The change of the whole week, but for a weekend that has clearly gone its own way."""
        weekend = [day.change for day in days if weekday_of(day.number) >= 5]
        is_apart = len(weekend) > 1 and all(abs(c - size) > self._chance() for c in weekend)
        return np.array([size] * 5 + [median(weekend) if is_apart else size] * 2)

    def _strays(self, day: _Day) -> bool:
        """Whether it is further from the profile than chance, on the side of the latest day."""
        return day.change * self._since_shift[-1].change > 0 and abs(day.change) > self._chance()

    def _chance(self) -> float:
        """How far this series' days differ anyway. The latest are left out, being in question."""
        return max(_LEAST_CHANGE, 2 * median(self._sizes[-_RECENT_DAYS - 10 : -10] or [0]))


def _in_words(first_day: int, factor: float) -> str:
    size = f"{factor:.1f} times" if factor > 1 else f"{factor:.0%} of"
    return f"Since {date_in_words(first_day)} the counts have been about {size} their usual level."

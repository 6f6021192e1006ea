"""The ordinary week, as the latest weeks show it."""

from collections import deque

import numpy as np
from numpy.typing import NDArray

from solvers.forecast.timing import Floats, weekday_of

_WEEKS = 10


class Profile:
    """Each weekday's ordinary counts: the mean of the middle half of its latest weeks."""

    def __init__(self, size: int) -> None:
        self._weeks: list[deque[tuple[int, Floats]]] = [deque(maxlen=_WEEKS) for _ in range(7)]
        self._days = np.full((7, size), np.nan)
        self._latest = np.zeros(size)

    def knows(self, weekday: int | None = None) -> bool:
        """Whether it has seen an ordinary day of that weekday, or of any."""
        return any(self._weeks) if weekday is None else bool(self._weeks[weekday])

    def usual(self, weekday: int) -> Floats:
        """What the weekday lacks is taken from days of its kind, then from any."""
        usual: Floats = self._days[weekday].copy()
        for others in (slice(0, 5) if weekday < 5 else slice(5, 7), slice(0, 7)):
            if not np.isnan(usual).any():
                return usual
            rows = self._days[others]
            usual = np.where(np.isnan(usual), _mean(rows, ~np.isnan(rows)), usual)
        return np.where(np.isnan(usual), self._latest, usual)

    def rest_day(self) -> Floats:
        """The week's quietest day with any passengers, wherever the weekend falls."""
        week = [self.usual(weekday) for weekday in range(7)]
        return min((day for day in week if day.any()), key=lambda day: day.sum(), default=week[0])

    def remember(self, day: int, counts: Floats, *, ordinary: bool) -> None:
        self._latest = np.where(np.isnan(counts), self._latest, counts)
        if ordinary:
            self._weeks[weekday_of(day)].append((day, counts))
            self._average(weekday_of(day))

    def rescale(self, factors: Floats, first_day: int) -> None:
        """Bring the days before `first_day` to a new level, given a factor for each weekday."""
        for weekday in filter(self.knows, range(7)):
            weeks, factor = self._weeks[weekday], factors[weekday]
            scaled = (
                (day, counts * factor if day < first_day else counts) for day, counts in weeks
            )
            self._weeks[weekday] = deque(scaled, _WEEKS)
            self._average(weekday)

    def _average(self, weekday: int) -> None:
        ranked = np.sort([counts for _, counts in self._weeks[weekday]], axis=0)
        known, rank = (~np.isnan(ranked)).sum(axis=0), np.arange(len(ranked))[:, None]
        trim = (known + 1) // 4
        self._days[weekday] = _mean(ranked, (rank >= trim) & (rank < known - trim))


def _mean(rows: Floats, chosen: NDArray[np.bool_]) -> Floats:
    """The mean of each column's chosen cells; NaN where there are none."""
    total, count = np.where(chosen, rows, 0).sum(axis=0), chosen.sum(axis=0)
    return np.where(count, total / np.maximum(count, 1), np.nan)

"""A rolling test: at each midnight, forecast the day from what was known by then."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from math import inf
from threading import Event
from types import MappingProxyType

import numpy as np

from solvers.forecast.band import BAND_DAYS, PastForecasts, band
from solvers.forecast.calendar import roles_of
from solvers.forecast.level_shifts import LevelShiftDetector
from solvers.forecast.methods import ALL_METHODS, Method, MethodOptions, method_for
from solvers.forecast.series import Series
from solvers.forecast.timing import DAY_MIN, Floats, Times
from solvers.milp import Budget

NO_HOLIDAYS: Mapping[date, str] = MappingProxyType({})
TEST_DAYS = 28

Day = tuple[int, int]
"""Where a day starts and ends among a series' counts."""


@dataclass(frozen=True, eq=False)
class Score:
    """One method's day-ahead errors. Shares are fractions of 1, and None where undefined."""

    method: str
    mae: float
    rmse: float
    wape: float | None
    mape: float | None
    """Over the intervals in which anyone travelled."""
    holiday_wape: float | None
    coverage: float
    """The share of counts that fell in the 80% band."""
    days: int
    times: Times
    values: Floats


def backtest(
    series: Series,
    *,
    holidays: Mapping[date, str] = NO_HOLIDAYS,
    sets: int = 8,
    value_range: float | None = None,
    methods: Sequence[str] | None = None,
    days: int = TEST_DAYS,
    stop: Event | None = None,
) -> tuple[Score, ...]:
    """Score the methods by their day-ahead errors on the same last days.

    Args:
        series: The history, from `series_of`.
        holidays: Their names by date, as from `holidays_of`.
        sets: How many fuzzy sets the rates of change fall into.
        value_range: What a change is divided by to give its rate. None is the range of the counts.
        methods: Their names, as for `forecast`. None is all of them.
        days: How many of the last days to test on.
        stop: Set it from another thread to end the test early.

    Returns:
        The scores, the best first. A method with too little history is left out, as are those not
        finished when `stop` is set.

    Raises:
        InputError: A method is unknown, or there are fewer than 2 sets.
    """
    roles = roles_of(holidays)
    options = MethodOptions(
        roles, sets, value_range, LevelShiftDetector(series.by_day, roles).shifts
    )
    names = ALL_METHODS if methods is None else methods
    trials = {name: Backtest(method_for(name, series, options)) for name in names}
    return compare(trials, days, Budget(inf, stop))


class Backtest:
    """A method's forecasts of past days, each made once."""

    def __init__(self, method: Method) -> None:
        self.method, series = method, method.series
        starts = np.flatnonzero(np.diff(series.minutes // DAY_MIN)) + 1
        self.days: list[Day] = [
            (start, end)
            for start, end in zip(
                starts.tolist(), [*starts[1:].tolist(), len(series.counts)], strict=False
            )
            if method.is_ready(start) and not np.isnan(series.counts[start:end]).all()
        ]
        self._values = np.full(len(series.counts), np.nan)

    def record(self, days: int, budget: Budget) -> PastForecasts:
        """Its forecasts of the last `days` that have counts, or of those that there is time for."""
        series = self.method.series
        for start, end in self.days[-days:]:
            if np.isnan(self._values[start]) and not budget.is_spent:
                self._values[start:end] = self.method.predict(start, series.minutes[start:end])
        made = ~np.isnan(self._values)
        shifts = self.method.options.shifts
        return PastForecasts(series.minutes[made], self._values[made], series.counts[made], shifts)


def compare(
    trials: Mapping[str, Backtest], days: int, budget: Budget, first: str = ""
) -> tuple[Score, ...]:
    """Scores on the days that all can forecast, best first. Of equals, the earlier comes first.

    The method named `first` is tested before the others. Those that time does not allow have none.
    """
    able = {name: trial for name, trial in trials.items() if trial.days and days > 0}
    days = min([days, *(len(trial.days) for trial in able.values())])
    by_name = {}
    for name in sorted(able, key=first.__ne__):
        record = able[name].record(days + BAND_DAYS, budget)
        if budget.is_spent:
            break
        by_name[name] = _score(name, able[name].method, record, able[name].days[-days:])
    scores = (by_name[name] for name in able if name in by_name)
    return tuple(sorted(scores, key=lambda score: round(score.mae, 6)))


def _score(name: str, method: Method, record: PastForecasts, days: list[Day]) -> Score:
    series, roles = method.series, method.options.roles
    rows = np.concatenate([np.arange(*day) for day in days])
    values = np.full(len(series.counts), np.nan)
    values[rows] = record.values[np.searchsorted(record.minutes, series.minutes[rows])]
    low, high = np.hstack(
        [
            band(series.minutes[start:end], values[start:end], record, series.counts[:start], roles)
            for start, end in days
        ]
    )
    known = ~np.isnan(series.counts[rows])
    counts, misses = series.counts[rows][known], np.abs(values - series.counts)[rows][known]
    holidays = [day for day, role in roles.items() if role.is_holiday]
    on_holiday, busy = np.isin(series.minutes[rows][known] // DAY_MIN, holidays), counts > 0
    return Score(
        method=name,
        mae=float(misses.mean()),
        rmse=float(np.sqrt(np.mean(misses**2))),
        wape=_wape(misses, counts),
        mape=float(np.mean(misses[busy] / counts[busy])) if busy.any() else None,
        holiday_wape=_wape(misses[on_holiday], counts[on_holiday]),
        coverage=float(np.mean((low[known] - 1e-6 <= counts) & (counts <= high[known] + 1e-6))),
        days=len(days),
        times=series.times[rows],
        values=values[rows],
    )


def _wape(misses: Floats, counts: Floats) -> float | None:
    return float(misses.sum() / counts.sum()) if counts.any() else None

"""Choose a method that the history allows, and forecast with it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from math import inf
from threading import Event
from time import perf_counter
from typing import TYPE_CHECKING

import numpy as np

from solvers.forecast.backtesting import NO_HOLIDAYS, TEST_DAYS, Backtest, Score, compare
from solvers.forecast.band import BAND_DAYS, PastForecasts, band
from solvers.forecast.calendar import DayRole, roles_of
from solvers.forecast.level_shifts import LevelShiftDetector
from solvers.forecast.methods import METHOD_NAMES, MethodOptions, method_for
from solvers.forecast.series import Series
from solvers.forecast.timing import (
    DAY_MIN,
    SHORTEST_MONTH_MIN,
    Floats,
    Times,
    Whole,
    date_in_words,
    times_of,
)
from solvers.milp import Budget
from solvers.railway import InputError, Problem
from solvers.results import Result, Summary, frame
from solvers.words import listed

if TYPE_CHECKING:
    from pandas import DataFrame

_SILENT_DAYS = 4
# Loading and fitting ARIMA takes seconds, so it is tested only when it is asked for.
_QUICK_METHODS = "seasonal", "last-week", "paper", "range"
_FALLBACKS = "seasonal", "range"


@dataclass(frozen=True, eq=False, repr=False)
class Forecast(Result):
    """Passengers in the intervals after the history, and a band meant to hold 80% of them."""

    method: str
    """The one that was really used."""
    times: Times
    values: Floats
    low: Floats
    high: Floats
    notes: tuple[str, ...]
    scores: tuple[Score, ...]
    """The quick backtest, best first. It is empty if the history is too short for one."""
    seconds: float
    timed_out: bool = False
    """Whether the time limit, or `stop`, ended the backtest."""

    def to_frame(self) -> "DataFrame":
        """A row for each interval: its `time`, the `value`, and the band's `low` and `high`."""
        rows = zip(self.times, self.values, self.low, self.high, strict=True)
        return frame(rows, ["time", "value", "low", "high"])

    def _summary(self) -> Summary:
        error = next((score.mae for score in self.scores if score.method == self.method), None)
        first, last = (f"{time.item():%Y-%m-%d %H:%M}" for time in self.times[[0, -1]])
        return {
            "status": "not backtested" if error is None else "backtested",
            "method": self.method,
            "intervals": f"{len(self.times):,}, from {first} to {last}",
            "passengers": round(self.values.sum()),
            "mean absolute error": error,
            "seconds": self.seconds,
        }


def forecast(
    series: Series,
    horizon: int,
    *,
    holidays: Mapping[date, str] = NO_HOLIDAYS,
    method: str = "best",
    sets: int = 8,
    value_range: float | None = None,
    time_limit_s: float = inf,
    stop: Event | None = None,
) -> Forecast:
    """Forecast the next intervals in which the series operates.

    Args:
        series: The history, from `series_of`.
        horizon: How many intervals to forecast.
        holidays: Their names by date, as from `holidays_of`.
        method: "seasonal", "paper", "range", "last-week", "arima", or "best" for the winner of a
            quick backtest.
        sets: How many fuzzy sets the rates of change fall into.
        value_range: What a change is divided by to give its rate. None is the range of the counts.
        time_limit_s: How long the backtest may take. There is a forecast even at 0.
        stop: Set it from another thread to end the backtest early.

    Returns:
        The values and their 80% band. If the history is too short for the method, another is used
        and the `notes` say so.

    Raises:
        InputError: The series has no counts or is monthly or coarser, the horizon is below 1, the
            method is unknown, or there are fewer than 2 sets.
    """
    started, budget = perf_counter(), Budget(time_limit_s, stop)
    if horizon < 1:
        raise InputError([Problem(f"The horizon is {horizon}.", "Ask for 1 interval or more.")])
    if np.isnan(series.counts).all():
        raise InputError([Problem("The series has no counts.", "Add some to forecast from.")])
    if series.step_min >= SHORTEST_MONTH_MIN:
        cause = "The counts are a month or more apart, which is too coarse to forecast a rush from."
        raise InputError([Problem(cause, "Give them by the hour, the day or the week.")])
    roles, cut = roles_of(holidays), len(series.counts)
    level = LevelShiftDetector(series.by_day, roles)
    options = MethodOptions(roles, sets, value_range, level.shifts)
    names = dict.fromkeys(_QUICK_METHODS if method == "best" else (*_QUICK_METHODS, method))
    trials = {name: Backtest(method_for(name, series, options)) for name in names}
    minutes = series.timing.following(int(series.minutes[-1]), horizon)
    scores = compare(trials, TEST_DAYS, budget, first=method)
    timed_out = budget.is_spent and len(scores) < sum(bool(t.days) for t in trials.values())
    name, notes = _choose(method, trials, scores, _unusual_day(minutes, options), timed_out)
    past = trials[name].record(BAND_DAYS, budget)
    values = trials[name].method.predict(cut, minutes)
    low, high = band(minutes, values, past, series.counts, roles)
    notes += [*series.notes, *level.notes(), *_caveats(name, trials[name], past, minutes)]
    seconds = perf_counter() - started
    times = times_of(minutes)
    return Forecast(name, times, values, low, high, tuple(notes), scores, seconds, timed_out)


def _choose(
    wanted: str,
    trials: Mapping[str, Backtest],
    scores: tuple[Score, ...],
    unusual_day: str,
    timed_out: bool,
) -> tuple[str, list[str]]:
    """The method to use, and why if it is not the one wanted."""
    ready = [name for name, t in trials.items() if t.method.is_ready(len(t.method.series.counts))]
    if wanted in ready:
        return wanted, []
    fallback = next(name for name in _FALLBACKS if name in ready)
    instead = f'"{METHOD_NAMES[fallback]}" is used'
    if wanted != "best":
        lack = f'"{METHOD_NAMES[wanted]}" needs {trials[wanted].method.needs}'
        return fallback, [f"There is too little history: {lack}, so {instead}."]
    if not scores:
        lack = "time" if timed_out else "history"
        return fallback, [f"There is too little {lack} to compare the methods, so {instead}."]
    winner = scores[0].method
    if unusual_day and winner != fallback == "seasonal":
        won = f'"{METHOD_NAMES[winner]}" did best on past days'
        return fallback, [f"{won}, but knows nothing of the {unusual_day} ahead, so {instead}."]
    return winner, []


def _caveats(name: str, trial: Backtest, past: PastForecasts, minutes: Whole) -> Iterator[str]:
    series, options = trial.method.series, trial.method.options
    counted = series.minutes[~np.isnan(series.counts)]
    if len(counted) < 3 and name == "range":
        yield "With fewer than three counts there are no relations, so the last count is repeated."
    if name == "seasonal" and counted[-1] // DAY_MIN - counted[0] // DAY_MIN < 6:
        yield "There is less than a week of history, so the missing weekdays copy the others."
    for last_day in series.minutes[series.counts > 0][-1:] // DAY_MIN:
        if counted[-1] // DAY_MIN - last_day >= _SILENT_DAYS:
            since = f"Every count since {date_in_words(last_day + 1)} is zero."
            yield f"{since} If that is a broken counter, leave those cells empty."
    if len(np.unique(past.minutes // DAY_MIN)) < 7:
        yield "The range is rough: it rests on less than a week of past errors."
    unusual_day = _unusual_day(minutes, options)
    if name != "seasonal":
        if unusual_day:
            yield f"A {unusual_day} lies ahead, which this method does not know about."
        return
    roles = _roles_among(minutes, options)
    if worked := [date_in_words(day) for day, role in roles.items() if role.is_working_weekend]:
        yield f"Working weekends are forecast as workdays: {listed(worked)}."
    if unusual_day == "holiday" != _unusual_day(counted, options):
        yield "The history holds no holiday, so the one ahead is taken to be like a weekend."


def _unusual_day(minutes: Whole, options: MethodOptions) -> str:
    """What among these times breaks the ordinary week, in words. Blank if nothing does."""
    roles = _roles_among(minutes, options).values()
    if any(role.is_holiday for role in roles):
        return "holiday"
    return "working weekend" if any(role.is_working_weekend for role in roles) else ""


def _roles_among(minutes: Whole, options: MethodOptions) -> dict[int, DayRole]:
    days = np.unique(minutes // DAY_MIN).tolist()
    return {day: options.roles[day] for day in days if day in options.roles}

"""The methods behind one interface: forecast these times from the first so many counts."""

from collections.abc import Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solvers.forecast import arima
from solvers.forecast.calendar import DayRole
from solvers.forecast.level_shifts import LevelShift
from solvers.forecast.paper import check_sets, extend
from solvers.forecast.seasonal import SeasonalModel
from solvers.forecast.series import Series
from solvers.forecast.timing import DAY_MIN, WEEK_MIN, Floats, Whole
from solvers.railway import InputError, Problem

METHOD_NAMES: Mapping[str, str] = {
    "best": "Best on past days",
    "seasonal": "Weekly pattern",
    "paper": "Latest change",
    "range": "Latest change, scaled",
    "last-week": "Same time last week",
    "arima": "Standard statistics",
}


@dataclass(frozen=True)
class MethodOptions:
    roles: Mapping[int, DayRole]
    sets: int
    value_range: float | None
    shifts: Sequence[LevelShift]


class Method:
    """A method applied to one series. It never reads a count at or after the `cut` it is given."""

    needs = ""
    least_counts = 1
    least_span_min = 0

    def __init__(self, series: Series, options: MethodOptions) -> None:
        self.series, self.options = series, options
        self._counted = np.cumsum(~np.isnan(series.counts))

    def is_ready(self, cut: int) -> bool:
        """Whether the first `cut` counts are history enough."""
        if cut == 0 or self._counted[cut - 1] < self.least_counts:
            return False
        minutes = self.series.minutes
        days = minutes[cut - 1] // DAY_MIN - minutes[0] // DAY_MIN + 1
        # A first day is known to be whole only once it fills the clock, or another has begun.
        span_min = days * DAY_MIN if days > 1 else cut * self.series.step_min
        return bool(span_min >= self.least_span_min)

    def predict(self, cut: int, minutes: Whole) -> Floats:
        """Forecast the intervals that follow. Within the history, `cut` is at a midnight."""
        raise NotImplementedError


class Seasonal(Method):
    needs, least_counts, least_span_min = "a whole day of counts", 2, DAY_MIN

    def predict(self, cut: int, minutes: Whole) -> Floats:
        history = self.series.by_day
        days, slot = minutes // DAY_MIN - history.first, history.slot(minutes)
        model, expected, today = self._walk
        if cut < len(self.series.counts):
            return expected[days, slot]
        model, nothing = deepcopy(model), np.full(len(history.slots_min), np.nan)
        ahead = range(len(expected), int(days[-1]) + 1)
        rows = [today, *(model.step(history.first + day, nothing)[0] for day in ahead)]
        return np.array(rows)[days - len(expected) + 1, slot]

    def is_ready(self, cut: int) -> bool:
        series = self.series
        return super().is_ready(cut) and series.minutes[cut - 1] >= series.by_day.first * DAY_MIN

    @cached_property
    def _walk(self) -> tuple[SeasonalModel, Floats, Floats]:
        """The model after the history, what it expected of each day, and the last day completed."""
        history, expected = self.series.by_day, []
        shifts = {shift.first_day: shift for shift in self.options.shifts}
        model = SeasonalModel(history.slots_min, self.options.roles, self.options.sets)
        heirs: dict[int, SeasonalModel] = {}
        for day, counts in enumerate(history.counts, history.first):
            # An heir learns at the new level from a shift's first day. It forecasts nothing
            # until the shift has been found, or the backtest would see the future.
            if shift := shifts.get(day):
                heirs[shift.found_day] = model.after(shift)
            foreseen, today = model.step(day, counts)
            expected.append(foreseen)
            for heir in heirs.values():
                heir.step(day, counts)
            model = heirs.pop(day, model)
        return model, np.array(expected), today


class Paper(Method):
    needs, least_counts, by_range = "three counts", 3, False

    def predict(self, cut: int, minutes: Whole) -> Floats:
        counts, sets, scale = self.series.counts[:cut], self.options.sets, self.options.value_range
        if len(known := counts[~np.isnan(counts)]) in (1, 2):
            return np.full(len(minutes), known[-1])
        return extend(counts, len(minutes), sets, scale, by_range=self.by_range)


class RangeScaled(Paper):
    """The last resort: with no relations to follow, it repeats the last count."""

    least_counts, by_range = 1, True


class LastWeek(Method):
    needs, least_span_min = "a week of counts", WEEK_MIN

    def predict(self, cut: int, minutes: Whole) -> Floats:
        known = np.flatnonzero(~np.isnan(self.series.counts[:cut]))
        latest = np.full(WEEK_MIN, -1)
        np.maximum.at(latest, self.series.minutes[known] % WEEK_MIN, known)
        source = latest[minutes % WEEK_MIN]
        return self.series.counts[np.where(source < 0, known[-1], source)]


class Arima(Method):
    needs, least_counts = "30 counts", 30
    _COUNTS_KEPT = 672
    _fitted_at = 0

    def predict(self, cut: int, minutes: Whole) -> Floats:
        counts = self.series.counts[:cut]
        counts = counts[~np.isnan(counts)][-self._COUNTS_KEPT :]
        # Fitting is slow, so a backtest refits only when the history has doubled.
        if cut >= 2 * self._fitted_at or cut == len(self.series.counts):
            self._fit, self._fitted_at = arima.fit(counts), cut
        return arima.extend(self._fit, counts, len(minutes))


_METHODS: Mapping[str, type[Method]] = {
    "seasonal": Seasonal,
    "last-week": LastWeek,
    "paper": Paper,
    "range": RangeScaled,
    "arima": Arima,
}
ALL_METHODS = tuple(_METHODS)


def method_for(name: str, series: Series, options: MethodOptions) -> Method:
    check_sets(options.sets)
    if name not in _METHODS:
        remedy = f"Use one of: {', '.join(_METHODS)}."
        raise InputError([Problem(f'There is no forecasting method "{name}".', remedy)])
    return _METHODS[name](series, options)

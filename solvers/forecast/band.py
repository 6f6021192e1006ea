"""The 80% band, from the errors that a method made on the days before."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from solvers.forecast.calendar import DayRole
from solvers.forecast.level_shifts import LevelShift
from solvers.forecast.timing import DAY_MIN, Floats, Whole

BAND_DAYS = 42
"""How many days of errors a band is made from."""
_LEAST_ERRORS = 8
# Errors to come fall outside the quantiles of errors past a little more often than those did.
_QUANTILES = 0.095, 0.905
_HOLIDAY_WIDENING, _NEAR_HOLIDAY_WIDENING = 3.5, 1.6
_WIDENING_PER_DOUBLED_LEAD = 0.06


@dataclass(frozen=True, eq=False)
class PastForecasts:
    """Day-ahead forecasts, and what was then counted."""

    minutes: Whole
    values: Floats
    counts: Floats
    shifts: Sequence[LevelShift] = ()

    def usable(self, now_min: int) -> Whole:
        """The rows known by then, less the days on which a change of level had yet to be found."""
        days, kept = self.minutes // DAY_MIN, (self.minutes < now_min) & ~np.isnan(self.counts)
        for shift in self.shifts:
            if shift.found_day < now_min // DAY_MIN:
                kept &= (days < shift.first_day) | (days > shift.found_day)
        return np.flatnonzero(kept)


def band(
    minutes: Whole,
    values: Floats,
    past: PastForecasts,
    history: Floats,
    roles: Mapping[int, DayRole],
) -> tuple[Floats, Floats]:
    """Low and high ends for `values`. Only what `past` holds from before them is used."""
    days = minutes // DAY_MIN
    usable = past.usable(minutes[0])
    past_days = past.minutes[usable] // DAY_MIN
    if len(usable) < _LEAST_ERRORS:
        below, above = _from_spread(values, history)
    else:
        usable = usable[past_days >= np.unique(past_days)[-BAND_DAYS:][0]]
        recent = PastForecasts(past.minutes[usable], past.values[usable], past.counts[usable])
        below, above = _from_errors(minutes, values, recent, roles)
    lead = 1 + _WIDENING_PER_DOUBLED_LEAD * np.log2(1 + days - days[0])
    widening = lead * _widening(days, roles)
    return np.maximum(values - below * widening, 0), values + above * widening


def _from_errors(
    minutes: Whole, values: Floats, past: PastForecasts, roles: Mapping[int, DayRole]
) -> tuple[Floats, Floats]:
    floor = 0.02 * past.values.mean() + 0.5

    def size(forecasts: Floats) -> Floats:
        """Errors grow with the forecast, though more slowly."""
        return np.asarray((forecasts + floor) ** 0.75)

    errors = (past.counts - past.values) / size(past.values)
    errors /= _widening(past.minutes // DAY_MIN, roles)
    # Each hour of the day has its own spread, which leans on that of all hours.
    hour, misses = past.minutes % DAY_MIN // 60, np.abs(errors)
    misses = np.minimum(misses, np.quantile(misses, 0.95)) + 1e-9
    spread = (np.bincount(hour, misses, 24) + 4 * misses.mean()) / (np.bincount(hour, None, 24) + 4)
    # An interval that is empty and was expected to be tells nothing of the others.
    informative = (past.counts > 0) | (past.values > 0)
    low, high = (
        np.quantile((errors / spread[hour])[informative], _QUANTILES)
        if informative.any()
        else (0, 0)
    )
    scale = size(values) * spread[minutes % DAY_MIN // 60]
    return scale * max(-low, 0), scale * max(high, 0)


def _from_spread(values: Floats, history: Floats) -> tuple[Floats, Floats]:
    """With no errors to go by: the counts' own spread, and at least that of random arrivals."""
    half = 1.28 * np.maximum(np.nanstd(history), np.sqrt(values))
    return half, half


def _widening(days: Whole, roles: Mapping[int, DayRole]) -> Floats:
    distinct, position = np.unique(days, return_inverse=True)
    factors = [
        (_HOLIDAY_WIDENING if role.is_holiday else _NEAR_HOLIDAY_WIDENING) if role else 1.0
        for role in map(roles.get, distinct.tolist())
    ]
    return np.array(factors)[position]

"""From forecasts to the demand table of a train plan."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from functools import lru_cache

import numpy as np

from solvers.forecast.public_holidays import holidays_of
from solvers.forecast.series import series_of
from solvers.forecast.solver import forecast
from solvers.forecast.timing import DAY_MIN
from solvers.railway import Case, Demand, DemandChanges

DailyDemand = Mapping[date, tuple[tuple[Demand, ...], tuple[Demand, ...]]]


def daily_demand(case: Case, changes: DemandChanges) -> DailyDemand:
    """For each whole day ahead, every pair's demand at the middle and at the upper band."""
    return _daily_demand(
        case, changes.days, changes.method or "best", changes.sets, changes.country
    )


@lru_cache(maxsize=16)
def _daily_demand(case: Case, days: int, method: str, sets: int, country: str) -> DailyDemand:
    pairs = [series for series in series_of(case) if series.is_pair]
    if not pairs:
        return {}
    holidays = holidays_of(case, country)
    listed = {(row.origin, row.destination): row for row in reversed(case.demand)}
    # All pairs are forecast for the same days, even if some counts end earlier than others.
    last_day = max(int(series.minutes[-1]) for series in pairs) // DAY_MIN
    rows: dict[date, list[list[Demand]]] = defaultdict(list)
    for series in pairs:
        ends = str(series.origin), str(series.destination)
        blank = Demand(origin=ends[0], destination=ends[1], passengers=0)
        horizon = series.intervals_in(last_day - int(series.minutes[-1]) // DAY_MIN + days)
        ahead = forecast(series, horizon, holidays=holidays, method=method, sets=sets)
        for day in np.arange(last_day + 1, last_day + 1 + days).astype("datetime64[D]"):
            within = ahead.times.astype("datetime64[D]") == day
            totals = (float(round(curve[within].sum())) for curve in (ahead.values, ahead.high))
            row = listed.get(ends, blank)
            rows[day.item()].append([row.model_copy(update={"passengers": n}) for n in totals])
    return {
        day: (tuple(middle for middle, _ in found), tuple(upper for _, upper in found))
        for day, found in rows.items()
    }

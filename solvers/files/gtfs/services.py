"""Which services run on which days."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from datetime import date, timedelta
from functools import lru_cache

import numpy as np

from solvers.files.gtfs.tables import Tables
from solvers.files.problem_log import quoted
from solvers.files.tables.rows import Row

_WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_ADDED, _REMOVED = 1, 2
# Feeds write "always" as the years 1 to 9999.
_FIRST_DAY, _END_DAY = date(1970, 1, 1).toordinal(), date(2100, 1, 1).toordinal()
_UNUSUAL_DAYS = 4
_BUSY_SHARE = 0.9


class ServiceCalendar:
    """The days of each service. Within it, a day is its ordinal."""

    def __init__(self, tables: Tables) -> None:
        self._weeks: dict[str, list[range]] = {}
        self._exceptions: dict[str, dict[int, bool]] = defaultdict(dict)
        for row in tables.rows("calendar"):
            first, last = _day(tables, row, "start_date"), _day(tables, row, "end_date")
            if first and last:
                first, end = max(first, _FIRST_DAY), min(last + 1, _END_DAY)
                self._weeks.setdefault(row.values["service_id"], []).extend(
                    range(day, end, 7)
                    for day in range(first, first + 7)
                    if row.values.get(_WEEKDAYS[date.fromordinal(day).weekday()])
                )
        far_off = []
        for row in tables.first_rows("calendar_dates", "service_id", "date"):
            if (kind := row.values["exception_type"]) not in (_ADDED, _REMOVED):
                tables.skip(row, "exception_type", f"{kind} is neither 1 nor 2.")
            elif (day := _day(tables, row, "date")) and _FIRST_DAY <= day < _END_DAY:
                self._exceptions[row.values["service_id"]][day] = kind == _ADDED
            elif day:
                far_off.append(row.number)
        cause = "Dates before 1970 or after 2099 are skipped."
        tables.note_rows("calendar_dates", far_off, cause, "Check the year.")

    def runs(self, service: str, day: date) -> bool:
        """Whether the service runs on that day."""
        ordinal = day.toordinal()
        if (added := self._exceptions[service].get(ordinal)) is not None:
            return added
        return any(ordinal in days for days in self._weeks.get(service, ()))

    def ever_runs(self, service: str) -> bool:
        """Whether the service runs on any day."""
        exceptions = self._exceptions[service]
        weekly = (day for days in self._weeks.get(service, ()) for day in days)
        return any(exceptions.values()) or any(day not in exceptions for day in weekly)

    def trains_by_day(self, trains_by_service: Mapping[str, int]) -> dict[date, int]:
        """The number of trains on each day that has some, in order of date."""
        total = np.zeros(_END_DAY, dtype=np.int64)
        for service, trains in trains_by_service.items():
            runs = np.zeros(_END_DAY - _FIRST_DAY, dtype=bool)
            for days in self._weeks.get(service, ()):
                runs[days.start - _FIRST_DAY : max(days.stop - _FIRST_DAY, 0) : days.step] = True
            for day, added in self._exceptions[service].items():
                runs[day - _FIRST_DAY] = added
            total[_FIRST_DAY + np.flatnonzero(runs)] += trains
        return {date.fromordinal(day): int(total[day]) for day in np.flatnonzero(total).tolist()}


def busy_day(days: Mapping[date, int]) -> date:
    """The first of the busy days whose number of trains is the commonest, midweek if possible."""
    ranked = sorted(days.values(), reverse=True)
    # A festival's extra trains should not set the standard.
    peak = ranked[min(_UNUSUAL_DAYS, (len(ranked) - 1) // 2)]
    busy = Counter(trains for trains in ranked if trains >= _BUSY_SHARE * peak)
    [(usual, _)] = busy.most_common(1)
    alike = (day for day, trains in days.items() if trains == usual)

    def follows_a_holiday(day: date) -> bool:
        return 0 < days.get(day - timedelta(1), 0) < _BUSY_SHARE * usual

    return min(alike, key=lambda day: (day.weekday() not in (1, 2, 3), follows_a_holiday(day), day))


def _day(tables: Tables, row: Row, column: str) -> int | None:
    try:
        return _ordinal(row.values[column])
    except ValueError:
        tables.skip(row, column, f"{quoted(row.values[column])} is not a date like 20260311.")
        return None


@lru_cache(maxsize=4096)
def _ordinal(text: str) -> int:
    return min(date.fromisoformat(text).toordinal(), _END_DAY)

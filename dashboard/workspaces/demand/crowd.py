"""The control that plans an incident for a forecast day's crowd."""

from collections.abc import Container
from dataclasses import dataclass
from datetime import date

import numpy as np

from dashboard.components import form
from dashboard.components.actions import setting
from dashboard.state import PageState
from dashboard.wording import day_name, whole
from dashboard.workspaces.demand import queries
from solvers.forecast import Forecast, Series
from solvers.railway import Case, InputError

_DAY_MIN = 24 * 60
_ORDINARY_DAYS = 20
_FRIDAY = 4
_KINDS = {_FRIDAY: "working day", 5: "Saturday", 6: "Sunday"}
_LEAST, _MOST = 0.001, 100


@dataclass(frozen=True)
class Crowds:
    """The passengers of one series on an ordinary day, and on each whole day ahead."""

    kind: str
    ordinary: float
    days: dict[date, float]

    def factor(self, day: date) -> float:
        return min(max(round(self.days[day] / self.ordinary, 3), _LEAST), _MOST)


def crowds(case: Case, counts: Series, ahead: Forecast, holidays: Container[date]) -> Crowds | None:
    """An ordinary day is the median of the latest like the timetable's. None if there is none."""
    if counts.step_min > _DAY_MIN:
        return None
    day_of_case = case.settings.service_day
    kind = max(day_of_case.weekday(), _FRIDAY) if day_of_case else _FRIDAY
    past, last = _totals(counts.times, counts.counts), counts.times[-1].item().date()
    coming = _totals(ahead.times, ahead.values)
    alike = [
        total
        for day, total in past.items()
        if max(day.weekday(), _FRIDAY) == kind
        and day not in holidays
        and day not in coming  # It is counted only in part.
        and total > 0  # A day with a gap has NaN.
    ]
    if not alike:
        return None
    days = {day: total for day, total in coming.items() if day > last}
    return Crowds(_KINDS[kind], float(np.median(alike[-_ORDINARY_DAYS:])), days)


def section(page: PageState, counts: Series) -> form.Section | None:
    """None if the case has no journeys to scale, or there is no forecast."""
    if not page.case.journeys:
        return None
    try:
        holidays = queries.holidays(page)
        found = crowds(page.case, counts, queries.predicted(page, counts), holidays)
    except InputError:
        return None  # The forecast's view has the cause.
    if not found:
        return None
    crowd, options = page.scenario.crowd, {1.0: "An ordinary day"}
    for day in found.days:
        options.setdefault(found.factor(day), f"{day_name(day)}: × {found.factor(day):.2f}")
    options.setdefault(crowd, f"Set earlier: × {crowd:.2f}")
    ordinary = f"{whole(found.ordinary)} on an ordinary {found.kind} ({counts.label})"
    words = f"Choose a day to scale all journeys by its forecast over {ordinary}."
    if crowd != 1:
        words = f"Incidents are planned for {crowd:.2f} times the case's journeys"
        day_of = {found.factor(day): day for day in reversed(found.days)}
        if chosen := day_of.get(crowd):
            words += f": {whole(found.days[chosen])} forecast, over {ordinary}"
        words += "."
    choice = form.choice("Crowd of", crowd, setting("crowd"), options.items())
    return form.section("Crowd in an incident", choice, form.note(words))


def _totals(times: np.ndarray, values: np.ndarray) -> dict[date, float]:
    days, position = np.unique(times.astype("datetime64[D]"), return_inverse=True)
    return dict(zip(days.tolist(), np.bincount(position, values).tolist(), strict=True))

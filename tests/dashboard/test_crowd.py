"""A forecast day's crowd, against an ordinary day's."""

from datetime import date, datetime, timedelta

import pytest

from dashboard.workspaces.demand.crowd import crowds
from solvers.forecast import forecast, series_of
from solvers.railway import Case, Ridership, Settings


@pytest.mark.parametrize(
    ("service_day", "factors"),
    [(None, [1, 1, 1, 1, 1, 1.5, 0.5]), (date(2026, 3, 8), [2] * 5 + [3, 1])],
)
def test_days_are_measured_against_the_timetables_kind_of_day(service_day, factors):
    week, monday = (200, 200, 200, 200, 200, 300, 100), datetime(2026, 3, 2)
    rows = [Ridership(time=monday + timedelta(n), passengers=week[n % 7]) for n in range(28)]
    case = Case(settings=Settings(service_day=service_day), ridership=rows)
    (counts,) = series_of(case)
    ahead = forecast(counts, 7, method="last-week")
    found = crowds(case, counts, ahead, holidays=())
    assert list(map(found.factor, found.days)) == factors
    assert crowds(case, counts, ahead, holidays={row.time.date() for row in rows}) is None

"""The Demand tab's questions to the solvers."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import cast

from dashboard.components import response
from dashboard.components.refinement import Search
from dashboard.jobs import Job
from dashboard.state import PageState, Request
from solvers import forecast, holiday
from solvers.forecast import Forecast, Score, Series
from solvers.holiday import OtherTrains
from solvers.railway import Demand, Scenario
from solvers.response import for_relief, running, with_stranded

_PLAN_LIMIT_S = 5.0
_BACKTEST_LIMITS_S = 1.0, 60.0
_POINTS = 12
_BANDS = {"middle": 0, "upper": 1}


@dataclass(frozen=True)
class DemandToPlan:
    """The demand to plan for, and where it comes from."""

    sources: Sequence[str]
    source: str
    rows: Sequence[Demand]
    stranded: float
    """The incident's passengers among the rows."""
    days: Mapping[date, float] = field(default_factory=dict)
    """The passengers on each day of the forecast."""
    day: date | None = None
    besides: OtherTrains = ()
    reopened: Scenario | None = None
    """The scenario to use instead, if trains must wait for the line to reopen."""

    @property
    def from_incident(self) -> tuple[object, ...]:
        """What a better plan for the same incident may change."""
        return (tuple(self.rows), tuple(self.besides)) if self.stranded else ()


class SeriesRequest(Request):
    series: str | None = None


def series(page: PageState, asked: SeriesRequest) -> Series | None:
    """The series of that name, or else the busiest."""
    every = forecast.series_of(page.case)
    return next((s for s in every if s.label == asked.series), every[0] if every else None)


def holidays(page: PageState) -> Mapping[date, str]:
    return forecast.holidays_of(page.case, page.scenario.demand.country)


def predicted(page: PageState, counts: Series) -> Forecast:
    asked = page.scenario.demand

    def work(_: Job) -> Forecast:
        horizon, method = counts.intervals_in(asked.days), asked.method or "best"
        return forecast.forecast(
            counts, horizon, holidays=holidays(page), method=method, sets=asked.sets
        )

    return page.jobs.run(page.tab, "forecast", (counts, *_forecast_key(page)), work)


def backtest(page: PageState, counts: Series, ahead: Forecast) -> Search[tuple[Score, ...]]:
    """First the scores that the forecast has already, and then those of the slow baselines too."""
    asked = page.scenario.demand

    def solve(limit_s: float, job: Job) -> tuple[Score, ...]:
        if limit_s == _BACKTEST_LIMITS_S[0]:
            return ahead.scores
        job.report(0, "Trying the last method")
        methods = [name for name in forecast.METHOD_NAMES if name != "best"]
        return forecast.backtest(
            counts, holidays=holidays(page), sets=asked.sets, methods=methods, stop=job.stop
        )

    key = "backtest", page.case, counts, asked.country, asked.sets
    return Search(page, key, _BACKTEST_LIMITS_S, solve, lambda *_: False, lane="backtest")


def demand_to_plan(page: PageState) -> DemandToPlan | None:
    """None if there is no demand table, no counts between stations, and nobody stranded."""
    case, asked = page.case, page.scenario.demand
    has_pairs = any(counts.is_pair for counts in forecast.series_of(case))
    is_linked = page.scenario.links.demand and any(train.passengers for train in case.trains)
    more = response.effects(page).stranded if is_linked else ()
    available = {"table": case.demand, **dict.fromkeys(_BANDS, has_pairs), "relief": more}
    sources = [name for name, is_available in available.items() if is_available]
    if not sources:
        return None
    source = asked.source if asked.source in sources else sources[0]
    stranded = sum(row.passengers for row in more)
    if source == "relief":
        others = running(case, response.report(page).plan)
        later = for_relief(case, page.scenario, more)
        reopened = None if later is page.scenario else later
        return DemandToPlan(sources, source, more, stranded, besides=others, reopened=reopened)
    if source == "table":
        return DemandToPlan(sources, source, with_stranded(case.demand, more), stranded)
    daily = page.jobs.run(
        page.tab, "daily", _forecast_key(page), lambda _: forecast.daily_demand(case, asked)
    )
    days = {day: sum(row.passengers for row in bands[0]) for day, bands in daily.items()}
    day = asked.day if asked.day in days else max(days, key=days.__getitem__)
    rows = with_stranded(daily[day][_BANDS[source]], more)
    return DemandToPlan(sources, source, rows, stranded, days, day)


def plan(page: PageState, demand: DemandToPlan, *, as_shown: bool = False) -> holiday.Plan:
    def work(job: Job) -> holiday.Plan:
        return holiday.solve(
            page.case,
            demand.reopened or page.scenario,
            demand=demand.rows,
            besides=demand.besides,
            time_limit_s=_PLAN_LIMIT_S,
            stop=job.stop,
        )

    # On a long line a new solve may end elsewhere than the point that was clicked.
    for point in page.jobs.known(page.tab, _curve_key(page, demand)) or ():
        if point.unserved == page.scenario.demand.max_unserved:
            return cast(holiday.Plan, point)
    ask = page.jobs.recall if as_shown else page.jobs.run
    return ask(
        page.tab, "plan", (page.key("holiday", "demand", "links"), demand.from_incident), work
    )


def trade_off(page: PageState, demand: DemandToPlan) -> tuple[holiday.Plan, ...]:
    def work(job: Job) -> tuple[holiday.Plan, ...]:
        return holiday.trade_off(
            page.case,
            demand.reopened or page.scenario,
            demand=demand.rows,
            besides=demand.besides,
            points=_POINTS,
            stop=job.stop,
            progress=lambda curve: job.report(len(curve) / _POINTS, "Trading cost for passengers"),
        )

    return page.jobs.run(page.tab, "view", _curve_key(page, demand), work)


def _curve_key(page: PageState, demand: DemandToPlan) -> tuple[object, ...]:
    # The point in use is no part of the question, so clicking one solves no curve again.
    changes = page.scenario.demand.model_copy(update={"max_unserved": None})
    return page.key("trade-off", "demand", "links", demand=changes), demand.from_incident


def _forecast_key(page: PageState) -> tuple[object, ...]:
    asked = page.scenario.demand
    return "forecast", page.case, asked.method, asked.days, asked.sets, asked.country

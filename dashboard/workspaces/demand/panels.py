"""The Demand tab's answers: the plan, and then the two views."""

from dataclasses import replace
from typing import Annotated, Literal

from dash import Output
from pydantic import Field

from dashboard.components.charts import View
from dashboard.components.form import Form, form_in
from dashboard.components.panels import Answer, Content
from dashboard.components.theme import palette
from dashboard.components.widgets import empty, missing, no_plan, problem_list
from dashboard.state import PageState, Request
from dashboard.workspaces.demand import forecast_views, plan_views, queries, summary
from dashboard.workspaces.demand.controls import controls
from dashboard.workspaces.demand.layout import FORECAST_PANE, PLAN_PANE
from solvers import forecast
from solvers.railway import InputError

_NO_COUNTS = View(text=[empty("This case has no ridership table to forecast from.")])
_NO_PLAN = View(text=[empty("There is no train plan to show.")])


class ForecastRequest(queries.SeriesRequest):
    view: Literal["curve", "backtest", "rates", "relations"] = Field("curve", alias="forecast-view")


class PlanViewRequest(Request):
    view: Literal["lines", "trade-off", "loads", "limits"] = Field("lines", alias="plan-view")


class PlanAnswer(Answer):
    summary: Annotated[Content, Output("demand-summary", "children")] = ()
    services: Annotated[Content, Output("services", "children")] = ()
    controls: Annotated[Form | None, form_in("demand-form")] = None


class ForecastAnswer(Answer):
    view: Annotated[View | None, FORECAST_PANE] = None

    @classmethod
    def failure(cls, error: InputError) -> "ForecastAnswer":
        return cls(View(text=[problem_list("There is no forecast", error.problems)]))


class PlanViewAnswer(Answer):
    view: Annotated[View, PLAN_PANE] = _NO_PLAN


def plan(page: PageState, asked: queries.SeriesRequest) -> PlanAnswer:
    counts, demand = queries.series(page, asked), None
    try:
        if demand := queries.demand_to_plan(page):
            found = queries.plan(page, demand)
            overview = summary.summary(page, demand, found)
            answer = PlanAnswer(overview, summary.services(page, demand, found))
        else:
            lacking = "demand between pairs of stations" if counts else "ridership or demand"
            answer = PlanAnswer([missing(lacking)])
    except InputError as error:
        is_capped = page.scenario.demand.max_unserved is not None
        answer = PlanAnswer(
            [no_plan(error), summary.serve_all()] if is_capped else [no_plan(error)]
        )
    return replace(answer, controls=controls(page, counts, demand))


def forecast_view(page: PageState, asked: ForecastRequest) -> ForecastAnswer:
    if not (counts := queries.series(page, asked)):
        return ForecastAnswer(_NO_COUNTS)
    colours = palette(page.theme)
    if asked.view in ("rates", "relations"):
        relations = forecast.relations(counts, sets=page.scenario.demand.sets)
        if asked.view == "rates":
            return ForecastAnswer(forecast_views.rates(relations))
        return ForecastAnswer(forecast_views.relations(relations, colours))
    ahead = queries.predicted(page, counts)
    if asked.view == "curve":
        return ForecastAnswer(forecast_views.curve(counts, ahead, queries.holidays(page), colours))
    found = queries.backtest(page, counts, ahead).refined()
    view = forecast_views.backtest(
        counts, found.best, ahead.method, colours, is_final=found.is_final
    )
    return ForecastAnswer(view, next_search=found.next_search)


def plan_view(page: PageState, asked: PlanViewRequest) -> PlanViewAnswer:
    if not (demand := queries.demand_to_plan(page)):
        return PlanViewAnswer()
    case, shown, colours = page.case, queries.plan(page, demand, as_shown=True), palette(page.theme)
    draw = {
        "trade-off": lambda: plan_views.trade_off(
            case, queries.trade_off(page, demand), shown, colours
        ),
        "lines": lambda: plan_views.lines(case, shown, colours),
        "loads": lambda: plan_views.loads(case, shown, colours),
        "limits": lambda: plan_views.limits(case, shown),
    }
    return PlanViewAnswer(draw[asked.view]())


PANELS = plan, forecast_view, plan_view

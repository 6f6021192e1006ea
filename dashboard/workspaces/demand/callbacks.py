"""The Demand tab's wiring: a request brings the plan, and that brings the two views."""

from typing import Any

from dash import Dash, Input, Output
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from dashboard.components import searching
from dashboard.components.charts import View, pane_outputs
from dashboard.components.theme import Palette, palette
from dashboard.components.widgets import empty, missing, no_plan, on_page, problem_list
from dashboard.state import AppContext, Json, PageState
from dashboard.workspaces.demand import forecast_views, plan_views, queries, summary
from dashboard.workspaces.demand.controls import controls
from solvers import forecast
from solvers.railway import InputError


def register(app: Dash, context: AppContext) -> None:
    on_page(app, "demand.show", Input("demand-shown", "data"))
    on_page(app, "demand.forecastShown", Input("demand-forecast", "data"))
    on_page(app, "demand.planClicked", Input("plan-chart", "clickData"))
    searching.register(app, context, "demand", _finish_backtest)

    @app.callback(
        Output("demand-summary", "children"),
        Output("services", "children"),
        Output("demand-shown", "data"),
        Input("demand-request", "data"),
        Input("demand-choice", "data"),
        prevent_initial_call=True,
    )
    def show_plan(request: Json | None, choice: Json | None) -> tuple[Any, ...]:
        if not request:
            raise PreventUpdate
        try:
            page = context.page(request)
        except InputError as error:
            return no_plan(error), [], request | {"form": [], "failed": True}
        counts, demand = queries.series(page, (choice or {}).get("series")), None
        shown = request | {"series": counts and counts.label}
        answer: tuple[Any, list[Component]]
        try:
            if demand := queries.wanted(page):
                plan = queries.plan(page, demand)
                answer = summary.summary(page, demand, plan), summary.services(page, demand, plan)
                shown["hasPlan"] = True
            else:
                answer = (
                    missing(
                        "demand between pairs of stations" if counts else "ridership or demand"
                    ),
                    [],
                )
        except InputError as error:
            is_capped = page.scenario.demand.max_unserved is not None
            answer = [no_plan(error), *[summary.serve_all()] * is_capped], []
        return *answer, shown | {"form": controls(page, counts, demand)}

    @app.callback(
        *pane_outputs("forecast"),
        Output("demand-forecast", "data"),
        Input("demand-drawn", "data"),
        Input("forecast-view", "value"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_forecast(shown: Json | None, name: str, theme: str) -> tuple[Any, ...]:
        if not shown or shown.get("failed"):
            raise PreventUpdate
        try:
            view = _forecast_view(context.page(shown), shown, name, palette(theme))
        except InputError as error:
            view = View(text=[problem_list("There is no forecast", error.problems)])
        is_partial = name == "backtest" and view.figure is not None and not shown.get("isPatient")
        return *view.outputs(), {"revision": shown["revision"], "isPartial": is_partial}

    @app.callback(
        *pane_outputs("plan"),
        Input("demand-drawn", "data"),
        Input("plan-view", "value"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_plan_view(shown: Json | None, name: str, theme: str) -> tuple[Any, ...]:
        if not shown:
            raise PreventUpdate
        if not (shown.get("hasPlan") and (demand := queries.wanted(page := context.page(shown)))):
            return View(text=[empty("There is no train plan to show.")]).outputs()
        case, plan, colours = page.case, queries.plan(page, demand, as_shown=True), palette(theme)
        draw = {
            "trade-off": lambda: plan_views.trade_off(
                case, queries.trade_off(page, demand), plan, colours
            ),
            "lines": lambda: plan_views.lines(case, plan, colours),
            "loads": lambda: plan_views.loads(case, plan, colours),
            "limits": lambda: plan_views.limits(case, plan),
        }
        return draw[name]().outputs()


def _forecast_view(page: PageState, shown: Json, name: str, colours: Palette) -> View:
    if not (counts := queries.series(page, shown["series"])):
        return View(text=[empty("This case has no ridership table to forecast from.")])
    if name in ("rates", "relations"):
        found = forecast.relations(counts, sets=page.scenario.demand.sets)
        is_table = name == "rates"
        return forecast_views.rates(found) if is_table else forecast_views.relations(found, colours)
    ahead = queries.predicted(page, counts)
    if name == "curve":
        return forecast_views.curve(counts, ahead, queries.holidays(page), colours)
    is_final = bool(shown.get("isPatient"))
    scores = queries.all_scores(page, counts) if is_final else ahead.scores
    return forecast_views.backtest(counts, scores, ahead.method, colours, is_final=is_final)


def _finish_backtest(page: PageState, asked: Json) -> None:
    if counts := queries.series(page, asked["series"]):
        queries.all_scores(page, counts)

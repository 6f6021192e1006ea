"""The Yard tab's wiring: a request brings the plan, and the plan brings the view below it."""

from typing import Any

from dash import Dash, Input, Output, ctx
from dash.exceptions import PreventUpdate

from dashboard.components import response, searching
from dashboard.components.charts import blank
from dashboard.components.theme import palette
from dashboard.components.widgets import missing, no_plan, on_page
from dashboard.state import AppContext, Json, PageState
from dashboard.workspaces.yard import figures, queries, summary
from dashboard.workspaces.yard.gantt import gantt
from solvers.railway import InputError
from solvers.response import worse_departures
from solvers.yard import simulate


def register(app: Dash, context: AppContext) -> None:
    on_page(app, "yard.show", Input("yard-shown", "data"))
    on_page(app, "yard.ganttClicked", Input("gantt", "clickData"))
    on_page(app, "yard.chartClicked", Input("yard-chart", "clickData"))
    searching.register(
        app,
        context,
        "yard",
        _search_on,
    )

    @app.callback(
        Output("yard-summary", "children"),
        Output("departure-list", "children"),
        Output("gantt", "figure"),
        Output("yard-shown", "data"),
        Input("yard-request", "data"),
        Input("yard-choice", "data"),
        Input("yard-method", "value"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_plan(
        request: Json | None, choice: Json | None, method: str, theme: str
    ) -> tuple[Any, ...]:
        if not request:
            raise PreventUpdate
        choice, colours = choice or {}, palette(theme)
        search = {**choice.get("settings", {}), "method": method}
        is_patient = choice.get("searched") == {"revision": request["revision"], "search": search}
        try:
            page = context.page(request)
            if not page.case.yard_departures:
                return missing("yard"), [], blank(colours), {**request, "failed": True}
            is_new = ctx.triggered_id == "yard-request"
            felt = queries.felt(page)
            plan = queries.plan(felt, search, is_patient=is_patient, is_new=is_new)
            incident = []
            if felt.scenario.yard != page.scenario.yard:
                before = queries.plan(page, search, is_patient=is_patient)
                incident = summary.incident(response.effects(page), worse_departures(before, plan))
        except InputError as error:
            return no_plan(error), [], blank(colours), {**request, "failed": True}

        is_final, picked = is_patient or plan.status == "optimal", choice.get("train")
        chances = simulate(plan, seed=int(search.get("seed", 0)))
        state = {"search": search, "isPatient": is_patient, "isFinal": is_final, "train": picked}
        return (
            [*summary.summary(page.case, plan, is_final=is_final), *incident],
            summary.departure_list(plan, chances, picked),
            gantt(plan, picked, colours),
            request | state | {"controls": summary.controls(page.case, page.scenario)},
        )

    @app.callback(
        Output("yard-chart", "figure"),
        Input("yard-drawn", "data"),
        Input("yard-view", "value"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_view(shown: Json | None, view: str, theme: str) -> Any:
        if not shown:
            raise PreventUpdate
        colours = palette(theme)
        if shown.get("failed"):
            return blank(colours)
        page = queries.felt(context.page(shown))
        plan = queries.plan(page, shown["search"], is_patient=shown["isPatient"])
        draw = {
            "flows": lambda: figures.flows(plan, shown["train"], colours),
            "sizes": lambda: figures.sizes(plan, shown["train"], colours),
            "stock": lambda: figures.stock(plan, colours),
            "search": lambda: figures.search(plan, colours),
            "risk": lambda: figures.risk(
                queries.trade_offs(page, plan.method), plan.rules.confidence, colours
            ),
        }
        return draw[view]()


def _search_on(page: PageState, asked: Json) -> None:
    """With the incident and without it, so that the two are compared after a like effort."""
    for each in (queries.felt(page), page):
        queries.plan(each, asked["search"], is_patient=True, is_new=True)

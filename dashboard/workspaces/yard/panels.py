"""The Yard tab's answers: the plan, and then the view below it."""

from dataclasses import replace
from typing import Annotated, Literal

import plotly.graph_objects as go
from dash import Output
from pydantic import Field

from dashboard.components import response
from dashboard.components.charts import View
from dashboard.components.form import Form, form_in
from dashboard.components.panels import Answer, Calls, Content
from dashboard.components.theme import palette
from dashboard.components.widgets import missing, problem_list
from dashboard.state import PageState
from dashboard.workspaces.yard import controls, figures, queries, summary
from dashboard.workspaces.yard.gantt import gantt
from dashboard.workspaces.yard.layout import PANE
from solvers.railway import InputError
from solvers.response import worse_departures
from solvers.yard import simulate


class PlanRequest(queries.SearchRequest):
    departure: str | None = None


class ViewRequest(PlanRequest):
    view: Literal["flows", "sizes", "stock", "search", "risk"] = Field("flows", alias="yard-view")


class PlanAnswer(Answer):
    summary: Annotated[Content, Output("yard-summary", "children")] = ()
    departures: Annotated[Content, Output("departure-list", "children")] = ()
    chart: Annotated[go.Figure | None, Output("gantt", "figure")] = None
    disruptions: Annotated[Content | None, Output("disruptions", "children")] = None
    sliders: Annotated[Form | None, form_in("yard-form")] = None
    dialogs: Annotated[controls.DialogValues | None, Calls("yard/dialogs.prepare")] = None


class ViewAnswer(Answer):
    view: Annotated[View | None, PANE] = None


def plan(page: PageState, asked: PlanRequest) -> PlanAnswer:
    """The controls stay even if there is no plan, since one of them may be the cause."""
    case, scenario = page.case, page.scenario
    try:
        answer = _planned(page, asked) if case.yard_departures else PlanAnswer([missing("yard")])
    except InputError as error:
        advice = "Undo the last change, or correct the search’s Settings below."
        answer = PlanAnswer([problem_list("There is no plan", error.problems, advice)])
    return replace(
        answer,
        disruptions=controls.disruptions(scenario.yard),
        sliders=controls.sliders(case, scenario) if case.yard_departures else (),
        dialogs=controls.dialog_values(case, asked),
    )


def view(page: PageState, asked: ViewRequest) -> ViewAnswer:
    if not page.case.yard_departures:
        return ViewAnswer()
    shown, colours = queries.search(page, asked).in_use().best.plan, palette(page.theme)
    draw = {
        "flows": lambda: figures.flows(shown, asked.departure, colours),
        "sizes": lambda: figures.sizes(shown, asked.departure, colours),
        "stock": lambda: figures.stock(shown, colours),
        "search": lambda: figures.search(shown, colours),
        "risk": lambda: figures.risk(
            queries.trade_offs(page, shown.method), shown.rules.confidence, colours
        ),
    }
    return ViewAnswer(View(draw[asked.view]()))


def _planned(page: PageState, asked: PlanRequest) -> PlanAnswer:
    found = queries.search(page, asked).refined()
    best, before = found.best
    overview = summary.summary(page.case, best, is_final=found.is_final)
    if before:
        overview += summary.incident(response.effects(page), worse_departures(before, best))
    return PlanAnswer(
        overview,
        summary.departure_list(best, simulate(best, seed=asked.seed), asked.departure),
        gantt(best, asked.departure, palette(page.theme)),
        next_search=found.next_search,
    )

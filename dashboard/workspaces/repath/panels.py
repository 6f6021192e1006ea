"""The Repath tab's answers: the plan, then the view of it, the selection and the controls."""

from dataclasses import replace
from typing import Annotated

from dash import Output

from dashboard.components import response
from dashboard.components.charts import View
from dashboard.components.form import Form, form_in
from dashboard.components.marks import NO_HIGHLIGHT, NO_MARKS, Highlight, Marks, marks
from dashboard.components.panels import Answer, Calls, Content
from dashboard.state import PageState
from dashboard.wording import is_timed
from dashboard.workspaces.repath import station_orders, trains, views
from dashboard.workspaces.repath.controls import cost_controls
from dashboard.workspaces.repath.layout import PANE
from dashboard.workspaces.repath.requests import SelectionRequest, ViewRequest
from dashboard.workspaces.repath.selection import SelectedRows, Selection
from dashboard.workspaces.repath.summary import summary


class PlanAnswer(Answer):
    summary: Annotated[Content, Output("summary", "children")] = ()
    marks: Annotated[Marks, Calls("map.mark")] = NO_MARKS
    rows: Annotated[tuple[trains.Row, ...], Calls("repath/table.show")] = ()
    is_timed: Annotated[bool | None, Calls("repath/selection.suitView")] = None


class ViewAnswer(Answer):
    view: Annotated[View | None, PANE] = None
    tools: Annotated[Form, form_in("view-form")] = ()
    name: Annotated[str | None, Calls("scan.viewChanged")] = None


class SelectionAnswer(Answer):
    card: Annotated[Content, Output("detail", "children")] = ()
    highlight: Annotated[Highlight, Calls("map.highlight")] = NO_HIGHLIGHT
    rows: Annotated[SelectedRows | None, Calls("repath/table.select")] = None


class ControlsAnswer(Answer):
    controls: Annotated[Form | None, form_in("repath-form")] = None


def plan(page: PageState) -> PlanAnswer:
    found = response.search(page).refined()
    case, report = page.case, found.best
    diverted = (a for a in report.plan.assignments if a.outcome == "diverted")
    detours = [(a.segments, case.train[a.train].route, a.count) for a in diverted]
    full = [(load.kind, load.id) for load in report.loads if load.is_full]
    orders = station_orders.map_marks(case, report.plan)
    return PlanAnswer(
        summary=summary(page, found),
        marks=marks(detours, full, report.loads, orders),
        rows=tuple(trains.rows(case, report)),
        is_timed=is_timed(report.plan),
        next_search=found.next_search,
    )


def view(page: PageState, asked: ViewRequest) -> ViewAnswer:
    report = response.report(page)
    drawn = views.draw(
        views.Question(page, report, Selection.read(page.case, report, asked), asked)
    )
    styled = replace(drawn, style=f"{drawn.style} is-{asked.view}")
    return ViewAnswer(view=styled, tools=views.tools(asked), name=asked.view)


def selection(page: PageState, asked: SelectionRequest) -> SelectionAnswer:
    case, report = page.case, response.report(page)
    picked = Selection.read(case, report, asked)
    return SelectionAnswer(picked.card(case, report), picked.highlight(case), picked.rows(report))


def controls(page: PageState) -> ControlsAnswer:
    return ControlsAnswer(cost_controls(page.case, page.scenario))


PANELS = plan, view, selection, controls

"""The Repath tab's answers: the plan, then the view of it, the selection and the controls."""

from dataclasses import field, replace
from typing import Annotated

from dash import Output, html

from dashboard.components import response
from dashboard.components.charts import View
from dashboard.components.form import Form, form_in
from dashboard.components.marks import NO_HIGHLIGHT, NO_MARKS, Highlight, Marks, marks
from dashboard.components.panels import Answer, Calls, Content
from dashboard.state import PageState
from dashboard.wording import is_timed, late_end_words
from dashboard.workspaces.repath import buses, queries, station_orders, trains, views
from dashboard.workspaces.repath.controls import cost_controls
from dashboard.workspaces.repath.layout import PANE
from dashboard.workspaces.repath.movement import movement
from dashboard.workspaces.repath.requests import RecordRequest, SelectionRequest, ViewRequest
from dashboard.workspaces.repath.selection import SelectedRows, Selection
from dashboard.workspaces.repath.sheet import Sheet, log, no_sheet, sheet
from dashboard.workspaces.repath.summary import summary
from solvers.response import TimedPlan


class PlanAnswer(Answer):
    summary: Annotated[Content, Output("summary", "children")] = ()
    marks: Annotated[Marks, Calls("map.mark")] = NO_MARKS
    rows: Annotated[tuple[trains.Row, ...], Calls("repath/table.show")] = ()
    is_timed: Annotated[bool | None, Calls("repath/selection.suitView")] = None
    orders: Annotated[Sheet, Calls("repath/sheet.show")] = field(default_factory=no_sheet)
    now: Annotated[tuple[float | None], Calls("incident/clock.follow")] = (None,)


class RecordAnswer(Answer):
    log: Annotated[Content, Output("log", "children")] = ()
    late_end: Annotated[Content, Output("late-end", "children")] = ()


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
        marks=replace(
            marks(detours, full, report.loads, orders), buses=buses.map_marks(report.plan)
        ),
        rows=tuple(trains.rows(case, report)),
        is_timed=is_timed(report.plan),
        orders=sheet(case, page.scenario, report.plan),
        now=(
            now if isinstance(report.plan, TimedPlan) and (now := report.plan.now) >= 0 else None,
        ),
        next_search=found.next_search,
    )


def record(page: PageState, asked: RecordRequest) -> RecordAnswer:
    late = queries.late_end(page) if asked.asks_late_end else None
    return RecordAnswer(
        log(page.scenario) if asked.shown_list == "log" else (),
        [html.P(late_end_words(page.case, late))] if late else (),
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
    case, scenario = page.case, page.scenario
    return ControlsAnswer([*buses.controls(case, scenario), *cost_controls(case, scenario)])


PANELS = plan, view, selection, controls, record, movement

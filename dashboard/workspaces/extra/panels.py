"""The Extra train tab's answers: the paths, and then the figures."""

from dataclasses import replace
from typing import Annotated, Literal

import plotly.graph_objects as go
from dash import Output
from pydantic import Field

from dashboard.components.charts import View
from dashboard.components.form import Form, form_in
from dashboard.components.marks import NO_HIGHLIGHT, Highlight, highlight
from dashboard.components.panels import Answer, Calls, Content
from dashboard.components.theme import palette
from dashboard.components.widgets import empty, missing, problem_list
from dashboard.state import Json, PageState
from dashboard.workspaces.extra import punctuality, queries, summary, views
from dashboard.workspaces.extra.controls import controls
from dashboard.workspaces.extra.layout import PANE
from solvers.insertion import network_routes, overtaken
from solvers.railway import InputError

_HINT = "Click a station to start or end there. Click a segment to close it."
_NO_PATH = View(text=[empty("There is no path to draw.")])


class ViewRequest(queries.PathRequest):
    view: Literal["diagram", "routes", "terms"] = Field("diagram", alias="extra-view")
    fit: punctuality.Fit | None = None


class PathsAnswer(Answer):
    summary: Annotated[Content, Output("extra-summary", "children")] = ()
    paths: Annotated[Content, Output("paths", "children")] = ()
    details: Annotated[Content, Output("path-details", "children")] = ()
    accepted: Annotated[Content | None, Output("accepted", "children")] = None
    train: Annotated[Json | None, Calls("extra/train.prepare")] = None
    """The `ExtraTrain` that the form edits."""
    controls: Annotated[Form | None, form_in("extra-form")] = None
    hint: Annotated[str, Calls("map.hint")] = _HINT


class ViewAnswer(Answer):
    view: Annotated[View, PANE] = _NO_PATH
    loss: Annotated[go.Figure | None, Output("loss-chart", "figure")] = None
    highlight: Annotated[Highlight, Calls("map.point")] = NO_HIGHLIGHT


def paths(page: PageState, asked: queries.PathRequest) -> PathsAnswer:
    case, accepted = page.case, page.scenario.insertion.accepted
    if not (case.segments and case.train_types):
        return PathsAnswer([missing("segments and train types")], accepted=(), controls=())
    train, unfit = queries.train_to_fit(page), []
    try:
        found = queries.insertion(page)
        path, unfit = found.path(asked), overtaken(case, page.scenario, found.changed)
        answer = PathsAnswer(
            summary.summary(page, found, path),
            summary.alternatives(found, path),
            summary.details(case, found, path),
        )
    except InputError as error:
        answer = PathsAnswer([problem_list("There is no path", error.problems)])
    return replace(
        answer,
        accepted=summary.accepted(accepted, unfit),
        train=train.model_dump(exclude_defaults=True),
        controls=controls(page, train),
    )


def view(page: PageState, asked: ViewRequest) -> ViewAnswer:
    case, changes, colours = page.case, page.scenario.insertion, palette(page.theme)
    if not (case.segments and case.train_types):
        return ViewAnswer()
    found = queries.insertion(page)
    train, path = found.train, found.path(asked)
    route = path or found.plan.dead_end
    stations = train.origin, *train.vias, train.destination
    lit = highlight(route.segments if route else (), stations=stations)
    if asked.view == "routes":
        drawn, lit = views.routes(case, network_routes(case, page.scenario, train), changes.logic)
    elif asked.view == "terms":
        drawn = punctuality.view(changes, asked.fit, colours)
    else:
        drawn = views.diagram(page, found, path, colours)
    return ViewAnswer(drawn, views.loss(case, path, colours) if path else None, lit)


PANELS = paths, view

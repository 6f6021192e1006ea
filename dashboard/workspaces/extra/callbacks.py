"""The Extra train tab's wiring: a request brings the paths, and they bring the figures."""

from itertools import count
from typing import Any

from dash import Dash, Input, Output
from dash.exceptions import PreventUpdate

from dashboard.components import map as network_map
from dashboard.components.charts import View, blank, pane_outputs
from dashboard.components.theme import palette
from dashboard.components.widgets import empty, missing, no_plan, on_page, problem_list
from dashboard.state import AppContext, Json, PageState
from dashboard.workspaces.extra import punctuality, queries, summary, views
from dashboard.workspaces.extra.controls import controls
from solvers.insertion import USUAL_MEANS_MIN, network_routes, overtaken
from solvers.railway import InputError


def register(app: Dash, context: AppContext) -> None:
    punctuality.register(app.server)
    on_page(app, "extra.show", Input("extra-shown", "data"))
    on_page(app, "extra.light", Input("extra-lit", "data"))

    @app.callback(
        Output("extra-summary", "children"),
        Output("paths", "children"),
        Output("path-details", "children"),
        Output("extra-shown", "data"),
        Input("extra-request", "data"),
        Input("extra-choice", "data"),
        prevent_initial_call=True,
    )
    def show_paths(request: Json | None, choice: Json | None) -> tuple[Any, ...]:
        if not request:
            raise PreventUpdate
        index = choice["path"] if choice and choice["revision"] == request["revision"] else 0
        shown: Json = request | {"form": [], "path": index}
        try:
            page = context.page(request)
        except InputError as error:
            return no_plan(error), [], [], shown
        case = page.case
        if not (case.segments and case.train_types):
            return missing("segments and train types"), [], [], shown
        train, terms = queries.asked(page), {**USUAL_MEANS_MIN, **page.scenario.insertion.terms}
        shown |= {"form": controls(page, train), "train": train.model_dump(exclude_defaults=True)}
        shown["terms"] = {term: (t.low, t.mode, t.high) for term, t in terms.items()}
        try:
            found = queries.answer(page)
        except InputError as error:
            return problem_list("There is no path", error.problems), [], [], shown
        if path := found.path(index):
            shown["offer"] = path.accepted(train, _free_name(page)).model_dump()
        shown |= {"isSolved": True, "unfit": overtaken(case, page.scenario, found.changed)}
        return (
            summary.summary(case, found, path),
            summary.alternatives(found, path),
            summary.details(case, found, path),
            shown,
        )

    @app.callback(
        *pane_outputs("extra"),
        Output("loss-chart", "figure"),
        Output("extra-lit", "data"),
        Input("extra-drawn", "data"),
        Input("extra-view", "value"),
        Input("theme", "data"),
        prevent_initial_call=True,
    )
    def show_view(shown: Json | None, name: str, theme: str) -> tuple[Any, ...]:
        if not shown:
            raise PreventUpdate
        colours, revision = palette(theme), {"revision": shown["revision"]}
        if not shown.get("isSolved"):
            nothing = View(text=[empty("There is no path to draw.")])
            return *nothing.outputs(), blank(colours), network_map.highlight() | revision
        page = context.page(shown)
        found, changes = queries.answer(page), page.scenario.insertion
        train, path = found.train, found.path(shown["path"])
        route = path or found.plan.dead_end
        stations = train.origin, *train.vias, train.destination
        lit = network_map.highlight(route.segments if route else (), stations=stations)
        if name == "routes":
            best = network_routes(page.case, page.scenario, train)
            view, lit = views.routes(page.case, best, changes.logic)
        elif name == "terms":
            view = punctuality.view(changes, shown.get("fit"), colours)
        else:
            view = views.diagram(page, found, path, colours)
        loss = views.loss(page.case, path, colours) if path else blank(colours)
        return *view.outputs(), loss, lit | revision


def _free_name(page: PageState) -> str:
    taken = {*page.case.train, *(train.id for train in page.scenario.insertion.accepted)}
    return next(name for number in count(1) if (name := f"X{number}") not in taken)

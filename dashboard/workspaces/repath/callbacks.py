"""The Repath tab's wiring: a request brings the plan, and the plan brings the views of it."""

from dataclasses import replace
from typing import Any

from dash import ALL, Dash, Input, Output, html, no_update
from dash.exceptions import PreventUpdate

from dashboard.components import fuzzy_slider, response
from dashboard.components import map as network_map
from dashboard.components.theme import palette
from dashboard.components.widgets import on_controls, on_page
from dashboard.state import AppContext, Json
from dashboard.workspaces.repath import answer, trains, views
from solvers.railway import Case, CostRule, InputError

_MOST_SLIDERS = 60


def register(app: Dash, context: AppContext) -> None:
    _register_controls(app, context)
    _register_plan(app, context)
    _register_views(app, context)


def _adjustable(case: Case) -> list[tuple[int, CostRule]]:
    """The rules that get a slider, with their place among all rules; fuzzy ones first."""
    rules = sorted(enumerate(case.cost_rules), key=lambda entry: entry[1].triangle.is_crisp)
    return rules[:_MOST_SLIDERS]


def _register_controls(app: Dash, context: AppContext) -> None:
    on_controls(app, "controls.costs", "fuzzy-slider")
    on_page(app, "controls.slidersMade", Input("sliders", "data"))

    @app.callback(
        Output("cost-sliders", "children"),
        Output("sliders", "data"),
        Input("case-settled", "data"),
        prevent_initial_call=True,
    )
    def make_sliders(facts: Json) -> tuple[list[Any], list[int]]:
        case = context.case(facts)
        rules = _adjustable(case)
        sliders: list[Any] = [fuzzy_slider.fuzzy_slider(index, rule) for index, rule in rules]
        if left_out := len(case.cost_rules) - len(rules):
            sliders.append(html.P(f"{left_out} more rules have no slider."))
        return sliders, [index for index, _ in rules]

    @app.callback(
        Output({"fuzzy-drawing": ALL}, "children"),
        *(Output({"fuzzy-slider": ALL}, end) for end in ("min", "max")),
        Input("pricing", "data"),
        Input({"fuzzy-drawing": ALL}, "id"),
    )
    def draw_triangles(request: Json | None, drawn: list[Json]) -> tuple[list[Any], ...]:
        try:
            page = context.page(request) if request else None
        except InputError:
            page = None  # The summary says what is wrong.
        if page is None or len(rules := _adjustable(page.case)) != len(drawn):
            raise PreventUpdate
        scenario = page.scenario
        scales = [fuzzy_slider.scale(r, scenario.costs.get(r.id, r.triangle)) for _, r in rules]
        drawings = [fuzzy_slider.drawing(index, rule, scenario) for index, rule in rules]
        return drawings, [scale[0] for scale in scales], [scale[1] for scale in scales]


def _register_plan(app: Dash, context: AppContext) -> None:
    answer.register(app.server, context)
    on_page(app, "repath.keepViews", Input("view-to-mount", "data"))
    on_page(app, "selection.rowPicked", Input("trains", "selectedRows"))
    on_page(app, "selection.filter", Input("train-filter", "value"))
    on_page(app, "selection.show", Input("highlight", "data"))

    @app.callback(
        Output("detail", "children"),
        Output("highlight", "data"),
        Input("selection", "data"),
        prevent_initial_call=True,
    )
    def show_selection(selection: Json) -> tuple[Any, Json]:
        shown = selection["shown"]
        if not selection["picked"] or shown.get("failed"):
            return [], network_map.highlight() | {"rows": [], "group": False}
        page = context.page(shown)
        report = response.report(page)
        picked = trains.Selection.read(page.case, report, selection["picked"])
        return picked.card(page.case, report), picked.highlight(page.case, report)


def _register_views(app: Dash, context: AppContext) -> None:
    on_page(app, "scan.viewChanged", Input("view", "value"))
    on_page(app, "selection.chartClicked", Input("chart", "clickData"))

    @app.callback(
        Output("chart", "figure"),
        Output("chart", "style"),
        Output("view-text", "children"),
        Output("view-body", "className"),
        Input("view-request", "data"),
        Input("view", "value"),
        Input("theme", "data"),
        Input("grid-mode", "value"),
        Input("grid-level", "value"),
        Input("required", "value"),
        prevent_initial_call=True,
    )
    def show_view(
        subject: Json | None, name: str, theme: str, mode: str, level: float, required: int | None
    ) -> tuple[Any, ...]:
        if not subject:
            raise PreventUpdate
        if subject["shown"].get("failed"):
            return no_update, no_update, [], "view"
        page = context.page(subject["shown"])
        report = response.report(page)
        selection = trains.Selection.read(page.case, report, subject["picked"])
        question = views.Question(
            page,
            report,
            selection,
            palette(theme),
            mode,
            level or 0,
            required,
            subject.get("station"),
        )
        view = views.draw(name, question)
        return replace(view, style=f"{view.style} is-{name}").outputs()

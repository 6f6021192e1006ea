"""The Repath tab's wiring: a request brings the plan, and the plan brings the views of it."""

from dataclasses import replace
from typing import Any

from dash import ALL, Dash, Input, Output, html, no_update
from dash.exceptions import PreventUpdate

from dashboard.components import fuzzy_slider, response
from dashboard.components import map as network_map
from dashboard.components.theme import palette
from dashboard.components.widgets import on_controls, on_page
from dashboard.desk import Json, Office
from dashboard.workspaces.repath import answer, trains, views
from solvers.railway import Case, CostRule, InputError

_MOST_SLIDERS = 60


def register(app: Dash, office: Office) -> None:
    _register_controls(app, office)
    _register_plan(app, office)
    _register_views(app, office)


def _adjustable(case: Case) -> list[tuple[int, CostRule]]:
    """The rules that get a slider, with their place among all rules; fuzzy ones first."""
    rules = sorted(enumerate(case.cost_rules), key=lambda entry: entry[1].triangle.is_crisp)
    return rules[:_MOST_SLIDERS]


def _register_controls(app: Dash, office: Office) -> None:
    on_controls(app, "controls.costs", "fuzzy-slider")
    on_page(app, "controls.slidersMade", Input("sliders", "data"))

    @app.callback(
        Output("cost-sliders", "children"),
        Output("sliders", "data"),
        Input("case-settled", "data"),
        prevent_initial_call=True,
    )
    def make_sliders(facts: Json) -> tuple[list[Any], list[int]]:
        case = office.case(facts)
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
            desk = office.desk(request) if request else None
        except InputError:
            desk = None  # The summary says what is wrong.
        if desk is None or len(rules := _adjustable(desk.case)) != len(drawn):
            raise PreventUpdate
        scenario = desk.scenario
        scales = [fuzzy_slider.scale(r, scenario.costs.get(r.id, r.triangle)) for _, r in rules]
        drawings = [fuzzy_slider.drawing(index, rule, scenario) for index, rule in rules]
        return drawings, [scale[0] for scale in scales], [scale[1] for scale in scales]


def _register_plan(app: Dash, office: Office) -> None:
    answer.register(app.server, office)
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
        desk = office.desk(shown)
        report = response.report(desk)
        picked = trains.Selection.read(desk.case, report, selection["picked"])
        return picked.card(desk.case, report), picked.highlight(desk.case, report)


def _register_views(app: Dash, office: Office) -> None:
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
        desk = office.desk(subject["shown"])
        report = response.report(desk)
        selection = trains.Selection.read(desk.case, report, subject["picked"])
        question = views.Question(
            desk,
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

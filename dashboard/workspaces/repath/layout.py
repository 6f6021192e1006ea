"""The Repath tab's fixed parts."""

from dash import dcc, html
from dash.development.base_component import Component

from dashboard.components.charts import graph
from dashboard.components.widgets import option, slider, switch, view_bar
from dashboard.workspaces.repath import trains
from dashboard.workspaces.workspace import Panels

VIEWS = {
    "flows": "Flows",
    "diagram": "Diagram",
    "tracks": "Tracks",
    "reopening": "Reopening",
    "grid": "Weight grid",
    "load": "Load",
    "costs": "Costs",
    "bottlenecks": "Bottlenecks",
    "routes": "Routes",
    "scan": "Weak spots",
}
GRID_MODES = {
    "cost": "Cost",
    "membership": "Membership",
    "sweep": "Table 3",
    "widened": "Plain and widened",
}


def panels() -> Panels:
    return Panels(_controls(), _views(), _results())


def _controls() -> list[Component]:
    def setting(name: str, label: str, tip: str, most: float, value: float) -> html.Div:
        return slider({"setting": name}, label, tip, most, 0.01, value)

    lean = "How far each cost leans from its most likely value towards its {} one."
    widen = "Stretches every cost's range about its middle; 1 leaves it as entered."
    return [
        option("move_any", "Unaffected trains may move too"),
        html.Section(
            [
                html.H2("Weights"),
                setting("w_high", "On high", lean.format("highest"), 1.5, 0),
                setting("w_low", "On low", lean.format("lowest"), 1.5, 0),
                setting("expand", "Widen ×", widen, 3, 1),
            ]
        ),
        html.Section(
            [
                html.H2(["Costs", html.Small("low / mode / high"), html.Small("in use")]),
                html.Div(id="cost-sliders"),
            ]
        ),
        *(
            dcc.Store(name)
            for name in (
                "pricing",
                "sliders",
                "selection",
                "highlight",
                "view-request",
            )
        ),
    ]


def _views() -> list[Component]:
    tip = "How plausible the weighted costs are: 1 at their modes, 0 at the ends of their ranges."
    grid_tools = [
        switch("grid-mode", GRID_MODES),
        slider("grid-level", "Least membership", tip, 1, 0.05, 0.8),
    ]
    route_tools = [
        html.Label("List routes until their capacities add up to", htmlFor="required"),
        dcc.Input(id="required", type="number", min=1, step=1, debounce=0.3, placeholder="auto"),
    ]
    body = [
        html.Div(grid_tools, className="view-tools for-grid"),
        html.Div(route_tools, className="view-tools for-routes"),
        html.Div(graph("chart", can_zoom=True), className="view-chart"),
        html.Div(id="view-text", className="view-text"),
        html.Div([html.Div(className="row"), html.Div()], id="weak-spots"),
    ]
    # Plotly takes a second to load, so the views are mounted after the first answer.
    later = html.Div(body, id="view-body", className="view").to_plotly_json()
    return [
        view_bar("view", VIEWS),
        html.Div(id="view-frame", className="view-frame"),
        dcc.Store("view-to-mount", data=later),
    ]


def _results() -> list[Component]:
    return [
        html.Section(id="summary", className="summary", role="status"),
        html.Div(
            dcc.Input(id="train-filter", type="search", placeholder="Filter the trains"),
            className="filter",
        ),
        html.Div(trains.grid(), className="grid trains"),
        html.Section(id="detail", className="detail"),
    ]

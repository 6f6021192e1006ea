"""The Yard tab's fixed parts. It has a Gantt chart where the other tabs have the map."""

from dash import dcc, html

from dashboard.components import searching
from dashboard.components.charts import graph
from dashboard.components.widgets import button, icon_button, switch, view_bar
from dashboard.workspaces.workspace import Panels

VIEWS = {
    "flows": "Wagon flows",
    "sizes": "Train sizes",
    "stock": "Stock",
    "search": "Search",
    "risk": "Confidence",
}
METHODS = {"best": "Best", "exact": "Exact", "ants": "Ants", "arrival-order": "Arrival order"}


def panels() -> Panels:
    disruptions = [
        html.H2("Disruptions"),
        html.Ul(id="disruptions"),
        html.Div(
            [button("Late arrival", "yard.delay"), button("Close hump", "yard.closeHump")],
            className="row",
        ),
    ]
    gantt_bar = [
        html.P("Click a departure to see where its wagons come from, or an arrival to delay it."),
        html.Small("Drag to zoom; double-click to go back"),
        icon_button("enlarge", "Enlarge the chart", "page.enlarge", "map"),
    ]
    method = [switch("yard-method", METHODS), button("Settings", "yard.tune", className="small")]
    return Panels(
        controls=[
            html.Section(disruptions, className="disruptions"),
            html.Div(id="yard-sliders"),
            *(dcc.Store(f"yard-{name}") for name in ("choice", "shown", "drawn")),
            *searching.parts("yard"),
        ],
        views=[
            html.Div(gantt_bar, className="map-bar"),
            html.Div(graph("gantt", can_zoom=True), className="gantt"),
            view_bar("yard-view", VIEWS),
            html.Div(graph("yard-chart"), className="yard-view"),
        ],
        results=[
            html.Section(id="yard-summary", className="summary", role="status"),
            html.Div(method, className="method"),
            html.Ul(id="departure-list", className="flow-list"),
        ],
    )

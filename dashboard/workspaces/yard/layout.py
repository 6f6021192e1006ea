"""The Yard tab's fixed parts. It has a Gantt chart where the other tabs have the map."""

from dash import html

from dashboard.components.actions import action
from dashboard.components.charts import Pane, graph
from dashboard.components.widgets import Choices, button, icon_button, summary_box, switch, view_bar
from dashboard.workspaces.workspace import Areas

PANE = Pane("yard")
VIEWS: Choices = {
    "flows": "Wagon flows",
    "sizes": "Train sizes",
    "stock": "Stock",
    "search": ("Search", "How the plan improved while it was sought"),
    "risk": ("Confidence", "What larger safety margins gain in punctuality, and what they cost"),
}
METHODS = {
    "best": ("Best", "Tries many orders, and proves the best where it can"),
    "exact": ("Proof", "Searches until the best plan is proven (the integer programme)"),
    "ants": (
        "Trials",
        "Tries orders at random, and learns from good ones (the paper’s ant colony)",
    ),
    "arrival-order": ("Arrival order", "Humps the trains as they come"),
}


def areas() -> Areas:
    disruptions = [
        html.H2("Disruptions"),
        html.Ul(id="disruptions"),
        html.Div(
            [
                button("Late arrival", action("yard/dialogs.delay")),
                button("Close hump", action("yard/dialogs.closeHump")),
            ],
            className="row",
        ),
    ]
    gantt_bar = [
        html.P("Click a departure to see where its wagons come from, or an arrival to delay it."),
        html.Small("Drag to zoom; double-click to go back"),
        icon_button("enlarge", "Enlarge the chart", action("page.enlarge", "map")),
    ]
    method = [
        switch("yard-method", "Method", METHODS),
        button("Settings", action("yard/dialogs.tune"), className="small"),
    ]
    return Areas(
        controls=[
            html.Section(disruptions, className="disruptions"),
            html.Div(id="yard-form"),
        ],
        views=[
            html.Div(gantt_bar, className="map-bar"),
            html.Div(graph("gantt", can_zoom=True), className="gantt"),
            view_bar("yard-view", VIEWS),
            PANE.element(),
        ],
        results=[
            summary_box("yard-summary"),
            html.Div(method, className="method"),
            html.Ul(id="departure-list", className="flow-list"),
        ],
    )

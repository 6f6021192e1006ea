"""The Extra train tab's fixed parts."""

from dash import dcc, html

from dashboard.components.charts import graph, pane
from dashboard.components.widgets import view_bar
from dashboard.workspaces.workspace import Panels

VIEWS = {"diagram": "Diagram", "routes": "Routes and certainty", "terms": "Punctuality"}


def panels() -> Panels:
    return Panels(
        controls=[
            html.Ul(id="accepted", className="disruptions"),
            html.Div(id="extra-form"),
            *(dcc.Store(f"extra-{name}") for name in ("choice", "shown", "drawn", "lit")),
        ],
        views=[view_bar("extra-view", VIEWS), pane("extra", can_zoom=True)],
        results=[
            html.Section(id="extra-summary", className="summary", role="status"),
            html.Div(
                [
                    html.Ul(id="paths", className="flow-list"),
                    html.Div(graph("loss-chart"), className="loss-chart"),
                    html.Div(id="path-details"),
                ],
                className="listing",
            ),
        ],
    )

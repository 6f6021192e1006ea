"""The Drills tab's frame, which `assets/js/drill.js` fills.

A drill has a map of its own, so nothing done here can touch the user's case or scenario.
"""

from dash import html

from dashboard.components.charts import graph
from dashboard.workspaces.workspace import Areas


def areas() -> Areas:
    return Areas(
        controls=[html.Div(id="drill-side")],
        views=[
            html.Div(id="drill-top"),
            html.Div(id="drill-frame", className="map-frame"),
            html.Div(graph("drill-chart", can_zoom=True), id="drill-figure"),
            html.Div(id="drill-bottom"),
        ],
        results=[html.Div(id="drill-panel")],
    )

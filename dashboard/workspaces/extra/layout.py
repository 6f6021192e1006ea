"""The Extra train tab's fixed parts."""

from dash import html

from dashboard.components.charts import Pane, graph
from dashboard.components.widgets import summary_box, view_bar
from dashboard.workspaces.workspace import Areas

PANE = Pane("extra")
VIEWS = {"diagram": "Diagram", "routes": "Routes and certainty", "terms": "Punctuality"}


def areas() -> Areas:
    return Areas(
        controls=[
            html.Ul(id="accepted", className="disruptions"),
            html.Div(id="extra-form"),
        ],
        views=[view_bar("extra-view", VIEWS), PANE.element(can_zoom=True)],
        results=[
            summary_box("extra-summary"),
            html.Div(
                [
                    html.Ul(id="paths", className="flow-list"),
                    html.Div(graph("loss-chart"), className="loss-chart"),
                    html.Div(id="path-details"),
                ],
                className="listing",
                tabIndex="0",
            ),
        ],
    )

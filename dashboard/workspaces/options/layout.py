"""The Options tab's fixed parts."""

from dash import dcc, html

from dashboard.components.charts import pane
from dashboard.components.widgets import button, view_bar
from dashboard.workspaces.workspace import Panels

VIEWS = {"triangles": "Cost and its range", "trains": "Trains treated differently"}


def panels() -> Panels:
    actions = [
        button(
            "Present", "options.present", className="primary", title="Large type; arrow keys step"
        ),
        button("Briefing to print", "options.brief", "html"),
        button("PowerPoint deck", "options.brief", "pptx"),
        button("Add a saved scenario", "options.add"),
    ]
    return Panels(
        controls=[dcc.Store(f"options-{name}") for name in ("choice", "shown", "drawn", "slides")],
        views=[
            html.Div(id="comparison", className="comparison"),
            view_bar("options-view", VIEWS),
            pane("options"),
            html.Div(id="slides", className="slides", tabIndex="-1"),
        ],
        results=[
            html.Section(id="options-summary", className="summary", role="status"),
            html.Div(actions, className="actions"),
        ],
    )

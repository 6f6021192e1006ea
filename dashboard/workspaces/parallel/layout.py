"""The Parallel routes tab's fixed parts."""

from dash import html

from dashboard.components.actions import action, choose
from dashboard.components.charts import Pane
from dashboard.components.widgets import button, summary_box, switch, view_bar
from dashboard.workspaces.workspace import Areas

PANE = Pane("parallel")
VIEWS = {"table": "Routes", "rounds": "Rounds", "flows": "Before and after"}
METHODS = {
    "damping": ("Step by step", "Fills the best route first, then the next (the damping method)"),
    "exact": ("All at once", "Weighs all trains and routes together (the exact model)"),
}


def areas() -> Areas:
    stepper = [
        button("Start", choose("step", 0)),
        button("Back", action("parallel/rounds.stepBy", -1)),
        button("Next", action("parallel/rounds.stepBy", 1), className="primary"),
        button("End", choose("step", None)),
        html.Span(id="round-count", role="status"),
    ]
    return Areas(
        controls=[html.Div(id="parallel-form")],
        views=[
            view_bar("parallel-view", VIEWS),
            PANE.element(html.Div(stepper, className="view-tools for-rounds")),
        ],
        results=[
            summary_box("parallel-summary"),
            html.Div(["Flows and map", switch("method", "Method", METHODS)], className="method"),
            html.Ul(id="flow-list", className="flow-list"),
        ],
    )

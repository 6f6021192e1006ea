"""The Parallel routes tab's fixed parts."""

from dash import dcc, html

from dashboard.components import searching
from dashboard.components.charts import graph
from dashboard.components.widgets import button, option, switch, view_bar
from dashboard.workspaces.workspace import Panels

VIEWS = {"table": "Routes", "rounds": "Rounds", "flows": "Before and after"}
METHODS = {"damping": "By damping", "exact": "Exact"}


def panels() -> Panels:
    tip = "A route counts as damping times its length, so lower damping attracts trains."
    damping = [html.H2(html.Span("Damping", title=tip, className="term")), html.Div(id="dampers")]
    stepper = [
        button("Start", "parallel.stepTo", 0),
        button("Back", "parallel.stepBy", -1),
        button("Next", "parallel.stepBy", 1, className="primary"),
        button("End", "parallel.stepTo", None),
        html.Span(id="round-count", role="status"),
    ]
    body = [
        html.Div(stepper, className="view-tools for-rounds"),
        html.Div(graph("parallel-chart"), className="view-chart"),
        html.Div(id="parallel-text", className="view-text"),
    ]
    return Panels(
        controls=[
            option("whole", "Keep each row of trains whole"),
            html.Section(damping),
            *(dcc.Store(f"parallel-{name}") for name in ("choice", "shown")),
            *searching.parts("parallel"),
        ],
        views=[
            view_bar("parallel-view", VIEWS),
            html.Div(body, id="parallel-body", className="view"),
        ],
        results=[
            html.Section(id="parallel-summary", className="summary", role="status"),
            html.Div(["Flows and map", switch("method", METHODS)], className="method"),
            html.Ul(id="flow-list", className="flow-list"),
        ],
    )

"""The Options tab's fixed parts."""

from dash import html

from dashboard.components.actions import action
from dashboard.components.charts import Pane
from dashboard.components.widgets import button, summary_box, view_bar
from dashboard.workspaces.workspace import Areas

PANE = Pane("options")
VIEWS = {"triangles": "Cost and its range", "trains": "Trains treated differently"}


def areas() -> Areas:
    actions = [
        button(
            "Present",
            action("options/slides.present"),
            className="primary",
            title="Large type; arrow keys step",
        ),
        button("Briefing to print", action("options/options.brief", "html")),
        button("PowerPoint deck", action("options/options.brief", "pptx")),
        button("Add a saved scenario", action("options/compared.add")),
    ]
    return Areas(
        controls=[],
        views=[
            html.Div(id="comparison", className="comparison"),
            view_bar("options-view", VIEWS),
            PANE.element(),
            html.Div(id="slides", className="slides", tabIndex="-1"),
        ],
        results=[
            summary_box("options-summary"),
            html.Div(actions, className="actions"),
        ],
    )

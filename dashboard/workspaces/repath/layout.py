"""The Repath tab's fixed parts."""

from dash import Dash, Input, html

from dashboard.components.actions import action, on_change
from dashboard.components.charts import Pane
from dashboard.components.widgets import Words, button, filter_box, summary_box, switch, view_bar
from dashboard.state import AppContext
from dashboard.workspaces.repath import trains
from dashboard.workspaces.repath.requests import GridMode, ListName, PassengerMode, ViewName
from dashboard.workspaces.workspace import Areas

PANE = Pane("repath")
VIEWS: dict[ViewName, str] = {
    "flows": "Flows",
    "diagram": "Diagram",
    "tracks": "Tracks",
    "passengers": "Passengers",
    "buses": "Buses",
    "reopening": "Reopening",
    "grid": "Weight grid",
    "load": "Load",
    "costs": "Costs",
    "bottlenecks": "Bottlenecks",
    "routes": "Routes",
    "scan": "Weak spots",
}
LISTS: dict[ListName, str] = {"orders": "Orders", "trains": "Trains", "log": "Log"}
GRID_MODES: dict[GridMode, Words] = {
    "cost": ("Cost", "The cost of the best plan at each pair of weights"),
    "membership": (
        "Plausibility",
        "How near costs are to their likeliest (the paper’s membership)",
    ),
    "sweep": ("As costs fall", "The best plan as costs are lowered in steps (the paper’s Table 3)"),
    "widened": (
        "If less sure",
        "The same steps, with each cost’s range as entered and widened (the paper’s Figure 4)",
    ),
}
PASSENGER_MODES: dict[PassengerMode, str] = {
    "delays": "Delays and waiting",
    "advice": "Advice",
    "trains": "Full trains",
}


def areas() -> Areas:
    tools = [
        switch("grid-mode", "Show", GRID_MODES),
        switch("passenger-mode", "Show", PASSENGER_MODES),
        html.Div(id="view-form"),
    ]
    pane = PANE.element(
        html.Div(tools, className="view-tools"),
        html.Div([html.Div(className="row"), html.Div()], id="weak-spots"),
        can_zoom=True,
    )
    train_filter = filter_box("train-filter", "Filter by train or station")
    issuing = [
        html.Span(id="issue-state"),
        button("Print", action("repath/sheet.print"), title="A page with a sheet for each station"),
        button(
            "Issue",
            action("repath/sheet.issueShown"),
            id="issue",
            className="primary",
            title="Records that these orders go out. Later plans keep to them.",
        ),
    ]
    return Areas(
        controls=[html.Div(id="repath-form")],
        views=[
            html.Div(id="movement", className="movement", role="group"),
            view_bar("view", VIEWS),
            html.Div(id="view-frame", className="view-frame"),
        ],
        results=[
            summary_box("summary"),
            html.Div(id="late-end"),
            html.Div(issuing, className="issue-bar"),
            html.Div([switch("list", "List", LISTS), train_filter], className="filter"),
            html.Div(id="sheet"),
            html.Div(id="log", tabIndex="0"),
            html.Div(trains.grid(), className="grid trains"),
            html.Section(id="detail", className="detail"),
        ],
        deferred={"view-frame": pane},  # Plotly takes a second to load.
    )


def register(app: Dash, _: AppContext) -> None:
    on_change(app, Input("trains", "selectedRows"), action("repath/selection.pickRow"))
    on_change(app, Input("train-filter", "value"), action("repath/sheet.filter"))

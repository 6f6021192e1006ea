"""The Demand tab's fixed parts: the forecast above, and the trains for it below."""

from dash import html

from dashboard.components.charts import Pane
from dashboard.components.widgets import Choices, summary_box, view_bar
from dashboard.workspaces.workspace import Areas

FORECAST_PANE, PLAN_PANE = Pane("forecast"), Pane("plan")
FORECAST_VIEWS: Choices = {
    "curve": "Forecast",
    "backtest": ("Track record", "How each method did on past days (the backtest)"),
    "rates": ("Rises and falls", "The latest changes (the paper’s rates and fuzzy sets)"),
    "relations": ("What follows what", "Which change has followed which (the fuzzy relations)"),
}
PLAN_VIEWS: Choices = {
    "lines": "Line plan",
    "trade-off": "Cost and left behind",
    "loads": ("How full", "Passengers and seats for each journey (the load factors)"),
    "limits": "Limits",
}


def areas() -> Areas:
    return Areas(
        controls=[html.Div(id="demand-form")],
        views=[
            view_bar("forecast-view", FORECAST_VIEWS, enlarges="map"),
            FORECAST_PANE.element(can_zoom=True),
            view_bar("plan-view", PLAN_VIEWS),
            PLAN_PANE.element(),
        ],
        results=[
            summary_box("demand-summary"),
            html.Div(id="services", className="listing", tabIndex="0"),
        ],
    )

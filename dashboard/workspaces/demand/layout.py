"""The Demand tab's fixed parts: the forecast above, and the trains for it below."""

from dash import dcc, html

from dashboard.components import searching
from dashboard.components.charts import pane
from dashboard.components.widgets import view_bar
from dashboard.workspaces.workspace import Panels

FORECAST_VIEWS = {
    "curve": "Forecast",
    "backtest": "Backtest",
    "rates": "Rates and sets",
    "relations": "Relations",
}
PLAN_VIEWS = {
    "lines": "Line plan",
    "trade-off": "Cost and unserved",
    "loads": "Load factors",
    "limits": "Limits",
}


def panels() -> Panels:
    return Panels(
        controls=[
            html.Div(id="demand-form"),
            *(dcc.Store(f"demand-{name}") for name in ("choice", "shown", "drawn", "forecast")),
            *searching.parts("demand"),
        ],
        views=[
            view_bar("forecast-view", FORECAST_VIEWS, enlarges="map"),
            pane("forecast", can_zoom=True),
            view_bar("plan-view", PLAN_VIEWS),
            pane("plan"),
        ],
        results=[
            html.Section(id="demand-summary", className="summary", role="status"),
            html.Div(id="services", className="listing"),
        ],
    )

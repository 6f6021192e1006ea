"""Forecasting passengers by fuzzy relations (Dou et al. 2013), with the week and its holidays."""

from solvers.forecast.backtesting import Score, backtest
from solvers.forecast.paper import Relations, relations
from solvers.forecast.public_holidays import holidays_of
from solvers.forecast.series import Series, series_of
from solvers.forecast.solver import Forecast, forecast

# isort: split
# For the application only. These names are not public, and may change.
from solvers.forecast.arima import load_arima as load_arima
from solvers.forecast.demand import daily_demand as daily_demand
from solvers.forecast.methods import METHOD_NAMES as METHOD_NAMES

__all__ = [
    "Forecast",
    "Relations",
    "Score",
    "Series",
    "backtest",
    "forecast",
    "holidays_of",
    "relations",
    "series_of",
]

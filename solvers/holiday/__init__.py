"""Trains for a holiday's demand: least cost against fewest left behind (Dou et al. 2013)."""

from solvers.holiday.checker import check
from solvers.holiday.plan import Limit, Pair, Plan, Service
from solvers.holiday.solver import solve, trade_off

# isort: split
# For the application only. These names are not public, and may change.
from solvers.holiday.plan import OtherTrains as OtherTrains

__all__ = ["Limit", "Pair", "Plan", "Service", "check", "solve", "trade_off"]

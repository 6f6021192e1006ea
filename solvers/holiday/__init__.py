"""Trains for a holiday's demand: least cost against fewest left behind (Dou et al. 2013)."""

from solvers.holiday.checker import check
from solvers.holiday.plan import Limit, Pair, Plan, Service
from solvers.holiday.solver import solve, trade_off

__all__ = ["Limit", "Pair", "Plan", "Service", "check", "solve", "trade_off"]

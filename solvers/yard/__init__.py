"""Scheduling wagons in a marshalling yard under random times and fuzzy train sizes (Liu 2012)."""

from solvers.yard.ants import Colony
from solvers.yard.checker import check
from solvers.yard.plan import Assembly, Cut, Humping, Milestone, Plan, Unformed
from solvers.yard.simulation import TradeOff, simulate, trade_offs
from solvers.yard.solver import solve

# isort: split
# For the application only. These names are not public, and may change.
from solvers.yard.plan import Method as Method
from solvers.yard.rules import USUAL as USUAL
from solvers.yard.rules import Duration as Duration
from solvers.yard.rules import rules_of as rules_of
from solvers.yard.rules import setting_of as setting_of
from solvers.yard.stock import stock_over_time as stock_over_time

__all__ = [
    "Assembly",
    "Colony",
    "Cut",
    "Humping",
    "Milestone",
    "Plan",
    "TradeOff",
    "Unformed",
    "check",
    "simulate",
    "solve",
    "trade_offs",
]

"""Scheduling wagons in a marshalling yard under random times and fuzzy train sizes (Liu 2012)."""

from solvers.yard.ants import Colony
from solvers.yard.checker import check
from solvers.yard.plan import Assembly, Cut, Humping, Milestone, Plan, Unformed
from solvers.yard.simulation import TradeOff, simulate, trade_offs
from solvers.yard.solver import solve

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

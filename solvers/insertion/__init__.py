"""An extra train in a timetable, at least risk (Stadalius and Bagdonas 2003)."""

from solvers.insertion.checker import check
from solvers.insertion.delays import chance_later
from solvers.insertion.fitting import Fit, fit_terms
from solvers.insertion.network import NetworkRoute, network_routes
from solvers.insertion.plan import DeadEnd, Hazard, Path, Plan, Timing
from solvers.insertion.solver import solve

__all__ = [
    "DeadEnd",
    "Fit",
    "Hazard",
    "NetworkRoute",
    "Path",
    "Plan",
    "Timing",
    "chance_later",
    "check",
    "fit_terms",
    "network_routes",
    "solve",
]

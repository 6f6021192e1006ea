"""Repathing with fuzzy costs (Meng and Cui 2014): the cheapest way around an incident."""

from solvers.repathing.checker import check
from solvers.repathing.grid import WeightGrid, weight_grid
from solvers.repathing.plan import Assignment, Plan
from solvers.repathing.report import Report, explain
from solvers.repathing.route_list import ListedRoute, list_routes
from solvers.repathing.solver import solve
from solvers.repathing.worth import Bottleneck, bottlenecks

__all__ = [
    "Assignment",
    "Bottleneck",
    "ListedRoute",
    "Plan",
    "Report",
    "WeightGrid",
    "bottlenecks",
    "check",
    "explain",
    "list_routes",
    "solve",
    "weight_grid",
]

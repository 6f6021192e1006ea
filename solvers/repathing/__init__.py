"""Repathing with fuzzy costs (Meng and Cui 2014): the cheapest way around an incident."""

from solvers.repathing.bottleneck_savings import Bottleneck, bottlenecks
from solvers.repathing.checker import check
from solvers.repathing.grid import WeightGrid, weight_grid
from solvers.repathing.plan import Assignment, Plan
from solvers.repathing.report import Report, explain
from solvers.repathing.route_list import ListedRoute, list_routes
from solvers.repathing.solver import solve

# isort: split
# For the application only. These names are not public, and may change.
from solvers.repathing.grid import PAPER_W_HIGH as PAPER_W_HIGH
from solvers.repathing.grid import PAPER_WEIGHTS as PAPER_WEIGHTS
from solvers.repathing.grid import GridCell as GridCell
from solvers.repathing.plan import LOST as LOST
from solvers.repathing.plan import Outcome as Outcome
from solvers.repathing.report import Cost as Cost
from solvers.repathing.report import Explanation as Explanation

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

"""An extra train in a timetable, at least risk (Stadalius and Bagdonas 2003)."""

from solvers.insertion.checker import check
from solvers.insertion.delays import chance_later
from solvers.insertion.fitting import Fit, fit_terms
from solvers.insertion.network import NetworkRoute, network_routes
from solvers.insertion.plan import DeadEnd, Hazard, Path, Plan, Timing
from solvers.insertion.solver import solve

# isort: split
# For the application only. These names are not public, and may change.
from solvers.insertion.delays import TERMS as TERMS
from solvers.insertion.delays import USUAL_MEANS_MIN as USUAL_MEANS_MIN
from solvers.insertion.delays import means_of as means_of
from solvers.insertion.risk import losses as losses
from solvers.insertion.search import window_of as window_of
from solvers.insertion.solver import obstacles_in as obstacles_in
from solvers.insertion.solver import overtaken as overtaken
from solvers.insertion.solver import solve_among as solve_among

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

"""What a timed plan means for passengers: their delays, their waits, full trains, and advice."""

from solvers.travel.result import Advice, FullTrain, Impact, Waiting
from solvers.travel.solver import impact

# isort: split
# For the application only. These names are not public, and may change.
from solvers.travel.result import AFFECTED_MIN as AFFECTED_MIN

__all__ = ["Advice", "FullTrain", "Impact", "Waiting", "impact"]

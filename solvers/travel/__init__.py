"""What a timed plan means for passengers: their delays, their waits, full trains, and advice."""

from solvers.travel.result import Advice, FullTrain, Impact, Waiting
from solvers.travel.solver import impact

__all__ = ["Advice", "FullTrain", "Impact", "Waiting", "impact"]

"""Frozen, validated data: a `Case` is a railway and its trains, a `Scenario` a user's changes."""

from solvers.railway.case import Case, Settings
from solvers.railway.costs import CostRule
from solvers.railway.demand import Demand, Holiday, Ridership, RunCost
from solvers.railway.incident import Closure
from solvers.railway.network import Segment, Station
from solvers.railway.problems import InputError, Problem
from solvers.railway.routes import Route
from solvers.railway.scenario import Pin, Scenario
from solvers.railway.trains import Call, Train, TrainType
from solvers.railway.yard import YardArrival, YardChanges, YardDeparture

__all__ = [
    "Call",
    "Case",
    "Closure",
    "CostRule",
    "Demand",
    "Holiday",
    "InputError",
    "Pin",
    "Problem",
    "Ridership",
    "Route",
    "RunCost",
    "Scenario",
    "Segment",
    "Settings",
    "Station",
    "Train",
    "TrainType",
    "YardArrival",
    "YardChanges",
    "YardDeparture",
]

"""Frozen, validated data: a `Case` is a railway and its trains, a `Scenario` a user's changes."""

from solvers.railway.case import Case, Settings
from solvers.railway.costs import CostRule
from solvers.railway.demand import Demand, DemandChanges, Holiday, PassengerFlow, Ridership, RunCost
from solvers.railway.extra import AcceptedTrain, ExtraTrain, InsertionChanges
from solvers.railway.incident import Closure
from solvers.railway.network import Segment, Station
from solvers.railway.problems import InputError, Problem
from solvers.railway.routes import Route
from solvers.railway.scenario import Links, Pin, Scenario
from solvers.railway.trains import Call, Train, TrainType
from solvers.railway.yard import YardArrival, YardChanges, YardDeparture

__all__ = [
    "AcceptedTrain",
    "Call",
    "Case",
    "Closure",
    "CostRule",
    "Demand",
    "DemandChanges",
    "ExtraTrain",
    "Holiday",
    "InputError",
    "InsertionChanges",
    "Links",
    "PassengerFlow",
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

"""Frozen, validated data: a `Case` is a railway and its trains, a `Scenario` a user's changes."""

from solvers.railway.buses import BusFleet, BusRun
from solvers.railway.case import Case, Settings
from solvers.railway.costs import CostRule
from solvers.railway.demand import Demand, DemandChanges, Holiday, PassengerFlow, Ridership, RunCost
from solvers.railway.extra import AcceptedTrain, ExtraTrain, InsertionChanges
from solvers.railway.history import PastIncident
from solvers.railway.incident import Closure, LateTrain, Restriction
from solvers.railway.log import IssuedPlan
from solvers.railway.network import Segment, Station
from solvers.railway.problems import InputError, Problem
from solvers.railway.routes import Route
from solvers.railway.scenario import Links, Pin, Scenario
from solvers.railway.trains import Call, Train, TrainType
from solvers.railway.yard import YardArrival, YardChanges, YardDeparture

# isort: split
# For the application only. These names are not public, and may change.
from solvers.railway.bulk import validated as validated
from solvers.railway.bulk import without_cycle_collection as without_cycle_collection
from solvers.railway.case import table_counts as table_counts
from solvers.railway.fit import require_fit as require_fit
from solvers.railway.log import LogEntry as LogEntry
from solvers.railway.network import Tracks as Tracks
from solvers.railway.problems import count_problems as count_problems
from solvers.railway.problems import suggestion as suggestion
from solvers.railway.routes import MOST_DAMPING as MOST_DAMPING
from solvers.railway.times import DAY_MIN as DAY_MIN
from solvers.railway.times import clock as clock
from solvers.railway.times import format_clock as format_clock
from solvers.railway.times import is_overnight as is_overnight
from solvers.railway.times import parse_clock as parse_clock
from solvers.railway.trains import Accuracy as Accuracy
from solvers.railway.validation import TABLES as TABLES
from solvers.railway.zones import local_lead_min as local_lead_min
from solvers.railway.zones import local_time_words as local_time_words

__all__ = [
    "AcceptedTrain",
    "BusFleet",
    "BusRun",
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
    "IssuedPlan",
    "LateTrain",
    "Links",
    "PassengerFlow",
    "PastIncident",
    "Pin",
    "Problem",
    "Restriction",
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

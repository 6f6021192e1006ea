"""One incident through all the methods: on the clock, and on into the yard and the platforms."""

from solvers.rescheduling.plan import Order, Part, TimedAssignment, TimedPlan
from solvers.response.knock_on import Ripple, ripple
from solvers.response.options import Option, Options, propose
from solvers.response.reopening import Reopening, reopenings
from solvers.response.solver import check, is_on_the_clock, respond
from solvers.response.weak_spots import Scan, WeakSpot, scan

__all__ = [
    "Option",
    "Options",
    "Order",
    "Part",
    "Reopening",
    "Ripple",
    "Scan",
    "TimedAssignment",
    "TimedPlan",
    "WeakSpot",
    "check",
    "is_on_the_clock",
    "propose",
    "reopenings",
    "respond",
    "ripple",
    "scan",
]

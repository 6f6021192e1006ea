"""One incident through all the methods: on the clock, and on into the yard and the platforms."""

from solvers.response.clock.checker import check
from solvers.response.clock.plan import TimedAssignment
from solvers.response.knock_on import Ripple, ripple
from solvers.response.options import Option, Options, propose
from solvers.response.reopening import Reopening, reopenings
from solvers.response.solver import is_on_the_clock, respond
from solvers.response.weak_spots import Scan, WeakSpot, scan

__all__ = [
    "Option",
    "Options",
    "Reopening",
    "Ripple",
    "Scan",
    "TimedAssignment",
    "WeakSpot",
    "check",
    "is_on_the_clock",
    "propose",
    "reopenings",
    "respond",
    "ripple",
    "scan",
]

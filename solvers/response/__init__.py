"""One incident through all the methods: on the clock, and on into the yard and the platforms."""

from solvers.rescheduling.plan import LoadedBus, Order, Part, TimedAssignment, TimedPlan
from solvers.response.bus_curve import BusPoint, bus_curve
from solvers.response.knock_on import Ripple, ripple
from solvers.response.options import Option, Options, propose
from solvers.response.reopening import Reopening, reopenings
from solvers.response.solver import check, is_on_the_clock, respond
from solvers.response.unfolding.issue import issue
from solvers.response.unfolding.late_end import LateEnd, late_end
from solvers.response.unfolding.sheet import SheetLine, order_sheet
from solvers.response.weak_spots import Scan, WeakSpot, scan

# isort: split
# For the application only. These names are not public, and may change.
from solvers.response.knock_on import Effects as Effects
from solvers.response.knock_on import WorseDeparture as WorseDeparture
from solvers.response.knock_on import effects_of as effects_of
from solvers.response.knock_on import felt_in_yard as felt_in_yard
from solvers.response.knock_on import for_relief as for_relief
from solvers.response.knock_on import running as running
from solvers.response.knock_on import with_stranded as with_stranded
from solvers.response.knock_on import worse_departures as worse_departures
from solvers.response.options.biased import decisions as decisions
from solvers.response.options.courses import MEASURES as MEASURES
from solvers.response.options.courses import action_words as action_words
from solvers.response.options.courses import buses_in as buses_in
from solvers.response.reopening import end_of as end_of
from solvers.response.unfolding.facts import Fact as Fact
from solvers.response.unfolding.facts import fact_words as fact_words
from solvers.response.unfolding.facts import facts_of as facts_of
from solvers.response.unfolding.facts import state_of as state_of
from solvers.response.unfolding.facts import subject_of as subject_of
from solvers.response.unfolding.late_end import uncertain_end as uncertain_end
from solvers.response.weak_spots.batch import BatchJournal as BatchJournal
from solvers.response.weak_spots.batch import run_batch as run_batch
from solvers.response.weak_spots.journal import Journal as Journal
from solvers.response.weak_spots.scanning import lasting as lasting

__all__ = [
    "BusPoint",
    "LateEnd",
    "LoadedBus",
    "Option",
    "Options",
    "Order",
    "Part",
    "Reopening",
    "Ripple",
    "Scan",
    "SheetLine",
    "TimedAssignment",
    "TimedPlan",
    "WeakSpot",
    "bus_curve",
    "check",
    "is_on_the_clock",
    "issue",
    "late_end",
    "order_sheet",
    "propose",
    "reopenings",
    "respond",
    "ripple",
    "scan",
]

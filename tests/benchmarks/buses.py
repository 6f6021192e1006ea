"""The buses beside brute force on tiny cases, and on Caltrain beside trains that ignore them."""

from statistics import mean
from unittest.mock import patch

from solvers.files import load_case
from solvers.railway import BusFleet, Closure, Scenario
from solvers.rescheduling import bus_links, trials
from solvers.rescheduling.buses import service
from solvers.response import buses_in, check, respond
from tests.benchmarks.measure import has, report
from tests.rescheduling.bus_brute_force import all_outcomes, outcome_of, tiny

INCIDENTS = (
    ("ctla-ctsu", 450, 480),
    ("ctmp-ctpa", 430, 520),
    ("ctsb-ctssf", 720, 840),
    ("ctbu-ctsmat", 990, 1110),
)


def run(shared):
    gaps = [gap(seed) for seed in range(300)]
    row = len(gaps), sum(abs(each) < 1e-9 for each in gaps), f"{mean(gaps):.2%}", f"{max(gaps):.1%}"
    report("Buses against brute force", ("Cases", "Matched", "Mean gap", "Worst gap"), [row])
    if has(folder := shared / "cases" / "caltrain"):
        case = load_case(folder)
        plan = "Minutes", "Added", "Bound", "Called", "Links", "Faults"
        headings = "Closed", "Minutes by rail", "Added by rail", "Added, trains as by rail", *plan
        report("Caltrain with 16 buses", headings, [compared(case, *each) for each in INCIDENTS])


def gap(seed):
    case, scenario = tiny(seed)
    plan = respond(case, scenario, time_limit_s=0).plan
    best = max(outcome.value for outcome in all_outcomes(case, scenario.buses, plan))
    return 1 - outcome_of(plan).value / best if best else 0


def compared(case, segment, start, until):
    """The joint search's first plan has the trains as they would be without buses."""
    closure, tried = Closure(segment=segment, start=start, until=until), []
    scenario = Scenario(closures=[closure], buses=BusFleet(count=16))
    with_buses = service._JointSearch._with_buses

    def recorded(search, *arguments, **options):
        found = with_buses(search, *arguments, **options)
        tried.append((found.trains.score, found.service.net_saving(search._terms)))
        return found

    # The usual work, however busy the machine is.
    with (
        patch.object(service._JointSearch, "_with_buses", recorded),
        patch.object(trials, "_USUAL_LIMIT_S", 3600),
    ):
        result = respond(case, scenario, time_limit_s=3600)
    plan, added, (by_rail, saving) = result.plan, result.total.added.value, tried[0]
    figures = by_rail.passenger_min, by_rail.cost, by_rail.cost - saving, plan.passenger_min, added
    return (
        segment,
        *(f"{figure:,.0f}" for figure in (*figures, added - plan.cost + plan.bound)),
        buses_in(plan),
        len(bus_links(plan)),
        len(check(case, scenario, plan)),
    )

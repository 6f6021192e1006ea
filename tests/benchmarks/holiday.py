"""The holiday planner's single plans and trade-off curves, beside filling each pair on its own."""

from dataclasses import replace
from functools import partial
from itertools import product
from math import ceil
from random import Random

from solvers.files import load_case
from solvers.holiday import check, solve, trade_off
from solvers.railway import Demand
from tests.benchmarks.measure import has, report, timed
from tests.holiday.lines import choosing, line


def pair_by_pair(case):
    """The cost of giving each pair enough trains of its best type, heeding no capacity."""
    return sum(
        min(
            max(row.min_trains, ceil(row.passengers / kind.seats))
            * (kind.fixed_cost + run.loaded_cost)
            for run in case.run_costs
            if {run.start, run.end} == {row.origin, row.destination}
            for kind in [case.train_type[run.train_type]]
        )
        for row in case.demand
    )


def national(folder, pairs=60):
    """A national network, with made-up seats and demand between the ends of its trains."""
    case, random = load_case(folder), Random(0)
    ends = sorted({(t.origin, t.destination) for t in case.trains if t.origin != t.destination})
    demand = [
        Demand(origin=a, destination=b, passengers=random.randint(200, 3000))
        for a, b in random.sample(ends, pairs)
    ]
    types = [kind.model_copy(update={"seats": 600}) for kind in case.train_types[:2]]
    return replace(case, demand=demand, train_types=[*types, *case.train_types[2:]])


def run(shared):
    cases = {"holiday": load_case("holiday"), "12 stations": line(12)}
    if has(folder := shared / "cases"):
        cases |= {name: national(folder / name) for name in ("belgium", "germany")}
    rows = []
    for (name, case), through, back in product(cases.items(), (False, True), (False, True)):
        scenario = choosing(through=through, return_sets=back)
        curve, seconds = timed(partial(trade_off, case, scenario))
        plan = solve(case, scenario, time_limit_s=5)
        assert not any(check(case, scenario, each) for each in (plan, *curve))
        switches = [word for word, on in (("through", through), ("returning", back)) if on]
        proven = sum(point.status == "optimal" for point in curve)
        gap = max(1 - point.bound / point.cost for point in curve if point.cost)
        baseline = f"{pair_by_pair(case):,.0f}" if case.run_costs else ""
        figures = f"{plan.cost:,.0f}", baseline, plan.status, f"{plan.seconds:.2f}"
        shape = f"{proven} of {len(curve)}", f"{gap:.2%}", f"{seconds:.2f}"
        rows.append((", ".join([name, *switches]), *figures, *shape))
    headings = "Case", "Cost", "Pair by pair", "Status", "Plan s", "Proven", "Worst gap", "Curve s"
    report("Holiday trains", headings, rows)

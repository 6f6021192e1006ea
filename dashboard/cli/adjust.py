"""`turnout adjust`."""

from argparse import Namespace

from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import figure, flow_name, round_told, whole
from solvers.parallel import Plan, solve
from solvers.railway import Case, Scenario
from solvers.words import counted


def run(arguments: Namespace) -> None:
    case, facts = read_incident(arguments)
    scenario = Scenario(**facts, damping=dict(arguments.damping), whole=arguments.whole)
    plan = solve(case, scenario, method=arguments.method, time_limit_s=arguments.time_limit)
    told = time_notes(
        arguments.time_limit, plan.timed_out, "there may be a better plan, or more routes"
    )
    if arguments.json:
        print_json(vars(plan) | time_json(told))
        return
    notes = filter(None, [case.settings.note, *scenario.untimed_notes(case)])
    print(case.settings.name, *notes, sep="\n", end="\n\n")
    if not plan.flows:
        print("Every train still fits on its planned route.")
        return
    moved, km = counted(plan.placed, "train"), whole(plan.generalised_km)
    print(f"{moved} moved and {plan.cancelled:,} cancelled, for {km} weighted km.")
    if plan.method == "exact":
        print("The best on the routes found." if plan.status == "optimal" else "Not proven best.")
    for note in told:
        print(note)
    _print_details(case, plan)


def _print_details(case: Case, plan: Plan) -> None:
    routes = [
        (
            flow_name(case, flow),
            f"{route.name} {route.via}",
            whole(route.length_km),
            figure(route.damping),
            whole(route.generalised_km),
            str(route.trains_before),
            str(route.trains),
        )
        for flow in plan.flows
        for route in flow.routes
        if route.trains or route.trains_before
    ]
    headings = "Flow", "Route", "km", "Penalty", "Weighted km", "Before", "After"
    print_table(headings, routes, numbers={2, 3, 4, 5, 6})
    if plan.rounds:
        rounds = [
            (str(number), flow_name(case, plan.flows[step.flow]), round_told(step))
            for number, step in enumerate(plan.rounds, 1)
        ]
        print_table(("Round", "Flow", "What happens"), rounds, numbers={0})
    if gone := [(a.train, str(a.count), a.reason) for a in plan.assignments if not a.segments]:
        print_table(("Cancelled", "Count", "Why"), gone, numbers={1})

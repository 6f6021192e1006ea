"""`turnout holiday`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict, replace

from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.wording import money, whole
from solvers.holiday import Plan, solve, trade_off
from solvers.milp import Budget
from solvers.railway import Case, DemandChanges, Scenario
from solvers.words import counted

_CURVE_S = 8


def run(arguments: Namespace) -> None:
    case, facts = read_incident(arguments, needs_segments=False)
    changes = DemandChanges(
        surge=arguments.surge,
        return_sets=arguments.return_sets,
        through=arguments.through,
        max_unserved=arguments.max_unserved,
    )
    scenario = Scenario(**facts, demand=changes)
    budget = Budget(arguments.time_limit)
    kept_for_curve_s = min(arguments.time_limit / 2, _CURVE_S) if arguments.curve else 0
    plan = solve(case, scenario, time_limit_s=arguments.time_limit - kept_for_curve_s)
    told = time_notes(arguments.time_limit, plan.timed_out, "there may be a better plan")
    curve: Sequence[Plan] = ()
    if arguments.curve:
        curve_s = min(budget.seconds_left, _CURVE_S)
        curve = trade_off(case, scenario, time_limit_s=curve_s)
        is_rough = curve_s < _CURVE_S and (budget.is_spent or any(p.timed_out for p in curve))
        told = told or time_notes(arguments.time_limit, is_rough, "the curve may be rough")
    if arguments.json:
        points = {"curve": list(map(asdict, curve))} if curve else {}
        print_json(asdict(plan) | time_json(told, plan.notes) | points)
    else:
        _print(case, replace(plan, notes=(*plan.notes, *told)), curve)


def _train_count(plan: Plan) -> int:
    return sum(service.loaded + service.empty for service in plan.trains)


def _print(case: Case, plan: Plan, curve: Sequence[Plan]) -> None:
    def named(*stations: str) -> list[str]:
        return [case.station[name].label if case.stations else name for name in stations]

    if title := [line for line in (case.settings.name, case.settings.note) if line]:
        print(*title, sep="\n", end="\n\n")
    trains, cost = counted(_train_count(plan), "train"), money(case, plan.cost)
    print(f"{trains} for {cost}, with {whole(plan.unserved)} unserved.")
    bound = f": no plan that serves as many costs under {money(case, plan.bound)}"
    unproven = f"Not proven best{bound if plan.bound else ''}."
    print("Best possible plan." if plan.status == "optimal" else unproven, *plan.notes, sep="\n")

    services = [
        (
            *named(s.origin, s.destination),
            case.train_type[s.type].label,
            *map(whole, (s.loaded, s.empty, s.cost)),
            ", ".join(named(*s.stops[1:-1])),
        )
        for s in plan.trains
    ]
    calls = "Calls at" if any(row[-1] for row in services) else ""
    print_table(("From", "To", "Type", "Loaded", "Empty", "Cost", calls), services, {3, 4, 5})
    pairs = [
        (
            *named(p.origin, p.destination),
            *map(whole, (p.passengers, p.served)),
            f"{p.load_factor:.0%}",
            p.reason,
        )
        for p in plan.pairs
    ]
    why = "Why not all" if plan.unserved else ""
    print_table(("From", "To", "Passengers", "Served", "Load", why), pairs, {2, 3, 4})
    if full := [(x.label, x.kind, whole(x.capacity)) for x in plan.limits if x.is_binding]:
        print_table(("Stops more being served", "Kind", "Trains"), full, {2})
    if points := [(*map(whole, (p.cost, p.unserved, _train_count(p))), p.status) for p in curve]:
        print_table(("Cost", "Unserved", "Trains", "Status"), points, {0, 1, 2})

"""`turnout yard`."""

from argparse import Namespace
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from dashboard.cli import complain
from dashboard.cli.output import print_json, print_table, require_place, write_file
from dashboard.cli.time_limit import time_json, time_notes
from dashboard.components.work_order import work_order
from dashboard.wording import wagons_told, whole
from solvers.files import load_case
from solvers.files.writing import csv_bytes, workbook_bytes
from solvers.railway import Case, InputError, Problem, Scenario, YardChanges, clock
from solvers.yard import Colony, Cut, Plan, simulate, solve


def run(arguments: Namespace) -> None:
    case, out = load_case(arguments.case), arguments.out
    complain(case.warnings, "warning")
    if not (case.yard_arrivals or case.yard_departures):
        remedy = "Add the tables yard_arrivals and yard_departures."
        raise InputError([Problem("The case has no yard.", remedy, arguments.case)])
    if out:
        require_place(out, (".xlsx", ".csv"), "That is no spreadsheet.")
    changes = YardChanges(
        confidence=arguments.confidence,
        assembly_engines=arguments.engines,
        delays_min=dict(arguments.delay),
        cancelled=arguments.cancel,
        hump_closed=arguments.close_hump,
        satisfaction_worth_min=arguments.worth,
    )
    plan = solve(
        case,
        Scenario(yard=changes),
        method=arguments.method,
        seed=arguments.seed,
        colony=Colony.from_numbers(dict(arguments.ants)),
        time_limit_s=arguments.time_limit,
    )
    chances = simulate(plan, seed=arguments.seed)
    if out:
        _write(plan, out)
    told = time_notes(arguments.time_limit, plan.timed_out, "there may be a better plan")
    if arguments.json:
        print_json(_as_json(plan, chances) | time_json(told))
    else:
        _print(case, plan, chances, told)


def _write(plan: Plan, out: Path) -> None:
    table = work_order(plan)
    is_csv = out.suffix.lower() == ".csv"
    write_file(out, csv_bytes(table) if is_csv else workbook_bytes({"Work order": table}))


def _as_json(plan: Plan, chances: dict[str, float]) -> dict[str, Any]:
    def listed(cuts: Iterable[Cut]) -> list[dict[str, object]]:
        return [
            {"from": cut.source, "direction": cut.direction, "count": cut.count} for cut in cuts
        ]

    departures = [
        asdict(train)
        | {"wagons": listed(train.wagons), "size": train.size, "satisfaction": train.satisfaction}
        | {"on_time_chance": chances[train.train]}
        for train in plan.departures
    ]
    return asdict(plan) | {"departures": departures, "left": listed(plan.left)}


def _print(case: Case, plan: Plan, chances: dict[str, float], notes: Iterable[str]) -> None:
    print(case.settings.name, *filter(None, [case.settings.note]), sep="\n", end="\n\n")
    for title, result in (("This plan", plan), ("In arrival order", plan.baseline)):
        figures = (
            f"size score {result.satisfaction:.2f}, {whole(result.residence_min)} wagon-minutes"
        )
        print(f"{title}: {figures}.")
    print("Best possible plan." if plan.status == "optimal" else "Not proven best.", *notes)
    humped = [(j.train, clock(j.arrives), clock(j.start), clock(j.end)) for j in plan.hump]
    print_table(("Hump", "Arrives", "Start", "End"), humped, numbers=set())
    formed = [
        (
            t.train,
            *map(clock, (t.start, t.end, t.departs)),
            f"{chances[t.train]:.0%}",
            wagons_told(t),
        )
        for t in plan.departures
    ]
    print_table(("Assemble", "Start", "End", "Departs", "On time", "Wagons"), formed, numbers={4})
    if missed := [(t.train, clock(t.departs), t.reason) for t in plan.unformed]:
        print_table(("Not formed", "Departs", "Why"), missed, numbers=set())

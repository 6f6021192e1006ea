"""`turnout repath`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import Any

from dashboard import wording
from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table, require_place, write_file
from dashboard.cli.repath_solving import solve_in_time
from dashboard.cli.time_limit import time_json
from dashboard.wording import incident_lines, money, whole
from solvers.railway import Case, Closure, InputError, Pin, Problem, Scenario, clock
from solvers.repathing import (
    Assignment,
    Bottleneck,
    ListedRoute,
    Plan,
    Report,
    list_routes,
)
from solvers.rescheduling import bus_words
from solvers.response import (
    LateEnd,
    SheetLine,
    TimedAssignment,
    TimedPlan,
    end_of,
    is_on_the_clock,
    late_end,
    order_sheet,
)


def run(arguments: Namespace) -> None:
    if arguments.orders:
        rule = "An order sheet is a web page, a CSV file or a workbook."
        require_place(arguments.orders, (".html", ".csv", ".xlsx"), rule)
    if arguments.timetable:
        rule = "A printed timetable is a workbook or a CSV file."
        require_place(arguments.timetable, (".xlsx", ".csv"), rule)
    case, facts = read_incident(arguments)
    scenario = Scenario(
        **facts,
        w_high=arguments.w_high,
        w_low=arguments.w_low,
        expand=arguments.expand,
        move_any=arguments.move_any,
        pins=(
            *(Pin(train=train, segments=route) for train, route in arguments.pin),
            *(Pin(train=train) for train in arguments.cancel if train),
            *(Pin(train=train, action="hold") for train in arguments.hold if train),
            *(Pin(train=train, action="turn") for train in arguments.turn if train),
        ),
    )
    is_timed = is_on_the_clock(case, scenario)
    if not is_timed and (arguments.orders or scenario.issued):
        cause = "There are orders only where the incident has times, and the case a timetable."
        raise InputError([Problem(cause, "Add --during, or leave out --orders and --issued.")])
    report, tight, told = solve_in_time(case, scenario, arguments.time_limit)
    plan = report.plan
    if arguments.orders and isinstance(plan, TimedPlan):
        _write_orders(case, scenario, plan, arguments.orders)
    if arguments.timetable:
        _write_timetable(case, plan, arguments.timetable)
    train = arguments.routes
    routes = list_routes(case, scenario, train, arguments.required) if train else []
    late = (
        late_end(case, scenario, plan)
        if arguments.late_end and isinstance(plan, TimedPlan)
        else None
    )
    if arguments.json:
        print_json(
            _timed_json(case, scenario, plan)
            | _as_json(case, report, tight, routes)
            | time_json(told, wording.caveats(case, report))
            | _late_end_json(late)
        )
        return
    _print_summary(case, scenario, report)
    for note in told:
        print(note)
    if late:
        print(wording.late_end_words(case, late))
    if isinstance(plan, TimedPlan):
        _print_orders(case, scenario, plan)
    _print_trains(report)
    _print_bottlenecks(case, tight)
    if train:
        _print_routes(train, routes)


def _as_json(
    case: Case, report: Report, tight: Sequence[Bottleneck], routes: Sequence[ListedRoute]
) -> dict[str, Any]:
    plan = report.plan
    return {
        "status": plan.status,
        "cost": plan.cost,
        "bound": plan.bound,
        "seconds": plan.seconds,
        "currency": case.settings.currency,
        "penalty": plan.penalty,
        "added_cost": report.total.added.value,
        "cost_by_kind": {kind: change.after.value for kind, change in report.by_kind.items()},
        "assignments": [
            {**_assignment_json(told.assignment), "reason": told.reason}
            for told in report.explanations
        ],
        "bottlenecks": [asdict(bottleneck) for bottleneck in tight],
        "routes": [asdict(route) for route in routes],
    }


def _assignment_json(assignment: Assignment) -> dict[str, Any]:
    """Only a timed one has parts to unpack. `asdict` would copy every route, id by id."""
    if isinstance(assignment, TimedAssignment):
        return asdict(assignment)
    return {field.name: getattr(assignment, field.name) for field in fields(assignment)}


def _timed_json(case: Case, scenario: Scenario, plan: Plan) -> dict[str, Any]:
    if not isinstance(plan, TimedPlan):
        return {}
    found = {
        "now": plan.now,
        "basis": scenario.basis_in(case),
        "closures": [_closure_json(closure) for closure in scenario.closures_in(case)],
        "restrictions": [row.model_dump(by_alias=True) for row in scenario.restrictions_in(case)],
        "late_trains": [row.model_dump() for row in scenario.late_trains_in(case)],
        "orders": list(map(_line_json, order_sheet(case, scenario, plan))),
        "buses": [bus.run.model_dump() | {"passengers": bus.passengers} for bus in plan.buses],
        "normal_at": plan.normal_at,
        "misplaced_sets": [asdict(sets) for sets in plan.misplaced_sets],
        "holding": asdict(plan.holding) if plan.holding else None,
        "extra_trains": [asdict(train) for train in plan.extra_trains],
    }
    return found if plan.passenger_min is None else found | {"passenger_min": plan.passenger_min}


def _closure_json(closure: Closure) -> dict[str, Any]:
    """With all three ends, wherever it has one."""
    ends = astuple(end) if (end := end_of(closure)) else (None, None, None)
    return closure.model_dump(by_alias=True) | dict(
        zip(("until_earliest", "until", "until_latest"), ends, strict=True)
    )


def _line_json(line: SheetLine) -> dict[str, Any]:
    order = {name: getattr(line.order, name) for name in ("time", "station", "train", "action")}
    return order | {
        name: getattr(line, name) for name in ("words", "why", "status", "was", "decide_by")
    }


def _late_end_json(late: LateEnd | None) -> dict[str, Any]:
    if not late:
        return {}
    first = late.first_decision
    found = {
        "until": late.until,
        "added_cost": late.too_late.total.added.value,
        "added_cost_if_known": late.in_time.total.added.value,
        "decide_by": first and first.decide_by,
    }
    return {"late_end": found}


def _write_orders(case: Case, scenario: Scenario, plan: TimedPlan, out: Path) -> None:
    from dashboard.briefing.order_sheet import sheet_bytes  # The briefing's libraries load slowly.

    write_file(out, sheet_bytes(case, scenario, plan, out.suffix.lower()))


def _write_timetable(case: Case, plan: Plan, out: Path) -> None:
    from dashboard.briefing.timetable import timetable_bytes

    write_file(out, timetable_bytes(case, plan, out.suffix.lower()))


def _print_summary(case: Case, scenario: Scenario, report: Report) -> None:
    plan, total = report.plan, report.total
    facts = incident_lines(case, scenario) if isinstance(plan, TimedPlan) else []
    print(case.settings.name, *filter(None, [case.settings.note]), *facts, sep="\n", end="\n\n")
    counts = (f"{n:,} {wording.OUTCOMES[name]}" for name, n in wording.outcome_counts(plan).items())
    if isinstance(plan, TimedPlan) and (headlines := wording.timed_headlines(plan)):
        print(*(f"{figure} {words}" for figure, words in headlines.values()), sep="\n")
    print(f"{', '.join(counts)}. {wording.status(case, plan, added=total.added.value)}.")
    if isinstance(plan, TimedPlan) and (gain := wording.gain_over_holding(case, plan)):
        print(gain)
    span = wording.span(total.after.range)
    print(f"Cost of all trains: {money(case, total.after.value)}{f' ({span})' if span else ''}")
    if changes := wording.changes_by_kind(report):
        added = money(case, total.added.value, signed=True)
        print(f"Against nothing closed: {added} ({', '.join(changes.values()).lower()})")
    buses = bus_words(case, plan) if isinstance(plan, TimedPlan) else []
    for caveat in (*buses, *wording.caveats(case, report)):
        print(caveat)


def _print_orders(case: Case, scenario: Scenario, plan: TimedPlan) -> None:
    """What has been carried out is left out. Against an issued plan, each order has its status."""
    lines = [line for line in order_sheet(case, scenario, plan) if line.status != "done"]
    rows = [
        (line.status, clock(line.order.time), line.station, line.words, line.why) for line in lines
    ]
    first = 0 if scenario.issued else 1
    if rows:
        headings = "Status", "Time", "Station", "Order", "Why"
        print_table(headings[first:], [row[first:] for row in rows], numbers=set())


def _print_trains(report: Report) -> None:
    """The trains that change without new times. Those with new times have their orders."""
    rows = [
        (
            a.train,
            str(a.count),
            f"{a.outcome} {told.via}".strip(),
            whole(a.added_km, signed=True) if a.segments else "",
            whole(a.added_min, signed=True) if a.segments else "",
            told.reason,
        )
        for told in report.explanations
        for a in [told.assignment]
        if (told.reason or told.via) and not isinstance(a, TimedAssignment)
    ]
    if rows:
        print_table(("Train", "Count", "Outcome", "km", "min", "Why"), rows, numbers={1, 3, 4})


def _print_bottlenecks(case: Case, tight: Sequence[Bottleneck]) -> None:
    rows = [(wording.saving(case, bottleneck), bottleneck.label) for bottleneck in tight[:10]]
    if rows:
        print_table(("One more path saves", "Bottleneck"), rows, numbers={0})


def _print_routes(train: str, routes: Sequence[ListedRoute]) -> None:
    if not routes:
        print(f"\n{train} has no open route to list.")
        return
    rows = [(route.via, *wording.route_figures(route)) for route in routes]
    headings = (f"Route for {train}", *wording.ROUTE_HEADINGS)
    print_table(headings, rows, numbers=set(range(1, len(headings))))

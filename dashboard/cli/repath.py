"""`turnout repath`."""

from argparse import Namespace
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from dashboard import wording
from dashboard.cli.incident import read_incident
from dashboard.cli.output import print_json, print_table
from dashboard.wording import money, whole
from solvers.railway import Case, Pin, Scenario, clock
from solvers.repathing import (
    Bottleneck,
    ListedRoute,
    Plan,
    Report,
    bottlenecks,
    list_routes,
)
from solvers.rescheduling import order_words, reason_words
from solvers.response import TimedAssignment, TimedPlan, is_on_the_clock, respond

_MOST_BOTTLENECK_S = 3.0


def run(arguments: Namespace) -> None:
    case, closures = read_incident(arguments)
    scenario = Scenario(
        closures=closures,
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
    report = respond(case, scenario, time_limit_s=arguments.time_limit)
    plan, is_timed = report.plan, is_on_the_clock(case, scenario)
    seconds_left = min(_MOST_BOTTLENECK_S, max(0, arguments.time_limit - plan.seconds))
    tight = [] if is_timed else bottlenecks(case, scenario, plan, time_limit_s=seconds_left)
    train = arguments.routes
    routes = list_routes(case, scenario, train, arguments.required) if train else []
    if arguments.json:
        print_json(_as_json(case, report, tight, routes))
        return
    _print_summary(case, report)
    if isinstance(plan, TimedPlan):
        _print_orders(case, plan)
    _print_trains(report)
    _print_bottlenecks(case, tight)
    if train:
        _print_routes(train, routes)


def _as_json(
    case: Case, report: Report, tight: Sequence[Bottleneck], routes: Sequence[ListedRoute]
) -> dict[str, Any]:
    plan = report.plan
    return _timed_json(plan) | {
        "status": plan.status,
        "cost": plan.cost,
        "bound": plan.bound,
        "seconds": plan.seconds,
        "currency": case.settings.currency,
        "penalty": plan.penalty,
        "added_cost": report.total.added.value,
        "cost_by_kind": {kind: change.after.value for kind, change in report.by_kind.items()},
        "notes": wording.caveats(case, report),
        "assignments": [
            {**asdict(told.assignment), "reason": told.reason} for told in report.explanations
        ],
        "bottlenecks": [asdict(bottleneck) for bottleneck in tight],
        "routes": [asdict(route) for route in routes],
    }


def _timed_json(plan: Plan) -> dict[str, Any]:
    if not isinstance(plan, TimedPlan):
        return {}
    found = {
        "normal_at": plan.normal_at,
        "misplaced_sets": [asdict(sets) for sets in plan.misplaced_sets],
        "holding": asdict(plan.holding) if plan.holding else None,
        "extra_trains": [asdict(train) for train in plan.extra_trains],
    }
    return found if plan.passenger_min is None else found | {"passenger_min": plan.passenger_min}


def _print_summary(case: Case, report: Report) -> None:
    plan, total = report.plan, report.total
    print(case.settings.name, *filter(None, [case.settings.note]), sep="\n", end="\n\n")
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
        print(f"Against nothing closed: {added} ({', '.join(changes).lower()})")
    for caveat in wording.caveats(case, report):
        print(caveat)


def _print_orders(case: Case, plan: TimedPlan) -> None:
    rows = [
        (
            clock(order.time),
            case.station[order.station].label,
            order_words(case, order),
            reason_words(case, order.reason),
        )
        for order in plan.orders
    ]
    if rows:
        print_table(("Time", "Station", "Order", "Why"), rows, numbers=set())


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

"""What a plan asks of each train, and what follows for passengers and the yard."""

from collections.abc import Iterator
from math import inf

from dashboard.briefing import timed
from dashboard.briefing.figures import counts_trainloads
from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.components.theme import LIGHT, outcome_colours
from dashboard.wording import OUTCOMES, journey, station_name, whole
from solvers.railway import Case, Scenario
from solvers.repathing import Assignment, Explanation, Outcome, Plan, Report
from solvers.rescheduling import explanation
from solvers.response import MEASURES, Effects, TimedAssignment, TimedPlan
from solvers.words import counted

_ARRIVING: tuple[Outcome, ...] = ("diverted", "held")


def orders(case: Case, scenario: Scenario, report: Report) -> Table:
    """A row for each train that has an order. On the clock, the first to act comes first."""
    changed = [
        # Worded afresh, since the briefing may have shorter names for the stations.
        explanation(case, each.assignment) if isinstance(each.assignment, TimedAssignment) else each
        for each in report.explanations
        if _has_orders(each)
    ]
    if isinstance(report.plan, TimedPlan):
        changed += [explanation(case, extra) for extra in report.plan.extra_trains]
        changed.sort(key=_first_order_time)
    reasons = [_reason(case, scenario, explanation) for explanation in changed]
    widths = (2.8, 5.0, 4.8) if any(reasons) else (3.4, 3.6, 5.8)
    if isinstance(report.plan, TimedPlan):
        widths = 2.3, 4.2, 5.9
    columns = (
        *map(Column, ("Train", "Order", "New times"), widths),
        Column("Minutes late", 1.6, is_number=True),
        Column("Missed stops", 2.5),
    )
    return table(columns, (_order(case, *each) for each in zip(changed, reasons, strict=True)))


def _has_orders(explanation: Explanation) -> bool:
    """A train that keeps its times may still have to take another set."""
    a = explanation.assignment
    return a.outcome != "planned" or (isinstance(a, TimedAssignment) and bool(a.orders))


def _first_order_time(explanation: Explanation) -> float:
    orders = (
        explanation.assignment.orders if isinstance(explanation.assignment, TimedAssignment) else ()
    )
    return min((order.time for order in orders), default=inf)


def _reason(case: Case, scenario: Scenario, explanation: Explanation) -> str:
    a = explanation.assignment
    if not a.pinned:
        # The only closure need not be named again for every train.
        return explanation.remark if len(scenario.closures_in(case)) == 1 else explanation.reason
    # An option is made by pinning its trains, so most pins are nobody's decision.
    is_decided = any(pin.train == a.train and not pin.adopted for pin in scenario.pins)
    lead = "The dispatcher’s decision." if is_decided else ""
    return f"{lead} {explanation.remark}".strip() if isinstance(a, TimedAssignment) else lead


def _order(case: Case, explanation: Explanation, reason: str) -> tuple[Cell | str, ...]:
    a = explanation.assignment
    order = f"{OUTCOMES[a.outcome].capitalize()} {explanation.via}".strip()
    if a.outcome == "planned":
        order = "On time, with a change of sets"
    elif a.outcome == "turned":
        order = OUTCOMES[a.outcome].capitalize()  # Its new times say where.
    is_late = a.outcome in _ARRIVING or (a.outcome == "turned" and round(a.added_min) > 0)
    return (
        _train(case, a),
        Cell(order, reason, outcome_colours(LIGHT).get(a.outcome, LIGHT.ink)),
        timed.new_times(case, a) if isinstance(a, TimedAssignment) else "",
        whole(max(0, a.added_min)) if is_late else "",
        ", ".join(station_name(case, stop) for stop in a.missed_stops if a.segments),
    )


def _train(case: Case, a: Assignment) -> Cell:
    if (train := case.train.get(a.train)) is None:
        return Cell(a.train, "An extra train", LIGHT.ink)
    share = (f"{a.count:,} of " if a.count < train.count else "") + counted(train.count, "train")
    name = train.id if train.count == 1 else f"{train.id} ({share})"
    return Cell(name, journey(case, train.origin, train.destination), LIGHT.ink)


def consequences(case: Case, plan: Plan, effects: Effects) -> Iterator[str]:
    if not effects.trains:
        yield "All trains run as planned, so the plan changes nothing for passengers or freight."
        return
    changed, delay = counted(effects.trains, "train"), counted(round(effects.delay_min), "minute")
    yield f"The plan changes {changed}, with {delay} of delay in all."
    if (lost_min := timed.passenger_min(plan)) is not None:
        lost_time = counted(round(lost_min), "minute")
        yield f"Passengers lose {lost_time} in all, or {counted(lost_min / 60, 'hour')}."
    yield from timed.misplaced_sets(case, plan)
    if late := len(effects.late_arrivals_min) + len(effects.lost_arrivals):
        wagons = counted(effects.wagons, "wagon")
        yield f"The yard gets {counted(late, 'train')} late or not at all, with {wagons}."
    elif case.yard_arrivals:
        yield "No arrival at the yard is late or lost."


def by_outcome(case: Case, plan: Plan) -> Table:
    def row(outcome: Outcome) -> tuple[Cell | str, ...]:
        own = [a for a in plan.assignments if a.outcome == outcome]
        people = sum(a.count * (case.train[a.train].passengers or 0) for a in own)
        missed = sum(a.count * len(a.missed_stops) for a in own if a.segments)
        late_min = max(0, *(a.added_min if a.segments else 0 for a in own))
        return (
            Cell(OUTCOMES[outcome].capitalize(), colour=outcome_colours(LIGHT)[outcome]),
            whole(plan.trains(outcome)),
            whole(people) if counts_trainloads(case, plan) else "",
            whole(late_min) if outcome in _ARRIVING or round(late_min) else "",
            whole(missed) if missed else "",
        )

    headings = "Trains", "Passengers", "Most minutes late", "Stops missed"
    columns = (
        Column("What happens to trains", 1.5),
        *(Column(heading, 1, is_number=True) for heading in headings),
    )
    return table(columns, map(row, filter(plan.trains, MEASURES)))


def stranded(case: Case, plan: Plan, effects: Effects) -> Table:
    trainloads = effects.stranded if counts_trainloads(case, plan) else ()
    rows = sorted(trainloads, key=lambda row: -row.passengers)
    return table(
        (
            Column("Need other transport from", 2),
            Column("Bound for", 2),
            Column("Passengers", 1, is_number=True),
        ),
        (
            (station_name(case, r.origin), station_name(case, r.destination), whole(r.passengers))
            for r in rows
        ),
    )


def yard_arrivals(case: Case, effects: Effects) -> Table:
    states = dict.fromkeys(effects.lost_arrivals, "Does not arrive")
    states |= {name: f"{whole(late)} min late" for name, late in effects.late_arrivals_min.items()}
    return table(
        (Column("Yard arrival", 2), Column("Effect", 2), Column("Wagons", 1, is_number=True)),
        (
            (train.id, states[train.id], whole(sum(train.wagons.values())))
            for train in case.yard_arrivals
            if train.id in states
        ),
    )

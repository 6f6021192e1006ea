"""What a plan asks of each train, and what follows for passengers and the yard."""

from collections.abc import Iterator

from dashboard.briefing.figures import has_passengers
from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.components.theme import LIGHT, outcome_colours
from dashboard.wording import OUTCOMES, counted, journey, station_name, whole
from solvers.railway import Case, Scenario
from solvers.railway.clock import clock
from solvers.repathing import Assignment, Plan, Report
from solvers.repathing.plan import Outcome
from solvers.repathing.report import Explanation
from solvers.response import TimedAssignment
from solvers.response.ripple import Effects

_VERBS: dict[Outcome, str] = {
    "diverted": "divert {}",
    "held": "hold {}",
    "turned": "turn {} short",
    "cancelled": "cancel {}",
}


def action(plan: Plan) -> str:
    """Such as "Divert 36 trains and cancel 4"."""
    steps: list[str] = []
    for outcome, verb in _VERBS.items():
        if count := plan.trains(outcome):
            steps.append(verb.format(whole(count) if steps else counted(count, "train")))
    told = " and ".join(filter(None, (", ".join(steps[:-1]), *steps[-1:])))
    return told.capitalize() or "Run all trains as planned"


def orders(case: Case, scenario: Scenario, report: Report) -> Table:
    """A row for each train that does not run as planned."""
    columns = (
        Column("Train", 2.2),
        Column("Order", 4.6),
        Column("New times", 2.7),
        Column("Minutes late", 0.95, is_number=True),
        Column("Missed stops", 1.8),
    )
    decided = {pin.train for pin in scenario.pins}
    return table(
        columns,
        (
            _order(case, told, is_decided=told.assignment.train in decided)
            for told in report.explanations
            if told.assignment.outcome != "planned"
        ),
    )


def _order(case: Case, told: Explanation, *, is_decided: bool) -> tuple[Cell | str, ...]:
    a, train = told.assignment, case.train[told.assignment.train]
    name = train.id if train.count == 1 else f"{train.id} ({a.count:,} of {train.count:,})"
    # An option is made by pinning its trains, so most pins are nobody's decision.
    reason = ("The dispatcher’s decision." if is_decided else "") if a.pinned else told.reason
    order = f"{OUTCOMES[a.outcome].capitalize()} {told.via}".strip()
    arrives = a.outcome in ("diverted", "held")
    return (
        Cell(name, journey(case, train.origin, train.destination), LIGHT.ink),
        Cell(order, reason, outcome_colours(LIGHT)[a.outcome]),
        _new_times(case, a),
        whole(max(0, a.added_min)) if arrives else "",
        ", ".join(station_name(case, stop) for stop in a.missed_stops if a.segments),
    )


def _new_times(case: Case, assignment: Assignment) -> Cell | str:
    """Where it ends, and below that each departure that is new, from its origin or after a stop."""
    if not isinstance(assignment, TimedAssignment) or not assignment.calls:
        return ""
    *earlier, last = assignment.calls
    leaving = ", ".join(
        f"{station_name(case, call.station)} {clock(call.departs)}"
        for position, call in enumerate(earlier)
        if position >= assignment.retimed_from and (not position or call.departs > call.arrives)
    )
    ending = f"Arrives {station_name(case, last.station)} {clock(last.arrives)}"
    return Cell(ending, leaving and f"Leaves {leaving}")


def consequences(case: Case, effects: Effects) -> Iterator[str]:
    if not effects.trains:
        yield "All trains run as planned, so the plan changes nothing for passengers or freight."
        return
    changed, delay = counted(effects.trains, "train"), counted(round(effects.delay_min), "minute")
    yield f"The plan changes {changed}, with {delay} of delay in all."
    if has_passengers(case):
        lost = sum(row.passengers for row in effects.stranded)
        fate = f"{whole(lost)} of them need other transport" if lost else "Nobody is stranded"
        yield f"Those trains carry {counted(round(effects.passengers), 'passenger')}. {fate}."
    else:
        yield "The case has no passenger figures, so the people on board are not counted."
    if hit := len(effects.late_arrivals_min) + len(effects.lost_arrivals):
        wagons = counted(effects.wagons, "wagon")
        yield f"The yard gets {counted(hit, 'train')} late or not at all, with {wagons}."
    elif case.yard_arrivals:
        yield "No arrival at the yard is late or lost."


def stranded(case: Case, effects: Effects) -> Table:
    rows = sorted(effects.stranded, key=lambda row: -row.passengers)
    return table(
        (Column("Stranded at", 2), Column("Bound for", 2), Column("Passengers", 1, is_number=True)),
        (
            (station_name(case, r.origin), station_name(case, r.destination), whole(r.passengers))
            for r in rows
        ),
    )


def yard_arrivals(case: Case, effects: Effects) -> Table:
    fates = dict.fromkeys(effects.lost_arrivals, "Does not arrive")
    fates |= {name: f"{whole(late)} min late" for name, late in effects.late_arrivals_min.items()}
    return table(
        (Column("Yard arrival", 2), Column("Effect", 2), Column("Wagons", 1, is_number=True)),
        (
            (train.id, fates[train.id], whole(sum(train.wagons.values())))
            for train in case.yard_arrivals
            if train.id in fates
        ),
    )

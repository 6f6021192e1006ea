"""What a plan asks of each train, and what follows for passengers and the yard."""

import re
from collections.abc import Iterator

from dashboard.briefing.figures import has_passengers
from dashboard.briefing.table import Cell, Column, Table, table
from dashboard.components.theme import LIGHT, outcome_colours
from dashboard.wording import OUTCOMES, journey, station_name, whole
from solvers.railway import Case, Scenario
from solvers.railway.clock import clock
from solvers.repathing import Assignment, Plan, Report
from solvers.repathing.plan import Outcome
from solvers.repathing.report import Explanation
from solvers.response import TimedAssignment
from solvers.response.knock_on import Effects
from solvers.words import counted, listed

_CLOSURE = re.compile(r"^[^,]* is closed( until [\d:+ ]+)?\.( |$)")
_ARRIVING: tuple[Outcome, ...] = ("diverted", "held")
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
    return listed(steps).capitalize() or "Run all trains as planned"


def orders(case: Case, scenario: Scenario, report: Report) -> Table:
    """A row for each train that does not run as planned."""
    changed = [told for told in report.explanations if told.assignment.outcome != "planned"]
    reasons = [_reason(case, scenario, told) for told in changed]
    columns = (
        Column("Train", 2.8 if any(reasons) else 3.4),
        Column("Order", 5.0 if any(reasons) else 3.6),
        Column("New times", 4.8 if any(reasons) else 5.8),
        Column("Minutes late", 1.55, is_number=True),
        Column("Missed stops", 2.5),
    )
    return table(columns, (_order(case, *each) for each in zip(changed, reasons, strict=True)))


def _reason(case: Case, scenario: Scenario, told: Explanation) -> str:
    if told.assignment.pinned:
        # An option is made by pinning its trains, so most pins are nobody's decision.
        is_decided = any(
            pin.train == told.assignment.train and not pin.adopted for pin in scenario.pins
        )
        return "The dispatcher’s decision." if is_decided else ""
    # The only closure need not be named again for every train.
    return _CLOSURE.sub("", told.reason) if len(scenario.closures_in(case)) == 1 else told.reason


def _order(case: Case, told: Explanation, reason: str) -> tuple[Cell | str, ...]:
    a, train = told.assignment, case.train[told.assignment.train]
    share = f"{a.count:,} of " * (a.count < train.count) + counted(train.count, "train")
    name = train.id if train.count == 1 else f"{train.id} ({share})"
    order = f"{OUTCOMES[a.outcome].capitalize()} {told.via}".strip()
    return (
        Cell(name, journey(case, train.origin, train.destination), LIGHT.ink),
        Cell(order, reason, outcome_colours(LIGHT)[a.outcome]),
        _new_times(case, a),
        whole(max(0, a.added_min)) if a.outcome in _ARRIVING else "",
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


def by_outcome(case: Case, plan: Plan) -> Table:
    def row(outcome: Outcome) -> tuple[Cell | str, ...]:
        own = [a for a in plan.assignments if a.outcome == outcome]
        people = sum(a.count * (case.train[a.train].passengers or 0) for a in own)
        missed = sum(a.count * len(a.missed_stops) for a in own if a.segments)
        return (
            Cell(OUTCOMES[outcome].capitalize(), colour=outcome_colours(LIGHT)[outcome]),
            whole(plan.trains(outcome)),
            whole(people) if has_passengers(case) else "",
            whole(max(0, *(a.added_min for a in own))) if outcome in _ARRIVING else "",
            whole(missed) if missed else "",
        )

    headings = "Trains", "Passengers", "Most minutes late", "Stops missed"
    columns = Column("Outcome", 1), *(Column(heading, 1, is_number=True) for heading in headings)
    return table(columns, map(row, filter(plan.trains, _VERBS)))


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

"""What a briefing says of a plan on the clock. A plan for a period has none of it."""

from collections.abc import Iterator

from dashboard import wording
from dashboard.briefing.table import Cell
from dashboard.wording import station_name
from solvers.railway import Case, clock
from solvers.repathing import Plan
from solvers.rescheduling import misplaced_words, order_words
from solvers.response import Part, TimedAssignment, TimedPlan


def passenger_min(plan: Plan) -> float | None:
    """The minutes that passengers lose, where those are measured."""
    return plan.passenger_min if isinstance(plan, TimedPlan) else None


def normal_at(plan: Plan) -> float | None:
    return plan.normal_at if isinstance(plan, TimedPlan) else None


def recovery(plan: Plan) -> Iterator[str]:
    if not (isinstance(plan, TimedPlan) and plan.changed):
        return
    if plan.normal_at is None:
        yield "The timetable cannot return to normal while this lasts."
    else:
        yield f"All trains run to the timetable again from {clock(plan.normal_at)}."


def gain_over_holding(case: Case, plan: Plan) -> Iterator[str]:
    if isinstance(plan, TimedPlan) and (words := wording.gain_over_holding(case, plan)):
        yield words


def misplaced_sets(case: Case, plan: Plan) -> Iterator[str]:
    if not (isinstance(plan, TimedPlan) and plan.changed):
        return
    if plan.misplaced_sets:
        yield misplaced_words(case, plan)
    elif "sets" not in plan.uncounted:
        yield "Every set ends the day where the timetable needs it."


def new_times(case: Case, a: TimedAssignment) -> Cell:
    """Each part that runs, from end to end. Below that is where the train must wait on the way."""
    waits = [
        f"At {station_name(case, order.station)}, {order_words(case, order)}."
        for order in a.orders
        if order.action in ("hold", "stand", "slow")
    ]
    if a.outcome == "held" and len(waits) == 1 and a.orders[0].action != "slow":
        waits = []  # The order beside it says so.
    if a.outcome == "diverted":
        waits += _new_departures(case, a)
    first, *more = [_part(case, part) for part in a.parts] or [""]
    return Cell(first, " ".join(waits), more=tuple(more))


def _part(case: Case, part: Part) -> str:
    first, last = part.calls[0], part.calls[-1]
    leaves = f"{station_name(case, first.station)} {clock(first.departs)}"
    return f"{leaves} → {station_name(case, last.station)} {clock(last.arrives)}"


def _new_departures(case: Case, a: TimedAssignment) -> list[str]:
    """From the stops of a train that leaves its route, which no timetable gives."""
    leaving = [
        f"{station_name(case, call.station)} {clock(call.departs)}"
        for call in a.calls[max(1, a.retimed_from) : -1]
        if call.departs > call.arrives
    ]
    return [f"Leaves {', '.join(leaving)}."] if leaving else []

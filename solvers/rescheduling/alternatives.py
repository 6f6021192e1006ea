"""What else an affected train could have done, judged by its own costs alone."""

from math import inf

from solvers.railway import Closure, Station
from solvers.repathing.plan import Outcome
from solvers.rescheduling.pieces import Pattern, Trip, is_diverted, outcome_of
from solvers.rescheduling.plan import BreakEven, Reason
from solvers.rescheduling.problem import ReschedulingProblem
from solvers.rescheduling.rules import LATE_MIN

_LONGEST_BREAK_EVEN_MIN = 24 * 60


def no_slot(problem: ReschedulingProblem, trip: Trip, pattern: Pattern) -> tuple[Outcome, ...]:
    """A diversion, if one has room and would cost less but for the other trains' times."""
    has_room = any(
        _has_room(problem, trip, other) for other in _cheaper_detours(problem, trip, pattern)
    )
    return ("diverted",) if has_room and not is_diverted(pattern) else ()


def full_detour(problem: ReschedulingProblem, trip: Trip, pattern: Pattern) -> Reason | None:
    """The first place at which a cheaper diversion has no capacity left."""
    for other in _cheaper_detours(problem, trip, pattern):
        for slot in problem.choices.capacity.overfull(
            {**problem.draft.patterns, trip: other}
        ).tolist():
            place = problem.incident.track.place(slot)
            if isinstance(place, Station):
                return Reason("detour_full", station=place.id)
            return Reason("detour_full", segment=place.id)
    return None


def _cheaper_detours(problem: ReschedulingProblem, trip: Trip, pattern: Pattern) -> list[Pattern]:
    cost_alone, detours = (
        problem.choices.cost_alone,
        filter(is_diverted, problem.choices.alone(trip)),
    )
    return [other for other in detours if cost_alone(trip, other) < cost_alone(trip, pattern)]


def break_even(
    problem: ReschedulingProblem, trip: Trip, pattern: Pattern, late_min: float
) -> BreakEven | None:
    """Holding costs one minute's lateness more for each minute that the line stays closed."""
    incident, choices, trip_costs = problem.incident, problem.choices, problem.trip_costs
    affected_train, whole = incident.affected[trip], incident.whole(trip)
    if not isinstance(affected_train.closures[0], Closure) or trip in incident.past.patterns:
        return None
    until, due = (
        affected_train.closures[0].span[1],
        float(incident.run(trip).departs[affected_train.last_clear]),
    )
    per_minute, alone_min = trip_costs.minute_price(trip), choices.late_alone(whole)
    priced = (
        p for p in choices.alone(trip) if p != whole and not trip_costs.quantities(trip, p)[-1]
    )
    others = [other for other in priced if _has_room(problem, trip, other)]
    waits_for_another = due + alone_min > until + LATE_MIN
    if not (others and per_minute) or until == inf or waits_for_another:
        return None
    is_held = pattern == whole
    other, held_min = (others[0], late_min) if is_held else (pattern, alone_min)
    reopening = max(until + choices.cost_alone(trip, other) / per_minute - held_min, due)
    # Where the choice was made for other trains' sake, this train's own costs say nothing.
    if reopening - until > _LONGEST_BREAK_EVEN_MIN or (reopening < until) == is_held:
        return None
    return BreakEven(outcome_of(other, incident.length(trip)), reopening, held_min > alone_min + 1)


def _has_room(problem: ReschedulingProblem, trip: Trip, pattern: Pattern) -> bool:
    return problem.choices.capacity.takes(problem.draft.patterns, trip, pattern)

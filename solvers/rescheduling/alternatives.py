"""What else a train that is hit could have done, judged by its own costs alone."""

from math import inf

from solvers.repathing.plan import Outcome
from solvers.rescheduling.pieces import Pattern, Trip, is_diverted, outcome_of
from solvers.rescheduling.plan import BreakEven
from solvers.rescheduling.problem import Problem
from solvers.rescheduling.rules import LATE_MIN

_LONGEST_BREAK_EVEN_MIN = 24 * 60


def no_slot(problem: Problem, trip: Trip, pattern: Pattern) -> tuple[Outcome, ...]:
    """A diversion, if one would cost less but other trains have filled its track."""
    cost_alone = problem.choices.cost_alone
    is_crowded_out = any(
        cost_alone(trip, other) < cost_alone(trip, pattern) and not _has_room(problem, trip, other)
        for other in problem.choices.alone(trip)
    )
    return ("diverted",) if is_crowded_out and not is_diverted(pattern) else ()


def break_even(problem: Problem, trip: Trip, pattern: Pattern, late_min: float) -> BreakEven | None:
    """Holding costs one minute's lateness more for each minute that the line stays closed."""
    incident, choices, pricing = problem.incident, problem.choices, problem.pricing
    hit, whole = incident.hits[trip], incident.whole(trip)
    until, due = hit.closures[0].span[1], float(incident.run(trip).departs[hit.last_clear])
    per_minute, alone_min = pricing.minute_price(trip), choices.late_alone(whole)
    priced = (p for p in choices.alone(trip) if p != whole and not pricing.quantities(trip, p)[-1])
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


def _has_room(problem: Problem, trip: Trip, pattern: Pattern) -> bool:
    return not len(problem.choices.room.overfull({**problem.board.patterns, trip: pattern}))

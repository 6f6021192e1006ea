"""Every way to cut a handful of trains, for incidents small enough to try them all."""

from collections.abc import Callable, Iterator, Sequence
from math import inf, prod

from solvers.rescheduling.pieces import Pattern, Trip
from solvers.rescheduling.problem import ReschedulingProblem

_MOST_TRIPS = 8
_MOST_COMBINATIONS = 100_000
_AFTER_REOPENING_MIN = 60

_Option = tuple[float, Pattern]


def all_patterns(
    problem: ReschedulingProblem, to_beat: Callable[[], float]
) -> Iterator[dict[Trip, Pattern]]:
    """Those whose trains, each with the railway to itself, would add less than the best plan does.

    There are none if they are too many. Nor are there where passengers' minutes are priced, since
    the trains' own costs then rule out next to nothing.
    """
    if problem.scorer.minds_passengers or not (trips := _trips_around(problem)):
        return
    if prod(len(problem.choices.ends(trip)) ** 2 // 2 + 2 for trip in trips) > _MOST_COMBINATIONS:
        return
    options = [_options(problem, trip) for trip in trips]
    if all(options):
        for patterns in _combinations(options, 0.0, to_beat):
            yield dict(zip(trips, patterns, strict=True))


def _trips_around(problem: ReschedulingProblem) -> list[Trip]:
    """The affected trips, and all others that run about then; or none if they are too many."""
    incident, trips = problem.incident, dict.fromkeys(problem.incident.affected)
    until = incident.last_change + _AFTER_REOPENING_MIN
    for day in sorted({trip.day for trip in trips}):
        for trip in incident.timetabled(incident.use.trains, day):
            run = incident.run(trip)
            if run.arrives[-1] >= incident.now and run.departs[0] <= until:
                trips[trip] = None
            if len(trips) > _MOST_TRIPS:
                return []
    return list(trips)


def _options(problem: ReschedulingProblem, trip: Trip) -> list[_Option]:
    choices, incident = problem.choices, problem.incident
    gaps = ((a, b) for a in choices.ends(trip) for b in choices.resumptions(trip) if a < b)
    patterns = [incident.whole(trip), *(choices.cut(trip, *gap) for gap in gaps)]
    patterns += choices.alone(trip) if trip in incident.affected else []
    allowed = (pattern for pattern in set(patterns) if problem.pins.allows(trip, pattern))
    costs = ((choices.cost_alone(trip, pattern), pattern) for pattern in allowed)
    return sorted(option for option in costs if option[0] < inf)


def _combinations(
    options: Sequence[list[_Option]], spent: float, to_beat: Callable[[], float]
) -> Iterator[tuple[Pattern, ...]]:
    if not options:
        yield ()
        return
    rest = sum(others[0][0] for others in options[1:])
    for cost, pattern in options[0]:
        if spent + cost + rest >= to_beat():
            return
        for patterns in _combinations(options[1:], spent + cost, to_beat):
            yield pattern, *patterns

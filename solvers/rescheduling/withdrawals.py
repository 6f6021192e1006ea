"""Taking issued turns and cancellations back, as when a line reopens sooner than was thought."""

from collections.abc import Container, Iterator, Mapping

from solvers.rescheduling.handover import Handover, UnbalancedError
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Trip


def withdrawals(
    incident: Incident,
    handover: Handover,
    patterns: Mapping[Trip, Pattern],
    pinned: Container[Trip],
) -> Iterator[dict[Trip, Pattern]]:
    """Some patterns without the issued ones: all that can go, then all but the first 2, 4, 8…"""

    def due_at_trouble(trip: Trip) -> float:
        crossings = incident.crossings(trip)
        return crossings[0].time if crossings else float(incident.run(trip).departs[0])

    free = (t for t in incident.past.patterns if incident.allows(t, incident.whole(t)))
    free_trips = sorted((trip for trip in free if trip not in pinned), key=due_at_trouble)
    kept = 0
    while kept < len(free_trips):
        if (found := _balanced(incident, handover, patterns, free_trips[kept:])) is not None:
            yield found
        kept = max(2, 2 * kept)


def _balanced(
    incident: Incident, handover: Handover, patterns: Mapping[Trip, Pattern], gone: list[Trip]
) -> dict[Trip, Pattern] | None:
    """The patterns without some trips', but for the earliest of those that the sets need."""
    while gone:
        taken_back = set(gone)
        rest = {trip: pattern for trip, pattern in patterns.items() if trip not in taken_back}
        try:
            handover.workings(rest)
        except UnbalancedError as error:
            station, spare = error.station, error.spare_sets
            helpful = (t for t in gone if spare * _sets_left(incident, t, patterns[t], station) < 0)
            if not (needed := next(helpful, None)):
                return None
            gone = [trip for trip in gone if trip != needed]
        else:
            return rest
    return None


def _sets_left(incident: Incident, trip: Trip, pattern: Pattern, station: int) -> int:
    """How many more sets a pattern leaves at a station than the trip's whole route does."""

    def net(pieces: Pattern) -> int:
        routes = map(incident.stations, pieces)
        return sum((route[-1] == station) - (route[0] == station) for route in routes)

    return net(pattern) - net(incident.whole(trip))

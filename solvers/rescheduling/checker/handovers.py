"""Which trip hands its set to which, by their `forms` and `formed_by`."""

from collections import defaultdict
from collections.abc import Sequence

from solvers.rescheduling.checker.trips import Trip


def handovers(trips: Sequence[Trip]) -> dict[Trip, Trip]:
    """For each trip that takes a set, the one that brings it, where the two name each other."""
    arriving = defaultdict(list)
    for trip in trips:
        if trip.forms:
            arriving[trip.day, trip.path.stations[-1], trip.train, trip.forms].append(trip)
    feeders = {}
    for trip in trips:
        key = trip.day, trip.path.stations[0], trip.formed_by or "", trip.train
        if arriving.get(key):
            feeders[trip] = arriving[key].pop(0)
    return feeders

"""The capacity that a case leaves for diverted trains while an incident lasts."""

from collections.abc import Mapping
from functools import cache, cached_property
from math import isfinite

import numpy as np

from solvers.railway.times import DAY_MIN
from solvers.rescheduling.incident import Incident
from solvers.rescheduling.pieces import Pattern, Trip, is_diverted
from solvers.track.loads import Load, describe_loads
from solvers.track.timetable import are_absent
from solvers.track.track import Arcs, Floats, Ints


class SpareCapacity:
    """The period's capacity is scaled to the time from the first closure to the last reopening."""

    def __init__(self, incident: Incident) -> None:
        self._incident, self._track = incident, incident.track
        self._since, self._until = incident.span
        self._days = incident.days if isfinite(self._until - self._since) else (0,)
        self.borrowed = cache(self._borrowed)

    @cached_property
    def capacity(self) -> Floats:
        settings, use = self._incident.case.settings, self._incident.use
        first, last = use.first_departure, use.last_arrival
        start = first if settings.period_start is None else settings.period_start
        end = last if settings.period_end is None else settings.period_end
        window_min = sum(
            max(0, min(self._until, last + day * DAY_MIN) - max(self._since, first + day * DAY_MIN))
            for day in self._days
        )
        share = min(1.0, max(1.0, window_min) / max(1.0, end - start))
        return np.asarray(np.ceil(np.round(self._track.usual_capacity * share, 6)))

    @cached_property
    def planned_load(self) -> Floats:
        track, use, trains = self._track, self._incident.use, self._incident.case.train
        counts, load = (
            np.array([trains[name].count for name in use.trains]),
            np.zeros(track.slot_count),
        )
        for uses, slots in (
            (use.moves, track.slot[use.moves.arc]),
            (use.stays, track.arc_count + use.stays.place),
        ):
            for day in self._days:
                time = uses.start + day * DAY_MIN
                within = (self._since <= time) & (time < self._until)
                within &= ~are_absent(self._incident.case, day)[uses.run]
                np.add.at(load, slots[within], counts[uses.run[within]])
        return load

    @cached_property
    def free(self) -> Floats:
        """What each slot has left beside all the trains that were planned."""
        return self.capacity - self.planned_load

    def _borrowed(self, trip: Trip, arcs: Arcs) -> Ints:
        """The slots that a route takes up beyond the trip's own."""
        slots = self._track.slots(arcs)
        return slots[~np.isin(slots, self._track.slots(self._incident.run(trip).arcs))]

    def diverted_load(self, patterns: Mapping[Trip, Pattern]) -> Floats:
        diverted = [
            (t, pattern[0].detour) for t, pattern in patterns.items() if is_diverted(pattern)
        ]
        slots = [np.zeros(0, dtype=np.intp), *(self.borrowed(*each) for each in diverted)]
        counts = np.repeat(
            [0, *(self._incident.count(trip) for trip, _ in diverted)], list(map(len, slots))
        )
        return np.bincount(np.concatenate(slots), counts, self._track.slot_count).astype(float)

    def takes(self, patterns: Mapping[Trip, Pattern], trip: Trip, pattern: Pattern) -> bool:
        """Whether some patterns that fit leave room for one more."""
        return not (is_diverted(pattern) and len(self.overfull({**patterns, trip: pattern})))

    def overfull(self, patterns: Mapping[Trip, Pattern]) -> Ints:
        """The slots that have no room for the trains diverted over them."""
        if not any(map(is_diverted, patterns.values())):
            return np.zeros(0, dtype=np.intp)
        load = self.diverted_load(patterns)
        return np.flatnonzero((load > self.free) & (load > 0))

    def loads(self, patterns: Mapping[Trip, Pattern]) -> tuple[Load, ...]:
        """Of the places over which trains are diverted."""
        if not (load := self.diverted_load(patterns)).any():
            return ()
        before = self.planned_load
        return describe_loads(
            self._track, np.flatnonzero(load).tolist(), self.capacity, before, before + load
        )
